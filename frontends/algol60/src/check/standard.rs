//! The environmental block of the Modified Report.

use super::model::{Formal, Kind, Type};

#[derive(Debug)]
pub(crate) struct Standard {
    pub name: &'static str,
    pub formals: &'static [Formal],
    pub result: Option<Type>,
}

const INTEGER: Formal = formal(Kind::Simple(Type::Integer), true);
const REAL: Formal = formal(Kind::Simple(Type::Real), true);
const INTEGER_RESULT: Formal = formal(Kind::Simple(Type::Integer), false);
const REAL_RESULT: Formal = formal(Kind::Simple(Type::Real), false);
const STRING: Formal = formal(Kind::String, false);

pub(crate) const ENVIRONMENT: &[Standard] = &[
    function("abs", &[REAL], Type::Real),
    function("iabs", &[INTEGER], Type::Integer),
    function("sign", &[REAL], Type::Integer),
    function("entier", &[REAL], Type::Integer),
    function("sqrt", &[REAL], Type::Real),
    function("sin", &[REAL], Type::Real),
    function("cos", &[REAL], Type::Real),
    function("arctan", &[REAL], Type::Real),
    function("ln", &[REAL], Type::Real),
    function("exp", &[REAL], Type::Real),
    function("length", &[STRING], Type::Integer),
    function("maxint", &[], Type::Integer),
    function("maxreal", &[], Type::Real),
    function("minreal", &[], Type::Real),
    function("epsilon", &[], Type::Real),
    procedure("inchar", &[INTEGER, STRING, INTEGER_RESULT]),
    procedure("ininteger", &[INTEGER, INTEGER_RESULT]),
    procedure("inreal", &[INTEGER, REAL_RESULT]),
    procedure("outchar", &[INTEGER, STRING, INTEGER]),
    procedure("outinteger", &[INTEGER, INTEGER]),
    procedure("outreal", &[INTEGER, REAL]),
    procedure("outstring", &[INTEGER, STRING]),
    procedure("outterminator", &[INTEGER]),
    procedure("stop", &[]),
    procedure("fault", &[STRING, REAL]),
];

impl Formal {
    /// Whether this is a parameter through which the environment gives what it has read.
    pub fn is_result(self) -> bool {
        self.node.is_none() && !self.by_value && matches!(self.kind, Kind::Simple(_))
    }
}

const fn formal(kind: Kind, by_value: bool) -> Formal {
    Formal { kind, by_value, node: None }
}

const fn function(name: &'static str, formals: &'static [Formal], result: Type) -> Standard {
    Standard { name, formals, result: Some(result) }
}

const fn procedure(name: &'static str, formals: &'static [Formal]) -> Standard {
    Standard { name, formals, result: None }
}
