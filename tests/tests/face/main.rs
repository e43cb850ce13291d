//! The FACE front end, through the command line.

mod grammars;

use std::fs;

use ramure_tables::Method;
use ramure_tests::{Outcome, Project, files, root, snapshot};

fn run(program: &str, text: &str) -> Outcome {
    Project::new(&[("p.face", program), ("t", text)]).run("run ./p.face ./t")
}

fn example(name: &str) -> String {
    fs::read_to_string(root().join("examples-face").join(name)).unwrap()
}

#[track_caller]
fn prints(program: &str, text: &str, expected: &str) {
    assert_eq!(run(program, text).to_string(), expected);
}

/// Snapshots what each program says, and checks its exit status.
fn refused(name: &str, status: u8, programs: &[&str]) {
    let transcript = |program: &&str| {
        let outcome = run(program, "a");
        assert_eq!(outcome.status, status, "{program}\n{outcome}");
        outcome.to_string()
    };
    snapshot("face", name, programs.iter().map(transcript).collect::<Vec<_>>().join("\n"));
}

#[test]
fn the_thesis_example_gives_its_postfix_string() {
    prints(&example("expressions.face"), "(a+b)*c+a", "5 4 2 6 4 1 8 4 7 3 2 5 4 1\n");
}

#[test]
fn every_method_that_takes_an_example_gives_the_same_output() {
    for path in files("examples-face", "face") {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let program = example(&format!("{name}.face"));
        let text = example(&format!("{name}.txt"));
        let project = Project::new(&[("p.face", &program), ("t", &text)]);
        assert_eq!(project.run("check ./p.face").to_string(), "");
        let usual = project.run("run ./p.face ./t");
        assert_eq!(usual.status, 0, "{usual}");
        let mut methods = Vec::new();
        for &(_, method) in Method::NAMES {
            let outcome = project.run(&format!("run ./p.face ./t {method}"));
            if !outcome.stderr.contains("[no-method]") {
                assert_eq!(outcome, usual, "{name} by {method}");
                methods.push(method);
            }
        }
        snapshot("face", name, format!("{usual}\nby {}", methods.join(" ")));
    }
}

#[test]
fn the_examples_are_formatted() {
    for path in files("examples-face", "face") {
        let program = fs::read_to_string(path).unwrap();
        let outcome = Project::new(&[("p.face", &program)]).run("fmt --diff ./p.face");
        assert_eq!(outcome.to_string(), "");
    }
}

#[test]
fn the_programs_of_the_manual_run() {
    let manual = fs::read_to_string(root().join("docs/reference/face.md")).unwrap();
    let blocks = manual.split("```face\n").skip(1).map(|rest| rest.split("```").next().unwrap());
    let outputs: Vec<_> = blocks.map(|program| run(program, "3 + 4 + 5\n").to_string()).collect();
    assert_eq!(outputs, ["12\n", "[3] 2 [4] 1 [5] 1\ntop-down\n((3 + 4) + 5)\n"]);
}

#[test]
fn fada_tries_the_methods_in_order() {
    let program = "
        grammar A S ::= S 'a' /1/ 'b' /2/; end
        grammar B S ::= X 'x' /3/ Y 'y' /4/; X ::= 'a' /5/; Y ::= 'a' /6/; end
        print(FADA(1), ' ', FADA(3));";
    prints(program, "", "top-down bounded-context\n");
}

#[test]
fn the_axiom_is_chosen_at_run_time() {
    let program = "
        grammar G S ::= T T /1/; T ::= 'a' /2/; end
        for n in [1, 2] do print(ANALYSE(n, slice('aa', n, 2))); end";
    prints(program, "", "2 2 1\n2\n");
}

#[test]
fn skipped_characters_leave_their_numbers() {
    let program = r"grammar G S ::= 'ab' S /1/ /2/; ::= '\n' /7/; ::= anywhere '_' /8/; end print(ANALYSE(1));";
    prints(program, "\na_b\nab\n", "7 8 7 2 1 1 7\n");
}

#[test]
fn terminals_are_read_according_to_the_state() {
    let program = "
        morpho name: 'a'..'z'+; end
        grammar G S ::= 'if' name(first) ':' '=' name(second) ':=' name() /1/; ::= ' ' //; end
        procedure first(word) = word & 1;
        procedure second(word) = word & 2;
        print(ANALYSE(1));";
    prints(program, "if if := x := y", "[if1] [x2] 1\n");
}

#[test]
fn procedures_compute() {
    let program = "
        procedure factorial(n) if n < 2 then return 1; end return n * factorial(n - 1); end
        var t := {'a': [1, 2], 3: true};
        push(t['a'], factorial(20));
        t['self'] := t;
        remove(t, 3);
        print(t, ' ', -7 mod 2, ' ', 'a' < 'b' and not 1 = 2, ' ', join(range(1, 3), '+'));
        var i := 0;
        while i < 3 do
          i := i + 1;
          if i = 1 then write('é'[1]); elsif i = 2 then write(code('A')); else write(character(66)); end
        end
        print(pop([string(4)]), read(), read(), source(), line());";
    let project = Project::new(&[("p.face", program), ("t", "x\ny")]);
    assert_eq!(
        project.run_with_input("run ./p.face ./t", "in\r\n").to_string(),
        "{a: [1, 2, 2432902008176640000], self: ...} -1 true 1+2+3\né65B4infalsex\ny2\n"
    );
}

