use crate::schema::TerminalId;
use crate::source::Span;
use crate::tree::Origin;
use crate::tree::ramification::{Entry, TokenStore};

/// A token, as an action or a predicate sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lookahead<'a> {
    /// Its terminal.
    pub terminal: TerminalId,
    /// Its kept text.
    pub text: &'a str,
    /// Its place.
    pub span: Span,
    /// Whether repair made it up.
    pub origin: Origin,
}

impl<'a> Lookahead<'a> {
    pub(crate) fn new(store: &'a TokenStore, token: Entry) -> Self {
        Self {
            terminal: token.terminal(),
            text: store.text(token),
            span: store.span(token),
            origin: store.origin(token),
        }
    }
}
