//! The statements and expressions of a library's function, lowered as they are read.

use super::tokens::{Kind, Tokens};
use super::{LibraryError, literal, named_type};
use crate::ir::{
    Binary, Builder, Cell, FunctionRef, Local, Module, Operand, Primitive, Symbol, Unary,
};

type Read<T = ()> = Result<T, LibraryError>;

pub(super) struct Body<'a, 's> {
    module: &'a mut Module,
    tokens: &'a mut Tokens<'s>,
    code: Builder,
    /// The locals in sight, innermost last.
    locals: Vec<(&'s str, Local)>,
}

impl<'a, 's> Body<'a, 's> {
    pub fn read(
        module: &'a mut Module,
        tokens: &'a mut Tokens<'s>,
        function: FunctionRef,
        parameters: &[&'s str],
    ) -> Read<Builder> {
        let code = module.builder(function);
        let locals = parameters.iter().enumerate().map(|(at, &name)| (name, code.parameter(at)));
        let mut body = Self { locals: locals.collect(), module, tokens, code };
        body.block()?;
        Ok(body.code)
    }

    fn block(&mut self) -> Read {
        let outer = self.locals.len();
        self.tokens.expect("{")?;
        while !self.tokens.eat("}") {
            self.statement()?;
        }
        self.locals.truncate(outer);
        Ok(())
    }

    fn statement(&mut self) -> Read {
        match self.tokens.word()? {
            "if" => return self.conditional(),
            "while" => return self.repetition(),
            "let" => {
                let name = self.tokens.word()?;
                let value = self.after("=")?;
                self.locals.push((name, self.code.variable(value)));
            }
            "return" => {
                let value = if self.tokens.peek() == ";" { None } else { Some(self.expression()?) };
                self.code.leave(value);
            }
            "check" => {
                let value = self.expression()?;
                let low = self.after("in")?;
                let high = self.after("..")?;
                self.tokens.expect("else")?;
                self.code.check(value, low, high, self.tokens.text()?);
            }
            "fail" => {
                let message = self.tokens.text()?;
                let mut arguments = Vec::new();
                while self.tokens.eat(",") {
                    arguments.push(self.expression()?);
                }
                self.code.fail(message, &arguments);
            }
            "unwind" => {
                let frame = self.expression()?;
                let landing = self.after(",")?;
                self.code.unwind(frame, landing);
            }
            "stop" => self.code.stop(),
            name if self.tokens.peek() == "[" => {
                let (cell, address) = self.cell(name)?;
                let value = self.after("=")?;
                self.code.store(cell, address, value);
            }
            name if self.tokens.peek() == "(" => _ = self.call(name)?,
            name => {
                let local = self.local(name).ok_or_else(|| self.unknown(name))?;
                let value = self.after("=")?;
                self.code.assign(local, value);
            }
        }
        self.tokens.expect(";")
    }

    fn conditional(&mut self) -> Read {
        let [then, otherwise, end] = [(); 3].map(|()| self.code.block());
        let condition = self.expression()?;
        self.code.branch(condition, then, otherwise);
        self.code.enter(then);
        self.block()?;
        self.code.jump(end);
        self.code.enter(otherwise);
        if self.tokens.eat("else") {
            if self.tokens.eat("if") { self.conditional() } else { self.block() }?;
        }
        self.code.enter(end);
        Ok(())
    }

    fn repetition(&mut self) -> Read {
        let [test, body, end] = [(); 3].map(|()| self.code.block());
        self.code.enter(test);
        let condition = self.expression()?;
        self.code.branch(condition, body, end);
        self.code.enter(body);
        self.block()?;
        self.code.jump(test);
        self.code.enter(end);
        Ok(())
    }

    fn after(&mut self, sign: &str) -> Read<Operand> {
        self.tokens.expect(sign)?;
        self.expression()
    }

    fn expression(&mut self) -> Read<Operand> {
        self.lazy("||", |body| body.lazy("&&", |body| body.binary(0)))
    }

    /// Operands of `||` or `&&`, which give the last one that they need to evaluate.
    fn lazy(&mut self, sign: &str, operand: fn(&mut Self) -> Read<Operand>) -> Read<Operand> {
        let first = operand(self)?;
        if self.tokens.peek() != sign {
            return Ok(first);
        }
        let result = self.code.variable(first);
        let end = self.code.block();
        while self.tokens.eat(sign) {
            let more = self.code.block();
            let (then, otherwise) = if sign == "&&" { (more, end) } else { (end, more) };
            self.code.branch(result.into(), then, otherwise);
            self.code.enter(more);
            let next = operand(self)?;
            self.code.assign(result, next);
        }
        self.code.enter(end);
        Ok(result.into())
    }

    fn binary(&mut self, above: u8) -> Read<Operand> {
        let mut left = self.primary()?;
        while let Some(&(operator, _, precedence)) =
            Binary::SIGNS.iter().find(|entry| entry.1 == self.tokens.peek() && entry.2 > above)
        {
            self.tokens.advance();
            let right = self.binary(precedence)?;
            left = self.code.binary(operator, left, right);
        }
        Ok(left)
    }

    fn primary(&mut self) -> Read<Operand> {
        if self.tokens.eat("(") {
            let value = self.expression()?;
            return self.tokens.expect(")").map(|()| value);
        } else if self.tokens.eat("-") {
            return self.primary().map(|operand| self.code.unary(Unary::Negate, operand));
        } else if self.tokens.eat("!") {
            return self.primary().map(|operand| self.code.binary(Binary::Equal, operand, 0));
        }
        let name = match self.tokens.kind() {
            Kind::Word => self.tokens.advance(),
            Kind::Text => return Ok(self.module.text(self.tokens.text()?.as_bytes()).into()),
            _ => return literal(self.tokens),
        };
        match (self.tokens.peek(), self.local(name), self.module.symbols.get(name)) {
            ("[", ..) => self.cell(name).map(|(cell, address)| self.code.load(cell, address)),
            ("(", ..) => self.call(name),
            (_, Some(local), _) => Ok(local.into()),
            (_, _, Some(Symbol::Constant(value))) => Ok(*value),
            (_, _, Some(Symbol::Function(function))) => Ok((*function).into()),
            _ => Err(self.unknown(name)),
        }
    }

    fn cell(&mut self, name: &str) -> Read<(Cell, Operand)> {
        let mut cells = [Cell::U8, Cell::I32, Cell::I64, Cell::Real].into_iter();
        let cell = cells.find(|cell| cell.to_string() == name).ok_or_else(|| self.unknown(name))?;
        let address = self.after("[")?;
        self.tokens.expect("]").map(|()| (cell, address))
    }

    fn call(&mut self, name: &str) -> Read<Operand> {
        let mut arguments = Vec::new();
        self.tokens.expect("(")?;
        while !self.tokens.eat(")") {
            arguments.push(if arguments.is_empty() { self.expression() } else { self.after(",") }?);
        }
        let unary = Unary::NAMES.iter().find(|entry| entry.1 == name);
        if let Some(local) = self.local(name) {
            let result = if self.tokens.eat("->") { Some(named_type(self.tokens)?) } else { None };
            Ok(self.code.call_value(local.into(), &arguments, result))
        } else if let Some(Symbol::Function(function)) = self.module.symbols.get(name) {
            Ok(self.code.call(*function, &arguments))
        } else if let Some(primitive) = Primitive::ALL.iter().find(|known| known.name() == name) {
            Ok(self.code.primitive(*primitive, &arguments))
        } else if let (Some(&(operator, _)), &[operand]) = (unary, &arguments[..]) {
            Ok(self.code.unary(operator, operand))
        } else {
            Err(self.unknown(name))
        }
    }

    fn local(&self, name: &str) -> Option<Local> {
        self.locals.iter().rev().find(|local| local.0 == name).map(|local| local.1)
    }

    fn unknown(&self, name: &str) -> LibraryError {
        self.tokens.error(format!("`{name}` is not declared above for this use"))
    }
}
