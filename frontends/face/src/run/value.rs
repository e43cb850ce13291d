//! The values of a running program.

use std::cell::RefCell;
use std::fmt::Write;
use std::rc::Rc;

use indexmap::IndexMap;
use ramure::names::DeclarationId;
use ramure::pass::descend;
use ramure::{Source, Span};
use rustc_hash::FxHashSet;

use crate::program::RuleNumber;

/// The most bytes in a string, and the most items in a list or a table. A string may be as large as
/// a source file, and a loop that doubles one stops before memory does.
pub const MAX_BYTES: usize = 1 << 28;
pub const MAX_ITEMS: usize = 1 << 24;

#[derive(Clone)]
pub enum Value {
    Integer(i64),
    Boolean(bool),
    String(Rc<str>),
    List(Rc<Shared<Vec<Value>>>),
    Table(Rc<Shared<IndexMap<Key, Value>>>),
    Postfix(Rc<Shared<Vec<(Item, Span)>>>, Rc<Provenance>),
    Place(Rc<Place>),
    Row(DeclarationId),
}

/// What several values may refer to. It is dropped safely however deep it nests.
pub struct Shared<T: Default>(pub RefCell<T>);

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Key {
    Integer(i64),
    Boolean(bool),
    String(Rc<str>),
}

/// An element of a postfix string.
#[derive(Clone)]
pub enum Item {
    Rule(RuleNumber),
    Lexical(Value),
}

/// What a postfix string was made from.
pub struct Provenance {
    pub grammar: DeclarationId,
    pub source: Source,
}

#[derive(Clone)]
pub struct Place {
    pub source: Source,
    pub span: Span,
}

impl<T: Default> Shared<T> {
    pub fn new(content: T) -> Rc<Self> {
        Rc::new(Self(RefCell::new(content)))
    }
}

impl<T: Default> Drop for Shared<T> {
    fn drop(&mut self) {
        descend(|| drop(self.0.take()));
    }
}

impl Value {
    pub fn list(items: Vec<Self>) -> Self {
        Self::List(Shared::new(items))
    }

    pub fn string(text: &str) -> Self {
        Self::String(text.into())
    }

    pub fn count(count: usize) -> Self {
        Self::Integer(count as i64)
    }

    /// The message for this value where another sort is needed.
    pub fn is_not(&self, wanted: &str) -> String {
        let found = match self {
            Self::Integer(_) => "an integer",
            Self::Boolean(_) => "a Boolean",
            Self::String(_) => "a string",
            Self::List(_) => "a list",
            Self::Table(_) => "a table",
            Self::Postfix(..) => "a postfix string",
            Self::Place(_) => "a place",
            Self::Row(_) => "a row",
        };
        format!("{wanted} is needed, and this is {found}")
    }

    pub fn as_integer(&self) -> Result<i64, String> {
        if let Self::Integer(it) = self { Ok(*it) } else { Err(self.is_not("an integer")) }
    }

    pub fn as_boolean(&self) -> Result<bool, String> {
        if let Self::Boolean(it) = self { Ok(*it) } else { Err(self.is_not("a Boolean")) }
    }

    pub fn as_str(&self) -> Result<&str, String> {
        if let Self::String(it) = self { Ok(it) } else { Err(self.is_not("a string")) }
    }

    pub fn as_list(&self) -> Result<&RefCell<Vec<Self>>, String> {
        if let Self::List(it) = self { Ok(&it.0) } else { Err(self.is_not("a list")) }
    }

    pub fn as_table(&self) -> Result<&RefCell<IndexMap<Key, Self>>, String> {
        if let Self::Table(it) = self { Ok(&it.0) } else { Err(self.is_not("a table")) }
    }

    pub fn to_key(&self) -> Result<Key, String> {
        match self {
            Self::Integer(it) => Ok(Key::Integer(*it)),
            Self::Boolean(it) => Ok(Key::Boolean(*it)),
            Self::String(it) => Ok(Key::String(it.clone())),
            _ => Err(self.is_not("an integer, a Boolean or a string")),
        }
    }

