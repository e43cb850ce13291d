//! One fault, one message, the right fix.

mod properties;

use ramure_tests::{Project, snapshot};

const JSON: &str = r#"
token String = /"[^"\n]*"/
token Number = /[0-9]+/
skip /\s+/
Value = Object: "{" Member ** "," "}" | Array: "[" Value ** "," "]" | String | Number | "true" | "false" | "null"
Member = String ":" Value
"#;

/// The messages for each body of a Pascal program, and what `fix` changes.
#[track_caller]
fn check_pascal(name: &str, bodies: &[&str]) {
    let transcript = |body: &&str| {
        let project = Project::new(&[("p.pas", &format!("program p;\n{body}\n"))]);
        format!(
            "{}{}\n",
            project.run("parse ./p.pas").stderr,
            project.run("fix --diff ./p.pas").stdout
        )
    };
    snapshot("repair", name, bodies.iter().map(transcript).collect::<String>());
}

/// What `fix` makes of a text, and the one-line messages.
fn fix(grammar: &str, text: &str) -> (String, String) {
    let project = Project::new(&[("g.ram", grammar), ("in", text)]);
    (
        project.run("fix --grammar ./g.ram ./in").stdout,
        project.run("parse --format short --grammar ./g.ram ./in").stderr,
    )
}

#[test]
fn everyday_slips() {
    check_pascal(
        "everyday",
        &[
            "begin\n  a := 1\n  b := 2\nend.",
            "begin writeln(a b) end.",
            "BEGIN IF a > 1 b := 2 END.",
            "begin a = 1 end.",
            "begin if a then b; else c end.",
            "begin whlie (a > 1) and (b > 2) do c end.",
            "begin a := 1 + end.",
            "var to: integer; begin end.",
        ],
    );
}

#[test]
fn a_missing_token_and_a_misspelt_keyword_after_it_are_two_faults() {
    let grammar = r#"
token Name = /[a-z]+/
skip /\s+/
Program = (Name "=" Name ";" | ("if" | "while") Name "{" Program "}")*
"#;
    let (fixed, messages) = fix(grammar, "a = b\nwhle a { b = a; }\n");
    assert_eq!(fixed, "a = b;\nwhile a { b = a; }\n");
    assert_eq!(messages.lines().count(), 2, "{messages}");
}

#[test]
fn closers_go_where_the_indentation_says() {
    check_pascal(
        "distant",
        &[
            "begin\n  while a do\n  begin\n    b;\n    c;\n  d;\n  e;\n  f\nend.",
            "begin\n  while a do\n  begin\n    b\n    end;\n    c;\n    d;\n    e\n  end;\n  f\nend.",
            "begin\n  if (a > f(b) then c\nend.",
            "begin\n  while a do\n  begin\n    b\n  c; d; e; f; g; h; i; j; k; l; m; n; o; p\nend.",
        ],
    );
}

#[test]
fn lexical_faults() {
    check_pascal(
        "lexical",
        &[
            "begin writeln('hello (you)); a end.",
            "begin { open\n a end.",
            "begin a := 1 § ; b end.",
            "begin a := 10div 2 end.",
        ],
    );
}

#[test]
fn recovery_makes_no_cascade() {
    check_pascal(
        "recovery",
        &[
            "begin\n  a := 1 of of then ) ] 3 4 do;\n  b := 2\nend.",
            "begin\n  if a then begin b := (1",
        ],
    );
}

#[test]
fn each_kind_of_extension_is_named_once() {
    let text = "program p;\nuses crt, dos;\nvar a_b, c_d: string[10]; e: string[n + 1];\nbegin // one\n  a_b := $FF + $0; // two\n  \
                case e of 1: f otherwise begin g end; h end;\n  case e of 1: f; otherwise g end\nend.\n";
    let project =
        Project::new(&[("p.pas", text), ("u.pas", "unit u;\ninterface\nimplementation\nend.")]);
    snapshot(
        "repair",
        "extensions",
        ["p", "u"]
            .map(|name| project.run(&format!("parse --format short ./{name}.pas")).stderr)
            .concat(),
    );
    assert_eq!(project.run("fix ./p.pas").stdout, text);
}

