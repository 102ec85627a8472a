//! Repairing an input so that it is a sentence. No action is run here.
//!
//! The input is read up to an error. Edits are then proposed: single tokens near it (`nearby`), closers where the
//! indentation says (`closers`), and longer ones (`longer`). Each is read as if it had been made, and the
//! survivors race on (`search`). The winner is kept, and the reading goes on from before it.
//!
//! All is counted in steps, and ties go to the first proposal, so the result is always the same.

mod closers;
mod endings;
mod follower;
mod habits;
mod longer;
mod nearby;
mod search;
pub(crate) mod source;
mod spelling;
pub(crate) mod text;
pub(crate) mod tokens;
mod wording;

use alloc::vec::Vec;

use self::endings::Endings;
use self::follower::{Follower, Log};
use self::search::Search;
use self::source::{Edit, Source, Token, Walker};
use crate::error::{Details, Repair};
use crate::machine::FLOOR;
use crate::machine::decide::Step;
use crate::tables::plan::Plan;
use crate::tables::spares::Spares;
use crate::viable::Recogniser;

/// The repair of the last of this many errors of syntax drops the rest of the input.
pub(crate) const MAX_ERRORS: usize = 500;
/// The same happens once scans and searches have read the input this often, and this much for each error.
const MAX_READINGS: usize = 64;
const WORK_FOR_AN_ERROR: usize = 400_000;
/// The fewest tokens between two walkers that are kept to go back to.
const STRIDE: usize = 64;

/// An error of syntax.
pub(crate) struct Fault {
    pub(crate) details: Details,
    /// That of its token.
    pub(crate) position: usize,
    /// That of its edit.
    anchor: usize,
    /// That of the last token of the input before it.
    pub(crate) after: Option<usize>,
    /// The symbols that `parse` would have reduced to after that, before it found the next token wrong.
    pub(crate) reductions: Vec<u16>,
}

/// An input, as repaired.
pub(crate) struct Repaired {
    /// Its tokens. They end with the end, unless there was no way there.
    pub(crate) script: Vec<Token>,
    pub(crate) faults: Vec<Fault>,
    /// If it is nested far too deeply, the repair that cuts it off there.
    pub(crate) cut: Option<Repair>,
}

struct Repairer<S: Source> {
    plan: &'static Plan,
    spares: &'static Spares,
    source: S,
    log: Log,
    /// By position.
    edits: Vec<Edit>,
    /// Walkers along the log, each after a token of the input. There is one right after the last edit.
    stops: Vec<Walker<S>>,
    endings: Option<Endings>,
    /// The kinds that can open a phrase, each with one that can close it.
    pairs: Vec<(u16, u16)>,
    /// The work of searching, beside that of the source, and how much of both there may be.
    work: usize,
    allowance: usize,
    /// How much more the search for far closers may do, but for those that the end of the input lacks.
    far_allowance: usize,
}

/// Why a reading ends.
enum Halt {
    Done,
    Error,
    TooDeep,
}

pub(crate) fn repair<S: Source>(
    source: S,
    plan: &'static Plan,
    spares: &'static Spares,
    bottom: u16,
    max_depth: usize,
) -> Repaired {
    let mut parser = Recogniser::new(plan, bottom);
    let start = Walker { cursor: source.start(&mut parser), follower: Follower::new(parser, spares) };
    let (log, allowance) = (Log::default(), source.len().saturating_mul(MAX_READINGS));
    let mut this = Repairer {
        plan,
        spares,
        source,
        log,
        edits: Vec::new(),
        stops: [start].into(),
        endings: None,
        pairs: Vec::new(),
        work: 0,
        allowance,
        far_allowance: allowance / 4,
    };
    // The run of the actions finds where the limit is passed. This only spares the work of going on far beyond that.
    let (mut faults, mut cut, mut max_len) =
        (Vec::new(), None, max_depth.saturating_mul(2).saturating_add(STRIDE + FLOOR));
    loop {
        let halt = this.read_on(max_len);
        if let Halt::Done = halt {
            break;
        }
        this.allowance = this.allowance.saturating_add(WORK_FOR_AN_ERROR);
        if faults.is_empty() {
            this.pairs = closers::pairs(plan, spares);
        }
        let mut search = Search::new(&mut this);
        let fault = matches!(halt, Halt::Error).then(|| search.fault());
        let is_last = fault.is_none() || faults.len() + 1 == MAX_ERRORS;
        let unfinished =
            fault.as_ref().and_then(|fault| fault.details.unfinished.as_ref()).map(|unfinished| unfinished.span.start);
        let found = if is_last { search.drop_the_rest(search.error) } else { search.best(unfinished) };
        let repair = found.as_ref().map(|found| search.repair(found));
        // An edit that drops the rest has no edits after it.
        if let Some(edit) = found.as_ref().map(|found| &found.edit).filter(|edit| edit.range.end == this.source.len()) {
            this.edits.retain(|other| other.anchor < edit.anchor);
            faults
                .iter_mut()
                .filter(|fault: &&mut Fault| fault.anchor >= edit.anchor)
                .for_each(|fault| fault.details.repair = None);
        }
        let anchor = found.as_ref().map_or(0, |found| found.edit.anchor);
        match fault {
            Some(fault) => faults.push(Fault { details: Details { repair, ..fault.details }, anchor, ..fault }),
            None => (cut, max_len) = (repair, usize::MAX),
        }
        let Some(found) = found else { break };
        this.keep(found.edit);
    }
    Repaired { script: this.log.script, faults, cut }
}

