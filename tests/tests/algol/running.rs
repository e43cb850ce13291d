use ramure_tests::Project;

use crate::{check, run};

#[test]
fn programs_print_what_the_reports_say() {
    let cases = [
        ("outreal(1, 2 ^ 3 ^ 2); outreal(1, 2.0 ^ (-2)); outreal(1, -7 % 2)", "64 0.25 -3 "),
        ("integer i; i := 2.5; outinteger(1, i); i := -2.5; outinteger(1, i)", "3 -2 "),
        (
            "integer i; for i := 1, 3 step -1 until 2, i + 2 while i < 6 do outinteger(1, i)",
            "1 3 2 3 5 ",
        ),
        (
            "integer i; array a[1:2]; i := 1; a[i] := 0; a[2] := 0;
             for a[i] := 1 step 1 until 2 do outreal(1, a[i])",
            "1 2 ",
        ),
        (
            "procedure p(n); value n; integer n; begin own integer array a[1:n];
             a[n] := a[n] + n; outinteger(1, a[1] + a[n]) end; p(1); p(2); p(2)",
            "2 3 5 ",
        ),
        (
            "procedure p(a); value a; array a; a[1] := 0.5; integer array b[1:1];
             b[1] := 7; p(b); outinteger(1, b[1])",
            "7 ",
        ),
        (
            "procedure p(n, l); value n; integer n; label l; begin array a[1:n];
             if n = 3 then goto l; p(n + 1, if n = 1 then here else l); here: outinteger(1, n) end;
             p(1, out); out:",
            "1 ",
        ),
        (
            "procedure p(x, y, f, s, l); begin x := y[1] % 2 + f(x) ^ 2; goto if x > 0 then s[1] else l end;
             integer i; integer array a[1:1]; switch s := 5; i := -3; a[1] := 9;
             p(i, a, iabs, s, 6); 6: stop; 5: outinteger(1, i)",
            "13 ",
        ),
        ("procedure p(l); goto l; p(10); outinteger(1, 0); 010: outinteger(1, 1)", "1 "),
        ("outstring(1, `a\\t`b''); outchar(1, \"x\\n\", 2); outinteger(1, length(`\\x41'))", "a\t`b'\n1 "),
    ];
    for (body, output) in cases {
        for level in ["0", "2"] {
            let outcome = run(&format!("run -O {level}"), &format!("begin {body} end"));
            assert_eq!(outcome.to_string(), output, "{body}");
        }
    }
}

#[test]
fn input() {
    let program = "begin integer i; real x; ininteger(0, i); inreal(0, x); outreal(1, i + x);
                   inchar(0, \"abc\", i); outinteger(1, i); inchar(0, \"abc\", i) end";
    let outcome = Project::new(&[("a.a60", program)]).run_with_input("run ./a.a60", " -2\n1.5e1 b");
    assert_eq!((outcome.status, &*outcome.stdout), (3, "13 2 "));
    assert!(outcome.stderr.contains("no more input"), "{outcome}");
}

#[test]
fn jumps_give_arrays_back() {
    let program = "begin integer i; i := 0; again: i := i + 1;
                   begin array a[1:10000]; a[1] := 0; if i < 1000 then goto again end end";
    assert_eq!(run("run --memory 4", program).to_string(), "");
}

#[test]
fn faults() {
    let programs = [
        "begin array a[1:5]; procedure p(x); real x; x := 1; p(a[6]) end",
        "begin integer i; i := maxint; i := i + 1 end",
        "begin integer i; i := 1#10 end",
        "begin real x; outreal(1, 1 + x) end",
        "begin outreal(1, 1 / 0) end",
        "begin outreal(1, 2 ^ (-1)) end",
        "begin procedure p(x); x := 1; p(2) end",
        "begin procedure p(f); f(1, 2); p(sin) end",
        "begin procedure p(x); outreal(1, x); p(true) end",
        "begin switch s := l; l: goto s[2] end",
        "begin fault(\"too hot\", 99.5) end",
        "'BEGIN' 'PROCEDURE' P; 'CODE' 7; P 'END'",
        "procedure p; ;",
    ];
    check("faults", "run", &programs);
}
