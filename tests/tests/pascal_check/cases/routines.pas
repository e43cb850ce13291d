program routines;
type digit = 0..9; row = array [1..3] of integer;
var i: integer; d: digit; a: row; b: array [0..20] of integer; z: packed array [1..3] of integer;
  v: record case tag: Boolean of true: (n: integer); false: () end;
  table: array [1..2] of row; flag: Boolean;

function even(n: integer): Boolean; forward;
procedure never; forward; {! bad-forward}
procedure repeated(n: integer); forward;
procedure outer; external; {! bad-forward}
procedure twice; forward;
procedure twice; forward; {! bad-forward}
procedure twice; begin end;
function even; procedure inner; begin even := n = 0 end; begin inner end;
procedure repeated(m: integer); begin m := 1 end; {! bad-forward}
function untyped; begin untyped := 1 end; {! bad-result}
function silent: char; begin end; {! bad-result}
function whole: row; begin whole := a end; {! bad-result}
procedure copies(f: text); begin end; {! bad-type}
procedure change(var n: integer); begin end;
procedure choose(var b: Boolean); begin end;
procedure pair(m, n: integer); begin end;
procedure apart(m: integer; n: integer); begin end;
procedure takes(procedure p(x, y: integer); function f(x: integer): Boolean);
  begin
    takes(p, f);
    f := true {! not-a-variable}
  end;
procedure sum(x, y: array [low..high: digit] of integer);
  begin
    x := y; x[low] := high;
    low := 1; {! not-a-variable}
    sum(x, a) {! bad-argument}
  end;
procedure fill(var x: array [l..h: integer; m..n: integer] of integer); begin fill(x) end;
procedure say(s: packed array [l..h: integer] of char); begin end;

begin
  change(a[1]); change(v.n); takes(pair, even); sum(a, a); sum(table[1], (a)); fill(table); say('hello');
  even := true; {! bad-result}
  even(1); {! wrong-kind-of-name}
  i := pair(1, 2); {! wrong-kind-of-name}
  flag := even; {! argument-count}
  pair(1, 2, 3); {! argument-count}
  pair(1, 'c'); {! type-mismatch}
  pair(1:2, 3); {! bad-argument}
  change(d); {! type-mismatch}
  change((i)); {! not-a-variable}
  change(z[1]); {! bad-argument}
  with v do choose(tag); {! bad-argument}
  takes(apart, even); {! bad-argument}
  takes(pair, odd); {! bad-argument}
  takes(even, even); {! bad-argument}
  takes(pair, even(1)); {! bad-argument}
  sum(b, a); {! type-mismatch}
  sum(z, a); {! type-mismatch}
  fill(a); {! type-mismatch}
  say('a') {! type-mismatch}
end.
