//! Reading an input with the edits that have been kept, and going back in it.

use alloc::vec::Vec;

use super::endings::Endings;
use super::follower::{Follower, Log};
use super::source::{Edit, Source, Walker};
use crate::parser::stepper::Stepper;
use precede_format::Symbol;
use precede_format::insertions::InsertionTable;
use precede_format::table::ParseTable;

/// The fewest tokens between two walkers that are kept to go back to, unless they are long.
pub(super) const STRIDE: usize = 64;
/// How many tokens before an edit are read again, in case a function has looked as far as that for them.
pub(super) const REREAD: usize = 24;

pub(super) struct Repairer<S: Source> {
    pub(super) table: &'static ParseTable,
    pub(super) insertions: &'static InsertionTable,
    pub(super) source: S,
    pub(super) log: Log,
    /// By position.
    pub(super) edits: Vec<Edit>,
    /// Walkers along the log, each after a token of the input. There is one right after the last edit.
    /// Where the others stand must change no result, since a tree starts elsewhere.
    pub(super) stops: Vec<Walker<S>>,
    /// The walker that the tokens before an anchor were last read again from, and the count at that anchor.
    past: Option<(usize, Walker<S>)>,
    endings: Option<Endings>,
    /// The kinds that can open a phrase, each with one that can close it.
    pub(super) pairs: Vec<(Symbol, Symbol)>,
    /// The work of searching, beside that of the source, and how much of both there may be.
    pub(super) work: usize,
    pub(super) allowance: usize,
    /// The source's work that does not count: that of reading up to an error, or on from a stop.
    free: usize,
}

/// Why a reading ends.
pub(super) enum Halt {
    Done,
    Error,
    TooDeep,
}

impl<S: Source> Repairer<S> {
    pub(super) fn new(source: S, insertions: &'static InsertionTable, parser: Stepper, cursor: S::Cursor) -> Self {
        Self {
            table: parser.table,
            insertions,
            source,
            log: Log::default(),
            edits: Vec::new(),
            stops: [Walker { cursor, follower: Follower::new(parser, insertions) }].into(),
            past: None,
            endings: None,
            pairs: Vec::new(),
            work: 0,
            allowance: 0,
            free: 0,
        }
    }

    pub(super) fn spent(&self) -> usize {
        self.work + self.source.work() - self.free
    }

    pub(super) fn has_time(&self) -> bool {
        self.spent() < self.allowance
    }

