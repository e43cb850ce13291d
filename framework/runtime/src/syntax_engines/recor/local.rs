//! Local correction. Token 1 is the first that can't be shifted, and token 0 the one before it.

use super::{Model, ModelItem, ParserRecor, can_be_inserted, fault};
use crate::Diagnostic;
use crate::diagnostic::codes;
use crate::engine::lr::{LrParser, Trial};
use crate::schema::{Schema, TerminalId};
use crate::source::{Edit, Span};
use crate::tree::Origin;
use crate::tree::ramification::{Entry, TokenStore};

/// A model names the tokens by single digits.
const WINDOW: usize = 10;
/// A shorter name is one slip from too many keywords.
const SHORTEST_MISSPELLING: usize = 3;
/// How many terminals one search may try, which only a model with many `X` can reach.
const MAX_TRIALS: usize = 200_000;

struct Search<'a> {
    recor: &'a ParserRecor,
    schema: &'a Schema,
    store: &'a TokenStore,
    tokens: &'a [Entry],
    /// What an `X` may be, in the order of preference.
    candidates: &'a [TerminalId],
    /// Whether `Dont_Delete` and `Dont_Insert` hold.
    is_strict: bool,
    /// A terminal for each item so far.
    chosen: Vec<TerminalId>,
    trials: usize,
}

/// Corrects the text by the first model that fits. If none does, the parser is left as it was.
pub(super) fn correct(recor: &ParserRecor, parser: &mut LrParser<'_, '_>) -> bool {
    let schema = parser.session.schema;
    let mut tokens = vec![last_token(parser)];
    tokens.extend((0..WINDOW - 1).map(|ahead| parser.peek(ahead)));
    // Token 0 may be final, or the text may start here: a model must then begin with it.
    let fixed = usize::from(!parser.undo_token());
    let mut candidates: Vec<_> =
        schema.terminals.keys().filter(|&id| can_be_inserted(parser, id)).collect();
    candidates.sort_by_key(|&id| (!schema.is_literal(id), &schema.terminals[id].name));

    let has_sets = !(recor.dont_delete.is_empty() && recor.dont_insert.is_empty());
    let passes = [true, false].into_iter().take(1 + usize::from(has_sets));
    let mut searches =
        passes.flat_map(|is_strict| recor.models.iter().map(move |model| (is_strict, model)));
    let found = searches.find_map(|(is_strict, model)| {
        let store = &parser.session.scanned.store;
        let tokens = &tokens[..];
        let candidates = &candidates[..];
        let chosen = vec![tokens[0].terminal(); fixed];
        let mut search =
            Search { recor, schema, store, tokens, candidates, is_strict, chosen, trials: 0 };
        let fits = (fixed == 0 || model.items[0] == ModelItem::Source(0))
            && search.may_remove(model)
            && search.extend(&model.items[..search.checked_length(model)], parser.trial());
        if !fits {
            return None;
        }
        Some((model, search.chosen))
    });
    let Some((model, chosen)) = found else {
        if fixed == 0 {
            parser.advance();
            parser.commit();
        }
        return false;
    };
    let item = |index: usize| match model.items[index] {
        ModelItem::Source(source) => recor.name(parser, tokens[source].terminal()).to_owned(),
        _ => recor.name(parser, chosen[index]).to_owned(),
    };
    let message = model.message.fill(|index| recor.show(parser, tokens[index]), item);
    let fault = fault(parser, codes::CORRECTED, tokens[1], message);
    let skipped = parser.session.scanned.store.skipped.len();
    let corrected = apply(parser, model, &chosen, &tokens, fixed);
    let fault = suggest(parser, fault, &corrected, skipped);
    parser.session.report(fault);
    true
}

