//! Random grammars: every method agrees with the reference, and every transformation with its input.

use std::collections::BTreeMap;

use fastrand::Rng;
use ramure::internal::ramification::{Content, content, stored_children};
use ramure::internal::schema::ProductionRole;
use ramure::schema::Symbol;
use ramure::tree::NodeId;
use ramure::{Analyzer, Source, Tree};
use ramure_grammar::generate::Generator;
use ramure_grammar::sets;
use ramure_grammar::transform::{Transformation, transform};
use ramure_grammar::{Bnf, Language};
use ramure_notations::{Notation, print};
use ramure_tables::{Analysis, Construction, Method};

use crate::reference::Reference;

const GRAMMARS: u64 = 150;
const LONGEST: usize = 6;
/// With more parses than this, a text is left out: the reference would take long.
const MOST_PARSES: u128 = 300;

/// The first class lies inside the second.
const INCLUSIONS: [(Method, Method); 9] = [
    (Method::Ll1, Method::TopDown),
    (Method::Ll1, Method::Lr1),
    (Method::TopDown, Method::Mixed),
    (Method::BoundedContext, Method::Mixed),
    (Method::Slr, Method::Lalr),
    (Method::Lalr, Method::Lr1),
    (Method::SimplePrecedence, Method::TotalPrecedence),
    (Method::SimplePrecedence, Method::BoundedContext),
    (Method::OperatorPrecedence, Method::LeftRightPrecedence),
];

fn grammar(rng: &mut Rng) -> String {
    let count = rng.usize(1..=4);
    let has_empty = rng.bool();
    let is_regular = rng.u8(..4) == 0;
    let letters = rng.u8(2..=4);
    let mut text = "language Random\nskip / +/\n".to_owned();
    for left in &["S", "A", "B", "C"][..count] {
        text += &format!("{left} =\n");
        for _ in 0..rng.usize(1..=3) {
            let parts = (0..rng.usize(usize::from(!has_empty)..=3)).map(|_| {
                let symbol = match rng.u8(..5) {
                    0..3 => format!("\"{}\"", char::from(b'a' + rng.u8(..letters))),
                    _ => ["S", "A", "B", "C"][rng.usize(..count)].to_owned(),
                };
                match rng.u8(..12) {
                    0 if is_regular => symbol + "?",
                    1 if is_regular => symbol + "*",
                    2 if is_regular => symbol + " ++ \"a\"",
                    3 if is_regular => format!("({symbol} | \"b\" \"a\")"),
                    _ => symbol,
                }
            });
            let parts: Vec<_> = parts.collect();
            text += &format!(
                "  | {}\n",
                if parts.is_empty() { "()".to_owned() } else { parts.join(" ") }
            );
        }
    }
    text
}

fn read(text: &str) -> Language {
    let reading = Notation::Ram.read(Source::new("random.ram", text));
    reading.language.unwrap_or_else(|| panic!("{text}{:?}", reading.diagnostics))
}

/// Sentences, texts that are one letter away from them, and noise.
fn texts(rng: &mut Rng, reference: &Reference<'_>) -> Vec<String> {
    let mut texts = rng.choose_multiple(reference.language().iter().cloned(), 12);
    for mut text in texts.clone() {
        let at = rng.usize(..=text.len());
        let replaced = at..text.len().min(at + rng.usize(..2));
        text.replace_range(replaced, ["", "a", "b", "c"][rng.usize(..4)]);
        if text.len() <= LONGEST {
            texts.push(text);
        }
    }
    texts.extend((0..12).map(|length| (0..length % 6).map(|_| rng.char('a'..='c')).collect()));
    texts
}

/// Every production has its parts, and every letter is in the tree or marked as skipped.
fn check_tree(tree: &Tree, letters: usize) {
    let schema = tree.schema();
    for node in (0..tree.id_bound()).map(|index| tree.node(NodeId::new(index))) {
        let Content::Production(id) = content(node) else { continue };
        assert_eq!(stored_children(node).count(), schema.productions[id].right.len());
        for (child, part) in stored_children(node).zip(schema.productions[id].right.iter().rev()) {
            assert!(
                child.symbol() == part.symbol
                    || !schema.unit_chain(part.symbol, child.symbol()).is_empty()
            );
        }
    }
    let kept = tree.tokens().map(|token| token.span()).chain(tree.skipped());
    assert_eq!(kept.map(|span| span.range().len()).sum::<usize>(), letters);
}

fn check_text(
    analyzer: &Analyzer,
    reference: &Reference<'_>,
    text: &str,
    lists_all: bool,
    context: &str,
) {
    let all = analyzer.parser().parse_all(Source::new("text", text));
    let one = analyzer.parse(Source::new("text", text));
    check_tree(&one.tree, text.len());
    check_tree(&all.first().tree, text.len());
    assert_eq!(all.count() > 0, reference.language().contains(text), "`{text}` by {context}");
    assert_eq!(one.has_errors(), all.count() != 1, "`{text}` by {context}");
    if (1..MOST_PARSES).contains(&all.count()) {
        let wanted = reference.parses(text);
        let mut found = all.rules().collect::<Vec<_>>();
        found.sort();
        assert!(!lists_all || found == wanted, "`{text}` by {context}{found:?}\n{wanted:?}");
        assert!(wanted.contains(&one.tree.rules()), "`{text}` by {context}");
    }
}

/// `RAMURE_SEED` starts the run elsewhere, to try other grammars.
fn seeds() -> std::ops::Range<u64> {
    let first = std::env::var("RAMURE_SEED").map_or(0, |seed| seed.parse().unwrap());
    first..first + GRAMMARS
}

