//! The language server, and the front end of `.ram` files.

mod client;
mod features;
mod grammars;
mod protocol;

const SHAPES: &str = "program shapes(output);
type point = record x, y: real end;
var origin: point; count: integer;

{ Moves a point
  to the right. }
procedure shift(var p: point; by: real);
begin
  with p do
    x := x + by
end;

begin
  count := 1; { é😀 } count := count + 1;
  shift(origin, 1.5);
  writeln('done')
end.
";

/// [`SHAPES`] with a part replaced, most often by itself with a cursor.
fn shapes(part: &str, replacement: &str) -> String {
    assert!(SHAPES.contains(part));
    SHAPES.replacen(part, replacement, 1)
}
