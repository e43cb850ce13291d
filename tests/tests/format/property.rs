//! Random sentences, with comments between any two tokens.

use fastrand::Rng;
use ramure::paragraph::{Indent, Paragrapher};
use ramure::{Analyzer, Source};
use ramure_grammar::Bnf;
use ramure_grammar::generate::Generator;
use ramure_notations::Notation;
use ramure_tests::{analyzer, root};

use crate::{CARELESS, CURLY, STICKY, format, pascal};

const SENTENCES: u64 = 300;
const BLANKS: &[&str] = &[" ", " ", " ", "\n", "\n\n\n", "\n\t  "];
/// `#` stands for the number of the comment.
const PASCAL_COMMENTS: &[&str] = &[
    "{#}",
    "(* remark # *)",
    "{ #\n   über\n\n\t界 }",
    "{#\nleft}",
    "{ fmt: off }",
    "{ fmt: on }",
];
const C_COMMENTS: &[&str] = &[
    "/*#*/",
    "// remark # \n",
    "/* #\n     * 界\n     */",
    "/*#\nleft*/",
    "// fmt: off\n",
    "/* fmt: on */",
];

fn comments(analyzer: &Analyzer, text: &str) -> Vec<String> {
    let tree = analyzer.parse(Source::new("sample", text)).tree;
    let starts: Vec<_> = tree.tokens().map(|token| token.span().start()).collect();
    let place = |start| starts.partition_point(|&token| token < start);
    let words = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    tree.comments()
        .map(|one| format!("{} after {}", words(one.text), place(one.span.start())))
        .collect()
}

fn check(grammar: Source, analyzer: &Analyzer, forms: &[&str]) {
    let mut language = Notation::Ram.read(grammar).language.unwrap();
    if let ramure_grammar::model::Lexicon::Native(lexicon) = &mut language.lexicon {
        lexicon.lexemes.retain(|lexeme| lexeme.slip.is_none());
    }
    let bnf = Bnf::new(&language);
    for seed in 0..SENTENCES {
        let mut generator = Generator::new(&language, &bnf, seed);
        let mut rng = Rng::with_seed(seed);
        let sentence = generator.sentence(rng.usize(20..120)).unwrap();
        let scan = analyzer.parser().scan(Source::new("sample", generator.text(&sentence)));
        // Most texts leave formatting on, and some have few comments, so that lines fill up.
        let forms = if seed % 5 == 0 { forms } else { &forms[..4] };
        let density = [0.02, 0.15, 0.5][rng.usize(..3)];
        let mut text = String::new();
        for token in scan.tokens().map(|token| token.text).chain([""]) {
            while rng.f64() < density {
                text += &rng.choice(forms).unwrap().replace('#', &text.len().to_string());
                text += rng.choice(BLANKS).unwrap();
            }
            text.extend([token, rng.choice(BLANKS).unwrap()]);
        }
        let indent = [Indent::Spaces(2), Indent::Spaces(3), Indent::Tabs][rng.usize(..3)];
        let paragrapher = Paragrapher::new().with_width(rng.usize(10..90)).with_indent(indent);
        let formatted = format(analyzer, paragrapher, &text);
        assert_eq!(comments(analyzer, &formatted), comments(analyzer, &text), "seed {seed}");
    }
}

#[test]
fn pascal_keeps_its_tree_and_comments() {
    check(
        Source::read(root().join("frontends/pascal/pascal.ram")).unwrap(),
        pascal(),
        PASCAL_COMMENTS,
    );
}

#[test]
fn a_drawn_grammar_keeps_its_tree_and_comments() {
    check(Source::new("curly.ram", CURLY), &analyzer(CURLY), C_COMMENTS);
}

#[test]
fn a_careless_grammar_keeps_its_tree_and_comments() {
    check(Source::new("careless.ram", CARELESS), &analyzer(CARELESS), C_COMMENTS);
}

#[test]
fn tokens_that_would_fuse_stay_apart() {
    check(Source::new("sticky.ram", STICKY), &analyzer(STICKY), C_COMMENTS);
}
