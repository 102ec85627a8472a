//! A shortest text that shows a conflict, and its two readings.
//!
//! The cheapest stack with the conflict is spelt out in tokens, and finished in the shortest way
//! under each move. If one of the two endings also parses under the other move, the grammar is
//! ambiguous. If not, nothing is claimed: more lookahead might be all it needs.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use crate::items::ItemSetId;
use crate::moves::{Move, Moves, Rivals, Verdict};
use crate::order::CollectVec;
use crate::{FastMap, Grammar, Order, RuleId, Shortest, Symbol};

const MAX_TOKENS: usize = 200;
const MAX_PARSE_STEPS: usize = 5_000;

/// A sentence, with the phrase that one move of a conflict makes of part of it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reading {
    /// The tokens.
    pub sentence: Vec<Symbol>,
    /// The tokens that form the phrase.
    pub phrase: Range<usize>,
    /// What they are read as.
    pub symbol: Symbol,
}

/// Two sentences that agree up to and including the token of a conflict.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Example {
    /// How many tokens come before the conflict.
    pub position: usize,
    /// A reading for each of the conflict's choices.
    pub readings: [Reading; 2],
    /// Whether they are two trees for one sentence.
    pub ambiguous: bool,
}

/// The rules whose phrases hold a token, innermost first, each with the position in it.
pub(crate) type Takers = Vec<(RuleId, usize)>;

pub(crate) struct Finder<'m> {
    moves: &'m Moves,
    grammar: &'m Grammar,
    shortest: Shortest<'m>,
    /// For each item set, the tokens on its cheapest stack, and the set beneath it there.
    cheapest: Vec<(usize, ItemSetId)>,
    /// For each question that can end in a conflict, the cheapest way there and its cost.
    to_conflict: Vec<Option<(usize, ItemSetId, Verdict)>>,
}

