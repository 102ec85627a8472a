//! Knuth's canonical LR(1) construction, with levels applied as the Bison manual says.

use std::collections::{BTreeMap, BTreeSet};

use crate::cfg::{Cfg, Rule};
use crate::tree::Tree;

/// A rule, a dot, and a lookahead.
type Item = (usize, usize, usize);

#[derive(Clone, Copy)]
enum Action {
    Go(usize),
    Reduce(usize),
}

pub struct Lr1 {
    rules: Vec<Rule>,
    end: usize,
    table: Vec<BTreeMap<usize, Action>>,
}

impl Lr1 {
    /// `None` if a state that can be reached has a conflict.
    pub fn new(cfg: &Cfg) -> Option<Self> {
        let end = cfg.names.len();
        let mut rules = cfg.rules.clone();
        rules.push(Rule { lhs: end + 1, rhs: vec![cfg.start()], prec: None });
        let level = |name: &String| cfg.levels.iter().position(|(_, members)| members.contains(name));
        let rule_level = |rule: &Rule| {
            level(rule.prec.as_ref().or_else(|| {
                rule.rhs.iter().rfind(|&&symbol| cfg.is_terminal(symbol)).map(|&symbol| &cfg.names[symbol])
            })?)
        };
        let first = First::new(cfg);
        let mut kernels = vec![BTreeSet::from([(cfg.rules.len(), 0, end)])];
        let mut table = Vec::new();
        while let Some(kernel) = kernels.get(table.len()) {
            let (mut moved, mut reductions) = (BTreeMap::<usize, BTreeSet<Item>>::new(), Vec::new());
            for (rule, dot, lookahead) in first.closure(&rules, kernel) {
                match rules[rule].rhs.get(dot) {
                    Some(&symbol) => drop(moved.entry(symbol).or_default().insert((rule, dot + 1, lookahead))),
                    None => reductions.push((rule, lookahead)),
                }
            }
            let (mut row, mut refused) = (BTreeMap::new(), Vec::new());
            for (rule, token) in reductions {
                if moved.contains_key(&token) {
                    let (own, other) = (rule_level(&rules[rule])?, level(&cfg.names[token])?);
                    match (own.cmp(&other), cfg.levels[own].0.as_str()) {
                        (std::cmp::Ordering::Less, _) | (std::cmp::Ordering::Equal, "right") => continue,
                        (std::cmp::Ordering::Equal, "precedence") => return None,
                        (std::cmp::Ordering::Equal, "nonassoc") => {
                            moved.remove(&token);
                            refused.push(token);
                            continue;
                        }
                        _ => drop(moved.remove(&token)),
                    }
                }
                if row.insert(token, Action::Reduce(rule)).is_some() {
                    return None;
                }
            }
            row.retain(|token, _| !refused.contains(token));
            for (symbol, kernel) in moved {
                let state = kernels.iter().position(|other| *other == kernel).unwrap_or(kernels.len());
                kernels.extend((state == kernels.len()).then_some(kernel));
                row.insert(symbol, Action::Go(state));
            }
            table.push(row);
        }
        Some(Self { rules, end, table })
    }

    /// The tree, or the position of the error. Levels can make empty rules pile up for ever, which counts as one.
    pub fn parse(&self, sentence: &[usize]) -> Result<Tree, usize> {
        let (mut states, mut trees, mut position) = (vec![0], Vec::new(), 0);
        while states.len() < 1000 {
            let token = sentence.get(position).copied().unwrap_or(self.end);
            match *self.table[states[states.len() - 1]].get(&token).ok_or(position)? {
                Action::Go(state) => {
                    states.push(state);
                    trees.push(Tree::Leaf(token));
                    position += 1;
                }
                Action::Reduce(rule) if rule + 1 == self.rules.len() => return Ok(trees.remove(0)),
                Action::Reduce(rule) => {
                    let children = trees.split_off(trees.len() - self.rules[rule].rhs.len());
                    states.truncate(states.len() - children.len());
                    let Action::Go(state) = self.table[states[states.len() - 1]][&self.rules[rule].lhs] else {
                        unreachable!()
                    };
                    states.push(state);
                    trees.push(Tree::Node(rule, children));
                }
            }
        }
        Err(position)
    }
}

struct First {
    sets: Vec<BTreeSet<usize>>,
    nullable: Vec<bool>,
}

impl First {
    fn new(cfg: &Cfg) -> Self {
        let sets = (0..cfg.names.len())
            .map(|symbol| cfg.is_terminal(symbol).then_some(symbol).into_iter().collect())
            .collect();
        let mut this = Self { sets, nullable: cfg.nullable() };
        for rule in cfg.names.iter().flat_map(|_| &cfg.rules) {
            let found = this.of(&rule.rhs, None);
            this.sets[rule.lhs].extend(found);
        }
        this
    }

    fn of(&self, symbols: &[usize], then: Option<usize>) -> BTreeSet<usize> {
        match symbols {
            [] => then.into_iter().collect(),
            [first, rest @ ..] if self.nullable[*first] => &self.sets[*first] | &self.of(rest, then),
            [first, ..] => self.sets[*first].clone(),
        }
    }

    fn closure(&self, rules: &[Rule], kernel: &BTreeSet<Item>) -> BTreeSet<Item> {
        let (mut items, mut pending) = (BTreeSet::new(), Vec::from_iter(kernel.iter().copied()));
        while let Some(item @ (rule, dot, lookahead)) = pending.pop() {
            if let (true, Some((&symbol, rest))) = (items.insert(item), rules[rule].rhs[dot..].split_first()) {
                for (number, _) in rules.iter().enumerate().filter(|(_, rule)| rule.lhs == symbol) {
                    pending.extend(self.of(rest, Some(lookahead)).into_iter().map(|token| (number, 0, token)));
                }
            }
        }
        items
    }
}
