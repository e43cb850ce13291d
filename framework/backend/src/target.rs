//! What every target takes and gives.

use std::fmt;

use ramure::source::Sources;

use crate::ir::{Malformed, Module};

/// A way to carry out programs. It serves every language that lowers to the intermediate form.
pub trait Target {
    /// What a program becomes.
    type Output;

    /// Translates a program that is to run within these limits.
    fn translate(&self, program: &Program, limits: Limits) -> Result<Self::Output, Refusal>;
}

/// A verified module, with the sources that its run-time errors quote.
pub struct Program {
    pub(crate) module: Module,
    sources: Sources,
}

/// Which run-time checks a front end is asked to lower.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Checks {
    /// Every one that it has.
    All,
    /// Only those that cost little, for a native program.
    Cheap,
}

/// What a running program may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    mebibytes: u32,
}

/// Why a target cannot take a program: it is too large, or uses something that the target lacks.
#[derive(Debug)]
pub struct Refusal(pub String);

impl Program {
    /// Verifies a module.
    pub fn new(module: Module, sources: Sources) -> Result<Self, Malformed> {
        module.verify()?;
        Ok(Self { module, sources })
    }

    /// The code and the data.
    pub fn module(&self) -> &Module {
        &self.module
    }

    /// The files to which the module's spans refer.
    pub fn sources(&self) -> &Sources {
        &self.sources
    }
}

impl Limits {
    /// The most memory that can be asked for, in MiB. It is 64 GiB, more than most machines have.
    pub const MAX_MEBIBYTES: u32 = 1 << 16;

    /// So much memory for data, and as much again for calls, rounded up to a power of two.
    pub fn with_memory(self, mebibytes: u32) -> Self {
        Self { mebibytes: mebibytes.clamp(1, Self::MAX_MEBIBYTES).next_power_of_two() }
    }

    /// The size of the memory in bytes, which is a power of two.
    pub fn memory(self) -> u64 {
        u64::from(self.mebibytes) << 20
    }

    /// How many calls may be under way.
    pub fn depth(self) -> u64 {
        self.memory() / 64
    }

    pub(crate) fn admit(self, module: &Module) -> Result<(), Refusal> {
        let needed = module.static_end() as u64;
        if needed < self.memory() {
            return Ok(());
        }
        Err(Refusal(format!(
            "the program's variables take {} MiB, and the limit is {}: raise it with --memory",
            needed.div_ceil(1 << 20),
            self.mebibytes
        )))
    }

    pub(crate) fn exhausted(self, what: &str) -> String {
        format!("{what}: the limit is {} MiB, and --memory raises it", self.mebibytes)
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self { mebibytes: 1024 }
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Refusal {}
