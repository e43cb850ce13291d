//! One self-contained page about a grammar, in which every symbol and state is a link.

mod diagram;
mod states;

use std::collections::BTreeSet;
use std::fmt::Write;

use ramure::internal::schema::NonterminalRole;
use ramure::schema::{NonterminalId, Symbol};
use ramure::source::Sources;
use ramure_grammar::sets::{Sets, TerminalSet};

use super::summary::Verdict;
use super::views::{Bench, LrView, symbols};
use super::words;

const STYLE: &str = include_str!("page.css");

struct Page<'a> {
    bench: &'a Bench<'a>,
    lr: Option<LrView<'a>>,
    text: String,
}

pub(crate) fn page(bench: &Bench<'_>, sources: &Sources) -> String {
    let mut page = Page { bench, lr: bench.lr().ok(), text: String::new() };
    page.head();
    page.methods();
    page.conflicts(sources);
    page.symbols();
    page.states();
    page.text + "</main>\n</body>\n</html>\n"
}

impl Page<'_> {
    fn head(&mut self) {
        let Bench { language, method, parser, .. } = self.bench;
        let name = escape(&language.name.text);
        let mut sections = vec!["Methods", "Rules", "Terminals"];
        if self.lr.is_some() {
            sections.insert(1, "Conflicts");
            sections.push("States");
        }
        let sections: String =
            sections.iter().map(|one| format!("<a href=\"#{one}\"><b>{one}</b></a>")).collect();
        let rules: String =
            language.nonterminals.keys().map(|id| self.link(Symbol::Nonterminal(id))).collect();
        let reason = parser
            .as_ref()
            .and_then(|parser| parser.reason)
            .map(|reason| format!(", since {reason}"));
        let _ = write!(
            self.text,
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>The grammar of {name}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n\
             <nav>{sections}<hr>{rules}</nav>\n<main>\n<h1>The grammar of {name}</h1>\n\
             <p>It has {} rules. The method is <code>{method}</code>{}.</p>\n",
            language.rules.len(),
            escape(&reason.unwrap_or_default()),
        );
    }

    fn methods(&mut self) {
        self.section("Methods");
        self.text += "<dl>\n";
        for Verdict { method, obstacles, .. } in Verdict::all(self.bench.language, &self.bench.bnf)
        {
            let verdict = match obstacles.first() {
                Some((message, rules)) => {
                    let message = escape(message);
                    let rules = escape(&rules.join("\n"));
                    format!("<details><summary>no: {message}</summary><pre>{rules}</pre></details>")
                }
                None => "<span class=\"yes\">yes</span>".to_owned(),
            };
            let _ = writeln!(self.text, "<dt>{method}</dt><dd>{verdict}</dd>");
        }
        self.text += "</dl>\n";
    }

    fn symbols(&mut self) {
        let Bench { language, bnf, .. } = self.bench;
        let sets = Sets::new(bnf);
        let uses = symbols::uses(language, bnf);
        let entered = self.entered_states();
        let places = |page: &Self, symbol| {
            let users =
                uses[bnf.schema.symbol_index(symbol)].iter().map(|&rule| language.rules[rule].left);
            let users = users.collect::<BTreeSet<_>>().into_iter().map(Symbol::Nonterminal);
            let states =
                entered[bnf.schema.symbol_index(symbol)].iter().map(|&number| states::link(number));
            fact("used by", &page.links(users))
                + &fact("leads to states", &states.collect::<Vec<_>>().join(" "))
        };
        self.section("Rules");
        for (id, info) in bnf
            .schema
            .nonterminals
            .iter_enumerated()
            .filter(|(_, one)| one.role != NonterminalRole::Goal)
        {
            let symbol = Symbol::Nonterminal(id);
            let set = |set: &TerminalSet| self.links(words::members(set));
            let facts = [
                fact("nullable", if sets.nullable[id] { "yes" } else { "no" }),
                fact("FIRST", &set(&sets.first[id])),
                fact("FOLLOW", &set(&sets.follow[id])),
                places(self, symbol),
            ];
            let anchor = anchor(symbol);
            let name = escape(&info.name);
            let body = self.definition(id);
            let _ = writeln!(
                self.text,
                "<article id=\"{anchor}\"><h3>{name}</h3>{body}<dl>{}</dl></article>",
                facts.concat()
            );
        }
        self.section("Terminals");
        for terminal in words::terminals(&bnf.schema) {
            let symbol = Symbol::Terminal(terminal);
            let anchor = anchor(symbol);
            let name = escape(&bnf.show(symbol));
            let facts = places(self, symbol);
            let _ = writeln!(
                self.text,
                "<article class=\"brief\" id=\"{anchor}\"><h3>{name}</h3><dl>{facts}</dl></article>"
            );
        }
    }

    /// The diagram of a written nonterminal, or the productions of a helper.
    fn definition(&self, id: NonterminalId) -> String {
        let Bench { language, bnf, .. } = self.bench;
        match language.nonterminals.get(id) {
            Some(written) => {
                let docs = if written.docs.is_empty() {
                    String::new()
                } else {
                    format!("<p>{}</p>", escape(&written.docs))
                };
                format!("{docs}<figure>{}</figure>", diagram::draw(language, &bnf.schema, id))
            }
            None => {
                let productions: Vec<_> =
                    bnf.useful[id].iter().map(|&id| self.production(id, None)).collect();
                format!(
                    "<p>It stands for a part of a rule.</p><pre>{}</pre>",
                    productions.join("\n")
                )
            }
        }
    }

    fn section(&mut self, title: &str) {
        let _ = writeln!(self.text, "<h2 id=\"{title}\">{title}</h2>");
    }

    fn link(&self, symbol: Symbol) -> String {
        let class = if matches!(symbol, Symbol::Terminal(_)) { " class=\"t\"" } else { "" };
        let name = escape(words::bare(&self.bench.bnf.schema, symbol));
        format!("<a{class} href=\"#{}\">{name}</a>", anchor(symbol))
    }

    fn links(&self, symbols: impl Iterator<Item = Symbol>) -> String {
        symbols.map(|symbol| self.link(symbol)).collect::<Vec<_>>().join(" ")
    }
}

fn anchor(symbol: Symbol) -> String {
    match symbol {
        Symbol::Terminal(terminal) => format!("t{}", terminal.index()),
        Symbol::Nonterminal(nonterminal) => format!("n{}", nonterminal.index()),
    }
}

fn fact(name: &str, html: &str) -> String {
    if html.is_empty() { String::new() } else { format!("<dt>{name}</dt><dd>{html}</dd>") }
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
