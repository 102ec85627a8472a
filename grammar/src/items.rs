//! LR(0) item sets. They exist only while a parser is generated, to tell what a stack can mean.

use crate::order::CollectVec;
use crate::{Augmented, Grammar, Interner, Order, RuleId, Symbol, id};

id!(pub(crate) ItemSetId);

impl ItemSetId {
    pub(crate) const ROOT: Self = Self::new(0);
}

/// The most items that all the sets of a grammar may have together.
const MAX_ITEMS: usize = 7_000_000;

/// A rule with a position in its right side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Item {
    pub(crate) rule: RuleId,
    pub(crate) dot: usize,
}

impl Item {
    /// The symbols after the dot.
    #[inline(always)]
    pub(crate) fn rest(self, grammar: &Grammar) -> &[Symbol] {
        &grammar.rule(self.rule).rhs[self.dot..]
    }
}

/// The items that are valid for some stacks, all with the same symbol on top.
pub(crate) struct ItemSet {
    pub(crate) top: Symbol,
    /// The kernel, sorted, then the predicted items.
    pub(crate) items: Vec<Item>,
    pub(crate) kernel_len: usize,
    /// The left sides of the predicted items, sorted.
    pub(crate) predicted: Vec<Symbol>,
    /// Sorted by symbol.
    pub(crate) next: Vec<(Symbol, ItemSetId)>,
    pub(crate) previous: Vec<ItemSetId>,
}

impl ItemSet {
    pub(crate) fn kernel(&self) -> &[Item] {
        &self.items[..self.kernel_len]
    }

    pub(crate) fn after(&self, symbol: Symbol) -> Option<ItemSetId> {
        let index = self.next.binary_search_by_key(&symbol, |&(symbol, _)| symbol).ok()?;
        Some(self.next[index].1)
    }
}

/// Builds all item sets, unless they outgrow [`MAX_ITEMS`].
pub(crate) fn item_sets(augmented: &Augmented) -> Option<Vec<ItemSet>> {
    let grammar = &augmented.grammar;
    let mut kernels: Interner<Vec<Item>> = Interner::default();
    kernels.intern(vec![Item { rule: grammar.rules_of(augmented.root)[0], dot: 0 }]);
    let mut states: Vec<ItemSet> = Vec::new();
    let mut advanced: Vec<Vec<Item>> = vec![Vec::new(); grammar.symbol_count()];
    let mut total = 0;
    while let Some(kernel) = kernels.values().get(states.len()) {
        // A set costs about as much as twenty items, however small it is.
        total += states.last().map_or(0, |state| 20 + state.items.len());
        if total > MAX_ITEMS {
            return None;
        }
        let first = kernel[0];
        let top = first.dot.checked_sub(1).map_or(augmented.root, |at| grammar.rule(first.rule).rhs[at]);
        let (mut items, kernel_len) = (kernel.clone(), kernel.len());
        let mut following = grammar.set_of([]);
        let mut index = 0;
        while index < items.len() {
            let item = items[index];
            index += 1;
            let Some(&symbol) = item.rest(grammar).first() else { continue };
            advanced[symbol.index()].push(Item { rule: item.rule, dot: item.dot + 1 });
            if following.insert(symbol) {
                items.extend(grammar.rules_of(symbol).iter().map(|&rule| Item { rule, dot: 0 }));
            }
        }
        let mut next = Vec::new();
        for symbol in following.iter() {
            let mut kernel = std::mem::take(&mut advanced[symbol.index()]);
            kernel.order();
            next.push((symbol, ItemSetId::new(kernels.intern(kernel))));
        }
        let predicted = following.iter().filter(|&symbol| !grammar.is_terminal(symbol)).collect_vec();
        states.push(ItemSet { top, items, kernel_len, predicted, next, previous: Vec::new() });
    }
    for from in 0..states.len() {
        for index in 0..states[from].next.len() {
            let to = states[from].next[index].1;
            states[to.index()].previous.push(ItemSetId::new(from));
        }
    }
    Some(states)
}
