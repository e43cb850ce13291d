//! The tables of a scanner that the parser directs. Each token has its own start in the automaton.

use ramure::Diagnostic;
use ramure::internal::directed::{DirectedTables, Vocabulary};
use ramure::internal::scanner::LexemeId;
use ramure_grammar::model::{DirectedLexicon, DirectedToken, Pattern};
use ramure_grammar::{Bnf, Language};

use super::nfa::{Goal, Nfa};
use super::subsets::Dfa;
use super::{TooLarge, check_pattern, followers, minimize, too_large};

pub(in crate::scanner) fn build(
    language: &Language,
    bnf: &Bnf,
    lexicon: &DirectedLexicon,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<DirectedTables> {
    let tokens = || lexicon.vocabularies.iter().flat_map(|vocabulary| &vocabulary.tokens);
    if let Some(fault) = tokens().find_map(|token| check_pattern(&token.pattern, token.span)) {
        diagnostics.push(fault);
        return None;
    }
    let Ok(dfa) = determinize(tokens()) else {
        let culprit = tokens().find(|&token| determinize([token].into_iter()).is_err());
        diagnostics.push(too_large(culprit.map_or(language.name.span, |token| token.span)));
        return None;
    };
    let (automaton, states) = minimize::minimize(&dfa);
    let mut states = states.into_iter();
    let vocabularies = lexicon.vocabularies.iter().map(|vocabulary| {
        let mut tokens: Vec<_> = vocabulary.tokens.iter().zip(states.by_ref()).collect();
        tokens.sort_by_key(|(token, _)| matches!(token.pattern, Pattern::Regex(_)));
        let mut skipped: Vec<_> = vocabulary.skipped.iter().map(|&(skipped, _)| skipped).collect();
        skipped.sort_by_key(|skipped| skipped.character);
        Vocabulary {
            starts: vocabulary.starts.clone(),
            tokens: tokens.into_iter().map(|(token, state)| (token.terminal, state)).collect(),
            skipped,
        }
    });
    let vocabularies = vocabularies.collect();
    let followers = followers::followers(&bnf.schema);
    Some(DirectedTables { automaton, vocabularies, followers })
}

fn determinize<'a>(tokens: impl Iterator<Item = &'a DirectedToken>) -> Result<Dfa, TooLarge> {
    // The start tells the token, so all may end alike, and share their endings.
    let goal = Goal::plain(LexemeId::new(0));
    let mut nfa = Nfa::default();
    let starts = tokens.map(|token| Ok(vec![nfa.add(&token.pattern.to_regex(), goal)?]));
    let starts: Vec<_> = starts.collect::<Result<_, _>>()?;
    Dfa::new(&nfa, &starts)
}
