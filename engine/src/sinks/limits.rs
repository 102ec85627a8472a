//! The limits on the depth of the stack and on the height of the parse tree.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use precede_format::Symbol;
use precede_format::table::{ParseTable, RuleSort};

use super::{Sink, Step};
use crate::parser::stack::FLOOR;

/// What a parser refuses as too deep.
#[derive(Clone, Copy)]
pub struct Limits {
    /// Symbols on the stack.
    pub depth: usize,
    /// Levels of the tree, or `usize::MAX`.
    pub height: usize,
}

impl Limits {
    #[inline]
    pub fn has_height(self) -> bool {
        self.height != usize::MAX
    }
}

/// A limit that has been passed.
#[derive(Clone, Copy)]
pub enum Excess {
    Depth(usize),
    Height(usize),
}

impl Excess {
    pub fn message(self) -> String {
        match self {
            Self::Depth(limit) => format!(
                "nested too deeply: the parser's stack is limited to {limit} symbols, which `max_depth` can raise"
            ),
            Self::Height(limit) => {
                format!("nested too deeply: the tree is limited to {limit} levels, which `max_height` can raise")
            }
        }
    }
}

/// Stops a stepper at the step that passes a limit.
pub struct Limiter {
    table: &'static ParseTable,
    accept: Symbol,
    limits: Limits,
    /// The height of the tree in each slot beneath the top one, and in that. A token has none.
    below: Vec<usize>,
    top: usize,
    pub excess: Option<Excess>,
}

impl Limiter {
    #[inline]
    pub fn new(table: &'static ParseTable, limits: Limits) -> Self {
        let mut below = Vec::with_capacity(64);
        below.resize(FLOOR - 1, 0);
        Self { table, accept: table.accept(), limits, below, top: 0, excess: None }
    }

    /// For a parser that keeps to the depth by itself. `None` if there is no limit on the height.
    #[inline]
    pub fn of_height(table: &'static ParseTable, limits: Limits) -> Option<Self> {
        limits.has_height().then(|| Self::new(table, Limits { depth: usize::MAX, ..limits }))
    }

    #[cold]
    fn refuse(&mut self, height: usize) -> bool {
        let Limits { depth, height: max_height } = self.limits;
        self.excess = Some(if height > max_height { Excess::Height(max_height) } else { Excess::Depth(depth) });
        false
    }
}

impl Sink for Limiter {
    #[inline(always)]
    fn step(&mut self, Step { rule, len, slot, .. }: Step) -> bool {
        let (mut height, mut highest) = (0, self.top);
        if len == 0 {
            self.below.push(self.top);
        }
        if let Some(rule) = rule.map(|rule| self.table.rule(rule)) {
            let own = usize::from(!rule.is(RuleSort::Tail) && rule.left() != self.accept);
            height = own + if len == 0 { 0 } else { self.top };
            // A list that grows stays one level.
            let mut added = if rule.is(RuleSort::Appends) { 0 } else { own };
            for &child in &self.below[slot..] {
                (height, added) = (height.max(child + added), own);
            }
            self.below.truncate(slot);
            highest = highest.max(height);
        }
        self.top = height;
        let is_too_deep = slot.saturating_sub(FLOOR - 1) > self.limits.depth;
        (highest <= self.limits.height && !is_too_deep) || self.refuse(highest)
    }

    #[inline(always)]
    fn skip_units(&mut self, count: usize) {
        self.top += count;
    }
}
