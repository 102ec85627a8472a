//! Finding records.

use core::cmp::Ordering;
use core::ops::Range;

use super::chunk::{Chunk, Record, Sort};
use super::rope::{Before, Rope, Way};
use super::summary::Summary;

/// Where a record is.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    chunk: &'a Chunk,
    /// The chunk's position among the others, and where its text starts.
    number: usize,
    offset: usize,
    index: usize,
    lift: isize,
}

impl PartialEq for Place<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.order() == other.order()
    }
}

impl PartialOrd for Place<'_> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.order().cmp(&other.order()))
    }
}

impl<'a> Place<'a> {
    /// The first record of a chunk on that way.
    #[inline]
    pub(crate) fn enter((chunk, before): (&'a Chunk, Before), way: Way) -> Self {
        Self {
            chunk,
            number: before.chunks,
            offset: before.bytes,
            index: if way == Way::On { 0 } else { chunk.len() - 1 },
            lift: before.lift,
        }
    }

    /// The first or the last record of these chunks.
    #[inline]
    pub fn edge(rope: &'a Rope, chunks: Range<usize>, way: Way) -> Option<Self> {
        rope.find(chunks, way, &|_, _| true).map(|found| Self::enter(found, way))
    }

    /// The leaf that has the byte at an offset.
    #[inline]
    pub fn at(rope: &'a Rope, offset: usize) -> Option<Self> {
        let first = Self::enter(
            rope.find(0..usize::MAX, Way::On, &|chunks, before| before.bytes + chunks.bytes > offset)?,
            Way::On,
        );
        (0..first.chunk.len()).map(|index| Self { index, ..first }).find(|place| place.record().end > offset)
    }

    #[inline]
    pub fn order(self) -> (usize, usize) {
        (self.number, self.index)
    }

    #[inline]
    pub fn record(self) -> Record {
        let record = self.chunk.record(self.index, self.offset);
        Record { key: record.key.wrapping_add_signed(self.lift), ..record }
    }

    /// Whether it is the first record of its chunk on that way.
    #[inline]
    pub(crate) fn starts_chunk(self, way: Way) -> bool {
        self.index == if way == Way::On { 0 } else { self.chunk.len() - 1 }
    }

    /// How many tokens come before it.
    #[inline]
    pub(crate) fn token_number(self, rope: &Rope) -> usize {
        let before = rope.find(self.number..usize::MAX, Way::On, &|_, _| true).map_or(0, |(_, before)| before.tokens);
        before + (0..self.index).filter(|&index| Self { index, ..self }.is_token()).count()
    }

    /// Where the record before it ends.
    #[inline]
    pub fn start(self) -> usize {
        self.index.checked_sub(1).map_or(self.offset, |index| self.chunk.record(index, self.offset).end)
    }

    /// The next record on that way which is wanted. `has` says whether some chunks have one.
    #[inline]
    fn search(
        self,
        rope: &'a Rope,
        way: Way,
        has: impl Fn(&Summary) -> bool,
        wants: impl Fn(&Chunk, usize, isize) -> bool,
    ) -> Option<Self> {
        let within = |place: Self, mut indices: Range<usize>| {
            let wants = |&index: &usize| wants(place.chunk, index, place.lift);
            Some(Self { index: if way == Way::On { indices.find(wants) } else { indices.rfind(wants) }?, ..place })
        };
        let (indices, chunks) = match way {
            Way::On => (self.index + 1..self.chunk.len(), self.number + 1..usize::MAX),
            Way::Back => (0..self.index, 0..self.number),
        };
        let summary = &self.chunk.summary;
        let has_own = if self.lift == 0 { has(summary) } else { has(&summary.lifted(self.lift)) };
        has_own.then(|| within(self, indices)).flatten().or_else(|| {
            let other = Self::enter(rope.find(chunks, way, &|chunks, _| has(chunks))?, way);
            within(other, 0..other.chunk.len())
        })
    }

    #[inline]
    pub fn step(self, rope: &'a Rope, way: Way) -> Option<Self> {
        self.search(rope, way, |_| true, |_, _, _| true)
    }

    /// The next token or phrase on that way whose key is at most this.
    #[inline]
    pub(crate) fn low(self, rope: &'a Rope, way: Way, key: usize) -> Option<Self> {
        self.search(
            rope,
            way,
            |chunks| chunks.least_key <= key,
            |chunk, index, lift| chunk.key(index).wrapping_add_signed(lift) <= key && chunk.sort(index) != Sort::Trivia,
        )
    }

    #[inline]
    pub fn is_token(self) -> bool {
        matches!(self.chunk.sort(self.index), Sort::Token | Sort::Missing)
    }

    /// The next record that is no phrase.
    #[inline]
    pub fn leaf_after(self, rope: &'a Rope) -> Option<Self> {
        self.search(
            rope,
            Way::On,
            |chunks| chunks.tokens + chunks.bytes > 0,
            |chunk, index, _| chunk.sort(index) != Sort::Phrase,
        )
    }

    /// The next token on that way.
    #[inline]
    pub(crate) fn token(self, rope: &'a Rope, way: Way) -> Option<Self> {
        self.search(
            rope,
            way,
            |chunks| chunks.tokens > 0,
            |chunk, index, _| matches!(chunk.sort(index), Sort::Token | Sort::Missing),
        )
    }
}
