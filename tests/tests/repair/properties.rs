use std::cell::Cell;

use fastrand::Rng;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use ramure::source::FileId;
use ramure::tree::Piece;
use ramure::{Parse, Source};
use ramure_pascal::syntax::analyzer;

const WORDS: &[&str] = &[
    "program p;",
    "begin",
    "end",
    "if",
    "then",
    "else",
    "case",
    "of",
    "var",
    "procedure",
    "record",
    "repeat",
    "until",
    "a",
    "b",
    "1",
    ";",
    ",",
    ":",
    ":=",
    "(",
    ")",
    "[",
    "]",
    ".",
    "+",
    "'",
    "{",
    "}",
    "(*",
    "\n",
    "\n  ",
    "é",
    "uses",
    "otherwise",
    "$F",
    "?",
];

fn assert_lossless(Parse { tree, .. }: &Parse) {
    let pieces = tree.pieces(FileId::MAIN);
    let text = |piece: &Piece<'_>| tree.sources().text(piece.span());
    assert_eq!(pieces.iter().map(text).collect::<String>(), tree.source().text());
    let blanks = pieces.iter().filter(|piece| matches!(piece, Piece::Blank(_)));
    assert_eq!(blanks.map(text).find(|blank| !blank.trim().is_empty()), None);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_bytes_give_a_lossless_tree(bytes in prop::collection::vec(1_u8.., 0..200)) {
        let source = Source::from_bytes("in", [b"p", &bytes[..]].concat()).unwrap();
        assert_lossless(&analyzer().parse(source));
    }

    #[test]
    fn any_tokens_give_a_lossless_tree(words in prop::collection::vec(prop::sample::select(WORDS), 0..40)) {
        assert_lossless(&analyzer().parse(Source::new("in", words.join(" "))));
    }
}

/// Counts how often the parser asks about a token, which it does at every step of every trial.
struct Steps(Cell<usize>);

impl ramure::parse::Hooks for Steps {
    fn action(&mut self, _: ramure::schema::ActionId, _: &mut ramure::parse::ActionContext<'_>) {}

    fn predicate(&self, _: ramure::schema::PredicateId, _: ramure::parse::Lookahead<'_>) -> bool {
        self.0.set(self.0.get() + 1);
        false
    }
}

#[test]
fn the_work_of_repair_grows_with_the_length_and_no_faster() {
    let grammar = "token N = /[a-z]/\nskip /\\s+/\nS = E ++ \";\"\nE = N | N&asked | E \"+\" N | \"(\" S \")\" | \"if\" E \"then\" S \"end\"";
    let analyzer = ramure_tests::analyzer(grammar);
    let steps = |length: usize| {
        let mut rng = Rng::with_seed(2);
        let mut steps = Steps(Cell::new(0));
        let words = ["a", "a", "a", ";", "+", "(", "(", ")", "if", "then", "end", "\n"];
        let text: Vec<_> = (0..length).map(|_| words[rng.usize(..words.len())]).collect();
        assert_lossless(
            &analyzer.parser().with_hooks(&mut steps).parse(Source::new("in", text.join(" "))),
        );
        steps.0.get()
    };
    let short = steps(3000);
    let long = steps(12_000);
    assert!(short > 500 && long < 6 * short, "{short} steps, then {long} for four times the text");
}

#[test]
fn one_token_dropped_from_an_example_gives_one_message_and_a_valid_fix() {
    let mut rng = Rng::with_seed(3);
    let mut tried = 0;
    let mut single = 0;
    for path in ramure_tests::files("examples-pascal", "pas") {
        let tree = analyzer().parse(Source::read(path).unwrap()).tree;
        let tokens: Vec<_> = tree.tokens().collect();
        for _ in 0..25 {
            let mut text = tree.source().text().to_owned();
            text.replace_range(tokens[rng.usize(..tokens.len())].span().range(), " ");
            let parse = analyzer().parse(Source::new("in", text));
            let edits: Vec<_> = parse
                .diagnostics
                .iter()
                .flat_map(|it| it.suggestion.clone().unwrap().edits)
                .collect();
            let fixed =
                Source::from_bytes("in", parse.tree.source().encode_edited(&edits).unwrap())
                    .unwrap();
            assert_eq!(analyzer().parse(fixed).diagnostics, []);
            tried += usize::from(parse.has_errors());
            single += usize::from(parse.diagnostics.len() == 1);
        }
    }
    assert!(tried > 50 && single * 100 >= tried * 95, "{single} of {tried}");
}
