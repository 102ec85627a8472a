//! Where conflicts show, grouped by their causes.

use crate::example::Finder;
use crate::items::{Item, ItemSetId};
use crate::moves::{Move, Moves, Rivals};
use crate::{Grammar, Groups, Order, RuleId, Symbol};

/// Examples are sought for this many causes. Whoever has more will not read them all.
pub(crate) const MAX_EXAMPLES: usize = 24;

/// One item set and token with a conflict.
pub(crate) struct Site {
    pub(crate) stack: Vec<ItemSetId>,
    length: usize,
    pub(crate) token: Symbol,
    pub(crate) reduce: RuleId,
    /// The item that shifts, or the second rule at its end.
    pub(crate) rival: Item,
    pub(crate) rivals: Rivals,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Cause {
    /// The operators of one nonterminal lack levels.
    Operators(Symbol),
    /// A nonterminal may end where another rule goes on.
    Ends(Symbol),
    /// Two nonterminals end on the same text.
    Both(Symbol, Symbol),
}

/// The sites of each cause, the plainest first.
pub(crate) fn causes(moves: &Moves, finder: &Finder<'_>) -> Vec<(Cause, Vec<Site>)> {
    let grammar = &moves.augmented.grammar;
    let mut causes: Groups<Cause, Site> = Groups::default();
    for (state, verdicts) in moves.verdicts.iter().enumerate() {
        for &(token, verdict) in verdicts {
            if let Some((stack, length, rivals)) = finder.shortest_stack(ItemSetId::new(state), verdict) {
                let site = Site {
                    rival: rival(moves, ItemSetId::new(state), token, rivals),
                    stack,
                    length,
                    token,
                    reduce: rivals.reduce[0],
                    rivals: rivals.clone(),
                };
                causes.add(site.cause(grammar), site);
            }
        }
    }
    let mut causes = causes.0;
    for (cause, sites) in &mut causes {
        let are_operators = matches!(cause, Cause::Operators(_));
        sites.order_by(|site| (are_operators && !site.is_infix(grammar), site.length, site.reduce, site.token));
    }
    causes.order_by(|(_, sites)| (sites[0].reduce, sites[0].token));
    causes
}

fn rival(moves: &Moves, state: ItemSetId, token: Symbol, rivals: &Rivals) -> Item {
    let grammar = &moves.augmented.grammar;
    let shifting = moves.states[state.index()].items.iter().find(|item| item.rest(grammar).first() == Some(&token));
    shifting
        .copied()
        .filter(|_| rivals.shift)
        .unwrap_or_else(|| Item { rule: rivals.reduce[1], dot: grammar.rule(rivals.reduce[1]).rhs.len() })
}

impl Site {
    pub(crate) fn shifts(&self, grammar: &Grammar) -> bool {
        !self.rival.rest(grammar).is_empty()
    }

    pub(crate) fn choices(&self, grammar: &Grammar) -> [Move; 2] {
        [Move::Reduce(self.reduce), if self.shifts(grammar) { Move::Shift } else { Move::Reduce(self.rival.rule) }]
    }

    pub(crate) fn is_infix(&self, grammar: &Grammar) -> bool {
        let rule = grammar.rule(self.reduce);
        rule.rhs.first() == Some(&rule.lhs)
    }

    fn cause(&self, grammar: &Grammar) -> Cause {
        let (reduce, rival) = (grammar.rule(self.reduce), grammar.rule(self.rival.rule));
        if !self.shifts(grammar) {
            Cause::Both(reduce.lhs.min(rival.lhs), reduce.lhs.max(rival.lhs))
        } else if reduce.rhs == [reduce.lhs, reduce.lhs] {
            Cause::Ends(reduce.lhs)
        } else if self.rival.dot == 1 && rival.rhs[0] == rival.lhs && reduce.rhs.len() > 1 {
            Cause::Operators(rival.lhs)
        } else {
            Cause::Ends(reduce.lhs)
        }
    }
}
