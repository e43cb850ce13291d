mod automaton;
mod directed;
mod lecl;
mod nearest;

use ramure::paradis::Pictures;
use ramure::scan::native::ModeId;
use ramure::schema::NonterminalId;
use ramure::{Diagnostic, Span};

pub use automaton::UnitAutomaton;
pub use directed::{DirectedLexicon, DirectedToken, Vocabulary};
pub use lecl::{Followers, Lecl, LeclRegex, LeclUnit};

use super::NativeLexicon;
use crate::warning;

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

/// What SYNTAX's files say beyond rules and tokens.
#[derive(Clone, Debug, Default)]
pub struct Extras {
    /// The layout of a PARADIS file.
    pub pictures: Option<Pictures>,
    /// What only SYNTAX can say: where it first stands, and what becomes of it in a `.ram` file.
    pub foreign: Vec<(Span, &'static str)>,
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

impl Extras {
    /// A warning for each thing that a `.ram` file can't say.
    pub fn not_converted(&self) -> Vec<Diagnostic> {
        self.foreign.iter().map(|&(span, what)| warning("not-converted", span, what)).collect()
    }
}
