//! Seeded random sentences of a language, as terminals and as text.

mod lengths;
mod patterns;
mod spelling;

use std::collections::VecDeque;

use fastrand::Rng;
use ramure::internal::schema::{Bond, ProductionId};
use ramure::schema::{NonterminalId, Symbol, TerminalId};
use typed_index_collections::TiVec;

use crate::sets::PerNonterminal;
use crate::{Bnf, Language};
use lengths::Lengths;
pub use lengths::MAX_LENGTH;
use spelling::Speller;

/// After this many steps for each token, a derivation takes the shortest way out. A ladder of unit
/// rules takes fewer, so only a loop of empty rules gets there.
const STEPS_PER_TOKEN: usize = 64;

/// In a sentence, it stands between two tokens that must touch. No rule has this terminal.
const NO_SPACE: TerminalId = TerminalId::UNKNOWN;

/// Makes sentences by the rules of a grammar. The same seed gives the same ones.
///
/// It leaves out the rules with `@error`, and the terminals that no text can give: those under a
/// predicate, those with no pattern, and Yacc's `error`. It knows nothing of priorities, so a parser
/// may refuse a sentence that chains operators which do not associate.
pub struct Generator<'a> {
    language: &'a Language,
    bnf: &'a Bnf,
    start: NonterminalId,
    lengths: Lengths,
    speller: Speller,
    rng: Rng,
}

/// How a derivation gets to a nonterminal: by this part of this production.
type Step = (ProductionId, usize);

impl<'a> Generator<'a> {
    /// A generator for the first start symbol.
    pub fn new(language: &'a Language, bnf: &'a Bnf, seed: u64) -> Self {
        let speller = Speller::new(language);
        let lengths = Lengths::new(bnf, |terminal| speller.can_spell(terminal));
        Self {
            language,
            bnf,
            start: language.starts[0],
            lengths,
            speller,
            rng: Rng::with_seed(seed),
        }
    }

    /// Generates from another start symbol.
    #[must_use]
    pub fn with_start(self, start: NonterminalId) -> Self {
        Self { start, ..self }
    }

    /// A sentence of about `size` terminals, or as near as the grammar allows. Gives nothing if
    /// the start symbol has no sentence of at most [`MAX_LENGTH`] terminals that can be spelled.
    pub fn sentence(&mut self, size: usize) -> Option<Vec<TerminalId>> {
        let size = size.min(MAX_LENGTH);
        let shortest = self.lengths.shortest(Symbol::Nonterminal(self.start))?;
        let mut steps = (size + 16) * STEPS_PER_TOKEN;
        // Each symbol has a share of the tokens beyond the shortest sentence. What one can't use
        // goes to the next.
        let mut pending = vec![(Symbol::Nonterminal(self.start), size.saturating_sub(shortest))];
        let mut sentence = Vec::new();
        let mut unused = 0;
        while let Some((symbol, share)) = pending.pop() {
            unused += share;
            let nonterminal = match symbol {
                Symbol::Terminal(terminal) => {
                    sentence.push(terminal);
                    continue;
                }
                Symbol::Nonterminal(nonterminal) => nonterminal,
            };
            steps = steps.saturating_sub(1);
            let production = if steps == 0 {
                self.lengths.best(nonterminal)
            } else {
                self.choose(nonterminal, unused)
            };
            unused -= self.lengths.excess(self.bnf, production);
            self.share_out(production, &mut unused, &mut pending);
        }
        Some(sentence)
    }

    /// Short sentences that together use every rule, and every option within a rule, that any
    /// sentence of this generator can use.
    pub fn covering(&self) -> Vec<Vec<TerminalId>> {
        let ways = self.ways();
        let mut covered = TiVec::from(vec![false; self.bnf.schema.productions.len()]);
        let mut sentences = Vec::new();
        for (id, production) in self.bnf.useful_productions() {
            let is_reached = production.left == self.start || ways[production.left].is_some();
            if is_reached && !covered[id] && self.lengths.usable(production.left).contains(&id) {
                let above = |&(step, _): &Step| ways[self.bnf.schema.productions[step].left];
                let path = std::iter::successors(Some((id, usize::MAX)), above).collect();
                sentences.push(self.through(path, &mut covered));
            }
        }
        sentences
    }

