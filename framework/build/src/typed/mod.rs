//! The module `ast`: a handle for each kind of node, an enum for each choice, and the visitor.

mod docs;
mod fields;
mod model;
mod nodes;
mod skeleton;
mod visitor;

use proc_macro2::TokenStream;
use quote::quote;
use ramure::schema::Schema;
use ramure_grammar::Language;

use model::Model;

/// The Rust source of a pass over this language, with a method for each kind of node.
///
/// It expects what `include_language!` gives in the module `crate::syntax`.
pub fn skeleton(language: &Language, schema: &Schema) -> String {
    skeleton::write(&Model::new(language, schema))
}

pub(crate) fn generate(language: &Language, schema: &Schema) -> TokenStream {
    let model = Model::new(language, schema);
    let nodes = nodes::generate(&model);
    let visitor = visitor::generate(&model);
    quote! {
        /// The typed tree, and the trait of passes over it.
        ///
        /// Each handle dereferences to its `ramure::Node`, which has its span and its text. An
        /// accessor gives `None` for a part that is optional, or that repair left missing.
        #[allow(unused, nonstandard_style, uncommon_codepoints, mixed_script_confusables)]
        #[allow(confusable_idents, clippy::all, clippy::pedantic, rustdoc::all)]
        pub mod ast {
            use ::ramure::internal::typed as support;

            #nodes
            #visitor
        }
    }
}
