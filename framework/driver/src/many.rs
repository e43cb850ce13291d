//! Commands over many files and folders.
