//! From a checked program to the intermediate form.
