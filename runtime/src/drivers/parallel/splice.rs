//! Putting the workers' segments on the real parser's stack.

use precede_engine::input::Lookahead;
use precede_engine::parser::{Progress, Stop};
use precede_engine::values::stack::Exchange;

use super::worker::{Batch, Segment};
use crate::drivers::text::{Outcome, ReadsText, TextRun};

impl<'input, A: ReadsText<'input>> TextRun<'input, A> {
    /// Parses on to the batch's last segment, using each one that turns out to be right. Adds their bytes to `used`.
    pub(super) fn splice(
        &mut self,
        batch: &mut Batch<A>,
        used: &mut usize,
        state: &mut A::State,
    ) -> Outcome<'input, A> {
        let mut next = 0;
        for segment in &batch.segments {
            if self.cursor.position < segment.start {
                self.cursor.limit = segment.start;
                if self.advance(state)? == Progress::Accepted {
                    return Ok(Progress::Accepted);
                }
            }
            let (base, slots) = (next, next + 1..next + segment.slots);
            next = slots.end;
            let fits = self.cursor.position == segment.start && self.prepare(segment, state)?;
            let target = if fits { &mut self.run.actions } else { &mut batch.discarded };
            if let Some(list) = segment.list {
                target.exchange(&mut batch.actions, list, if fits { Exchange::JoinList } else { Exchange::Take });
            }
            for stack in batch.states[slots.clone()].iter().filter_map(|&state| A::TABLE.stack(A::TABLE.symbol(state)))
            {
                target.exchange(&mut batch.actions, stack, Exchange::Take);
            }
            if !fits {
                continue;
            }
            if let Some((span, added)) = self.run.spans.0.last_mut().zip(batch.spans.get(base)) {
                // A list of empty items has no start of its own yet.
                *span = if span.start == span.end { added.clone() } else { span.start..added.end };
                self.run.spans.0.extend_from_slice(&batch.spans[slots.clone()]);
            }
            batch.states[slots].iter().for_each(|&state| self.run.stack.push(state));
            self.cursor.in_context.iter_mut().for_each(|in_context| in_context.scratch.forget_above(0));
            (self.cursor.position, *used) = (segment.end, *used + segment.end - segment.start);
        }
        Ok(Progress::Paused)
    }

    /// Makes the reductions before a segment's first token, and says whether the worker has guessed right.
    fn prepare(&mut self, segment: &Segment, state: &mut A::State) -> Result<bool, Stop<A::Error>> {
        // In the guessed state that token is shifted, so there is no need to look.
        if self.run.stack.top != segment.base {
            self.run.parse(&mut Lookahead::new(segment.kind), state)?;
            self.cursor.in_context.iter_mut().for_each(|in_context| in_context.scratch.forget_above(0));
        }
        let stack = &self.run.stack;
        // Near the limit, only parsing the segment again can tell whether it goes too deep.
        Ok(stack.top == segment.base
            && self.run.spans.0.last().is_none_or(|span| span.end == segment.after)
            && segment.height <= stack.limit - stack.len)
    }
}
