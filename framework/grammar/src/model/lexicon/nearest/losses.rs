//! What a lexicon by longest match can't say of a LECL file.

use ramure::Diagnostic;
use ramure::diagnostic::codes;
use ramure::internal::lecl::{Action, Guard, Role};

use super::Flags;
use crate::model::{Followers, Lecl, LeclRegex, LeclUnit};
use crate::warning;

/// One warning for each kind of loss, which names the units that it concerns.
pub(super) fn report(lecl: &Lecl, flags: &Flags, warnings: &mut Vec<Diagnostic>) {
    let mut lose = |message: &str, concerns: &dyn Fn(&LeclUnit) -> bool| {
        let units: Vec<_> = lecl.units.iter().filter(|unit| concerns(unit)).collect();
        if let [first, others @ ..] = &units[..] {
            let loss = warning(codes::NOT_CONVERTED, first.name.span, message);
            let names: Vec<_> = others.iter().map(|unit| unit.name.text.as_str()).collect();
            let note = format!("this is also true of {}", names.join(", "));
            warnings.push(if others.is_empty() { loss } else { loss.with_note(note) });
        }
    };
    let acts = |unit: &LeclUnit, test: &dyn Fn(Action) -> bool| {
        unit.regex.any(&|part| matches!(part, &LeclRegex::Action(action) if test(action)))
    };
    let has_text = |unit: &LeclUnit| {
        let positions = &unit.automaton.positions;
        matches!(unit.role, Role::Token(_)) && positions.iter().any(|position| position.is_kept)
    };
    lose("erasures and actions on the text are lost: the token keeps its source text", &|unit| {
        let edits = |action| {
            !matches!(action, Action::Count(..) | Action::User(_) | Action::Mark | Action::Release)
        };
        has_text(unit)
            && (unit.regex.any(&|part| matches!(part, LeclRegex::Erased(_))) || acts(unit, &edits))
    });
    lose("`@Release` is lost: the token takes all that it matches", &|unit| {
        acts(unit, &|action| action == Action::Release)
    });
    lose("counters are lost, unless units only set and reset them", &|unit| {
        acts(
            unit,
            &|action| matches!(action, Action::Count(number, _) if flags.bit(number).is_none()),
        )
    });
    lose("the user's actions are lost: put a scanner of your own around this one", &|unit| {
        unit.post_action.is_some() || acts(unit, &|action| matches!(action, Action::User(_)))
    });
    lose("predicates are lost: those on columns always hold, and the user's never", &|unit| {
        unit.regex.any(&|part| matches!(part, LeclRegex::Class(_, Guard::When(test)) if flags.value(test, 0).is_none()))
    });
    lose("`&True` settles only the choices inside its own unit", &|unit| {
        let mut firsts = unit.automaton.first.iter().map(|edge| &unit.automaton.positions[edge.to]);
        firsts.any(|first| first.guard == Guard::True)
    });
    lose("contexts are lost: the longest match wins, whatever follows", &|unit| {
        unit.is_unbounded || !matches!(&unit.followers, Followers::AllBut(but) if but.is_empty())
    });
    lose("`Reduce>Shift` is lost: the longest match wins", &|unit| {
        unit.priorities.reduce_over_shift
    });
    lose("a keyword is matched by its spelling, and not looked up in the kept text", &|unit| {
        unit.keywords.iter().any(|(word, _)| !unit.automaton.accepts(word.as_bytes()))
    });
    lose("`Eof` is lost: the text ends where its file does", &|unit| {
        unit.role == Role::Eof && !unit.automaton.first.is_empty()
    });
    lose("`Include` becomes a comment: declare it with `include`", &|unit| {
        unit.role == Role::Include
    });
    if let Some((_, span)) = lecl.codes {
        warnings.push(warning(codes::NOT_CONVERTED, span, "the internal code is lost"));
    }
}
