//! Evaluation during the parse, with no tree.
