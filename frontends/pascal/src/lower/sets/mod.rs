//! Sets (6.7.1, 6.7.2.4, 6.7.2.5). An expression is computed for a window of words that its context
//! chooses. A value of one word is that word, and a larger one is its address.

mod membership;
mod window;

use ramure::Node;
use ramure::pass::{Typed, descend};
use ramure_backend::ir::{Address, Binary, Cell, Operand, Primitive};

pub(super) use window::Window;

use super::expressions::{Ordinal, Range, contains, operands};
use super::places::{Access, Place};
use super::{Lowerer, Present};
use crate::check::model::{Type, TypeId};
use crate::syntax::ast::{self, BinaryOperator, Expression};
use window::{capacity, ends, hull, narrowed};

/// What becomes of the members that are outside the range that a set is computed for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Strays {
    /// They cannot matter. Some may stay, in the same words as the range.
    Ignored,
    Refused,
}

impl<'t> Lowerer<'t> {
    /// The value of an expression as a variable of a set type takes it.
    pub(super) fn set_for(&mut self, ty: TypeId, node: Node<'t>) -> Operand {
        self.set(node, capacity(self.model, ty), Strays::Refused)
    }

    /// The value that a place holds, as a variable of a set type takes it.
    pub(super) fn stored_set_for(&mut self, ty: TypeId, place: Place<'t>) -> Operand {
        let value = self.stored_set(place);
        self.moved(
            value,
            capacity(self.model, place.ty),
            capacity(self.model, ty),
            Strays::Refused,
            place.node,
        )
    }

    pub(super) fn compare_sets(
        &mut self,
        operator: Binary,
        left: Node<'t>,
        right: Node<'t>,
    ) -> Operand {
        let extents = [left, right].map(|operand| self.extent(operand));
        let range = self.common_range(extents);
        let window = Window::of(range);
        let [left, right] = [left, right].map(|operand| self.set(operand, range, Strays::Refused));
        let (part, whole) =
            if operator == Binary::GreaterOrEqual { (right, left) } else { (left, right) };
        match (operator, window.words) {
            (Binary::Equal | Binary::NotEqual, 1) => self.code.binary(operator, left, right),
            (Binary::Equal | Binary::NotEqual, _) => {
                let order =
                    self.code.primitive(Primitive::Compare, &[left, right, window.size().into()]);
                self.code.binary(operator, order, 0)
            }
            (_, 1) => {
                let common = self.code.binary(Binary::And, part, whole);
                self.code.binary(Binary::Equal, common, part)
            }
            _ => self.library("set_is_within", &[part, whole, window.size().into()]),
        }
    }

    /// A range in which two sets can be compared: that of each, as far as one set can hold it.
    fn common_range(&self, extents: [Range; 2]) -> Range {
        let [left, right] = extents.map(narrowed);
        let both = hull(left, right);
        if narrowed(both) == both {
            both
        } else if left == extents[0] {
            left
        } else {
            right
        }
    }

    fn set(&mut self, node: Node<'t>, range: Range, strays: Strays) -> Operand {
        let strays = if strays == Strays::Refused && !contains(range, self.extent(node)) {
            strays
        } else {
            Strays::Ignored
        };
        descend(|| match Expression::cast(node).present() {
            Expression::Parenthesized(outer) => {
                self.set(outer.inner().present().into(), range, strays)
            }
            Expression::SetConstructor(constructor) => self.construct(constructor, range, strays),
            Expression::Binary(binary)
                if strays == Strays::Ignored || binary.operator() == Some(BinaryOperator::Plus) =>
            {
                self.operate(binary, range, [strays; 2])
            }
            Expression::Binary(binary) => {
                // The right operand may take away a stray member of the left one.
                let extent = self.extent(node);
                let own = self.common_range([extent, range]);
                let left = if contains(own, extent) { Strays::Ignored } else { Strays::Refused };
                let value = self.operate(binary, own, [left, Strays::Ignored]);
                self.moved(value, own, range, strays, node)
            }
            _ => {
                let place = self.place(node, Access::Read);
                let value = self.stored_set(place);
                self.moved(value, capacity(self.model, place.ty), range, strays, node)
            }
        })
    }

    fn stored_set(&mut self, place: Place<'t>) -> Operand {
        // A set is assigned whole, so its first word tells whether it is defined.
        let word = self.load(place);
        if self.layouts[place.ty].cell.is_some() {
            word
        } else {
            self.code.address(place.address())
        }
    }

