//! A small structured notation for run-time libraries, so that they are written once for all
//! targets. `docs/reference/backend.md` describes it.

mod body;
mod tokens;

use std::fmt;

use crate::ir::{Module, Operand, Symbol, Type};
use body::Body;
use tokens::{Kind, Tokens};

/// A fault in the text of a library.
#[derive(Debug)]
pub struct LibraryError {
    line: usize,
    message: String,
}

impl Module {
    /// Adds the constants, statics and functions of a library, which may use those of the libraries
    /// before it. [`Self::function`] and [`Self::constant`] then find them.
    pub fn link(&mut self, library: &str) -> Result<(), LibraryError> {
        let tokens = &mut Tokens::new(library)?;
        let first_static = self.statics.len();
        while tokens.kind() != Kind::End {
            let keyword = tokens.word()?;
            let name = tokens.word()?;
            if self.symbols.contains_key(name) {
                return Err(tokens.error(format!("`{name}` is already declared")));
            }
            let value = match keyword {
                "fn" => {
                    self.link_function(name, tokens)?;
                    continue;
                }
                "const" => {
                    tokens.expect("=")?;
                    literal(tokens)?
                }
                "static" => {
                    tokens.expect("[")?;
                    let Operand::Int(size) = literal(tokens)? else {
                        return Err(tokens.error("a size is an integer"));
                    };
                    tokens.expect("]")?;
                    self.reserve(name, size).into()
                }
                _ => return Err(tokens.error("expected `fn`, `const` or `static`")),
            };
            tokens.expect(";")?;
            self.symbols.insert(name.into(), Symbol::Constant(value));
        }
        for data in &mut self.statics[first_static..] {
            data.is_from_library = true;
        }
        Ok(())
    }

    fn link_function(&mut self, name: &str, tokens: &mut Tokens<'_>) -> Result<(), LibraryError> {
        let mut names = Vec::new();
        let mut types = Vec::new();
        tokens.expect("(")?;
        while !tokens.eat(")") {
            if !names.is_empty() {
                tokens.expect(",")?;
            }
            names.push(tokens.word()?);
            types.push(if tokens.eat(":") { named_type(tokens)? } else { Type::Int });
        }
        let result = if tokens.eat("->") { Some(named_type(tokens)?) } else { None };
        let function = self.declare(name, &types, result);
        self.symbols.insert(name.into(), Symbol::Function(function));
        let code = Body::read(self, tokens, function, &names)?;
        self.define(code);
        self.verify_function(&self.functions[function.id]).map_err(|fault| tokens.error(fault.0))
    }
}

fn named_type(tokens: &mut Tokens<'_>) -> Result<Type, LibraryError> {
    match tokens.advance() {
        "int" => Ok(Type::Int),
        "real" => Ok(Type::Real),
        _ => Err(tokens.error("expected `int` or `real`")),
    }
}

fn literal(tokens: &mut Tokens<'_>) -> Result<Operand, LibraryError> {
    let sign = if tokens.eat("-") { -1 } else { 1 };
    let text = tokens.peek();
    let value = match tokens.kind() {
        Kind::Integer => text.parse().ok().map(|value: i64| (sign * value).into()),
        Kind::Real => text.parse().ok().map(|value: f64| (sign as f64 * value).into()),
        Kind::Character => Some((sign * i64::from(text.as_bytes()[1])).into()),
        _ => None,
    };
    value.ok_or_else(|| tokens.error("expected a value")).inspect(|_| _ = tokens.advance())
}

impl LibraryError {
    fn new(source: &str, offset: usize, message: String) -> Self {
        Self { line: source[..offset].matches('\n').count() + 1, message }
    }
}

impl fmt::Display for LibraryError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {} of the library: {}", self.line, self.message)
    }
}

impl std::error::Error for LibraryError {}
