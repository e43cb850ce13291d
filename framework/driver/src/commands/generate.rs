use std::io::Write;
use std::path::PathBuf;

use ramure::diagnostic::codes;
use ramure::{Analyzer, Source};
use ramure_grammar::generate::{Generator, MAX_LENGTH};
use ramure_grammar::model::{Associativity, Lexicon};
use ramure_grammar::{Language, error};
use ramure_tables::{Analysis, Method};

use crate::console::Reporting;
use crate::language::GrammarFile;
use crate::{Console, Driver, Failure};

/// How many sentences are drawn, at most, to find one that the parser takes. Each is a little
/// shorter, down to the shortest of all.
const ATTEMPTS: usize = 100;

/// Print random sentences of a grammar, one a line
#[derive(clap::Args)]
#[command(after_help = "Examples:
  ramure generate --size 200 --count 50 --seed 7 tiny.ram
  ramure generate --cover tiny.ram")]
pub(crate) struct Command {
    /// The grammar file
    path: PathBuf,
    /// About how many tokens each sentence has
    #[arg(long, value_name = "N", default_value_t = 20, value_parser = clap::value_parser!(u64).range(..=MAX_LENGTH as u64))]
    size: u64,
    /// How many sentences to print
    #[arg(long, value_name = "N", default_value_t = 1)]
    count: usize,
    /// Print short sentences that together use every rule
    #[arg(long, conflicts_with_all = ["size", "count"])]
    cover: bool,
    /// The same seed gives the same sentences
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// The start symbol, where the grammar has several
    #[arg(long, value_name = "NAME")]
    start: Option<String>,
}

fn analyzer_of(language: &Language) -> Option<Analyzer> {
    Analysis::new(language, Method::Auto, &mut Vec::new())?.into_analyzer(&mut Vec::new())
}

impl Command {
    pub fn run(self, driver: &Driver, console: &mut Console<'_>) -> Result<(), Failure> {
        let file = GrammarFile::read(&driver.frontends, &self.path, Reporting::USUAL, console)?;
        let (bnf, _) = file.with_report(Reporting::USUAL, console, ramure_tables::checked)?;
        let language = &file.language;
        let start = self.start.as_ref().map_or(Ok(language.starts[0]), |name| {
            bnf.schema
                .start(name)
                .ok_or_else(|| Failure::Usage(format!("`{name}` is not a start symbol")))
        })?;
        let mut generator = Generator::new(language, &bnf, self.seed).with_start(start);
        if generator.sentence(0).is_none() {
            let message = format!(
                "this has no sentence of at most {MAX_LENGTH} tokens that can be written out"
            );
            let fault = error(codes::NO_SENTENCE, language.nonterminals[start].name.span, message)
                .with_note("a token with no pattern, or under a predicate, can't be");
            console.report(Reporting::USUAL, &file.sources, bnf.schema.columns(), &[fault])?;
            return Err(Failure::Reported);
        }

        // Priorities may forbid a sentence, the words of a directed scanner may run together, and a
        // sentence with several readings may be read in another way.
        let mut priorities = language.terminals.iter().filter_map(|terminal| terminal.priority);
        let is_doubtful = matches!(language.lexicon, Lexicon::Directed(_))
            || language.newline.is_some()
            || bnf.has_bonds
            || language.rules.iter().any(|rule| rule.splits)
            || matches!(&language.lexicon, Lexicon::Native(lexicon) if lexicon.lexemes.iter().any(|it| it.details.is_first || !it.details.condition.is_empty()))
            || priorities.any(|one| one.associativity == Associativity::Forbidden);
        let judge = if is_doubtful { analyzer_of(language) } else { None };
        let is_allowed = |text: &str| match &judge {
            Some(judge) => {
                !judge.parser().with_start(start).parse(Source::new("", text)).has_errors()
            }
            None => true,
        };
        if self.cover {
            for sentence in generator.covering() {
                let mut texts = (0..ATTEMPTS).map(|_| generator.text(&sentence));
                let text = texts.find(|text| is_allowed(text));
                writeln!(console.stdout, "{}", text.unwrap_or_else(|| generator.text(&sentence)))?;
            }
            return Ok(());
        }
        for _ in 0..self.count {
            let mut text = String::new();
            for attempt in 0..ATTEMPTS {
                // A shorter sentence is likelier to pass.
                let size = self.size as usize * (ATTEMPTS - 1 - attempt) / (ATTEMPTS - 1);
                let sentence = generator.sentence(size).unwrap_or_default();
                text = generator.text(&sentence);
                if is_allowed(&text) {
                    break;
                }
            }
            writeln!(console.stdout, "{text}")?;
        }
        Ok(())
    }
}
