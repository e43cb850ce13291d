{ Eight queens, none attacking another. Three sets hold the lines that are taken. }
program queens(output);

const
  size = 8;
type
  rank = 1..size;
  lines = set of 0..31;
var
  board: array [rank] of rank;
  found: integer;

procedure show;
var
  row, column: rank;
begin
  for row := 1 to size do
  begin
    for column := 1 to size do
      if board[row] = column then
        write(' Q')
      else
        write(' .');
    writeln
  end
end;

procedure place(row: integer; columns, rising, falling: lines);
var
  column: rank;
  up, down: integer;
begin
  if row > size then
  begin
    found := found + 1;
    if found = 1 then
      show
  end
  else
    for column := 1 to size do
    begin
      up := row + column;
      down := row - column + size;
      if not ((column in columns) or (up in rising) or (down in falling)) then
      begin
        board[row] := column;
        place(row + 1, columns + [column], rising + [up], falling + [down])
      end
    end
end;

begin
  found := 0;
  place(1, [], [], []);
  writeln('That is the first of ', found:1, ' solutions.')
end.
