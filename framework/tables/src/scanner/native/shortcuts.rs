//! Derives the scanner's fast path from the automaton, so that the two agree by construction.

use indexmap::{IndexMap, IndexSet};
use ramure::internal::scanner::{
    Automaton, ByteSet, KEY_BYTES, Keyword, Lexeme, LexemeId, Role, Shortcuts, State, Verdict,
};
use typed_index_collections::TiSlice;

/// With more unusual words than this under one first byte, that byte is left to the automaton. They
/// are then no keywords, but a pattern of their own.
const MAX_KEYWORDS: usize = 200;
/// What tells a small ASCII letter from its capital.
const CASE_BIT: u8 = 0x20;

struct Deriver<'a> {
    automaton: &'a Automaton,
    lexemes: &'a TiSlice<LexemeId, Lexeme>,
    start: State,
    word: ByteSet,
    /// [`CASE_BIT`] if the automaton is blind to it in words, else 0.
    fold: u8,
}

type Keywords = IndexMap<u64, Verdict>;

pub(super) fn derive(
    automaton: &Automaton,
    lexemes: &TiSlice<LexemeId, Lexeme>,
    start: State,
) -> Option<Shortcuts> {
    let mut deriver = Deriver { automaton, lexemes, start, word: ByteSet::default(), fold: 0 };
    let blank = deriver.blanks();
    deriver.choose_words(&blank);

    let mut rows = IndexSet::new();
    let mut keywords = Keywords::new();
    let row_of = |first| {
        if deriver.word.contains(first) {
            deriver.word_row(first, &mut keywords)
        } else {
            deriver.other_row(first, &blank)
        }
    };
    let found: Vec<_> = (0..=255).map(row_of).collect();
    let digit = deriver.digits(|byte| found[usize::from(byte)].is_none());
    let number = |(first, row): (u8, Option<_>)| {
        let row = if digit.contains(first) { deriver.digit_row(first, &digit) } else { row };
        // Once folded, a byte such as `@` may have the key of a keyword of one letter.
        let has_alien_key = !deriver.word.contains(first)
            && keywords.contains_key(&u64::from(first | deriver.fold));
        let row = if has_alien_key { None } else { row };
        rows.insert_full(row.unwrap_or([Verdict::SLOW; 256])).0 as u8
    };
    let row_numbers = (0..=255).zip(found).map(number).collect();
    let (multiplier, keywords) = perfect_hash(&keywords)?;
    Some(Shortcuts {
        blank,
        word: deriver.word,
        digit,
        rows: row_numbers,
        verdicts: rows.into_iter().flatten().collect(),
        fold: u64::from_le_bytes([deriver.fold; KEY_BYTES]),
        multiplier,
        keywords,
        stretches: super::stretches::derive(automaton, lexemes, start),
    })
}

