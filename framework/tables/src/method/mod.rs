//! The parsing methods, behind one signature.
//!
//! Each has a module with a function `construct`, from a language and its productions to a
//! [`Machine`] or to the [`Obstacle`]s that keep the grammar out.

pub mod precedence;
pub mod top_down;

mod auto;
mod bounded_context;

mod mixed;
mod obstacle;
mod slr;

use std::fmt;
use std::str::FromStr;

use ramure::Diagnostic;
use ramure::diagnostic::Severity;
use ramure::internal::analyzer::ParserTables;
use ramure::internal::precedence::PrecedenceTables;
use ramure_grammar::{Bnf, Language};

pub use obstacle::Obstacle;

use crate::lr::{self, Lr};
use top_down::Descent;

/// A way to parse.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Method {
    /// The fastest that takes the grammar and keeps full repair.
    #[default]
    Auto,
    /// LL(1), with regular right parts.
    Ll1,
    /// LL(1+ε), with common prefixes and direct left recursion.
    TopDown,
    /// SLR(1).
    Slr,
    /// LALR(1).
    Lalr,
    /// The power of canonical LR(1), at about the size of LALR(1).
    Lr1,
    /// Generalized LR, for any grammar without cycles.
    Glr,
    /// Wirth and Weber's precedence.
    SimplePrecedence,
    /// Colmerauer's total precedence.
    TotalPrecedence,
    /// Floyd's precedence between terminals.
    OperatorPrecedence,
    /// Colmerauer's precedence between operators, which may be nonterminals.
    LeftRightPrecedence,
    /// Colmerauer's analyzer that tries every relation that holds.
    BacktrackingPrecedence,
    /// FACE's bounded context (1,1).
    BoundedContext,
    /// Top-down, with the nonterminals in conflict parsed by bounded context.
    Mixed,
}

/// A parser, before packing.
pub struct Construction {
    method: Method,
    /// Why [`Method::Auto`] chose the method, if it did.
    pub reason: Option<&'static str>,
    /// The automaton or the tables.
    pub machine: Machine,
    /// What the method had to settle or rewrite by itself. An LR machine has its own list.
    settled: Vec<Obstacle>,
}

/// What a method makes of a grammar.
pub enum Machine {
    /// An automaton whose conflicts are settled by default.
    Lr(Lr),
    /// An automaton whose conflicts are all followed.
    Glr(Lr),
    /// Simple automata and regions of bounded context.
    Descent(Descent),
    /// Relations that never clash.
    Precedence(PrecedenceTables),
    /// Relations that may clash.
    Backtracking(PrecedenceTables),
}

/// A machine and what was settled to get it, or what keeps the grammar out.
type Outcome = Result<(Machine, Vec<Obstacle>), Vec<Obstacle>>;

impl Method {
    /// Every method, with its name on the command line.
    pub const NAMES: &[(Self, &str)] = &[
        (Self::Auto, "auto"),
        (Self::Ll1, "ll1"),
        (Self::TopDown, "top-down"),
        (Self::Slr, "slr"),
        (Self::Lalr, "lalr"),
        (Self::Lr1, "lr1"),
        (Self::Glr, "glr"),
        (Self::SimplePrecedence, "simple-precedence"),
        (Self::TotalPrecedence, "total-precedence"),
        (Self::OperatorPrecedence, "operator-precedence"),
        (Self::LeftRightPrecedence, "left-right-precedence"),
        (Self::BacktrackingPrecedence, "backtracking-precedence"),
        (Self::BoundedContext, "bounded-context"),
        (Self::Mixed, "mixed"),
    ];

    /// The methods that each define a class of grammars.
    pub fn classes() -> impl Iterator<Item = Self> {
        let all = Self::NAMES.iter().map(|&(method, _)| method);
        all.filter(|method| !matches!(method, Self::Auto | Self::BacktrackingPrecedence))
    }

    /// The method to use when all the parses of a text are wanted.
    #[must_use]
    pub fn for_all_parses(self) -> Self {
        match self {
            Self::Auto => Self::Glr,
            Self::SimplePrecedence | Self::TotalPrecedence => Self::BacktrackingPrecedence,
            other => other,
        }
    }

    /// What keeps a checked grammar out of this method's class. Nothing if it has no conflict.
    pub fn obstacles(self, language: &Language, bnf: &Bnf) -> Vec<Obstacle> {
        match Construction::attempt(language, bnf, self) {
            Err(obstacles) => obstacles,
            Ok(Construction { machine: Machine::Lr(mut lr), .. }) => {
                lr.conflicts.append(&mut lr.splits);
                obstacle::of_conflicts(bnf, &lr)
            }
            // The class of LL(1+ε) holds the grammars that are ambiguous about the empty text.
            Ok(Construction { method: Self::TopDown | Self::Mixed, .. }) => Vec::new(),
            Ok(construction) => construction.settled,
        }
    }

