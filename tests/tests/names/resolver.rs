//! The resolver, driven from Rust, beside a plain stack of maps.

use std::collections::HashMap;

use ramure::Source;
use ramure::names::{Case, DeclarationId, Resolver, Role, ScopeId};
use ramure_tests::analyzer;

const WORDS: &str = "language Words\ntoken Name = /[a-zA-Z0-9]+/\nskip / /\nS = Name*\n";

#[test]
fn it_agrees_with_a_search_of_each_open_scope() {
    let text: Vec<_> = (0..40).flat_map(|n| [format!("n{n}"), format!("N{n}")]).collect();
    let tree = analyzer(WORDS).parse(Source::new("t", text.join(" "))).tree;
    let tokens: Vec<_> = tree.tokens().collect();
    for seed in 0..20 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut resolver = Resolver::new(&tree, Case::Blind);
        let mut members = HashMap::<(ScopeId, String), DeclarationId>::new();
        let mut open = vec![(resolver.open(tree.root(), None), None)];
        let mut closed = Vec::new();
        for _ in 0..3000 {
            let token = tokens[random.usize(..tokens.len())];
            let key = token.text().to_lowercase();
            let (current, through) = open[open.len() - 1];
            match random.u32(..60) {
                0 => open.push((resolver.open(token, None), None)),
                1 if !closed.is_empty() => {
                    open.push((closed.swap_remove(random.usize(..closed.len())), None));
                    resolver.reopen(open[open.len() - 1].0);
                }
                2 if !closed.is_empty() => {
                    open.push((closed.swap_remove(random.usize(..closed.len())), Some(token.id())));
                    resolver.expose(open[open.len() - 1].0, token);
                }
                3..7 if open.len() > 1 => {
                    if let Some((scope, _)) = open.pop() {
                        closed.push(scope);
                    }
                    resolver.close();
                }
                7..40 if through.is_none() => {
                    members.entry((current, key)).or_insert(resolver.declare(token, "name"));
                }
                40..45 if !closed.is_empty() => {
                    let scope = closed[random.usize(..closed.len())];
                    assert_eq!(resolver.find_in(scope, token), members.get(&(scope, key)).copied());
                }
                _ => {
                    let in_scope =
                        |&(scope, through)| Some((*members.get(&(scope, key.clone()))?, through));
                    let found =
                        resolver.find(token).map(|found| (found.declaration, found.through));
                    assert_eq!(found, open.iter().rev().find_map(in_scope), "seed {seed}");
                }
            }
        }
    }
}

#[test]
fn it_knows_whether_an_outer_name_was_used_in_this_block() {
    let tree = analyzer(WORDS).parse(Source::new("t", "a a a")).tree;
    let [declared, used, again] = tree.tokens().collect::<Vec<_>>()[..] else { panic!() };
    let mut resolver = Resolver::new(&tree, Case::Sensitive);
    resolver.declare(declared, "constant");
    resolver.use_name(declared, Role::Read);
    resolver.open(tree.root(), None);
    assert_eq!(resolver.use_of_outer(again), None);
    resolver.use_name(used, Role::Read);
    assert_eq!(resolver.use_of_outer(again).unwrap().node, used.id());
}

#[test]
fn a_name_can_change_its_kind() {
    let tree = analyzer(WORDS).parse(Source::new("t", "f g")).tree;
    let mut resolver = Resolver::new(&tree, Case::Sensitive);
    let declared: Vec<_> = tree.tokens().map(|name| resolver.declare(name, "routine")).collect();
    resolver.set_kind(declared[0], "function");
    assert_eq!(resolver.names().kind(declared[0]), "function");
    assert_eq!(resolver.names().kind(declared[1]), "routine");
}
