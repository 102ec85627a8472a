//! Which stacks can become a sentence, and what can follow them: what a parser keeps of the item sets.

use crate::items::State;
use crate::order::CollectVec;
use crate::symbol_set::propagate;
use crate::{Assoc, Grammar, Order, RuleId, Symbol, SymbolSet};

/// A class of viable stacks. The first is that of the empty stack. Levels play no part.
#[derive(Clone, Debug)]
pub struct Prefix {
    /// The position of the class that each symbol leads to, sorted by symbol.
    pub next: Vec<(Symbol, u32)>,
    /// The symbols that can come next, or after some that derive nothing.
    pub reads: SymbolSet,
    /// The rules that have begun and need no more tokens.
    pub endings: Vec<Ending>,
    /// Whether a level may refuse a token here that could otherwise follow.
    pub refuses: bool,
}

/// A rule that can end here.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ending {
    /// How many of its symbols are on the stack.
    pub len: usize,
    /// Its left side.
    pub lhs: Symbol,
}

/// Whether a rule that can derive nothing has a level. It may end on any stack, and may beat a token for ever.
fn has_empty_level(grammar: &Grammar) -> bool {
    let nullable = grammar.nullable();
    let mut with_levels = grammar.rules().filter(|&(id, _)| grammar.rule_level(id).is_some());
    with_levels.any(|(_, rule)| rule.rhs.iter().all(|&symbol| nullable.contains(symbol)))
}

/// The tokens that levels may keep from ever being shifted on a stack that they could follow.
pub fn refusable(grammar: &Grammar) -> SymbolSet {
    let any_level = has_empty_level(grammar);
    grammar.set_of(grammar.terminals().filter(|&token| {
        grammar.level(token).is_some_and(|level| any_level || grammar.levels()[level.index()] == Assoc::Nonassoc)
    }))
}

pub(crate) fn prefixes(grammar: &Grammar, states: &[State]) -> Vec<Prefix> {
    let nullable = grammar.nullable();
    let vanishes = |symbols: &[Symbol]| symbols.iter().all(|&symbol| nullable.contains(symbol));
    let is_nonassoc =
        |rule: RuleId| grammar.rule_level(rule).is_some_and(|level| grammar.levels()[level.index()] == Assoc::Nonassoc);
    let always_refuses = has_empty_level(grammar);
    let (mut found, mut reads, mut flows) = (Vec::new(), Vec::new(), vec![Vec::new(); states.len()]);
    for (index, state) in states.iter().enumerate() {
        let (mut next, mut symbols) = (Vec::with_capacity(state.next.len()), grammar.set_of([]));
        for &(symbol, target) in &state.next {
            next.push((symbol, target.index() as u32));
            symbols.insert(symbol);
            if nullable.contains(symbol) {
                flows[target.index()].push(index);
            }
        }
        let (mut endings, mut refuses) = (Vec::new(), always_refuses);
        for item in state.kernel().iter().filter(|item| item.dot > 0 && vanishes(item.rest(grammar))) {
            endings.push(Ending { len: item.dot, lhs: grammar.rule(item.rule).lhs });
            refuses |= is_nonassoc(item.rule);
        }
        endings.order();
        endings.dedup();
        found.push((next, endings, refuses));
        reads.push(symbols);
    }
    propagate(&mut reads, &flows);
    found
        .into_iter()
        .zip(reads)
        .map(|((next, endings, refuses), reads)| Prefix { next, reads, endings, refuses })
        .collect_vec()
}
