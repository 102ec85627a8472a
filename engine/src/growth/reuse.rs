//! Which parts of a tree outlast an edit.
//!
//! A page depends on its checkpoint, on the text as far as the lexer has looked, and on the answers of the user's
//! functions. A mend depends on the same for the stretch that its search has seen.

use alloc::string::String;
use alloc::vec::Vec;
use core::cell::RefCell;

use super::Change;
use super::reader::Reader;
use crate::nodes::page::{Checkpoint, Page};
use crate::nodes::spine::{Before, Spine, Way};
use crate::recovery::MAX_ERRORS;
use crate::recovery::resumed::Mend;

const ALL: core::ops::Range<usize> = 0..usize::MAX;

/// The last checkpoint at an offset or before it.
#[inline]
pub(super) fn checkpoint_before(spine: &Spine, offset: usize) -> Option<(&Checkpoint, Before)> {
    let (page, before) = spine.find(ALL, Way::Back, &|pages, before| pages.has_checkpoint && before.bytes <= offset)?;
    Some((page.checkpoint.as_ref()?, before))
}

/// Where the first run starts for which the lexer has looked beyond an offset.
#[inline]
pub(super) fn first_to_see(spine: &Spine, offset: usize) -> Option<usize> {
    let found = spine
        .find(ALL, Way::On, &|pages, before| pages.has_checkpoint && before.bytes.saturating_add(pages.sight) > offset);
    found.map(|(_, before)| before.bytes)
}

/// Where parsing must start again in the edited text, and how many mends stand.
#[inline]
pub(super) fn restart(spine: &Spine, mends: &[Mend], text: &mut String, change: &Change) -> (usize, usize) {
    let seen = first_to_see(spine, change.span.start).unwrap_or(0);
    let text = RefCell::new(text);
    let differs = |page: &Page, before: Before| {
        page.checkpoint
            .as_ref()
            .is_some_and(|checkpoint| !checkpoint.questions.hold(&mut text.borrow_mut(), before.bytes))
    };
    let doubted = spine.find_page(ALL, Way::On, &|pages, before| pages.has_questions && before.bytes < seen, &differs);
    let start = doubted.map_or(seen, |(_, before)| before.bytes);
    let count = mends
        .iter()
        .take_while(|mend| mend.fault.position < start && mend.outlasts(&mut text.borrow_mut(), change.span.start))
        .count();
    (mends[count..].iter().map(|mend| mend.edit.anchor).fold(start, usize::min), count)
}

/// The old tree after the edit. Once a reader comes to one of its checkpoints in the same state, the rest is known.
pub(super) struct Rest<'a> {
    pub(super) spine: &'a Spine,
    mends: &'a [Mend],
    change: &'a Change,
    /// The checkpoints at which the reader has been in the same state, in the old text.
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
    pub(super) fn new(spine: &'a Spine, mends: &'a [Mend], change: &'a Change) -> Self {
        Self { spine, mends, change, agreed: Vec::new() }
    }

    /// The first that lies beyond this position of the new text.
    #[inline]
    pub(super) fn seam_after(&mut self, position: usize) -> Option<Seam<'a>> {
        let change = self.change;
        self.agreed.retain(|&agreed| change.shift(agreed) <= position);
        let is_beyond = |at: usize| at >= change.span.end.max(1) && change.shift(at) > position;
        let (page, before) = self.spine.find(ALL, Way::On, &|pages, before| {
            pages.has_checkpoint && is_beyond(before.bytes + if pages.pages > 1 { pages.bytes } else { 0 })
        })?;
        Some(Seam { checkpoint: page.checkpoint.as_ref()?, before, position: change.shift(before.bytes) })
    }

    /// A mend after the edit, in the new text.
    #[inline]
    pub(super) fn moved(&self, mend: &Mend) -> Mend {
        let mut moved = mend.clone();
        moved.shift(&|at| self.change.shift(at));
        moved
    }

    /// If all from a seam on is as it was, the mends in that part. The reader has come there with these mends, and
    /// `reach` is the farthest that it has ever looked far ahead.
    #[inline]
    pub(super) fn meets(
        &mut self,
        seam: Seam<'_>,
        reader: &Reader<'_>,
        mends: &[Mend],
        reach: usize,
    ) -> Option<&'a [Mend]> {
        let (here, change) = (seam.before.bytes, self.change);
        let (earlier, later) = self.mends.split_at(self.mends.partition_point(|mend| mend.fault.position < here));
        let is_open = |mend: &Mend| mend.fault.position.max(mend.edit.range.end) >= seam.position;
        // The last error that is allowed has a repair of its own kind.
        let counts = [mends.len() + later.len(), self.mends.len()];
        if !seam.checkpoint.snapshot.matches(&reader.parser, &reader.pieces)
            || (counts[0] != counts[1] && counts[0].max(counts[1]) >= MAX_ERRORS)
            || later.iter().any(|mend| mend.edit.anchor < here)
            || mends.iter().any(is_open)
        {
            return None;
        }
        self.agreed.push(here);
        let Some(needed) = later.iter().map(|mend| mend.from).min() else { return Some(later) };
        let since = *self.agreed.iter().rfind(|&&agreed| agreed <= needed)?;
        let old = earlier.iter().filter(|mend| mend.edit.anchor >= since).map(|mend| mend.edit.clone());
        let old = old.map(|mut edit| {
            edit.shift(&|at| change.shift(at));
            edit
        });
        let new = mends.iter().filter(|mend| mend.edit.anchor >= change.shift(since)).map(|mend| mend.edit.clone());
        (reach <= change.shift(needed) && old.eq(new)).then_some(later)
    }
}
