//! Passes over the intermediate form. None changes what a program prints, or the error that it meets.

mod constants;
mod copies;
mod dead;
mod facts;
mod flow;
mod invariants;
mod jumps;
mod subexpressions;

pub(crate) use flow::Usage;

use crate::Program;
use crate::ir::{Function, Malformed};

/// A transformation of each function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pass {
    /// Folds and propagates constants, and settles the branches and checks that they decide.
    Constants,
    /// Threads jumps through empty blocks, joins blocks, and drops those that nothing reaches.
    Jumps,
    /// Reads the original in place of a copy.
    Copies,
    /// Reuses what was already computed, loaded or checked.
    Subexpressions,
    /// Moves what a loop does not change to before the loop.
    Invariants,
    /// Removes what is computed and never used.
    DeadCode,
}

/// How much to optimise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Level {
    /// The code as the front end wrote it.
    None,
    /// Constants, jumps and dead code.
    Basic,
    /// Every pass.
    Full,
}

impl Level {
    /// Its passes, in their order.
    pub fn passes(self) -> &'static [Pass] {
        use Pass::*;
        match self {
            Self::None => &[],
            Self::Basic => &[Constants, Jumps, DeadCode],
            Self::Full => &[Constants, Jumps, Copies, Subexpressions, Invariants, DeadCode],
        }
    }
}

impl Pass {
    /// Its name for `ir --after`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Constants => "constants",
            Self::Jumps => "jumps",
            Self::Copies => "copies",
            Self::Subexpressions => "subexpressions",
            Self::Invariants => "invariants",
            Self::DeadCode => "dead-code",
        }
    }

    fn run(self, function: &mut Function) {
        match self {
            Self::Constants => constants::run(function),
            Self::Jumps => jumps::run(function),
            Self::Copies => copies::run(function),
            Self::Subexpressions => subexpressions::run(function),
            Self::Invariants => invariants::run(function),
            Self::DeadCode => dead::run(function),
        }
    }
}

impl Program {
    /// Runs passes in order, and verifies the result of each.
    pub fn optimize(mut self, passes: &[Pass]) -> Result<Self, Malformed> {
        let module = &mut self.module;
        let reached: Vec<_> = module.functions().into_iter().map(|(id, _)| id).collect();
        for id in reached {
            for pass in passes {
                pass.run(&mut module.functions[id]);
                let blame =
                    |fault: Malformed| Malformed(format!("after `{}`, {}", pass.name(), fault.0));
                module.verify_function(&module.functions[id]).map_err(blame)?;
            }
        }
        Ok(self)
    }
}
