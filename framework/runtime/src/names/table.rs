//! What resolution leaves behind.

use std::ops::Index;
use std::sync::OnceLock;

use typed_index_collections::TiVec;

use super::candidates::Miss;
use super::{Case, DeclarationId, Role, ScopeId, SpaceId};
use crate::declared::spellings::{SpellingId, Spellings};
use crate::memory::large_vec;
use crate::tree::{Node, NodeId, Tree};

crate::ids! {
    /// A kind of declaration, such as "variable".
    pub(super) struct KindId;
}

/// The declarations, uses and scopes of one tree. Index it by a [`DeclarationId`] or a [`ScopeId`].
pub struct Names {
    pub(super) spellings: Spellings,
    pub(super) kinds: TiVec<KindId, String>,
    pub(super) declarations: TiVec<DeclarationId, Declaration>,
    pub(super) scopes: TiVec<ScopeId, Scope>,
    pub(super) uses: Vec<Use>,
    pub(super) calls: Vec<Call>,
    pub(super) misses: Vec<Miss>,
    id_bound: usize,
    /// For each node, one more than the id of what it declares or uses, or 0.
    by_node: OnceLock<Vec<u32>>,
    by_declaration: OnceLock<GroupedUses>,
}

/// The place that gives a name its meaning. [`Names::name`] and [`Names::kind`] tell the rest.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Declaration {
    /// The name where it is declared. A predefined name has none.
    pub node: Option<NodeId>,
    /// The name where a declaration made in advance is [completed](super::Resolver::complete).
    pub completion: Option<NodeId>,
    /// The scope that holds it.
    pub scope: ScopeId,
    pub(super) spelling: SpellingId,
    pub(super) kind: KindId,
    /// How many uses the table held just after the last one of this name, or 0.
    pub(super) last_use: u32,
    /// The declaration before it in its scope, or itself for the first.
    pub(super) previous: DeclarationId,
}

/// A region of the text with names of its own.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Scope {
    /// The node that it covers.
    pub node: NodeId,
    /// The scope round it. [`ScopeId::PREDEFINED`] has none.
    pub parent: Option<ScopeId>,
    /// What it is the inside of, such as a procedure or a record type.
    pub owner: Option<DeclarationId>,
    /// The owner of the nearest scope that has one, from this one outward.
    pub(super) nearest_owner: Option<DeclarationId>,
    pub(super) last: Option<DeclarationId>,
    pub(super) count: u32,
}

/// A place that refers to a declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Use {
    /// The name where it is used.
    pub node: NodeId,
    /// What it means.
    pub declaration: DeclarationId,
    /// What is done with it.
    pub role: Role,
}

/// A use whose role is [`Role::Called`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Call {
    /// The name where it is called.
    pub node: NodeId,
    /// The owner of the nearest scope round the call that has one.
    pub caller: Option<DeclarationId>,
    /// What is called.
    pub callee: DeclarationId,
}

struct GroupedUses {
    starts: Vec<usize>,
    uses: Vec<Use>,
}

impl Names {
    pub(super) fn new(tree: &Tree, case: Case) -> Self {
        let outermost = Scope {
            node: tree.root().id(),
            parent: None,
            owner: None,
            nearest_owner: None,
            last: None,
            count: 0,
        };
        Self {
            spellings: Spellings::new(case),
            kinds: TiVec::new(),
            declarations: TiVec::new(),
            scopes: vec![outermost].into(),
            uses: large_vec(tree.id_bound() / 2),
            calls: Vec::new(),
            misses: Vec::new(),
            id_bound: tree.id_bound(),
            by_node: OnceLock::new(),
            by_declaration: OnceLock::new(),
        }
    }

    /// Every declaration, in the order in which they were made.
    pub fn declarations(&self) -> impl DoubleEndedIterator<Item = DeclarationId> + use<> {
        (0..self.declarations.len()).map(DeclarationId::new)
    }

    /// Every scope, in the order in which they were opened.
    pub fn scopes(&self) -> impl DoubleEndedIterator<Item = ScopeId> + use<> {
        (0..self.scopes.len()).map(ScopeId::new)
    }

    /// The declarations of a scope, in order, without the duplicates.
    pub fn members(&self, scope: ScopeId) -> Vec<DeclarationId> {
        let mut members: Vec<_> = self.members_backwards(scope).collect();
        members.reverse();
        members
    }

