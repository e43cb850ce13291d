//! Writes a language for Bison, with its regular operators expanded.

use std::fmt::Write;

use ramure::Diagnostic;
use ramure::internal::schema::{NonterminalRole, ProductionId, ProductionRole, TerminalForm};
use ramure::schema::{NonterminalId, Symbol, TerminalId};
use ramure_grammar::model::{DefaultMethod, ExprKind, Priority};
use ramure_grammar::{Bnf, Language, sets};
use typed_index_collections::TiVec;

use super::names::Namer;
use super::priorities::Levels;
use super::{commented, not_converted, sections, wrapped};

const RESERVED: &[&str] = &["error", "YYEOF", "YYerror", "YYUNDEF", "YYEMPTY"];

struct Printer<'a> {
    language: &'a Language,
    bnf: Bnf,
    terminals: TiVec<TerminalId, String>,
    /// How each nonterminal is written in a right part. That of an inner action is its code.
    nonterminals: TiVec<NonterminalId, String>,
    /// The `%token` lines.
    tokens: String,
    levels: Levels,
    /// A token with no priority, for a rule that refuses that of its last terminal.
    no_priority: String,
}

/// The text of a Bison file with the same syntax, and a warning for each thing that it can't say.
pub fn yacc(language: &Language, warnings: &mut Vec<Diagnostic>) -> String {
    let printer = Printer::new(language);
    printer.report_losses(warnings);
    let productions = &printer.bnf.schema.productions;
    let mut ids: Vec<_> = productions.keys().collect();
    ids.retain(|&id| {
        let production = &productions[id];
        production.role != ProductionRole::Accept
            && !printer.nonterminals[production.left].starts_with('{')
    });
    // Helpers come last, so that a grammar without them keeps its numbers.
    ids.sort_by_key(|&id| productions[id].role == ProductionRole::Helper);
    let runs = ids.chunk_by(|&a, &b| productions[a].left == productions[b].left);
    let head = [
        printer.settings(),
        printer.tokens.clone(),
        printer.levels.declarations("%"),
        "%%\n".to_owned(),
    ];
    sections(head.into_iter().chain(runs.map(|run| printer.definition(run))))
}

impl<'a> Printer<'a> {
    fn new(language: &'a Language) -> Self {
        let bnf = Bnf::new(language);
        let mut namer = Namer::new(char::is_ascii_alphabetic, RESERVED);
        let wanted = bnf.schema.nonterminals.iter().map(|one| match one.role {
            NonterminalRole::List { .. } => format!("{} list", one.name),
            _ => one.name.clone(),
        });
        let wanted: Vec<_> = wanted.collect();
        let wanted: Vec<_> = wanted.iter().map(|name| (name.as_str(), "rule")).collect();
        let mut nonterminals: TiVec<NonterminalId, _> = namer.name_all(&wanted).into();
        let mut uses: TiVec<NonterminalId, _> = vec![0; nonterminals.len()].into();
        for production in &bnf.schema.productions {
            for id in sets::nonterminals_of(&production.right) {
                uses[id] += 1;
            }
        }
        // Bison makes a symbol for each inner action, so one that rules share needs a name.
        for (id, info) in bnf.schema.nonterminals.iter_enumerated() {
            if info.role == NonterminalRole::Marker && uses[id] == 1 {
                nonterminals[id] = code(&nonterminals[id]);
            }
        }

        let mut terminals = TiVec::<TerminalId, String>::new();
        let mut declared = Vec::new();
        for (id, terminal) in language.terminals.iter_enumerated() {
            let text = &terminal.name.text;
            let written = match terminal.form {
                TerminalForm::Builtin if id == TerminalId::END => "YYEOF".to_owned(),
                TerminalForm::Builtin => "YYUNDEF".to_owned(),
                _ if language.settings.error_terminal == Some(id) => "error".to_owned(),
                TerminalForm::Literal if text.len() == 1 && text != "\0" => quoted(text, '\''),
                TerminalForm::Literal if !terminals.contains(&quoted(text, '"')) => {
                    // A bare `FILE` or `BEGIN` would clash with the names of C and of Lex.
                    let name = namer.name(&format!("TOKEN {}", text.to_uppercase()), "");
                    declared.push(format!("{name} {}", quoted(text, '"')));
                    quoted(text, '"')
                }
                _ => {
                    declared.push(namer.name(&bnf.show(Symbol::Terminal(id)), "TOKEN"));
                    declared[declared.len() - 1].clone()
                }
            };
            terminals.push(written);
        }
        let no_priority = namer.name("NO_PRIORITY", "");
        if language.rules.iter().any(|rule| rule.priority == Some(Priority::NONE)) {
            declared.push(no_priority.clone());
        }
        let tokens = if declared.is_empty() { String::new() } else { wrapped("%token", declared) };
        let levels = Levels::new(language, &mut namer, |id| Some(terminals[id].clone()));
        Self { language, bnf, terminals, nonterminals, tokens, levels, no_priority }
    }

