//! Which parts of a tree outlast an edit.
//!
//! A run depends on the top of the stack at its checkpoint, on the text as far as the lexer has looked, on the answers of the
//! user's functions, and on the repairs that it passes. The rest of the stack may change, as when an opener is typed.

use alloc::string::String;
use alloc::vec::Vec;
use core::cell::RefCell;
use core::ops::Range;

use super::builder::Builder;
use super::checkpoints::ALL;
use super::{Change, Language};
use crate::repair::shortcuts::Shortcuts;
use crate::repair::source::Edit;
use crate::tree::store::chunk::Chunk;
use crate::tree::store::rope::{Before, Rope, Way};
use crate::tree::store::summary::Summary;

/// Where the first run starts that an edit may have changed. The text is the new one, and is left as it is.
#[inline]
pub(super) fn first_changed(rope: &Rope, text: &mut String, change: &Change) -> usize {
    let seen = rope.first_to_see(change.span.start).unwrap_or(0);
    let text = RefCell::new(text);
    let differs = |chunk: &Chunk, before: Before| {
        chunk
            .checkpoint
            .as_ref()
            .is_some_and(|checkpoint| !checkpoint.callbacks.hold(&mut text.borrow_mut(), before.bytes))
    };
    let doubted =
        rope.find_chunk(ALL, Way::On, &|chunks, before| chunks.has_callbacks && before.bytes < seen, &differs);
    doubted.map_or(seen, |(_, before)| before.bytes)
}

/// Chunks of an earlier reading whose text is still there.
#[derive(Clone)]
pub(super) struct Stretch<'a> {
    rope: &'a Rope,
    runs: Range<usize>,
    /// Chunks of skipped text may outlast the run that they are in, up to this one.
    skipped_end: usize,
    /// How far their text has moved.
    shift: isize,
    /// The repairs that they have passed, in the new text, unless those are the ones that stand.
    edits: Option<&'a [Edit]>,
}

/// Where a chunk of a stretch starts.
#[derive(Clone, Copy)]
pub(super) struct Seam<'a> {
    stretch: &'a Stretch<'a>,
    chunk: &'a Chunk,
    number: usize,
    /// In the new text.
    pub(super) position: usize,
}

impl<'a> Stretch<'a> {
    /// Those before an edit and after it, given where the first run starts that it has changed.
    #[inline]
    pub(super) fn around(rope: &'a Rope, edits: &'a [Edit], change: &Change, changed: usize) -> [Self; 2] {
        let (count, edits) = (rope.summary().chunks, Some(edits));
        let first = |wants: &dyn Fn(&Summary, Before) -> bool| {
            rope.find(ALL, Way::On, &wants).map_or(count, |(_, before)| before.chunks)
        };
        let skipped_end = first(&|chunks, before| {
            chunks.skipped_chunks > 0 && before.bytes.saturating_add(chunks.lookahead_end) > change.span.start
        });
        // A run also knows whether the byte before it ends a line.
        let later = first(&|chunks, before| last_start(chunks, before) > change.span.end);
        let shift = change.len.cast_signed() - change.span.len().cast_signed();
        [
            Self { rope, runs: 0..rope.checkpoint_before(changed).chunks, skipped_end, shift: 0, edits },
            Self { rope, runs: later..count, skipped_end: count, shift, edits },
        ]
    }

    /// A reading of the same text, but for the run in which it has met an error.
    #[inline]
    pub(super) fn before_error(rope: &'a Rope) -> Self {
        let runs = 0..rope.checkpoint_before(usize::MAX).chunks;
        Self { rope, runs, skipped_end: rope.summary().chunks, shift: 0, edits: None }
    }

