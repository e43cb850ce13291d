//! Runs a checked program.

mod analysis;
mod evaluate;
mod library;
mod value;

use std::ffi::OsString;
use std::io::{self, BufReader, Read, Write};
use std::rc::Rc;

use ramure::diagnostic::{Phase, Renderer};
use ramure::names::DeclarationId;
use ramure::pipeline::Analysis;
use ramure::source::Sources;
use ramure::{Diagnostic, Source, Span};
use ramure_backend::{RunError, Streams};
use ramure_tables::Method;
use rustc_hash::FxHashMap;

use crate::analyzer::Built;
use crate::codes;
use crate::program::{Axiom, Program};
use value::{Place, Value};

type Variables = FxHashMap<DeclarationId, Value>;
type Outcome<T> = Result<T, Halt>;

/// Why a program ends early.
enum Halt {
    /// It called `stop`, or what ended it has been reported.
    Stop,
    Fault(Box<Diagnostic>),
    Usage(String),
    Output(io::Error),
}

struct Machine<'a> {
    program: &'a Program,
    sources: &'a Sources,
    input: BufReader<&'a mut dyn Read>,
    output: &'a mut dyn Write,
    errors: &'a mut dyn Write,
    /// Standard input becomes the text when one is needed and none was named.
    text: Option<Source>,
    method: Option<Method>,
    analyzers: FxHashMap<Axiom, Rc<Built>>,
    globals: Variables,
    /// The variables of each call under way.
    frames: Vec<Variables>,
    levels: usize,
    analyses: usize,
    /// The phrase or the word whose procedure is running.
    place: Option<Place>,
    has_errors: bool,
}

/// Runs a program that [`pipeline`](crate::pipeline) found correct, and gives its exit status.
///
/// The arguments are the file of the text, which is standard input if it is `-` or absent, and
/// then a parsing method to use in the place of FADA's choice.
pub fn run(
    analysis: &Analysis,
    arguments: &[OsString],
    streams: Streams<'_>,
) -> Result<u8, RunError> {
    if analysis.has_errors() {
        return Ok(1);
    }
    let Some(program) = analysis.get::<Program>() else {
        return Ok(1);
    };
    let mut machine = Machine {
        program,
        sources: analysis.tree.sources(),
        input: BufReader::new(&mut *streams.input),
        output: &mut *streams.output,
        errors: &mut *streams.errors,
        text: None,
        method: None,
        analyzers: FxHashMap::default(),
        globals: Variables::default(),
        frames: Vec::new(),
        levels: 0,
        analyses: 0,
        place: None,
        has_errors: false,
    };
    let outcome = machine.take_arguments(arguments).and_then(|()| machine.block(&program.main));
    machine.output.flush().map_err(RunError::Output)?;
    match outcome {
        Ok(_) | Err(Halt::Stop) => Ok(machine.has_errors.into()),
        Err(Halt::Fault(fault)) => {
            Err(RunError::Fault(Renderer::new(machine.sources).render(&fault)))
        }
        Err(Halt::Usage(why)) => {
            writeln!(machine.errors, "error: {why}").map(|()| 2).map_err(RunError::Output)
        }
        Err(Halt::Output(error)) => Err(RunError::Output(error)),
    }
}

impl Machine<'_> {
    fn take_arguments(&mut self, arguments: &[OsString]) -> Outcome<()> {
        if arguments.len() > 2 {
            return Err(usage("a FACE program takes the file of a text, then at most a method"));
        }
        if let Some(path) = arguments.first()
            && path != "-"
        {
            self.text = Some(Source::read(path).map_err(usage)?);
        }
        if let Some(name) = arguments.get(1).map(|name| name.to_string_lossy()) {
            let unknown = |known: String| usage(format!("`{name}` is no method: {known}"));
            let method: Method = name.parse().map_err(unknown)?;
            self.method = Some(method).filter(|&method| method != Method::Auto);
        }
        Ok(())
    }

    fn text(&mut self) -> Outcome<Source> {
        let text = match self.text.take() {
            Some(text) => text,
            None => Source::from_reader("<stdin>", &mut self.input).map_err(usage)?,
        };
        Ok(self.text.insert(text).clone())
    }

    /// Tells of errors, after what the program has written so far.
    fn report(&mut self, sources: &Sources, diagnostics: &[Diagnostic]) -> Outcome<()> {
        self.has_errors = true;
        self.output.flush()?;
        Ok(self.errors.write_all(Renderer::new(sources).render_all(diagnostics).as_bytes())?)
    }
}

impl From<io::Error> for Halt {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

fn usage(why: impl ToString) -> Halt {
    Halt::Usage(why.to_string())
}

/// A run-time error at a place of the program.
fn fault(span: Span, message: impl Into<String>) -> Halt {
    Halt::Fault(Box::new(Diagnostic::error(Phase::Semantic, codes::RUN_TIME, span, message)))
}

/// Places a message in the program.
trait At<T> {
    fn at(self, span: Span) -> Outcome<T>;
}

impl<T> At<T> for Result<T, String> {
    fn at(self, span: Span) -> Outcome<T> {
        self.map_err(|message| fault(span, message))
    }
}
