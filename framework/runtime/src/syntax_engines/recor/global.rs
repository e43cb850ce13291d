//! Global recovery: skips to a key terminal that can follow some nonterminal.

use std::ops::ControlFlow;

use rustc_hash::FxHashMap;

use super::{ParserRecor, fault, local};
use crate::diagnostic::codes;
use crate::engine::lr::LrParser;
use crate::schema::data::NonterminalRole;
use crate::schema::{NonterminalId, TerminalId};

/// How many symbols a recovery may take off the stack. It keeps many errors over a deep stack
/// linear.
const MAX_POPPED: usize = 2000;
/// At how many depths of the stack one state is tried. Deeper repeats of a recursive rule offer
/// nothing new.
const MAX_REPEATS: usize = 8;

/// Reports the error, and skips at least `forced` tokens.
pub(super) fn recover(
    recor: &ParserRecor,
    parser: &mut LrParser<'_, '_>,
    forced: usize,
) -> ControlFlow<()> {
    report(recor, parser);
    let mut ways = None;
    for skipped in 0.. {
        let token = parser.peek(0);
        if token.terminal() == TerminalId::END {
            parser.session.report(fault(parser, codes::PARSING_STOPS, token, recor.halt.fill(&[])));
            break;
        }
        if skipped >= forced && recor.key_terminals.contains(&token.terminal()) {
            let tokens: Vec<_> =
                (0..recor.validation_length.max(1)).map(|ahead| parser.peek(ahead)).collect();
            let end = tokens.iter().position(|token| token.terminal() == TerminalId::END);
            let checked = &tokens[..end.map_or(tokens.len(), |end| end + 1)];
            let works = |&&(count, nonterminal): &&(usize, NonterminalId)| {
                let mut trial = parser.trial();
                trial.pop(count);
                trial.supply(nonterminal)
                    && checked.iter().all(|token| trial.shift(token.terminal()))
            };
            let ways = ways.get_or_insert_with(|| ways_to_resume(parser));
            if let Some(&(count, nonterminal)) = ways.iter().find(works) {
                let shown: Vec<_> = tokens.iter().map(|&token| recor.show(parser, token)).collect();
                let message =
                    recor.restarting.fill(&Vec::from_iter(shown.iter().map(String::as_str)));
                parser.session.report(fault(parser, codes::PARSING_RESUMES, token, message));
                parser.supply(count, nonterminal);
                return ControlFlow::Continue(());
            }
        }
        local::remove(parser);
    }
    ControlFlow::Break(())
}

fn report(recor: &ParserRecor, parser: &mut LrParser<'_, '_>) {
    let schema = parser.session.schema;
    let token = parser.peek(0);
    let mut expected: Vec<_> =
        parser.expected().into_iter().map(|id| schema.unguarded(id)).collect();
    expected.retain(|&id| !schema.terminals[id].name.is_empty());
    expected.sort_by_key(|&id| (id == TerminalId::END, id));
    expected.dedup();
    if (1..=recor.followers_number).contains(&expected.len()) {
        let names: Vec<_> = expected.iter().map(|&id| recor.name(parser, id)).collect();
        let message = recor.followers.fill(&names);
        parser.session.report(fault(parser, codes::UNEXPECTED_TOKEN, token, message));
    }
    parser.session.report(fault(parser, codes::GLOBAL_RECOVERY, token, recor.detection.fill(&[])));
}

/// How many symbols to pop, and the nonterminal that can come then, the fewest first.
fn ways_to_resume(parser: &LrParser<'_, '_>) -> Vec<(usize, NonterminalId)> {
    let mut ways = Vec::new();
    let mut repeats = FxHashMap::<_, usize>::default();
    for (count, frame) in parser.stack.iter().rev().take(MAX_POPPED + 1).enumerate() {
        let seen = repeats.entry(frame.state).or_default();
        *seen += 1;
        if *seen <= MAX_REPEATS {
            let written = parser.session.schema.nonterminals.iter_enumerated();
            let written = written.filter(|(_, info)| info.role == NonterminalRole::Written);
            let possible = written.filter(|&(id, _)| parser.tables.goto(frame.state, id).is_some());
            ways.extend(possible.map(|(id, _)| (count, id)));
        }
    }
    ways
}
