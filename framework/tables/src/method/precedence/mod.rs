//! The methods of precedence, after Colmerauer (1967). Each gives its relations as a `Formula`.

pub(super) mod backtracking;
pub(super) mod left_right;
pub(super) mod operator;
pub(super) mod simple;
pub(super) mod total;

mod handles;

use indexmap::IndexSet;
use ramure::internal::Grid;
use ramure::internal::precedence::{PrecedenceTables, Relations};
use ramure::internal::schema::{Production, ProductionId};
use ramure::schema::{NonterminalId, Symbol, TerminalId};
use ramure_grammar::sets::{Adjacency, Relation};
use ramure_grammar::{Bnf, Language};

pub(crate) use left_right::MARKS;

use super::{Machine, Method, Obstacle, Outcome, obstacle};

/// How many clashes are traced back to their rules. Each takes a search, and only the first few are
/// ever shown.
const EXPLAINED: usize = 100;

/// The matrix of a method of precedence, even if its relations clash. Nothing for another method.
pub fn tables(language: &Language, bnf: &Bnf, method: Method) -> Option<PrecedenceTables> {
    let grammar = Grammar::new(bnf);
    let formula = match method {
        Method::SimplePrecedence | Method::BacktrackingPrecedence => simple::formula(&grammar),
        Method::TotalPrecedence => total::formula(&grammar),
        Method::OperatorPrecedence => operator::formula(&grammar),
        Method::LeftRightPrecedence => left_right::best_formula(language, &grammar),
        _ => return None,
    };
    Some(grammar.tables(&formula))
}

/// The productions that count, and their relations. The end of the text stands on both sides of
/// each start symbol.
struct Grammar<'a> {
    bnf: &'a Bnf,
    productions: Vec<(ProductionId, &'a Production)>,
    adjacency: Adjacency,
}

/// The three relations, between the symbols that are not operands.
struct Formula {
    operands: Vec<NonterminalId>,
    less: Relation,
    equal: Relation,
    greater: Relation,
    /// `less` as products `x α y`, by which to find the rule that a pair comes from.
    less_terms: Vec<Term>,
    greater_terms: Vec<Term>,
}

/// What stands before and after α in a product.
type Term = (Relation, Relation);

impl<'a> Grammar<'a> {
    fn new(bnf: &'a Bnf) -> Self {
        let schema = &bnf.schema;
        let end = TerminalId::END.index();
        let productions: Vec<_> =
            bnf.useful_productions().filter(|(id, _)| !bnf.goals.contains(id)).collect();
        let mut adjacency = Adjacency::new(schema, productions.iter().map(|&(_, one)| one));
        for &start in &schema.starts {
            let start = schema.symbol_index(Symbol::Nonterminal(start));
            adjacency.alpha.insert(end, start);
            adjacency.alpha.insert(start, end);
        }
        Self { bnf, productions, adjacency }
    }

    fn size(&self) -> usize {
        self.bnf.schema.symbol_count()
    }

    fn formula(&self, equal: Relation, less_terms: Vec<Term>, greater_terms: Vec<Term>) -> Formula {
        let sum = |terms: &[Term]| {
            let products = terms.iter().map(|(x, y)| x.then(&self.adjacency.alpha).then(y));
            products.fold(Relation::empty(self.size()), |sum, product| sum.or(&product))
        };
        let less = sum(&less_terms);
        let greater = sum(&greater_terms);
        Formula { operands: Vec::new(), less, equal, greater, less_terms, greater_terms }
    }

    /// A deterministic parser, if the formula allows one.
    fn construct(&self, formula: &Formula) -> Outcome {
        obstacle::refuse(self.empty_rules())?;
        obstacle::refuse(handles::misplaced_operands(self, &formula.operands))?;
        let tables = self.tables(formula);
        let clashes = formula.clashes(self.size()).take(EXPLAINED);
        let mut obstacles: Vec<_> = clashes.map(|pair| self.explain(formula, pair)).collect();
        obstacles.extend(handles::rivals(self, &tables));
        obstacle::refuse(obstacles)?;
        Ok((Machine::Precedence(tables), Vec::new()))
    }

