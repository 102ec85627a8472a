//! The shift-reduce machine that interprets a [`Plan`].
//!
//! It is the reference for every parser. Compiled code makes the same steps faster, and hands
//! back to it at anything unusual. It only notices that a text is wrong: `cold` finds out where.

pub(crate) mod lists;
mod memo;
pub(crate) mod plan;
pub(crate) mod spans;
pub(crate) mod stack;
pub(crate) mod symbols;
pub(crate) mod text;
pub(crate) mod tokens;

use core::ops::Range;

use self::memo::{Memo, STRIDE};
use self::plan::{ERROR, HOLE, Plan, REDUCE, Rule, SHIFT, TAKES_LIST, TEST};
use self::spans::Spans;
use self::symbols::{Symbols, Track};
use crate::generated::Actions;

/// The slots beneath a parse's own symbols: the hole, and the entry point's bottom marker.
pub(crate) const FLOOR: usize = 2;

/// Why the machine cannot go on.
pub enum Stop<E> {
    /// The plan has no step: there is an error in the text so far, or a hole in the way.
    Stuck,
    /// The stack is full.
    TooDeep,
    /// The action of a rule for this symbol failed. Its handle has been popped.
    Failed(u16, E),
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
            machine.spans.0.resize(FLOOR, 0..0);
        }
        machine
    }

    /// Leaves only the hole, and forgets how high the stack has been.
    #[cfg(feature = "parallel")]
    pub(crate) fn clear(&mut self, plan: &Plan) {
        self.truncate(plan, 1);
        self.spans.0.clear();
        self.symbols.room = self.symbols.room.min(symbols::INLINE);
    }

    /// Lends the stack to compiled code, unless it is full.
    #[inline(always)]
    pub fn lend(&mut self) -> Option<(Track<'_>, &mut Spans)> {
        if self.symbols.len + 2 > self.symbols.room && !self.symbols.grow() {
            return None;
        }
        let len = self.symbols.len;
        Some((Track { slots: self.symbols.slots().split_last_mut()?.1, len }, &mut self.spans))
    }

    /// Takes the stack back from compiled code, with its new length.
    #[inline(always)]
    pub fn restore(&mut self, len: usize) {
        self.symbols.len = len;
    }

    /// Takes the stack back from compiled code, along with the top symbol that it held.
    #[cold]
    pub fn restore_with(&mut self, len: usize, top: u16) {
        self.symbols.slots()[len] = top;
        self.symbols.len = len + 1;
    }

    /// The next step: [`SHIFT`], [`ERROR`], or a reduction whose handle is on the stack.
    #[inline]
    pub(crate) fn decide(&mut self, plan: &Plan, kind: u16) -> u16 {
        let symbols = self.symbols.as_slice();
        let mut slot = symbols.len() - 1;
        let mut decision = plan.cell(symbols[slot], kind);
        while decision >= TEST {
            if plan.loops && symbols.len() - slot > STRIDE {
                decision = self.memo.walk(plan, &symbols[..slot], decision);
                break;
            }
            slot -= 1;
            decision = plan.test(decision, symbols[slot]);
        }
        if decision < REDUCE || has_handle(symbols, plan.rule(decision - REDUCE)) { decision } else { ERROR }
    }

    /// Cuts the stack down to `len` symbols.
    #[inline]
    pub(crate) fn truncate(&mut self, plan: &Plan, len: usize) {
        self.symbols.len = len;
        if plan.loops {
            self.memo.truncate(len);
        }
    }

    /// Reduces until the token can be shifted, or until `enough` accepts the top symbol.
    #[inline]
    pub(crate) fn reduce_before<'input, A: Actions<'input>>(
        &mut self,
        actions: &mut A,
        state: &mut A::State,
        kind: u16,
        enough: Option<u16>,
    ) -> Result<(), Stop<A::Error>> {
        let ceiling = self.symbols.len + A::PLAN.max_climb();
        while enough.is_none() || self.symbols.as_slice().last().copied() != enough {
            let number = match self.decide(A::PLAN, kind) {
                SHIFT => break,
                ERROR => return Err(Stop::Stuck),
                decision => decision - REDUCE,
            };
            let rule = A::PLAN.rule(number);
            let len = rule.right().len();
            if len == 0 {
                if self.symbols.len > ceiling {
                    return Err(Stop::Stuck);
                }
                if self.symbols.len == self.symbols.room && !self.symbols.grow() {
                    return Err(Stop::TooDeep);
                }
            }
            let base = self.symbols.len - len;
            self.truncate(A::PLAN, base);
            if let Err(error) = actions.reduce(number, &self.spans, state) {
                return Err(Stop::Failed(rule.left(), error));
            }
            self.symbols.slots()[base] = rule.left();
            self.symbols.len += 1;
            if A::SPANS {
                self.spans.reduce(len);
            }
        }
        Ok(())
    }

    /// Pushes a token.
    #[inline]
    pub(crate) fn shift<'input, A: Actions<'input>>(
        &mut self,
        actions: &mut A,
        kind: u16,
        token: A::Token,
        span: Range<usize>,
    ) -> Result<(), Stop<A::Error>> {
        if !self.symbols.push(kind) {
            return Err(Stop::TooDeep);
        }
        if A::SPANS {
            self.spans.push(span);
        }
        actions.shift(kind, token);
        Ok(())
    }
}

#[inline]
fn has_handle(symbols: &[u16], rule: Rule) -> bool {
    let right = rule.right();
    let Some(beneath) = symbols.len().checked_sub(right.len() + 1) else { return false };
    // Handles are short, so a loop beats a call to `memcmp`.
    symbols[beneath + 1..].iter().zip(right).all(|(a, b)| a == b) && !(rule.is(TAKES_LIST) && symbols[beneath] == HOLE)
}
