//! The plainest message for a token that can't come next. Repair adds what it knows to it.

use super::session::Session;
use crate::diagnostic::{Diagnostic, Message, Phase, codes};
use crate::schema::data::TerminalForm;
use crate::schema::{Symbol, TerminalId};
use crate::source::Span;
use crate::tree::ramification::Entry;

/// How many characters of a token a message quotes: half a line.
const LONGEST_QUOTE: usize = 40;

impl Session<'_> {
    pub fn unexpected(&self, token: Entry) -> Diagnostic {
        let (code, message) = match token.terminal() {
            TerminalId::END => (codes::EARLY_END, Message::EarlyEnd),
            TerminalId::UNKNOWN => (codes::STRAY_CHARACTER, Message::Stray),
            _ => (codes::UNEXPECTED_TOKEN, Message::Unexpected),
        };
        let message = self.scanned.wording.say(message, &[("found", &self.show_token(token))]);
        Diagnostic::error(Phase::Syntax, code, self.place_to_show(token), message)
    }

    /// A token as it is written.
    pub fn show_token(&self, token: Entry) -> String {
        match self.scanned.store.sources.text(self.span(token)) {
            "" => self.show_terminal(token.terminal()),
            "\n" => self.scanned.wording.say(Message::EndOfLine, &[]),
            text => quote(text),
        }
    }

    /// A terminal as "`;`" or as "a name".
    pub fn show_terminal(&self, terminal: TerminalId) -> String {
        let terminal = self.schema.unguarded(terminal);
        let name = self.schema.symbol_name(Symbol::Terminal(terminal));
        if terminal == TerminalId::END {
            self.scanned.wording.say(Message::EndOfText, &[])
        } else if let Some(message) = self.layout_name(terminal) {
            self.scanned.wording.say(message, &[])
        } else if self.schema.is_literal(terminal) {
            quote(self.scanned.spellings.get(&terminal).map_or(name, String::as_str))
        } else {
            self.scanned.wording.one_of(name)
        }
    }

    /// The words for a terminal that stands for white space and has no other text.
    fn layout_name(&self, terminal: TerminalId) -> Option<Message> {
        let rules = self.lines.as_ref()?.rules;
        let info = &self.schema.terminals[terminal];
        if !rules.is_layout(terminal) || (info.form == TerminalForm::Literal && info.name != "\n") {
            return None;
        }
        Some(match rules.blocks {
            Some(blocks) if terminal == blocks.indent => Message::IndentedBlock,
            Some(blocks) if terminal == blocks.dedent => Message::EndOfBlock,
            _ => Message::LineEnd,
        })
    }

    /// The end of the text shows best just after its last token.
    fn place_to_show(&self, token: Entry) -> Span {
        if token.terminal() != TerminalId::END {
            return self.span(token);
        }
        let waiting = self.scanned.queue[self.scanned.next..].iter();
        let waiting = waiting.filter(|waiting| waiting.terminal() != TerminalId::END);
        match self.entries.iter().chain(waiting).rfind(|&&entry| self.codes.is_token(entry)) {
            Some(&last) => self.span(last).at_end(),
            None => self.span(token),
        }
    }
}

/// A text between backquotes, cut if it is long, with its control characters escaped.
pub(crate) fn quote(text: &str) -> String {
    let mut quoted = String::from("`");
    for (index, character) in text.chars().enumerate() {
        if index == LONGEST_QUOTE {
            quoted.push('…');
            break;
        }
        if character.is_control() {
            quoted.extend(character.escape_default());
        } else {
            quoted.push(character);
        }
    }
    quoted + "`"
}
