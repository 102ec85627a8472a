//! Repairing the error at which a reading has stopped, or finding that the tree before the edit had the same.

use alloc::string::String;
use alloc::vec::Vec;
use core::cell::Cell;

use super::builder::BuildStop;
use super::checkpoints::ALL;
use super::lines::Lines;
use super::reuse::{Skipped, Stretch};
use super::{Change, Reading, Reparse, closers};
use crate::input::snapshot::Snapshot;
use crate::repair::resumed::{Candidate, HISTORY, Hint, MARGIN, Resumed, sight_line};
use crate::repair::source::Edit;
use crate::repair::text::Looks;
use crate::repair::{MAX_ERRORS, SyntaxError, allowance, keep, overrules};
use crate::tree::store::place::Place;
use crate::tree::store::rope::{Before, Rope, Way};

/// How many closers far from an error are tried on the whole text.
const FAR_TRIALS: usize = 4;
/// Such a closer must let the reading go on for so many tokens.
const FAR_PROOF: usize = 4;

/// A repaired error, and what its repair depends on.
#[derive(Clone)]
pub(super) struct KeptRepair {
    pub(super) syntax_error: SyntaxError,
    pub(super) edit: Edit,
    /// Where the reading stopped.
    stop: usize,
    /// Before the checkpoint at `from` only the state there has mattered, provided that no scan from there came to `floor`.
    from: usize,
    state: Option<Snapshot>,
    floor: usize,
    looks: Looks,
    /// Whether the reading up to the error has called a function of the user's, which may have looked anywhere.
    follows_callbacks: bool,
    /// Whether it would have been another with more time, or as an earlier error.
    is_forced: bool,
}

/// One of the tree before an edit, moved to the new text.
pub(super) struct OldRepair {
    pub(super) repair: KeptRepair,
    /// Whether all the text that it depends on is as it was.
    is_intact: bool,
}

impl KeptRepair {
    /// `changed` is where the first run starts that the edit has changed. The text is left as it is.
    #[inline]
    pub(super) fn after(&self, change: &Change, changed: usize, text: &mut String) -> OldRepair {
        let is_before = (self.stop < changed || !self.follows_callbacks)
            && self.looks.lookahead_end <= change.span.start
            && self.looks.callbacks.hold(text, 0);
        let (mut repair, to) = (self.clone(), &|at: usize| change.moved(at));
        if !is_before {
            repair.syntax_error.shift(to);
            repair.edit.shift(to);
            repair.looks.callbacks.shift(to);
            for offset in [&mut repair.stop, &mut repair.from, &mut repair.floor, &mut repair.looks.lookahead_end] {
                *offset = to(*offset);
            }
        }
        OldRepair { repair, is_intact: !self.is_forced && (is_before || self.from > change.span.end) }
    }
}

/// What the search for one repair has seen so far.
struct Seen {
    from: usize,
    floor: usize,
    looks: Looks,
}

