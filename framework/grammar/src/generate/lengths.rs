//! How short and how long the sentences of each nonterminal can be.

use ramure::internal::schema::ProductionId;
use ramure::schema::{NonterminalId, Symbol, TerminalId};

use crate::Bnf;
use crate::sets::PerNonterminal;

/// The most terminals that a generated sentence may be asked to have. That is some tens of
/// megabytes, enough for a benchmark.
pub const MAX_LENGTH: usize = 10_000_000;

pub(super) struct Lengths {
    /// The least length, and a production that leads to it in a finite number of steps.
    shortest: PerNonterminal<Option<(usize, ProductionId)>>,
    /// Nothing for a nonterminal that leads to a recursion.
    longest: PerNonterminal<Option<usize>>,
    usable: PerNonterminal<Vec<ProductionId>>,
}

impl Lengths {
    pub fn new(bnf: &Bnf, allowed: impl Fn(TerminalId) -> bool) -> Self {
        let count = bnf.useful.len();
        let mut lengths = Self {
            shortest: vec![None; count].into(),
            longest: vec![None; count].into(),
            usable: vec![Vec::new(); count].into(),
        };
        let is_allowed = |symbol| !matches!(symbol, Symbol::Terminal(id) if !allowed(id));
        let productions: Vec<_> = bnf
            .useful_productions()
            .filter(|&(_, production)| bnf.schema.slip(production).is_none())
            .filter(|(_, production)| production.right.iter().all(|part| is_allowed(part.symbol)))
            .map(|(id, production)| (id, production.left))
            .collect();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &(id, left) in productions.iter().rev() {
                if let Some(length) = lengths.least(bnf, id)
                    && lengths.shortest[left].is_none_or(|(known, _)| length < known)
                {
                    lengths.shortest[left] = Some((length, id));
                    changed = true;
                }
            }
        }
        for (id, left) in productions {
            if lengths.least(bnf, id).is_some() {
                lengths.usable[left].push(id);
            }
        }
        changed = true;
        while std::mem::take(&mut changed) {
            for left in bnf.useful.keys().rev() {
                if lengths.longest[left].is_none() {
                    let mut usable = lengths.usable[left].iter();
                    lengths.longest[left] =
                        usable.try_fold(0, |most, &id| Some(lengths.most(bnf, id)?.max(most)));
                    changed |= lengths.longest[left].is_some();
                }
            }
        }
        lengths
    }

    pub fn shortest(&self, symbol: Symbol) -> Option<usize> {
        match symbol {
            Symbol::Terminal(_) => Some(1),
            Symbol::Nonterminal(id) => self.shortest[id].map(|(length, _)| length),
        }
    }

    pub fn best(&self, nonterminal: NonterminalId) -> ProductionId {
        self.shortest[nonterminal].expect("only usable productions are followed").1
    }

    pub fn usable(&self, nonterminal: NonterminalId) -> &[ProductionId] {
        &self.usable[nonterminal]
    }

    /// By how much the longest sentence of a symbol exceeds its shortest, if it has a longest.
    pub fn slack(&self, symbol: Symbol) -> Option<usize> {
        let Symbol::Nonterminal(id) = symbol else { return Some(0) };
        Some(self.longest[id]? - self.shortest(symbol)?)
    }

    /// By how much the shortest sentence of a usable production exceeds that of its nonterminal.
    pub fn excess(&self, bnf: &Bnf, id: ProductionId) -> usize {
        self.beyond_shortest(bnf, id, self.least(bnf, id))
    }

    /// By how much its longest sentence does.
    pub fn reach(&self, bnf: &Bnf, id: ProductionId) -> usize {
        self.beyond_shortest(bnf, id, self.most(bnf, id))
    }

    fn beyond_shortest(&self, bnf: &Bnf, id: ProductionId, length: Option<usize>) -> usize {
        let left = Symbol::Nonterminal(bnf.schema.productions[id].left);
        if let Some(own) = length
            && let Some(least) = self.shortest(left)
        {
            own - least
        } else {
            usize::MAX
        }
    }

    fn least(&self, bnf: &Bnf, id: ProductionId) -> Option<usize> {
        bnf.schema.productions[id].right.iter().try_fold(0, |sum, part| {
            Some(sum + self.shortest(part.symbol)?).filter(|&sum| sum <= MAX_LENGTH)
        })
    }

    fn most(&self, bnf: &Bnf, id: ProductionId) -> Option<usize> {
        bnf.schema.productions[id].right.iter().try_fold(0_usize, |sum, part| match part.symbol {
            Symbol::Terminal(_) => Some(sum.saturating_add(1)),
            Symbol::Nonterminal(id) => Some(sum.saturating_add(self.longest[id]?)),
        })
    }
}
