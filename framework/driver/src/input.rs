//! Which text a command reads, and in which language.

use std::path::{Path, PathBuf};

use ramure::parse::Parser;
use ramure::scan::Spelling;
use ramure::schema::NonterminalId;
use ramure::{Analyzer, Diagnostic, Parse, Source, Tree};
use ramure_tables::Method;

use crate::console::{Console, Failure, Reporting};
use crate::grammar_file::GrammarFile;
use crate::{Driver, Frontend};

/// The options that choose a language.
#[derive(clap::Args)]
pub(crate) struct LanguageOptions {
    /// The language, where the file's extension does not tell it
    #[arg(long, value_name = "NAME", conflicts_with = "grammar")]
    lang: Option<String>,
    /// A grammar to build the analyzers from, on the spot
    #[arg(long, value_name = "PATH")]
    pub grammar: Option<PathBuf>,
    /// The parsing method for --grammar
    #[arg(long, default_value_t, requires = "grammar")]
    pub method: Method,
    /// The start symbol, where the grammar has several
    #[arg(long, value_name = "NAME")]
    start: Option<String>,
    /// How the file writes its keywords and symbols, where that should not be detected
    #[arg(long, value_name = "NAME")]
    spelling: Option<String>,
}

/// The language that was chosen for a file.
#[derive(Clone)]
pub(crate) struct Chosen {
    pub analyzer: Analyzer,
    pub start: NonterminalId,
    /// Nothing for a language that `--grammar` built.
    pub frontend: Option<Frontend>,
    spelling: Option<String>,
}

/// Chooses the language of each file of a command. A grammar is built once.
pub(crate) struct Chooser<'a> {
    driver: &'a Driver,
    options: &'a LanguageOptions,
    built: Option<Analyzer>,
}

impl LanguageOptions {
    pub fn chooser<'a>(
        &'a self,
        driver: &'a Driver,
        reporting: Reporting,
        console: &mut Console<'_>,
    ) -> Result<Chooser<'a>, Failure> {
        let build = |path| {
            GrammarFile::read(&driver.frontends, path, reporting, console)?.analyzer(
                self.method,
                reporting,
                console,
            )
        };
        Ok(Chooser {
            driver,
            options: self,
            built: self.grammar.as_deref().map(build).transpose()?,
        })
    }

    /// Reads and parses one file, and reports its faults.
    pub fn parse(
        &self,
        path: &Path,
        driver: &Driver,
        reporting: Reporting,
        console: &mut Console<'_>,
    ) -> Result<Parse, Failure> {
        let chooser = self.chooser(driver, reporting, console)?;
        let source = read(path, console)?;
        let parse = chooser.choose(path)?.parse(source);
        console.report(
            reporting,
            parse.tree.sources(),
            parse.tree.schema().columns(),
            &parse.diagnostics,
        )?;
        Ok(parse)
    }
}

impl<'a> Chooser<'a> {
    pub fn choose(&self, path: &Path) -> Result<Chosen, Failure> {
        let (analyzer, frontend) = match &self.built {
            Some(analyzer) => (analyzer.clone(), None),
            None => self
                .frontend(path)
                .map(|frontend| ((frontend.analyzer)().clone(), Some(frontend.clone())))?,
        };
        let schema = analyzer.schema();
        let start = match &self.options.start {
            None => schema.starts()[0],
            Some(name) => schema.start(name).ok_or_else(|| {
                let known: Vec<_> = schema
                    .starts()
                    .iter()
                    .map(|&start| schema.nonterminals[start].name.as_str())
                    .collect();
                Failure::Usage(format!(
                    "`{name}` is not a start symbol of {}, which has: {}",
                    schema.name(),
                    known.join(", ")
                ))
            })?,
        };
        let spelling = self.options.spelling.clone();
        spelling.as_deref().map(|name| find_spelling(&analyzer, name)).transpose()?;
        Ok(Chosen { analyzer, start, frontend, spelling })
    }

    /// The front end that `--lang` or the extension names.
    pub fn frontend(&self, path: &Path) -> Result<&'a Frontend, Failure> {
        let mut frontends = self.driver.frontends.iter();
        let names = || {
            self.driver
                .frontends
                .iter()
                .map(|frontend| frontend.name)
                .collect::<Vec<_>>()
                .join(", ")
        };
        if let Some(name) = &self.options.lang {
            let found = frontends.find(|frontend| frontend.name.eq_ignore_ascii_case(name));
            return found.ok_or_else(|| {
                Failure::Usage(format!(
                    "there is no language `{name}`; the languages are: {}",
                    names()
                ))
            });
        }
        let extension = path.extension().unwrap_or_default();
        let owns = |frontend: &&Frontend| {
            (frontend.analyzer)()
                .schema()
                .extensions()
                .iter()
                .any(|own| extension.eq_ignore_ascii_case(own))
        };
        frontends.find(owns).ok_or_else(|| {
            let file = if is_stdin(path) { "standard input".into() } else { path.display().to_string() };
            Failure::Usage(format!("cannot tell the language of {file}: give --grammar PATH, or --lang with one of: {}", names()))
        })
    }
}

impl Chosen {
    pub fn parse(&self, source: Source) -> Parse {
        self.parser().parse(source)
    }

    /// A parser with the start symbol and the spelling that the options ask for.
    pub fn parser(&self) -> Parser<'_> {
        let parser = self.analyzer.parser().with_start(self.start);
        match self.spelling.as_deref().and_then(|name| self.analyzer.spelling(name)) {
            Some(spelling) => parser.with_scanner(spelling.scanner()),
            None => parser,
        }
    }

    /// The parse of a text rewritten in another spelling, or what in `tree` forbids that.
    pub fn respell(
        &self,
        tree: &Tree,
        name: &str,
    ) -> Result<Result<Parse, Vec<Diagnostic>>, Failure> {
        let spelling = find_spelling(&self.analyzer, name)?;
        let parser = self.analyzer.parser().with_start(self.start).with_scanner(spelling.scanner());
        Ok(spelling.rewrite(tree).map(|source| parser.parse(source)))
    }
}

fn find_spelling<'a>(analyzer: &'a Analyzer, name: &str) -> Result<Spelling<'a>, Failure> {
    analyzer.spelling(name).ok_or_else(|| {
        let language = analyzer.schema().name();
        let names: Vec<_> = analyzer.spellings().map(Spelling::name).collect();
        let mut families: Vec<_> = analyzer.spellings().flat_map(Spelling::families).collect();
        families.retain(|family| !names.contains(family));
        families.sort_unstable();
        families.dedup();
        let mut message = match names[..] {
            [] => format!("{language} has only one spelling, so none can be named"),
            _ => format!("{language} has no spelling `{name}`; it has: {}", names.join(", ")),
        };
        if !families.is_empty() {
            message += &format!("; and the families: {}", families.join(", "));
        }
        Failure::Usage(message)
    })
}

pub(crate) fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

pub(crate) fn read(path: &Path, console: &mut Console<'_>) -> Result<Source, Failure> {
    Ok(if is_stdin(path) {
        Source::from_reader("<stdin>", &mut console.stdin)
    } else {
        Source::read(path)
    }?)
}
