//! The scopes that are open during a walk.
//!
//! Each name has a chain of the bindings that are in force, the innermost first, so a look-up
//! searches no scope. Closing a scope takes its bindings off their chains.

use rustc_hash::{FxHashMap, FxHashSet};
use typed_index_collections::TiVec;

use super::faults::Faults;
use super::table::KindId;
use super::{
    Call, Case, Declaration, DeclarationId, Name, Names, Role, Scope, ScopeId, SpaceId, Use,
};
use crate::declared::spellings::SpellingId;
use crate::pass::Context;
use crate::tree::{Node, NodeId, Origin, Tree};

/// A scope with more names than this is searched through an index, and never copied. Up to here,
/// going through the names is as quick as a hash.
const NARROW: u32 = 16;

/// Builds the table of [`Names`] of a tree.
///
/// A name that repair made up is never found and never reported.
pub struct Resolver<'t> {
    pub(super) tree: &'t Tree,
    pub(super) names: Names,
    pub(super) frames: Vec<Frame>,
    bindings: Vec<Binding>,
    pub(super) faults: Faults,
    /// The start of each name's chain.
    innermost: TiVec<SpellingId, Link>,
    /// The frames that show a wide scope, whose names are on no chain.
    wide_frames: Vec<u32>,
    wide_members: FxHashMap<(ScopeId, SpellingId), DeclarationId>,
    indexed: FxHashSet<ScopeId>,
}

/// What a name means where it stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Found {
    /// Its declaration.
    pub declaration: DeclarationId,
    /// The node given to [`Resolver::expose`], if that is what makes it visible.
    pub through: Option<NodeId>,
}

/// One opening of a scope.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub shown: ScopeId,
    pub through: Option<NodeId>,
    /// Where declarations go.
    pub current: ScopeId,
    /// The frame that opened `current`: this one, unless it only exposes a scope.
    pub opened_by: u32,
    first_binding: u32,
    first_use: u32,
}

#[derive(Clone, Copy)]
struct Binding {
    spelling: SpellingId,
    hidden: Link,
}

/// A declaration, and the frame that makes it visible.
#[derive(Clone, Copy)]
struct Link {
    declaration: DeclarationId,
    frame: u32,
}

impl Link {
    const NONE: Self = Self { declaration: DeclarationId::new(0), frame: u32::MAX };

    #[inline]
    fn get(self) -> Option<Self> {
        if self.frame == Self::NONE.frame {
            return None;
        }
        Some(self)
    }
}

impl<'t> Resolver<'t> {
    /// A resolver in which only [`ScopeId::PREDEFINED`] is open.
    pub fn new(tree: &'t Tree, case: Case) -> Self {
        let outermost = Frame {
            shown: ScopeId::PREDEFINED,
            through: None,
            current: ScopeId::PREDEFINED,
            opened_by: 0,
            first_binding: 0,
            first_use: 0,
        };
        Self {
            tree,
            names: Names::new(tree, case),
            frames: vec![outermost],
            bindings: Vec::new(),
            faults: Faults::new(),
            innermost: TiVec::new(),
            wide_frames: Vec::new(),
            wide_members: FxHashMap::default(),
            indexed: FxHashSet::default(),
        }
    }

    /// Adds a name space. `noun`, such as "label", is what messages call its names.
    pub fn add_space(&mut self, noun: &str) -> SpaceId {
        self.faults.nouns.push_and_get_key(noun.into())
    }

    /// The table so far.
    #[inline]
    pub fn names(&self) -> &Names {
        &self.names
    }

    /// The scope in which names are being declared.
    #[inline]
    pub fn scope(&self) -> ScopeId {
        self.frame().current
    }

    /// Opens a new scope, which covers `node`. Calls made inside it are those of its `owner`.
    pub fn open(&mut self, node: Node<'_>, owner: Option<DeclarationId>) -> ScopeId {
        let parent = Some(self.scope());
        let nearest_owner = owner.or(self.names[self.scope()].nearest_owner);
        let scope = Scope { node: node.id(), parent, owner, nearest_owner, last: None, count: 0 };
        let scope = self.names.scopes.push_and_get_key(scope);
        self.reopen(scope);
        scope
    }

    /// Opens a closed scope again, to go on declaring in it: the body of a procedure that was
    /// announced earlier sees its parameters so.
    pub fn reopen(&mut self, scope: ScopeId) {
        let opened_by = self.frames.len() as u32;
        self.push(Frame { shown: scope, through: None, current: scope, opened_by, ..self.frame() });
    }

    /// Makes the names of a closed scope visible until [`Self::close`], as a `with` statement does
    /// for fields. [`Found::through`] gives `through` back for each of them.
    pub fn expose(&mut self, scope: ScopeId, through: Node<'_>) {
        self.push(Frame { shown: scope, through: Some(through.id()), ..self.frame() });
    }

