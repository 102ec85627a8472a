//! Trying edits for one error, and choosing among those that work.

use alloc::string::String;
use alloc::vec::Vec;

use super::SyntaxError;
use super::closers::{Opener, READING};
use super::costs::MISFIT;
use super::lines::{Effort, LINES};
use super::ngrams::NgramModel;
use super::pairs::Log;
use super::repairer::Repairer;
use super::source::{Configuration, Edit, Gap, Placement, Source};
use super::token::{Origin, Token};
use crate::parser::stepper::Stepper;
use precede_format::{END, Symbol};

/// How many tokens of the input before the error may be the wrong one.
pub(super) const LOOK_BACK: usize = 4;
/// How many tokens of the input must follow a repair without an error. Closer errors are one.
pub(super) const PROOF: usize = 3;
/// A repair that gets this far needs no rival of more tokens.
const GOOD: usize = 10;
/// How many tokens before an error have their configurations at hand. It leaves room for those of `layout`.
const NEAR: usize = 14;
/// How many tokens before an error the search sees. As many after it tell what is usual.
pub(super) const AROUND: usize = 1200;
/// Nor does it see further back than so many edits. So among many errors, an edit of the text concerns only a few.
pub(super) const CROWD: usize = 4;

/// An error is in a crowd if the search sees fewer tokens before it. It then tries less.
const CROWDED: usize = 128;

/// An edit, in tokens.
#[derive(Clone)]
pub(super) struct Proposal {
    /// The position among the tokens of the first that it changes.
    pub(super) site: usize,
    pub(super) dropped: usize,
    pub(super) kinds: Vec<Symbol>,
    pub(super) placement: Option<Placement>,
    /// Where the last dropped token ends, if not where the lexer left it.
    pub(super) end: Option<usize>,
    /// The opener that the indentation has pointed to.
    pub(super) opener: Option<Opener>,
    /// The text of the first new token, if that is not its shortest.
    pub(super) spelling: Option<String>,
    /// Whether it ends a line that is half typed.
    pub(super) ends_line: bool,
    /// The tokens that prove it must follow this position, as well as the error.
    pub(super) goal: usize,
    /// How many those are.
    pub(super) proof: usize,
}

impl Proposal {
    #[inline]
    pub(super) fn new(site: usize, dropped: usize, kinds: &[Symbol]) -> Self {
        Self {
            site,
            dropped,
            kinds: kinds.into(),
            placement: None,
            end: None,
            opener: None,
            spelling: None,
            ends_line: false,
            goal: 0,
            proof: PROOF,
        }
    }

    #[inline]
    pub(super) fn size(&self) -> usize {
        self.dropped.max(self.kinds.len())
    }
}

/// An edit that works so far, and a configuration that has read past it.
pub(super) struct Found<S: Source> {
    pub(super) proposal: Proposal,
    pub(super) edit: Edit,
    config: Configuration<S>,
    cost: Option<i64>,
    /// How many closers and open phrases do not fit the indentation.
    misfits: i64,
    is_running: bool,
}

impl<S: Source> Found<S> {
    /// The best is the least.
    fn rank(&self) -> (usize, i64) {
        let tracker = &self.config.tracker;
        (if self.is_running { 0 } else { usize::MAX - tracker.reach }, self.cost.unwrap_or(0) + MISFIT * self.misfits)
    }
}

pub(super) struct RepairSearch<'a, S: Source> {
    pub(super) repairer: &'a mut Repairer<S>,
    /// The position among the tokens of the one that is wrong.
    pub(super) error: usize,
    /// The configurations before the last few tokens up to that.
    pub(super) near: Vec<Configuration<S>>,
    /// The tokens from that on, read without context as far as they have been needed.
    ahead: Vec<Token>,
    cursor: S::Cursor,
    pub(super) found: Vec<Found<S>>,
    pub(super) ngrams: Option<NgramModel>,
    /// The first token that it sees, and the first that it sees to start a line.
    pub(super) floor: usize,
    pub(super) first_line: usize,
    /// How many tokens the attempts with closers may still read.
    pub(super) reading: usize,
}

