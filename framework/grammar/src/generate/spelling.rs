//! From terminals to a text that scans back as them.

use std::cmp::Reverse;

use fastrand::Rng;
use ramure::internal::scanner::{LexemeId, ModeChange, ModeId, Role};
use ramure::schema::TerminalId;
use regex_syntax::hir::Hir;
use typed_index_collections::TiVec;

use super::{NO_SPACE, below, patterns};
use crate::Language;
use crate::model::{NativeLexicon, Newline, Pattern};

/// How many random spellings to try before keeping one that another pattern takes. Only a pattern
/// that is almost wholly hidden fails so often.
const ATTEMPTS: usize = 200;

/// One step of indentation, where that has a meaning.
const STEP: &str = "  ";

pub(super) struct Speller {
    lexicon: NativeLexicon,
    patterns: TiVec<LexemeId, Hir>,
    lexemes: TiVec<TerminalId, Vec<LexemeId>>,
    /// What parts two tokens in each mode.
    blanks: TiVec<ModeId, &'static str>,
    newline: Option<Newline>,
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
        let mut speller = Self {
            lexicon,
            patterns,
            lexemes,
            blanks: TiVec::new(),
            newline: language.newline.clone(),
        };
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
        let is_layout = |newline: &Newline| {
            terminal == newline.terminal
                || newline.blocks.is_some_and(|blocks| blocks.has(terminal))
        };
        !self.lexemes[terminal].is_empty() || self.newline.as_ref().is_some_and(is_layout)
    }

    pub fn text(&self, sentence: &[TerminalId], mut mode: ModeId, rng: &mut Rng) -> String {
        let mut text = String::new();
        let mut outer = Vec::new();
        let blocks = self.newline.as_ref().and_then(|newline| newline.blocks);
        let mut depth = 0_usize;
        let mut touches = false;
        // The closers of the here-documents that the current line has opened.
        let mut closers = String::new();
        for &terminal in sentence {
            if terminal == NO_SPACE {
                touches = true;
                continue;
            }
            if self.lexemes[terminal].is_empty() {
                match blocks {
                    Some(blocks) if terminal == blocks.indent => depth += 1,
                    Some(blocks) if terminal == blocks.dedent => depth = depth.saturating_sub(1),
                    _ if self.can_spell(terminal) => {
                        text += &format!("{}\n", std::mem::take(&mut closers))
                    }
                    _ => {}
                }
                continue;
            }
            while let Some(&(_, change)) = self.lexicon.exits.iter().find(|&&(own, _)| own == mode)
                && !self.lexemes[terminal]
                    .iter()
                    .any(|&id| self.lexicon.lexemes[id].modes.contains(&mode))
                && let Some(next) = if change == ModeChange::Pop { outer.pop() } else { None }
            {
                mode = next;
            }
            let mut choices = self.lexemes[terminal].clone();
            choices.retain(|&id| self.lexicon.lexemes[id].modes.contains(&mode));
            let choices = if choices.is_empty() { &self.lexemes[terminal] } else { &choices };

            let id = choices[below(rng, choices.len())];
            if self.newline.is_some() && text.ends_with('\n') {
                text += &STEP.repeat(depth);
            } else if !text.is_empty() && !touches {
                text += self.blanks[mode];
            }
            touches = false;
            let lexeme = &self.lexicon.lexemes[id];
            let [opener, closer] = self.spell_with_closer(id, mode, rng);
            text += &opener;
            if lexeme.closer.as_ref().is_some_and(|closer| closer.is_below) {
                closers += &format!("\n{closer}");
            } else {
                text += &closer;
            }
            match lexeme.mode_change {
                None => {}
                Some(ModeChange::Push(next)) => outer.push(std::mem::replace(&mut mode, next)),
                Some(ModeChange::Switch(next)) => mode = next,
                Some(ModeChange::Pop) => mode = outer.pop().unwrap_or(ModeId::MAIN),
            }
        }
        text + &closers
    }

    /// The opener of a lexeme and its closer, which is empty if it has none.
    fn spell_with_closer(&self, id: LexemeId, mode: ModeId, rng: &mut Rng) -> [String; 2] {
        let lexeme = &self.lexicon.lexemes[id];
        let sample = |pattern: &Hir, rng: &mut Rng| {
            let mut text = String::new();
            patterns::sample(pattern, rng, &mut text);
            text
        };
        let Some(closer) = &lexeme.closer else {
            return [self.spell(id, mode, rng), String::new()];
        };
        if let Some(name) = &closer.fence
            && let Some(opener) = lexeme.pattern.around(name)
            && let Some([before, _, after]) = closer.pattern.around(name)
        {
            let opener = opener.map(|part| sample(&part, rng));
            return [opener.concat(), sample(&before, rng) + &opener[1] + &sample(&after, rng)];
        }
        [self.spell(id, mode, rng), sample(&closer.pattern.to_regex(), rng)]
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
            let is_regex = matches!(lexeme.pattern, Pattern::Regex(_));
            Some((Reverse(length), lexeme.details.condition.is_empty(), is_regex, id))
        });
        matches.min().map(|(Reverse(length), _, _, id)| (id, length))
    }
}
