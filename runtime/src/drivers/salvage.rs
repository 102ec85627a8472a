//! Running the actions on a repaired input, whose phrases may lack values.
//!
//! A slot without a value passes that on to its phrase, up to one that has `#[recover]` or needs none.

use alloc::vec::Vec;
use core::ops::Range;

use precede_engine::parser::actions::Actions;
use precede_engine::parser::stack::FLOOR;
use precede_engine::parser::stepper::Stepper;
use precede_engine::repair::token::{Origin, Token};
use precede_engine::sinks::Step;
use precede_engine::sinks::limits::{Excess, Limiter, Limits};
use precede_engine::sinks::spans::Spans;
use precede_engine::values::stack::Exchange;
use precede_format::insertions::InsertionTable;
use precede_format::table::RuleSort;
use precede_format::{RuleId, Symbol};

/// Why a slot has no value.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Lack {
    #[default]
    None,
    /// An action has failed, or a token's value cannot be inserted.
    Failed,
    /// A rule with `#[recover]` is to stand in for it, once so many others have been passed.
    Missing(u8),
}

#[derive(Clone, Copy, Default)]
struct Slot {
    lack: Lack,
    /// Whether a token of its phrase is inserted.
    is_doubtful: bool,
}

/// An action that has failed on the input's own tokens.
pub(crate) struct Failure<E> {
    pub(crate) error: E,
    pub(crate) span: Range<usize>,
    pub(crate) rule: RuleId,
}

/// How far the fast loop has run the actions.
pub(crate) struct Stopped<E> {
    /// The [place](precede_engine::lexer::lexemes::Lexeme::place) of the token that it has not shifted.
    pub(crate) place: usize,
    /// The last reduction for that token and its slot, and its error if its action has failed.
    pub(crate) reduction: Option<(RuleId, usize)>,
    pub(crate) error: Option<E>,
}

/// The sink that runs the actions.
pub(crate) struct Salvage<A, E> {
    pub(crate) actions: A,
    pub(crate) spans: Spans,
    slots: Vec<Slot>,
    /// The symbol that the last step has left on top.
    top: Symbol,
    /// Up to there the actions have been run already.
    pub(crate) stopped: Option<Stopped<E>>,
    /// How many of the next steps its slots have behind them already.
    pub(crate) steps_made: usize,
    pub(crate) failures: Vec<Failure<E>>,
}

/// For each token, why it has no value. A rule with `#[recover]` stands in for a phrase that has an inserted
/// name or number, a forced end, or only tokens that are inserted. The parser may have read some tokens before these.
#[inline]
pub(crate) fn lacks(mut parser: Stepper, insertions: &InsertionTable, repaired_tokens: &[Token]) -> Vec<Lack> {
    let lack =
        |token: &Token| if token.is_inserted() && insertions.is_scarce(token.kind) { Lack::Failed } else { Lack::None };
    let mut lacks: Vec<Lack> = repaired_tokens.iter().map(lack).collect();
    // For each slot the position of its first token; and the inserted tokens that no such rule has taken in yet.
    let (table, mut firsts, mut wanting) = (parser.table, alloc::vec![None; parser.len()], Vec::new());
    let (mut top, mut last_real) = (parser.top(), None);
    let is_recovered = |rule: RuleId| insertions.recovered.contains(&table.rule(rule).left());
    for (index, token) in repaired_tokens.iter().enumerate().take_while(|_| !insertions.recovered.is_empty()) {
        let mut end = |first: Option<usize>, count: &dyn Fn() -> usize| {
            let (is_new, first) = (first.is_some(), first.unwrap_or(0));
            let is_all_inserted =
                is_new && first < index && last_real < Some(first) && repaired_tokens[first].is_inserted();
            for _ in 0..if is_all_inserted || wanting.last() >= Some(&first) { count() } else { 0 } {
                // Where all of a phrase is made up, its outermost rule counts.
                let passed = if let Lack::Missing(passed) = lacks[first] { passed.saturating_add(1) } else { 0 };
                let taken = wanting.drain(wanting.partition_point(|&other| other < first)..);
                taken.for_each(|other| lacks[other] = Lack::Missing(0));
                if is_all_inserted {
                    lacks[first] = Lack::Missing(passed);
                }
            }
        };
        parser.tell(token.kind, &mut |step: Step| {
            let count = || table.unit_rules(top, table.symbol(step.top)).filter(|&rule| is_recovered(rule)).count();
            end(firsts[firsts.len() - 1], &count);
            firsts.resize(step.slot + 1, Some(index));
            step.rule.into_iter().for_each(|rule| end(firsts[step.slot], &|| is_recovered(rule).into()));
            top = step.rule.map_or(token.kind, |rule| table.rule(rule).left());
            true
        });
        let is_first_forced =
            token.origin == Origin::Forced && (index == 0 || repaired_tokens[index - 1].origin != Origin::Forced);
        wanting.extend((is_first_forced || (token.is_inserted() && insertions.varies(token.kind))).then_some(index));
        last_real = if token.origin == Origin::Input { Some(index) } else { last_real };
    }
    lacks
}

