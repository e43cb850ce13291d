//! What the names of a text are declared as so far, for `&declared(…)`.
//!
//! This is a function of the ramification alone, read from left to right. A scope need not be known
//! when it opens: the latest declaration of a name is the innermost, and the end of a scope takes away
//! those in its subtree. Each change is logged, so the tracker can go back with the parser.

use std::collections::{BTreeMap, BTreeSet};

use super::rules::{NameKindId, NameRules, Placing, SlotMark, Verb};
use super::spellings::{SpellingId, Spellings};
use crate::schema::Schema;
use crate::schema::data::{ProductionRole, TestedKindId};
use crate::tree::Origin;
use crate::tree::ramification::{Codes, Content, Entry, TokenStore};

/// The index of an entry of the ramification.
type Position = usize;

pub(crate) struct Tracker<'a> {
    rules: &'a NameRules,
    schema: &'a Schema,
    spellings: Spellings,
    /// The names whose scope has not ended, by the position of their token.
    names: BTreeMap<Position, Name>,
    /// Those that count, and those that are yet to change.
    visible: BTreeMap<(SpellingId, Position), NameKindId>,
    unsettled: BTreeSet<(Stage, Position)>,
    predefined: BTreeMap<SpellingId, NameKindId>,
    log: Vec<Undo>,
    /// How many entries have been read.
    read: usize,
    /// Every name lies before this position, so most reductions need look for none.
    names_end: Position,
}

#[derive(Clone, Copy)]
struct Name {
    mark: SlotMark,
    stage: Stage,
    /// It has one while it counts. A name that repair made up never does.
    spelling: Option<SpellingId>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Stage {
    /// It does not count yet, since a mark further up may give it another kind.
    Refinable,
    /// It counts once its rule has ended.
    AfterRule,
    /// It counts until its rule ends.
    WithinRule,
    /// It counts until the scope round the current one ends.
    Outer,
    /// It counts until the current scope ends.
    Settled,
}

/// What a name was before the entry at `cause` changed it.
struct Undo {
    cause: Position,
    position: Position,
    name: Option<Name>,
}

impl<'a> Tracker<'a> {
    /// A tracker, if the grammar has a use for one.
    pub fn new(rules: &'a NameRules, schema: &'a Schema) -> Option<Box<Self>> {
        rules.tested_kinds.first()?;
        let mut spellings = Spellings::new(rules.case);
        let predefined = rules.predefined.iter();
        let predefined = predefined
            .map(|(kind, text)| (spellings.intern(rules.kinds[*kind].space, text), *kind))
            .collect();
        Some(Box::new(Self {
            rules,
            schema,
            spellings,
            names: BTreeMap::default(),
            visible: BTreeMap::default(),
            unsettled: BTreeSet::default(),
            predefined,
            log: Vec::new(),
            read: 0,
            names_end: 0,
        }))
    }

    /// Whether a name is now declared with this kind.
    pub fn is_declared(&self, text: &str, tested: TestedKindId) -> bool {
        self.kinds(text, tested).next() == Some(self.rules.tested_kinds[tested])
    }

    /// Whether the end of some scope may change the answer for a name.
    pub fn is_hiding(&self, text: &str, tested: TestedKindId) -> bool {
        /// Only a contrived text hides a name with more declarations that say the same.
        const DEEPEST: usize = 16;
        let mut answers =
            self.kinds(text, tested).map(|kind| kind == self.rules.tested_kinds[tested]);
        answers.next().is_some_and(|first| answers.take(DEEPEST).any(|other| other != first))
    }

    /// Reads the entries that are new.
    pub fn catch_up(&mut self, entries: &[Entry], store: &TokenStore) {
        let codes = Codes::new(self.schema);
        while let Some(&entry) = entries.get(self.read) {
            let start = codes.subtree_start(entries, self.read);
            if let Content::Production(id) = codes.content(entry)
                && let effect = &self.rules.effects[id]
                && (effect.declaration.is_some() || start < self.names_end)
            {
                let mut reduction = Reduction { tracker: self, entries, store, start };
                if let Some(mark) = effect.declaration {
                    reduction.declare(mark, codes);
                }
                if !effect.is_refinable {
                    reduction.release();
                }
                if matches!(reduction.tracker.schema.productions[id].role, ProductionRole::Rule(_))
                {
                    reduction.end_rule();
                }
                if effect.is_scope {
                    reduction.end_scope();
                }
            }
            self.read += 1;
        }
    }

    /// Forgets all but the first `length` entries.
    pub fn go_back(&mut self, length: usize) {
        while let Some(Undo { position, name, .. }) = self.log.pop_if(|undo| undo.cause >= length) {
            self.replace(position, name);
        }
        self.read = self.read.min(length);
        self.names_end = self.names_end.min(length);
    }

