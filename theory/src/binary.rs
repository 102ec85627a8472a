//! A grammar with its long rules split, so that no right side has more than two symbols.
//!
//! Unlike Chomsky normal form it keeps empty and unit rules (after Lange and Leiß), so it is never
//! much larger than the original, and its trees are the original's trees.

use precede_grammar::{Grammar, RuleId, Symbol};

pub(crate) struct Binary {
    /// The original symbols keep their ids.
    pub(crate) grammar: Grammar,
    /// For each rule, the original one that it begins.
    pub(crate) originals: Vec<Option<RuleId>>,
    pub(crate) empty_rules: EmptyRules,
    /// For each `B`, the ways in which some `A` derives just `B`: `A`, and the sibling that vanishes.
    pub(crate) parents: Vec<Vec<(Symbol, Option<Symbol>)>>,
}

impl Binary {
    pub(crate) fn new(original: &Grammar) -> Self {
        let (mut grammar, mut originals) = (original.without_rules(), Vec::new());
        for (id, rule) in original.rules() {
            let (mut lhs, mut rest, mut origin) = (rule.lhs, &rule.rhs[..], Some(id));
            while let [first, _, _, ..] = *rest {
                let helper = grammar.add_nonterminal("");
                grammar.add_rule(lhs, vec![first, helper], None);
                originals.push(origin.take());
                (lhs, rest) = (helper, &rest[1..]);
            }
            grammar.add_rule(lhs, rest.to_vec(), None);
            originals.push(origin);
        }
        let empty_rules = EmptyRules::new(&grammar);
        let mut parents = vec![Vec::new(); grammar.symbol_count()];
        for (_, rule) in grammar.rules() {
            for (position, child) in rule.rhs.iter().enumerate() {
                let sibling = rule.rhs.get(1 - position).copied();
                if sibling.is_none_or(|sibling| empty_rules.of(sibling).is_some()) {
                    parents[child.index()].push((rule.lhs, sibling));
                }
            }
        }
        Self { grammar, originals, empty_rules, parents }
    }
}

/// For each nullable symbol, a rule by which it derives the empty string without going round a cycle.
pub(crate) struct EmptyRules(Vec<Option<RuleId>>);

impl EmptyRules {
    pub(crate) fn new(grammar: &Grammar) -> Self {
        let mut rules = vec![None; grammar.symbol_count()];
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (id, rule) in grammar.rules() {
                if rules[rule.lhs.index()].is_none() && rule.rhs.iter().all(|symbol| rules[symbol.index()].is_some()) {
                    (rules[rule.lhs.index()], changed) = (Some(id), true);
                }
            }
        }
        Self(rules)
    }

    pub(crate) fn of(&self, symbol: Symbol) -> Option<RuleId> {
        self.0[symbol.index()]
    }
}
