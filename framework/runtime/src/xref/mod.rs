//! Cross-references.
