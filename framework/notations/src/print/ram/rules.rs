//! Definitions, in which each rule keeps the picture that it draws.

use ramure::Span;
use ramure::schema::Symbol;
use ramure_grammar::model::{Atom, Expr, ExprKind, Mark, Minimum, Named, Rule};

use super::{Printer, argument};
use crate::print::commented;

/// A line that starts in the first column would start a declaration.
const LEAST_INDENT: usize = 2;

/// Writes the right part of one rule.
struct Writer<'a> {
    printer: &'a Printer<'a>,
    rule: &'a Rule,
    text: &'a mut String,
    /// How far to the right of its old place the picture now lies.
    shift: isize,
    /// The labels that have been written. One may cover several slots.
    labels: Vec<Span>,
}

impl Printer<'_> {
    /// One for each run of rules of a nonterminal. The later runs add to the first.
    pub(super) fn definitions(&self) -> Vec<String> {
        let mut is_defined = vec![false; self.nonterminals.len()];
        let runs = self.language.rules.raw.chunk_by(|a, b| a.left == b.left);
        runs.map(|run| {
            self.definition(run, std::mem::replace(&mut is_defined[run[0].left.index()], true))
        })
        .collect()
    }

    fn definition(&self, rules: &[Rule], is_addition: bool) -> String {
        let left = &self.language.nonterminals[rules[0].left];
        let name = &self.nonterminals[rules[0].left];
        let mut text = if is_addition {
            format!("{name} |=")
        } else {
            let marks: String = left.marks.iter().map(|one| format!(" {}", mark(one))).collect();
            format!("{}{name}{marks} =", commented("///", &left.docs))
        };
        if let [only] = rules
            && only.docs.is_empty()
            && only.name.is_none()
        {
            self.right_part(only, &mut text, 4);
            return text;
        }
        text += "\n";
        let names: Vec<_> =
            rules.iter().map(|rule| rule.name.as_ref().map(|name| self.kind(name))).collect();
        let width = names.iter().flatten().map(|name| name.chars().count()).max().unwrap_or(0);
        for (rule, name) in rules.iter().zip(names) {
            text += &commented("  ///", &rule.docs);
            text += &name.map_or("  |".to_owned(), |name| format!("  | {name:width$}"));
            self.right_part(rule, &mut text, 6);
        }
        text
    }

    /// The name of an alternative, which starts with a capital, and its colon.
    fn kind(&self, name: &Named) -> String {
        let name = with_initial(&self.namer.valid(&name.text, "Node"), char::to_uppercase);
        format!("{}{name}:", if name.starts_with(char::is_uppercase) { "" } else { "Node_" })
    }

    /// A right part that had a line of its own starts one again, at `indent`.
    fn right_part(&self, rule: &Rule, text: &mut String, indent: usize) {
        let first = rule.body.parts().next().map(|part| part.placement).unwrap_or_default();
        if first.line_ends > 0 {
            new_line(text, 1, indent);
        } else {
            text.push(' ');
        }
        let column = text.rsplit('\n').next().unwrap_or_default().chars().count();
        let shift = column as isize - first.column as isize;
        let mut writer = Writer { printer: self, rule, text, shift, labels: Vec::new() };
        let mut parts = rule.body.parts();
        match parts.next() {
            Some(part) => writer.item(part),
            None => *writer.text += "()",
        }
        for part in parts {
            writer.placed(part, " ");
        }
        let ends_with_action = rule.body.parts().last().is_some_and(|last| {
            matches!(last.kind, ExprKind::Slot(slot) if matches!(rule.slots[slot].atom, Atom::Action(_)))
        });
        match rule.action {
            Some(action) => text.extend([" {", &self.actions[action], "}"]),
            // At the very end it would be the rule's own action, and no symbol.
            None if ends_with_action => *text += " ()",
            None => {}
        }
        if rule.splits {
            *text += " @split";
        }
        match rule.priority.map(|priority| self.levels.name(priority)) {
            Some(Some(level)) => text.extend([" @priority(", level, ")"]),
            Some(None) => *text += " @priority",
            None => {}
        }
        text.push('\n');
    }
}

