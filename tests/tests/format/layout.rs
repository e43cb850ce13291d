//! Pictures, marks, and the breaking of full lines.

use std::fs;

use ramure::paragraph::{Indent, KeywordCase, Paragrapher};
use ramure_tables::Method;
use ramure_tests::{analyzer, build, files, snapshot};

use crate::{CARELESS, CURLY, at_width, format, pascal};

#[test]
fn the_examples_are_formatted() {
    for path in files("examples-pascal", "pas") {
        let text = fs::read_to_string(&path).unwrap();
        assert_eq!(format(pascal(), Paragrapher::new(), &text), text, "{}", path.display());
    }
}

#[test]
fn every_construct_of_pascal() {
    let text = "PROGRAM p(input,output);LABEL 1,2;CONST a=-1;TYPE link=^cell;\
        colour=(red,orange,yellow,green,blue,indigo,violet,ultraviolet,infrared,black);\
        cell=PACKED RECORD key:1..9;CASE tag:colour OF red,green:(x,y:real;z:link);blue:();END;\
        empty=RECORD END;VAR first,second,third,fourth,fifth,sixth,seventh,eighth,ninth:\
        ARRAY(.1..9,char.)OF SET OF colour;FUNCTION f(n:integer):real;FORWARD;\
        PROCEDURE outer(VAR rows:ARRAY[low..high:integer]OF real;FUNCTION g(x:real):real);\
        PROCEDURE inner;PROCEDURE innermost;BEGIN END;BEGIN END;BEGIN inner END;FUNCTION f;BEGIN f:=0 END;\
        BEGIN 1:p^.next^.key:=-a[i,j]*2;;2:WHILE NOT done DO BEGIN GOTO 1 END;\
        IF a THEN BEGIN b END ELSE IF c THEN ELSE BEGIN d;END;REPEAT UNTIL x IN[1..2,3];\
        FOR position:=the1first(candidate,table)DOWNTO the1last(candidate,table)DO WITH r,s DO t;\
        CASE k OF 1,2:write(x:8:2);3:BEGIN y END;4:;END;\
        total:=first*second*third+fourth*fifth*sixth+seventh*eighth*ninth-f(first+second)END.";
    snapshot("format", "pascal", at_width(pascal(), 60, text));
}

#[test]
fn every_mark() {
    let text = "fn empty(){} fn distance(latitude,longitude,altitude,radius){let x;\
        if(a){b;}else if(c)d;else{e;}let small=[1,2];\
        let primes=[2,3,5,7,11,13,17,19,23,29,31,37,41,43,47,53];\
        each(items,fn{print(- -1);});let far=alpha*beta*gamma+delta*epsilon||zeta*(eta+theta);}";
    snapshot("format", "marks", at_width(&analyzer(CURLY), 40, text));
}

#[test]
fn a_grammar_with_no_layout_is_readable() {
    let text = "module m;var a,b:int;proc p(x,y){var c:int;var d:int;}begin a:=-b*(c+1);\
        if a then b:=f(a,2);while b do b:=b-1;a:=a od else fi;\
        total:=first*second*third+fourth*fifth*sixth+seventh end.";
    snapshot("format", "careless", at_width(&analyzer(CARELESS), 40, text));
}

#[test]
fn width_is_that_of_a_screen() {
    let call =
        |word: &str| at_width(&analyzer(CURLY), 22, &format!("fn f(){{g(\"{word}\",1234);}}"));
    assert_eq!(call("e\u{301}e\u{301}e\u{301}e\u{301}e\u{301}e\u{301}").lines().count(), 3);
    assert_eq!(call("界界界界").lines().count(), 4);
}

#[test]
fn indentation_and_case_can_be_set() {
    let paragrapher = Paragrapher::new().with_indent(Indent::Tabs);
    let text = "program P; begin if Odd(x) then y END.";
    let shown = |case| format(pascal(), paragrapher.with_keywords(case), text);
    assert_eq!(shown(KeywordCase::Upper), "PROGRAM P;\n\nBEGIN\n\tIF Odd(x) THEN\n\t\ty\nEND.\n");
    assert_eq!(
        shown(KeywordCase::Capitalized),
        "Program P;\n\nBegin\n\tIf Odd(x) Then\n\t\ty\nEnd.\n"
    );
    assert_eq!(shown(KeywordCase::Keep), "program P;\n\nbegin\n\tif Odd(x) then\n\t\ty\nEND.\n");
    let where_case_matters = Paragrapher::new().with_keywords(KeywordCase::Upper);
    assert_eq!(format(&analyzer(CURLY), where_case_matters, "fn f(){}"), "fn f() {\n}\n");
}

#[test]
fn deep_and_long_text_stays_within_the_width() {
    let depth = 10_000;
    for body in [
        "begin ".repeat(depth) + &"end ".repeat(depth),
        format!("x := {}1{}", "(".repeat(depth), ")".repeat(depth)),
        format!("x := {}1{}", "f(a, ".repeat(depth), ")".repeat(depth)),
        format!("x := p{}", "^.next".repeat(depth)),
        format!("x := 1{}", " + 2 * y".repeat(depth)),
        "if a then b else ".repeat(depth),
    ] {
        let formatted = at_width(pascal(), 80, &format!("program p; begin {body} end."));
        assert_eq!(formatted.lines().find(|line| line.len() > 80), None);
    }
}

#[test]
fn indentation_stops_at_the_margin_limit() {
    let formatted =
        format(&analyzer(CURLY), Paragrapher::new().with_margin_limit(6), "fn f(){{{x;}}}");
    assert_eq!(formatted, "fn f() {\n    {\n      {\n      x;\n      }\n    }\n}\n");
}

#[test]
fn wrong_layout_is_explained() {
    let grammar = "language Wrong\ntight \",\"\ntight before \"?\"\nlayout width 3\n\
        layout keywords loud\nlayout margin 2\nlayout depth 2\ntight between \"x\"\n\
        List @wrap = Item@fill \",\" @inset Item@hug(Iten) Item@flush Item+@fit(3)\nItem = \"x\" \"y\"\n";
    let (analyzer, messages) = build(grammar, Method::Auto);
    assert!(analyzer.is_none());
    snapshot("format", "wrong-layout", messages);
}

#[test]
fn what_is_hugged_does_not_break_its_header() {
    let grammar = r#"token Name = /[a-z]+/
skip /\s+/
Loop = "for" Name @wrap "to" Name
         Block@hug(Block)
Block = "{"
          Name
        "}"
"#;
    let shown = |width| at_width(&analyzer(grammar), width, "for first to last { a }");
    assert_eq!(shown(19), "for first to last {\n  a\n}\n");
    assert_eq!(shown(18), "for first\n    to last {\n  a\n}\n");
}
