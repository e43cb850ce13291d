//! The operators. Their meaning is given here once, for constant folding and the interpreter.

use super::Type;

/// An operator with one operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Unary {
    /// Of an integer, which wraps, or of a real.
    Negate,
    /// Of an integer, which wraps, or of a real.
    Abs,
    /// The real nearest to an integer.
    ToReal,
    /// The integer part of a real, or the nearest integer that 64 bits hold. A NaN gives 0.
    Truncate,
    /// The greatest whole real that is not above a real.
    Floor,
    /// The nearest whole real. Halves go away from zero.
    Round,
    /// The square root.
    Sqrt,
    /// The sine.
    Sin,
    /// The cosine.
    Cos,
    /// The arc tangent.
    Arctan,
    /// The natural logarithm.
    Ln,
    /// The exponential.
    Exp,
}

/// An operator with two operands of one type. Integers wrap at 64 bits, so a narrower overflow is
/// found by a check on the result. A comparison gives the integer 0 or 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Binary {
    /// `+`
    Add,
    /// `-`
    Subtract,
    /// `*`
    Multiply,
    /// Integers round towards zero, and give 0 when divided by 0.
    Divide,
    /// Of integers. It has the sign of the left one, and is 0 when the right one is.
    Remainder,
    /// Of reals, as C's `pow`.
    Power,
    /// Of the bits of integers.
    And,
    /// Of the bits of integers.
    Or,
    /// Of the bits of integers.
    Xor,
    /// By a count taken modulo 64.
    ShiftLeft,
    /// By a count taken modulo 64. Zeros come in.
    ShiftRight,
    /// `=`
    Equal,
    /// `≠`
    NotEqual,
    /// `<`
    Less,
    /// `≤`
    LessOrEqual,
    /// `>`
    Greater,
    /// `≥`
    GreaterOrEqual,
}

impl Unary {
    pub(crate) const NAMES: [(Self, &str); 12] = [
        (Self::Negate, "negate"),
        (Self::Abs, "abs"),
        (Self::ToReal, "to_real"),
        (Self::Truncate, "truncate"),
        (Self::Floor, "floor"),
        (Self::Round, "round"),
        (Self::Sqrt, "sqrt"),
        (Self::Sin, "sin"),
        (Self::Cos, "cos"),
        (Self::Arctan, "arctan"),
        (Self::Ln, "ln"),
        (Self::Exp, "exp"),
    ];

    /// Its name in the text form.
    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize].1
    }

    /// The type of its result, if it takes an operand of this type.
    pub fn result(self, operand: Type) -> Option<Type> {
        match (self, operand) {
            (Self::Negate | Self::Abs, _) => Some(operand),
            (Self::ToReal, Type::Int) => Some(Type::Real),
            (Self::ToReal, Type::Real) | (_, Type::Int) => None,
            (Self::Truncate, Type::Real) => Some(Type::Int),
            (_, Type::Real) => Some(Type::Real),
        }
    }

    pub(crate) fn apply(self, operand: Type, bits: u64) -> u64 {
        let real = f64::from_bits(bits);
        let result = match self {
            Self::Negate if operand == Type::Int => return bits.wrapping_neg(),
            Self::Abs if operand == Type::Int => return (bits as i64).unsigned_abs(),
            Self::Truncate => return real as i64 as u64,
            Self::Negate => -real,
            Self::Abs => real.abs(),
            Self::ToReal => bits as i64 as f64,
            Self::Floor => real.floor(),
            Self::Round => real.round(),
            Self::Sqrt => real.sqrt(),
            Self::Sin => real.sin(),
            Self::Cos => real.cos(),
            Self::Arctan => real.atan(),
            Self::Ln => real.ln(),
            Self::Exp => real.exp(),
        };
        result.to_bits()
    }
}

