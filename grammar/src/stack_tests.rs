//! A parser without states: a table's cells, with tests down the stack where a cell leaves a choice.
//!
//! Generated parsers do not use these. Their states answer the same tests ahead of time.

use crate::items::ItemSetId;
use crate::moves::{Move, Moves, Verdict};
use crate::order::CollectVec;
use crate::{Decision, Interner, Order, Symbol, Table, TestId};

/// The decisions for one symbol on top of the stack.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Row {
    /// The next token makes no difference: it can only turn out to be an error later.
    Always(Decision),
    /// The decision for each token, sorted. Other tokens are errors.
    ByToken(Vec<(Symbol, Decision)>),
}

#[derive(Clone)]
pub(crate) struct StackTests {
    pub(crate) rows: Vec<Row>,
    pub(crate) tests: Vec<Arms>,
}

type Arms = Vec<(Symbol, Decision)>;

/// The item sets that a stack slot may be in, each with what that means for the move.
type Candidates = Vec<(ItemSetId, Verdict)>;

impl StackTests {
    pub(crate) fn new(moves: &Moves, table: &Table) -> Self {
        let grammar = &moves.augmented.grammar;
        let mut entered: Vec<Vec<ItemSetId>> = vec![Vec::new(); grammar.symbol_count()];
        for (index, state) in moves.states.iter().enumerate().skip(1) {
            entered[state.top.index()].push(ItemSetId::new(index));
        }
        let mut builder = Builder { moves, table, tests: Interner::default() };
        let rows = grammar.symbols().map(|top| builder.row(top, &entered[top.index()])).collect_vec();
        let mut tests = Vec::new();
        while let Some(candidates) = builder.tests.values().get(tests.len()) {
            let arms = builder.split(candidates);
            tests.push(arms.into_iter().map(|(symbol, candidates)| (symbol, builder.decide(candidates))).collect_vec());
        }
        let mut this = Self { rows, tests };
        while this.merge_equal_tests() {}
        this
    }

    /// Says whether any were merged, which may have made others equal.
    fn merge_equal_tests(&mut self) -> bool {
        let mut distinct: Interner<Arms> = Interner::default();
        let renumbered: Vec<usize> = self.tests.drain(..).map(|arms| distinct.intern(arms)).collect_vec();
        self.tests = distinct.values().to_vec();
        let renumber = |decision: &mut Decision| {
            if let Decision::Test(test) = decision {
                *test = TestId::new(renumbered[test.index()]);
            }
        };
        self.tests.iter_mut().flatten().for_each(|(_, decision)| renumber(decision));
        for row in &mut self.rows {
            match row {
                Row::Always(decision) => renumber(decision),
                Row::ByToken(cells) => cells.iter_mut().for_each(|(_, decision)| renumber(decision)),
            }
        }
        self.tests.len() < renumbered.len()
    }
}

struct Builder<'a> {
    moves: &'a Moves,
    table: &'a Table,
    tests: Interner<Candidates>,
}

/// The decision, if all candidates agree on one.
fn unanimous(candidates: &Candidates) -> Option<Decision> {
    let Some(&(_, first)) = candidates.first() else { return Some(Decision::Error) };
    let decision = match first {
        Verdict::Move(Move::Shift) => Decision::Shift,
        Verdict::Move(Move::Reduce(rule)) => Decision::Reduce(rule),
        Verdict::Move(Move::Refuse) => Decision::Error,
        Verdict::Open(_) | Verdict::Conflict(_) => return None,
    };
    candidates.iter().all(|&(_, verdict)| verdict == first).then_some(decision)
}

impl Builder<'_> {
    fn row(&mut self, top: Symbol, states: &[ItemSetId]) -> Row {
        if let Some(candidates) = self.ignoring_the_token(states) {
            return Row::Always(self.decide(candidates));
        }
        let grammar = &self.moves.augmented.grammar;
        let mut by_token: Vec<Candidates> = vec![Vec::new(); grammar.symbol_count()];
        for &state in states {
            for &(token, verdict) in &self.moves.verdicts[state.index()] {
                by_token[token.index()].push((state, verdict));
            }
        }
        let mut cells = Vec::new();
        for token in grammar.terminals() {
            let candidates = std::mem::take(&mut by_token[token.index()]);
            let decision = self.table.decision(top, token).unwrap_or_else(|| self.decide(candidates));
            if decision != Decision::Error {
                cells.push((token, decision));
            }
        }
        Row::ByToken(cells)
    }

    /// The candidates, if these item sets only reduce and one more symbol tells by which rule.
    /// A parser can then reduce before it reads the token.
    fn ignoring_the_token(&self, states: &[ItemSetId]) -> Option<Candidates> {
        let mut candidates = Vec::new();
        for &state in states {
            let verdicts = &self.moves.verdicts[state.index()];
            let Some(&(_, first)) = verdicts.first() else { continue };
            if !matches!(first, Verdict::Move(Move::Reduce(_))) || verdicts.iter().any(|&(_, other)| other != first) {
                return None;
            }
            candidates.push((state, first));
        }
        let shallow =
            unanimous(&candidates).is_some() || self.split(&candidates).iter().all(|(_, arm)| unanimous(arm).is_some());
        shallow.then_some(candidates)
    }

    fn decide(&mut self, candidates: Candidates) -> Decision {
        unanimous(&candidates).unwrap_or_else(|| Decision::Test(TestId::new(self.tests.intern(candidates))))
    }

    /// Moves the candidates one slot down, and sorts them by the symbol found there.
    fn split(&self, candidates: &Candidates) -> Vec<(Symbol, Candidates)> {
        // For each symbol, the position of its arm plus one. Zeros are quick to make, even unoptimised.
        let (mut places, mut arms) = (vec![0_usize; self.moves.augmented.grammar.symbol_count()], Vec::new());
        let mut add = |state: ItemSetId, verdict: Verdict| {
            let symbol = self.moves.states[state.index()].top;
            let place = &mut places[symbol.index()];
            if *place == 0 {
                arms.push((symbol, Candidates::new()));
                *place = arms.len();
            }
            arms[*place - 1].1.push((state, verdict))
        };
        for &(state, verdict) in candidates {
            match verdict {
                Verdict::Open(question) => {
                    self.moves.answers[question.index()].iter().for_each(|&(below, answer)| add(below, answer))
                }
                _ => self.moves.beneath[state.index()].iter().for_each(|&below| add(below, verdict)),
            }
        }
        arms.iter_mut().for_each(|(_, arm)| arm.order_by(|&(state, _)| state));
        arms.order_by(|&(symbol, _)| symbol);
        arms
    }
}
