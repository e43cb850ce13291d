//! Scanners: the parser pulls tokens, a batch at a time, from a [`Scanner`].

#[doc(hidden)]
pub mod native;
mod tokens;

use serde::{Deserialize, Serialize};

pub(crate) use tokens::Scanned;
pub use tokens::{IncludeError, Loader, Tokens};

/// Cuts a text into tokens. Implement it to put a scanner of your own in front of a parser.
pub trait Scanner {
    /// Adds the next tokens of [`Tokens::source`] to `tokens`: one, a batch, or all of them. At
    /// the end of the text it calls [`Tokens::finish`]. It is called again whenever the parser has
    /// used all that it gave, so each call must move on.
    fn scan(&mut self, tokens: &mut Tokens<'_>);
}

/// The tables of a scanner that a grammar describes.
#[doc(hidden)]
#[derive(Debug, Serialize, Deserialize)]
pub enum ScannerTables {
    Native(native::NativeTables),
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
        }
    }

    pub fn as_native(&self) -> Option<&native::NativeTables> {
        match self {
            Self::Native(tables) => Some(tables),
        }
    }

    pub(crate) fn start(&self) -> Box<dyn Scanner + '_> {
        match self {
            Self::Native(tables) => Box::new(native::NativeScanner::new(tables)),
        }
    }
}
