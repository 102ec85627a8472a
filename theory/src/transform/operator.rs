//! Putting a terminal between any two nonterminals.

use std::collections::HashMap;

use precede_grammar::{Grammar, Sets, Symbol};

use super::chomsky::split_long_rules;
use super::clean::{isolate_start, remove_unit_rules, remove_useless};
use super::draft::{Draft, right_sides};
use crate::budget::Result;
use crate::{Budget, Form};

/// Substitution is given up once it has made this many rules.
const MAX_SUBSTITUTED: usize = 2_000;

/// Writes out neighbours that are not recursive, as a person would, if that is all it takes.
pub(super) fn substitute(draft: &mut Draft, budget: &mut Budget<'_>) -> Result<()> {
    let (grammar, mut attempt) = (draft.finish(), draft.clone());
    let is_recursive = |symbol: Symbol| {
        grammar.reachable_from(&right_sides(&grammar, symbol).flatten().copied().collect::<Vec<_>>()).contains(symbol)
    };
    let mut pending = std::mem::take(&mut attempt.rules);
    pending.reverse();
    let mut made = 0;
    while let Some((lhs, rhs)) = pending.pop() {
        let Some(left) = rhs.windows(2).position(|pair| pair.iter().all(|&symbol| !grammar.is_terminal(symbol))) else {
            attempt.add(lhs, rhs, budget)?;
            continue;
        };
        let Some(at) = [left + 1, left].into_iter().find(|&at| made < MAX_SUBSTITUTED && !is_recursive(rhs[at])) else {
            return Ok(());
        };
        let written: Vec<_> =
            right_sides(&grammar, rhs[at]).map(|middle| (lhs, [&rhs[..at], middle, &rhs[at + 1..]].concat())).collect();
        made += written.len();
        pending.extend(written.into_iter().rev());
    }
    *draft = attempt;
    if made > 0 { remove_useless(draft, budget) } else { Ok(()) }
}

/// Nonterminals for what is left of a symbol's strings without one terminal, if that is not empty.
struct Quotients(HashMap<(Symbol, Symbol), Symbol>);

impl Quotients {
    fn of(&mut self, draft: &mut Draft, symbol: Symbol, terminal: Symbol) -> Symbol {
        *self
            .0
            .entry((symbol, terminal))
            .or_insert_with(|| draft.fresh_like(symbol, &format!("-{}", draft.symbols.name(terminal))))
    }
}

fn derives_alone(grammar: &Grammar, symbol: Symbol, terminal: Symbol) -> bool {
    right_sides(grammar, symbol).any(|rhs| rhs == [terminal])
}

/// The general way, from Chomsky normal form. `A-c` derives each `w` such that `A` derives `w c`.
/// Then `A → B C` gives `A-c → B-b b C-c`, where either nonterminal may be absent.
pub(super) fn split_off_last_terminals(draft: &mut Draft, budget: &mut Budget<'_>) -> Result<()> {
    if Form::Operator.holds_for(&draft.finish()) {
        return Ok(());
    }
    [isolate_start, remove_unit_rules, remove_useless, split_long_rules]
        .into_iter()
        .try_for_each(|stage| stage(draft, budget))?;
    let grammar = draft.take();
    let (sets, mut quotients) = (Sets::new(&grammar), Quotients(HashMap::new()));
    // Each way to write a symbol as a terminal, with or without a nonterminal before it.
    let mut endings = |draft: &mut Draft, symbol: Symbol| {
        let mut ways: Vec<Vec<Symbol>> = Vec::new();
        for last in sets.tail(symbol).iter().filter(|&last| grammar.is_terminal(last)) {
            ways.push(vec![quotients.of(draft, symbol, last), last]);
            ways.extend(derives_alone(&grammar, symbol, last).then(|| vec![last]));
        }
        ways
    };
    endings(draft, draft.start).into_iter().try_for_each(|rhs| draft.add(draft.start, rhs, budget))?;
    for (_, rule) in grammar.rules() {
        let [first, second] = rule.rhs[..] else {
            draft.rules.extend(rule.rhs.is_empty().then_some((rule.lhs, Vec::new())));
            continue;
        };
        let (parents, lefts) = (endings(draft, rule.lhs), endings(draft, first));
        for right in endings(draft, second) {
            let (front, last) = right.split_at(right.len() - 1);
            for parent in parents.iter().filter(|parent| parent[1..] == *last) {
                lefts.iter().try_for_each(|left| draft.add(parent[0], [left, front].concat(), budget))?;
            }
        }
    }
    remove_useless(draft, budget)
}

/// From a Greibach form with at most two nonterminals in a rule. `C-c` derives each `w` such that `C` derives `c w`.
pub(super) fn split_off_first_terminals(draft: &mut Draft, budget: &mut Budget<'_>) -> Result<()> {
    let grammar = draft.take();
    let mut quotients = Quotients(HashMap::new());
    // For each nonterminal, the ways to write it as `c` or as `c C-c`.
    let mut openings: Vec<Vec<Vec<Symbol>>> = vec![Vec::new(); grammar.symbol_count()];
    for (_, rule) in grammar.rules().filter(|(_, rule)| !rule.rhs.is_empty()) {
        let rest = (rule.rhs.len() > 1).then(|| quotients.of(draft, rule.lhs, rule.rhs[0]));
        let way = [rule.rhs[0]].into_iter().chain(rest).collect();
        let ways = &mut openings[rule.lhs.index()];
        ways.extend((!ways.contains(&way)).then_some(way));
    }
    for (_, rule) in grammar.rules() {
        let [first, left, ref right @ ..] = rule.rhs[..] else {
            draft.rules.extend(rule.rhs.is_empty().then_some((rule.lhs, Vec::new())));
            continue;
        };
        let lhs = quotients.of(draft, rule.lhs, first);
        for opening in &openings[left.index()] {
            match right.first() {
                Some(right) if opening.len() == 2 => openings[right.index()]
                    .iter()
                    .try_for_each(|rest| draft.add(lhs, [&opening[..], rest].concat(), budget))?,
                _ => draft.add(lhs, [opening, right].concat(), budget)?,
            }
        }
    }
    for lhs in grammar.nonterminals() {
        openings[lhs.index()].iter().try_for_each(|rhs| draft.add(lhs, rhs.clone(), budget))?;
    }
    remove_useless(draft, budget)
}