    /// The kinds of a name's declarations in the space of a tested kind, from the innermost.
    fn kinds(&self, text: &str, tested: TestedKindId) -> impl Iterator<Item = NameKindId> {
        let space = self.rules.kinds[self.rules.tested_kinds[tested]].space;
        self.spellings.find(space, text).into_iter().flat_map(|spelling| {
            let declared = self.visible.range((spelling, 0)..=(spelling, Position::MAX));
            declared.rev().map(|(_, kind)| kind).chain(self.predefined.get(&spelling)).copied()
        })
    }

    fn change(&mut self, position: Position, name: Option<Name>) {
        let name = self.replace(position, name);
        self.log.push(Undo { cause: self.read, position, name });
    }

    fn replace(&mut self, position: Position, new: Option<Name>) -> Option<Name> {
        let old = self.names.remove(&position);
        if let Some(Name { stage, spelling, .. }) = old {
            self.unsettled.remove(&(stage, position));
            if let Some(spelling) = spelling {
                self.visible.remove(&(spelling, position));
            }
        }
        if let Some(name @ Name { mark, stage, spelling }) = new {
            self.names.insert(position, name);
            self.names_end = self.names_end.max(position + 1);
            if stage < Stage::Outer {
                self.unsettled.insert((stage, position));
            }
            let kind = mark.kind.unwrap_or(NameKindId::PLAIN);
            if let Some(spelling) = spelling {
                self.visible.insert((spelling, position), kind);
            }
        }
        old
    }
}

/// The node being read, whose subtree begins at `start`.
struct Reduction<'r, 'a> {
    tracker: &'r mut Tracker<'a>,
    entries: &'r [Entry],
    store: &'r TokenStore,
    start: Position,
}

impl Reduction<'_, '_> {
    fn declare(&mut self, mark: SlotMark, codes: Codes) {
        if mark.refines {
            if let Some((position, name)) = self.first_at(Stage::Refinable) {
                self.tracker
                    .change(position, Some(Name { mark: name.mark.refined_by(mark), ..name }));
            }
            return;
        }
        let tokens: Vec<_> = (self.start..self.tracker.read)
            .filter(|&at| codes.is_token(self.entries[at]))
            .collect();
        for &position in &tokens {
            if tokens.len() == 1
                || !self.tracker.schema.is_literal(self.entries[position].terminal())
            {
                self.advance(position, mark, Stage::Refinable);
            }
        }
    }

    fn release(&mut self) {
        while let Some((position, Name { mark, .. })) = self.first_at(Stage::Refinable) {
            let stage = match mark.verb {
                Verb::Declares(Some(Placing::After)) => Stage::AfterRule,
                Verb::Declares(Some(Placing::Inner)) => Stage::WithinRule,
                Verb::Declares(Some(Placing::Outer)) => Stage::Outer,
                _ => Stage::Settled,
            };
            self.advance(position, mark, stage);
        }
    }

    fn end_rule(&mut self) {
        while let Some((position, Name { mark, .. })) = self.first_at(Stage::AfterRule) {
            self.advance(position, mark, Stage::Settled);
        }
        while let Some((position, _)) = self.first_at(Stage::WithinRule) {
            self.tracker.change(position, None);
        }
    }

    fn end_scope(&mut self) {
        let mut from = self.start;
        while let Some((&position, &name)) = self.tracker.names.range(from..).next() {
            let survivor = match name.stage {
                Stage::Outer => Some(Name { stage: Stage::Settled, ..name }),
                Stage::Refinable if name.mark.verb == Verb::Declares(Some(Placing::Outer)) => {
                    Some(Name {
                        mark: SlotMark { verb: Verb::Declares(None), ..name.mark },
                        ..name
                    })
                }
                Stage::AfterRule => Some(name),
                _ => None,
            };
            self.tracker.change(position, survivor);
            from = position + 1;
        }
    }

    /// The first name of the subtree that is at this stage.
    fn first_at(&self, stage: Stage) -> Option<(Position, Name)> {
        let mut found = self.tracker.unsettled.range((stage, self.start)..=(stage, Position::MAX));
        found.next().map(|&(_, position)| (position, self.tracker.names[&position]))
    }

    fn advance(&mut self, position: Position, mark: SlotMark, stage: Stage) {
        let token = self.entries[position];
        let space = self.tracker.rules.kinds[mark.kind.unwrap_or(NameKindId::PLAIN)].space;
        let counts = stage > Stage::AfterRule && self.store.origin(token) == Origin::Written;
        let spelling = if counts {
            Some(self.tracker.spellings.intern(space, self.store.text(token)))
        } else {
            None
        };
        self.tracker.change(position, Some(Name { mark, stage, spelling }));
    }
}
