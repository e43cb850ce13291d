//! What the parser does with wrong text.

#[doc(hidden)]
pub mod native;
#[doc(hidden)]
pub mod recor;

use std::ops::ControlFlow;

use serde::{Deserialize, Serialize};

use crate::parse::lr::LrParser;

/// How a language's syntax errors are repaired.
#[doc(hidden)]
#[derive(Debug, Serialize, Deserialize)]
pub enum Strategy {
    Native(native::Hints),
    Recor(Box<recor::ParserRecor>),
}

/// Repairs the errors of one parse.
pub(crate) trait Repairer {
    /// Reports the error at the parser's next token, and changes the waiting tokens or the stack
    /// so that parsing moves on. `Break` gives up the rest of the text.
    fn repair(&mut self, parser: &mut LrParser<'_, '_>) -> ControlFlow<()>;
}

impl Strategy {
    /// Whether the abstract tree holds skipped tokens. SYNTAX's is that of the corrected text.
    pub(crate) fn shows_what_it_skips(&self) -> bool {
        matches!(self, Self::Native(_))
    }

    pub(crate) fn start(&self) -> Box<dyn Repairer + '_> {
        match self {
            Self::Native(hints) => Box::new(hints.start()),
            Self::Recor(recor) => Box::new(recor.start()),
        }
    }
}
