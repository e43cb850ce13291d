//! Reads the marks off a tree, and puts what they ask for in the order in which it takes effect.
//!
//! That is not the order of the text: a name may be visible before its declaration, or only after.

use typed_index_collections::TiVec;

use crate::declared::rules::{
    NameKindId, NameRules, PartScope, Placing, RuleMarks, SlotMark, Verb,
};
use crate::names::Role;
use crate::schema::SlotId;
use crate::tree::{Child, Event, Node, NodeId, NodeKind, Tree, View};

crate::ids! {
    pub(super) struct BlockId;
    pub(super) struct DeclarerId;
}

#[derive(Default)]
pub(super) struct Plan {
    pub steps: Vec<Instruction>,
    pub blocks: TiVec<BlockId, Block>,
    pub declarers: TiVec<DeclarerId, Declarer>,
}

#[derive(Clone, Copy)]
pub(super) enum Instruction {
    Open(BlockId),
    Close,
    Declare(DeclarerId),
    Use(NodeId, NameKindId, Role),
    Enter(NodeId),
    Leave(NodeId),
}

/// A scope to open.
pub(super) struct Block {
    pub node: NodeId,
    pub owner: Option<DeclarerId>,
    /// What to declare just before it opens, and just after.
    pub before: Vec<DeclarerId>,
    pub first: Vec<DeclarerId>,
}

/// A name to declare.
#[derive(Clone, Copy)]
pub(super) struct Declarer {
    pub node: NodeId,
    pub kind: NameKindId,
    pub owns_scope: bool,
}

struct Planner<'a> {
    rules: &'a NameRules,
    plan: Plan,
    ancestors: Vec<Ancestor<'a>>,
    blocks: Vec<BlockId>,
    /// For each kind, the open scopes that gather it.
    gatherers: TiVec<NameKindId, Vec<BlockId>>,
    /// The open scopes over parts of rules, each with the depth of its rule's node.
    parts: Vec<(usize, &'a PartScope)>,
    /// The declarations that wait for a scope or for the end of their rule, with its depth.
    waiting: Vec<(usize, Placing, DeclarerId)>,
    /// The marks on the nodes above that have not met their name yet, with their rules' depths.
    refinements: Vec<(usize, SlotMark)>,
}

struct Ancestor<'a> {
    node: NodeId,
    marks: Option<&'a RuleMarks>,
    last_slot: Option<SlotId>,
    last_declared: Option<DeclarerId>,
    is_watched: bool,
}

impl Plan {
    pub fn new<'t>(tree: &'t Tree, watches: impl Fn(Child<'t>) -> bool) -> Self {
        let rules = &tree.analyzer().parts().names;
        let mut planner = Planner {
            rules,
            gatherers: vec![Vec::new(); rules.kinds.len()].into(),
            plan: Self::default(),
            ancestors: Vec::new(),
            blocks: Vec::new(),
            parts: Vec::new(),
            waiting: Vec::new(),
            refinements: Vec::new(),
        };
        planner.open(tree.root().id(), None, &[]);
        for event in tree.root().walk(View::Concrete) {
            match event {
                Event::Enter(child) => planner.enter(child, watches(child)),
                Event::Leave(_) => planner.leave(),
            }
        }
        planner.close();
        planner.plan
    }
}

impl<'a> Planner<'a> {
    fn enter(&mut self, Child { node, slot, .. }: Child<'_>, is_watched: bool) {
        let place = slot.zip(self.ancestors.last().and_then(|parent| parent.marks));
        if let Some((slot, marks)) = place {
            self.step_to(slot, marks);
        }
        if is_watched {
            self.plan.steps.push(Instruction::Enter(node.id()));
        }
        match place.and_then(|(slot, marks)| marks.slots[slot]) {
            Some(mark) if node.is_token() => self.name(node, mark),
            Some(mark) if mark.refines => self.refinements.push((self.ancestors.len(), mark)),
            Some(mark) => self.names_under(node, mark),
            None => {}
        }
        if node.is_token() {
            // A role is for the name that starts its part: in `a[i] := 0`, `i` is only read.
            while self.refinements.pop_if(|(_, mark)| !mark.verb.declares()).is_some() {}
        }
        let marks = node.rule().and_then(|rule| self.rules.rules.get(rule));
        let node = node.id();
        let last_slot = None;
        let last_declared = None;
        self.ancestors.push(Ancestor { node, marks, last_slot, last_declared, is_watched });
        if let Some(gathered) = marks.and_then(|marks| marks.scope.as_ref()) {
            self.open(node, None, gathered);
        }
    }

    fn leave(&mut self) {
        let depth = self.ancestors.len();
        let Some(Ancestor { node, marks, is_watched, .. }) = self.ancestors.pop() else { return };
        while self.parts.pop_if(|(own, _)| *own == depth).is_some() {
            self.close();
        }
        if marks.is_some_and(|marks| marks.scope.is_some()) {
            self.close();
        }
        // What still waits for an inner scope has none: the text left that part out.
        for (_, placing, declarer) in self.waiting.split_off(self.first_waiting(depth)) {
            if placing == Placing::After {
                self.declare_here(declarer);
            }
        }
        while self.refinements.pop_if(|(own, _)| *own >= depth - 1).is_some() {}
        if is_watched {
            self.plan.steps.push(Instruction::Leave(node));
        }
    }

