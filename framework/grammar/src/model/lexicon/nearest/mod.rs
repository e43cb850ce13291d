//! The lexicon by longest match that is nearest to a LECL file.
//!
//! On a text that LECL scans, the two agree unless a context, a priority or a predicate made LECL
//! stop early or choose another unit. Counters that are only set and reset become modes.

mod losses;
mod pattern;

use ramure::Diagnostic;
use ramure::internal::lecl::{Action, Condition, Count, Guard, Role};
use ramure::internal::scanner;
use ramure::internal::scanner::{ModeChange, ModeId};
use regex_syntax::hir::{Hir, HirKind};

use super::{Lecl, LeclRegex, LeclUnit};
use crate::model::{Case, Lexeme, Minimum, NativeLexicon, Pattern};

/// Each counter doubles the modes.
const MAX_FLAGS: usize = 3;

/// The counters that modes stand for. The bits of a mode's index tell which are set.
struct Flags(Vec<u8>);

pub(super) fn lexicon(lecl: &Lecl, warnings: &mut Vec<Diagnostic>) -> NativeLexicon {
    let flags = Flags::of(lecl);
    losses::report(lecl, &flags, warnings);
    let modes = (0..1 << flags.0.len()).map(|mode| flags.name(mode));
    let mut lexicon = NativeLexicon { modes: modes.collect(), ..NativeLexicon::default() };
    // Among matches of one length the earliest wins, as a guard or a priority does in LECL.
    let mut units: Vec<_> = lecl.units.iter().collect();
    units.sort_by_key(|unit| {
        let mut firsts = unit.automaton.first.iter().map(|edge| &unit.automaton.positions[edge.to]);
        let is_guarded = firsts.all(
            |first| matches!(&first.guard, Guard::When(test) if flags.value(test, 0).is_some()),
        );
        (!is_guarded, !unit.priorities.reduce_over_reduce)
    });
    for unit in units {
        for mode in lexicon.modes.keys() {
            let next = flags.after(&unit.regex, mode.index());
            let mode_change = if next != mode.index() {
                Some(ModeChange::Switch(ModeId::new(next)))
            } else {
                None
            };
            for (pattern, role) in patterns(unit, &flags.specialize(&unit.regex, mode.index())) {
                let new = Lexeme {
                    modes: vec![mode],
                    mode_change,
                    ..Lexeme::new(pattern, role, unit.name.span)
                };
                let is_same = |old: &&mut Lexeme| {
                    (&old.role, old.mode_change) == (&new.role, new.mode_change)
                        && old.pattern.to_regex() == new.pattern.to_regex()
                };
                match lexicon.lexemes.iter_mut().find(is_same) {
                    Some(old) if old.modes.contains(&mode) => {}
                    Some(old) => old.modes.push(mode),
                    None => lexicon.lexemes.push(new),
                }
            }
        }
    }
    lexicon
}

/// Whether a word has the case that the last action of a unit gives to all its text.
fn can_keep(regex: &LeclRegex, word: &str) -> bool {
    match top_parts(regex).last() {
        Some(LeclRegex::Action(Action::UpperCase)) => word == word.to_ascii_uppercase(),
        Some(LeclRegex::Action(Action::LowerCase)) => word == word.to_ascii_lowercase(),
        _ => true,
    }
}

