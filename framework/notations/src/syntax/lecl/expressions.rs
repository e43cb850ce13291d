//! Classes, regular expressions and predicates, with the names that stand for them.

use indexmap::IndexMap;
use ramure::Span;
use ramure::diagnostic::{closest, codes};
use ramure::internal::lecl::{Action, ByteSet, Condition, Count, Guard};
use ramure_grammar::error;
use ramure_grammar::model::{LeclRegex, Minimum};

use crate::syntax::tokens::{Token, Tokens};
use crate::syntax::words::is_identifier;
use crate::syntax::{Fallible, fault};

/// How deep an expression may nest. The constructors recurse on it, and real ones have a few
/// levels.
const MAX_DEPTH: usize = 100;
/// How many parts the expressions of a file may have in all, with abbreviations written out. Each
/// level of abbreviations can double them.
const MAX_PARTS: usize = 200_000;
const CONTROLS: &str = "NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI DLE DC1 DC2 DC3 DC4 \
    NAK SYN ETB CAN EM SUB ESC FS GS RS US SP";
/// The words that start what comes after an expression, so that a missing `;` is reported as such.
const RESERVED: &str = "ABBREVIATIONS CLASSES CONTEXT END PRIORITY SYNONYMS TOKENS UNBOUNDED";

pub(super) struct Expressions {
    /// Classes and abbreviations. A later definition hides an earlier one.
    names: IndexMap<String, Measured<LeclRegex>>,
    predicates: IndexMap<String, Measured<Condition>>,
    pub first_hook: Option<Span>,
    depth: usize,
    deepest: usize,
    parts: usize,
}

#[derive(Clone)]
struct Measured<T> {
    value: T,
    depth: usize,
    parts: usize,
}

impl Expressions {
    pub fn new() -> Self {
        let mut this = Self {
            names: IndexMap::default(),
            predicates: IndexMap::default(),
            first_hook: None,
            depth: 0,
            deepest: 0,
            parts: 0,
        };
        let mut define = |name: &str, class: ByteSet| this.define_class(name.to_owned(), class);
        for (code, name) in (0..).zip(CONTROLS.split(' ')) {
            define(name, ByteSet::from_iter([code]));
        }
        for letter in b'A'..=b'Z' {
            define(&char::from(letter).to_string(), ByteSet::from_iter([letter, letter + 32]));
        }
        for (name, code) in [("EOL", b'\n'), ("NL", b'\n'), ("QUOTE", b'"'), ("DEL", 0x7f)] {
            define(name, ByteSet::from_iter([code]));
        }
        define("ANY", ByteSet::ALL);
        define("LOWER", (b'a'..=b'z').collect());
        define("UPPER", (b'A'..=b'Z').collect());
        define("LETTER", (b'a'..=b'z').chain(b'A'..=b'Z').collect());
        define("DIGIT", (b'0'..=b'9').collect());
        this
    }

    /// Reads `NAME = class`.
    pub fn class_definition(&mut self, tokens: &mut Tokens) -> Fallible<()> {
        let name = defined_name(tokens, "")?;
        let class = self.class(tokens)?;
        self.define_class(name, class);
        Ok(())
    }

    /// Reads `NAME = expression` or `&NAME = predicates`.
    pub fn abbreviation(&mut self, tokens: &mut Tokens) -> Fallible<()> {
        let before = self.parts;
        self.deepest = 0;
        if tokens.word(0).starts_with('&') {
            let name = defined_name(tokens, "&")?;
            let value = self.condition(tokens)?;
            self.predicates
                .insert(name, Measured { value, depth: self.deepest, parts: self.parts - before });
        } else {
            let name = defined_name(tokens, "")?;
            let value = self.regex(tokens)?;
            self.names
                .insert(name, Measured { value, depth: self.deepest, parts: self.parts - before });
        }
        Ok(())
    }

    pub fn regex(&mut self, tokens: &mut Tokens) -> Fallible<LeclRegex> {
        self.nested(tokens, |this, tokens| {
            let mut choices = Vec::new();
            while choices.is_empty() || tokens.eat("|") {
                let mut parts = vec![this.term(tokens)?];
                while starts_term(tokens) {
                    parts.push(this.term(tokens)?);
                }
                choices.push(one_or(parts, LeclRegex::Sequence));
            }
            Ok(one_or(choices, LeclRegex::Choice))
        })
    }

    /// Takes the `@n` or the `&n` of a user's code.
    pub fn hook(&mut self, tokens: &mut Tokens, prefix: &str) -> Option<u32> {
        let span = tokens.span();
        tokens.numbered(prefix).inspect(|_| self.first_hook = self.first_hook.or(Some(span)))
    }

