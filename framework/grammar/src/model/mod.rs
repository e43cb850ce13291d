//! A language as its author described it. Ids index the tables of their [`Language`].

mod lexicon;
mod marks;
mod native_lexicon;
mod rule;

use std::collections::BTreeSet;

use ramure::Span;
use ramure::diagnostic::Severity;
use ramure::schema::{
    ActionId, NonterminalId, PredicateId, RuleId, SlotId, Symbol, TerminalForm, TerminalId,
    TestedKindId,
};
use typed_index_collections::TiVec;

pub use lexicon::*;
pub use marks::{Argument, Directive, Mark, Value};
pub use native_lexicon::*;
pub use rule::{Atom, Expr, ExprKind, Minimum, Named, Placement, Rule, Slot};

/// Everything that a description says of a language.
#[derive(Clone, Debug)]
pub struct Language {
    /// Its name, and the place to blame for faults of the whole.
    pub name: Named,
    /// The extensions of its files, without their dot.
    pub extensions: Vec<String>,
    /// Its terminals, the two built-in ones first.
    pub terminals: TiVec<TerminalId, Terminal>,
    /// Its nonterminals.
    pub nonterminals: TiVec<NonterminalId, Nonterminal>,
    /// Its rules, in the order of the file.
    pub rules: TiVec<RuleId, Rule>,
    /// The symbols that a whole text may be. The first is the default.
    pub starts: Vec<NonterminalId>,
    /// The actions that a Rust user supplies.
    pub actions: TiVec<ActionId, Named>,
    /// The predicates that a Rust user supplies.
    pub predicates: TiVec<PredicateId, Named>,
    /// The kinds of names that a `&declared(…)` asks about.
    pub tested_kinds: TiVec<TestedKindId, Named>,
    /// How its text is cut into tokens.
    pub lexicon: Lexicon,
    /// Declarations about layout and names, which their constructors interpret.
    pub directives: Vec<Directive>,
    /// What SYNTAX's files say beyond rules and tokens.
    pub extras: Extras,
    /// The habits of the tool whose notation it was written in.
    pub policy: Policy,
}

/// A kind of token.
#[derive(Clone, Debug)]
pub struct Terminal {
    /// Its name, or the text of a literal, where it first stands.
    pub name: Named,
    /// Whether it is a literal, a generic terminal, or another one under a predicate.
    pub form: TerminalForm,
    /// What a contextual keyword is where the grammar has no use for the keyword.
    pub fallback: Option<TerminalId>,
    /// Its priority as an operator.
    pub priority: Option<Priority>,
    /// The author's comment.
    pub docs: String,
}

/// A symbol that rules define.
#[derive(Clone, Debug)]
pub struct Nonterminal {
    /// Its name, where it is defined.
    pub name: Named,
    /// The marks between its name and its `=`.
    pub marks: Vec<Mark>,
    /// The author's comment.
    pub docs: String,
}

/// What settles a conflict between operators.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Priority {
    /// A higher level binds tighter.
    pub level: u32,
    /// What happens at equal levels.
    pub associativity: Associativity,
}

/// How `a op b op c` is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Associativity {
    /// As `(a op b) op c`.
    Left,
    /// As `a op (b op c)`.
    Right,
    /// It is an error.
    Forbidden,
    /// It remains a conflict, as with Bison's `%precedence`.
    Unspecified,
}

/// Where the tools that we read differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Policy {
    /// Whose way to settle and count conflicts, and to choose a method.
    pub tool: Tool,
    /// A symbol that no start symbol leads to.
    pub unused: Severity,
    /// A nonterminal that matches no text.
    pub unproductive: Severity,
    /// A nonterminal that derives itself.
    pub cyclic: Severity,
    /// Two equal rules.
    pub duplicate: Severity,
}

/// The tool for which a description was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tool {
    /// Ramure.
    Ramure,
    /// INRIA's SYNTAX.
    Syntax,
    /// Yacc or Bison.
    Yacc(YaccSettings),
}

