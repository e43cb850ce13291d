//! Takes steps back, from the ramification alone.

use smallvec::SmallVec;

use super::{Frame, LrParser};
use crate::engine::lines::Placed;
use crate::tree::ramification::{Content, Entry};

impl LrParser<'_, '_> {
    /// Undoes the reductions made since the last token, as far as they are not final.
    pub fn undo_reductions(&mut self) {
        self.commit();
        let schema = self.session.schema;
        let codes = self.session.codes;
        while let Some(&last) = self.session.entries[self.floor..].last() {
            let parts = match codes.content(last) {
                Content::Production(id) => &schema.productions[id].right[..],
                Content::Error(_) => return,
                Content::Token(_) => &[],
            };
            let entries = &self.session.entries;
            let top = entries.len() - 1;
            let Some(Frame { start, .. }) = self.stack.pop() else { return };
            let mut roots: SmallVec<[_; 8]> = codes.roots(entries, start as usize..top).collect();
            if codes.is_token(last) {
                roots.push(top);
            }
            // The last child goes back as itself: the unit rules above it are undone too.
            for (index, &root) in roots.iter().enumerate().rev() {
                let own = codes.symbol(schema, entries[root]);
                let symbol = if index == 0 { own } else { parts[parts.len() - 1 - index].symbol };
                if let Some(state) = self.tables.target(self.state(), schema.symbol_index(symbol)) {
                    let start = codes.subtree_start(entries, root) as u32;
                    self.stack.push(Frame { state, start });
                }
            }
            if codes.is_token(last) {
                return;
            }
            self.session.undo_entry();
            debug_assert!(self.top_mirrors_ramification());
        }
    }

    /// Takes the last token back out of the tree, with the reductions and the implied tokens before
    /// and after it, unless it is final. It is the next token again.
    pub fn undo_token(&mut self) -> bool {
        self.undo_implied();
        let Some(token) = self.last_token() else { return false };
        self.pop_token(token);
        let keyword =
            self.keywords.pop_if(|keyword| keyword.with_terminal(token.terminal()) == token);
        self.unread(
            keyword.unwrap_or(token.with_terminal(self.session.schema.unguarded(token.terminal()))),
        );
        self.undo_implied();
        true
    }

    /// Puts a token in front of those that are waiting.
    pub fn unread(&mut self, token: Entry) {
        let scanned = &mut self.session.scanned;
        // Making as much room in front as the queue is long keeps a series of these linear.
        if scanned.next == 0 {
            scanned.next = scanned.queue.len() + 1;
            scanned.queue.splice(..0, vec![token; scanned.next]);
        }
        scanned.next -= 1;
        scanned.queue[scanned.next] = token;
    }

    /// Goes back to just after the last token that was not implied, as far as nothing is final.
    fn undo_implied(&mut self) {
        self.undo_reductions();
        while let Some(lines) = &self.session.lines
            && let Some(token) = self.last_token()
            && lines.rules.is_implied(&self.session.scanned.store, token)
        {
            self.pop_token(token);
            self.undo_reductions();
        }
    }

    /// The last entry, if it is a token and not final.
    fn last_token(&self) -> Option<Entry> {
        let &last = self.session.entries[self.floor..].last()?;
        if self.session.codes.is_token(last) { Some(last) } else { None }
    }

    fn pop_token(&mut self, token: Entry) {
        self.session.undo_entry();
        self.stack.pop();
        if self.session.lines.is_none() {
            return;
        }
        let store = &self.session.scanned.store;
        let token = token.with_terminal(self.session.schema.unguarded(token.terminal()));
        let placed = Placed::new(store, token);
        if let Some((_, level)) = self.levels.pop_if(|(changer, _)| *changer == placed) {
            self.lines.level = level;
        }
        let before =
            self.session.entries.iter().rfind(|&&entry| self.session.codes.is_token(entry));
        self.lines.previous = before.map(|&token| Placed::new(store, token));
    }
}
