//! From patterns to one minimal automaton over classes of bytes.

pub(super) mod directed;

mod followers;
mod lazy;
mod minimize;
mod nfa;
mod shortcuts;
mod starts;
mod stretches;
mod subsets;
mod traps;

use indexmap::IndexMap;
use ramure::diagnostic::codes;
use ramure::internal::scanner;
use ramure::internal::scanner::{
    Body, Condition, Conditions, Contest, Context, Fence, LexemeId, Mode, NativeTables, Role,
    SpellingId, SpellingInfo, SpellingTables, State,
};
use ramure::schema::Symbol;
use ramure::{Diagnostic, Span};
use ramure_grammar::model::{Lexeme, NativeLexicon, Pattern};
use ramure_grammar::{Bnf, Language, error};
use rustc_hash::FxHashMap;
use typed_index_collections::TiVec;

use starts::{CLOSER, Start, determinize};
use subsets::{Dfa, MAX_STATES};

struct TooLarge;

pub(super) fn build(
    language: &Language,
    bnf: &Bnf,
    lexicon: &NativeLexicon,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<NativeTables> {
    let mut faults: Vec<_> = lexicon.lexemes.iter().filter_map(check_lexeme).collect();
    // Each spelling has its own copy of a declaration.
    faults.sort_by_key(|fault| fault.span);
    faults.dedup_by_key(|fault| fault.span);
    if !faults.is_empty() {
        diagnostics.extend(faults);
        return None;
    }
    let Ok((dfa, meanings)) = determinize(lexicon, lexicon.lexemes.keys()) else {
        let culprit = lexicon.lexemes.keys().find(|&id| determinize(lexicon, [id]).is_err());
        diagnostics
            .push(too_large(culprit.map_or(language.name.span, |id| lexicon.lexemes[id].span)));
        return None;
    };
    if language.settings.lints.hidden_tokens {
        diagnostics
            .extend(lexicon.lexemes.keys().filter_map(|id| check_can_win(bnf, lexicon, &dfa, id)));
    }

    let (automaton, states) = minimize::minimize(&dfa);
    let starts: FxHashMap<_, _> = meanings.into_iter().zip(states).collect();
    let lexemes = lexicon.lexemes.iter_enumerated().map(|(id, lexeme)| scanner::Lexeme {
        role: lexeme.role.clone(),
        body: starts.get(&Start::Body(id)).map(|&start| Body { start, closer: CLOSER }),
        fence: fence(&starts, id, lexeme),
        condition: starts.get(&Start::Alone(id)).map(|&start| Condition {
            start,
            asks_parser: lexeme.details.condition.asks_parser,
            before: starts.get(&Start::Before(id)).copied(),
            unless_before: starts.get(&Start::UnlessBefore(id)).copied(),
        }),
        is_literal: matches!(lexeme.pattern, Pattern::Literal(..)),
        mode_change: lexeme.mode_change,
        slip: lexeme.slip.clone(),
    });
    let lexemes: TiVec<_, _> = lexemes.collect();
    let context = if !lexicon.is_plain() { Some(context(bnf, lexicon, &starts)) } else { None };
    let mode = |mode| {
        let start = state(&starts, Start::Mode(SpellingId::default(), mode));
        let derive = || shortcuts::derive(&automaton, &lexemes, start);
        let otherwise =
            lexicon.exits.iter().find(|&&(own, _)| own == mode).map(|&(_, change)| change);
        Mode {
            name: lexicon.modes[mode].clone(),
            start,
            otherwise,
            shortcuts: if context.is_none() { derive() } else { None },
        }
    };
    let modes: TiVec<_, Mode> = lexicon.modes.keys().map(mode).collect();
    if language.settings.lints.hidden_tokens {
        diagnostics.extend(traps::swallowed(
            lexicon,
            &automaton,
            modes.iter().map(|mode| mode.start),
        ));
        diagnostics.extend(
            lexicon.lexemes.iter().filter_map(|lexeme| traps::lossy_alternative(bnf, lexeme)),
        );
    }
    let conditions = conditions(bnf, lexicon, &starts);
    Some(NativeTables { modes, automaton, lexemes, context, conditions })
}

fn fence(starts: &FxHashMap<Start, State>, id: LexemeId, lexeme: &Lexeme) -> Option<Fence> {
    starts.get(&Start::Fence(id, 0))?;
    let part = |index| state(starts, Start::Fence(id, index));
    Some(Fence {
        opener: [0, 1, 2].map(part),
        closer: [3, 4].map(part),
        is_below: lexeme.closer.as_ref()?.is_below,
    })
}

fn conditions(bnf: &Bnf, lexicon: &NativeLexicon, starts: &FxHashMap<Start, State>) -> Conditions {
    let mut contests = IndexMap::<_, Vec<_>>::new();
    for (id, Lexeme { modes, details, .. }) in lexicon.lexemes.iter_enumerated() {
        if !details.condition.is_empty() && details.anchor.is_none() {
            for &mode in modes {
                contests.entry((details.traits.spelling, mode)).or_default().push(id);
            }
        }
    }
    let contest = |((spelling, mode), conditional)| Contest {
        spelling,
        mode,
        conditional,
        others: state(starts, Start::Others(spelling, mode)),
    };
    let asks_parser = lexicon.lexemes.iter().any(|lexeme| lexeme.details.condition.asks_parser);
    Conditions {
        contests: contests.into_iter().map(contest).collect(),
        followers: if asks_parser { followers::followers(&bnf.schema) } else { TiVec::new() },
    }
}

fn state(starts: &FxHashMap<Start, State>, start: Start) -> State {
    starts.get(&start).copied().unwrap_or(State::DEAD)
}

fn context(bnf: &Bnf, lexicon: &NativeLexicon, starts: &FxHashMap<Start, State>) -> Context {
    let mut infos = lexicon.spellings.clone();
    infos.extend(infos.is_empty().then(SpellingInfo::default));
    let spellings = infos.into_iter_enumerated().map(|(id, info)| SpellingTables {
        info,
        modes: lexicon.modes.keys().map(|mode| state(starts, Start::Mode(id, mode))).collect(),
        margins: lexicon.modes.keys().map(|mode| state(starts, Start::Margin(id, mode))).collect(),
        opening: state(starts, Start::Opening(id)),
        trailers: (lexicon.trailers.iter().enumerate())
            .filter(|(_, trailer)| trailer.spelling == id)
            .map(|(index, trailer)| (trailer.after, state(starts, Start::Trailer(index))))
            .collect(),
    });
    let details = lexicon.lexemes.iter_enumerated().map(|(id, lexeme)| scanner::Details {
        traits: lexeme.details.traits.clone(),
        continuation: starts.get(&Start::Continuation(id)).copied(),
        without: starts.get(&Start::Without(id)).copied(),
    });
    Context {
        spellings: spellings.collect(),
        details: details.collect(),
        followers: followers::followers(&bnf.schema),
    }
}

fn too_large(span: Span) -> Diagnostic {
    error(codes::TOO_LARGE, span, format!("the scanner needs more than {MAX_STATES} states, which is the limit"))
        .with_note("a count such as `{20}` after an open repetition multiplies states: match more, and check the length in a pass")
}

fn check_lexeme(lexeme: &Lexeme) -> Option<Diagnostic> {
    // A fence or a whole line makes up for an empty closer.
    let closer = lexeme.closer.iter().filter(|closer| closer.fence.is_none() && !closer.is_below);
    let condition = &lexeme.details.condition;
    let mut patterns = [&lexeme.pattern]
        .into_iter()
        .chain(closer.map(|closer| &closer.pattern))
        .chain(&lexeme.details.continuation)
        .chain(&condition.before)
        .chain(&condition.unless_before);
    patterns.find_map(|pattern| check_pattern(pattern, lexeme.span))
}

fn check_pattern(pattern: &Pattern, span: Span) -> Option<Diagnostic> {
    match pattern.to_regex().properties().minimum_len() {
        Some(0) => Some(
            error(codes::EMPTY_TOKEN, span, "this pattern can match the empty text")
                .with_note("a token needs a character at least: write `+` for `*`, and put `?` on it in the rules"),
        ),
        None => Some(
            error(codes::EMPTY_TOKEN, span, "this pattern matches no text at all")
                .with_note("one of its classes holds no character"),
        ),
        Some(_) => None,
    }
}

fn check_can_win(
    bnf: &Bnf,
    lexicon: &NativeLexicon,
    dfa: &Dfa,
    id: LexemeId,
) -> Option<Diagnostic> {
    let winner = dfa.always_beaten_by(id)?;
    let lexeme = &lexicon.lexemes[id];
    let mut copies = lexicon.lexemes.iter_enumerated().filter(|(_, copy)| copy.span == lexeme.span);
    // A declaration must win in one spelling at least, and is reported once.
    if copies.any(|(copy, _)| copy < id || dfa.always_beaten_by(copy).is_none()) {
        return None;
    }
    let what = match lexeme.role {
        Role::Token(terminal) => {
            format!("the token `{}`", bnf.schema.symbol_name(Symbol::Terminal(terminal)))
        }
        _ => "this pattern".to_owned(),
    };
    Some(
        error(codes::HIDDEN_TOKEN, lexeme.span, format!("{what} can never win"))
            .with_caption("other patterns take every text that it matches")
            .with_label(lexicon.lexemes[winner].span, "such as this one")
            .with_note("at equal length a literal wins, then the earlier pattern: move it up, give it a mode of its own, or write `when expected` after it"),
    )
}
