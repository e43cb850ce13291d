//! What `grammar --show` prints.

pub(super) mod sizes;
pub(super) mod symbols;

mod descent;
mod floyd_evans;
mod lr;
mod precedence;
mod scanner;

use ramure::internal::analyzer::ScannerTables;
use ramure::internal::schema::ProductionRole;
use ramure_grammar::{Bnf, Language};
use ramure_tables::method::Machine;
use ramure_tables::{Construction, Method};

pub(crate) use lr::{Action, LrView};

use super::{Table, words};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum View {
    /// The productions, with the numbers that the tables use
    Productions,
    /// Nullable, FIRST and FOLLOW
    Sets,
    /// The rules that define and use each symbol
    Symbols,
    /// The table of the method: LL, LR or precedence
    Table,
    /// The item sets of an LR method
    States,
    /// The automaton of an LR method, as Floyd-Evans productions
    FloydEvans,
    /// The automaton of the scanner
    Scanner,
    /// The size of the tables, before and after packing
    Sizes,
}

/// A checked grammar, and what a method made of it, if it took it.
pub(crate) struct Bench<'a> {
    pub language: &'a Language,
    pub bnf: Bnf,
    pub scanner: ScannerTables,
    pub method: Method,
    pub parser: Option<Construction>,
}

impl View {
    pub fn is_graph(self) -> bool {
        matches!(self, Self::States | Self::Scanner)
    }
}

impl Bench<'_> {
    /// A view, or why there is none.
    pub fn text(&self, view: View) -> Result<String, String> {
        Ok(match view {
            View::Productions => self.productions().to_string(),
            View::Sets => symbols::sets(&self.bnf).to_string(),
            View::Symbols => symbols::cross_reference(self.language, &self.bnf).to_string(),
            View::Table => self.table()?,
            View::States => self.lr()?.states(),
            View::FloydEvans => floyd_evans::productions(&self.lr()?).to_string(),
            View::Scanner => scanner::Graph::new(self)?.text(),
            View::Sizes => sizes::compare(self)?.to_string(),
        })
    }

    pub fn graph(&self, view: View) -> Result<String, String> {
        let graph =
            if view == View::Scanner { scanner::Graph::new(self)?.dot() } else { self.lr()?.dot() };
        Ok(format!(
            "digraph {{\n  rankdir=LR\n  node [fontname=monospace]\n  edge [fontname=monospace]\n{graph}}}\n"
        ))
    }

    pub fn lr(&self) -> Result<LrView<'_>, String> {
        let lr = self.parser.as_ref().and_then(Construction::automaton);
        let none = || format!("`{}` has no item sets: choose slr, lalr, lr1 or glr", self.method);
        Ok(LrView::new(&self.bnf, lr.ok_or_else(none)?))
    }

    fn table(&self) -> Result<String, String> {
        let table = match self.parser.as_ref().map(|parser| &parser.machine) {
            Some(Machine::Lr(_) | Machine::Glr(_)) => self.lr()?.table().to_string(),
            _ if self.method == Method::Ll1 && words::is_plain(&self.bnf.schema) => {
                descent::ll1(&self.bnf).to_string()
            }
            Some(Machine::Descent(descent)) => descent::automata(&self.bnf.schema, &descent.tables),
            _ => return precedence::matrix(self).ok_or_else(|| self.refusal()),
        };
        Ok(format!("{table}\n{}", self.productions()))
    }

    fn refusal(&self) -> String {
        format!("`{}` has no table for this grammar", self.method)
    }

    fn productions(&self) -> Table {
        let mut table = Table::new(["", "production"]);
        for (id, _) in
            self.bnf.useful_productions().filter(|(_, one)| one.role != ProductionRole::Accept)
        {
            table.push([
                (id.index() + 1).to_string(),
                words::production(&self.bnf.schema, id, None),
            ]);
        }
        table
    }
}

/// A text inside the quotes of Graphviz, each of its lines flush left if it has several.
fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\l"))
}