/// Inserts the next terminal, if only one can come.
pub(super) fn force(recor: &ParserRecor, parser: &mut LrParser<'_, '_>) -> bool {
    let [only] = parser.expected()[..] else { return false };
    if !can_be_inserted(parser, only) {
        return false;
    }
    let mut tokens = vec![last_token(parser)];
    tokens.extend((0..WINDOW - 1).map(|ahead| parser.peek(ahead)));
    let written = |index: usize| recor.show(parser, tokens[index]);
    let message = recor.forced_insertion.fill(written, |_| recor.name(parser, only).to_owned());
    let place = parser.session.span(tokens[1]).at_start();
    let token = make_token(parser, only, None, place, Origin::Inserted);
    parser.unread(token);
    let fault = fault(parser, codes::MISSING_TOKEN, tokens[1], message);
    let fault = suggest(parser, fault, &[token], parser.session.scanned.store.skipped.len());
    parser.session.report(fault);
    true
}

impl Search<'_> {
    fn may_remove(&self, model: &Model) -> bool {
        let has_token_0 = self.chosen.is_empty();
        (usize::from(!has_token_0)..closing_run(model).1).all(|index| {
            let terminal = self.tokens[index].terminal();
            let is_protected = self.is_strict && self.recor.dont_delete.contains(&terminal);
            terminal != TerminalId::END && !(is_protected && model.removes(index))
        })
    }

    /// How many items must parse: a key terminal in the closing run ends the check.
    fn checked_length(&self, model: &Model) -> usize {
        let is_key = |item: ModelItem| match item {
            ModelItem::Source(index) if index > 0 => {
                self.recor.key_terminals.contains(&self.tokens[index].terminal())
            }
            _ => false,
        };
        let mut run = closing_run(model).0.max(1)..model.items.len();
        match run.find(|&index| is_key(model.items[index])) {
            Some(index) => index + 1,
            None => model.items.len(),
        }
    }

    /// Finds terminals for the items that have none yet.
    fn extend(&mut self, items: &[ModelItem], trial: Trial<'_>) -> bool {
        let Some(&item) = items.get(self.chosen.len()) else { return true };
        let options = match item {
            ModelItem::Source(index) => vec![self.tokens[index].terminal()],
            ModelItem::Any => self.candidates.to_vec(),
            ModelItem::Spelling(index) => self.respellings(self.tokens[index]),
        };
        let is_written = matches!(item, ModelItem::Source(_));
        for terminal in options {
            self.trials += 1;
            let is_banned =
                self.is_strict && !is_written && self.recor.dont_insert.contains(&terminal);
            let mut trial = trial.clone();
            if self.trials <= MAX_TRIALS && !is_banned && trial.shift(terminal) {
                self.chosen.push(terminal);
                let is_end = |&item: &ModelItem| matches!(item, ModelItem::Source(index) if self.tokens[index].terminal() == TerminalId::END);
                let is_over = terminal == TerminalId::END;
                if is_over && items[self.chosen.len()..].iter().all(is_end) {
                    self.chosen.resize(items.len(), terminal);
                    return true;
                } else if !is_over && self.extend(items, trial) {
                    return true;
                }
                self.chosen.pop();
            }
        }
        false
    }

    fn respellings(&self, token: Entry) -> Vec<TerminalId> {
        let text = self.store.text(token);
        if self.schema.is_literal(token.terminal()) || text.chars().count() < SHORTEST_MISSPELLING {
            return Vec::new();
        }
        let is_near = |word: &str| {
            word.len().abs_diff(text.len()) <= size_of::<char>()
                && strsim::osa_distance(word, text) == 1
        };
        self.recor.keywords.iter().filter(|(word, _)| is_near(word)).map(|&(_, id)| id).collect()
    }
}

/// Where the model's last run of consecutive numbers starts: in the model, and in the source.
fn closing_run(model: &Model) -> (usize, usize) {
    let mut start = (model.items.len(), usize::MAX);
    for (at, &item) in model.items.iter().enumerate().rev() {
        match item {
            ModelItem::Source(index) if start.1 == usize::MAX || index + 1 == start.1 => {
                start = (at, index)
            }
            _ => break,
        }
    }
    start
}

