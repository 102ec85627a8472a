//! The two ways to follow the parse table: the fast loop here, which runs actions, and the [`stepper`], which tells a sink.

pub mod actions;
pub mod direct;
pub mod probe;
pub mod stack;
pub mod stepper;

use alloc::vec::Vec;
use core::hint::cold_path;

use precede_format::table::{Cell, CellFlags, MAX_EMPTIES, ParseTable};
use precede_format::{RuleId, State, Symbol};

use self::actions::Actions;
use self::stack::{FLOOR, Slots, Stack, View};
use self::stepper::Overlay;
use crate::input::TokenSource;
use crate::sinks::spans::Spans;

/// How a run of the parser ended, if not in a [`Stop`].
#[derive(PartialEq, Eq)]
pub enum Progress {
    /// There is more to do.
    Paused,
    /// The text is a sentence.
    Accepted,
}

/// Why the parser cannot go on.
pub enum Stop<E> {
    /// The next token cannot continue the text. A worker thread also stops so at the bottom of its stack.
    Stuck,
    /// The stack is full.
    TooDeep,
    /// The action of this rule failed, whose result was to go in this slot. The stack is of no further use.
    Failed(RuleId, usize, E),
}

/// A parser part of the way through its input.
pub struct Run<A> {
    pub stack: Stack,
    /// Empty unless the grammar asks for spans.
    pub spans: Spans,
    pub actions: A,
}

impl<'input, A: Actions<'input>> Run<A> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(start: State, max_depth: usize) -> Self {
        let spans = if A::SPANS { Spans::floor(FLOOR) } else { Spans::default() };
        Self { stack: Stack::new(start, max_depth), spans, actions: A::new() }
    }

    /// Parses until the source pauses or ends. Each caller gets a copy, with its source and the top state in registers.
    ///
    /// A reduction writes nothing to the stack unless its rule is empty. So what a wrong token has popped is still there.
    #[inline(always)]
    pub fn parse<S: TokenSource<Token = A::Token>>(
        &mut self,
        source: &mut S,
        state: &mut A::State,
    ) -> Result<Progress, Stop<A::Error>> {
        self.follow(A::TABLE, source, state)
    }

    /// The same for a table that need not be a constant.
    #[inline(always)]
    pub fn follow<S: TokenSource<Token = A::Token>>(
        &mut self,
        table: &ParseTable,
        source: &mut S,
        state: &mut A::State,
    ) -> Result<Progress, Stop<A::Error>> {
        let Self { stack, spans, actions } = self;
        let (mut len, mut top) = (stack.len, stack.top);
        let (mut slots, mut barred) = usable(table, stack);
        let mut scratch = Vec::new();
        let outcome = 'tokens: loop {
            let Some(kind) = source.peek(Slots { all: slots, len, top }) else {
                cold_path();
                break Ok(Progress::Paused);
            };
            let mut cell = table.cell(top, kind);
            loop {
                if cell.is_shift() {
                    if !S::SHIFTS {
                        break 'tokens Ok(Progress::Paused);
                    } else if len < slots.len() {
                        break;
                    }
                } else if let Some(reduction) = cell.reduction()
                    && let (popped, keeps_list) = table.popped(cell)
                    && let under = len.wrapping_sub(popped)
                    && !cell.is_any(barred)
                    && under < slots.len()
                {
                    if S::IS_WARY
                        && table.is_sequence(table.symbol(top))
                        && !admits(table, (&slots[..len], top), kind, &mut scratch)
                    {
                        break 'tokens Err(Stop::Stuck);
                    }
                    let slot = &mut slots[under];
                    let (after, next) = if cell.has_column() {
                        (under + 1, table.goto(*slot, cell).0)
                    } else if keeps_list {
                        (under, *slot)
                    } else {
                        if popped == 0 {
                            source.overwrite(under, core::mem::replace(slot, top));
                        }
                        (under + 1, cell.next())
                    };
                    // The jump to the action is often mispredicted. The next cell can load meanwhile.
                    let own = table.own_cell(next, kind);
                    if let Err(error) = actions.reduce(reduction, spans, state) {
                        cold_path();
                        let slot = under + usize::from(!keeps_list);
                        break 'tokens Err(Stop::Failed(table.reduction(reduction).rule, slot, error));
                    }
                    if A::SPANS {
                        spans.reduce(popped + usize::from(keeps_list));
                    }
                    (len, top) = (after, next);
                    cell = table.or_default(top, own);
                    continue;
                }
                cold_path();
                (stack.len, stack.top) = (len, top);
                cell = match detour(table, stack, kind, cell) {
                    Detour::To(cell) => cell,
                    Detour::Accept => return Ok(Progress::Accepted),
                    Detour::Stuck => return Err(Stop::Stuck),
                    Detour::TooDeep => return Err(Stop::TooDeep),
                };
                (len, top) = (stack.len, stack.top);
                (slots, barred) = usable(table, stack);
            }
            (slots[len], top) = (top, cell.next());
            len += 1;
            if A::keeps(kind)
                && let Some(token) = source.value()
            {
                actions.shift(kind, token);
            }
            let span = source.take(kind);
            if A::SPANS {
                spans.push(span);
            }
        };
        (stack.len, stack.top) = (len, top);
        outcome
    }
}

/// Whether a token can come next.
#[inline(always)]
fn admits(table: &ParseTable, (below, top): (&[State], State), kind: Symbol, pushed: &mut Vec<State>) -> bool {
    Overlay::new(View { below, top }, pushed).step(table, kind, &mut |_| true).is_some()
}

/// Whether the empty rules that are fused with a reduction may not fit on the stack. They count as pushed.
#[inline(always)]
fn is_tight(table: &ParseTable, stack: &Stack) -> bool {
    table.has_fused() && stack.len + MAX_EMPTIES >= stack.room
}

/// The slots that the fast loop may fill, and the cells that it may not take. Keeping slots back for fused empty rules
/// spares each reduction a test.
#[inline(always)]
fn usable<'a>(table: &ParseTable, stack: &'a mut Stack) -> (&'a mut [State], CellFlags) {
    let (is_tight, slots) = (is_tight(table, stack), stack.slots());
    let len = slots.len() - if table.has_fused() && !is_tight { MAX_EMPTIES } else { 0 };
    (&mut slots[..len], if is_tight { CellFlags::FUSED } else { CellFlags::NONE })
}

enum Detour {
    To(Cell),
    Accept,
    Stuck,
    TooDeep,
}

/// What becomes of a cell that the fast loop cannot take as it is.
#[inline(never)]
fn detour(table: &ParseTable, stack: &mut Stack, kind: Symbol, cell: Cell) -> Detour {
    match cell.reduction() {
        None if cell.is_link() => Detour::To(table.follow(cell, kind)),
        None if cell.is_accept() => Detour::Accept,
        None if !cell.is_shift() => Detour::Stuck,
        Some(_) if table.popped(cell).0 > stack.len => Detour::Stuck,
        _ if (stack.len == stack.room || is_tight(table, stack)) && stack.grow() => Detour::To(cell),
        // Near the limit, fused empty rules take their own steps.
        Some(id)
            if is_tight(table, stack)
                && let Some(first) = table.reduction(id).first =>
        {
            Detour::To(first)
        }
        _ if stack.len < stack.room => Detour::To(cell),
        _ => Detour::TooDeep,
    }
}
