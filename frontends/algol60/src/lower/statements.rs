//! Statements (4).

use ramure::Node;
use ramure::pass::descend;
use ramure_backend::ir::{self, Binary, BlockId, Local, Primitive};

use super::storage::{Binding, Landing};
use super::values::Value;
use super::variables::Reading;
use super::{Lowering, sure};
use crate::check::model::Type;
use crate::syntax::ast::{self, Expression, ForElement, Statement, Variable};

/// A `for` statement, whose body is written once for all the elements of its list.
struct Loop<'t> {
    variable: Variable<'t>,
    body: BlockId,
    /// The index in `resumes` of where to go on after the body.
    selector: Local,
    resumes: Vec<(i64, BlockId)>,
}

impl<'t> Lowering<'t> {
    pub fn statement(&mut self, node: Statement<'t>) {
        descend(|| match node {
            Statement::Labelled(labelled) => {
                let landing = sure(self.landing(sure(labelled.label()).into()));
                self.code().enter(landing.block);
                self.code().primitive(Primitive::StackRelease, &[landing.mark.into()]);
                self.statement(sure(labelled.statement()));
            }
            Statement::Block(block) => self.block(block),
            Statement::Empty(_) => {}
            Statement::Assignment(assignment) => {
                let value = sure(assignment.value()).into();
                self.assign(&assignment.targets().collect::<Vec<_>>(), |this, of| {
                    this.converted(value, of, Reading::Copy)
                });
            }
            Statement::Goto(goto) => self.goto(sure(goto.target())),
            Statement::ProcedureCall(call) => {
                self.call(call.into(), self.declaration(call.name()), call.arguments().collect());
            }
            Statement::If(choice) => self.conditional(choice),
            Statement::For(repetition) => self.repetition(repetition),
        });
    }

    /// The subscripts of the left parts are computed first, and then the value (4.2.3).
    fn assign(&mut self, targets: &[Variable<'t>], value: impl FnOnce(&mut Self, Type) -> Value) {
        let places: Vec<_> = targets.iter().map(|&target| self.place(target)).collect();
        let mut types = targets.iter().map(|&target| self.types.0[target]);
        let of = types.find(|of| !of.is_dynamic()).unwrap_or(Type::Unknown);
        let value = value(self, of);
        let value = self.convert(value, of);
        for (&target, place) in targets.iter().zip(places) {
            self.at(target);
            self.write(place, value);
        }
    }

    fn landing(&self, name: Node<'t>) -> Option<Landing> {
        match self.binding(self.names.declaration_at(name.id())?) {
            Binding::Label(landing) => Some(landing),
            _ => None,
        }
    }

    fn goto(&mut self, target: Expression<'t>) {
        let name = match target {
            Expression::Use(_) | Expression::Integer(_) => Node::from(target).first_token(),
            _ => None,
        };
        let own = self.activations.len() - 1;
        match name.and_then(|name| self.landing(name)).filter(|landing| landing.owner == own) {
            Some(landing) => self.code().jump(landing.block),
            None => {
                let label = self.operand(target, Type::Label);
                let landings = self.module.constant("LANDINGS");
                let code = self.at(target);
                let frame = code.binary(Binary::Divide, label, landings);
                let landing = code.binary(Binary::Remainder, label, landings);
                code.unwind(frame, landing);
            }
        }
    }

    fn conditional(&mut self, node: ast::If<'t>) {
        let test = self.operand(sure(node.test()), Type::Boolean);
        let [then, otherwise, end] = [(); 3].map(|()| self.code().block());
        self.code().branch(test, then, otherwise);
        self.code().enter(then);
        self.statement(sure(node.consequent()));
        self.code().jump(end);
        self.code().enter(otherwise);
        if let Some(alternative) = node.alternative() {
            self.statement(alternative);
        }
        self.code().enter(end);
    }

    fn repetition(&mut self, node: ast::For<'t>) {
        let code = self.code();
        let body = code.block();
        let end = code.block();
        let selector = code.local(ir::Type::Int);
        let mut repetition =
            Loop { variable: sure(node.variable()), body, selector, resumes: Vec::new() };
        for element in node.elements() {
            self.for_element(&mut repetition, element);
        }
        self.code().jump(end);
        self.code().enter(body);
        self.body(sure(node.body()));
        let (_, last) = sure(repetition.resumes.pop());
        if repetition.resumes.is_empty() {
            self.code().jump(last);
        } else {
            self.code().switch(selector.into(), repetition.resumes, last);
        }
        self.code().enter(end);
    }

    fn for_element(&mut self, repetition: &mut Loop<'t>, element: ForElement<'t>) {
        let variable = repetition.variable;
        let set = |this: &mut Self, value: Option<Expression<'t>>| {
            this.assign(&[variable], |this, _| this.value(sure(value)));
        };
        match element {
            ForElement::Once(once) => {
                set(self, once.value());
                self.run_body(repetition);
            }
            ForElement::While(element) => {
                let [again, body, done] = [(); 3].map(|()| self.code().block());
                self.code().enter(again);
                set(self, element.value());
                let test = self.operand(sure(element.test()), Type::Boolean);
                self.code().branch(test, body, done);
                self.code().enter(body);
                self.run_body(repetition);
                self.code().jump(again);
                self.code().enter(done);
            }
            ForElement::Step(element) => {
                set(self, element.first());
                self.progression(repetition, element);
            }
        }
    }

    /// The step is computed once for each round, as the Modified Report has it (4.6.4.2).
    fn progression(&mut self, repetition: &mut Loop<'t>, element: ast::Step<'t>) {
        let variable = repetition.variable;
        let step = sure(element.step());
        let [again, body, done] = [(); 3].map(|()| self.code().block());
        let directions = [Binary::Greater, Binary::Less]
            .map(|comparison| (comparison, self.code().local(ir::Type::Int)));
        let take_step = |this: &mut Self| {
            let step = this.value(step);
            let zero = this.typed(Type::Integer, 0);
            for (comparison, holds) in directions {
                let result = this.compare(comparison, step, zero);
                this.code().assign(holds, result);
            }
            step
        };

        take_step(self);
        self.code().enter(again);
        let present = self.value(variable);
        let limit = self.value(sure(element.limit()));
        let [above, below] = directions.map(|(comparison, holds)| {
            let is_beyond = self.compare(comparison, present, limit);
            self.code().binary(Binary::And, holds, is_beyond)
        });
        let is_exhausted = self.code().binary(Binary::Or, above, below);
        self.code().branch(is_exhausted, done, body);
        self.code().enter(body);
        self.run_body(repetition);
        let step = take_step(self);
        self.assign(&[variable], |this, _| {
            let present = this.value(variable);
            this.arithmetic(Binary::Add, present, step)
        });
        self.code().jump(again);
        self.code().enter(done);
    }

    fn run_body(&mut self, repetition: &mut Loop<'t>) {
        let code = self.code();
        let index = repetition.resumes.len() as i64;
        let resume = code.block();
        repetition.resumes.push((index, resume));
        code.assign(repetition.selector, index);
        code.jump(repetition.body);
        code.enter(resume);
    }
}
