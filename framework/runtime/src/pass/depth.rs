//! Recursion that follows the nesting of a text.

use std::fmt;

use crate::diagnostic::{Phase, codes};
use crate::{Diagnostic, Node, Span};

/// How many levels a tree may have for a pass to take it. Each term of a sum is one level.
///
/// It is a million, which takes some hundreds of MiB of stack. Without the feature `stack-growth`
/// it is 500, so that the 2 MiB of an ordinary thread give each level 4 KiB.
pub const MAX_DEPTH: usize = if cfg!(feature = "stack-growth") { 1_000_000 } else { 500 };

/// A tree has more than [`MAX_DEPTH`] levels. It converts into a [`Diagnostic`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TooDeep {
    /// A place that lies beyond the limit.
    pub span: Span,
}

/// Runs one level of a recursion, on a new piece of stack if less than 256 KiB is left and the
/// feature `stack-growth` is on.
///
/// A `Visitor` does this itself. Call it in functions of your own that recurse on a tree.
#[inline]
pub fn descend<R>(level: impl FnOnce() -> R) -> R {
    #[cfg(feature = "stack-growth")]
    {
        /// What one level of a pass may use of the stack.
        const RESERVE: usize = 256 << 10;
        /// How much is added when less is left. Each piece costs a system call, so they are large.
        const SEGMENT: usize = 16 << 20;
        stacker::maybe_grow(RESERVE, SEGMENT, level)
    }
    #[cfg(not(feature = "stack-growth"))]
    level()
}

/// Checks that a recursion from `root` stays within [`MAX_DEPTH`] levels, which bounds its memory.
pub fn check_depth(root: Node<'_>) -> Result<(), TooDeep> {
    let mut pending = vec![(root, 1)];
    while let Some((node, depth)) = pending.pop() {
        if depth > MAX_DEPTH {
            return Err(TooDeep { span: node.first_token().unwrap_or(node).span() });
        }
        // A subtree is no deeper than it is large, so nearly all are passed over.
        let large =
            node.children().nodes().filter(|child| depth + child.subtree().len() > MAX_DEPTH);
        pending.extend(large.map(|child| (child, depth + 1)));
    }
    Ok(())
}

impl fmt::Display for TooDeep {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "this is nested more than {MAX_DEPTH} levels deep, which is the limit")
    }
}

impl std::error::Error for TooDeep {}

impl From<TooDeep> for Diagnostic {
    fn from(fault: TooDeep) -> Self {
        Self::error(Phase::Semantic, codes::TOO_DEEP, fault.span, fault.to_string())
            .with_note("each operator of a long expression counts as a level: cut it into parts")
    }
}
