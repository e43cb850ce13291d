//! Yacc and Bison files: `lexer` and `parser` give the `ast`, and `lower` the language.

mod ast;
mod code;
mod lexer;
mod lower;
mod omissions;
mod parser;
mod settings;

pub(crate) use settings::SETTINGS;

use ramure::source::FileId;
use ramure_grammar::Language;

use crate::Files;
pub(crate) use omissions::omissions;

pub(crate) fn read(files: &mut Files<'_>) -> Option<Language> {
    let source = files.sources[FileId::MAIN].clone();
    let file = parser::parse(source.text(), &mut files.diagnostics)?;
    Some(lower::lower(files.default_name(), &file, &mut files.diagnostics))
}
