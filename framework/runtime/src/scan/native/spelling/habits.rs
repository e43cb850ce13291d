//! What a text shows of its author's habits, so that repair writes as the author does.

use super::SpellingInfo;
use crate::scan::Tokens;
use crate::schema::TerminalId;

#[derive(Default)]
pub(in crate::scan::native) struct Habits {
    /// How many keywords were read.
    pub keywords: usize,
    /// How many literals were not written in the spelling's usual way.
    pub unusual: usize,
    seen: Vec<bool>,
    knows_case: bool,
}

impl Habits {
    pub fn begin(info: &SpellingInfo, tokens: &mut Tokens<'_>) {
        for (terminal, text) in &info.literals {
            tokens.set_spelling(*terminal, text);
        }
    }

    /// The first use of a literal sets how it is written, and the first keyword the case of all.
    pub fn observe(
        &mut self,
        info: &SpellingInfo,
        terminal: TerminalId,
        written: &str,
        tokens: &mut Tokens<'_>,
    ) {
        let Some(usual) = info.literal(terminal) else { return };
        self.unusual += usize::from(usual != written);
        self.seen.resize(self.seen.len().max(terminal.index() + 1), false);
        if std::mem::replace(&mut self.seen[terminal.index()], true) {
            return;
        }
        if info.any_case && !self.knows_case && written.contains(char::is_alphabetic) {
            self.knows_case = true;
            let is_small = !written.contains(char::is_uppercase);
            for (other, text) in &info.literals {
                if self.seen.get(other.index()) != Some(&true) {
                    let text = if is_small { text.to_lowercase() } else { text.to_uppercase() };
                    tokens.set_spelling(*other, text);
                }
            }
        }
        if !written.contains('\n') {
            tokens.set_spelling(terminal, written);
        }
    }
}
