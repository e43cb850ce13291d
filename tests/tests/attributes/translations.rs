//! Prefix expressions, left recursion removed, markers that copy, and the regular operators.

use ramure::Source;
use ramure::evaluate::{Context, Token};
use syntax::analyzer;
use syntax::evaluate::Evaluator;

mod syntax {
    ramure::include_language!("translations");
}

struct Values;

type Here<'a> = Context<'a, i64>;

impl Evaluator for Values {
    type Inherited = i64;
    type Prefix = i64;
    type Expr = i64;
    type Rest = i64;
    type Term = i64;
    type Marked = i64;
    type C = i64;
    type Table = String;

    fn add(&mut self, _: &mut Here, left: i64, right: i64) -> i64 {
        left + right
    }
    fn multiply(&mut self, _: &mut Here, left: i64, right: i64) -> i64 {
        left * right
    }
    fn prefix_from_number(&self, token: &Token) -> i64 {
        token.parse().unwrap()
    }

    fn first(&mut self, _: &mut Here, term: &i64) -> i64 {
        *term
    }
    fn apply(&mut self, context: &mut Here, operator: &Token, term: &i64) -> i64 {
        context.inherited().unwrap() + if operator.text() == "+" { *term } else { -term }
    }
    fn done(&mut self, context: &mut Here) -> i64 {
        *context.inherited().unwrap()
    }
    fn more(&mut self, _: &mut Here, _: Token, _: i64, _: i64, rest: i64) -> i64 {
        rest
    }
    fn whole(&mut self, _: &mut Here, _: i64, _: i64, rest: i64) -> i64 {
        rest
    }
    fn group(&mut self, _: &mut Here, inner: i64) -> i64 {
        inner
    }
    fn term_from_number(&self, token: &Token) -> i64 {
        token.parse().unwrap()
    }

    fn copy(&mut self, _: &mut Here, number: &Token) -> i64 {
        number.parse().unwrap()
    }
    fn scale(&mut self, _: &mut Here, number: &Token, name: &Token) -> i64 {
        number.parse::<i64>().unwrap() * name.len() as i64
    }
    fn leaf(&mut self, context: &mut Here) -> i64 {
        context.inherited().unwrap() + 100
    }
    fn near(&mut self, _: &mut Here, _: Token, _: i64, c: i64) -> i64 {
        c
    }
    fn far(&mut self, _: &mut Here, _: Token, _: Token, _: i64, c: i64) -> i64 {
        c
    }

    fn table(
        &mut self,
        context: &mut Here,
        title: Option<Token>,
        keys: Vec<Token>,
        values: Vec<i64>,
        end: Option<Token>,
    ) -> String {
        let keys: Vec<_> = keys.iter().map(Token::text).collect();
        format!(
            "{:?} {keys:?} {values:?} {:?} {:?}",
            title.as_deref(),
            end.as_deref(),
            context.span().range()
        )
    }
}

fn source(text: &str) -> Source {
    Source::new("input", text)
}

#[test]
fn prefix_expressions() {
    assert_eq!(Values.evaluate(source("+ * 3 5 4")).value, Some(19));
    assert_eq!(Values.evaluate(source("7")).value, Some(7));
    let unfinished = Values.evaluate(source("+"));
    assert_eq!((unfinished.value, unfinished.has_errors()), (None, true));
}

#[test]
fn differences_group_to_the_left_without_left_recursion() {
    let value = |text| Values.evaluate_expr(analyzer().parser(), source(text)).value;
    assert_eq!(["5 - 3", "5 - 3 + 2", "9 - (4 - 1) - 2"].map(value), [2, 4, 4].map(Some));
}

#[test]
fn a_marker_brings_a_value_from_any_depth() {
    let value = |text| Values.evaluate_marked(analyzer().parser(), source(text)).value;
    assert_eq!(["a 7 c", "b 7 xy c"].map(value), [107, 114].map(Some));
}

#[test]
fn options_and_lists_arrive_in_order() {
    let value = |text| Values.evaluate_table(analyzer().parser(), source(text)).value.unwrap();
    assert_eq!(value(" table ."), "None [] [] None 1..8");
    assert_eq!(
        value("table t x: 1, + 1 1; y: 3; z: * 2 2, 5 !"),
        r#"Some("t") ["x", "y", "z"] [1, 2, 3, 4, 5] Some("!") 0..40"#
    );
}
