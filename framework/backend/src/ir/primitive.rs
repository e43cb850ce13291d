use super::Type::{self, Int, Real};

macro_rules! primitives {
    ($($(#[$doc:meta])* $variant:ident = $name:literal ($($parameter:ident),*) -> $result:expr;)+) => {
        /// An operation that each target supplies. All other run-time logic is written over these.
        ///
        /// Streams 0, 1 and 2 are standard input, output and error. A range of bytes is cut short
        /// at the end of the memory.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Primitive {
            $($(#[$doc])* $variant,)+
        }

        impl Primitive {
            pub(crate) const ALL: &[Self] = &[$(Self::$variant),+];

            /// Its name in the text form and in libraries.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)+ }
            }

            /// The types of its arguments.
            pub fn parameters(self) -> &'static [Type] {
                match self { $(Self::$variant => &[$($parameter),*],)+ }
            }

            /// The type of its result.
            pub fn result(self) -> Option<Type> {
                match self { $(Self::$variant => $result,)+ }
            }
        }
    };
}

primitives! {
    /// `copy(to, from, size)`. The ranges may overlap. Undefined bytes stay undefined.
    Copy = "copy" (Int, Int, Int) -> None;
    /// `fill(to, byte, size)`
    Fill = "fill" (Int, Int, Int) -> None;
    /// `compare(left, right, size)` gives -1, 0 or 1, in the order of a dictionary.
    Compare = "compare" (Int, Int, Int) -> Some(Int);
    /// `undefine(address, size)` says that bytes have no value until they are written. The
    /// interpreter tracks this, and native programs do not.
    Undefine = "undefine" (Int, Int) -> None;
    /// `count_undefined(address, size)` counts such bytes. In a native program it gives 0.
    CountUndefined = "count_undefined" (Int, Int) -> Some(Int);
    /// `stack_allocate(size)` gives bytes that last until the function returns.
    StackAllocate = "stack_allocate" (Int) -> Some(Int);
    /// `stack_mark()` gives the top of the stack, for `stack_release`.
    StackMark = "stack_mark" () -> Some(Int);
    /// `stack_release(mark)` gives back what this call has allocated on the stack since the mark.
    StackRelease = "stack_release" (Int) -> None;
    /// `grow_heap(size)` gives bytes that last for ever. The library's `allocate` is built on it.
    GrowHeap = "grow_heap" (Int) -> Some(Int);
    /// `argument_count()` counts the program's command-line arguments.
    ArgumentCount = "argument_count" () -> Some(Int);
    /// `open_argument(index, for_writing)` opens the file that an argument names, counting from 0.
    /// It gives a stream, or -1.
    OpenArgument = "open_argument" (Int, Int) -> Some(Int);
    /// `close(stream)`
    Close = "close" (Int) -> None;
    /// `get_byte(stream)` gives the next byte, or -1. Output is flushed before it waits for input.
    GetByte = "get_byte" (Int) -> Some(Int);
    /// `put_byte(stream, byte)`
    PutByte = "put_byte" (Int, Int) -> None;
    /// `format_real(to, value, style, precision)` writes what C's `%.*e`, `%.*f` or `%.*g` gives,
    /// for the style `'e'`, `'f'` or `'g'`, and gives its length. The precision is cut to 1100, and
    /// the text is at most 320 bytes longer than that.
    FormatReal = "format_real" (Int, Real, Int, Int) -> Some(Int);
    /// `parse_real(address, size)` gives the real nearest to a number in C's decimal notation, or a
    /// NaN if the bytes are not one.
    ParseReal = "parse_real" (Int, Int) -> Some(Real);
}
