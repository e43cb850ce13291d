//! The words for terminals and tokens, and for what can come next.

use super::Hints;
use crate::diagnostic::Message;
use crate::parse::session::Session;
use crate::schema::{NonterminalId, Symbol, TerminalId};
use crate::tree::ramification::Entry;

/// A list with more terminals than this is summed up by the names of rules.
const LONGEST_PLAIN_LIST: usize = 5;
const LONGEST_QUOTE: usize = 40;

/// A terminal as "`;`" or as "a name".
pub(super) fn terminal(
    session: &Session<'_>,
    hints: Option<&Hints>,
    terminal: TerminalId,
) -> String {
    let schema = session.schema;
    let wording = &session.scanned.wording;
    let name = schema.symbol_name(Symbol::Terminal(terminal));
    let terminal = schema.unguarded(terminal);
    match hints.and_then(|hints| hints.terminals[terminal].display.clone()) {
        Some(display) => display,
        None if terminal == TerminalId::END => wording.say(Message::EndOfText, &[]),
        None if schema.is_literal(terminal) => {
            quote(session.scanned.spellings.get(&terminal).map_or(name, String::as_str))
        }
        None => wording.one_of(name),
    }
}

/// A token as it is written.
pub(super) fn token(session: &Session<'_>, token: Entry) -> String {
    match session.scanned.store.sources.text(session.span(token)) {
        "" => terminal(session, None, token.terminal()),
        text => quote(text),
    }
}

pub(super) fn quote(text: &str) -> String {
    let shown = |character: char| {
        if character.is_control() {
            character.escape_default().collect()
        } else {
            character.to_string()
        }
    };
    let ellipsis = if text.chars().nth(LONGEST_QUOTE).is_some() { "…" } else { "" };
    format!("`{}{ellipsis}`", text.chars().take(LONGEST_QUOTE).map(shown).collect::<String>())
}

/// Exactly these terminals, in words. `can_start` tells whether a nonterminal can come next, given
/// one of the terminals that start it.
pub(super) fn list(
    session: &Session<'_>,
    hints: Option<&Hints>,
    expected: &[TerminalId],
    can_start: impl Fn(NonterminalId, TerminalId) -> bool,
) -> String {
    let wording = &session.scanned.wording;
    let mut items = Vec::new();
    let mut left: Vec<_> =
        expected.iter().map(|&terminal| session.schema.unguarded(terminal)).collect();
    left.retain(|&terminal| hints.is_none_or(|hints| !hints.terminals[terminal].is_unwritable));
    left.sort_unstable();
    left.dedup();
    let all = left.clone();
    let classes = hints.iter().flat_map(|hints| &hints.classes);
    // The classes come largest first.
    for class in classes.filter(|_| all.len() > LONGEST_PLAIN_LIST) {
        let gain =
            || class.members.iter().filter(|member| left.binary_search(member).is_ok()).count();
        if class.members.iter().all(|member| all.binary_search(member).is_ok())
            && gain() > 1
            && class.nonterminal.is_none_or(|nonterminal| can_start(nonterminal, class.members[0]))
        {
            left.retain(|terminal| !class.members.contains(terminal));
            let name = class.display.clone().unwrap_or_else(|| wording.one_of(&class.name));
            if !items.contains(&name) {
                items.push(name);
            }
        }
    }
    left.sort_by_key(|&terminal| terminal == TerminalId::END);
    items.extend(left.into_iter().map(|id| terminal(session, hints, id)));
    wording.join(Message::Or, &items)
}
