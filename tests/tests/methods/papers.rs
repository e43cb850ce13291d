//! The worked examples of the papers.

use crate::{SUMS, check};

#[test]
fn the_course_ll1_table() {
    let rules = r#"
E = T E2
E2 = "+" T E2 | ()
T = F T2
T2 = "*" F T2 | ()
F = "(" E ")" | "id"
"#;
    let commands = [
        "grammar --method ll1 --show sets,table",
        "parse --method ll1 --trace < id + id * id",
        "parse --method ll1 --trace=leftmost < id * id",
    ];
    check("course_ll1", rules, &commands);
}

#[test]
fn the_course_slr_table() {
    let commands = [
        "grammar --method slr --show table",
        "parse --method slr --trace < id * id + id",
        "parse --method slr --trace=rightmost < id * id",
    ];
    check("course_slr", SUMS, &commands);
}

#[test]
fn colmerauer_total_precedence() {
    let g2 = "S = A B\nA = \"a\" \"b\"\nB = \"a\"\n";
    let table = "grammar --method total-precedence --show table";
    check("colmerauer_g2", g2, &[table, "parse --method total-precedence --trace < a b a"]);
    let g3 = g2.replace("S = ", "S = \"a\" \"b\" \"a\" | ");
    check("colmerauer_g3", &g3, &[table, "parse --method total-precedence --all < a b a"]);
    let middle = "S = \"a\" | \"a\" S B | \"b\" S B\nB = \"b\"\n";
    check("colmerauer_middle", middle, &["parse --method total-precedence --trace < a b a b b"]);
}

#[test]
fn colmerauer_operators() {
    let terminal = r#"
A = "+" B | "-" B | A "+" B | A "-" B | B
B = B "*" C | B "/" C | C
C = "(" A ")" | "a"
"#;
    check("colmerauer_terminal", terminal, &["grammar --method operator-precedence --show table"]);
    let g8 = r#"
A = P B | A P B | B
B = B M C | C
C = "(" A ")" | "a"
P = "+" | "-"
M = "*" | "/"
"#;
    let commands = [
        "grammar --method left-right-precedence --show table",
        "parse --method left-right-precedence --trace < a + a * a",
    ];
    check("colmerauer_g8", g8, &commands);
    let given = g8.replace("C =", "C @operand =");
    check("colmerauer_g8_given", &given, &["grammar --method left-right-precedence"]);
}

#[test]
fn simple_automata_of_polish_notation() {
    let rules = "P = P P O | \"i\"\nO = \"+\" | \"-\" | \"*\" | \"/\"\n";
    check("automata_polish", rules, &["grammar --method top-down --show table,sizes"]);
}

#[test]
fn face_rewrites_a_conflict_of_precedence() {
    let rules = "S = \"x\" \"a\" \"b\" | \"y\" A \"b\"\nA = \"c\" \"a\"\n";
    let commands =
        ["parse --method bounded-context --rules < x a b", "grammar --transform split-conflicts"];
    check("face_rewriting", rules, &commands);
}

#[test]
fn face_mixed_calls_back() {
    let rules = r#"
S = "i" "=" Sum | "if" Test "then" S
Test = Relation | "(" Test ")"
Relation = "(" Sum "=" Sum ")"
Sum = Term | Sum "+" Term
Term = "n" | "(" Sum ")" | Variable
Variable = "i" "(" Index ")"
Index = "n" | "i"
"#;
    let commands = [
        "grammar --method mixed --show table",
        "parse --method mixed --rules < if ( ( i ( n ) = ( n ) ) ) then i = n",
        "parse --method mixed --format short < if ( n = + n ) then if ( n = n ) i = n",
    ];
    check("face_mixed", rules, &commands);
}
