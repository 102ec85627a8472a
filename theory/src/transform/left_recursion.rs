//! Paull's algorithm, for a grammar without empty rules or cycles.

use precede_grammar::{Sets, Symbol};

use super::draft::{Draft, right_sides};
use crate::Budget;
use crate::budget::Result;

/// Takes the nonterminals in order. Each first has the earlier ones that it is left-recursive with
/// substituted, and then `A → A α | β` becomes `A → β | β A'` and `A' → α | α A'`.
pub(super) fn remove(draft: &mut Draft, budget: &mut Budget<'_>) -> Result<()> {
    let grammar = draft.take();
    let sets = Sets::new(&grammar);
    let mut done: Vec<Vec<Vec<Symbol>>> = vec![Vec::new(); grammar.symbol_count()];
    for lhs in grammar.nonterminals() {
        let mut pending: Vec<Vec<Symbol>> = right_sides(&grammar, lhs).map(<[Symbol]>::to_vec).collect();
        pending.reverse();
        let (mut tails, mut bases) = (Vec::new(), Vec::new());
        while let Some(rhs) = pending.pop() {
            budget.spend(rhs.len())?;
            match rhs.first() {
                Some(&first) if first == lhs => tails.push(rhs[1..].to_vec()),
                Some(&first) if first < lhs && sets.head(first).contains(lhs) => {
                    pending.extend(done[first.index()].iter().rev().map(|start| [start, &rhs[1..]].concat()));
                }
                _ => bases.push(rhs),
            }
        }
        let rest = (!tails.is_empty()).then(|| draft.fresh_like(lhs, "'"));
        if let Some(rest) = rest {
            for sides in [&mut bases, &mut tails] {
                *sides = sides.iter().flat_map(|rhs| [rhs.clone(), [&rhs[..], &[rest]].concat()]).collect();
            }
        }
        bases.iter().try_for_each(|rhs| draft.add(lhs, rhs.clone(), budget))?;
        tails.into_iter().zip(rest.iter().cycle()).try_for_each(|(rhs, &rest)| draft.add(rest, rhs, budget))?;
        done[lhs.index()] = bases;
    }
    Ok(())
}
