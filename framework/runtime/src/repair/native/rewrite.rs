//! A change as an edit of the text, spaced and placed as a person would.

use super::change::Change;
use super::scene::Scene;
use crate::schema::{Symbol, TerminalId};
use crate::source::{Edit, Span};

/// How many tokens round a change show how the author spells its keywords. That is about a screen.
const NEARBY: usize = 200;

/// The place and the text of each token that a change adds.
pub(super) fn pieces(scene: &Scene<'_, '_>, change: &Change) -> Vec<(Span, String)> {
    let span = span_of_added(scene, change);
    texts(scene, change).map(|text| (span, text.unwrap_or_default())).collect()
}

/// The place of the tokens that a change adds.
pub(super) fn span_of_added(scene: &Scene<'_, '_>, change: &Change) -> Span {
    match change.removed {
        0 => place(scene, change),
        _ if change.is_replacement() && change.slip.is_none() => scene.span(change.at),
        // They will be written where the removed tokens start, and so on that line.
        _ if scene.session.lines.is_some() => scene.span(change.at).at_start(),
        _ => scene.span(change.end() - 1).at_end(),
    }
}

/// Where an insertion goes: with the token before it, unless it leads into the next one.
pub(super) fn place(scene: &Scene<'_, '_>, change: &Change) -> Span {
    let next = scene.span(change.at).at_start();
    let leads = change.is_across
        != change.added.first().is_some_and(|&first| scene.hints.terminals[first].leads);
    let previous = scene.previous(change.at).map(|token| scene.session.span(token).at_end());
    previous
        .filter(|previous| {
            previous.file() == next.file() && (!leads || change.at == scene.removable())
        })
        .unwrap_or(next)
}

/// The edit, with the texts in it that are made up. Nothing if a token has no known text.
pub(super) fn edit(scene: &Scene<'_, '_>, change: &Change) -> Option<(Edit, Vec<String>)> {
    let words: Vec<String> = texts(scene, change).collect::<Option<_>>()?;
    let span = if change.removed > 0 {
        scene.span(change.at).to(scene.span(change.end() - 1))
    } else {
        place(scene, change)
    };
    let source = scene.session.scanned.store.sources[span.file()].text();
    let before = &source[..span.start()];
    let after = &source[span.end()..];
    let mut text = String::new();
    let mut range = span.range();
    let mut last = before.chars().next_back();

    let needs_space = |left, right| skips(scene, ' ') && needs_space(left, right);
    if let Some(margin) = own_line(scene, change)
        && skips(scene, '\n')
    {
        text = format!("\n{margin}");
        last = Some(' ');
        // A separator that was left alone on its line follows its closer again.
        let gap = after.len() - after.trim_start().len();
        let is_next = span.end() + gap == scene.span(change.at).start();
        range.end += if is_next && scene.hints.terminals[scene.terminal(change.at)].separates {
            gap
        } else {
            0
        };
    }
    for word in &words {
        if word.starts_with('\n') {
            range.end +=
                after.len() - after.trim_start_matches(' ').len() - (range.end - span.end());
        }
        let is_operator = word.len() > 1 && word.bytes().all(|byte| byte.is_ascii_punctuation());
        let ends_header = word == ":" && scene.has_two_sides(change.at);
        if !ends_header
            && needs_space(last, if is_operator { Some('+') } else { word.chars().next() })
        {
            text.push(' ');
        }
        text += word;
        last = word.chars().next_back();
    }
    let next = source[range.end..].chars().next();
    let previous = scene.previous(change.at).map(|token| scene.session.span(token).end());
    let closes_up = words.is_empty() && previous == Some(before.trim_end().len());
    let following = after.trim_start_matches(' ');
    if closes_up
        && following.starts_with([',', ';', ')', ']'])
        && !needs_space(before.trim_end().chars().next_back(), following.chars().next())
    {
        range = before.trim_end().len()..source.len() - following.len();
    } else if needs_space(last, next) {
        text.push(' ');
    } else if words.is_empty() && next == Some(' ') && last.is_none_or(char::is_whitespace) {
        range.end += 1;
    }
    let is_invented = |(terminal, word): &(&TerminalId, String)| {
        !scene.session.schema.is_literal(**terminal) && !word.trim().is_empty()
    };
    let mut invented: Vec<_> =
        change.added.iter().zip(words).filter(is_invented).map(|(_, word)| word).collect();
    invented.dedup();
    Some((Edit { span: Span::new(span.file(), range), text }, invented))
}

