//! The two kinds of messages of a RECOR file.

use serde::{Deserialize, Serialize};

/// The message of a model.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Message(pub Vec<MessagePart>);

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum MessagePart {
    Text(String),
    /// `$d`: an item of the source.
    Source(usize),
    /// `%d`: an item of the model.
    Model(usize),
}

/// A string in which each `%s` takes an argument, and `^(` to `^)` repeats while some are left.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Format(pub String);

impl Message {
    pub(crate) fn fill(
        &self,
        source: impl Fn(usize) -> String,
        model: impl Fn(usize) -> String,
    ) -> String {
        let part = |part: &MessagePart| match *part {
            MessagePart::Text(ref text) => text.clone(),
            MessagePart::Source(index) => source(index),
            MessagePart::Model(index) => model(index),
        };
        self.0.iter().map(part).collect()
    }
}

impl Format {
    pub(crate) fn fill(&self, arguments: &[&str]) -> String {
        let (before, rest) = self.0.split_once("^(").unwrap_or((&self.0, ""));
        let (repeated, after) = rest.split_once("^)").unwrap_or((rest, ""));
        let rounds = arguments.len().saturating_sub(before.matches("%s").count());
        let whole = [before, &repeated.repeat(rounds), after].concat();
        let mut arguments = arguments.iter().copied();
        let mut fill = |plain: &str| {
            let mut pieces = plain.split("%s");
            let first = pieces.next().unwrap_or_default().to_owned();
            pieces
                .fold(first, |filled, piece| filled + arguments.next().unwrap_or_default() + piece)
        };
        whole.split("%%").map(&mut fill).collect::<Vec<_>>().join("%")
    }
}
