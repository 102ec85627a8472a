//! Which tokens can follow an item, and why.
//!
//! The sets are LALR(1): unions over all stacks that share an item set. Where that is too coarse,
//! [`Lookaheads::trace`] follows one token back through one particular stack.

use crate::items::{Item, ItemSet, ItemSetId};
use crate::symbol_set::propagate;
use crate::{Grammar, Order, Sets, Symbol, SymbolSet};

/// What a stack must provide for a token to follow an item.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Need {
    /// Nothing more: the token can follow.
    Met,
    /// The token must follow one of these kernel items.
    OneOf(Vec<Item>),
}

/// Lookahead sets. There is one slot for each kernel item, and one for each predicted nonterminal.
pub(crate) struct Lookaheads {
    first_slot: Vec<usize>,
    /// Tokens that follow because of the item set alone.
    own: Vec<SymbolSet>,
    /// The items of the same set whose lookaheads a slot inherits.
    inherits: Vec<Vec<Item>>,
    all: Vec<SymbolSet>,
    /// For each `A`, the tokens that begin `β` in some `A → A β`. They follow `A` on any stack.
    everywhere: Vec<SymbolSet>,
}

impl Lookaheads {
    pub(crate) fn new(grammar: &Grammar, states: &[ItemSet]) -> Self {
        let sets = Sets::new(grammar);
        let mut first_slot = Vec::new();
        let mut slots = 0;
        for state in states {
            first_slot.push(slots);
            slots += state.kernel_len + state.predicted.len();
        }
        let empty = grammar.set_of([]);
        let mut everywhere = vec![empty.clone(); grammar.symbol_count()];
        for (_, rule) in grammar.rules().filter(|(_, rule)| rule.rhs.first() == Some(&rule.lhs)) {
            sets.add_first(&rule.rhs[1..], &mut everywhere[rule.lhs.index()]);
        }
        let (mut own, mut inherits) = (vec![empty; slots], vec![Vec::new(); slots]);
        let mut flows = vec![Vec::new(); slots];
        // Indexed by symbol, and overwritten for each item set.
        let mut predicted_slot = vec![0; grammar.symbol_count()];
        let mut target = vec![ItemSetId::ROOT; grammar.symbol_count()];
        for (state, &base) in states.iter().zip(&first_slot) {
            for (offset, symbol) in state.predicted.iter().enumerate() {
                predicted_slot[symbol.index()] = base + state.kernel_len + offset;
            }
            for &(symbol, next) in &state.next {
                target[symbol.index()] = next;
            }
            for (offset, &item) in state.items.iter().enumerate() {
                let Some((&symbol, rest)) = item.rest(grammar).split_first() else { continue };
                let slot = if offset < state.kernel_len {
                    base + offset
                } else {
                    predicted_slot[grammar.rule(item.rule).lhs.index()]
                };
                let next = target[symbol.index()].index();
                let advanced = Item { rule: item.rule, dot: item.dot + 1 };
                flows[slot].push(first_slot[next] + states[next].kernel().partition_point(|&other| other < advanced));
                let child = predicted_slot[symbol.index()];
                if !grammar.is_terminal(symbol) && sets.add_first(rest, &mut own[child]) {
                    flows[slot].push(child);
                    inherits[child].push(item);
                }
            }
        }
        let mut all = own.clone();
        propagate(&mut all, &flows);
        Self { first_slot, own, inherits, all, everywhere }
    }

    fn slot(&self, grammar: &Grammar, states: &[ItemSet], state: ItemSetId, item: Item) -> usize {
        let (base, state) = (self.first_slot[state.index()], &states[state.index()]);
        base + state.kernel().binary_search(&item).unwrap_or_else(|_| {
            let lhs = grammar.rule(item.rule).lhs;
            state.kernel_len + state.predicted.partition_point(|&other| other < lhs)
        })
    }

    /// The tokens that follow `item` on at least one stack of `state`.
    pub(crate) fn of(&self, grammar: &Grammar, states: &[ItemSet], state: ItemSetId, item: Item) -> &SymbolSet {
        &self.all[self.slot(grammar, states, state, item)]
    }

    /// What it takes for `token` to follow one of `items` in `state`; `None` if it never does.
    pub(crate) fn trace(
        &self,
        grammar: &Grammar,
        states: &[ItemSet],
        state: ItemSetId,
        mut items: Vec<Item>,
        token: Symbol,
    ) -> Option<Need> {
        let (mut seen, mut kernel) = (Vec::new(), Vec::new());
        while let Some(item) = items.pop() {
            let slot = self.slot(grammar, states, state, item);
            if !self.all[slot].contains(token) || seen.contains(&slot) {
                continue;
            }
            seen.push(slot);
            if self.own[slot].contains(token) || self.everywhere[grammar.rule(item.rule).lhs.index()].contains(token) {
                return Some(Need::Met);
            }
            if item.dot > 0 {
                kernel.push(item);
            }
            items.extend(&self.inherits[slot]);
        }
        kernel.order();
        (!kernel.is_empty()).then_some(Need::OneOf(kernel))
    }
}
