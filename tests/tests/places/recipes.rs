//! The recipes of the guide do what it says, and work with every tool.

use ramure_tests::manual::blocks;
use ramure_tests::{Project, analyzer};

use crate::{faults, tree};

/// The grammar, the text and the tree of each.
fn recipes() -> Vec<[String; 3]> {
    let blocks = blocks("docs/guide/recipes.md");
    assert!(blocks.len() >= 30);
    blocks.chunks(3).map(|three| [0, 1, 2].map(|at| three[at].text.clone())).collect()
}

#[test]
fn each_gives_its_tree_with_or_without_a_last_line_end() {
    for [grammar, text, shown] in recipes() {
        let analyzer = analyzer(&grammar);
        assert_eq!(tree(&analyzer, &text), shown.trim_end());
        assert_eq!(tree(&analyzer, text.trim_end()), shown.trim_end());
        assert_eq!(tree(&analyzer, &text.replace('\n', "\r\n")), shown.trim_end());
    }
}

#[test]
fn formatting_keeps_the_tree_and_is_stable() {
    for [grammar, text, shown] in recipes() {
        let project = Project::new(&[("g.ram", &grammar)]);
        for width in [10, 80] {
            let line = format!("fmt --width {width} --grammar ./g.ram -");
            let once = project.run_with_input(&line, &text);
            assert_eq!(once.status, 0, "{grammar}{once}");
            assert_eq!(tree(&analyzer(&grammar), &once.stdout), shown.trim_end());
            assert_eq!(project.run_with_input(&line, &once.stdout), once);
        }
    }
}

#[test]
fn conversion_keeps_the_tree() {
    for [grammar, text, shown] in recipes() {
        let converted = Project::new(&[("g.ram", &grammar)]).run("convert ./g.ram").stdout;
        assert_eq!(tree(&analyzer(&converted), &text), shown.trim_end(), "{converted}");
    }
}

#[test]
fn generated_sentences_are_correct() {
    for [grammar, ..] in recipes() {
        let analyzer = analyzer(&grammar);
        let project = Project::new(&[("g.ram", &grammar)]);
        for seed in 0..5 {
            let sentence = project.run(&format!("generate --size 30 --seed {seed} ./g.ram")).stdout;
            assert!(sentence.len() > 10, "{grammar}{sentence}");
            assert_eq!(faults(&analyzer, &sentence), [""; 0], "{grammar}{sentence}");
        }
    }
}

#[test]
fn no_damage_loses_text() {
    let mut rng = fastrand::Rng::with_seed(17);
    for [grammar, text, _] in recipes() {
        let analyzer = analyzer(&grammar);
        let mut faulty = 0;
        for _ in 0..150 {
            let mut letters: Vec<_> = text.chars().collect();
            for _ in 0..rng.usize(1..5) {
                let letter = letters.remove(rng.usize(..letters.len()));
                letters.insert(rng.usize(..=letters.len()), letter);
            }
            faulty += usize::from(!faults(&analyzer, &String::from_iter(letters)).is_empty());
        }
        assert!(faulty > 10, "{grammar}");
    }
}
