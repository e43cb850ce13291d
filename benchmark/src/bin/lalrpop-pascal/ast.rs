//! A typed tree of boxes and vectors, as LALRPOP's tutorial builds one. It keeps no places.
#![allow(dead_code, reason = "the tree is built, and never read")]

pub struct Block<'a> {
    pub labels: Vec<&'a str>,
    pub constants: Vec<(&'a str, Expr<'a>)>,
    pub types: Vec<(&'a str, Type<'a>)>,
    pub variables: Vec<Section<'a>>,
    pub routines: Vec<Routine<'a>>,
    pub body: Vec<Statement<'a>>,
}

pub type Section<'a> = (Vec<&'a str>, Type<'a>);
pub struct Heading<'a>(pub &'a str, pub Option<Vec<Parameter<'a>>>, pub Option<&'a str>);
pub struct Fields<'a>(pub Vec<Section<'a>>, pub Option<VariantPart<'a>>);
pub struct VariantPart<'a>(pub Option<&'a str>, pub &'a str, pub Vec<(Vec<Expr<'a>>, Fields<'a>)>);

pub enum Routine<'a> {
    Defined(Heading<'a>, Block<'a>),
    Announced(Heading<'a>, &'a str),
}

pub enum Parameter<'a> {
    Value(Vec<&'a str>, Type<'a>),
    Variable(Vec<&'a str>, Type<'a>),
    Routine(Heading<'a>),
}

pub enum Type<'a> {
    Named(&'a str),
    Pointer(&'a str),
    Enumerated(Vec<&'a str>),
    Subrange(Expr<'a>, Expr<'a>),
    Packed(Box<Self>),
    Array(Vec<Self>, Box<Self>),
    Conformant(Vec<(&'a str, &'a str, &'a str)>, Box<Self>),
    Record(Fields<'a>),
    Set(Box<Self>),
    File(Box<Self>),
}

pub enum Statement<'a> {
    Empty,
    Labelled(&'a str, Box<Self>),
    Assignment(Expr<'a>, Expr<'a>),
    Call(&'a str, Option<Vec<Expr<'a>>>),
    Goto(&'a str),
    Compound(Vec<Self>),
    If(Expr<'a>, Box<Self>),
    IfElse(Expr<'a>, Box<Self>, Box<Self>),
    Case(Expr<'a>, Vec<(Vec<Expr<'a>>, Self)>),
    While(Expr<'a>, Box<Self>),
    Repeat(Vec<Self>, Expr<'a>),
    For(&'a str, Box<Expr<'a>>, bool, Box<Expr<'a>>, Box<Self>),
    With(Vec<Expr<'a>>, Box<Self>),
}

pub enum Expr<'a> {
    Name(&'a str),
    Integer(&'a str),
    Real(&'a str),
    String(&'a str),
    Nil,
    Call(&'a str, Vec<Self>),
    Set(Vec<Self>),
    Indexed(Box<Self>, Vec<Self>),
    Field(Box<Self>, &'a str),
    Unary(Operator, Box<Self>),
    Binary(Box<Self>, Operator, Box<Self>),
}

pub enum Operator {
    Plus,
    Minus,
    Or,
    Times,
    Over,
    Div,
    Mod,
    And,
    Not,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    In,
    Range,
    Width,
    Dereference,
}

pub fn binary<'a>(left: Expr<'a>, operator: Operator, right: Expr<'a>) -> Expr<'a> {
    Expr::Binary(Box::new(left), operator, Box::new(right))
}
