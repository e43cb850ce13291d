//! The files of INRIA's SYNTAX: a grammar in one of five dialects, and the files of the same stem.

mod attributes;
mod bnf;
mod lecl;
mod paradis;
mod prio;
mod recor;
mod semat;
mod settings;
mod strings;
mod tokens;
mod words;

use ramure::diagnostic::codes;
use ramure::source::FileId;
use ramure::{Diagnostic, Source, Span};
use ramure_grammar::model::{Lexicon, Named, NativeLexicon, RepairSource};
use ramure_grammar::{Language, error, warning};

use crate::Files;
use tokens::Tokens;

/// A fault after which the rest of a file can't be read.
type Fallible<T> = Result<T, Box<Diagnostic>>;

pub(crate) use settings::SETTINGS;

/// What the text between the rules means.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Dialect {
    Bnf,
    Semat,
    Paradis,
    Semc,
    Yax,
}

pub(crate) fn read(files: &mut Files<'_>) -> Option<Language> {
    let main = files.sources[FileId::MAIN].clone();
    let dialect = Dialect::of(&main);
    let name = Named::new(files.default_name(), Span::new(FileId::MAIN, 0..0));
    let written = bnf::parse(main.text(), &mut files.diagnostics)?;
    let mut language = bnf::lower(name, &written, &mut files.diagnostics);
    match dialect {
        Dialect::Bnf => bnf::attach_actions(&mut language, &written),
        Dialect::Semat => semat::name_nodes(&mut language, &written, &mut files.diagnostics),
        Dialect::Paradis => {
            bnf::attach_actions(&mut language, &written);
            semat::name_nodes_if_meant(&mut language, &written);
            paradis::read(main.text(), &mut language, &written, &mut files.diagnostics);
        }
        Dialect::Semc => {
            attributes::check_semc(main.text(), &mut language, &written, &mut files.diagnostics)
        }
        Dialect::Yax => attributes::check_yax(&mut language, &written, &mut files.diagnostics),
    }
    if let Some((file, source)) = companion(files, "prio") {
        let found = &mut files.diagnostics;
        let read = prio::read(file, source.text(), &mut language, &written, found);
        if let Some(fault) = read.err() {
            found.push(*fault);
        }
    }
    language.lexicon =
        lexicon(files, &mut language).map_err(|fault| files.diagnostics.push(*fault)).ok()?;
    Some(language)
}

/// Reads the LECL file, and sets the repair of the RECOR file that goes with it.
fn lexicon(files: &mut Files<'_>, language: &mut Language) -> Fallible<Lexicon> {
    let lecl = companion(files, "lecl");
    let recor = companion(files, "recor");
    let tokens =
        |(file, source): &(FileId, Source)| Tokens::new(*file, source.text(), source.encoding());
    let Some(lecl) = lecl else {
        if let Some((file, _)) = recor {
            files.diagnostics.push(warning(
                codes::UNUSED,
                Span::new(file, 0..0),
                "this file applies only beside a LECL file",
            ));
        }
        return Ok(Lexicon::Native(NativeLexicon::as_written(&language.terminals)));
    };
    let (scanner_recor, mut parser_recor) = match recor.as_ref().map(tokens).transpose()? {
        Some(tokens) => {
            let loss =
                "RECOR's models and messages are not converted: the native repair needs none";
            language.extras.foreign.push((tokens.span(), loss));
            recor::read(tokens, language, &mut files.diagnostics)?
        }
        None => recor::standard(language),
    };
    let lecl =
        lecl::read(tokens(&lecl)?, &lecl.1, language, scanner_recor, &mut files.diagnostics)?;
    parser_recor.keywords = lecl.keywords();
    language.repair = RepairSource::Recor(Box::new(parser_recor));
    Ok(Lexicon::Lecl(Box::new(lecl)))
}

impl Dialect {
    fn of(source: &Source) -> Self {
        let extension = source.path().extension().unwrap_or_default().to_ascii_lowercase();
        match extension.to_str() {
            Some("at") => Self::Semat,
            Some("paradis") => Self::Paradis,
            Some("semc") => Self::Semc,
            Some("yax") => Self::Yax,
            _ => Self::Bnf,
        }
    }
}

/// The file that has the grammar's stem and this extension, if there is one.
fn companion(files: &mut Files<'_>, extension: &str) -> Option<(FileId, Source)> {
    for extension in [extension.to_owned(), extension.to_uppercase()] {
        let path = files.sources[FileId::MAIN].path().with_extension(extension);
        match (files.loader)(&path) {
            Ok(source) => return Some((files.sources.add(source.clone()), source)),
            Err(cause) if path.exists() => {
                let start = Span::new(FileId::MAIN, 0..0);
                files.diagnostics.push(error(codes::IMPORT, start, cause.to_string()));
                return None;
            }
            Err(_) => {}
        }
    }
    None
}

fn fault<T>(span: Span, message: impl Into<String>) -> Fallible<T> {
    Err(Box::new(error(codes::SYNTAX, span, message)))
}