fn patterns(unit: &LeclUnit, regex: &LeclRegex) -> Vec<(Pattern, scanner::Role)> {
    let mut found = Vec::new();
    let Some(whole) = pattern::of(regex) else { return found };
    match unit.role {
        Role::Token(terminal) => found.push((plainest(whole), scanner::Role::Token(terminal))),
        Role::Comments | Role::Include => {
            for piece in pieces(regex) {
                let role =
                    if is_blank(&piece) { scanner::Role::Skip } else { scanner::Role::Comment };
                if let Some(hir) = pattern::of(&piece) {
                    found.push((Pattern::Regex(hir), role));
                }
            }
        }
        Role::Keywords | Role::Eof => {}
    }
    let does = |wanted: [Action; 2]| {
        regex.any(&|part| matches!(part, LeclRegex::Action(action) if wanted.contains(action)))
    };
    let raises = does([Action::UpperCase, Action::LastToUpper]);
    let lowers = does([Action::LowerCase, Action::LastToLower]);
    for (word, terminal) in &unit.keywords {
        if !can_keep(regex, word) {
            continue;
        }
        let upper = word.to_ascii_uppercase();
        let lower = word.to_ascii_lowercase();
        let is_blind = upper != lower && ((raises && *word == upper) || (lowers && *word == lower));
        let literal =
            Pattern::Literal(word.clone(), if is_blind { Case::Blind } else { Case::Exact });
        let is_bare = unit.automaton.accepts(word.as_bytes());
        found.push((
            if is_bare { literal } else { wrapped(literal, regex) },
            scanner::Role::Token(*terminal),
        ));
    }
    found
}

fn plainest(regex: Hir) -> Pattern {
    match regex.kind() {
        HirKind::Literal(text) => {
            Pattern::Literal(String::from_utf8_lossy(&text.0).into(), Case::Exact)
        }
        _ => Pattern::Regex(regex),
    }
}

/// A keyword between the marks that its unit erases, as in `'BEGIN'`.
fn wrapped(keyword: Pattern, regex: &LeclRegex) -> Pattern {
    let LeclRegex::Sequence(parts) = regex else { return keyword };
    let is_mark = |part: &&LeclRegex| matches!(part, LeclRegex::Erased(_) | LeclRegex::Action(_));
    let before = parts.iter().take_while(is_mark).count();
    let after = parts[before..].iter().rev().take_while(is_mark).count();
    let marks = |parts: &[LeclRegex]| {
        pattern::of(&LeclRegex::Sequence(parts.to_vec())).unwrap_or_else(Hir::empty)
    };
    match (marks(&parts[..before]), marks(&parts[parts.len() - after..])) {
        (before, after) if before == Hir::empty() && after == before => keyword,
        (before, after) => Pattern::Regex(Hir::concat(vec![before, keyword.to_regex(), after])),
    }
}

/// Cuts `Comments` into its kinds of white space and of comments.
fn pieces(regex: &LeclRegex) -> Vec<LeclRegex> {
    let is_idle = |part: &LeclRegex| matches!(part, LeclRegex::Action(_));
    match regex {
        LeclRegex::Repeat(part, _) if is_blank(part) => {
            vec![LeclRegex::Repeat(part.clone(), Minimum::One)]
        }
        LeclRegex::Erased(part) | LeclRegex::Repeat(part, _) => pieces(part),
        LeclRegex::Choice(parts) => parts.iter().flat_map(pieces).collect(),
        LeclRegex::Action(_) => Vec::new(),
        LeclRegex::Sequence(parts) => {
            match &parts.iter().filter(|part| !is_idle(part)).cloned().collect::<Vec<_>>()[..] {
                [] => Vec::new(),
                [only] => pieces(only),
                [first, rest @ ..] if is_blank(first) && pattern::is_nullable(first) => {
                    [pieces(first), pieces(&LeclRegex::Sequence(rest.to_vec()))].concat()
                }
                _ => vec![regex.clone()],
            }
        }
        LeclRegex::Class(..) => vec![regex.clone()],
    }
}

fn is_blank(regex: &LeclRegex) -> bool {
    !regex.any(
        &|part| matches!(part, LeclRegex::Class(class, _) if class.iter().any(|byte| byte > b' ')),
    )
}

