//! From patterns to one minimal automaton over classes of bytes.

mod minimize;
mod nfa;
mod shortcuts;
mod subsets;

use ramure::Diagnostic;
use ramure::scan::native::{self, Body, LexemeId, Mode, NativeTables, Role};
use ramure::schema::Symbol;
use ramure_grammar::model::{Lexeme, NativeLexicon, Pattern, Tool};
use ramure_grammar::{Bnf, Language, error};
use typed_index_collections::TiVec;

use nfa::Nfa;
use subsets::{Dfa, MAX_STATES};

/// What the automaton accepts inside a delimited lexeme.
const CLOSER: LexemeId = LexemeId::new(0);
const OPENER: LexemeId = LexemeId::new(1);

struct TooLarge;

pub(super) fn build(
    language: &Language,
    bnf: &Bnf,
    lexicon: &NativeLexicon,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<NativeTables> {
    let faults: Vec<_> = lexicon.lexemes.iter().filter_map(check_pattern).collect();
    if !faults.is_empty() {
        diagnostics.extend(faults);
        return None;
    }
    let Ok(dfa) = determinize(lexicon, lexicon.lexemes.keys()) else {
        let culprit = lexicon.lexemes.keys().find(|&id| determinize(lexicon, [id]).is_err());
        let span = culprit.map_or(language.name.span, |id| lexicon.lexemes[id].span);
        diagnostics.push(
            error("too-large", span, format!("the scanner needs more than {MAX_STATES} states, which is the limit"))
                .with_note("a count such as `{20}` after an open repetition multiplies states: match more, and check the length in a pass"),
        );
        return None;
    };
    if language.policy.tool == Tool::Ramure {
        diagnostics
            .extend(lexicon.lexemes.keys().filter_map(|id| check_can_win(bnf, lexicon, &dfa, id)));
    }

    let (automaton, starts) = minimize::minimize(&dfa);
    let mut starts = starts.into_iter();
    let modes: Vec<_> = starts.by_ref().take(lexicon.modes.len()).collect();
    let lexemes = lexicon.lexemes.iter().map(|lexeme| native::Lexeme {
        role: lexeme.role.clone(),
        body: lexeme
            .closer
            .as_ref()
            .and_then(|_| starts.next())
            .map(|start| Body { start, closer: CLOSER }),
        mode_change: lexeme.mode_change,
        slip: lexeme.slip.clone(),
    });
    let lexemes: TiVec<_, _> = lexemes.collect();
    let mode = |start| Mode { start, shortcuts: shortcuts::derive(&automaton, &lexemes, start) };
    Some(NativeTables { modes: modes.into_iter().map(mode).collect(), automaton, lexemes })
}

/// The automaton of some lexemes, with a start for each mode, then one for each closer.
fn determinize(
    lexicon: &NativeLexicon,
    ids: impl IntoIterator<Item = LexemeId>,
) -> Result<Dfa, TooLarge> {
    let mut nfa = Nfa::default();
    let mut starts = vec![Vec::new(); lexicon.modes.len()];
    for id in ids {
        let Lexeme { pattern, closer, modes, .. } = &lexicon.lexemes[id];
        let is_regex = matches!(pattern, Pattern::Regex(_));
        let start =
            nfa.add(&pattern.to_regex(), nfa::Goal { is_regex, lexeme: id, in_body: false })?;
        modes.iter().for_each(|mode| starts[mode.index()].push(start));
        if let Some(closer) = closer {
            let goal = |lexeme| nfa::Goal { is_regex: false, lexeme, in_body: true };
            let mut inside = vec![nfa.add(&closer.pattern.to_regex(), goal(CLOSER))?];
            if closer.nests {
                inside.push(nfa.add(&pattern.to_regex(), goal(OPENER))?);
            }
            starts.push(inside);
        }
    }
    Dfa::new(&nfa, &starts)
}

fn check_pattern(lexeme: &Lexeme) -> Option<Diagnostic> {
    let mut patterns =
        [&lexeme.pattern].into_iter().chain(lexeme.closer.iter().map(|closer| &closer.pattern));
    patterns.find_map(|pattern| match pattern.to_regex().properties().minimum_len() {
        Some(0) => Some(
            error("empty-token", lexeme.span, "this pattern can match the empty text")
                .with_note("a token needs a character at least: write `+` for `*`, and put `?` on it in the rules"),
        ),
        None => Some(
            error("empty-token", lexeme.span, "this pattern matches no text at all")
                .with_note("one of its classes holds no character"),
        ),
        Some(_) => None,
    })
}

fn check_can_win(
    bnf: &Bnf,
    lexicon: &NativeLexicon,
    dfa: &Dfa,
    id: LexemeId,
) -> Option<Diagnostic> {
    let winner = dfa.always_beaten_by(id)?;
    let lexeme = &lexicon.lexemes[id];
    let what = match lexeme.role {
        Role::Token(terminal) => {
            format!("the token `{}`", bnf.schema.symbol_name(Symbol::Terminal(terminal)))
        }
        _ => "this pattern".to_owned(),
    };
    Some(
        error("hidden-token", lexeme.span, format!("{what} can never win"))
            .with_caption("other patterns take every text that it matches")
            .with_label(lexicon.lexemes[winner].span, "such as this one")
            .with_note("at equal length a literal wins, then the earlier pattern: move it up, or give it a mode of its own"),
    )
}
