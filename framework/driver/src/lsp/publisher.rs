//! Tells the editor of the diagnostics that have changed.

use std::collections::BTreeMap;
use std::path::PathBuf;

use gen_lsp_types::{Diagnostic, PublishDiagnosticsParams};

use super::features::diagnostics;
use super::workspace::Workspace;

/// The most diagnostics of one file that an editor gets. Nobody reads more, and each is sent again
/// at every change.
const MOST_DIAGNOSTICS: usize = 1000;

/// What was last said of each file, and of which version.
#[derive(Default)]
pub(super) struct Publisher(BTreeMap<PathBuf, PublishDiagnosticsParams>);

impl Publisher {
    pub fn news(&mut self, workspace: &Workspace<'_>) -> Vec<PublishDiagnosticsParams> {
        let documents = &workspace.documents;
        let mut current = BTreeMap::new();
        for (path, diagnostics) in gather(workspace) {
            let uri = documents.uri(&path);
            let version = documents.0.get(&path).map(|it| it.version);
            if version.is_some() || !diagnostics.is_empty() {
                current.insert(path, PublishDiagnosticsParams { uri, version, diagnostics });
            }
        }
        let before = std::mem::replace(&mut self.0, current);
        let gone = before.iter().filter(|(path, _)| !self.0.contains_key(*path)).map(|(_, old)| {
            PublishDiagnosticsParams {
                uri: old.uri.clone(),
                version: None,
                diagnostics: Vec::new(),
            }
        });
        let changed = self.0.iter().filter(|&(path, new)| before.get(path) != Some(new));
        gone.chain(changed.map(|(_, new)| new.clone())).collect()
    }
}

/// An open file has the diagnostics of its own view, and any other those of the first that reads it.
fn gather(workspace: &Workspace<'_>) -> BTreeMap<PathBuf, Vec<Diagnostic>> {
    let mut all = BTreeMap::new();
    for view in workspace.views() {
        for (file, source) in view.tree().sources().iter() {
            if file == view.file || !all.contains_key(source.path()) {
                let own = view.analysis.diagnostics.iter().filter(|it| it.span.file() == file);
                let mut own: Vec<_> = own.collect();
                if own.len() > MOST_DIAGNOSTICS {
                    own.sort_by_key(|diagnostic| !diagnostic.is_error());
                    own.truncate(MOST_DIAGNOSTICS);
                }
                let own = own.into_iter().map(|it| diagnostics::convert(view, it)).collect();
                all.insert(source.path().to_owned(), own);
            }
        }
    }
    all
}
