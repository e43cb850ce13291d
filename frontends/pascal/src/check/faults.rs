//! The messages that several rules share.

use ramure::diagnostic::{Phase, Severity};
use ramure::names::DeclarationId;
use ramure::{Diagnostic, Node};

use super::checker::Checker;
use super::model::TypeId;
use crate::codes;

#[cold]
pub(super) fn error<'t>(
    code: &'static str,
    node: impl Into<Node<'t>>,
    message: impl Into<String>,
) -> Diagnostic {
    Diagnostic::error(Phase::Semantic, code, node.into().span(), message)
}

pub(super) fn warning<'t>(
    code: &'static str,
    node: impl Into<Node<'t>>,
    message: impl Into<String>,
) -> Diagnostic {
    error(code, node, message).with_severity(Severity::Warning)
}

impl<'t> Checker<'t> {
    #[cold]
    pub(super) fn report(&mut self, fault: Diagnostic) {
        self.diagnostics.push(fault);
    }

    /// Reports a fault that depends on where blocks and statements end, which any repair may move.
    #[cold]
    pub(super) fn report_across(&mut self, fault: Diagnostic) {
        if self.damage.is_empty() {
            self.report(fault);
        }
    }

    /// Checks a definition, a simple statement or a test, of which nothing is said if a repair touched it.
    #[inline]
    pub(super) fn unless_spoiled(&mut self, node: Node<'t>, check: impl FnOnce(&mut Self)) {
        let before = self.diagnostics.len();
        check(self);
        if self.is_spoiled(node) {
            self.diagnostics.truncate(before);
        }
    }

    /// A type between backquotes.
    pub(super) fn show(&self, ty: TypeId) -> String {
        format!("`{}`", self.model.show_type(self.tree, ty))
    }

    pub(super) fn show_ordinal(&self, ty: TypeId, number: i64) -> String {
        format!("`{}`", self.model.show_ordinal(self.tree, ty, number))
    }

    pub(super) fn name(&self, id: DeclarationId) -> &str {
        self.resolver.names().name(self.tree, id)
    }

    /// The name where it is declared, unless it is a required one.
    pub(super) fn place(&self, id: DeclarationId) -> Option<Node<'t>> {
        self.resolver.names()[id].node.map(|node| self.tree.node(node))
    }

    /// Adds the declaration of a name as a second place.
    pub(super) fn with_declaration(&self, fault: Diagnostic, id: DeclarationId) -> Diagnostic {
        let Some(place) = self.place(id) else { return fault };
        fault.with_label(place.span(), format!("`{}` is declared here", place.text()))
    }

    /// Reports a name that stands where `wanted`, such as "a type", should.
    #[cold]
    pub(super) fn wrong_kind(&mut self, name: Node<'t>, id: DeclarationId, wanted: &str) {
        let message = format!("`{}` is {}, not {wanted}", name.text(), self.kind_with_article(id));
        self.report(self.with_declaration(error(codes::WRONG_KIND_OF_NAME, name, message), id));
    }

    pub(super) fn kind_with_article(&self, id: DeclarationId) -> String {
        let kind = self.resolver.names().kind(id);
        format!("{} {kind}", if kind.starts_with('e') { "an" } else { "a" })
    }

    /// Reports what is not of the class of types `wanted`, unless it has a fault already.
    #[cold]
    pub(super) fn wrong_type(
        &mut self,
        code: &'static str,
        node: Node<'t>,
        wanted: &str,
        found: TypeId,
    ) {
        if found.is_known() {
            self.report(error(code, node, format!("{wanted}, not {}", self.show(found))));
        }
    }

    /// The fault of a value that stands where one of the type `wanted` should.
    #[cold]
    pub(super) fn mismatch(&self, node: Node<'t>, wanted: TypeId, found: TypeId) -> Diagnostic {
        let message = format!("expected {}, found {}", self.show(wanted), self.show(found));
        self.with_reason(error(codes::TYPE_MISMATCH, node, message), wanted, found)
    }

    /// Says why two types that may seem to fit do not.
    pub(super) fn with_reason(
        &self,
        fault: Diagnostic,
        wanted: TypeId,
        found: TypeId,
    ) -> Diagnostic {
        let model = &self.model;
        let is_array = |ty| self.model.array(ty).is_some();
        let reason = match (model.string_length(wanted), model.string_length(found)) {
            (Some(a), Some(b)) if a != b => format!(
                "one string has {a} characters and the other {b}: their lengths must be equal"
            ),
            (Some(_), None) if found == TypeId::CHAR => {
                "one character between quotes is a `char`, not a string".into()
            }
            (Some(_), None) | (None, Some(_)) if is_array(wanted) && is_array(found) => {
                "only a `packed array [1..n] of char`, with n above 1, is a string".into()
            }
            _ if model.host(wanted) == TypeId::INTEGER && found == TypeId::REAL => {
                "`trunc` and `round` make an integer of a real".into()
            }
            _ if self.show(wanted) == self.show(found) || self.look_alike(wanted, found) => {
                "types that are declared apart are different, even if they look alike".into()
            }
            _ => return fault,
        };
        fault.with_note(reason)
    }

    fn look_alike(&self, a: TypeId, b: TypeId) -> bool {
        match (self.model.array(a), self.model.array(b)) {
            (Some(a), Some(b)) => {
                (a.component, a.packed) == (b.component, b.packed)
                    && self.model.range(a.index) == self.model.range(b.index)
            }
            _ => false,
        }
    }
}
