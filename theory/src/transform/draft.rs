//! A grammar that is being rewritten.

use std::collections::{HashMap, HashSet};

use precede_grammar::{Grammar, Symbol};

use crate::Budget;
use crate::budget::Result;

pub(crate) type Rules = Vec<(Symbol, Vec<Symbol>)>;

#[derive(Clone)]
pub(crate) struct Draft {
    /// It has no rules.
    pub(crate) symbols: Grammar,
    pub(crate) rules: Rules,
    pub(crate) start: Symbol,
    /// Each name in use, with the last number that was added to it to make another.
    names: HashMap<String, usize>,
}

impl Draft {
    pub(crate) fn new(grammar: &Grammar) -> Self {
        Self {
            names: grammar.symbols().map(|symbol| (grammar.name(symbol).into(), 0)).collect(),
            symbols: grammar.without_rules_or_levels(),
            rules: grammar.rules().map(|(_, rule)| (rule.lhs, rule.rhs.clone())).collect(),
            start: crate::start(grammar),
        }
    }

    /// A new nonterminal, named `name` if that is free.
    pub(crate) fn fresh(&mut self, name: &str) -> Symbol {
        let mut free = name.to_owned();
        while self.names.contains_key(&free) {
            let number = self.names.entry(name.into()).or_default();
            *number += 1;
            free = format!("{name}_{number}");
        }
        self.names.insert(free.clone(), 0);
        self.symbols.add_nonterminal(free)
    }

    /// A new nonterminal, named after `symbol`.
    pub(super) fn fresh_like(&mut self, symbol: Symbol, suffix: &str) -> Symbol {
        let name = self.symbols.name(symbol);
        let digits_meet = name.ends_with(char::is_numeric) && suffix.starts_with(char::is_numeric);
        self.fresh(&format!("{name}{}{suffix}", if digits_meet { "_" } else { "" }))
    }

    pub(super) fn is_terminal(&self, symbol: Symbol) -> bool {
        self.symbols.is_terminal(symbol)
    }

    pub(super) fn add(&mut self, lhs: Symbol, rhs: Vec<Symbol>, budget: &mut Budget<'_>) -> Result<()> {
        budget.spend(1 + rhs.len())?;
        self.rules.push((lhs, rhs));
        Ok(())
    }

    /// The grammar so far, leaving no rules in the draft.
    pub(super) fn take(&mut self) -> Grammar {
        let grammar = self.finish();
        self.rules.clear();
        grammar
    }

    /// The grammar so far, with the start's rules first and no rule twice.
    ///
    /// Rules that use a nonterminal without rules go, since it would be read back as a terminal.
    pub(crate) fn finish(&mut self) -> Grammar {
        let mut seen = HashSet::new();
        self.rules.retain(|rule| seen.insert(rule.clone()));
        loop {
            let (defined, count) = (self.symbols.set_of(self.rules.iter().map(|&(lhs, _)| lhs)), self.rules.len());
            let exists = |&symbol: &Symbol| defined.contains(symbol) || self.symbols.is_terminal(symbol);
            self.rules.retain(|(_, rhs)| defined.contains(self.start) && rhs.iter().all(exists));
            if self.rules.len() == count {
                break;
            }
        }
        let mut rank = HashMap::from([(self.start, 0)]);
        for (index, &(lhs, _)) in self.rules.iter().enumerate() {
            rank.entry(lhs).or_insert(index + 1);
        }
        self.rules.sort_by_key(|(lhs, _)| rank[lhs]);
        let mut grammar = self.symbols.clone();
        grammar.set_start(self.start);
        for (lhs, rhs) in &self.rules {
            grammar.add_rule(*lhs, rhs.clone(), None);
        }
        grammar
    }
}

/// The right sides of a nonterminal.
pub(super) fn right_sides(grammar: &Grammar, symbol: Symbol) -> impl Iterator<Item = &[Symbol]> {
    grammar.rules_of(symbol).iter().map(|&rule| &grammar.rule(rule).rhs[..])
}

/// `root` and all that `next` leads to from there, in the order found.
pub(super) fn closure(root: Symbol, next: impl Fn(Symbol) -> Vec<Symbol>) -> Vec<Symbol> {
    let (mut found, mut seen, mut index) = (vec![root], HashSet::from([root]), 0);
    while let Some(&symbol) = found.get(index) {
        found.extend(next(symbol).into_iter().filter(|&other| seen.insert(other)));
        index += 1;
    }
    found
}