/// A text that scans as a terminal with no fixed spelling.
pub(super) fn sample(scene: &Scene<'_, '_>, terminal: TerminalId) -> Option<String> {
    scene.session.lexicon.sample(terminal)
}

/// Whether a blank may be written between two tokens.
fn skips(scene: &Scene<'_, '_>, blank: char) -> bool {
    scene.session.lexicon.skips(scene.session.start, blank)
}

/// The margin of the opener, if the change adds a closing word for an opener on an earlier line.
fn own_line<'a>(scene: &Scene<'a, '_>, change: &Change) -> Option<&'a str> {
    change.added.first().filter(|&&first| {
        change.removed == 0 && scene.is_keyword(first) && scene.is_bracket(first)
    })?;
    let (opener, _) = scene.opener_closed_by(change)?;
    let inside = scene.session.scanned.store.sources.text(opener.to(place(scene, change)));
    if !inside.contains('\n') {
        return None;
    }
    Some(scene.margin(opener))
}

fn texts(scene: &Scene<'_, '_>, change: &Change) -> impl Iterator<Item = Option<String>> {
    let mut known = rustc_hash::FxHashMap::default();
    change.added.iter().map(move |&terminal| {
        known.entry(terminal).or_insert_with(|| text_of(scene, change.at, terminal)).clone()
    })
}

fn text_of(scene: &Scene<'_, '_>, at: usize, terminal: TerminalId) -> Option<String> {
    let session = scene.session;
    let terminal = scene.session.schema.unguarded(terminal);
    if let Some(lines) = &session.lines
        && lines.rules.is_layout(terminal)
        && !session.schema.is_spelt(terminal)
    {
        let is_newline = terminal == lines.rules.newline;
        let margin = if lines.rules.blocks.is_some() { scene.margin(scene.span(at)) } else { "" };
        return if is_newline { Some(format!("\n{margin}")) } else { None };
    }
    if !session.schema.is_literal(terminal) {
        return sample(scene, terminal);
    }
    let name = session.schema.symbol_name(Symbol::Terminal(terminal));
    let nearby = (at.saturating_sub(NEARBY)..at).rev().chain((at..scene.tokens.len()).take(NEARBY));
    let written = |at: usize| session.scanned.store.sources.text(scene.span(at));
    let is_capitals =
        |at: usize| written(at) == session.schema.terminals[scene.terminal(at)].name.to_uppercase();
    let is_word = scene.is_keyword(terminal);
    let twin = nearby.clone().find(|&at| is_word && scene.terminal(at) == terminal).map(written);
    let spelt =
        twin.or(session.scanned.spellings.get(&terminal).map(String::as_str)).map(str::to_owned);
    let shouts = || {
        nearby.clone().find(|&at| scene.is_keyword(scene.terminal(at))).is_some_and(|at| {
            is_capitals(at) && written(at) != session.schema.terminals[scene.terminal(at)].name
        })
    };
    Some(spelt.unwrap_or_else(|| if shouts() { name.to_uppercase() } else { name.to_owned() }))
}

/// Two characters may touch where they can't run into one token and people leave no space.
fn needs_space(left: Option<char>, right: Option<char>) -> bool {
    let (Some(left), Some(right)) = (left, right) else { return false };
    let ends_operand = left.is_alphanumeric() || ")]}'\"".contains(left);
    let may_touch = (ends_operand && ",;)]}".contains(right))
        || ("'\"".contains(left) && right == ':')
        || (left.is_alphabetic() && "([.:".contains(right))
        || ("([".contains(left) && (right.is_alphanumeric() || "'\"".contains(right)));
    !left.is_whitespace() && !right.is_whitespace() && !may_touch
}
