//! The value stacks, as the engine drives them.

use precede_grammar::{CollectVec, Symbol};
use proc_macro2::TokenStream;
use quote::quote;

use super::actions::{Reduction, local};
use super::generics::Head;
use super::{Parser, number, reductions, stack_field};
use crate::encode::rules::{appends, receiver};
use crate::lower::{Model, Operation};
use precede_grammar::after_a_cycle;

/// Whether the stacks together would take more than some 4 kB.
pub(super) fn has_many_stacks(parser: Parser<'_>) -> bool {
    parser.encoded.stack_types.len() > 10
}

pub(super) fn stacks(model: &Model, parser: Option<Parser<'_>>, insertions: Option<TokenStream>) -> TokenStream {
    let fields = parser.iter().flat_map(|parser| &parser.encoded.stack_types).enumerate().map(|(index, ty)| {
        let field = stack_field(index);
        match ty.item {
            _ if parser.is_some_and(has_many_stacks) => quote!(#field: ::core::default::Default::default()),
            Some(_) => quote!(#field: __rt::Lists::empty()),
            None => quote!(#field: __rt::Stack::empty()),
        }
    });
    let spans = parser.is_some_and(|parser| parser.spans);
    let chains = parser.is_some_and(builds_chains);
    let end_has_rivals = parser.is_some_and(end_has_rivals);
    let (reduce, rules) = parser.map(reductions::methods).unzip();
    let methods = parser.map(|parser| {
        let (shift, exchange) = (shift(model, parser), exchange(parser));
        quote! {
            #shift
            #reduce
            #[inline]
            fn exchange(&mut self, other: &mut Self, stack: __rt::StackId, operation: __rt::Exchange) {
                match stack.0 {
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
            const TABLE: &'static __rt::ParseTable = __PARSE_TABLE;
            const SCHEMA: &'static __rt::NodeSchema = &__SCHEMA;
            const SPANS: bool = #spans;
            const CHAINS: bool = #chains;
            const END_HAS_RIVALS: bool = #end_has_rivals;
            #[inline]
            fn new() -> Self {
                Self { #(#fields,)* marker: __rt::PhantomData }
            }
            #methods
            #insertions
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

fn end_has_rivals(parser: Parser<'_>) -> bool {
    let mut choosing = parser.plan.automaton().states.iter().filter(|state| state.reductions.len() > 1);
    choosing.any(|state| state.reduction(Symbol::END).is_some())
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
        fn keeps(kind: __rt::Symbol) -> bool {
            match kind.0 { #(#codes => true,)* _ => false }
        }
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn shift(&mut self, kind: __rt::Symbol, token: __Token<'input>) {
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
