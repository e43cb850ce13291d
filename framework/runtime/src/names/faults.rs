//! Undefined, duplicate and unused names.
//!
//! They are reported when the walk is over, since only then is it known whether a name that was
//! not found is declared later, or was lost in a repair.

use rustc_hash::{FxHashMap, FxHashSet};
use typed_index_collections::TiVec;

use super::{DeclarationId, Name, Names, Resolver, ScopeId, SpaceId};
use crate::declared::spellings::SpellingId;
use crate::diagnostic::{Diagnostic, Phase, closest, codes};
use crate::pass::{Context, Damage};
use crate::source::{Edit, Span};
use crate::tree::{NodeId, Origin};

/// How many names all the searches for a "did you mean" may look at in one text. Each search may
/// take half of what is left.
const SUGGESTION_BUDGET: usize = 500_000;
/// Comparing two names costs the product of their lengths.
const LONGEST_MISSPELLING: usize = 64;

pub(super) struct Faults {
    pub nouns: TiVec<SpaceId, String>,
    pub has_nameless_declaration: bool,
    undefined: Vec<Undefined>,
    /// For a name, its last entry in `undefined`.
    latest: FxHashMap<SpellingId, usize>,
    /// Pairs of a first declaration and a second.
    duplicates: Vec<(DeclarationId, DeclarationId)>,
    unused: Vec<DeclarationId>,
    budget: usize,
}

struct Undefined {
    node: NodeId,
    spelling: SpellingId,
    scope: ScopeId,
    /// The frame that opened `scope`.
    frame: usize,
    meant: Option<DeclarationId>,
    declared_later: Option<DeclarationId>,
}

impl Faults {
    pub fn new() -> Self {
        Self {
            nouns: vec![String::new()].into(),
            has_nameless_declaration: false,
            undefined: Vec::new(),
            latest: FxHashMap::default(),
            duplicates: Vec::new(),
            unused: Vec::new(),
            budget: SUGGESTION_BUDGET,
        }
    }
}

