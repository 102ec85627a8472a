//! Looking for a sentence that a remedy loses.
//!
//! The parsers before and after the change read the same tokens side by side, each trying every move
//! of any conflict that it has. Whether two grammars have one language cannot be decided, so this
//! searches breadth first, from the start and from each place where the conflict shows, for a while.

use std::collections::VecDeque;

use crate::causes::Site;
use crate::example::Finder;
use crate::items::ItemSetId;
use crate::moves::{Move, Moves, Verdict, by_level};
use crate::order::CollectVec;
use crate::{FastMap, Interner, Order, Symbol, id};

/// How many of a conflict's sites give a place to search from.
const MAX_SEEDS: usize = 32;
/// Examples are made for as many sites as the grammar's rules go into this.
const EXAMPLE_RULES: usize = 4_000;

id!(StackId);

/// A parser that makes all possible moves at once. Its stacks share their lower parts.
struct Runner<'m> {
    moves: &'m Moves,
    /// The stack beneath, and the item set on top.
    stacks: Interner<(Option<StackId>, ItemSetId)>,
    /// How often empty rules may pile up the same item set again. With a conflict, they could for ever.
    repeats: usize,
    /// Whether they wanted to do so more often.
    was_held_back: bool,
    steps: usize,
}

impl<'m> Runner<'m> {
    fn new(moves: &'m Moves) -> Self {
        let mut stacks = Interner::default();
        stacks.intern((None, ItemSetId::ROOT));
        Self { moves, stacks, repeats: 0, was_held_back: false, steps: 0 }
    }

    fn slot(&self, stack: StackId) -> (Option<StackId>, ItemSetId) {
        self.stacks.values()[stack.index()]
    }

    fn push(&mut self, stack: StackId, symbol: Symbol) -> Option<StackId> {
        let state = self.moves.states[self.slot(stack).1.index()].after(symbol)?;
        Some(StackId::new(self.stacks.intern((Some(stack), state))))
    }

    /// The item sets on a stack, from the top down.
    fn states(&self, stack: StackId) -> impl Iterator<Item = ItemSetId> {
        std::iter::successors(Some(self.slot(stack)), |slot| Some(self.slot(slot.0?))).map(|(_, state)| state)
    }

    fn choices(&self, stack: StackId, token: Symbol) -> Vec<Move> {
        let (moves, (mut beneath, id)) = (self.moves, self.slot(stack));
        let verdicts = &moves.verdicts[id.index()];
        let Ok(index) = verdicts.binary_search_by_key(&token, |&(token, _)| token) else { return Vec::new() };
        let mut verdict = Some(verdicts[index].1);
        while let (Some(Verdict::Open(question)), Some(slot)) = (verdict, beneath.map(|stack| self.slot(stack))) {
            verdict = moves.answers[question.index()].iter().find(|answer| answer.0 == slot.1).map(|answer| answer.1);
            beneath = slot.0;
        }
        let (grammar, state) = (&moves.augmented.grammar, &moves.states[id.index()]);
        let can_shift = state.after(token).is_some();
        let shifts = match verdict {
            Some(Verdict::Move(only)) => return vec![only],
            Some(Verdict::Conflict(rivals)) => moves.rivals.values()[rivals.index()].shift,
            _ => can_shift,
        };
        let reductions = state.items.iter().filter(|item| {
            item.rest(grammar).is_empty()
                && moves.lookaheads.of(grammar, &moves.states, id, **item).contains(token)
                && !(can_shift && matches!(by_level(grammar, item.rule, token), Some(Move::Shift | Move::Refuse)))
        });
        reductions.map(|item| Move::Reduce(item.rule)).chain(shifts.then_some(Move::Shift)).collect_vec()
    }

    /// The stacks once `token` has been shifted. `None` after `limit` steps.
    fn read(&mut self, stacks: &[StackId], token: Symbol, limit: usize) -> Option<Vec<StackId>> {
        // Each with the number of its top symbols that are empty.
        let mut pending: Vec<(StackId, usize)> = stacks.iter().map(|&stack| (stack, 0)).collect_vec();
        let (mut seen, mut shifted) = (FastMap::default(), Vec::new());
        while let Some((stack, empty)) = pending.pop() {
            self.steps += 1;
            (self.steps < limit).then_some(())?;
            for choice in self.choices(stack, token) {
                match choice {
                    Move::Shift => shifted.extend(self.push(stack, token)),
                    Move::Reduce(rule) => {
                        let rule = self.moves.augmented.grammar.rule(rule);
                        let base = rule.rhs.iter().try_fold(stack, |stack, _| self.slot(stack).0);
                        let Some(next) = base.and_then(|base| self.push(base, rule.lhs)) else { continue };
                        let (empty, top) = ((empty + 1).saturating_sub(rule.rhs.len()), self.slot(next).1);
                        let repeats = self.states(next).take(empty).skip(1).filter(|&state| state == top).count();
                        self.was_held_back |= repeats > self.repeats;
                        if repeats <= self.repeats && seen.insert((next, empty), ()).is_none() {
                            pending.push((next, empty));
                        }
                    }
                    Move::Refuse => {}
                }
            }
        }
        shifted.order();
        shifted.dedup();
        Some(shifted)
    }
}

