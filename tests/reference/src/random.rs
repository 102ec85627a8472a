//! Seeded random grammars.

use std::fmt::Write;

use crate::Rng;
use crate::cfg::{Cfg, Rule};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// No empty rules and no adjacent nonterminals.
    Operator,
    /// No empty rules.
    Solid,
    /// At least one empty rule.
    Empty,
    /// Mostly operators, with levels.
    Levels,
}

const TERMINALS: [&str; 5] = ["a", "b", "c", "d", "e"];

/// Any grammar of the family: its symbols may be useless, and it may be ambiguous.
pub fn wild(rng: &mut Rng, family: Family) -> Cfg {
    let mut cfg = Cfg::default();
    let count = if family == Family::Levels { 1 + rng.below(3) } else { 2 + rng.below(4) };
    let terminals = &TERMINALS[..2 + rng.below(3) + usize::from(family == Family::Levels)];
    let nonterminals: Vec<usize> = (0..count).map(|index| cfg.symbol(&format!("N{index}"))).collect();
    for &lhs in &nonterminals {
        for _ in 0..1 + rng.below(3) + usize::from(family == Family::Levels) {
            let mut rhs: Vec<usize> = Vec::new();
            let empty = matches!(family, Family::Empty | Family::Levels)
                && rng.percent(if family == Family::Empty { 25 } else { 5 });
            for _ in 0..if empty { 0 } else { 1 + rng.below(3) + usize::from(rng.percent(15)) } {
                let blocked = family == Family::Operator && rhs.last().is_some_and(|&last| last < count);
                rhs.push(if !blocked && rng.percent(45) {
                    rng.pick(&nonterminals)
                } else {
                    cfg.symbol(rng.pick(terminals))
                });
            }
            if family == Family::Levels && rng.percent(45) {
                rhs = vec![lhs, cfg.symbol(rng.pick(terminals)), lhs];
                rhs = [&rhs[..], &rhs[..], &rhs[1..], &rhs[..2]][rng.below(4)].to_vec();
            }
            cfg.rules.push(Rule { lhs, rhs, prec: (family == Family::Levels && rng.percent(15)).then(|| "P".into()) });
        }
    }
    if family == Family::Levels {
        let mut levels = vec![Vec::new(); 3];
        for name in cfg.terminals().into_iter().map(|symbol| cfg.names[symbol].clone()).chain(["P".into()]) {
            if name == "P" || rng.percent(90) {
                levels[rng.below(3)].push(name);
            }
        }
        let keywords = ["left", "left", "right", "right", "nonassoc", "precedence"];
        cfg.levels = levels
            .into_iter()
            .filter(|members| !members.is_empty())
            .map(|members| (rng.pick(&keywords).to_string(), members))
            .collect();
    }
    cfg
}

/// A grammar without useless symbols.
pub fn reduced(rng: &mut Rng, family: Family) -> Cfg {
    loop {
        let cfg = wild(rng, family);
        if cfg.is_reduced()
            && cfg.terminals().len() > 1
            && (family != Family::Empty || cfg.rules.iter().any(|rule| rule.rhs.is_empty()))
        {
            return cfg;
        }
    }
}

/// Rules with shorthand, and a plain grammar for them that gives each piece a naive helper rule.
/// `action` is as for [`Cfg::to_precede`].
pub fn with_shorthand(rng: &mut Rng, action: impl Fn(usize, &[String]) -> Option<String>) -> (String, Cfg) {
    let mut builder = Shorthand { cfg: Cfg::default(), helpers: Vec::new(), count: 1 + rng.below(3), rng };
    let mut text = String::from("skip r\" +\";\n");
    for index in 0..builder.count {
        let lhs = builder.cfg.symbol(&format!("N{index}"));
        writeln!(text, "{}N{index}: Node<0> {{", if index == 0 { "pub " } else { "" }).unwrap();
        for _ in 0..1 + builder.rng.below(2) {
            let length = if builder.rng.percent(15) { 6 } else { 1 + builder.rng.below(3) };
            let (pieces, rhs): (Vec<String>, Vec<usize>) = (0..length).map(|_| builder.piece()).unzip();
            let bindings: Vec<String> = (0..length).map(|position| format!("x{position}")).collect();
            text.extend(bindings.iter().zip(pieces).map(|(binding, piece)| format!("{binding}:{piece} ")));
            writeln!(text, "=> {},", action(builder.cfg.rules.len(), &bindings).unwrap()).unwrap();
            builder.cfg.rules.push(Rule { lhs, rhs, prec: None });
        }
        text += "}\n";
    }
    builder.cfg.rules.append(&mut builder.helpers);
    (text, builder.cfg)
}

struct Shorthand<'a> {
    rng: &'a mut Rng,
    cfg: Cfg,
    helpers: Vec<Rule>,
    count: usize,
}

impl Shorthand<'_> {
    fn terminal(&mut self) -> (String, usize) {
        let name = self.rng.pick(&TERMINALS[..4]);
        (format!("{name:?}"), self.cfg.symbol(name))
    }

    fn symbol(&mut self) -> (String, usize) {
        if self.rng.percent(65) {
            return self.terminal();
        }
        let name = format!("N{}", self.rng.below(self.count));
        (name.clone(), self.cfg.symbol(&name))
    }

    fn helper(&mut self, alternatives: impl Fn(usize) -> Vec<Vec<usize>>) -> usize {
        let lhs = self.cfg.symbol(&format!("_{}", self.cfg.names.len()));
        self.helpers.extend(alternatives(lhs).into_iter().map(|rhs| Rule { lhs, rhs, prec: None }));
        lhs
    }

    fn piece(&mut self) -> (String, usize) {
        let (mut text, mut item) = self.symbol();
        if text.starts_with('"') && self.rng.percent(25) {
            let (other, symbol) = self.terminal();
            (text, item) = (format!("({text} | {other})"), self.helper(|_| vec![vec![item], vec![symbol]]));
        }
        let optional = |this: &mut Self, symbol: usize| this.helper(|_| vec![vec![], vec![symbol]]);
        match self.rng.below(9) {
            0 | 1 => (format!("{text}?"), optional(self, item)),
            choice @ (2 | 3) => {
                let list = self.helper(|list| vec![vec![item], vec![item, list]]);
                if choice == 2 { (format!("{text}+"), list) } else { (format!("{text}*"), optional(self, list)) }
            }
            choice @ (4 | 5) => {
                // Separators yield no value, so the comma is left out of the trees that are compared.
                let (comma, trailing) = (self.cfg.symbol(","), self.rng.percent(40));
                let list = self.helper(|list| {
                    [vec![item], vec![item, comma, list]]
                        .into_iter()
                        .chain(trailing.then(|| vec![item, comma]))
                        .collect()
                });
                let tail = if trailing { "?" } else { "" };
                if choice == 4 {
                    (format!("{text} ++ \",\"{tail}"), list)
                } else {
                    (format!("{text} ** \",\"{tail}"), optional(self, list))
                }
            }
            _ => (text, item),
        }
    }
}
