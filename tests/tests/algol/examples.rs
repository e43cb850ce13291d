use ramure::Source;
use ramure_algol60::syntax::analyzer;
use ramure_tests::{files, snapshot};

use crate::run;

fn examples() -> impl Iterator<Item = (String, Source)> {
    let named = |path: std::path::PathBuf| {
        (path.file_stem().unwrap().display().to_string(), Source::read(&path).unwrap())
    };
    files("examples-algol", "a60").into_iter().map(named)
}

#[test]
fn outputs_stay() {
    for (name, source) in examples() {
        let outcome = run("run", source.text());
        assert_eq!((outcome.status, &*outcome.stderr), (0, ""), "{name}");
        snapshot("examples-algol", &format!("{name}.out"), outcome.stdout);
    }
}

#[test]
fn they_are_formatted() {
    for (name, source) in examples() {
        assert_eq!(run("fmt", source.text()).stdout, source.text(), "{name}");
    }
}

#[test]
fn each_spelling_keeps_the_tree_and_is_detected() {
    for (name, source) in examples() {
        let tree = run("tree --format sexp", source.text());
        let parse = analyzer().parse(source);
        for spelling in analyzer().spellings() {
            let formatted = run("fmt", spelling.rewrite(&parse.tree).unwrap().text());
            assert_eq!(formatted.stderr, "", "{name} in {}", spelling.name());
            let again = run("tree --format sexp", &formatted.stdout);
            assert_eq!(again, tree, "{name} in {}", spelling.name());
        }
    }
}
