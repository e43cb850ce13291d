use ramure::Span;
use ramure::internal::schema::{Bond, Shape};
use ramure::schema::{ActionId, NonterminalId, SlotId, Symbol};
use typed_index_collections::TiVec;

use super::{Mark, Priority};

/// A word of the description, and its place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Named {
    /// The word.
    pub text: String,
    /// Its place.
    pub span: Span,
}

/// One alternative of a nonterminal.
#[derive(Clone, Debug)]
pub struct Rule {
    /// The number that `parse --rules` prints, if any. The instances of a rule with parameters
    /// share one.
    pub number: Option<u32>,
    /// What it defines.
    pub left: NonterminalId,
    /// The kind of its nodes, where that is not the name of `left`.
    pub name: Option<Named>,
    /// Its right part, always a sequence. It names each slot once, in order.
    pub body: Expr,
    /// Its symbols.
    pub slots: TiVec<SlotId, Slot>,
    /// Its priority, where that is not the one of its last terminal.
    pub priority: Option<Priority>,
    /// Whether the parser follows every reading where this rule may end, and something else may too.
    pub splits: bool,
    /// What runs when it is reduced.
    pub action: Option<ActionId>,
    /// What its node is in the abstract view, where the notation says so itself.
    pub shape: Option<Shape>,
    /// The author's comment.
    pub docs: String,
    /// The whole alternative.
    pub span: Span,
}

/// A place for a symbol in a rule.
#[derive(Clone, Debug)]
pub struct Slot {
    /// What fills it.
    pub atom: Atom,
    /// Its label. The slots of a labelled group share one, with one span.
    pub label: Option<Named>,
    /// Whether to shift into it, and not reduce, when both are possible.
    pub prefers_shift: bool,
    /// What it asks of the gap before its first token.
    pub bond: Option<Bond>,
    /// Where it is written.
    pub span: Span,
}

/// What fills a slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    /// A terminal or a nonterminal.
    Symbol(Symbol),
    /// An action in the middle of the rule.
    Action(ActionId),
}

/// A part of a rule.
#[derive(Clone, Debug)]
pub struct Expr {
    /// Its form.
    pub kind: ExprKind,
    /// Where it is written, from its label to its last operator.
    pub span: Span,
    /// How it is laid out in the file.
    pub placement: Placement,
    /// The marks that touch its end, as in `Name@uses`.
    pub marks: Vec<Mark>,
}

/// The forms of the parts of a rule.
#[derive(Clone, Debug)]
pub enum ExprKind {
    /// A symbol.
    Slot(SlotId),
    /// Parts one after the other.
    Sequence(Vec<Expr>),
    /// One of several sequences.
    Choice(Vec<Expr>),
    /// A part or nothing.
    Optional(Box<Expr>),
    /// A repetition.
    List {
        /// What repeats.
        item: Box<Expr>,
        /// What stands between two items.
        separator: Option<Box<Expr>>,
        /// How few items there may be.
        minimum: Minimum,
    },
    /// A mark that stands alone between two parts. It matches nothing.
    Mark(Mark),
    /// A `~`, which joins its neighbours in the layout. It matches nothing.
    Join,
}

/// How few items a list may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Minimum {
    /// It may be empty.
    Zero,
    /// It has an item at least.
    One,
}

/// Where a part starts in the picture that its rule draws.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Placement {
    /// How many line ends lie between it and the previous token of the file.
    pub line_ends: u32,
    /// Its column, from 0. A tab goes to the next multiple of 8.
    pub column: u32,
}

impl Named {
    /// A word at a place.
    pub fn new(text: impl Into<String>, span: Span) -> Self {
        Self { text: text.into(), span }
    }
}

impl Rule {
    /// A rule that is a plain sequence, with no name and no layout.
    pub fn plain(
        number: impl Into<Option<u32>>,
        left: NonterminalId,
        slots: Vec<Slot>,
        span: Span,
    ) -> Self {
        let slots = TiVec::<SlotId, _>::from(slots);
        let parts =
            slots.iter_enumerated().map(|(id, slot)| Expr::new(ExprKind::Slot(id), slot.span));
        Self {
            number: number.into(),
            left,
            name: None,
            body: Expr::new(ExprKind::Sequence(parts.collect()), span),
            slots,
            priority: None,
            splits: false,
            action: None,
            shape: None,
            docs: String::new(),
            span,
        }
    }

    /// Its `@error`, if it describes something that people write and the language lacks.
    pub fn slip(&self) -> Option<&Mark> {
        self.body.parts().find_map(|part| match &part.kind {
            ExprKind::Mark(mark) if mark.name.text == Mark::ERROR => Some(mark),
            _ => None,
        })
    }
}

impl Slot {
    /// A slot with no label.
    pub fn new(atom: Atom, span: Span) -> Self {
        Self { atom, label: None, prefers_shift: false, bond: None, span }
    }
}

impl Expr {
    /// A part with no layout and no marks.
    pub fn new(kind: ExprKind, span: Span) -> Self {
        Self { kind, span, placement: Placement::default(), marks: Vec::new() }
    }

    /// The parts just inside this one.
    pub fn parts(&self) -> impl Iterator<Item = &Expr> {
        let (first, last): (&[Expr], _) = match &self.kind {
            ExprKind::Slot(_) | ExprKind::Mark(_) | ExprKind::Join => (&[], None),
            ExprKind::Sequence(parts) | ExprKind::Choice(parts) => (parts, None),
            ExprKind::Optional(part) => (&[], Some(&**part)),
            ExprKind::List { item, separator, .. } => {
                (std::slice::from_ref(&**item), separator.as_deref())
            }
        };
        first.iter().chain(last)
    }

    /// This part and all inside it, in the order of the file.
    pub fn descendants(&self) -> impl Iterator<Item = &Expr> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            let first = pending.len();
            pending.extend(next.parts());
            pending[first..].reverse();
            Some(next)
        })
    }

    /// The slots inside this part, in order.
    pub fn slots(&self) -> impl Iterator<Item = SlotId> {
        self.descendants().filter_map(|part| match part.kind {
            ExprKind::Slot(slot) => Some(slot),
            _ => None,
        })
    }
}
