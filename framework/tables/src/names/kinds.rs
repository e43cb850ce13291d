//! The kinds of names, which a grammar brings into being by declaring names of them.

use ramure::diagnostic::{closest, codes};
use ramure::internal::name_rules::{NameKind, NameKindId};
use ramure::names::SpaceId;
use ramure::{Diagnostic, Span};
use ramure_grammar::error;
use typed_index_collections::TiVec;

pub(super) struct Kinds {
    pub table: TiVec<NameKindId, NameKind>,
    declared: Vec<NameKindId>,
    mentions: Vec<(NameKindId, Span)>,
}

impl Kinds {
    pub fn new() -> Self {
        let mut kinds = Self { table: TiVec::new(), declared: Vec::new(), mentions: Vec::new() };
        kinds.declare("name");
        kinds
    }

    /// The kind in a `@declares` or a `predefined`.
    pub fn declare(&mut self, name: &str) -> NameKindId {
        let kind = self.intern(name);
        self.declared.push(kind);
        kind
    }

    /// A kind that something else must declare.
    pub fn mention(&mut self, name: &str, span: Span) -> NameKindId {
        let kind = self.intern(name);
        self.mentions.push((kind, span));
        kind
    }

    pub fn finish(self, faults: &mut Vec<Diagnostic>) -> TiVec<NameKindId, NameKind> {
        let known = self.declared.iter().map(|&kind| self.table[kind].name.as_str());
        for &(kind, span) in self.mentions.iter().filter(|(kind, _)| !self.declared.contains(kind))
        {
            let name = &self.table[kind].name;
            let fault = error(codes::UNKNOWN_KIND, span, format!("nothing declares a `{name}`"));
            let roles = ["read", "written", "called"];
            faults.push(match closest(name, known.clone().chain(roles)) {
                Some(meant) => fault.with_caption(format!("did you mean `{meant}`?")),
                None => fault.with_note(format!(
                    "a kind comes from a mark `@declares({name})`, or from `predefined {name} …`"
                )),
            });
        }
        self.table
    }

    fn intern(&mut self, name: &str) -> NameKindId {
        self.table.position(|kind| kind.name == name).unwrap_or_else(|| {
            self.table.push_and_get_key(NameKind {
                name: name.into(),
                space: SpaceId::MAIN,
                is_visible_in_whole_block: false,
                may_be_unused: false,
                may_be_duplicate: false,
                may_be_undefined: false,
            })
        })
    }
}
