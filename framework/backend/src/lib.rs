//! One intermediate form, and its targets.
