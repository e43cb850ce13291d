//! Accessors in every kind of place, on a grammar whose names are hard to put in Rust.

use ramure::pass::{MAX_DEPTH, SideTable, Typed, check_depth};
use ramure::{Diagnostic, Node, Source, Tree};

mod odd {
    ramure::include_language!("odd_names");
}

use crate::syntax::{self, ast::Visitor};
use odd::ast::{self, VisitorChoice as Item};

fn parse(text: &str) -> Tree {
    odd::analyzer().parse(Source::new("odd", text)).tree
}

fn items(tree: &Tree) -> Vec<Item<'_>> {
    ast::SelfNode::cast(tree.root()).unwrap().items().collect()
}

fn texts<'t>(nodes: impl IntoIterator<Item: Into<Node<'t>>>) -> String {
    nodes.into_iter().map(|node| node.into().text()).collect()
}

#[test]
fn optional_parts_lists_and_tails() {
    let tree = parse("none a 1; none b; some a = 1, b = 2; result 1 / a b / 2; result / /;");
    let [
        Item::None(full),
        Item::None(bare),
        Item::Some(pairs),
        Item::Result(all),
        Item::Result(none),
    ] = items(&tree)[..]
    else {
        panic!("{tree:?}")
    };
    assert_eq!([texts(full.type_()), texts(full.self_()), texts(bare.self_())], ["a", "1", ""]);
    assert_eq!([texts(pairs.keys()), texts(pairs.values().rev())], ["ab", "21"]);
    assert_eq!([texts(all.first()), texts(all.clone_()), texts(all.last())], ["1", "ab", "2"]);
    assert_eq!([texts(none.first()), texts(none.clone_()), texts(none.last())], ["", "", ""]);
}

#[test]
fn literals_and_parts_with_no_label() {
    let tree = parse("pair a b -; missing + <=; mixed 1; mixed nothing; stop begin stop stop end");
    let [
        Item::Pair(pair),
        Item::Missing(signs),
        Item::Mixed(number),
        Item::Mixed(word),
        Item::Stop(_),
        Item::Visitor(group),
    ] = items(&tree)[..]
    else {
        panic!("{tree:?}")
    };
    assert_eq!((&*texts(pair.string_list()), pair.sign()), ("ab", Some(ast::Sign::Minus)));
    assert!(signs.signs().eq([ast::MissingSigns::Plus, ast::MissingSigns::LessEqual]));
    assert_eq!(texts(signs.signs_tokens()), "+<=");
    assert!(matches!(number.value(), Some(ast::MixedValue::Option(_))));
    assert!(matches!(word.value(), Some(ast::MixedValue::Nothing(_))));
    assert_eq!(group.visitor_list().count(), 2);
}

#[test]
fn an_item_that_repair_made_up_is_a_gap() {
    let tree = parse("some a = 1, b = , c = 3;");
    let [Item::Some(pairs)] = items(&tree)[..] else { panic!("{tree:?}") };
    assert!(pairs.keys().is_complete() && !pairs.values().is_complete());
    assert_eq!(texts(pairs.values()), "13");
    assert!(pairs.values().with_gaps().map(|value| value.is_some()).eq([true, false, true]));
}

#[test]
fn a_side_table_keeps_the_last_value_of_each_node() {
    let tree = parse("stop stop stop");
    let items = items(&tree);
    let mut table = SideTable::new(&tree);
    assert_eq!(
        [table.insert(items[2], 'a'), table.insert(items[0], 'b'), table.insert(items[2], 'c')],
        [None, None, Some('a')]
    );
    assert_eq!(table.get(items[1]), None);
    *table.get_mut(items[0]).unwrap() = 'd';
    assert!(table.iter().eq([(items[0].id(), &'d'), (items[2].id(), &'c')]));
}

struct Depth;

impl<'t> Visitor<'t> for Depth {
    type Inherited = usize;
    type Synthesized = usize;

    fn visit_binary(&mut self, node: syntax::ast::Binary<'t>, depth: usize) -> usize {
        self.visit(node.left(), depth + 1)
    }

    fn visit_number(&mut self, _: syntax::ast::Number<'t>, depth: usize) -> usize {
        depth
    }
}

#[test]
fn the_stack_grows_up_to_the_limit() {
    let sum = |terms: usize| {
        syntax::analyzer().parse(Source::new("sum", "1".to_owned() + &"+1".repeat(terms - 1))).tree
    };
    assert_eq!(Depth.run(&sum(100_000), 1), Ok(100_000));
    assert_eq!(check_depth(sum(MAX_DEPTH).root()), Ok(()));
    let fault = Diagnostic::from(Depth.run(&sum(MAX_DEPTH + 1), 1).unwrap_err());
    assert_eq!(fault.message, "this is nested more than 1000000 levels deep, which is the limit");
}

mod yacc {
    ramure::include_language!("unlabelled");
}

mod bnf {
    ramure::include_language!("angled");
}

#[test]
fn other_notations_have_typed_trees() {
    let tree = yacc::analyzer().parse(Source::new("yacc", "p (NUMBER) + - NUMBER;")).tree;
    let statement = yacc::ast::AProgram::cast(tree.root()).unwrap().statement();
    let Some(yacc::ast::Statement::Statement(print)) = statement else { panic!("{tree:?}") };
    let Some(yacc::ast::Expr::Expr(sum)) = print.expr() else { panic!("{tree:?}") };
    assert!(sum.expr_list().map(|term| term.text()).eq(["NUMBER", "- NUMBER"]));

    let tree = bnf::analyzer().parse(Source::new("bnf", "crate , + crate")).tree;
    let list = bnf::ast::AListNode::cast(tree.root()).unwrap();
    assert_eq!(list.part_2nd_item().unwrap().text(), "+ crate");
}