    fn operate(&mut self, binary: ast::Binary<'t>, range: Range, strays: [Strays; 2]) -> Operand {
        let nodes = operands(binary);
        let window = Window::of(range);
        let [left, mut right] = [0, 1].map(|side| self.set(nodes[side], range, strays[side]));
        let (operator, function) = match binary.operator() {
            Some(BinaryOperator::Plus) => (Binary::Or, "set_union"),
            Some(BinaryOperator::Star) => (Binary::And, "set_intersection"),
            _ => (Binary::And, "set_difference"),
        };
        if window.words > 1 {
            let result = self.set_temporary(window);
            self.library(function, &[result, left, right, window.size().into()]);
            return result;
        }
        if binary.operator() == Some(BinaryOperator::Minus) {
            right = self.code.binary(Binary::Xor, right, -1);
        }
        self.code.binary(operator, left, right)
    }

    fn construct(
        &mut self,
        constructor: ast::SetConstructor<'t>,
        range: Range,
        strays: Strays,
    ) -> Operand {
        let window = Window::of(range);
        let (first, last) = window.range();
        let mut words = vec![0_u64; window.words as usize];
        let mut computed = Vec::new();
        for (low, high) in constructor.members().map(ends) {
            match (self.constant(low), self.constant(high.unwrap_or(low))) {
                (Some(low), Some(high))
                    if strays == Strays::Ignored || contains(range, (low, high)) =>
                {
                    for bit in low.max(first) - first..=high.min(last) - first {
                        words[bit as usize / 64] |= 1 << (bit % 64);
                    }
                }
                _ => computed.push((low, high)),
            }
        }
        let mut set = match words[..] {
            [word] => Operand::Int(word as i64),
            _ => self
                .module
                .text(&words.iter().flat_map(|word| word.to_ne_bytes()).collect::<Vec<_>>())
                .into(),
        };
        if window.words > 1 && !computed.is_empty() {
            let constant = std::mem::replace(&mut set, self.set_temporary(window));
            self.copy(set.into(), constant.into(), window.size());
        }
        for (low, high) in computed {
            let mut from = self.ordinal(low);
            let to = high.map(|high| self.ordinal(high));
            if strays == Strays::Refused {
                from = self.check_members(from, to, range, low);
            }
            let [from_bit, to_bit] = [from, to.unwrap_or(from)]
                .map(|end| self.code.binary(Binary::Subtract, end.operand, first));
            if window.words > 1 {
                self.library("set_include", &[set, window.words.into(), from_bit, to_bit]);
                continue;
            }
            let bits = match to {
                None if contains((first, last), from.range) => {
                    self.code.binary(Binary::ShiftLeft, 1, from_bit)
                }
                _ => self.library("set_word", &[from_bit, to_bit]),
            };
            set = self.code.binary(Binary::Or, set, bits);
        }
        set
    }

    /// Checks a member, or a range of them unless it is empty, and gives what is known of the first.
    fn check_members(
        &mut self,
        from: Ordinal,
        to: Option<Ordinal>,
        range: Range,
        node: Node<'t>,
    ) -> Ordinal {
        let ty = self.model.type_of(node);
        let message = |this: &Self| this.outside("the member", ty, Some(range));
        self.at(node);
        let Some(to) = to else { return self.limited(from, range, message) };
        let [some, end] = [(); 2].map(|()| self.code.block());
        let is_empty = self.code.binary(Binary::Greater, from.operand, to.operand);
        self.code.branch(is_empty, end, some);
        self.code.enter(some);
        self.limited(from, range, message);
        self.limited(to, range, message);
        self.code.enter(end);
        from
    }

    /// A value that was computed for one range, as it is for another.
    fn moved(
        &mut self,
        value: Operand,
        from: Range,
        to: Range,
        strays: Strays,
        node: Node<'t>,
    ) -> Operand {
        let old = Window::of(from);
        let new = Window::of(to);
        let is_checked = strays == Strays::Refused && !contains(to, from);
        if old == new && !is_checked {
            return value;
        }
        let mut address = value;
        if old.words == 1 {
            address = self.set_temporary(old);
            self.code.store(Cell::I64, address, value);
        }
        if is_checked && let Type::Set(set) = &self.model[self.model.type_of(node)] {
            let stray = self.library(
                "set_stray_member",
                &[address, old.first.into(), old.words.into(), to.0.into(), to.1.into()],
            );
            let message = self.outside("the member", set.base, Some(to));
            self.at(node).check(stray, to.0, to.1, &message);
        }
        let first = old.first.max(new.first);
        let end = (old.first + old.words).min(new.first + new.words);
        let source = Address::new(address, 8 * (first - old.first));
        match (end - first == new.words, new.words) {
            (true, 1) => self.code.load(Cell::I64, source),
            (false, 1) => 0.into(),
            (true, _) => self.code.address(source),
            (false, _) => {
                let result = self.set_temporary(new);
                self.code.primitive(Primitive::Fill, &[result, 0.into(), new.size().into()]);
                self.copy(
                    Address::new(result, 8 * (first - new.first)),
                    source,
                    8 * (end - first).max(0),
                );
                result
            }
        }
    }

    fn set_temporary(&mut self, window: Window) -> Operand {
        let address = self.temporary(window.size());
        self.code.address(address)
    }
}