    fn empty_rules(&self) -> Vec<Obstacle> {
        let empty = self.productions.iter().filter(|(_, production)| production.right.is_empty());
        empty.map(|&(id, _)| Obstacle::new("a right part is empty".to_owned(), [id])).collect()
    }

    fn tables(&self, formula: &Formula) -> PrecedenceTables {
        let mut tables = PrecedenceTables {
            terminal_count: self.bnf.schema.terminals.len(),
            matrix: Grid::new(self.size(), self.size(), |row, column| formula.between(row, column)),
            operands: formula.operands.clone(),
            handles: Default::default(),
            chains: Default::default(),
        };
        handles::fill(self, &mut tables);
        tables
    }

    fn explain(&self, formula: &Formula, (first, second): (usize, usize)) -> Obstacle {
        let schema = &self.bnf.schema;
        let held = formula.between(first, second);
        let with_pair = |skips_operands: bool, is_it: &dyn Fn(usize, usize) -> bool| {
            let found = self.productions.iter().find(|(_, production)| {
                let symbols = production.right.iter().map(|part| part.symbol);
                let kept =
                    symbols.filter(|&one| !skips_operands || !is_among(&formula.operands, one));
                let kept: Vec<_> = kept.map(|symbol| schema.symbol_index(symbol)).collect();
                kept.windows(2).any(|pair| is_it(pair[0], pair[1]))
            });
            found.map(|&(id, _)| id)
        };
        let by_terms = |terms: &[Term]| {
            with_pair(false, &|a, b| {
                terms.iter().any(|(x, y)| x.holds(first, a) && y.holds(b, second))
            })
        };
        let witnesses = [
            (held.less, "<", by_terms(&formula.less_terms)),
            (held.equal, "=", with_pair(true, &|a, b| (a, b) == (first, second))),
            (held.greater, ">", by_terms(&formula.greater_terms)),
        ];
        let [first, second] =
            [first, second].map(|index| match index.checked_sub(schema.terminals.len()) {
                Some(index) => self.bnf.show_plainly(Symbol::Nonterminal(index.into())),
                None => self.bnf.show_plainly(Symbol::Terminal(index.into())),
            });
        let witnesses = witnesses.iter().filter(|(holds, ..)| *holds);
        let facts: Vec<_> =
            witnesses.clone().map(|(_, sign, _)| format!("{first} {sign} {second}")).collect();
        Obstacle::new(
            format!("both {}", facts.join(" and ")),
            witnesses.filter_map(|witness| witness.2),
        )
    }
}

impl Formula {
    fn between(&self, first: usize, second: usize) -> Relations {
        let [less, equal, greater] =
            [&self.less, &self.equal, &self.greater].map(|relation| relation.holds(first, second));
        let any = less || equal || greater;
        let end = TerminalId::END.index();
        match (first == end, second == end) {
            (false, false) => Relations { less, equal, greater },
            (opens, closes) => {
                Relations { less: any && !closes, equal: false, greater: any && !opens }
            }
        }
    }

    fn clashes(&self, size: usize) -> impl Iterator<Item = (usize, usize)> {
        let pairs = (0..size).flat_map(|first| {
            let less = self.less.row(first);
            let greater = self.greater.row(first);
            let equal = self.equal.row(first);
            let twice = less.intersection(greater).chain(less.intersection(equal));
            let twice: IndexSet<_> = twice.chain(equal.intersection(greater)).collect();
            twice.into_iter().map(move |second| (first, second))
        });
        pairs.filter(|&(first, second)| self.between(first, second).clash())
    }
}

fn is_among(operands: &[NonterminalId], symbol: Symbol) -> bool {
    matches!(symbol, Symbol::Nonterminal(id) if operands.binary_search(&id).is_ok())
}
