//! A parser without actions that stops at the first token that cannot continue the text.

use alloc::vec::Vec;
use core::ops::Range;

use super::prefixes::{Prefix, Prefixes};
use crate::engine::Machine;
use crate::engine::plan::{END, ERROR, Plan, REDUCE, SHIFT, UNCLOSED};

pub(crate) enum Move {
    Shift,
    Reduce(u16),
}

/// Follows the plan like the real parser, but refuses any step that leaves a hopeless stack.
pub(crate) struct Recogniser {
    plan: &'static Plan,
    pub(crate) machine: Machine,
    prefixes: Prefixes,
    /// The class of the stack up to each slot.
    classes: Vec<Prefix>,
    /// The slots below this are as they were at the last [`Self::mark`].
    intact: usize,
    /// The other slots of that time, from the top down.
    popped: Vec<(u16, Prefix, Range<usize>)>,
    /// The height after the last shift or rewind.
    height: usize,
}

impl Recogniser {
    pub(crate) fn new(plan: &'static Plan, bottom: u16) -> Self {
        let mut machine = Machine::empty(usize::MAX);
        machine.spans.push(0..0);
        let classes = alloc::vec![Prefix::EMPTY];
        let mut this =
            Self { plan, machine, prefixes: Prefixes::new(plan), classes, intact: 0, popped: Vec::new(), height: 0 };
        this.push(bottom, 0..0);
        this.mark();
        this
    }

    /// The stack, from the bottom marker up.
    pub(crate) fn symbols(&self) -> &[u16] {
        &self.machine.symbols.as_slice()[1..]
    }

    /// The top slot: its position, its symbol and its span.
    pub(super) fn top(&self) -> (usize, u16, Range<usize>) {
        let slot = self.classes.len() - 1;
        (slot, self.machine.symbols.as_slice()[slot], self.machine.spans.0[slot].clone())
    }

    /// Makes one step. Returns `None` if the token cannot continue the text.
    pub(crate) fn step(&mut self, kind: u16, span: Range<usize>) -> Option<Move> {
        match self.machine.decide(self.plan, kind) {
            ERROR => None,
            SHIFT => {
                self.push(kind, span)?;
                self.height = self.classes.len();
                Some(Move::Shift)
            }
            _ if self.classes.len() > self.height + self.plan.max_climb() => None,
            decision => {
                let rule = self.plan.rule(decision - REDUCE);
                let len = rule.right().len();
                let span = self.machine.spans.of(len, 0, len);
                self.truncate(self.classes.len() - len);
                self.push(rule.left(), span)?;
                Some(Move::Reduce(decision - REDUCE))
            }
        }
    }

    /// Notes the stack, for [`Self::expected`].
    pub(super) fn mark(&mut self) {
        (self.intact, self.height) = (self.classes.len(), self.classes.len());
        self.popped.clear();
    }

    /// The tokens that could have been shifted at the last mark. The end comes last.
    pub(super) fn expected(&mut self) -> Vec<&'static str> {
        let mut expected = Vec::new();
        for kind in (UNCLOSED + 1..self.plan.columns).chain([END]) {
            self.rewind();
            let mut steps = core::iter::from_fn(|| self.step(kind, 0..0));
            let label = steps.any(|step| matches!(step, Move::Shift)).then(|| self.plan.labels[usize::from(kind)]);
            // Several tokens may share a friendly name.
            expected.extend(label.filter(|label| !expected.contains(label)));
        }
        expected
    }

    /// Takes over the stack of a parser that has just shifted, unless that stack is hopeless.
    pub(super) fn adopt(&mut self, other: &Machine) -> Option<()> {
        self.mark();
        self.truncate(1);
        for (slot, &symbol) in other.symbols.as_slice().iter().enumerate().skip(1) {
            if self.push(symbol, other.spans.0.get(slot).cloned().unwrap_or_default()).is_none() {
                self.rewind();
                return None;
            }
        }
        Some(())
    }

    fn rewind(&mut self) {
        self.truncate(self.intact);
        while let Some((symbol, class, span)) = self.popped.pop() {
            self.place(symbol, class, span);
        }
        self.mark();
    }

    fn push(&mut self, symbol: u16, span: Range<usize>) -> Option<()> {
        let class = self.prefixes.after(self.classes[self.classes.len() - 1], symbol)?;
        self.place(symbol, class, span);
        Some(())
    }

    fn place(&mut self, symbol: u16, class: Prefix, span: Range<usize>) {
        let pushed = self.machine.symbols.push(symbol);
        debug_assert!(pushed, "the stack has no limit");
        self.machine.spans.push(span);
        self.classes.push(class);
    }

    fn truncate(&mut self, len: usize) {
        while self.intact > len {
            self.intact -= 1;
            let slot = self.intact;
            self.popped.push((
                self.machine.symbols.as_slice()[slot],
                self.classes[slot],
                self.machine.spans.0[slot].clone(),
            ));
        }
        self.machine.truncate(self.plan, len);
        self.machine.spans.0.truncate(len);
        self.classes.truncate(len);
    }
}
