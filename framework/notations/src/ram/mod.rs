//! Ramure's own notation: `lexer` and `parser` give the `ast` of each file, and `lower` joins them.

mod ast;
mod lexer;
mod lower;
mod parser;

use std::path::PathBuf;

use ramure::diagnostic::codes;
use ramure::internal::without_dots;
use ramure::source::FileId;
use ramure_grammar::model::Named;
use ramure_grammar::{Language, error};

use crate::Files;
use ast::Declaration;

/// How deep imports may nest. The reader recurses on them, and real grammars have a few levels.
const DEEPEST_IMPORT: usize = 64;

pub(crate) fn read(files: &mut Files<'_>) -> Option<Language> {
    let mut declarations = Vec::new();
    gather(files, &mut vec![FileId::MAIN], &mut declarations);
    // A declaration that could not be read would make its names look undefined.
    if !files.diagnostics.is_empty() {
        return None;
    }
    Some(lower::lower(files, &declarations))
}

/// Adds the declarations of the last of the `open` files, each import replaced by its own.
fn gather(files: &mut Files<'_>, open: &mut Vec<FileId>, declarations: &mut Vec<Declaration>) {
    let file = open[open.len() - 1];
    let source = files.sources[file].clone();
    for declaration in parser::parse(file, source.text(), &mut files.diagnostics) {
        match declaration {
            Declaration::Import(name) => {
                if let Some(imported) = import(files, open, &name) {
                    open.push(imported);
                    gather(files, open, declarations);
                    open.pop();
                }
            }
            // An imported grammar may be a whole language, but it does not name this one.
            Declaration::Language { .. } | Declaration::Start(_) if file != FileId::MAIN => {}
            _ => declarations.push(declaration),
        }
    }
}

/// Loads a file, unless it has been loaded already.
fn import(files: &mut Files<'_>, open: &[FileId], name: &Named) -> Option<FileId> {
    let path_of = |file| without_dots(files.sources[file].path());
    let folder = path_of(name.span.file()).parent().map(PathBuf::from).unwrap_or_default();
    let path = without_dots(&folder.join(&name.text));
    let fault = if let Some(first) = open.iter().position(|&file| path_of(file) == path) {
        let cycle = open[first..]
            .iter()
            .chain([&open[first]])
            .map(|&file| path_of(file).display().to_string());
        error(codes::IMPORT_CYCLE, name.span, "this import makes a cycle")
            .with_note(cycle.collect::<Vec<_>>().join(" imports "))
            .with_note("remove it: every file of a grammar sees the names of all the others")
    } else if files.sources.iter().any(|(file, _)| path_of(file) == path) {
        return None;
    } else if open.len() > DEEPEST_IMPORT {
        error(
            codes::TOO_LARGE,
            name.span,
            format!("imports may nest {DEEPEST_IMPORT} deep at most"),
        )
    } else {
        match (files.loader)(&path) {
            Ok(source) => return Some(files.sources.add(source)),
            Err(cause) => error(codes::IMPORT, name.span, cause.to_string())
                .with_note("the path is relative to this file"),
        }
    };
    files.diagnostics.push(fault);
    None
}
