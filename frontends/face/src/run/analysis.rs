//! ANALYSE, APPL and ANAPPLYSE, and the automatic stack.

use std::rc::Rc;

use ramure::names::DeclarationId;
use ramure::parse::{ActionContext, Hooks, Lookahead};
use ramure::schema::{ActionId, PredicateId};
use ramure::source::FileId;
use ramure::{Diagnostic, Source, Span};

use super::value::{Item, Place, Provenance, Shared, Value};
use super::{At, Halt, Machine, Outcome, fault};
use crate::analyzer::reader::{Event, Log, Reader};
use crate::analyzer::{self, Built};
use crate::codes;
use crate::program::{Axiom, Lexical, Row};

/// How many analyses may be under way, one inside another. Each holds a parser and its stack.
const MAX_ANALYSES: usize = 100;
/// How many syntax errors of a text are shown. It is what the commands show of a source.
const MAX_ERRORS: usize = 20;

/// Where the elements of a postfix string go.
enum Sink<'a> {
    Keep(Vec<(Item, Span)>),
    Apply(&'a Row, Vec<Value>),
}

/// Makes the postfix string of a text, as the analyzer goes.
struct Listener<'l, 'a> {
    machine: &'l mut Machine<'a>,
    built: &'l Built,
    log: &'l Log,
    source: &'l Source,
    sink: &'l mut Sink<'a>,
    call: Span,
    halt: Option<Halt>,
}

impl<'a> Machine<'a> {
    pub(super) fn axiom(&self, number: &Value, span: Span) -> Outcome<Axiom> {
        self.program.axiom(number.as_integer().at(span)?).at(span)
    }

    pub(super) fn analyzer(&mut self, axiom: Axiom) -> Outcome<Rc<Built>> {
        if let Some(built) = self.analyzers.get(&axiom) {
            return Ok(built.clone());
        }
        match analyzer::fada(self.program, axiom, self.method) {
            Ok(built) => Ok(self.analyzers.entry(axiom).or_insert(Rc::new(built)).clone()),
            Err(faults) => self.report(self.sources, &faults).and(Err(Halt::Stop)),
        }
    }

    pub(super) fn analyse(
        &mut self,
        number: &Value,
        text: Option<&Value>,
        span: Span,
    ) -> Outcome<Value> {
        let axiom = self.axiom(number, span)?;
        let source = self.subject(text, span)?;
        let mut sink = Sink::Keep(Vec::new());
        self.parse(axiom, &source, &mut sink, span)?;
        let items = if let Sink::Keep(items) = sink { items } else { Vec::new() };
        let provenance = Provenance { grammar: axiom.grammar, source };
        Ok(Value::Postfix(Shared::new(items), Rc::new(provenance)))
    }

    pub(super) fn appl(
        &mut self,
        string: &Value,
        row: &Value,
        span: Span,
    ) -> Outcome<Option<Value>> {
        let Value::Postfix(items, provenance) = string else {
            return Err(fault(span, string.is_not("a postfix string")));
        };
        let mut sink = Sink::Apply(self.row(row, provenance.grammar, span)?, Vec::new());
        for (item, place) in items.0.borrow().iter() {
            self.emit(&mut sink, item.clone(), &provenance.source, *place)?;
        }
        Ok(sink.into_result())
    }

    pub(super) fn anapplyse(
        &mut self,
        number: &Value,
        row: &Value,
        text: Option<&Value>,
        span: Span,
    ) -> Outcome<Option<Value>> {
        let axiom = self.axiom(number, span)?;
        let source = self.subject(text, span)?;
        let mut sink = Sink::Apply(self.row(row, axiom.grammar, span)?, Vec::new());
        self.parse(axiom, &source, &mut sink, span)?;
        Ok(sink.into_result())
    }

