use crate::{WORDS, analyzer, parse};

fn rules(files: &[(&str, &str)], text: &str) -> Vec<u32> {
    let parse = parse(&analyzer(files), text);
    assert_eq!(parse.diagnostics, []);
    parse.tree.rule_numbers()
}

#[test]
fn a_terminal_has_three_spellings_and_free_text_is_ignored() {
    let bnf = "intro <X> = y ;\n<S> = x #x \"\\170\" ~ note\n ~ <T> ; outro\n<T> =\n* ;\n a;b #; ;";
    assert_eq!(rules(&[("bnf", bnf)], "x x x a;b ;"), [2, 1]);
}

#[test]
fn priorities_settle_operators() {
    let bnf = "<E> = <E> - <E> ;\n<E> = <E> * <E> ;\n<E> = - <E> ;\n<E> = n ;";
    let files = [("bnf", bnf), ("prio", "%left -\n%left *\n%right SIGN\n<E> = - <E> ; %prec SIGN")];
    assert_eq!(rules(&files, "- n * n - n - n"), [4, 3, 4, 2, 4, 1, 4, 1]);
}

#[test]
fn semat_names_leaves_and_lists() {
    let at = "<S> = <A_LIST> / <B_RIGHT_LIST> <END> ; \"ALL\"
<A_LIST> = <A_LIST> , <A> ;
<A_LIST> = + <A> ; \"PLUS\"
<A_LIST> = - ; \"MINUS\"
<A> = ( %ID ) ; \"NAME\"
<B_RIGHT_LIST> = %ID <B_RIGHT_LIST> ;
<B_RIGHT_LIST> = ;
<END> = . ;";
    let analyzer = analyzer(&[("at", at), ("lecl", WORDS)]);
    let tree = |text| format!("{:?}", parse(&analyzer, text).tree);
    assert_eq!(
        tree("+(a),(b) / c d ."),
        r#"(ALL (PLUS (NAME "a") (NAME "b")) (B_RIGHT_LIST (ID "c") (ID "d")) (VOID))"#
    );
    assert_eq!(tree("-,(b) / ."), r#"(ALL (MINUS (NAME "b")) (B_RIGHT_LIST) (VOID))"#);
    let long = parse(&analyzer, &format!("- / {} .", "x ".repeat(50_000)));
    assert_eq!(long.tree.root().abstract_children()[1].node.abstract_children().len(), 50_000);
}

#[test]
fn semc_and_yax_files_give_their_grammar() {
    let semc = "$v(<E>) : int ;\n$\ndecl =\n int n = '$';\n$\n<E> = <E> + %ID ;\n$v(<E>)
  $v(<E>) = $v(<E>') + length($ptext(\"%ID\")); /* $x */\n<E> = ;\n$v(<E>)\n  $v(<E>) = 0;";
    assert_eq!(rules(&[("semc", semc), ("lecl", WORDS)], "+ a"), [2, 1]);
    let yax = "<E> = <E> + %ID ; { $$ = f($1, $3, \"$9\"); }\n<E> = ;";
    assert_eq!(rules(&[("yax", yax), ("lecl", WORDS)], "+ a"), [2, 1]);
}
