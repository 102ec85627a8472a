//! Running the actions on a repaired input, whose phrases may lack values.
//!
//! A slot without a value passes that on to its phrase, up to one that has `#[recover]` or needs none.

use alloc::vec::Vec;
use core::ops::Range;

use precede_engine::machine::actions::{Actions, Short};
use precede_engine::machine::decide::Step;
use precede_engine::machine::symbols::HOLES;
use precede_engine::machine::top::Top;
use precede_engine::machine::{FLOOR, Machine};
use precede_engine::recovery::token::{Origin, Token};
use precede_engine::tables::END;
use precede_engine::tables::plan::{APPENDS, Plan};
use precede_engine::tables::spares::Spares;
use precede_engine::values::stack::Exchange;
use precede_engine::viable::Recogniser;

/// Why a slot has no value.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Lack {
    #[default]
    None,
    /// An action has failed, or a token's value cannot be made up.
    Failed,
    /// A rule with `#[recover]` is to stand in for it.
    Missing,
}

#[derive(Clone, Copy, Default)]
struct Slot {
    lack: Lack,
    /// Whether a token of its phrase is made up.
    is_doubtful: bool,
}

/// An action that has failed on the input's own tokens.
pub(crate) struct Failure<E> {
    pub(crate) error: E,
    pub(crate) span: Range<usize>,
    /// What it should have given.
    pub(crate) symbol: u16,
}

/// What came of a token.
#[derive(PartialEq, Eq)]
pub(crate) enum Outcome {
    Shifted,
    Accepted { has_value: bool },
    TooDeep,
}

pub(crate) struct Salvage<A> {
    machine: Machine,
    pub(crate) actions: A,
    slots: Vec<Slot>,
    /// Whether the actions have been run this far already.
    pub(crate) is_catching_up: bool,
}

/// Whether a rule with `#[recover]` is among those that give a symbol its label.
#[inline]
fn passes_recovered(plan: &Plan, spares: &Spares, from: u16, label: u16) -> bool {
    plan.unit_rules(from, label).any(|rule| spares.recovered.contains(&plan.rule(rule).left()))
}

/// For each token, why it has no value. A rule with `#[recover]` stands in for a phrase that has a made-up
/// name or number, a forced end, or only tokens that are made up.
#[inline]
pub(crate) fn lacks(plan: &'static Plan, spares: &Spares, bottom: u16, script: &[Token]) -> Vec<Lack> {
    let lack =
        |token: &Token| if token.is_made_up() && spares.is_scarce(token.kind) { Lack::Failed } else { Lack::None };
    let mut lacks: Vec<Lack> = script.iter().map(lack).collect();
    // For each slot the position of its first token; and the made-up tokens that no such rule has taken in yet.
    let (mut parser, mut firsts, mut wanting) = (Recogniser::new(plan, bottom), alloc::vec![0; FLOOR], Vec::new());
    let mut last_real = None;
    for (index, token) in script.iter().enumerate().take_while(|_| !spares.recovered.is_empty()) {
        let mut top = parser.top();
        while let Some(step) = parser.step(token.kind) {
            let mut end = |first: usize, is_recovered: &dyn Fn() -> bool| {
                let is_all_made_up = first < index && last_real < Some(first) && script[first].is_made_up();
                if (is_all_made_up || wanting.last() >= Some(&first)) && is_recovered() {
                    if is_all_made_up {
                        lacks[first] = Lack::Missing;
                    }
                    wanting
                        .drain(wanting.partition_point(|&other| other < first)..)
                        .for_each(|other| lacks[other] = Lack::Missing);
                }
            };
            let label = step.label();
            end(firsts[firsts.len() - 1], &|| passes_recovered(plan, spares, top, label));
            firsts.resize(parser.len(), index);
            let Step::Reduce(reduction, _) = step else { break };
            let left = plan.rule(plan.origin(reduction.number)).left();
            end(firsts[firsts.len() - 1], &|| spares.recovered.contains(&left));
            top = parser.top();
        }
        let is_first_forced =
            token.origin == Origin::Forced && (index == 0 || script[index - 1].origin != Origin::Forced);
        wanting.extend((is_first_forced || (token.is_made_up() && spares.varies(token.kind))).then_some(index));
        last_real = if token.origin == Origin::Input { Some(index) } else { last_real };
    }
    lacks
}

impl<'input, A: Actions<'input>> Salvage<A> {
    pub(crate) fn new(actions: A, bottom: u16, max_depth: usize) -> Self {
        let slots = alloc::vec![Slot::default(); FLOOR];
        Self { machine: Machine::new(bottom, max_depth, true), actions, slots, is_catching_up: false }
    }

    /// Drops the value of a symbol on top of its stack.
    fn discard(&mut self, symbol: u16) {
        if let Some(stack) = A::PLAN.stack(symbol) {
            A::new().exchange(&mut self.actions, stack, Exchange::Take);
        }
    }

