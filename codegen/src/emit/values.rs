//! The value stacks, as the runtime's machine drives them.

use precede_grammar::{RuleId, Symbol};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::actions::{Reduction, local};
use super::{Parser, number};
use crate::encode::appends;
use crate::lower::{Model, Operation, Recipe};

pub(super) fn stack_field(stack: usize) -> Ident {
    format_ident!("stack{stack}")
}

pub(super) fn stacks(model: &Model, parser: Option<Parser<'_>>) -> TokenStream {
    let fields = parser.iter().flat_map(|parser| &parser.encoded.stack_types).enumerate().map(|(index, ty)| {
        let field = stack_field(index);
        if ty.item.is_some() { quote!(#field: __rt::Lists::empty()) } else { quote!(#field: __rt::Stack::empty()) }
    });
    let spans = parser.is_some_and(|parser| parser.spans);
    let methods = parser.map(|parser| {
        let (shift, reduce, exchange) = (shift(model, parser), reduce(parser), exchange(parser));
        quote! {
            #[inline]
            fn shift(&mut self, kind: u16, token: __Token<'input>) {
                #shift
            }
            #[inline]
            fn reduce(&mut self, rule: u16, spans: &__rt::Spans, state: &mut __State<'input>) -> __rt::Result<(), __Error<'input>> {
                match rule {
                    #reduce
                    _ => {}
                }
                __rt::Ok(())
            }
            #[inline]
            fn exchange(&mut self, other: &mut Self, stack: u16, operation: __rt::Exchange) {
                match stack {
                    #exchange
                    _ => {}
                }
            }
        }
    });
    quote! {
        impl<'input> __rt::Actions<'input> for __Values<'input, __Signature> {
            type Error = __Error<'input>;
            type State = __State<'input>;
            type Token = __Token<'input>;
            const PLAN: &'static __rt::Plan = __PLAN;
            const SPANS: bool = #spans;
            #[inline]
            fn new() -> Self {
                Self { #(#fields,)* marker: __rt::PhantomData }
            }
            #methods
        }
    }
}

fn shift(model: &Model, parser: Parser<'_>) -> TokenStream {
    if model.header.token_type.is_none() {
        let kept: Vec<Symbol> =
            model.grammar.terminals().filter(|&symbol| parser.encoded.stack(symbol).is_some()).collect();
        let field = kept.first().and_then(|&symbol| parser.encoded.stack(symbol)).map(stack_field);
        let codes = kept.iter().map(|&symbol| parser.code(symbol));
        return field.map(|field| quote!(if let #(#codes)|* = kind { self.#field.push(token); })).unwrap_or_default();
    }
    let arms = model.externs.iter().filter_map(|token| {
        let (field, code) = (stack_field(parser.encoded.stack(token.symbol)?), parser.code(token.symbol));
        let (pattern, payload) = (&token.pattern, &token.payload);
        Some(quote!(#code => if let #pattern = token { self.#field.push((#(#payload),*)); }))
    });
    quote!(match kind { #(#arms)* _ => {} })
}

pub(super) fn reads_tokens(parser: Option<Parser<'_>>) -> TokenStream {
    let arms = parser.iter().flat_map(|parser| {
        parser.model.externs.iter().map(|token| {
            let (pattern, code) = (without_bindings(token.pattern.clone(), &token.payload), parser.code(token.symbol));
            quote!(#pattern => #code,)
        })
    });
    quote! {
        impl<'input> __rt::ReadsTokens<'input> for __Values<'input, __Signature> {
            #[inline]
            fn kind(token: &__Token<'input>) -> u16 {
                match *token {
                    #(#arms)*
                    _ => __rt::INVALID,
                }
            }
        }
    }
}

fn without_bindings(pattern: TokenStream, payload: &[Ident]) -> TokenStream {
    use proc_macro2::TokenTree;
    let blank = |token: TokenTree| match token {
        TokenTree::Group(group) => crate::syntax::action::regroup(&group, without_bindings(group.stream(), payload)),
        TokenTree::Ident(name) if payload.contains(&name) => Ident::new("_", name.span()).into(),
        other => other,
    };
    pattern.into_iter().map(blank).collect()
}

impl Reduction<'_> {
    /// The stack that receives the value. The rule that accepts leaves it with its start symbol.
    pub(super) fn target(&self) -> Option<usize> {
        let Parser { plan, model, encoded, .. } = self.parser;
        let rule = plan.augmented.grammar.rule(self.rule);
        let entry = plan.augmented.bottoms.iter().position(|bottom| rule.rhs.first() == Some(bottom));
        encoded.stack(entry.map_or(rule.lhs, |entry| model.entries[entry].symbol))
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

    /// Whether the stacks are already as the rule would leave them.
    pub(super) fn changes_nothing(&self) -> bool {
        let Parser { plan, encoded, .. } = self.parser;
        let rhs = &plan.augmented.grammar.rule(self.rule).rhs;
        let kept: Vec<(usize, usize)> =
            rhs.iter().enumerate().filter_map(|(position, &symbol)| Some((position, encoded.stack(symbol)?))).collect();
        let operation = self.recipe().map_or(Operation::Take(1), |recipe| recipe.operation);
        let passes_on = match kept[..] {
            [] => {
                self.target().is_none()
                    && (matches!(operation, Operation::Take(_)) || self.recipe() == Some(&Recipe::UNIT))
            }
            [(position, stack)] => operation == Operation::Take(position) && self.target() == Some(stack),
            _ => false,
        };
        passes_on && plan.augmented.origin(self.rule).units.is_empty()
    }
}

fn reduce(parser: Parser<'_>) -> TokenStream {
    let grammar = &parser.plan.augmented.grammar;
    let reached = grammar.reachable_from(&[parser.plan.augmented.accept]);
    let arm = |rule: RuleId| {
        let reduction = Reduction { parser, rule, on_error: quote!(return __rt::Err(error)) };
        if reduction.changes_nothing() {
            return None;
        }
        let (code, len) = (number(rule.index()), grammar.rule(rule).rhs.len());
        let (preparation, field) = (reduction.preparation(), reduction.target().map(stack_field));
        Some(if let Some((staying, growth)) = reduction.in_place() {
            let pops = reduction.pops(staying..len);
            quote!(#code => { #pops #preparation #growth })
        } else {
            let (pops, value) = (reduction.pops(0..len), reduction.value());
            let push = field.map(|field| quote!(self.#field.push(value);));
            quote!(#code => { #pops #preparation let value = #value; #push })
        })
    };
    grammar.rules().filter(|(_, rule)| reached.contains(rule.lhs)).filter_map(|(rule, _)| arm(rule)).collect()
}

fn exchange(parser: Parser<'_>) -> TokenStream {
    let arm = |stack: usize| {
        let (code, field) = (number(stack), stack_field(stack));
        quote!(#code => self.#field.exchange(&mut other.#field, operation),)
    };
    (0..parser.encoded.stack_types.len()).map(arm).collect()
}