#[test]
fn a_grammar_with_no_hints_does_well() {
    for (wrong, right) in [
        (r#"{"a": 1 "b": 2}"#, r#"{"a": 1, "b": 2}"#),
        (r#"{"a" 1}"#, r#"{"a": 1}"#),
        ("[1, 2,]", "[1, 2]"),
        ("[1, treu]", "[1, true]"),
        (r#"{"a": [1, 2}"#, r#"{"a": [1, 2]}"#),
        (r#"{"a": [1, 2, "b": 3}"#, r#"{"a": [1, 2], "b": 3}"#),
    ] {
        let (fixed, messages) = fix(JSON, wrong);
        assert_eq!((fixed.as_str(), messages.lines().count()), (right, 1), "{messages}");
    }
}

#[test]
fn hints_change_the_repair_and_its_words() {
    let with = |hints: &str, text| fix(&format!("{JSON}{hints}"), text);
    assert_eq!(with("repair insert never \",\"", "[1 2]").0, "[1]");
    assert_eq!(with("repair delete never \",\"", "[1, 2,]").0.matches(',').count(), 2);
    assert_eq!(with("repair delete 1 Number", "[1 2]").0, "[1]");
    assert_eq!(
        with("repair name String \"a key\"", "{: 1}").1,
        "in:1:2: error[missing-token]: expected a key or `}`, found `:`\n"
    );
    assert_eq!(
        with("repair slip \",\" \"]\" as \"]\" error \"no last comma\"", "[1,]").1,
        "in:1:3: error[known-slip]: no last comma\n"
    );
    assert_eq!(
        with("wording french", "[1 2]").1,
        "in:1:3: error[missing-token]: il manque `,` avant `2`\n"
    );
    assert_eq!(
        with("wording missing \"add {expected}\"", "[1 2]").1,
        "in:1:3: error[missing-token]: add `,`\n"
    );
}

#[test]
fn fix_writes_in_the_files_own_encoding_and_says_what_it_made_up() {
    let project = Project::new(&[]);
    project.write("p.pas", b"program p;\r\n{ d\xe9j\xe0 }\nbegin a := end.\r\n\x1a");
    let outcome = project.run("fix --write ./p.pas");
    assert_eq!(
        outcome.to_string(),
        "p.pas:3:11: insert a name; `missing` is made up: write what you meant in its place\n[exit 1]\n"
    );
    assert_eq!(
        std::fs::read(project.path("p.pas")).unwrap(),
        b"program p;\r\n{ d\xe9j\xe0 }\nbegin a := missing end.\r\n\x1a"
    );
    assert_eq!(project.run("fix --write ./p.pas").to_string(), "");
}

#[test]
fn people_are_shown_only_the_first_errors() {
    let project = Project::new(&[(
        "p.pas",
        &format!("program p; begin\n{}end.", "a = 1; b := 2;\n".repeat(25)),
    )]);
    let shown = project.run("parse ./p.pas").stderr;
    assert_eq!(shown.matches("error[").count(), 20);
    assert!(shown.contains("and 5 more errors") && !shown.contains('\x1b'));
    assert_eq!(project.run("parse --format json ./p.pas").stdout.lines().count(), 25);
}

#[test]
fn a_rule_may_describe_a_slip() {
    let grammar = format!("{JSON}Member |= String \"=\" Value  @error(\"write `:`\")\n");
    let (fixed, messages) = fix(&grammar, r#"[{"a" = 1} {"b" = 2}]"#);
    assert_eq!(fixed, r#"[{"a" = 1}, {"b" = 2}]"#);
    let wanted = "in:1:3: error[known-slip]: write `:`\n\
        in:1:11: error[missing-token]: missing `,` before `{`\n\
        in:1:13: error[known-slip]: write `:`\n";
    assert_eq!(messages, wanted);
    assert_eq!(fix(&grammar, r#"{"a" 1}"#).0, r#"{"a": 1}"#);
    for misplaced in ["String@error(\"no\")", "String @error", "(String @error(\"no\"))+"] {
        let messages = fix(&format!("{JSON}Member |= {misplaced}\n"), "1").1;
        assert!(messages.contains("`@error` stands apart"), "{messages}");
    }
}