    /// A name, a string, a code or a range, with its characters in the order of the file.
    pub fn characters(&self, tokens: &mut Tokens) -> Fallible<Vec<u8>> {
        tokens.range(|tokens| {
            let span = tokens.span();
            match tokens.bytes() {
                Some(bytes) if bytes.is_empty() => return fault(span, "a string can't be empty"),
                Some(bytes) => return Ok(bytes),
                None if !is_identifier(tokens.word(0)) => {
                    return tokens.expected("a class, a string or an octal code");
                }
                None => {}
            }
            match find(&self.names, tokens)?.value {
                LeclRegex::Class(class, Guard::None) => Ok(class.iter().collect()),
                _ => fault(span, "this is an abbreviation, where only a class can stand"),
            }
        })
    }

    fn define_class(&mut self, name: String, class: ByteSet) {
        self.names.insert(
            name,
            Measured { value: LeclRegex::Class(class, Guard::None), depth: 0, parts: 1 },
        );
    }

    fn class(&mut self, tokens: &mut Tokens) -> Fallible<ByteSet> {
        self.nested(tokens, |this, tokens| {
            let mut class = ByteSet::default();
            let mut adds = true;
            loop {
                let term = if tokens.eat("(") {
                    (this.class(tokens)?, tokens.expect(")")?).0
                } else {
                    this.characters(tokens)?.into_iter().collect()
                };
                class = if adds { class | term } else { class - term };
                adds = tokens.eat("+");
                if !adds && !tokens.eat("-") {
                    return Ok(class);
                }
            }
        })
    }

    fn term(&mut self, tokens: &mut Tokens) -> Fallible<LeclRegex> {
        self.count(tokens, 0, 1)?;
        let is_erased = tokens.eat("-");
        let item = if tokens.eat("[") {
            let part = (self.regex(tokens)?, tokens.expect("]")?).0;
            LeclRegex::Choice(vec![part, LeclRegex::Sequence(Vec::new())])
        } else if let Some(closer) = [("(", ")"), ("{", "}")]
            .into_iter()
            .find_map(|(opener, closer)| if tokens.eat(opener) { Some(closer) } else { None })
        {
            let part = (self.regex(tokens)?, tokens.expect(closer)?).0;
            if tokens.eat("+") {
                LeclRegex::Repeat(part.into(), Minimum::One)
            } else if tokens.eat("*") || closer == "}" {
                LeclRegex::Repeat(part.into(), Minimum::Zero)
            } else {
                part
            }
        } else if tokens.word(0).starts_with('@') {
            self.action(tokens)?
        } else {
            self.occurrence(tokens)?
        };
        Ok(if is_erased { LeclRegex::Erased(item.into()) } else { item })
    }

    /// A class with its predicate, or an abbreviation.
    fn occurrence(&mut self, tokens: &mut Tokens) -> Fallible<LeclRegex> {
        if is_identifier(tokens.word(0))
            && tokens.word(1) != ".."
            && !tokens.word(1).starts_with('&')
        {
            let Measured { value, depth, parts } = find(&self.names, tokens)?;
            self.count(tokens, depth, parts)?;
            return Ok(value);
        }
        let is_complement = tokens.eat("^");
        let mut class: ByteSet = self.characters(tokens)?.into_iter().collect();
        if is_complement {
            class = if let LeclRegex::Class(any, _) = self.names["ANY"].value {
                any
            } else {
                ByteSet::ALL
            } - class;
        }
        Ok(if tokens.eat("&TRUE") {
            LeclRegex::Class(class, Guard::True)
        } else if tokens.eat("&FALSE") {
            LeclRegex::Class(ByteSet::default(), Guard::None)
        } else if tokens.word(0).starts_with('&') && tokens.word(1) != "=" {
            LeclRegex::Class(class, Guard::When(self.predicate(tokens)?))
        } else {
            LeclRegex::Class(class, Guard::None)
        })
    }

    fn action(&mut self, tokens: &mut Tokens) -> Fallible<LeclRegex> {
        if let Some(number) = self.hook(tokens, "@") {
            return Ok(LeclRegex::Action(Action::User(number)));
        }
        let span = tokens.span();
        let name = tokens.word(0).to_owned();
        tokens.advance();
        Ok(LeclRegex::Action(match name.as_str() {
            "@UPPER_CASE" => Action::UpperCase,
            "@LOWER_CASE" => Action::LowerCase,
            "@LOWER_TO_UPPER" => Action::LastToUpper,
            "@UPPER_TO_LOWER" => Action::LastToLower,
            "@MARK" => Action::Mark,
            "@ERASE" => Action::Erase,
            "@RELEASE" => Action::Release,
            "@SET" => Action::Count(counter(tokens)?, Count::Set),
            "@RESET" => Action::Count(counter(tokens)?, Count::Reset),
            "@INCR" => Action::Count(counter(tokens)?, Count::Increment),
            "@DECR" => Action::Count(counter(tokens)?, Count::Decrement),
            "@PUT" => {
                match (tokens.expect("(")?, &self.characters(tokens)?[..], tokens.expect(")")?).1 {
                    &[byte] => Action::Put(byte),
                    _ => return fault(tokens.span_from(span), "`@Put` takes one character"),
                }
            }
            _ => {
                return fault(
                    span,
                    "LECL has no such action: a user's action is a number, as in `@1`",
                );
            }
        }))
    }