    fn for_free<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let (before, outcome) = (self.source.work(), read(self));
        self.free += self.source.work() - before;
        outcome
    }

    /// Reads one token, or a whole edit that has been kept and the token after it.
    #[inline]
    pub(super) fn step(source: &mut S, edits: &[Edit], walker: &mut Walker<S>, log: Option<&mut Log>) -> bool {
        let position = S::position(&walker.cursor);
        match edits.get(edits.partition_point(|edit| edit.range.start < position)) {
            Some(edit) if edit.anchor <= position && walker.follower.is_anchor => source.splice(walker, edit, log),
            _ => {
                let token = source.next(&mut walker.cursor, Some(&mut walker.follower.parser));
                walker.follower.read(token, log)
            }
        }
    }

    /// Reads from the last stop, and logs the tokens.
    pub(super) fn read_on(&mut self, max_len: usize) -> Halt {
        self.past = None;
        self.for_free(|this| this.log_on(max_len))
    }

    fn log_on(&mut self, max_len: usize) -> Halt {
        let mut walker = self.stops[self.stops.len() - 1].clone();
        let mut last_stop = (walker.follower.count, S::position(&walker.cursor));
        self.log.script.truncate(last_stop.0);
        // A pair is logged when the token after it is read.
        self.log.doubtful.truncate(self.log.doubtful.partition_point(|&(_, closer)| closer + 1 < last_stop.0));
        let is_past_edits =
            |walker: &Walker<S>| self.edits.last().is_none_or(|edit| S::position(&walker.cursor) > edit.range.end);
        while !walker.follower.is_done {
            let was_past_edits = is_past_edits(&walker);
            if !Self::step(&mut self.source, &self.edits, &mut walker, Some(&mut self.log)) {
                return Halt::Error;
            }
            let Follower { count, is_anchor, is_done, ref parser, .. } = walker.follower;
            let (position, stride) = (S::position(&walker.cursor), STRIDE + parser.len());
            let is_due = count >= last_stop.0 + stride || position >= last_stop.1 + 16 * stride;
            if parser.len() > max_len && !is_done && is_anchor && is_past_edits(&walker) {
                return Halt::TooDeep;
            } else if is_anchor && !is_done && (is_due || is_past_edits(&walker) != was_past_edits) {
                self.stops.push(walker.clone());
                last_stop = (count, position);
            }
        }
        Halt::Done
    }

    /// The walkers that have read from `first` to `last` tokens of the log. Within an edit there are none.
    pub(super) fn walkers(&mut self, first: usize, last: usize) -> Vec<Walker<S>> {
        let mut walker = self.stops[self.stops.partition_point(|stop| stop.follower.count <= first) - 1].clone();
        let mut walkers: Vec<Walker<S>> = Vec::new();
        self.for_free(|this| {
            while walker.follower.count <= last {
                if walker.follower.count >= first {
                    walkers.push(this.copy(&walker));
                }
                if walker.follower.count == last || !Self::step(&mut this.source, &this.edits, &mut walker, None) {
                    break;
                }
            }
        });
        if let [first, .., last] | [first @ last] = &walkers[..] {
            self.work +=
                2 * (STRIDE + first.follower.parser.len()) + S::position(&last.cursor) - S::position(&first.cursor);
        }
        walkers
    }

    /// The last walker that is [`REREAD`] tokens before an anchor or more, and whose lexer has not looked as far as that.
    fn blind(&mut self, anchor: usize, count: usize) -> Walker<S> {
        let is_blind =
            |walker: &Walker<S>| S::sight(&walker.cursor) < anchor && walker.follower.count + REREAD <= count;
        let mut walker = self.stops[self.stops.partition_point(is_blind).saturating_sub(1)].clone();
        let mut last = walker.follower.count;
        self.for_free(|this| {
            while Self::step(&mut this.source, &this.edits, &mut walker, None) && is_blind(&walker) {
                last = if walker.follower.is_anchor { walker.follower.count } else { last };
            }
        });
        self.walkers(last, last).pop().expect("it has just been there")
    }

    /// Whether the tokens before an edit's anchor stay as they are, though the lexer may have looked as far as the edit for them.
    pub(super) fn spares_the_past(&mut self, edit: &Edit, count: usize) -> bool {
        let known = self.past.take().filter(|past| past.0 == count);
        let (_, walker) = known.unwrap_or_else(|| (count, self.blind(edit.anchor, count)));
        let from = S::position(&walker.cursor);
        let between = self.edits.iter().filter(|other| other.range.start >= from && other.anchor < edit.anchor);
        let edits: Vec<&Edit> = between.chain([edit]).collect();
        let is_same = self.source.rereads(&walker, &edits, &self.log.script[walker.follower.count..count]);
        self.past = Some((count, walker));
        is_same
    }

    pub(super) fn copy(&mut self, walker: &Walker<S>) -> Walker<S> {
        self.work += 8 + walker.follower.parser.len() / 8;
        walker.clone()
    }

    pub(super) fn endings(&mut self, parser: &Stepper, limit: usize) -> Vec<Symbol> {
        self.endings.get_or_insert_with(|| Endings::new(self.table, self.insertions)).of(parser, limit, &mut self.work)
    }

    pub(super) fn keep(&mut self, edit: Edit) {
        self.stops.truncate(self.stops.partition_point(|stop| S::position(&stop.cursor) <= edit.anchor));
        super::keep(&mut self.edits, edit, self.source.len());
    }
}
