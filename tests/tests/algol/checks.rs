use crate::{check, run};

#[test]
fn correct_programs() {
    let programs = [
        "begin procedure p(x, l); begin x := x[1] + x(2); goto l end; 07: p(p, 7) end",
        "begin integer i; for i := 1 do l: goto l; for i := 2 do l: goto l end",
        "begin goto l; if true then begin l: end end",
        "begin procedure p; goto s[f]; switch s := l; integer procedure f; f := 1; l: p end",
        "begin procedure p(a); value a; array a; ; integer array b[1:1]; p(b) end",
        "'CODE' 1; 'REAL' 'PROCEDURE' F(X); F := ABS(X); 'EOP'",
    ];
    for program in programs {
        assert_eq!(run("check", program).to_string(), "", "{program}");
    }
}

#[test]
fn scopes() {
    let programs = [
        "begin integer total; totl := 1 end",
        "begin integer n; array a[1:n]; a[1] := 0 end",
        "begin integer i; goto l; for i := 1 do l: end",
        "begin goto l; begin integer i; l: i := 0 end end",
        "begin l: ; begin l: end end",
        "begin integer a, b;\na := b\nb := a end",
        "begin end; begin end",
        "begin real x; begin end x := 1; end",
    ];
    check("scopes", "check", &programs);
}

#[test]
fn types() {
    let programs = [
        "begin integer i; real x; i := x := 1; i := x % 2; if i then goto i end",
        "begin Boolean p; p := if p then 1 else p; for p := 1 do ; p := 3000000000 > 1#999 end",
        "begin array a[1:2]; switch s := l; l: a := a[1, 2] + s[1]; l := 1; a(1) end",
        "begin real procedure f(x); f := x; procedure p; ; f := p; outreal(1, f) end",
    ];
    check("types", "check", &programs);
}

#[test]
fn parameters() {
    let programs = [
        "procedure p(a, b, c); value a, a, b, c, d; real a; switch b; integer a; ;",
        "begin procedure p(a, f); array a; real procedure f; a[1] := f(0);
integer array i[1:1]; array m[1:1, 1:1]; p(i, 1); p(m, sin); p(m); inreal(0, 1); outstring(1, 2) end",
    ];
    check("parameters", "check", &programs);
}

#[test]
fn cross_references() {
    let program =
        "begin integer n;\nprocedure p(x); value x; real x; n := x;\nagain: p(n); goto again end";
    check("xref", "xref", &[program]);
}
