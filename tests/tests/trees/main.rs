//! The tree: its views, its steps and its printed forms.

use ramure::diagnostic::{Message, Wording};
use ramure::source::FileId;
use ramure::tree::{Event, Format, View};
use ramure::{Node, Source, Span, Tree};
use ramure_tests::snapshot;

const GRAMMAR: &str = r##"
token Name = /\p{L}+/
token Text = /'[^']*'/
comment /#[^\n]*/
skip /\s+/
left "+"
Program = calls:Call*
Call = name:Name "(" arguments:Value ** "," ")" ("as" alias:Name)? ";"
Value = Name | Text | Sum: left:Value operator:"+" right:Value | "[" Value "]" | Not: "!" Value  @priority("+")
"##;
const TEXT: &str = "# first\nf(a + [é], # why\n  'x\"\ty') as g;\nh();\n";

fn parse(text: &str) -> Tree {
    ramure_tests::analyzer(GRAMMAR).parse(Source::new("in", text)).tree
}

#[test]
fn printed_forms() {
    for (name, text) in [("correct", TEXT), ("repaired", "f(a +);\nh(x, ? y;\ng() az b;")] {
        let tree = parse(text);
        let mut all = String::new();
        for format in [Format::Drawing, Format::Sexp] {
            for view in [View::Abstract, View::Concrete] {
                all += &format!("{}\n\n", tree.root().print(format).with_view(view));
            }
        }
        let call = tree.root().children().nodes().next().unwrap();
        let json = call.print(Format::Json).to_string();
        assert_eq!(serde_json::from_str::<serde_json::Value>(&json).unwrap()["kind"], "Call");
        snapshot("trees", name, format!("{all}{json}\n\n{}", call.print(Format::Graphviz)));
    }
}

#[test]
fn fields_find_children_through_lists_and_optional_parts() {
    let tree = parse(TEXT);
    let label = |name| tree.schema().label(name).unwrap();
    let calls: Vec<_> = tree.root().fields(label("calls")).nodes().collect();
    let arguments = |call: Node<'_>| {
        call.fields(label("arguments")).nodes().map(|it| it.text().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(arguments(calls[0]), ["a + [é]", "'x\"\ty'"]);
    assert_eq!(arguments(calls[1]), [""; 0]);
    assert_eq!(
        calls.iter().map(|call| call.field(label("alias")).map(Node::text)).collect::<Vec<_>>(),
        [Some("g"), None]
    );
}

#[test]
fn steps_up_and_sideways_agree_with_the_children() {
    let tree = parse(TEXT);
    assert_eq!(tree.root().parent(), None);
    for event in tree.root().walk(View::Concrete) {
        let Event::Enter(parent) = event else { continue };
        let children: Vec<_> = parent.node.children().nodes().collect();
        assert!(
            std::iter::successors(children.first().copied(), |it| it.next_sibling())
                .eq(children.iter().copied())
        );
        assert!(
            std::iter::successors(children.last().copied(), |it| it.previous_sibling())
                .eq(children.iter().rev().copied())
        );
        assert!(children.iter().all(|child| child.parent() == Some(parent.node)));
    }
}

#[test]
fn lookup_by_offset() {
    let tree = parse(TEXT);
    let at = |text| TEXT.find(text).unwrap();
    let token = |offset| tree.token_at(FileId::MAIN, offset).map(Node::text);
    assert_eq!(
        [token(at("é") + 1), token(at(" +")), token(at("why")), token(0)],
        [Some("é"), Some("a"), None, None]
    );
    assert_eq!(tree.node_covering(Span::new(FileId::MAIN, at("+")..at("é"))).name(), "Sum");
}

#[test]
fn a_token_may_be_longer_than_its_entry_can_say() {
    let long = "n".repeat(70_000);
    assert_eq!(parse(&format!("{long}();")).root().first_token().unwrap().text(), long);
}

#[test]
fn a_million_nested_brackets_parse_print_and_drop() {
    let tree = parse(&format!("f({}a{});", "[".repeat(1_000_000), "]".repeat(1_000_000)));
    assert_eq!(
        tree.root().print(Format::Sexp).to_string(),
        r#"(Program (Call (Name "f") (Name "a")))"#
    );
}

#[test]
fn every_form_of_a_deep_tree_has_a_size_linear_in_its_depth() {
    let depth = 20_000;
    let tree = parse(&format!("f({}a);", "!".repeat(depth)));
    for format in [Format::Drawing, Format::Sexp, Format::Json, Format::Graphviz] {
        let size = tree.root().print(format).to_string().len();
        assert!((depth..depth * 120).contains(&size), "{format:?}: {size}");
    }
    assert_eq!(tree.token_at(FileId::MAIN, depth + 2).unwrap().ancestors().count(), depth + 2);
}

#[test]
fn each_node_has_the_token_before_it() {
    let tree = parse(TEXT);
    let tokens: Vec<_> = tree.tokens().collect();
    assert_eq!(tokens[0].previous_token(), None);
    for pair in tokens.windows(2) {
        assert_eq!(pair[1].previous_token(), Some(pair[0]));
    }
    let second_call = tree.root().children().nodes().nth(1).unwrap();
    assert_eq!(second_call.previous_token().unwrap().text(), ";");
}

#[test]
fn a_walk_can_pass_over_the_children_of_a_node() {
    let tree = parse("f(a + b, c);");
    let mut walk = tree.root().walk(View::Abstract);
    let mut seen = Vec::new();
    while let Some(event) = walk.next() {
        match event {
            Event::Enter(child) if child.node.name() == "Sum" => walk.skip_children(),
            Event::Enter(_) => {}
            Event::Leave(child) => seen.push(child.node.text()),
        }
    }
    assert_eq!(seen, ["f", "a + b", "c", "f(a + b, c);", "f(a + b, c);"]);
}

#[test]
fn a_parse_can_have_a_wording_of_its_own() {
    let analyzer = ramure_tests::analyzer(GRAMMAR);
    let message = |wording| {
        let parse = analyzer.parser().with_wording(wording).parse(Source::new("in", "f() g();"));
        parse.diagnostics[0].message.clone()
    };
    assert_eq!(message(Wording::french()), "il manque `;` avant `g`");
    assert_eq!(message(Wording::english().with(Message::Missing, "add {expected}")), "add `;`");
}
