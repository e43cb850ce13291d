//! The diagnostic of an error and its repair.

use super::change::Change;
use super::scene::Scene;
use super::{expected, rewrite};
use crate::diagnostic::{Diagnostic, Message, Phase, codes};
use crate::engine::lines::Due;
use crate::engine::session::Session;
use crate::engine::unexpected::quote;
use crate::schema::TerminalId;
use crate::source::Span;

/// How many inserted tokens a message lists. A longer completion is not what anyone meant.
const MOST_LISTED: usize = 6;

/// The message for a token that can't come next, where nothing is known of a repair.
#[cfg(any(feature = "top-down", feature = "precedence"))]
pub(crate) fn unexpected(
    session: &Session<'_>,
    token: crate::tree::ramification::Entry,
    expected: &[TerminalId],
) -> Diagnostic {
    with_expected(
        session,
        session.unexpected(token),
        &expected::list(session, None, expected, |_, _| false),
    )
}

pub(super) fn hopeless(scene: &Scene<'_, '_>) -> Diagnostic {
    with_expected(scene.session, at_error(scene), &expected_at_error(scene))
}

/// What is wrong at the error, whatever the repair.
fn at_error(scene: &Scene<'_, '_>) -> Diagnostic {
    let session = scene.session;
    let token = scene.tokens[scene.error];
    let say = |message| session.scanned.wording.say(message, &[]);
    let blocks = session.lines.as_ref().and_then(|lines| lines.rules.blocks);
    let message = match scene.stuck_at(scene.error).1 {
        _ if token.terminal() == TerminalId::END => return session.unexpected(token),
        None => return session.unexpected(token),
        Some(Due::MixedTabs) => Message::MixedTabs,
        Some(Due::Token(due)) if blocks.is_some_and(|blocks| due == blocks.indent) => {
            Message::Indented
        }
        Some(Due::Token(due)) if blocks.is_none_or(|blocks| due != blocks.dedent) => {
            let message = say(Message::EarlyLineEnd);
            let end = scene
                .previous(scene.error)
                .map_or(scene.span(scene.error), |last| session.span(last).at_end());
            return Diagnostic::error(Phase::Syntax, codes::UNEXPECTED_TOKEN, end, message);
        }
        Some(_) => Message::Misaligned,
    };
    Diagnostic::error(Phase::Syntax, codes::INDENTATION, scene.span(scene.error), say(message))
}

pub(super) fn repaired(scene: &Scene<'_, '_>, change: &Change) -> Diagnostic {
    if let Some(respacing) = change.respacing {
        return scene.report_respacing(change.at, respacing);
    }
    let session = scene.session;
    let wording = &scene.session.scanned.wording;
    let removed = if change.removed > 0 {
        Some(scene.span(change.at).to(scene.span(change.end() - 1)))
    } else {
        None
    };
    let found = match removed {
        Some(span) => quote(session.scanned.store.sources.text(span)),
        None if ends_line(scene, change) => wording.say(Message::EndOfLine, &[]),
        None => session.show_token(scene.tokens[change.at]),
    };
    if let Some(kind) = change.reading().and_then(|terminal| session.schema.tested_kind(terminal)) {
        let kind = wording.one_of(&session.schema.tested_kinds[kind]);
        let message = wording.say(Message::Undeclared, &[("found", &found), ("expected", &kind)]);
        return Diagnostic::error(Phase::Syntax, codes::WRONG_KIND, scene.span(change.at), message);
    }
    let mut added: Vec<_> = change
        .added
        .iter()
        .take(MOST_LISTED)
        .map(|&id| expected::terminal(session, Some(scene.hints), id))
        .collect();
    if change.added.len() > MOST_LISTED {
        added.push("…".to_owned());
    }
    let added = wording.join(Message::Then, &added);
    let opener = scene.opener_closed_by(change);
    let opener_name = opener.map(|(_, opener)| session.show_terminal(opener)).unwrap_or_default();
    let say = |message| {
        wording.say(message, &[("found", &found), ("expected", &added), ("opener", &opener_name)])
    };

    let rewritten = rewrite::edit(scene, change);
    let span = removed.unwrap_or_else(|| rewrite::place(scene, change));
    let mut all_is_said = false;
    let mut diagnostic = if change.is_recovery() {
        let diagnostic = at_error(scene);
        let is_resumed = change.removed > 1 && change.end() < scene.removable();
        if is_resumed {
            diagnostic.with_label(scene.span(change.end()), say(Message::Resumed))
        } else {
            diagnostic
        }
    } else {
        let (code, message) = classify(scene, change, opener.is_some());
        let is_guess = change.added.iter().any(|&terminal| !session.schema.is_literal(terminal));
        let message = match message {
            // Which name or number is meant is anyone's guess, so say all that could be.
            Message::Missing | Message::Wrong if is_guess && change.at == scene.error => {
                all_is_said = true;
                wording.say(
                    Message::Wrong,
                    &[("found", &found), ("expected", &expected_at_error(scene))],
                )
            }
            _ => say(message),
        };
        all_is_said |= [
            codes::MISSPELT_KEYWORD,
            codes::STRAY_CHARACTER,
            codes::UNCLOSED,
            codes::RESERVED_WORD,
        ]
        .contains(&code);
        Diagnostic::error(Phase::Syntax, code, span, message)
    };
    if let Some((opener, _)) = opener {
        diagnostic = diagnostic.with_label(opener, say(Message::Opener));
    }
    if is_far(scene, span, scene.span(scene.error)) && change.end() + 1 < scene.error {
        diagnostic = diagnostic.with_label(scene.span(scene.error), say(Message::Noticed));
    }

    if change.at == scene.error && !all_is_said {
        let all = expected_at_error(scene);
        if all != added {
            diagnostic = with_expected(session, diagnostic, &all);
        }
    }
    if let Some(mode) = session.scanned.foreign_literals.get(&span) {
        diagnostic.message =
            wording.say(Message::OtherMode, &[("found", &found), ("mode", &quote(mode))]);
        // The text is what its author meant, and the grammar is at fault.
        if added == found {
            return diagnostic;
        }
    }
    let Some((edit, invented)) = rewritten else { return diagnostic };
    let advice = say(match (change.removed, change.added.len()) {
        (0, _) => Message::Insert,
        (_, 0) => Message::Remove,
        _ => Message::Replace,
    });
    diagnostic = diagnostic.with_suggestion(advice, vec![edit]);
    if let Some(suggestion) = &mut diagnostic.suggestion {
        suggestion.invented.clone_from(&invented);
    }
    diagnostic
}