impl Writer<'_> {
    /// Writes a part on its new line if it has one, and else after `space`.
    fn placed(&mut self, part: &Expr, space: &str) {
        self.place(part, space);
        self.item(part);
    }

    fn place(&mut self, part: &Expr, space: &str) {
        match part.placement.line_ends {
            0 => *self.text += space,
            count => {
                let column = (part.placement.column as usize).saturating_add_signed(self.shift);
                new_line(self.text, count as usize, column.max(LEAST_INDENT));
            }
        }
    }

    fn item(&mut self, expr: &Expr) {
        if let Some(label) = self.label_of(expr) {
            let name = self.printer.namer.valid(&label.text, "part");
            let span = label.span;
            self.labels.push(span);
            self.text.extend([&with_initial(&name, char::to_lowercase), ":"]);
        }
        match &expr.kind {
            &ExprKind::Slot(slot) => {
                let printer = self.printer;
                let slot = &self.rule.slots[slot];
                match slot.atom {
                    Atom::Symbol(Symbol::Terminal(id)) => *self.text += &printer.terminals[id],
                    Atom::Symbol(Symbol::Nonterminal(id)) => {
                        *self.text += &printer.nonterminals[id]
                    }
                    Atom::Action(id) => self.text.extend(["{", &printer.actions[id], "}"]),
                }
                if slot.prefers_shift {
                    self.text.push_str("@shift");
                }
                if let Some(bond) = slot.bond {
                    self.text.extend(["@", bond.mark()]);
                }
            }
            ExprKind::Sequence(_) => self.group(std::slice::from_ref(expr)),
            ExprKind::Choice(branches) => self.group(branches),
            ExprKind::Optional(part) => {
                self.operand(part);
                self.text.push('?');
            }
            ExprKind::List { item, separator, minimum } => {
                self.operand(item);
                let operator = if *minimum == Minimum::Zero { "*" } else { "+" };
                match separator {
                    Some(separator) => {
                        self.text.extend([" ", operator, operator]);
                        self.place(separator, " ");
                        self.operand(separator);
                    }
                    None => *self.text += operator,
                }
            }
            ExprKind::Mark(alone) => *self.text += &mark(alone),
            ExprKind::Join => self.text.push('~'),
        }
        self.text.extend(expr.marks.iter().map(mark));
    }

    fn operand(&mut self, expr: &Expr) {
        let is_primary =
            matches!(expr.kind, ExprKind::Slot(_) | ExprKind::Sequence(_) | ExprKind::Choice(_));
        let is_bare = is_primary && self.label_of(expr).is_none();
        if !is_bare {
            self.text.push('(');
        }
        self.item(expr);
        if !is_bare {
            self.text.push(')');
        }
    }

    fn group(&mut self, branches: &[Expr]) {
        self.text.push('(');
        for (index, branch) in branches.iter().enumerate() {
            if index > 0 {
                self.text.push_str(" |");
            }
            let parts = match &branch.kind {
                ExprKind::Sequence(parts) => parts,
                _ => std::slice::from_ref(branch),
            };
            for (at, part) in parts.iter().enumerate() {
                self.placed(part, if index + at == 0 { "" } else { " " });
            }
        }
        self.text.push(')');
    }

    /// The label that is yet to be written, and that belongs to this very part.
    fn label_of(&self, expr: &Expr) -> Option<Named> {
        let mut labels = expr.slots().filter_map(|slot| self.rule.slots[slot].label.as_ref());
        let is_slot = matches!(expr.kind, ExprKind::Slot(_));
        let own = labels.find(|label| is_slot || label.span.at_start() == expr.span.at_start());
        own.filter(|label| !self.labels.contains(&label.span)).cloned()
    }
}

fn new_line(text: &mut String, count: usize, column: usize) {
    text.truncate(text.trim_end_matches(' ').len());
    text.extend(["\n".repeat(count), " ".repeat(column)]);
}

fn mark(mark: &Mark) -> String {
    let arguments: Vec<_> = mark.arguments.iter().map(argument).collect();
    if arguments.is_empty() {
        format!("@{}", mark.name.text)
    } else {
        format!("@{}({})", mark.name.text, arguments.join(", "))
    }
}

fn with_initial<I: Iterator<Item = char>>(word: &str, change: fn(char) -> I) -> String {
    let mut characters = word.chars();
    characters.next().into_iter().flat_map(change).chain(characters).collect()
}
