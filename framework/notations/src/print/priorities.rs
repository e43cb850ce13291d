//! The levels of priority of a language, as a notation declares them.

use indexmap::IndexMap;
use ramure::internal::schema::TerminalForm;
use ramure::schema::TerminalId;
use ramure_grammar::Language;
use ramure_grammar::model::{Associativity, Priority};

use super::names::Namer;
use super::wrapped;

/// The words of each level, from the loosest.
pub(super) struct Levels(IndexMap<Priority, Level>);

#[derive(Default)]
struct Level {
    words: Vec<String>,
    /// The word by which a rule takes this level.
    name: Option<String>,
}

impl Levels {
    /// A level that only rules have gets a name of its own.
    pub fn new(
        language: &Language,
        namer: &mut Namer,
        word: impl Fn(TerminalId) -> Option<String>,
    ) -> Self {
        let mut levels = IndexMap::<_, Level>::new();
        let used = super::used_terminals(language);
        for (id, terminal) in language.terminals.iter_enumerated() {
            let (Some(priority), Some(word)) = (terminal.priority, word(id)) else { continue };
            let level = levels.entry(priority).or_default();
            // A token that no rule holds is there to name its level.
            let only_names = !used[id] && terminal.form == TerminalForm::Generic;
            if only_names || level.name.is_none() {
                level.name = Some(word.clone());
            }
            level.words.push(word);
        }
        for priority in language.rules.iter().filter_map(|rule| rule.priority) {
            if priority != Priority::NONE {
                levels.entry(priority).or_default();
            }
        }
        levels.sort_by_key(|priority, _| priority.level);
        for (number, level) in (1..).zip(levels.values_mut()) {
            if level.name.is_none() {
                level.name = Some(namer.name(&format!("level_{number}"), ""));
                level.words.extend(level.name.clone());
            }
        }
        Self(levels)
    }

    /// The word that stands for a priority, unless that is [`Priority::NONE`].
    pub fn name(&self, priority: Priority) -> Option<&str> {
        self.0.get(&priority)?.name.as_deref()
    }

    /// One declaration for each level. The two notations differ only by the `%` of Yacc.
    pub fn declarations(&self, prefix: &str) -> String {
        let declare = |(priority, level): (&Priority, &Level)| {
            let keyword = match priority.associativity {
                Associativity::Left => "left",
                Associativity::Right => "right",
                Associativity::Forbidden => "nonassoc",
                Associativity::Unspecified => "precedence",
            };
            wrapped(&format!("{prefix}{keyword}"), &level.words)
        };
        self.0.iter().map(declare).collect()
    }
}
