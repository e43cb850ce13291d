//! Scanners: the parser pulls tokens, a batch at a time, from a [`Scanner`].

#[doc(hidden)]
pub mod directed;
pub mod lecl;
#[doc(hidden)]
pub mod native;
mod tokens;

use serde::{Deserialize, Serialize};

use crate::parse::Lookahead;
use crate::schema::NonterminalId;

pub use directed::{Skipped, Skipping};
pub use native::Spelling;
pub(crate) use tokens::Scanned;
pub use tokens::{IncludeError, Loader, Tokens};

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

/// The tables of a scanner that a grammar describes.
#[doc(hidden)]
#[derive(Debug, Serialize, Deserialize)]
pub enum ScannerTables {
    Native(native::NativeTables),
    Lecl(Box<lecl::tables::LeclTables>),
    Directed(directed::DirectedTables),
}

impl ScannerTables {
    /// The size of the scanner, in words.
    pub fn summary(&self) -> String {
        match self {
            Self::Native(native::NativeTables { automaton, .. }) => format!(
                "{} states, {} classes of bytes",
                automaton.accepts.len(),
                automaton.class_count
            ),
            Self::Directed(directed::DirectedTables { automaton, .. }) => {
                format!("{} states, directed by the parser", automaton.accepts.len())
            }
            Self::Lecl(tables) => {
                format!("{} units, {} positions", tables.units.len(), tables.positions.len())
            }
        }
    }

    pub fn as_native(&self) -> Option<&native::NativeTables> {
        match self {
            Self::Native(tables) => Some(tables),
            _ => None,
        }
    }

    pub fn as_directed(&self) -> Option<&directed::DirectedTables> {
        match self {
            Self::Directed(tables) => Some(tables),
            _ => None,
        }
    }

    pub(crate) fn start(&self, start: NonterminalId) -> Box<dyn Scanner + '_> {
        match self {
            Self::Native(tables) => Box::new(native::NativeScanner::new(tables)),
            Self::Lecl(tables) => Box::new(lecl::LeclScanner::new(tables, None)),
            Self::Directed(tables) => Box::new(directed::DirectedScanner::new(tables, start)),
        }
    }
}

impl crate::Analyzer {
    /// The scanner of the grammar's LECL file, with the code of its actions and predicates, to give
    /// to [`Parser::with_scanner`](crate::parse::Parser::with_scanner). Nothing if it has no such file.
    pub fn lecl_scanner<'a>(
        &'a self,
        hooks: &'a mut dyn lecl::LeclHooks,
    ) -> Option<impl Scanner + 'a> {
        let ScannerTables::Lecl(tables) = &self.parts().scanner else { return None };
        Some(lecl::LeclScanner::new(tables, Some(hooks)))
    }
}
