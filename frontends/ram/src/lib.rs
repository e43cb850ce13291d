//! The front end of `.ram` files, made from a description of the notation in itself.
//!
//! It gives grammars what any language gets: a tree, repair, cross-references and editor support.

use std::path::Path;

use ramure::pipeline::{Context, Pass, Pipeline};
use ramure::source::{FileId, Sources};
use ramure::{Diagnostic, Source, Span};
use ramure_notations::{Notation, Reading};
use ramure_tables::{Analysis, Method};

/// The analyzer and the typed tree of `ram.ram`.
pub mod syntax {
    ramure::include_language!("ram");
}

/// The pass that reports a grammar's errors and conflicts, as `ramure grammar` does.
pub fn pipeline() -> Pipeline {
    Pipeline::new().with_pass(Pass::new("grammar", check).needs_correct_text().at_any_depth())
}

fn check(context: &mut Context<'_>) {
    // The tree holds the imported files too, and an editor may not have saved them.
    let parsed = context.tree().sources();
    let loader = |path: &Path| match find(parsed, path) {
        Some(file) => Ok(parsed[file].clone()),
        None => Source::read(path),
    };
    let Reading { language, sources, mut diagnostics } =
        Notation::Ram.read_with(context.tree().source().clone(), &loader);
    let analysis =
        language.as_ref().and_then(|it| Analysis::new(it, Method::Auto, &mut diagnostics));
    if let Some(analysis) = analysis {
        diagnostics.extend(analysis.conflicts());
        analysis.into_analyzer(&mut diagnostics);
    }
    let moved = |span: Span| match find(parsed, sources[span.file()].path()) {
        Some(file) => Span::new(file, span.range()),
        None => Span::new(FileId::MAIN, 0..0),
    };
    context.extend(diagnostics.into_iter().map(|diagnostic| with_spans(diagnostic, moved)));
}

fn find(sources: &Sources, path: &Path) -> Option<FileId> {
    sources.iter().find(|(_, source)| source.path() == path).map(|(file, _)| file)
}

fn with_spans(mut diagnostic: Diagnostic, moved: impl Fn(Span) -> Span) -> Diagnostic {
    let labels = diagnostic.labels.iter_mut().map(|label| &mut label.span);
    let edits =
        diagnostic.suggestion.iter_mut().flat_map(|it| &mut it.edits).map(|it| &mut it.span);
    for span in labels.chain(edits).chain([&mut diagnostic.span]) {
        *span = moved(*span);
    }
    diagnostic
}
