//! The machinery under every parse: the [`session`] through which tokens come in and the tree goes
//! out, and the [`lr`] parser. Repair and the other methods are built on it.

pub(crate) mod forest;
pub(crate) mod hooks;
#[allow(missing_docs)]
pub(crate) mod lines;
#[allow(missing_docs)]
pub(crate) mod lr;
pub(crate) mod session;
pub(crate) mod stream;
pub(crate) mod unexpected;

mod output;
mod slips;
