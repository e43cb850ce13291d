//! The stack of values that runs beside the parser's.
//!
//! It has a frame for each symbol of the parser's stack. A frame holds one item, or none for what
//! is missing; that of a list or a tail holds the items that wait for their rule.

use std::borrow::Cow;

use typed_index_collections::TiVec;

use super::support::{Held, Run, Semantics, SlotValue};
use super::{Context, Evaluation, Token};
use crate::engine::stream::Listener;
use crate::parse::Parser;
use crate::scan::Lookahead;
use crate::schema::data::{NonterminalRole, Production, ProductionId, ProductionRole};
use crate::schema::{NonterminalId, Schema, Symbol, TerminalId};
use crate::source::{FileId, Source, Span};
use crate::tree::Origin;
use crate::{Diagnostic, diagnostic};

struct Machine<'s, S: Semantics> {
    semantics: S,
    schema: &'s Schema,
    text: &'s str,
    /// Whether a method may take this terminal. Lists do not keep the others.
    is_wanted: TiVec<TerminalId, bool>,
    frames: Vec<Frame>,
    items: Vec<SlotValue<'s, S::Value, S::Inherited>>,
    children: Vec<SlotValue<'s, S::Value, S::Inherited>>,
    /// The frames of the open markers.
    markers: Vec<usize>,
    diagnostics: Vec<Diagnostic>,
}

#[derive(Clone, Copy)]
struct Frame {
    first_item: usize,
    span: Span,
}

/// Parses a text as `start`, and gives each reduction to `semantics`.
pub fn run<S: Semantics, T>(
    semantics: S,
    schema: &Schema,
    parser: Parser<'_>,
    start: NonterminalId,
    source: Source,
    unwrap: fn(S::Value) -> Option<T>,
) -> Evaluation<T> {
    let mut is_wanted: TiVec<_, _> =
        schema.terminals.keys().map(|id| !schema.is_literal(id)).collect();
    for slot in schema.rules.iter().flat_map(|rule| &rule.slots) {
        if let Symbol::Terminal(terminal) = slot.symbol
            && slot.label.is_some()
        {
            is_wanted[schema.unguarded(terminal)] = true;
        }
    }
    let text = source.text();
    let mut machine = Machine {
        semantics,
        schema,
        text,
        is_wanted,
        frames: Vec::new(),
        items: Vec::new(),
        children: Vec::new(),
        markers: Vec::new(),
        diagnostics: Vec::new(),
    };
    let (sources, mut diagnostics) = parser.with_start(start).stream(source.clone(), &mut machine);
    if let Some(root) = machine.frames.len().checked_sub(1) {
        machine.promote(root, start);
    }
    diagnostics.append(&mut machine.diagnostics);
    diagnostic::sort(&mut diagnostics);
    let value = match machine.items.pop() {
        Some(SlotValue { held: Held::Value(value), .. }) => unwrap(value),
        _ => None,
    };
    Evaluation { value, diagnostics, sources }
}

impl<S: Semantics> Listener for Machine<'_, S> {
    fn token(&mut self, Lookahead { terminal, text, span, origin }: Lookahead<'_>) {
        self.frames.push(Frame { first_item: self.items.len(), span });
        // A name or a number that repair made up has no text that a method could use.
        if origin == Origin::Written || self.schema.is_literal(terminal) {
            let written =
                self.text.get(span.range()).filter(|written| std::ptr::eq(*written, text));
            let text = written.map_or_else(|| Cow::Owned(text.into()), Cow::Borrowed);
            self.push(Held::Tokens(Run::new(Token { terminal, text, span })));
        }
    }

    fn reduce(&mut self, production: ProductionId) {
        let production = &self.schema.productions[production];
        let first = self.frames.len() - production.right.len();
        for (frame, part) in (first..).zip(&production.right) {
            if let Symbol::Nonterminal(nonterminal) = part.symbol
                && self.schema.nonterminals[nonterminal].role == NonterminalRole::Written
            {
                self.promote(frame, nonterminal);
            }
            // A list grows through a part whose slot is 0, so its items are not gone over again.
            if part.slot != 0 {
                let own = self.items_of(frame);
                for item in &mut self.items[own] {
                    item.slot += part.slot;
                }
            }
        }
        let newest = match self.frames.get(first + 1) {
            Some(frame) => frame.first_item,
            None => self.items.len(),
        };
        match (production.role, self.schema.nonterminals[production.left].role) {
            (ProductionRole::Rule(rule), _) => {
                let Frame { first_item, span } = self.join(first);
                self.children.extend(self.items.drain(first_item..));
                let inherited = inherited(&self.markers, &self.frames, &self.items);
                let context = &mut Context { span, inherited, diagnostics: &mut self.diagnostics };
                let value = self.semantics.reduce(rule.index(), &mut self.children, context);
                self.children.clear();
                if let Some(value) = value {
                    self.push(Held::Value(value));
                }
            }
            (_, NonterminalRole::Marker) => self.mark(production),
            (_, NonterminalRole::List { .. }) => {
                let is_step = production
                    .right
                    .first()
                    .is_some_and(|part| part.symbol == Symbol::Nonterminal(production.left));
                let Frame { first_item, .. } = self.join(first);
                self.compact(first_item, if is_step { newest } else { first_item });
            }
            _ => drop(self.join(first)),
        }
    }

    fn error(&mut self, _: NonterminalId, count: usize) {
        let Frame { first_item, .. } = self.join(self.frames.len() - count);
        self.items.truncate(first_item);
    }
}

