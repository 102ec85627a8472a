//! Reading an input with the edits that have been kept, and going back in it.

use alloc::vec::Vec;

use super::eager::Reductions;
use super::endings::Endings;
use super::pairs::{Log, PairTracker};
use super::source::{Configuration, Edit, Source};
use super::token::Token;
use crate::parser::stepper::Stepper;
use precede_format::Symbol;
use precede_format::insertions::InsertionTable;
use precede_format::table::ParseTable;

/// The fewest tokens between two configurations that are kept to go back to, unless they are long.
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
    /// Configurations along the log, each after a token of the input. There is one right after the last edit.
    /// Where the others stand must change no result, since a tree starts elsewhere.
    pub(super) stops: Vec<Configuration<S>>,
    /// The configuration that the tokens before an anchor were last read again from, and the count at that anchor.
    past: Option<(usize, Configuration<S>)>,
    endings: Option<Endings>,
    /// Whether the last resort may go back to the start, and not only as far as any other edit.
    pub(super) is_whole: bool,
    /// Whether what comes before an error must stay as it is, and what has been done for the first error's token.
    pub(super) is_eager: bool,
    pub(super) reductions: Option<Reductions>,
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
    /// It has come to the token that it was to stop at.
    Arrived,
}

impl<S: Source> Repairer<S> {
    pub(super) fn new(source: S, insertions: &'static InsertionTable, parser: Stepper, cursor: S::Cursor) -> Self {
        Self {
            table: parser.table,
            insertions,
            source,
            log: Log::default(),
            edits: Vec::new(),
            stops: [Configuration { cursor, tracker: PairTracker::new(parser, insertions) }].into(),
            past: None,
            endings: None,
            is_whole: false,
            is_eager: false,
            reductions: None,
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
    pub(super) fn step(source: &mut S, edits: &[Edit], config: &mut Configuration<S>, log: Option<&mut Log>) -> bool {
        let position = S::position(&config.cursor);
        match edits.get(edits.partition_point(|edit| edit.range.start < position)) {
            Some(edit) if edit.anchor <= position && config.tracker.is_anchor => source.splice(config, edit, log),
            _ => {
                let token = source.next(&mut config.cursor, Some(&mut config.tracker.parser));
                config.tracker.read(token, log)
            }
        }
    }

    /// Reads from the last stop, and logs the tokens, up to the first of the input that starts at `goal` or later.
    pub(super) fn read_on(&mut self, max_len: usize, goal: usize) -> Halt {
        self.past = None;
        self.for_free(|this| this.log_on(max_len, goal))
    }

    fn log_on(&mut self, max_len: usize, goal: usize) -> Halt {
        let mut config = self.stops[self.stops.len() - 1].clone();
        let mut last_stop = (config.tracker.count, S::position(&config.cursor));
        self.log.repaired_tokens.truncate(last_stop.0);
        // A pair is logged when the token after it is read.
        self.log.doubtful.truncate(self.log.doubtful.partition_point(|(_, closer)| closer.index + 1 < last_stop.0));
        self.log.unopened.truncate(self.log.unopened.partition_point(|&index| index < last_stop.0));
        let is_past_edits = |config: &Configuration<S>| {
            self.edits.last().is_none_or(|edit| S::position(&config.cursor) > edit.range.end)
        };
        while !config.tracker.is_done {
            let was_past_edits = is_past_edits(&config);
            if !Self::step(&mut self.source, &self.edits, &mut config, Some(&mut self.log)) {
                return Halt::Error;
            } else if config.tracker.is_anchor && config.tracker.reach >= goal {
                self.log.repaired_tokens.pop();
                return Halt::Arrived;
            }
            let PairTracker { count, is_anchor, is_done, ref parser, .. } = config.tracker;
            let (position, stride) = (S::position(&config.cursor), STRIDE + parser.len());
            let is_due = count >= last_stop.0 + stride || position >= last_stop.1 + 16 * stride;
            if parser.len() > max_len && !is_done && is_anchor && is_past_edits(&config) {
                return Halt::TooDeep;
            } else if is_anchor && !is_done && (is_due || is_past_edits(&config) != was_past_edits) {
                self.stops.push(config.clone());
                last_stop = (count, position);
            }
        }
        Halt::Done
    }

    /// The configurations that have read from `first` to `last` tokens of the log. Within an edit there are none.
    pub(super) fn configs(&mut self, first: usize, last: usize) -> Vec<Configuration<S>> {
        let mut config = self.stops[self.stops.partition_point(|stop| stop.tracker.count <= first) - 1].clone();
        let mut configs: Vec<Configuration<S>> = Vec::new();
        self.for_free(|this| {
            while config.tracker.count <= last {
                if config.tracker.count >= first {
                    configs.push(this.copy(&config));
                }
                if config.tracker.count == last || !Self::step(&mut this.source, &this.edits, &mut config, None) {
                    break;
                }
            }
        });
        if let [first, .., last] | [first @ last] = &configs[..] {
            self.work +=
                2 * (STRIDE + first.tracker.parser.len()) + S::position(&last.cursor) - S::position(&first.cursor);
        }
        configs
    }

    /// The last configuration that is [`REREAD`] tokens before an anchor or more, and whose lexer has not looked as far as that.
    fn blind(&mut self, anchor: usize, count: usize) -> Configuration<S> {
        let is_blind = |config: &Configuration<S>| {
            S::lookahead_end(&config.cursor) < anchor && config.tracker.count + REREAD <= count
        };
        let mut config = self.stops[self.stops.partition_point(is_blind).saturating_sub(1)].clone();
        let mut last = config.tracker.count;
        self.for_free(|this| {
            while Self::step(&mut this.source, &this.edits, &mut config, None) && is_blind(&config) {
                last = if config.tracker.is_anchor { config.tracker.count } else { last };
            }
        });
        self.configs(last, last).pop().expect("it has just been there")
    }

    /// Whether the tokens before an edit's anchor stay as they are, though the lexer may have looked as far as the edit for them.
    pub(super) fn spares_the_past(&mut self, edit: &Edit, count: usize) -> bool {
        let known = self.past.take().filter(|past| past.0 == count);
        let (_, config) = known.unwrap_or_else(|| (count, self.blind(edit.anchor, count)));
        let from = S::position(&config.cursor);
        let between = self.edits.iter().filter(|other| other.range.start >= from && other.anchor < edit.anchor);
        let edits: Vec<&Edit> = between.chain([edit]).collect();
        let is_same = self.source.rereads(&config, &edits, &self.log.repaired_tokens[config.tracker.count..count]);
        self.past = Some((count, config));
        is_same
    }

    /// Whether these tokens from some position on leave those of the log as they are, and any reductions that have been made.
    pub(super) fn goes_on_as_begun(&mut self, tokens: &[Token], first: usize) -> bool {
        let old = &self.log.repaired_tokens[first..];
        let is_same = old.iter().zip(tokens).all(|(old, new)| (old.kind, old.origin) == (new.kind, new.origin));
        is_same
            && tokens
                .get(old.len())
                .is_some_and(|next| self.reductions.as_mut().is_none_or(|made| made.allow(next.kind)))
    }

    pub(super) fn copy(&mut self, config: &Configuration<S>) -> Configuration<S> {
        self.work += 8 + config.tracker.parser.len() / 8;
        config.clone()
    }

    pub(super) fn endings(&mut self, parser: &Stepper, limit: usize) -> Vec<Symbol> {
        self.endings.get_or_insert_with(|| Endings::new(self.table, self.insertions)).of(parser, limit, &mut self.work)
    }

    pub(super) fn keep(&mut self, edit: Edit) {
        self.stops.truncate(self.stops.partition_point(|stop| S::position(&stop.cursor) <= edit.anchor));
        super::keep(&mut self.edits, edit, self.source.len());
    }
}
