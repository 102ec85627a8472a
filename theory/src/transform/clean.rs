//! Removing empty rules, unit rules and useless symbols.

use precede_grammar::{Defect, Symbol, defects};

use super::draft::{Draft, closure, right_sides};
use crate::Budget;
use crate::budget::Result;

/// A rule with more nullable symbols is split first, or it would have too many variants.
const MAX_NULLABLE: usize = 6;

/// Makes sure that the start is on no right side.
pub(super) fn isolate_start(draft: &mut Draft, budget: &mut Budget<'_>) -> Result<()> {
    let old = draft.start;
    if draft.rules.iter().any(|(_, rhs)| rhs.contains(&old)) {
        draft.start = draft.fresh_like(old, "0");
        draft.add(draft.start, vec![old], budget)?;
    }
    Ok(())
}

/// Writes each rule with and without each of its nullable symbols.
pub(super) fn remove_empty_rules(draft: &mut Draft, budget: &mut Budget<'_>) -> Result<()> {
    let nullable = draft.finish().nullable();
    let has_empty_sentence = nullable.contains(draft.start);
    let known = draft.symbols.symbol_count();
    if has_empty_sentence {
        isolate_start(draft, budget)?;
    }
    let is_nullable = |symbol: &Symbol| symbol.index() < known && nullable.contains(*symbol);
    for (lhs, rhs) in std::mem::take(&mut draft.rules) {
        // The variants of ever longer ends of the rule.
        let mut variants: Vec<Vec<Symbol>> = vec![Vec::new()];
        for symbol in rhs.iter().rev() {
            if variants.len() >= 1 << MAX_NULLABLE && is_nullable(symbol) {
                let helper = draft.fresh_like(lhs, "'");
                let (empty, solid): (Vec<_>, Vec<_>) = variants.into_iter().partition(Vec::is_empty);
                solid.into_iter().try_for_each(|rhs| draft.add(helper, rhs, budget))?;
                variants = [vec![vec![helper]], empty].concat();
            }
            let without = if is_nullable(symbol) { variants.clone() } else { Vec::new() };
            variants.iter_mut().for_each(|variant| variant.insert(0, *symbol));
            variants.extend(without);
        }
        variants
            .into_iter()
            .filter(|rhs| !rhs.is_empty() && *rhs != [lhs])
            .try_for_each(|rhs| draft.add(lhs, rhs, budget))?;
    }
    if has_empty_sentence { draft.add(draft.start, Vec::new(), budget) } else { Ok(()) }
}

/// Gives each nonterminal the other rules of all those that it reaches by unit rules.
pub(super) fn remove_unit_rules(draft: &mut Draft, budget: &mut Budget<'_>) -> Result<()> {
    let grammar = draft.take();
    let unit =
        |rhs: &[Symbol]| if let [only] = *rhs { Some(only).filter(|&only| !grammar.is_terminal(only)) } else { None };
    for lhs in grammar.nonterminals() {
        for reached in closure(lhs, |symbol| right_sides(&grammar, symbol).filter_map(unit).collect()) {
            budget.spend(1)?;
            right_sides(&grammar, reached)
                .filter(|rhs| unit(rhs).is_none())
                .try_for_each(|rhs| draft.add(lhs, rhs.to_vec(), budget))?;
        }
    }
    Ok(())
}

/// Without empty rules, only unit rules can make a cycle.
pub(super) fn remove_cycles(draft: &mut Draft, budget: &mut Budget<'_>) -> Result<()> {
    let has_cycle = defects(&draft.finish()).iter().any(|defect| matches!(defect, Defect::Cycle(_)));
    if has_cycle { remove_unit_rules(draft, budget) } else { Ok(()) }
}

pub(super) fn remove_unproductive(draft: &mut Draft, _: &mut Budget<'_>) -> Result<()> {
    let productive = draft.finish().productive();
    draft.rules.retain(|(_, rhs)| rhs.iter().all(|&symbol| productive.contains(symbol)));
    Ok(())
}

pub(super) fn remove_unreachable(draft: &mut Draft, _: &mut Budget<'_>) -> Result<()> {
    let reachable = draft.finish().reachable_from(&[draft.start]);
    draft.rules.retain(|&(lhs, _)| reachable.contains(lhs));
    Ok(())
}

/// In this order, since the first can make more symbols unreachable.
pub(super) fn remove_useless(draft: &mut Draft, budget: &mut Budget<'_>) -> Result<()> {
    remove_unproductive(draft, budget)?;
    remove_unreachable(draft, budget)
}
