program unused(input, output);
label 1; {! unused-name}
const limit = 1; {! unused-name}
type colour = (red, green);
  spare = char; {! unused-name}
var used: record a, b: colour end;
  idle: integer; {! unused-name}
procedure lonely(ignored: char); begin end; {! unused-name}
function unasked: char; begin unasked := 'c' end; {! unused-name}
function asked: colour; begin asked := red end;
begin
  1: used.a := asked
end.
