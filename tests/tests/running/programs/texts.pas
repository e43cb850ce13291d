{ Every format, text input, and files inside other variables. }
program texts(input, output);
type pair = record key: char; weight: real end;
var i: integer; x: real; c: char; p: pair; t: text;

procedure keep;
var store: array [1..2] of record count: integer; items: file of pair end;
begin
  with store[2] do begin
    rewrite(items);
    items^.key := 'k'; items^.weight := 0.5; put(items);
    p.key := 'l'; p.weight := 2; write(items, p);
    reset(items);
    while not eof(items) do begin read(items, p); writeln(p.key, p.weight:4:1) end
  end
end;

begin
  readln(i, x);
  writeln(i, i:1, -i:5, x, x:1, x:12, x:8:2, 2.5:1:1, 1e100:9, 0.0:10);
  writeln(true, false, true:1, false:7, 'a', 'b':3, 'string', 'string':3, 'string':8);
  while not eof do begin
    if eoln then write('$') else write(input^);
    get(input)
  end;
  writeln;
  keep; keep;
  rewrite(t); write(t, 'one'); page(t); write(t, 2:2); reset(t);
  while not eof(t) do begin read(t, c); write(ord(c):4) end;
  writeln(round(-2.5):3, round(0.49999999999999994):2, trunc(-2.5):3, sqrt(2):7:4, arctan(1) * 4:8:5)
end.
