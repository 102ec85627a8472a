//! Putting the workers' segments on the real parser's stack.

use core::ops::Range;

use precede_engine::machine::{Feed, Progress, Stop};
use precede_engine::values::stack::Exchange;

use super::worker::{Batch, Segment};
use crate::drivers::text::{ReadsText, Run};

/// Feeds a segment's first token until it could be shifted, or the segment's list is on top.
impl<A> Feed<A> for &Segment {
    fn read(&mut self, _: &[u16]) -> Option<u16> {
        Some(self.kind)
    }

    fn shift(&mut self, _: &mut A, _: u16) -> Range<usize> {
        unreachable!("the machine pauses before a shift")
    }

    fn progress(&self) -> usize {
        self.start
    }

    fn shifts(&self) -> bool {
        false
    }

    fn is_done(&self, result: u16) -> bool {
        self.list == Some(result)
    }
}

impl<'input, A: ReadsText<'input>> Run<'input, A> {
    /// Parses on to the batch's last segment, using each one that turns out to be right.
    pub(super) fn splice(&mut self, batch: &mut Batch<A>, state: &mut A::State) -> Result<Progress, Stop<A::Error>> {
        let mut next = 0;
        for segment in &batch.segments {
            if self.cursor.position < segment.start {
                self.cursor.limit = segment.start;
                if self.advance(state)? == Progress::Accepted {
                    return Ok(Progress::Accepted);
                }
            }
            let slots = next..next + segment.symbols;
            next = slots.end;
            let fits = self.cursor.position == segment.start && self.prepare(segment, state)?;
            self.in_context.iter_mut().for_each(|in_context| in_context.seen = 0);
            for slot in slots.clone() {
                let joins = fits && slot == slots.start && segment.list.is_some();
                if let Some(stack) = A::PLAN.stack(batch.symbols[slot]) {
                    let target = if fits { &mut self.actions } else { &mut batch.discarded };
                    target.exchange(&mut batch.actions, stack, if joins { Exchange::JoinList } else { Exchange::Take });
                }
                if joins {
                    if let Some((span, added)) = self.machine.spans.0.last_mut().zip(batch.spans.get(slot)) {
                        // A list of empty items has no start of its own yet.
                        *span = if span.start == span.end { added.clone() } else { span.start..added.end };
                    }
                } else if fits {
                    let pushed = self.machine.symbols.push(batch.symbols[slot]);
                    debug_assert!(pushed, "the segment's height was checked");
                    self.machine.spans.0.extend(batch.spans.get(slot).cloned());
                }
            }
            if fits {
                self.cursor.position = segment.end;
            }
        }
        Ok(Progress::Paused)
    }

    /// Makes the reductions before a segment's first token, and says whether the segment then applies.
    fn prepare(&mut self, segment: &Segment, state: &mut A::State) -> Result<bool, Stop<A::Error>> {
        if self.machine.symbols.as_slice().last().copied() != segment.list {
            self.machine.run(&mut self.actions, state, &mut { segment })?;
        }
        let (symbols, spans) = (&self.machine.symbols, &self.machine.spans.0);
        let continues = |list: u16| {
            symbols.as_slice().last() == Some(&list) && spans.last().is_none_or(|span| span.end == segment.after)
        };
        // Near the limit, only parsing the segment again can tell whether it goes too deep.
        Ok(segment.list.is_none_or(continues) && segment.height <= symbols.limit - symbols.len)
    }
}
