use std::fmt;
use std::sync::Arc;

use super::MAX_ROUNDS;
use crate::diagnostic::{Diagnostic, Phase, codes};
use crate::pass::MAX_DEPTH;
use crate::source::Span;
use crate::tree::NodeId;

/// How many steps of a cycle a message shows. Each takes some lines, and they must fit a screen.
const LONGEST_PATH: usize = 8;

/// Why an attribute has no value. It converts into a [`Diagnostic`].
///
/// All the attributes that fail for one reason give equal faults, so it can be reported once.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fault {
    pub(super) kind: FaultKind,
    pub(super) path: Arc<[Instance]>,
}

/// What went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FaultKind {
    /// A value depends on itself, through no circular attribute.
    Cycle,
    /// A circular attribute still changes after [`MAX_ROUNDS`] rounds.
    NoFixedPoint,
    /// More than [`MAX_DEPTH`] values wait for each other.
    TooDeep,
}

/// One attribute of one node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Instance {
    /// The name of the attribute.
    pub attribute: &'static str,
    /// The node.
    pub node: NodeId,
    /// Where the node lies.
    pub span: Span,
}

impl Fault {
    /// What went wrong.
    pub fn kind(&self) -> FaultKind {
        self.kind
    }

    /// For a cycle, its steps: each needs the next, and the last needs the first. Else the one
    /// attribute at fault.
    pub fn path(&self) -> &[Instance] {
        &self.path
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the {} of this ", self.path[0].attribute)?;
        match self.kind {
            FaultKind::Cycle => write!(f, "depends on itself"),
            FaultKind::NoFixedPoint => write!(f, "still changes after {MAX_ROUNDS} rounds"),
            FaultKind::TooDeep => write!(f, "ends a chain of over {MAX_DEPTH} values, the limit"),
        }
    }
}

impl std::error::Error for Fault {}

impl From<Fault> for Diagnostic {
    fn from(fault: Fault) -> Self {
        let code = match fault.kind {
            FaultKind::Cycle => codes::ATTRIBUTE_CYCLE,
            FaultKind::NoFixedPoint => codes::NO_FIXED_POINT,
            FaultKind::TooDeep => codes::TOO_DEEP,
        };
        let mut diagnostic =
            Self::error(Phase::Semantic, code, fault.path[0].span, fault.to_string());
        for (number, step) in fault.path.iter().enumerate().take(LONGEST_PATH + 1).skip(1) {
            let back = if number + 1 == fault.path.len() { ", which needs the first" } else { "" };
            let message = format!("{number}: it needs the {} of this{back}", step.attribute);
            diagnostic = diagnostic.with_label(step.span, message);
        }
        match fault.path.len().checked_sub(LONGEST_PATH + 2) {
            Some(_) => {
                diagnostic.with_note(format!("the cycle has {} steps in all", fault.path.len()))
            }
            None => diagnostic,
        }
    }
}
