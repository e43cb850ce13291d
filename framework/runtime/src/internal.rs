//! What Ramure's own crates, and the code that they generate, share with this one.
//!
//! None of it is part of the API: it changes with any release, which is why those crates require
//! each other's exact version. A front end never names this module.

pub use crate::methods::Grid;
pub use crate::paragraph::highlight::Class;
pub use crate::source::path::without_dots;
pub use crate::typed_handle;

/// An analyzer's tables, and how to make one of them.
pub mod analyzer {
    pub use crate::parse::analyzer::{assemble, from_generated, parts, to_bytes};
    pub use crate::parse::parts::*;
}

/// The productions behind a schema.
pub mod schema {
    pub use crate::schema::data::*;
}

/// The storage of trees.
pub mod ramification {
    use crate::Node;
    pub use crate::tree::ramification::*;

    /// What a node's entry is.
    pub fn content(node: Node<'_>) -> Content {
        node.content()
    }

    /// A node's children as they are stored, from right to left, with the helpers' nodes.
    pub fn stored_children(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
        node.stored_children()
    }
}

/// The tables of the longest-match scanner.
pub mod scanner {
    pub use crate::scan::native::*;
}

/// The tables of the scanner that the parser directs.
pub mod directed {
    pub use crate::scan::directed::*;
}

/// The tables of the LR parser.
pub mod lr {
    pub use crate::engine::lr::*;
}

/// What line ends and indentation stand for.
pub mod lines {
    pub use crate::engine::lines::{Blocks, Bracket, LineEnds, LineRole, LineRules};
}

/// The hints and costs of repair.
pub mod repair {
    pub use crate::repair::native::*;
}

/// The tables of the paragrapher.
pub mod layout {
    pub use crate::layout::*;
}

/// What a grammar's marks say of names.
pub mod name_rules {
    pub use crate::declared::rules::*;
}

/// What generated typed trees call.
pub mod typed {
    pub use crate::pass::support::*;
}

/// What generated evaluators call.
pub mod evaluate {
    pub use crate::evaluate::support::*;
}

/// The tables of the top-down, bounded-context and mixed methods.
#[cfg(feature = "top-down")]
pub mod descent {
    pub use crate::methods::descent::*;
}

/// The tables of the methods of precedence, and a trace of their steps.
#[cfg(feature = "precedence")]
pub mod precedence {
    pub use crate::methods::precedence::*;
    pub use crate::parse::trace::trace;
}

/// The tables of a LECL scanner.
#[cfg(feature = "syntax-engines")]
pub mod lecl {
    pub use crate::syntax_engines::lecl::tables::*;
    pub use crate::syntax_engines::lecl::{ByteSet, bytes_of};
}

/// The models of a RECOR file.
#[cfg(feature = "syntax-engines")]
pub mod recor {
    pub use crate::syntax_engines::recor::*;
}

/// The pictures of a PARADIS file.
#[cfg(feature = "syntax-engines")]
pub mod paradis {
    pub use crate::syntax_engines::paradis::*;
}

/// Which engines were compiled. Generated code asserts those that its tables need.
pub mod features {
    pub const SYNTAX_ENGINES: bool = cfg!(feature = "syntax-engines");
    pub const TOP_DOWN: bool = cfg!(feature = "top-down");
    pub const PRECEDENCE: bool = cfg!(feature = "precedence");
}