impl Deriver<'_> {
    /// The role of what a state accepts, if a match needs nothing more done.
    fn plain_role(&self, state: State) -> Option<&Role> {
        let lexeme = &self.lexemes[self.automaton.accepted(state)?];
        if lexeme.body.is_none() && lexeme.is_simple() { Some(&lexeme.role) } else { None }
    }

    fn verdict(&self, state: State) -> Verdict {
        match self.plain_role(state) {
            Some(&Role::Token(terminal)) => Verdict::token(terminal),
            _ => Verdict::SLOW,
        }
    }

    fn moves(
        &self,
        state: State,
        bytes: impl Iterator<Item = u8>,
    ) -> impl Iterator<Item = (u8, State)> {
        bytes
            .map(move |byte| (byte, self.automaton.step(state, byte)))
            .filter(|&(_, next)| next != State::DEAD)
    }

    fn word_bytes(&self) -> impl Iterator<Item = u8> {
        (0..0x80).filter(|&byte| self.word.contains(byte))
    }

    /// The states that some bytes lead to from `first`, itself included.
    fn reach(&self, first: impl IntoIterator<Item = State>, bytes: &ByteSet) -> IndexSet<State> {
        let mut states: IndexSet<_> = first.into_iter().collect();
        let mut done = 0;
        while let Some(&state) = states.get_index(done) {
            states.extend(
                self.moves(state, (0..0x80).filter(|&byte| bytes.contains(byte)))
                    .map(|(_, next)| next),
            );
            done += 1;
        }
        states
    }

    /// Bytes of which any run is skipped, and takes no other ASCII byte with it.
    fn blanks(&self) -> ByteSet {
        let is_skipped = |state| self.plain_role(state) == Some(&Role::Skip);
        let blank = ByteSet::of(|byte| is_skipped(self.automaton.step(self.start, byte)));
        let firsts = self
            .moves(self.start, (0..0x80).filter(|&byte| blank.contains(byte)))
            .map(|(_, state)| state);
        let keeps_to_blanks = |&state: &State| {
            is_skipped(state) && self.moves(state, 0..0x80).all(|(byte, _)| blank.contains(byte))
        };
        if self.reach(firsts, &blank).iter().all(keeps_to_blanks) {
            blank
        } else {
            ByteSet::default()
        }
    }

    /// Words are made of the bytes on which some token loops: that with the most of them.
    fn choose_words(&mut self, blank: &ByteSet) {
        let loops = |state: State| {
            ByteSet::of(|byte| {
                byte != 0 && !blank.contains(byte) && self.automaton.step(state, byte) == state
            })
        };
        let states = self.reach([self.start], &ByteSet::of(|_| true));
        let candidates =
            states.into_iter().filter(|&state| self.verdict(state) != Verdict::SLOW).map(loops);
        self.word = candidates.max_by_key(size).unwrap_or_default();

        let class = |byte: u8| self.automaton.classes[usize::from(byte)];
        let is_blind = |byte: u8| {
            !self.word.contains(byte ^ CASE_BIT) || class(byte) == class(byte ^ CASE_BIT)
        };
        self.fold = if self.word_bytes().all(is_blind) { CASE_BIT } else { 0 };
    }

    /// Among the word bytes that have no row, those on which the token of one of them loops.
    fn digits(&self, lacks_row: impl Fn(u8) -> bool) -> ByteSet {
        let is_free = |byte| self.word.contains(byte) && lacks_row(byte);
        let firsts = self.moves(self.start, (0..0x80).filter(|&byte| is_free(byte)));
        let loops = |(_, state)| {
            ByteSet::of(|byte| is_free(byte) && self.automaton.step(state, byte) == state)
        };
        firsts.map(loops).max_by_key(size).unwrap_or_default()
    }

    /// The row of a byte that starts runs of digits which are all one token.
    fn digit_row(&self, first: u8, digit: &ByteSet) -> Option<[Verdict; 256]> {
        let entry = self.automaton.step(self.start, first);
        let states = self.reach([entry], digit);
        let usual = self.verdict(entry);
        let digits = || (0..0x80).filter(|&byte| digit.contains(byte));
        let is_alike = |&state: &State| {
            self.verdict(state) == usual && self.moves(state, digits()).count() == size(digit)
        };
        // No token is looked for in the middle of a word.
        let ends_all = |byte: u8| {
            !self.word.contains(byte)
                && states.iter().all(|&state| self.automaton.step(state, byte) == State::DEAD)
        };
        let verdict = |byte| if ends_all(byte as u8) { usual } else { Verdict::SLOW };
        if !states.iter().all(is_alike) {
            return None;
        }
        Some(std::array::from_fn(verdict))
    }

    fn other_row(&self, first: u8, blank: &ByteSet) -> Option<[Verdict; 256]> {
        if !first.is_ascii() {
            return None;
        }
        let state = self.automaton.step(self.start, first);
        Some(std::array::from_fn(|second| {
            let next = self.automaton.step(state, second as u8);
            let second = second as u8;
            let is_pair = || {
                !self.word.contains(second)
                    && !blank.contains(second)
                    && self.moves(next, 0..=255).next().is_none()
            };
            match self.verdict(next) {
                _ if next == State::DEAD => self.verdict(state),
                verdict if verdict != Verdict::SLOW && is_pair() => verdict.paired(),
                _ => Verdict::SLOW,
            }
        }))
    }

    /// The row of a byte that starts words which, but for a few keywords, are all one token.
    fn word_row(&self, first: u8, keywords: &mut Keywords) -> Option<[Verdict; 256]> {
        let entry = self.automaton.step(self.start, first);
        let states = self.reach([entry], &self.word);
        let takes_all = |state, test: &dyn Fn(State) -> bool| {
            self.word_bytes().all(|byte| test(self.automaton.step(state, byte)))
        };
        let &sink = states.iter().find(|&&state| takes_all(state, &|next| next == state))?;
        if !states.iter().all(|&state| takes_all(state, &|next| next != State::DEAD)) {
            return None;
        }

        let usual = self.verdict(sink);
        let mut found = Keywords::new();
        let mut pending = vec![(entry, u64::from(first | self.fold), 1)];
        let mut steps = 0;
        while let Some((state, key, length)) = pending.pop() {
            steps += 1;
            if steps > MAX_KEYWORDS * KEY_BYTES {
                return None;
            }
            if self.verdict(state) != usual {
                found.insert(key, self.verdict(state));
            }
            if length == KEY_BYTES && !takes_all(state, &|next| next == sink) {
                found.insert(key | Keyword::LONGER, Verdict::SLOW);
            }
            let mut nexts: Vec<_> = self
                .moves(state, self.word_bytes())
                .map(|(byte, next)| (byte | self.fold, next))
                .collect();
            nexts.retain(|&(_, next)| next != sink && length < KEY_BYTES);
            nexts.sort_by_key(|&(byte, _)| byte);
            nexts.dedup();
            pending.extend(
                nexts
                    .into_iter()
                    .map(|(byte, next)| (next, key | u64::from(byte) << (8 * length), length + 1)),
            );
        }
        keywords.extend(found);
        let ends_all = |byte: usize| {
            states.iter().all(|&state| self.automaton.step(state, byte as u8) == State::DEAD)
        };
        Some(std::array::from_fn(|byte| if ends_all(byte) { usual } else { Verdict::SLOW }))
    }
}

