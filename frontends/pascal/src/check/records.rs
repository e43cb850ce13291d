//! Record types and their variants (6.4.3.3).

use ramure::names::DeclarationId;
use ramure::pass::descend;
use smallvec::SmallVec;
use typed_index_collections::TiVec;

use super::checker::Checker;
use super::constants::Cases;
use super::faults::error;
use super::model::{
    Entity, Field, FieldList, FieldListId, Record, Type, TypeId, Variant, VariantPart,
};
use crate::codes;
use crate::syntax::ast;

/// How many of the values that no variant has are named. They then fit a line, and the others are
/// counted.
const NAMED: usize = 4;

impl<'t> Checker<'t> {
    pub(super) fn record_type(
        &mut self,
        node: ast::RecordType<'t>,
        owner: Option<DeclarationId>,
    ) -> TypeId {
        let scope = self.resolver.open(*node, owner);
        let first_pointer = self.pointers.len();
        let mut record = Record { lists: TiVec::new(), scope, packed: node.packed().is_some() };
        self.records.push((scope, self.region));
        self.in_region(*node, |this| this.field_list(&mut record, node.fields(), None));
        self.records.pop();
        // The fields hide other names all through the record, where they are domains too.
        for (pointer, domain) in self.pointers.split_off(first_pointer) {
            match self.resolver.find_local(*domain) {
                Some(field) => self.wrong_kind(*domain, field, "a type"),
                None => self.pointers.push((pointer, domain)),
            }
        }
        self.resolver.close();
        self.model.add_type(Type::Record(Box::new(record)))
    }

    /// Declares names in the block, though they are written inside a record type.
    pub(super) fn outside_records<R>(&mut self, declare: impl FnOnce(&mut Self) -> R) -> R {
        let Some(&(_, block)) = self.records.first() else { return declare(self) };
        for _ in &self.records {
            self.resolver.close();
        }
        let record = std::mem::replace(&mut self.region, block);
        let result = declare(self);
        self.region = record;
        for &(scope, _) in &self.records {
            self.resolver.reopen(scope);
        }
        result
    }

    fn field_list(
        &mut self,
        record: &mut Record,
        node: Option<ast::FieldList<'t>>,
        parent: Option<FieldListId>,
    ) -> FieldListId {
        let list = record.lists.push_and_get_key(FieldList { parent, ..FieldList::default() });
        let Some(node) = node else { return list };
        for section in node.sections() {
            let ids: SmallVec<[_; 8]> =
                section.names().map(|name| self.declare(name, "field")).collect();
            let ty = self.type_denoter(section.type_(), None);
            for &id in &ids {
                self.define(
                    id,
                    Entity::Field(Field { ty, list, is_tag: false, is_packed: record.packed }),
                );
            }
            record.lists[list].fields.extend(ids);
        }
        record.lists[list].variant_part =
            node.variant_part().map(|part| descend(|| self.variant_part(record, part, list)));
        list
    }

    fn variant_part(
        &mut self,
        record: &mut Record,
        node: ast::VariantPart<'t>,
        list: FieldListId,
    ) -> VariantPart {
        let tag = node.tag().map(|name| self.declare(name, "field"));
        let tag_type = self.ordinal_type(node.type_().map(ast::Type::NamedType), "a tag");
        if let Some(tag) = tag {
            self.define(
                tag,
                Entity::Field(Field { ty: tag_type, list, is_tag: true, is_packed: record.packed }),
            );
        }
        let (low, high) = self.model.range(tag_type).unwrap_or((0, -1));
        let mut cases = Cases::new(tag_type);
        let mut variants = Vec::new();
        let mut strays = false;
        for variant in node.variants() {
            let mut constants = Vec::new();
            self.case_constants(&mut cases, variant.constants(), |this, constant, number| {
                if !(low..=high).contains(&number) {
                    let message = format!(
                        "{} is not a value of {}",
                        this.show_ordinal(tag_type, number),
                        this.show(tag_type)
                    );
                    this.report(error(codes::BAD_VARIANT, constant, message));
                    strays = true;
                }
                constants.push(number);
            });
            variants.push(Variant {
                constants,
                fields: self.field_list(record, variant.fields(), Some(list)),
            });
        }
        if cases.is_sound && !strays {
            self.check_coverage(node, &cases, (low, high));
        }
        VariantPart { tag, tag_type, variants }
    }

    fn check_coverage(
        &mut self,
        node: ast::VariantPart<'t>,
        cases: &Cases<'t>,
        (low, high): (i64, i64),
    ) {
        let lacking = (high - low + 1) as usize - cases.seen.len();
        if lacking == 0 {
            return;
        }
        let Some(tag_type) = node.type_() else { return };
        let missing = (low..=high).filter(|number| !cases.seen.contains_key(number));
        let named: Vec<_> =
            missing.take(NAMED).map(|number| self.show_ordinal(cases.ty, number)).collect();
        let others = if lacking > NAMED {
            format!(" or {} other values", lacking - NAMED)
        } else {
            String::new()
        };
        self.report_across(
            error(
                codes::BAD_VARIANT,
                tag_type,
                format!("there is no variant for {}{others}", named.join(", ")),
            )
            .with_note("each value of the tag's type needs a variant, which may be empty: `()`"),
        );
    }
}
