//! Which language a file is in.

mod chooser;
mod grammar_file;
mod project;
mod watch;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ramure::parse::Parser;
use ramure::pipeline::{Analysis, Pipeline};
use ramure::scan::Spelling;
use ramure::schema::NonterminalId;
use ramure::{Analyzer, Diagnostic, Parse, Source, Tree};
use ramure_tables::Method;

pub(crate) use chooser::Chooser;
pub(crate) use grammar_file::GrammarFile;

use crate::console::{Console, Failure, Reporting};
use crate::{Driver, Frontend, input};

/// The options that choose a language.
#[derive(Default, clap::Args)]
pub(crate) struct LanguageOptions {
    /// The language, where the file's extension does not tell it
    #[arg(long, value_name = "NAME", conflicts_with = "grammar")]
    lang: Option<String>,
    /// A grammar to build the analyzers from, on the spot
    #[arg(long, value_name = "PATH")]
    grammar: Option<PathBuf>,
    /// The parsing method, for the grammar of --grammar or of ramure.toml [default: auto]
    #[arg(long)]
    method: Option<Method>,
    #[arg(skip)]
    wants_all_parses: bool,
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
    /// Nothing for a language that was built on the spot.
    pub frontend: Option<Frontend>,
    /// What such a language was built from.
    pub grammar: Option<Arc<GrammarFile>>,
    /// The method that it was built by.
    #[cfg_attr(not(feature = "workbench"), expect(dead_code, reason = "only a trace shows it"))]
    pub method: Method,
    spelling: Option<String>,
}

impl LanguageOptions {
    /// Asks for methods that find every parse of an ambiguous text.
    pub fn want_all_parses(&mut self) {
        self.wants_all_parses = true;
    }

    /// The method for a grammar that would otherwise have `usual`.
    fn method_or(&self, usual: Method) -> Method {
        let method = self.method.unwrap_or(usual);
        if self.wants_all_parses { method.for_all_parses() } else { method }
    }

    /// A chooser that has built the grammar of `--grammar`, and reported its faults.
    pub fn chooser<'a>(
        &'a self,
        driver: &'a Driver,
        reporting: Reporting,
        console: &mut Console<'_>,
    ) -> Result<Chooser<'a>, Failure> {
        let mut chooser = Chooser::new(driver, self, reporting);
        if let Some(grammar) = &self.grammar {
            chooser.build(grammar, Method::Auto, console)?;
        }
        Ok(chooser)
    }

    /// Reads and parses one file, and reports its faults.
    pub fn parse(
        &self,
        path: &Path,
        driver: &Driver,
        reporting: Reporting,
        console: &mut Console<'_>,
    ) -> Result<Parse, Failure> {
        let mut chooser = self.chooser(driver, reporting, console)?;
        let source = input::read(path, console)?;
        let parse = chooser.choose(path, console)?.parse(source);
        console.report(
            reporting,
            parse.tree.sources(),
            parse.tree.schema().columns(),
            &parse.diagnostics,
        )?;
        Ok(parse)
    }
}

impl Chosen {
    pub fn parse(&self, source: Source) -> Parse {
        self.parser().parse(source)
    }

    pub fn pipeline(&self) -> Pipeline {
        match &self.frontend {
            Some(frontend) => frontend.pipeline.clone(),
            None => Pipeline::new(),
        }
    }

    /// Parses a text and runs the passes on it.
    pub fn analyze(&self, source: Source) -> Analysis {
        self.pipeline().run(self.parse(source))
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
