//! One automaton serves every mode, spelling and delimited lexeme: each has a start of its own.

use indexmap::IndexMap;
use ramure::internal::scanner::{BARE_STOP, LexemeId, Marking, ModeId, Role, SpellingId};
use ramure_grammar::model::{Anchor, Closer, Lexeme, NativeLexicon, Pattern, Stop};
use regex_syntax::hir::Hir;

use super::TooLarge;
use super::nfa::{Goal, Nfa, NodeId};
use super::subsets::Dfa;

/// What the automaton accepts inside a delimited lexeme.
pub(super) const CLOSER: LexemeId = LexemeId::new(0);
const OPENER: LexemeId = LexemeId::new(1);

/// What a start of the automaton looks for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Start {
    Mode(SpellingId, ModeId),
    Margin(SpellingId, ModeId),
    Opening(SpellingId),
    /// The lexemes of a mode that have no condition, where some have one.
    Others(SpellingId, ModeId),
    /// One lexeme with a condition, what must follow it, and what must not.
    Alone(LexemeId),
    Before(LexemeId),
    UnlessBefore(LexemeId),
    /// The part at this index of a fenced lexeme: three of its opener, then two of its closer.
    Fence(LexemeId, usize),
    Body(LexemeId),
    Continuation(LexemeId),
    Without(LexemeId),
    /// The stops of the trailer at this index.
    Trailer(usize),
}

/// The automaton of some lexemes, and the meaning of each of its starts.
pub(super) fn determinize(
    lexicon: &NativeLexicon,
    ids: impl IntoIterator<Item = LexemeId>,
) -> Result<(Dfa, Vec<Start>), TooLarge> {
    let mut nfa = Nfa::default();
    let mut starts = IndexMap::<Start, Vec<NodeId>>::new();
    let conditional = lexicon.lexemes.iter().filter(|lexeme| !lexeme.details.condition.is_empty());
    let contested: Vec<_> = conditional.flat_map(|lexeme| lexeme.modes.iter().copied()).collect();
    for id in ids {
        let Lexeme { pattern, closer, modes, details, .. } = &lexicon.lexemes[id];
        let spelling = details.traits.spelling;
        let is_regex = matches!(pattern, Pattern::Regex(_)) && details.traits.word.is_none();
        let condition = &details.condition;
        let goal = Goal {
            has_no_condition: condition.is_empty(),
            is_regex,
            is_first: details.is_first,
            ..Goal::plain(id)
        };
        let start = nfa.add(&pattern.to_regex(), goal)?;
        if !condition.is_empty() {
            starts.insert(Start::Alone(id), vec![start]);
        }
        for (place, patterns) in [
            (Start::Before(id), &condition.before),
            (Start::UnlessBefore(id), &condition.unless_before),
        ] {
            for pattern in patterns {
                starts.entry(place).or_default().push(add_inner(&mut nfa, pattern, CLOSER)?);
            }
        }
        for &mode in modes {
            let place = match details.anchor {
                None => Start::Mode(spelling, mode),
                Some(Anchor::Margin) => Start::Margin(spelling, mode),
                Some(Anchor::Start) => Start::Opening(spelling),
            };
            starts.entry(place).or_default().push(start);
            if condition.is_empty() && details.anchor.is_none() && contested.contains(&mode) {
                starts.entry(Start::Others(spelling, mode)).or_default().push(start);
            }
        }
        if let Some(parts) = fence_parts(pattern, closer.as_ref()) {
            for (index, part) in parts.into_iter().enumerate() {
                starts.insert(
                    Start::Fence(id, index),
                    vec![add_inner(&mut nfa, &Pattern::Regex(part), CLOSER)?],
                );
            }
        } else if let Some(closer) = closer {
            let mut inside = vec![add_inner(&mut nfa, &closer.pattern, CLOSER)?];
            if closer.nests {
                inside.push(add_inner(&mut nfa, pattern, OPENER)?);
            }
            starts.insert(Start::Body(id), inside);
        }
        if let Some(piece) = &details.continuation {
            starts.insert(Start::Continuation(id), vec![add_inner(&mut nfa, piece, CLOSER)?]);
        }
        if !details.without.is_empty() {
            let stops = add_stops(&mut nfa, lexicon, spelling, &details.without)?;
            starts.insert(Start::Without(id), stops);
        }
    }
    for (index, trailer) in lexicon.trailers.iter().enumerate() {
        let stops = add_stops(&mut nfa, lexicon, trailer.spelling, &trailer.until)?;
        starts.insert(Start::Trailer(index), stops);
    }
    let (meanings, nodes): (Vec<_>, Vec<_>) = starts.into_iter().unzip();
    Ok((Dfa::new(&nfa, &nodes)?, meanings))
}

/// What comes before, in and after the fence of an opener, and before and after that of its closer.
/// A here-document with a fixed closer has an empty fence.
fn fence_parts(opener: &Pattern, closer: Option<&Closer>) -> Option<[Hir; 5]> {
    let closer = closer?;
    if let Some(name) = &closer.fence {
        let [before, fence, after] = opener.around(name)?;
        let [lead, _, trail] = closer.pattern.around(name)?;
        return Some([before, fence, after, lead, trail]);
    }
    if !closer.is_below {
        return None;
    }
    Some([opener.to_regex(), Hir::empty(), Hir::empty(), closer.pattern.to_regex(), Hir::empty()])
}

fn add_inner(nfa: &mut Nfa, pattern: &Pattern, lexeme: LexemeId) -> Result<NodeId, TooLarge> {
    nfa.add(&pattern.to_regex(), Goal { in_body: true, ..Goal::plain(lexeme) })
}

fn add_stops(
    nfa: &mut Nfa,
    lexicon: &NativeLexicon,
    spelling: SpellingId,
    stops: &[Stop],
) -> Result<Vec<NodeId>, TooLarge> {
    let mut nodes = Vec::new();
    for stop in stops {
        match stop {
            Stop::Pattern(pattern) => nodes.push(add_inner(nfa, pattern, CLOSER)?),
            &Stop::Token(terminal) => {
                for Lexeme { pattern, role, details, .. } in &lexicon.lexemes {
                    if *role == Role::Token(terminal) && details.traits.spelling == spelling {
                        let is_bare = details.traits.word == Some(Marking::Bare);
                        nodes.push(add_inner(
                            nfa,
                            pattern,
                            if is_bare { BARE_STOP } else { CLOSER },
                        )?);
                    }
                }
            }
        }
    }
    Ok(nodes)
}
