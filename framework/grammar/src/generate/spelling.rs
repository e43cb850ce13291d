//! From terminals to a text that scans back as them.

use std::cmp::Reverse;

use fastrand::Rng;
use ramure::internal::scanner::{LexemeId, ModeChange, ModeId, Role};
use ramure::schema::TerminalId;
use regex_syntax::hir::Hir;
use typed_index_collections::TiVec;

use super::{below, patterns};
use crate::Language;
use crate::model::{NativeLexicon, Pattern};

/// How many random spellings to try before keeping one that another pattern takes. Only a pattern
/// that is almost wholly hidden fails so often.
const ATTEMPTS: usize = 200;

pub(super) struct Speller {
    lexicon: NativeLexicon,
    patterns: TiVec<LexemeId, Hir>,
    lexemes: TiVec<TerminalId, Vec<LexemeId>>,
    /// What parts two tokens in each mode.
    blanks: TiVec<ModeId, &'static str>,
}

impl Speller {
    pub fn new(language: &Language) -> Self {
        let lexicon = language.lexicon.to_native(&mut Vec::new());
        let mut lexemes = TiVec::from(vec![Vec::new(); language.terminals.len()]);
        for (id, lexeme) in lexicon.lexemes.iter_enumerated() {
            if let (Role::Token(terminal), None) = (&lexeme.role, &lexeme.slip) {
                lexemes[*terminal].push(id);
            }
        }
        if let Some(error) = language.settings.error_terminal {
            lexemes[error].clear();
        }
        let patterns = lexicon.lexemes.iter().map(|lexeme| lexeme.pattern.to_regex()).collect();
        let mut speller = Self { lexicon, patterns, lexemes, blanks: TiVec::new() };
        for mode in speller.lexicon.modes.keys() {
            let is_skipped = |blank: &&str| {
                let winner = speller.winner(mode, blank);
                winner.is_some_and(|(id, _)| speller.lexicon.lexemes[id].role == Role::Skip)
            };
            let blank = [" ", "\n", "\t"].into_iter().find(is_skipped);
            speller.blanks.push(blank.unwrap_or(""));
        }
        speller
    }

    pub fn can_spell(&self, terminal: TerminalId) -> bool {
        !self.lexemes[terminal].is_empty()
    }

    pub fn text(&self, sentence: &[TerminalId], mut mode: ModeId, rng: &mut Rng) -> String {
        let mut text = String::new();
        let mut outer = Vec::new();
        for &terminal in sentence {
            let mut choices = self.lexemes[terminal].clone();
            choices.retain(|&id| self.lexicon.lexemes[id].modes.contains(&mode));
            let choices = if choices.is_empty() { &self.lexemes[terminal] } else { &choices };
            if choices.is_empty() {
                continue;
            }
            let id = choices[below(rng, choices.len())];
            if !text.is_empty() {
                text += self.blanks[mode];
            }
            text += &self.spell(id, mode, rng);
            let lexeme = &self.lexicon.lexemes[id];
            if let Some(closer) = &lexeme.closer {
                patterns::sample(&closer.pattern.to_regex(), rng, &mut text);
            }
            match lexeme.mode_change {
                None => {}
                Some(ModeChange::Push(next)) => outer.push(std::mem::replace(&mut mode, next)),
                Some(ModeChange::Switch(next)) => mode = next,
                Some(ModeChange::Pop) => mode = outer.pop().unwrap_or(ModeId::MAIN),
            }
        }
        text
    }

    /// A match of a lexeme that is no keyword, and that does not run on into the next blank.
    fn spell(&self, id: LexemeId, mode: ModeId, rng: &mut Rng) -> String {
        if let Pattern::Literal(text, _) = &self.lexicon.lexemes[id].pattern {
            return text.clone();
        }
        let mut word = String::new();
        for _ in 0..ATTEMPTS {
            word.clear();
            patterns::sample(&self.patterns[id], rng, &mut word);
            if self.winner(mode, &[&word, self.blanks[mode]].concat()) == Some((id, word.len())) {
                break;
            }
        }
        word
    }

    /// The lexeme that the scanner would find at the start of `text`, and its length.
    fn winner(&self, mode: ModeId, text: &str) -> Option<(LexemeId, usize)> {
        let active = self.lexicon.lexemes.iter_enumerated();
        let active = active.filter(|(_, lexeme)| lexeme.modes.contains(&mode));
        let matches = active.filter_map(|(id, lexeme)| {
            let length = patterns::longest(&self.patterns[id], text)?;
            Some((Reverse(length), matches!(lexeme.pattern, Pattern::Regex(_)), id))
        });
        matches.min().map(|(Reverse(length), _, id)| (id, length))
    }
}
