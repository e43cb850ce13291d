use ramure::diagnostic::{closest, codes};
use ramure::{Diagnostic, Span};
use ramure_grammar::error;
use ramure_grammar::model::{Associativity, ExpectedConflicts};

use super::{Parsed, Parser};
use crate::yacc::ast::{Class, Declaration, Key, Unused};
use crate::yacc::lexer::{Kind, Token};
use crate::yacc::settings;

/// What follows a directive.
#[derive(Clone, Copy)]
enum Form {
    Symbols(Class),
    Operators(Associativity),
    Start,
    Define,
    Expect,
    ExpectReduceReduce,
    Glr,
    DefaultPriority,
    NoDefaultPriority,
    /// It only concerns the parser that Bison would write.
    Unused(Operands),
}

#[derive(Clone, Copy)]
enum Operands {
    Nothing,
    String,
    OptionalString,
    /// An optional name, then one piece of code or more.
    Code,
    /// Code, then symbols and types.
    CodeAndSymbols,
}

const DIRECTIVES: &[(&str, Form)] = &[
    ("%token", Form::Symbols(Class::Token)),
    ("%term", Form::Symbols(Class::Token)),
    ("%nterm", Form::Symbols(Class::Nonterminal)),
    ("%type", Form::Symbols(Class::Either)),
    ("%left", Form::Operators(Associativity::Left)),
    ("%right", Form::Operators(Associativity::Right)),
    ("%nonassoc", Form::Operators(Associativity::Forbidden)),
    ("%binary", Form::Operators(Associativity::Forbidden)),
    ("%precedence", Form::Operators(Associativity::Unspecified)),
    ("%start", Form::Start),
    ("%define", Form::Define),
    ("%expect", Form::Expect),
    ("%expect-rr", Form::ExpectReduceReduce),
    ("%glr-parser", Form::Glr),
    ("%nondeterministic-parser", Form::Glr),
    ("%default-prec", Form::DefaultPriority),
    ("%no-default-prec", Form::NoDefaultPriority),
    ("%code", Form::Unused(Operands::Code)),
    ("%debug", Form::Unused(Operands::Nothing)),
    ("%defines", Form::Unused(Operands::OptionalString)),
    ("%destructor", Form::Unused(Operands::CodeAndSymbols)),
    ("%error-verbose", Form::Unused(Operands::Nothing)),
    ("%file-prefix", Form::Unused(Operands::String)),
    ("%fixed-output-files", Form::Unused(Operands::Nothing)),
    ("%header", Form::Unused(Operands::OptionalString)),
    ("%initial-action", Form::Unused(Operands::Code)),
    ("%language", Form::Unused(Operands::String)),
    ("%lex-param", Form::Unused(Operands::Code)),
    ("%locations", Form::Unused(Operands::Nothing)),
    ("%name-prefix", Form::Unused(Operands::String)),
    ("%no-lines", Form::Unused(Operands::Nothing)),
    ("%output", Form::Unused(Operands::String)),
    ("%param", Form::Unused(Operands::Code)),
    ("%parse-param", Form::Unused(Operands::Code)),
    ("%printer", Form::Unused(Operands::CodeAndSymbols)),
    ("%pure-parser", Form::Unused(Operands::Nothing)),
    ("%require", Form::Unused(Operands::String)),
    ("%skeleton", Form::Unused(Operands::String)),
    ("%token-table", Form::Unused(Operands::Nothing)),
    ("%union", Form::Unused(Operands::Code)),
    ("%verbose", Form::Unused(Operands::Nothing)),
    ("%yacc", Form::Unused(Operands::Nothing)),
];

/// The directives that stand only in rules.
const IN_RULES: &[&str] = &["%prec", "%empty", "%dprec", "%merge"];

/// Whether a word is a directive that can't stand in a rule.
pub(super) fn is_declaration(word: &str) -> bool {
    form(word).is_some_and(|form| !matches!(form, Form::Expect | Form::ExpectReduceReduce))
}

/// Old files write `_` for `-`.
fn form(word: &str) -> Option<Form> {
    if !word.starts_with('%') {
        return None;
    }
    let word = word.replace('_', "-");
    DIRECTIVES.iter().find(|(name, _)| *name == word).map(|&(_, form)| form)
}