    /// Closes and opens the scopes that lie between the last child and the one in `slot`.
    fn step_to(&mut self, slot: SlotId, marks: &'a RuleMarks) {
        let depth = self.ancestors.len();
        let parent = &mut self.ancestors[depth - 1];
        let node = parent.node;
        let last = parent.last_slot.replace(slot);
        let goes_on = |scope: &PartScope| {
            last.is_some_and(|last| {
                let repeats =
                    || scope.lists.iter().any(|list| list.contains(&last) && list.contains(&slot));
                scope.slots.contains(&last)
                    && scope.slots.contains(&slot)
                    && (last < slot || repeats())
            })
        };
        while self.parts.pop_if(|(own, scope)| *own == depth && !goes_on(scope)).is_some() {
            self.close();
        }
        for scope in marks.scopes.iter().filter(|one| one.slots.contains(&slot) && !goes_on(one)) {
            self.parts.push((depth, scope));
            let owner = self.ancestors[depth - 1].last_declared.take();
            self.open(node, owner, &scope.gathered);
        }
    }

    fn open(&mut self, node: NodeId, owner: Option<DeclarerId>, gathered: &[NameKindId]) {
        let depth = self.ancestors.len();
        let is_inner = |(_, placing, _): &mut (usize, Placing, _)| *placing == Placing::Inner;
        let own = self.first_waiting(depth)..;
        let first = self.waiting.extract_if(own, is_inner).map(|(.., one)| one).collect();
        let block = Block { node, owner, before: Vec::new(), first };
        let block = self.plan.blocks.push_and_get_key(block);
        if let Some(owner) = owner {
            self.plan.declarers[owner].owns_scope = true;
        }
        self.blocks.push(block);
        for &kind in gathered {
            self.gatherers[kind].push(block);
        }
        self.plan.steps.push(Instruction::Open(block));
    }

    fn close(&mut self) {
        let closed = self.blocks.pop();
        for gatherers in &mut self.gatherers {
            gatherers.pop_if(|last| Some(*last) == closed);
        }
        self.plan.steps.push(Instruction::Close);
    }

    fn first_waiting(&self, depth: usize) -> usize {
        self.waiting.partition_point(|&(own, ..)| own < depth)
    }

    /// A symbol with no marked name inside: its only token is the name, or else each generic one.
    fn names_under(&mut self, node: Node<'_>, mark: SlotMark) {
        let schema = node.tree().schema();
        let is_single = node.first_token() == node.last_token();
        if !matches!(node.kind(), NodeKind::Error(_)) {
            let is_generic =
                |token: &Node<'_>| token.terminal().is_some_and(|id| !schema.is_literal(id));
            for token in node.tokens().filter(|token| is_single || is_generic(token)) {
                self.name(token, mark);
            }
        }
    }

    fn name(&mut self, token: Node<'_>, mut mark: SlotMark) {
        let mut depth = self.ancestors.len();
        let declares = mark.verb.declares();
        let fits = |(_, above): &mut (usize, SlotMark)| above.verb.declares() == declares;
        while let Some((above_depth, above)) = self.refinements.pop_if(fits) {
            depth = above_depth;
            mark = mark.refined_by(above);
            // The outermost mark decides a declaration, and the innermost a use.
            if !declares {
                break;
            }
        }
        let node = token.id();
        let kind = mark.kind.unwrap_or(NameKindId::PLAIN);
        match mark.verb {
            Verb::Uses(role) => {
                self.plan.steps.push(Instruction::Use(node, kind, role.unwrap_or(Role::Read)))
            }
            Verb::Declares(placing) => {
                self.declare(Declarer { node, kind, owns_scope: false }, placing, depth);
            }
        }
    }

    fn declare(&mut self, declarer: Declarer, placing: Option<Placing>, depth: usize) {
        let id = self.plan.declarers.push_and_get_key(declarer);
        match (placing, &self.blocks[..]) {
            (Some(Placing::Outer), &[.., outer, current]) => {
                let blocks = &mut self.plan.blocks;
                self.plan.declarers[id].owns_scope = *blocks[current].owner.get_or_insert(id) == id;
                if self.rules.kinds[declarer.kind].is_visible_in_whole_block {
                    blocks[outer].first.push(id);
                } else {
                    blocks[current].before.push(id);
                }
            }
            (Some(placing @ (Placing::Inner | Placing::After)), _) => {
                self.waiting.insert(self.first_waiting(depth + 1), (depth, placing, id));
            }
            _ => {
                self.ancestors[depth - 1].last_declared = Some(id);
                self.declare_here(id);
            }
        }
    }

    fn declare_here(&mut self, id: DeclarerId) {
        let kind = self.plan.declarers[id].kind;
        let whole = if self.rules.kinds[kind].is_visible_in_whole_block {
            self.blocks.last()
        } else {
            None
        };
        match self.gatherers[kind].last().or(whole) {
            Some(&block) => self.plan.blocks[block].first.push(id),
            None => self.plan.steps.push(Instruction::Declare(id)),
        }
    }
}
