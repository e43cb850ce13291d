use super::{Lookahead, Parser};
use crate::diagnostic::{Diagnostic, Phase, codes};
use crate::engine::lines::LineRules;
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
        let implies_tokens = parts.lines.as_ref().is_some_and(LineRules::implies_tokens);
        let is_directed =
            parser.scanner.is_none() && (parts.scanner.asks_parser() || implies_tokens);
        let Scanned { store, mut diagnostics, .. } = if is_directed {
            // Only a parse can tell which tokens there are. Its syntax errors are not wanted.
            let recorder =
                Recorder { scanner: parts.scanner.start(parser.start), tokens: &mut tokens };
            let Parser { analyzer, start, loader, .. } = parser;
            let parser = analyzer.parser().with_start(start).with_loader(loader);
            let mut session = parser.with_scanner(recorder).into_session(source);
            parts.parse(&mut session);
            let codes = session.codes;
            let mut implied = std::mem::take(&mut session.entries);
            let mut scanned = std::mem::take(&mut session.scanned);
            drop(session);
            scanned.keep_lexical_diagnostics();
            if let Some(rules) = &parts.lines {
                implied.retain(|&entry| {
                    codes.is_token(entry) && rules.is_implied(&scanned.store, entry)
                });
                tokens = with_implied(&scanned.store, &tokens, &implied);
            }
            scanned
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

/// Puts each implied token after the written one at whose end it lies.
fn with_implied(store: &TokenStore, written: &[Entry], implied: &[Entry]) -> Vec<Entry> {
    let mut all = Vec::with_capacity(written.len() + implied.len());
    let mut implied = implied.iter().peekable();
    for &token in written {
        all.push(token);
        let end = store.span(token).at_end();
        while let Some(&next) = implied
            .next_if(|&&next| store.span(next).file() == end.file() && store.span(next) <= end)
        {
            all.push(next);
        }
    }
    all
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
