//! The right move for every stack and token, with levels applied as Bison applies them.
//!
//! Most item sets have one move for a token. Where several compete, a [`Question`] is passed down
//! the stack until it is known which of the reductions the token can really follow. That gives
//! the power of canonical LR(1) without splitting any item set.

use std::cmp::Ordering;

use crate::items::{Item, ItemSet, ItemSetId, item_sets};
use crate::lookahead::{Lookaheads, Need};
use crate::order::CollectVec;
use crate::{Assoc, Augmented, Grammar, Interner, Order, RuleId, Symbol, id};

id!(pub(crate) QuestionId);
id!(pub(crate) RivalsId);

/// How often a question may be passed down one slot.
const MAX_PASSES: usize = 1_000_000;
/// After this many, a grammar that has shown a conflict is examined no further.
const MAX_PASSES_AFTER_CONFLICT: usize = 20_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Move {
    Shift,
    Reduce(RuleId),
    /// The error that `nonassoc` asks for.
    Refuse,
}

/// What is known about the move, given part of the stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Verdict {
    /// This move, unless the text is in error anyway.
    Move(Move),
    /// It depends on the stack further down.
    Open(QuestionId),
    Conflict(RivalsId),
}

/// Moves that are all possible on one stack, and that no level tells apart.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Rivals {
    pub(crate) shift: bool,
    pub(crate) reduce: Vec<RuleId>,
}

/// Competing moves for `token`, traced down to the stack slot that is in `state`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Question {
    pub(crate) state: ItemSetId,
    token: Symbol,
    shift: bool,
    reduce: Vec<(RuleId, Need)>,
}

/// A choice between shifting `token` and reducing `rule` that levels have made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Settlement {
    pub(crate) rule: RuleId,
    pub(crate) token: Symbol,
    pub(crate) winner: Move,
}

pub(crate) struct Moves {
    pub(crate) augmented: Augmented,
    pub(crate) states: Vec<ItemSet>,
    pub(crate) lookaheads: Lookaheads,
    /// For each item set, its verdicts by token. Empty where levels have cut the set off.
    pub(crate) verdicts: Vec<Vec<(Symbol, Verdict)>>,
    /// For each item set, those that can lie beneath it once levels are applied.
    pub(crate) beneath: Vec<Vec<ItemSetId>>,
    pub(crate) questions: Interner<Question>,
    /// For each question, the verdict for each item set beneath.
    pub(crate) answers: Vec<Vec<(ItemSetId, Verdict)>>,
    pub(crate) rivals: Interner<Rivals>,
    pub(crate) settlements: Vec<Settlement>,
}

/// The move that levels prescribe between reducing `rule` and shifting `token`.
pub(crate) fn by_level(grammar: &Grammar, rule: RuleId, token: Symbol) -> Option<Move> {
    let level = grammar.level(token)?;
    match (grammar.rule_level(rule)?.cmp(&level), grammar.levels()[level.index()]) {
        (Ordering::Less, _) | (Ordering::Equal, Assoc::Right) => Some(Move::Shift),
        (Ordering::Greater, _) | (Ordering::Equal, Assoc::Left) => Some(Move::Reduce(rule)),
        (Ordering::Equal, Assoc::Nonassoc) => Some(Move::Refuse),
        (Ordering::Equal, Assoc::Precedence) => None,
    }
}

impl Moves {
    /// Returns `None` if the grammar is too large.
    pub(crate) fn new(augmented: Augmented) -> Option<Self> {
        let (moves, complete) = Self::examine(augmented, MAX_PASSES_AFTER_CONFLICT)?;
        if complete || !moves.conflicting_rivals().is_empty() {
            return Some(moves);
        }
        // Levels have put the conflicts out of reach, so the rest matters after all.
        Self::examine(moves.augmented, MAX_PASSES).map(|(moves, _)| moves)
    }

