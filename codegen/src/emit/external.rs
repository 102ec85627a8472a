//! The patterns of `extern token`.

use precede_grammar::{CollectVec, FastMap};
use proc_macro2::{Ident, Literal, TokenStream, TokenTree};
use quote::{format_ident, quote};

use super::generics::Head;
use super::lints::allow_in_patterns;
use super::{Parser, Target, stack_field};
use crate::lower::{ExternToken, Model, TypeId};
use crate::syntax::external::payload_name;

fn taker(index: usize) -> Ident {
    format_ident!("__take{index}")
}

/// The stacks that the tokens' values go to, each with the tokens that one function takes apart for it.
///
/// A jump by the kind would often be mispredicted. So that function has all tokens of the same shape, also those whose
/// values are not kept, and the compiler can treat them alike. A token with a guard stands alone.
fn takers<'a>(parser: Parser<'a>) -> Vec<(usize, Vec<&'a ExternToken>)> {
    let mut groups: FastMap<(String, TypeId, Option<usize>), usize> = FastMap::default();
    let mut takers: Vec<(Option<usize>, Vec<&ExternToken>)> = Vec::new();
    for (index, token) in parser.model.externs.iter().enumerate() {
        let ty = parser.model.symbols[token.symbol.index()].ty;
        let key = (shape(token.pattern.take.clone()), ty, has_guard(token).then_some(index));
        let group = *groups.entry(key).or_insert(takers.len());
        takers.resize(groups.len(), (None, Vec::new()));
        takers[group].0 = takers[group].0.or(parser.encoded.stack(token.symbol));
        takers[group].1.push(token);
    }
    takers.into_iter().filter_map(|(stack, tokens)| Some((stack?, tokens))).collect_vec()
}

/// A pattern without the parts that bind no value. Where two have the same shape, their values lie in the same place.
fn shape(pattern: TokenStream) -> String {
    let tokens: Vec<TokenTree> = pattern.into_iter().collect_vec();
    let text = |token: &TokenTree| match token {
        TokenTree::Group(group) => format!("({})", shape(group.stream())),
        other => other.to_string(),
    };
    let parts = tokens.split(|token| matches!(token, TokenTree::Punct(comma) if comma.as_char() == ','));
    let parts = parts.map(|part| part.iter().map(text).collect_vec().join(" "));
    let first = payload_name(0).to_string();
    let is_needed = |part: &str| part.contains(first.trim_end_matches('0')) || part == ". .";
    parts.map(|part| if is_needed(&part) { part } else { String::new() }).collect_vec().join(",")
}

fn has_guard(token: &ExternToken) -> bool {
    token.pattern.test.clone().into_iter().any(|token| token.to_string() == "if")
}

/// The functions that hold the patterns. They stand beside the actions, where the user's names are in sight.
pub(super) fn functions(parser: Parser<'_>, target: Target) -> TokenStream {
    let allow = target.allow(quote!(unreachable_patterns, unused_parens, unused_qualifications, unused_variables));
    let tests = parser.model.externs.iter().map(|token| &token.pattern.test);
    let groups = takers(parser);
    let takes = groups.iter().flat_map(|(_, tokens)| tokens).map(|token| &token.pattern.take);
    let allow = allow.or_else(|| allow_in_patterns(tests.chain(takes)));
    let head = quote!(#allow #[allow(clippy::restriction)] #[inline]);
    let generics = Head::of(parser.model);
    let (Head { declarations, where_clause, .. }, marker) = (&generics, generics.marker_parameter());
    let arms = parser.model.externs.iter().map(|token| {
        let (pattern, code) = (&token.pattern.test, parser.code(token.symbol));
        // With a guard on each, no arm is linted as unreachable.
        let guard = (!has_guard(token) && target == Target::Macro).then(|| quote!(if true));
        quote!(#pattern #guard => #code,)
    });
    let takers = groups.iter().enumerate().map(|(index, (_, tokens))| {
        let (name, ty) = (taker(index), parser.model.symbols[tokens[0].symbol.index()].ty);
        let guard = (tokens.len() > 1 && target == Target::Macro).then(|| quote!(if true));
        let arms = tokens.iter().map(|token| {
            let (pattern, payload) = (&token.pattern.take, (0..token.pattern.payload.len()).map(payload_name));
            quote!(#pattern #guard => __rt::Some((#(#payload),*)),)
        });
        quote! {
            #head
            fn #name<#declarations>(__token: __Token<'input>, #marker) -> __rt::Option<#ty> #where_clause {
                match __token { #(#arms)* _ => __rt::None }
            }
        }
    });
    quote! {
        #head
        fn __kind<#declarations>(__token: &__Token<'input>, #marker) -> ::core::primitive::u16 #where_clause {
            match *__token { #(#arms)* _ => __rt::INVALID.0 }
        }
        #(#takers)*
    }
}

/// The method of `Actions` that keeps a token's value.
pub(super) fn shift(parser: Parser<'_>) -> TokenStream {
    let marker = Head::of(parser.model).marker_argument();
    let (mut numbers, mut arms) = (vec![0; parser.encoded.labels.len()], TokenStream::new());
    for (index, (stack, tokens)) in takers(parser).into_iter().enumerate() {
        let (take, field, number) = (taker(index), stack_field(stack), Literal::usize_unsuffixed(index + 1));
        for token in tokens.iter().filter(|token| parser.encoded.stack(token.symbol).is_some()) {
            numbers[parser.encoded.codes.of(token.symbol).index()] = index + 1;
        }
        arms.extend(quote!(#number => if let __rt::Some(value) = #take(token, #marker) { self.#field.push(value); }));
    }
    let numbers = super::tables::array(&numbers);
    quote! {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn shift(&mut self, kind: __rt::Symbol, token: __Token<'input>) {
            const TAKERS: &[u16] = #numbers;
            match TAKERS[kind.index()] { #arms _ => {} }
        }
    }
}

pub(super) fn reads_tokens(model: &Model, parser: Option<Parser<'_>>) -> TokenStream {
    let head = Head::of(model);
    let (marker, implementation) = (head.marker_argument(), head.implement(quote!(__rt::ReadsTokens<'input> for)));
    let kind = if parser.is_some() { quote!(__rt::Symbol(__kind(token, #marker))) } else { quote!(__rt::INVALID) };
    quote! {
        #implementation {
            #[inline]
            fn kind(token: &__Token<'input>) -> __rt::Symbol {
                #kind
            }
        }
    }
}
