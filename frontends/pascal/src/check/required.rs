//! The names that every program starts with (6.2.2.10).

use ramure::names::SpaceId;

use super::checker::Checker;
use super::model::{Constant, Entity, MAXINT, TypeId, Value};

macro_rules! required {
    ($(#[$docs:meta])* $name:ident { $($variant:ident $text:literal)* }) => {
        $(#[$docs])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum $name {
            $(#[doc = concat!("`", $text, "`.")] $variant,)*
        }

        impl $name {
            const ALL: &[(Self, &str)] = &[$((Self::$variant, $text)),*];
        }
    };
}

required! {
    /// A procedure that the standard defines (6.6.5, 6.9).
    RequiredProcedure {
        Rewrite "rewrite" Put "put" Reset "reset" Get "get"
        Read "read" Readln "readln" Write "write" Writeln "writeln" Page "page"
        New "new" Dispose "dispose" Pack "pack" Unpack "unpack"
    }
}

required! {
    /// A function that the standard defines (6.6.6).
    RequiredFunction {
        Abs "abs" Sqr "sqr" Sin "sin" Cos "cos" Exp "exp" Ln "ln" Sqrt "sqrt" Arctan "arctan"
        Trunc "trunc" Round "round" Ord "ord" Chr "chr" Succ "succ" Pred "pred"
        Odd "odd" Eof "eof" Eoln "eoln"
    }
}

impl Checker<'_> {
    pub(super) fn predefine_required(&mut self) {
        for (text, ty) in [
            ("integer", TypeId::INTEGER),
            ("real", TypeId::REAL),
            ("Boolean", TypeId::BOOLEAN),
            ("char", TypeId::CHAR),
            ("text", TypeId::TEXT),
        ] {
            self.predefine(text, "type", Entity::Type(ty));
        }
        for (text, ty, number) in [
            ("false", TypeId::BOOLEAN, 0),
            ("true", TypeId::BOOLEAN, 1),
            ("maxint", TypeId::INTEGER, MAXINT),
        ] {
            self.predefine(
                text,
                "constant",
                Entity::Constant(Constant { ty, value: Value::Ordinal(number) }),
            );
        }
        for &(procedure, text) in RequiredProcedure::ALL {
            self.predefine(text, "procedure", Entity::RequiredProcedure(procedure));
        }
        for &(function, text) in RequiredFunction::ALL {
            self.predefine(text, "function", Entity::RequiredFunction(function));
        }
    }

    fn predefine(&mut self, text: &str, kind: &str, entity: Entity) {
        self.resolver.predefine(SpaceId::MAIN, text, kind);
        self.add_entity(entity);
    }
}