    fn condition(&mut self, tokens: &mut Tokens) -> Fallible<Condition> {
        self.nested(tokens, |this, tokens| {
            let mut choices = Vec::new();
            while choices.is_empty() || tokens.eat("|") {
                let mut parts = Vec::new();
                while parts.is_empty() || tokens.word(0).starts_with(['&', '^', '(']) {
                    let is_negated = tokens.eat("^");
                    let part = if tokens.eat("(") {
                        (this.condition(tokens)?, tokens.expect(")")?).0
                    } else {
                        this.predicate(tokens)?
                    };
                    parts.push(if is_negated { Condition::Not(part.into()) } else { part });
                }
                choices.push(one_or(parts, Condition::All));
            }
            Ok(one_or(choices, Condition::Any))
        })
    }

    fn predicate(&mut self, tokens: &mut Tokens) -> Fallible<Condition> {
        self.count(tokens, 0, 1)?;
        Ok(if let Some(number) = self.hook(tokens, "&") {
            Condition::User(number)
        } else if tokens.eat("&IS_FIRST_COL") {
            Condition::FirstColumn
        } else if tokens.eat("&IS_LAST_COL") {
            Condition::LastColumn
        } else if tokens.eat("&IS_SET") {
            Condition::IsSet(counter(tokens)?)
        } else if tokens.eat("&IS_RESET") {
            Condition::IsReset(counter(tokens)?)
        } else if tokens.word(0).starts_with('&') && !matches!(tokens.word(0), "&TRUE" | "&FALSE") {
            let Measured { value, depth, parts } = find(&self.predicates, tokens)?;
            self.count(tokens, depth, parts)?;
            value
        } else {
            return tokens.expected("a dynamic predicate");
        })
    }

    fn nested<T>(
        &mut self,
        tokens: &mut Tokens,
        read: impl FnOnce(&mut Self, &mut Tokens) -> Fallible<T>,
    ) -> Fallible<T> {
        self.count(tokens, 1, 0)?;
        self.depth += 1;
        let result = read(self, tokens);
        self.depth -= 1;
        result
    }

    fn count(&mut self, tokens: &Tokens, depth: usize, parts: usize) -> Fallible<()> {
        self.deepest = self.deepest.max(self.depth + depth);
        self.parts += parts;
        let limit = match () {
            () if self.depth + depth > MAX_DEPTH => format!("nest {MAX_DEPTH} deep"),
            () if self.parts > MAX_PARTS => format!("have {MAX_PARTS} parts"),
            () => return Ok(()),
        };
        let message = format!("expressions may {limit} at most, abbreviations included");
        Err(Box::new(error(codes::TOO_LARGE, tokens.span(), message)))
    }
}

fn starts_term(tokens: &Tokens) -> bool {
    let word = tokens.word(0);
    let is_name = is_identifier(word) && !RESERVED.split(' ').any(|reserved| reserved == word);
    let starts = is_name || word.starts_with(['-', '[', '(', '{', '^', '@']);
    (starts || matches!(tokens.peek(), Token::Text(_) | Token::Code(_))) && tokens.word(1) != "="
}

fn defined_name(tokens: &mut Tokens, prefix: &str) -> Fallible<String> {
    let name = tokens.word(0).to_owned();
    if !name.strip_prefix(prefix).is_some_and(is_identifier) {
        return tokens.expected("a name to define");
    }
    tokens.advance();
    tokens.expect("=")?;
    Ok(name)
}

fn find<T: Clone>(known: &IndexMap<String, T>, tokens: &mut Tokens) -> Fallible<T> {
    let name = tokens.word(0);
    let Some(found) = known.get(name) else {
        let note = match closest(name, known.keys().map(String::as_str)) {
            Some(near) => format!("did you mean `{near}`?"),
            None => "a name must be defined before it is used".to_owned(),
        };
        return Err(Box::new(
            error(codes::UNDEFINED, tokens.span(), format!("`{name}` is not defined"))
                .with_note(note),
        ));
    };
    tokens.advance();
    Ok(found.clone())
}

fn counter(tokens: &mut Tokens) -> Fallible<u8> {
    tokens.expect("(")?;
    let span = tokens.span();
    let number = tokens.number()?;
    tokens.expect(")")?;
    u8::try_from(number).or_else(|_| fault(span, "counters are numbered from 0 to 255"))
}

fn one_or<T>(mut parts: Vec<T>, join: fn(Vec<T>) -> T) -> T {
    if parts.len() == 1 { parts.swap_remove(0) } else { join(parts) }
}