impl Resolver<'_> {
    /// Warns of each name so far that has no use and that `should_be_used`. Call it once, at the end.
    pub fn warn_of_unused(
        &mut self,
        mut should_be_used: impl FnMut(&Names, DeclarationId) -> bool,
    ) {
        let names = &self.names;
        let faults = &mut self.faults;
        // What has an error of its own, or is probably used under a wrong spelling, gets no warning.
        let doubled = faults.duplicates.iter().flat_map(|&(first, second)| [first, second]);
        let missed = faults.undefined.iter().filter_map(|one| one.declared_later.or(one.meant));
        let excused: FxHashSet<_> = doubled.chain(missed).collect();
        faults.unused.extend(names.declarations().filter(|&id| {
            !names.is_used(id)
                && names[id].node.is_some()
                && !excused.contains(&id)
                && should_be_used(names, id)
        }));
    }

    /// The name of a scope that `text` most likely meant, for a message of your own.
    pub fn closest_in(&mut self, scope: ScopeId, text: &str) -> Option<DeclarationId> {
        let (meant, cost) = self.closest(text, None, self.names.members_backwards(scope));
        self.faults.budget -= cost;
        meant
    }

    /// One message is enough for a name in a scope and in those inside it.
    #[cold]
    pub(super) fn note_undefined(&mut self, name: Name<'_>) {
        if name.node.origin() != Origin::Written {
            return;
        }
        let spelling = self.intern(name.space, name.text);
        let latest = self.faults.latest.get(&spelling).map(|&index| &self.faults.undefined[index]);
        if latest.is_some_and(|one| {
            self.frames.get(one.frame).is_some_and(|frame| frame.current == one.scope)
        }) {
            return;
        }
        let (meant, cost) = self.closest(name.text, Some(name.space), self.visible_names());
        let scope = self.scope();
        let frame = self.frames[self.frames.len() - 1].opened_by as usize;
        self.faults.budget -= cost;
        self.faults.latest.insert(spelling, self.faults.undefined.len());
        let node = name.node.id();
        let undefined = Undefined { node, spelling, scope, frame, meant, declared_later: None };
        self.faults.undefined.push(undefined);
    }

    pub(super) fn note_declaration(&mut self, id: DeclarationId) {
        let declaration = &self.names[id];
        if let Some(&index) = self.faults.latest.get(&declaration.spelling) {
            // The scopes opened since this one, which is still open, lie inside it.
            let undefined = &mut self.faults.undefined[index];
            if undefined.scope >= declaration.scope {
                undefined.declared_later.get_or_insert(id);
            }
        }
    }

    pub(super) fn note_duplicate(&mut self, first: DeclarationId, second: DeclarationId) {
        self.faults.duplicates.push((first, second));
    }

    pub(super) fn report_faults(&self, context: &mut Context<'_>) {
        let damage = context.damage();
        if !self.faults.has_nameless_declaration {
            let doubtful = self.doubtful_names(damage);
            let sure = self.faults.undefined.iter().filter(|one| !doubtful.contains(&one.spelling));
            context.extend(sure.map(|one| self.undefined(one)));
        }
        let duplicates = self.faults.duplicates.iter();
        context.extend(duplicates.filter_map(|&pair| self.duplicate(pair, damage)));
        context.extend(self.faults.unused.iter().filter_map(|&id| {
            let message = format!("{} `{}` is never used", self.names.kind(id), self.text(id));
            Some(Diagnostic::warning(Phase::Semantic, codes::UNUSED_NAME, self.place(id)?, message))
        }));
    }

    /// The names whose declaration a repair may have spoilt, or moved to another scope.
    fn doubtful_names(&self, damage: &Damage) -> FxHashSet<SpellingId> {
        if damage.is_empty() {
            return FxHashSet::default();
        }
        let declared = self.names.declarations.iter().map(|declaration| declaration.spelling);
        let skipped = self.tree.skipped();
        let tokens = self.tree.tokens().map(|token| token.span());
        let spoilt = tokens.filter(|&span| damage.touches(span)).chain(skipped);
        let spellings = spoilt.flat_map(|span| {
            let text = self.tree.sources().text(span);
            self.faults.nouns.keys().filter_map(|space| self.names.spellings.find(space, text))
        });
        declared.chain(spellings).collect()
    }

    fn undefined(&self, undefined: &Undefined) -> Diagnostic {
        let node = self.tree.node(undefined.node);
        let noun = &self.faults.nouns[self.names.spellings.space(undefined.spelling)];
        let subject = format!("{noun} `{}`", node.text());
        let error = |what| {
            let message = format!("{} {what}", subject.trim_start());
            Diagnostic::error(Phase::Semantic, codes::UNDEFINED_NAME, node.span(), message)
        };
        if let Some(later) = undefined.declared_later.and_then(|later| self.place(later)) {
            return error("is used before its declaration").with_label(later, "declared here");
        }
        let error = error("is not declared");
        let Some(meant) = undefined.meant.map(|meant| self.text(meant)) else { return error };
        let edit = Edit { span: node.span(), text: meant.into() };
        error
            .with_caption(format!("did you mean `{meant}`?"))
            .with_suggestion(format!("write `{meant}`"), vec![edit])
    }

    fn duplicate(
        &self,
        (first, second): (DeclarationId, DeclarationId),
        damage: &Damage,
    ) -> Option<Diagnostic> {
        let span = self.place(second)?;
        let text = self.text(second);
        let error =
            |message| Diagnostic::error(Phase::Semantic, codes::DUPLICATE_NAME, span, message);
        let Some(earlier) = self.place(first) else {
            return Some(error(format!("`{text}` is predefined")));
        };
        // A repair between the two may have joined two scopes.
        if damage.touches(span.to(earlier)) {
            return None;
        }
        Some(
            error(format!("`{text}` is declared twice in one scope"))
                .with_caption("declared again here")
                .with_label(earlier, format!("the {} is declared here", self.names.kind(first))),
        )
    }

    /// The likeliest of some declarations, and how many of them were looked at.
    fn closest(
        &self,
        text: &str,
        space: Option<SpaceId>,
        candidates: impl Iterator<Item = DeclarationId>,
    ) -> (Option<DeclarationId>, usize) {
        let limit = if text.len() <= LONGEST_MISSPELLING { self.faults.budget / 2 } else { 0 };
        let seen: Vec<_> = candidates.take(limit).collect();
        let mut fitting = (seen.iter().copied())
            .filter(|&id| space.is_none_or(|space| self.names.space(id) == space));
        let best = closest(text, fitting.clone().map(|id| self.text(id)));
        (best.and_then(|best| fitting.find(|&id| self.text(id) == best)), seen.len())
    }

    fn text(&self, declaration: DeclarationId) -> &str {
        self.names.name(self.tree, declaration)
    }

    fn place(&self, declaration: DeclarationId) -> Option<Span> {
        self.names[declaration].node.map(|node| self.tree.node(node).span())
    }
}
