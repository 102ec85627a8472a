//! Which stacks can still become a sentence.
//!
//! This is the LR(0) automaton of the plan's rules. Only the states that a text visits are built,
//! and only once it is known to be wrong, so generated parsers do not carry it.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use crate::engine::plan::Plan;

/// A class of viable stacks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Prefix(u32);

impl Prefix {
    /// The empty stack.
    pub(super) const EMPTY: Self = Self(0);
    const NONE: Self = Self(u32::MAX);
    const UNKNOWN: Self = Self(u32::MAX - 1);
}

/// A rule, and how much of its right side has been seen.
type Item = (u16, usize);

pub(super) struct Prefixes {
    plan: &'static Plan,
    rules_of: Vec<Vec<u16>>,
    by_kernel: BTreeMap<Vec<Item>, Prefix>,
    items: Vec<Vec<Item>>,
    /// A row for each prefix, and a column for each symbol.
    next: Vec<Prefix>,
}

impl Prefixes {
    pub(super) fn new(plan: &'static Plan) -> Self {
        let mut rules_of = vec![Vec::new(); plan.names.len()];
        for rule in 0..plan.rule_count() {
            rules_of[usize::from(plan.rule(rule).left())].push(rule);
        }
        let mut this = Self { plan, rules_of, by_kernel: BTreeMap::new(), items: Vec::new(), next: Vec::new() };
        this.intern(vec![(plan.rule_count() - 1, 0)]);
        this
    }

    /// The class of a stack with one more symbol, if that is viable.
    pub(super) fn after(&mut self, prefix: Prefix, symbol: u16) -> Option<Prefix> {
        let cell = prefix.0 as usize * self.plan.names.len() + usize::from(symbol);
        if self.next[cell] == Prefix::UNKNOWN {
            let continued = self.items[prefix.0 as usize]
                .iter()
                .filter(|&&(rule, dot)| self.plan.rule(rule).right().get(dot) == Some(&symbol));
            let mut kernel: Vec<Item> = continued.map(|&(rule, dot)| (rule, dot + 1)).collect();
            kernel.sort_unstable();
            self.next[cell] = if kernel.is_empty() { Prefix::NONE } else { self.intern(kernel) };
        }
        Some(self.next[cell]).filter(|&next| next != Prefix::NONE)
    }

    fn intern(&mut self, kernel: Vec<Item>) -> Prefix {
        if let Some(&known) = self.by_kernel.get(&kernel) {
            return known;
        }
        let mut items = kernel.clone();
        let mut predicted = vec![false; self.plan.names.len()];
        let mut index = 0;
        while let Some(&(rule, dot)) = items.get(index) {
            index += 1;
            let Some(&symbol) = self.plan.rule(rule).right().get(dot) else { continue };
            if !core::mem::replace(&mut predicted[usize::from(symbol)], true) {
                items.extend(self.rules_of[usize::from(symbol)].iter().map(|&rule| (rule, 0)));
            }
        }
        let prefix = Prefix(self.items.len() as u32);
        self.items.push(items);
        self.next.resize(self.items.len() * self.plan.names.len(), Prefix::UNKNOWN);
        self.by_kernel.insert(kernel, prefix);
        prefix
    }
}
