//! What advice must know of the text that a plain grammar came from.

use std::rc::Rc;

use precede_grammar::{Authorship, CollectVec, FastMap, Grammar, Interner, RuleId, Symbol};

use super::Dialect;
use crate::lower::Model;

/// What the user wrote, and how they would write a change to it.
pub struct Written {
    pub(super) dialect: Dialect,
    pub(super) authorship: Authorship,
    /// For each symbol, the name of the user's rule.
    pub(super) rule_names: Vec<Option<String>>,
    /// For each rule, its shorthand lists by position.
    lists: Vec<Vec<(usize, Rc<str>)>>,
    /// The tokens that are not written as they are named.
    pub(super) spellings: FastMap<Symbol, String>,
    /// What a new label must not be called.
    pub(super) names: Vec<String>,
}

impl Written {
    /// For a `.bnf` or yacc file. `made` are the nonterminals that its reader added.
    pub fn listed(grammar: &Grammar, made: &[Symbol], spellings: Vec<(Symbol, String)>, names: Vec<String>) -> Self {
        let is_rule = |symbol: Symbol| !grammar.is_terminal(symbol) && !made.contains(&symbol);
        let authorship = Authorship {
            rules: grammar.symbols().map(|symbol| is_rule(symbol).then_some(symbol.index())).collect_vec(),
            alternatives: grammar.rules().map(|(id, rule)| is_rule(rule.lhs).then_some(id.index())).collect_vec(),
        };
        let rule_names =
            grammar.symbols().map(|symbol| is_rule(symbol).then(|| grammar.name(symbol).into())).collect_vec();
        Self {
            dialect: Dialect::Yacc,
            authorship,
            rule_names,
            lists: Vec::new(),
            spellings: spellings.into_iter().collect(),
            names,
        }
    }

    /// For a grammar in Precede's own language.
    pub fn of(model: &Model) -> Self {
        // A `pub` rule cannot be inline, even where the command starts from another.
        let rule_name = |symbol: Symbol| {
            let symbol = model.symbols[symbol.index()].tail_of.unwrap_or(symbol);
            model.symbols[symbol.index()]
                .rule
                .clone()
                .filter(|_| model.entries.iter().all(|entry| entry.symbol != symbol))
        };
        let rule_names: Vec<Option<String>> = model.grammar.symbols().map(rule_name).collect_vec();
        let (mut rules, mut alternatives) = (Interner::default(), Interner::default());
        let authorship = Authorship {
            rules: rule_names.iter().map(|name| Some(rules.intern(name.clone()?))).collect_vec(),
            alternatives: model
                .productions
                .iter()
                .map(|rule| Some(alternatives.intern(rule.source.alternative?)))
                .collect_vec(),
        };
        let lists = model.productions.iter().map(|rule| rule.lists.clone()).collect_vec();
        Self {
            dialect: Dialect::Precede,
            authorship,
            rule_names,
            lists,
            spellings: FastMap::default(),
            names: model.names.clone(),
        }
    }

    pub(super) fn lists_in(&self, rule: RuleId) -> &[(usize, Rc<str>)] {
        self.lists.get(rule.index()).map_or(&[], Vec::as_slice)
    }
}
