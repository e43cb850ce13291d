use fastrand::Rng;
use ramure_grammar::model::{Lexicon, Pattern};
use ramure_grammar::{Bnf, Language};
use ramure_notations::print;
use ramure_tables::lr;
use ramure_tests::Project;

use crate::{check, language};

const RICH: &str = r#"language Rich  files "*.rich"
start Block Item

ignore case
mode text
/// A word.
token Name = /[_\p{L}]\w*/
token Number = /[0-9]{1,3}(\.[0-9]+|\/[^\n\]\-])?/
token Quote = "\"" push text
token Piece = /[^"]+/ in text
token Unquote = "\"" in text pop
token "<>" = "<>" | "≠"
comment "(*" ... "*)" nested
skip /\s+/
contextual "to" as Name

left "+" "-"
right sign

/// The whole.
Block =
    "begin"
      items:Item ++ ";"

    "end" {closed}

Item =
  /// A choice.
  | If:    "if" test:Sum
             Item
           ("else"@shift Item)?
  | Call:  Name&is_routine ~ "(" {opened} arguments:(Sum | "to") ** "," ")"
  | Quote Piece* Unquote

Sum =
  | Binary: left:Sum op:("+" | "-") right:Sum
  | Minus:  "-" Sum @priority(sign)

Item |= "<>"

Sum |= Number
"#;

#[test]
fn a_native_grammar_is_printed_as_it_was_written() {
    let printed = print::ram(&language("rich.ram", RICH), &mut Vec::new());
    ramure_tests::snapshot("yacc", "ram_to_ram", &printed);
    assert_eq!(print::ram(&language("rich.ram", &printed), &mut Vec::new()), printed);
}

#[test]
fn instances_are_written_out() {
    let text = "// Pairs.\nS = Pair<\"a\"> Pair<S>?\nPair<X> = \"(\" X X \")\"\n";
    check("instances", "convert", &[("pairs.ram", text)]);
}

#[test]
fn to_yacc() {
    check("ram_to_yacc", "convert --to yacc", &[("rich.ram", RICH)]);
}

#[test]
fn names_become_valid_and_rules_keep_their_numbers() {
    let grammar = "%token a.b a-b a_b\n%nterm none\n%expect 1\n%left '+'\n%%\n\
        /* The first. */\ntoken: left '+' \"+\" | none ;\nleft: a.b[First] ;\n\
        token: a-b {} {} | a_b token | a_b token '+' %prec a_b ;\n";
    check("names", "convert", &[("odd-names.y", grammar)]);
    let project = Project::new(&[("odd.y", grammar)]);
    project.write("odd.ram", project.run("convert ./odd.y").stdout);
    for path in ["./odd.y", "./odd.ram"] {
        let outcome =
            project.run_with_input(&format!("parse --rules --grammar {path} -"), "a_b a-b +");
        assert_eq!((outcome.status, &*outcome.stdout), (0, "4 6\n"), "{outcome}");
    }
}

#[test]
fn from_syntax() {
    let project = Project::new(&[
        (
            "tree.at",
            "<ITEM_LIST> = <ITEM_LIST> <an item> ;\n<ITEM_LIST> = <an item> ; \"ITEMS\"\n\
             <an item> = %ID @1 ! ; \"NAME\"\n<an item> = - <an item> ;\n<an item> = ( <an item> &2 ) ;\n",
        ),
        ("pick.bnf", "<S> = <A> ;\n<S> = <B> ;\n<A> = x ;\n<B> = x ;\n"),
        ("pick.prio", "%left low\n%left high\n<A> = x ; %prec low\n<B> = x ; %prec high\n"),
    ]);
    let outcomes = ["tree.at", "pick.bnf"].map(|name| project.run(&format!("convert ./{name}")));
    ramure_tests::snapshot("yacc", "from_syntax", outcomes.map(|one| one.to_string()).join("\n"));
}

#[test]
fn a_conversion_has_the_same_parser() {
    let facts = |language: &Language| {
        let bnf = Bnf::new(language);
        let lr = lr::lalr(language, &bnf).unwrap();
        let rules = bnf.schema.productions.keys().map(|id| bnf.show_production(id, None));
        let lost = lr.unshifted.iter().chain(&lr.forbidden).map(Vec::len).sum::<usize>();
        (rules.collect::<Vec<_>>(), lr.conflicts.len(), lost)
    };
    let mut rng = Rng::with_seed(3);
    for _ in 0..100 {
        let text = crate::lr1::random_grammar(&mut rng);
        let original = language("random.y", &text);
        let native = language("random.ram", &print::ram(&original, &mut Vec::new()));
        let back = language("random.y", &print::yacc(&native, &mut Vec::new()));
        assert_eq!(facts(&native), facts(&original), "{text}");
        assert_eq!(facts(&back), facts(&original), "{text}");
    }
}

#[test]
fn a_grammar_with_spellings_is_printed_as_it_is() {
    let text = "stray /[?]/\n\nS = \"a\"  // Kept.\n";
    assert_eq!(Project::new(&[("a.ram", text)]).run("convert ./a.ram").stdout, text);
}

#[test]
fn a_paradis_layout_is_carried_over() {
    let grammar = "<block> = begin\n             <call>\n          end ;\n<call>  = go ( x ) ;\n";
    let project = Project::new(&[("a.paradis", grammar)]);
    let converted = project.run("convert ./a.paradis");
    project.write("a.ram", &converted.stdout);
    let formatted = project.run_with_input("fmt --grammar ./a.ram -", "begin go ( x ) end");
    assert_eq!(formatted.stdout, "begin\n   go(x)\nend\n", "{converted}{formatted}");
}

#[test]
fn priorities_choose_between_rules_except_in_yacc() {
    let grammar =
        "%left LOW\n%left HIGH\n%%\ns: a | b ;\na: 'x' %prec LOW ;\nb: 'x' %prec HIGH ;\n";
    check("priorities", "convert", &[("pick.y", grammar)]);
    let project = Project::new(&[("pick.y", grammar)]);
    project.write("pick.ram", project.run("convert ./pick.y").stdout);
    let rules = |name| project.run_with_input(&format!("parse --rules --grammar ./{name} -"), "x");
    assert_eq!([rules("pick.y").stdout, rules("pick.ram").stdout], ["3 1\n", "4 2\n"]);
}

#[test]
fn a_keyword_that_was_never_scanned_still_is_not() {
    let mut language = language("a.ram", "token Name = /[a-z]+/\nS = \"if\" | Name\n");
    let mut lexicon = language.lexicon.to_native(&mut Vec::new());
    lexicon.lexemes.retain(|lexeme| matches!(lexeme.pattern, Pattern::Regex(_)));
    language.lexicon = Lexicon::Native(lexicon);
    let project = Project::new(&[("a.ram", &print::ram(&language, &mut Vec::new()))]);
    assert_eq!(project.run_with_input("parse --rules --grammar ./a.ram -", "if").stdout, "2\n");
}
