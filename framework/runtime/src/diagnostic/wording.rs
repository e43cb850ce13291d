//! The words of syntax messages, which a language may replace.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

/// The texts of the messages about wrong syntax, in one human language.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Wording {
    tongue: Tongue,
    replaced: Arc<BTreeMap<Message, String>>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
enum Tongue {
    #[default]
    English,
    French,
}

macro_rules! messages {
    ($($message:ident $key:literal $english:literal $french:literal)*) => {
        /// One phrase of a [`Wording`]. Its text has holes, such as `{found}`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
        #[non_exhaustive]
        pub enum Message {
            $(#[doc = concat!("`", $key, "`: \"", $english, "\"")] $message,)*
        }

        impl Message {
            /// Every message, with the key by which a grammar names it.
            pub const KEYS: &[(&str, Self)] = &[$(($key, Self::$message)),*];

            fn text(self, tongue: Tongue) -> &'static str {
                match (self, tongue) {
                    $((Self::$message, Tongue::English) => $english, (Self::$message, Tongue::French) => $french,)*
                }
            }
        }
    };
}

messages! {
    Missing "missing" "missing {expected} before {found}" "il manque {expected} avant {found}"
    Unexpected "unexpected" "unexpected {found}" "on n'attendait pas {found}"
    Wrong "wrong" "expected {expected}, found {found}" "on attendait {expected}, et non {found}"
    Misspelt "misspelt" "{found} looks like a misspelt {expected}" "{found} est sans doute {expected}, mal orthographié"
    Reserved "reserved" "{found} is a keyword, so it can't be {expected}" "{found} est un mot-clé, et ne peut pas être {expected}"
    Undeclared "undeclared" "{found} is not declared as {expected}" "{found} n'est pas déclaré comme {expected}"
    Stray "stray" "{found} has no place in this language" "{found} n'existe pas dans ce langage"
    Unclosed "unclosed" "missing {expected} to close {opener}" "il manque {expected} pour fermer {opener}"
    Unopened "unopened" "{found} has nothing to close" "{found} ne ferme rien"
    EarlyEnd "early_end" "the text ends too early" "le texte s'arrête trop tôt"
    UnclosedToken "unclosed_token" "this string is not closed" "cette chaîne n'est pas fermée"
    UnclosedComment "unclosed_comment" "this comment is not closed" "ce commentaire n'est pas fermé"
    Expected "expected" "expected {expected}" "on attendait {expected}"
    Opener "opener" "it opens here" "il s'ouvre ici"
    Noticed "noticed" "the fault shows here" "l'erreur se voit ici"
    Resumed "resumed" "reading goes on from here" "la lecture reprend ici"
    Insert "insert" "insert {expected}" "insérez {expected}"
    Remove "remove" "remove {found}" "supprimez {found}"
    Replace "replace" "replace {found} with {expected}" "remplacez {found} par {expected}"
    CloseWith "close_with" "close it with {expected}" "fermez avec {expected}"
    Invented "invented" "{found} is made up: write what you meant in its place" "{found} est inventé : écrivez à sa place ce que vous vouliez"
    EndOfText "end_of_text" "the end of the text" "la fin du texte"
    Or "or" "{first} or {last}" "{first} ou {last}"
    Then "then" "{first}, then {last}" "{first}, puis {last}"
    OneOf "one_of" "a {name}" "« {name} »"
    LineEnd "line_end" "a line end" "une fin de ligne"
    EndOfLine "end_of_line" "the end of the line" "la fin de la ligne"
    EarlyLineEnd "early_line_end" "the line ends too early" "la ligne s'arrête trop tôt"
    IndentedBlock "indented_block" "an indented block" "un bloc en retrait"
    EndOfBlock "end_of_block" "the end of the block" "la fin du bloc"
    Indented "indented" "this line is indented, but no block opens before it" "cette ligne est en retrait, mais aucun bloc ne s'ouvre avant elle"
    NotIndented "not_indented" "this line must be indented, to start a block" "cette ligne doit être en retrait, pour commencer un bloc"
    Misaligned "misaligned" "the indentation of this line is not that of its block" "le retrait de cette ligne n'est pas celui de son bloc"
    MixedTabs "mixed_tabs" "this indentation mixes tabs and spaces unlike that of its block" "ce retrait mêle tabulations et espaces autrement que celui de son bloc"
    Reindent "reindent" "start the line in column {expected}" "commencez la ligne en colonne {expected}"
    LineEndBefore "line_end_before" "the line can't end before {found}" "la ligne ne peut pas finir avant {found}"
    SpaceBefore "space_before" "no space may come before {found}" "aucune espace ne peut précéder {found}"
    Join "join" "move {found} up to what comes before it" "rapprochez {found} de ce qui précède"
    OtherMode "other_mode" "{found} is not read in the scanner's mode {mode}" "{found} n'est pas lu dans le mode {mode} de l'analyseur lexical"
}

impl Wording {
    /// The default wording.
    pub fn english() -> Self {
        Self::default()
    }

    /// The French wording.
    pub fn french() -> Self {
        Self { tongue: Tongue::French, ..Self::default() }
    }

    /// Replaces one text. It may use the holes of the English one.
    #[must_use]
    pub fn with(mut self, message: Message, text: impl Into<String>) -> Self {
        Arc::make_mut(&mut self.replaced).insert(message, text.into());
        self
    }

    /// The text of a message, with its holes still in it.
    pub fn text(&self, message: Message) -> &str {
        self.replaced.get(&message).map_or(message.text(self.tongue), String::as_str)
    }

    pub(crate) fn say(&self, message: Message, fillers: &[(&str, &str)]) -> String {
        let mut pieces = self.text(message).split('{');
        let mut said = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let filler =
                |(hole, rest)| Some((fillers.iter().find(|(name, _)| *name == hole)?.1, rest));
            said.extend(
                piece.split_once('}').and_then(filler).map_or(["{", piece], <[&str; 2]>::from),
            );
        }
        said
    }

    /// A symbol named `ArrayType` as "an array type".
    pub(crate) fn one_of(&self, name: &str) -> String {
        let mut words = String::new();
        let mut previous = ' ';
        for character in name.trim_matches(['%', '<', '>']).chars() {
            if character.is_uppercase() && previous.is_lowercase() {
                words.push(' ');
            }
            words.extend(if character == '_' { ' ' } else { character }.to_lowercase());
            previous = character;
        }
        // An abbreviation such as `NL` is no word.
        if name.bytes().all(|byte| byte.is_ascii_uppercase() && !b"AEIOUY".contains(&byte))
            && name.len() > 1
        {
            return format!("`{name}`");
        }
        let said = self.say(Message::OneOf, &[("name", &words)]);
        let needs_an = words.starts_with(['a', 'e', 'i', 'o', 'u'])
            && !words.starts_with("uni")
            && !words.starts_with("us");
        match said.strip_prefix("a ") {
            Some(rest) if needs_an && self.tongue == Tongue::English => format!("an {rest}"),
            _ => said,
        }
    }

    /// "a, b or c", or "a, b, then c".
    pub(crate) fn join(&self, last_joint: Message, items: &[String]) -> String {
        match items {
            [first @ .., last] if !first.is_empty() => {
                self.say(last_joint, &[("first", &first.join(", ")), ("last", last)])
            }
            _ => items.concat(),
        }
    }
}