/// What a Yacc file declares about its parser.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct YaccSettings {
    /// `%expect`.
    pub expected_shift_reduce: Option<usize>,
    /// `%expect-rr`.
    pub expected_reduce_reduce: Option<usize>,
    /// Where `%expect` or `%expect-rr` stands.
    pub expectation: Option<Span>,
    /// `%define lr.type` or `%glr-parser`.
    pub parser: YaccParser,
    /// The terminal `error`, if a rule has it.
    pub error: Option<TerminalId>,
}

/// The parser that Bison would build.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum YaccParser {
    /// LALR(1).
    #[default]
    Lalr,
    /// IELR or canonical LR(1).
    Lr1,
    /// Generalized LR.
    Glr,
}

impl Priority {
    /// What a rule has to say that it has no priority, not even that of its last terminal.
    pub const NONE: Self = Self { level: u32::MAX, associativity: Associativity::Unspecified };
}

impl Language {
    /// A language with only the built-in terminals, and the policy of `.ram`.
    pub fn new(name: Named) -> Self {
        let builtin = |text| Terminal::new(Named::new(text, name.span), TerminalForm::Builtin);
        Self {
            terminals: vec![builtin("end of file"), builtin("unknown character")].into(),
            name,
            extensions: Vec::new(),
            nonterminals: TiVec::new(),
            rules: TiVec::new(),
            starts: Vec::new(),
            actions: TiVec::new(),
            predicates: TiVec::new(),
            tested_kinds: TiVec::new(),
            lexicon: Lexicon::Native(NativeLexicon::default()),
            directives: Vec::new(),
            extras: Extras::default(),
            policy: Policy {
                tool: Tool::Ramure,
                unused: Severity::Warning,
                unproductive: Severity::Error,
                cyclic: Severity::Error,
                duplicate: Severity::Error,
            },
        }
    }

    /// How many rules its author wrote.
    pub fn written_rule_count(&self) -> usize {
        let numbers: BTreeSet<_> = self.rules.iter().filter_map(|rule| rule.number).collect();
        numbers.len() + self.rules.iter().filter(|rule| rule.number.is_none()).count()
    }

    /// What a report calls a rule: its number, or `-` if it has none.
    pub fn rule_label(&self, rule: RuleId) -> String {
        match self.rules[rule].number {
            Some(number) => number.to_string(),
            None => "-".to_owned(),
        }
    }

    /// Whether a slot of a rule holds a keyword or a punctuation mark.
    pub fn is_literal(&self, rule: &Rule, slot: SlotId) -> bool {
        matches!(rule.slots[slot].atom, Atom::Symbol(Symbol::Terminal(id))
            if self.terminals[id].form == TerminalForm::Literal)
    }

    /// The slots that a mark of names on `part` is for: not its literals, unless it has only those.
    pub fn named_slots(&self, rule: &Rule, part: &Expr) -> impl Iterator<Item = SlotId> {
        let takes_all = part.slots().all(|slot| self.is_literal(rule, slot));
        part.slots().filter(move |&slot| takes_all || !self.is_literal(rule, slot))
    }

    /// Where a symbol is defined.
    pub fn span_of(&self, symbol: Symbol) -> Span {
        match symbol {
            Symbol::Terminal(terminal) => self.terminals[terminal].name.span,
            Symbol::Nonterminal(nonterminal) => self.nonterminals[nonterminal].name.span,
        }
    }
}

impl Terminal {
    /// A terminal with no priority, fallback or comment.
    pub fn new(name: Named, form: TerminalForm) -> Self {
        Self { name, form, fallback: None, priority: None, docs: String::new() }
    }
}

impl Nonterminal {
    /// A nonterminal with no marks or comment.
    pub fn new(name: Named) -> Self {
        Self { name, marks: Vec::new(), docs: String::new() }
    }
}
