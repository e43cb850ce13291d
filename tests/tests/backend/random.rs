//! Random programs, which no pass and no target may change.

use fastrand::Rng;
use ramure_backend::{Level, Limits};

use crate::{interpreted, native, program};

const VARIABLES: [&str; 4] = ["a", "b", "c", "d"];
const SIGNS: [&str; 18] = [
    "+", "+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>", "==", "!=", "<", "<=", ">", "&&", "||",
];
const CONSTANTS: [&str; 8] = ["0", "1", "2", "8", "-1", "2147483647", "-2147483648", "5000000000"];

fn pick(rng: &mut Rng, choices: &[&'static str]) -> &'static str {
    choices[rng.usize(..choices.len())]
}

fn cell(rng: &mut Rng) -> String {
    let index = ["0", "8", "(a & 3) * 4", "(b & 7) + 1"];
    format!("{}[memory + {}]", pick(rng, &["u8", "i32", "i64"]), pick(rng, &index))
}

fn expression(rng: &mut Rng, depth: u32) -> String {
    match rng.u32(..if depth == 0 { 5 } else { 11 }) {
        0..3 => pick(rng, &VARIABLES).into(),
        3 => pick(rng, &CONSTANTS).into(),
        4 => cell(rng),
        5 => format!("show({})", expression(rng, depth - 1)),
        _ => format!(
            "({} {} {})",
            expression(rng, depth - 1),
            pick(rng, &SIGNS),
            expression(rng, depth - 1)
        ),
    }
}

fn statements(rng: &mut Rng, depth: u32) -> String {
    let one = |rng: &mut Rng| match rng.u32(..if depth == 0 { 6 } else { 10 }) {
        0..4 => format!("{} = {};", pick(rng, &VARIABLES), expression(rng, 2)),
        4 => format!("{} = {};", cell(rng), expression(rng, 1)),
        5 => format!("show({});", expression(rng, 1)),
        6 | 7 => format!(
            "if {} {{ {} }} else {{ {} }}",
            expression(rng, 2),
            statements(rng, depth - 1),
            statements(rng, depth - 1)
        ),
        _ => format!(
            "let n = {} & 3; while n > 0 {{ n = n - 1; if 1 {{ {} }} }}",
            expression(rng, 1),
            statements(rng, depth - 1)
        ),
    };
    (0..rng.u32(1..5)).map(|_| one(rng) + "\n").collect()
}

#[test]
fn passes_and_targets_keep_the_meaning() {
    let rng = &mut Rng::with_seed(7185);
    let mut library = String::from(
        "static memory[64];
        fn show(x) -> int { put_integer(1, x); put_byte(1, 10); u8[memory + 1] = x; return x; }",
    );
    let mut calls = String::new();
    for number in 0..100 {
        let body = statements(rng, 3);
        library +=
            &format!("fn f{number}(a, b) {{ let c = 1; let d = 0; {body} show(a + b + c + d); }}");
        calls += &format!("f{number}({}, {});", rng.i8(..), rng.i8(..));
    }
    library += &format!("fn start() {{ {calls} }}");

    let limits = Limits::default();
    let wanted = interpreted(&program(&library, Level::None), limits);
    assert_eq!(wanted.status, 0);
    assert_eq!(interpreted(&program(&library, Level::Basic), limits), wanted);
    let optimised = program(&library, Level::Full);
    assert_eq!(interpreted(&optimised, limits), wanted);
    assert_eq!(native(&optimised, limits), wanted);
}
