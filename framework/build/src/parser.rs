//! The LR automaton as code: an arm for each state, and a function for each goto.
//!
//! The processor then predicts each state's choices apart, and no step waits for a table.

use indexmap::{IndexMap, IndexSet};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use ramure::parse::lr::{Action, EngineStep as Step, LrTables, StateId};
use ramure::schema::Schema;

use crate::module::number;

/// The code of a larger automaton takes too long to compile, and runs no faster than its tables.
const MOST_STATES: usize = 1000;

/// The function `parse`, unless the grammar is to run from its tables.
pub(crate) fn generate(schema: &Schema, tables: &LrTables) -> Option<TokenStream> {
    let states = Some((0..tables.rows.len()).map(StateId::new))
        .filter(|states| states.len() <= MOST_STATES)?;
    let mut gotos = IndexSet::new();
    let mut take = |step| match step {
        Step::Stop => quote!(return None),
        Step::Shift(target) => {
            let target = number(target);
            quote!(m.shift(#target)?)
        }
        Step::Reduce { count, code, left } => {
            gotos.insert(left);
            let (count, code, goto) = (number(count), number(code), format_ident!("goto_{left}"));
            quote!(m.reduce(#count, #code, #goto(m.state_under(#count)?))?)
        }
    };
    let row = |state| {
        (0..schema.terminals.len())
            .map(|terminal| Step::new(tables.on_symbol(state, terminal), schema))
            .collect::<Vec<_>>()
    };
    let mut arms = Vec::new();
    for (steps, states) in group(states.clone().map(|state| (state.index(), row(state)))) {
        let body = choice(quote!(m.terminal()?), group(steps.into_iter().enumerate()), &mut take);
        let states = states.into_iter().map(number);
        arms.push(quote!(#(#states)|* => #body,));
    }

    let gotos = gotos.into_iter().map(|left| {
        let targets =
            states.clone().filter_map(|state| match tables.on_symbol(state, left.into()) {
                Action::Shift(target) => Some((state.index(), target)),
                _ => None,
            });
        let (name, body) = (
            format_ident!("goto_{left}"),
            choice(quote!(state), group(targets), |target| {
                let target = number(target);
                quote!(#target)
            }),
        );
        quote!(#[inline(always)] fn #name(state: u32) -> u32 { #body })
    });
    Some(quote! {
        #[allow(unused_variables, unreachable_code, unused_mut, unused_assignments, clippy::all)]
        fn parse(machine: &mut ::ramure::parse::lr::Machine<'_>) {
            #(#gotos)*
            machine.run(#[inline(always)] |m| {
                let mut state = m.state_under(0)?;
                loop {
                    state = match state { #(#arms)* _ => return None };
                }
            });
        }
    })
}

fn group<T: std::hash::Hash + Eq>(
    cases: impl Iterator<Item = (usize, T)>,
) -> IndexMap<T, Vec<usize>> {
    let mut groups = IndexMap::<_, Vec<_>>::new();
    cases.for_each(|(key, outcome)| groups.entry(outcome).or_default().push(key));
    groups
}

/// A `match` whose commonest outcome is its default, or just the outcome if there is one alone.
fn choice<T>(
    subject: TokenStream,
    mut groups: IndexMap<T, Vec<usize>>,
    mut code: impl FnMut(T) -> TokenStream,
) -> TokenStream {
    groups.sort_by(|_, a, _, b| a.len().cmp(&b.len()));
    let default = groups.pop().map_or_else(|| quote!(0), |(outcome, _)| code(outcome));
    if groups.is_empty() {
        return default;
    }
    let arms = groups.into_iter().map(|(outcome, keys)| {
        let (keys, code) = (keys.into_iter().map(number), code(outcome));
        quote!(#(#keys)|* => #code,)
    });
    quote!(match #subject { #(#arms)* _ => #default })
}
