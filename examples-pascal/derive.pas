{ Symbolic differentiation: a formula is a tree of variant records. }
program derive(output);

type
  shape = (number, unknown, sum, product);
  formula = ^node;
  node = record
    case kind: shape of
      number: (amount: integer);
      unknown: ();
      sum, product: (left, right: formula)
  end;
var
  x, cubic: formula;

function constant(n: integer): formula;
var
  made: formula;
begin
  new(made, number);
  made^.kind := number;
  made^.amount := n;
  constant := made
end;

function equals(f: formula; n: integer): boolean;
begin
  equals := false;
  if f^.kind = number then
    equals := f^.amount = n
end;

{ Joins two formulas, leaving out what adds nothing. }
function join(how: shape; a, b: formula): formula;
var
  made: formula;
  neutral: 0..1;
begin
  neutral := ord(how = product);
  if (how = product) and (equals(a, 0) or equals(b, 0)) then
    made := constant(0)
  else if equals(a, neutral) then
    made := b
  else if equals(b, neutral) then
    made := a
  else
  begin
    new(made);
    with made^ do
    begin
      kind := how;
      left := a;
      right := b
    end
  end;
  join := made
end;

function slope(f: formula): formula;
begin
  with f^ do
    case kind of
      number: slope := constant(0);
      unknown: slope := constant(1);
      sum: slope := join(sum, slope(left), slope(right));
      product:
        slope := join(sum, join(product, slope(left), right),
                      join(product, left, slope(right)))
    end
end;

procedure print(f: formula; within: shape);
begin
  with f^ do
    if kind = number then
      write(amount:1)
    else if kind = unknown then
      write('x')
    else
    begin
      if kind < within then
        write('(');
      print(left, kind);
      if kind = sum then
        write(' + ')
      else
        write('*');
      print(right, kind);
      if kind < within then
        write(')')
    end
end;

begin
  new(x, unknown);
  x^.kind := unknown;
  cubic := join(product, join(product, x, x), join(sum, x, constant(3)));
  write('f(x)  = ');
  print(cubic, sum);
  writeln;
  write('f''(x) = ');
  print(slope(cubic), sum);
  writeln
end.
