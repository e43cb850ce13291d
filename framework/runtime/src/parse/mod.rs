//! Parsing: from a text to its tree and diagnostics.

pub(crate) mod analyzer;
pub(crate) mod parts;
#[cfg(feature = "precedence")]
pub(crate) mod trace;

mod expected;
mod parses;
mod scan;

pub use crate::engine::hooks::{ActionContext, Hooks};
pub use crate::scan::Lookahead;
pub use parses::Parses;
pub use scan::Scan;

use crate::diagnostic::Wording;
use crate::engine::session::{Session, Setup};
use crate::engine::stream::{Listener, Stream};
use crate::scan::{Loader, Scanned, Scanner};
use crate::schema::NonterminalId;
use crate::source::Sources;
use crate::{Analyzer, Diagnostic, Source, Tree};

/// The result of a parse. There is always a tree, and it always holds the whole text.
#[derive(Debug)]
#[non_exhaustive]
pub struct Parse {
    /// The tree, in which what repair inserted or skipped is marked.
    pub tree: Tree,
    /// The faults, in source order.
    pub diagnostics: Vec<Diagnostic>,
}

impl Parse {
    /// Whether the text has an error, repaired or not.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

/// The settings of one parse. [`Analyzer::parser`] makes it.
#[must_use]
pub struct Parser<'a> {
    analyzer: &'a Analyzer,
    start: NonterminalId,
    scanner: Option<Box<dyn Scanner + 'a>>,
    hooks: Option<&'a mut dyn Hooks>,
    loader: Loader<'a>,
    wording: Option<Wording>,
}

impl<'a> Parser<'a> {
    pub(crate) fn new(analyzer: &'a Analyzer) -> Self {
        let start = analyzer.schema().starts()[0];
        Self {
            analyzer,
            start,
            scanner: None,
            hooks: None,
            loader: &|path| Source::read(path),
            wording: None,
        }
    }

    /// Parses the text as another of the grammar's start symbols.
    ///
    /// # Panics
    ///
    /// If `start` is not one of [`Schema::starts`](crate::schema::Schema::starts).
    pub fn with_start(self, start: NonterminalId) -> Self {
        assert!(self.analyzer.schema().starts().contains(&start), "not a start symbol");
        Self { start, ..self }
    }

    /// Takes the tokens from this scanner, and not from the grammar's.
    pub fn with_scanner(self, scanner: impl Scanner + 'a) -> Self {
        self.with_boxed_scanner(Box::new(scanner))
    }

    pub(crate) fn with_boxed_scanner(self, scanner: Box<dyn Scanner + 'a>) -> Self {
        Self { scanner: Some(scanner), ..self }
    }

    /// Supplies the grammar's actions and predicates. Without them, an action does nothing and a
    /// predicate is false.
    pub fn with_hooks(self, hooks: &'a mut dyn Hooks) -> Self {
        Self { hooks: Some(hooks), ..self }
    }

    /// Reads included files through `loader`, and not from the disk.
    pub fn with_loader(self, loader: Loader<'a>) -> Self {
        Self { loader, ..self }
    }

    /// Words the syntax messages thus, whatever the grammar says.
    pub fn with_wording(self, wording: Wording) -> Self {
        Self { wording: Some(wording), ..self }
    }

    /// Runs the scanner, with the parser only if tokens depend on it. No action runs, and contextual
    /// keywords stay keywords.
    pub fn scan(self, source: Source) -> Scan {
        Scan::new(self, source)
    }

    /// Parses a text and builds no tree. With an LR method, memory is bounded by its nesting.
    pub(crate) fn stream(
        self,
        source: Source,
        listener: &mut dyn Listener,
    ) -> (Sources, Vec<Diagnostic>) {
        // A parser is invariant in its lifetime, and the listener may not live as long.
        let scanner = self.scanner.map(|scanner| scanner as Box<dyn Scanner>);
        let hooks = self.hooks.map(|hooks| hooks as &mut dyn Hooks);
        let Self { analyzer, start, loader, wording, .. } = self;
        let mut session =
            Parser { analyzer, start, scanner, hooks, loader, wording }.into_session(source);
        session.stream = Some(Stream { listener, told: 0 });
        analyzer.parts().parse(&mut session);
        session.tell(session.entries.len() - 1);
        session.scanned.finish_diagnostics();
        (session.scanned.store.sources, session.scanned.diagnostics)
    }

    /// Parses a text.
    pub fn parse(self, source: Source) -> Parse {
        let analyzer = self.analyzer;
        let mut session = self.into_session(source);
        analyzer.parts().parse(&mut session);
        finish(analyzer, session)
    }

    fn into_session(self, source: Source) -> Session<'a> {
        let Self { analyzer, start, scanner, hooks, loader, wording } = self;
        let parts = analyzer.parts();
        let setup = Setup {
            schema: analyzer.schema(),
            names: &parts.names,
            lines: parts.lines.as_ref(),
            lexicon: &parts.scanner,
            start,
            scanner: scanner.unwrap_or_else(|| parts.scanner.start(start)),
            hooks,
            loader,
            wording: wording.unwrap_or_else(|| parts.wording.clone()),
        };
        Session::new(setup, source)
    }
}

/// Makes the tree of a session whose text is parsed.
fn finish(analyzer: &Analyzer, mut session: Session<'_>) -> Parse {
    session.report_slips(0..session.entries.len());
    session.scanned.finish_diagnostics();
    let Scanned { store, diagnostics, .. } = session.scanned;
    Parse { tree: Tree::new(analyzer.clone(), session.start, session.entries, store), diagnostics }
}
