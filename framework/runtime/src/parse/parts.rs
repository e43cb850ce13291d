//! The tables of a language, and which engine runs each.
//!
//! They are encoded by a build that has every engine, and decoded by one that may lack some. The
//! encoding numbers the variants of an enum, so an optional one comes last or keeps its place.

#![allow(missing_docs)]

use serde::{Deserialize, Serialize};

use crate::declared::rules::NameRules;
use crate::diagnostic::Wording;
use crate::engine::forest::{self, Ambiguity};
use crate::engine::lines::LineRules;
use crate::engine::lr::{LrParser, LrTables, Repairer};
use crate::engine::session::Session;
use crate::layout::Layout;
#[cfg(feature = "top-down")]
use crate::methods::descent::{self, DescentTables};
#[cfg(feature = "precedence")]
use crate::methods::precedence::{self, PrecedenceTables};
use crate::repair::native::Hints;
use crate::scan::directed::{DirectedScanner, DirectedTables};
use crate::scan::native::{NativeScanner, NativeTables};
use crate::scan::{Lexicon, Scanner};
use crate::schema::{NonterminalId, TerminalId};
#[cfg(feature = "syntax-engines")]
use crate::syntax_engines::{lecl, paradis, recor};

/// Everything that the constructors make of a language, beside its schema.
#[derive(Debug, Serialize, Deserialize)]
pub struct Parts {
    pub scanner: ScannerTables,
    /// Nothing if the grammar asks nothing about white space.
    pub lines: Option<LineRules>,
    pub parser: ParserTables,
    pub repair: Strategy,
    /// The words of its syntax messages.
    pub wording: Wording,
    pub paragraphing: Paragraphing,
    /// What declares and uses its names.
    pub names: NameRules,
}

#[derive(Debug, Serialize, Deserialize)]
pub enum ScannerTables {
    Native(NativeTables),
    Directed(DirectedTables),
    #[cfg(feature = "syntax-engines")]
    Lecl(Box<lecl::tables::LeclTables>),
}

#[derive(Debug, Serialize, Deserialize)]
#[allow(clippy::large_enum_variant, reason = "a language has one, and it never moves")]
pub enum ParserTables {
    /// For every method of the LR family, generalized LR too.
    Lr(LrTables),
    /// For the top-down, bounded-context and mixed methods.
    Descent(DescentTables),
    /// For relations of precedence that never clash.
    #[cfg(feature = "precedence")]
    Precedence(PrecedenceTables),
    /// For relations of precedence that may clash.
    #[cfg(feature = "precedence")]
    Backtracking(PrecedenceTables),
}

/// It has no value, and only keeps the place of its variant.
#[cfg(not(feature = "top-down"))]
#[derive(Debug, Serialize, Deserialize)]
pub enum DescentTables {}

/// How a language's syntax errors are repaired.
#[derive(Debug, Serialize, Deserialize)]
pub enum Strategy {
    Native(Hints),
    #[cfg(feature = "syntax-engines")]
    Recor(Box<recor::ParserRecor>),
}

/// How a language's programs are laid out.
#[derive(Debug, Serialize, Deserialize)]
pub enum Paragraphing {
    Drawn(Layout),
    #[cfg(feature = "syntax-engines")]
    Paradis(paradis::Pictures),
}

impl Parts {
    /// Leaves in the session's ramification one subtree, then the token that ends the text.
    pub(crate) fn parse<'a>(&'a self, session: &mut Session<'a>) {
        self.parse_with(session, Ambiguity::IsError);
    }

    /// Also gives the forest of a correct text, if the method makes one and ambiguity is kept.
    pub(crate) fn parse_with<'a>(
        &'a self,
        session: &mut Session<'a>,
        ambiguity: Ambiguity,
    ) -> Option<forest::Whole> {
        match &self.parser {
            ParserTables::Lr(tables) => {
                LrParser::new(tables, session, ambiguity).run(&mut *self.repair.start())
            }
            #[cfg(feature = "top-down")]
            ParserTables::Descent(tables) => {
                descent::parse(tables, session);
                None
            }
            #[cfg(not(feature = "top-down"))]
            ParserTables::Descent(tables) => match *tables {},
            #[cfg(feature = "precedence")]
            ParserTables::Precedence(tables) => {
                precedence::parse(tables, session, None);
                None
            }
            #[cfg(feature = "precedence")]
            ParserTables::Backtracking(tables) => precedence::search(tables, session, ambiguity),
        }
    }
}

impl ScannerTables {
    /// The size of the scanner, in words.
    pub fn summary(&self) -> String {
        match self {
            Self::Native(NativeTables { automaton, .. }) => {
                let states = automaton.accepts.len();
                format!("{states} states, {} classes of bytes", automaton.class_count)
            }
            Self::Directed(DirectedTables { automaton, .. }) => {
                format!("{} states, directed by the parser", automaton.accepts.len())
            }
            #[cfg(feature = "syntax-engines")]
            Self::Lecl(tables) => {
                format!("{} units, {} positions", tables.units.len(), tables.positions.len())
            }
        }
    }

    /// Whether what it reads depends on what the parser can take.
    pub(crate) fn asks_parser(&self) -> bool {
        matches!(self, Self::Directed(_)) || self.as_native().is_some_and(NativeTables::asks_parser)
    }

    pub fn as_native(&self) -> Option<&NativeTables> {
        match self {
            Self::Native(tables) => Some(tables),
            _ => None,
        }
    }

    pub(crate) fn start(&self, start: NonterminalId) -> Box<dyn Scanner + '_> {
        match self {
            Self::Native(tables) => Box::new(NativeScanner::new(tables)),
            Self::Directed(tables) => Box::new(DirectedScanner::new(tables, start)),
            #[cfg(feature = "syntax-engines")]
            Self::Lecl(tables) => Box::new(lecl::LeclScanner::new(tables, None)),
        }
    }
}

impl Lexicon for ScannerTables {
    fn sample(&self, terminal: TerminalId) -> Option<String> {
        match self {
            Self::Native(tables) => tables.sample(terminal),
            Self::Directed(tables) => tables.sample(terminal),
            #[cfg(feature = "syntax-engines")]
            Self::Lecl(_) => None,
        }
    }

    fn skips(&self, start: NonterminalId, blank: char) -> bool {
        match self {
            Self::Directed(tables) => tables.vocabulary(start).skipped(blank).is_some(),
            _ => true,
        }
    }
}

impl Strategy {
    pub(crate) fn start(&self) -> Box<dyn Repairer + '_> {
        match self {
            Self::Native(hints) => Box::new(hints.start()),
            #[cfg(feature = "syntax-engines")]
            Self::Recor(recor) => Box::new(recor.start()),
        }
    }
}
