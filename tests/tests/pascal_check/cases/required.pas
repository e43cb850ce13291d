program required(input, output);
type shape = (dot, line);
  figure = record case shape of dot: (); line: (case Boolean of true, false: ()) end;
var i: integer; r: real; c: char; b: Boolean; t: text; f: file of real; p: ^figure; s: shape;
  a: array [shape] of char; z: packed array [1..2] of char; w: packed array [1..2] of 'a'..'z';
begin
  read(i, r, c, z[1]); readln(t); readln; read(f, r); write(f, 1, r); page; page(t);
  writeln(r:8:2, b:i, z, 'text':9); rewrite(f); f^ := 1; put(f); b := eof(f) or eoln;
  new(p, line, true); dispose(p, line); pack(a, dot, z); unpack(z, a, dot);
  i := abs(i) + sqr(i) + trunc(sqrt(i)) + ord(succ(s)); c := pred(chr(i));
  read(b); {! bad-argument}
  read(1); {! not-a-variable}
  read(f, i); {! type-mismatch}
  read(t); {! argument-count}
  write; {! argument-count}
  readln(f); {! bad-argument}
  write(s); {! bad-argument}
  write(w); {! bad-argument}
  write(t:2); {! bad-argument}
  write((t), 1); {! not-a-variable}
  write(i:1:2); {! bad-argument}
  write(r:r); {! type-mismatch}
  write(f, r:2); {! bad-argument}
  write(f, c); {! type-mismatch}
  reset(i); {! bad-argument}
  get; {! argument-count}
  b := eoln(f); {! bad-argument}
  b := eof(t, t); {! argument-count}
  new(i); {! bad-argument}
  new(p, s); {! bad-argument}
  new(p, 1); {! type-mismatch}
  new(p, dot, true); {! bad-variant}
  pack(z, 1, a); {! bad-argument}
  pack(a, 1, z); {! type-mismatch}
  unpack(w, a, dot); {! bad-argument}
  i := round(i); {! bad-argument}
  i := ord(r); {! bad-argument}
  i := abs(r); {! type-mismatch}
  r := sin {! argument-count}
end.
