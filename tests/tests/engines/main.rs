//! Generated code and tables behave alike, and so do the scanner's two paths.

mod actions;
mod generator;
mod scanners;

use fastrand::Rng;
use ramure::parse::{ActionContext, Hooks, Lookahead};
use ramure::schema::{ActionId, PredicateId};
use ramure::source::FileId;
use ramure::tree::{Format, View};
use ramure::{Analyzer, Source};
use ramure_grammar::Bnf;
use ramure_grammar::generate::Generator;
use ramure_notations::Notation;
use ramure_tables::Method;
use ramure_tests::random_grammar::random_grammar;

type Generated = fn() -> &'static Analyzer;
include!(concat!(env!("OUT_DIR"), "/random.rs"));

/// The actions that ran, each with the place of the token before it.
#[derive(Default)]
struct Log(Vec<(ActionId, Option<usize>)>);

impl Hooks for Log {
    fn action(&mut self, action: ActionId, context: &mut ActionContext<'_>) {
        self.0.push((action, context.last_token().map(|token| token.span.start())));
    }

    fn predicate(&self, _: PredicateId, _: Lookahead<'_>) -> bool {
        false
    }
}

/// All that a parse gives. It also checks that the tree holds the text, and one action for each run.
fn observe(analyzer: &Analyzer, text: &str) -> String {
    let mut log = Log::default();
    let parse = analyzer.parser().with_hooks(&mut log).parse(Source::new("in", text));
    let tree = &parse.tree;
    let schema = analyzer.schema();
    let rebuilt: String =
        tree.pieces(FileId::MAIN).iter().map(|piece| tree.sources().text(piece.span())).collect();
    assert_eq!(rebuilt, text);
    let nodes = (0..tree.id_bound())
        .map(|index| ramure::internal::ramification::content(tree.node(index.into())));
    let reduced = nodes.filter_map(|content| match content {
        ramure::internal::ramification::Content::Production(id) => schema.productions[id].action,
        _ => None,
    });
    assert!(
        reduced.eq(log.0.iter().map(|&(action, _)| action)),
        "each action runs once, in order: {text}"
    );
    let drawing = tree.root().print(Format::Json).with_view(View::Concrete);
    format!("{drawing}\n{:?}\n{:?}\n{:?}", tree.rules(), parse.diagnostics, log.0)
}

/// Sentences of a grammar, of which every other has some of its words moved about.
fn texts(grammar: &str, seed: u64) -> Vec<String> {
    let language = Notation::Ram.read(Source::new("g.ram", grammar)).language.unwrap();
    let bnf = Bnf::new(&language);
    let mut rng = Rng::with_seed(seed);
    let mut generator = Generator::new(&language, &bnf, seed);
    let text = |round: usize| {
        let mut sentence = generator.sentence(1 + round * round / 4).unwrap();
        for _ in 0..round % 2 * rng.usize(1..4) {
            let from = rng.usize(..sentence.len());
            let to = rng.usize(..sentence.len());
            sentence[to] = sentence[from];
            sentence.rotate_left(usize::from(rng.u8(..8) == 0));
        }
        generator.text(&sentence)
    };
    (0..24).map(text).collect()
}

#[test]
fn generated_code_and_tables_agree_on_random_grammars() {
    assert!(GENERATED.len() >= 8, "most random grammars should be sound");
    for &(seed, generated) in GENERATED {
        let grammar = random_grammar(seed);
        let loaded = ramure_tests::build_quickly(&grammar).0.unwrap();
        for text in texts(&grammar, seed) {
            assert_eq!(observe(generated(), &text), observe(&loaded, &text), "{grammar}\n{text}");
        }
    }
}

#[test]
fn generated_code_and_tables_agree_on_pascal() {
    let path = ramure_tests::root().join("frontends/pascal/pascal.ram");
    let language = Notation::Ram.read(Source::read(path).unwrap()).language.unwrap();
    let mut faults = Vec::new();
    let analysis = ramure_tables::Analysis::new(&language, Method::Auto, &mut faults).unwrap();
    let loaded = analysis.into_analyzer(&mut faults).unwrap();
    for path in ramure_tests::files("examples-pascal", "pas") {
        let text = std::fs::read_to_string(path).unwrap();
        for text in [text.replacen(" then", "", 1), text.replacen("end;", "", 1), text] {
            assert_eq!(observe(ramure_pascal::syntax::analyzer(), &text), observe(&loaded, &text));
        }
    }
}

#[test]
fn a_grammar_with_no_conflict_parses_its_own_sentences() {
    let mut tried = 0;
    for seed in 100..400 {
        let grammar = random_grammar(seed);
        let (Some(analyzer), messages) = ramure_tests::build_quickly(&grammar) else {
            continue;
        };
        if messages.is_empty() && !grammar.contains("nonassoc") {
            tried += 1;
            for text in texts(&grammar, seed).iter().step_by(2) {
                assert_eq!(
                    analyzer.parse(Source::new("in", text)).diagnostics,
                    [],
                    "{grammar}\n{text}"
                );
            }
        }
    }
    assert!(tried >= 10, "only {tried} grammars had no conflict");
}
