//! A parser without actions, which tells each step to a [`Sink`].

use alloc::vec::Vec;

use precede_format::table::{Cell, Kinds, ParseTable, Reduction, ReductionId};
use precede_format::{State, Symbol};

use super::probe::{Probe, Scratch};
use super::stack::{FLOOR, Stack, View};
use crate::sinks::{Sink, Step};

/// A stack that steps can change though it is only borrowed: what they push lies apart, on top of what they have left.
pub(crate) struct Overlay<'a> {
    pub(crate) view: View<'a>,
    pub(crate) pushed: &'a mut Vec<State>,
}

impl<'a> Overlay<'a> {
    #[inline(always)]
    pub(crate) fn new(view: View<'a>, pushed: &'a mut Vec<State>) -> Self {
        pushed.clear();
        Self { view, pushed }
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, state: State) {
        self.pushed.push(core::mem::replace(&mut self.view.top, state));
    }

    /// Pops a handle, and gives the state beneath it. Only a worker's guess at a stack can lack one.
    #[inline(always)]
    fn pop(&mut self, len: usize) -> Option<State> {
        let Some(mut beneath) = len.checked_sub(1) else {
            self.pushed.push(self.view.top);
            return Some(self.view.top);
        };
        if !self.pushed.is_empty() {
            let popped = beneath.min(self.pushed.len());
            self.pushed.truncate(self.pushed.len() - popped);
            if let Some(&last) = self.pushed.last() {
                return Some(last);
            }
            beneath -= popped;
        }
        self.view.below = &self.view.below[..self.view.below.len().checked_sub(beneath)?];
        self.view.below.last().copied()
    }

    /// Makes a cell's reduction. Gives how many unit rules follow it, if that is an exception.
    #[inline(always)]
    pub(crate) fn reduce(&mut self, table: &ParseTable, cell: Cell) -> Option<Option<usize>> {
        let (popped, keeps_list) = table.popped(cell);
        let beneath = self.pop(popped)?;
        if keeps_list {
            if self.pushed.pop().is_none() {
                self.view.below.split_off_last();
            }
            self.view.top = beneath;
            return Some(None);
        }
        let (next, units) = table.goto(beneath, cell);
        self.view.top = next;
        Some(units)
    }

    /// Makes the reductions for a token, and gives the cell that then shifts or accepts it. The sink hears of that too.
    /// There is none if the token cannot come next, or if the sink has said to stop.
    #[inline(always)]
    pub(crate) fn step(&mut self, table: &ParseTable, kind: Symbol, sink: &mut impl Sink) -> Option<Cell> {
        let mut cell = table.cell(self.view.top, kind);
        loop {
            let (top, above) = (self.view.top, self.view.below.len() + self.pushed.len() + 1);
            if cell.is_shift() || cell.is_accept() {
                if !sink.step(Step { top, rule: None, len: 0, slot: above, reduction: ReductionId::default() }) {
                    return None;
                } else if cell.is_shift() {
                    sink.skip_units(cell.units());
                }
                return Some(cell);
            } else if let Some(id) = cell.reduction() {
                let Reduction { rule, is_skipped, units, first } = table.reduction(id);
                if let Some(first) = first {
                    cell = first;
                    continue;
                }
                let (popped, keeps_list) = table.popped(cell);
                let len = popped + usize::from(keeps_list);
                let exception = self.reduce(table, cell)?;
                if !is_skipped && !sink.step(Step { top, rule: Some(rule), len, slot: above - len, reduction: id }) {
                    return None;
                }
                sink.skip_units(exception.unwrap_or(units.into()) + usize::from(is_skipped));
                cell = table.cell(self.view.top, kind);
            } else if cell.is_link() {
                cell = table.follow(cell, kind);
            } else {
                sink.reject(top);
                return None;
            }
        }
    }
}

/// A stack that tokens are given to one at a time. A token that cannot come next leaves it as it is.
#[derive(Clone)]
pub struct Stepper {
    pub table: &'static ParseTable,
    stack: Stack,
    scratch: Scratch,
}

impl Stepper {
    #[inline]
    pub fn new(table: &'static ParseTable, start: State) -> Self {
        Self::with(table, Stack::new(start, usize::MAX))
    }

    #[inline]
    pub fn with(table: &'static ParseTable, mut stack: Stack) -> Self {
        stack.limit = usize::MAX;
        Self { table, stack, scratch: Scratch::default() }
    }

    /// One with these states, from the bottom up. There must be one.
    #[inline]
    pub fn resume(table: &'static ParseTable, states: &[State]) -> Self {
        let mut this = Self::new(table, states[0]);
        this.stack.len = 0;
        this.extend(states[1..].iter().copied());
        this
    }

    /// Pushes what another parser has made of the tokens since this one's last.
    #[inline]
    pub fn extend(&mut self, states: impl Iterator<Item = State>) {
        states.for_each(|state| self.stack.push(state));
    }

    #[inline(always)]
    pub fn view(&self) -> View<'_> {
        self.stack.view()
    }

    /// The symbols on the stack, from the top down to the bottom marker.
    #[inline]
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> {
        self.view().states().rev().take(self.stack.len).map(|state| self.table.symbol(state))
    }

    /// The number of slots, those of the [`FLOOR`] included.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.stack.len + 1
    }

    #[inline]
    pub fn is_at_start(&self) -> bool {
        self.len() == FLOOR
    }

    #[inline(always)]
    pub fn top(&self) -> Symbol {
        self.table.symbol(self.stack.top)
    }

    /// Makes the reductions for a token, and gives the cell that is to shift or accept it.
    #[inline(always)]
    pub fn reduce(&mut self, kind: Symbol, sink: &mut impl Sink) -> Option<Cell> {
        let mut overlay = Overlay::new(self.stack.view(), &mut self.scratch.pushed);
        let cell = overlay.step(self.table, kind, sink)?;
        let (kept, top) = (overlay.view.below.len(), overlay.view.top);
        self.stack.len = kept;
        for &state in &self.scratch.pushed {
            self.stack.top = state;
            self.stack.push(top);
        }
        self.stack.top = top;
        self.scratch.forget_above(kept);
        Some(cell)
    }

    /// Makes all steps up to the shift of a token, and says whether it could come next and the sink let it.
    #[inline(always)]
    pub fn tell(&mut self, kind: Symbol, sink: &mut impl Sink) -> bool {
        let Some(cell) = self.reduce(kind, sink) else { return false };
        if cell.is_shift() {
            self.stack.push(cell.next());
        }
        true
    }

    /// The same without a sink.
    pub fn read(&mut self, kind: Symbol) -> bool {
        self.tell(kind, &mut |_| true)
    }

    #[inline(always)]
    pub fn probe(&mut self) -> Probe<'_> {
        Probe { table: self.table, view: self.stack.view(), scratch: &mut self.scratch }
    }

    /// Whether such a token can come next.
    #[inline]
    pub fn admits(&mut self, kind: Symbol) -> bool {
        self.probe().admits(kind)
    }

    /// All the kinds that can.
    #[inline]
    pub fn next_tokens(&mut self) -> Kinds {
        self.probe().next_tokens()
    }
}