    /// Lists and tables are equal only to themselves.
    pub fn equals(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Integer(a), Self::Integer(b)) => a == b,
            (Self::Boolean(a), Self::Boolean(b)) => a == b,
            (Self::String(a), Self::String(b)) => a == b,
            (Self::List(a), Self::List(b)) => Rc::ptr_eq(a, b),
            (Self::Table(a), Self::Table(b)) => Rc::ptr_eq(a, b),
            (Self::Postfix(a, _), Self::Postfix(b, _)) => Rc::ptr_eq(a, b),
            (Self::Place(a), Self::Place(b)) => Rc::ptr_eq(a, b),
            (Self::Row(a), Self::Row(b)) => a == b,
            _ => false,
        }
    }

    /// What a `for` goes through.
    pub fn items(&self) -> Result<Vec<Self>, String> {
        let element = |(item, _): &(Item, Span)| match item {
            Item::Rule(number) => Self::Integer(number.0.into()),
            Item::Lexical(value) => Self::list(vec![value.clone()]),
        };
        Ok(match self {
            Self::String(text) => text.chars().map(Self::from).collect(),
            Self::List(list) => list.0.borrow().clone(),
            Self::Table(table) => table.0.borrow().keys().map(Self::from).collect(),
            Self::Postfix(items, _) => items.0.borrow().iter().map(element).collect(),
            _ => return Err(self.is_not("a list, a table or a string")),
        })
    }

    pub fn get(&self, position: &Self) -> Result<Self, String> {
        match self {
            Self::List(list) => {
                let list = list.0.borrow();
                Ok(list[position.index_among(list.len())?].clone())
            }
            Self::String(text) => {
                let index = position.index_among(text.chars().count())?;
                Ok(Self::string(&text.chars().skip(index).take(1).collect::<String>()))
            }
            Self::Table(table) => match table.0.borrow().get(&position.to_key()?) {
                Some(value) => Ok(value.clone()),
                None => Err(format!("the table has no key `{}`", position.shown()?)),
            },
            _ => Err(self.is_not("a list, a table or a string")),
        }
    }

    pub fn set(&self, position: &Self, value: Self) -> Result<(), String> {
        match self {
            Self::List(list) => {
                let index = position.index_among(list.0.borrow().len())?;
                list.0.borrow_mut()[index] = value;
            }
            Self::Table(table) => {
                table.0.borrow_mut().insert(position.to_key()?, value);
                admit_items(table.0.borrow().len())?;
            }
            _ => return Err(self.is_not("a list or a table")),
        }
        Ok(())
    }

    pub fn shown(&self) -> Result<String, String> {
        joined(std::slice::from_ref(self), "")
    }

    fn index_among(&self, length: usize) -> Result<usize, String> {
        let position = self.as_integer()?;
        match usize::try_from(position) {
            Ok(position) if (1..=length).contains(&position) => Ok(position - 1),
            _ => Err(format!("the position {position} is not from 1 to {length}")),
        }
    }

    /// `open` holds the lists and tables being written, so that a cycle ends.
    fn show(&self, out: &mut String, open: &mut FxHashSet<*const ()>) -> Result<(), String> {
        let (address, [opener, separator, closer]): (*const (), _) = match self {
            Self::List(it) => (Rc::as_ptr(it).cast(), ["[", ", ", "]"]),
            Self::Table(it) => (Rc::as_ptr(it).cast(), ["{", ", ", "}"]),
            Self::Postfix(it, _) => (Rc::as_ptr(it).cast(), ["", " ", ""]),
            Self::Integer(it) => return append(out, it),
            Self::Boolean(it) => return append(out, it),
            Self::String(it) => return append(out, it),
            Self::Place(it) => return append(out, it.source.position(it.span.start())),
            Self::Row(_) => return append(out, "row"),
        };
        if !open.insert(address) {
            return append(out, "...");
        }
        append(out, opener)?;
        for (index, item) in self.items()?.iter().enumerate() {
            append(out, if index == 0 { "" } else { separator })?;
            descend(|| item.show(out, open))?;
            if let Self::Table(_) = self {
                append(out, ": ")?;
                descend(|| self.get(item)?.show(out, open))?;
            }
        }
        open.remove(&address);
        append(out, closer)
    }
}

impl From<char> for Value {
    fn from(character: char) -> Self {
        Self::string(character.encode_utf8(&mut [0; 4]))
    }
}

impl From<&Key> for Value {
    fn from(key: &Key) -> Self {
        match key {
            Key::Integer(it) => Self::Integer(*it),
            Key::Boolean(it) => Self::Boolean(*it),
            Key::String(it) => Self::String(it.clone()),
        }
    }
}

/// Values as they are printed, with a separator between them.
pub fn joined(values: &[Value], separator: &str) -> Result<String, String> {
    let mut out = String::new();
    for (index, value) in values.iter().enumerate() {
        append(&mut out, if index == 0 { "" } else { separator })?;
        value.show(&mut out, &mut FxHashSet::default())?;
    }
    Ok(out)
}

pub fn admit_items(count: usize) -> Result<(), String> {
    if count > MAX_ITEMS {
        return Err(format!("a list or a table has at most {MAX_ITEMS} items"));
    }
    Ok(())
}

fn append(out: &mut String, piece: impl std::fmt::Display) -> Result<(), String> {
    if write!(out, "{piece}").is_err() || out.len() > MAX_BYTES {
        return Err(format!("a string has at most {} MiB", MAX_BYTES >> 20));
    }
    Ok(())
}
