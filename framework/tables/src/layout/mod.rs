//! Makes the tables of the paragrapher from the way that rules are laid out.
//!
//! For each rule, [`lines`] finds where its picture starts a line, [`drawing`] puts those lines and
//! its marks among its slots as cues, and [`gaps`] follows every path through the rule to turn the
//! cues into one gap for each pair of slots. [`habits`] fills in for an author who drew nothing.

mod directives;
mod drawing;
mod gaps;
mod habits;
mod lines;
mod marks;
mod punctuation;

use indexmap::IndexSet;
use ramure::Diagnostic;
use ramure::internal::layout::{ChainId, Layout};
use ramure::internal::schema::ProductionRole;
use ramure::schema::RuleId;
use ramure_grammar::{Bnf, Language, sets};
use typed_index_collections::TiVec;

use directives::Directives;
use habits::Habits;
use lines::Lines;
pub(crate) use marks::MARKS;

/// The line length and the step of a grammar that gives and draws none. Snapshots depend on them.
const USUAL_WIDTH: usize = 80;
const USUAL_INDENT: usize = 2;
/// A rule that is drawn with a wider step than this is aligned under something, not indented.
const WIDEST_STEP: usize = 8;

pub(crate) fn build(language: &Language, bnf: &Bnf, diagnostics: &mut Vec<Diagnostic>) -> Layout {
    let directives = Directives::read(language, &bnf.schema, diagnostics);
    marks::check(language, diagnostics);
    let habits = Habits::new(language, &bnf.schema, directives.tightness);
    let nullable = sets::nullable(&bnf.schema);
    let mut pictures = TiVec::new();
    let mut is_chain = TiVec::<RuleId, _>::new();
    let mut steps = [0_usize; WIDEST_STEP + 1];
    for rule in &language.rules {
        let lines = Lines::of(rule, &habits);
        if let Some(count) = lines.step.and_then(|step| steps.get_mut(step)) {
            *count += 1;
        }
        let drawing = drawing::draw(rule, &lines, &habits);
        is_chain.push(habits.is_chain(rule));
        pictures.push(gaps::picture(rule, drawing, &habits, &nullable));
    }
    let mut classes = IndexSet::new();
    let chains = bnf.schema.productions.iter().zip(&bnf.origins).map(|(production, origin)| {
        let class = (production.left, origin.priority.map(|priority| priority.level));
        if !matches!(production.role, ProductionRole::Rule(rule) if is_chain[rule]) {
            return None;
        }
        Some(ChainId::new(classes.insert_full(class).0))
    });
    // The commonest step, and the narrowest of those that tie.
    let drawn_step =
        (0..steps.len()).rev().filter(|&step| steps[step] > 0).max_by_key(|&step| steps[step]);
    Layout {
        pictures,
        chains: chains.collect(),
        tightness: habits.tightness,
        tight_pairs: directives.tight_pairs,
        width: directives.width.unwrap_or(USUAL_WIDTH),
        indent: directives.indent.or(drawn_step).unwrap_or(USUAL_INDENT),
        keywords: directives.keywords,
        keeps_spacing: directives.keeps_spacing,
        at_margin: directives.at_margin,
    }
}
