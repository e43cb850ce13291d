//! Writes the handles and the enums.

use indexmap::IndexMap;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::docs;
use super::fields::{Count, Field, FieldPath};
use super::model::{Choice, Handle, Member, Members, Model, Owner, are_literals};
use crate::identifiers::Identifiers;
use crate::module::number;
use crate::symbol_words::in_words;

pub(super) fn generate(model: &Model<'_>) -> TokenStream {
    let handles = model.handles.iter().map(|(&member, own)| handle(model, member, own));
    let choices = model.choices.iter().map(|(members, own)| choice(model, members, own));
    let aliases = model.aliases.iter().map(|(name, id)| {
        let nonterminal = &model.language.nonterminals[*id];
        let members = &model.members[id.index()];
        let docs = docs::comment(
            &nonterminal.docs,
            &format!("What stands for `{}`.", nonterminal.name.text),
        );
        let lifetime =
            if members.len() == 1 || !are_literals(members) { Some(quote! { <'t> }) } else { None };
        let target = type_of(model, members);
        quote! { #docs pub type #name #lifetime = #target; }
    });
    let terminals = number(model.schema.terminals.len());
    let brackets = model.brackets.iter().map(|&(production, from_right)| {
        let code = number(model.code(production));
        let from_right = number(from_right);
        quote! { #code => support::child(node, #from_right), }
    });
    quote! {
        #(#handles)*
        #(#choices)*
        #(#aliases)*

        #[inline]
        fn code(node: ::ramure::Node<'_>) -> usize {
            support::code(node, #terminals)
        }

        #[inline]
        fn unbracketed(mut node: ::ramure::Node<'_>) -> ::ramure::Node<'_> {
            loop {
                node = match code(node) { #(#brackets)* _ => return node };
            }
        }
    }
}

/// The pattern and guard that tell a member, in a `match code(node)`.
pub(super) fn arm(model: &Model<'_>, member: Member) -> TokenStream {
    let pattern = pattern(model.codes(member));
    match member {
        Member::Token(_) => quote! { #pattern if support::is_written(node) },
        _ => pattern,
    }
}

/// Rising numbers as a pattern of ranges.
pub(super) fn pattern(codes: &[usize]) -> TokenStream {
    let ranges = codes.chunk_by(|a, b| a + 1 == *b).map(|run| {
        let first = number(run[0]);
        let last = number(run[run.len() - 1]);
        if run.len() == 1 {
            quote! { #first }
        } else {
            quote! { #first..=#last }
        }
    });
    quote! { #(#ranges)|* }
}

fn handle(model: &Model<'_>, member: Member, Handle { name, fields, .. }: &Handle) -> TokenStream {
    let docs = docs::of_handle(model, member);
    let accessors = fields.iter().map(|field| accessor(model, field));
    let accessors = if !fields.is_empty() {
        Some(quote! { impl<'t> #name<'t> { #(#accessors)* } })
    } else {
        None
    };
    let arm = arm(model, member);
    let cast = cast(quote! { #name<'t> }, quote! { #arm => Some(Self { node }), });
    quote! {
        #docs
        #[derive(Clone, Copy)]
        pub struct #name<'t> { node: ::ramure::Node<'t> }
        #accessors
        #cast
        ::ramure::internal::typed_handle!(#name, handle => &handle.node);
    }
}

fn accessor(model: &Model<'_>, field: &Field) -> TokenStream {
    let mut codes = IndexMap::<_, Vec<_>>::new();
    for (production, place) in &field.places {
        codes.entry(place).or_default().push(model.code(*production));
    }
    let arms = codes.iter().map(|(place, codes)| {
        let pattern = pattern(codes);
        let place = self::place(place);
        quote! { #pattern => support::FieldPath::#place, }
    });
    let place = match codes.first() {
        Some((only, _))
            if codes.len() == 1
                && field.count == Count::One
                && matches!(only, FieldPath::Child(_)) =>
        {
            let only = self::place(only);
            quote! { support::FieldPath::#only }
        }
        _ => quote! { match code(self.node) { #(#arms)* _ => support::FieldPath::Absent } },
    };
    let written = &field.written;
    let method = |name: &Ident, item: TokenStream, summary: String| {
        let docs = docs::comment(&summary, "");
        match field.count {
            Count::Many => quote! {
                #docs #[inline]
                pub fn #name(self) -> ::ramure::pass::List<'t, #item> { support::many(self.node, #place) }
            },
            _ => quote! {
                #docs #[inline]
                pub fn #name(self) -> Option<#item> { support::one(self.node, #place) }
            },
        }
    };
    let summary = match field.count {
        Count::One => format!("Its `{written}`. Only a syntax error can leave it missing."),
        Count::Optional => format!("Its `{written}`, if it has one."),
        Count::Many => format!("Each `{written}`, from left to right."),
    };
    let own = method(&field.name, type_of(model, &field.members), summary);
    let tokens = field.tokens.as_ref().map(|name| {
        method(
            name,
            quote! { ::ramure::Node<'t> },
            format!("As `{}`, but as it stands in the text.", field.name),
        )
    });
    quote! { #own #tokens }
}

fn place(place: &FieldPath) -> TokenStream {
    match place {
        FieldPath::Child(from_right) => {
            let from_right = number(*from_right);
            quote! { Child(#from_right) }
        }
        FieldPath::List(from_right, separators) => {
            let from_right = number(*from_right);
            let separators = number(*separators);
            quote! { List(#from_right, #separators) }
        }
        FieldPath::Flat => quote! { Flat },
        FieldPath::Slots(slots) => {
            let slots = slots.iter().copied().map(number);
            quote! { Slots(&[#(#slots),*]) }
        }
    }
}

fn choice(model: &Model<'_>, members: &Members, Choice { name, owner }: &Choice) -> TokenStream {
    let docs = match owner {
        Owner::Nonterminal(id) => {
            let nonterminal = &model.language.nonterminals[*id];
            docs::comment(
                &nonterminal.docs,
                &format!("What stands for `{}`.", nonterminal.name.text),
            )
        }
        Owner::Field(handle, field) => {
            docs::comment(&format!("What `{handle}::{field}` gives."), "")
        }
    };
    let mut names = Identifiers::default();
    let variants: Vec<_> =
        members.iter().map(|&member| names.type_name(model.name_of(member), "Token")).collect();
    let summaries =
        members.iter().map(|&member| format!(" `{}`", model.name_of(member).escape_debug()));
    let arms = members.iter().map(|&member| arm(model, member));
    if are_literals(members) {
        let mut variants = variants;
        let mut aliases = TokenStream::new();
        for (variant, &member) in variants.iter_mut().zip(members) {
            if let Some(words) = in_words(model.name_of(member)) {
                // Code that names the variant by the symbol's code keeps compiling, patterns too.
                let by_code = std::mem::replace(variant, names.type_name(&words, "Token"));
                aliases.extend(quote! {
                    #[doc(hidden)]
                    #[allow(dead_code, non_upper_case_globals)]
                    pub const #by_code: Self = Self::#variant;
                });
            }
        }
        if !aliases.is_empty() {
            aliases = quote! { impl #name { #aliases } };
        }
        let cast = cast(quote! { #name }, quote! { #(#arms => Some(Self::#variants),)* });
        return quote! {
            #docs
            #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
            pub enum #name { #(#[doc = #summaries] #variants,)* }
            #aliases
            #cast
        };
    }
    let types = members.iter().map(|&member| type_of(model, &Members::from([member])));
    let values = members.iter().map(|member| match model.handles.get(member) {
        Some(Handle { name, .. }) => quote! { #name { node } },
        None => quote! { node },
    });
    let cast = cast(quote! { #name<'t> }, quote! { #(#arms => Some(Self::#variants(#values)),)* });
    let narrower = model.choices.iter().filter(|(other, _)| {
        other.len() < members.len() && !are_literals(other) && other.is_subset(members)
    });
    let narrower = narrower.map(|(_, choice)| &choice.name);
    quote! {
        #docs
        #[derive(Clone, Copy)]
        pub enum #name<'t> { #(#[doc = #summaries] #variants(#types),)* }
        #cast
        ::ramure::internal::typed_handle!(#name, choice => match choice { #(Self::#variants(inner) => inner,)* });
        #(impl<'t> ::core::convert::From<#narrower<'t>> for #name<'t> {
            #[inline]
            fn from(narrower: #narrower<'t>) -> Self {
                ::ramure::pass::Typed::cast(*narrower).expect("the wider enum has each variant")
            }
        })*
    }
}

fn cast(target: TokenStream, arms: TokenStream) -> TokenStream {
    quote! {
        impl<'t> ::ramure::pass::Typed<'t> for #target {
            #[inline]
            fn cast(node: ::ramure::Node<'t>) -> Option<Self> {
                let node = unbracketed(node);
                match code(node) { #arms _ => None }
            }
        }
    }
}

fn type_of(model: &Model<'_>, members: &Members) -> TokenStream {
    let handle = members.first().and_then(|only| model.handles.get(only));
    match (model.choices.get(members), handle) {
        (Some(Choice { name, .. }), _) if are_literals(members) => quote! { #name },
        (Some(Choice { name, .. }), _) | (None, Some(Handle { name, .. })) => quote! { #name<'t> },
        (None, None) => quote! { ::ramure::Node<'t> },
    }
}