    fn settings(&self) -> String {
        let language = self.language;
        let mut text = match language.settings.method {
            DefaultMethod::Lalr(_) => String::new(),
            DefaultMethod::LalrOrLr1 | DefaultMethod::Lr1(_) => "%define lr.type ielr\n".to_owned(),
            DefaultMethod::Glr(_) => "%glr-parser\n".to_owned(),
        };
        if let Some(expected) = language.settings.expected {
            if let Some(count) = expected.shift_reduce {
                text += &format!("%expect {count}\n");
            }
            if let Some(count) = expected.reduce_reduce {
                text += &format!("%expect-rr {count}\n");
            }
        }
        text += &wrapped("%start", language.starts.iter().map(|&id| &self.nonterminals[id]));
        let mut has_rules = vec![false; language.nonterminals.len()];
        for rule in &language.rules {
            has_rules[rule.left.index()] = true;
        }
        for (name, _) in self.nonterminals.iter().zip(has_rules).filter(|(_, has)| !has) {
            let _ = writeln!(text, "%nterm {name}");
        }
        text
    }

    fn definition(&self, run: &[ProductionId]) -> String {
        let left = self.bnf.schema.productions[run[0]].left;
        let docs = match self.language.nonterminals.get(left) {
            Some(written) => &written.docs,
            None => "",
        };
        let mut text = format!("{}{}\n", commented("//", docs), self.nonterminals[left]);
        for (index, &id) in run.iter().enumerate() {
            let opener = if index == 0 { "  :" } else { "  |" };
            text += &wrapped(opener, self.right_part(id));
        }
        text + "  ;\n"
    }

    fn right_part(&self, id: ProductionId) -> Vec<String> {
        let production = &self.bnf.schema.productions[id];
        let mut words = Vec::new();
        let mut by_default = None;
        for part in &production.right {
            words.push(match part.symbol {
                Symbol::Terminal(terminal) => {
                    by_default = self.language.terminals[terminal].priority;
                    self.terminals[terminal].clone()
                }
                Symbol::Nonterminal(nonterminal) => self.nonterminals[nonterminal].clone(),
            });
        }
        let ends_with_code = words.last().is_some_and(|last| last.starts_with('{'));
        if words.is_empty() {
            words.push("%empty".to_owned());
        }
        let priority = self.bnf.origins[id].priority;
        if priority != by_default {
            let level = priority.and_then(|priority| self.levels.name(priority));
            words.push(format!("%prec {}", level.unwrap_or(&self.no_priority)));
        }
        match production.action {
            Some(action) => words.push(code(&self.language.actions[action].text)),
            None => {
                if ends_with_code {
                    words.push("{}".to_owned());
                }
            }
        }
        words
    }

    fn report_losses(&self, warnings: &mut Vec<Diagnostic>) {
        let language = self.language;
        if language.extras.is_bare_syntax {
            return;
        }
        let mut warn = |span: Option<_>, message: &str, note| {
            if let Some(span) = span {
                warnings.push(not_converted(span, message, note));
            }
        };
        warn(
            Some(language.name.span),
            "the tokens' patterns, the tree's names and the layout are left out",
            "a Yacc file holds only the syntax: `yylex` gives the tokens",
        );
        let parts = || language.rules.iter().flat_map(|rule| rule.body.descendants());
        let is_regular = |kind: &ExprKind| {
            matches!(kind, ExprKind::Choice(_) | ExprKind::Optional(_) | ExprKind::List { .. })
        };
        warn(
            parts().find(|part| is_regular(&part.kind)).map(|part| part.span),
            "options, choices and lists become rules of their own",
            "the rules' numbers change with them",
        );
        let mut slots = language.rules.iter().flat_map(|rule| &rule.slots);
        warn(
            slots.find(|slot| slot.prefers_shift).map(|slot| slot.span),
            "`@shift` is left out",
            "Bison shifts by default, but reports a conflict: `%expect` accepts those",
        );
        warn(
            language.predicates.first().or(language.tested_kinds.first()).map(|name| name.span),
            "a token under a predicate becomes a token of its own",
            "`yylex` must ask the question",
        );
        warn(
            language.terminals.iter().find(|one| one.fallback.is_some()).map(|one| one.name.span),
            "contextual keywords become reserved",
            "add a rule that takes them as names",
        );
        warn(
            language.newline.as_ref().map(|newline| newline.span).or(language.first_bond()),
            "what line ends, indentation and spaces mean is left out",
            "`yylex` must give the tokens that they stand for",
        );
        warn(
            language.terminals.iter().find(|one| !one.pieces.is_empty()).map(|one| one.name.span),
            "this token is no longer cut into pieces",
            "`yylex` must give the pieces where a rule needs them",
        );
        warn(
            language.rules.iter().find(|rule| rule.splits).map(|rule| rule.span),
            "`@split` is left out",
            "`%glr-parser` follows every conflict, and `%dprec` chooses among readings",
        );
        let marks = language.nonterminals.iter().flat_map(|nonterminal| &nonterminal.marks);
        let marks = marks.chain(parts().flat_map(|part| &part.marks)).map(|mark| mark.name.span);
        warn(
            marks.chain(language.directives.iter().map(|one| one.keyword.span)).min(),
            "marks, and declarations about layout, names and repair, are left out",
            "Yacc has nothing like them",
        );
    }
}

fn code(action: &str) -> String {
    format!("{{ /* {action} */ }}")
}

fn quoted(text: &str, quote: char) -> String {
    let escaped = text.chars().map(|character| match character {
        '\\' | '\n' | '\r' | '\t' => character.escape_default().to_string(),
        _ if character == quote => format!("\\{quote}"),
        _ if character.is_ascii_control() => format!("\\{:03o}", u32::from(character)),
        _ => character.to_string(),
    });
    format!("{quote}{}{quote}", escaped.collect::<String>())
}