impl<'input, A: Actions<'input>> Salvage<A, A::Error> {
    /// One for a parser whose slots have these values and spans.
    pub(crate) fn new(parser: &Stepper, actions: A, mut spans: Spans, stopped: Option<Stopped<A::Error>>) -> Self {
        spans.0.resize(parser.len(), 0..0);
        let slots = alloc::vec![Slot::default(); parser.len()];
        Self { actions, spans, slots, top: parser.top(), stopped, steps_made: 0, failures: Vec::new() }
    }

    /// Makes all steps for a token at a place, unless they pass a limit.
    pub(crate) fn read(
        &mut self,
        (parser, limiter): (&mut Stepper, &mut Option<Limiter>),
        (kind, place): (Symbol, usize),
        limits: Limits,
        state: &mut A::State,
    ) -> Result<(), Excess> {
        if limiter.as_mut().is_some_and(|limiter| !parser.probe().tell(kind, limiter)) {
            return Err(Excess::Height(limits.height));
        }
        let is_read = parser.tell(kind, &mut |step: Step| {
            let fits = step.slot.saturating_sub(FLOOR - 1) <= limits.depth;
            if self.steps_made > 0 {
                self.steps_made -= 1;
            } else if fits {
                self.step(step, place, state);
            }
            fits
        });
        if is_read { Ok(()) } else { Err(Excess::Depth(limits.depth)) }
    }

    /// Whether the sentence that has been accepted has its value.
    pub(crate) fn has_value(&self) -> bool {
        self.slots[FLOOR - 1].lack == Lack::None
    }

    /// Drops the value of a symbol on top of its stack.
    fn discard(&mut self, symbol: Symbol) {
        if let Some(stack) = A::TABLE.stack(symbol) {
            A::new().exchange(&mut self.actions, stack, Exchange::Take);
        }
    }

    /// Gives the top slot its value if it lacks one, has just become this symbol, and that allows it.
    fn supply(&mut self, symbol: Symbol, state: &mut A::State) {
        let top = self.slots.len() - 1;
        let is_supplied = match self.slots[top].lack {
            Lack::None => true,
            Lack::Missing(passed @ 1..) => {
                self.slots[top].lack = Lack::Missing(passed - u8::from(A::INSERTIONS.recovered.contains(&symbol)));
                false
            }
            _ if A::INSERTIONS.recovered.contains(&symbol) => {
                self.actions.recover(symbol, self.spans.0[top].clone(), state).is_ok()
            }
            lack => lack == Lack::Failed && A::TABLE.stack(symbol).is_none() && symbol != A::TABLE.accept(),
        };
        if is_supplied {
            self.slots[top].lack = Lack::None;
        }
    }

    /// Follows a step for the token at this place. A shift is left for [`Self::shift`] to complete.
    fn step(&mut self, Step { top, rule, len, slot: base, reduction }: Step, place: usize, state: &mut A::State) {
        let table = A::TABLE;
        self.stopped.take_if(|stopped| place >= stopped.place && stopped.reduction.is_none());
        if self.slots[self.slots.len() - 1].lack != Lack::None {
            table.unit_rules(self.top, table.symbol(top)).for_each(|rule| self.supply(table.rule(rule).left(), state));
        }
        let Some((id, rule)) = rule.map(|id| (id, table.rule(id))) else { return };
        let handle = self.slots.split_off(base);
        let mut slot = Slot {
            lack: handle.iter().map(|slot| slot.lack).max().unwrap_or_default(),
            is_doubtful: handle.iter().any(|slot| slot.is_doubtful),
        };
        let error = if slot.lack != Lack::None {
            let valued = table.right(rule).zip(&handle).filter(|(_, slot)| slot.lack == Lack::None);
            valued.for_each(|(symbol, _)| self.discard(symbol));
            None
        } else if self.stopped.is_some() {
            let is_last = |stopped: &mut Stopped<_>| place >= stopped.place && stopped.reduction == Some((id, base));
            self.stopped.take_if(is_last).and_then(|stopped| stopped.error)
        } else {
            self.actions.reduce(reduction, &mut self.spans, state).err()
        };
        let span = self.spans.reduced(len);
        if let Some(error) = error {
            // A list grows in place, and so is still there.
            if rule.is(RuleSort::Appends) {
                self.discard(rule.left());
            }
            self.failures.extend((!slot.is_doubtful).then_some(Failure { error, span, rule: id }));
            slot.lack = Lack::Failed;
        }
        self.slots.push(slot);
        self.top = rule.left();
        self.supply(self.top, state);
    }

    /// Completes the shift of a token. Its value is there unless it lacks one, or is of `layout`.
    pub(crate) fn shift(&mut self, token: Token, span: Range<usize>, lack: Lack, value: Option<A::Token>) {
        if let Some(value) = value.filter(|_| lack == Lack::None && self.stopped.is_none() && A::keeps(token.kind)) {
            self.actions.shift(token.kind, value);
        }
        self.spans.push(span);
        self.slots.push(Slot { lack, is_doubtful: token.is_inserted() });
        self.top = token.kind;
    }
}