    fn constructor(self) -> fn(&Language, &Bnf) -> Outcome {
        match self {
            Self::Auto | Self::Lalr => |language, bnf| settled(lr::lalr(language, bnf)),
            Self::Lr1 => |language, bnf| settled(lr::lr1(language, bnf)),
            Self::Slr => slr::construct,
            Self::Glr => |language, bnf| {
                let lr = lr::lalr(language, bnf).map_err(|error| vec![Obstacle::from(*error)])?;
                Ok((Machine::Glr(lr), Vec::new()))
            },
            Self::Ll1 => top_down::ll1::construct,
            Self::TopDown => top_down::construct,
            Self::SimplePrecedence => precedence::simple::construct,
            Self::TotalPrecedence => precedence::total::construct,
            Self::OperatorPrecedence => precedence::operator::construct,
            Self::LeftRightPrecedence => precedence::left_right::construct,
            Self::BacktrackingPrecedence => precedence::backtracking::construct,
            Self::BoundedContext => bounded_context::construct,
            Self::Mixed => mixed::construct,
        }
    }
}

impl Construction {
    /// Constructs a parser by `method`. Gives nothing, and says why, if it can't.
    pub fn new(
        language: &Language,
        bnf: &Bnf,
        method: Method,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let result = Self::attempt(language, bnf, method);
        let (obstacles, severity) = match &result {
            Ok(construction) => (&construction.settled, Severity::Warning),
            Err(obstacles) => (obstacles, Severity::Error),
        };
        diagnostics.extend(obstacle::report(language, bnf, method, obstacles, severity));
        result.ok()
    }

    /// The method that was used, which is never [`Method::Auto`].
    pub fn method(&self) -> Method {
        self.method
    }

    /// The automaton of a deterministic method of the LR family.
    pub fn lr(&self) -> Option<&Lr> {
        match &self.machine {
            Machine::Lr(lr) => Some(lr),
            _ => None,
        }
    }

    /// The automaton of any method of the LR family.
    pub fn automaton(&self) -> Option<&Lr> {
        match &self.machine {
            Machine::Lr(lr) | Machine::Glr(lr) => Some(lr),
            _ => None,
        }
    }

    /// The tables that the parser runs.
    pub fn pack(&self, language: &Language, bnf: &Bnf) -> Result<ParserTables, Box<Diagnostic>> {
        Ok(match &self.machine {
            Machine::Lr(lr) => ParserTables::Lr(lr::pack(language, bnf, lr, &[])?),
            Machine::Glr(lr) => ParserTables::Lr(lr::pack(language, bnf, lr, &lr.conflicts)?),
            Machine::Descent(descent) => ParserTables::Descent(descent.tables.clone()),
            Machine::Precedence(tables) => ParserTables::Precedence(tables.clone()),
            Machine::Backtracking(tables) => ParserTables::Backtracking(tables.clone()),
        })
    }

    pub(crate) fn conflicts(&self, language: &Language, bnf: &Bnf) -> Vec<Diagnostic> {
        match self.lr() {
            Some(lr) => lr::explain(language, bnf, lr),
            None => Vec::new(),
        }
    }

    fn attempt(language: &Language, bnf: &Bnf, method: Method) -> Result<Self, Vec<Obstacle>> {
        match method {
            Method::Auto => return auto::choose(language, bnf),
            Method::Slr | Method::Lalr | Method::Lr1 => {}
            _ => obstacle::refuse(obstacle::of_cycles(language, bnf))?,
        }
        let (machine, settled) = method.constructor()(language, bnf)?;
        Ok(Self { method, reason: None, machine, settled })
    }
}

fn settled(lr: Result<Lr, Box<Diagnostic>>) -> Outcome {
    Ok((Machine::Lr(lr.map_err(|error| vec![Obstacle::from(*error)])?), Vec::new()))
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (_, name) in Self::NAMES.iter().filter(|(method, _)| method == self) {
            f.pad(name)?;
        }
        Ok(())
    }
}

impl FromStr for Method {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let names = || Self::NAMES.iter().map(|&(_, name)| name).collect::<Vec<_>>().join(", ");
        let found = Self::NAMES.iter().find(|&&(_, name)| name == text);
        found.map(|&(method, _)| method).ok_or_else(|| format!("the methods are {}", names()))
    }
}
