//! A file that another includes means nothing alone, so it is analysed through the outermost one.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use ramure::Analyzer;
use ramure::internal::scanner::Role;

use super::documents::Documents;
use crate::language::Chosen;

/// The file through which to analyse one, which is most often itself.
pub(super) fn root_of(file: &Path, chosen: &Chosen, documents: &Documents) -> PathBuf {
    let mut chain = vec![file.to_owned()];
    while has_includes(&chosen.analyzer)
        && let Some(outer) = includer(&chain, chosen, documents)
    {
        chain.push(outer);
    }
    chain.pop().unwrap_or_default()
}

fn has_includes(analyzer: &Analyzer) -> bool {
    let lexemes = ramure::internal::analyzer::parts(analyzer)
        .scanner
        .as_native()
        .into_iter()
        .flat_map(|it| &it.lexemes);
    lexemes.into_iter().any(|lexeme| matches!(lexeme.role, Role::Include { .. }))
}

/// A file that includes the last of a chain: an open one, or one in its folder or the next above.
fn includer(chain: &[PathBuf], chosen: &Chosen, documents: &Documents) -> Option<PathBuf> {
    let file = chain.last()?;
    let name = file.file_name()?.to_string_lossy();
    let folders = file.ancestors().skip(1).take(2).filter_map(|folder| fs::read_dir(folder).ok());
    let nearby: BTreeSet<_> = folders.flatten().flatten().map(|entry| entry.path()).collect();
    let declared = chosen.analyzer.schema().extensions();
    let is_of_language = |path: &&PathBuf| {
        path.extension() == file.extension()
            || path
                .extension()
                .is_some_and(|it| declared.iter().any(|own| it.eq_ignore_ascii_case(own)))
    };
    let includes = |path: &&PathBuf| {
        let source = documents.load(path).ok().filter(|source| source.text().contains(&*name));
        source.is_some_and(|source| {
            let loader = |path: &Path| documents.load(path);
            let scan = chosen.parser().with_loader(&loader).scan(source);
            scan.sources().iter().any(|(_, included)| included.path() == file)
        })
    };
    let candidates = documents.0.keys().chain(nearby.iter().filter(|path| path.is_file()));
    candidates.filter(is_of_language).filter(|path| !chain.contains(path)).find(includes).cloned()
}
