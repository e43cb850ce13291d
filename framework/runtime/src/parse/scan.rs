use super::Lookahead;
use super::session::Session;
use crate::diagnostic::{Diagnostic, Phase};
use crate::schema::TerminalId;
use crate::source::Sources;
use crate::tree::ramification::{Entry, TokenStore};

/// The tokens of a text that was scanned and not parsed.
#[derive(Debug)]
pub struct Scan {
    /// The lexical faults, in source order.
    pub diagnostics: Vec<Diagnostic>,
    store: TokenStore,
    tokens: Vec<Entry>,
}

impl Scan {
    pub(super) fn new(mut session: Session<'_>) -> Self {
        let mut tokens = Vec::new();
        loop {
            let token = session.peek(0, &|_| true);
            session.scanned.next += 1;
            match token.terminal() {
                TerminalId::END => break,
                TerminalId::UNKNOWN => {
                    let message = format!(
                        "`{}` makes no token",
                        session.scanned.store.text(token).escape_debug()
                    );
                    session.report(Diagnostic::error(
                        Phase::Syntax,
                        "stray-character",
                        session.span(token),
                        message,
                    ));
                }
                _ => tokens.push(token),
            }
        }
        let mut diagnostics = session.scanned.diagnostics;
        crate::diagnostic::sort(&mut diagnostics);
        Self { diagnostics, store: session.scanned.store, tokens }
    }

    /// The tokens, without comments or the end of the text.
    pub fn tokens(&self) -> impl Iterator<Item = Lookahead<'_>> {
        self.tokens.iter().map(|&token| Lookahead::new(&self.store, token))
    }

    /// The main file and those that it includes.
    pub fn sources(&self) -> &Sources {
        &self.store.sources
    }
}
