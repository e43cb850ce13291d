use ramure::Source;
use ramure::diagnostic::Renderer;
use ramure_algol60::syntax::analyzer;
use ramure_tests::{Project, root, snapshot};

use crate::{check, run};

const SAMPLE: &str = "begin comment all the symbols; real a b; Boolean p; array t[1:2];
a b := 1 000.5#-3 * 2 ^ (7 % 2); p := ! p & a b <= 1 | a b != 2 -> p == a b >= 3;
f(\"text\") then also:(t[1]); go to done; done: end of it";

fn tree(program: &str) -> String {
    let outcome = run("tree --format sexp", program);
    assert_eq!(outcome.stderr, "", "{program}");
    outcome.stdout
}

#[test]
fn every_symbol_in_every_spelling() {
    let parse = analyzer().parse(Source::new("sample", SAMPLE));
    let mut all = String::new();
    for spelling in analyzer().spellings() {
        let source = spelling.rewrite(&parse.tree).unwrap();
        assert_eq!(tree(source.text()), tree(SAMPLE));
        assert_eq!(analyzer().detect_spelling(&source).unwrap().name(), spelling.name());
        all += &format!("=== {}\n{}\n", spelling.name(), source.text());
    }
    snapshot("algol", "spellings", all);
}

#[test]
fn these_mean_the_same() {
    let pairs = [
        ("begin go total end", "begin gototal end"),
        ("begin x := 1e3 + 1 0 . 5 end", "'begin' x := 1'10'3 + 10.5 'End'"),
        ("begin p(\"a\" \"b\") end", "\"BEGIN\" p(\"(\"ab\")\") \"END\""),
        ("begin p := ! p ^ 2 end", "'BEGIN' p := ^ p ^ 2 'END'"),
        ("begin m[0] := 0; l: end", "'BEGIN' m(/0/).=0., l.. 'END'"),
        ("begin goto l end", "\"BEGIN\"\"GO\" \"TO\"l\"END\""),
        ("begin begin end friend; end", "#lang algol60\nbegin begin end endless; end. Prose"),
        ("begin x := #- 2 end", "TITLE|\n_b_e_g_i_n x := º-2 _e_n_d\n|\n1; 2;\n|"),
        (
            "begin integer procedure f; f := x; if a then end",
            "b̲e̲g̲i̲n̲i̲n̲t̲e̲g̲e̲r̲p̲r̲o̲c̲e̲d̲u̲r̲e̲f;f:=x;i̲f̲at̲h̲e̲n̲e̲n̲d̲",
        ),
        ("begin if a & b then end", "'DEBUT' 'si' a 'ET' b 'ALORS' 'FIN'"),
        ("begin array a[(n) % m:(k)]; end", "begin array a[(n) div m:(k)]; end"),
        ("begin real div, code; div := code end", "'BEGIN' 'REAL' div, code; div := code 'END'"),
        ("begin real STEP, End; End := STEP end", "'BEGIN' 'REAL' STEP, End; End := STEP 'END'"),
        ("begin end", "'BEGIN' 'COMMENT' if, e.g., begin then end it's; 'END'"),
    ];
    for (first, second) in pairs {
        assert_eq!(tree(first), tree(second), "{second}");
    }
}

#[test]
fn the_grammar_needs_no_rust() {
    let project = Project::new(&[("a.txt", "'BEGIN' X := 1 'END'")]);
    for file in ["algol60.ram", "spellings.ram", "tokens.ram", "repair.ram"] {
        project.write(file, std::fs::read(root().join("frontends/algol60").join(file)).unwrap());
    }
    let outcome = project.run("tree --format sexp --grammar ./algol60.ram ./a.txt");
    assert_eq!((outcome.stderr, outcome.stdout), (String::new(), tree("begin X := 1 end")));
}

#[test]
fn the_option_overrides_detection() {
    assert_eq!(run("parse --spelling reserved-lower", "begin end").status, 0);
    assert_eq!(run("parse --spelling quote", "begin end").status, 1);
    check("unknown-spelling", "parse --spelling quotes", &["begin end"]);
}

#[test]
fn respelling_refuses_to_change_the_meaning() {
    let programs = [
        "'BEGIN' 'REAL' STEP, Do; STEP := Do 'END'",
        "'BEGIN' 'BEGIN' 'END' OR ELSE; 'END'",
        "TITLE|\n_b_e_g_i_n _e_n_d\n|\n1;\n|",
    ];
    let refusal = |program: &str| {
        let tree = analyzer().parse(Source::new("test.a60", program)).tree;
        let errors = analyzer().spelling("reserved-upper").unwrap().rewrite(&tree).err().unwrap();
        Renderer::new(tree.sources()).render_all(&errors)
    };
    snapshot("algol", "respell-refusals", programs.map(refusal).concat());
}

#[test]
fn repair_writes_as_the_file_does() {
    let programs = [
        "'begin' 'if' x > 0 x := 1 'end'",
        "'BEGIN' 'IF' X > 0 'THN' X := 1 'END'",
        "'BEGIN' X.=1., Y.=2., P(X) Y.=3 'END'",
        "b̲e̲g̲i̲n̲ i̲f̲ x > 0 t̲h̲n̲ x := 1 e̲n̲d̲",
        "DEBUT POUR i := 1 PAS 1 JUSQUA 9 x := 1 FIN",
        "begin x := 2 * -1; p(); x := 1.; real y; x := 0 end",
        "begin if a then if b then x := 1; if a then comment no; x := 2 end",
    ];
    check("repairs", "fix", &programs);
}
