use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use ramure::Analyzer;
use ramure::source::FileId;
use ramure_tests::Project;

use crate::{WORDS, analyzer, messages, parse};

const BNF: &str = "<S> = <S> <T> #; ;
<S> = ;
<T> = let %ID := <E> ;
<T> = print <E> ;
<E> = %ID ;
<E> = ( <E> + <E> ) ;";

pub const RECOR: &str = r#"Titles "", "", "";
Scanner
  Local 1 2 ; "cut " $0 ""; X 1 2 ; "" $0 " to " %0 ""; Dont_Insert = {"a".."z", #040};
  Global Detection : "lost %s"; Keyword : "?"; Eol : "EOL"; Eof : "EOF"; Halt : "halt";
Parser
  Local
    0 S 2   ; "spell " $1 " " %1 "";
    S 1     ; "respell " $0 " " %0 "";
    1 0 2 3 ; "swap " $0 " " $1 "";
    0 2 3   ; "drop " $1 "";
    0 X 1 2 ; "add " %1 "";
    Dont_Delete = {"print"};
  Forced_Insertion "force " %0 "";
  Global
    Key_Terminals = {";"}; Validation_Length = 2;
    Followers_Number <= 2 : "want %s^( or %s^)";
    Detection : "recover"; Restarting : "resume at %s %s"; Halt : "stop";"#;

fn language() -> Analyzer {
    analyzer(&[("bnf", BNF), ("lecl", WORDS), ("recor", RECOR)])
}

#[test]
fn the_first_model_that_fits_speaks() {
    let language = language();
    for (text, wanted) in [
        ("prnit a;", &["0 spell prnit print"][..]),
        ("print a? ;", &["7 cut ?"]),
        ("let a :- b;", &["7 - to ="]),
        ("let a b := ;", &["6 force :=", "8 drop :="]),
        ("let a := ( b c + ) ;", &["13 force +", "15 drop +"]),
        ("print a print b;", &["8 add ;"]),
        ("print + + + ; print a;", &["6 want %ID or (", "6 recover", "12 resume at ; print"]),
        ("print + + +", &["6 want %ID or (", "6 recover", "11 stop"]),
    ] {
        assert_eq!(messages(&parse(&language, text)), wanted, "{text}");
    }
}

#[test]
fn a_model_may_swap_tokens_but_not_the_end() {
    let bnf = "<S> = a b ;\n<S> = b c a ;\n<S> = b d ;\n<S> = print #; ;";
    let language = analyzer(&[("bnf", bnf), ("lecl", "Tokens Comments = -SP ;"), ("recor", RECOR)]);
    assert_eq!(messages(&parse(&language, "b a")), ["2 swap b a"]);
    assert_eq!(messages(&parse(&language, "a")), ["1 add b"]);
}

#[test]
fn fix_makes_the_corrections() {
    let text = "prnit a print b? ;";
    let project =
        Project::new(&[("l.bnf", BNF), ("l.lecl", WORDS), ("l.recor", RECOR), ("text", text)]);
    assert_eq!(project.run("fix --grammar ./l.bnf ./text").stdout, "print a ; print b ;");
}

#[test]
fn any_text_ends_in_a_lossless_tree() {
    let languages = [language(), analyzer(&[("bnf", BNF), ("lecl", WORDS)])];
    let config = Config {
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..Config::with_cases(300)
    };
    proptest!(config, |(text in "(let|print|prin|a|:=|:|[(+);?é\n]| | ){0,40}")| {
        for language in &languages {
            let tree = parse(language, &text).tree;
            let pieces = tree.pieces(FileId::MAIN);
            prop_assert_eq!(pieces.iter().map(|piece| &text[piece.span().range()]).collect::<String>(), &*text);
            let shown = format!("{tree:?}");
            prop_assert!(shown.starts_with('('));
        }
    });
}
