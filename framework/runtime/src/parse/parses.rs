use super::finish;
use crate::Source;
use crate::engine::forest::Ambiguity;
use crate::engine::forest::{Counts, Whole};
use crate::parse::{Parse, Parser};
use crate::schema::RuleId;
use crate::tree::derivation;
use crate::tree::derivation::ParseEvent;

/// Every parse of a text. [`Parser::parse_all`] makes it.
pub struct Parses {
    first: Parse,
    forest: Option<(Whole, Counts)>,
}

impl Parser<'_> {
    /// Parses a text, and keeps all its parses if the method can find several. An ambiguity is
    /// then no error. Actions run for the first parse alone.
    pub fn parse_all(self, source: Source) -> Parses {
        let analyzer = self.analyzer;
        let mut session = self.into_session(source);
        let whole = analyzer.parts().parse_with(&mut session, Ambiguity::IsKept);
        let forest = whole.map(|whole| {
            let counts = whole.forest.counts(whole.root);
            (whole, counts)
        });
        Parses { first: finish(analyzer, session), forest }
    }
}

impl Parses {
    /// The tree of the first parse, and the faults of the text.
    pub fn first(&self) -> &Parse {
        &self.first
    }

    /// How many parses there are: 0 for a wrong text, and `u128::MAX` for that many or more.
    pub fn count(&self) -> u128 {
        match &self.forest {
            _ if self.first.has_errors() => 0,
            Some((whole, counts)) => counts[whole.root],
            None => 1,
        }
    }

    /// For each parse, its [rule numbers](crate::Tree::rule_numbers).
    pub fn rule_numbers(&self) -> impl Iterator<Item = Vec<u32>> {
        self.steps().map(|steps| derivation::numbers(&self.first.tree, steps))
    }

    /// For each parse, its rules in postfix order, as [`Tree::rules`](crate::Tree::rules) gives them.
    pub fn rules(&self) -> impl Iterator<Item = Vec<RuleId>> {
        self.steps().map(derivation::rules)
    }

    fn steps(&self) -> impl Iterator<Item = Vec<ParseEvent>> {
        (0..self.count()).map(|index| match &self.forest {
            Some((whole, counts)) => whole.steps(self.first.tree.schema(), counts, index),
            None => derivation::steps(&self.first.tree),
        })
    }
}

impl std::fmt::Debug for Parses {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Parses").field("first", &self.first).field("count", &self.count()).finish()
    }
}
