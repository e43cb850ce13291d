//! FACE's grammars in the framework's model.

use indexmap::{IndexMap, IndexSet};
use ramure::names::DeclarationId;
use ramure::schema::{self, ActionId, TerminalId};
use ramure::{Diagnostic, Parse, Span};
use ramure_grammar::{Builder, Language, error};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::codes;
use crate::program::{Axiom, Grammar, Lexical, Program, RuleNumber, Symbol, Terminal};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Each numbered rule has an action, and a terminal is a morphology with its procedure.
    Translate,
    /// Procedures play no part.
    Recognise,
}

pub struct Lowered {
    pub language: Language,
    /// What the words of each terminal leave, if it is a morphology.
    pub lexicals: FxHashMap<TerminalId, Lexical>,
    pub numbers: FxHashMap<ActionId, RuleNumber>,
}

struct Lowering<'a> {
    program: &'a Program,
    purpose: Purpose,
    builder: Builder,
    /// The names of the nonterminals so far.
    names: FxHashSet<&'a str>,
    lexicals: FxHashMap<TerminalId, Lexical>,
    numbers: FxHashMap<ActionId, RuleNumber>,
}

/// The grammars of a program, as one language for any command, even if FADA would refuse them.
///
/// Its start symbols are the program's axioms. The first is the one by which it analyses its text.
pub fn grammars(parse: Parse) -> Result<Language, Vec<Diagnostic>> {
    let analysis = crate::check::translation().run(parse);
    if analysis.has_errors() {
        return Err(analysis.diagnostics);
    }
    let Some(program) = analysis.get::<Program>().filter(|it| !it.grammars.is_empty()) else {
        let start = analysis.tree.root().span().at_start();
        return Err(vec![error(codes::NO_RULES, start, "this program has no grammar")]);
    };
    Ok(lower(program, &axioms(program), Purpose::Recognise)?.language)
}

/// The axioms that a program is known to need, the one of its text first: those that it names, and
/// in each grammar the first nonterminal and each next one that those before do not lead to.
pub fn axioms(program: &Program) -> Vec<Axiom> {
    let mut axioms = IndexSet::<Axiom>::from_iter(program.axiom_of_text);
    for (&id, grammar) in &program.grammars {
        let mut known = IndexSet::new();
        for &symbol in grammar.nonterminals.keys() {
            if !known.contains(&symbol) {
                axioms.insert(Axiom { grammar: id, symbol });
                known.extend(grammar.reached(&[symbol]));
            }
        }
    }
    axioms.extend(&program.named_axioms);
    axioms.into_iter().collect()
}

/// The parts of the grammars that these axioms lead to. There is one axiom at least.
pub fn lower(
    program: &Program,
    axioms: &[Axiom],
    purpose: Purpose,
) -> Result<Lowered, Vec<Diagnostic>> {
    let mut starts = IndexMap::<_, Vec<_>>::new();
    for axiom in axioms {
        starts.entry(axiom.grammar).or_default().push(axiom.symbol);
    }
    let first = &program.grammars[&axioms[0].grammar].name;
    let builder = Builder::new(&first.text, first.span);
    let mut lowering = Lowering {
        program,
        purpose,
        builder,
        names: FxHashSet::default(),
        lexicals: FxHashMap::default(),
        numbers: FxHashMap::default(),
    };
    for (index, (id, starts)) in starts.iter().enumerate() {
        let grammar = &program.grammars[id];
        if index > 0 {
            lowering.builder.next_grammar(&grammar.name.text, grammar.name.span);
        }
        lowering.grammar(grammar, starts).map_err(|fault| vec![*fault])?;
    }
    let Lowering { builder, lexicals, numbers, .. } = lowering;
    Ok(Lowered { language: builder.finish(), lexicals, numbers })
}

impl<'a> Lowering<'a> {
    fn grammar(
        &mut self,
        grammar: &'a Grammar,
        starts: &[DeclarationId],
    ) -> Result<(), Box<Diagnostic>> {
        let reached = grammar.reached(starts);
        let mut nonterminals = FxHashMap::default();
        for (id, word) in grammar.nonterminals.iter().filter(|(id, _)| reached.contains(*id)) {
            let name = if self.names.insert(&word.text) {
                word.text.clone()
            } else {
                format!("{}.{}", grammar.name.text, word.text)
            };
            nonterminals.insert(id, self.builder.nonterminal(&name, word.span));
        }
        for start in starts {
            self.builder.start(nonterminals[start]);
        }

        let terminals = self.terminals(grammar, &reached)?;
        for rule in &grammar.rules {
            if !reached.contains(&rule.left) {
                continue;
            }
            let right = rule.right.iter().map(|(symbol, span)| match symbol {
                Symbol::Nonterminal(id) => (schema::Symbol::Nonterminal(nonterminals[id]), *span),
                Symbol::Terminal(it) => {
                    (schema::Symbol::Terminal(terminals[&self.seen(it)]), *span)
                }
            });
            let right: Vec<_> = right.collect();
            let shown = rule.number.map(|it| it.0);
            let id = self.builder.rule(shown, nonterminals[&rule.left], right, rule.span);
            if let Some(number) = rule.number
                && self.purpose == Purpose::Translate
            {
                self.numbers.insert(self.builder.action(id, &format!("rule_{}", number.0)), number);
            }
        }
        for key in &grammar.recovery {
            if terminals.contains_key(&Terminal::Literal(key.text.clone())) {
                self.builder.recover_at(&key.text, key.span);
            }
        }
        for &(skipped, span) in grammar.skipped.values() {
            self.builder.skip(skipped, span);
        }
        Ok(())
    }

    /// Makes the terminals in the order of the whole grammar, so that a tie between two morphologies
    /// does not depend on the axiom.
    fn terminals(
        &mut self,
        grammar: &Grammar,
        reached: &IndexSet<DeclarationId>,
    ) -> Result<FxHashMap<Terminal, TerminalId>, Box<Diagnostic>> {
        let mut families = IndexMap::<Terminal, IndexMap<Terminal, Span>>::new();
        for rule in &grammar.rules {
            for (symbol, span) in &rule.right {
                let Symbol::Terminal(terminal) = symbol else { continue };
                let family = families.entry(terminal.without_procedure()).or_default();
                if reached.contains(&rule.left) {
                    family.entry(self.seen(terminal)).or_insert(*span);
                }
            }
        }
        let mut ids = FxHashMap::default();
        for (terminal, span) in families.into_values().flatten() {
            let id = match &terminal {
                Terminal::Literal(text) => self.builder.literal(text, span),
                Terminal::Morphology(id, lexical) => {
                    let morphology = &self.program.morphologies[id];
                    let id =
                        self.builder.token(&morphology.name.text, &morphology.pattern, span)?;
                    self.lexicals.insert(id, *lexical);
                    id
                }
            };
            ids.insert(terminal, id);
        }
        Ok(ids)
    }

    /// A terminal as the analyzer tells it from others.
    fn seen(&self, terminal: &Terminal) -> Terminal {
        match self.purpose {
            Purpose::Translate => terminal.clone(),
            Purpose::Recognise => terminal.without_procedure(),
        }
    }
}
