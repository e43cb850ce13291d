//! The standard procedures. The checker has counted their arguments.

use std::io::BufRead;
use std::rc::Rc;

use ramure::diagnostic::Phase;
use ramure::source::Sources;
use ramure::{Diagnostic, Span};

use super::value::{Place, Value, admit_items, joined};
use super::{At, Halt, Machine, Outcome, fault, usage};
use crate::codes;
use crate::standard::Standard;

impl Machine<'_> {
    pub(super) fn standard(
        &mut self,
        standard: Standard,
        arguments: &[Value],
        span: Span,
    ) -> Outcome<Option<Value>> {
        Ok(Some(match standard {
            Standard::Fada => {
                let axiom = self.axiom(&arguments[0], span)?;
                Value::string(&self.analyzer(axiom)?.method.to_string())
            }
            Standard::Analyse => self.analyse(&arguments[0], arguments.get(1), span)?,
            Standard::Appl => return self.appl(&arguments[0], &arguments[1], span),
            Standard::Anapplyse => {
                return self.anapplyse(&arguments[0], &arguments[1], arguments.get(2), span);
            }
            Standard::Print | Standard::Write => {
                let end = if standard == Standard::Print { "\n" } else { "" };
                write!(self.output, "{}{end}", joined(arguments, "").at(span)?)?;
                return Ok(None);
            }
            Standard::Read => self.read_line()?,
            Standard::Source => Value::string(self.text()?.text()),
            Standard::Error => {
                let place = self.place(arguments.get(1), span)?;
                let message = arguments[0].shown();
                let error =
                    Diagnostic::error(Phase::Semantic, codes::TEXT, place.span, message.at(span)?);
                return self.report(&Sources::from(place.source), &[error]).map(|()| None);
            }
            Standard::Here => Value::Place(Rc::new(self.place(None, span)?)),
            Standard::Line => {
                let place = self.place(arguments.first(), span)?;
                Value::count(place.source.position(place.span.start()).line)
            }
            Standard::Stop => return Err(Halt::Stop),
            _ => return on_values(standard, arguments).at(span),
        }))
    }

    fn read_line(&mut self) -> Outcome<Value> {
        self.output.flush()?;
        let mut line = Vec::new();
        Ok(match self.input.read_until(b'\n', &mut line).map_err(usage)? {
            0 => Value::Boolean(false),
            _ => Value::string(String::from_utf8_lossy(&line).trim_end_matches(['\n', '\r'])),
        })
    }

    /// The place given, or else that of the running rule, or else the end of the text.
    fn place(&mut self, given: Option<&Value>, span: Span) -> Outcome<Place> {
        match (given, self.place.clone()) {
            (Some(Value::Place(place)), _) => Ok(Place::clone(place)),
            (Some(other), _) => Err(fault(span, other.is_not("a place"))),
            (None, Some(place)) => Ok(place),
            (None, None) => {
                let source = self.text()?;
                let end = source.text().trim_end().len();
                Ok(Place { span: Span::new(span.file(), end..end), source })
            }
        }
    }
}

/// The procedures that need nothing but their arguments.
fn on_values(standard: Standard, arguments: &[Value]) -> Result<Option<Value>, String> {
    Ok(Some(match (standard, arguments) {
        (Standard::Length, [Value::List(list)]) => Value::count(list.0.borrow().len()),
        (Standard::Length, [Value::Table(table)]) => Value::count(table.0.borrow().len()),
        (Standard::Length, [Value::String(text)]) => Value::count(text.chars().count()),
        (Standard::Length, [other]) => Value::count(other.items()?.len()),
        (Standard::Push, [list, item]) => {
            let mut list = list.as_list()?.borrow_mut();
            list.push(item.clone());
            return admit_items(list.len()).map(|()| None);
        }
        (Standard::Pop, [list]) => list.as_list()?.borrow_mut().pop().ok_or("the list is empty")?,
        (Standard::Has, [Value::Table(table), key]) => {
            Value::Boolean(table.0.borrow().contains_key(&key.to_key()?))
        }
        (Standard::Has, [Value::String(text), part]) => {
            Value::Boolean(text.contains(part.as_str()?))
        }
        (Standard::Has, [list, wanted]) => {
            Value::Boolean(list.items()?.iter().any(|item| item.equals(wanted)))
        }
        (Standard::Remove, [table, key]) => {
            table.as_table()?.borrow_mut().shift_remove(&key.to_key()?);
            return Ok(None);
        }
        (Standard::Range, [first, last]) => {
            let range = first.as_integer()?..=last.as_integer()?;
            admit_items(range.size_hint().0)?;
            Value::list(range.map(Value::Integer).collect())
        }
        (Standard::Slice, [whole, first, last]) => {
            let bound = |position: i64| usize::try_from(position.max(0)).unwrap_or(usize::MAX);
            let end = bound(last.as_integer()?);
            let start = bound(first.as_integer()?).max(1) - 1;
            match whole {
                Value::String(text) => {
                    Value::string(&text.chars().take(end).skip(start).collect::<String>())
                }
                _ => Value::list(whole.items()?.into_iter().take(end).skip(start).collect()),
            }
        }
        (Standard::Join, [list, separator]) => {
            Value::string(&joined(&list.items()?, separator.as_str()?)?)
        }
        (Standard::Integer, [text]) => {
            let text = text.as_str()?;
            Value::Integer(text.parse().map_err(|_| format!("`{text}` is no integer of 64 bits"))?)
        }
        (Standard::String, [value]) => Value::string(&value.shown()?),
        (Standard::Code, [text]) => {
            let first = text.as_str()?.chars().next().ok_or("the string is empty")?;
            Value::Integer(u32::from(first).into())
        }
        (Standard::Character, [code]) => {
            let character = u32::try_from(code.as_integer()?).ok().and_then(char::from_u32);
            character.ok_or("no character has this code")?.into()
        }
        _ => unreachable!("the checker counts arguments"),
    }))
}
