//! The analysis against its definitions, on random grammars. Nothing is compiled, so these tests
//! are quick enough to run once for each mutant.

mod plans;
mod sets;
mod tables;

use precede_grammar::{Assoc, Grammar, Symbol};
use precede_reference::Rng;
use precede_reference::cfg::Cfg;
use precede_reference::random::{Family, reduced};

fn grammars(families: &[Family], count: usize) -> impl Iterator<Item = (Cfg, Grammar)> {
    let mut rng = Rng(31);
    families.iter().cycle().take(count).map(move |&family| {
        let cfg = reduced(&mut rng, family);
        let grammar = convert(&cfg);
        (cfg, grammar)
    })
}

/// Symbol 0 is `$`.
fn ours(symbol: usize) -> Symbol {
    Symbol::new(symbol + 1)
}

fn convert(cfg: &Cfg) -> Grammar {
    let mut grammar = Grammar::default();
    let levels = cfg.levels.iter().map(|(keyword, members)| {
        (grammar.add_level(Assoc::ALL.into_iter().find(|assoc| assoc.keyword() == keyword).unwrap()), members)
    });
    let levels: Vec<_> = levels.collect();
    let level = |name: &String| levels.iter().find(|(_, members)| members.contains(name)).map(|&(level, _)| level);
    for (symbol, name) in cfg.names.iter().enumerate() {
        let add = if cfg.is_terminal(symbol) { Grammar::add_terminal } else { Grammar::add_nonterminal };
        let symbol = add(&mut grammar, name);
        level(name).into_iter().for_each(|level| grammar.set_level(symbol, level));
    }
    for rule in &cfg.rules {
        let rhs = rule.rhs.iter().copied().map(ours).collect();
        grammar.add_rule(ours(rule.lhs), rhs, rule.prec.as_ref().and_then(level));
    }
    grammar.add_start(ours(cfg.start()));
    grammar
}
