//! Yacc files, LR(1), explanations of conflicts, and conversions.

mod conflicts;
mod convert;
mod lr1;
mod reader;

use ramure::Source;
use ramure_grammar::Language;
use ramure_notations::Notation;
use ramure_tests::Project;

/// The language of a grammar that has no error.
#[track_caller]
fn language(name: &str, text: &str) -> Language {
    let reading = Notation::of(name.as_ref()).unwrap().read(Source::new(name, text));
    reading.language.unwrap_or_else(|| panic!("{text}\n{:#?}", reading.diagnostics))
}

/// Snapshots what a command says of each of these files.
#[track_caller]
fn check(snapshot: &str, command: &str, files: &[(&str, &str)]) {
    let project = Project::new(files);
    let transcripts = files.iter().map(|(name, _)| {
        let outcome = project.run(&format!("{command} ./{name}"));
        // The report on the tables is not the subject here.
        let outcome = if command.starts_with("grammar") && !command.contains("json") {
            ramure_tests::Outcome { stdout: String::new(), ..outcome }
        } else {
            outcome
        };
        format!("$ ramure {command} {name}\n{outcome}")
    });
    ramure_tests::snapshot("yacc", snapshot, transcripts.collect::<Vec<_>>().join("\n"));
}
