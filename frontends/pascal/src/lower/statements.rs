//! Statements (6.8).

use ramure::Node;
use ramure::pass::{Typed, descend};
use ramure_backend::ir::{Binary, BlockId};

use super::expressions::Ordinal;
use super::places::Access;
use super::storage::Location;
use super::{Lowerer, Present, calls};
use crate::check::model::Entity;
use crate::syntax::ast::{self, Statement};

/// Where a label leads.
#[derive(Clone, Copy)]
pub(super) struct Target {
    pub start: BlockId,
    /// Its number for a jump out of an inner routine, if there is one.
    pub landing: Option<i64>,
    pub level: usize,
}

impl<'t> Lowerer<'t> {
    pub(super) fn statement(&mut self, node: impl Into<Node<'t>>) {
        let node = node.into();
        descend(|| match Statement::cast(node).present() {
            Statement::Empty(_) => {}
            Statement::Compound(compound) => {
                for inner in compound.statements() {
                    self.statement(inner);
                }
            }
            Statement::Labelled(labelled) => {
                self.code.enter(self.labels[&self.declaration(labelled.label().present())].start);
                // A jump may have left statements and calls that held references.
                if let Some(before) = self.activation.held_before {
                    self.set_reference_count(before, self.activation.held);
                }
                self.statement(labelled.statement().present());
            }
            Statement::Goto(goto) => self.goto(goto),
            Statement::Assignment(assignment) => self.assignment(assignment),
            Statement::ProcedureCall(_) => {
                let (name, arguments) = calls::parts(node).present();
                match self.entity(name) {
                    Entity::Routine(routine) => _ = self.call(node, name, routine, &arguments),
                    Entity::RequiredProcedure(procedure) => {
                        self.required_procedure(procedure, node, &arguments)
                    }
                    _ => unreachable!("only a procedure is called as a statement"),
                }
            }
            Statement::If(conditional) => {
                let [then, otherwise, end] = [(); 3].map(|()| self.code.block());
                self.condition(conditional.test().present().into(), then, otherwise);
                self.code.enter(then);
                self.statement(conditional.consequent().present());
                self.code.jump(end);
                self.code.enter(otherwise);
                if let Some(inner) = conditional.alternative() {
                    self.statement(inner);
                }
                self.code.enter(end);
            }
            Statement::Case(case) => self.case(case),
            Statement::Repeat(repeat) => {
                let [body, end] = [(); 2].map(|()| self.code.block());
                self.code.enter(body);
                for inner in repeat.body() {
                    self.statement(inner);
                }
                self.condition(repeat.test().present().into(), end, body);
                self.code.enter(end);
            }
            Statement::While(repetition) => {
                let [test, body, end] = [(); 3].map(|()| self.code.block());
                self.code.enter(test);
                self.condition(repetition.test().present().into(), body, end);
                self.code.enter(body);
                self.statement(repetition.body().present());
                self.code.jump(test);
                self.code.enter(end);
            }
            Statement::For(repetition) => self.for_statement(repetition),
            Statement::With(with) => self.with(with),
        })
    }

    fn assignment(&mut self, assignment: ast::Assignment<'t>) {
        let target: Node<'t> = assignment.target().present().into();
        let source: Node<'t> = assignment.value().present().into();
        let ty = self.model.type_of(target);
        let moves_byte = self.layouts[ty].size == 1
            && ty == self.model.type_of(source)
            && [target, source].iter().all(|&side| ast::Indexed::cast(side).is_some());
        if self.checks_all && moves_byte {
            // Loops that move bytes stand for a copy of the whole, which may have undefined parts.
            let from = self.place(source, Access::Read).address();
            let to = self.place(target, Access::Write).address();
            return self.copy(to, from, 1);
        }
        let value = self.value_for(ty, source);
        let place = self.whole_place(target, Access::Write);
        self.store(place, value);
    }

    fn goto(&mut self, goto: ast::Goto<'t>) {
        let target = self.labels[&self.declaration(goto.label().present())];
        if target.level == self.activation.level {
            return self.at(*goto).jump(target.start);
        }
        let frame = self.frame_of(target.level);
        self.at(*goto).unwind(frame, target.landing.present());
    }

    fn case(&mut self, case: ast::Case<'t>) {
        let selector = case.selector().present().into();
        let value = self.word(selector);
        let arms: Vec<_> = case.arms().map(|arm| (arm, self.code.block())).collect();
        let cases = arms
            .iter()
            .flat_map(|&(arm, block)| arm.constants().map(move |constant| (constant, block)));
        let cases = cases
            .map(|(constant, block)| (self.constant(constant.into()).present(), block))
            .collect();
        let [unmatched, end] = [(); 2].map(|()| self.code.block());
        self.at(selector).switch(value, cases, unmatched);
        self.code.enter(unmatched);
        self.code.fail(
            &format!("no case constant matches {}", self.shown(self.model.type_of(selector), 0)),
            &[value],
        );
        for (arm, block) in arms {
            self.code.enter(block);
            self.statement(arm.body().present());
            self.code.jump(end);
        }
        self.code.enter(end);
    }

    fn for_statement(&mut self, statement: ast::For<'t>) {
        let variable = statement.variable().present();
        let place = self.place(*variable, Access::Write);
        let nodes: [Node<'t>; 2] =
            [statement.first(), statement.last()].map(|bound| bound.present().into());
        let [first, last] = nodes.map(|node| {
            let value = self.ordinal(node);
            Ordinal { operand: self.code.variable(value.operand).into(), ..value }
        });
        let rises = statement.direction() == Some(ast::ForDirection::To);
        let (goes_on, step) =
            if rises { (Binary::LessOrEqual, 1) } else { (Binary::GreaterOrEqual, -1) };
        let [start, body, end] = [(); 3].map(|()| self.code.block());
        let runs = self.code.binary(goes_on, first.operand, last.operand);
        self.code.branch(runs, start, end);

        self.code.enter(start);
        let [first, last] = [(first, nodes[0]), (last, nodes[1])].map(|(value, node)| {
            self.at(node);
            self.within(value, place.ty, "the bound")
        });
        let range =
            if rises { (first.range.0, last.range.1) } else { (last.range.0, first.range.1) };
        // The counter has 64 bits, so it can step past the last value.
        let counter = self.code.variable(first.operand);
        self.code.enter(body);
        let place = self.place(*variable, Access::Write);
        self.store(place, counter.into());
        self.activation.counters.push((
            self.declaration(variable.name().present()),
            counter,
            range,
        ));
        self.statement(statement.body().present());
        self.activation.counters.pop();
        let next = self.at(*variable).binary(Binary::Add, counter, step);
        self.code.assign(counter, next);
        let runs = self.code.binary(goes_on, counter, last.operand);
        self.code.branch(runs, body, end);

        self.code.enter(end);
        match self.place(*variable, Access::Write).location {
            Location::Register(register) => {
                if let Some(defined) = register.defined {
                    self.code.assign(defined, 0);
                }
            }
            Location::Memory(address) => self.undefine(address, self.layouts[place.ty].size),
        }
    }

    fn with(&mut self, with: ast::With<'t>) {
        let mut held = 0;
        for record in with.records().map(Node::from) {
            let place = self.place(record, Access::Write);
            let place = self.fixed(place);
            held += self.hold(place);
            self.with_records.insert(record, place);
        }
        self.activation.held += held;
        self.statement(with.body().present());
        self.activation.held -= held;
        self.release(held);
    }
}