impl<'m> Finder<'m> {
    pub(crate) fn new(moves: &'m Moves) -> Self {
        let grammar = &moves.augmented.grammar;
        let mut this = Self {
            moves,
            grammar,
            shortest: Shortest::new(grammar),
            cheapest: vec![(usize::MAX, ItemSetId::ROOT); moves.states.len()],
            to_conflict: vec![None; moves.answers.len()],
        };
        this.cheapest[ItemSetId::ROOT.index()].0 = 0;
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (state, beneath) in moves.beneath.iter().enumerate() {
                let own = this.top_length(ItemSetId::new(state));
                for &below in beneath {
                    let cost = this.cheapest[below.index()].0.saturating_add(own);
                    if cost < this.cheapest[state].0 {
                        (this.cheapest[state], changed) = ((cost, below), true);
                    }
                }
            }
            for (index, answers) in moves.answers.iter().enumerate().rev() {
                let own = this.top_length(moves.questions.values()[index].state);
                for &(below, verdict) in answers {
                    let Some(cost) = this.cost(below, verdict).map(|cost| cost.saturating_add(own)) else { continue };
                    if this.to_conflict[index].is_none_or(|(best, ..)| cost < best) {
                        (this.to_conflict[index], changed) = (Some((cost, below, verdict)), true);
                    }
                }
            }
        }
        this
    }

    /// Bottom markers derive nothing, and count as empty.
    fn top_length(&self, state: ItemSetId) -> usize {
        self.shortest.length(&[self.moves.states[state.index()].top]).unwrap_or(0)
    }

    fn cost(&self, state: ItemSetId, verdict: Verdict) -> Option<usize> {
        match verdict {
            Verdict::Move(_) => None,
            Verdict::Conflict(_) => Some(self.cheapest[state.index()].0),
            Verdict::Open(question) => Some(self.to_conflict[question.index()]?.0),
        }
    }

    /// The cheapest stack on which `verdict` turns into a conflict, its tokens' number, and the rivals.
    pub(crate) fn shortest_stack(
        &self,
        mut state: ItemSetId,
        mut verdict: Verdict,
    ) -> Option<(Vec<ItemSetId>, usize, &'m Rivals)> {
        let length = self.cost(state, verdict)?;
        let mut stack = vec![state];
        while let Verdict::Open(question) = verdict {
            (_, state, verdict) = self.to_conflict[question.index()]?;
            stack.push(state);
        }
        let Verdict::Conflict(rivals) = verdict else { return None };
        while state != ItemSetId::ROOT {
            state = self.cheapest[state.index()].1;
            stack.push(state);
        }
        stack.reverse();
        Some((stack, length, &self.moves.rivals.values()[rivals.index()]))
    }

    /// The shortest text for a stack, whose first two slots are the root and the bottom marker.
    pub(crate) fn text_of(&self, stack: &[ItemSetId]) -> Option<Vec<Symbol>> {
        let symbols: Vec<Symbol> = stack.iter().skip(2).map(|state| self.moves.states[state.index()].top).collect_vec();
        self.shortest.string(&symbols, MAX_TOKENS)
    }

    pub(crate) fn example(
        &self,
        stack: &[ItemSetId],
        token: Symbol,
        choices: [Move; 2],
    ) -> Option<(Example, [Takers; 2])> {
        let prefix = self.text_of(stack)?;
        let reading = |choice: Move, ending: &[Symbol]| {
            let ((symbol, slot, taken), takers) = self.parse(stack, choice, ending)?;
            let start = self.text_of(&stack[..slot])?.len();
            let sentence = [&prefix, &ending[..ending.len() - 1]].concat();
            Some((Reading { sentence, phrase: start..prefix.len() + taken, symbol }, takers))
        };
        let beginning = self.beginning_with(token);
        let endings =
            [self.ending(stack, token, choices[0], &beginning)?, self.ending(stack, token, choices[1], &beginning)?];
        let example = |a: &[Symbol], b: &[Symbol]| {
            let (first, second) = (reading(choices[0], a)?, reading(choices[1], b)?);
            Some((
                Example { position: prefix.len(), readings: [first.0, second.0], ambiguous: a == b },
                [first.1, second.1],
            ))
        };
        let mut by_length = [&endings[0], &endings[1]];
        by_length.order_by(|ending| ending.len());
        by_length.into_iter().find_map(|ending| example(ending, ending)).or_else(|| example(&endings[0], &endings[1]))
    }

    /// For each symbol, its shortest string that begins with `token`.
    fn beginning_with(&self, token: Symbol) -> Vec<Option<Vec<Symbol>>> {
        let mut best = vec![None; self.grammar.symbol_count()];
        best[token.index()] = Some(vec![token]);
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (_, rule) in self.grammar.rules() {
                let Some(string) = self.begin(&rule.rhs, &best) else { continue };
                if best[rule.lhs.index()].as_ref().is_none_or(|known| string.len() < known.len()) {
                    (best[rule.lhs.index()], changed) = (Some(string), true);
                }
            }
        }
        best
    }

    fn begin(&self, symbols: &[Symbol], beginning: &[Option<Vec<Symbol>>]) -> Option<Vec<Symbol>> {
        let vanishing = symbols.iter().take_while(|&&symbol| self.shortest.length(&[symbol]) == Some(0)).count();
        let from = |at: usize| {
            Some(
                [beginning[symbols.get(at)?.index()].clone()?, self.shortest.string(&symbols[at + 1..], MAX_TOKENS)?]
                    .concat(),
            )
        };
        (0..=vanishing).filter_map(from).filter(|string| string.len() <= MAX_TOKENS).min_by_key(Vec::len)
    }

    /// The shortest rest of a sentence, from `token` to `$`, after `choice` is made on `stack`.
    pub(crate) fn ending(
        &self,
        stack: &[ItemSetId],
        token: Symbol,
        choice: Move,
        beginning: &[Option<Vec<Symbol>>],
    ) -> Option<Vec<Symbol>> {
        // An entry says: these tokens finish a phrase of this symbol, which stands on this slot.
        let mut queue = BinaryHeap::new();
        let top = stack.len() - 1;
        queue.push(Reverse(match choice {
            Move::Reduce(rule) => (0, Vec::new(), self.grammar.rule(rule).lhs, top - self.grammar.rule(rule).rhs.len()),
            _ => (1, vec![token], token, top),
        }));
        let mut done = FastMap::default();
        while let Some(Reverse((_, tokens, symbol, slot))) = queue.pop() {
            if symbol == self.moves.augmented.root {
                return Some(tokens);
            }
            if done.insert((symbol, slot, tokens.is_empty()), ()).is_some() {
                continue;
            }
            for item in &self.moves.states[stack[slot].index()].items {
                let Some((_, rest)) = item.rest(self.grammar).split_first().filter(|&(&next, _)| next == symbol) else {
                    continue;
                };
                let plain =
                    self.shortest.string(rest, MAX_TOKENS).filter(|string| !tokens.is_empty() || string.is_empty());
                let opening = if tokens.is_empty() { self.begin(rest, beginning) } else { None };
                for more in plain.into_iter().chain(opening) {
                    let tokens = [&tokens[..], &more].concat();
                    queue.push(Reverse((tokens.len(), tokens, self.grammar.rule(item.rule).lhs, slot - item.dot)));
                }
            }
        }
        None
    }

    /// Parses `ending` by backtracking, after making `choice` on `stack`. Returns the first phrase
    /// that is reduced from the top of `stack`: its symbol, its first slot, and its tokens in `ending`.
    /// Also returns the rules that take the first token.
    fn parse(&self, stack: &[ItemSetId], choice: Move, ending: &[Symbol]) -> Option<((Symbol, usize, usize), Takers)> {
        let (states, top) = (&self.moves.states, stack.len() - 1);
        let mut pending = vec![(stack.to_vec(), 0, choice, None, (0, Takers::new()))];
        let mut seen = FastMap::default();
        for _ in 0..MAX_PARSE_STEPS {
            let (mut stack, mut taken, step, mut phrase, (mut slot, mut takers)) = pending.pop()?;
            let symbol = if let Move::Reduce(id) = step {
                let rule = self.grammar.rule(id);
                stack.truncate(stack.len() - rule.rhs.len());
                if taken > 0 && stack.len() <= slot {
                    takers.push((id, slot - stack.len()));
                    slot = stack.len();
                }
                if stack.len() <= top || choice != Move::Shift {
                    let whole = rule.lhs == self.moves.augmented.accept;
                    phrase = phrase.or(Some((if whole { rule.rhs[1] } else { rule.lhs }, stack.len(), taken)));
                }
                rule.lhs
            } else {
                slot = if taken == 0 { stack.len() } else { slot };
                taken += 1;
                ending[taken - 1]
            };
            if symbol == Symbol::END {
                return Some((phrase?, takers));
            }
            let state = states[stack[stack.len() - 1].index()].after(symbol)?;
            stack.push(state);
            // Empty rules could be stacked without end.
            if stack.len() > top + 4 * ending.len() + 16 || seen.insert((stack.clone(), taken), ()).is_some() {
                continue;
            }
            for &item in states[state.index()].items.iter().filter(|item| item.rest(self.grammar).is_empty()) {
                if self.moves.lookaheads.of(self.grammar, states, state, item).contains(ending[taken]) {
                    pending.push((stack.clone(), taken, Move::Reduce(item.rule), phrase, (slot, takers.clone())));
                }
            }
            if states[state.index()].after(ending[taken]).is_some() {
                pending.push((stack, taken, Move::Shift, phrase, (slot, takers)));
            }
        }
        None
    }
}