    /// Gives the top slot its value if it lacks one, has just become this symbol, and that allows it.
    fn supply(&mut self, symbol: u16, state: &mut A::State) {
        let top = self.slots.len() - 1;
        let is_supplied = match self.slots[top].lack {
            Lack::None => true,
            _ if A::SPARES.recovered.contains(&symbol) => {
                self.actions.recover(symbol, self.machine.spans.0[top].clone(), state).is_ok()
            }
            lack => lack == Lack::Failed && A::PLAN.stack(symbol).is_none() && symbol != A::PLAN.accept(),
        };
        if is_supplied {
            self.slots[top].lack = Lack::None;
        }
    }

    /// Follows the fused rules from one symbol to another.
    fn relabel(&mut self, from: u16, label: u16, state: &mut A::State) {
        if self.slots[self.slots.len() - 1].lack != Lack::None {
            A::PLAN.unit_rules(from, label).for_each(|rule| self.supply(A::PLAN.rule(rule).left(), state));
        }
    }

    /// Runs a reduction's actions, and reduces the spans.
    fn act(&mut self, number: u32, len: usize, state: &mut A::State) -> Result<(), A::Error> {
        let Machine { symbols, spans, .. } = &mut self.machine;
        let (index, mut short) = (symbols.len - 1, Short::default());
        let top = &mut Top::new(symbols.slots(), index);
        let mut outcome = self.actions.reduce_short(number, top, &mut short, spans, state);
        let has_reduced_spans = A::SPANS && outcome.is_ok() && short.left != 0;
        if short.left == 0 {
            outcome = self.actions.reduce(number, spans, state);
        }
        if !has_reduced_spans {
            spans.reduce(len);
        }
        outcome
    }

    /// Makes all steps up to the shift of a token. `ran_to` is asked about each result while it catches up, and
    /// gives the error of the action at which the earlier run stopped.
    pub(crate) fn read(
        &mut self,
        kind: u16,
        state: &mut A::State,
        ran_to: &mut dyn FnMut((usize, u16)) -> Option<A::Error>,
        failures: &mut Vec<Failure<A::Error>>,
    ) -> Outcome {
        loop {
            let (plan, top) = (A::PLAN, self.slots.len() - 1);
            let step = self.machine.decide(plan, kind);
            let written = core::mem::replace(&mut self.machine.symbols.slots()[top], step.label());
            self.relabel(written, step.label(), state);
            let Step::Reduce(reduction, len) = step else {
                return if kind == END {
                    Outcome::Accepted { has_value: self.slots[top].lack == Lack::None }
                } else if self.machine.symbols.push(kind) {
                    Outcome::Shifted
                } else {
                    Outcome::TooDeep
                };
            };
            let (rule, base, result) =
                (plan.rule(plan.origin(reduction.number)), top + 1 - len, plan.result(reduction.number));
            if base == self.machine.symbols.limit {
                return Outcome::TooDeep;
            }
            let handle = self.slots.split_off(base);
            let mut slot = Slot {
                lack: handle.iter().map(|slot| slot.lack).max().unwrap_or_default(),
                is_doubtful: handle.iter().any(|slot| slot.is_doubtful),
            };
            let error = if slot.lack != Lack::None {
                for at in (0..len).rev().filter(|&at| handle[at].lack == Lack::None && base + at > HOLES) {
                    self.discard(self.machine.symbols.as_slice()[base + at]);
                }
                self.machine.spans.reduce(len);
                None
            } else if self.is_catching_up {
                self.machine.spans.reduce(len);
                ran_to((base, result)).inspect(|_| self.is_catching_up = false)
            } else {
                self.act(reduction.number, len, state).err()
            };
            if let Some(error) = error {
                // A list grows in place, and so is still there.
                if rule.is(APPENDS) {
                    self.discard(rule.left());
                }
                let span = self.machine.spans.0[base].clone();
                failures.extend((!slot.is_doubtful).then_some(Failure { error, span, symbol: result }));
                slot.lack = Lack::Failed;
            }
            self.machine.truncate(base);
            let pushed = self.machine.symbols.push(result);
            debug_assert!(pushed, "the depth was checked");
            self.slots.push(slot);
            self.supply(rule.left(), state);
            self.relabel(rule.left(), result, state);
        }
    }

    /// Completes the shift of a token. Its value is there unless it lacks one, or is of `layout`.
    pub(crate) fn shift(&mut self, token: Token, span: Range<usize>, lack: Lack, value: Option<A::Token>) {
        if let Some(value) = value.filter(|_| lack == Lack::None && !self.is_catching_up && A::keeps(token.kind)) {
            self.actions.shift(token.kind, value);
        }
        self.machine.spans.push(span);
        self.slots.push(Slot { lack, is_doubtful: token.is_made_up() });
    }
}
