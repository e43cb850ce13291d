//! From a file to its language: by `--grammar`, by `--lang`, by `ramure.toml`, or by a front end.

use std::collections::HashMap;
use std::ffi::OsStr;
use std::path::{self, Path, PathBuf};
use std::sync::Arc;

use ramure::internal::without_dots;
use ramure::{Analyzer, Source};
use ramure_notations::Notation;
use ramure_tables::Method;

use super::project::{self, Mapping, Project};
use super::watch::Watch;
use super::{Chosen, GrammarFile, LanguageOptions, find_spelling};
use crate::console::{Console, Failure, Reporting};
use crate::formatting::Settings;
use crate::input::{folder_of, is_stdin};
use crate::{Driver, Frontend};

/// Chooses the language of each file of a command. A grammar is built, and reported, once.
pub(crate) struct Chooser<'a> {
    driver: &'a Driver,
    options: &'a LanguageOptions,
    reporting: Reporting,
    /// For a folder, its own `ramure.toml` and those above it, the nearest first.
    projects: HashMap<PathBuf, Arc<[Arc<Project>]>>,
    /// Nothing for a grammar that has errors.
    built: HashMap<(PathBuf, Method), Option<Built>>,
    watch: Watch,
}

#[derive(Clone)]
pub(super) struct Built {
    analyzer: Analyzer,
    grammar: Arc<GrammarFile>,
}

