//! Attributes computed on demand.
