use ramure::Source;
use ramure_grammar::Bnf;
use ramure_notations::Notation;
use ramure_tables::lr;
use ramure_tests::Project;

use crate::{check, language};

const EVERYTHING: &str = r#"
%{ const char *closer = "%}"; /* %} */ %}
%require "3.8" %language "c++" %skeleton "lalr1.cc" %header %defines "x.h"
%define api.value.type variant %define api.prefix {calc} %define parse.trace
%name-prefix="calc" %output "x.cc" %file-prefix "x" %pure_parser %error-verbose %locations
%debug %verbose %no-lines %token-table %yacc %expect 0
%code requires { struct S { char c = '}'; }; } %union value { int n; }
%param {int a} {int b} %lex-param {int c} %parse-param {int d} %initial-action { @$.x = 1; };
%left "+" '-'
%token END 0 _("end of file") PLUS 0x12C "+"
%token <std::map<int, a->b>> NUM 258 "number", <char> dashed-name.x
%precedence NEG
%nterm <int> sum
%type <int> line
%destructor { free($$); } <*> <> NUM
%printer { yyo << $$; } <int>
%%
#line 7 "other.y"
input: %empty | input line
line /* here */ [result] // and here
  : sum[value] end { print($value); }
  | error '\n' ;; | '\x21' <int>{ $$ = 1; }[one] dashed-name.x %dprec 1 %merge <pick>
%token LATE;
end: '\n' | ';' LATE | END
sum: sum PLUS sum | sum '-' sum | '-' sum { neg(); } %prec NEG | "number" | %?{ ok() } {} '(' sum ')'
%%
int main() { unbalanced ' " {
"#;

/// Its states, and its conflicts of both kinds.
fn counts(text: &str) -> [usize; 3] {
    let language = language("test.y", text);
    let lr = lr::lalr(&language, &Bnf::new(&language)).unwrap();
    let counts = lr.counts(&language);
    [lr.state_count(&language), counts.shift_reduce, counts.reduce_reduce]
}

#[test]
fn every_declaration_is_read() {
    check("everything", "convert", &[("all.y", EVERYTHING)]);
}

#[test]
fn no_cut_of_a_file_makes_the_reader_panic() {
    for (at, _) in EVERYTHING.char_indices() {
        for text in [&EVERYTHING[..at], &EVERYTHING[at..]] {
            let reading = Notation::Yacc.read(Source::new("cut.y", text));
            let has_error = reading.diagnostics.iter().any(|one| one.is_error());
            assert_eq!(reading.language.is_none(), has_error, "{text}");
        }
    }
}

/// The figures are Bison 3.8's, with unreachable states kept.
#[test]
fn counts_are_those_of_bison() {
    let cases = [
        ("%% s: 'a' | dead ; dead: dead 'b' ; unused: 'c' ;", [4, 0, 0]),
        ("%nterm none %% s: 'a' | none ;", [4, 0, 0]),
        ("%start a b %% a: 'x' b ; b: 'y' ;", [10, 0, 0]),
        ("%left '+' %% e: e '+' e | 'n' ;", [6, 0, 0]),
        ("%left '+' %no-default-prec %% e: e '+' e | 'n' ;", [6, 1, 0]),
        ("%token X %left '+' %% e: e '+' e %prec X | 'n' ;", [6, 1, 0]),
        ("%left '+' %% e: e '+' '!' e | 'n' ;", [7, 1, 0]),
        ("%% s: {} 'a' | {} 'a' | {} 'a' ;", [9, 0, 2]),
        ("%token END 0 %% s: 'a' | 'a' END ;", [5, 1, 0]),
        ("%% s: s | 'a' | 'a' ;", [4, 1, 1]),
    ];
    for (text, wanted) in cases {
        assert_eq!(counts(text), wanted, "{text}");
    }
}

#[test]
fn code_is_skipped_with_its_strings_and_comments() {
    let cases = [
        ("c", r#"{ s = "}\"}"; c = '}'; d = '\''; /* } */ }"#),
        ("c", "{ // } \\\n } still a comment\n }"),
        ("c", "{ if (a) <% b <<= 1; } }"),
        ("c", "{\n#error don't\n}"),
        ("c++", r#"{ n = 1'000; c = '}'; s = R"x( ")} )x"; }"#),
        ("java", "{ s = \"\"\"\n } \" \n\"\"\"; // \\\n }"),
        ("d", r#"{ s = `}\`; t = r"}\"; /+ /+ } +/ } +/ }"#),
    ];
    for (host, code) in cases {
        let text = format!("%language \"{host}\"\n%%\ns: 'a' {code} | 'b' ;");
        assert_eq!(language("test.y", &text).rules.len(), 2, "{code}");
    }
}

#[test]
fn a_text_is_parsed_with_its_terminals_as_written() {
    let project = Project::new(&[("all.y", EVERYTHING)]);
    let rules = |text| project.run_with_input("parse --rules --grammar ./all.y -", text).stdout;
    assert_eq!(rules("NUM + number PLUS - NUM\n"), "1 12 12 9 12 11 9 6 3 2\n");
}

#[test]
fn faults_are_told_at_their_place() {
    let files = [
        ("empty.y", ""),
        ("no-separator.y", "%token A\ns: A ;\n"),
        ("no-rules.y", "%token A\n%%\n"),
        ("code.y", "%%\ns: 'a' { if (x) { y(); } ;\n"),
        ("prologue.y", "%{\nint x;\n%%\ns: ;\n"),
        ("comment.y", "%%\ns: /* 'a' ;\n"),
        ("tag.y", "%token <int A\n%%\ns: A ;\n"),
        ("string.y", "%%\ns: \"a ;\n"),
        ("character.y", "%%\ns: 'a ;\n"),
        ("operator.y", "%%\ns: 'a'* ;\n"),
        (
            "declarations.y",
            "%tokn A\n%left\n%expect many\n%token B 99999999999999999999\n%define lr.type slr\n%start s\n%prec A\nt: ;\n%%\ns: ;\n",
        ),
        (
            "rules.y",
            "%%\n'a': ;\na: 'ab' ;\nb: '\\q' ;\nc: 'c' %empty ;\nd: %prec A %prec B ;\ne: 1 ;\nf: a[x ;\n",
        ),
        (
            "symbols.y",
            "%token A \"a\" B \"a\" NUMBER\n%token A \"b\"\n%left A\n%right A\n%start B\n%%\ns: NUMBR t %prec P ;\nA: ;\nerror: ;\n",
        ),
        ("useless.y", "%%\ns: 'a' | 'a' | dead ;\ndead: dead 'b' ;\nunused: 'c' ;\n"),
    ];
    check("faults", "grammar --format json", &files);
}
