//! Which parts of a tree outlast an edit.
//!
//! A chunk depends on its checkpoint, on the text as far as the lexer has looked, and on the answers of the user's
//! functions. A repair depends on the same for the stretch that its search has seen.

use alloc::string::String;
use alloc::vec::Vec;
use core::cell::RefCell;

use super::Change;
use super::builder::Builder;
use crate::repair::MAX_ERRORS;
use crate::repair::resumed::KeptRepair;
use crate::tree::store::chunk::{Checkpoint, Chunk};
use crate::tree::store::rope::{Before, Rope, Way};

const ALL: core::ops::Range<usize> = 0..usize::MAX;

/// The last checkpoint at an offset or before it.
#[inline]
pub(super) fn checkpoint_before(rope: &Rope, offset: usize) -> Option<(&Checkpoint, Before)> {
    let (chunk, before) =
        rope.find(ALL, Way::Back, &|chunks, before| chunks.has_checkpoint && before.bytes <= offset)?;
    Some((chunk.checkpoint.as_ref()?, before))
}

/// Where the first run starts for which the lexer has looked beyond an offset.
#[inline]
pub(super) fn first_to_see(rope: &Rope, offset: usize) -> Option<usize> {
    let found = rope.find(ALL, Way::On, &|chunks, before| {
        chunks.has_checkpoint && before.bytes.saturating_add(chunks.lookahead_end) > offset
    });
    found.map(|(_, before)| before.bytes)
}

/// Where parsing must start again in the edited text, and how many repairs stand.
#[inline]
pub(super) fn restart(rope: &Rope, repairs: &[KeptRepair], text: &mut String, change: &Change) -> (usize, usize) {
    let seen = first_to_see(rope, change.span.start).unwrap_or(0);
    let text = RefCell::new(text);
    let differs = |chunk: &Chunk, before: Before| {
        chunk
            .checkpoint
            .as_ref()
            .is_some_and(|checkpoint| !checkpoint.callbacks.hold(&mut text.borrow_mut(), before.bytes))
    };
    let doubted =
        rope.find_chunk(ALL, Way::On, &|chunks, before| chunks.has_callbacks && before.bytes < seen, &differs);
    let start = doubted.map_or(seen, |(_, before)| before.bytes);
    let count = repairs
        .iter()
        .take_while(|repair| {
            repair.syntax_error.position < start && repair.outlasts(&mut text.borrow_mut(), change.span.start)
        })
        .count();
    (repairs[count..].iter().map(|repair| repair.edit.anchor).fold(start, usize::min), count)
}

/// The old tree after the edit. Once a builder comes to one of its checkpoints in the same state, the rest is known.
pub(super) struct Rest<'a> {
    pub(super) rope: &'a Rope,
    repairs: &'a [KeptRepair],
    change: &'a Change,
    /// The checkpoints at which the builder has been in the same state, in the old text.
    agreed: Vec<usize>,
}

/// A checkpoint of the old tree.
#[derive(Clone, Copy)]
pub(super) struct Seam<'a> {
    checkpoint: &'a Checkpoint,
    pub(super) before: Before,
    /// In the new text.
    pub(super) position: usize,
}

impl<'a> Rest<'a> {
    #[inline]
    pub(super) fn new(rope: &'a Rope, repairs: &'a [KeptRepair], change: &'a Change) -> Self {
        Self { rope, repairs, change, agreed: Vec::new() }
    }

    /// The first that lies beyond this position of the new text.
    #[inline]
    pub(super) fn seam_after(&mut self, position: usize) -> Option<Seam<'a>> {
        let change = self.change;
        self.agreed.retain(|&agreed| change.shift(agreed) <= position);
        let is_beyond = |at: usize| at >= change.span.end.max(1) && change.shift(at) > position;
        let (chunk, before) = self.rope.find(ALL, Way::On, &|chunks, before| {
            chunks.has_checkpoint && is_beyond(before.bytes + if chunks.chunks > 1 { chunks.bytes } else { 0 })
        })?;
        Some(Seam { checkpoint: chunk.checkpoint.as_ref()?, before, position: change.shift(before.bytes) })
    }

    /// A repair after the edit, in the new text.
    #[inline]
    pub(super) fn moved(&self, repair: &KeptRepair) -> KeptRepair {
        let mut moved = repair.clone();
        moved.shift(&|at| self.change.shift(at));
        moved
    }

    /// If all from a seam on is as it was, the repairs in that part. The builder has come there with these repairs, and
    /// `reach` is the farthest that it has ever looked far ahead.
    #[inline]
    pub(super) fn meets(
        &mut self,
        seam: Seam<'_>,
        builder: &Builder<'_>,
        repairs: &[KeptRepair],
        reach: usize,
    ) -> Option<&'a [KeptRepair]> {
        let (here, change) = (seam.before.bytes, self.change);
        let (earlier, later) =
            self.repairs.split_at(self.repairs.partition_point(|repair| repair.syntax_error.position < here));
        let is_open = |repair: &KeptRepair| repair.syntax_error.position.max(repair.edit.range.end) >= seam.position;
        // The last error that is allowed has a repair of its own kind.
        let counts = [repairs.len() + later.len(), self.repairs.len()];
        if !seam.checkpoint.snapshot.matches(&builder.parser, &builder.lexemes)
            || (counts[0] != counts[1] && counts[0].max(counts[1]) >= MAX_ERRORS)
            || later.iter().any(|repair| repair.edit.anchor < here)
            || repairs.iter().any(is_open)
        {
            return None;
        }
        self.agreed.push(here);
        let Some(needed) = later.iter().map(|repair| repair.from).min() else { return Some(later) };
        let since = *self.agreed.iter().rfind(|&&agreed| agreed <= needed)?;
        let old = earlier.iter().filter(|repair| repair.edit.anchor >= since).map(|repair| repair.edit.clone());
        let old = old.map(|mut edit| {
            edit.shift(&|at| change.shift(at));
            edit
        });
        let new =
            repairs.iter().filter(|repair| repair.edit.anchor >= change.shift(since)).map(|repair| repair.edit.clone());
        (reach <= change.shift(needed) && old.eq(new)).then_some(later)
    }
}