/// Whether a change inserts at the end of a line, and that end is what the parser could not take.
fn ends_line(scene: &Scene<'_, '_>, change: &Change) -> bool {
    scene.has_two_sides(change.at)
        && rewrite::place(scene, change).end() < scene.span(change.at).start()
}

fn classify(scene: &Scene<'_, '_>, change: &Change, closes: bool) -> (&'static str, Message) {
    let old = scene.terminal(change.at);
    let is_name = |new| {
        !scene.session.schema.is_literal(new)
            && rewrite::sample(scene, new).is_some_and(|text| text.starts_with(char::is_alphabetic))
    };
    match (change.removed, &change.added[..]) {
        (0, _) if closes => (codes::UNCLOSED, Message::Unclosed),
        (0, _) => (codes::MISSING_TOKEN, Message::Missing),
        (1, _) if old == TerminalId::UNKNOWN => (codes::STRAY_CHARACTER, Message::Stray),
        (1, []) if !scene.hints.terminals[old].openers.is_empty() => {
            (codes::UNOPENED, Message::Unopened)
        }
        (_, []) => (codes::UNEXPECTED_TOKEN, Message::Unexpected),
        (1, &[new]) if scene.is_misspelt(change.at, new) => {
            (codes::MISSPELT_KEYWORD, Message::Misspelt)
        }
        (1, &[new]) if scene.is_keyword(old) && is_name(new) => {
            (codes::RESERVED_WORD, Message::Reserved)
        }
        _ => (codes::WRONG_TOKEN, Message::Wrong),
    }
}

fn with_expected(session: &Session<'_>, diagnostic: Diagnostic, list: &str) -> Diagnostic {
    if list.is_empty() {
        diagnostic
    } else {
        diagnostic.with_note(session.scanned.wording.say(Message::Expected, &[("expected", list)]))
    }
}

fn expected_at_error(scene: &Scene<'_, '_>) -> String {
    let (stuck, _) = scene.stuck_at(scene.error);
    let terminals: Vec<_> =
        scene.session.schema.terminals.keys().filter(|&terminal| stuck.expects(terminal)).collect();
    expected::list(scene.session, Some(scene.hints), &terminals, |nonterminal, first| {
        scene.after(&stuck, first).is_some_and(|mut trial| {
            trial.pop(1);
            trial.supply(nonterminal)
        })
    })
}

fn is_far(scene: &Scene<'_, '_>, from: Span, to: Span) -> bool {
    scene.session.scanned.store.sources.text(from.to(to)).contains('\n')
}
