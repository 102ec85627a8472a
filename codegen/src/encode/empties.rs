//! Fusing empty rules with the reduction that takes them, as at the optional end of a phrase.
//!
//! The state after an empty rule is known, and so is the step that follows for each token. Where that pops the empty
//! symbols again, they need never be pushed.

use precede_format::table::{Cell, MAX_EMPTIES, Reduction, ReductionId};
use precede_grammar::{CollectVec, FastMap, Grammar, Interner, RuleId, State, StateId, Symbol};

/// The steps of one state.
#[derive(Clone)]
pub(super) struct Steps {
    pub(super) default: Cell,
    pub(super) cells: Vec<(Symbol, Cell)>,
}

/// Each with the empty rules that are fused in front of it.
pub(super) type Reductions = Interner<(Reduction, Vec<RuleId>)>;

/// Once there are this many reductions, no more are made. All must have numbers of 16 bits.
const MAX_REDUCTIONS: usize = 50_000;

pub(super) struct Fuser<'a> {
    pub(super) grammar: &'a Grammar,
    /// For each rule, whether it is empty and cannot fail. A failure must tell which rule it came from.
    pub(super) can_fuse: &'a [bool],
    pub(super) rows: &'a [Steps],
    pub(super) reductions: &'a mut Reductions,
    /// The cells of those rows that have been looked into.
    pub(super) indices: FastMap<StateId, FastMap<Symbol, Cell>>,
}

impl Fuser<'_> {
    /// The rule and the next state, if the cell reduces an empty rule that can be fused.
    fn empty(&self, cell: Cell) -> Option<(RuleId, StateId)> {
        let rule = RuleId::new(self.reductions.values()[cell.reduction()?.index()].0.rule.index());
        self.can_fuse[rule.index()].then(|| (rule, StateId::new(cell.next().0 as usize)))
    }

    fn cell(&mut self, state: StateId, token: Option<Symbol>) -> Cell {
        let row = &self.rows[state.index()];
        let own = token.and_then(|token| {
            self.indices.entry(state).or_insert_with(|| row.cells.iter().copied().collect()).get(&token).copied()
        });
        own.unwrap_or(row.default)
    }

    /// The step for a token, or for any without a cell of its own, given the first that is not fused.
    fn fuse(&mut self, first: Cell, token: Option<Symbol>) -> Cell {
        let (mut last, mut empties) = (first, Vec::new());
        while let Some((rule, next)) = self.empty(last).filter(|_| empties.len() < MAX_EMPTIES) {
            empties.push(rule);
            last = self.cell(next, token);
        }
        let Some(id) = last.reduction().filter(|_| self.reductions.values().len() < MAX_REDUCTIONS) else {
            return first;
        };
        let (count, reduction) =
            (empties.len(), Reduction { first: Some(first), ..self.reductions.values()[id.index()].0 });
        if count == 0 || !last.pops_more_than(count) {
            return first;
        }
        last.after_empties(ReductionId::new(self.reductions.intern((reduction, empties))), count)
    }

    /// A state's steps, unless it has no empty rule.
    pub(super) fn row(&mut self, id: StateId, state: &State) -> Option<Steps> {
        state.reductions.iter().find(|(rule, _)| self.can_fuse[rule.index()])?;
        let plain = &self.rows[id.index()];
        let mut listed = self.grammar.set_of(plain.cells.iter().map(|cell| cell.0));
        let mut cells = plain.cells.iter().map(|&(token, cell)| (token, self.fuse(cell, Some(token)))).collect_vec();
        let default = self.fuse(plain.default, None);
        let tokens = state.reductions.iter().find(|(rule, _)| state.default == Some(*rule)).map(|(_, tokens)| tokens);
        // A token that has a cell in a state on the default's way may part from it.
        let mut cell = plain.default;
        for _ in 0..MAX_EMPTIES {
            let Some(((_, next), tokens)) = self.empty(cell).zip(tokens) else { break };
            for &(token, own) in &self.rows[next.index()].cells {
                if tokens.contains(token) && listed.insert(token) {
                    let fused = if own.is_shift() { plain.default } else { self.fuse(plain.default, Some(token)) };
                    cells.extend((fused != default).then_some((token, fused)));
                }
            }
            cell = self.rows[next.index()].default;
        }
        Some(Steps { default, cells })
    }
}