    /// A text that scans as this sentence, with a random spelling for each generic terminal.
    pub fn text(&mut self, sentence: &[TerminalId]) -> String {
        self.speller.text(sentence, self.language.lexicon.first_mode(self.start), &mut self.rng)
    }

    /// A production that takes at most `spare` more tokens than the shortest, and all if one can.
    fn choose(&mut self, nonterminal: NonterminalId, spare: usize) -> ProductionId {
        let bnf = self.bnf;
        let lengths = &self.lengths;
        let fitting = lengths.usable(nonterminal).iter().copied();
        let fitting = fitting.filter(|&id| lengths.excess(bnf, id) <= spare);
        let reach = |id| lengths.reach(bnf, id).min(spare);
        let furthest = fitting.clone().map(reach).max();
        let choices: Vec<_> = fitting.filter(|&id| Some(reach(id)) == furthest).collect();
        choices[self.below(choices.len())]
    }

    fn share_out(&mut self, id: ProductionId, spare: &mut usize, out: &mut Vec<(Symbol, usize)>) {
        let right = &self.bnf.schema.productions[id].right;
        // A part of bounded length draws its own share. The others divide the rest by weight.
        let mut shares = Vec::new();
        for part in right {
            let (own, weight) = match self.lengths.slack(part.symbol).map(|it| it.min(*spare)) {
                Some(0) => (0, 0),
                Some(most) => (self.below(most + 1), 0),
                None => (0, self.rng.u64(1..16).pow(2)),
            };
            *spare -= own;
            shares.push((own, weight));
        }
        let total = shares.iter().map(|share| share.1).sum::<u64>().max(1);
        let whole = *spare as u64;
        for (at, (part, (own, weight))) in right.iter().zip(shares).enumerate().rev() {
            let share = (whole * weight / total) as usize;
            *spare -= share;
            out.push((part.symbol, own + share));
            if touches(self.bnf, id, at) {
                out.push((Symbol::Terminal(NO_SPACE), 0));
            }
        }
    }

    /// For each nonterminal but the start, the last step of a shortest way to it.
    fn ways(&self) -> PerNonterminal<Option<Step>> {
        let mut ways: PerNonterminal<_> = vec![None; self.bnf.useful.len()].into();
        let mut pending = VecDeque::from([self.start]);
        while let Some(from) = pending.pop_front() {
            for &id in self.lengths.usable(from) {
                for (at, part) in self.bnf.schema.productions[id].right.iter().enumerate() {
                    if let Symbol::Nonterminal(to) = part.symbol
                        && to != self.start
                        && ways[to].is_none()
                    {
                        ways[to] = Some((id, at));
                        pending.push_back(to);
                    }
                }
            }
        }
        ways
    }

    /// A sentence that follows `path`, from its end, and elsewhere prefers what is not covered.
    fn through(
        &self,
        mut path: Vec<Step>,
        covered: &mut TiVec<ProductionId, bool>,
    ) -> Vec<TerminalId> {
        let mut sentence = Vec::new();
        let mut pending = vec![(Symbol::Nonterminal(self.start), true)];
        while let Some((symbol, is_on_path)) = pending.pop() {
            match symbol {
                Symbol::Terminal(terminal) => sentence.push(terminal),
                Symbol::Nonterminal(nonterminal) => {
                    let (id, next) = path.pop_if(|_| is_on_path).unwrap_or_else(|| {
                        let fresh =
                            self.lengths.usable(nonterminal).iter().find(|&&id| !covered[id]);
                        (fresh.copied().unwrap_or(self.lengths.best(nonterminal)), usize::MAX)
                    });
                    covered[id] = true;
                    let parts = self.bnf.schema.productions[id].right.iter().enumerate();
                    for (at, part) in parts.rev() {
                        pending.push((part.symbol, at == next));
                        if touches(self.bnf, id, at) {
                            pending.push((Symbol::Terminal(NO_SPACE), false));
                        }
                    }
                }
            }
        }
        sentence
    }

    fn below(&mut self, bound: usize) -> usize {
        below(&mut self.rng, bound)
    }
}

fn touches(bnf: &Bnf, production: ProductionId, at: usize) -> bool {
    bnf.origins[production].bonds.contains(&(at, Bond::Touching))
}

/// A random index, which is the same on machines of every width.
fn below(rng: &mut Rng, bound: usize) -> usize {
    rng.u32(..bound as u32) as usize
}
