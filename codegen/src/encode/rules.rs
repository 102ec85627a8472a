//! What the runtime knows of a rule.

use precede_format::table::RuleSort;
use precede_grammar::{Plan, RuleId, Symbol};

use crate::lower::{Model, Operation, Recipe};

pub(super) fn is_list(model: &Model, symbol: Symbol) -> bool {
    model.symbols.get(symbol.index()).is_some_and(|info| info.item.is_some())
}

fn is_tail(model: &Model, symbol: Symbol) -> bool {
    model.symbols.get(symbol.index()).is_some_and(|info| info.tail_of.is_some())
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

/// Whether a rule that changes no value can be skipped. Splicing must see each list on top,
/// and each skipped rule counts as a level of the tree.
pub(super) fn can_skip(plan: &Plan, model: &Model, id: RuleId) -> bool {
    let rule = plan.augmented.grammar.rule(id);
    rule.rhs.len() == 1 && !is_tail(model, rule.lhs) && !is_list(model, rule.lhs) && !starts_with_list(plan, model, id)
}

/// Whether a rule, or a unit rule that waits for it, has an action that can fail.
pub(crate) fn can_fail(plan: &Plan, model: &Model, id: RuleId) -> bool {
    let (origin, mut can_fail) = (plan.augmented.origin(id), false);
    for rule in origin.rule.into_iter().chain(origin.units.iter().map(|unit| unit.1)) {
        model.productions[rule.index()].recipe.visit(&mut |operation| {
            if let Operation::Call(action) | Operation::Check(action) = operation {
                can_fail |= model.actions[action.index()].fallible;
            }
        });
    }
    can_fail
}

pub(super) fn sort(plan: &Plan, model: Option<&Model>, skipped: &[bool], id: RuleId) -> RuleSort {
    match model {
        _ if skipped[id.index()] => RuleSort::Skipped,
        Some(model) if appends(plan, model, id) => RuleSort::Appends,
        Some(model) if is_tail(model, plan.augmented.grammar.rule(id).lhs) => RuleSort::Tail,
        _ => RuleSort::Plain,
    }
}
