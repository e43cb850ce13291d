//! Grammars: their rules and numbers, skipped characters and recovery terminals.

use indexmap::IndexMap;
use ramure::Span;
use ramure::names::DeclarationId;
use ramure::scan::{Skipped, Skipping};

use super::{Checker, error, unquoted, word};
use crate::codes;
use crate::program::{Grammar, Lexical, Rule, RuleNumber, Symbol, Terminal, Word};
use crate::syntax::ast;

impl Checker<'_> {
    pub(super) fn grammar(&mut self, node: ast::Grammar<'_>) -> Option<()> {
        let name = *node.name()?;
        let id = self.declaration(name, &["grammar"])?;
        let mut grammar = Grammar {
            name: word(name),
            nonterminals: IndexMap::new(),
            rules: Vec::new(),
            skipped: IndexMap::new(),
            recovery: Vec::new(),
        };
        for clause in node.clauses() {
            match clause {
                ast::Clause::Definition(rules) => self.definition(id, rules, &mut grammar)?,
                ast::Clause::Skip(skip) => self.skip(id, skip, &mut grammar)?,
                ast::Clause::Recovery(recovery) => {
                    let terminals = recovery.terminals();
                    let words = terminals.map(|at| Word { text: unquoted(*at), span: at.span() });
                    grammar.recovery.extend(words);
                }
            }
        }
        if grammar.rules.is_empty() {
            self.diagnostics.push(error(codes::NO_RULES, name.span(), "this grammar has no rule"));
        }
        self.check_literals(&grammar);
        self.program.grammars.insert(id, grammar);
        Some(())
    }

    pub(super) fn rule_number(&mut self, digits: ast::Integer<'_>) -> Option<RuleNumber> {
        match digits.text().parse() {
            Ok(number @ 1..) => Some(RuleNumber(number)),
            _ => {
                let message = format!("a rule number is from 1 to {}", u32::MAX);
                self.refuse(codes::RULE_NUMBER, digits.span(), message)
            }
        }
    }

    fn definition(
        &mut self,
        id: DeclarationId,
        node: ast::Definition<'_>,
        grammar: &mut Grammar,
    ) -> Option<()> {
        let name = *node.name()?;
        let left = self.declaration(name, &["nonterminal"])?;
        grammar.nonterminals.insert(left, word(name));
        for alternative in node.alternatives() {
            let elements = alternative.elements();
            let right = elements.filter_map(|at| Some((self.symbol(at)?, at.span()))).collect();
            let number = self.claim(id, alternative.number()?);
            grammar.rules.push(Rule { number, left, right, span: alternative.span() });
        }
        Some(())
    }

    fn skip(&mut self, id: DeclarationId, node: ast::Skip<'_>, into: &mut Grammar) -> Option<()> {
        let place = match node.anywhere() {
            Some(_) => Skipping::Anywhere,
            None => Skipping::BetweenTokens,
        };
        for set in node.sets() {
            let number = self.claim(id, set.number()?);
            let span = set.span();
            for character in unquoted(*set.characters()?).chars() {
                let skipped = Skipped { character, place, number: number.map(|number| number.0) };
                if into.skipped.insert(character, (skipped, span)).is_some() {
                    let message = format!("{character:?} is skipped already");
                    self.diagnostics.push(error(codes::BAD_TERMINAL, span, message));
                }
            }
        }
        Some(())
    }

    /// Takes a number for a rule of this grammar. No other rule of the program may have it.
    fn claim(&mut self, grammar: DeclarationId, node: ast::RuleNumber<'_>) -> Option<RuleNumber> {
        let digits = node.value()?;
        let number = self.rule_number(digits)?;
        if let Some((_, first)) = self.program.numbers.insert(number, (grammar, digits.span())) {
            let message = format!("two rules have the number {}", number.0);
            let fault = error(codes::RULE_NUMBER, digits.span(), message);
            self.diagnostics.push(fault.with_label(first, "the other one"));
        }
        Some(number)
    }

    fn symbol(&mut self, element: ast::Element<'_>) -> Option<Symbol> {
        let (id, lexical) = match element {
            ast::Element::Text(text) => {
                return Some(Symbol::Terminal(Terminal::Literal(unquoted(*text))));
            }
            ast::Element::Reference(reference) => {
                let id = self.declaration(*reference.name()?, &["nonterminal", "morphology"])?;
                if self.names.kind(id) == "nonterminal" {
                    return Some(Symbol::Nonterminal(id));
                }
                (id, Lexical::Text)
            }
            ast::Element::Lexical(call) => {
                let id = self.declaration(*call.name()?, &["morphology"])?;
                match call.procedure() {
                    Some(name) => (id, Lexical::ResultOf(self.lexical_procedure(*name)?)),
                    None => (id, Lexical::Nothing),
                }
            }
        };
        let morphology = self.program.morphologies.get(&id)?;
        if morphology.may_be_empty {
            let name = &morphology.name.text;
            let message = format!("`{name}` matches the empty text, so it can't be a terminal");
            return self.refuse(codes::BAD_TERMINAL, element.span(), message);
        }
        Some(Symbol::Terminal(Terminal::Morphology(id, lexical)))
    }

    fn check_literals(&mut self, grammar: &Grammar) {
        let symbols = grammar.rules.iter().flat_map(|rule| &rule.right);
        let literals: Vec<(&str, Span)> = symbols
            .filter_map(|(symbol, span)| match symbol {
                Symbol::Terminal(Terminal::Literal(text)) => Some((text.as_str(), *span)),
                _ => None,
            })
            .collect();
        for &(text, span) in &literals {
            let is_lost = |&(at, character): &(usize, char)| {
                let skipped = grammar.skipped.get(&character);
                skipped.is_some_and(|(how, _)| at == 0 || how.place == Skipping::Anywhere)
            };
            let message = match text.char_indices().find(is_lost) {
                Some((_, lost)) => {
                    format!("this terminal is never read, since {lost:?} is skipped")
                }
                None if text.is_empty() => "a terminal has one character at least".to_owned(),
                None => continue,
            };
            self.diagnostics.push(error(codes::BAD_TERMINAL, span, message));
        }
        for terminal in &grammar.recovery {
            if !literals.iter().any(|&(text, _)| text == terminal.text) {
                let message = "no rule of the grammar has this terminal";
                self.diagnostics.push(error(codes::BAD_TERMINAL, terminal.span, message));
            }
        }
    }
}
