//! Statements (6.8).

use ramure::Node;
use ramure::names::{DeclarationId, Role};
use ramure::pass::{List, descend};

use super::checker::{Checker, Phase};
use super::constants::Cases;
use super::expressions::Class;
use super::faults::error;
use super::model::{Entity, Routine, Type, TypeId};
use crate::codes;
use crate::syntax::ast::{self, Statement, Visitor};

impl<'t> Checker<'t> {
    /// `reach` is the part of the program from which a `goto` may lead to these statements.
    pub(super) fn sequence(&mut self, statements: List<'t, Statement<'t>>, reach: Node<'t>) {
        for statement in statements {
            self.statement(statement, reach);
        }
    }

    /// A statement that is in no sequence, and so can only be reached from inside itself.
    pub(super) fn body(&mut self, statement: Option<Statement<'t>>) {
        if let Some(statement) = statement {
            self.statement(statement, *statement);
        }
    }

    fn statement(&mut self, statement: Statement<'t>, reach: Node<'t>) {
        descend(|| match statement {
            Statement::Empty(_) => {}
            Statement::Labelled(node) => {
                if let Some(label) = node.label() {
                    self.place_label(label, reach);
                }
                self.body(node.statement().map(Into::into));
            }
            Statement::Assignment(node) => self.unless_spoiled(*node, |this| this.assignment(node)),
            Statement::ProcedureCall(node) => {
                self.unless_spoiled(*node, |this| this.procedure_call(node))
            }
            Statement::Goto(node) => {
                if let Some(label) = node.label() {
                    self.goto(label);
                }
            }
            Statement::Compound(node) => self.sequence(node.statements(), *node),
            Statement::If(node) => {
                self.condition(node.test());
                self.body(node.consequent());
                self.body(node.alternative());
            }
            Statement::Case(node) => self.case(node),
            Statement::Repeat(node) => {
                self.sequence(node.body(), *node);
                self.condition(node.test());
            }
            Statement::While(node) => {
                self.condition(node.test());
                self.body(node.body());
            }
            Statement::For(node) => self.for_loop(node),
            Statement::With(node) => self.with(node),
        });
    }

    fn assignment(&mut self, node: ast::Assignment<'t>) {
        let (wanted, declaration) = match node.target() {
            Some(target) => self.target(target),
            None => (TypeId::UNKNOWN, None),
        };
        if let Some(value) = node.value() {
            self.assigned(*value, wanted, declaration);
        }
    }

    /// The type of the left side of an assignment, and its declaration if it is one name.
    fn target(&mut self, node: ast::Variable<'t>) -> (TypeId, Option<DeclarationId>) {
        let ast::Variable::Use(whole) = node else {
            return (self.visit(node, Role::Written).ty, None);
        };
        let Some((name, (found, entity))) =
            whole.name().and_then(|name| Some((name, self.look_up(name, |_| Role::Written)?)))
        else {
            self.blind_assignments += 1;
            return (TypeId::UNKNOWN, None);
        };
        let id = found.declaration;
        let ty = match entity {
            Entity::Variable(_) | Entity::Field(_) => {
                let operand = self.named_value(name, found, entity);
                if let Class::Entire(id) = operand.class {
                    self.threaten(*name, id);
                }
                operand.ty
            }
            Entity::Routine(routine)
                if !routine.is_parameter && self.model[routine.signature].result.is_some() =>
            {
                self.result(name, id, routine)
            }
            _ => {
                self.not_a_variable(*name, id);
                TypeId::UNKNOWN
            }
        };
        self.model.node_types.insert(node, ty);
        (ty, Some(id))
    }

    /// 6.8.2.2
    fn result(&mut self, name: ast::Name<'t>, id: DeclarationId, function: Routine) -> TypeId {
        self.states[id].changed_at = Some(name.id());
        if self.states[id].phase == Phase::Entered {
            return self.model[function.signature].result.unwrap_or(TypeId::UNKNOWN);
        }
        self.blind_assignments += 1;
        let message = format!("the result of `{}` can only be set inside its block", name.text());
        self.report_across(self.with_declaration(error(codes::BAD_RESULT, name, message), id));
        TypeId::UNKNOWN
    }

    fn condition(&mut self, test: Option<ast::Expression<'t>>) {
        if let Some(test) = test {
            self.unless_spoiled(*test, |this| this.assigned(*test, TypeId::BOOLEAN, None));
        }
    }

    fn case(&mut self, node: ast::Case<'t>) {
        let mut ty = self.visit(node.selector(), Role::Read).ty;
        if let Some(selector) = node.selector()
            && !self.model.is_ordinal(ty)
        {
            self.wrong_type(
                codes::TYPE_MISMATCH,
                *selector,
                "`case` takes a value of an ordinal type",
                ty,
            );
            ty = TypeId::UNKNOWN;
        }
        let mut cases = Cases::new(ty);
        for arm in node.arms() {
            self.case_constants(&mut cases, arm.constants(), |_, _, _| {});
            self.body(arm.body());
        }
    }

    fn with(&mut self, node: ast::With<'t>) {
        let blind_withs = self.blind_withs;
        let mut exposed = 0;
        self.blind_withs += u32::from(!node.records().is_complete());
        for record in node.records() {
            let ty = self.variable_access(*record, Role::Read).ty;
            if let Type::Record(fields) = &self.model[ty] {
                self.resolver.expose(fields.scope, *record);
                exposed += 1;
            } else {
                self.wrong_type(codes::TYPE_MISMATCH, *record, "`with` takes a record", ty);
                self.blind_withs += 1;
            }
        }
        self.body(node.body());
        for _ in 0..exposed {
            self.resolver.close();
        }
        self.blind_withs = blind_withs;
    }
}
