//! The shift-reduce machine that interprets a [`Plan`].
//!
//! It runs every grammar. Direct code makes the same steps for a small one, and hands back at
//! anything unusual. The machine only notices that a text is wrong, and not where.

pub mod actions;
pub mod decide;
pub mod gauge;
mod memo;
pub mod spans;
pub mod symbols;
pub mod top;

use core::hint::cold_path;
use core::ops::Range;

use self::actions::{Actions, Short};
use self::decide::{Stack, Step};
use self::memo::Memo;
use self::spans::Spans;
use self::symbols::{HOLES, Symbols, Track};
use self::top::Top;
use crate::tables::END;
use crate::tables::plan::{Plan, TAKES_LIST};
use crate::tables::switches::Switch;

/// The slots beneath a parse's own symbols: the hole, and the entry point's bottom marker.
pub const FLOOR: usize = HOLES + 1;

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
pub trait Feed<A> {
    /// The kind of the next token, or `None` to pause before it.
    fn read(&mut self, stack: &[u16]) -> Option<u16>;

    /// Hands the token that was read to the actions, and returns its span.
    fn shift(&mut self, actions: &mut A, kind: u16) -> Range<usize>;

    /// Notes that a reduction has put its result in this slot.
    #[inline(always)]
    fn replaced(&mut self, _slot: usize) {}

    /// A number that changes with each token.
    fn progress(&self) -> usize;

    /// Whether to shift a token, rather than pause once it could be.
    #[inline(always)]
    fn shifts(&self) -> bool {
        true
    }

    /// Whether to pause after a reduction with this result.
    #[inline(always)]
    fn is_done(&self, _result: u16) -> bool {
        false
    }
}

/// The part of a running parser that does not involve the grammar's types.
#[derive(Clone)]
pub struct Machine {
    pub symbols: Symbols,
    /// Empty unless the grammar asks for spans.
    pub spans: Spans,
    pub(crate) memo: Memo,
    climb: Climb,
}

impl Machine {
    /// A machine with only a hole on its stack.
    #[inline]
    pub fn empty(max_depth: usize) -> Self {
        Self {
            symbols: Symbols::new(max_depth.saturating_add(FLOOR)),
            spans: Spans::default(),
            memo: Memo::default(),
            climb: Climb::default(),
        }
    }

    /// A machine at the start of a text.
    #[inline]
    pub fn new(bottom: u16, max_depth: usize, spans: bool) -> Self {
        let mut machine = Self::empty(max_depth);
        machine.symbols.slots()[FLOOR - 1] = bottom;
        machine.symbols.len = FLOOR;
        if spans {
            machine.spans = Spans::floor(FLOOR);
        }
        machine
    }

    /// Leaves only the hole, and forgets how high the stack has been.
    #[inline]
    pub fn clear(&mut self) {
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
    pub fn truncate(&mut self, len: usize) {
        self.symbols.len = len;
        self.memo.truncate(len);
    }

    /// The next step.
    #[inline(always)]
    pub fn decide(&mut self, plan: &Plan, kind: u16) -> Step {
        let stack = self.symbols.as_slice();
        let decision = stack.decide(plan, &mut self.memo, plan.row(stack[stack.len() - 1]), kind);
        if let Some(label) = plan.shift(decision) {
            return Step::Shift { label };
        }
        stack
            .reduction(plan, decision)
            .map_or_else(|label| Step::Error { label }, |(reduction, len)| Step::Reduce(reduction, len))
    }

    /// Parses until the feed pauses or ends. Each caller gets a copy, with its feed and the stack in registers.
    ///
    /// Between two reductions only the top symbol's row is kept. The next step writes its label.
    #[inline(always)]
    pub fn run<'input, A: Actions<'input>>(
        &mut self,
        actions: &mut A,
        state: &mut A::State,
        feed: &mut impl Feed<A>,
    ) -> Result<Progress, Stop<A::Error>> {
        let Self { symbols, spans, memo, climb } = self;
        let (plan, index) = (A::PLAN, symbols.len - 1);
        let mut top = Top::new(symbols.slots(), index);
        let mut row = plan.row(top.symbols()[index]);
        let outcome = 'tokens: loop {
            let Some(kind) = feed.read(top.symbols()) else {
                cold_path();
                break Ok(Progress::Paused);
            };
            'steps: loop {
                let decision = top.decide(plan, memo, row, kind);
                'full: {
                    if let Some(label) = plan.shift(decision) {
                        top.set(label);
                        if !feed.shifts() || kind == END {
                            cold_path();
                            break 'tokens Ok(if feed.shifts() { Progress::Accepted } else { Progress::Paused });
                        }
                        if !top.rise() {
                            break 'full;
                        }
                        top.set(kind);
                        row = plan.row(kind);
                        let span = feed.shift(actions, kind);
                        if A::SPANS {
                            spans.push(span);
                        }
                        continue 'tokens;
                    }
                    let (number, mut short) = (plan.number(decision), Short::default());
                    let mut outcome = actions.reduce_short(number, &mut top, &mut short, spans, state);
                    let result;
                    if short.left != 0 {
                        (result, row) = (short.left, Switch(short.row));
                    } else {
                        let found = top.reduction(plan, decision);
                        top.set(found.map_or_else(|label| label, |(reduction, _)| reduction.label()));
                        let Ok((reduction, len)) = found else {
                            cold_path();
                            break 'tokens Err(Stop::Stuck);
                        };
                        if top.index() + 1 - len == HOLES && plan.rule(plan.origin(number)).is(TAKES_LIST) {
                            break 'tokens Err(Stop::Stuck);
                        }
                        if !top.replace(len) {
                            break 'full;
                        }
                        outcome = actions.reduce(number, spans, state);
                        if A::SPANS {
                            spans.reduce(len);
                        }
                        (result, row) = (plan.result(number), reduction.row());
                    }
                    if let Err(error) = outcome {
                        cold_path();
                        symbols.len = top.index();
                        return Err(Stop::Failed(result, error));
                    }
                    if plan.loops {
                        memo.truncate(top.index());
                    }
                    feed.replaced(top.index());
                    if feed.is_done(result) {
                        top.set(result);
                        break 'tokens Ok(Progress::Paused);
                    }
                    continue 'steps;
                }
                // Once the stack has grown, the step is decided again.
                cold_path();
                let index = top.index();
                row = plan.row(top.symbols()[index]);
                if climb.is_endless(plan, feed.progress(), index) {
                    break 'tokens Err(Stop::Stuck);
                }
                if !symbols.grow() {
                    symbols.len = index + 1;
                    return Err(Stop::TooDeep);
                }
                top = Top::new(symbols.slots(), index);
            }
        };
        symbols.len = top.index() + 1;
        outcome
    }
}

/// The feed's progress when the stack last grew, and the height at which it first grew there.
#[derive(Clone, Default)]
struct Climb(Option<(usize, usize)>);

impl Climb {
    /// Whether empty rules have raised the stack further than any sentence makes them.
    #[cold]
    fn is_endless(&mut self, plan: &Plan, progress: usize, height: usize) -> bool {
        self.0.take_if(|(earlier, _)| *earlier != progress);
        height > self.0.get_or_insert((progress, height)).1 + plan.max_climb()
    }
}
