//! Choosing a method, and planning the parser.

use std::sync::Arc;

use crate::conflict::conflicts;
use crate::form::{misshapen_rules, shared_handles};
use crate::moves::Moves;
use crate::order::CollectVec;
use crate::{Augmented, Conflict, Grammar, Method, Plan, Problem, Table, defects};

/// The outcome of [`analyse`].
#[derive(Clone, Debug)]
pub struct Analysis {
    /// The table of the method that was asked for, or that fits, or else of the mixed method.
    pub table: Table,
    /// The parser, if there are no problems.
    pub plan: Option<Plan>,
    /// Why there is no parser.
    pub problems: Vec<Problem>,
    /// A method that fits, when the one that was asked for does not.
    pub alternative: Option<Method>,
    /// When a textbook method was asked for and no method fits: what stops the mixed one.
    pub underlying: Vec<Conflict>,
}

/// Analyses a grammar under one method, or under the first of [`Method::ALL`] that fits.
pub fn analyse(grammar: &Grammar, method: Option<Method>) -> Analysis {
    let refused = |problems: Vec<Problem>| Analysis {
        table: Table::textbook(grammar, method.unwrap_or(Method::Mixed)),
        plan: None,
        problems,
        alternative: None,
        underlying: Vec::new(),
    };
    let defects = defects(grammar);
    if !defects.is_empty() {
        return refused(defects.into_iter().map(Problem::Defect).collect_vec());
    }
    let Some(moves) = Moves::new(Augmented::new(grammar)).map(Arc::new) else {
        return refused(vec![Problem::TooLarge]);
    };
    let first_fit = || {
        let textbook = [Method::Operator, Method::Simple]
            .into_iter()
            .filter(|_| !grammar.follows_bison || moves.conflicting_rivals().is_empty())
            .filter(|&method| misshapen_rules(grammar, method).is_empty());
        let mut fitting =
            textbook.map(|method| attempt(grammar, &moves, method)).filter(|analysis| analysis.plan.is_some());
        fitting.next().unwrap_or_else(|| attempt(grammar, &moves, Method::Mixed))
    };
    let Some(method) = method else { return first_fit() };
    let mut analysis = attempt(grammar, &moves, method);
    if analysis.plan.is_none() {
        let other = first_fit();
        analysis.alternative = other.plan.map(|_| other.table.method());
        let conflict =
            |problem: Problem| if let Problem::Conflict(conflict) = problem { Some(*conflict) } else { None };
        analysis.underlying =
            other.problems.into_iter().filter_map(conflict).filter(|_| method != Method::Mixed).collect_vec();
    }
    analysis
}

fn attempt(grammar: &Grammar, moves: &Arc<Moves>, method: Method) -> Analysis {
    let table = Table::new(grammar, method, &moves.settlements);
    let mut problems = misshapen_rules(grammar, method);
    // The table of a misshapen grammar means little, so its clashes would be noise.
    if method != Method::Mixed && problems.is_empty() {
        problems = shared_handles(grammar, method);
        problems.extend(table.clashes().into_iter().map(|(left, right)| Problem::Clash(left, right)));
    }
    let mut plan = None;
    if problems.is_empty() {
        let conflicting = !moves.conflicting_rivals().is_empty();
        let delayed = if conflicting && method == Method::Operator { delay_units(moves) } else { None };
        if conflicting && delayed.is_none() {
            let by_terminals = misshapen_rules(grammar, Method::Operator).is_empty();
            problems.extend(conflicts(moves, by_terminals).into_iter().map(Box::new).map(Problem::Conflict));
        } else {
            plan = Plan::new(delayed.map_or_else(|| Arc::clone(moves), Arc::new), &table);
            problems.extend(plan.is_none().then_some(Problem::TooLarge));
        }
    }
    Analysis { table, plan, problems, alternative: None, underlying: Vec::new() }
}

/// Delays the unit rules that take part in conflicts, until none is left.
fn delay_units(original: &Moves) -> Option<Moves> {
    const MAX_ROUNDS: usize = 256;
    let mut delayed: Option<Moves> = None;
    for _ in 0..MAX_ROUNDS {
        let moves = delayed.as_ref().unwrap_or(original);
        let rivals = moves.conflicting_rivals();
        if rivals.is_empty() {
            return delayed;
        }
        let rules = rivals.iter().flat_map(|(_, rivals)| rivals.reduce.iter().copied());
        let unit = rules.filter(|&rule| moves.augmented.grammar.is_unit(rule)).min()?;
        delayed = Some(Moves::new(moves.augmented.delay(unit)?)?);
    }
    None
}
