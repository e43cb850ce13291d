use ramure_tests::snapshot;

use crate::recor::RECOR;
use crate::{WORDS, build, parse};

#[test]
fn each_fault_is_shown_at_its_place() {
    let bnf = ("bnf", "<S> = %ID #; print ;");
    let recor = RECOR.replace("0 2 3  ", "0 2 X  ");
    let cases: &[&[(&str, &str)]] = &[
        &[("bnf", "no rule")],
        &[("bnf", "<S> = a;\n<T> = < b ;\n<U> \"c ;")],
        &[("bnf", "<Sum> = <sum> &1 &2 ;")],
        &[bnf, ("prio", "%left print print\n<S> = a ; %prec b")],
        &[("at", "<S> = %A %B ;\n<S> = %A ; \"N\"\n<S> = <S> x ; \"N\"\n<A_LIST> = <A_LIST> x ;")],
        &[("paradis", "<S> = ~INH~ a ;\n<S> = ~COL(0)~ b ;")],
        &[("semc", "$v(<S>, <X>) : int ;\n$\n<S> = a <S> ;\n  $w(<S>) + $v(<S>'')\n<S> = ;")],
        &[("yax", "<S> = a ; { $$ = $2; }")],
        &[bnf, ("lecl", "Tokens %ID = {LETER}+ ;")],
        &[bnf, ("lecl", "Tokens Comments = SP\n%ID = LOWER ;")],
        &[bnf, ("lecl", "Tokens %X = {SP} ; Context %Y ; %X = SP ;")],
        &[bnf, ("lecl", "Classes X = \"z\"..\"a\" ;")],
        &[bnf, ("lecl", WORDS), ("recor", &recor)],
    ];
    let shown = cases.iter().map(|files| {
        let (analyzer, messages) = build(files);
        assert!(analyzer.is_none(), "{files:?}");
        messages
    });
    snapshot("syntax", "faults", shown.collect::<String>());
}

#[test]
fn expressions_that_explode_are_refused() {
    let doubled = (0..40).map(|level| format!("A{} = A{level} A{level} ;", level + 1));
    let doubled = format!("Abbreviations A0 = SP ; {}", doubled.collect::<String>());
    for lecl in [doubled, format!("Tokens X = {}", "(".repeat(100_000))] {
        assert!(build(&[("bnf", "<S> = a ;"), ("lecl", &lecl)]).1.starts_with("error[too-large]"));
    }
}

#[test]
fn a_file_with_a_piece_missing_is_read_or_refused() {
    let files = [
        ("paradis", "<S> = <é> &1 ~COL(3)~ %ID &2 @1 #; ; \"S\"\n<é> = \"é\\101\" print ; 4"),
        (
            "lecl",
            "Classes C = ANY - \"é\" ; Tokens %ID = Union a : -C&1 {\"b\"}+ @Set (1) ; End ; Context Eof ;",
        ),
        ("prio", "%left print\n<é> = \"é\\101\" print ; %prec print"),
        ("recor", RECOR),
    ];
    let semc = [("semc", "$v(<é>) : t ;\n$\n<é> = %A ;\n$v(<é>)\n $ptext(\"%A\"') 'é' /* é */")];
    for files in [&files[..], &semc] {
        for (index, (_, text)) in files.iter().enumerate() {
            for (at, character) in text.char_indices() {
                for cut in [
                    text[..at].to_owned(),
                    [&text[..at], &text[at + character.len_utf8()..]].concat(),
                ] {
                    let mut files = files.to_vec();
                    files[index].1 = &cut;
                    match build(&files) {
                        (Some(analyzer), _) => assert!(parse(&analyzer, "éA ?;; é").has_errors()),
                        (None, messages) => assert!(messages.contains("error["), "{cut}"),
                    }
                }
            }
        }
    }
}
