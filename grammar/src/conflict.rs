//! Conflicts as data: one for each cause, with an example and a fix.

use crate::causes::{Cause, MAX_EXAMPLES, Site, causes};
use crate::example::{Example, Finder};
use crate::fix::{Fix, fix};
use crate::moves::Moves;
use crate::order::CollectVec;
use crate::{Relation, RuleId, Symbol};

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
