//! Rewritings of a grammar that keep its language.
