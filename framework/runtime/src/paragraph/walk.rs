//! Goes through a tree, and finds the gap before each token in the pictures of its rules.

use typed_index_collections::TiVec;

use super::printer::Opening;
use super::writer::Writer;
use crate::layout::{Blank, Break, ChainId, Gap, Layout, Margin, Picture, Run, SlotLayout};
use crate::schema::data::{Bond, ProductionId, ProductionRole};
use crate::schema::{RuleId, SlotId};
use crate::source::FileId;
use crate::tree::NodeId;
use crate::tree::ramification::Content;
use crate::{Node, Tree};

pub(super) fn walk<'t>(tree: &'t Tree, layout: &'t Layout, writer: &mut Writer<'t>) {
    let mut walker = Walker {
        layout,
        writer,
        tasks: vec![Task::Visit { node: tree.root().id(), slot: 0 }],
        nodes: Vec::new(),
        started: 0,
        openings: Vec::new(),
        nesting: vec![0; layout.pictures.len()].into(),
        wants_blank: false,
    };
    while let Some(task) = walker.tasks.pop() {
        match task {
            Task::Visit { node, slot } => walker.visit(tree.node(node), slot),
            Task::Leave => walker.leave(),
        }
    }
}

enum Task {
    /// For a helper's node, `slot` is the base of its parts.
    Visit {
        node: NodeId,
        slot: u32,
    },
    Leave,
}

struct Walker<'t, 'w> {
    layout: &'t Layout,
    writer: &'w mut Writer<'t>,
    tasks: Vec<Task>,
    /// The nodes around the one being visited, outermost first.
    nodes: Vec<OpenNode<'t>>,
    /// How many of them have had a token. The others have no group in the printer yet.
    started: usize,
    openings: Vec<Opening>,
    /// How many nodes of each rule are open.
    nesting: TiVec<RuleId, u32>,
    /// A part that is set off by blank lines has ended its node.
    wants_blank: bool,
}

struct OpenNode<'t> {
    rule: RuleId,
    picture: &'t Picture,
    chain: Option<ChainId>,
    /// Nothing if the node carries on the chain of its parent, and so shares its group.
    margin: Option<Margin>,
    is_nested: bool,
    /// The slot being visited, and the last one that had a token.
    slot: SlotId,
    previous: SlotId,
    run: Option<Run>,
    /// What the child being visited does to the line end before it, and what the last one did.
    pull: Pull,
    previous_pull: Pull,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Pull {
    None,
    Hug,
    Flush,
}

