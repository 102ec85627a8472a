//! Removing clashes between `<` and `=`.

use std::collections::HashMap;

use precede_grammar::{Method, Sets, Symbol, Table};

use super::draft::Draft;
use crate::Budget;
use crate::budget::Result;
use crate::form::yields_and_equals;

/// Where `X = Y` and `X < Y`, puts a wrapper after `X`, which leaves only `X < Y`. It wraps `Y`
/// alone if that is left-recursive, and otherwise the rest of the rule.
pub(super) fn add_wrappers(draft: &mut Draft, budget: &mut Budget<'_>) -> Result<()> {
    let grammar = draft.take();
    budget.spend(grammar.symbol_count().pow(2) / 16)?;
    let (table, sets) = (Table::textbook(&grammar, Method::Simple), Sets::new(&grammar));
    let mut wrappers: HashMap<Vec<Symbol>, Symbol> = HashMap::new();
    let mut rules = Vec::new();
    for (_, rule) in grammar.rules() {
        let mut rhs = rule.rhs.clone();
        for at in (1..rhs.len()).rev().filter(|&at| yields_and_equals(&table, rule.rhs[at - 1], rule.rhs[at])) {
            let symbol = rule.rhs[at];
            let end = if sets.head(symbol).contains(symbol) { at + 1 } else { rhs.len() };
            let wrapped = rhs[at..end].to_vec();
            if !wrappers.contains_key(&wrapped) {
                let wrapper = draft.fresh_like(if grammar.is_terminal(symbol) { rule.lhs } else { symbol }, "0");
                wrappers.insert(wrapped.clone(), wrapper);
                draft.add(wrapper, wrapped.clone(), budget)?;
            }
            rhs.splice(at..end, [wrappers[&wrapped]]);
        }
        rules.push((rule.lhs, rhs));
    }
    draft.rules.splice(..0, rules);
    Ok(())
}
