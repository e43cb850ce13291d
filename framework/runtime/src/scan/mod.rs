//! Scanners: the parser pulls tokens, a batch at a time, from a [`Scanner`].

#[allow(missing_docs)]
pub(crate) mod directed;
#[allow(missing_docs)]
pub(crate) mod native;

mod lookahead;
mod sample;
mod tokens;

/// The way to supply the actions and predicates of a scanner that a LECL file of SYNTAX describes.
#[cfg(feature = "syntax-engines")]
pub mod lecl {
    pub use crate::syntax_engines::lecl::{Character, LeclHooks, Scanning};
}

use crate::schema::{NonterminalId, TerminalId};

pub use crate::schema::{Skipped, Skipping};
pub use lookahead::Lookahead;
pub use native::Spelling;
pub(crate) use tokens::Scanned;
pub use tokens::{IncludeError, Loader, Tokens};

/// What repair asks about a language's tokens, to write text that scans as it means.
pub(crate) trait Lexicon {
    /// A short text that scans as a terminal with no fixed spelling.
    fn sample(&self, terminal: TerminalId) -> Option<String>;

    /// Whether a blank may stand between two tokens, in a text of this start symbol.
    fn skips(&self, start: NonterminalId, blank: char) -> bool;
}

/// Cuts a text into tokens. Implement it to put a scanner of your own in front of a parser.
pub trait Scanner {
    /// Adds the next tokens of [`Tokens::source`] to `tokens`: one, a batch, or all of them. At
    /// the end of the text it calls [`Tokens::finish`]. It is called again whenever the parser has
    /// used all that it gave, so each call must move on.
    fn scan(&mut self, tokens: &mut Tokens<'_>);

    /// The parser can't take this token, which may have been [read ahead](Tokens::is_reading_ahead).
    /// A scanner that would now read another one there goes back to its start, and gives `true`:
    /// the token and those after it are then forgotten.
    fn read_again(&mut self, _token: Lookahead<'_>, _tokens: &Tokens<'_>) -> bool {
        false
    }
}
