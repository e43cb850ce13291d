//! A language as its author described it. Ids index the tables of their [`Language`].

mod lexicon;
mod lines;
mod marks;
mod native_lexicon;
mod rule;
mod settings;

use std::collections::BTreeSet;

use ramure::Span;
use ramure::internal::paradis::Pictures;
use ramure::internal::recor::ParserRecor;
use ramure::internal::schema::{TerminalForm, TestedKindId};
use ramure::schema::{ActionId, NonterminalId, PredicateId, RuleId, SlotId, Symbol, TerminalId};
use typed_index_collections::TiVec;

pub use lexicon::*;
pub use lines::Newline;
pub use marks::{Argument, Directive, Mark, Value};
pub use native_lexicon::*;
pub use rule::{Atom, Expr, ExprKind, Minimum, Named, Placement, Rule, Slot};
pub use settings::*;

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
    /// What its line ends stand for, if the scanner skips them and they have a meaning.
    pub newline: Option<Newline>,
    /// What is done with a wrong text.
    pub repair: RepairSource,
    /// What says how programs are laid out.
    pub layout: LayoutSource,
    /// Declarations about layout, repair and names, which their constructors interpret.
    pub directives: Vec<Directive>,
    /// How it is checked and made into a parser.
    pub settings: Settings,
    /// What a conversion to another notation must know of the description.
    pub extras: Extras,
}

/// Where the repair of a language comes from.
#[derive(Clone, Debug, Default)]
pub enum RepairSource {
    /// From its rules, and its `repair` declarations.
    #[default]
    Rules,
    /// From the models of a RECOR file.
    Recor(Box<ParserRecor>),
}

/// Where the layout of a language comes from.
#[derive(Clone, Debug, Default)]
pub enum LayoutSource {
    /// From the way that its rules are drawn, and their marks.
    #[default]
    Rules,
    /// From the pictures of a PARADIS file.
    Paradis(Pictures),
}

/// What a conversion to another notation must know of a description.
#[derive(Clone, Debug, Default)]
pub struct Extras {
    /// What `.ram` can't say: where it first stands, and what becomes of it.
    pub foreign: Vec<(Span, &'static str)>,
    /// Whether it has only rules and priorities: no patterns, names of nodes or layout to lose.
    pub is_bare_syntax: bool,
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
    /// The terminals that the parser may cut one of its tokens into.
    pub pieces: Vec<TerminalId>,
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

impl Priority {
    /// What a rule has to say that it has no priority, not even that of its last terminal.
    pub const NONE: Self = Self { level: u32::MAX, associativity: Associativity::Unspecified };
}

impl Language {
    /// A language with only the built-in terminals, and the settings of `.ram`.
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
            newline: None,
            directives: Vec::new(),
            repair: RepairSource::default(),
            layout: LayoutSource::default(),
            settings: Settings::default(),
            extras: Extras::default(),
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
            if self.terminals[id].form.is_literal())
    }

    /// The first slot that asks something of the gap before it.
    pub fn first_bond(&self) -> Option<Span> {
        let mut slots = self.rules.iter().flat_map(|rule| &rule.slots);
        slots.find(|slot| slot.bond.is_some()).map(|slot| slot.span)
    }

    /// The slots that a mark of names on `part` is for: not its literals, unless it has only those.
    pub fn named_slots(&self, rule: &Rule, part: &Expr) -> impl Iterator<Item = SlotId> {
        let takes_all = part.slots().all(|slot| self.is_literal(rule, slot));
        part.slots().filter(move |&slot| takes_all || !self.is_literal(rule, slot))
    }
}

impl Terminal {
    /// A terminal with no priority, fallback or comment.
    pub fn new(name: Named, form: TerminalForm) -> Self {
        Self { name, form, fallback: None, pieces: Vec::new(), priority: None, docs: String::new() }
    }
}

impl Nonterminal {
    /// A nonterminal with no marks or comment.
    pub fn new(name: Named) -> Self {
        Self { name, marks: Vec::new(), docs: String::new() }
    }
}
