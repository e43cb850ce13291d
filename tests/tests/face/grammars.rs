//! A program as a grammar, for `--grammar` and the commands on grammars.

use ramure_tests::{Project, files, snapshot};

use crate::{example, run};

/// A keyword that is also a name, and a terminal that starts another.
const CONTEXTUAL: &str = r"
    morpho name: 'a'..'z'+; end
    grammar G
      List ::= List Item /5/ Item //;
      Item ::= 'if' name ':' '=' name ';' /1/ 'let' name ':=' name ';' /2/ '(' name ')' 'if' ';' /3/
               '[' name ')' name ';' /4/;
      ::= ' ' // '\n' /7/;
      ::= anywhere '_' /8/;
    end
    print(ANALYSE(5));
    grammar H Whole ::= 'a' Part /6/; Part ::= 'b' /9/; List ::= '.' /10/; end";

#[test]
fn the_rules_are_the_postfix_string() {
    let program = CONTEXTUAL;
    let text = "if if := let;\nl_et i_f:=a;\n\n";
    let program = program.replace("name ", "name() ");
    let project = Project::new(&[("p.face", &program), ("t", text)]);
    assert_eq!(run(&program, text).to_string(), "1 7 8 8 2 5 7 7\n");
    for options in ["--rules", "--all", "--rules --method top-down", "--rules --method lr1"] {
        let rules = project.run(&format!("parse {options} --grammar ./p.face ./t"));
        assert_eq!(rules.to_string(), "1 7 8 8 2 5 7 7\n", "{options}");
    }
}

#[test]
fn each_of_several_parses_has_the_numbers_of_skipped_characters() {
    let program = r"grammar G E ::= E '+' E /1/ 'a' /2/; ::= ' ' /7/; end";
    let project = Project::new(&[("p.face", program), ("t", "a+a +a ")]);
    let outcome = project.run("parse --all --method glr --grammar ./p.face ./t");
    let mut parses: Vec<_> = outcome.stdout.lines().collect();
    parses.sort_unstable();
    assert_eq!(parses, ["2 2 1 7 2 1 7", "2 2 7 2 1 1 7"], "{outcome}");
}

#[test]
fn each_example_reads_its_text() {
    for path in files("examples-face", "face") {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let program = example(&format!("{name}.face"));
        let text = example(&format!("{name}.txt"));
        let project = Project::new(&[("p.face", &program), ("t", &text)]);
        assert_eq!(project.run("parse --grammar ./p.face ./t").to_string(), "", "{name}");
        assert_eq!(project.run("fix --grammar ./p.face ./t").to_string(), text, "{name}");
    }
}

#[test]
fn tokens_are_those_that_the_parser_gets() {
    let project = Project::new(&[("p.face", CONTEXTUAL), ("t", "if if:=l_et;\nlet x:=?;")]);
    snapshot("face", "tokens", project.run("tokens --grammar ./p.face ./t"));
}

#[test]
fn start_chooses_among_the_axioms() {
    let program = format!("{CONTEXTUAL} FADA(9);");
    let project = Project::new(&[("p.face", &program)]);
    let rules = |start: &str, text| {
        let line = format!("parse --rules --grammar ./p.face --start {start} -");
        project.run_with_input(&line, text).to_string()
    };
    assert_eq!(rules("Whole", "ab"), "9 6\n");
    assert_eq!(rules("Part", "b"), "9\n");
    assert_eq!(rules("H.List", "."), "10\n");
    assert!(rules("Whole", "a b").contains("[stray-character]"), "only G skips blanks");
    assert!(rules("Item", "").contains("List, Whole, H.List, Part"));
}

#[test]
fn the_default_start_is_the_axiom_of_the_text() {
    let program = "
        grammar A S ::= 'a' /1/; end
        grammar B T ::= 'b' /2/; U ::= T T /3/; end
        ANALYSE(1, 'a'); ANALYSE(3);";
    let project = Project::new(&[("p.face", program), ("t", "bb")]);
    assert_eq!(project.run("parse --rules --grammar ./p.face ./t").to_string(), "2 2 3\n");
}

#[test]
fn what_repair_read_ahead_causes_no_second_error() {
    // After `)` either `if` or a name may come, which only the parser's state tells.
    let text = "let a b; (a) if; (a) if; (a) if; [a) if; [a) iffy; let if := if;";
    let project = Project::new(&[("p.face", CONTEXTUAL), ("t", text)]);
    let fixed = project.run("fix --grammar ./p.face ./t");
    assert_eq!(fixed.stderr, "t:1:6: insert `:=`\n");
    project.write("fixed", &fixed.stdout);
    assert_eq!(project.run("parse --grammar ./p.face ./fixed").to_string(), "");
    assert_eq!(project.run("parse --grammar ./p.face ./t"), project.run("run ./p.face ./t"));
    let tokens = project.run("tokens --format json --grammar ./p.face ./t").stdout;
    assert_eq!(tokens.lines().count(), 34);
    assert_eq!(tokens.matches(r#""kind":"if""#).count(), 3);
}

#[test]
fn fix_writes_no_blank_that_is_not_skipped() {
    let program = "morpho n: '0'..'9'; end grammar G S ::= 'a' n 'b' 'c' 'd' 'e' /1/; end";
    let project = Project::new(&[("p.face", program)]);
    let fixed = |text| project.run_with_input("fix --grammar ./p.face -", text).stdout;
    assert_eq!([fixed("a1cde"), fixed("abcde")], ["a1bcde", "a0bcde"]);
}

#[test]
fn generated_sentences_parse() {
    let cases = [("algol", "Program"), ("letters", "File"), ("letters", "Letter")];
    for (name, start) in cases {
        let project = Project::new(&[("p.face", &example(&format!("{name}.face")))]);
        for options in ["--cover", "--count 8"] {
            let sentences = project.run(&format!("generate {options} --start {start} ./p.face"));
            assert!(sentences.stdout.lines().count() > 0, "{sentences}");
            for text in sentences.stdout.lines() {
                let line = format!("parse --grammar ./p.face --start {start} -");
                assert_eq!(project.run_with_input(&line, text).to_string(), "", "{text}");
            }
        }
    }
}

#[test]
fn grammar_counts_the_rules_with_no_number() {
    let project = Project::new(&[("p.face", &example("letters.face"))]);
    assert!(project.run("grammar --format json ./p.face").stdout.contains(r#""rules":10"#));
}

#[test]
fn convert_warns_of_what_it_loses() {
    let project = Project::new(&[("p.face", &example("expressions.face")), ("t", "(a+b)*c+a\n")]);
    let converted = project.run("convert ./p.face");
    assert_eq!(converted.stderr, "");
    project.write("p.ram", converted.stdout);
    let rules = project.run("parse --rules --grammar ./p.ram ./t");
    assert_eq!(rules.to_string(), "5 4 2 6 4 1 8 4 7 3 2 5 4 1\n");

    project.write("p.face", CONTEXTUAL);
    let converted = project.run("convert ./p.face");
    snapshot("face", "convert", &converted);
    project.write("p.ram", converted.stdout);
    assert_eq!(project.run_with_input("parse --grammar ./p.ram -", "let a := b;").status, 0);
}
