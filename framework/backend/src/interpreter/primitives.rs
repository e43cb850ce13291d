use super::machine::{Machine, Trap};
use super::numbers;
use crate::ir::Primitive;

impl Machine<'_, '_> {
    #[inline(never)]
    pub(super) fn primitive(&mut self, primitive: Primitive, given: &[u64]) -> Result<u64, Trap> {
        match primitive {
            Primitive::Copy => self.memory.copy(given[0], given[1], given[2]),
            Primitive::Fill => self.memory.fill(given[0], given[1] as u8, given[2]),
            Primitive::Compare => {
                return Ok(self.memory.compare(given[0], given[1], given[2]) as u64);
            }
            Primitive::Undefine => self.memory.undefine(given[0], given[1]),
            Primitive::CountUndefined => {
                return Ok(self.memory.count_undefined(given[0], given[1]));
            }
            Primitive::StackAllocate => {
                self.stack -= self.room(given[0])?;
                return Ok(self.stack);
            }
            Primitive::StackMark => return Ok(self.stack),
            Primitive::StackRelease => {
                self.stack = given[0].clamp(self.stack, self.code.limits.memory())
            }
            Primitive::GrowHeap => {
                let block = self.heap;
                self.heap += self.room(given[0])?;
                return Ok(block);
            }
            Primitive::ArgumentCount => return Ok(self.files.arguments.len() as u64),
            Primitive::OpenArgument => {
                return Ok(self.files.open(given[0], given[1] != 0).unwrap_or(u64::MAX));
            }
            Primitive::Close => self.files.close(given[0]).map_err(Trap::Output)?,
            Primitive::GetByte => {
                return Ok(self
                    .files
                    .get(given[0])
                    .map_err(Trap::Output)?
                    .map_or(u64::MAX, u64::from));
            }
            Primitive::PutByte => self.files.put(given[0], given[1] as u8).map_err(Trap::Output)?,
            Primitive::FormatReal => {
                let text =
                    numbers::format_real(f64::from_bits(given[1]), given[2] as u8, given[3] as i64);
                self.memory.write(given[0], text.as_bytes());
                return Ok(text.len() as u64);
            }
            Primitive::ParseReal => {
                return Ok(numbers::parse_real(self.memory.read(given[0], given[1])).to_bits());
            }
        }
        Ok(0)
    }

    /// A size rounded up to whole words, if there is room for it.
    fn room(&self, size: u64) -> Result<u64, Trap> {
        let free = self.stack - self.heap;
        size.checked_next_multiple_of(8).filter(|&size| size <= free).ok_or(Trap::NoMemory)
    }
}
