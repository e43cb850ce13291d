mod automaton;
mod directed;
mod lecl;
mod nearest;

use ramure::internal::scanner::ModeId;
use ramure::schema::NonterminalId;
use ramure::{Diagnostic, Span};

pub use automaton::UnitAutomaton;
pub use directed::{DirectedLexicon, DirectedToken, Vocabulary};
pub use lecl::{Followers, Lecl, LeclRegex, LeclUnit};

use super::NativeLexicon;

/// How a language's text is cut into tokens.
#[derive(Clone, Debug)]
pub enum Lexicon {
    /// By longest match.
    Native(NativeLexicon),
    /// As a LECL file says.
    Lecl(Box<Lecl>),
    /// By longest match among the tokens that the parser can take.
    Directed(DirectedLexicon),
}

impl Lexicon {
    /// The nearest lexicon by longest match, with a warning for each thing that it can't say.
    pub fn to_native(&self, warnings: &mut Vec<Diagnostic>) -> NativeLexicon {
        match self {
            Self::Native(lexicon) => lexicon.clone(),
            Self::Lecl(lecl) => nearest::lexicon(lecl, warnings),
            Self::Directed(lexicon) => lexicon.to_native(warnings),
        }
    }

    /// The mode of [that lexicon](Self::to_native) in which the text of a start symbol begins.
    pub(crate) fn first_mode(&self, start: NonterminalId) -> ModeId {
        match self {
            Self::Directed(lexicon) => lexicon.mode(start).unwrap_or(ModeId::MAIN),
            _ => ModeId::MAIN,
        }
    }

    /// The first action or predicate for which a user must supply the code.
    pub fn first_hook(&self) -> Option<Span> {
        match self {
            Self::Native(_) | Self::Directed(_) => None,
            Self::Lecl(lecl) => lecl.first_hook,
        }
    }
}
