//! Faults that make a grammar unfit for any method.

use crate::order::CollectVec;
use crate::symbol_set::propagate;
use crate::{Grammar, RuleId, Symbol, SymbolSet};

/// A fault in a grammar's rules.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Defect {
    /// These nonterminals derive no string of terminals, because they all need one another.
    DerivesNothing(Vec<Symbol>),
    /// Through these rules a nonterminal derives itself and nothing more.
    Cycle(Vec<RuleId>),
}

/// Finds the defects of a grammar, each cause once.
pub fn defects(grammar: &Grammar) -> Vec<Defect> {
    let mut found = derives_nothing(grammar);
    found.extend(cycles(grammar));
    found
}

/// For each symbol, those it reaches over one or more of the edges.
fn closure(grammar: &Grammar, edges: impl Iterator<Item = (Symbol, Symbol)>) -> Vec<SymbolSet> {
    let mut reached = vec![grammar.set_of([]); grammar.symbol_count()];
    let mut flows = vec![Vec::new(); grammar.symbol_count()];
    for (from, to) in edges {
        reached[from.index()].insert(to);
        flows[to.index()].push(from.index());
    }
    propagate(&mut reached, &flows);
    reached
}

fn derives_nothing(grammar: &Grammar) -> Vec<Defect> {
    let productive = grammar.productive();
    let edges = grammar.rules().flat_map(|(_, rule)| rule.rhs.iter().map(|&symbol| (rule.lhs, symbol)));
    let needs = closure(grammar, edges.filter(|&(a, b)| !productive.contains(a) && !productive.contains(b)));
    let mut reported = grammar.set_of([]);
    let mut found = Vec::new();
    let used = grammar.reachable_from(grammar.starts());
    let exists = |&symbol: &Symbol| used.contains(symbol) || !grammar.rules_of(symbol).is_empty();
    for symbol in grammar.nonterminals().filter(|&symbol| !productive.contains(symbol)).filter(exists) {
        // A symbol that merely uses a faulty one is not the cause.
        let is_cause = needs[symbol.index()].iter().all(|other| needs[other.index()].contains(symbol));
        if is_cause && reported.insert(symbol) {
            let mut group = vec![symbol];
            group.extend(needs[symbol.index()].iter().filter(|&other| reported.insert(other)));
            found.push(Defect::DerivesNothing(group));
        }
    }
    found
}

fn cycles(grammar: &Grammar) -> Vec<Defect> {
    let nullable = grammar.nullable();
    // The steps `A ⇒+ B`: rules in which everything around `B` can vanish.
    let mut steps: Vec<(RuleId, Symbol, Symbol)> = Vec::new();
    let used = grammar.reachable_from(grammar.starts());
    for (id, rule) in grammar.rules().filter(|(_, rule)| !grammar.follows_bison || used.contains(rule.lhs)) {
        let solid: Vec<Symbol> = rule.rhs.iter().copied().filter(|&symbol| !nullable.contains(symbol)).collect_vec();
        match solid[..] {
            [] => steps.extend(rule.rhs.iter().map(|&symbol| (id, rule.lhs, symbol))),
            [only] => steps.push((id, rule.lhs, only)),
            _ => {}
        }
    }
    let derives = closure(grammar, steps.iter().map(|&(_, from, to)| (from, to)));
    let together = |a: Symbol, b: Symbol| derives[a.index()].contains(b) && derives[b.index()].contains(a);
    let mut reported = grammar.set_of([]);
    let mut found = Vec::new();
    for symbol in grammar.nonterminals() {
        if together(symbol, symbol) && !reported.contains(symbol) {
            let inside = steps.iter().filter(|&&(_, from, to)| together(symbol, from) && together(symbol, to));
            let mut rules: Vec<RuleId> = inside.map(|&(rule, ..)| rule).collect_vec();
            rules.dedup();
            reported.union(&grammar.set_of(rules.iter().map(|&rule| grammar.rule(rule).lhs)));
            found.push(Defect::Cycle(rules));
        }
    }
    found
}
