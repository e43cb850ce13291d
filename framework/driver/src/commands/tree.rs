use std::io::Write;
use std::path::PathBuf;

use ramure::tree::{Format, View};

use crate::console::Reporting;
use crate::input;
use crate::language::LanguageOptions;
use crate::{Console, Driver, Failure};

/// Print the tree of a file
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  ramure tree --grammar tiny.ram --format dot sample.tiny | dot -Tsvg > tree.svg"
)]
pub(crate) struct Command {
    /// The file, or - for standard input
    file: PathBuf,
    /// How to print the tree
    #[arg(long, value_enum, default_value_t)]
    format: TreeFormat,
    /// Show keywords, punctuation and comments too
    #[arg(long)]
    concrete: bool,
    /// Run the passes, and show what they found beside each node (not in an S-expression)
    #[arg(long)]
    attributes: bool,
    #[command(flatten)]
    language: LanguageOptions,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum TreeFormat {
    /// A line for each node, joined by box characters
    #[default]
    Text,
    /// An S-expression on one line
    Sexp,
    /// One JSON object, with positions
    Json,
    /// A graph for Graphviz
    #[value(alias = "graphviz")]
    Dot,
}

impl Command {
    pub fn run(self, driver: &Driver, console: &mut Console<'_>) -> Result<(), Failure> {
        let format = match self.format {
            TreeFormat::Text => Format::Drawing,
            TreeFormat::Sexp => Format::Sexp,
            TreeFormat::Json => Format::Json,
            TreeFormat::Dot => Format::Graphviz,
        };
        let view = if self.concrete { View::Concrete } else { View::Abstract };
        if !self.attributes {
            let tree = self.language.parse(&self.file, driver, Reporting::USUAL, console)?.tree;
            return Ok(writeln!(console.stdout, "{}", tree.root().print(format).with_view(view))?);
        }
        let mut chooser = self.language.chooser(driver, Reporting::USUAL, console)?;
        let source = input::read(&self.file, console)?;
        let analysis = chooser.choose(&self.file, console)?.analyze(source);
        console.report_analysis(Reporting::USUAL, &analysis)?;
        let attributes = |node| analysis.attributes(node);
        let printer = analysis.tree.root().print(format).with_view(view);
        Ok(writeln!(console.stdout, "{}", printer.with_annotations(&attributes))?)
    }
}
