//! A sequence of chunks, as a balanced tree that is never changed, only rebuilt along a path.
//!
//! What recurses here goes as deep as that tree, which has some twenty levels for a gigabyte.

use core::ops::Range;

use super::Arc;
use super::chunk::Chunk;
use super::summary::Summary;

/// How many chunks, bytes and tokens come before a chunk, and what is to be added to its keys.
#[derive(Clone, Copy, Default)]
pub(crate) struct Before {
    pub(crate) chunks: usize,
    pub(crate) bytes: usize,
    pub(crate) tokens: usize,
    pub(crate) lift: isize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Way {
    Back,
    On,
}

#[derive(Clone, Default)]
pub struct Rope {
    node: Node,
    /// What is added to each key in it. So a phrase that now stands higher or lower on the stack keeps its chunks.
    lift: isize,
}

#[derive(Clone, Default)]
enum Node {
    #[default]
    Empty,
    Chunk(Arc<Chunk>),
    Fork(Arc<Fork>),
}

struct Fork {
    /// Neither is empty, and their heights differ by one at most.
    sides: [Rope; 2],
    height: u8,
    summary: Summary,
}

impl From<Chunk> for Rope {
    #[inline]
    fn from(chunk: Chunk) -> Self {
        Self { node: Node::Chunk(chunk.into()), lift: 0 }
    }
}

impl Rope {
    /// Its summary without the lift.
    #[inline]
    fn own(&self) -> &Summary {
        match &self.node {
            Node::Empty => &Summary::NONE,
            Node::Chunk(chunk) => &chunk.summary,
            Node::Fork(fork) => &fork.summary,
        }
    }

    #[inline]
    pub(crate) fn summary(&self) -> Summary {
        self.own().lifted(self.lift)
    }

    #[inline]
    pub(crate) fn lifted(self, lift: isize) -> Self {
        Self { lift: self.lift + lift, ..self }
    }

    #[inline]
    fn height(&self) -> u8 {
        if let Node::Fork(fork) = &self.node { fork.height } else { 0 }
    }

    #[inline]
    fn fork(left: Self, right: Self) -> Self {
        let (height, summary) = (1 + left.height().max(right.height()), left.summary().then(&right.summary()));
        Self { node: Node::Fork(Arc::new(Fork { sides: [left, right], height, summary })), lift: 0 }
    }

    #[inline]
    fn into_sides(self) -> [Self; 2] {
        let Node::Fork(fork) = self.node else { unreachable!("only the higher of two is taken apart") };
        let sides = Arc::try_unwrap(fork).map_or_else(|shared| shared.sides.clone(), |own| own.sides);
        sides.map(|side| side.lifted(self.lift))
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
            (Self { node: Node::Empty, .. }, only) | (only, Self { node: Node::Empty, .. }) => only,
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
    pub(crate) fn append(&mut self, next: Self) {
        *self = core::mem::take(self).join(next);
    }

    #[inline]
    pub(crate) fn slice(&self, chunks: Range<usize>) -> Self {
        match &self.node {
            _ if chunks.is_empty() || chunks.start >= self.own().chunks => Self::default(),
            Node::Fork(fork) if chunks.start > 0 || chunks.end < fork.summary.chunks => {
                let ([left, right], count) = (&fork.sides, fork.sides[0].own().chunks);
                let later = right.slice(chunks.start.saturating_sub(count)..chunks.end.saturating_sub(count));
                left.slice(chunks).join(later).lifted(self.lift)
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

    /// How many chunks in a row two ropes share, with the same keys, from these two on that way.
    #[inline]
    pub(crate) fn shared(ropes: [&Self; 2], firsts: [usize; 2], way: Way) -> usize {
        // For each rope what is left of it, the nearest part last, and how many chunks are yet to be passed over.
        let mut parts = ropes.map(|rope| alloc::vec![(rope, rope.lift)]);
        let mut ahead = [0, 1].map(|side| match way {
            Way::On => firsts[side],
            Way::Back => ropes[side].own().chunks - 1 - firsts[side],
        });
        let mut count = 0;
        while let [Some(first), Some(second)] = [parts[0].pop(), parts[1].pop()] {
            let sizes = [first, second].map(|(rope, _)| rope.own().chunks);
            if ahead == [0, 0] && core::ptr::eq(first.0.own(), second.0.own()) && first.1 == second.1 {
                count += sizes[0];
                continue;
            }
            let side = ahead.iter().position(|&ahead| ahead > 0).unwrap_or(usize::from(sizes[1] > sizes[0]));
            let (rope, lift) = [first, second][side];
            parts[1 - side].push([second, first][side]);
            match &rope.node {
                _ if ahead[side] >= sizes[side].max(1) => ahead[side] -= sizes[side],
                Node::Fork(fork) => {
                    let [left, right] = fork.sides.each_ref().map(|part| (part, lift + part.lift));
                    parts[side].extend(if way == Way::On { [right, left] } else { [left, right] });
                }
                _ => break,
            }
        }
        count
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
        let (summary, before) = (rope.own(), Before { lift: before.lift + rope.lift, ..before });
        let is_wanted = || match before.lift {
            0 => (self.wants)(summary, before),
            lift => (self.wants)(&summary.lifted(lift), before),
        };
        if before.chunks >= self.chunks.end || before.chunks + summary.chunks <= self.chunks.start || !is_wanted() {
            return None;
        }
        match &rope.node {
            Node::Empty => None,
            Node::Chunk(chunk) => (self.passes)(chunk, before).then_some((chunk, before)),
            Node::Fork(fork) => {
                let Summary { chunks, bytes, tokens, .. } = *fork.sides[0].own();
                let (chunks, bytes, tokens) = (before.chunks + chunks, before.bytes + bytes, before.tokens + tokens);
                let middle = Before { chunks, bytes, tokens, ..before };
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
        match &rope.node {
            Node::Fork(fork) => {
                assert!(fork.sides[0].height().abs_diff(fork.sides[1].height()) <= 1);
                fork.sides.iter().for_each(|side| check(side, lengths));
            }
            _ => lengths.push(rope.summary().bytes),
        }
    }
    let chunk = |end: usize| {
        let mut writer = ChunkWriter::new(0);
        writer.push(Record { sort: Sort::Token, what: 0, label: precede_format::END, key: 0, end });
        writer.take(|_| ())
    };
    let (mut rope, mut wanted) = (chunk(0), alloc::vec![0]);
    for round in 1..400 {
        let start = round * round * 31 % (wanted.len() + 1);
        let (end, new) = (wanted.len().min(start + round % 7), round..round + 1 + round % 9);
        let old = rope;
        rope = new.clone().map(chunk).fold(old.slice(0..start), Rope::join).join(old.slice(end..usize::MAX));
        let lasts = [&old, &rope].map(|rope| rope.summary().chunks - 1);
        assert_eq!(Rope::shared([&old, &rope], [0, 0], Way::On), start);
        assert_eq!(Rope::shared([&old, &rope], lasts, Way::Back), wanted.len() - end);
        wanted.splice(start..end, new);
        let mut found = alloc::vec::Vec::new();
        check(&rope, &mut found);
        assert_eq!((&found, rope.summary().bytes), (&wanted, wanted.iter().sum()));
    }
}
