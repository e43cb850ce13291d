{ Sets of every size, variants, and dynamic variables. }
program data(output);
type
  link = ^node;
  node = record
    next: link;
    case leaf: Boolean of
      true: (value: integer);
      false: (case size: Boolean of true: (name: packed array [1..3] of char); false: ())
  end;
var
  small: set of 0..9; wide: set of -70..200; far: set of 1000000..1000009; any: set of integer;
  letters: set of char; list, cell: link; i: integer; c: char;
  bytes: record case Boolean of true: (n: integer); false: (b: packed array [1..4] of 0..255) end;
  loose: array [0..5] of char; tight: packed array [1..3] of char;
begin
  i := 3;
  small := [1, i..5] - [4];
  wide := small + [-70, -i, 60..66, i * 60];
  for i := -100 to 300 do if i in wide then write(i:4);
  writeln;
  i := 1000001;
  far := [i];
  small := wide * [0..4, i];
  any := wide - [-5..100];
  writeln(small = [1, 3], small <= wide, wide <= small, far = [i], i in far, any >= [-70, 180], [] = [5..4]);
  letters := ['a'..'e', '0'] - ['b'];
  for c := chr(0) to chr(255) do if c in letters + ['x'] - ['d', 'q', 'z'] then write(c);
  writeln;

  list := nil;
  for i := 1 to 3 do begin
    new(cell, true); cell^.value := i; cell^.leaf := true; cell^.next := list; list := cell
  end;
  with list^ do begin list := next; write(value:2) end;
  while list <> nil do begin cell := list; list := list^.next; write(cell^.value:2); dispose(cell, true) end;
  new(cell);
  with cell^ do begin leaf := false; size := true; name := 'a''c'; writeln(name:4, name < 'abc') end;

  bytes.n := 16843009;
  writeln(bytes.b[1] + bytes.b[4]);
  unpack(cell^.name, loose, 1); loose[4] := '!'; pack(loose, 2, tight);
  writeln(tight, ' "??/" \n %s */')
end.