    #[inline]
    fn seam(&'a self, end: usize, position: usize, wants: fn(&Summary) -> bool) -> Option<Seam<'a>> {
        let (chunk, before) = self.rope.find(self.runs.start..end, Way::On, &|chunks, before| {
            wants(chunks) && last_start(chunks, before).saturating_add_signed(self.shift) >= position
        })?;
        Some(Seam {
            stretch: self,
            chunk,
            number: before.chunks,
            position: before.bytes.wrapping_add_signed(self.shift),
        })
    }
}

/// No chunk among these starts later.
#[inline]
fn last_start(chunks: &Summary, before: Before) -> usize {
    before.bytes + if chunks.chunks > 1 { chunks.bytes } else { 0 }
}

/// The first checkpoint beyond a position.
#[inline]
pub(super) fn run_after<'a>(stretches: &'a [Stretch<'a>], position: usize) -> Option<Seam<'a>> {
    let seams =
        stretches.iter().filter_map(|each| each.seam(each.runs.end, position + 1, |chunks| chunks.has_checkpoint));
    seams.min_by_key(|seam| seam.position)
}

/// The first chunk of skipped text from a position on.
#[inline]
pub(super) fn skipped_from<'a>(stretches: &'a [Stretch<'a>], position: usize) -> Option<Seam<'a>> {
    let seams =
        stretches.iter().filter_map(|each| each.seam(each.skipped_end, position, |chunks| chunks.skipped_chunks > 0));
    seams.min_by_key(|seam| seam.position)
}

/// Chunks of skipped text in a row, and where they start.
pub(super) struct Skipped {
    pub(super) start: usize,
    pub(super) rope: Rope,
}

impl Skipped {
    /// The first few from a position on, for which the lexer has looked no further than usual.
    #[inline]
    pub(super) fn from(stretches: &[Stretch<'_>], mut position: usize, slack: usize) -> Vec<Self> {
        const MOST: usize = 6;
        let mut found = Vec::new();
        for _ in 0..MOST {
            let Some(seam) = skipped_from(stretches, position) else { break };
            let (rope, start) = (seam.skipped(), seam.position);
            let Summary { bytes, lookahead_end, .. } = rope.summary();
            found.extend((lookahead_end <= bytes + slack).then_some(Self { start, rope }));
            position = start + bytes;
        }
        found
    }

    #[inline]
    pub(super) fn end(&self) -> usize {
        self.start + self.rope.summary().bytes
    }

    /// What recovery need not read. The first chunk may be near a token, and `layout` is to see the line break in the last.
    #[inline]
    pub(super) fn inner(&self) -> Option<Self> {
        let count = self.rope.summary().chunks;
        (count > 2).then(|| Self {
            start: self.start + self.rope.slice(0..1).summary().bytes,
            rope: self.rope.slice(1..count - 1),
        })
    }

    #[inline]
    pub(super) fn shortcuts(all: &[Self]) -> Shortcuts {
        Shortcuts::new(all.iter().filter_map(Self::inner).map(|inner| inner.start..inner.end()))
    }
}

/// Runs that a builder can take as they are.
pub(super) struct Reused<'a> {
    pub(super) rope: Rope,
    /// The state after them, unless they end the text.
    pub(super) next: Option<super::Configuration<'a>>,
}

impl Seam<'_> {
    /// The chunks of skipped text that start here.
    #[inline]
    pub(super) fn skipped(self) -> Rope {
        let Stretch { rope, skipped_end, .. } = *self.stretch;
        let other = rope.find(self.number..skipped_end, Way::On, &|chunks, _| chunks.skipped_chunks < chunks.chunks);
        rope.slice(self.number..other.map_or(skipped_end, |(_, before)| before.chunks))
    }

    /// The runs from here on that a builder would make again, if it has come here and is to pass these edits.
    #[inline]
    pub(super) fn runs<'a>(self, builder: &Builder<'a>, language: &Language, edits: &[Edit]) -> Option<Reused<'a>> {
        let Stretch { rope, ref runs, shift, .. } = *self.stretch;
        let mut layouts = builder.lexemes.layout().into_iter().zip(&self.chunk.checkpoint.as_ref()?.layout);
        if layouts.any(|(own, old)| !own.is_alike(old)) {
            return None;
        }
        let (old, mut stack) = (rope.stack_before(self.number), builder.parser.view().states().collect::<Vec<_>>());
        let common = old.iter().rev().zip(stack.iter().rev()).take_while(|(old, new)| old == new).count();
        let (base, lift) = (old.len() - common, 2 * (stack.len().cast_signed() - old.len().cast_signed()));
        let deeper = rope.find(self.number..runs.end, Way::On, &|chunks, _| chunks.floor < 2 * base);
        let mut end = deeper.map_or(runs.end, |(_, before)| before.chunks);
        if let Some(anchor) = self.stretch.edits.and_then(|old| first_difference([old, edits], self.position)) {
            end = end.min(rope.checkpoint_before(anchor.saturating_add_signed(-shift)).chunks);
        }
        let reused = rope.slice(self.number..end).lifted(lift);
        let Summary { chunks, bytes, greatest_key, .. } = reused.summary();
        if chunks == 0 || greatest_key / 2 >= builder.ceiling {
            return None;
        }
        let next = rope.find(end..usize::MAX, Way::On, &|_, _| true).and_then(|(_, before)| rope.snapshot(before));
        let next = next.map(|mut snapshot| {
            stack.truncate(stack.len() - common);
            stack.extend(&snapshot.states[base..]);
            snapshot.states = stack.into();
            language.entry.resume(builder.lexemes.text, Some((&snapshot, self.position + bytes)))
        });
        Some(Reused { rope: reused, next })
    }
}

/// The anchor of the first edit from a position on that only one of two readings has.
#[inline]
fn first_difference(edits: [&[Edit]; 2], position: usize) -> Option<usize> {
    let [old, new] = edits.map(|edits| &edits[edits.partition_point(|edit| edit.range.start < position)..]);
    let same = old.iter().zip(new).take_while(|(old, new)| old == new).count();
    old.get(same).into_iter().chain(new.get(same)).map(|edit| edit.anchor).min()
}
