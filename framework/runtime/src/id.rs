/// Declares newtypes that each index one kind of table, so that two kinds can't be mixed up.
///
/// Each takes four bytes, is `Copy`, `Ord` and `Hash`, and converts to and from `usize`, so it can
/// be the key of a `typed_index_collections::TiVec`.
///
/// ```
/// ramure::ids! {
///     /// A type of the program.
///     pub struct TypeId;
/// }
///
/// let names = ["integer", "real"];
/// let real = TypeId::new(1);
/// assert_eq!(names[real.index()], "real");
/// ```
#[macro_export]
macro_rules! ids {
    ($($(#[$attribute:meta])* $visibility:vis struct $name:ident;)+) => {$(
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility struct $name(u32);

        impl $name {
            /// The id at this position of its table.
            #[inline]
            pub const fn new(index: usize) -> Self {
                debug_assert!(index <= u32::MAX as usize);
                Self(index as u32)
            }

            /// The position of this id in its table.
            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl From<usize> for $name {
            #[inline]
            fn from(index: usize) -> Self {
                Self::new(index)
            }
        }

        impl From<$name> for usize {
            #[inline]
            fn from(id: $name) -> Self {
                id.index()
            }
        }
    )+};
}
