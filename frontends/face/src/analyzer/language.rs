//! A FACE grammar in the framework's model.

use indexmap::{IndexMap, IndexSet};
use ramure::names::DeclarationId;
use ramure::schema::{self, ActionId, TerminalId};
use ramure::{Diagnostic, Parse, Span};
use ramure_grammar::{Builder, Language, error};
use rustc_hash::FxHashMap;

use crate::program::{Axiom, Grammar, Lexical, Program, RuleNumber, Symbol, Terminal};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Each numbered rule has an action, and a terminal is a morphology with its procedure.
    Translate,
    /// Procedures play no part.
    FindErrors,
    /// Nor do they here, and the framework's scanner reads the text.
    Export,
}

pub struct Lowered {
    pub language: Language,
    /// Each terminal, and where it first stands.
    pub terminals: IndexMap<Terminal, (TerminalId, Span)>,
    pub numbers: FxHashMap<ActionId, RuleNumber>,
}

/// The first grammar of a program, as a language for any command, even if FADA would refuse it.
pub fn first_grammar(parse: Parse) -> Result<Language, Vec<Diagnostic>> {
    let analysis = crate::check::translation().run(parse);
    if analysis.has_errors() {
        return Err(analysis.diagnostics);
    }
    let program = analysis.get::<Program>();
    let Some((program, &id)) = program.and_then(|it| Some((it, it.grammars.first()?.0))) else {
        let start = analysis.tree.root().span().at_start();
        return Err(vec![error("no-rules", start, "this program has no grammar")]);
    };
    let starts: Vec<_> = roots(program, id).iter().map(|axiom| axiom.symbol).collect();
    Ok(lower(program, id, &starts, Purpose::Export)?.language)
}

/// The first nonterminal, and each next one that those before do not lead to.
pub fn roots(program: &Program, id: DeclarationId) -> Vec<Axiom> {
    let grammar = &program.grammars[&id];
    let (mut roots, mut known) = (Vec::new(), IndexSet::new());
    for &symbol in grammar.nonterminals.keys() {
        if !known.contains(&symbol) {
            roots.push(Axiom { grammar: id, symbol });
            known.extend(reached(grammar, &[symbol]));
        }
    }
    roots
}

/// The part of a grammar that these start symbols lead to.
pub fn lower(
    program: &Program,
    id: DeclarationId,
    starts: &[DeclarationId],
    purpose: Purpose,
) -> Result<Lowered, Vec<Diagnostic>> {
    let grammar = &program.grammars[&id];
    let reached = reached(grammar, starts);
    let mut builder = Builder::new(&grammar.name.text, grammar.name.span);
    let kept = grammar.nonterminals.iter().filter(|(id, _)| reached.contains(*id));
    let nonterminals: FxHashMap<_, _> =
        kept.map(|(&id, name)| (id, builder.nonterminal(&name.text, name.span))).collect();
    starts.iter().for_each(|start| builder.start(nonterminals[start]));

    let (mut terminals, mut numbers) = (IndexMap::new(), FxHashMap::default());
    for rule in grammar.rules.iter().filter(|rule| reached.contains(&rule.left)) {
        let mut right = Vec::new();
        for (symbol, span) in &rule.right {
            let terminal = match symbol {
                Symbol::Nonterminal(id) => {
                    right.push((schema::Symbol::Nonterminal(nonterminals[id]), *span));
                    continue;
                }
                Symbol::Terminal(Terminal::Morphology(id, _)) if purpose != Purpose::Translate => {
                    Terminal::Morphology(*id, Lexical::Nothing)
                }
                Symbol::Terminal(terminal) => terminal.clone(),
            };
            let &mut (id, _) =
                terminals.entry(terminal.clone()).or_insert_with(|| match &terminal {
                    Terminal::Literal(text) => (builder.literal(text, *span), *span),
                    Terminal::Morphology(id, _) => {
                        (builder.token(&program.morphologies[id].name.text, *span), *span)
                    }
                });
            right.push((schema::Symbol::Terminal(id), *span));
        }
        let shown = rule.number.map_or(0, |number| number.0);
        let id = builder.rule(shown, nonterminals[&rule.left], right, rule.span);
        if let Some(number) = rule.number.filter(|_| purpose == Purpose::Translate) {
            numbers.insert(builder.action(id, &format!("rule_{shown}")), number);
        }
    }
    for key in &grammar.recovery {
        if terminals.contains_key(&Terminal::Literal(key.text.clone())) {
            builder.recover_at(&key.text, key.span);
        }
    }
    if purpose == Purpose::Export {
        for (terminal, &(token, span)) in &terminals {
            if let Terminal::Morphology(id, _) = terminal {
                let pattern = &program.morphologies[id].pattern;
                builder.pattern(token, pattern, span).map_err(|fault| vec![*fault])?;
            }
        }
        for (character, skipped) in &grammar.skipped {
            builder.skip(&character.to_string(), skipped.span);
        }
    }
    Ok(Lowered { language: builder.finish(), terminals, numbers })
}

fn reached(grammar: &Grammar, starts: &[DeclarationId]) -> IndexSet<DeclarationId> {
    let mut reached: IndexSet<_> = starts.iter().copied().collect();
    let mut next = 0;
    while let Some(&left) = reached.get_index(next) {
        let rules = grammar.rules.iter().filter(|rule| rule.left == left);
        reached.extend(rules.flat_map(|rule| &rule.right).filter_map(|(symbol, _)| match symbol {
            Symbol::Nonterminal(id) => Some(*id),
            Symbol::Terminal(_) => None,
        }));
        next += 1;
    }
    reached
}
