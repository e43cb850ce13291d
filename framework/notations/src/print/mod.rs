//! Writes a language as a grammar file.
