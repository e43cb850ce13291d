//! The desk calculator: an S-attributed definition.

use ramure::Source;
use ramure::evaluate::{Context, Token};
use syntax::evaluate::Evaluator;

pub mod syntax {
    ramure::include_language!("desk");
}

struct Desk {
    printed: Vec<u64>,
}

impl Evaluator for Desk {
    type Session = ();
    type Line = ();
    type Expr = u64;

    fn session(&mut self, _: &mut Context, _lines: Vec<()>) {}

    fn line(&mut self, _: &mut Context, value: u64) {
        self.printed.push(value);
    }

    fn sum(&mut self, _: &mut Context, left: u64, right: u64) -> u64 {
        left.saturating_add(right)
    }

    fn product(&mut self, _: &mut Context, left: u64, right: u64) -> u64 {
        left.saturating_mul(right)
    }

    fn literal(&mut self, context: &mut Context, digits: Token) -> u64 {
        digits.parse().unwrap_or_else(|_| {
            context.error("too-large", "this number needs more than 64 bits");
            0
        })
    }
}

fn printed(text: &str) -> (Vec<u64>, Vec<String>) {
    let mut desk = Desk { printed: Vec::new() };
    let evaluation = desk.evaluate(Source::new("input", text));
    let faults = evaluation.diagnostics.iter();
    (desk.printed, faults.map(|one| format!("{} {:?}", one.phase, one.span.range())).collect())
}

#[test]
fn values_rise_with_the_reductions() {
    let mut desk = Desk { printed: Vec::new() };
    let evaluation = desk.evaluate(Source::new("input", "3 * 5 + 4; 2 * (3 + 4);"));
    assert!(!evaluation.has_errors());
    assert_eq!(desk.printed, [19, 14]);
}

#[test]
fn a_method_reports_at_its_rule() {
    assert_eq!(printed("1 + 99999999999999999999;"), (vec![1], vec!["semantic 4..24".into()]));
}

#[test]
fn no_method_gets_a_value_that_repair_made_up() {
    let (values, faults) = printed("1 + 2; 3; 4 * (); 5;");
    assert_eq!((values, faults.len()), (vec![3, 3, 5], 1));
}

#[test]
fn each_action_runs_once_in_a_long_text_with_faults() {
    let line = |n: u64| format!("{n} * (1 + 1){};\n", if n % 1000 == 7 { ")" } else { "" });
    let (values, faults) = printed(&(0..20_000).map(line).collect::<String>());
    assert!(values.into_iter().eq((0..20_000).map(|n| 2 * n)));
    assert_eq!(faults.len(), 20);
}

#[test]
fn depth_takes_no_machine_stack() {
    assert_eq!(
        printed(&format!("{}1{};", "(1+".repeat(100_000), ")".repeat(100_000))).0,
        [100_001]
    );
}
