//! `wording french`, and `wording KEY "text"`.

use ramure::Diagnostic;
use ramure::diagnostic::{Message, Wording, codes};
use ramure_grammar::model::{Directive, Value};
use ramure_grammar::{Language, error};

pub(crate) fn build(language: &Language, diagnostics: &mut Vec<Diagnostic>) -> Wording {
    let mut wording = Wording::english();
    let mut replaced = Vec::new();
    for Directive { keyword, arguments } in
        language.directives.iter().filter(|it| it.keyword.text == "wording")
    {
        let message = |key: &str| {
            Message::KEYS.iter().find(|(known, _)| *known == key).map(|&(_, message)| message)
        };
        match &arguments.iter().map(|argument| &argument.value).collect::<Vec<_>>()[..] {
            [Value::Word(tongue)] if tongue == "english" => wording = Wording::english(),
            [Value::Word(tongue)] if tongue == "french" => wording = Wording::french(),
            [Value::Word(key), Value::Text(text)] if message(key).is_some() => {
                if let Some(message) = message(key) {
                    replaced.push((message, text));
                }
            }
            _ => diagnostics.push(
                error(
                    codes::WORDING,
                    keyword.span,
                    "`wording` takes `english`, `french`, or a key and its text",
                )
                .with_note(format!(
                    "the keys are: {}",
                    Message::KEYS.iter().map(|&(key, _)| key).collect::<Vec<_>>().join(", ")
                )),
            ),
        }
    }
    replaced.into_iter().fold(wording, |wording, (message, text)| wording.with(message, text))
}
