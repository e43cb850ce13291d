//! Named passes, ordered by what they need.
