use super::parts::ScannerTables;
use super::{Lookahead, Parser};
use crate::diagnostic::{Diagnostic, Phase, codes};
use crate::scan::{Scanned, Scanner, Tokens};
use crate::schema::TerminalId;
use crate::source::{Source, Sources};
use crate::tree::ramification::{Entry, TokenStore};

/// The tokens of a text, as its scanner gave them.
#[derive(Debug)]
pub struct Scan {
    /// The lexical faults, in source order.
    pub diagnostics: Vec<Diagnostic>,
    store: TokenStore,
    tokens: Vec<Entry>,
}

/// Notes the tokens that a scanner gives to a parser.
struct Recorder<'a> {
    scanner: Box<dyn Scanner + 'a>,
    tokens: &'a mut Vec<Entry>,
}

impl Scan {
    pub(super) fn new(parser: Parser<'_>, source: Source) -> Self {
        let mut tokens = Vec::new();
        let parts = parser.analyzer.parts();
        let is_directed =
            parser.scanner.is_none() && matches!(parts.scanner, ScannerTables::Directed(_));
        let Scanned { store, mut diagnostics, .. } = if is_directed {
            // Only a parse can tell this scanner what to read. Its syntax errors are not wanted.
            let recorder =
                Recorder { scanner: parts.scanner.start(parser.start), tokens: &mut tokens };
            let parser = parser.analyzer.parser().with_start(parser.start);
            let mut session = parser.with_scanner(recorder).into_session(source);
            parts.parse(&mut session);
            session.scanned.diagnostics.clear();
            session.scanned
        } else {
            let mut session = parser.into_session(source);
            while let token = session.peek(0, &|_| true)
                && token.terminal() != TerminalId::END
            {
                tokens.push(token);
                session.scanned.next += 1;
            }
            session.scanned
        };
        let strays = tokens.extract_if(.., |token| token.terminal() == TerminalId::UNKNOWN);
        diagnostics.extend(strays.map(|token| {
            let message = format!("`{}` makes no token", store.text(token).escape_debug());
            Diagnostic::error(Phase::Syntax, codes::STRAY_CHARACTER, store.span(token), message)
        }));
        crate::diagnostic::sort(&mut diagnostics);
        Self { diagnostics, store, tokens }
    }

    /// The tokens, without comments or the end of the text.
    pub fn tokens(&self) -> impl Iterator<Item = Lookahead<'_>> {
        self.tokens.iter().map(|&token| Lookahead::new(&self.store, token))
    }

    /// The main file and those that it includes.
    pub fn sources(&self) -> &Sources {
        &self.store.sources
    }
}

impl Scanner for Recorder<'_> {
    fn scan(&mut self, tokens: &mut Tokens<'_>) {
        let known = tokens.scanned.queue.len();
        self.scanner.scan(tokens);
        self.tokens.extend(&tokens.scanned.queue[known..]);
    }

    fn read_again(&mut self, token: Lookahead<'_>, tokens: &Tokens<'_>) -> bool {
        let goes_back = self.scanner.read_again(token, tokens);
        if goes_back {
            let is_kept =
                |&kept: &Entry| tokens.scanned.store.span(kept).end() <= token.span.start();
            self.tokens.truncate(self.tokens.partition_point(is_kept));
        }
        goes_back
    }
}
