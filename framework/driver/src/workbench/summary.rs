//! The plain report of `grammar`, and its classification.

use std::fmt;

use ramure::Analyzer;
use ramure::internal::schema::ProductionId;
use ramure_grammar::{Bnf, Language};
use ramure_tables::{Analysis, Method};
use serde::Serialize;

use super::views::sizes;

/// How many obstacles are shown for each method. All the methods then fit on a screen or two.
const SHOWN: usize = 3;

#[derive(Serialize)]
pub(crate) struct Summary {
    method: String,
    rules: usize,
    #[serde(flatten)]
    lr: Option<LrSummary>,
    #[serde(skip_serializing_if = "Option::is_none")]
    classes: Option<Vec<String>>,
    #[serde(skip)]
    details: Details,
}

#[derive(Serialize)]
struct LrSummary {
    states: usize,
    shift_reduce: usize,
    reduce_reduce: usize,
}

/// What only people are told.
#[derive(Default)]
struct Details {
    language: String,
    scanner: String,
    reason: Option<&'static str>,
    bytes: Option<usize>,
    verdicts: Vec<Verdict>,
}

/// Whether a method takes a grammar.
pub(super) struct Verdict {
    pub method: Method,
    /// The first obstacles, each with its rules.
    pub obstacles: Vec<(String, Vec<String>)>,
    pub has_more: bool,
}

impl Summary {
    pub fn new(Analysis { language, bnf, scanner, parser }: &Analysis<'_>, classify: bool) -> Self {
        let rules = language.written_rule_count();
        let lr = parser.automaton().map(|lr| {
            let counts = lr.counts(language);
            LrSummary {
                states: lr.state_count(language),
                shift_reduce: counts.shift_reduce,
                reduce_reduce: counts.reduce_reduce,
            }
        });
        let verdicts = if classify { Verdict::all(language, bnf) } else { Vec::new() };
        let fitting = verdicts.iter().filter(|verdict| verdict.obstacles.is_empty());
        let classes = if classify {
            Some(fitting.map(|verdict| verdict.method.to_string()).collect())
        } else {
            None
        };
        let language = language.name.text.clone();
        let scanner = scanner.summary();
        let details = Details { language, scanner, reason: parser.reason, bytes: None, verdicts };
        Self { method: parser.method().to_string(), rules, lr, classes, details }
    }

    pub fn measure(&mut self, analyzer: &Analyzer) {
        self.details.bytes =
            Some(sizes::in_bytes(&ramure::internal::analyzer::parts(analyzer).parser));
    }
}

impl Verdict {
    pub fn all(language: &Language, bnf: &Bnf) -> Vec<Self> {
        let show = |&id: &ProductionId| {
            let production = bnf.show_production(id, None);
            let rule = bnf.origins[id].rule;
            let number = rule.and_then(|rule| language.rules[rule].number);
            match number {
                Some(number) => format!("rule {number}: {production}"),
                None => production.clone(),
            }
        };
        let verdicts = Method::classes().map(|method| {
            let all = method.obstacles(language, bnf);
            let shown = all.iter().take(SHOWN);
            let obstacles =
                shown.map(|one| (one.message.clone(), one.productions.iter().map(show).collect()));
            Self { method, obstacles: obstacles.collect(), has_more: all.len() > SHOWN }
        });
        verdicts.collect()
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { language, scanner, reason, bytes, verdicts } = &self.details;
        writeln!(f, "language   {language}\nrules      {}\nscanner    {scanner}", self.rules)?;
        let reason = reason.map(|reason| format!(", since {reason}"));
        writeln!(f, "method     {}{}", self.method, reason.unwrap_or_default())?;
        let states = self.lr.as_ref().map(|lr| format!("{} states", lr.states));
        let size: Vec<_> = states
            .into_iter()
            .chain(bytes.map(|bytes| format!("packed in {bytes} bytes")))
            .collect();
        if !size.is_empty() {
            writeln!(f, "parser     {}", size.join(", "))?;
        }
        if let Some(LrSummary { shift_reduce, reduce_reduce, .. }) = self.lr {
            writeln!(f, "conflicts  {shift_reduce} shift/reduce, {reduce_reduce} reduce/reduce")?;
        }
        if !verdicts.is_empty() {
            writeln!(f)?;
        }
        for verdict in verdicts {
            verdict.fmt(f)?;
        }
        Ok(())
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{:22} {}", self.method, if self.obstacles.is_empty() { "yes" } else { "no" })?;
        for (message, rules) in &self.obstacles {
            writeln!(f, "    {message}")?;
            for rule in rules {
                writeln!(f, "        {rule}")?;
            }
        }
        if self.has_more { writeln!(f, "    and more") } else { Ok(()) }
    }
}
