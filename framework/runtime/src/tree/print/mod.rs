//! The printed forms of a tree. Users keep them in snapshots, so they do not change.

mod drawing;
mod graphviz;
mod json;
mod outline;
mod sexp;

use std::fmt::{self, Write};

use super::{Node, View};

/// A way to print a tree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A line for each node, joined by box characters.
    #[default]
    Drawing,
    /// An S-expression on one line, with no positions.
    Sexp,
    /// One JSON object, with positions.
    Json,
    /// A graph for Graphviz.
    Graphviz,
}

/// Displays a tree. The text has no final line end.
#[derive(Clone, Copy)]
pub struct Printer<'t> {
    root: Node<'t>,
    format: Format,
    view: View,
    annotate: Option<Annotate<'t>>,
}

type Annotate<'t> = &'t dyn Fn(Node<'t>) -> Option<String>;

impl<'t> Printer<'t> {
    pub(super) fn new(root: Node<'t>, format: Format) -> Self {
        Self { root, format, view: View::Abstract, annotate: None }
    }

    /// Sets the view. The concrete one shows comments too.
    pub fn with_view(self, view: View) -> Self {
        Self { view, ..self }
    }

    /// Shows what `annotate` says beside each node, in every form but the S-expression.
    pub fn with_annotations(self, annotate: &'t dyn Fn(Node<'t>) -> Option<String>) -> Self {
        Self { annotate: Some(annotate), ..self }
    }
}

impl fmt::Display for Printer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let outline = &outline::items(*self);
        match self.format {
            Format::Drawing => drawing::write(outline, f),
            Format::Sexp => sexp::write(outline, f),
            Format::Json => json::write(self.root.tree(), outline, f),
            Format::Graphviz => graphviz::write(outline, f),
        }
    }
}

/// Displays a text as a JSON string.
struct Quoted<'a>(&'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        for character in self.0.chars() {
            match character {
                '"' | '\\' => write!(f, "\\{character}")?,
                '\n' => f.write_str("\\n")?,
                '\r' => f.write_str("\\r")?,
                '\t' => f.write_str("\\t")?,
                '\u{8}' => f.write_str("\\b")?,
                '\u{c}' => f.write_str("\\f")?,
                '\0'..' ' => write!(f, "\\u{:04x}", character as u32)?,
                _ => f.write_char(character)?,
            }
        }
        f.write_char('"')
    }
}
