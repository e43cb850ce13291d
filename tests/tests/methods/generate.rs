use std::collections::BTreeSet;

use ramure::Source;
use ramure_grammar::generate::Generator;
use ramure_grammar::{Bnf, Language};
use ramure_notations::Notation;
use ramure_tests::root;

fn pascal() -> Language {
    let source = Source::read(root().join("frontends/pascal/pascal.ram")).unwrap();
    Notation::Ram.read(source).language.unwrap()
}

#[test]
fn random_pascal_programs_parse_and_have_about_their_size() {
    let language = pascal();
    let bnf = Bnf::new(&language);
    let mut generator = Generator::new(&language, &bnf, 1);
    for size in (20..600).step_by(20) {
        let sentence = generator.sentence(size).unwrap();
        assert!((size * 3 / 4..=size).contains(&sentence.len()), "{} for {size}", sentence.len());
        let text = generator.text(&sentence);
        let parse = ramure_pascal::syntax::analyzer().parse(Source::new("random.pas", &*text));
        assert!(!parse.has_errors(), "{text}\n{:?}", parse.diagnostics);
    }
}

#[test]
fn covering_sentences_use_every_rule() {
    let language = pascal();
    let bnf = Bnf::new(&language);
    let mut generator = Generator::new(&language, &bnf, 1);
    let mut used = BTreeSet::new();
    for sentence in generator.covering() {
        let source = Source::new("covering.pas", generator.text(&sentence));
        used.extend(ramure_pascal::syntax::analyzer().parse(source).tree.rules());
    }
    assert_eq!(used.len(), language.rules.len());
}

#[test]
fn the_items_of_a_list_are_not_all_the_shortest() {
    let source = Source::new("list.ram", "List = Item+\nItem = \"a\" | \"(\" \"b\" \")\"");
    let language = Notation::Ram.read(source).language.unwrap();
    let bnf = Bnf::new(&language);
    let mut generator = Generator::new(&language, &bnf, 1);
    let sentence = generator.sentence(100).unwrap();
    let text = generator.text(&sentence);
    assert!(text.matches('a').count() > 5 && text.matches('b').count() > 5, "{text}");
}
