//! A sequence of chunks, as a balanced tree that is never changed, only rebuilt along a path.
//!
//! What recurses here goes as deep as that tree, which has some twenty levels for a gigabyte.

use core::ops::Range;

use super::Arc;
use super::chunk::Chunk;
use super::summary::Summary;

/// How many chunks, bytes and tokens come before a chunk.
#[derive(Clone, Copy, Default)]
pub(crate) struct Before {
    pub(crate) chunks: usize,
    pub(crate) bytes: usize,
    pub(crate) tokens: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Way {
    Back,
    On,
}

#[derive(Clone, Default)]
pub enum Rope {
    #[default]
    Empty,
    Chunk(Arc<Chunk>),
    Fork(Arc<Fork>),
}

pub struct Fork {
    /// Neither is empty, and their heights differ by one at most.
    sides: [Rope; 2],
    height: u8,
    summary: Summary,
}

impl Rope {
    #[inline]
    pub(crate) fn summary(&self) -> &Summary {
        match self {
            Self::Empty => &Summary::NONE,
            Self::Chunk(chunk) => &chunk.summary,
            Self::Fork(fork) => &fork.summary,
        }
    }

    #[inline]
    fn height(&self) -> u8 {
        if let Self::Fork(fork) = self { fork.height } else { 0 }
    }

    #[inline]
    fn fork(left: Self, right: Self) -> Self {
        let (height, summary) = (1 + left.height().max(right.height()), left.summary().then(right.summary()));
        Self::Fork(Arc::new(Fork { sides: [left, right], height, summary }))
    }

    #[inline]
    fn into_sides(self) -> [Self; 2] {
        let Self::Fork(fork) = self else { unreachable!("only the higher of two is taken apart") };
        Arc::try_unwrap(fork).map_or_else(|shared| shared.sides.clone(), |own| own.sides)
    }

    /// Joins two whose heights differ by two at most.
    #[inline]
    fn balance(left: Self, right: Self) -> Self {
        if left.height() > right.height() + 1 {
            let [outer, inner] = left.into_sides();
            if outer.height() >= inner.height() {
                return Self::fork(outer, Self::fork(inner, right));
            }
            let [first, second] = inner.into_sides();
            Self::fork(Self::fork(outer, first), Self::fork(second, right))
        } else if right.height() > left.height() + 1 {
            let [inner, outer] = right.into_sides();
            if outer.height() >= inner.height() {
                return Self::fork(Self::fork(left, inner), outer);
            }
            let [first, second] = inner.into_sides();
            Self::fork(Self::fork(left, first), Self::fork(second, outer))
        } else {
            Self::fork(left, right)
        }
    }

    #[inline]
    pub(crate) fn join(self, next: Self) -> Self {
        match (self, next) {
            (Self::Empty, only) | (only, Self::Empty) => only,
            (left, right) if left.height() > right.height() + 1 => {
                let [outer, inner] = left.into_sides();
                Self::balance(outer, inner.join(right))
            }
            (left, right) if right.height() > left.height() + 1 => {
                let [inner, outer] = right.into_sides();
                Self::balance(left.join(inner), outer)
            }
            (left, right) => Self::fork(left, right),
        }
    }

    #[inline]
    pub(crate) fn slice(&self, chunks: Range<usize>) -> Self {
        match self {
            _ if chunks.is_empty() || chunks.start >= self.summary().chunks => Self::Empty,
            Self::Fork(fork) if chunks.start > 0 || chunks.end < fork.summary.chunks => {
                let ([left, right], count) = (&fork.sides, fork.sides[0].summary().chunks);
                left.slice(chunks.clone())
                    .join(right.slice(chunks.start.saturating_sub(count)..chunks.end.saturating_sub(count)))
            }
            _ => self.clone(),
        }
    }

    /// The first or the last among these chunks that is wanted. Chunks in a row must be wanted if one of them is.
    pub(crate) fn find(
        &self,
        chunks: Range<usize>,
        way: Way,
        wants: &impl Fn(&Summary, Before) -> bool,
    ) -> Option<(&Chunk, Before)> {
        self.find_chunk(chunks, way, wants, &|_, _| true)
    }

    /// The same among the chunks that pass a test of their own.
    #[inline]
    pub(crate) fn find_chunk(
        &self,
        chunks: Range<usize>,
        way: Way,
        wants: &dyn Fn(&Summary, Before) -> bool,
        passes: &dyn Fn(&Chunk, Before) -> bool,
    ) -> Option<(&Chunk, Before)> {
        Quest { chunks, way, wants, passes }.within(self, Before::default())
    }
}

struct Quest<'a> {
    chunks: Range<usize>,
    way: Way,
    wants: &'a dyn Fn(&Summary, Before) -> bool,
    passes: &'a dyn Fn(&Chunk, Before) -> bool,
}

impl Quest<'_> {
    #[inline]
    fn within<'a>(&self, rope: &'a Rope, before: Before) -> Option<(&'a Chunk, Before)> {
        let summary = rope.summary();
        if before.chunks >= self.chunks.end
            || before.chunks + summary.chunks <= self.chunks.start
            || !(self.wants)(summary, before)
        {
            return None;
        }
        match rope {
            Rope::Empty => None,
            Rope::Chunk(chunk) => (self.passes)(chunk, before).then_some((chunk, before)),
            Rope::Fork(fork) => {
                let Summary { chunks, bytes, tokens, .. } = *fork.sides[0].summary();
                let middle = Before {
                    chunks: before.chunks + chunks,
                    bytes: before.bytes + bytes,
                    tokens: before.tokens + tokens,
                };
                let side = |index: usize| self.within(&fork.sides[index], [before, middle][index]);
                side(usize::from(self.way == Way::Back)).or_else(|| side(usize::from(self.way == Way::On)))
            }
        }
    }
}

#[test]
fn splicing_keeps_the_order_and_the_balance() {
    use super::chunk::{ChunkWriter, Record, Sort};
    fn check(rope: &Rope, lengths: &mut alloc::vec::Vec<usize>) {
        match rope {
            Rope::Fork(fork) => {
                assert!(fork.sides[0].height().abs_diff(fork.sides[1].height()) <= 1);
                fork.sides.iter().for_each(|side| check(side, lengths));
            }
            leaf => lengths.push(leaf.summary().bytes),
        }
    }
    let chunk = |end: usize| {
        let mut writer = ChunkWriter::new(0);
        writer.push(Record { sort: Sort::Token, what: 0, label: precede_format::END, key: 0, end });
        Rope::Chunk(writer.take().next().unwrap().into())
    };
    let (mut rope, mut wanted) = (chunk(0), alloc::vec![0]);
    for round in 1..400 {
        let start = round * round * 31 % (wanted.len() + 1);
        let (end, new) = (wanted.len().min(start + round % 7), round..round + 1 + round % 9);
        rope = new.clone().map(chunk).fold(rope.slice(0..start), Rope::join).join(rope.slice(end..usize::MAX));
        wanted.splice(start..end, new);
        let mut found = alloc::vec::Vec::new();
        check(&rope, &mut found);
        assert_eq!((&found, rope.summary().bytes), (&wanted, wanted.iter().sum()));
    }
}
