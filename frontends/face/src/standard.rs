//! The signatures of the standard procedures. `face.ram` declares their names.

use std::ops::RangeInclusive;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Standard {
    Fada,
    Analyse,
    Appl,
    Anapplyse,
    Print,
    Write,
    Read,
    Source,
    Error,
    Here,
    Line,
    Stop,
    Length,
    Push,
    Pop,
    Has,
    Remove,
    Range,
    Slice,
    Join,
    Integer,
    String,
    Code,
    Character,
}

impl Standard {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "FADA" => Self::Fada,
            "ANALYSE" => Self::Analyse,
            "APPL" => Self::Appl,
            "ANAPPLYSE" => Self::Anapplyse,
            "print" => Self::Print,
            "write" => Self::Write,
            "read" => Self::Read,
            "source" => Self::Source,
            "error" => Self::Error,
            "here" => Self::Here,
            "line" => Self::Line,
            "stop" => Self::Stop,
            "length" => Self::Length,
            "push" => Self::Push,
            "pop" => Self::Pop,
            "has" => Self::Has,
            "remove" => Self::Remove,
            "range" => Self::Range,
            "slice" => Self::Slice,
            "join" => Self::Join,
            "integer" => Self::Integer,
            "string" => Self::String,
            "code" => Self::Code,
            "character" => Self::Character,
            _ => return None,
        })
    }

    /// How many arguments it takes.
    pub fn arity(self) -> RangeInclusive<usize> {
        match self {
            Self::Print | Self::Write => 0..=usize::MAX,
            Self::Read | Self::Source | Self::Here | Self::Stop => 0..=0,
            Self::Line => 0..=1,
            Self::Fada | Self::Length | Self::Pop | Self::Integer | Self::String => 1..=1,
            Self::Code | Self::Character => 1..=1,
            Self::Analyse | Self::Error => 1..=2,
            Self::Appl | Self::Push | Self::Has | Self::Remove | Self::Range | Self::Join => 2..=2,
            Self::Anapplyse => 2..=3,
            Self::Slice => 3..=3,
        }
    }

    pub fn gives_value(self) -> bool {
        use Standard::{Error, Print, Push, Remove, Stop, Write};
        !matches!(self, Print | Write | Error | Stop | Push | Remove)
    }
}
