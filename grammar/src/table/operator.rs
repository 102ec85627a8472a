//! Floyd's relations between terminals.
//!
//! - `a = b` if a rule has `a b` or `a B b`.
//! - `a < b` if a rule has `a B`, and `b` is in leading(`B`).
//! - `a > b` if a rule has `A b`, and `a` is in trailing(`A`).

use super::{Fact, Relation, right_sides};
use crate::{Grammar, Rule, Sets, Symbol, SymbolSet};

pub(super) fn facts(grammar: &Grammar) -> Vec<Fact> {
    let sets = Sets::new(grammar);
    let only = |symbol: Symbol| grammar.set_of([symbol]);
    let mut facts = Vec::new();
    for (rule, rhs) in right_sides(grammar) {
        let mut add = |neighbours: (Symbol, Symbol), left: SymbolSet, relation: Relation, right: SymbolSet| {
            facts.push(Fact { rule, neighbours, left, relation, right, after_empty_rule: false });
        };
        for (position, pair) in rhs.windows(2).enumerate() {
            let (x, y) = (pair[0], pair[1]);
            match (grammar.is_terminal(x), grammar.is_terminal(y)) {
                (true, true) => add((x, y), only(x), Relation::Equal, only(y)),
                (true, false) => {
                    add((x, y), only(x), Relation::Less, sets.leading(y).clone());
                    if let Some(&z) = rhs.get(position + 2).filter(|&&z| grammar.is_terminal(z) && rule.is_some()) {
                        add((x, z), only(x), Relation::Equal, only(z));
                    }
                }
                (false, true) => add((x, y), sets.trailing(x).clone(), Relation::Greater, only(y)),
                (false, false) => {}
            }
        }
    }
    facts
}

/// Gives an infix token a second symbol for the rules that it begins, if levels concern either use.
/// Returns the new grammar, in which rules keep their ids, and each token with its prefix form.
pub(super) fn split_prefix_uses(user: &Grammar) -> (Grammar, Vec<(Symbol, Symbol)>) {
    let prefix_of = |rule: &Rule| match rule.rhs[..] {
        [first, _, ..] if user.is_terminal(first) => Some(first),
        _ => None,
    };
    let mut infix = user.set_of([]);
    for pair in user.reachable_rules().flat_map(|(_, rule)| rule.rhs.windows(2)) {
        if !user.is_terminal(pair[0]) {
            infix.insert(pair[1]);
        }
    }
    let mut grammar = user.without_rules();
    let mut forms: Vec<(Symbol, Symbol)> = Vec::new();
    for (_, rule) in user.reachable_rules() {
        let Some(token) = prefix_of(rule).filter(|&token| infix.contains(token)) else { continue };
        if (rule.prec.is_some() || user.level(token).is_some()) && forms.iter().all(|&(known, _)| known != token) {
            forms.push((token, grammar.add_terminal(format!("prefix {}", user.name(token)))));
        }
    }
    for (_, rule) in user.rules() {
        let mut rhs = rule.rhs.clone();
        if let Some(&(_, form)) = forms.iter().find(|&&(token, _)| Some(token) == prefix_of(rule)) {
            rhs[0] = form;
        }
        grammar.add_rule(rule.lhs, rhs, rule.prec);
    }
    (grammar, forms)
}
