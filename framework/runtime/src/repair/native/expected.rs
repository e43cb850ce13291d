//! The words for terminals and tokens, and for what can come next.

use super::Hints;
use crate::diagnostic::Message;
use crate::engine::session::Session;
use crate::schema::data::without_arguments;
use crate::schema::{NonterminalId, TerminalId};

/// A list with more terminals than this is summed up by the names of rules: people read no more.
const LONGEST_PLAIN_LIST: usize = 5;

/// A terminal as the grammar's author wants it named.
pub(super) fn terminal(
    session: &Session<'_>,
    hints: Option<&Hints>,
    terminal: TerminalId,
) -> String {
    let plain = session.schema.unguarded(terminal);
    match hints.and_then(|hints| hints.terminals[plain].display.as_ref()) {
        Some(display) => display.clone(),
        None => session.show_terminal(terminal),
    }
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
    let classes = match hints {
        Some(hints) if all.len() > LONGEST_PLAIN_LIST => &hints.classes[..],
        _ => &[],
    };
    // The classes come largest first.
    for class in classes {
        let gain =
            || class.members.iter().filter(|member| left.binary_search(member).is_ok()).count();
        if class.members.iter().all(|member| all.binary_search(member).is_ok())
            && gain() > 1
            && class.nonterminal.is_none_or(|nonterminal| can_start(nonterminal, class.members[0]))
        {
            left.retain(|terminal| !class.members.contains(terminal));
            let name = class
                .display
                .clone()
                .unwrap_or_else(|| wording.one_of(without_arguments(&class.name)));
            if !items.contains(&name) {
                items.push(name);
            }
        }
    }
    left.sort_by_key(|&terminal| terminal == TerminalId::END);
    items.extend(left.into_iter().map(|id| terminal(session, hints, id)));
    wording.join(Message::Or, &items)
}
