//! Changing a file in place, and showing a change as a diff.