    /// Also says whether all questions were answered.
    fn examine(augmented: Augmented, passes_after_conflict: usize) -> Option<(Self, bool)> {
        let states = item_sets(&augmented)?;
        let mut this = Self {
            lookaheads: Lookaheads::new(&augmented.grammar, &states),
            beneath: states.iter().map(|state| state.previous.clone()).collect_vec(),
            augmented,
            states,
            verdicts: Vec::new(),
            questions: Interner::default(),
            answers: Vec::new(),
            rivals: Interner::default(),
            settlements: Vec::new(),
        };
        let mut settlements = Vec::new();
        for state in (0..this.states.len()).map(ItemSetId::new) {
            let verdicts = this.verdicts_of(state, &mut settlements);
            this.verdicts.push(verdicts);
        }
        let mut passes = 0;
        while let Some(question) = this.questions.values().get(this.answers.len()).cloned() {
            passes += this.beneath[question.state.index()].len() * question.reduce.len();
            if passes > MAX_PASSES {
                return None;
            } else if passes > passes_after_conflict && !this.rivals.values().is_empty() {
                break;
            }
            let answers = this.answer(&question);
            this.answers.push(answers);
        }
        let complete = this.answers.len() == this.questions.values().len();
        this.answers.resize(this.questions.values().len(), Vec::new());
        this.close_questions();
        if !settlements.is_empty() {
            this.drop_unreachable();
            this.close_questions();
        }
        settlements.retain(|(state, _)| !this.verdicts[state.index()].is_empty());
        this.settlements = settlements.into_iter().map(|(_, settlement)| settlement).collect_vec();
        Some((this, complete))
    }

    fn verdicts_of(&mut self, id: ItemSetId, settlements: &mut Vec<(ItemSetId, Settlement)>) -> Vec<(Symbol, Verdict)> {
        let (grammar, state) = (&self.augmented.grammar, &self.states[id.index()]);
        let shifts =
            grammar.set_of(state.next.iter().map(|&(symbol, _)| symbol).filter(|&symbol| grammar.is_terminal(symbol)));
        let mut complete: Vec<Item> =
            state.items.iter().copied().filter(|item| item.rest(grammar).is_empty()).collect_vec();
        complete.order();
        let complete: Vec<_> =
            complete.into_iter().map(|item| (item, self.lookaheads.of(grammar, &self.states, id, item))).collect_vec();
        let (mut tokens, mut verdicts, mut contested) = (shifts.clone(), Vec::new(), Vec::new());
        if let ([(item, lookahead)], None) = (&complete[..], shifts.iter().next()) {
            return lookahead.iter().map(|token| (token, Verdict::Move(Move::Reduce(item.rule)))).collect_vec();
        }
        for (_, lookahead) in &complete {
            tokens.union(lookahead);
        }
        for token in tokens.iter() {
            let shift = shifts.contains(token);
            let (mut reduce, mut may_be_beaten) = (Vec::new(), false);
            for &(item, lookahead) in &complete {
                if !lookahead.contains(token) {
                    continue;
                }
                let winner = by_level(grammar, item.rule, token).filter(|_| shift);
                settlements.extend(winner.map(|winner| (id, Settlement { rule: item.rule, token, winner })));
                if winner != Some(Move::Shift) || (may_be_beaten && grammar.follows_bison) {
                    may_be_beaten |= winner.is_some();
                    reduce.push(item);
                }
            }
            match (shift, &reduce[..]) {
                (_, []) => verdicts.push((token, Verdict::Move(Move::Shift))),
                (false, [only]) => verdicts.push((token, Verdict::Move(Move::Reduce(only.rule)))),
                _ => {
                    let trace = |item: &Item| {
                        Some((item.rule, self.lookaheads.trace(grammar, &self.states, id, vec![*item], token)?))
                    };
                    contested.push(Question {
                        state: id,
                        token,
                        shift,
                        reduce: reduce.iter().filter_map(trace).collect_vec(),
                    });
                }
            }
        }
        verdicts.extend(contested.into_iter().filter_map(|question| Some((question.token, self.judge(question)?))));
        verdicts.order();
        verdicts
    }

