//! The type names of C, in correct and in repaired texts.

use std::process::Command;
use std::sync::LazyLock;

use fastrand::Rng;
use ramure::names::Names;
use ramure::paragraph::Paragrapher;
use ramure::pass::Typed;
use ramure::pipeline::Pipeline;
use ramure::source::FileId;
use ramure::tree::{Event, Format, View};
use ramure::{Analyzer, Node, Parse, Source};
use ramure_tests::{Project, analyzer};

mod generated {
    ramure::include_language!("c89");
}

const GRAMMAR: &str = include_str!("../../../starters/c89/c89.ram");
const PROGRAMS: [&str; 3] = [
    include_str!("../../../starters/c89/samples/typedefs.c"),
    include_str!("../../../starters/c89/samples/words.c"),
    include_str!("../../../starters/c89/samples/machine.c"),
];

static LOADED: LazyLock<Analyzer> = LazyLock::new(|| analyzer(GRAMMAR));

/// Parses with the generated analyzer, and checks that the loaded one agrees.
fn parse(text: &str) -> Parse {
    let [parse, other] =
        [generated::analyzer(), &LOADED].map(|analyzer| analyzer.parse(Source::new("t.c", text)));
    let shown = |parse: &Parse| parse.tree.root().print(Format::Sexp).to_string();
    assert_eq!((shown(&parse), &parse.diagnostics), (shown(&other), &other.diagnostics));
    parse
}

fn nodes(root: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    root.walk(View::Abstract).filter_map(|event| match event {
        Event::Enter(child) => Some(child.node),
        Event::Leave(_) => None,
    })
}

/// Checks that just the names after a `$` are read as types, with so many syntax errors.
#[track_caller]
fn check(marked: &str, errors: usize) {
    let mut text = marked.replace('$', "");
    let parse = parse(&text);
    let types = nodes(parse.tree.root()).filter(|node| node.name() == "TypedefName");
    let starts: Vec<_> = types.map(|node| node.span().start()).collect();
    for &start in starts.iter().rev() {
        text.insert(start, '$');
    }
    assert_eq!((&*text, parse.diagnostics.len()), (marked, errors), "{:?}", parse.diagnostics);
}

#[test]
fn a_type_name_counts_from_the_end_of_its_declarator() {
    check("typedef int T; $T x;", 0);
    check("typedef int T, (*F)($T); $F f;", 0);
    check("int typedef T; $T const typedef U; $U u;", 0);
    check("typedef int T; void f() { $T T[sizeof($T)]; T[0] = sizeof(T); }", 0);
    check("typedef int T; void f() { int T = sizeof(T); }", 0);
    check("typedef int T; void f() { enum { T = ($T)1, U = (T) }; }", 0);
}

#[test]
fn an_ordinary_name_hides_a_type_to_the_end_of_its_scope() {
    check("typedef int T; void f(int x) { { int T; T * x; (T)*x; } ($T)*x; } $T y;", 0);
    check("typedef int T; void f(int T) { T * T; } $T y;", 0);
    check("typedef int T; void f(int T), g($T); $T y;", 0);
    check("typedef int T; void f(n, T) int T; { T * n; } $T y;", 0);
    check("typedef int T; void f(int g(int T), $T x) { $T * y; }", 0);
    check("typedef int T; int (*f(int n))(int T) { $T * y; }", 0);
    check("typedef int T; int (*(f)(int T))(int n) { T * T; }", 0);
    check("int T; void f() { { typedef int T; $T * x; } T * T; }", 0);
    check("typedef int T; void f() { if (1) { int T; } T: ($T)1; }", 0);
}

#[test]
fn tags_members_and_labels_hide_nothing() {
    check("typedef int T; struct T { $T (*T)($T); $T x; } s; $T y = sizeof s.T;", 0);
    check("typedef int T; struct { unsigned T : 1; const $T : 2; } s;", 0);
    check("typedef int T; void f() { T: goto T; { $T * x; } }", 0);
    check("typedef int T; void f() { struct { enum { T } e; } s; T * T; }", 0);
}

#[test]
fn a_parameter_in_brackets_is_a_type_if_it_can_be() {
    check("typedef int T; void f(int ($T), int (x), $T T);", 0);
}

