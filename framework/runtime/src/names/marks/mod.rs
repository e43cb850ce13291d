//! Resolution by a grammar's `@scope`, `@declares` and `@uses`.

mod plan;

use typed_index_collections::TiVec;

use super::{DeclarationId, Found, Name, Names, Resolver, Role};
use crate::declared::rules::NameRules;
use crate::pass::Context;
use crate::tree::{Child, Node, Tree};
use plan::{DeclarerId, Instruction, Plan};

/// What a front end adds to the marks of its grammar, such as fields or a `with` statement.
///
/// Each method does nothing by default. `()` is the extension that adds nothing.
#[allow(unused_variables)]
pub trait Extension<'t> {
    /// Whether to call [`Self::enter`] and [`Self::leave`] for a node or a token.
    fn watches(&self, child: Child<'t>) -> bool {
        false
    }

    /// Runs before the marks of a watched node take effect.
    fn enter(&mut self, node: Node<'t>, resolver: &mut Resolver<'t>) {}

    /// Runs after them.
    fn leave(&mut self, node: Node<'t>, resolver: &mut Resolver<'t>) {}

    /// Runs when a mark has declared a name.
    fn declared(
        &mut self,
        name: Node<'t>,
        declaration: DeclarationId,
        resolver: &mut Resolver<'t>,
    ) {
    }

    /// Runs when a marked use has found its declaration.
    fn used(&mut self, name: Node<'t>, found: Found, resolver: &mut Resolver<'t>) {}
}

impl Extension<'_> for () {}

/// Resolves names as the grammar's marks say, and reports their faults.
///
/// A [`Pipeline`](crate::pipeline::Pipeline) in which no pass gives [`Names`] does this by itself.
/// Call it from a pass of your own to add an [`Extension`].
pub fn follow_marks<'t>(context: &mut Context<'t>, extension: &mut impl Extension<'t>) -> Names {
    let tree = context.tree();
    let rules = &tree.analyzer().parts().names;
    let plan = Plan::new(tree, |child| extension.watches(child));
    let mut follower = Follower {
        tree,
        rules,
        plan: &plan,
        extension,
        resolver: Resolver::new(tree, rules.case),
        declared: vec![None; plan.declarers.len()].into(),
    };
    for noun in &rules.spaces {
        follower.resolver.add_space(noun);
    }
    for (kind, text) in &rules.predefined {
        follower.resolver.predefine(rules.kinds[*kind].space, text, &rules.kinds[*kind].name);
    }
    for &step in &plan.steps {
        follower.take(step);
    }
    let mut resolver = follower.resolver;
    resolver.warn_of_unused(|names, id| {
        rules.kinds.iter().any(|kind| !kind.may_be_unused && kind.name == names.kind(id))
    });
    resolver.finish(context)
}

struct Follower<'a, 't, E> {
    tree: &'t Tree,
    rules: &'t NameRules,
    plan: &'a Plan,
    extension: &'a mut E,
    resolver: Resolver<'t>,
    declared: TiVec<DeclarerId, Option<DeclarationId>>,
}

impl<'t, E: Extension<'t>> Follower<'_, 't, E> {
    fn take(&mut self, step: Instruction) {
        let tree = self.tree;
        let resolver = &mut self.resolver;
        match step {
            Instruction::Open(block) => {
                let block = &self.plan.blocks[block];
                for &declarer in &block.before {
                    self.declare(declarer);
                }
                let owner = block.owner.and_then(|owner| self.declared[owner]);
                self.resolver.open(tree.node(block.node), owner);
                for &declarer in &block.first {
                    self.declare(declarer);
                }
            }
            Instruction::Close => resolver.close(),
            Instruction::Declare(declarer) => self.declare(declarer),
            Instruction::Use(node, kind, role) => {
                let node = tree.node(node);
                let kind = &self.rules.kinds[kind];
                let name = Name::new(node, kind.space);
                if kind.may_be_undefined && resolver.find(name).is_none() {
                    resolver.note_miss(name);
                } else if let Some(found) = resolver.use_name(name, role) {
                    self.extension.used(node, found, resolver);
                }
            }
            Instruction::Enter(node) => self.extension.enter(tree.node(node), resolver),
            Instruction::Leave(node) => self.extension.leave(tree.node(node), resolver),
        }
    }

    fn declare(&mut self, id: DeclarerId) {
        let declarer = self.plan.declarers[id];
        let resolver = &mut self.resolver;
        let node = self.tree.node(declarer.node);
        let kind = &self.rules.kinds[declarer.kind];
        let name = Name::new(node, kind.space);
        let first = if kind.may_be_duplicate { resolver.find_local(name) } else { None };
        self.declared[id] = first;
        match first {
            Some(first) if declarer.owns_scope && resolver.names()[first].completion.is_none() => {
                resolver.complete(node, first);
            }
            Some(first) if declarer.owns_scope => resolver.record(node, first, Role::Declared),
            Some(first) => resolver.record(node, first, Role::Written),
            None => {
                let declaration = resolver.declare(name, &kind.name);
                self.declared[id] = Some(declaration);
                self.extension.declared(node, declaration, resolver);
            }
        }
    }
}
