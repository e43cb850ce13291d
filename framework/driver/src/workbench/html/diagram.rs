//! The syntax diagram of a nonterminal.

use railroad::{
    Choice, Comment, Diagram, Empty, Link, Node, NonTerminal, Optional, Repeat, Sequence,
    SimpleEnd, SimpleStart, Stack, Terminal,
};
use ramure::schema::{NonterminalId, Schema, Symbol};
use ramure_grammar::Language;
use ramure_grammar::model::{Atom, Expr, ExprKind, Minimum, Rule};

use super::anchor;

/// A sequence that is wider than this, in pixels, goes on several lines. It then fits the page's
/// column of text.
const WIDEST: i64 = 700;

type Part = Box<dyn Node>;

pub(super) fn draw(language: &Language, schema: &Schema, left: NonterminalId) -> String {
    let rules = language.rules.iter().filter(|rule| rule.left == left);
    let rules = rules.map(|rule| Drawer { language, schema, rule }.part(&rule.body));
    let whole: Vec<Part> =
        vec![Box::new(SimpleStart), choice(rules.collect()), Box::new(SimpleEnd)];
    let mut diagram = Diagram::new(Sequence::new(whole));
    let width = diagram.width();
    diagram.attr("width".to_owned()).or_insert(width.to_string());
    diagram.to_string()
}

struct Drawer<'a> {
    language: &'a Language,
    schema: &'a Schema,
    rule: &'a Rule,
}

impl Drawer<'_> {
    fn part(&self, expr: &Expr) -> Part {
        match &expr.kind {
            ExprKind::Mark(_) | ExprKind::Join => Box::new(Empty),
            ExprKind::Slot(slot) => self.atom(self.rule.slots[*slot].atom),
            ExprKind::Choice(parts) => choice(parts.iter().map(|part| self.part(part)).collect()),
            ExprKind::Optional(part) => Box::new(Optional::new(self.part(part))),
            ExprKind::Sequence(parts) => lines(
                parts
                    .iter()
                    .filter(|part| part.slots().next().is_some())
                    .map(|part| self.part(part)),
            ),
            ExprKind::List { item, separator, minimum } => {
                let back = match separator.as_ref() {
                    Some(one) => self.part(one),
                    None => Box::new(Empty) as Part,
                };
                let list = Box::new(Repeat::new(self.part(item), back));
                if *minimum == Minimum::Zero { Box::new(Optional::new(list as Part)) } else { list }
            }
        }
    }

    fn atom(&self, atom: Atom) -> Part {
        let symbol = match atom {
            Atom::Action(action) => {
                return Box::new(Comment::new(self.language.actions[action].text.clone()));
            }
            Atom::Symbol(symbol) => symbol,
        };
        let name = self.schema.symbol_name(symbol).to_owned();
        let shape: Part = match symbol {
            Symbol::Terminal(_) => Box::new(Terminal::new(name)),
            Symbol::Nonterminal(_) => Box::new(NonTerminal::new(name)),
        };
        Box::new(Link::new(shape, format!("#{}", anchor(symbol))))
    }
}

fn choice(mut parts: Vec<Part>) -> Part {
    if parts.len() == 1 { parts.remove(0) } else { Box::new(Choice::new(parts)) }
}

fn lines(parts: impl Iterator<Item = Part>) -> Part {
    let mut lines = Vec::<Vec<Part>>::new();
    let mut width = 0;
    for part in parts {
        width += part.width();
        match lines.last_mut() {
            Some(line) if width <= WIDEST => line.push(part),
            _ => {
                width = part.width();
                lines.push(vec![part]);
            }
        }
    }
    let mut lines: Vec<_> = lines.into_iter().map(Sequence::new).collect();
    match lines.len() {
        0 => Box::new(Empty),
        1 => Box::new(lines.remove(0)),
        _ => Box::new(Stack::new(lines)),
    }
}
