//! The constructors: from a checked [`Language`] to the tables that an [`Analyzer`] runs.
//!
//! [`Analysis::new`] does the work that can find faults, and [`Analysis::into_analyzer`] the
//! packing, which a report on a grammar does not need.
//!
//! A front end whose own programs hold grammars uses [`Method`], and the methods of [`Analysis`].
//! The rest of this crate is Ramure's machinery, and changes with it.

pub mod lr;
pub mod method;
pub mod scanner;

mod layout;
mod lines;
mod marks;
mod names;

mod repair;
mod wording;

use ramure::diagnostic::codes;
use ramure::internal::analyzer;
use ramure::internal::analyzer::{Paragraphing, Parts, ScannerTables};
use ramure::internal::ramification::MAX_CODES;
use ramure::{Analyzer, Diagnostic};
use ramure_grammar::model::LayoutSource;
use ramure_grammar::{Bnf, Language, error};

pub use method::{Construction, Method};

/// A language whose scanner and parser can be built.
pub struct Analysis<'a> {
    /// The language.
    pub language: &'a Language,
    /// Its productions.
    pub bnf: Bnf,
    /// Its scanner.
    pub scanner: ScannerTables,
    /// Its parser, before packing.
    pub parser: Construction,
}

impl<'a> Analysis<'a> {
    /// Checks a language and constructs its automata. Gives nothing after an error.
    pub fn new(
        language: &'a Language,
        method: Method,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let (bnf, scanner) = checked(language, diagnostics)?;
        let parser = Construction::new(language, &bnf, method, diagnostics)?;
        if let Some(fault) = lines::check_method(language, &parser) {
            diagnostics.push(fault);
            return None;
        }
        if let Some(lr) = parser.automaton() {
            diagnostics.extend(lr::check_bonds(&bnf, &lr.automaton));
        }
        Some(Self { language, bnf, scanner, parser })
    }

    /// Reports the faults that would keep a language from every method. Tells whether it has none.
    pub fn check(language: &Language, diagnostics: &mut Vec<Diagnostic>) -> bool {
        checked(language, diagnostics).is_some()
    }

    /// A warning for each conflict that was settled by default. Explaining them takes time.
    pub fn conflicts(&self) -> Vec<Diagnostic> {
        let mut conflicts = self.parser.conflicts(self.language, &self.bnf);
        conflicts.extend(scanner::conflicts(self.language, &self.scanner));
        conflicts
    }

    /// One warning that counts the conflicts, if there is any. It costs nothing.
    pub fn conflict_summary(&self) -> Option<Diagnostic> {
        lr::summarize(self.language, &self.bnf, self.parser.lr()?)
    }

    /// Packs the tables. Gives nothing after an error.
    pub fn into_analyzer(self, diagnostics: &mut Vec<Diagnostic>) -> Option<Analyzer> {
        let Self { language, bnf, scanner, parser } = self;
        if let Some(kind) = language.tested_kinds.first()
            && parser.automaton().is_none()
        {
            let message =
                format!("the method `{}` can't tell what a name is declared as", parser.method());
            let note = "`&declared(…)` needs `slr`, `lalr`, `lr1` or `glr`";
            diagnostics.push(error(codes::BAD_NAMES, kind.span, message).with_note(note));
        }
        let parts = Parts {
            parser: parser.pack(language, &bnf).map_err(|error| diagnostics.push(*error)).ok()?,
            lines: lines::build(language, &bnf.schema, &scanner),
            repair: repair::build(language, &bnf, diagnostics),
            wording: wording::build(language, diagnostics),
            paragraphing: match &language.layout {
                LayoutSource::Rules => {
                    Paragraphing::Drawn(layout::build(language, &bnf, diagnostics))
                }
                LayoutSource::Paradis(pictures) => Paragraphing::Paradis(pictures.clone()),
            },
            names: names::build(language, &bnf, diagnostics),
            scanner,
        };
        if !is_sound(diagnostics) {
            return None;
        }
        Some(analyzer::assemble(bnf.schema, parts))
    }
}

/// The part of an analysis that does not depend on the method. Gives nothing after an error.
pub fn checked(
    language: &Language,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<(Bnf, ScannerTables)> {
    let mut bnf = Bnf::new(language);
    if bnf.schema.symbol_count() + bnf.schema.productions.len() > MAX_CODES {
        diagnostics.push(too_large(language, format!("{MAX_CODES} symbols and productions")));
        return None;
    }
    diagnostics.extend(ramure_grammar::check(language, &bnf));
    marks::check(language, diagnostics);
    let scanner = scanner::build(language, &mut bnf, diagnostics)?;
    if !is_sound(diagnostics) {
        return None;
    }
    Some((bnf, scanner))
}

fn is_sound(diagnostics: &[Diagnostic]) -> bool {
    !diagnostics.iter().any(Diagnostic::is_error)
}

fn too_large(language: &Language, limit: String) -> Diagnostic {
    error(
        codes::TOO_LARGE,
        language.name.span,
        format!("this grammar needs more than {limit}, which is the limit"),
    )
}
