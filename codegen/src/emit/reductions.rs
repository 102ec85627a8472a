//! The reductions that change values, as the runtime's machine makes them.
//!
//! Each rule has a method of its own. In one function, each would add to a debug build's frame.

use precede_grammar::RuleId;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::actions::Reduction;
use super::{Parser, number, stack_field};
use crate::encode::rules::{WINDOW, takes_list};

/// The methods of `Actions` that reduce, and those that they call.
pub(super) fn methods(parser: Parser<'_>) -> (TokenStream, TokenStream) {
    let [mut short_arms, mut other_arms, mut methods] = [(); 3].map(|()| TokenStream::new());
    let short_parameters = quote!(__top: &mut __rt::Top<'_>, __short: &mut __rt::Short, spans: &mut __rt::Spans);
    let other_parameters = quote!(spans: &__rt::Spans);
    let rest = quote!(state: &mut __State<'input>);
    let result = quote!(__rt::Result<(), __Error<'input>>);
    for (id, rule) in parser.plan.augmented.grammar.rules() {
        let codes = parser.encoded.reductions(id);
        if codes.is_empty() || parser.encoded.is_idle(id) {
            continue;
        }
        let (codes, name, mut body) = (codes.map(number), format_ident!("rule{}", id.index()), values(parser, id));
        let parameters = if (1..=WINDOW).contains(&rule.rhs.len()) {
            short_arms.extend(quote!(#(#codes)|* => self.#name(__top, __short, spans, state),));
            body = short(parser, id, body);
            &short_parameters
        } else {
            other_arms.extend(quote!(#(#codes)|* => self.#name(spans, state),));
            &other_parameters
        };
        methods.extend(quote!(#[inline] fn #name(&mut self, #parameters, #rest) -> #result { #body __rt::Ok(()) }));
    }
    let dispatch = quote! {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn reduce_short(&mut self, __reduction: u32, #short_parameters, #rest) -> #result {
            match __reduction { #short_arms _ => __rt::Ok(()) }
        }
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn reduce(&mut self, __reduction: u32, #other_parameters, #rest) -> #result {
            match __reduction { #other_arms _ => __rt::Ok(()) }
        }
    };
    (dispatch, methods)
}

/// Statements that replace the values of a rule's handle.
fn values(parser: Parser<'_>, rule: RuleId) -> TokenStream {
    let reduction = Reduction { parser, rule, on_error: quote!(return __rt::Err(error)) };
    let (len, preparation) = (parser.plan.augmented.grammar.rule(rule).rhs.len(), reduction.preparation());
    if let Some((staying, growth)) = reduction.in_place() {
        let pops = reduction.pops(staying..len);
        return quote!(#pops #preparation #growth);
    }
    let (pops, value) = (reduction.pops(0..len), reduction.value());
    let push = reduction.target().map(stack_field).map(|field| quote!(self.#field.push(value);));
    quote!(#pops #preparation let value = #value; #push)
}

/// Adds the check of the handle, and the rest of the step.
fn short(parser: Parser<'_>, id: RuleId, values: TokenStream) -> TokenStream {
    let rule = parser.plan.augmented.grammar.rule(id);
    let (len, row) = (number(rule.rhs.len()), parser.encoded.rows[rule.lhs.index()]);
    let symbols = rule.rhs[..rule.rhs.len() - 1].iter().map(|&symbol| parser.code(symbol));
    let (left, takes_list) = (parser.code(rule.lhs), takes_list(parser.plan, parser.model, id));
    let spans = parser.spans.then(|| quote!(spans.reduce(#len);));
    quote! {
        if !__top.sink([#(#symbols),*], #takes_list) {
            return __rt::Ok(());
        }
        *__short = __rt::Short { left: #left, row: #row };
        #values
        #spans
    }
}