pub(super) fn unknown(&Token { text, span, .. }: &Token<'_>) -> Box<Diagnostic> {
    if IN_RULES.contains(&text) {
        return error(codes::SYNTAX, span, format!("`{text}` stands only in a rule")).into();
    }
    let diagnostic = error(codes::SYNTAX, span, format!("Bison has no directive `{text}`"));
    let known = DIRECTIVES.iter().map(|&(name, _)| name).chain(IN_RULES.iter().copied());
    Box::new(match closest(text, known) {
        Some(meant) => diagnostic.with_caption(format!("did you mean `{meant}`?")),
        None => diagnostic,
    })
}

impl Parser<'_, '_> {
    pub(super) fn declaration(&mut self) -> Parsed<()> {
        if let Some(prologue) = self.take(Kind::Prologue) {
            self.file.unused.push((Unused::Code, prologue.span));
            return Ok(());
        }
        let directive = self.take(Kind::Directive).ok_or_else(|| {
            self.expected("a declaration").with_note("the rules come after the first `%%`")
        })?;
        let span = directive.span;
        match form(directive.text).ok_or_else(|| unknown(directive))? {
            Form::Symbols(class) => self.symbols(class)?,
            Form::Operators(associativity) => {
                self.symbols(Class::Operator { associativity, offset: span.start() })?;
            }
            Form::Start => {
                let mut next = Some(self.required_symbol()?);
                while let Some(start) = next {
                    self.file.starts.push(start);
                    next = self.symbol()?;
                }
            }
            Form::Define => self.define(span)?,
            form @ (Form::Expect | Form::ExpectReduceReduce) => {
                let count = Some(self.number()?);
                let span = span.to(self.last_span());
                let nothing = ExpectedConflicts { shift_reduce: None, reduce_reduce: None, span };
                let expected = self.file.expected.get_or_insert(nothing);
                match form {
                    Form::Expect => expected.shift_reduce = count,
                    _ => expected.reduce_reduce = count,
                }
            }
            Form::Glr => self.file.method = Some(settings::GLR),
            Form::DefaultPriority => self.file.has_no_default_priority = false,
            Form::NoDefaultPriority => self.file.has_no_default_priority = true,
            Form::Unused(operands) => {
                self.operands(operands)?;
                self.file.unused.push((Unused::Directive(directive.text), span));
            }
        }
        Ok(())
    }

    fn symbols(&mut self, class: Class) -> Parsed<()> {
        let mut has_type = self.take(Kind::Tag).is_some();
        let mut next = Some(self.required_symbol()?);
        while let Some(symbol) = next {
            let is_at = |parser: &Self, kind| parser.peek().is_some_and(|token| token.kind == kind);
            let number = if is_at(self, Kind::Number) { Some(self.number()?) } else { None };
            let has_alias = class == Class::Token
                && !matches!(symbol.key, Key::String(_))
                && is_at(self, Kind::String);
            let alias = if has_alias { self.symbol()? } else { None };
            self.file.declarations.push(Declaration { class, symbol, has_type, number, alias });
            has_type |= self.take(Kind::Tag).is_some();
            next = self.symbol()?;
        }
        Ok(())
    }

    fn define(&mut self, span: Span) -> Parsed<()> {
        let variable = self.require(Kind::Identifier)?;
        let kinds = [Kind::Identifier, Kind::String, Kind::Code, Kind::Number];
        let value = kinds.into_iter().find_map(|kind| self.take(kind));
        if variable.text != "lr.type" {
            self.file.unused.push((Unused::Directive("%define"), span));
            return Ok(());
        }
        let word = value.map(|value| value.text.trim_matches(['"', '{', '}', ' ']).to_lowercase());
        let parser = match word.as_deref() {
            Some("lalr") => settings::LALR,
            Some("ielr" | "canonical-lr") => settings::LR1,
            _ => {
                let message = "`lr.type` is `lalr`, `ielr` or `canonical-lr`";
                return Err(error(codes::SYNTAX, self.last_span(), message).into());
            }
        };
        if self.file.method != Some(settings::GLR) {
            self.file.method = Some(parser);
        }
        Ok(())
    }

    fn operands(&mut self, operands: Operands) -> Parsed<()> {
        match operands {
            Operands::Nothing => {}
            Operands::String => {
                self.eat("=");
                self.require(Kind::String)?;
            }
            Operands::OptionalString => drop(self.take(Kind::String)),
            Operands::Code => {
                self.take(Kind::Identifier);
                self.require(Kind::Code)?;
                while self.take(Kind::Code).is_some() {}
            }
            Operands::CodeAndSymbols => {
                self.require(Kind::Code)?;
                while self.take(Kind::Tag).is_some() || self.symbol()?.is_some() {}
            }
        }
        Ok(())
    }
}