impl<'t> Walker<'t, '_> {
    fn visit(&mut self, node: Node<'t>, slot: u32) {
        match node.content() {
            Content::Production(production) => self.enter(node, production, slot),
            Content::Token(_) => self.token(node, slot),
            Content::Error(_) => {
                let children = node.stored_children();
                self.tasks.extend(children.map(|child| Task::Visit { node: child.id(), slot }));
            }
        }
    }

    fn enter(&mut self, node: Node<'t>, id: ProductionId, slot: u32) {
        let production = &node.tree().schema().productions[id];
        let mut base = slot;
        if let ProductionRole::Rule(rule) = production.role {
            let picture = &self.layout.pictures[rule];
            let chain = self.layout.chains[id];
            let mut margin = Some(Margin::Hanging);
            if let Some(parent) = self.nodes.last_mut() {
                parent.slot = SlotId::new(slot as usize);
                let place = parent.place();
                if place.hugs.contains(&rule) {
                    parent.pull = Pull::Hug;
                } else if place.flushes.contains(&rule) {
                    parent.pull = Pull::Flush;
                }
                let carries_chain_on = chain.is_some() && chain == parent.chain;
                margin = if carries_chain_on { None } else { Some(place.margin) };
            }
            if !picture.is_wrapper {
                self.nesting[rule] += 1;
                self.nodes.push(OpenNode {
                    rule,
                    picture,
                    chain,
                    margin,
                    is_nested: self.nesting[rule] > 1,
                    slot: SlotId::new(0),
                    previous: SlotId::new(0),
                    run: None,
                    pull: Pull::None,
                    previous_pull: Pull::None,
                });
                self.tasks.push(Task::Leave);
                base = 0;
            }
        }
        for (child, part) in node.stored_children().zip(production.right.iter().rev()) {
            self.tasks.push(Task::Visit { node: child.id(), slot: base + part.slot });
        }
    }

    fn leave(&mut self) {
        let Some(node) = self.nodes.pop() else { return };
        self.nesting[node.rule] -= 1;
        if self.started > self.nodes.len() {
            self.started -= 1;
            self.wants_blank |= node.picture.places[node.previous].is_set_off;
            if node.run.is_some() {
                self.writer.close();
            }
            if node.margin.is_some() {
                self.writer.close();
            }
        } else if let Some(parent) = self.nodes.last_mut() {
            parent.pull = Pull::None;
        }
    }

    fn token(&mut self, token: Node<'t>, slot: u32) {
        let span = token.span();
        if span.file() != FileId::MAIN {
            return;
        }
        if span.is_empty() {
            return self.writer.implied(token);
        }
        if let Some(parent) = self.nodes.last_mut() {
            parent.slot = SlotId::new(slot as usize);
        }
        self.openings.clear();
        let (started, fresh) = self.nodes.split_at_mut(self.started);
        let mut gap = Gap { kind: Break::Line, ..Gap::default() };
        let bond = started.last().into_iter().chain(&*fresh).find_map(|node| node.place().bond);
        if let Some(owner) = started.last_mut() {
            gap = owner.gap();
            let goes_on = owner.run == owner.place().run && !gap.kind.is_drawn();
            if !goes_on && owner.run.take().is_some() {
                self.writer.close();
            }
            owner.advance(&mut self.openings);
        }
        let mut wants_blank = std::mem::take(&mut self.wants_blank);
        for node in fresh {
            let place = node.place();
            wants_blank |= place.is_set_off;
            if let Some(margin) = node.margin {
                let level = if gap.kind == Break::Line { place.level + node.inset() } else { 0 };
                self.openings.push(Opening { margin, level });
            }
            node.advance(&mut self.openings);
        }
        if wants_blank && gap.blank == Blank::Kept && gap.comment_level == gap.level {
            gap.blank = Blank::Always;
        }
        if let Some(bond @ (Bond::Touching | Bond::SameLine)) = bond {
            gap.kind = Break::Never;
            gap.is_joined |= bond == Bond::Touching;
        }
        self.started = self.nodes.len();
        self.writer.token(token, gap, &self.openings);
    }
}

impl<'t> OpenNode<'t> {
    #[inline]
    fn place(&self) -> &'t SlotLayout {
        &self.picture.places[self.slot]
    }

    #[inline]
    fn inset(&self) -> u8 {
        u8::from(self.is_nested && self.place().is_inset)
    }

    #[inline]
    fn gap(&self) -> Gap {
        let place = self.place();
        let mut gap = place.gap_after(self.previous);
        if gap.kind.is_drawn() {
            if self.pull == Pull::Hug || place.follows_hug && self.previous_pull == Pull::Hug {
                gap.kind = Break::Hugged;
            }
            let outdent = u8::from(self.pull == Pull::Flush);
            for level in [&mut gap.level, &mut gap.comment_level] {
                *level = (*level + self.inset()).saturating_sub(outdent);
            }
        }
        gap
    }

    /// Notes that the slot being visited has a token, which may be the first of a list.
    #[inline]
    fn advance(&mut self, openings: &mut Vec<Opening>) {
        let run = self.place().run;
        if run != self.run
            && let Some(run) = run
        {
            openings.push(Opening { margin: run.margin, level: 0 });
        }
        self.previous = self.slot;
        self.run = run;
        self.previous_pull = std::mem::replace(&mut self.pull, Pull::None);
    }
}
