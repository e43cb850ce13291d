//! A grammar that is read when a command runs.

use std::path::Path;

use ramure::diagnostic;
use ramure::diagnostic::codes;
use ramure::internal::scanner::Role;
use ramure::internal::schema::TerminalForm;
use ramure::scan::Loader;
use ramure::schema::Symbol;
use ramure::source::{ColumnUnit, Sources};
use ramure::{Analyzer, Diagnostic};
use ramure_grammar::model::{Atom, Lexicon, Slot};
use ramure_grammar::{Language, warning};
use ramure_notations::{Notation, Reading};
use ramure_tables::{Analysis, Method};

use crate::Frontend;
use crate::console::{Console, Failure, Reporting};

/// A grammar that its reader took.
pub(crate) struct GrammarFile {
    pub language: Language,
    pub sources: Sources,
    /// The reader's warnings, not yet reported.
    pub warnings: Vec<Diagnostic>,
}

impl GrammarFile {
    /// Reads a grammar in one of the framework's notations, or in the language of a front end.
    #[cfg(feature = "workbench")]
    pub fn read(
        frontends: &[Frontend],
        path: &Path,
        reporting: Reporting,
        console: &mut Console<'_>,
    ) -> Result<Self, Failure> {
        Self::read_with(frontends, path, &|path| ramure::Source::read(path), reporting, console)
    }

    pub(super) fn read_with(
        frontends: &[Frontend],
        path: &Path,
        loader: Loader<'_>,
        reporting: Reporting,
        console: &mut Console<'_>,
    ) -> Result<Self, Failure> {
        let Reading { language, sources, mut diagnostics } = match Notation::of(path) {
            Some(notation) => notation.read_with(loader(path)?, loader),
            None => read_program(frontends, path, loader)?,
        };
        let Some(language) = language else {
            diagnostic::sort(&mut diagnostics);
            console.report(reporting, &sources, ColumnUnit::Characters, &diagnostics)?;
            return Err(Failure::Reported);
        };
        diagnostics.extend(unscanned_tokens(&language));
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
            let hooks = language.actions.iter().chain(&language.predicates).map(|hook| hook.span);
            if let Some(first) = hooks.chain(language.lexicon.first_hook()).min() {
                diagnostics.push(
                    warning(codes::NO_CODE, first, "actions and predicates have no code here")
                        .with_note("each action does nothing, and each predicate is false: a Rust program can supply them"),
                );
            }
            let analysis = Analysis::new(language, method, diagnostics)?;
            diagnostics.extend(analysis.conflict_summary());
            analysis.into_analyzer(diagnostics)
        })
    }
}

/// A warning for each token of a rule that only a scanner written in Rust could give.
fn unscanned_tokens(language: &Language) -> Vec<Diagnostic> {
    let Lexicon::Native(lexicon) = &language.lexicon else { return Vec::new() };
    let mut warnings = Vec::new();
    for (id, terminal) in language.terminals.iter_enumerated() {
        let is_own = |slot: &Slot| slot.atom == Atom::Symbol(Symbol::Terminal(id));
        if language.settings.lints.unused_tokens
            && terminal.form == TerminalForm::Generic
            && language.newline.as_ref().is_none_or(|newline| newline.terminal != id)
            && lexicon.lexemes.iter().all(|lexeme| lexeme.role != Role::Token(id))
            && language.rules.iter().flat_map(|rule| &rule.slots).any(is_own)
        {
            let message = format!("no pattern gives the token `{}`", terminal.name.text);
            warnings.push(
                warning(codes::UNSCANNED, terminal.name.span, message)
                    .with_caption("only a scanner written in Rust can, and no text holds it here")
                    .with_note("give it a pattern, or declare it with `newline` or `indentation`"),
            );
        }
    }
    warnings
}

fn read_program(
    frontends: &[Frontend],
    path: &Path,
    loader: Loader<'_>,
) -> Result<Reading, Failure> {
    let mut known: Vec<_> = Notation::EXTENSIONS.iter().map(|&(extension, _)| extension).collect();
    let extension = path.extension().unwrap_or_default();
    for frontend in frontends {
        let Some(reader) = frontend.grammar_reader else { continue };
        let analyzer = (frontend.analyzer)();
        let extensions = analyzer.schema().extensions();
        known.extend(extensions.iter().map(String::as_str));
        if !extensions.iter().any(|own| extension.eq_ignore_ascii_case(own)) {
            continue;
        }
        let parse = analyzer.parse(loader(path)?);
        let sources = parse.tree.sources().clone();
        return Ok(match reader(parse) {
            Ok(language) => Reading { language: Some(language), sources, diagnostics: Vec::new() },
            Err(diagnostics) => Reading { language: None, sources, diagnostics },
        });
    }
    let path = path.display();
    let known = known.join(" .");
    Err(Failure::Usage(format!("{path} is not a grammar: those end with .{known}")))
}