impl<S: Source> Repairer<S> {
    fn spent(&self) -> usize {
        self.work + self.source.work()
    }

    fn has_time(&self) -> bool {
        self.spent() < self.allowance
    }

    /// Reads one token, or a whole edit that has been kept and the token after it.
    #[inline]
    fn step(source: &mut S, edits: &[Edit], walker: &mut Walker<S>, log: Option<&mut Log>) -> bool {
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
    fn read_on(&mut self, max_len: usize) -> Halt {
        let mut walker = self.stops[self.stops.len() - 1].clone();
        let mut last_stop = walker.follower.count;
        self.log.script.truncate(last_stop);
        // A pair is logged when the token after it is read.
        self.log.doubtful.truncate(self.log.doubtful.partition_point(|pair| pair.closer + 1 < last_stop));
        let is_past_edits =
            |walker: &Walker<S>| self.edits.last().is_none_or(|edit| S::position(&walker.cursor) > edit.range.end);
        while !walker.follower.is_done {
            let was_past_edits = is_past_edits(&walker);
            if !Self::step(&mut self.source, &self.edits, &mut walker, Some(&mut self.log)) {
                return Halt::Error;
            }
            let Follower { count, is_anchor, is_done, ref parser, .. } = walker.follower;
            if parser.len() > max_len && !is_done && is_anchor && is_past_edits(&walker) {
                return Halt::TooDeep;
            } else if is_anchor
                && !is_done
                && (is_past_edits(&walker) != was_past_edits || count >= last_stop + STRIDE + parser.len())
            {
                self.stops.push(walker.clone());
                last_stop = count;
            }
        }
        Halt::Done
    }

    /// The walkers that have read from `first` to `last` tokens of the log. Within an edit there are none.
    fn walkers(&mut self, first: usize, last: usize) -> Vec<Walker<S>> {
        let mut walker = self.stops[self.stops.partition_point(|stop| stop.follower.count <= first) - 1].clone();
        let mut walkers = Vec::new();
        while walker.follower.count <= last {
            if walker.follower.count >= first {
                walkers.push(self.copy(&walker));
            }
            if walker.follower.count == last || !Self::step(&mut self.source, &self.edits, &mut walker, None) {
                break;
            }
        }
        walkers
    }

    /// Whether the tokens before an edit's anchor stay as they are, though the lexer may have looked as far as the edit for them.
    fn spares_the_past(&mut self, edit: &Edit, count: usize) -> bool {
        let blind = self
            .stops
            .partition_point(|stop| S::sight(&stop.cursor) < edit.range.start && stop.follower.count <= count);
        let stop = &self.stops[blind.saturating_sub(1)];
        let from = S::position(&stop.cursor);
        let between = self.edits.iter().filter(|other| other.range.start >= from && other.anchor < edit.anchor);
        let edits: Vec<&Edit> = between.chain([edit]).collect();
        self.source.rereads(stop, &edits, &self.log.script[stop.follower.count..count])
    }

    fn copy(&mut self, walker: &Walker<S>) -> Walker<S> {
        self.work += 8 + walker.follower.parser.len() / 8;
        walker.clone()
    }

    fn endings(&mut self, parser: &Recogniser, limit: usize) -> Vec<u16> {
        self.endings.get_or_insert_with(|| Endings::new(self.plan, self.spares)).of(parser, limit, &mut self.work)
    }

    fn keep(&mut self, edit: Edit) {
        self.stops.truncate(self.stops.partition_point(|stop| S::position(&stop.cursor) <= edit.anchor));
        self.edits.insert(self.edits.partition_point(|other| other.anchor < edit.anchor), edit);
    }
}

impl<S: Source> Search<'_, S> {
    /// The error that the reading has come to.
    fn fault(&mut self) -> Fault {
        let Repairer { stops, edits, source, .. } = &mut *self.repairer;
        // An unfinished comment may have been read as tokens, so this starts as early as it can.
        let after_edits =
            edits.last().map_or(0, |edit| stops.partition_point(|stop| S::position(&stop.cursor) <= edit.range.end));
        let details = source.diagnose(stops[after_edits.min(stops.len() - 1)].clone());
        let Walker { follower: Follower { mut parser, .. }, mut cursor } = self.near[self.near.len() - 1].clone();
        let (token, mut reductions) = (source.next(&mut cursor, Some(&mut parser)), Vec::new());
        while let Some(Step::Reduce(..)) = parser.step(token.kind) {
            reductions.push(parser.top());
        }
        let after =
            self.repairer.log.script[..self.error].iter().rfind(|token| !token.is_made_up()).map(|token| token.start);
        Fault { details, position: token.start, anchor: 0, after, reductions }
    }
}
