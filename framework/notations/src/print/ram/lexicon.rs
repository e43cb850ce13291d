//! The declarations of tokens, comments and modes.

use std::fmt::Write;

use indexmap::IndexMap;
use ramure::internal::scanner::{ModeChange, ModeId, Role};
use ramure::internal::schema::TerminalForm;
use ramure::schema::TerminalId;
use ramure_grammar::model::{Case, Lexeme, NativeLexicon, Pattern};
use typed_index_collections::TiVec;

use super::{Printer, quoted, regex};
use crate::print::{commented, wrapped};

impl Printer<'_> {
    pub(super) fn lexicon(&self, lexicon: &NativeLexicon) -> String {
        let case = usual_case(lexicon);
        let mut text = String::new();
        if case == Case::Blind {
            text += "ignore case\n";
        }
        if lexicon.modes.len() > 1 {
            text += &wrapped("mode", &lexicon.modes.raw[1..]);
        }
        for &(mode, change) in &lexicon.exits {
            text += &format!("mode {} else{}\n", lexicon.modes[mode], mode_change(lexicon, change));
        }
        let mut counts: TiVec<TerminalId, _> = vec![0; self.terminals.len()].into();
        for lexeme in &lexicon.lexemes {
            if let (&Role::Token(terminal), None) = (&lexeme.role, &lexeme.slip) {
                counts[terminal] += 1;
            }
        }
        let mut lexemes: Vec<_> = lexicon.lexemes.iter().collect();
        lexemes.retain(|lexeme| !self.goes_without_saying(lexicon, lexeme, case, &counts));
        // A literal of the other case is written as a pattern, which wins a tie only by its place.
        lexemes.sort_by_key(|lexeme| case_of(&lexeme.pattern).is_none_or(|own| own == case));
        let mut is_declared: TiVec<TerminalId, _> = vec![false; self.terminals.len()].into();
        let alike = |a: &&Lexeme, b: &&Lexeme| {
            a.role == b.role && clauses(lexicon, a) == clauses(lexicon, b)
        };
        for group in gathered(lexemes, case).chunk_by(alike) {
            let (head, after) = match &group[0].role {
                &Role::Token(terminal) => {
                    if !std::mem::replace(&mut is_declared[terminal], true) {
                        text += &commented("///", &self.language.terminals[terminal].docs);
                    }
                    (format!("token {} =", self.terminals[terminal]), String::new())
                }
                Role::Comment => ("comment".to_owned(), String::new()),
                Role::Skip => ("skip".to_owned(), String::new()),
                Role::Include { open, close } => {
                    ("include".to_owned(), format!(" between {} {}", quoted(open), quoted(close)))
                }
            };
            let spellings: Vec<_> = group.iter().map(|lexeme| spelling(lexeme, case)).collect();
            let clauses = clauses(lexicon, group[0]);
            let _ = writeln!(text, "{head} {}{after}{clauses}", spellings.join(" | "));
        }

        for (id, terminal) in self.language.terminals.iter_enumerated() {
            let is_derived =
                matches!(terminal.form, TerminalForm::Guarded { .. } | TerminalForm::Layout);
            if self.is_used[id] && counts[id] == 0 && !is_derived && !self.is_quoted(id) {
                text += &commented("///", &terminal.docs);
                let _ = writeln!(text, "token {}", self.terminals[id]);
            }
        }
        let mut has_rules = vec![false; self.nonterminals.len()];
        for rule in &self.language.rules {
            has_rules[rule.left.index()] = true;
        }
        for (name, _) in self.nonterminals.iter().zip(has_rules).filter(|(_, has)| !has) {
            let _ = writeln!(text, "token {name} // It had no rules, and matches nothing.");
        }
        text + &self.contextual_keywords()
    }

    /// Whether this is the plain spelling of a literal in the rules, or of the name of a level.
    fn goes_without_saying(
        &self,
        lexicon: &NativeLexicon,
        lexeme: &Lexeme,
        case: Case,
        counts: &TiVec<TerminalId, usize>,
    ) -> bool {
        let (&Role::Token(id), Pattern::Literal(text, _)) = (&lexeme.role, &lexeme.pattern) else {
            return false;
        };
        let terminal = &self.language.terminals[id];
        let is_implied = if self.is_quoted(id) {
            self.is_used[id] || terminal.priority.is_some()
        } else {
            !self.is_used[id] && terminal.priority.is_some()
        };
        is_implied
            && counts[id] == 1
            && *text == terminal.name.text
            && case_of(&lexeme.pattern).is_none_or(|own| own == case)
            && lexeme.closer.is_none()
            && clauses(lexicon, lexeme).is_empty()
    }

    fn is_quoted(&self, terminal: TerminalId) -> bool {
        self.terminals[terminal].starts_with('"')
    }

    fn contextual_keywords(&self) -> String {
        let mut keywords = IndexMap::<_, Vec<&str>>::new();
        for (terminal, written) in self.language.terminals.iter().zip(&self.terminals) {
            if let Some(fallback) = terminal.fallback {
                keywords.entry(fallback).or_default().push(written);
            }
        }
        let declarations = keywords.into_iter().map(|(fallback, words)| {
            wrapped("contextual", words.into_iter().chain(["as", &self.terminals[fallback]]))
        });
        declarations.collect()
    }
}