/// Where a language comes from.
enum Origin<'a> {
    Frontend(&'a Frontend),
    Option(&'a Path),
    Project(Mapping),
}

impl<'a> Chooser<'a> {
    pub fn new(driver: &'a Driver, options: &'a LanguageOptions, reporting: Reporting) -> Self {
        Self {
            driver,
            options,
            reporting,
            projects: HashMap::default(),
            built: HashMap::default(),
            watch: Watch::default(),
        }
    }

    pub fn choose(&mut self, file: &Path, console: &mut Console<'_>) -> Result<Chosen, Failure> {
        match self.origin(file)? {
            Some(origin) => self.load(origin, console),
            None => {
                let names = self.names(folder_of(file))?;
                let file = if is_stdin(file) { Path::new("standard input") } else { file };
                Err(Failure::Usage(format!(
                    "cannot tell the language of {}: give --grammar PATH, map its extension in \
                     ramure.toml, or give --lang with one of: {names}",
                    file.display()
                )))
            }
        }
    }

    /// As [`Self::choose`], but a file whose extension says nothing is in the language `name`.
    #[cfg(feature = "lsp")]
    pub fn choose_or(
        &mut self,
        file: &Path,
        name: &str,
        console: &mut Console<'_>,
    ) -> Result<Chosen, Failure> {
        match (self.origin(file)?, self.named(name, folder_of(file))?) {
            (Some(origin), _) | (None, Some(origin)) => self.load(origin, console),
            (None, None) => self.choose(file, console),
        }
    }

    /// Whether a file that was found in a folder is one to work on.
    pub fn takes(&mut self, file: &Path, console: &mut Console<'_>) -> Result<bool, Failure> {
        let Some(extension) = file.extension() else { return Ok(false) };
        let mapped = self.mapping(folder_of(file), extension)?.map(|mapping| mapping.grammar);
        Ok(match self.origin(file)? {
            None => false,
            Some(Origin::Project(mapping)) => mapped == Some(mapping.grammar),
            // A grammar lies among the files of its language, and is not one of them.
            Some(Origin::Frontend(frontend)) => {
                declares((frontend.analyzer)(), extension)
                    && (self.options.lang.is_some() || Notation::of(file).is_none())
            }
            Some(Origin::Option(path)) => {
                let is_same = |other: PathBuf| absolute(&other).ok() == absolute(path).ok();
                declares(&self.build(path, Method::Auto, console)?.analyzer, extension)
                    || mapped.is_some_and(is_same)
            }
        })
    }

    /// The settings of `fmt` in the nearest `ramure.toml`.
    pub fn layout(&mut self, folder: &Path) -> Result<Settings, Failure> {
        Ok(self.projects(folder)?.first().map(|project| project.fmt).unwrap_or_default())
    }

    /// Forgets the grammars and the settings if one of their files has changed, and tells if so.
    #[cfg(feature = "lsp")]
    pub fn refresh(&mut self) -> bool {
        let is_outdated = self.watch.saw_change();
        if is_outdated {
            *self = Self::new(self.driver, self.options, self.reporting);
        }
        is_outdated
    }

    pub(super) fn build(
        &mut self,
        path: &Path,
        usual: Method,
        console: &mut Console<'_>,
    ) -> Result<Built, Failure> {
        let method = self.options.method_or(usual);
        let key = (absolute(path)?, method);
        if let Some(known) = self.built.get(&key) {
            return known.clone().ok_or(Failure::Reported);
        }
        let built = self.built.entry(key).or_default();
        let loader = |path: &Path| {
            self.watch.add(path);
            Source::read(path)
        };
        let grammar =
            GrammarFile::read_with(&self.driver.frontends, path, &loader, self.reporting, console)?;
        let analyzer = grammar.analyzer(method, self.reporting, console)?;
        Ok(built.insert(Built { analyzer, grammar: Arc::new(grammar) }).clone())
    }

    fn origin(&mut self, file: &Path) -> Result<Option<Origin<'a>>, Failure> {
        let folder = folder_of(file);
        let mut frontends = self.driver.frontends.iter();
        if let Some(path) = &self.options.grammar {
            return Ok(Some(Origin::Option(path)));
        }
        if let Some(name) = &self.options.lang {
            let Some(origin) = self.named(name, folder)? else {
                let names = self.names(folder)?;
                let message = format!("there is no language `{name}`; the languages are: {names}");
                return Err(Failure::Usage(message));
            };
            return Ok(Some(origin));
        }
        let extension = file.extension().unwrap_or_default();
        let is_own = |own: &&Frontend| declares((own.analyzer)(), extension);
        let mapped = self.mapping(folder, extension)?.map(Origin::Project);
        // A program with one language of its own takes any file.
        let only = if frontends.len() == 1 { self.driver.frontends.first() } else { None };
        Ok(mapped.or_else(|| frontends.find(is_own).or(only).map(Origin::Frontend)))
    }

    fn named(&mut self, name: &str, folder: &Path) -> Result<Option<Origin<'a>>, Failure> {
        match self.driver.frontends.iter().find(|own| own.name.eq_ignore_ascii_case(name)) {
            Some(frontend) => Ok(Some(Origin::Frontend(frontend))),
            None => Ok(self.mapping(folder, name.as_ref())?.map(Origin::Project)),
        }
    }

    fn load(&mut self, origin: Origin<'a>, console: &mut Console<'_>) -> Result<Chosen, Failure> {
        let mut start = self.options.start.clone();
        let mut usual = Method::Auto;
        let (analyzer, frontend, grammar) = match origin {
            Origin::Frontend(frontend) => ((frontend.analyzer)().clone(), Some(frontend), None),
            Origin::Option(path) => {
                let Built { analyzer, grammar } = self.build(path, Method::Auto, console)?;
                (analyzer, None, Some(grammar))
            }
            Origin::Project(mapping) => {
                start = start.or(mapping.start);
                match self.frontend_of(&mapping.grammar) {
                    Some(frontend) => ((frontend.analyzer)().clone(), Some(frontend), None),
                    None => {
                        usual = mapping.method;
                        let built = self.build(&mapping.grammar, usual, console)?;
                        (built.analyzer, None, Some(built.grammar))
                    }
                }
            }
        };
        let schema = analyzer.schema();
        if frontend.is_some() && self.options.method.is_some() {
            return Err(Failure::Usage(format!(
                "the parser of {} is built already: --method needs --grammar PATH",
                schema.name()
            )));
        }
        let start = match start {
            None => schema.starts()[0],
            Some(name) => schema.start(&name).ok_or_else(|| {
                let known = schema.starts().iter().map(|&start| &*schema.nonterminals[start].name);
                Failure::Usage(format!(
                    "`{name}` is not a start symbol of {}, which has: {}",
                    schema.name(),
                    known.collect::<Vec<_>>().join(", ")
                ))
            })?,
        };
        let spelling = self.options.spelling.clone();
        if let Some(name) = &spelling {
            find_spelling(&analyzer, name)?;
        }
        let method = self.options.method_or(usual);
        Ok(Chosen { analyzer, start, frontend: frontend.cloned(), grammar, method, spelling })
    }

    /// The program that is named after a grammar is its compiled form, and has its passes too.
    fn frontend_of(&self, grammar: &Path) -> Option<&'a Frontend> {
        let stem = grammar.file_stem()?;
        let is_compiled = |own: &&Frontend| own.name == self.driver.name && stem == own.name;
        self.driver.frontends.iter().find(is_compiled)
    }

    fn mapping(&mut self, folder: &Path, extension: &OsStr) -> Result<Option<Mapping>, Failure> {
        Ok(self.projects(folder)?.iter().find_map(|project| project.mapping(extension)).cloned())
    }

    /// What `--lang` may say.
    fn names(&mut self, folder: &Path) -> Result<String, Failure> {
        let projects = self.projects(folder)?;
        let mut names: Vec<_> = self.driver.frontends.iter().map(|own| own.name).collect();
        names.extend(projects.iter().flat_map(|project| project.extensions()));
        names.sort_unstable();
        names.dedup();
        Ok(names.join(", "))
    }

    fn projects(&mut self, folder: &Path) -> Result<Arc<[Arc<Project>]>, Failure> {
        let folder = absolute(folder)?;
        if let Some(known) = self.projects.get(&folder) {
            return Ok(known.clone());
        }
        let path = folder.join(project::FILE_NAME);
        self.watch.add(&path);
        let shown = path.strip_prefix(absolute(Path::new(""))?).unwrap_or(&path);
        let own = if path.is_file() { Some(Project::read(shown).map(Arc::new)?) } else { None };
        let above = folder.parent().map(|parent| self.projects(parent)).transpose()?;
        let all: Arc<[_]> = own.into_iter().chain(above.unwrap_or_default().to_vec()).collect();
        self.projects.insert(folder, all.clone());
        Ok(all)
    }
}

fn declares(analyzer: &Analyzer, extension: &OsStr) -> bool {
    analyzer.schema().extensions().iter().any(|own| extension.eq_ignore_ascii_case(own))
}

fn absolute(path: &Path) -> Result<PathBuf, Failure> {
    let whole = path::absolute(Path::new(".").join(path))
        .map_err(|error| Failure::Usage(format!("cannot find the current folder: {error}")))?;
    Ok(without_dots(&whole))
}