#[test]
fn type_names_hold_across_a_repair() {
    check("typedef int T  $T x; $T * y;", 1);
    check("typedef struct { int x; } A  typedef $A *B; $B b; void f() { $B * c; }", 1);
    check("typedef int T; void f(int T) { T * T  } $T * y;", 1);
    check("typedef int T; void f() { $T * x; { int T; T * T; } x = 1  x = ($T)*x; }", 1);
    check("typedef int T;\nvoid f(int T)\n{\n    T * T;\n\nvoid g()\n{\n    $T * x;\n}\n", 1);
    check("typdef int T; $T x; void f() { $T * y; }", 1);
}

#[test]
fn a_name_that_is_no_type_is_kept_and_reported() {
    check("$Point * origin; int x;", 1);
    let project = Project::new(&[("c.ram", GRAMMAR), ("t.c", "Point * origin;\nint x\n")]);
    let fixed = project.run("fix --grammar ./c.ram ./t.c");
    assert_eq!(fixed.stdout, "Point * origin;\nint x;\n");
    assert!(fixed.stderr.contains("`Point` is not declared as a type"), "{fixed}");
}

/// The parser's idea of the names is undone and redone by each repair. The resolver's never is.
#[test]
fn the_parser_and_the_resolver_agree_on_damaged_texts() {
    let mut rng = Rng::with_seed(1);
    let mut compared = 0;
    for program in PROGRAMS.iter().cycle().take(60) {
        let mut text = (*program).to_owned();
        for _ in 0..rng.usize(1..4) {
            let marks: Vec<_> = text.match_indices([';', ',', '(', ')', '{', '}']).collect();
            let at = marks[rng.usize(..marks.len())].0;
            text.replace_range(at..=at, " ");
        }
        let parse = parse(&text);
        let supposed = parse.diagnostics.iter().filter(|one| one.code == "wrong-kind");
        let supposed: Vec<_> = supposed.map(|one| one.span).collect();
        let analysis = Pipeline::new().run(parse);
        let tree = &analysis.tree;
        let names = analysis.get::<Names>().unwrap();
        let pieces = tree.pieces(FileId::MAIN);
        assert_eq!(
            String::from_iter(pieces.iter().map(|one| tree.sources().text(one.span()))),
            text
        );
        for node in nodes(tree.root()) {
            if node.name() != "TypedefName" {
                continue;
            }
            let name = node.first_token().unwrap();
            let is_type =
                names.declaration_at(name.id()).is_some_and(|found| names.kind(found) == "type");
            assert!(is_type || supposed.contains(&name.span()), "{:?} in:\n{text}", name.span());
            compared += 1;
        }
    }
    assert!(compared > 500, "{compared}");
}

#[test]
fn typed_accessors_look_through_marked_parts() {
    use generated::ast;
    let tree = parse("int f(int n) { enum { A = 1 } e; }").tree;
    let function = nodes(tree.root()).find_map(ast::Function::cast).unwrap();
    assert_eq!(function.declarator().unwrap().text(), "f(int n)");
    assert_eq!(function.body().unwrap().declarations().count(), 1);
    let constant = nodes(tree.root()).find_map(ast::Enumerator::cast).unwrap();
    assert_eq!((constant.name().unwrap().text(), constant.value().unwrap().text()), ("A", "1"));
}

#[test]
fn many_names_and_deep_scopes_are_no_trouble() {
    let count = 20_000;
    let text = format!(
        "typedef int T; void f() {}{} T x;",
        "{ T T; { typedef int T; ".repeat(count),
        "} }".repeat(count)
    );
    assert_eq!(generated::analyzer().parse(Source::new("t.c", text)).diagnostics, []);
}

#[test]
fn a_c_compiler_takes_the_formatted_programs() {
    for (program, width) in PROGRAMS.iter().flat_map(|program| [(program, 30), (program, 80)]) {
        let format = |text| Paragrapher::new().with_width(width).format(&parse(text)).unwrap();
        let formatted = format(program);
        assert_eq!(format(&formatted), formatted);
        let project = Project::new(&[("t.c", &formatted)]);
        let options = ["-std=c89", "-w", "-fsyntax-only"];
        let output = Command::new("cc").args(options).arg(project.path("t.c")).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    }
}
