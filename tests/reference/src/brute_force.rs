//! The definition of a language, executed: all sentences up to a length, each with up to two trees.

use std::collections::{BTreeMap, BTreeSet};

use crate::cfg::Cfg;
use crate::tree::Tree;

pub type Language = BTreeMap<Vec<usize>, Vec<Tree>>;

/// Applies every rule to everything derived so far, until nothing is new.
pub fn language(cfg: &Cfg, max_length: usize) -> Language {
    let mut derived = vec![Language::new(); cfg.names.len()];
    for terminal in cfg.terminals() {
        derived[terminal].insert(vec![terminal], vec![Tree::Leaf(terminal)]);
    }
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (number, rule) in cfg.rules.iter().enumerate() {
            let mut partial: BTreeMap<Vec<usize>, Vec<Vec<Tree>>> = BTreeMap::from([(Vec::new(), vec![Vec::new()])]);
            for &symbol in &rule.rhs {
                let mut longer: BTreeMap<Vec<usize>, Vec<Vec<Tree>>> = BTreeMap::new();
                for (prefix, forests) in &partial {
                    for (string, trees) in
                        derived[symbol].iter().filter(|(string, _)| prefix.len() + string.len() <= max_length)
                    {
                        let entry = longer.entry([&prefix[..], string].concat()).or_default();
                        let grown = forests.iter().flat_map(|forest| {
                            trees.iter().map(move |tree| [&forest[..], std::slice::from_ref(tree)].concat())
                        });
                        entry.extend(grown.take(2 - entry.len()));
                    }
                }
                partial = longer;
            }
            for (string, forests) in partial {
                let trees = derived[rule.lhs].entry(string).or_default();
                for tree in forests.into_iter().map(|forest| Tree::Node(number, forest)) {
                    if trees.len() < 2 && !trees.contains(&tree) {
                        trees.push(tree);
                        changed = true;
                    }
                }
            }
        }
    }
    derived.swap_remove(cfg.start())
}

/// The same without trees, which is quick enough for large grammars.
pub fn sentences(cfg: &Cfg, max_length: usize) -> BTreeSet<Vec<usize>> {
    let mut derived: Vec<BTreeSet<Vec<usize>>> = vec![BTreeSet::new(); cfg.names.len()];
    for (symbol, _) in cfg.rules_by_symbol().iter().enumerate().filter(|(_, rules)| rules.is_empty()) {
        derived[symbol].insert(vec![symbol]);
    }
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for rule in cfg.rules.iter().rev() {
            let strings = rule.rhs.iter().fold(BTreeSet::from([Vec::new()]), |prefixes, &symbol| {
                let pairs =
                    prefixes.iter().flat_map(|prefix| derived[symbol].iter().map(move |string| (prefix, string)));
                pairs.filter(|(a, b)| a.len() + b.len() <= max_length).map(|(a, b)| [&a[..], b].concat()).collect()
            });
            strings.into_iter().for_each(|string| changed |= derived[rule.lhs].insert(string));
        }
    }
    derived.swap_remove(cfg.start())
}

impl Cfg {
    /// Whether it has a few short sentences.
    pub fn is_rich(&self) -> bool {
        language(self, 5).len() >= 3
    }
}
