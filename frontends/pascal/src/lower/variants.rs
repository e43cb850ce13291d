//! Which variant of a record is active (6.4.3.3, 6.5.3.3).

use ramure::Node;
use ramure::pass::descend;
use ramure_backend::ir::{Address, Binary, Cell, Operand};

use super::layout::{PartLayout, SELECTOR, field_type};
use super::places::{Access, Place};
use super::{Lowerer, Present};
use crate::check::model::{FieldListId, Record, Type, TypeId, VariantPart};

/// A variant part of a record that has been found. Its variants are numbered from 1.
#[derive(Clone, Copy)]
pub(super) struct Part<'t> {
    record: &'t Record,
    part: &'t VariantPart,
    layout: PartLayout,
    address: Address,
    /// The pointer to the record, if `new` made it.
    pointer: Option<Operand>,
}

impl<'t> Lowerer<'t> {
    pub(super) fn part_of(&self, place: Place<'t>, list: FieldListId) -> Part<'t> {
        let record = self.record(place.ty);
        let part = record.lists[list].variant_part.as_ref().present();
        let layout = self.layouts.part(place.ty, list);
        Part { record, part, layout, address: place.address(), pointer: place.pointer }
    }

    /// The innermost variant that `new` or `dispose` is given, as a number that a pointer can keep.
    pub(super) fn form(&self, domain: TypeId, constants: &[Node<'t>]) -> i64 {
        let list = constants.iter().fold(FieldListId::OUTERMOST, |list, &constant| {
            let part = self.record(domain).lists[list].variant_part.as_ref().present();
            let value = self.constant(constant).present();
            match part.variants.iter().find(|variant| variant.constants.contains(&value)) {
                Some(variant) => variant.fields,
                None => list,
            }
        });
        Some(list.index() as i64).filter(|&form| form < self.module.constant("FORMS")).unwrap_or(0)
    }

    pub(super) fn form_of(&mut self, pointer: Operand) -> Operand {
        self.code.binary(Binary::ShiftRight, pointer, self.module.constant("FORM_SHIFT"))
    }

    /// Sees to it that the variant with this list, and those around it, are active.
    pub(super) fn enter_variant(
        &mut self,
        record: Place<'t>,
        list: FieldListId,
        node: Node<'t>,
        access: Access,
    ) {
        let Some(parent) = self.record(record.ty).lists[list].parent else { return };
        descend(|| self.enter_variant(record, parent, node, access));
        let part = self.part_of(record, parent);
        let number = part.part.variants.iter().position(|variant| variant.fields == list).present()
            as i64
            + 1;
        let selector = part.address.plus(part.layout.tag);
        let message = format!("{} is in a variant that is not active", self.quote(node));
        self.at(node);
        match (part.part.tag, access) {
            (None, _) if self.is_overlay(part) => {}
            // Files pass between native and interpreted programs, so both keep the selector.
            (None, Access::Write) if !self.checks_all => {
                self.code.store(SELECTOR, selector, number)
            }
            _ if !self.checks_all => {}
            (None, Access::Read) => {
                let active = self.code.load(SELECTOR, selector);
                self.code.check(active, number, number, &message);
            }
            (None, Access::Write) => {
                self.check_form(part, number.into());
                let active = self.code.load(SELECTOR, selector);
                self.unless_equal(active, number.into(), |this| this.change_variant(part));
                self.code.store(SELECTOR, selector, number);
            }
            (Some(_), _) => {
                let tag = self.code.load(self.tag_cell(part), selector);
                let (found, wanted) = match part.part.variants[number as usize - 1].constants[..] {
                    [only] => (tag, only),
                    _ => (self.variant_of(part, tag), number),
                };
                self.unless_equal(found, wanted.into(), |this| {
                    this.if_tag_is_defined(part, |this| {
                        this.code.fail(
                            &format!("{message}: the tag is {}", this.shown(part.part.tag_type, 0)),
                            &[tag],
                        );
                    });
                });
            }
        }
    }

    /// Makes the fields of a variant part undefined if a new value of its tag changes the variant.
    pub(super) fn before_tag_changes(&mut self, part: Part<'t>, tag: Place<'t>, value: Operand) {
        if !self.checks_all {
            return;
        }
        let cell = self.tag_cell(part);
        let old = self.at(tag.node).load(cell, tag.address());
        let old = self.variant_of(part, old);
        let new = self.variant_of(part, value);
        self.check_form(part, new);
        self.unless_equal(old, new, |this| {
            this.if_tag_is_defined(part, |this| this.change_variant(part))
        });
    }

    fn record(&self, ty: TypeId) -> &'t Record {
        let Type::Record(record) = &self.model[ty] else {
            unreachable!("only a record has fields")
        };
        record
    }

    /// Whether a part with no tag is there to see a value as bytes or characters, as many programs
    /// do: one of its variants is a single array of them.
    fn is_overlay(&self, part: Part<'t>) -> bool {
        part.part.variants.iter().any(|variant| {
            let [field] = part.record.lists[variant.fields].fields[..] else { return false };
            self.model
                .array(field_type(self.model, field))
                .is_some_and(|array| self.layouts[array.component].size == 1)
        })
    }

    fn tag_cell(&self, part: Part<'t>) -> Cell {
        self.layouts[part.part.tag_type].cell.present()
    }

    fn change_variant(&mut self, part: Part<'t>) {
        let fields = self.code.address(part.address.plus(part.layout.start));
        self.library("change_variant", &[fields, (part.layout.end - part.layout.start).into()]);
    }

    /// Fails if `new` was given another variant of this part.
    fn check_form(&mut self, part: Part<'t>, number: Operand) {
        let Some(pointer) = part.pointer else { return };
        let mut chosen = vec![0; part.record.lists.len()];
        for (number, variant) in (1..).zip(&part.part.variants) {
            chosen[variant.fields.index()] = number;
        }
        for (id, list) in part.record.lists.iter_enumerated() {
            chosen[id.index()] += list.parent.map_or(0, |parent| chosen[parent.index()]);
        }
        let form = self.form_of(pointer);
        let chosen = self.look_up(&chosen, form, 0);
        self.unless_equal(chosen, 0.into(), |this| {
            this.code.check(
                number,
                chosen,
                chosen,
                "the variant is not the one that `new` was given",
            );
        });
    }

    /// The number of the variant that a value of the tag selects.
    fn variant_of(&mut self, part: Part<'t>, tag: Operand) -> Operand {
        let numbered = (1..).zip(&part.part.variants);
        let mut cases: Vec<_> = numbered
            .flat_map(|(number, variant)| {
                variant.constants.iter().map(move |&constant| (constant, number))
            })
            .collect();
        cases.sort_unstable();
        // Each value of the tag's type has its variant, so the constants follow one another.
        self.look_up(&cases.iter().map(|case| case.1).collect::<Vec<_>>(), tag, cases[0].0)
    }

    /// The entry of a constant table whose indexes start at `first`.
    fn look_up(&mut self, table: &[i32], index: Operand, first: i64) -> Operand {
        let bytes: Vec<_> = table.iter().flat_map(|entry| entry.to_ne_bytes()).collect();
        let offset = self.code.binary(Binary::Multiply, index, 4);
        self.code.load(Cell::I32, Address::new(offset, self.module.text(&bytes) - 4 * first))
    }

    /// Programs often fill a variant before they set its tag, so an undefined tag allows any.
    fn if_tag_is_defined(&mut self, part: Part<'t>, then: impl FnOnce(&mut Self)) {
        let tag = self.code.address(part.address.plus(part.layout.tag));
        let is_defined = self.library("is_surely_defined", &[tag]);
        self.unless_equal(is_defined, 0.into(), then);
    }

    fn unless_equal(&mut self, left: Operand, right: Operand, then: impl FnOnce(&mut Self)) {
        let [differ, end] = [(); 2].map(|()| self.code.block());
        let equal = self.code.binary(Binary::Equal, left, right);
        self.code.branch(equal, end, differ);
        self.code.enter(differ);
        then(self);
        self.code.enter(end);
    }
}
