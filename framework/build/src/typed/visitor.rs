//! Writes the trait of passes.

use proc_macro2::TokenStream;
use quote::quote;

use super::model::{Handle, Member, Model};
use super::nodes::{arm, pattern};

pub(super) fn generate(model: &Model<'_>) -> TokenStream {
    let methods = model.handles.iter().map(|(&member, Handle { name, method, .. })| {
        let (summary, body) = match member {
            Member::Kind(_) => ("By default, it visits its children.", quote! { self.visit_children(node, inherited) }),
            _ => ("By default, it gives the default value.", quote! { ::core::default::Default::default() }),
        };
        let summary = format!(" Visits a [`{name}`]. {summary}");
        quote! {
            #[doc = #summary]
            fn #method(&mut self, node: #name<'t>, inherited: Self::Inherited) -> Self::Synthesized { #body }
        }
    });
    let arms = model.handles.iter().map(|(&member, Handle { name, method, .. })| {
        let arm = arm(model, member);
        quote! { #arm => visitor.#method(#name { node }, inherited), }
    });
    let terminals = model.schema.terminals.keys();
    let literals: Vec<_> =
        terminals.filter(|&id| model.schema.is_literal(id)).map(|id| id.index()).collect();
    let literals = if !literals.is_empty() {
        Some({
            let pattern = pattern(&literals);
            quote! { #pattern => visitor.visit_literal(node, inherited), }
        })
    } else {
        None
    };
    quote! {
        /// A pass over the tree. Write the methods of the nodes that you care about.
        ///
        /// A method gets the value that its node inherits, visits the children that it likes, in
        /// any order and with any values, and returns the value that its node synthesizes.
        pub trait Visitor<'t> {
            /// What a node is given by its parent.
            type Inherited: ::core::clone::Clone;
            /// What a node gives back. The default value stands for a part that is missing.
            type Synthesized: ::core::default::Default;

            /// Visits a whole tree, unless it has more than `ramure::pass::MAX_DEPTH` levels.
            fn run(
                &mut self,
                tree: &'t ::ramure::Tree,
                inherited: Self::Inherited,
            ) -> ::core::result::Result<Self::Synthesized, ::ramure::pass::TooDeep> {
                ::ramure::pass::check_depth(tree.root())?;
                Ok(self.visit(tree.root(), inherited))
            }

            /// Calls the method of a node's kind, and grows the stack as needed.
            #[inline]
            fn visit(&mut self, node: impl ::ramure::pass::MaybeNode<'t>, inherited: Self::Inherited) -> Self::Synthesized {
                match node.maybe_node() {
                    Some(node) => dispatch(self, node, inherited),
                    None => self.visit_missing(inherited),
                }
            }

            /// Visits nodes in order, each with the same value, and combines their results.
            fn visit_all(
                &mut self,
                nodes: impl ::core::iter::IntoIterator<Item: ::ramure::pass::MaybeNode<'t>>,
                inherited: Self::Inherited,
            ) -> Self::Synthesized {
                let mut result = None;
                for node in nodes {
                    let right = self.visit(node, inherited.clone());
                    result = Some(match result {
                        Some(left) => self.combine(left, right),
                        None => right,
                    });
                }
                result.unwrap_or_default()
            }

            /// Visits all the children of a node but its keywords and punctuation.
            fn visit_children(&mut self, node: impl ::core::convert::Into<::ramure::Node<'t>>, inherited: Self::Inherited) -> Self::Synthesized {
                self.visit_all(support::meaningful_children(node.into()), inherited)
            }

            /// Joins the results of two neighbours. By default, it keeps the right one.
            fn combine(&mut self, left: Self::Synthesized, right: Self::Synthesized) -> Self::Synthesized {
                right
            }

            /// Stands in for a part that is absent, or that a syntax error spoiled.
            fn visit_missing(&mut self, inherited: Self::Inherited) -> Self::Synthesized {
                ::core::default::Default::default()
            }

            /// Visits a keyword or a punctuation mark that is given to `visit`.
            fn visit_literal(&mut self, token: ::ramure::Node<'t>, inherited: Self::Inherited) -> Self::Synthesized {
                ::core::default::Default::default()
            }

            #(#methods)*
        }

        fn dispatch<'t, __V: Visitor<'t> + ?::core::marker::Sized>(visitor: &mut __V, node: ::ramure::Node<'t>, inherited: __V::Inherited) -> __V::Synthesized {
            let node = unbracketed(node);
            ::ramure::pass::descend(move || match code(node) {
                #(#arms)*
                #literals
                _ => visitor.visit_missing(inherited),
            })
        }
    }
}
