//! Where a reduction leads: for each state beneath the handle, to the end of a chain of unit rules.

use precede_format::table::{Cell, Goto};
use precede_grammar::{CollectVec, FastMap, Interner, StateId, Symbol};

use super::units::{Chains, Next};

/// How many cells the table may spend on letting the next token choose the chain after one nonterminal. Beyond that the
/// chain stops where a token is first needed, and the rest of it takes one more step. In a large table a step saved is
/// worth less than the cache that it costs.
fn cells_for_a_symbol(states: usize) -> usize {
    (8_000_000 / states).clamp(1_500, 12_000)
}

/// Kinds and columns are numbered in 16 bits together, and each symbol needs one of either.
const MAX_COLUMNS: usize = 30_000;

/// How a step finds the end of a chain, and how many unit rules the most common one has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Target {
    pub(super) goto: Goto,
    pub(super) units: usize,
}

/// The targets after one nonterminal.
pub(super) struct Targets {
    pub(super) unread: Target,
    pub(super) other: Target,
    /// Those that differ from `other`.
    pub(super) by_token: Vec<(Symbol, Target)>,
}

/// The columns, each as its usual state, and the states beneath that are exceptions with their cells.
pub(super) struct Columns {
    pub(super) all: Interner<(usize, Vec<(StateId, Cell)>)>,
    /// The number of the first. Those of the tokens come before it.
    pub(super) first: usize,
    budget: usize,
}

impl Columns {
    pub(super) fn new(first: usize, states: usize) -> Self {
        Self { all: Interner::default(), first, budget: cells_for_a_symbol(states) }
    }

    fn target(&mut self, gotos: &[(StateId, StateId)], ends: &[Cell]) -> Target {
        let usual = most_common(ends);
        let all = gotos.iter().zip(ends).map(|(goto, &end)| (goto.0, end));
        let exceptions: Vec<(StateId, Cell)> = all.filter(|&(_, end)| end != usual).collect_vec();
        let next = usual.next().0 as usize;
        let goto = if exceptions.is_empty() {
            Goto::Fixed(next)
        } else {
            Goto::Column(self.first + self.all.intern((next, exceptions)))
        };
        Target { goto, units: usual.units() }
    }

    /// `gotos` has each state that the nonterminal can stand on, with the state after it. `reducers` states reduce to it.
    pub(super) fn targets(&mut self, chains: &Chains<'_>, gotos: &[(StateId, StateId)], reducers: usize) -> Targets {
        let ends = |next: Next| gotos.iter().map(|&(beneath, top)| chains.end(beneath, top, next, 0)).collect_vec();
        let (unread, others) = (self.target(gotos, &ends(Next::Unread)), ends(Next::Other));
        let mut tokens: Interner<Symbol> = Interner::default();
        let mut differences: Vec<Vec<(usize, Cell)>> = Vec::new();
        for (index, &(beneath, top)) in gotos.iter().enumerate() {
            for token in chains.exceptions(beneath, top) {
                let (end, at) = (chains.end(beneath, top, Next::Token(token), 0), tokens.intern(token));
                differences.resize(tokens.values().len(), Vec::new());
                if end != others[index] && differences[at].last() != Some(&(index, end)) {
                    differences[at].push((index, end));
                }
            }
        }
        let mut distinct: Interner<Vec<(usize, Cell)>> = Interner::default();
        let numbers: Vec<usize> = differences.into_iter().map(|own| distinct.intern(own)).collect_vec();
        let (count, usual) = (distinct.values().len(), most_common(&others));
        let cells = count * others.iter().filter(|&&end| end != usual).count() + numbers.len() * reducers;
        if cells > self.budget || self.all.values().len() + count >= MAX_COLUMNS {
            return Targets { unread, other: unread, by_token: Vec::new() };
        }
        let target = |differences: &Vec<(usize, Cell)>| {
            let mut ends = others.clone();
            differences.iter().for_each(|&(index, end)| ends[index] = end);
            self.target(gotos, &ends)
        };
        let (targets, other) = (distinct.values().iter().map(target).collect_vec(), self.target(gotos, &others));
        let by_token = tokens.values().iter().zip(numbers).map(|(&token, number)| (token, targets[number]));
        Targets { unread, other, by_token: by_token.filter(|&(_, target)| target != other).collect_vec() }
    }
}

/// There must be one.
fn most_common(cells: &[Cell]) -> Cell {
    let (mut counts, mut best): (FastMap<Cell, usize>, _) = (FastMap::default(), (0, cells[0]));
    // Runs are the rule, and macros run unoptimised.
    for run in cells.chunk_by(|first, second| first == second) {
        let count = counts.entry(run[0]).or_default();
        *count += run.len();
        best = if *count > best.0 { (*count, run[0]) } else { best };
    }
    best.1
}