    /// Decides a question if it can be decided yet. `None` means that no move is possible.
    fn judge(&mut self, question: Question) -> Option<Verdict> {
        match (question.shift, &question.reduce[..]) {
            (false, []) => return None,
            (false, [(only, _)]) => return Some(Verdict::Move(Move::Reduce(*only))),
            _ => {}
        }
        let grammar = &self.augmented.grammar;
        let open = || question.reduce.iter().filter(|(_, need)| *need != Need::Met);
        // As in Bison, rules meet the shift in order, and the first to beat it removes it.
        let (mut rivals, mut refused) = (Rivals { shift: question.shift, reduce: Vec::new() }, false);
        for &(rule, _) in question.reduce.iter().filter(|(_, need)| *need == Need::Met) {
            let winner = by_level(grammar, rule, question.token).filter(|_| rivals.shift);
            if winner == Some(Move::Shift) {
                continue;
            }
            rivals.shift &= winner.is_none();
            if winner == Some(Move::Refuse) {
                refused = true;
            } else {
                rivals.reduce.push(rule);
            }
        }
        // More reductions cannot undo a conflict, except through `nonassoc`.
        let conflicts = usize::from(rivals.shift) + rivals.reduce.len() > 1;
        if open().any(|&(rule, _)| !conflicts || by_level(grammar, rule, question.token) == Some(Move::Refuse)) {
            return Some(Verdict::Open(QuestionId::new(self.questions.intern(question))));
        }
        Some(match (rivals.shift, &rivals.reduce[..]) {
            (false, [] | [_]) if refused => Verdict::Move(Move::Refuse),
            (true, []) => Verdict::Move(Move::Shift),
            (false, [only]) => Verdict::Move(Move::Reduce(*only)),
            _ => Verdict::Conflict(RivalsId::new(self.rivals.intern(rivals))),
        })
    }

    /// Passes a question one slot down the stack.
    fn answer(&mut self, question: &Question) -> Vec<(ItemSetId, Verdict)> {
        let mut answers = Vec::new();
        for state in self.beneath[question.state.index()].clone() {
            let step = |(rule, need): &(RuleId, Need)| match need {
                Need::Met => Some((*rule, Need::Met)),
                Need::OneOf(items) => {
                    let items = items.iter().map(|item| Item { rule: item.rule, dot: item.dot - 1 }).collect_vec();
                    Some((
                        *rule,
                        self.lookaheads.trace(&self.augmented.grammar, &self.states, state, items, question.token)?,
                    ))
                }
            };
            let reduce = question.reduce.iter().filter_map(step).collect_vec();
            answers.extend(self.judge(Question { state, reduce, ..*question }).map(|verdict| (state, verdict)));
        }
        answers
    }

