use std::path::Path;

use super::choice::{Choice, Chooser, Move, Thread};
use super::hooks::{LeclHooks, Scanning};
use super::input::Input;
use super::repair::Corrector;
use super::tables::{Edge, LeclTables, Role, Unit};
use crate::diagnostic::{Diagnostic, Phase, codes};
use crate::scan::{Scanner, Tokens};
use crate::schema::TerminalId;
use crate::source::{FileId, Span};

/// How many units are scanned at a time when no user's code can notice. It is enough to make the
/// cost of a call vanish.
const BATCH: usize = 512;

pub(crate) struct LeclScanner<'t> {
    tables: &'t LeclTables,
    hooks: Option<&'t mut dyn LeclHooks>,
    run: Option<Run<'t>>,
}

/// The scan of one text.
struct Run<'t> {
    tables: &'t LeclTables,
    scanning: Scanning,
    /// The files that wait for the end of an included one.
    includers: Vec<Input>,
    corrector: Corrector,
    threads: Vec<Thread>,
    spare_threads: Vec<Thread>,
    moves: Vec<Move<'t>>,
    /// The steps that wait until one path is left.
    steps: Vec<PendingEdge<'t>>,
}

#[derive(Clone, Copy)]
struct PendingEdge<'t> {
    previous: Option<usize>,
    edge: &'t Edge,
    byte: u8,
}

type Hooks<'h> = Option<&'h mut dyn LeclHooks>;

impl<'t> LeclScanner<'t> {
    pub fn new(tables: &'t LeclTables, hooks: Hooks<'t>) -> Self {
        Self { tables, hooks, run: None }
    }
}

impl Scanner for LeclScanner<'_> {
    fn scan(&mut self, tokens: &mut Tokens<'_>) {
        let tables = self.tables;
        let run = self.run.get_or_insert_with(|| {
            let input = Input::new(FileId::MAIN, tokens.source().clone(), tables.codes.as_deref());
            let scanning = Scanning::new(input);
            Run {
                tables,
                scanning,
                includers: Vec::new(),
                corrector: Corrector::default(),
                threads: Vec::new(),
                spare_threads: Vec::new(),
                moves: Vec::new(),
                steps: Vec::new(),
            }
        });
        for _ in 0..if self.hooks.is_some() { 1 } else { BATCH } {
            let unit = run.match_unit(&mut self.hooks);
            let goes_on = run.deliver(unit, &mut self.hooks, tokens);
            for fault in run.scanning.diagnostics.drain(..) {
                tokens.report(fault);
            }
            if !goes_on {
                return tokens.finish();
            }
        }
    }
}

