//! The shift-reduce machine that interprets a [`Plan`].
//!
//! It runs every grammar. Direct code makes the same steps for a small one, and hands back at
//! anything unusual. The machine only notices that a text is wrong, and not where.

pub(crate) mod actions;
mod memo;
pub(crate) mod spans;
pub(crate) mod symbols;

use core::hint::cold_path;
use core::ops::Range;

use self::actions::Actions;
use self::memo::{Memo, STRIDE};
use self::spans::Spans;
use self::symbols::{HOLES, Symbols, Track};
use crate::tables::END;
use crate::tables::plan::{Plan, Rule, TAKES_LIST, WINDOW};
use crate::tables::switches::{Entry, PAD, REDUCE, SHIFT, Switch, TEST};

/// The slots beneath a parse's own symbols: the hole, and the entry point's bottom marker.
pub(crate) const FLOOR: usize = HOLES + 1;

/// How a run of the parser ended, if not in a [`Stop`].
#[derive(PartialEq, Eq)]
pub enum Progress {
    /// There is more to do.
    Paused,
    /// The text is a sentence.
    Accepted,
}

/// Why the machine cannot go on.
pub enum Stop<E> {
    /// The plan has no step: there is an error in the text so far, or a hole in the way.
    Stuck,
    /// The stack is full.
    TooDeep,
    /// The action of a rule for this symbol failed. Its handle has been popped.
    Failed(u16, E),
}

/// Where a run of the machine gets its tokens.
pub(crate) trait Feed<A> {
    /// The kind of the next token, or `None` to pause before it.
    fn read(&mut self) -> Option<u16>;

    /// Hands the token that was read to the actions, and returns its span.
    fn shift(&mut self, actions: &mut A, kind: u16) -> Range<usize>;

    /// Whether to shift a token, rather than pause once it could be.
    #[inline(always)]
    fn shifts(&self) -> bool {
        true
    }

    /// Whether to pause with this symbol on top.
    #[inline(always)]
    fn is_done(&self, _top: u16) -> bool {
        false
    }
}

/// The part of a running parser that does not involve the grammar's types.
pub struct Machine {
    pub(crate) symbols: Symbols,
    /// Empty unless the grammar asks for spans.
    pub(crate) spans: Spans,
    pub(crate) memo: Memo,
}

impl Machine {
    /// A machine with only a hole on its stack.
    #[inline]
    pub(crate) fn empty(max_depth: usize) -> Self {
        Self { symbols: Symbols::new(max_depth.saturating_add(FLOOR)), spans: Spans::default(), memo: Memo::default() }
    }

    /// A machine at the start of a text.
    #[inline]
    pub(crate) fn new(bottom: u16, max_depth: usize, spans: bool) -> Self {
        let mut machine = Self::empty(max_depth);
        machine.symbols.slots()[FLOOR - 1] = bottom;
        machine.symbols.len = FLOOR;
        if spans {
            machine.spans = Spans::floor(FLOOR);
        }
        machine
    }

    /// Leaves only the hole, and forgets how high the stack has been.
    #[cfg(feature = "parallel")]
    pub(crate) fn clear(&mut self) {
        self.truncate(HOLES);
        self.spans.0.clear();
        self.symbols.room = self.symbols.room.min(symbols::INLINE);
    }

    /// Lends the stack to direct code, unless it is full.
    #[inline(always)]
    pub fn lend(&mut self) -> Option<(Track<'_>, &mut Spans)> {
        if self.symbols.len + 2 > self.symbols.room && !self.symbols.grow() {
            return None;
        }
        let len = self.symbols.len;
        Some((Track { slots: self.symbols.slots().split_last_mut()?.1, len }, &mut self.spans))
    }

    /// Takes the stack back from direct code, with its new length.
    #[inline(always)]
    pub fn restore(&mut self, len: usize) {
        self.symbols.len = len;
    }

    /// Takes the stack back from direct code, along with the top symbol that it held.
    #[cold]
    pub fn restore_with(&mut self, len: usize, top: u16) {
        self.symbols.slots()[len] = top;
        self.symbols.len = len + 1;
    }

    /// Cuts the stack down to `len` symbols.
    #[inline]
    pub(crate) fn truncate(&mut self, len: usize) {
        self.symbols.len = len;
        self.memo.truncate(len);
    }

    /// The next step, which is no test. If it reduces, the handle is on the stack.
    #[inline]
    pub(crate) fn decide(&mut self, plan: &Plan, kind: u16) -> Entry {
        let stack = self.symbols.as_slice();
        let step = decide(plan, &mut self.memo, stack, plan.row(stack[stack.len() - 1]), kind);
        if step.operation() != REDUCE || has_handle(plan, stack, plan.rule(step.operand())) {
            step
        } else {
            step.refused()
        }
    }

