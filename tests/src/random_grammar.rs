//! Seeded random grammars. The build script generates their Rust, and the tests read them again.

use fastrand::Rng;

/// How many grammars have their Rust generated.
pub const COMPILED: u64 = 16;

const TERMINALS: &[&str] =
    &["\"a\"", "\"b\"", "\"c\"", "\"+\"", "\"*\"", "\"(\"", "\")\"", "\";\"", "Name", "Number"];

/// A `.ram` grammar with regular operators, priorities and actions. It may have conflicts or faults.
pub fn random_grammar(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let count = rng.usize(2..6);
    let mut text = String::from(
        "token Name = /[d-z]+/\ntoken Number = /[0-9]+/\ncomment \"{\" ... \"}\"\nskip /\\s+/\n",
    );
    if rng.bool() {
        text += "left \"+\"\nright \"*\"\nnonassoc \"a\"\n";
    }
    for index in 0..count {
        // The first alternative ends the recursion, and leads to the next rule.
        let next = if index + 1 < count { format!("R{}", index + 1) } else { "Name Number".into() };
        text += &format!(
            "R{index} =\n  | {} {next}\n",
            if rng.bool() { "" } else { terminal(&mut rng) }
        );
        for _ in 0..rng.usize(1..4) {
            let mut parts: Vec<_> =
                (0..rng.usize(0..4)).map(|_| part(&mut rng, count, 2)).collect();
            parts.insert(rng.usize(..=parts.len()), terminal(&mut rng).into());
            text += &format!(
                "  | {} {}\n",
                parts.join(" "),
                if rng.u8(..6) == 0 { "{note}" } else { "" }
            );
        }
    }
    text
}

fn terminal(rng: &mut Rng) -> &'static str {
    TERMINALS[rng.usize(..TERMINALS.len())]
}

fn part(rng: &mut Rng, count: usize, depth: u32) -> String {
    let solid = |rng: &mut Rng| format!("{} {}", terminal(rng), part(rng, count, depth - 1));
    match rng.u8(..if depth == 0 { 6 } else { 11 }) {
        0..3 => terminal(rng).into(),
        3..6 => format!("R{}", rng.usize(..count)),
        6 => format!("({})?", solid(rng)),
        7 => format!("({})*", solid(rng)),
        8 => format!("({}) ++ \";\"", solid(rng)),
        9 => format!("({} | {})", solid(rng), solid(rng)),
        _ => "{mark}".into(),
    }
}
