//! The parsing methods, the transformations, the generator and the workbench.

mod generate;
