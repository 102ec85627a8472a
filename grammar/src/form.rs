//! What the two textbook methods ask of a grammar's rules, apart from the table.

use crate::order::CollectVec;
use crate::symbol_set::propagate;
use crate::{FastMap, Grammar, Method, Problem, RuleId, Symbol, SymbolSet};

/// The rules whose shape the method cannot take.
pub(crate) fn misshapen_rules(grammar: &Grammar, method: Method) -> Vec<Problem> {
    let mut problems = Vec::new();
    for (id, rule) in grammar.reachable_rules() {
        let adjacent = rule.rhs.windows(2).find(|pair| pair.iter().all(|&symbol| !grammar.is_terminal(symbol)));
        match (method, adjacent) {
            (Method::Operator | Method::Simple, _) if rule.rhs.is_empty() => problems.push(Problem::EmptyRule(id)),
            (Method::Operator, Some(pair)) => problems.push(Problem::AdjacentNonterminals(id, pair[0], pair[1])),
            _ => {}
        }
    }
    problems
}

/// The pairs of rules that the method cannot tell apart by their handle.
pub(crate) fn shared_handles(grammar: &Grammar, method: Method) -> Vec<Problem> {
    let operator = method == Method::Operator;
    let stands_for = stands_for(grammar);
    let mut by_shape: FastMap<Vec<Option<Symbol>>, Vec<RuleId>> = FastMap::default();
    let mut problems = Vec::new();
    for (id, rule) in grammar.reachable_rules().filter(|&(id, _)| !(operator && grammar.is_unit(id))) {
        let shape =
            rule.rhs.iter().map(|&symbol| (!operator || grammar.is_terminal(symbol)).then_some(symbol)).collect_vec();
        let earlier = by_shape.entry(shape).or_default();
        let overlaps = |other: &&RuleId| {
            let mut pairs = rule.rhs.iter().zip(&grammar.rule(**other).rhs);
            pairs.all(|(a, b)| a == b || stands_for[a.index()].intersects(&stands_for[b.index()]))
        };
        problems.extend(earlier.iter().find(overlaps).map(|&other| Problem::SharedHandle(other, id)));
        earlier.push(id);
    }
    problems
}

/// For each nonterminal, itself and those it derives by unit rules.
fn stands_for(grammar: &Grammar) -> Vec<SymbolSet> {
    let mut sets: Vec<SymbolSet> = grammar.symbols().map(|symbol| grammar.set_of([symbol])).collect_vec();
    let mut flows = vec![Vec::new(); grammar.symbol_count()];
    for (_, rule) in grammar.rules().filter(|&(id, _)| grammar.is_unit(id)) {
        flows[rule.rhs[0].index()].push(rule.lhs.index());
    }
    propagate(&mut sets, &flows);
    sets
}
