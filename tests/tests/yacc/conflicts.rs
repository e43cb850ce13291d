use fastrand::Rng;
use ramure_grammar::Bnf;
use ramure_tables::lr;
use ramure_tests::Project;

use crate::{check, language};

const LALR: &str = "grammar --method lalr";
const DANGLING: &str = "%%\ns: \"if\" s\n | \"if\" s \"else\" s\n | 'x' ;\n";

#[test]
fn a_dangling_else_in_each_notation() {
    let files = [
        ("else.ram", "S =\n  | \"if\" S (\"else\" S)?\n  | \"x\"\n"),
        ("else.y", DANGLING),
        ("else.bnf", "<S> = if <S> ;\n<S> = if <S> else <S> ;\n<S> = x ;\n"),
    ];
    check("dangling_else", LALR, &files);
}

#[test]
fn operators_are_one_cause() {
    let files = [
        (
            "all.ram",
            "E =\n  | E (\"+\" | \"-\" | \"*\" | \"/\" | \"<\" | \">\" | \"=\" | \"&\") E\n  | \"n\"\n",
        ),
        ("none.bnf", "<E> = <E> + <E> ;\n<E> = n ;\n"),
        ("prefix.y", "%left '+'\n%%\ne: e '+' e\n | '-' e\n | 'n' ;\n"),
        ("equal.y", "%precedence '+'\n%%\ne: e '+' e | 'n' ;\n"),
    ];
    check("operators", LALR, &files);
}

#[test]
fn each_kind_of_conflict() {
    let files = [
        ("overlap.ram", "S = Type | Value\nType = \"x\"\nValue = Name\nName = \"x\"\n"),
        ("two-tokens.ram", "S = A \",\" \"a\" | B \",\" \"b\"\nA = \"x\"\nB = \"x\"\n"),
        ("optional.ram", "S = Sign \"x\" \"a\" | \"x\" \"b\"\nSign = \"-\" | ()\n"),
        ("unbounded.ram", "S = A \"y\"+ \"a\" | B \"y\"+ \"b\"\nA = \"x\"\nB = \"x\"\n"),
        ("action.y", "%%\ns: { open(); } 'x' 'a'\n | 'x' 'b' ;\n"),
        (
            "merged.y",
            "%%\ns: 'a' e 'c' | 'a' f 'd' | 'b' f 'c' | 'b' e 'd' ;\ne: 'x' ;\nf: 'x' ;\n",
        ),
        (
            "merged.ram",
            "S = \"a\" E \"c\" | \"a\" F \"d\" | \"b\" F \"c\" | \"b\" E \"d\"\nE = \"x\"\nF = \"x\"\n",
        ),
    ];
    check("kinds", LALR, &files);
}

#[test]
fn expected_conflicts_are_not_told() {
    let [met, unmet] = [1, 2].map(|count| format!("%expect {count}\n{DANGLING}"));
    let files = [
        ("met.y", &*met),
        ("unmet.y", &*unmet),
        ("gone.y", "%expect 1\n%%\ns: 'x' ;\n"),
        ("unsaid.y", DANGLING),
    ];
    check("expect_explained", LALR, &files[..3]);
    check("expect_counted", "grammar --method lalr --format json", &files);
}

#[test]
fn only_so_many_causes_are_explained() {
    let rules = (0..53).map(|n| format!("s: \"k{n}\" s | \"k{n}\" s \"e{n}\" ;\n"));
    let text = format!("%%\ns: 'x' ;\n{}", rules.collect::<String>());
    let stderr = Project::new(&[("many.y", &text)]).run("grammar ./many.y").stderr;
    assert_eq!(stderr.matches("the grammar is ambiguous").count(), 50);
    let last = stderr.rfind("warning").unwrap();
    ramure_tests::snapshot("yacc", "many_causes", &stderr[last..]);
}

#[test]
fn the_two_readings_of_an_ambiguity_have_one_text() {
    let mut rng = Rng::with_seed(11);
    let mut ambiguities = 0;
    for _ in 0..12 {
        let text = crate::lr1::random_grammar(&mut rng);
        let language = language("random.y", &text);
        let bnf = Bnf::new(&language);
        for warning in lr::explain(&language, &bnf, &lr::lalr(&language, &bnf).unwrap()) {
            let symbols = |at: usize| {
                let line = warning.notes[at].lines().nth(1).unwrap();
                Vec::from_iter(line.split_whitespace().filter(|&word| word != "ε"))
            };
            if warning.notes[0].contains("is ambiguous") {
                assert_eq!(symbols(1), symbols(2), "{text}");
                ambiguities += 1;
            }
        }
    }
    assert!(ambiguities > 10);
}
