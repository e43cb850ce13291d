program types;
const letter = 'a'; most = 2147483647; least = -most;
  signed = -letter; {! bad-operand}
  huge = 2147483648; {! number-too-large}
  vast = 1e999; {! number-too-large}
type digit = 0..9; name = packed array [1..3] of char;
  empty = 2..1; {! bad-type}
  mixed = 1..'z'; {! bad-type}
  reals = 1.0..2.0; {! bad-type}
  byreal = array [real] of char; {! bad-type}
  ofnames = set of name; {! bad-type}
  holder = record f: text end;
  files = file of holder; {! bad-type}
  partial = record case digit of 0, 1: () end; {! bad-variant}
  stray = record case Boolean of true, false: (); 1: () end; {! type-mismatch}
  outside = record case digit of 10: () end; {! bad-variant}
  doubled = record case Boolean of true, true: () end; {! duplicate-case}
  tagged = record case real of 1: () end; {! bad-type}
  fields = record a: char; case Boolean of true: (a: char); false: () end; {! duplicate-name}
var i: integer; d: digit; r: real; b: Boolean; c: char; n: name; h, k: holder;
  m: packed array [1..3] of char; loose: array [1..3] of char; other: array [1..3] of char;
  s: set of digit; t: set of 5..20; p: packed set of digit; q: ^digit; u: ^digit;
  grid: array [digit, Boolean] of real;
begin
  r := d; d := i; n := m; n := 'abc'; s := t + [1..i] * []; p := [d] - p; q := nil;
  b := (n < m) and (i in t) and (s <= t) and (r = i) and (q <> nil) and not (c in []);
  grid[1][true] := grid[d, b] / (-d);
  i := r; {! type-mismatch}
  i := 4 / 2; {! type-mismatch}
  n := 'ab'; {! type-mismatch}
  n := 'a'; {! type-mismatch}
  loose := n; {! type-mismatch}
  loose := other; {! type-mismatch}
  h := k; {! type-mismatch}
  s := p; {! type-mismatch}
  s := p + [1]; {! type-mismatch}
  q := u; {! type-mismatch}
  d := 10; {! out-of-range}
  r := grid[-1, b]; {! out-of-range}
  r := grid[c, b]; {! type-mismatch}
  r := grid[d, b, 1]; {! type-mismatch}
  i := i^; {! type-mismatch}
  i := i.x; {! type-mismatch}
  letter := c; {! not-a-variable}
  s := [1, 'a', 'b']; {! type-mismatch}
  s := [r]; {! type-mismatch}
  i := 1 + (r div 2) * 3; {! bad-operand}
  b := b + b; {! bad-operand}
  b := not i; {! bad-operand}
  b := s < t; {! bad-operand}
  b := q <= q; {! bad-operand}
  b := loose = loose; {! bad-operand}
  b := c in s; {! bad-operand}
  b := c = i; {! bad-operand}
  c := -c {! bad-operand}
end.
