//! One step of the parser, in one word.

use crate::{RuleId, State};

/// The most unit rules that one step may skip.
pub const MAX_UNITS: usize = 64;
/// The most empty rules that may be fused in front of a reduction.
pub const MAX_EMPTIES: usize = 8;

/// What a cell does. The numbers of the reductions follow.
const SHIFT: u16 = 0;
const ERROR: u16 = 1;
const ACCEPT: u16 = 2;
const LINK: u16 = 3;
const USUAL: u16 = 4;
const FIRST_REDUCTION: u16 = 5;

/// States and links each have fewer numbers than this.
pub(super) const LIMIT: usize = 1 << 24;
pub(super) const MAX_REDUCTIONS: usize = (u16::MAX - FIRST_REDUCTION) as usize;
/// Stands for any higher count of popped slots.
pub(super) const MANY: usize = 31;

/// From the low bits up: 16 for its offset in its row, 16 for what it does, 8 for a count, and 24 for where it leads.
/// A shift counts the unit rules that it skips. A reduction has 5 bits for the slots that it pops, 1 for whether
/// empty rules are fused with it, and 2 for its [`Goto`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Cell(pub(super) u64);

/// How a reduction finds its next state.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goto {
    /// It is the same on every stack.
    Fixed(usize),
    /// It stands in this column of the state beneath the handle, or else is the column's usual one.
    Column(usize),
    /// The rule adds to a list, which stays in its slot and in its state.
    List,
}

const FUSED: u64 = 1 << 37;
const COLUMN: u64 = 1 << 38;
const LIST: u64 = 1 << 39;

/// What a reduction's cell can be tested for.
#[derive(Clone, Copy)]
pub struct CellFlags(u64);

impl CellFlags {
    pub const NONE: Self = Self(0);
    /// Empty rules are fused with it.
    pub const FUSED: Self = Self(FUSED);
}

impl Cell {
    pub const ERROR: Self = Self::new(ERROR, 0, 0);
    pub const ACCEPT: Self = Self::new(ACCEPT, 0, 0);
    /// In a link: the shift that most states make for the token.
    pub const USUAL: Self = Self::new(USUAL, 0, 0);

    #[inline(always)]
    const fn new(action: u16, count: usize, next: usize) -> Self {
        Self((action as u64) << 16 | (count as u64) << 32 | (next as u64) << 40)
    }

    /// Pushes a token or the result of a rule, and skips this many unit rules on the way to the next state.
    /// While a table is written, a state is given by the index of its row.
    #[inline(always)]
    pub const fn shift(next: usize, units: usize) -> Self {
        Self::new(SHIFT, units, next)
    }

    /// Makes a reduction whose handle has this length.
    pub fn reduce(ReductionId(action): ReductionId, len: usize, goto: Goto) -> Self {
        let (popped, next, flag) = match goto {
            Goto::Fixed(next) => (len, next, 0),
            Goto::Column(column) => (len, column, COLUMN),
            Goto::List => (len - 1, 0, LIST),
        };
        Self(Self::new(action, popped.min(MANY), next).0 | flag)
    }

    /// Whether a reduction pops more than this many slots, and its cell counts them.
    pub fn pops_more_than(self, count: usize) -> bool {
        (count + 1..MANY).contains(&self.popped())
    }

    /// The same reduction by another number, where the last symbols of its handle are empty and have not been pushed.
    pub fn after_empties(self, ReductionId(action): ReductionId, count: usize) -> Self {
        Self(((self.0 >> 32) - count as u64) << 32 | u64::from(action) << 16 | FUSED)
    }

    /// Leaves the choice to the link with this number.
    pub const fn link(number: usize) -> Self {
        Self::new(LINK, 0, number)
    }

    #[inline(always)]
    const fn action(self) -> u16 {
        (self.0 >> 16) as u16
    }

    #[inline(always)]
    pub const fn is_shift(self) -> bool {
        self.action() == SHIFT
    }

    #[inline(always)]
    pub const fn is_accept(self) -> bool {
        self.action() == ACCEPT
    }

    #[inline(always)]
    pub const fn is_link(self) -> bool {
        self.action() == LINK
    }

    #[inline(always)]
    pub const fn reduction(self) -> Option<ReductionId> {
        if self.action() >= FIRST_REDUCTION { Some(ReductionId(self.action())) } else { None }
    }

    /// How many unit rules a shift skips.
    #[inline(always)]
    pub const fn units(self) -> usize {
        (self.0 >> 32) as u8 as usize
    }

    #[inline(always)]
    pub(super) const fn popped(self) -> usize {
        self.units() & MANY
    }

    /// Whether a reduction has any of these flags.
    #[inline(always)]
    pub const fn is_any(self, flags: CellFlags) -> bool {
        self.0 & flags.0 != 0
    }

    #[inline(always)]
    pub const fn has_column(self) -> bool {
        self.0 & COLUMN != 0
    }

    /// Whether a reduction has [`Goto::List`].
    #[inline(always)]
    pub(super) const fn keeps_list(self) -> bool {
        self.0 & LIST != 0
    }

    #[inline(always)]
    pub const fn next(self) -> State {
        State((self.0 >> 40) as u32)
    }

    /// The same cell once the rows have their places.
    pub(super) fn placed(self, starts: &[State]) -> u64 {
        let has_state = self.is_shift() || (self.reduction().is_some() && self.0 & (COLUMN | LIST) == 0);
        if has_state { self.0 << 24 >> 24 | u64::from(starts[self.next().0 as usize].0) << 40 } else { self.0 }
    }
}

/// The number of a [`Reduction`]. The actions know it by that.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct ReductionId(pub u16);

impl ReductionId {
    pub const fn new(index: usize) -> Self {
        Self((index as u16).wrapping_add(FIRST_REDUCTION))
    }

    #[inline(always)]
    pub const fn index(self) -> usize {
        (self.0 - FIRST_REDUCTION) as usize
    }
}

/// What a stepper needs to know of a reduction, beyond its cell.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Reduction {
    pub rule: RuleId,
    /// Whether the rule itself is a unit rule that parsers skip. The step then only changes the top state.
    pub is_skipped: bool,
    /// How many unit rules are skipped after it, where its column has no exception.
    pub units: u8,
    /// If empty rules are fused in front of it, the step for the first alone. The others follow from that.
    pub first: Option<Cell>,
}

impl Reduction {
    pub(super) fn write(self, starts: &[State]) -> u64 {
        let first = self.first.map_or(0, |first| first.placed(starts) >> 40 << 40 | u64::from(first.action()) << 24);
        u64::from(self.rule.0) | u64::from(self.is_skipped) << 16 | u64::from(self.units) << 17 | first
    }

    #[inline(always)]
    pub(super) const fn read(word: u64) -> Self {
        let action = (word >> 24) as u16;
        let first = if action == SHIFT { None } else { Some(Cell::new(action, 0, (word >> 40) as usize)) };
        Self { rule: RuleId(word as u16), is_skipped: word >> 16 & 1 == 1, units: (word >> 17) as u8 & 0x7F, first }
    }
}
