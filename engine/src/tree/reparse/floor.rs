//! The builder's sink and its lexer's context. Both note the floor: the lowest slot whose state has mattered to a run.

use crate::lexer::choice::Context;
use crate::parser::stepper::Stepper;
use crate::sinks::{Sink, Step};
use crate::tree::store::chunk::{ChunkWriter, Record, Sort};
use precede_format::Symbol;
use precede_format::table::{ParseTable, RuleSort};

/// The lexer's context, which notes the lowest slot that an answer has depended on.
pub(super) struct Asked<'a> {
    pub(super) parser: &'a mut Stepper,
    pub(super) floor: &'a mut usize,
}

impl Context for Asked<'_> {
    #[inline]
    fn top(&self) -> Symbol {
        self.parser.top()
    }

    #[inline]
    fn admits(&mut self, kind: Symbol) -> bool {
        // Further down, the parser's own test remembers its answers.
        let (far, mut lowest) = (self.parser.len().saturating_sub(16), self.parser.len() - 1);
        let is_admitted = self.parser.probe().tell(kind, &mut |step: Step| {
            lowest = lowest.min(step.slot);
            lowest > far
        });
        *self.floor = if lowest > far { (lowest - 1).min(*self.floor) } else { 0 };
        is_admitted || (lowest <= far && self.parser.admits(kind))
    }

    #[inline]
    fn admits_after(&mut self, before: (Symbol, usize), kind: Symbol) -> bool {
        *self.floor = 0;
        self.parser.admits_after(before, kind)
    }
}

/// Writes a record for each reduction before a token.
pub(super) struct PhraseSink<'a> {
    pub(super) table: &'static ParseTable,
    pub(super) writer: &'a mut ChunkWriter,
    pub(super) ceiling: usize,
    /// The slot that holds the token before, and the label and the slot of the last step.
    pub(super) solid: usize,
    pub(super) last: (Symbol, usize),
    pub(super) floor: usize,
    /// The symbol in the floor's slot, if a left-recursive rule has just put it there again.
    pub(super) renewed: Option<Symbol>,
}

impl Sink for PhraseSink<'_> {
    #[inline(always)]
    fn step(&mut self, Step { top, rule, slot, .. }: Step) -> bool {
        let label = self.table.symbol(top);
        self.last = (label, slot);
        if let Some(symbol) = self.renewed.take() {
            self.floor -= usize::from(symbol != label);
        }
        if let Some(id) = rule.filter(|_| slot < self.ceiling) {
            let rule = self.table.rule(id);
            let key = 2 * slot + usize::from(rule.is(RuleSort::Appends));
            self.writer.push(Record { sort: Sort::Phrase, what: id.0, label, key, end: self.writer.end() });
            self.solid = self.solid.min(slot);
            if slot <= self.floor {
                // That gives the state that was there, whatever lies beneath it.
                self.renewed = self.table.right(rule).next().filter(|&first| first == rule.left());
                self.floor = slot - usize::from(self.renewed.is_none());
            }
        }
        slot < self.ceiling
    }
}