/// The position before which the search for an error at this one sees nothing, for the edits between.
#[inline]
pub(crate) fn sight_line(edits: &[Edit], error: usize) -> usize {
    edits.partition_point(|edit| edit.anchor <= error).checked_sub(CROWD).map_or(0, |index| edits[index].anchor)
}

impl<'a, S: Source> RepairSearch<'a, S> {
    pub(super) fn new(repairer: &'a mut Repairer<S>) -> Self {
        let near = repairer
            .configs(repairer.log.repaired_tokens.len().saturating_sub(NEAR), repairer.log.repaired_tokens.len());
        let near = if near.is_empty() { repairer.stops[repairer.stops.len() - 1..].into() } else { near };
        let last = &near[near.len() - 1];
        let (error, cursor) = (last.tracker.count, last.cursor.clone());
        let (ahead, found) = (Vec::new(), Vec::new());
        let line = sight_line(&repairer.edits, S::position(&cursor));
        let floor = repairer.log.repaired_tokens[..error]
            .partition_point(|token| token.start < line)
            .max(error.saturating_sub(AROUND));
        let first_line = (floor..error).find(|&index| repairer.log.repaired_tokens[index].starts_line).unwrap_or(error);
        Self { repairer, error, near, ahead, cursor, found, ngrams: None, floor, first_line, reading: READING }
    }

    /// The token at a position, or the end.
    pub(super) fn token(&mut self, index: usize) -> Token {
        let Some(index) = index.checked_sub(self.error) else { return self.repairer.log.repaired_tokens[index] };
        while self.ahead.len() <= index && self.ahead.last().is_none_or(|last| last.kind != END) {
            self.ahead.push(self.repairer.source.next(&mut self.cursor, None));
        }
        self.ahead[index.min(self.ahead.len() - 1)]
    }

    /// The configurations from a little before a site up to it, if it has one.
    pub(super) fn approach(&mut self, site: usize) -> Option<Vec<Configuration<S>>> {
        let repaired_tokens = &self.repairer.log.repaired_tokens[..site];
        let anchor = repaired_tokens
            .iter()
            .enumerate()
            .rev()
            .filter(|(_, token)| token.origin == Origin::Input)
            .nth(1)
            .map_or(0, |(at, _)| at + 1);
        let configs = if anchor < self.floor {
            return None;
        } else if self.near[0].tracker.count <= anchor {
            let wanted = self.near.iter().filter(|config| (anchor..=site).contains(&config.tracker.count));
            wanted.map(|config| self.repairer.copy(config)).collect()
        } else {
            self.repairer.configs(anchor, site)
        };
        (configs.len() == site - anchor + 1).then_some(configs)
    }

    fn gap(&mut self, proposal: &Proposal, parser: &Stepper) -> Gap {
        let Proposal { site, dropped, .. } = *proposal;
        let (first, mut kept) = (self.token(site), self.token(site + dropped));
        let mut of_input = |index: usize| Some(self.token(index)).filter(|token| token.origin == Origin::Input);
        let ends =
            (site..site + dropped).find_map(&mut of_input).zip((site..site + dropped).rev().find_map(&mut of_input));
        let mut range = ends.map(|(first, last)| first.start..proposal.end.unwrap_or(last.end));
        let drops_layout = dropped > 0 && self.token(site + dropped - 1).origin == Origin::Layout;
        kept.start = proposal.end.unwrap_or(kept.start);
        let repaired_tokens = &self.repairer.log.repaired_tokens[..site];
        let last_end =
            repaired_tokens.iter().rev().find(|token| token.origin == Origin::Input).map_or(0, |token| token.end);
        let last_end = last_end.max(S::position(&self.repairer.stops[0].cursor));
        if proposal.end == Some(self.repairer.source.len()) && proposal.spelling.is_none() {
            // All that is left goes, with any edits in it.
            let edited = self.repairer.edits.iter().map(|edit| edit.range.start).find(|&start| start >= last_end);
            let start = if let Some(Placement::AfterLast) = proposal.placement { last_end } else { first.start };
            (range, kept.kind) = (Some(edited.unwrap_or(usize::MAX).min(start)..kept.start), END);
        }
        let is_punctuation = |&kind: &Symbol| !self.repairer.insertions.text(kind).starts_with(char::is_alphanumeric);
        // A name belongs to the next line if its phrase goes on there.
        let leads = |kind: Symbol| {
            let mut parser = parser.clone();
            let height = parser.read(kind).then(|| parser.len());
            parser.read(kept.kind) && height.is_some_and(|height| parser.len() > height)
        };
        let opens = kept.starts_line
            && match proposal.kinds[..] {
                [only] if self.repairer.insertions.varies(only) && kept.origin == Origin::Input => leads(only),
                [first, ..] => self.repairer.insertions.is_opener(first) && !self.repairer.insertions.is_closer(first),
                [] => false,
            };
        let is_late =
            kept.kind == END || (!opens && (kept.starts_line || proposal.kinds.first().is_some_and(is_punctuation)));
        let placement = proposal.placement.unwrap_or(if is_late && site > 0 {
            Placement::AfterLast
        } else {
            Placement::BeforeNext
        });
        let is_after_layout = repaired_tokens.last().is_none_or(|token| token.origin == Origin::Layout);
        Gap {
            last_end,
            is_after_layout,
            first,
            dropped: range,
            drops_layout,
            kept,
            placement,
            spelling: proposal.spelling.clone(),
        }
    }

