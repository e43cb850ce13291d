//! Chooses among the readings of a phrase, as far as the grammar says how.
//!
//! The reading with more `@prefer` nodes and fewer `@avoid` nodes wins. At a tie, the first token that
//! they read differently decides: a keyword beats a name, and a whole token beats its pieces.

use std::cmp::Ordering;

use typed_index_collections::TiVec;

use super::{Forest, Twig, TwigId};
use crate::engine::session::Session;
use crate::schema::data::ProductionRole;
use crate::tree::ramification::Entry;

/// For each twig that has been judged, the preference of its best reading.
type Scores = TiVec<TwigId, Option<i64>>;

impl Forest {
    /// Drops the readings under some trees that lose to another.
    pub fn keep_preferred(&mut self, roots: &[TwigId], session: &Session<'_>) {
        if !self.0.iter().any(|(_, rival)| rival.is_some()) || !session.schema.has_preferences() {
            return;
        }
        let mut scores = Scores::from(vec![None; self.len()]);
        // A twig comes up twice: the second time, all below it are judged.
        let mut pending: Vec<_> = roots.iter().map(|&root| (root, false)).collect();
        while let Some((id, is_ready)) = pending.pop() {
            if is_ready {
                scores[id] = Some(self.keep_best(id, &scores, session));
            } else if scores[id].is_none() {
                scores[id] = Some(0);
                pending.push((id, true));
                for reading in self.readings(id) {
                    pending.extend(self.below(reading).into_iter().flatten().map(|it| (it, false)));
                }
            }
        }
    }

    fn readings(&self, id: TwigId) -> impl Iterator<Item = TwigId> {
        std::iter::successors(Some(id), |&reading| self.0[reading].1)
    }

    /// Leaves a twig with its best readings, and gives their score.
    fn keep_best(&mut self, id: TwigId, scores: &Scores, session: &Session<'_>) -> i64 {
        let score = |reading| self.score(reading, scores, session);
        let mut best = vec![id];
        for reading in self.readings(id).skip(1) {
            let ordering = score(reading).cmp(&score(best[0]));
            match ordering.then_with(|| self.compare_tokens(reading, best[0], session)) {
                Ordering::Greater => best = vec![reading],
                Ordering::Equal => best.push(reading),
                Ordering::Less => {}
            }
        }
        let best_score = score(best[0]);
        self.0[id] = (self.0[best[0]].0, None);
        for &other in best[1..].iter().rev() {
            self.add_reading(id, other);
        }
        best_score
    }

    fn score(&self, reading: TwigId, scores: &Scores, session: &Session<'_>) -> i64 {
        let mut score = self.below(reading).into_iter().flatten().filter_map(|id| scores[id]).sum();
        if let Twig::Phrase(production, _) = self.0[reading].0
            && let ProductionRole::Rule(rule) = session.schema.productions[production].role
        {
            score += i64::from(session.schema.rules[rule].preference);
        }
        score
    }

    /// Goes through two readings of one text together, and passes over the twigs that they share.
    fn compare_tokens(&self, left: TwigId, right: TwigId, session: &Session<'_>) -> Ordering {
        let schema = session.schema;
        let rank = |token: Entry| {
            let is_keyword =
                schema.terminals[schema.unguarded(token.terminal())].fallback.is_some();
            (session.span(token).range().len(), is_keyword)
        };
        let open = |pending: &mut Vec<TwigId>, id| {
            pending.pop();
            pending.extend(self.below(id).into_iter().rev().flatten());
        };
        let mut lefts = vec![left];
        let mut rights = vec![right];
        while let Some(&left) = lefts.last()
            && let Some(&right) = rights.last()
        {
            match (self.0[left].0, self.0[right].0) {
                (Twig::Token(a), Twig::Token(b)) if a != b => return rank(a).cmp(&rank(b)),
                (a, b) if left == right || matches!((a, b), (Twig::Token(_), Twig::Token(_))) => {
                    lefts.pop();
                    rights.pop();
                }
                (Twig::Token(_), _) => open(&mut rights, right),
                (_, Twig::Token(_)) => open(&mut lefts, left),
                // The later twig may hold the earlier.
                _ if left > right => open(&mut lefts, left),
                _ => open(&mut rights, right),
            }
        }
        Ordering::Equal
    }
}
