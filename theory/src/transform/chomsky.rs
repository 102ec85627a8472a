//! The last stage of Chomsky normal form.

use std::collections::HashMap;

use precede_grammar::Symbol;

use super::draft::Draft;
use crate::Budget;
use crate::budget::Result;

/// Gives the terminals from position `first` on a nonterminal each, in rules of several symbols.
pub(super) fn wrap_terminals(draft: &mut Draft, first: usize, budget: &mut Budget<'_>) -> Result<()> {
    let mut wrappers: HashMap<Symbol, Symbol> = HashMap::new();
    let mut rules = std::mem::take(&mut draft.rules);
    for symbol in rules.iter_mut().filter(|(_, rhs)| rhs.len() > 1).flat_map(|(_, rhs)| &mut rhs[first..]) {
        if draft.is_terminal(*symbol) && !wrappers.contains_key(symbol) {
            let wrapper = draft.fresh(&format!("T_{}", draft.symbols.name(*symbol)));
            wrappers.insert(*symbol, wrapper);
            draft.add(wrapper, vec![*symbol], budget)?;
        }
        *symbol = wrappers.get(symbol).copied().unwrap_or(*symbol);
    }
    draft.rules.splice(..0, rules);
    Ok(())
}

/// Turns `A → X Y Z` into `A → X X1` and `X1 → Y Z`. Equal ends share their nonterminal.
pub(super) fn split_long_rules(draft: &mut Draft, budget: &mut Budget<'_>) -> Result<()> {
    wrap_terminals(draft, 0, budget)?;
    let mut pairs: HashMap<Vec<Symbol>, Symbol> = HashMap::new();
    let mut rules = std::mem::take(&mut draft.rules);
    for (_, rhs) in &mut rules {
        while rhs.len() > 2 {
            let pair = rhs.split_off(rhs.len() - 2);
            if !pairs.contains_key(&pair) {
                let helper = draft.fresh(&format!("X{}", pairs.len() + 1));
                pairs.insert(pair.clone(), helper);
                draft.add(helper, pair.clone(), budget)?;
            }
            rhs.push(pairs[&pair]);
        }
    }
    draft.rules.splice(..0, rules);
    Ok(())
}