/// Moves each literal up to the last lexeme of its token: a literal's place decides nothing.
fn gathered(lexemes: Vec<&Lexeme>, case: Case) -> Vec<&Lexeme> {
    let mut gathered = Vec::<&Lexeme>::new();
    for lexeme in lexemes {
        let is_free = matches!(lexeme.pattern, Pattern::Literal(..))
            && case_of(&lexeme.pattern).is_none_or(|own| own == case);
        let fellow = gathered.iter().rposition(|other| is_free && other.role == lexeme.role);
        gathered.insert(fellow.map_or(gathered.len(), |at| at + 1), lexeme);
    }
    gathered
}

/// The case of a literal in which it matters.
fn case_of(pattern: &Pattern) -> Option<Case> {
    match pattern {
        Pattern::Literal(text, case) if text.contains(char::is_alphabetic) => Some(*case),
        _ => None,
    }
}

fn usual_case(lexicon: &NativeLexicon) -> Case {
    let count = |case| {
        lexicon.lexemes.iter().filter(|lexeme| case_of(&lexeme.pattern) == Some(case)).count()
    };
    if count(Case::Blind) > count(Case::Exact) { Case::Blind } else { Case::Exact }
}

fn spelling(lexeme: &Lexeme, case: Case) -> String {
    let Some(closer) = &lexeme.closer else { return written(&lexeme.pattern, case) };
    let around = |pattern: &Pattern| {
        pattern
            .around(closer.fence.as_ref()?)
            .map(|parts| parts.each_ref().map(regex::write_in_sequence))
    };
    let (opener, closing) = match (&closer.fence, around(&lexeme.pattern), around(&closer.pattern))
    {
        (Some(name), Some([before, fence, after]), Some([lead, _, trail])) => {
            (format!("/{before}(?<{name}>{fence}){after}/"), format!("/{lead}{{{name}}}{trail}/"))
        }
        _ => (written(&lexeme.pattern, case), written(&closer.pattern, case)),
    };
    let body = if closer.is_below {
        " below"
    } else if closer.nests {
        " nested"
    } else {
        ""
    };
    format!("{opener} ... {closing}{body}")
}

fn written(pattern: &Pattern, case: Case) -> String {
    match (pattern, case_of(pattern).filter(|&own| own != case)) {
        (Pattern::Literal(text, _), None) => quoted(text),
        _ => format!("/{}/", regex::write(&pattern.to_regex())),
    }
}

fn mode_change(lexicon: &NativeLexicon, change: ModeChange) -> String {
    match change {
        ModeChange::Push(mode) => format!(" push {}", lexicon.modes[mode]),
        ModeChange::Switch(mode) => format!(" switch {}", lexicon.modes[mode]),
        ModeChange::Pop => " pop".to_owned(),
    }
}

/// What follows the spellings in a declaration.
fn clauses(lexicon: &NativeLexicon, lexeme: &Lexeme) -> String {
    let mut text = String::new();
    let condition = &lexeme.details.condition;
    if lexeme.details.is_first {
        text += " first";
    }
    if condition.asks_parser {
        text += " when expected";
    }
    for (clause, patterns) in
        [(" before", &condition.before), (" unless before", &condition.unless_before)]
    {
        if !patterns.is_empty() {
            text += clause;
            text.extend(
                patterns
                    .iter()
                    .map(|pattern| format!(" {}", written(pattern, usual_case(lexicon)))),
            );
        }
    }
    if lexeme.modes != [ModeId::MAIN] {
        text += " in";
        text.extend(lexeme.modes.iter().flat_map(|&mode| [" ", &lexicon.modes[mode]]));
    }
    text.extend(lexeme.mode_change.map(|change| mode_change(lexicon, change)));
    if let Some(slip) = &lexeme.slip {
        text.extend([" error ", if slip.once { "once " } else { "" }, &quoted(&slip.message)]);
    }
    text
}
