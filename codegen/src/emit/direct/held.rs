//! Where direct code keeps the value of the top symbol, until that is reduced or pushed.

use precede_grammar::{RuleId, Symbol};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use crate::emit::actions::Reduction;
use crate::emit::{Parser, stack_field};
use crate::lower::Operation;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Home {
    /// The stack that the value goes to when its symbol is pushed.
    stack: usize,
    /// The stack of lists on which the value is placed at once, if all it can become is an item
    /// there. That spares a large value a copy. Any other value is in a local.
    pub(super) list: Option<usize>,
}

pub(crate) fn held(stack: usize) -> Ident {
    format_ident!("held{stack}")
}

impl Home {
    /// `None` if the symbol keeps no value.
    pub(super) fn of(parser: Parser<'_>, symbol: Symbol) -> Option<Self> {
        let grammar = &parser.plan.augmented.grammar;
        let stack = parser.encoded.stack(symbol)?;
        let mut lists =
            grammar.rules().filter(|(_, rule)| rule.rhs.contains(&symbol)).map(|(id, _)| list_of(parser, id, symbol));
        let list = lists.next().flatten().filter(|&first| lists.all(|other| other == Some(first)));
        Some(Self { stack, list })
    }

    pub(super) fn store(self, value: &TokenStream) -> TokenStream {
        let local = held(self.stack);
        match self.list.map(stack_field) {
            Some(list) => quote!(let item = #value; self.#list.place(item);),
            None => quote!(#local = #value;),
        }
    }

    /// An expression that moves the value out.
    pub(super) fn take(self) -> TokenStream {
        let local = held(self.stack);
        self.list.map(stack_field).map_or_else(|| quote!(#local), |list| quote!(self.#list.take_back()))
    }

    /// Moves the value to its stack.
    pub(super) fn push(self) -> TokenStream {
        let (field, value) = (stack_field(self.stack), self.take());
        quote!(self.#field.push(#value);)
    }

    /// Undoes [`Self::push`].
    pub(super) fn pop(self) -> TokenStream {
        let field = stack_field(self.stack);
        self.store(&quote!(self.#field.pop()))
    }
}

/// The stack of lists, if a rule that ends in `item` only starts a list with it or adds it to one.
fn list_of(parser: Parser<'_>, id: RuleId, item: Symbol) -> Option<usize> {
    let reduction = Reduction { parser, rule: id, on_error: TokenStream::new() };
    let (staying, _) = reduction.in_place()?;
    let (last, others) = parser.plan.augmented.grammar.rule(id).rhs.split_last()?;
    // Another value could be a list, whose items would then lie beneath the placed one.
    let alone = others.get(staying..)?.iter().all(|&other| parser.encoded.stack(other).is_none());
    let unchanged = reduction.recipe()?.arguments.last()?.operation == Operation::Take(others.len())
        && parser.plan.augmented.origin(id).units.is_empty();
    reduction.target().filter(|_| *last == item && !others.contains(&item) && alone && unchanged)
}