    /// Undoes the last [`open`](Self::open), [`reopen`](Self::reopen) or [`expose`](Self::expose).
    ///
    /// # Panics
    ///
    /// If there is none to undo.
    #[track_caller]
    pub fn close(&mut self) {
        assert!(self.frames.len() > 1, "more scopes were closed than opened");
        for binding in self.bindings.drain(self.frame().first_binding as usize..).rev() {
            self.innermost[binding.spelling] = binding.hidden;
        }
        self.frames.pop();
        self.wide_frames.pop_if(|&mut frame| frame as usize == self.frames.len());
    }

    /// Declares a name that has no place in the text. Do this before opening a scope.
    pub fn predefine(&mut self, space: SpaceId, text: &str, kind: &str) -> DeclarationId {
        let spelling = self.intern(space, text);
        let declaration = self.add(spelling, None, kind);
        self.enter(declaration);
        declaration
    }

    /// Declares a name in the current scope. `kind` is a noun, such as "variable".
    ///
    /// If the scope has that name already, this is reported, and the name keeps its first meaning.
    /// Each call gives the next id all the same, so a `Vec` can keep step with the declarations.
    pub fn declare<'a>(&mut self, name: impl Into<Name<'a>>, kind: &str) -> DeclarationId {
        let name = name.into();
        let spelling = self.intern(name.space, name.text);
        let declaration = self.add(spelling, Some(name.node.id()), kind);
        if name.node.origin() != Origin::Written {
            self.faults.has_nameless_declaration = true;
        } else if let Some(first) = self.local(spelling) {
            self.note_duplicate(first, declaration);
        } else {
            self.note_declaration(declaration);
            self.enter(declaration);
        }
        declaration
    }

    /// Says that `node` names again what was declared in advance, and is no use of it.
    pub fn complete(&mut self, node: Node<'_>, declaration: DeclarationId) {
        self.names.forget_indexes();
        self.names.declarations[declaration].completion = Some(node.id());
    }

    /// Changes the kind of a name, once more is known of it.
    pub fn set_kind(&mut self, declaration: DeclarationId, kind: &str) {
        self.names.declarations[declaration].kind = self.kind(kind);
    }

    /// Records a use of a name, or reports that it is undefined.
    #[inline]
    pub fn use_name<'a>(&mut self, name: impl Into<Name<'a>>, role: Role) -> Option<Found> {
        let name = name.into();
        self.resolve(name).inspect(|found| self.record(name.node, found.declaration, role))
    }

    /// Finds a name, or reports that it is undefined. Then [record](Self::record) the use, whose
    /// role may depend on what was found.
    #[inline]
    pub fn resolve<'a>(&mut self, name: impl Into<Name<'a>>) -> Option<Found> {
        let name = name.into();
        let found = self.find(name);
        if found.is_none() {
            self.note_miss(name);
            self.note_undefined(name);
        }
        found
    }

    /// Records that `node` uses a declaration.
    #[inline]
    pub fn record(&mut self, node: Node<'_>, declaration: DeclarationId, role: Role) {
        let node = node.id();
        self.names.forget_indexes();
        self.names.uses.push(Use { node, declaration, role });
        self.names.declarations[declaration].last_use = self.names.uses.len() as u32;
        if role == Role::Called {
            let caller = self.names[self.scope()].nearest_owner;
            self.names.calls.push(Call { node, caller, callee: declaration });
        }
    }

    /// What a name means here. This records and reports nothing.
    #[inline]
    pub fn find<'a>(&self, name: impl Into<Name<'a>>) -> Option<Found> {
        let Link { declaration, frame } = self.visible(self.spelling(name.into())?)?;
        Some(Found { declaration, through: self.frames[frame as usize].through })
    }

    /// The declaration of a name in the current scope. This records and reports nothing.
    pub fn find_local<'a>(&self, name: impl Into<Name<'a>>) -> Option<DeclarationId> {
        self.local(self.spelling(name.into())?)
    }

    /// The declaration of a name in any one scope, such as a field in its record. This records and
    /// reports nothing.
    pub fn find_in<'a>(
        &mut self,
        scope: ScopeId,
        name: impl Into<Name<'a>>,
    ) -> Option<DeclarationId> {
        let name = name.into();
        let found = self.spelling(name).and_then(|spelling| self.member(scope, spelling));
        if found.is_none() {
            self.note_miss_in(scope, name);
        }
        found
    }

    fn member(&mut self, scope: ScopeId, spelling: SpellingId) -> Option<DeclarationId> {
        if self.names[scope].count <= NARROW {
            let mut members = self.names.members_backwards(scope);
            return members.find(|&member| self.names[member].spelling == spelling);
        }
        self.index(scope);
        self.wide_members.get(&(scope, spelling)).copied()
    }

    /// The last use, since the current scope was opened, of the outer name that declaring `name`
    /// would hide. Some languages forbid a name to have two meanings in one block.
    pub fn use_of_outer<'a>(&self, name: impl Into<Name<'a>>) -> Option<Use> {
        let outer = &self.names[self.find(name)?.declaration];
        let is_recent = outer.scope != self.scope() && outer.last_use > self.frame().first_use;
        if !is_recent {
            return None;
        }
        Some(self.names.uses[outer.last_use as usize - 1])
    }

    /// Reports the undefined, duplicate and unused names, and gives the table.
    pub fn finish(self, context: &mut Context<'_>) -> Names {
        self.report_faults(context);
        self.names
    }

    pub(super) fn intern(&mut self, space: SpaceId, text: &str) -> SpellingId {
        let spelling = self.names.spellings.intern(space, text);
        if spelling.index() == self.innermost.len() {
            self.innermost.push(Link::NONE);
        }
        spelling
    }

    /// The declarations that can be named here, roughly from the innermost.
    pub(super) fn visible_names(&self) -> impl Iterator<Item = DeclarationId> {
        let wide = self.wide_frames.iter().rev().map(|&frame| self.frames[frame as usize].shown);
        let chained = self.bindings.iter().rev().map(|binding| self.innermost[binding.spelling]);
        wide.flat_map(|scope| self.names.members_backwards(scope))
            .chain(chained.map(|link| link.declaration))
    }

    #[inline]
    fn frame(&self) -> Frame {
        self.frames[self.frames.len() - 1]
    }

    #[inline]
    fn spelling(&self, name: Name<'_>) -> Option<SpellingId> {
        if name.node.origin() != Origin::Written {
            return None;
        }
        self.names.spellings.find(name.space, name.text)
    }

    #[inline]
    fn visible(&self, spelling: SpellingId) -> Option<Link> {
        let chained = self.innermost[spelling].get();
        let wide = self.wide_frames.iter().rev();
        let mut nearer = wide.take_while(|&&frame| chained.is_none_or(|link| link.frame < frame));
        let in_wide = nearer.find_map(|&frame| {
            let scope = self.frames[frame as usize].shown;
            Some(Link { declaration: *self.wide_members.get(&(scope, spelling))?, frame })
        });
        in_wide.or(chained)
    }

    fn local(&self, spelling: SpellingId) -> Option<DeclarationId> {
        let declaration = self.visible(spelling)?.declaration;
        if self.names[declaration].scope != self.scope() {
            return None;
        }
        Some(declaration)
    }

    fn push(&mut self, frame: Frame) {
        let first_binding = self.bindings.len() as u32;
        self.frames.push(Frame { first_binding, first_use: self.names.uses.len() as u32, ..frame });
        let Scope { count, mut last, .. } = self.names[frame.shown];
        if count > NARROW {
            self.index(frame.shown);
            self.wide_frames.push(self.frames.len() as u32 - 1);
            return;
        }
        while let Some(member) = last {
            self.bind(member);
            last = Some(self.names[member].previous).filter(|&previous| previous != member);
        }
    }

    fn index(&mut self, scope: ScopeId) {
        if self.indexed.insert(scope) {
            let members = self.names.members_backwards(scope);
            self.wide_members.extend(members.map(|id| ((scope, self.names[id].spelling), id)));
        }
    }

    fn kind(&mut self, kind: &str) -> KindId {
        let kinds = &mut self.names.kinds;
        kinds.position(|known| known == kind).unwrap_or_else(|| kinds.push_and_get_key(kind.into()))
    }

    fn add(&mut self, spelling: SpellingId, node: Option<NodeId>, kind: &str) -> DeclarationId {
        let kind = self.kind(kind);
        let scope = self.scope();
        let id = self.names.declarations.next_key();
        self.names.forget_indexes();
        self.names.declarations.push(Declaration {
            node,
            completion: None,
            scope,
            spelling,
            kind,
            last_use: 0,
            previous: id,
        });
        id
    }

    /// Makes a declaration a member of its scope, and visible.
    fn enter(&mut self, id: DeclarationId) {
        let declaration = &mut self.names.declarations[id];
        let scope = &mut self.names.scopes[declaration.scope];
        declaration.previous = scope.last.replace(id).unwrap_or(id);
        scope.count += 1;
        if scope.count > NARROW && self.indexed.contains(&declaration.scope) {
            self.wide_members.insert((declaration.scope, declaration.spelling), id);
        }
        self.bind(id);
    }

    fn bind(&mut self, declaration: DeclarationId) {
        let spelling = self.names[declaration].spelling;
        let link = Link { declaration, frame: self.frames.len() as u32 - 1 };
        let hidden = std::mem::replace(&mut self.innermost[spelling], link);
        self.bindings.push(Binding { spelling, hidden });
    }
}
