use fastrand::Rng;
use ramure_tables::Method;
use ramure_tests::{Project, build, snapshot};

#[track_caller]
fn check(name: &str, grammars: &[&str]) {
    let messages = grammars.iter().map(|grammar| build(grammar, Method::Auto).1);
    snapshot(
        "notation",
        name,
        messages.inspect(|message| assert_ne!(message, "")).collect::<String>(),
    );
}

#[test]
fn wrong_syntax() {
    check(
        "syntax",
        &[
            "",
            "A = 'x'\nB = (\"y\"\nC = \"z\";\ntokn N = /x/\nD = \"open\nE = /x/\nF = \"a\" | | \"b\"\nG = \"a\" Label:\"b\"",
        ],
    );
}

#[test]
fn wrong_names() {
    check(
        "names",
        &[
            "token Number = /[0-9]+/\nA = Numbr B<A> C\nC<X> = X\nA = \"x\"",
            "A = B<\"x\">\nB<X> = X | B<B<X>>",
            "token T = \"t\" in other\nleft \"+\" \"+\"\nA = T \"+\"  @priority(sign)",
            "A = \"a\"@shfit",
        ],
    );
}

#[test]
fn useless_and_cyclic_symbols() {
    check(
        "useless",
        &[
            "token T = /t/\nA = \"a\" | B\nB = \"b\" B\nC = \"c\"",
            "A = B | \"a\"\nB = A \"b\"?",
            "A = B*\nB = \"b\"?",
        ],
    );
}

#[test]
fn duplicates() {
    check("duplicates", &["A = \"a\" \"b\"? | \"a\"", "A = x:\"a\" (x:\"b\" | y:\"c\" | y:\"d\")"]);
}

#[test]
fn wrong_tokens() {
    check(
        "tokens",
        &[
            "token T = /t*/\nA = T",
            "token T = /[a-z]+/\ntoken U = /[a-f]+/\nA = T U",
            "token T = /a{digit}/\ntoken U = /a(b/\ntoken W = /^w/\nA = T U W",
            "token T = /[ab]*a[ab]{20}/\nA = T",
        ],
    );
}

#[test]
fn wrong_hints() {
    check("hints", &["repair insert 0 \"a\"\nrepair key \"b\"\nwording german\nA = \"a\""]);
}

#[test]
fn wrong_imports() {
    let project = Project::new(&[
        ("a.ram", "import \"b.ram\"\nA = \"a\""),
        ("b.ram", "import \"a.ram\"\nimport \"c.ram\""),
    ]);
    snapshot("notation", "imports", project.run("grammar ./a.ram"));
}

#[test]
fn a_damaged_grammar_gets_an_analyzer_or_a_message() {
    let mut rng = Rng::with_seed(7);
    for seed in 0..300 {
        let mut grammar = ramure_tests::random_grammar::random_grammar(seed).into_bytes();
        for _ in 0..rng.usize(1..4) {
            let from = rng.usize(..grammar.len());
            let to = rng.usize(..grammar.len());
            grammar[to] = grammar[from];
        }
        let (analyzer, messages) =
            ramure_tests::build_quickly(&String::from_utf8(grammar).unwrap());
        assert_eq!(analyzer.is_none(), messages.contains("error["), "{messages}");
    }
}