    /// Replaces each question that always ends in the same move by that move.
    fn close_questions(&mut self) {
        // `None` until an answer is seen, then the one move, or the question itself.
        let mut outcomes: Vec<Option<Verdict>> = vec![None; self.answers.len()];
        let outcome = |outcomes: &[Option<Verdict>], verdict: Verdict| match verdict {
            Verdict::Open(question) => outcomes[question.index()],
            _ => Some(verdict),
        };
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (index, answers) in self.answers.iter().enumerate().rev() {
                for &(_, answer) in answers {
                    let Some(seen) = outcome(&outcomes, answer) else { continue };
                    let agrees = matches!(seen, Verdict::Move(_)) && outcomes[index].is_none_or(|known| known == seen);
                    let merged = Some(if agrees { seen } else { Verdict::Open(QuestionId::new(index)) });
                    changed |= std::mem::replace(&mut outcomes[index], merged) != merged;
                }
            }
        }
        let close = |verdict: &mut Verdict| outcome(&outcomes, *verdict).map(|closed| *verdict = closed).is_some();
        if !outcomes.is_empty() {
            self.verdicts.iter_mut().for_each(|verdicts| verdicts.retain_mut(|(_, verdict)| close(verdict)));
            self.answers.iter_mut().for_each(|answers| answers.retain_mut(|(_, verdict)| close(verdict)));
        }
    }

    /// Forgets the stacks that cannot arise because levels forbid a shift on the way to them.
    fn drop_unreachable(&mut self) {
        let (mut above, mut reached) = (vec![Vec::new(); self.states.len()], vec![false; self.states.len()]);
        let mut pending = vec![ItemSetId::ROOT];
        while let Some(from) = pending.pop() {
            let verdicts = &self.verdicts[from.index()];
            for &(symbol, to) in &self.states[from.index()].next {
                let verdict =
                    verdicts.binary_search_by_key(&symbol, |&(token, _)| token).map(|index| verdicts[index].1);
                if !matches!(verdict, Ok(Verdict::Move(Move::Reduce(_) | Move::Refuse))) {
                    if !std::mem::replace(&mut reached[to.index()], true) {
                        pending.push(to);
                    }
                    above[from.index()].push(to);
                }
            }
        }
        // Filled in this order, the lists need no sorting.
        self.beneath.iter_mut().for_each(Vec::clear);
        for (from, above) in above.iter().enumerate() {
            above.iter().for_each(|to| self.beneath[to.index()].push(ItemSetId::new(from)));
        }
        for (beneath, verdicts) in self.beneath.iter().zip(&mut self.verdicts) {
            if beneath.is_empty() {
                verdicts.clear();
            }
        }
        for (question, answers) in self.questions.values().iter().zip(&mut self.answers) {
            answers.retain(|(state, _)| self.beneath[question.state.index()].binary_search(state).is_ok());
        }
    }

    /// The token and the rivals on every stack that has a conflict.
    pub(crate) fn conflicting_rivals(&self) -> Vec<(Symbol, &Rivals)> {
        let mut seen = vec![false; self.answers.len()];
        let undecided = |(_, verdict): &(Symbol, Verdict)| !matches!(verdict, Verdict::Move(_));
        let mut pending: Vec<(Symbol, Verdict)> =
            self.verdicts.iter().flatten().copied().filter(undecided).collect_vec();
        let mut found = Vec::new();
        while let Some((token, verdict)) = pending.pop() {
            match verdict {
                Verdict::Conflict(rivals) => found.push((token, &self.rivals.values()[rivals.index()])),
                Verdict::Open(question) if !std::mem::replace(&mut seen[question.index()], true) => {
                    pending.extend(self.answers[question.index()].iter().map(|&(_, verdict)| (token, verdict)));
                }
                _ => {}
            }
        }
        found
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `P` and `Q` are told apart at the bottom of the stack, which takes several passes.
    fn is_examined_to_the_end(more_rules: &str, passes_after_conflict: usize) -> bool {
        let mut grammar = Grammar::default();
        let names = "SPQabcdxy";
        for name in names.chars() {
            if name.is_uppercase() {
                grammar.add_nonterminal(name)
            } else {
                grammar.add_terminal(name)
            };
        }
        for rule in format!("SaPx SaQy SbPy SbQx PcP Pd QcQ Qd {more_rules}").split_whitespace() {
            let symbols: Vec<Symbol> = rule.chars().map(|name| Symbol::new(1 + names.find(name).unwrap())).collect();
            grammar.add_rule(symbols[0], symbols[1..].to_vec(), None);
        }
        grammar.add_start(Symbol::new(1));
        Moves::examine(Augmented::new(&grammar), passes_after_conflict).unwrap().1
    }

    #[test]
    fn only_a_conflict_cuts_the_examination_short() {
        assert!(is_examined_to_the_end("", 0));
        assert!(is_examined_to_the_end("Sx Sx", 1000));
        assert!(!is_examined_to_the_end("Sx Sx", 1));
    }
}
