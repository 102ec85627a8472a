//! Finding the checkpoints of a rope, and the state of the parser and the lexer at one.

use alloc::vec::Vec;
use core::ops::Range;

use crate::input::snapshot::{EntryPoint, Snapshot};
use crate::tree::store::rope::{Before, Rope, Way};
use precede_format::State;

pub(super) const ALL: Range<usize> = 0..usize::MAX;

impl Rope {
    /// What comes before the last checkpoint at an offset or before it.
    #[inline]
    pub(super) fn checkpoint_before(&self, offset: usize) -> Before {
        let found = self.find(ALL, Way::Back, &|chunks, before| chunks.has_checkpoint && before.bytes <= offset);
        found.map_or_else(Before::default, |(_, before)| before)
    }

    /// The same for the last one that has at least so many tokens between itself and another place.
    #[inline]
    pub(super) fn tokens_before(&self, later: Before, count: usize) -> Before {
        let found = self.find(0..later.chunks, Way::Back, &|chunks, before| {
            chunks.has_checkpoint && before.tokens + count <= later.tokens
        });
        found.map_or_else(Before::default, |(_, before)| before)
    }

    /// Where the first run starts for which the lexer has looked beyond an offset.
    #[inline]
    pub(super) fn first_to_see(&self, offset: usize) -> Option<usize> {
        let found = self.find(ALL, Way::On, &|chunks, before| {
            chunks.has_checkpoint && before.bytes.saturating_add(chunks.lookahead_end) > offset
        });
        found.map(|(_, before)| before.bytes)
    }

    /// The stack after the runs before this chunk, from the bottom up. Each slot is as the last run that reached it left it.
    #[inline]
    pub(super) fn stack_before(&self, mut end: usize) -> Vec<State> {
        let (mut states, mut known) = (Vec::new(), usize::MAX);
        while let Some((chunk, before)) = self.find(0..end, Way::Back, &|chunks, _| chunks.floor < known) {
            let own = chunk.checkpoint.as_ref().map_or(&[][..], |checkpoint| &checkpoint.states);
            let floor = chunk.summary.floor.wrapping_add_signed(before.lift);
            states.extend(own.iter().take((known - floor) / 2).rev());
            (end, known) = (before.chunks, floor);
        }
        states.reverse();
        states
    }

    /// The state at a checkpoint. The start of the text needs none.
    #[inline]
    pub(super) fn snapshot(&self, checkpoint: Before) -> Option<Snapshot> {
        let (chunk, _) = self.find(checkpoint.chunks..usize::MAX, Way::On, &|_, _| checkpoint.bytes > 0)?;
        let layout = chunk.checkpoint.as_ref()?.layout.clone();
        Some(Snapshot { states: self.stack_before(checkpoint.chunks).into(), layout })
    }
}

impl EntryPoint {
    #[inline]
    pub(super) fn resume_at<'a>(self, text: &'a str, rope: &Rope, checkpoint: Before) -> super::Configuration<'a> {
        self.resume(text, rope.snapshot(checkpoint).as_ref().map(|snapshot| (snapshot, checkpoint.bytes)))
    }
}