impl Reparse<'_> {
    /// How much work the search for the next error may take.
    #[inline]
    fn allowance(&self) -> usize {
        let spent: usize = self.repairs.iter().map(|repair| repair.looks.work).sum();
        allowance(self.text.len(), self.repairs.len() + 1).saturating_sub(spent)
    }

    #[inline]
    fn still_holds(&self, old: &OldRepair) -> bool {
        old.is_intact && old.repair.looks.work < self.allowance() && self.repairs.len() + 1 < MAX_ERRORS
    }

    #[inline]
    fn keep(&mut self, repair: KeptRepair) {
        keep(&mut self.edits, repair.edit.clone(), self.text.len());
        self.repairs.push(repair);
    }

    /// Keeps the old repairs that come before all that has changed, and gives their number.
    #[inline]
    pub(super) fn keep_repairs_before(&mut self, changed: usize) -> usize {
        while let Some(old) = self.old_repairs.get(self.repairs.len())
            && old.repair.stop < changed
            && self.still_holds(old)
        {
            self.keep(old.repair.clone());
        }
        self.repairs.len()
    }

    /// The old repair whose search had all that a new one would have.
    #[inline]
    fn old_repair(&self, Reading { rope, token, .. }: &Reading) -> Option<KeptRepair> {
        let index = self.old_repairs.partition_point(|old| old.repair.stop < token.end);
        let old =
            &self.old_repairs.get(index).filter(|old| old.repair.stop == token.end && self.still_holds(old))?.repair;
        fn edits<'a>(repairs: impl Iterator<Item = &'a KeptRepair>, from: usize) -> impl Iterator<Item = &'a Edit> {
            repairs.take_while(move |repair| repair.stop >= from).map(|repair| &repair.edit)
        }
        let checkpoint = rope.checkpoint_before(old.from);
        let is_same = checkpoint.bytes == old.from
            && rope.first_to_see(old.floor).is_none_or(|first| first >= old.from)
            && rope.snapshot(checkpoint).iter().zip(&old.state).all(|(new, old)| new.is_alike(old))
            && edits(self.repairs.iter().rev(), old.from)
                .eq(edits(self.old_repairs[..index].iter().rev().map(|old| &old.repair), old.from));
        is_same.then(|| old.clone())
    }

    /// Repairs the error at which a reading ends, and reads on.
    #[inline]
    pub(super) fn repair(&mut self, reading: Reading) -> Option<Reading> {
        let (repair, next) = match self.old_repair(&reading) {
            Some(repair) => (repair, None),
            None => self.search(&reading)?,
        };
        let anchor = repair.edit.anchor;
        self.keep(repair);
        Some(next.unwrap_or_else(|| self.read_again(&reading, anchor)))
    }

    /// A new repair, and the reading with it if that has been made.
    #[inline]
    fn search(&mut self, reading: &Reading) -> Option<(KeptRepair, Option<Reading>)> {
        let (allowance, is_last) = (self.allowance(), self.repairs.len() + 1 == MAX_ERRORS);
        let mut seen = Seen { from: usize::MAX, floor: usize::MAX, looks: Looks::default() };
        let far = if is_last { None } else { self.far_closer(reading, &mut seen) };
        let (rope, last) = (&reading.rope, reading.rope.checkpoint_before(usize::MAX));
        let (mut syntax_error, candidate, next) = if let Some((candidate, next)) = far {
            (self.resumed(rope, last, &mut seen, |resumed| resumed.error())?, candidate, Some(next))
        } else {
            let crowded = rope.checkpoint_before(sight_line(&self.edits, reading.token.start));
            let floor = core::cmp::max_by_key(rope.tokens_before(last, HISTORY), crowded, |floor| floor.bytes);
            let (error, candidates) =
                self.resumed(rope, floor, &mut seen, |resumed| resumed.repair(allowance, is_last))?;
            let (candidate, next) = self.choose(reading, candidates, &mut seen)?;
            (error, candidate, next)
        };
        let (Candidate { edit, draft }, from) = (candidate, rope.checkpoint_before(seen.from));
        syntax_error.set_repair(&edit, draft);
        let (Seen { floor, mut looks, .. }, summary) = (seen, rope.summary());
        looks.lookahead_end = looks.lookahead_end.max(summary.lookahead_end);
        let follows_callbacks = summary.has_callbacks;
        let (stop, state, is_forced) = (reading.token.end, rope.snapshot(from), is_last || looks.work >= allowance);
        Some((
            KeptRepair {
                syntax_error,
                edit,
                stop,
                from: from.bytes,
                state,
                floor,
                looks,
                follows_callbacks,
                is_forced,
            },
            next,
        ))
    }

    /// Lets recovery read the text from a little before a checkpoint, which is as far back as it may look.
    #[inline]
    fn resumed<T>(&self, rope: &Rope, floor: Before, seen: &mut Seen, work: impl FnOnce(&mut Resumed<'_>) -> T) -> T {
        // A scan from further back that has come as far as that may have to be made again.
        let first = rope.first_to_see(floor.bytes).map_or(floor.bytes, |first| first.min(floor.bytes));
        let (start, lowest) = (rope.tokens_before(rope.checkpoint_before(first), MARGIN), Cell::new(usize::MAX));
        let locate = |slot: usize| {
            let last = Place::edge(rope, 0..start.chunks, Way::Back)?;
            let place = if last.record().key / 2 == slot { last } else { last.low(rope, Way::Back, 2 * slot + 1)? };
            lowest.set(lowest.get().min(place.start()));
            Lines::kind(place).map(|_| place.start()..place.record().end)
        };
        let state = self.language.entry.resume_at(self.text, rope, start);
        let stretches = [&[Stretch::before_error(rope)], self.stretches].concat();
        let known = Skipped::shortcuts(&Skipped::from(&stretches, start.bytes, self.language.entry.lexer.slack()));
        let mut resumed = Resumed::new(state, self.language.insertions, (&self.edits, known), &locate);
        let outcome = work(&mut resumed);
        seen.looks.add(resumed.looks());
        // Counting a long way back keeps many errors from each having the whole text read again.
        seen.looks.work += (floor.bytes - first) >> 16 << 16;
        (seen.from, seen.floor) = (seen.from.min(start.bytes).min(lowest.get()), seen.floor.min(floor.bytes));
        outcome
    }

    /// Reads as if an edit had been kept.
    #[inline]
    fn trial(&mut self, earlier: &Reading, edit: &Edit, seen: &mut Seen) -> Reading {
        let at = self.edits.partition_point(|other| other.anchor < edit.anchor);
        self.edits.insert(at, edit.clone());
        let reading = self.read_again(earlier, edit.anchor);
        self.edits.remove(at);
        let asks = reading.rope.find(ALL, Way::Back, &|chunks, _| chunks.has_callbacks).is_some();
        let lookahead_end = if asks { usize::MAX } else { reading.rope.summary().lookahead_end };
        seen.looks.lookahead_end = seen.looks.lookahead_end.max(lookahead_end);
        reading
    }

    /// The first among the candidates that read furthest, and its reading if that had to be made.
    #[inline]
    fn choose(
        &mut self,
        earlier: &Reading,
        mut candidates: Vec<Candidate>,
        seen: &mut Seen,
    ) -> Option<(Candidate, Option<Reading>)> {
        if candidates.len() < 2 {
            return Some((candidates.pop()?, None));
        }
        let mut best: Option<(Candidate, Reading)> = None;
        for candidate in candidates {
            let reading = self.trial(earlier, &candidate.edit, seen);
            let is_accepted = reading.stop == BuildStop::Accepted;
            if is_accepted || best.as_ref().is_none_or(|(_, best)| reading.token.start > best.token.start) {
                best = Some((candidate, reading));
            }
            if is_accepted {
                break;
            }
        }
        best.map(|(candidate, reading)| (candidate, Some(reading)))
    }

    /// A closer to add or to drop that lies out of recovery's sight, and the reading with it.
    #[inline]
    fn far_closer(&mut self, reading: &Reading, seen: &mut Seen) -> Option<(Candidate, Reading)> {
        let BuildStop::Error(wrong) = reading.stop else { return None };
        let mut parser = reading.parser.clone();
        let (rope, error) = (&reading.rope, reading.token.start);
        let (lines, mut found, mut trials) =
            (Lines { rope, text: self.text, insertions: self.language.insertions }, None, 0);
        let lowest = closers::search(lines, (&mut parser, wrong, error), &mut |hint: Hint| {
            let floor = rope.tokens_before(rope.checkpoint_before(hint.site()), MARGIN);
            let candidate = self.resumed(rope, floor, seen, |resumed| resumed.follow(hint, error));
            // A trial cannot take back other edits.
            let is_apart = |new: &Candidate| {
                self.edits.last().is_none_or(|last| !overrules(&new.edit, self.text.len(), last.anchor))
            };
            let Some(candidate) = candidate.filter(is_apart) else { return false };
            let next = self.trial(reading, &candidate.edit, seen);
            let is_proven =
                next.stop == BuildStop::Accepted || next.rope.summary().tokens >= rope.summary().tokens + FAR_PROOF;
            (found, trials) = (is_proven.then_some((candidate, next)), trials + 1);
            is_proven || trials == FAR_TRIALS
        });
        // The blanks before a token say how its line is indented.
        seen.from = seen.from.min(if lowest < usize::MAX { lowest.saturating_sub(1) } else { lowest });
        found
    }
}