impl Flags {
    /// The counters that some unit sets, and that each unit sets or resets on all paths or on none.
    fn of(lecl: &Lecl) -> Self {
        let changes = |regex: &LeclRegex, flag| {
            regex.any(&|part| matches!(part, &LeclRegex::Action(Action::Count(number, _)) if number == flag))
        };
        let is_flag = |&flag: &u8| {
            lecl.units.iter().flat_map(|unit| top_parts(&unit.regex)).all(|part| match part {
                LeclRegex::Action(Action::Count(_, Count::Set | Count::Reset)) => true,
                _ => !changes(part, flag),
            })
        };
        let set =
            lecl.units.iter().flat_map(|unit| top_parts(&unit.regex)).filter_map(
                |part| match part {
                    &LeclRegex::Action(Action::Count(number, Count::Set)) => Some(number),
                    _ => None,
                },
            );
        let set: std::collections::BTreeSet<_> = set.collect();
        Self(set.into_iter().filter(is_flag).take(MAX_FLAGS).collect())
    }

    fn bit(&self, counter: u8) -> Option<usize> {
        self.0.iter().position(|&flag| flag == counter).map(|index| 1 << index)
    }

    fn name(&self, mode: usize) -> String {
        let set = self.0.iter().filter(|&&flag| self.bit(flag).is_some_and(|bit| mode & bit != 0));
        let name: String = set.map(|flag| format!("_{flag}")).collect();
        if name.is_empty() { "main".to_owned() } else { format!("set{name}") }
    }

    fn after(&self, regex: &LeclRegex, mode: usize) -> usize {
        top_parts(regex).iter().fold(mode, |mode, part| match *part {
            LeclRegex::Action(Action::Count(number, Count::Set)) => {
                mode | self.bit(number).unwrap_or(0)
            }
            LeclRegex::Action(Action::Count(number, _)) => mode & !self.bit(number).unwrap_or(0),
            _ => mode,
        })
    }

    /// Whether a condition holds in a mode, if that is known.
    fn value(&self, condition: &Condition, mode: usize) -> Option<bool> {
        let values = |parts: &[Condition]| {
            parts.iter().map(|part| self.value(part, mode)).collect::<Option<Vec<_>>>()
        };
        match condition {
            Condition::IsSet(number) => Some(mode & self.bit(*number)? != 0),
            Condition::IsReset(number) => Some(mode & self.bit(*number)? == 0),
            Condition::Not(part) => self.value(part, mode).map(|value| !value),
            Condition::All(parts) => Some(!values(parts)?.contains(&false)),
            Condition::Any(parts) => Some(values(parts)?.contains(&true)),
            Condition::FirstColumn | Condition::LastColumn | Condition::User(_) => None,
        }
    }

    /// An expression without the classes that can't match in a mode. What only a user's code
    /// could make true is false, as it is when there is no code.
    fn specialize(&self, regex: &LeclRegex, mode: usize) -> LeclRegex {
        let all =
            |parts: &[LeclRegex]| parts.iter().map(|part| self.specialize(part, mode)).collect();
        match regex {
            LeclRegex::Class(class, Guard::When(condition)) => {
                let is_idle = match condition {
                    Condition::User(_) => true,
                    Condition::IsSet(number) => self.bit(*number).is_none(),
                    _ => false,
                };
                if self.value(condition, mode).unwrap_or(!is_idle) {
                    LeclRegex::Class(*class, Guard::None)
                } else {
                    LeclRegex::Choice(Vec::new())
                }
            }
            LeclRegex::Class(..) | LeclRegex::Action(_) => regex.clone(),
            LeclRegex::Sequence(parts) => LeclRegex::Sequence(all(parts)),
            LeclRegex::Choice(parts) => LeclRegex::Choice(all(parts)),
            LeclRegex::Repeat(part, minimum) => {
                LeclRegex::Repeat(self.specialize(part, mode).into(), *minimum)
            }
            LeclRegex::Erased(part) => LeclRegex::Erased(self.specialize(part, mode).into()),
        }
    }
}

fn top_parts(regex: &LeclRegex) -> &[LeclRegex] {
    if let LeclRegex::Sequence(parts) = regex { parts } else { std::slice::from_ref(regex) }
}
