//! A grammar that is read when a command runs.

use std::path::Path;

use ramure::diagnostic;
use ramure::source::{ColumnUnit, Sources};
use ramure::{Analyzer, Diagnostic, Source};
use ramure_grammar::{Language, warning};
use ramure_notations::{Notation, Reading};
use ramure_tables::{Analysis, Method};

use crate::console::{Console, Failure, Reporting};

/// A grammar that its reader took.
pub(crate) struct GrammarFile {
    pub language: Language,
    pub sources: Sources,
    /// The reader's warnings, not yet reported.
    pub warnings: Vec<Diagnostic>,
}

impl GrammarFile {
    pub fn read(
        path: &Path,
        reporting: Reporting,
        console: &mut Console<'_>,
    ) -> Result<Self, Failure> {
        let notation = Notation::of(path).ok_or_else(|| {
            let known: Vec<_> =
                Notation::EXTENSIONS.iter().map(|(extension, _)| format!(".{extension}")).collect();
            Failure::Usage(format!(
                "{} is not a grammar: those end with {}",
                path.display(),
                known.join(" ")
            ))
        })?;
        let Reading { language, sources, mut diagnostics } = notation.read(Source::read(path)?);
        let Some(language) = language else {
            diagnostic::sort(&mut diagnostics);
            console.report(reporting, &sources, ColumnUnit::Characters, &diagnostics)?;
            return Err(Failure::Reported);
        };
        Ok(Self { language, sources, warnings: diagnostics })
    }

    /// Does some work on the language, and reports what it and the reader found.
    pub fn with_report<'a, T>(
        &'a self,
        reporting: Reporting,
        console: &mut Console<'_>,
        work: impl FnOnce(&'a Language, &mut Vec<Diagnostic>) -> Option<T>,
    ) -> Result<T, Failure> {
        let mut diagnostics = self.warnings.clone();
        let result = work(&self.language, &mut diagnostics);
        diagnostic::sort(&mut diagnostics);
        console.report(reporting, &self.sources, ColumnUnit::Characters, &diagnostics)?;
        result.ok_or(Failure::Reported)
    }

    /// Builds the analyzer. Conflicts are counted, and left for `grammar` to explain.
    pub fn analyzer(
        &self,
        method: Method,
        reporting: Reporting,
        console: &mut Console<'_>,
    ) -> Result<Analyzer, Failure> {
        self.with_report(reporting, console, |language, diagnostics| {
            if let Some(first) = language.actions.iter().chain(&language.predicates).map(|hook| hook.span).min() {
                diagnostics.push(
                    warning("no-code", first, "actions and predicates have no code here")
                        .with_note("each action does nothing, and each predicate is false: a Rust program can supply them"),
                );
            }
            let analysis = Analysis::new(language, method, diagnostics)?;
            diagnostics.extend(analysis.conflict_summary());
            analysis.into_analyzer(diagnostics)
        })
    }
}
