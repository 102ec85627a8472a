//! The states that refine a precedence table.
//!
//! A cell of the table says whether to shift or to reduce. Where it leaves a choice, the answer lies
//! further down the stack, and a state sums up what lies there. The states are the LR(0) item sets, split
//! only where LALR(1) would leave two moves, so they make the moves of a canonical LR(1) parser.

use crate::items::ItemSetId;
use crate::moves::{Move, Moves, QuestionId, Verdict};
use crate::order::CollectVec;
use crate::{Decision, Grammar, Interner, RuleId, Symbol, SymbolSet, Table, id};

id! {
    /// A state of an [`Automaton`].
    pub StateId
}

/// How many states splitting may add to the item sets.
const MAX_SPLITS: usize = 200_000;

/// The moves for all stacks that end in one symbol and go on alike.
#[derive(Clone, Debug)]
pub struct State {
    /// The symbol on top of the stack.
    pub symbol: Symbol,
    /// The state after each token that is shifted and after each nonterminal, sorted by symbol.
    pub next: Vec<(Symbol, StateId)>,
    /// Whether any token is shifted.
    pub shifts: bool,
    /// Each rule that is reduced, with the tokens for that.
    pub reductions: Vec<(RuleId, SymbolSet)>,
    /// The tokens that `nonassoc` makes errors.
    pub refused: Vec<Symbol>,
    /// The rule that may also be reduced for any token without a move. That only puts off the error.
    pub default: Option<RuleId>,
}

impl State {
    /// The state after a symbol.
    pub fn after(&self, symbol: Symbol) -> Option<StateId> {
        // Macros run unoptimised, where the library's search is several times slower.
        let (mut low, mut high) = (0, self.next.len());
        while low < high {
            let middle = (low + high) / 2;
            match self.next[middle] {
                (found, next) if found.index() == symbol.index() => return Some(next),
                (found, _) if found.index() < symbol.index() => low = middle + 1,
                _ => high = middle,
            }
        }
        None
    }

    /// The rule that is reduced for a token, apart from the default.
    pub fn reduction(&self, token: Symbol) -> Option<RuleId> {
        self.reductions.iter().find(|(_, tokens)| tokens.contains(token)).map(|&(rule, _)| rule)
    }

    /// The rule, if the state does nothing but reduce it, and so needs no token.
    pub fn only_reduction(&self) -> Option<RuleId> {
        self.default.filter(|_| self.reductions.len() == 1 && self.refused.is_empty() && !self.shifts)
    }
}

/// All states. The first is that of the empty stack.
#[derive(Clone, Debug)]
pub struct Automaton {
    /// By [`StateId`].
    pub states: Vec<State>,
}

/// An item set, with the move that the stack beneath gives to each of its open questions.
type Split = (ItemSetId, Vec<Option<Move>>);

/// For each item set, the questions that a parser can come to ask there, sorted.
fn open_questions(moves: &Moves) -> Vec<Vec<QuestionId>> {
    let mut is_open = vec![false; moves.answers.len()];
    let mut pending: Vec<Verdict> = Vec::new();
    for verdicts in moves.verdicts.iter().filter(|_| !moves.answers.is_empty()) {
        for &(_, verdict) in verdicts {
            if let Verdict::Open(_) = verdict {
                pending.push(verdict);
            }
        }
    }
    while let Some(verdict) = pending.pop() {
        if let Verdict::Open(question) = verdict
            && !std::mem::replace(&mut is_open[question.index()], true)
        {
            pending.extend(moves.answers[question.index()].iter().map(|&(_, answer)| answer));
        }
    }
    let mut questions = vec![Vec::new(); moves.states.len()];
    for (index, question) in moves.questions.values().iter().enumerate().filter(|&(index, _)| is_open[index]) {
        questions[question.state.index()].push(QuestionId::new(index));
    }
    questions
}

struct Splitter<'a> {
    moves: &'a Moves,
    table: &'a Table,
    questions: Vec<Vec<QuestionId>>,
    splits: Interner<Split>,
    /// The state of each item set that has no questions, once it has one. That spares most of the hashing.
    unsplit: Vec<Option<StateId>>,
}