impl<'s, S: Semantics> Machine<'s, S> {
    fn push(&mut self, held: Held<'s, S::Value, S::Inherited>) {
        self.items.push(SlotValue { slot: 0, held });
    }

    fn items_of(&self, frame: usize) -> std::ops::Range<usize> {
        items_of(&self.frames, frame, self.items.len())
    }

    /// Makes one frame of those from `first` on, which closes the markers among them.
    fn join(&mut self, first: usize) -> Frame {
        let before = match self.frames.last() {
            Some(last) => last.span.at_end(),
            None => Span::new(FileId::MAIN, 0..0),
        };
        let spans = self.frames[first..].iter().map(|frame| frame.span);
        let span = spans.filter(|span| !span.is_empty()).reduce(Span::to).unwrap_or(before);
        let first_item = match self.frames.get(first) {
            Some(frame) => frame.first_item,
            None => self.items.len(),
        };
        self.frames.truncate(first);
        self.frames.push(Frame { first_item, span });
        while self.markers.pop_if(|marker| *marker >= first).is_some() {}
        Frame { first_item, span }
    }

    /// Gives its value to a token that stands for a nonterminal.
    fn promote(&mut self, frame: usize, nonterminal: NonterminalId) {
        let own = self.items_of(frame);
        if let [SlotValue { held, .. }] = &mut self.items[own]
            && let Held::Tokens(tokens) = held
            && let Some(value) = self.semantics.leaf(nonterminal.index(), &tokens.first)
        {
            *held = Held::Value(value);
        }
    }

    fn mark(&mut self, marker: &Production) {
        let own = self.frames.len();
        let Frame { span, .. } = self.join(own);
        let Some(action) = marker.action else { return };
        for &(distance, nonterminal) in S::wanted(action.index()) {
            self.promote(own - 1 - distance, NonterminalId::new(nonterminal));
        }
        let frames = &self.frames;
        let items = &self.items;
        let left = |distance: usize| {
            items[items_of(frames, own - 1 - distance, items.len())].first().map(|item| &item.held)
        };
        let inherited = inherited(&self.markers, frames, items);
        let context = &mut Context { span, inherited, diagnostics: &mut self.diagnostics };
        let value = self.semantics.mark(action.index(), &left, context);
        if let Some(value) = value {
            self.push(Held::Inherited(value));
        }
        self.markers.push(own);
    }

    /// Drops what no method takes from the `newest` items of a list, and makes runs of the rest.
    fn compact(&mut self, first_item: usize, newest: usize) {
        self.children.extend(self.items.drain(newest..));
        for SlotValue { slot, held } in self.children.drain(..) {
            let last = self.items[first_item..].last_mut().filter(|last| last.slot == slot);
            match (last.map(|last| &mut last.held), held) {
                (_, Held::Inherited(_)) => {}
                (_, Held::Tokens(tokens)) if !self.is_wanted[tokens.first.terminal] => {}
                (Some(Held::Tokens(run)), Held::Tokens(more)) => run.append(more),
                (Some(Held::Value(run)), Held::Value(more)) => S::append(run, more),
                (_, held) => self.items.push(SlotValue { slot, held }),
            }
        }
    }
}

fn items_of(frames: &[Frame], frame: usize, item_count: usize) -> std::ops::Range<usize> {
    frames[frame].first_item..frames.get(frame + 1).map_or(item_count, |next| next.first_item)
}

fn inherited<'a, V, I>(
    markers: &[usize],
    frames: &[Frame],
    items: &'a [SlotValue<'_, V, I>],
) -> Option<&'a I> {
    match &items[items_of(frames, *markers.last()?, items.len())] {
        [SlotValue { held: Held::Inherited(value), .. }] => Some(value),
        _ => None,
    }
}
