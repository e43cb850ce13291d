//! A language made in code, for a front end whose own programs hold grammars.

use ramure::scan::native::Role;
use ramure::schema::{ActionId, NonterminalId, RuleId, Symbol, TerminalForm, TerminalId};
use ramure::{Diagnostic, Span};
use rustc_hash::FxHashMap;

use crate::model::{
    Argument, Atom, Case, Directive, Lexeme, Lexicon, Named, NativeLexicon, Nonterminal, Pattern,
    Rule, Slot, Terminal, Value,
};
use crate::{Language, error};

/// Makes a [`Language`] of plain rules. Each span is the place that messages will show.
pub struct Builder {
    language: Language,
    lexicon: NativeLexicon,
    literals: FxHashMap<String, TerminalId>,
}

impl Builder {
    /// A language with no symbol yet.
    pub fn new(name: &str, span: Span) -> Self {
        Self {
            language: Language::new(Named::new(name, span)),
            lexicon: NativeLexicon::default(),
            literals: FxHashMap::default(),
        }
    }

    /// The terminal that is written as this text.
    pub fn literal(&mut self, text: &str, span: Span) -> TerminalId {
        *self.literals.entry(text.to_owned()).or_insert_with(|| {
            let terminal = Terminal::new(Named::new(text, span), TerminalForm::Literal);
            let id = self.language.terminals.push_and_get_key(terminal);
            let pattern = Pattern::Literal(text.to_owned(), Case::Exact);
            self.lexicon.lexemes.push(Lexeme::new(pattern, Role::Token(id), span));
            id
        })
    }

    /// A new terminal whose text matters. Without a [pattern](Self::pattern), only a scanner of
    /// your own gives it.
    pub fn token(&mut self, name: &str, span: Span) -> TerminalId {
        let terminal = Terminal::new(Named::new(name, span), TerminalForm::Generic);
        self.language.terminals.push_and_get_key(terminal)
    }

    /// Has the scanner read the matches of a regular expression as this token.
    pub fn pattern(
        &mut self,
        token: TerminalId,
        regex: &str,
        span: Span,
    ) -> Result<(), Box<Diagnostic>> {
        let hir =
            regex_syntax::parse(regex).map_err(|why| error("regex", span, why.to_string()))?;
        if !hir.properties().look_set().is_empty() {
            return Err(error("regex", span, "a pattern may have no anchor").into());
        }
        self.lexicon.lexemes.push(Lexeme::new(Pattern::Regex(hir), Role::Token(token), span));
        Ok(())
    }

    /// Has the scanner skip this text.
    pub fn skip(&mut self, text: &str, span: Span) {
        let pattern = Pattern::Literal(text.to_owned(), Case::Exact);
        self.lexicon.lexemes.push(Lexeme::new(pattern, Role::Skip, span));
    }

    /// A new nonterminal.
    pub fn nonterminal(&mut self, name: &str, span: Span) -> NonterminalId {
        self.language.nonterminals.push_and_get_key(Nonterminal::new(Named::new(name, span)))
    }

    /// Adds a start symbol. The first is the default.
    pub fn start(&mut self, start: NonterminalId) {
        self.language.starts.push(start);
    }

    /// Adds a rule, with the number that `parse --rules` prints.
    pub fn rule(
        &mut self,
        number: u32,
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
    pub fn finish(self) -> Language {
        Language { lexicon: Lexicon::Native(self.lexicon), ..self.language }
    }
}
