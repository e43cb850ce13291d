//! FADA: from a grammar and an axiom to an analyzer.

mod clashes;
mod language;
pub mod reader;

use ramure::{Analyzer, Diagnostic};
use ramure_grammar::{Language, error};
use ramure_tables::{Analysis, Method};

pub use language::{Lowered, axioms, grammars};

use crate::codes;
use crate::program::{Axiom, Program};
use language::Purpose;

/// The thesis's three analyzers in its order, then those that came after it.
const ORDER: [Method; 5] =
    [Method::TopDown, Method::BoundedContext, Method::Mixed, Method::Lalr, Method::Lr1];

pub struct Built {
    pub method: Method,
    pub analyzer: Analyzer,
    pub lowered: Lowered,
}

/// Builds an analyzer by the first method that takes the grammar, or by the one imposed.
pub fn fada(
    program: &Program,
    axiom: Axiom,
    imposed: Option<Method>,
) -> Result<Built, Vec<Diagnostic>> {
    let lowered = language::lower(program, &[axiom], Purpose::Translate)?;
    let mut faults = clashes::find(program, axiom);
    if !Analysis::check(&lowered.language, &mut faults) {
        return Err(faults);
    }
    let name = &program.grammars[&axiom.grammar].name;
    let subject = match imposed {
        Some(it) => format!("`{it}` does not take"),
        None => "no method takes".to_owned(),
    };
    let mut refusal = error(codes::NO_METHOD, name.span, format!("{subject} `{}`", name.text));
    if imposed == Some(Method::BacktrackingPrecedence) {
        let why = "it reads the whole text first, and FACE reads as the analyzer's state allows";
        return Err(vec![refusal.with_note(why)]);
    }
    for &method in if imposed.is_some() { imposed.as_slice() } else { &ORDER[..] } {
        match build(&lowered.language, method) {
            Ok(analyzer) => return Ok(Built { method, analyzer, lowered }),
            Err(obstacles) => faults = obstacles,
        }
        if let (Some(first), None) = (faults.first(), imposed) {
            let preamble = format!("`{method}` does not take this grammar: ");
            let why = first.message.strip_prefix(&preamble).unwrap_or(&first.message);
            refusal = refusal.with_note(format!("{method}: {why}"));
        }
    }
    // Advice on the marks and priorities of `.ram` is of no use here.
    for fault in &mut faults {
        fault.notes.retain(|note| !note.contains("priorit") && !note.contains('@'));
    }
    faults.insert(0, refusal);
    Err(faults)
}

/// An analyzer to word the errors of a text: the LR methods repair best, and heed recovery terminals.
pub fn for_errors(program: &Program, axiom: Axiom) -> Option<Analyzer> {
    let lowered = language::lower(program, &[axiom], Purpose::Recognise).ok()?;
    build(&lowered.language, Method::Lr1).ok()
}

/// A method that would have to settle a conflict by default does not take the grammar.
fn build(language: &Language, method: Method) -> Result<Analyzer, Vec<Diagnostic>> {
    let mut found = Vec::new();
    let Some(analysis) = Analysis::new(language, method, &mut found) else { return Err(found) };
    found.retain(|diagnostic| diagnostic.code == codes::METHOD_CONFLICT);
    found.extend(analysis.conflicts());
    if !found.is_empty() {
        return Err(found);
    }
    analysis.into_analyzer(&mut found).ok_or(found)
}
