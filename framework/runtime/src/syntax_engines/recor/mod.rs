//! SYNTAX's repair, which a RECOR file describes: the first model that fits corrects the text
//! around the error, and failing that the parser skips to a key terminal.

mod global;
mod local;
mod messages;

use std::ops::ControlFlow;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

pub use messages::{Format, Message, MessagePart};

use crate::diagnostic::{Diagnostic, Phase};
use crate::engine::lr::{LrParser, Repairer};
use crate::schema::data::TerminalForm;
use crate::schema::{Symbol, TerminalId};
use crate::source::Span;
use crate::syntax_engines::lecl::ByteSet;
use crate::tree::Origin;
use crate::tree::ramification::Entry;

/// How many corrections may be made at one token before the parser skips it. Forced insertions may
/// come one after another, but so many mean a loop.
const MAX_ATTEMPTS: usize = 32;

/// The `Scanner` part of a RECOR file.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ScannerRecor {
    pub models: Vec<Model>,
    pub dont_delete: ByteSet,
    pub dont_insert: ByteSet,
    pub detection: Format,
    pub keyword: Format,
    pub eol: String,
    pub eof: String,
    pub halt: Format,
}

/// The `Parser` part of a RECOR file.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ParserRecor {
    pub models: Vec<Model>,
    pub dont_delete: Vec<TerminalId>,
    pub dont_insert: Vec<TerminalId>,
    pub forced_insertion: Message,
    pub key_terminals: Vec<TerminalId>,
    pub validation_length: usize,
    pub followers_number: usize,
    pub followers: Format,
    pub detection: Format,
    pub restarting: Format,
    pub eof: String,
    pub halt: Format,
    /// What an `S` may be: the spellings of the keywords.
    pub keywords: Vec<(String, TerminalId)>,
}

/// What the text around an error may be changed into. It ends with a source item.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Model {
    pub items: Vec<ModelItem>,
    pub message: Message,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ModelItem {
    /// A token or a character of the text.
    Source(usize),
    /// `X`.
    Any,
    /// `S`: a keyword of which this source token is a misspelling.
    Spelling(usize),
}

pub(crate) struct RecorRepairer<'a> {
    recor: &'a ParserRecor,
    /// The written tokens at which an error was found.
    faulty: FxHashSet<Span>,
    /// How many errors were found since the last of those. Trials take predicates as false, so a
    /// correction may fail when it is parsed.
    attempts: usize,
}

impl Model {
    /// Whether a source item that the model covers is gone from the corrected text.
    pub(crate) fn removes(&self, index: usize) -> bool {
        !self.items.contains(&ModelItem::Source(index))
    }
}

impl ParserRecor {
    pub(crate) fn start(&self) -> RecorRepairer<'_> {
        RecorRepairer { recor: self, faulty: FxHashSet::default(), attempts: 0 }
    }

    fn name<'r, 'a: 'r>(&'r self, parser: &LrParser<'_, 'a>, terminal: TerminalId) -> &'r str {
        match terminal {
            TerminalId::END => &self.eof,
            _ => parser.session.schema.symbol_name(Symbol::Terminal(terminal)),
        }
    }

    /// A token's kept text, or else the name of its terminal.
    fn show(&self, parser: &LrParser<'_, '_>, token: Entry) -> String {
        match parser.session.scanned.store.text(token) {
            "" => self.name(parser, token.terminal()).to_owned(),
            kept => kept.to_owned(),
        }
    }
}

impl Repairer for RecorRepairer<'_> {
    fn repair(&mut self, parser: &mut LrParser<'_, '_>) -> ControlFlow<()> {
        parser.undo_reductions();
        let wrong = parser.peek(0);
        let is_written = parser.session.scanned.store.origin(wrong) == Origin::Written;
        let is_new = is_written && self.faulty.insert(parser.session.span(wrong));
        self.attempts = if is_new { 0 } else { self.attempts + 1 };
        if self.attempts >= MAX_ATTEMPTS {
            self.attempts = 0;
            return global::recover(self.recor, parser, 1);
        }
        if local::correct(self.recor, parser) || local::force(self.recor, parser) {
            return ControlFlow::Continue(());
        }
        global::recover(self.recor, parser, 0)
    }
}

/// Whether a correction may make this terminal up.
fn can_be_inserted(parser: &LrParser<'_, '_>, terminal: TerminalId) -> bool {
    let info = &parser.session.schema.terminals[terminal];
    matches!(info.form, TerminalForm::Literal | TerminalForm::Generic) && !info.name.is_empty()
}

fn fault(
    parser: &LrParser<'_, '_>,
    code: &'static str,
    token: Entry,
    message: String,
) -> Diagnostic {
    Diagnostic::error(Phase::Syntax, code, parser.session.span(token), message)
}
