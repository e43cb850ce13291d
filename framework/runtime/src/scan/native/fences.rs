//! Lexemes whose closer repeats a part of their opener, the *fence*, as `[==[ … ]==]` does.
//!
//! The body of a here-document lies on the lines below its opener. The token is the opener, with
//! the body as its text. The scanner reads the rest of the opener's line, and then passes over the
//! body, which it keeps among the comments.

use serde::{Deserialize, Serialize};

use super::{Automaton, Lexeme, NativeScanner, NativeTables, Role, State, faults};
use crate::scan::Tokens;
use crate::schema::TerminalId;
use crate::source::Span;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Fence {
    /// Where the automaton starts for what comes before the fence in the opener, for the fence, and
    /// for what comes after it. Each may match the empty text.
    pub opener: [State; 3],
    /// The same for what comes before and after it in the closer.
    pub closer: [State; 2],
    /// Whether the body starts on the next line, and the closer is a whole line.
    pub is_below: bool,
}

impl Fence {
    /// The fence of a text that the whole opener matches.
    fn within<'t>(&self, automaton: &Automaton, opener: &'t [u8]) -> &'t [u8] {
        let [before, inside, after] = self.opener;
        let longest_first =
            |start, bytes| lengths(automaton, start, bytes).collect::<Vec<_>>().into_iter().rev();
        for start in longest_first(before, opener) {
            for length in longest_first(inside, &opener[start..]) {
                let (fence, rest) = opener[start..].split_at(length);
                if lengths(automaton, after, rest).last() == Some(rest.len()) {
                    return fence;
                }
            }
        }
        &[]
    }

    /// The lengths of the closers that start some text.
    fn closers(
        &self,
        automaton: &Automaton,
        fence: &[u8],
        text: &[u8],
    ) -> impl Iterator<Item = usize> {
        let [before, after] = self.closer;
        let fenced =
            lengths(automaton, before, text).filter(move |&at| text[at..].starts_with(fence));
        fenced.flat_map(move |at| {
            let end = at + fence.len();
            lengths(automaton, after, &text[end..]).map(move |length| end + length)
        })
    }
}

impl NativeTables {
    /// The terminals that may be here-documents.
    pub(crate) fn documents(&self) -> Vec<TerminalId> {
        let documents =
            self.lexemes.iter().filter(|lexeme| lexeme.fence.is_some_and(|fence| fence.is_below));
        documents.filter_map(Lexeme::terminal).collect()
    }
}

impl NativeScanner<'_> {
    /// Where a fenced lexeme ends whose opener has matched up to `end`.
    pub(super) fn end_of_fenced(
        &mut self,
        lexeme: &Lexeme,
        fence: &Fence,
        text: &str,
        end: usize,
        tokens: &mut Tokens<'_>,
    ) -> usize {
        let automaton = &self.tables.automaton;
        let bytes = text.as_bytes();
        let wanted = fence.within(automaton, &bytes[self.place.offset..end]);
        let closer_at =
            |at: usize| Some(at + fence.closers(automaton, wanted, &bytes[at..]).max()?);
        if let Some(closed) = (end..self.reach(text, end)).find_map(closer_at) {
            return closed;
        }
        let [before, after] = fence.closer.map(|start| faults::shortest_match(automaton, start));
        let closer = before
            .zip(after)
            .map(|(before, after)| before + &String::from_utf8_lossy(wanted) + &after);
        self.close_with_line(lexeme, closer, text, end, tokens)
    }

    /// Gives a here-document whose opener ends at `end`, and notes its body for later.
    pub(super) fn open_document(
        &mut self,
        lexeme: &Lexeme,
        fence: &Fence,
        end: usize,
        tokens: &mut Tokens<'_>,
    ) {
        let automaton = &self.tables.automaton;
        let span = Span::new(self.place.file, self.place.offset..end);
        let source = tokens.sources()[span.file()].clone();
        let text = source.text();
        let wanted = fence.within(automaton, text[span.range()].as_bytes());
        let next_line = || text[end..].find('\n').map_or(text.len(), |at| end + at + 1);
        let start = self.place.bodies.back().map_or_else(next_line, |earlier| earlier.end);
        let reach = self.reach(text, start);
        let mut kept = None;
        let mut at = start;
        for line in text[start..].split_inclusive('\n') {
            let bare = line.trim_end_matches('\n').as_bytes();
            if fence.closers(automaton, wanted, bare).any(|length| length == bare.len()) {
                kept = Some(&text[start..at]);
                self.place.bodies.push_back(start..at + line.len());
            }
            at += line.len();
            if kept.is_some() || at >= reach {
                break;
            }
        }
        if kept.is_none() {
            self.place.wasted += text.len() - start;
            self.report_open(lexeme, end, end, None, tokens);
        }
        match lexeme.role {
            Role::Token(terminal) => tokens.push_kept(terminal, span, kept.unwrap_or_default()),
            _ => self.play_role(lexeme, span, tokens),
        }
        self.place.offset = end;
        self.change_mode(lexeme.mode_change);
    }

    /// Passes over the body of a here-document, if one starts here.
    pub(super) fn pass_document(&mut self, text: &str, tokens: &mut Tokens<'_>) -> bool {
        let Some(body) = self.place.bodies.front().cloned() else { return false };
        if self.place.offset < body.start {
            return false;
        }
        let end = body.end - usize::from(text[body.clone()].ends_with('\n'));
        tokens.comment(Span::new(self.place.file, body.start..end));
        self.place.bodies.pop_front();
        self.place.go_to(body.end);
        true
    }
}

/// The length of each match at the start of some bytes, the shortest first.
fn lengths(automaton: &Automaton, start: State, bytes: &[u8]) -> impl Iterator<Item = usize> {
    let mut bytes = bytes.iter();
    let next = move |&state: &State| Some(automaton.step(state, *bytes.next()?));
    let states = std::iter::successors(Some(start), next).take_while(|&state| state != State::DEAD);
    states
        .enumerate()
        .filter(|&(_, state)| automaton.accepted(state).is_some())
        .map(|(length, _)| length)
}
