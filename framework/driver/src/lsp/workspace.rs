//! The open documents, each with its language and its latest analysis.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use gen_lsp_types::{MessageType, ShowMessageParams, Uri};
use ramure::diagnostic::codes;
use ramure::pipeline::Analysis;
use ramure::source::FileId;
use ramure_notations::Notation;

use super::documents::Documents;
use super::positions::Unit;
use super::view::View;
use super::{guarded, roots, uri};
use crate::Driver;
use crate::console::{Console, Reporting};
use crate::formatting::Settings;
use crate::input::folder_of;
use crate::language::{Chooser, Chosen, LanguageOptions};

pub(super) struct Workspace<'a> {
    pub documents: Documents,
    pub unit: Unit,
    /// What the user has yet to be told.
    pub notices: Vec<ShowMessageParams>,
    /// Follows the options of the command.
    chooser: Chooser<'a>,
    /// Follows none: a grammar is not in the language that it describes.
    grammar_chooser: Chooser<'a>,
    languages: BTreeMap<PathBuf, Language>,
    analyses: BTreeMap<PathBuf, Rc<Analysis>>,
}

/// How to analyse a document.
struct Language {
    chosen: Chosen,
    layout: Settings,
    root: PathBuf,
}

impl<'a> Workspace<'a> {
    pub fn new(
        driver: &'a Driver,
        options: &'a LanguageOptions,
        none: &'a LanguageOptions,
    ) -> Self {
        let [chooser, grammar_chooser] =
            [options, none].map(|options| Chooser::new(driver, options, Reporting::BRIEF));
        Self {
            documents: Documents::default(),
            unit: Unit::default(),
            notices: Vec::new(),
            chooser,
            grammar_chooser,
            languages: BTreeMap::default(),
            analyses: BTreeMap::default(),
        }
    }

    pub fn view(&self, uri: &Uri) -> Option<View<'_>> {
        self.view_of(&uri::path_of(uri))
    }

    pub fn views(&self) -> impl Iterator<Item = View<'_>> {
        self.analyses.keys().filter_map(|path| self.view_of(path))
    }

    /// Finds the language of a document that has just been opened.
    pub fn admit(&mut self, path: &Path) {
        // It may be the file that an analysis could not find.
        self.analyses
            .retain(|_, it| it.diagnostics.iter().all(|fault| fault.code != codes::INCLUDE));
        self.choose(path);
        self.find_roots();
    }

    pub fn forget(&mut self, path: &Path) {
        self.documents.0.remove(path);
        self.languages.remove(path);
        self.outdate(path);
    }

    /// Drops the analyses that read this file.
    pub fn outdate(&mut self, path: &Path) {
        self.analyses.retain(|own, analysis| own != path && file_in(analysis, path).is_none());
    }

    /// Drops every analysis, since files have changed on the disk.
    pub fn outdate_all(&mut self) {
        self.analyses.clear();
        self.find_roots();
    }

    /// Builds the languages again if a grammar or a `ramure.toml` has changed, and tells if so.
    pub fn reload(&mut self) -> bool {
        let has_changed = self.chooser.refresh() | self.grammar_chooser.refresh();
        if has_changed {
            let paths: Vec<_> = self.documents.0.keys().cloned().collect();
            for path in &paths {
                self.choose(path);
            }
            self.outdate_all();
        }
        has_changed
    }

    /// Makes the analyses that are missing.
    pub fn analyze(&mut self) {
        for (path, Language { chosen, root, .. }) in &self.languages {
            if self.analyses.contains_key(path) {
                continue;
            }
            let known = self.analyses.values().find(|it| it.tree.source().path() == root).cloned();
            let whole = known.or_else(|| analyze(root, chosen, &self.documents).ok());
            let whole = whole.filter(|analysis| file_in(analysis, path).is_some());
            match whole.map_or_else(|| analyze(path, chosen, &self.documents), Ok) {
                Ok(analysis) => drop(self.analyses.insert(path.clone(), analysis)),
                Err(error) => self.notices.push(notice(MessageType::Error, error)),
            }
        }
    }

    fn view_of(&self, path: &Path) -> Option<View<'_>> {
        let Language { chosen, layout, .. } = self.languages.get(path)?;
        let analysis = self.analyses.get(path)?;
        let file = file_in(analysis, path)?;
        let documents = &self.documents;
        let unit = self.unit;
        Some(View { chosen, layout: *layout, analysis, file, documents, unit })
    }

    /// While its grammar has errors, a document keeps the language that it had.
    fn choose(&mut self, path: &Path) {
        let Some(document) = self.documents.0.get(path) else { return };
        let is_grammar = Notation::of(path) == Some(Notation::Ram);
        let chooser = if is_grammar { &mut self.grammar_chooser } else { &mut self.chooser };
        let (language, said) = Console::overhear(|console| {
            let chosen = chooser.choose_or(path, &document.language, console)?;
            Ok(Language { chosen, layout: chooser.layout(folder_of(path))?, root: path.into() })
        });
        let kind = if language.is_some() { MessageType::Log } else { MessageType::Error };
        if !said.is_empty() {
            self.notices.push(notice(kind, said.trim_end().to_owned()));
        }
        if let Some(language) = language {
            self.languages.insert(path.to_owned(), language);
        }
    }

    fn find_roots(&mut self) {
        for (path, language) in &mut self.languages {
            let root = roots::root_of(path, &language.chosen, &self.documents);
            if root != language.root {
                language.root = root;
                self.analyses.remove(path);
            }
        }
    }
}

fn analyze(path: &Path, chosen: &Chosen, documents: &Documents) -> Result<Rc<Analysis>, String> {
    let loader = |path: &Path| documents.load(path);
    let source = loader(path).map_err(|error| error.to_string())?;
    guarded(|| Rc::new(chosen.pipeline().run(chosen.parser().with_loader(&loader).parse(source))))
}

fn file_in(analysis: &Analysis, path: &Path) -> Option<FileId> {
    let mut files = analysis.tree.sources().iter();
    files.find(|(_, source)| source.path() == path).map(|(file, _)| file)
}

fn notice(kind: MessageType, message: String) -> ShowMessageParams {
    ShowMessageParams { kind, message }
}
