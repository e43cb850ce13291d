use crate::diagnostic::Diagnostic;
use crate::scan::{Lookahead, Scanned};
use crate::schema::{ActionId, PredicateId, Schema};
use crate::tree::ramification::{Codes, Entry};

/// The actions and predicates that a grammar names. Generated code offers a trait with a method
/// for each of them, and an adapter to this one.
pub trait Hooks {
    /// Runs an action. Each one that the parse passes runs exactly once, in order, even when the
    /// text needs repair.
    fn action(&mut self, action: ActionId, context: &mut ActionContext<'_>);

    /// Answers a question about the next token, after all actions before it have run. It may be
    /// asked several times.
    fn predicate(&self, predicate: PredicateId, token: Lookahead<'_>) -> bool;
}

/// What an action may see and do.
pub struct ActionContext<'a> {
    pub(super) schema: &'a Schema,
    pub(super) entries: &'a [Entry],
    /// Where the entries of the action's rule start.
    pub(super) start: usize,
    pub(super) scanned: &'a mut Scanned,
}

impl ActionContext<'_> {
    /// The token just before the action.
    pub fn last_token(&self) -> Option<Lookahead<'_>> {
        self.tokens_from(0).next_back()
    }

    /// For an action that ends a rule, all the tokens of that rule. None for one in the middle.
    pub fn tokens(&self) -> impl DoubleEndedIterator<Item = Lookahead<'_>> {
        self.tokens_from(self.start)
    }

    /// Adds a diagnostic to those of the parse.
    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.scanned.diagnostics.push(diagnostic);
    }

    fn tokens_from(&self, start: usize) -> impl DoubleEndedIterator<Item = Lookahead<'_>> {
        let codes = Codes::new(self.schema);
        let tokens = self.entries[start..].iter().filter(move |&&entry| codes.is_token(entry));
        let unguarded =
            |token: &Entry| token.with_terminal(self.schema.unguarded(token.terminal()));
        tokens.map(unguarded).map(|token| Lookahead::new(&self.scanned.store, token))
    }
}