    /// Reads the input as if an edit had been made, given the configurations that approach it. If that works, it is kept.
    /// An error is how far the best attempt got.
    pub(super) fn attempt(
        &mut self,
        approach: &[Configuration<S>],
        proposal: Proposal,
        origin: Origin,
    ) -> Result<(), usize> {
        if self.repairer.is_eager && proposal.site < self.error {
            return Err(0);
        }
        let gap = self.gap(&proposal, &approach[approach.len() - 1].tracker.parser);
        let (goal, mut reach) = (self.token(self.error).start.max(proposal.goal), 0);
        let (repairer, anchor) = (&mut *self.repairer, S::position(&approach[0].cursor));
        let later =
            repairer.log.doubtful.iter().rev().take_while(|(_, closer)| closer.index + 1 >= approach[0].tracker.count);
        let logged_misfits =
            later.filter(|(opener, closer)| opener.line >= self.floor && opener.misfits(*closer)).count();
        for edit in repairer.source.spell(&approach[approach.len() - 1].cursor, &gap, &proposal.kinds) {
            let overlaps = |other: &Edit| other.range.end >= anchor && other.anchor <= gap.kept.end.max(edit.range.end);
            if edit.range.end < repairer.source.len() && repairer.edits.iter().any(overlaps) {
                break;
            }
            let (edit, mut config) = (Edit { anchor, origin, ..edit }, repairer.copy(&approach[0]));
            (config.tracker.goal, config.tracker.passed) = (goal.max(edit.range.end), 0);
            (config.tracker.floor, config.tracker.misfits) = (self.floor, -(logged_misfits as i64));
            config.tracker.least_indent = u16::MAX;
            let mut log = repairer.is_eager.then(Log::default);
            let is_read = repairer.source.splice(&mut config, &edit, log.as_mut())
                && log.is_none_or(|log| repairer.goes_on_as_begun(&log.repaired_tokens, approach[0].tracker.count));
            let mut is_running = is_read;
            while is_running && !config.tracker.is_done && config.tracker.passed < proposal.proof {
                is_running = Repairer::step(&mut repairer.source, &repairer.edits, &mut config, None);
            }
            if is_running && repairer.spares_the_past(&edit, approach[0].tracker.count) {
                self.found.push(Found { proposal, edit, config, cost: None, misfits: 0, is_running });
                return Ok(());
            }
            reach = reach.max(config.tracker.reach);
            // Other blanks help only where tokens have run together.
            let is_at_edit =
                config.tracker.reach < edit.range.end || edit.range.end == repairer.source.len() || gap.is_after_layout;
            if !is_running && (is_read || !is_at_edit) {
                break;
            }
        }
        Err(reach)
    }

