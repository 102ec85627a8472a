//! Unit-rule elimination: a step goes straight to the state after the unit rules that change no value.
//!
//! Such a rule replaces only the top state. So where a chain of them ends depends on the state beneath and on the
//! next token, and on nothing else.

use precede_format::table::{Cell, MAX_UNITS, RuleSort};
use precede_grammar::{Automaton, CollectVec, Grammar, RuleId, StateId, Symbol};

/// Leaves no chain longer than [`MAX_UNITS`], and no two between the same symbols: a trace or a tree must tell which was taken.
pub(super) fn keep_chains_simple(grammar: &Grammar, skipped: &mut [bool]) {
    let mut uses: Vec<Vec<RuleId>> = vec![Vec::new(); grammar.symbol_count()];
    for (id, rule) in grammar.rules() {
        if let (&[only], true) = (&rule.rhs[..], skipped[id.index()]) {
            uses[only.index()].push(id);
        }
    }
    let mut reached_from = vec![None; grammar.symbol_count()];
    for start in grammar.symbols() {
        let mut pending = vec![(start, 0)];
        while let Some((symbol, length)) = pending.pop() {
            for &rule in &uses[symbol.index()] {
                let lhs = grammar.rule(rule).lhs;
                skipped[rule.index()] &= length < MAX_UNITS && reached_from[lhs.index()] != Some(start);
                if skipped[rule.index()] {
                    reached_from[lhs.index()] = Some(start);
                    pending.push((lhs, length + 1));
                }
            }
        }
    }
}

/// What is known of the next token.
#[derive(Clone, Copy)]
pub(super) enum Next {
    Unread,
    /// One for which each state on the way makes its default reduction, if it has one.
    Other,
    Token(Symbol),
}

/// The left side of the skipped rule that a state reduces, if it does.
struct UnitMoves {
    unread: Option<Symbol>,
    other: Option<Symbol>,
    /// The tokens for which that is not `other`.
    exceptions: Vec<Symbol>,
}

pub(super) struct Chains<'a> {
    automaton: &'a Automaton,
    grammar: &'a Grammar,
    sorts: &'a [RuleSort],
    moves: Vec<UnitMoves>,
}

impl<'a> Chains<'a> {
    pub(super) fn new(automaton: &'a Automaton, grammar: &'a Grammar, sorts: &'a [RuleSort]) -> Self {
        let mut this = Self { automaton, grammar, sorts, moves: Vec::new() };
        for state in &automaton.states {
            let (other, mut exceptions) = (this.left(state.default), Vec::new());
            for (_, tokens) in state.reductions.iter().filter(|&&(rule, _)| this.left(Some(rule)) != other) {
                exceptions.extend(tokens.iter());
            }
            if other.is_some() {
                exceptions.extend(state.next.iter().map(|next| next.0).filter(|&symbol| grammar.is_terminal(symbol)));
                exceptions.extend(&state.refused);
            }
            this.moves.push(UnitMoves { unread: this.left(state.only_reduction()), other, exceptions });
        }
        this
    }

    fn left(&self, rule: Option<RuleId>) -> Option<Symbol> {
        rule.filter(|rule| self.sorts[rule.index()] == RuleSort::Skipped).map(|rule| self.grammar.rule(rule).lhs)
    }

    /// The left side of the skipped rule that a state reduces without reading a token.
    #[inline(always)]
    pub(super) fn unread(&self, state: StateId) -> Option<Symbol> {
        self.moves[state.index()].unread
    }

    fn unit(&self, id: StateId, next: Next) -> Option<Symbol> {
        let (moves, state) = (&self.moves[id.index()], self.automaton.state(id));
        match next {
            Next::Unread => moves.unread,
            Next::Token(token) if !moves.exceptions.is_empty() => match state.reduction(token) {
                None if state.after(token).is_some() || state.refused.contains(&token) => None,
                None => moves.other,
                rule => self.left(rule),
            },
            _ => moves.other,
        }
    }

    fn after(&self, beneath: StateId, left: Symbol) -> StateId {
        self.automaton.state(beneath).after(left).expect("a rule is only reduced where its left side can stand")
    }

    /// The cell that leads to the end of the chain from `top`, if `units` rules have been skipped on the way to that.
    pub(super) fn end(&self, beneath: StateId, mut top: StateId, next: Next, mut units: usize) -> Cell {
        while let Some(left) = self.unit(top, next) {
            (top, units) = (self.after(beneath, left), units + 1);
        }
        Cell::shift(top.index(), units)
    }

    /// The tokens for which the chain may end elsewhere than for [`Next::Other`]. Some may come twice.
    pub(super) fn exceptions(&self, beneath: StateId, top: StateId) -> Vec<Symbol> {
        let chain = std::iter::successors(Some(top), |&top| Some(self.after(beneath, self.moves[top.index()].other?)));
        chain.flat_map(|state| &self.moves[state.index()].exceptions).copied().collect_vec()
    }
}