#[test]
fn deep_texts_and_values_take_no_machine_stack() {
    let program = "
        grammar G S ::= '(' S ')' /1/ /2/; end
        row R for G rule 1 (inner) = [inner]; rule 2 () = 0; end
        print(length(string(ANAPPLYSE(1, R))));";
    prints(program, &("(".repeat(20_000) + &")".repeat(20_000)), "40001\n");
}

#[test]
fn errors_are_placed_in_the_text() {
    let calculator = example("calculator.face");
    let outcomes = [
        run(&calculator, "1;\n2 + x;\n4 / (1 - 1);\n"),
        run(&calculator, "1;\n2 + ;\n3;\n4;\n5;\n(4 $ 2);\n"),
        run(&calculator, "1 +"),
        run("grammar G S ::= 'a' /1/; end ANALYSE(1);", "a\n"),
        run(&example("algol.face"), "BEGIN REAL a; b := 1; GOTO c END"),
    ];
    assert!(outcomes.iter().all(|outcome| outcome.status == 1));
    snapshot("face", "text-errors", outcomes.map(|outcome| outcome.to_string()).join("\n"));
}

#[test]
fn static_errors() {
    refused(
        "static-errors",
        1,
        &[
            "print(totl);",
            "procedure f(a) end\nf();\nprint(f(1), length());\nreturn;\nf := 1;",
            "grammar G S ::= 'a' /1/ '' /1/; recovery ';'; end\nANALYSE(9);",
            "morpho a: a; b: 'z'..'a'; c: 'c'*; end\ngrammar G S ::= c a b /1/; end",
            "grammar G S ::= 'a' /1/; end\nrow R for G rule 2 () end end",
            "grammar G S ::= 'a' /1/ 'b' /2/; end\nrow R for G rule 1 (x) = x; end\nANAPPLYSE(1, R);",
            "grammar G S ::= 'a' /1/; end grammar H S ::= 'a' /2/; end\nrow R for G end\nANAPPLYSE(2, R);",
            "grammar G E ::= E '+' E /1/ 'a' /2/; end",
            "grammar G E ::= E 'a' /1/; end",
            "morpho w: 'a'; end\ngrammar G S ::= w 'x' /1/ w() 'y' /2/; end",
            "grammar G S ::= 'a' /1/ | 'b' /2/; end",
            r"print('\d');",
        ],
    );
    let long = format!("print({}1);", "1 + ".repeat(1500));
    assert!(run(&long, "").stderr.contains("[too-deep]"));
}

#[test]
fn lexical_procedures_clash_only_after_one_text() {
    let clashes = |rules: &str| {
        let program = format!("morpho w: 'a'; end grammar G {rules} end");
        let outcome = Project::new(&[("p.face", &program)]).run("check ./p.face");
        assert_eq!(outcome.status != 0, outcome.stderr.contains("[lexical-clash]"), "{outcome}");
        outcome.status != 0
    };
    assert!(clashes("S ::= 'x' M w /1/ 'x' w() 'y' /2/; M ::= //;"));
    assert!(clashes("S ::= A w /1/; A ::= 'x' // 'x' w() 'y' //;"));
    assert!(clashes("S ::= A w /1/ B w() /2/; A ::= 'x' //; B ::= 'x' //;"));
    assert!(!clashes("S ::= w w() /1/;"));
    // LALR(1) would merge the states that end `A`.
    assert!(!clashes("S ::= 'x' A w /1/ 'y' A w() /2/; A ::= 'z' //;"));
}

#[test]
fn analysis_resumes_at_a_recovery_terminal() {
    let resumed = |recovery: &str| {
        let program = format!(
            "morpho name: 'a'..'z'+; end
             grammar G
               S ::= S ';' I /1/ I //; I ::= name '=' E //; E ::= E '+' name // name //;
               ::= ' ' //; {recovery}
             end
             ANALYSE(1);"
        );
        let text = "a = b = + + x = ; c = + x x ; d = e ; f = g";
        let project = Project::new(&[("p.face", &program), ("t", text)]);
        assert_eq!(project.run("run ./p.face ./t"), project.run("parse --grammar ./p.face ./t"));
        project.run("fix --grammar ./p.face ./t").stdout
    };
    assert_eq!(resumed(""), "a = b; d = e ; f = g");
    assert_eq!(resumed("recovery ';';"), "a = b; c = x ; d = e ; f = g");
}

#[test]
fn run_time_errors() {
    refused(
        "run-time-errors",
        3,
        &[
            "print('before');\nprint(1 / 0);",
            "print([1][2]);",
            "print(1 + 'a');",
            "procedure f(n) = f(n + 1);\nf(0);",
            "grammar G S ::= 'a' /1/; end\nrow R for G rule 1 () = ANAPPLYSE(1, R); end\nANAPPLYSE(1, R);",
        ],
    );
}

#[test]
fn the_other_commands_take_programs() {
    let program = example("expressions.face");
    let broken = "var x := 1\nprint(x);\n";
    let project = Project::new(&[("p.face", &program), ("b.face", broken)]);
    assert_eq!(project.run("fix ./b.face").stdout, "var x := 1;\nprint(x);\n");
    assert_eq!(project.run("run ./p.face ./missing").status, 2);
    project.write("c.face", example("calculator.face"));
    let tree = project.run_with_input("tree --grammar ./c.face -", "let x = 12;");
    snapshot("face", "commands", format!("{}\n{tree}", project.run("xref ./c.face")));
}
