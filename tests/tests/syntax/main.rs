//! The files of SYNTAX: BNF, PRIO, SEMAT, SEMC, YAX, LECL, RECOR and PARADIS.

mod faults;
mod grammar;
mod hooks;
mod lecl;
mod paradis;
mod recor;

use std::path::Path;

use ramure::diagnostic::{self, Renderer};
use ramure::{Analyzer, Parse, Source};
use ramure_notations::{Notation, Reading};
use ramure_tables::{Analysis, Method};

const WORDS: &str = "Tokens Comments = -{SP | EOL}+ ; %ID = {LOWER}+ ;";

/// The analyzer of files named by their extensions, the grammar first, and the messages on them.
fn build(files: &[(&str, &str)]) -> (Option<Analyzer>, String) {
    let loader = |path: &Path| {
        let found = files.iter().find(|(extension, _)| path.extension().unwrap() == *extension);
        match found {
            Some((_, text)) => Ok(Source::new(path, *text)),
            None => Source::read(path),
        }
    };
    let main = Source::new(format!("test.{}", files[0].0), files[0].1);
    let Reading { language, sources, mut diagnostics } = Notation::Syntax.read_with(main, &loader);
    let analyzer = language.and_then(|language| {
        Analysis::new(&language, Method::Auto, &mut diagnostics)?.into_analyzer(&mut diagnostics)
    });
    diagnostic::sort(&mut diagnostics);
    (analyzer, Renderer::new(&sources).render_all(&diagnostics))
}

#[track_caller]
fn analyzer(files: &[(&str, &str)]) -> Analyzer {
    let (analyzer, messages) = build(files);
    assert_eq!(messages, "");
    analyzer.unwrap()
}

fn parse(analyzer: &Analyzer, text: &str) -> Parse {
    analyzer.parse(Source::new("text", text))
}

/// Each message after its offset.
fn messages(parse: &Parse) -> Vec<String> {
    parse
        .diagnostics
        .iter()
        .map(|fault| format!("{} {}", fault.span.start(), fault.message))
        .collect()
}
