//! Typed nodes, passes over them, and side tables.
