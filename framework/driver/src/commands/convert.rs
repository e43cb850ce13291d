use std::io::Write;
use std::path::PathBuf;

use ramure::Diagnostic;
use ramure::diagnostic::codes;
use ramure::schema::{Symbol, TerminalId};
use ramure::source::FileId;
use ramure_grammar::model::Lexicon;
use ramure_grammar::{Bnf, Language, warning};
use ramure_notations::{Notation, print};
use ramure_tables::{lr, scanner};

use crate::console::Reporting;
use crate::language::GrammarFile;
use crate::{Console, Driver, Failure};

/// Print a grammar in another notation, and warn of what has no equivalent there
#[derive(clap::Args)]
#[command(after_help = "Examples:
  ramure convert calc.y > calc.ram
  ramure convert --to yacc tiny.ram > tiny.y")]
pub(crate) struct Command {
    /// The grammar file
    path: PathBuf,
    /// The notation to write
    #[arg(long, value_enum, default_value_t)]
    to: Target,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
enum Target {
    /// Ramure's own
    #[default]
    Ram,
    /// Bison's
    Yacc,
}

impl Command {
    pub fn run(self, driver: &Driver, console: &mut Console<'_>) -> Result<(), Failure> {
        let file = GrammarFile::read(&driver.frontends, &self.path, Reporting::USUAL, console)?;
        let text = file.with_report(Reporting::USUAL, console, |language, diagnostics| {
            let (bnf, _) = ramure_tables::checked(language, diagnostics)?;
            if self.to == Target::Ram {
                if has_spellings(language) {
                    return Some(file.sources[FileId::MAIN].text().to_owned());
                }
                for diagnostic in diagnostics.iter_mut() {
                    note_if_refused(diagnostic);
                }
            }
            diagnostics.extend(print::omissions(&file.sources));
            diagnostics.extend(check_priorities(language, &bnf, self.to));
            Some(match self.to {
                Target::Ram => print::ram(
                    &scanner::with_native_lexicon(language, &bnf, diagnostics),
                    diagnostics,
                ),
                Target::Yacc => print::yacc(language, diagnostics),
            })
        })?;
        Ok(console.stdout.write_all(text.as_bytes())?)
    }
}

/// Whether this is a `.ram` grammar whose tokens the model holds only in an expanded form.
fn has_spellings(language: &Language) -> bool {
    matches!(&language.lexicon, Lexicon::Native(lexicon) if !lexicon.is_plain())
}

/// Yacc only warns of some faults that `.ram` refuses.
fn note_if_refused(diagnostic: &mut Diagnostic) {
    if [codes::CYCLIC, codes::DUPLICATE_RULE, codes::UNPRODUCTIVE].contains(&&*diagnostic.code) {
        diagnostic.notes.push("in a .ram file this is an error: mend it before you use one".into());
    }
}

/// Each tool applies priorities in its own way. Warns if that decides anything in this grammar.
fn check_priorities(language: &Language, bnf: &Bnf, target: Target) -> Option<Diagnostic> {
    let settings = match target {
        Target::Ram => Notation::Ram.settings(),
        Target::Yacc => Notation::Yacc.settings(),
    };
    if settings.rival_reductions == language.settings.rival_reductions {
        return None;
    }
    let converted = Language { settings, ..language.clone() };
    let before = lr::lalr(language, bnf).ok()?;
    let after = lr::lalr(&converted, bnf).ok()?;
    let (production, terminal) =
        before.automaton.states.iter_enumerated().find_map(|(id, state)| {
            let mut terminals = language.terminals.keys();
            let terminal =
                terminals.find(|&one| before.choice(id, one) != after.choice(id, one))?;
            let other = &after.automaton.states[id];
            let mut reductions = state.reductions_on(terminal).chain(other.reductions_on(terminal));
            Some((reductions.next()?, terminal))
        })?;
    let terminal = match terminal {
        TerminalId::END => "the end of the text".to_owned(),
        _ => bnf.show(Symbol::Terminal(terminal)),
    };
    let message = format!("before {terminal}, priorities now choose otherwise");
    Some(warning(codes::NOT_CONVERTED, bnf.origins[production].span, message).with_note(
        "the notations differ where several rules may end: `grammar` explains what is left",
    ))
}