impl<'t> Run<'t> {
    /// Reads the next unit, or gives nothing at the end of the file.
    fn match_unit(&mut self, hooks: &mut Hooks<'_>) -> Option<&'t Unit> {
        let tables = self.tables;
        self.threads.clear();
        self.steps.clear();
        self.scanning.set_kept("");
        self.scanning.start = self.scanning.input.cursor.at;
        loop {
            let next = self.scanning.peek(0);
            let is_included = !self.includers.is_empty();
            let chooser = Chooser {
                tables,
                scanning: &self.scanning,
                hooks: hooks.as_deref(),
                is_trial: false,
                is_included,
            };
            match (chooser.choose(&self.threads, &mut self.moves), next) {
                (Some(Choice::Finish(index)), _) => {
                    let Thread { position, step, .. } = self.threads[index];
                    let position = &tables.positions[position];
                    self.commit(step, hooks);
                    self.scanning.run(position.exit.as_deref().unwrap_or_default(), hooks);
                    return Some(&tables.units[position.unit]);
                }
                (Some(Choice::Continue), Some(byte)) if self.moves.len() > 1 => {
                    for &Move { from, edge } in &self.moves {
                        let from = from.map(|index| &self.threads[index]);
                        let counters = from.and_then(|thread| thread.counters.clone());
                        let counters = chooser.counted(&counters, &edge.actions);
                        let counters =
                            chooser.counted(&counters, &tables.positions[edge.to].actions);
                        let step = Some(self.steps.len());
                        self.steps.push(PendingEdge {
                            previous: from.and_then(|from| from.step),
                            edge,
                            byte,
                        });
                        self.spare_threads.push(Thread { position: edge.to, step, counters });
                    }
                    self.threads.clear();
                    self.threads.append(&mut self.spare_threads);
                    self.scanning.input.advance();
                }
                (Some(Choice::Continue), Some(byte)) => {
                    let Move { from, edge } = self.moves[0];
                    self.commit(from.and_then(|index| self.threads[index].step), hooks);
                    self.scanning.run(&edge.actions, hooks);
                    self.scanning.input.advance();
                    self.take(edge, byte, hooks);
                    self.threads.clear();
                    self.threads.push(Thread { position: edge.to, step: None, counters: None });
                }
                (_, None) if self.threads.is_empty() => return None,
                _ => self.corrector.correct(tables, &mut self.scanning, &self.threads)?,
            }
        }
    }

    /// Runs the waiting steps of the path that won.
    #[inline]
    fn commit(&mut self, last: Option<usize>, hooks: &mut Hooks<'_>) {
        if last.is_none() {
            return;
        }
        let path = std::iter::successors(last, |&index| self.steps[index].previous);
        for index in path.collect::<smallvec::SmallVec<[_; 16]>>().into_iter().rev() {
            let PendingEdge { edge, byte, .. } = self.steps[index];
            self.scanning.run(&edge.actions, hooks);
            self.take(edge, byte, hooks);
        }
        self.steps.clear();
    }

    #[inline]
    fn take(&mut self, edge: &Edge, byte: u8, hooks: &mut Hooks<'_>) {
        let position = &self.tables.positions[edge.to];
        if position.is_kept {
            self.scanning.kept.push(byte);
        }
        self.scanning.run(&position.actions, hooks);
    }

    /// Hands a unit over, and tells whether the text goes on.
    fn deliver(
        &mut self,
        unit: Option<&'t Unit>,
        hooks: &mut Hooks<'_>,
        tokens: &mut Tokens<'_>,
    ) -> bool {
        let is_eof = |unit: &&Unit| unit.role == Role::Eof;
        let at_end =
            || if self.includers.is_empty() { self.tables.units.iter().find(is_eof) } else { None };
        let role = unit.map_or(Role::Eof, |unit| unit.role);
        self.scanning.terminal = unit.and_then(|unit| self.terminal(unit));
        let is_unknown = role == Role::Keywords && self.scanning.terminal.is_none();
        if let (Some(number), Some(hooks)) =
            (unit.or_else(at_end).and_then(|unit| unit.post_action), hooks)
        {
            hooks.action(number, &mut self.scanning);
        }
        let span = self.scanning.span();
        let kept = self.scanning.kept();
        match self.scanning.terminal {
            Some(terminal) => {
                let name = self.tables.literals[terminal].as_str();
                let is_named =
                    kept.is_empty() || (!name.is_empty() && role != Role::Token(terminal));
                tokens.push_kept(terminal, span, if is_named { name } else { &kept });
            }
            None if is_unknown => {
                let message = self.tables.recor.keyword.fill(&[&kept]);
                tokens.report(Diagnostic::error(
                    Phase::Syntax,
                    codes::UNKNOWN_KEYWORD,
                    span,
                    message,
                ));
            }
            None if role == Role::Comments => comment(span, &kept, tokens),
            None if role == Role::Include => comment(span, "", tokens),
            None => {}
        }
        let included =
            if role == Role::Include && !kept.is_empty() { Some(kept.into_owned()) } else { None };
        for (terminal, text) in self.scanning.added.drain(..) {
            tokens.push_kept(
                terminal,
                if role == Role::Eof { span.at_start() } else { span.at_end() },
                &text,
            );
        }
        if let Some(path) = included {
            self.include(without_blanks(span, tokens), Path::new(&path), tokens);
        }
        role != Role::Eof || self.end_file(unit.map(|_| span), tokens)
    }

    fn terminal(&self, unit: &Unit) -> Option<TerminalId> {
        if !unit.keywords.is_empty() {
            let kept = self.scanning.kept();
            if let Ok(index) = unit.keywords.binary_search_by(|(word, _)| word.as_str().cmp(&kept))
            {
                return Some(unit.keywords[index].1);
            }
        }
        if let Role::Token(terminal) = unit.role { Some(terminal) } else { None }
    }

    fn include(&mut self, directive: Span, path: &Path, tokens: &mut Tokens<'_>) {
        match tokens.include(directive.file(), path) {
            Ok(file) => {
                let source = tokens.sources()[file].clone();
                let input = Input::new(file, source, self.tables.codes.as_deref());
                self.includers.push(std::mem::replace(&mut self.scanning.input, input));
            }
            Err(cause) => tokens.report(Diagnostic::error(
                Phase::Syntax,
                codes::INCLUDE,
                directive,
                cause.to_string(),
            )),
        }
    }

    /// Leaves a file, at its end or at an `Eof` unit, and tells whether another goes on.
    fn end_file(&mut self, mark: Option<Span>, tokens: &mut Tokens<'_>) -> bool {
        if let Some(mark) = mark {
            tokens.comment(mark.to(self.scanning.input.span(usize::MAX, usize::MAX)));
            if self.includers.is_empty() {
                tokens.push(TerminalId::END, mark.at_start());
            }
        }
        self.includers.pop().map(|includer| self.scanning.input = includer).is_some()
    }
}

fn without_blanks(span: Span, tokens: &Tokens<'_>) -> Span {
    let text = tokens.sources().text(span);
    let start = span.start() + text.len() - text.trim_ascii_start().len();
    Span::new(span.file(), start..start + text.trim_ascii().len())
}

/// Records a match of `Comments` without the white space around it, unless nothing is left of it.
fn comment(span: Span, kept: &str, tokens: &mut Tokens<'_>) {
    let inked = without_blanks(span, tokens);
    if !inked.is_empty() {
        tokens.comment_kept(inked, kept);
    } else if !kept.is_empty() {
        tokens.comment_kept(span, kept);
    }
}
