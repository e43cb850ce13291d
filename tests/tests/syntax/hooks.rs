use ramure::Source;
use ramure::parse::{ActionContext, Lookahead};
use ramure::scan::lecl::{Character, LeclHooks, Scanning};
use ramure::schema::TerminalId;

mod orders {
    ramure::include_language!("orders");
}

#[derive(Default)]
struct Units(Vec<String>);

impl orders::Actions for Units {
    fn action_1(&mut self, context: &mut ActionContext<'_>) {
        if let Some(name) = context.last_token() {
            self.0.push(name.text.to_owned());
        }
    }

    fn predicate_1(&self, token: Lookahead<'_>) -> bool {
        self.0.iter().any(|unit| unit == token.text)
    }

    fn predicate_2(&self, token: Lookahead<'_>) -> bool {
        token.text == "LOUDLY"
    }
}

#[derive(Default)]
struct Escapes {
    texts: usize,
}

impl LeclHooks for Escapes {
    fn action(&mut self, number: u32, scanning: &mut Scanning) {
        if number == 1 {
            let code = u8::from_str_radix(&scanning.marked(), 8).unwrap();
            scanning.set_marked(&char::from(code).to_string());
        } else {
            self.texts += 1;
        }
    }

    fn predicate(&self, _: u32, character: Character<'_>) -> bool {
        character.byte(0).is_some_and(|byte| byte.is_ascii_uppercase())
    }
}

#[test]
fn rust_supplies_the_actions_and_predicates_of_both_levels() {
    let lecl = include_str!("../../grammars/orders.lecl");
    let at = include_str!("../../grammars/orders.at");
    for analyzer in [orders::analyzer(), &crate::analyzer(&[("at", at), ("lecl", lecl)])] {
        let mut units = orders::Hooks(Units::default());
        let mut escapes = Escapes::default();
        let text = r"2 kg; unit kg; 3 kg; say 'a\102@C' loudly; say '' softly;";
        let scanner = analyzer.lecl_scanner(&mut escapes).unwrap();
        let parse = analyzer
            .parser()
            .with_scanner(scanner)
            .with_hooks(&mut units)
            .parse(Source::new("text", text));
        assert_eq!(parse.diagnostics, []);
        assert_eq!(
            format!("{:?}", parse.tree),
            r#"(ORDERS (COUNT (NUMBER "2") (WORD "KG")) (UNIT "KG") (MEASURE (NUMBER "3") (WORD "KG")) (SAY (SHOUT (TEXT "aBC")) (WORD "LOUDLY")) (SAY (WHISPER (TEXT "")) (WORD "SOFTLY")))"#
        );
        assert_eq!(escapes.texts, 2);
    }
}

#[test]
fn a_list_has_one_flat_accessor() {
    use ramure::pass::Typed;

    let tree = orders::analyzer().parse(Source::new("in", "unit kg; 1 pear; 2 plums;")).tree;
    let list = orders::ast::Orders::cast(tree.root()).unwrap();
    assert_eq!(
        list.items().map(|item| item.name()).collect::<Vec<_>>(),
        ["UNIT", "COUNT", "COUNT"]
    );
}

/// Counts the words in a counter, and makes every second one another terminal.
struct Alternation(TerminalId);

impl LeclHooks for Alternation {
    fn action(&mut self, _: u32, scanning: &mut Scanning) {
        scanning.set_counter(1, scanning.counter(1) + 1);
        if scanning.counter(1) % 2 == 0 {
            scanning.set_terminal(Some(self.0));
        }
    }

    fn predicate(&self, _: u32, _: Character<'_>) -> bool {
        false
    }
}

#[test]
fn a_post_action_can_set_a_counter_and_the_terminal() {
    let bnf = "<S> = %KEY %VALUE ;\n<S> = <S> %KEY %VALUE ;\n";
    let lecl =
        "Tokens\n  Comments = -{SP | EOL}+ ;\n  %KEY = {LETTER}+ ; @1 ;\n  %VALUE = {DIGIT}+ ;\n";
    let analyzer = crate::analyzer(&[("bnf", bnf), ("lecl", lecl)]);
    let mut hooks = Alternation(analyzer.schema().terminal("%VALUE").unwrap());
    let scanner = analyzer.lecl_scanner(&mut hooks).unwrap();
    let parse = analyzer.parser().with_scanner(scanner).parse(Source::new("t", "a b c d\n"));
    assert_eq!(parse.diagnostics, []);
    let terminals: Vec<_> = parse.tree.tokens().map(|token| token.name()).collect();
    assert_eq!(terminals, ["%KEY", "%VALUE", "%KEY", "%VALUE"]);
}
