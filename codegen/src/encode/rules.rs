//! What the runtime knows of a rule.

use precede_grammar::{Plan, RuleId, Symbol};

use super::switches::Reduction;
use super::{Codes, put16, put32};
use crate::lower::{Model, Operation, Recipe};

const APPENDS: u16 = 1;
const TAKES_LIST: u16 = 2;
const FUSED: u16 = 4;
const TAIL: u16 = 8;
/// How many symbols beneath the top one the runtime compares with a handle at once.
pub(crate) const WINDOW: usize = 8;

fn is_list(model: &Model, symbol: Symbol) -> bool {
    model.symbols.get(symbol.index()).is_some_and(|info| info.item.is_some())
}

fn starts_with_list(plan: &Plan, model: &Model, rule: RuleId) -> bool {
    plan.augmented.grammar.rule(rule).rhs.first().is_some_and(|&first| is_list(model, first))
}

/// Whether a rule adds an item to the list that it starts with.
pub(crate) fn appends(plan: &Plan, model: &Model, id: RuleId) -> bool {
    let (rule, origin) = (plan.augmented.grammar.rule(id), plan.augmented.origin(id));
    starts_with_list(plan, model, id)
        && rule.rhs[0] == rule.lhs
        && origin.units.iter().all(|&(position, _)| position > 0)
}

/// Whether a rule does anything else with a list that it starts with.
pub(crate) fn takes_list(plan: &Plan, model: &Model, id: RuleId) -> bool {
    starts_with_list(plan, model, id) && !appends(plan, model, id)
}

/// The symbol whose stack receives a rule's value. The rule that accepts leaves it with its start symbol.
pub(crate) fn receiver(plan: &Plan, model: &Model, id: RuleId) -> Symbol {
    let rule = plan.augmented.grammar.rule(id);
    let entry = plan.augmented.bottoms.iter().position(|bottom| rule.rhs.first() == Some(bottom));
    entry.map_or(rule.lhs, |entry| model.entries[entry].symbol)
}

/// Whether the value stacks are already as a rule would leave them. `stacks` has that of each symbol.
pub(super) fn changes_nothing(plan: &Plan, model: &Model, stacks: &[Option<usize>], id: RuleId) -> bool {
    let (rhs, origin) = (&plan.augmented.grammar.rule(id).rhs, plan.augmented.origin(id));
    let mut kept = rhs.iter().enumerate().filter_map(|(position, symbol)| Some((position, stacks[symbol.index()]?)));
    let recipe = origin.rule.map(|rule| &model.productions[rule.index()].recipe);
    let operation = recipe.map_or(Operation::Take(1), |recipe| recipe.operation);
    let target = stacks[receiver(plan, model, id).index()];
    let passes_on = match (kept.next(), kept.next()) {
        (None, _) => target.is_none() && (matches!(operation, Operation::Take(_)) || recipe == Some(&Recipe::UNIT)),
        (Some((position, stack)), None) => operation == Operation::Take(position) && target == Some(stack),
        _ => false,
    };
    passes_on && origin.units.is_empty()
}

/// Whether a rule that changes no value can be part of another step. Splicing must see each list on top,
/// and each fused rule counts as a level of the tree.
pub(super) fn can_fuse(plan: &Plan, model: &Model, id: RuleId) -> bool {
    let rule = plan.augmented.grammar.rule(id);
    let is_tail = model.symbols.get(rule.lhs.index()).is_some_and(|info| info.tail_of.is_some());
    rule.rhs.len() < 2 && !is_tail && !is_list(model, rule.lhs) && !starts_with_list(plan, model, id)
}

/// The rules' records, and their right sides.
pub(super) fn records(plan: &Plan, model: Option<&Model>, codes: &Codes, fused: &[bool]) -> [Vec<u8>; 2] {
    let (mut rules, mut rights) = (Vec::new(), Vec::new());
    for (id, rule) in plan.augmented.grammar.rules() {
        let flags = match model {
            _ if fused[id.index()] => FUSED,
            Some(model) if appends(plan, model, id) => APPENDS,
            Some(model) if takes_list(plan, model, id) => TAKES_LIST,
            _ => 0,
        };
        let is_tail = model.and_then(|model| model.symbols.get(rule.lhs.index())?.tail_of).is_some();
        let flags = flags | if is_tail { TAIL } else { 0 };
        put32(&mut rules, &[rights.len() as u32 / 2, rule.rhs.len() as u32]);
        put16(&mut rules, &[codes.of(rule.lhs), flags]);
        rule.rhs.iter().for_each(|&symbol| put16(&mut rights, &[codes.of(symbol)]));
    }
    [rules, rights]
}

/// The reductions' windows, records and origins. `rows` has where each symbol's row starts.
pub(super) fn reductions(plan: &Plan, codes: &Codes, rows: &[u32], reductions: &[Reduction]) -> [Vec<u8>; 3] {
    let [mut windows, mut records, mut origins] = [const { Vec::new() }; 3];
    for &Reduction { rule, label, result } in reductions {
        let (rhs, [mut mask, mut handle]) = (&plan.augmented.grammar.rule(rule).rhs, [[0; WINDOW]; 2]);
        for (slot, &symbol) in (0..WINDOW).rev().zip(rhs.iter().rev().skip(1)) {
            (mask[slot], handle[slot]) = (if rhs.len() <= WINDOW + 1 { u16::MAX } else { 0 }, codes.of(symbol));
        }
        put16(&mut windows, &mask);
        put16(&mut windows, &handle);
        put32(&mut records, &[rows[result.index()]]);
        put16(&mut records, &[codes.of(label), rhs.len().try_into().unwrap_or(u16::MAX)]);
        put16(&mut origins, &[rule.index() as u16, codes.of(result)]);
    }
    [windows, records, origins]
}