    /// A name as its declaration writes it.
    pub fn name<'a>(&'a self, tree: &'a Tree, declaration: DeclarationId) -> &'a str {
        let Declaration { node, spelling, .. } = self[declaration];
        match node {
            Some(node) => tree.node(node).text(),
            None => self.spellings.text(spelling),
        }
    }

    /// The kind that a name was declared with, such as "variable".
    pub fn kind(&self, declaration: DeclarationId) -> &str {
        &self.kinds[self[declaration].kind]
    }

    /// The space of a name.
    pub fn space(&self, declaration: DeclarationId) -> SpaceId {
        self.spellings.space(self[declaration].spelling)
    }

    /// The owner of the nearest scope round a declaration that has one.
    pub fn owner(&self, declaration: DeclarationId) -> Option<DeclarationId> {
        self[self[declaration].scope].nearest_owner
    }

    /// Whether a name has a use.
    pub fn is_used(&self, declaration: DeclarationId) -> bool {
        self[declaration].last_use != 0
    }

    /// What a node declares or uses. The first call indexes the whole table, and so does
    /// the first after each change: while resolving, keep what the resolver finds instead.
    pub fn declaration_at(&self, node: NodeId) -> Option<DeclarationId> {
        let numbers = self.by_node.get_or_init(|| {
            let mut numbers = vec![0; self.id_bound];
            let used = self.uses.iter().map(|one| (one.node, one.declaration));
            let declared = self.declarations.iter_enumerated().flat_map(|(id, one)| {
                one.node.into_iter().chain(one.completion).map(move |node| (node, id))
            });
            for (node, id) in used.chain(declared) {
                numbers[node.index()] = id.index() as u32 + 1;
            }
            numbers
        });
        (numbers[node.index()] as usize).checked_sub(1).map(DeclarationId::new)
    }

    /// The uses of a name, in the order of the text. The first call indexes the whole table.
    pub fn uses(&self, declaration: DeclarationId) -> &[Use] {
        let GroupedUses { starts, uses } = self.by_declaration.get_or_init(|| self.group_uses());
        &uses[starts[declaration.index()]..starts[declaration.index() + 1]]
    }

    /// Every call, in the order in which they were recorded.
    pub fn calls(&self) -> &[Call] {
        &self.calls
    }

    /// Says in a few words what a node has to do with a declaration.
    pub fn describe(&self, node: Node<'_>) -> Option<String> {
        let declaration = self.declaration_at(node.id())?;
        let kind = self.kind(declaration);
        let Some(place) = self[declaration].node else {
            return Some(format!("predefined {kind}"));
        };
        if place == node.id() {
            return Some(format!("declares {kind}"));
        }
        let tree = node.tree();
        let span = node.tree().node(place).span();
        let at = tree.sources()[span.file()].position_in(tree.schema().columns(), span.start());
        Some(format!("{kind} of {}:{}", at.line, at.column))
    }

    pub(super) fn members_backwards(&self, scope: ScopeId) -> impl Iterator<Item = DeclarationId> {
        std::iter::successors(self[scope].last, |&id| {
            Some(self[id].previous).filter(|&previous| previous != id)
        })
    }

    /// Drops the indexes, which a table that is still growing has outdated.
    #[inline]
    pub(super) fn forget_indexes(&mut self) {
        self.by_node.take();
        self.by_declaration.take();
    }

    /// A counting sort by declaration.
    fn group_uses(&self) -> GroupedUses {
        let mut starts = vec![0; self.declarations.len() + 1];
        for one in &self.uses {
            starts[one.declaration.index()] += 1;
        }
        for index in 1..starts.len() {
            starts[index] += starts[index - 1];
        }
        let mut uses = self.uses.clone();
        for one in self.uses.iter().rev() {
            starts[one.declaration.index()] -= 1;
            uses[starts[one.declaration.index()]] = *one;
        }
        for pair in starts.windows(2) {
            uses[pair[0]..pair[1]].sort_by_key(|one| one.node);
        }
        GroupedUses { starts, uses }
    }
}

impl Index<DeclarationId> for Names {
    type Output = Declaration;

    #[inline]
    fn index(&self, id: DeclarationId) -> &Declaration {
        &self.declarations[id]
    }
}

impl Index<ScopeId> for Names {
    type Output = Scope;

    #[inline]
    fn index(&self, id: ScopeId) -> &Scope {
        &self.scopes[id]
    }
}
