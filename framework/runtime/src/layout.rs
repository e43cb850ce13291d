//! The tables of the paragrapher.
//!
//! The white space between two tokens belongs to the lowest node that holds both. So a rule's
//! picture is a table that gives a [`Gap`] for each pair of slots that can follow each other, and a
//! part with no token leaves no gap because it is in no pair.

#![allow(missing_docs)]

use std::str::FromStr;

use serde::{Deserialize, Serialize};
use typed_index_collections::TiVec;

use crate::schema::data::{Bond, ProductionId};
use crate::schema::{RuleId, SlotId, TerminalId};

crate::ids! {
    /// Operators of one priority, or the rules of one recursive list.
    #[derive(Serialize, Deserialize)]
    pub struct ChainId;
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Layout {
    pub pictures: TiVec<RuleId, Picture>,
    /// A node and its child of the same chain break as one.
    pub chains: TiVec<ProductionId, Option<ChainId>>,
    pub tightness: TiVec<TerminalId, Tightness>,
    /// No space parts the first from the second.
    pub tight_pairs: Vec<(TerminalId, TerminalId)>,
    pub width: usize,
    pub indent: usize,
    pub keywords: KeywordCase,
    /// All the white space of a text has a meaning, and is left as it is.
    pub keeps_spacing: bool,
    /// A comment that starts its line with one of these is not indented.
    pub at_margin: Vec<String>,
}

/// The sides on which a token takes no space.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Tightness {
    pub before: bool,
    pub after: bool,
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Picture {
    pub places: TiVec<SlotId, SlotLayout>,
    /// The rule is one symbol and says nothing of its layout.
    pub is_wrapper: bool,
}

/// The layout of one slot.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct SlotLayout {
    /// What precedes it, but after the slots of `exceptions`, which are in order.
    pub gap: Gap,
    pub exceptions: Vec<(SlotId, Gap)>,
    /// The indentation of its line in the picture.
    pub level: u8,
    /// The list within a line that it is a part of.
    pub run: Option<Run>,
    /// Where the lines of its own node start.
    pub margin: Margin,
    /// What the parser asks of the gap before it.
    pub bond: Option<Bond>,
    /// `@blank`.
    pub is_set_off: bool,
    /// `@inset`.
    pub is_inset: bool,
    /// `@hug` with no argument.
    pub follows_hug: bool,
    /// `@hug(…)`.
    pub hugs: Vec<RuleId>,
    /// `@flush(…)`.
    pub flushes: Vec<RuleId>,
}

/// A list within a line. It breaks apart from the rest of its rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Run {
    pub first: SlotId,
    pub margin: Margin,
}

/// Where a group goes on when its line is full.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Margin {
    /// Further in than the line on which it started.
    #[default]
    Hanging,
    /// Under its own start if there is room, and else hanging.
    Aligned,
    /// As far in as the line on which it started.
    Level,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Gap {
    pub kind: Break,
    /// No space, where the line goes on.
    pub is_joined: bool,
    /// The indentation of the new line, for the kinds that the picture draws.
    pub level: u8,
    /// The same for comments on lines of their own. It is greater before a closing word.
    pub comment_level: u8,
    pub blank: Blank,
}

/// When a gap ends the line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Break {
    /// Only after a comment that ends its line.
    Never,
    /// When the very next word does not fit.
    #[default]
    LastResort,
    /// Also when that lets the next part stay whole.
    Hang,
    /// When the next part does not fit, or the part before it did not.
    Wrap,
    /// When its list does not fit on one line.
    Stack,
    /// Drawn, but taken back by `@hug` unless a comment ends the line.
    Hugged,
    /// Drawn, and taken when its node does not fit on one line.
    Fit,
    /// Drawn, and always taken.
    Line,
}

/// Whether a line end comes with a blank line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Blank {
    Never,
    /// If the text has one there.
    #[default]
    Kept,
    Always,
}

impl SlotLayout {
    #[inline]
    pub(crate) fn gap_after(&self, previous: SlotId) -> Gap {
        let found = self.exceptions.binary_search_by_key(&previous, |&(slot, _)| slot);
        found.map_or(self.gap, |index| self.exceptions[index].1)
    }
}

impl Break {
    /// Whether the picture has a line end here.
    #[inline]
    pub fn is_drawn(self) -> bool {
        matches!(self, Self::Hugged | Self::Fit | Self::Line)
    }
}

/// The case in which keywords are written. A language in which case matters keeps its own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum KeywordCase {
    /// As each was written.
    #[default]
    Keep,
    /// `begin`
    Lower,
    /// `BEGIN`
    Upper,
    /// `Begin`
    Capitalized,
}

impl FromStr for KeywordCase {
    type Err = &'static str;

    fn from_str(word: &str) -> Result<Self, Self::Err> {
        match word {
            "keep" => Ok(Self::Keep),
            "lower" => Ok(Self::Lower),
            "upper" => Ok(Self::Upper),
            "capitalized" => Ok(Self::Capitalized),
            _ => Err("the case of keywords is `keep`, `lower`, `upper` or `capitalized`"),
        }
    }
}
