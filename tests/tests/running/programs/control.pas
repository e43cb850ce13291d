{ Nested routines, routines as parameters, conformant arrays, jumps, and an error deep in calls. }
program control(output);
label 9;
type row = array [2..4] of integer;
var grid: array ['a'..'b'] of row; c: char; i: integer;

function boy(k: integer; function x1: integer; function x2: integer; function x3: integer;
             function x4: integer; function x5: integer): integer;
  function b: integer;
  begin k := k - 1; b := boy(k, b, x1, x2, x3, x4) end;
begin if k <= 0 then boy := x4 + x5 else boy := b end;
function one: integer; begin one := 1 end;
function less: integer; begin less := -1 end;
function zero: integer; begin zero := 0 end;

function sum(var a: array [low..high: integer] of integer): integer;
var i, total: integer;
begin total := 0; for i := low to high do total := total + a[i]; sum := total end;

procedure spoil(g: array [top..bottom: char; left..right: integer] of integer);
  procedure show; begin writeln(top, bottom, left:2, right:2, sum(g[bottom]):5) end;
begin g[bottom, left] := 0; show end;

function search(depth: integer; procedure escape): integer;
label 1;
var steps: integer;
  procedure mine; begin goto 1 end;
begin
  steps := depth * 10;
  if depth = 0 then escape
  else if depth = 3 then steps := search(depth - 1, mine)
  else steps := search(depth - 1, escape);
  steps := steps + 1;
1: search := steps
end;

procedure quit; begin goto 9 end;

function fall(n: integer): integer; forward;
function fall; begin fall := fall(n - 1 + 0 div n) end;

begin
  writeln(boy(10, one, less, less, one, zero));
  for c := 'a' to 'b' do for i := 4 downto 2 do grid[c, i] := ord(c) + i;
  spoil(grid);
  writeln(sum(grid['b']));
  writeln(search(5, quit));
  for i := maxint - 1 to maxint do write(maxint - i:2);
  i := 5;
  i := search(2, quit);
9: writeln(i, (-7) mod 3, (-7) mod 4, -7 div 2);
  writeln(fall(20))
end.
