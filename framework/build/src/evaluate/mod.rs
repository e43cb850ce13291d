//! The trait `evaluate::Evaluator`: typed actions that run during the parse.

mod adapter;
mod model;

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use ramure::schema::{NonterminalId, Schema};
use ramure_grammar::Language;

use crate::identifiers::Identifiers;
use crate::module::number;
use model::{Count, Model, Parameter, Type};

pub(crate) fn generate(language: &Language, schema: &Schema) -> TokenStream {
    let mut model = Model::new(language, schema);
    let entry_points = entry_points(&mut model);
    let types = types(&model);
    let methods = methods(&model);
    let adapter = adapter::generate(&model);
    quote! {
        /// Evaluation during the parse, with no tree.
        #[allow(dead_code, unreachable_patterns, unused, clippy::all)]
        pub mod evaluate {
            use ::core::option::Option::{self, None, Some};
            use ::ramure::internal::evaluate::{self as support, Held, SlotValue, Left, Run};
            use ::ramure::evaluate::{Context, Evaluation, Token};
            use ::std::vec::Vec;

            /// A type for each nonterminal, and a method for each kind of rule and each marker.
            pub trait Evaluator {
                #types
                #methods
                #entry_points
            }

            #adapter
        }
    }
}

fn types(model: &Model<'_>) -> TokenStream {
    let inherited = if model.has_markers {
        Some({
            quote! {
                /// What a marker gives to the rest of its rule.
                type Inherited;
            }
        })
    } else {
        None
    };
    let types = model.types.iter().map(|(&head, name)| {
        let members = model
            .members(head)
            .map(|id| format!("`{}`", model.language.nonterminals[id].name.text));
        let docs = format!(" The value of {}.", members.collect::<Vec<_>>().join(", "));
        quote! { #[doc = #docs] type #name; }
    });
    quote! { #inherited #(#types)* }
}

fn methods(model: &Model<'_>) -> TokenStream {
    let language = model.language;
    let context = if model.has_markers {
        quote! { context: &mut Context<'_, Self::Inherited> }
    } else {
        quote! { context: &mut Context<'_> }
    };
    let rules = model.methods.iter().map(|method| {
        let numbers: Vec<_> = method.rules.iter().map(|&id| language.rule_label(id)).collect();
        let docs = format!(" Makes the value of rule {}.", numbers.join(", and of rule "));
        let name = &method.name;
        let result = &model.types[&method.result];
        let parameters = parameters(model, method.parameters.iter(), &quote! {});
        quote! { #[doc = #docs] fn #name(&mut self, #context, #parameters) -> Self::#result; }
    });
    let markers = model.markers.iter().map(|marker| {
        let docs = format!(
            " Makes what the rest of a rule inherits from `{{{}}}`.",
            language.actions[marker.action].text
        );
        let name = &marker.name;
        let taken = marker.arguments.iter().map(|(parameter, _)| parameter);
        let parameters = parameters(model, taken, &quote! { & });
        quote! { #[doc = #docs] fn #name(&mut self, #context, #parameters) -> Self::Inherited; }
    });
    let leaves = model.leaves.iter().map(|leaf| {
        let docs = format!(
            " Converts a lone `{}`, when the rule round it needs its value.",
            language.terminals[leaf.terminal].name.text.escape_debug()
        );
        let name = &leaf.name;
        let result = &model.types[&leaf.result];
        quote! { #[doc = #docs] fn #name(&self, token: &Token<'_>) -> Self::#result; }
    });
    quote! { #(#rules)* #(#markers)* #(#leaves)* }
}

fn parameters<'a>(
    model: &Model<'_>,
    parameters: impl Iterator<Item = &'a Parameter>,
    borrow: &TokenStream,
) -> TokenStream {
    let mut names = Identifiers::without(&["context"]);
    let parameters = parameters.map(|Parameter { name, of, count }| {
        let name = names.function(name, "part");
        let one = match of {
            Type::Token => quote! { Token<'_> },
            Type::Inherited => quote! { Self::Inherited },
            Type::Value(head) => {
                let name = &model.types[head];
                quote! { Self::#name }
            }
        };
        match count {
            Count::One => quote! { #name: #borrow #one },
            Count::Optional => quote! { #name: Option<#one> },
            Count::Many => quote! { #name: Vec<#one> },
        }
    });
    quote! { #(#parameters),* }
}

fn entry_points(model: &mut Model<'_>) -> TokenStream {
    let starts = model.entry_points();
    let result = |start: NonterminalId| -> &Ident { &model.types[&model.head(start)] };
    let each = starts.iter().map(|(start, name)| {
        let docs = format!(" Evaluates a text as `{}`, with a parser that may have its own scanner or predicates.", model.language.nonterminals[*start].name.text);
        let result = result(*start);
let start = number(*start);
        quote! {
            #[doc = #docs]
            fn #name(&mut self, parser: ::ramure::parse::Parser<'_>, source: ::ramure::Source) -> Evaluation<Self::#result> {
                let start = ::ramure::schema::NonterminalId::new(#start);
                support::run(Adapter(self), super::analyzer().schema(), parser, start, source, |value| match value {
                    Value::#result(run) => Some(run.first),
                    _ => None,
                })
            }
        }
    });
    let first = &starts[0].1;
    let result = result(starts[0].0);
    quote! {
        /// Parses a text, and runs each method once, in the order of the reductions.
        fn evaluate(&mut self, source: ::ramure::Source) -> Evaluation<Self::#result> {
            self.#first(super::analyzer().parser(), source)
        }
        #(#each)*
    }
}
