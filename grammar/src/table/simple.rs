//! Wirth and Weber's relations between all symbols.
//!
//! Wherever a rule has `X Y`:
//!
//! - `X = Y`.
//! - `X < Z` for each `Z` in head(`Y`).
//! - `Z > a` for each `Z` in tail(`X`) and each terminal `a` that can begin the rest of the rule.
//! - `X > a` if `Y` can begin with an empty rule that `a` can follow. Only the mixed method has those.

use super::{Fact, Relation, right_sides};
use crate::order::CollectVec;
use crate::{Grammar, Sets, Symbol, SymbolSet};

pub(super) fn facts(grammar: &Grammar) -> Vec<Fact> {
    let sets = Sets::new(grammar);
    let only = |symbol: Symbol| grammar.set_of([symbol]);
    let empty: Vec<Symbol> =
        grammar.rules().filter(|(_, rule)| rule.rhs.is_empty()).map(|(_, rule)| rule.lhs).collect_vec();
    let mut facts = Vec::new();
    for (rule, rhs) in right_sides(grammar) {
        for (position, pair) in rhs.windows(2).enumerate() {
            let (x, y) = (pair[0], pair[1]);
            let mut add = |left: SymbolSet, relation: Relation, right: SymbolSet| {
                facts.push(Fact { rule, neighbours: (x, y), left, relation, right, after_empty_rule: false });
            };
            add(only(x), Relation::Equal, only(y));
            if !grammar.is_terminal(x) {
                let mut next = grammar.set_of([]);
                sets.add_first(&rhs[position + 1..], &mut next);
                add(sets.tail(x).clone(), Relation::Greater, next);
            }
            if !grammar.is_terminal(y) {
                add(only(x), Relation::Less, sets.head(y).clone());
                let mut next = grammar.set_of([]);
                let mut any = false;
                for &symbol in empty.iter().filter(|&&symbol| symbol == y || sets.head(y).contains(symbol)) {
                    any |= next.union(sets.follow(symbol));
                }
                if any {
                    facts.push(Fact {
                        rule,
                        neighbours: (x, y),
                        left: only(x),
                        relation: Relation::Greater,
                        right: next,
                        after_empty_rule: true,
                    });
                }
            }
        }
    }
    facts
}
