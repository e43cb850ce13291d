//! Each kind of run-time error, and what is said about it.

use ramure_tests::{Project, snapshot};

use crate::native;

const DECLARATIONS: &str = "program p(input, output);
type colour = (red, green, blue); digit = 0..9;
  shape = record case kind: colour of red: (r: real); green, blue: (n: integer) end;
  loose = record case Boolean of true: (i: integer); false: (c: char) end;
var i, j: integer; x: real; c: char; k: colour; d: digit; a: array [1..3] of integer;
  z: packed array [1..2] of integer; name: packed array [1..3] of char; s: set of digit;
  big: set of 0..200; p, q: ^shape; v: shape; u: loose; f: file of integer; t: text;
function none: integer; begin if false then none := 0 end;
procedure change(var n: integer); begin v.kind := red end;
procedure advance(var n: integer); begin get(f) end;
procedure endless; begin endless end;
begin i := 10; j := 0;
";

/// Those that a native program catches too.
const CHEAP: &[&str] = &[
    "d := i",
    "a[i] := 1",
    "i := maxint - j + 1",
    "i := i div j",
    "x := i / j",
    "i := i mod j",
    "p := nil; p^.kind := red",
    "new(p); q := p; dispose(p); new(p); q^.kind := red",
    "c := '?'; case c of 'a': end",
    "k := blue; k := succ(k)",
    "c := chr(i * 30)",
    "x := sqrt(j - 0.5)",
    "x := ln(j)",
    "i := round(1e10)",
    "s := [1, i]",
    "big := [130]; s := big - [3]",
    "for d := 5 to i do",
    "pack(a, 3, z)",
    "write(1:j)",
    "read(i)",
    "get(f)",
    "rewrite(t); read(t, c)",
    "rewrite(f); reset(f); read(f, i)",
    "endless",
    "while true do new(p)",
];

const THOROUGH: &[&str] = &[
    "x := x + 1",
    "i := a[2]",
    "for j := 1 to 2 do; i := j",
    "i := none",
    "name[1] := 'a'; write(name)",
    "pack(a, 1, z)",
    "name[1] := name[2]; c := name[1]",
    "x := 1e200; x := x * x",
    "v.kind := red; v.n := 1",
    "v.kind := green; v.n := 1; v.kind := red; v.kind := blue; i := v.n",
    "u.i := 1; c := u.c",
    "v.kind := green; change(v.n)",
    "new(p, red); p^.kind := blue",
    "new(p, red); v := p^",
    "new(p, red); dispose(p)",
    "new(p); with p^ do dispose(p)",
    "rewrite(f); put(f)",
    "rewrite(f); write(f, 1); reset(f); advance(f^)",
];

fn project(statements: &str) -> Project {
    Project::new(&[("p.pas", &format!("{DECLARATIONS}{statements}\nend."))])
}

#[test]
fn each_error_has_its_message() {
    let mut transcript = String::new();
    for (cases, options) in [(CHEAP, "--checks cheap"), (THOROUGH, "--checks all")] {
        for statements in cases {
            let outcome = project(statements)
                .run_with_input(&format!("run ./p.pas --memory 1 {options}"), "x");
            assert_eq!(outcome.status, 3, "{statements}\n{outcome}");
            let message =
                outcome.stderr.lines().find_map(|line| line.strip_prefix("run-time error: "));
            transcript += &format!("{statements}\n    {}\n", message.unwrap());
        }
    }
    snapshot("running", "errors", transcript);
}

#[test]
fn a_native_program_stops_as_the_interpreter_does() {
    let project = project("write('so far'); k := green; case k of red: end");
    let outcome = project.run("run ./p.pas");
    assert!(outcome.stderr.starts_with("run-time error: no case constant matches green\n"));
    assert_eq!(outcome.stdout, "so far");
    assert_eq!(native(&project, "", &[], ""), outcome);
}

#[test]
fn variables_that_cannot_fit_are_refused() {
    let project = Project::new(&[(
        "p.pas",
        "program p; var a: array [integer] of char; begin a[0] := 'a' end.",
    )]);
    assert_eq!(
        project.run("run ./p.pas").to_string(),
        "error: the program's variables take 4097 MiB, and the limit is 1024: raise it with --memory\n[exit 2]\n"
    );
}