/// Texts to start the search from, each with the number of its entry point.
pub(super) struct Samples {
    sentences: Vec<(usize, Vec<Symbol>)>,
    prefixes: Vec<(usize, Vec<Symbol>)>,
}

/// The stacks of the parsers before and after.
type Pair = [Vec<StackId>; 2];

struct LossSearch<'m> {
    runners: [Runner<'m>; 2],
    limit: usize,
}

impl LossSearch<'_> {
    fn read(&mut self, pair: &Pair, token: Symbol) -> Option<Pair> {
        let before = self.runners[0].read(&pair[0], token, self.limit)?;
        let after = if before.is_empty() { Vec::new() } else { self.runners[1].read(&pair[1], token, self.limit)? };
        Some([before, after])
    }

    fn read_all(&mut self, entry: usize, text: &[Symbol]) -> Option<Pair> {
        let start = |runner: &mut Runner<'_>| {
            runner.push(StackId::new(0), runner.moves.augmented.bottoms[entry]).into_iter().collect_vec()
        };
        let pair = self.runners.each_mut().map(start);
        text.iter().try_fold(pair, |pair, &token| self.read(&pair, token))
    }

    /// `text` ends in `$`.
    fn is_lost(&mut self, entry: usize, text: &[Symbol]) -> Option<bool> {
        let is_rejected = |[before, after]: Pair| !before.is_empty() && after.is_empty();
        if !is_rejected(self.read_all(entry, text)?) {
            return Some(false);
        }
        // Each repeat must be paid for with a token, so with this many the rejection is sure.
        let usual = std::mem::replace(&mut self.runners[1].repeats, text.len());
        let pair = self.read_all(entry, text);
        self.runners[1].repeats = usual;
        pair.map(is_rejected)
    }

    fn run(&mut self, samples: &Samples, finder: &Finder<'_>) -> Option<Vec<Symbol>> {
        for (entry, sentence) in &samples.sentences {
            if self.is_lost(*entry, sentence)? {
                return Some(sentence.clone());
            }
        }
        let (mut queue, mut seen) = (VecDeque::new(), FastMap::default());
        for (entry, prefix) in &samples.prefixes {
            queue.push_back((*entry, prefix.clone(), self.read_all(*entry, prefix)?));
        }
        while let Some((entry, text, pair)) = queue.pop_front() {
            let moves = self.runners[0].moves;
            let next = pair[0].iter().flat_map(|&stack| &moves.verdicts[self.runners[0].slot(stack).1.index()]);
            for token in moves.augmented.grammar.set_of(next.map(|&(token, _)| token)).iter() {
                let (pair, mut text) = (self.read(&pair, token)?, text.clone());
                let Some(&stack) = pair[0].first() else { continue };
                if pair[1].is_empty() {
                    let mut states: Vec<ItemSetId> = self.runners[0].states(stack).skip(1).collect_vec();
                    states.reverse();
                    let ending = finder.ending(&states, token, Move::Shift, &[]);
                    let sentence = [&text[..], &ending.unwrap_or_default()].concat();
                    // Levels that were there before may forbid the shortest ending.
                    if sentence.last() == Some(&Symbol::END) && self.is_lost(entry, &sentence)? {
                        return Some(sentence);
                    }
                }
                text.push(token);
                if seen.insert(pair.clone(), ()).is_none() {
                    queue.push_back((entry, text, pair));
                }
            }
        }
        None
    }
}

impl Samples {
    pub(super) fn new(moves: &Moves, finder: &Finder<'_>, sites: &[Site]) -> Self {
        let (grammar, bottoms) = (&moves.augmented.grammar, &moves.augmented.bottoms);
        let spread = |count: usize| sites.iter().step_by(sites.len().div_ceil(count));
        let entry = |site: &Site| {
            bottoms.iter().position(|&bottom| bottom == moves.states[site.stack[1].index()].top).unwrap_or(0)
        };
        let mut this =
            Self { sentences: Vec::new(), prefixes: (0..bottoms.len()).map(|entry| (entry, Vec::new())).collect_vec() };
        for site in spread((EXAMPLE_RULES / grammar.rules().len()).clamp(1, MAX_SEEDS)) {
            let readings = finder
                .example(&site.stack, site.token, site.choices(grammar))
                .into_iter()
                .flat_map(|(example, _)| example.readings);
            this.sentences
                .extend(readings.map(|reading| (entry(site), [reading.sentence, vec![Symbol::END]].concat())));
        }
        this.sentences.order_by(|(_, sentence)| sentence.len());
        this.sentences.dedup();
        this.prefixes.extend(spread(MAX_SEEDS).filter_map(|site| Some((entry(site), finder.text_of(&site.stack)?))));
        this.prefixes.dedup();
        this
    }

    /// A sentence that only the first parser accepts, and the steps that the search took.
    pub(super) fn lost(&self, parsers: [&Moves; 2], finder: &Finder<'_>, limit: usize) -> (Option<Vec<Symbol>>, usize) {
        let mut search = LossSearch { runners: parsers.map(Runner::new), limit };
        let mut lost = search.run(self, finder);
        if lost.is_none() && search.runners[0].was_held_back {
            search.limit *= 2;
            search.runners.iter_mut().for_each(|runner| runner.repeats = 1);
            lost = search.run(self, finder);
        }
        (lost.map(|text| text[..text.len() - 1].to_vec()), search.runners[0].steps)
    }
}