/// Puts the model's tokens in the place of the source's, from the one numbered `next` on.
fn apply(
    parser: &mut LrParser<'_, '_>,
    model: &Model,
    chosen: &[TerminalId],
    tokens: &[Entry],
    mut next: usize,
) -> Vec<Entry> {
    let (run, resumed) = closing_run(model);
    let mut corrected = Vec::new();
    for (at, &item) in model.items.iter().enumerate().take(run + 1).skip(next) {
        let moved = match item {
            ModelItem::Source(index) if at == run || (next..resumed).contains(&index) => {
                for _ in next..index {
                    remove(parser);
                }
                next = index + 1;
                if at < run {
                    corrected.push(parser.peek(0));
                    parser.session.scanned.next += 1;
                }
                continue;
            }
            ModelItem::Source(index) => Some(tokens[index]),
            _ => None,
        };
        let mut span = parser.session.span(tokens[next]);
        let mut origin = Origin::Inserted;
        if next < resumed && model.removes(next) {
            parser.session.scanned.next += 1;
            next += 1;
            origin = if span.is_empty() { origin } else { Origin::Replaced };
        } else {
            span = span.at_start();
        }
        corrected.push(make_token(parser, chosen[at], moved, span, origin));
    }
    for &token in corrected.iter().rev() {
        parser.unread(token);
    }
    corrected
}

/// Adds the edits that make `tokens`, and remove those skipped from the index `skipped` on, unless
/// the text of a token is not known.
fn suggest(
    parser: &LrParser<'_, '_>,
    fault: Diagnostic,
    tokens: &[Entry],
    skipped: usize,
) -> Diagnostic {
    let store = &parser.session.scanned.store;
    let made = tokens.iter().filter(|&&token| store.origin(token) != Origin::Written);
    if made.clone().any(|&token| !parser.session.schema.is_literal(token.terminal())) {
        return fault;
    }
    let made = made.map(|&token| (store.span(token), store.text(token)));
    let removed = store.skipped[skipped..].iter().map(|&token| (store.span(token), ""));
    let mut edits = Vec::new();
    let mut words = Vec::new();
    for (span, text) in made.chain(removed) {
        let source = store.sources[span.file()].text();
        // A blank keeps the neighbours from running into the new token, or into each other.
        let is_tight = |next: Option<char>| next.is_some_and(|next| !next.is_whitespace());
        let before = is_tight(source[..span.start()].chars().next_back());
        let after = is_tight(source[span.end()..].chars().next());
        let blank = |is_needed: bool| if is_needed { " " } else { "" };
        words.push(match (store.sources.text(span), text) {
            ("", _) => format!("insert `{text}`"),
            (old, "") => format!("remove `{}`", old.escape_debug()),
            (old, _) => format!("replace `{}` with `{text}`", old.escape_debug()),
        });
        let spaced = [blank(before), text, blank(after)].concat();
        edits.push(Edit {
            span,
            text: if text.is_empty() { blank(before && after).into() } else { spaced },
        });
    }
    fault.with_suggestion(words.join(", then "), edits)
}

/// Leaves the next token out. One that an earlier correction inserted leaves no trace.
pub(super) fn remove(parser: &mut LrParser<'_, '_>) {
    let token = parser.peek(0);
    if parser.session.scanned.store.origin(token) == Origin::Inserted {
        parser.session.scanned.next += 1;
    } else {
        parser.session.skip();
    }
}

fn make_token(
    parser: &mut LrParser<'_, '_>,
    terminal: TerminalId,
    moved: Option<Entry>,
    span: Span,
    origin: Origin,
) -> Entry {
    let schema = parser.session.schema;
    let store = &mut parser.session.scanned.store;
    let name =
        if schema.is_literal(terminal) { schema.terminals[terminal].name.as_str() } else { "" };
    let text = moved.map_or(name, |token| store.text(token)).to_owned();
    store.rare_token(terminal, span, Some(&text), origin)
}

/// Token 0. Before the first token, it is an end of file.
fn last_token(parser: &LrParser<'_, '_>) -> Entry {
    let session = &parser.session;
    let last = session.entries.iter().rev().find(|&&entry| session.codes.is_token(entry));
    match last {
        Some(token) => token.with_terminal(session.schema.unguarded(token.terminal())),
        None => Entry::default(),
    }
}
