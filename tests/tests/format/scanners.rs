//! Languages in which white space is not free, and texts that are not printed as written.

use ramure::Source;
use ramure::paragraph::{Paragrapher, Refusal};
use ramure::tree::Piece;
use ramure_tests::{Project, analyzer};

use crate::{STICKY, at_width, format, pascal};

#[test]
fn only_tokens_that_would_fuse_keep_a_space() {
    let formatted = at_width(&analyzer(STICKY), 80, "a b < = ( 1 . 2 ) . . . / * <= if a");
    assert_eq!(formatted, "a b< =(1. 2).. ./ *<=ifa\n");
}

#[test]
fn no_space_enters_a_mode_that_would_keep_it() {
    let grammar = r#"language Strings
mode string
token Name = /[a-z]+/
token Open = "<<" push string
token Text = /[^{>]+/ in string
token Close = ">>" in string pop
token Enter = "{" in string push main
token Leave = "}" pop
skip /\s+/
tight before Leave after Enter
Sum = Value ++ "+"
Value = Name | Open (Text | Enter Sum Leave)* Close
"#;
    assert_eq!(
        at_width(&analyzer(grammar), 80, "a+<< x {  b+c }y>>+d"),
        "a + << x {b + c}y>> + d\n"
    );
}

#[test]
fn line_ends_that_are_tokens_are_neither_added_nor_lost() {
    let grammar = r#"language Lines
token Name = /[a-z]+/
token End = /\n/
comment /#[^\n]*/
skip /[ \t]+/
Lines =
    Line*
Line =
  | Name+ End
  | End
  | "do" End
      Line*
    "done" End
"#;
    let formatted =
        at_width(&analyzer(grammar), 10, "do\nsay   many many words# why\n\n# so\n  done\n");
    assert_eq!(formatted, "do\n  say many many words # why\n\n  # so\ndone\n");
}

#[test]
fn what_the_scanner_skips_is_kept() {
    let grammar =
        "language Pragmas\ntoken Name = /[a-z]+/\nskip /\\s+/\nskip /#[^\\n]*/\nNames = Name+\n";
    assert_eq!(at_width(&analyzer(grammar), 80, "a   b #pragma\nc"), "a b #pragma\n    c\n");
}

#[test]
fn an_included_file_is_not_copied_in() {
    let grammar = "language Parts\ntoken Name = /[a-z]+/\nskip /\\s+/\n\
        include /<[a-z.]+>/ between \"<\" \">\"\nLines =\n    (Name \";\")*\n";
    let project =
        Project::new(&[("g.ram", grammar), ("main", "a ; b;\n<more>\nc;"), ("more", "x;y;")]);
    assert_eq!(project.run("fmt --grammar ./g.ram ./main").to_string(), "a;\nb;\n<more>\nc;\n");
}

#[test]
fn tokens_and_comments_can_be_respelled() {
    let respelling = |piece: Piece<'_>, text: &str| match (piece, text) {
        (Piece::Token(_), "(.") => Some("[".into()),
        (Piece::Token(_), ".)") => Some("]".into()),
        (Piece::Comment(_), _) => Some(text.replace("(*", "{").replace("*)", "}")),
        _ => None,
    };
    let paragrapher = Paragrapher::new().with_respelling(&respelling);
    let formatted = format(pascal(), paragrapher, "program p; begin a(.1.) := 2 (* b *) end.");
    assert_eq!(formatted, "program p;\n\nbegin\n  a[1] := 2 { b }\nend.\n");
}

#[test]
fn a_text_with_other_tokens_or_comments_is_refused() {
    let tree = pascal().parse(Source::new("p.pas", "program p; { a b } begin end.")).tree;
    let verify = |text| Paragrapher::new().verify(&tree, text);
    assert_eq!(verify("PROGRAM p;{ a\n b }begin end ."), Ok(()));
    for text in [
        "program q; { a b } begin end.",
        "program p; { a b } begin end",
        "program p; { a b } begin end. x",
    ] {
        assert!(matches!(verify(text), Err(Refusal::ChangedToken(_))), "{text}");
    }
    for text in [
        "program p; { a c } begin end.",
        "program p; begin end.",
        "program p; { a b } {} begin end.",
    ] {
        assert!(matches!(verify(text), Err(Refusal::ChangedComment(_))), "{text}");
    }
}

#[test]
fn a_text_keeps_its_spelling_unless_another_is_asked_for() {
    let grammar = r#"language Spelled
spelling plain
spelling quote words "'" "'" capitals
token Name = /[a-z]+/
skip /\s+/
Block = "begin" Name ++ ";" "end"
"#;
    let project =
        Project::new(&[("g.ram", grammar), ("a", "'BEGIN'a ;b'END'"), ("b", "'BEGIN'end'END'")]);
    let run = |line: &str| project.run(&format!("fmt --grammar ./g.ram {line}"));
    assert_eq!(run("./a").to_string(), "'BEGIN'\n  a;\n  b\n'END'\n");
    assert_eq!(run("--respell plain ./a").to_string(), "begin\n  a;\n  b\nend\n");
    let clash = run("--respell plain ./b");
    assert_eq!((clash.status, &*clash.stdout), (1, ""));
}
