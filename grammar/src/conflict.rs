//! Conflicts as data: one for each cause, with an example and a fix.

use crate::example::{Example, Finder};
use crate::fix::{Fix, fix};
use crate::items::{Item, StateId};
use crate::moves::{Move, Moves, Rivals};
use crate::order::CollectVec;
use crate::{Grammar, Groups, Order, Relation, RuleId, Symbol};

/// Examples are sought for this many causes. Whoever has more will not read them all.
pub(crate) const MAX_EXAMPLES: usize = 24;

/// One of the two moves in a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Choice {
    /// `>` to reduce, `<` or `=` to shift.
    pub relation: Relation,
    /// The rule that is reduced or continued; `None` to accept the whole input.
    pub rule: Option<RuleId>,
    /// How much of the rule is on the stack.
    pub dot: usize,
}

/// A stack and a token for which two moves are possible.
#[derive(Clone, Debug)]
pub struct Conflict {
    /// The symbol on top of the stack, or the topmost terminal in an operator grammar.
    pub left: Symbol,
    /// The next token.
    pub token: Symbol,
    /// The two moves. The first is a reduction.
    pub choices: [Choice; 2],
    /// Other tokens on which the same cause shows.
    pub other_tokens: Vec<Symbol>,
    /// Every cell of the mixed table in which it shows.
    pub cells: Vec<(Symbol, Symbol)>,
    /// A shortest text that reaches the conflict, if the bounded search found one.
    pub example: Option<Example>,
    /// The usual remedy for a conflict of this shape. It has not been tried, and may fail or lose sentences.
    pub fix: Fix,
}

/// One item set and token with a conflict.
pub(crate) struct Site {
    pub(crate) stack: Vec<StateId>,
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
            if let Some((stack, length, rivals)) = finder.shortest_stack(StateId::new(state), verdict) {
                let site = Site {
                    rival: rival(moves, StateId::new(state), token, rivals),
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

/// Explains the conflicts of a grammar whose unit rules have not been delayed.
pub(crate) fn conflicts(moves: &Moves, by_terminals: bool) -> Vec<Conflict> {
    let grammar = &moves.augmented.grammar;
    let finder = Finder::new(moves);
    let causes = causes(moves, &finder);
    let top_of = |site: &Site| {
        let top = moves.states[site.stack[site.stack.len() - 1].index()].top;
        if moves.augmented.bottoms.contains(&top) { Symbol::END } else { top }
    };
    let explain = |(index, (cause, sites)): (usize, &(Cause, Vec<Site>))| {
        let site = &sites[0];
        let example = (index < MAX_EXAMPLES).then(|| finder.example(&site.stack, site.token, site.choices(grammar)));
        let example = example.flatten().map(|(example, _)| example);
        let top = top_of(site);
        let terminal = grammar.last_terminal(site.reduce).filter(|&terminal| by_terminals && terminal != top);
        let relation = match site.rival.dot {
            _ if !site.shifts(grammar) => Relation::Greater,
            0 => Relation::Less,
            1 if terminal.is_some() => Relation::Less,
            _ => Relation::Equal,
        };
        let choice = |relation: Relation, rule: RuleId, dot: usize| Choice {
            relation,
            rule: moves.augmented.origin(rule).rule,
            dot,
        };
        let tokens = grammar.set_of(sites.iter().map(|site| site.token));
        Conflict {
            left: terminal.unwrap_or(top),
            cells: sites.iter().map(|site| (top_of(site), site.token)).collect_vec(),
            token: site.token,
            choices: [
                choice(Relation::Greater, site.reduce, grammar.rule(site.reduce).rhs.len()),
                choice(relation, site.rival.rule, site.rival.dot),
            ],
            other_tokens: tokens.iter().filter(|&token| token != site.token).collect_vec(),
            fix: fix(grammar, cause, sites, example.as_ref().is_some_and(|example| example.ambiguous)),
            example,
        }
    };
    causes.iter().enumerate().map(explain).collect_vec()
}

fn rival(moves: &Moves, state: StateId, token: Symbol, rivals: &Rivals) -> Item {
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
