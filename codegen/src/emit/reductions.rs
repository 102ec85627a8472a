//! The reductions that change values.
//!
//! Each rule has a method of its own. In one function, each would add to a debug build's frame.

use precede_format::table::ReductionId;
use precede_grammar::{CollectVec, Interner, RuleId};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::actions::Reduction;
use super::values::has_many_stacks;
use super::{Parser, number, stack_field};
use crate::encode::rules::can_fail;
use crate::lower::TypeId;

fn method_name(rule: RuleId) -> Ident {
    format_ident!("rule{}", rule.index())
}

/// The method of `Actions` that reduces, and those that it calls.
pub(super) fn methods(parser: Parser<'_>) -> (TokenStream, TokenStream) {
    let signature = quote!(spans: &mut __rt::Spans, state: &mut __State<'input>);
    let result = quote!(__rt::Result<(), __Error<'input>>);
    // Reductions that do the same share an arm.
    let (mut distinct, mut numbers): (Interner<Vec<RuleId>>, Vec<Vec<Literal>>) = Default::default();
    for (index, rules) in parser.encoded.reductions.iter().enumerate() {
        let has_spans = parser.spans && rules.len() > 1;
        let rules = rules.iter().copied().filter(|&rule| has_spans || !parser.encoded.is_idle(rule)).collect_vec();
        if !rules.is_empty() {
            let arm = distinct.intern(rules);
            numbers.resize(distinct.values().len(), Vec::new());
            numbers[arm].push(number(ReductionId::new(index).0.into()));
        }
    }
    let (mut arms, mut is_called) = (TokenStream::new(), vec![false; parser.plan.augmented.grammar.rules().len()]);
    for (rules, numbers) in distinct.values().iter().zip(numbers) {
        rules.iter().for_each(|&rule| is_called[rule.index()] = !parser.encoded.is_idle(rule));
        let calls = calls(parser, rules);
        arms.extend(quote!(#(#numbers)|* => #calls,));
    }
    let methods = (0..is_called.len()).filter(|&index| is_called[index]).map(RuleId::new).map(|rule| {
        let (name, mut body) = (method_name(rule), values(parser, rule));
        let output = can_fail(parser.plan, parser.model, rule).then(|| quote!(-> #result));
        body.extend(output.is_some().then(|| quote!(__rt::Ok(()))));
        // Only a grammar with many types has much to gain, and a closure for each rule costs the others time to build.
        if has_many_stacks(parser) {
            let types = moved_types(parser, rule);
            body = quote!(__rt::apart_if_large::<(#(#types,)*), _>(move || #output { #body }));
        }
        quote!(#[inline] fn #name(&mut self, #signature) #output { #body })
    });
    let dispatch = quote! {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn reduce(&mut self, __reduction: __rt::ReductionId, #signature) -> #result {
            match __reduction.0 { #arms _ => {} }
            __rt::Ok(())
        }
    };
    (dispatch, methods.collect())
}

/// The types of the values that a reduction takes off the stacks and puts there.
fn moved_types(parser: Parser<'_>, rule: RuleId) -> Vec<TypeId> {
    let rule = parser.plan.augmented.grammar.rule(rule);
    let stacks = rule.rhs.iter().chain([&rule.lhs]).filter_map(|&symbol| parser.encoded.stack(symbol));
    stacks.map(|stack| parser.encoded.stack_types[stack].value).collect_vec()
}

/// The block for a rule and the empty ones in front of it. The engine takes those for a part of the symbol before them.
fn calls(parser: Parser<'_>, rules: &[RuleId]) -> TokenStream {
    let (mut statements, has_spans) = (TokenStream::new(), parser.spans && rules.len() > 1);
    for (index, &rule) in rules.iter().enumerate() {
        let (name, is_last) = (method_name(rule), index + 1 == rules.len());
        let merged = number(if is_last { rules.len() } else { 0 });
        statements.extend(match can_fail(parser.plan, parser.model, rule) {
            true if has_spans => quote!(self.#name(spans, state)?;),
            // Unoptimised, each `?` would have a place of its own in the frame.
            true => quote!(return self.#name(spans, state);),
            false if parser.encoded.is_idle(rule) => TokenStream::new(),
            false => quote!(self.#name(spans, state);),
        });
        statements.extend(has_spans.then(|| quote!(spans.reduce(#merged);)));
    }
    quote!({ #statements })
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