    /// Lets those that were found read on, until one is left or all are done. The best comes first then.
    fn race(&mut self, rounds: &[usize]) {
        let mut found = core::mem::take(&mut self.found);
        let start = found.iter().map(|found| S::position(&found.config.cursor)).max().unwrap_or(0);
        for distance in rounds {
            for Found { proposal, config, misfits, is_running, .. } in &mut found {
                let Repairer { source, edits, .. } = &mut *self.repairer;
                while *is_running && !config.tracker.is_done && S::position(&config.cursor) < start + distance {
                    *is_running = Repairer::step(source, edits, config, None);
                }
                let end = self.error.max(proposal.site + proposal.dropped) + proposal.kinds.len() - proposal.dropped;
                let recent = self.first_line.max(self.error.saturating_sub(CROWDED / 2))..end;
                *misfits = config.tracker.misfits + config.tracker.abandoned(recent) as i64;
            }
            let best = found.iter().map(|found| found.rank().0).min();
            found.retain(|found| Some(found.rank().0) == best);
            if found.len() > 1 {
                for found in found.iter_mut().filter(|found| found.cost.is_none()) {
                    found.cost = Some(self.cost(&found.proposal));
                }
            }
            found.sort_by_key(|found| found.rank());
            // Two in the same state have the same future.
            let mut distinct: Vec<Found<S>> = Vec::new();
            for next in found {
                let is_alike = |other: &Found<S>| {
                    S::is_alike(&other.config.cursor, &next.config.cursor)
                        && other.config.tracker.parser.view() == next.config.tracker.parser.view()
                };
                if distinct.is_empty() || (next.is_running && !distinct.iter().any(is_alike)) {
                    distinct.push(next);
                }
            }
            found = distinct;
            // The last one runs on for a while, to show whether it is any good.
            if found.len() + usize::from(*distance < rounds[1]) < 2 || !self.repairer.has_time() {
                break;
            }
        }
        self.found = found;
    }

    /// The best repair, and any that have read as far in a race of these rounds. That of the last error drops the rest.
    pub(super) fn best(&mut self, error: &SyntaxError, is_last: bool, rounds: &[usize]) -> Vec<Found<S>> {
        if is_last {
            return self.drop_the_rest(self.error).into_iter().collect();
        }
        if self.is_in_junk() {
            return self.skip_junk().or_else(|| self.drop_the_rest(self.error)).into_iter().collect();
        }
        let is_roomy = self.floor == 0 || self.error - self.floor >= CROWDED;
        let has_text = self.repairer.source.has_text();
        self.propose_nearby();
        if has_text {
            self.propose_strings(error.details.unfinished.as_ref().map(|unfinished| unfinished.span.start));
            self.propose_closers();
            self.propose_line_ends(Effort::Ends, if is_roomy { LINES } else { 1 });
        }
        if has_text && is_roomy {
            self.propose_misspelt();
        }
        self.race(rounds);
        let is_clean = |found: &Found<S>| found.is_running && found.misfits <= 0;
        if has_text && is_roomy && !self.found.first().is_some_and(is_clean) {
            self.propose_line_ends(Effort::Thorough, LINES);
            self.race(rounds);
        }
        let is_good = |found: &Found<S>| found.is_running || found.config.tracker.passed >= GOOD;
        if !self.found.first().is_some_and(is_good) {
            let repaired_tokens = &self.repairer.log.repaired_tokens;
            if let Some(unfinished) = &error.details.unfinished {
                let site = repaired_tokens.partition_point(|token| token.start < unfinished.span.start).min(self.error);
                self.floor = self.floor.min(site.saturating_sub(NEAR));
                if let Some(found) = self.drop_the_rest(site) {
                    return [found].into();
                }
            }
            self.propose_longer();
            self.race(rounds);
        }
        // A trial of the whole text cannot take back other edits.
        let len = self.repairer.source.len();
        let count = self.found.iter().take_while(|found| found.edit.range.end < len).count();
        self.found.truncate(count.max(1));
        if self.found.is_empty() {
            self.drop_the_rest(self.error).into_iter().collect()
        } else {
            core::mem::take(&mut self.found)
        }
    }
}
