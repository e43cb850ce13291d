//! The text of a snapshot. Users store it, so it holds nothing of the machine or of the path.

use std::fmt::Write;
use std::path::{MAIN_SEPARATOR, Path};

use ramure::Source;
use ramure::diagnostic::{Renderer, codes};
use ramure::names::Names;
use ramure::paragraph::Refusal;
use ramure::schema::RuleId;
use ramure::source::ReadError;
use ramure::tree::Format;
use ramure::xref::CrossReferences;

use crate::formatting::Settings;
use crate::input::folder_of;
use crate::language::Chosen;

const DIAGNOSTICS: &str = "== diagnostics ==";
const TREE: &str = "== tree ==";
const FORMATTED: &str = "== formatted ==";
const REFERENCES: &str = "== cross-references ==";

pub(super) struct Report {
    pub text: String,
    /// The rules that the sample uses. None after a fault that the grammar does not describe:
    /// they would be repair's guess.
    pub rules: Vec<RuleId>,
}

pub(super) fn of_sample(
    sample: &Path,
    chosen: &Chosen,
    layout: Settings,
) -> Result<Report, ReadError> {
    let loader = |path: &Path| {
        Source::read_in(folder_of(sample), path.to_string_lossy().replace(MAIN_SEPARATOR, "/"))
    };
    let source = Source::read_in(folder_of(sample), sample.file_name().unwrap_or_default())?;
    let parse = chosen.parser().with_loader(&loader).parse(source);
    let is_guessed =
        parse.diagnostics.iter().any(|it| it.is_error() && it.code != codes::KNOWN_SLIP);
    let rules = if is_guessed { Vec::new() } else { parse.tree.rules() };
    let formatted = match layout.paragrapher().format(&parse) {
        Ok(text) => text,
        Err(Refusal::SyntaxError(_)) => String::new(),
        Err(refusal) => Renderer::new(parse.tree.sources()).render(&refusal.to_diagnostic()),
    };
    let analysis = chosen.pipeline().run(parse);
    let tree = &analysis.tree;
    let renderer = Renderer::new(tree.sources()).with_columns(tree.schema().columns());
    let references = analysis.get::<Names>().map(|_| CrossReferences::new(&analysis).table());
    let mut text = String::new();
    for (heading, section) in [
        (DIAGNOSTICS, renderer.render_all(&analysis.diagnostics)),
        (TREE, tree.root().print(Format::Drawing).to_string()),
        (FORMATTED, formatted),
        (REFERENCES, references.map(|table| table.to_string()).unwrap_or_default()),
    ] {
        if !section.is_empty() {
            let _ = write!(text, "{heading}\n{}\n\n", section.trim_end());
        }
    }
    Ok(Report { text: super::store::normalized(&text), rules })
}

/// Whether a stored text is a report.
pub(super) fn is_one(text: &str) -> bool {
    matches!(text.lines().next(), Some(DIAGNOSTICS | TREE))
}