fn size(set: &ByteSet) -> usize {
    (0..0x80).filter(|&byte| set.contains(byte)).count()
}

/// A multiplier under which no two keys share a slot, and the table that it indexes.
fn perfect_hash(keywords: &Keywords) -> Option<(u64, Vec<Keyword>)> {
    /// 2⁶⁴ divided by the golden ratio, from which the multipliers to try are drawn.
    const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;
    /// How many multipliers are tried for one size of table. Doubling the table is cheaper than a
    /// long search.
    const TRIES: u64 = 500;
    let sizes = (0..=15).map(|bits| 1_usize << bits).filter(|&size| size >= keywords.len());
    let mut attempts = sizes.flat_map(|size| {
        (1..=TRIES).map(move |seed| (size, GOLDEN.wrapping_mul(seed).rotate_left(seed as u32) | 1))
    });
    let (size, multiplier) = attempts.find(|&(size, multiplier)| {
        let mut taken = vec![false; size];
        keywords.keys().all(|&key| {
            !std::mem::replace(&mut taken[Shortcuts::slot(key, multiplier, size)], true)
        })
    })?;
    let mut table = vec![Keyword { key: u64::MAX, verdict: Verdict::SLOW }; size];
    for (&key, &verdict) in keywords {
        table[Shortcuts::slot(key, multiplier, size)] = Keyword { key, verdict };
    }
    Some((multiplier, table))
}
