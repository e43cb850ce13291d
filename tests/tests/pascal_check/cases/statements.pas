program statements(input);
label 1, 002, 3, 4, 5, 6,
  7, {! bad-label}
  10000; {! bad-label}
var i, j, k: integer; r: real; c: char;

procedure change(var n: integer);
  begin
    for n := 1 to 2 do; {! bad-control-variable}
    for j := 1 to 2 do; {! bad-control-variable}
    k := 0; {! threatened-control-variable}
    goto 1;
    goto 3; {! bad-goto}
    6: {! bad-label}
  end;

begin
  1: goto 2;
  begin goto 3; 3: goto 1 end;
  if i = 0 then 4: begin goto 4 end else goto 4; {! bad-goto}
  repeat goto 5; 5: until true;
  goto 5; {! bad-goto}
  goto 8; {! undefined-name}
  2: ;
  1: ; {! bad-label}
  10000: ;
  while i do; {! type-mismatch}
  case r of 1: end; {! type-mismatch}
  case c of 'a', 'b': ; 1: end; {! type-mismatch}
  case i of 1, -1: ; +1: end; {! duplicate-case}
  for r := 1 to 2 do; {! bad-control-variable}
  for c := 'a' to 9 do; {! type-mismatch}
  for k := 1 to 2 do;
  for i := 1 to 2 do
    begin
      i := 1; {! threatened-control-variable}
      read(i); {! threatened-control-variable}
      change(i); {! threatened-control-variable}
      for i := 2 downto 1 do; {! threatened-control-variable}
      for j := i to i do
    end;
  i := 0
end.