    fn row(&self, value: &Value, grammar: DeclarationId, span: Span) -> Outcome<&'a Row> {
        let Value::Row(id) = value else { return Err(fault(span, value.is_not("a row"))) };
        let row = &self.program.rows[id];
        self.program.match_row(row, grammar).at(span).map(|()| row)
    }

    fn subject(&mut self, text: Option<&Value>, span: Span) -> Outcome<Source> {
        match text {
            Some(text) => Ok(Source::new("<string>", text.as_str().at(span)?)),
            None => self.text(),
        }
    }

    fn parse(
        &mut self,
        axiom: Axiom,
        source: &Source,
        sink: &mut Sink<'a>,
        call: Span,
    ) -> Outcome<()> {
        if self.analyses == MAX_ANALYSES {
            return Err(fault(call, format!("at most {MAX_ANALYSES} analyses may be under way")));
        }
        let program = self.program;
        let built = self.analyzer(axiom)?;
        let log = Log::default();
        let reader = Reader::new(&program.grammars[&axiom.grammar], &built, &log);
        self.analyses += 1;
        let mut listener =
            Listener { machine: self, built: &built, log: &log, source, sink, call, halt: None };
        let parser = built.analyzer.parser().with_scanner(reader);
        let parse = parser.with_hooks(&mut listener).parse(source.clone());
        let is_correct = !parse.has_errors() && !log.is_closed.get();
        let outcome = match listener.halt.take() {
            Some(halt) => Err(halt),
            None if is_correct => listener.catch_up(usize::MAX),
            None => Ok(()),
        };
        self.analyses -= 1;
        if is_correct || outcome.is_err() {
            return outcome;
        }

        // The reader stopped at the first error, so another pass finds them all.
        let repairing = analyzer::for_errors(program, axiom);
        let again = repairing.as_ref().unwrap_or(&built.analyzer).parse(source.clone());
        let mut parse = if again.has_errors() { again } else { parse };
        for fault in &mut parse.diagnostics {
            advise_on_blank(fault, source);
        }
        let (shown, others) = parse.diagnostics.split_at(parse.diagnostics.len().min(MAX_ERRORS));
        self.report(parse.tree.sources(), shown)?;
        if !others.is_empty() {
            writeln!(self.errors, "{} more errors are not shown", others.len())?;
        }
        Err(Halt::Stop)
    }

    fn emit(
        &mut self,
        sink: &mut Sink<'a>,
        item: Item,
        source: &Source,
        span: Span,
    ) -> Outcome<()> {
        match (sink, item) {
            (Sink::Keep(items), item) => items.push((item, span)),
            (Sink::Apply(_, stack), Item::Lexical(value)) => stack.push(value),
            (Sink::Apply(row, stack), Item::Rule(number)) => {
                // Values lack only in a wrong text, whose error the analyzer is about to tell.
                if let Some(procedure) = row.procedure(number)
                    && let Some(kept) = stack.len().checked_sub(procedure.parameters.len())
                {
                    let arguments = stack.split_off(kept);
                    let run = |this: &mut Self| this.enter(procedure, arguments, procedure.span);
                    stack.extend(self.placed(source, span, run)?);
                }
            }
        }
        Ok(())
    }

    /// Runs a procedure for a phrase or a word of the text.
    fn placed<T>(
        &mut self,
        source: &Source,
        span: Span,
        run: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        let outer = self.place.replace(Place { source: source.clone(), span });
        let mut outcome = run(self);
        self.place = outer;
        if let Err(Halt::Fault(fault)) = &mut outcome
            && fault.notes.is_empty()
        {
            let path = source.path().display();
            let position = source.position(span.start());
            fault.notes.push(format!("while translating {path}:{position}"));
        }
        outcome
    }
}

fn advise_on_blank(fault: &mut Diagnostic, source: &Source) {
    let found = &source.text()[fault.span.range()];
    if fault.code == codes::STRAY_CHARACTER && found.trim().is_empty() {
        let clause =
            format!("`::= '{}' //;`", found.chars().take(1).collect::<String>().escape_debug());
        fault.notes.push(format!("a grammar skips only what it says it does, as with {clause}"));
    }
}

impl Sink<'_> {
    /// What the axiom leaves on the stack: nothing, a value, or a list of several.
    fn into_result(self) -> Option<Value> {
        match self {
            Self::Apply(_, stack) if stack.len() > 1 => Some(Value::list(stack)),
            Self::Apply(_, mut stack) => stack.pop(),
            Self::Keep(_) => None,
        }
    }
}

impl Listener<'_, '_> {
    /// Emits what was read before `end`. The look-ahead waits, so every method gives one order.
    fn catch_up(&mut self, end: usize) -> Outcome<()> {
        let log = self.log;
        let call = self.call;
        let next = || {
            let mut events = log.events.borrow_mut();
            if events.front()?.1.start() < end { events.pop_front() } else { None }
        };
        while let Some((event, span)) = next() {
            let item = match event {
                Event::Skipped(number) => Some(Item::Rule(number)),
                Event::Word(Lexical::Nothing, _) => None,
                Event::Word(Lexical::Text, word) => Some(Item::Lexical(Value::string(&word))),
                Event::Word(Lexical::ResultOf(callee), word) => {
                    let arguments = vec![Value::string(&word)];
                    let result = self
                        .machine
                        .placed(self.source, span, |it| it.invoke(callee, arguments, call))?;
                    result.map(Item::Lexical)
                }
            };
            if let Some(item) = item {
                self.machine.emit(self.sink, item, self.source, span)?;
            }
        }
        Ok(())
    }
}

impl Hooks for Listener<'_, '_> {
    fn action(&mut self, action: ActionId, context: &mut ActionContext<'_>) {
        if self.log.is_closed.get() {
            return;
        }
        let end = context.last_token().map_or(0, |token| token.span.end());
        let start = match context.tokens().next() {
            Some(token) => token.span.start(),
            None => end,
        };
        let span = Span::new(FileId::MAIN, start.min(end)..end);
        let item = Item::Rule(self.built.lowered.numbers[&action]);
        let outcome =
            self.catch_up(end).and_then(|()| self.machine.emit(self.sink, item, self.source, span));
        if let Err(halt) = outcome {
            self.halt = Some(halt);
            self.log.is_closed.set(true);
        }
    }

    fn predicate(&self, _: PredicateId, _: Lookahead<'_>) -> bool {
        false
    }
}