impl Splitter<'_> {
    fn settle(&self, (set, answers): &Split, verdict: Verdict) -> Option<Move> {
        match verdict {
            Verdict::Move(only) => Some(only),
            Verdict::Open(question) => answers[self.questions[set.index()].binary_search(&question).ok()?],
            Verdict::Conflict(_) => unreachable!("only a grammar without conflicts gets states"),
        }
    }

    /// The state of an item set that lies on top of another state.
    fn above(&mut self, beneath: &Split, set: ItemSetId) -> StateId {
        if let Some(known) = self.unsplit[set.index()] {
            return known;
        }
        let answer = |question: &QuestionId| {
            let answers = &self.moves.answers[question.index()];
            self.settle(beneath, answers[answers.binary_search_by_key(&beneath.0, |answer| answer.0).ok()?].1)
        };
        let answers: Vec<Option<Move>> = self.questions[set.index()].iter().map(answer).collect_vec();
        let is_unsplit = answers.is_empty();
        let state = StateId::new(self.splits.intern((set, answers)));
        self.unsplit[set.index()] = is_unsplit.then_some(state);
        state
    }

    fn state(&mut self, split: &Split) -> State {
        let (moves, grammar) = (self.moves, &self.moves.augmented.grammar);
        let (set, mut shifted) = (&moves.states[split.0.index()], grammar.set_of([]));
        let (mut reductions, mut refused): (Vec<(RuleId, SymbolSet, usize)>, Vec<Symbol>) = Default::default();
        for &(token, verdict) in &moves.verdicts[split.0.index()] {
            // The table decides. The state only says whether the stack allows the shift, or which handle has ended.
            let chosen = match self.table.decision(set.top, token) {
                Some(Decision::Error) => None,
                Some(_) => (verdict == Verdict::Move(Move::Shift)).then_some(Move::Shift),
                None => self.settle(split, verdict),
            };
            match chosen {
                Some(Move::Shift) => _ = shifted.insert(token),
                Some(Move::Reduce(rule)) => {
                    if reductions.last().is_none_or(|last| last.0 != rule) {
                        let known = reductions.iter().position(|other| other.0 == rule);
                        let reduction = known.map_or_else(|| (rule, grammar.set_of([]), 0), |at| reductions.remove(at));
                        reductions.push(reduction);
                    }
                    let last = reductions.len() - 1;
                    reductions[last].1.insert(token);
                    reductions[last].2 += 1;
                }
                Some(Move::Refuse) => refused.push(token),
                None => {}
            }
        }
        let mut next = Vec::with_capacity(set.next.len());
        for &(symbol, above) in &set.next {
            if shifted.contains(symbol) || !grammar.is_terminal(symbol) {
                next.push((symbol, self.above(split, above)));
            }
        }
        State {
            symbol: set.top,
            next,
            shifts: shifted.iter().next().is_some(),
            default: reductions.iter().max_by_key(|reduction| reduction.2).map(|reduction| reduction.0),
            reductions: reductions.into_iter().map(|(rule, tokens, _)| (rule, tokens)).collect_vec(),
            refused,
        }
    }
}

impl Automaton {
    /// Returns `None` if there are too many states.
    pub(crate) fn new(moves: &Moves, table: &Table) -> Option<Self> {
        let (questions, unsplit) = (open_questions(moves), vec![None; moves.states.len()]);
        let mut splitter = Splitter { moves, table, questions, splits: Interner::default(), unsplit };
        splitter.splits.intern((ItemSetId::ROOT, Vec::new()));
        let mut this = Self { states: Vec::new() };
        while let Some(split) = splitter.splits.values().get(this.states.len()).cloned() {
            if this.states.len() > moves.states.len() + MAX_SPLITS {
                return None;
            }
            this.states.push(splitter.state(&split));
        }
        this.end_endless_runs(&moves.augmented.grammar);
        Some(this)
    }

    /// A state.
    #[inline(always)]
    pub fn state(&self, id: StateId) -> &State {
        &self.states[id.index()]
    }

    /// The ids of all states.
    pub fn ids(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.states.len()).map(StateId::new)
    }

    /// A level can let an empty rule beat a token again and again, and so could a default. Such a token is an error.
    fn end_endless_runs(&mut self, grammar: &Grammar) {
        let nullable = grammar.nullable();
        let mut beneath = vec![Vec::new(); self.states.len()];
        for (index, state) in self.states.iter().enumerate() {
            for &(symbol, next) in &state.next {
                if nullable.contains(symbol) {
                    beneath[next.index()].push(index);
                }
            }
        }
        let can_climb = crate::after_a_cycle(&beneath);
        for id in self.ids().filter(|id| can_climb[id.index()]) {
            let tokens = self.state(id).reductions.iter().flat_map(|(_, tokens)| tokens.iter());
            let endless: Vec<Symbol> = tokens.filter(|&token| self.is_endless(grammar, id, token)).collect_vec();
            let state = &mut self.states[id.index()];
            for (_, tokens) in &mut state.reductions {
                *tokens = grammar.set_of(tokens.iter().filter(|token| !endless.contains(token)));
            }
            state.default = None;
        }
    }

    /// Whether the reductions for a token bring a state on top of itself.
    fn is_endless(&self, grammar: &Grammar, start: StateId, token: Symbol) -> bool {
        let (mut beneath, mut top) = (Vec::new(), start);
        while let Some(rule) = self.state(top).reduction(token).map(|rule| grammar.rule(rule)) {
            beneath.push(top);
            beneath.truncate(beneath.len().saturating_sub(rule.rhs.len()));
            let Some(next) = beneath.last().and_then(|&last| self.state(last).after(rule.lhs)) else { break };
            if beneath.contains(&next) {
                return true;
            }
            top = next;
        }
        false
    }
}
