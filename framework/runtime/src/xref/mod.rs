//! Cross-references: the names of a text, its calls and its faults, in forms to read.
//!
//! Users keep these forms in snapshots, so their order never comes from a hash.

mod calls;
mod html;
mod index;
mod listing;
mod table;

use std::fmt;

pub use html::{HTML_END, html_start};

use crate::names::{DeclarationId, Names, Role};
use crate::pipeline::Analysis;
use crate::source::{FileId, Source};
use crate::tree::{NodeId, Tree};

/// How many owners the path of a scope names. Whole paths would make the output quadratic in the
/// nesting.
const LONGEST_PATH: usize = 4;

/// The cross-references of one analysed text. With no table of [`Names`], they list no name.
#[derive(Clone, Copy)]
pub struct CrossReferences<'a> {
    analysis: &'a Analysis,
}

/// A name, with all the places where it stands.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Entry<'a> {
    /// Its id in the table.
    pub declaration: DeclarationId,
    /// The name as it is declared.
    pub name: &'a str,
    /// Its kind, such as "variable".
    pub kind: &'a str,
    /// The owners of the scopes round it, such as `main.sort`. Of more than four, the innermost.
    pub scope: String,
    /// Where it is declared. A predefined name is declared nowhere.
    pub place: Option<Place<'a>>,
    /// Its uses, in the order of the text.
    pub uses: Vec<(Place<'a>, Role)>,
}

/// Where a name stands. It displays as `line:column`, after the path of an included file.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Place<'a> {
    /// The file.
    pub file: FileId,
    /// The text of the file.
    pub source: &'a Source,
    /// The line, from 1.
    pub line: usize,
    /// The column, from 1.
    pub column: usize,
}

/// Displays what a function writes.
struct Written<F>(F);

impl<'a> CrossReferences<'a> {
    /// The cross-references of what a pipeline found.
    pub fn new(analysis: &'a Analysis) -> Self {
        Self { analysis }
    }

    /// The predefined names that are used, then the declared ones in the order of the text.
    pub fn entries(self) -> impl Iterator<Item = Entry<'a>> {
        self.names().into_iter().flat_map(move |names| {
            self.listed(names).into_iter().map(move |id| self.entry(names, id))
        })
    }

    /// An aligned table of the names, in alphabetical order.
    pub fn table(self) -> impl fmt::Display {
        Written::new(move |f| table::write(self, f))
    }

    /// A line for each caller, with what it calls.
    pub fn call_graph(self) -> impl fmt::Display {
        Written::new(move |f| calls::write_text(self, f))
    }

    /// The calls as a graph for Graphviz.
    pub fn call_graph_dot(self) -> impl fmt::Display {
        Written::new(move |f| calls::write_dot(self, f))
    }

    /// The source with its lines numbered, and each diagnostic under its line.
    pub fn listing(self) -> impl fmt::Display {
        Written::new(move |f| listing::write(self.analysis, f))
    }

    /// The highlighted source, in which each use links to its declaration, and an index.
    ///
    /// A page is [`html_start`], one section or more, each with its own `number`, and [`HTML_END`].
    pub fn html_section(self, number: usize) -> impl fmt::Display {
        Written::new(move |f| html::write_section(self, number, f))
    }

    fn tree(self) -> &'a Tree {
        &self.analysis.tree
    }

    fn names(self) -> Option<&'a Names> {
        self.analysis.get()
    }

    /// Leaves out the names that repair made up.
    fn listed(self, names: &Names) -> Vec<DeclarationId> {
        let is_listed = |&id: &DeclarationId| match names[id].node {
            Some(node) => self.tree().node(node).origin() == crate::tree::Origin::Written,
            None => names.is_used(id),
        };
        let mut listed: Vec<_> = names.declarations().filter(is_listed).collect();
        listed.sort_by_key(|&id| names[id].node);
        listed
    }

    fn entry(self, names: &'a Names, id: DeclarationId) -> Entry<'a> {
        Entry {
            declaration: id,
            name: names.name(self.tree(), id),
            kind: names.kind(id),
            scope: self.scope_path(names, id),
            place: names[id].node.map(|node| self.place(node)),
            uses: names.uses(id).iter().map(|one| (self.place(one.node), one.role)).collect(),
        }
    }

    fn scope_path(self, names: &Names, id: DeclarationId) -> String {
        let owners = std::iter::successors(names.owner(id), |&owner| names.owner(owner));
        let mut path: Vec<_> =
            owners.take(LONGEST_PATH + 1).map(|owner| names.name(self.tree(), owner)).collect();
        if let Some(outermost) = path.get_mut(LONGEST_PATH) {
            *outermost = "…";
        }
        path.reverse();
        path.join(".")
    }

    fn place(self, node: NodeId) -> Place<'a> {
        let tree = self.tree();
        let span = self.tree().node(node).span();
        let source = &tree.sources()[span.file()];
        let position = source.position_in(tree.schema().columns(), span.start());
        Place { file: span.file(), source, line: position.line, column: position.column }
    }
}

impl fmt::Display for Place<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.file != FileId::MAIN {
            write!(f, "{}:", self.source.path().display())?;
        }
        write!(f, "{}:{}", self.line, self.column)
    }
}

impl<F: Fn(&mut fmt::Formatter<'_>) -> fmt::Result> Written<F> {
    fn new(write: F) -> Self {
        Self(write)
    }
}

impl<F: Fn(&mut fmt::Formatter<'_>) -> fmt::Result> fmt::Display for Written<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0(f)
    }
}
