//! How the values of each type lie in memory. `packed` changes nothing.

use ramure::names::DeclarationId;
use ramure::pass::descend;
use ramure_backend::ir::Cell;
use rustc_hash::FxHashMap;
use typed_index_collections::TiVec;

use super::Present;
use super::sets::Window;
use crate::check::model::{Entity, FieldListId, Model, Record, Type, TypeId};

/// Sizes stop growing here, far above any memory, so that none overflows.
const HUGE: i64 = 1 << 40;

/// A variant part with no tag field keeps the number of its active variant, plus 1, in such a cell.
pub(super) const SELECTOR: Cell = Cell::I32;

pub(super) struct Layouts {
    types: TiVec<TypeId, Layout>,
    offsets: FxHashMap<DeclarationId, i64>,
    parts: FxHashMap<(TypeId, FieldListId), PartLayout>,
    /// Where a file's buffer variable starts.
    pub buffer: i64,
}

#[derive(Clone, Copy)]
pub(super) struct Layout {
    /// That of a conformant array is known only at run time.
    pub size: i64,
    alignment: i64,
    /// The cell that holds a whole value, if one does.
    pub cell: Option<Cell>,
    /// Whether a value has no part that could be undefined, like an empty record.
    pub is_empty: bool,
}

/// Where a variant part lies in its record.
#[derive(Clone, Copy)]
pub(super) struct PartLayout {
    /// The tag field, or else the selector.
    pub tag: i64,
    /// The fields of all the variants.
    pub start: i64,
    pub end: i64,
}

impl Layouts {
    pub fn new(model: &Model, buffer: i64) -> Self {
        let mut layouts = Self {
            types: TiVec::new(),
            offsets: FxHashMap::default(),
            parts: FxHashMap::default(),
            buffer,
        };
        for ty in model.types() {
            let layout = layouts.measure(model, ty);
            layouts.types.push(layout);
        }
        layouts
    }

    pub fn offset(&self, field: DeclarationId) -> i64 {
        self.offsets[&field]
    }

    pub fn part(&self, record: TypeId, list: FieldListId) -> PartLayout {
        self.parts[&(record, list)]
    }

    fn measure(&mut self, model: &Model, ty: TypeId) -> Layout {
        let block = |size: i64, alignment| Layout {
            size: size.min(HUGE),
            alignment,
            cell: None,
            is_empty: false,
        };
        match model[ty] {
            Type::Real => Layout::of(Cell::Real),
            Type::Array(array) => {
                let (low, high) = model.range(array.index).present();
                let component = self[array.component];
                Layout {
                    size: component.size.saturating_mul(high - low + 1).min(HUGE),
                    cell: None,
                    ..component
                }
            }
            Type::Conformant(_) => block(0, 8),
            Type::Record(ref record) => {
                let mut layout = Layout { is_empty: true, ..block(0, 1) };
                self.place_list(model, (ty, record), FieldListId::OUTERMOST, &mut layout);
                Layout { size: aligned(layout.size, layout.alignment), ..layout }
            }
            Type::Set(_) | Type::EmptySet => match Window::of_type(model, ty).words {
                1 => Layout::of(Cell::I64),
                words => block(8 * words, 8),
            },
            Type::Text => block(self.buffer + 8, 8),
            Type::File { component, .. } => {
                block(self.buffer + aligned(self[component].size.max(1), 8), 8)
            }
            _ => Layout::of(match model.range(ty) {
                Some((0.., ..=255)) => Cell::U8,
                Some(_) => Cell::I32,
                None => Cell::I64,
            }),
        }
    }

    /// Adds the fields of a list at the end of a record.
    fn place_list(
        &mut self,
        model: &Model,
        (ty, record): (TypeId, &Record),
        id: FieldListId,
        whole: &mut Layout,
    ) {
        let list = &record.lists[id];
        let tag = list.variant_part.as_ref().and_then(|part| part.tag);
        for &field in list.fields.iter().chain(&tag) {
            let layout = self[field_type(model, field)];
            whole.is_empty &= layout.is_empty;
            self.offsets.insert(field, whole.append(layout));
        }
        let Some(part) = &list.variant_part else { return };
        let tag = match tag {
            Some(tag) => self.offset(tag),
            None => whole.append(Layout::of(SELECTOR)),
        };
        // The variants start at a whole word if they may need to, so that they overlay exactly.
        let needs = record.lists.iter().flat_map(|list| &list.fields);
        let start = aligned(
            whole.size,
            needs.map(|&field| self[field_type(model, field)].alignment).max().unwrap_or(1),
        );
        let mut end = start;
        for variant in &part.variants {
            // A file keeps its state whatever variant is active, so nothing may overlay it.
            whole.size = if model.holds_file(ty) { end } else { start };
            descend(|| self.place_list(model, (ty, record), variant.fields, whole));
            end = end.max(whole.size);
        }
        whole.size = end;
        self.parts.insert((ty, id), PartLayout { tag, start, end });
    }
}

impl Layout {
    fn of(cell: Cell) -> Self {
        Self { size: cell.size(), alignment: cell.size(), cell: Some(cell), is_empty: false }
    }

    /// Adds a part, and gives its offset.
    fn append(&mut self, part: Self) -> i64 {
        let offset = aligned(self.size, part.alignment);
        self.size = (offset + part.size).min(HUGE);
        self.alignment = self.alignment.max(part.alignment);
        offset
    }
}

impl std::ops::Index<TypeId> for Layouts {
    type Output = Layout;

    fn index(&self, ty: TypeId) -> &Layout {
        &self.types[ty]
    }
}

pub(super) fn field_type(model: &Model, field: DeclarationId) -> TypeId {
    match model[field] {
        Entity::Field(field) => field.ty,
        _ => unreachable!("a record has only fields"),
    }
}

fn aligned(offset: i64, alignment: i64) -> i64 {
    (offset + alignment - 1) / alignment * alignment
}
