program scopes(output, log, log, {! bad-program-parameter}
  lost, {! bad-program-parameter}
  ten); {! wrong-kind-of-name}
const ten = 10;
  self = self; {! used-before-declaration}
type t = integer;
  list = ^cell;
  cell = record next: list; colour: (red, green) end;
  endless = array [1..2] of endless; {! used-before-declaration}
  nowhere = ^nothing; {! undefined-name}
  hidden = record p: ^t; t: char end; {! wrong-kind-of-name}
  early = record a: real; real: char end; {! used-before-declaration}
var log: text; twice: integer;
  twice: char; {! duplicate-name}
  c: cell; scopes: Boolean;

procedure hides;
  const five = ten; {! used-before-declaration}
    ten = 5;
  type p = ^t; t = char;
  var v: p;
  begin v^ := 'c' end;

{ A parameter list, a result type and a block are three regions. }
function regions(t: char): t; begin regions := 1 end;
procedure again(x: t); type t = char; begin x := 1 end;
procedure clash(x: t; t: char); begin end; {! used-before-declaration}
procedure local(x: t);
  var x: char; {! duplicate-name}
  begin end;

begin
  twice := 'c'; twice := 1; c.colour := green;
  writeln(twise); {! undefined-name}
  writeln(twise);
  readln; {! bad-program-parameter}
  scopes := eof(input);
  with unknown do field := 1; {! undefined-name}
  with c do colour := red;
  with c.next^, next^ do next := nil;
  with scopes do field := 1; {! type-mismatch}
  c.color := red; {! no-such-field}
  scopes := t {! wrong-kind-of-name}
end.
