//! Records, and the chunks that hold them.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::rope::Rope;
use super::summary::Summary;
use crate::lexer::callbacks::Callbacks;
use crate::lexer::layout::Layout;
use precede_format::{RuleId, State, Symbol};

/// Scanning a chunk is linear, so none is longer.
const MAX_RECORDS: usize = 448;
/// A record holds its key in this many bits, as a distance from that of the chunk's first.
const KEY_BITS: u32 = 14;
const MIDDLE: usize = 1 << (KEY_BITS - 1);
/// Stands for the end of the chunk, which a long token may put out of reach.
const FAR: u16 = u16::MAX;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Token,
    /// A token that recovery has inserted.
    Missing,
    /// Text that is skipped, or passed over by recovery.
    Trivia,
    Phrase,
}

/// The `what` of text that recovery has passed over, and that of a byte-order mark.
pub const PASSED: u16 = u16::MAX;
pub(crate) const MARK: u16 = u16::MAX - 1;

/// One step of a parse.
///
/// The reductions that a token causes come before the trivia in front of it, so that a phrase ends with its last token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Record {
    pub sort: Sort,
    /// The kind of a token, the number of a `skip`, or a rule.
    pub what: u16,
    /// What skipped unit rules make of the token or the phrase before it. After trivia, trivia have none.
    pub(crate) label: Symbol,
    /// Twice its slot, plus one if it adds to a list. An extra has the slot that holds the token before it.
    pub key: usize,
    /// Where its text ends. A leaf starts where the record before it ends.
    pub end: usize,
}

impl Record {
    /// That of a phrase.
    #[inline]
    pub(crate) fn rule(self) -> RuleId {
        RuleId(self.what)
    }
}

#[derive(Clone, Copy)]
struct Packed {
    /// Its sort, and its key.
    head: u16,
    what: u16,
    label: Symbol,
    end: u16,
}

/// What it takes to parse on from the start of a chunk, and what the chunks up to the next checkpoint depend on.
pub(crate) struct Checkpoint {
    pub(crate) layout: Option<Box<Layout>>,
    /// The stack at the next checkpoint, from the summary's `floor` up. Earlier runs have what lies beneath.
    pub(crate) states: Box<[State]>,
    /// These count from the start of the chunk.
    pub(crate) callbacks: Callbacks,
}

pub struct Chunk {
    records: Box<[Packed]>,
    first_key: usize,
    pub(crate) summary: Summary,
    pub(crate) checkpoint: Option<Checkpoint>,
}

impl Chunk {
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.records.len()
    }

    #[inline]
    pub(crate) fn sort(&self, index: usize) -> Sort {
        [Sort::Token, Sort::Missing, Sort::Trivia, Sort::Phrase][usize::from(self.records[index].head >> KEY_BITS)]
    }

    #[inline]
    pub(crate) fn key(&self, index: usize) -> usize {
        self.first_key + usize::from(self.records[index].head) % (2 * MIDDLE) - MIDDLE
    }

    /// A record, given where the chunk starts.
    #[inline]
    pub(crate) fn record(&self, index: usize, offset: usize) -> Record {
        let Packed { what, label, end, .. } = self.records[index];
        let end = offset + if end == FAR { self.summary.bytes } else { end.into() };
        Record { sort: self.sort(index), what, label, key: self.key(index), end }
    }
}

/// Fills chunks with records.
pub(crate) struct ChunkWriter {
    /// The first chunk can still be changed.
    first: Option<Chunk>,
    others: Rope,
    records: Vec<Packed>,
    first_key: usize,
    /// Where the open chunk starts, and where its last record ends.
    start: usize,
    end: usize,
    /// How many records the other chunks have.
    earlier: usize,
}

impl ChunkWriter {
    #[inline]
    pub(crate) fn new(start: usize) -> Self {
        Self {
            first: None,
            others: Rope::default(),
            records: Vec::with_capacity(MAX_RECORDS),
            first_key: 0,
            start,
            end: start,
            earlier: 0,
        }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.earlier + self.records.len()
    }

    #[inline]
    pub(crate) fn end(&self) -> usize {
        self.end
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, Record { sort, what, label, key, end }: Record) {
        let is_near = (key + MIDDLE).wrapping_sub(self.first_key) < 2 * MIDDLE;
        if !is_near || self.records.len() == MAX_RECORDS || self.records.is_empty() {
            self.turn(key);
        }
        let head = (sort as u16) << KEY_BITS | (key + MIDDLE - self.first_key) as u16;
        let near_end = u16::try_from(end - self.start).unwrap_or(FAR);
        self.records.push(Packed { head, what, label, end: near_end });
        self.end = end;
        if near_end == FAR {
            self.turn(key);
        }
    }

    /// Starts a chunk whose first record has this key.
    #[cold]
    #[inline]
    fn turn(&mut self, key: usize) {
        if !self.records.is_empty() {
            let summary = Summary { chunks: 1, bytes: self.end - self.start, ..Summary::NONE };
            let mut chunk =
                Chunk { records: self.records[..].into(), first_key: self.first_key, summary, checkpoint: None };
            let (mut least, mut greatest, mut tokens) = (u16::MAX, 0, 0_u16);
            for &Packed { head, .. } in &self.records {
                least = least.min(if head >> KEY_BITS == Sort::Trivia as u16 {
                    u16::MAX
                } else {
                    head % (2 * MIDDLE) as u16
                });
                greatest = greatest.max(head % (2 * MIDDLE) as u16);
                tokens += u16::from(head >> KEY_BITS <= Sort::Missing as u16);
            }
            chunk.summary.least_key =
                if least == u16::MAX { usize::MAX } else { self.first_key + usize::from(least) - MIDDLE };
            chunk.summary.greatest_key = self.first_key + usize::from(greatest) - MIDDLE;
            chunk.summary.tokens = tokens.into();
            self.earlier += chunk.len();
            match self.first {
                Some(_) => self.others.append(chunk.into()),
                None => self.first = Some(chunk),
            }
            self.records.clear();
        }
        (self.first_key, self.start) = (key, self.end);
    }

    /// Adds whole chunks after some record.
    #[inline]
    pub(crate) fn splice(&mut self, rope: Rope) {
        self.turn(0);
        self.end += rope.summary().bytes;
        self.earlier += MAX_RECORDS;
        self.others.append(rope);
    }

    /// The chunks since the last call, once a function has completed the first.
    #[inline]
    pub(crate) fn take(&mut self, complete: impl FnOnce(&mut Chunk)) -> Rope {
        self.turn(0);
        self.earlier = 0;
        let Some(mut first) = self.first.take() else { return Rope::default() };
        complete(&mut first);
        Rope::from(first).join(core::mem::take(&mut self.others))
    }
}
