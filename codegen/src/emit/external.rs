//! The patterns of `extern token`.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::generics::Head;
use super::lints::allow_in_patterns;
use super::{Parser, Target, stack_field};
use crate::lower::{ExternToken, Model};
use crate::syntax::external::payload_name;

fn taker(index: usize) -> Ident {
    format_ident!("__take{index}")
}

/// The tokens whose values are kept, each with its number and its stack.
fn kept<'a>(parser: Parser<'a>) -> impl Iterator<Item = (usize, &'a ExternToken, usize)> {
    let tokens = parser.model.externs.iter().enumerate();
    tokens.filter_map(move |(index, token)| Some((index, token, parser.encoded.stack(token.symbol)?)))
}

/// The functions that hold the patterns. They stand beside the actions, where the user's names are in sight.
pub(super) fn functions(parser: Parser<'_>, target: Target) -> TokenStream {
    let allow = target.allow(quote!(unreachable_patterns, unused_parens, unused_qualifications, unused_variables));
    let tests = parser.model.externs.iter().map(|token| &token.pattern.test);
    let allow = allow.or_else(|| allow_in_patterns(tests.chain(kept(parser).map(|(_, token, _)| &token.pattern.take))));
    let head = quote!(#allow #[allow(clippy::restriction)] #[inline]);
    let generics = Head::of(parser.model);
    let (Head { declarations, where_clause, .. }, marker) = (&generics, generics.marker_parameter());
    let arms = parser.model.externs.iter().map(|token| {
        let (pattern, code) = (&token.pattern.test, parser.code(token.symbol));
        // With a guard on each, no arm is linted as unreachable.
        let has_guard = pattern.clone().into_iter().any(|token| token.to_string() == "if");
        let guard = (!has_guard && target == Target::Macro).then(|| quote!(if true));
        quote!(#pattern #guard => #code,)
    });
    let takers = kept(parser).map(|(index, token, _)| {
        let (name, ty) = (taker(index), parser.model.symbols[token.symbol.index()].ty);
        let (pattern, payload) = (&token.pattern.take, (0..token.pattern.payload.len()).map(payload_name));
        quote! {
            #head
            fn #name<#declarations>(__token: __Token<'input>, #marker) -> __rt::Option<#ty> #where_clause {
                match __token { #pattern => __rt::Some((#(#payload),*)), _ => __rt::None }
            }
        }
    });
    quote! {
        #head
        fn __kind<#declarations>(__token: &__Token<'input>, #marker) -> ::core::primitive::u16 #where_clause {
            match *__token { #(#arms)* _ => __rt::INVALID }
        }
        #(#takers)*
    }
}

/// The method of `Actions` that keeps a token's value.
pub(super) fn shift(parser: Parser<'_>) -> TokenStream {
    let marker = Head::of(parser.model).marker_argument();
    let arms = kept(parser).map(|(index, token, stack)| {
        let (take, field, code) = (taker(index), stack_field(stack), parser.code(token.symbol));
        quote!(#code => if let __rt::Some(value) = #take(token, #marker) { self.#field.push(value); })
    });
    quote! {
        #[inline]
        fn shift(&mut self, kind: u16, token: __Token<'input>) {
            match kind { #(#arms)* _ => {} }
        }
    }
}

pub(super) fn reads_tokens(model: &Model, parser: Option<Parser<'_>>) -> TokenStream {
    let head = Head::of(model);
    let (marker, implementation) = (head.marker_argument(), head.implement(quote!(__rt::ReadsTokens<'input> for)));
    let kind = if parser.is_some() { quote!(__kind(token, #marker)) } else { quote!(__rt::INVALID) };
    quote! {
        #implementation {
            #[inline]
            fn kind(token: &__Token<'input>) -> u16 {
                #kind
            }
        }
    }
}
