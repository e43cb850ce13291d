{ The towers of Hanoi. To move a tower, first move all but its base out of the way. }
program hanoi(output);

const
  height = 3;
type
  peg = 'A'..'C';
var
  moves: integer;

procedure move(discs: integer; source, target, spare: peg);
begin
  if discs > 0 then
  begin
    move(discs - 1, source, spare, target);
    moves := moves + 1;
    writeln(moves:2, '. disc ', discs:1, ' from ', source, ' to ', target);
    move(discs - 1, spare, target, source)
  end
end;

begin
  moves := 0;
  move(height, 'A', 'C', 'B')
end.