impl Binary {
    /// Each operator with its sign and its precedence in a library.
    pub(crate) const SIGNS: [(Self, &str, u8); 17] = [
        (Self::Add, "+", 6),
        (Self::Subtract, "-", 6),
        (Self::Multiply, "*", 7),
        (Self::Divide, "/", 7),
        (Self::Remainder, "%", 7),
        (Self::Power, "**", 8),
        (Self::And, "&", 4),
        (Self::Or, "|", 2),
        (Self::Xor, "^", 3),
        (Self::ShiftLeft, "<<", 5),
        (Self::ShiftRight, ">>", 5),
        (Self::Equal, "==", 1),
        (Self::NotEqual, "!=", 1),
        (Self::Less, "<", 1),
        (Self::LessOrEqual, "<=", 1),
        (Self::Greater, ">", 1),
        (Self::GreaterOrEqual, ">=", 1),
    ];

    /// Its sign in the text form.
    pub fn sign(self) -> &'static str {
        Self::SIGNS[self as usize].1
    }

    /// Whether it is one of the six comparisons.
    pub fn is_comparison(self) -> bool {
        self as usize >= Self::Equal as usize
    }

    /// The type of its result, if it takes operands of this type.
    pub fn result(self, operands: Type) -> Option<Type> {
        match self {
            _ if self.is_comparison() => Some(Type::Int),
            Self::Add | Self::Subtract | Self::Multiply | Self::Divide => Some(operands),
            Self::Power => Some(operands).filter(|&given| given == Type::Real),
            _ => Some(operands).filter(|&given| given == Type::Int),
        }
    }

    /// The operator that gives the same with its operands exchanged.
    pub(crate) fn mirrored(self) -> Option<Self> {
        Some(match self {
            Self::Add | Self::Multiply | Self::And | Self::Or | Self::Xor => self,
            Self::Equal | Self::NotEqual => self,
            Self::Less => Self::Greater,
            Self::LessOrEqual => Self::GreaterOrEqual,
            Self::Greater => Self::Less,
            Self::GreaterOrEqual => Self::LessOrEqual,
            _ => return None,
        })
    }

    /// The comparison of integers that holds when this one does not.
    pub(crate) fn opposite(self) -> Option<Self> {
        Some(match self {
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::Less => Self::GreaterOrEqual,
            Self::LessOrEqual => Self::Greater,
            Self::Greater => Self::LessOrEqual,
            Self::GreaterOrEqual => Self::Less,
            _ => return None,
        })
    }

    #[inline(always)]
    pub(crate) fn apply(self, operands: Type, left: u64, right: u64) -> u64 {
        if operands == Type::Real {
            let left = f64::from_bits(left);
            let right = f64::from_bits(right);
            return match self {
                Self::Add => (left + right).to_bits(),
                Self::Subtract => (left - right).to_bits(),
                Self::Multiply => (left * right).to_bits(),
                Self::Divide => (left / right).to_bits(),
                Self::Power => left.powf(right).to_bits(),
                _ => self.compare(left, right),
            };
        }
        match self {
            Self::Add => left.wrapping_add(right),
            Self::Subtract => left.wrapping_sub(right),
            Self::Multiply => left.wrapping_mul(right),
            Self::Divide | Self::Remainder if right == 0 => 0,
            Self::Divide => (left as i64).wrapping_div(right as i64) as u64,
            Self::Remainder => (left as i64).wrapping_rem(right as i64) as u64,
            Self::And => left & right,
            Self::Or => left | right,
            Self::Xor => left ^ right,
            Self::ShiftLeft => left << (right & 63),
            Self::ShiftRight => left >> (right & 63),
            _ => self.compare(left as i64, right as i64),
        }
    }

    #[inline(always)]
    fn compare<T: PartialOrd>(self, left: T, right: T) -> u64 {
        u64::from(match self {
            Self::Equal => left == right,
            Self::NotEqual => left != right,
            Self::Less => left < right,
            Self::LessOrEqual => left <= right,
            Self::Greater => left > right,
            _ => left >= right,
        })
    }
}
