//! A language made in code, for a front end whose own programs hold grammars.

use ramure::diagnostic::codes;
use ramure::internal::schema::TerminalForm;
use ramure::scan::Skipped;
use ramure::schema::{ActionId, NonterminalId, RuleId, Symbol, TerminalId};
use ramure::{Diagnostic, Span};
use rustc_hash::FxHashMap;

use crate::model::{
    Argument, Atom, Case, DirectedLexicon, DirectedToken, Directive, Lexicon, Named, Nonterminal,
    Pattern, Rule, Slot, Terminal, Value, Vocabulary,
};
use crate::{Language, error};

/// Makes a [`Language`] of plain rules. Each span is the place that messages will show.
///
/// Its scanner tries only the terminals that the parser can take next. The longest wins, then a
/// literal, then the one that was made first.
pub struct Builder {
    language: Language,
    earlier: Vec<Vocabulary>,
    vocabulary: Vocabulary,
    literals: FxHashMap<String, TerminalId>,
}

impl Builder {
    /// A language with no symbol yet.
    pub fn new(name: &str, span: Span) -> Self {
        Self {
            language: Language::new(Named::new(name, span)),
            earlier: Vec::new(),
            vocabulary: Vocabulary::new(Named::new(name, span)),
            literals: FxHashMap::default(),
        }
    }

    /// Goes on to a further grammar of the language. The start symbols that follow are read with
    /// the terminals and skipped characters that follow, and with no others.
    pub fn next_grammar(&mut self, name: &str, span: Span) {
        let next = Vocabulary::new(Named::new(name, span));
        self.earlier.push(std::mem::replace(&mut self.vocabulary, next));
    }

    /// The terminal that is written as this text.
    pub fn literal(&mut self, text: &str, span: Span) -> TerminalId {
        let terminal = *self.literals.entry(text.to_owned()).or_insert_with(|| {
            let terminal = Terminal::new(Named::new(text, span), TerminalForm::Literal);
            self.language.terminals.push_and_get_key(terminal)
        });
        if self.vocabulary.tokens.iter().all(|token| token.terminal != terminal) {
            let pattern = Pattern::Literal(text.to_owned(), Case::Exact);
            self.vocabulary.tokens.push(DirectedToken { terminal, pattern, span });
        }
        terminal
    }

    /// A new terminal, for the matches of a regular expression.
    pub fn token(
        &mut self,
        name: &str,
        regex: &str,
        span: Span,
    ) -> Result<TerminalId, Box<Diagnostic>> {
        let hir =
            regex_syntax::parse(regex).map_err(|why| error(codes::REGEX, span, why.to_string()))?;
        if !hir.properties().look_set().is_empty() {
            return Err(error(codes::REGEX, span, "a pattern may have no anchor").into());
        }
        let terminal = Terminal::new(Named::new(name, span), TerminalForm::Generic);
        let terminal = self.language.terminals.push_and_get_key(terminal);
        self.vocabulary.tokens.push(DirectedToken { terminal, pattern: Pattern::Regex(hir), span });
        Ok(terminal)
    }

    /// Has the scanner skip a character.
    pub fn skip(&mut self, skipped: Skipped, span: Span) {
        self.vocabulary.skipped.push((skipped, span));
    }

    /// A new nonterminal.
    pub fn nonterminal(&mut self, name: &str, span: Span) -> NonterminalId {
        self.language.nonterminals.push_and_get_key(Nonterminal::new(Named::new(name, span)))
    }

    /// Adds a start symbol. The first is the default.
    pub fn start(&mut self, start: NonterminalId) {
        self.language.starts.push(start);
        self.vocabulary.starts.push(start);
    }

    /// Adds a rule, with the number that `parse --rules` prints, if it has one.
    pub fn rule(
        &mut self,
        number: Option<u32>,
        left: NonterminalId,
        right: impl IntoIterator<Item = (Symbol, Span)>,
        span: Span,
    ) -> RuleId {
        let slots = right.into_iter().map(|(symbol, span)| Slot::new(Atom::Symbol(symbol), span));
        self.language.rules.push_and_get_key(Rule::plain(number, left, slots.collect(), span))
    }

    /// Gives a rule a new action, which runs when it is reduced.
    pub fn action(&mut self, rule: RuleId, name: &str) -> ActionId {
        let rule = &mut self.language.rules[rule];
        *rule.action.insert(self.language.actions.push_and_get_key(Named::new(name, rule.span)))
    }

    /// Has recovery from a syntax error resume at this literal, and not skip it.
    pub fn recover_at(&mut self, literal: &str, span: Span) {
        let values = [Value::Word("key".to_owned()), Value::Text(literal.to_owned())];
        self.language.directives.push(Directive {
            keyword: Named::new("repair", span),
            arguments: values.map(|value| Argument { value, span }).into(),
        });
    }

    /// The language. It needs one start symbol at least.
    pub fn finish(mut self) -> Language {
        self.earlier.push(self.vocabulary);
        let lexicon = Lexicon::Directed(DirectedLexicon { vocabularies: self.earlier });
        Language { lexicon, ..self.language }
    }
}
