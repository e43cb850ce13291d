//! Comments and blank lines.

use ramure_tests::snapshot;

use crate::{at_width, pascal};

#[test]
fn comments_stay_beside_their_code() {
    let text = "{ Before all. }


program p; { after the heading }
var a, { the first }
  longer: integer; { the second }
  { about the variables }

        { About q,
            on two lines. }
procedure q; begin { nothing } end;
{ About r. }
procedure r; begin

  { first }
  a := {inline} 1 { before the semicolon };



  if a then b
  { otherwise }
  else { a chain no more }
  if c then d(1, { one }
  2);
  { last }

end;
begin end. { the end }
{ after all }";
    snapshot("format", "comments", at_width(pascal(), 80, text));
}

#[test]
fn a_comment_switches_formatting_off_and_on() {
    let text = "program p; BEGIN a:=1;\n{ fmt: off }\n m[1]:=  1;  IF x THEN BEGIN\n { fmt: on }\nb:=2 END;c:=3 END.";
    let wanted = "program p;\n\nbegin\n  a := 1;\n  { fmt: off }\n m[1]:=  1;  IF x THEN BEGIN\n { fmt: on }\n    \
        b := 2\n  end;\n  c := 3\nend.\n";
    assert_eq!(at_width(pascal(), 80, text), wanted);
    let whole = "(* fmt: off *)  PROGRAM p ;begin\n\n\n  end .  ";
    assert_eq!(at_width(pascal(), 80, whole), whole);
}

#[test]
fn a_comment_that_only_speaks_of_the_switch_is_none() {
    let formatted = at_width(pascal(), 80, "{ never write fmt: off }\nprogram   p;begin end.");
    assert!(formatted.contains("program p;"));
}