    /// Parses until the feed pauses or ends. Each caller gets a copy, with its feed and the stack in registers.
    #[inline(always)]
    pub(crate) fn run<'input, A: Actions<'input>>(
        &mut self,
        actions: &mut A,
        state: &mut A::State,
        feed: &mut impl Feed<A>,
    ) -> Result<Progress, Stop<A::Error>> {
        let Self { symbols, spans, memo } = self;
        let (plan, mut len) = (A::PLAN, symbols.len);
        let mut slots = symbols.slots();
        let mut row = plan.row(slots[len - 1]);
        let outcome = 'tokens: loop {
            let Some(kind) = feed.read() else { break Ok(Progress::Paused) };
            let height = len;
            loop {
                let step = decide(plan, memo, &slots[..len], row, kind);
                if feed.is_done(slots[len - 1]) {
                    break 'tokens Ok(Progress::Paused);
                }
                slots[len - 1] = step.label();
                let is_full = match step.operation() {
                    SHIFT if !feed.shifts() => break 'tokens Ok(Progress::Paused),
                    SHIFT if kind == END => break 'tokens Ok(Progress::Accepted),
                    SHIFT if len < slots.len() => {
                        (slots[len], row) = (kind, plan.row(kind));
                        len += 1;
                        let span = feed.shift(actions, kind);
                        if A::SPANS {
                            spans.push(span);
                        }
                        break;
                    }
                    REDUCE => {
                        let rule = plan.rule(step.operand());
                        if !has_handle(plan, &slots[..len], rule) {
                            break 'tokens Err(Stop::Stuck);
                        }
                        let base = len - rule.len();
                        // One comparison guards both the hole and what the memo knows.
                        if base <= if plan.loops { memo.highest() } else { HOLES } {
                            cold_path();
                            if base == HOLES && rule.is(TAKES_LIST) {
                                break 'tokens Err(Stop::Stuck);
                            }
                            memo.truncate(base);
                        }
                        if let Some(slot) = slots.get_mut(base) {
                            (*slot, row, len) = (rule.left(), rule.row(), base + 1);
                            if let Err(error) = actions.reduce(step.operand(), spans, state) {
                                len = base;
                                break 'tokens Err(Stop::Failed(rule.left(), error));
                            }
                            if A::SPANS {
                                spans.reduce(rule.len());
                            }
                            continue;
                        }
                        true
                    }
                    PAD if len < slots.len() => {
                        (slots[len], row) = (step.operand(), plan.row(step.operand()));
                        len += 1;
                        if A::SPANS {
                            spans.reduce(0);
                        }
                        continue;
                    }
                    operation => matches!(operation, SHIFT | PAD),
                };
                cold_path();
                if !is_full || len > height + plan.max_climb() {
                    break 'tokens Err(Stop::Stuck);
                }
                // The step is decided again, from the top symbol's new label.
                row = plan.row(step.label());
                if !symbols.grow() {
                    break 'tokens Err(Stop::TooDeep);
                }
                slots = symbols.slots();
            }
        };
        symbols.len = len;
        outcome
    }
}

/// Looks a token up in the top symbol's row, and follows the tests down the stack.
#[inline(always)]
fn decide(plan: &Plan, memo: &mut Memo, stack: &[u16], row: Switch, kind: u16) -> Entry {
    let mut entry = plan.switches.get(row, kind);
    let mut slot = stack.len() - 1;
    while entry.operation() == TEST {
        if plan.loops && stack.len() - slot > STRIDE {
            return memo.walk(plan.switches, &stack[..slot], entry);
        }
        slot -= 1;
        entry = plan.switches.get(entry.switch(), stack[slot]);
    }
    entry
}

/// Whether the stack ends in a rule's right side. The top symbol does, or its row would not have led here.
#[inline(always)]
fn has_handle(plan: &Plan, stack: &[u16], rule: Rule) -> bool {
    /// The part of the window that a handle of each length covers.
    const MASKS: &[u128; WINDOW + 2] = &{
        let (mut masks, mut len) = ([0; WINDOW + 2], 2);
        while len < masks.len() {
            masks[len] = u128::MAX << (16 * (WINDOW + 1 - len));
            len += 1;
        }
        masks
    };
    let beneath = &stack[..stack.len() - 1];
    let (Some(mask), Some(window)) = (MASKS.get(rule.len()), beneath.last_chunk::<WINDOW>()) else {
        return has_long_handle(plan, beneath, rule);
    };
    let word = |at: usize| {
        let symbol = |index: usize| u64::from(window[at + index]) << (16 * index);
        u128::from(symbol(0) | symbol(1) | symbol(2) | symbol(3))
    };
    ((word(0) | word(4) << 64) ^ rule.window()) & mask == 0
}

#[cold]
fn has_long_handle(plan: &Plan, beneath: &[u16], rule: Rule) -> bool {
    let start = (beneath.len() + 1).checked_sub(rule.len());
    start.is_some_and(|start| beneath[start..].iter().zip(plan.right(rule)).all(|(&found, wanted)| found == wanted))
}
