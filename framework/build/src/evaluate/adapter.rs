//! The private code that takes values off the stack and calls an evaluator's methods.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::model::{Count, Leaf, Marker, Model, Reduction, Type};
use crate::module::number;

pub(super) fn generate(model: &Model<'_>) -> TokenStream {
    let types: Vec<_> = model.types.values().collect();
    let inherited = if model.has_markers { quote!(E::Inherited) } else { quote!(()) };
    let reductions = model.reductions.iter().map(|one| reduction(model, one));
    let markers = model.markers.iter().map(|one| marker(model, one));
    let wanted = model.markers.iter().map(wanted);
    let leaves = model.leaves.iter().map(|one| leaf(model, one));
    quote! {
        struct Adapter<'e, E: ?Sized>(&'e mut E);

        enum Value<E: Evaluator + ?Sized> { #(#types(Run<E::#types>),)* }

        impl<E: Evaluator + ?Sized> support::Semantics for Adapter<'_, E> {
            type Value = Value<E>;
            type Inherited = #inherited;

            fn reduce(&mut self, rule: usize, children: &mut Vec<SlotValue<'_, Value<E>, #inherited>>, context: &mut Context<'_, #inherited>) -> Option<Value<E>> {
                match rule { #(#reductions)* _ => None }
            }

            fn mark(&mut self, action: usize, left: Left<'_, '_, Value<E>, #inherited>, context: &mut Context<'_, #inherited>) -> Option<#inherited> {
                match action { #(#markers)* _ => None }
            }

            fn wanted(action: usize) -> &'static [(usize, usize)] {
                match action { #(#wanted)* _ => &[] }
            }

            fn leaf(&self, nonterminal: usize, token: &Token<'_>) -> Option<Value<E>> {
                match (nonterminal, token.terminal().index()) { #(#leaves)* _ => None }
            }

            fn append(run: &mut Value<E>, more: Value<E>) {
                match (run, more) { #((Value::#types(run), Value::#types(more)) => run.append(more),)* _ => {} }
            }
        }
    }
}

/// A pattern that binds `run` to what is held.
fn pattern(model: &Model<'_>, of: Type) -> TokenStream {
    match of {
        Type::Token => quote!(Held::Tokens(run)),
        Type::Inherited => quote!(Held::Inherited(run)),
        Type::Value(head) => {
            let variant = &model.types[&head];
            quote!(Held::Value(Value::#variant(run)))
        }
    }
}

fn reduction(model: &Model<'_>, reduction: &Reduction) -> TokenStream {
    let mut variables = Vec::new();
    let mut arms = Vec::new();
    let mut arguments = Vec::new();
    for (index, (parameter, slots)) in reduction.arguments.iter().enumerate() {
        let name = format_ident!("a{index}");
        let (empty, fill) = match (parameter.count, parameter.of) {
            (Count::Many, _) => (quote!(Vec::new()), quote!(run.add_to(&mut #name))),
            (_, Type::Inherited) => (quote!(None), quote!(#name = Some(run))),
            _ => (quote!(None), quote!(#name = Some(run.first))),
        };
        let slots = slots.iter().map(|&slot| number(slot));
        let pattern = pattern(model, parameter.of);
        variables.push(quote!(let mut #name = #empty;));
        arms.push(quote!((#(#slots)|*, #pattern) => #fill,));
        arguments.push(if parameter.count == Count::One { quote!(#name?) } else { quote!(#name) });
    }
    let value = match &reduction.method {
        Some(method) => quote!(Evaluator::#method(self.0, context, #(#arguments),*)),
        None => quote!(#(#arguments)*),
    };
    let variant = &model.types[&model.head(model.language.rules[reduction.rule].left)];
    let rule = number(reduction.rule);
    quote! {
        #rule => {
            #(#variables)*
            for child in children.drain(..) {
                match (child.slot, child.held) { #(#arms)* _ => {} }
            }
            Some(Value::#variant(Run::new(#value)))
        }
    }
}

fn marker(model: &Model<'_>, marker: &Marker) -> TokenStream {
    let arguments = marker.arguments.iter().map(|(parameter, distance)| {
        let distance = number(*distance);
        let pattern = pattern(model, parameter.of);
        quote!(match left(#distance)? { #pattern => &run.first, _ => return None })
    });
    let action = number(marker.action);
    let method = &marker.name;
    quote!(#action => Some(Evaluator::#method(self.0, context, #(#arguments),*)),)
}

fn wanted(marker: &Marker) -> TokenStream {
    let pairs = marker.arguments.iter().filter_map(|(parameter, distance)| {
        let Type::Value(head) = parameter.of else { return None };
        let distance = number(*distance);
        let head = number(head);
        Some(quote!((#distance, #head)))
    });
    let action = number(marker.action);
    quote!(#action => &[#(#pairs),*],)
}

fn leaf(model: &Model<'_>, leaf: &Leaf) -> TokenStream {
    let members = model.members(leaf.result).map(number);
    let terminal = number(leaf.terminal);
    let variant = &model.types[&leaf.result];
    let method = &leaf.name;
    quote!((#(#members)|*, #terminal) => Some(Value::#variant(Run::new(Evaluator::#method(&*self.0, token)))),)
}
