//! The `repair` declarations of a `.ram` grammar.

use ramure::Diagnostic;
use ramure::diagnostic::codes;
use ramure::internal::repair::{Hints, KnownSlip, Matcher, TerminalHints};
use ramure::internal::scanner::Slip;
use ramure::internal::schema::{TerminalForm, without_arguments};
use ramure::schema::{Schema, TerminalId};
use ramure_grammar::error;
use ramure_grammar::model::{Argument, Directive, Value};

const FORMS: &str = "the hints are:
repair insert COST TOKENS, repair delete COST TOKENS, where COST is 1 to 1000, or `never`
repair key TOKENS
repair pair OPENER CLOSER
repair name SYMBOL \"words\"
repair slip TOKENS [as TOKENS | stop] error [once] \"message\", where `to` among the first stands for any tokens";

type Checked<T> = Result<T, Box<Diagnostic>>;

pub(super) fn apply(schema: &Schema, directive: &Directive, hints: &mut Hints) -> Checked<()> {
    let malformed = || {
        Box::new(
            error(
                codes::REPAIR_HINT,
                directive.keyword.span,
                "this hint has none of the known forms",
            )
            .with_note(FORMS),
        )
    };
    let Some((verb, rest)) = directive.arguments.split_first() else { return Err(malformed()) };
    let mut set = |tokens: &[Argument], change: &dyn Fn(&mut TerminalHints)| {
        for token in tokens {
            change(&mut hints.terminals[terminal(schema, token)?]);
        }
        Ok(())
    };
    let cost = |argument: &Argument| match argument.value {
        Value::Number(cost @ 1..=1000) => Ok(Some(cost)),
        _ if word(argument) == "never" => Ok(None),
        _ => Err(malformed()),
    };
    match (word(verb), rest) {
        ("insert", [first, tokens @ ..]) => {
            cost(first).and_then(|cost| set(tokens, &|hints| hints.insertion = cost))
        }
        ("delete", [first, tokens @ ..]) => {
            cost(first).and_then(|cost| set(tokens, &|hints| hints.deletion = cost))
        }
        ("key", tokens) => set(tokens, &|hints| hints.is_key = true),
        ("pair", [opener, _]) => terminal(schema, opener)
            .and_then(|opener| set(&rest[1..], &|hints| hints.openers.push(opener))),
        ("name", [symbol, Argument { value: Value::Text(display), .. }]) => {
            let is_rule = schema
                .nonterminals
                .iter()
                .any(|info| without_arguments(&info.name) == word(symbol));
            if !is_rule && !schema.labels.iter().any(|label| label == word(symbol)) {
                return set(&rest[..1], &|hints| hints.display = Some(display.clone()));
            }
            let classes = hints
                .classes
                .iter_mut()
                .filter(|class| without_arguments(&class.name) == word(symbol));
            for class in classes {
                class.display = Some(display.clone());
            }
            Ok(())
        }
        ("slip", _) => slip(schema, rest)?.map(|slip| hints.slips.push(slip)).ok_or_else(malformed),
        _ => Err(malformed()),
    }
}

fn slip(schema: &Schema, arguments: &[Argument]) -> Checked<Option<KnownSlip>> {
    let mut halves = arguments.splitn(2, |argument| word(argument) == "error");
    let (Some(tokens), Some([flags @ .., Argument { value: Value::Text(message), .. }])) =
        (halves.next(), halves.next())
    else {
        return Ok(None);
    };
    let ends_text = tokens.last().is_some_and(|last| word(last) == "stop");
    let mut halves = tokens[..tokens.len() - usize::from(ends_text)]
        .splitn(2, |argument| word(argument) == "as");
    let pattern = halves.next().unwrap_or_default();
    let meaning = halves.next().unwrap_or_default();
    let matcher = |argument: &Argument| match &argument.value {
        Value::Text(text) => {
            Ok(schema.literal(text).map_or_else(|| Matcher::Text(text.clone()), Matcher::Terminal))
        }
        _ if word(argument) == "to" => Ok(Matcher::Gap),
        _ => terminal(schema, argument).map(Matcher::Terminal),
    };
    let known = KnownSlip {
        pattern: pattern.iter().map(matcher).collect::<Checked<_>>()?,
        meaning: meaning.iter().map(|token| terminal(schema, token)).collect::<Checked<_>>()?,
        ends_text,
        slip: Slip { message: message.clone(), once: !flags.is_empty() },
    };
    let has_both_ends = [pattern.first(), pattern.last()]
        .iter()
        .all(|end| end.is_some_and(|end| word(end) != "to"));
    let is_well_formed = has_both_ends && flags.iter().all(|flag| word(flag) == "once");
    Ok(if is_well_formed { Some(known) } else { None })
}

fn word(argument: &Argument) -> &str {
    if let Value::Word(word) = &argument.value { word } else { "" }
}

fn terminal(schema: &Schema, argument: &Argument) -> Checked<TerminalId> {
    let found = match &argument.value {
        Value::Text(text) => schema.literal(text),
        Value::Word(name) => schema.terminal(name).filter(|&id| {
            matches!(schema.terminals[id].form, TerminalForm::Generic | TerminalForm::Layout)
        }),
        Value::Number(_) => None,
    };
    found.ok_or_else(|| {
        error(codes::UNDEFINED, argument.span, "this is not a token of the grammar")
            .with_note("a keyword or a mark stands between double quotes")
            .into()
    })
}
