//! The value stacks, as the runtime's machine drives them.

use precede_grammar::{CollectVec, Symbol};
use proc_macro2::TokenStream;
use quote::quote;

use super::actions::{Reduction, local};
use super::generics::Head;
use super::{Parser, number, reductions, stack_field};
use crate::encode::rules::{appends, receiver};
use crate::graph::after_a_cycle;
use crate::lower::{Model, Operation};

pub(super) fn stacks(model: &Model, parser: Option<Parser<'_>>, spares: Option<TokenStream>) -> TokenStream {
    let fields = parser.iter().flat_map(|parser| &parser.encoded.stack_types).enumerate().map(|(index, ty)| {
        let field = stack_field(index);
        if ty.item.is_some() { quote!(#field: __rt::Lists::empty()) } else { quote!(#field: __rt::Stack::empty()) }
    });
    let spans = parser.is_some_and(|parser| parser.spans);
    let chains = parser.is_some_and(builds_chains);
    let (reduce, rules) = parser.map(reductions::methods).unzip();
    let methods = parser.map(|parser| {
        let (shift, exchange) = (shift(model, parser), exchange(parser));
        quote! {
            #shift
            #reduce
            #[inline]
            fn exchange(&mut self, other: &mut Self, stack: u16, operation: __rt::Exchange) {
                match stack {
                    #exchange
                    _ => {}
                }
            }
        }
    });
    let [implementation, own] =
        [quote!(__rt::Actions<'input> for), quote!()].map(|implemented| Head::of(model).implement(implemented));
    quote! {
        #implementation {
            type Error = __Error<'input>;
            type State = __State<'input>;
            type Token = __Token<'input>;
            const PLAN: &'static __rt::Plan = __PLAN;
            const SHAPES: &'static __rt::Shapes = &__SHAPES;
            const SPANS: bool = #spans;
            const CHAINS: bool = #chains;
            #[inline]
            fn new() -> Self {
                Self { #(#fields,)* marker: __rt::PhantomData }
            }
            #methods
            #spares
        }
        #own {
            #rules
        }
    }
}

/// Whether there is left recursion among the symbols with values, other than that of flat lists.
fn builds_chains(Parser { plan, model, encoded, .. }: Parser<'_>) -> bool {
    let grammar = &plan.augmented.grammar;
    let mut first_symbols = vec![Vec::new(); grammar.symbol_count()];
    for (id, rule) in grammar.rules() {
        let holds_value = encoded.stack(rule.lhs).is_some() && !appends(plan, model, id);
        first_symbols[rule.lhs.index()].extend(rule.rhs.first().filter(|_| holds_value).map(|first| first.index()));
    }
    after_a_cycle(&first_symbols).contains(&true)
}

fn shift(model: &Model, parser: Parser<'_>) -> TokenStream {
    if model.header.token_type.is_some() {
        return super::external::shift(parser);
    }
    let kept: Vec<Symbol> =
        model.grammar.terminals().filter(|&symbol| parser.encoded.stack(symbol).is_some()).collect_vec();
    let field = kept.first().and_then(|&symbol| parser.encoded.stack(symbol)).map(stack_field);
    let (codes, push) =
        (kept.iter().map(|&symbol| parser.code(symbol)), field.map(|field| quote!(self.#field.push(token);)));
    quote! {
        #[inline(always)]
        fn keeps(kind: u16) -> bool {
            match kind { #(#codes => true,)* _ => false }
        }
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn shift(&mut self, kind: u16, token: __Token<'input>) {
            #push
        }
    }
}

impl Reduction<'_> {
    /// The stack that receives the value. The rule that accepts leaves it with its start symbol.
    pub(super) fn target(&self) -> Option<usize> {
        self.parser.encoded.stack(receiver(self.parser.plan, self.parser.model, self.rule))
    }

    /// If the rule starts a list or adds to one on its stack: the number of symbols that stay
    /// there, and the statements that do it once the others have been popped.
    pub(super) fn in_place(&self) -> Option<(usize, TokenStream)> {
        let stack = self.target().filter(|&stack| self.parser.encoded.stack_types[stack].item.is_some())?;
        let (recipe, field) = (self.recipe()?, stack_field(stack));
        let item = recipe.arguments.last().map(|item| self.expression(item, 0));
        match recipe.operation {
            Operation::Single => Some((0, quote!(let item = #item; self.#field.start(item);))),
            Operation::Append if appends(self.parser.plan, self.parser.model, self.rule) => {
                Some((1, quote!(let item = #item; self.#field.append(item);)))
            }
            _ => None,
        }
    }

    /// Pops the values at these positions of the handle into their locals.
    pub(super) fn pops(&self, positions: std::ops::Range<usize>) -> TokenStream {
        let rhs = &self.parser.plan.augmented.grammar.rule(self.rule).rhs;
        let pop = |position: usize| {
            let (local, field) = (local(position), stack_field(self.parser.encoded.stack(rhs[position])?));
            Some(quote!(let #local = self.#field.pop();))
        };
        positions.rev().filter_map(pop).collect()
    }
}

fn exchange(parser: Parser<'_>) -> TokenStream {
    let arm = |stack: usize| {
        let (code, field) = (number(stack), stack_field(stack));
        quote!(#code => self.#field.exchange(&mut other.#field, operation),)
    };
    (0..parser.encoded.stack_types.len()).map(arm).collect()
}
