//! Greibach normal form by Rosenkrantz's left-corner method, whose result is of polynomial size.
//! The grammar has no unit rules, and no empty rule but that of a start on no right side.

use std::collections::HashMap;

use precede_grammar::Symbol;

use super::chomsky::wrap_terminals;
use super::clean::remove_useless;
use super::draft::{Draft, closure, right_sides};
use crate::Budget;
use crate::budget::Result;

/// Builds each `A` from its first terminal upwards. The new `A/B` derives the rest of an `A` that starts with a `B`:
///
/// - `B → a γ` gives `A → a γ A/B`.
/// - `C → B γ` gives `A/B → γ A/C`.
/// - `A/A` may be left out.
pub(super) fn turn_left_corners(draft: &mut Draft, budget: &mut Budget<'_>) -> Result<()> {
    let grammar = draft.take();
    let corner = |rhs: &[Symbol]| rhs.first().copied().filter(|&first| !grammar.is_terminal(first));
    let inner =
        grammar.set_of(grammar.rules().flat_map(|(_, rule)| rule.rhs.iter().skip(1).copied()).chain([draft.start]));
    for goal in grammar.nonterminals().filter(|&symbol| inner.contains(symbol)) {
        let corners = closure(goal, |symbol| right_sides(&grammar, symbol).filter_map(corner).collect());
        let rests: HashMap<Symbol, Symbol> = corners
            .iter()
            .map(|&symbol| (symbol, draft.fresh_like(goal, &format!("/{}", grammar.name(symbol)))))
            .collect();
        for &parent in &corners {
            for rhs in right_sides(&grammar, parent) {
                let (lhs, body) = corner(rhs).map_or((goal, rhs), |first| (rests[&first], &rhs[1..]));
                if parent == goal {
                    draft.add(lhs, body.to_vec(), budget)?;
                }
                draft.add(lhs, [body, &[rests[&parent]]].concat(), budget)?;
            }
        }
    }
    remove_useless(draft, budget)
}

/// Only the rules of an `A/B` can now start with a nonterminal, and that one's rules all start with a terminal.
pub(super) fn substitute_leading(draft: &mut Draft, budget: &mut Budget<'_>) -> Result<()> {
    let grammar = draft.take();
    for (_, rule) in grammar.rules() {
        match rule.rhs.split_first() {
            Some((&first, rest)) if !grammar.is_terminal(first) => {
                right_sides(&grammar, first)
                    .try_for_each(|start| draft.add(rule.lhs, [start, rest].concat(), budget))?;
            }
            _ => draft.add(rule.lhs, rule.rhs.clone(), budget)?,
        }
    }
    remove_useless(draft, budget)
}

pub(super) fn wrap_inner_terminals(draft: &mut Draft, budget: &mut Budget<'_>) -> Result<()> {
    wrap_terminals(draft, 1, budget)
}
