//! A trait with a method for each action and predicate.

use proc_macro2::TokenStream;
use quote::quote;
use ramure_grammar::Language;

use crate::identifiers::Identifiers;
use crate::module::number;

pub(crate) fn generate(language: &Language) -> TokenStream {
    if language.actions.is_empty() && language.predicates.is_empty() {
        return TokenStream::new();
    }
    let mut names = Identifiers::default();
    let actions: Vec<_> =
        language.actions.iter().map(|name| names.function(&name.text, "action_")).collect();
    let predicates: Vec<_> =
        language.predicates.iter().map(|name| names.function(&name.text, "predicate_")).collect();
    let action_docs = language.actions.iter().map(|name| format!(" The action `{}`.", name.text));
    let predicate_docs =
        language.predicates.iter().map(|name| format!(" The predicate `{}`.", name.text));
    let action_ids = language.actions.keys().map(number);
    let predicate_ids = language.predicates.keys().map(number);
    quote! {
        /// The actions and predicates that the grammar names.
        #[allow(dead_code, clippy::wrong_self_convention)]
        pub trait Actions {
            #(#[doc = #action_docs] fn #actions(&mut self, context: &mut ::ramure::parse::ActionContext<'_>);)*
            #(#[doc = #predicate_docs] fn #predicates(&self, token: ::ramure::parse::Lookahead<'_>) -> bool;)*
        }

        /// Wraps your [`Actions`] for `Parser::with_hooks`.
        #[derive(Debug, Default)]
        #[allow(dead_code)]
        pub struct Hooks<A>(pub A);

        #[allow(unused_variables, clippy::match_single_binding, clippy::single_match)]
        impl<A: Actions> ::ramure::parse::Hooks for Hooks<A> {
            fn action(&mut self, action: ::ramure::schema::ActionId, context: &mut ::ramure::parse::ActionContext<'_>) {
                match action.index() {
                    #(#action_ids => self.0.#actions(context),)*
                    _ => {}
                }
            }

            fn predicate(&self, predicate: ::ramure::schema::PredicateId, token: ::ramure::parse::Lookahead<'_>) -> bool {
                match predicate.index() {
                    #(#predicate_ids => self.0.#predicates(token),)*
                    _ => false,
                }
            }
        }
    }
}
