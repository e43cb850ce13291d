//! The control variable of a `for`, and what threatens it (6.8.3.9).

use ramure::Node;
use ramure::names::{DeclarationId, Role};

use super::checker::Checker;
use super::faults::error;
use super::model::{Entity, Storage, TypeId};
use crate::codes;
use crate::syntax::ast::{self, Visitor};

impl<'t> Checker<'t> {
    pub(super) fn for_loop(&mut self, node: ast::For<'t>) {
        let control = node.variable().and_then(|variable| self.control_variable(variable));
        let ty = control.map_or(TypeId::UNKNOWN, |(_, _, ty)| ty);
        for bound in [node.first(), node.last()].into_iter().flatten() {
            let found = self.visit(bound, Role::Read).ty;
            if !self.model.are_compatible(ty, found) {
                self.report(self.mismatch(*bound, ty, found));
            }
        }
        let Some((name, id, _)) = control else { return self.body(node.body()) };
        let outer = self.states[id].controls.replace(name.id());
        self.body(node.body());
        self.states[id].controls = outer;
    }

    /// Notes that a statement may change a whole variable.
    #[inline]
    pub(super) fn threaten(&mut self, name: Node<'t>, id: DeclarationId) {
        let state = &mut self.states[id];
        if let Some(control) = state.controls {
            self.threatened(name, self.tree.node(control), "inside its loop");
        } else if matches!(self.model[id], Entity::Variable(variable) if variable.owner != self.routine)
        {
            state.changed_at.get_or_insert(name.id());
        }
    }

    fn control_variable(
        &mut self,
        node: ast::Use<'t>,
    ) -> Option<(ast::Name<'t>, DeclarationId, TypeId)> {
        let name = node.name()?;
        let (found, entity) = self.look_up(name, |_| Role::Written)?;
        let id = found.declaration;
        let reason = match entity {
            Entity::Variable(variable) if variable.storage == Storage::Local => {
                if variable.owner != self.routine {
                    "it belongs to an outer block".into()
                } else if !self.model.is_ordinal(variable.ty) && variable.ty.is_known() {
                    format!("{} is no ordinal type", self.show(variable.ty))
                } else {
                    self.threaten(*name, id);
                    if let Some(threat) = self.states[id].changed_at.take() {
                        self.threatened(self.tree.node(threat), *name, "by a routine of its block");
                    }
                    self.model.node_types.insert(node, variable.ty);
                    return Some((name, id, variable.ty));
                }
            }
            _ => format!("it is {}", self.kind_with_article(id)),
        };
        let fault = error(
            codes::BAD_CONTROL_VARIABLE,
            name,
            format!("`{}` cannot control a `for`: {reason}", name.text()),
        );
        self.report_across(
            self.with_declaration(fault, id).with_note(
                "a `for` needs an ordinal variable from the `var` part of its own block",
            ),
        );
        None
    }

    #[cold]
    fn threatened(&mut self, threat: Node<'t>, control: Node<'t>, place: &str) {
        let message =
            format!("the control variable `{}` may not be changed {place}", threat.text());
        self.report_across(
            error(codes::THREATENED_CONTROL_VARIABLE, threat, message)
                .with_label(control.span(), "it controls this loop"),
        );
    }
}
