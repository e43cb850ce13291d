use std::any::{Any, type_name};
use std::borrow::Cow;

use super::Damage;
use super::results::{Product, Results, Signature};
use crate::diagnostic::Phase;
use crate::{Diagnostic, Span, Tree};

/// What a pass works on, and where it reports.
pub struct Context<'t> {
    signature: &'t Signature,
    tree: &'t Tree,
    damage: &'t Damage,
    results: &'t Results,
    diagnostics: &'t mut Vec<Diagnostic>,
    given: Results,
}

impl<'t> Context<'t> {
    pub(crate) fn new(
        signature: &'t Signature,
        tree: &'t Tree,
        damage: &'t Damage,
        results: &'t Results,
        diagnostics: &'t mut Vec<Diagnostic>,
    ) -> Self {
        Self { signature, tree, damage, results, diagnostics, given: Results::default() }
    }

    /// The tree.
    pub fn tree(&self) -> &'t Tree {
        self.tree
    }

    /// The parts of the text that syntax errors spoil.
    pub fn damage(&self) -> &'t Damage {
        self.damage
    }

    /// The result of an earlier pass.
    ///
    /// # Panics
    ///
    /// If this pass did not say that it [needs](crate::pipeline::Pass::needs) a `T`.
    #[track_caller]
    pub fn get<T: Any>(&self) -> &'t T {
        let is_announced = self.signature.needs.contains(&Product::of::<T>());
        match self.results.get() {
            Some(result) if is_announced => result,
            _ => panic!(
                "the pass `{}` lacks `.needs::<{}>()`",
                self.signature.name,
                type_name::<T>()
            ),
        }
    }

    /// Gives a result beside the one that the pass returns.
    ///
    /// # Panics
    ///
    /// If this pass did not say that it [gives](crate::pipeline::Pass::gives) a `T`.
    #[track_caller]
    pub fn give<T: Any + Send + Sync>(&mut self, result: T) {
        let is_announced = self.signature.gives.contains(&Product::of::<T>());
        assert!(
            is_announced,
            "the pass `{}` lacks `.gives::<{}>()`",
            self.signature.name,
            type_name::<T>()
        );
        self.given.add(result);
    }

    /// Reports a fault, unless a syntax error [may be its cause](Damage::may_explain).
    pub fn report(&mut self, diagnostic: Diagnostic) {
        if !self.damage.may_explain(&diagnostic) {
            self.diagnostics.push(diagnostic);
        }
    }

    /// [Reports](Self::report) an error that has only one place.
    pub fn error(
        &mut self,
        code: impl Into<Cow<'static, str>>,
        span: Span,
        message: impl Into<String>,
    ) {
        self.report(Diagnostic::error(Phase::Semantic, code, span, message));
    }

    pub(crate) fn into_given(self) -> Results {
        self.given
    }
}

impl Extend<Diagnostic> for Context<'_> {
    fn extend<I: IntoIterator<Item = Diagnostic>>(&mut self, diagnostics: I) {
        for diagnostic in diagnostics {
            self.report(diagnostic);
        }
    }
}