#[test]
fn each_method_agrees_with_the_reference() {
    let mut taken = BTreeMap::new();
    for seed in seeds() {
        let mut rng = Rng::with_seed(seed);
        let (grammar, language, bnf) = loop {
            let grammar = grammar(&mut rng);
            let language = read(&grammar);
            let bnf = Bnf::new(&language);
            if ramure_grammar::check(&language, &bnf).is_empty() {
                break (grammar, language, bnf);
            }
        };
        // Copying a scanner is much quicker than building it for each method.
        let (_, scanner) = ramure_tables::checked(&language, &mut Vec::new()).unwrap();
        let scanner = serde_json::to_vec(&scanner).unwrap();
        let reference = Reference::new(&bnf, LONGEST);
        let texts = texts(&mut rng, &reference);
        let noise: String = (0..30).map(|_| rng.char('a'..='e')).collect();
        let classes: Vec<_> =
            Method::classes().filter(|one| one.obstacles(&language, &bnf).is_empty()).collect();
        assert!(classes.contains(&Method::Glr));
        for (inner, outer) in INCLUSIONS {
            assert!(
                !classes.contains(&inner) || classes.contains(&outer),
                "{inner} but not {outer}:\n{grammar}"
            );
        }
        for &(method, name) in Method::NAMES {
            let mut diagnostics = Vec::new();
            let Some(parser) = Construction::new(&language, &bnf, method, &mut diagnostics) else {
                assert!(!classes.contains(&method) && !diagnostics.is_empty());
                continue;
            };
            if parser.lr().is_some_and(|lr| !lr.conflicts.is_empty()) {
                continue;
            }
            let scanner = serde_json::from_slice(&scanner).unwrap();
            let analysis = Analysis { language: &language, bnf: bnf.clone(), scanner, parser };
            // Of several ways to match the empty text, LL(1+ε) takes one, and warns.
            let lists_all = diagnostics.is_empty() || method == Method::BoundedContext;
            let analyzer = analysis.into_analyzer(&mut diagnostics).unwrap();
            let context = format!("{name}:\n{grammar}");
            for text in &texts {
                check_text(&analyzer, &reference, text, lists_all, &context);
            }
            check_tree(&analyzer.parse(Source::new("noise", &*noise)).tree, noise.len());
            *taken.entry(name).or_insert(0) += 1;
        }
    }
    assert!(Method::NAMES.iter().all(|(_, name)| taken[name] >= GRAMMARS / 10), "{taken:?}");
}

#[test]
fn generated_sentences_belong_to_the_language() {
    for seed in seeds() {
        let language = read(&grammar(&mut Rng::with_seed(seed)));
        let bnf = Bnf::new(&language);
        let reference = Reference::new(&bnf, 4);
        let mut generator = Generator::new(&language, &bnf, seed);
        let sentences = (0..5).filter_map(|size| generator.sentence(size)).collect::<Vec<_>>();
        assert!(!sentences.is_empty() || reference.language().is_empty());
        for sentence in
            sentences.into_iter().chain(generator.covering()).filter(|one| one.len() <= 4)
        {
            assert!(
                reference.language().contains(&generator.text(&sentence).replace(' ', "")),
                "seed {seed}"
            );
        }
    }
}

/// Whether a grammar has the form that a transformation promises.
fn has_form(bnf: &Bnf, transformation: Transformation) -> bool {
    let schema = &bnf.schema;
    let mut rules = schema.productions.iter().filter(|one| one.role != ProductionRole::Accept);
    match transformation {
        Transformation::Expand | Transformation::SplitConflicts => {
            rules.count() == schema.rules.len()
        }
        Transformation::RemoveUseless => {
            bnf.useful_productions().count() == schema.productions.len()
        }
        Transformation::RemoveEmpty => {
            rules.all(|one| !one.right.is_empty() || one.left == schema.starts[0])
        }
        Transformation::RemoveUnit => rules.all(
            |one| !matches!(one.right[..], [only] if matches!(only.symbol, Symbol::Nonterminal(_))),
        ),
        Transformation::RemoveLeftRecursion => {
            let corners = sets::left_corners(bnf, &sets::nullable(schema));
            (0..schema.nonterminals.len()).all(|id| !corners.holds(id, id))
        }
        Transformation::FactorLeft => {
            let mut seen = std::collections::BTreeSet::new();
            rules.all(|one| seen.insert((one.left, one.right.first().map(|part| part.symbol))))
        }
    }
}

#[test]
fn each_transformation_keeps_the_language() {
    let mut done = 0;
    for seed in seeds().step_by(2) {
        let grammar = grammar(&mut Rng::with_seed(seed));
        let language = read(&grammar);
        let bnf = Bnf::new(&language);
        let reference = Reference::new(&bnf, 4);
        for &(transformation, name) in Transformation::NAMES {
            let result = match transform(&language, &[transformation]) {
                Ok(result) if result.rules.len() > 200 => continue,
                Ok(result) => print::ram(&result, &mut Vec::new()),
                Err(error) => {
                    assert!(error.code == "too-large" || reference.language().is_empty());
                    continue;
                }
            };
            let after = Bnf::new(&read(&result));
            assert_eq!(
                Reference::new(&after, 4).language(),
                reference.language(),
                "{name}:\n{grammar}\n{result}"
            );
            assert!(has_form(&after, transformation), "{name}:\n{grammar}\n{result}");
            done += 1;
        }
    }
    assert!(done > GRAMMARS * 2);
}
