//! `lr1` beside Knuth's construction, written here in the plainest way.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use fastrand::Rng;
use ramure::schema::{Symbol, TerminalId};
use ramure_grammar::sets::{self, TerminalSet};
use ramure_grammar::{Bnf, Language};
use ramure_notations::Notation;
use ramure_tables::lr::{self, Automaton, Choice, Item, Lr, Reduction, State, StateId};

type Items = BTreeSet<(Item, TerminalId)>;

fn canonical(language: &Language, bnf: &Bnf) -> Lr {
    let nullable = sets::nullable(&bnf.schema);
    let first = sets::first(bnf, &nullable);
    let follow = |item: Item, lookahead| {
        let mut terminals = Vec::new();
        for part in &bnf.schema.productions[item.production].right[item.dot as usize + 1..] {
            match part.symbol {
                Symbol::Terminal(terminal) => terminals.push(terminal),
                Symbol::Nonterminal(id) => terminals.extend(first[id].ones().map(TerminalId::new)),
            }
            if !sets::all_hold(&[*part], &nullable) {
                return terminals;
            }
        }
        [terminals, vec![lookahead]].concat()
    };
    let start = |&production| Items::from([(Item { production, dot: 0 }, TerminalId::UNKNOWN)]);
    let mut kernels: Vec<_> = bnf.goals.iter().map(start).collect();
    let mut states = Vec::new();
    while let Some(kernel) = kernels.get(states.len()).cloned() {
        let mut seen = Items::new();
        let mut pending = Vec::from_iter(kernel.clone());
        let mut moves = BTreeMap::<_, Items>::new();
        let mut reductions = BTreeMap::new();
        while let Some((item, lookahead)) = pending.pop() {
            if !seen.insert((item, lookahead)) {
                continue;
            }
            let Some(next) = item.next(bnf) else {
                let empty = TerminalSet::with_capacity(language.terminals.len());
                let set = reductions.entry(item.production).or_insert(empty);
                set.set(lookahead.index(), lookahead != TerminalId::UNKNOWN);
                continue;
            };
            moves.entry(next).or_default().insert((Item { dot: item.dot + 1, ..item }, lookahead));
            if let Symbol::Nonterminal(next) = next {
                for terminal in follow(item, lookahead) {
                    let items =
                        bnf.useful[next].iter().map(|&production| Item { production, dot: 0 });
                    pending.extend(items.map(|item| (item, terminal)));
                }
            }
        }
        let transitions = moves.into_iter().map(|(symbol, target)| {
            let known = kernels.iter().position(|kernel| *kernel == target);
            if known.is_none() {
                kernels.push(target);
            }
            (symbol, StateId::new(known.unwrap_or(kernels.len() - 1)))
        });
        let reductions = reductions.into_iter();
        let mut shifts = Vec::new();
        let mut gotos = Vec::new();
        for (symbol, target) in transitions {
            match symbol {
                Symbol::Terminal(terminal) => shifts.push((terminal, target)),
                Symbol::Nonterminal(nonterminal) => gotos.push((nonterminal, target)),
            }
        }
        states.push(State {
            shifts: shifts.into(),
            gotos,
            kernel: Vec::from_iter(BTreeSet::from_iter(kernel.iter().map(|&(item, _)| item))),
            reductions: reductions
                .map(|(production, lookahead)| Reduction { production, lookahead })
                .collect(),
        });
    }
    Lr::settle(language, bnf, Automaton { states: states.into() })
}

/// Whether, after any symbols, `small` does whatever `full` has an action for.
fn acts_alike(language: &Language, full: &Lr, small: &Lr) -> bool {
    let starts = (0..language.starts.len()).map(StateId::new);
    let mut seen = HashSet::new();
    let mut pending = Vec::from_iter(starts.map(|id| (id, id)));
    while let Some((one, other)) = pending.pop() {
        if !seen.insert((one, other)) {
            continue;
        }
        let agrees = |terminal| match (full.choice(one, terminal), small.choice(other, terminal)) {
            (None, _) if !full.forbidden[one].contains(&terminal) => true,
            (Some(Choice::Shift(_)), Some(Choice::Shift(_))) => true,
            (wanted, found) => wanted == found,
        };
        if !language.terminals.keys().all(agrees) {
            return false;
        }
        let [one, other] = [&full.automaton.states[one], &small.automaton.states[other]];
        let pairs = one.transitions().zip(other.transitions());
        pending.extend(pairs.map(|((_, one), (_, other))| (one, other)));
    }
    true
}

/// A Yacc grammar whose nonterminals all match some text, with random priorities.
pub fn random_grammar(rng: &mut Rng) -> String {
    let mut terminals = ["'a'", "'b'", "'c'", "'d'"];
    let count = rng.usize(2..6);
    rng.shuffle(&mut terminals);
    let mut text = String::new();
    for terminal in &terminals[..rng.usize(..4)] {
        let keyword = ["left", "right", "nonassoc", "precedence"][rng.usize(..4)];
        text += &format!("%{keyword} {terminal}\n");
    }
    text += if rng.usize(..8) == 0 { "%start n0 n1\n%%\n" } else { "%%\n" };
    for left in 0..count {
        text += &format!("n{left}: {}", ["", terminals[0], terminals[1]][rng.usize(..3)]);
        for _ in 0..rng.usize(1..4) {
            text += " |";
            for _ in 0..rng.usize(1..4) {
                text += &if rng.bool() {
                    format!(" {}", terminals[rng.usize(..4)])
                } else {
                    format!(" n{}", rng.usize(left.saturating_sub(1)..count))
                };
            }
        }
        text += " ;\n";
    }
    text
}

#[test]
fn lr1_acts_as_canonical_lr1_does() {
    let mut rng = Rng::with_seed(7);
    let mut beyond_lalr = 0;
    let mut canonical_states = 0;
    let mut lr1_states = 0;
    for round in 0..600 {
        let text = random_grammar(&mut rng);
        let mut language = crate::language("random.y", &text);
        language.settings = [Notation::Yacc, Notation::Syntax, Notation::Ram][round % 3].settings();
        for rule in language.rules.iter_mut().filter(|_| round % 2 == 0) {
            rule.priority = language.terminals.raw[rng.usize(..language.terminals.len())].priority;
        }
        let bnf = Bnf::new(&language);
        let lalr = lr::lalr(&language, &bnf).unwrap();
        let lr1 = lr::lr1(&language, &bnf).unwrap();
        let full = canonical(&language, &bnf);
        assert!(acts_alike(&language, &full, &lr1), "{text}");
        assert!(lr1.conflicts.is_empty() || !full.conflicts.is_empty(), "{text}");
        beyond_lalr += usize::from(!acts_alike(&language, &full, &lalr));
        canonical_states += full.automaton.states.len();
        lr1_states += lr1.automaton.states.len();
    }
    assert!(beyond_lalr > 50, "only {beyond_lalr} grammars needed more than LALR");
    assert!(lr1_states * 3 < canonical_states * 2, "{lr1_states} of {canonical_states} states");
}

#[test]
fn a_grammar_that_lalr_takes_keeps_its_states() {
    let path = ramure_tests::root().join("frontends/pascal/pascal.ram");
    let reading = ramure_notations::Notation::Ram.read(ramure::Source::read(path).unwrap());
    let language = reading.language.unwrap();
    let bnf = Bnf::new(&language);
    let states = |lr: Result<Lr, _>| lr.unwrap().automaton.states.len();
    assert_eq!(states(lr::lr1(&language, &bnf)), states(lr::lalr(&language, &bnf)));
}
