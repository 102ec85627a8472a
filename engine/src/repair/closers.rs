//! A missing or an extra closer, as far back as the search sees.
//!
//! Such a mistake shifts all closers after it to other openers, and shows only where that runs out. The pairs
//! in between do not line up. A missing closer belongs before the first line that is indented no more than its opener's.

use alloc::vec::Vec;

use super::pairs::SlotToken;
use super::search::{Proposal, RepairSearch};
use super::source::{Placement, Source};
use super::token::Origin;
use crate::lexer::is_word_char;
use precede_format::{END, Symbol};

/// How many openers are suspected among those that are open and among those that were closed, and how many closers.
const SUSPECTS: usize = 8;
/// How many lines are tried for one opener. Some, such as one with `else`, belong to its phrase.
const LINES: usize = 24;
/// How many tokens the attempts may read on their way to the error, which in a long block that is not indented would add up.
pub(super) const READING: usize = 50_000;

#[derive(Clone, Copy)]
pub(crate) struct Opener {
    pub(crate) kind: Symbol,
    pub(crate) start: usize,
    pub(crate) ends_line: bool,
}

impl<S: Source> RepairSearch<'_, S> {
    pub(super) fn propose_closers(&mut self) {
        let wrong = self.token(self.error);
        let is_likely = wrong.starts_line || self.repairer.insertions.is_closer(wrong.kind) || self.found.is_empty();
        if wrong.kind != END && !is_likely {
            self.reading /= 8;
        }
        self.suspect();
    }

    /// Whether an attempt may be made from this site. It is taken to read up to the error.
    pub(super) fn affords(&mut self, site: usize) -> bool {
        self.reading = self.reading.saturating_sub(self.error - site);
        self.reading > 0 && self.repairer.has_time()
    }

    fn opener_at(&mut self, index: usize) -> Opener {
        let token = self.token(index);
        Opener { kind: token.kind, start: token.start, ends_line: self.token(index + 1).starts_line }
    }

    fn suspect(&mut self) {
        let (wrong, insertions, floor) = (self.token(self.error), self.repairer.insertions, self.floor);
        let tracker = &self.near[self.near.len() - 1].tracker;
        let slots = tracker.parser.symbols().zip(tracker.slots.iter().rev());
        let open = slots.filter(|&(symbol, _)| insertions.is_opener(symbol)).map(|(_, mark)| mark);
        let open = open.take_while(|mark| mark.line >= floor).map(|mark| mark.index).take(SUSPECTS);
        let (repaired_tokens, doubtful) = (&self.repairer.log.repaired_tokens, self.repairer.log.doubtful.iter().rev());
        let doubtful =
            doubtful.take_while(|(_, closer)| closer.index >= floor).filter(|(opener, _)| opener.line >= floor);
        let is_late = |(opener, closer): &&(SlotToken, SlotToken)| closer.indent < opener.indent;
        let openers: Vec<usize> =
            doubtful.clone().filter(is_late).map(|pair| pair.0.index).take(SUSPECTS).chain(open).collect();
        let is_early = |pair: &&(SlotToken, SlotToken)| {
            !is_late(pair) && repaired_tokens[pair.1.index].kind == wrong.kind && insertions.is_literal(wrong.kind)
        };
        let early: Vec<(SlotToken, SlotToken)> = doubtful.filter(is_early).take(SUSPECTS).copied().collect();
        openers.into_iter().for_each(|opener| self.close(opener));
        for (opener, closer) in early {
            let opener = self.opener_at(opener.index);
            self.drop_closer(opener, closer.index);
        }
    }

    /// Proposes to drop the closer at a site.
    pub(super) fn drop_closer(&mut self, opener: Opener, site: usize) {
        if let Some(approach) = self.approach(site).filter(|_| self.affords(site)) {
            let _ = self.attempt(
                &approach,
                Proposal { opener: Some(opener), ..Proposal::new(site, 1, &[]) },
                Origin::Inserted,
            );
        }
    }

    /// Proposes a closer for the token at this position.
    fn close(&mut self, index: usize) {
        let (first, opener, mut lines, mut is_same_line) = (self.token(index), self.opener_at(index), 0, true);
        for site in index + 1..=self.error {
            let token = self.token(site);
            self.repairer.work += 1;
            let is_outdented = token.kind == END
                || (token.starts_line && token.origin == Origin::Input && token.indent <= first.indent);
            if is_outdented {
                lines += 1;
                if self.close_before(opener, site, is_same_line) || token.indent < first.indent || lines == LINES {
                    return;
                }
            }
            is_same_line &= !token.starts_line;
        }
    }

    /// Proposes a closer before the line that starts at a site, and says whether that line can follow one.
    pub(super) fn close_before(&mut self, opener: Opener, site: usize, is_same_line: bool) -> bool {
        // The line before may end in a separator that belongs outside.
        self.close_at(opener, site, is_same_line).or_else(|| self.close_at(opener, site - 1, true)) == Some(true)
    }

    /// Proposes each closer that can come at a site. If there is one, says whether the token after it could come too.
    fn close_at(&mut self, opener: Opener, site: usize, is_same_line: bool) -> Option<bool> {
        let (next, mut is_settled) = (self.token(site), None);
        let mut approach = self.approach(site).filter(|_| next.start > opener.start && self.repairer.has_time())?;
        for closer in self.repairer.insertions.closers_of(opener.kind) {
            if !approach.last_mut()?.tracker.parser.admits(closer) {
                continue;
            } else if !self.affords(site) {
                return Some(true);
            }
            let is_block = self.repairer.insertions.text(closer).ends_with(is_word_char) || opener.ends_line;
            let placement =
                Some(if is_block && !is_same_line { Placement::OwnLine(opener.start) } else { Placement::AfterLast });
            let proposal = Proposal { placement, opener: Some(opener), ..Proposal::new(site, 0, &[closer]) };
            let is_taken =
                self.attempt(&approach, proposal, Origin::Inserted).err().is_none_or(|reach| reach > next.end);
            // One that fails at once has read nothing.
            self.reading = self.reading.saturating_add(if is_taken { 0 } else { self.error - site });
            is_settled = is_settled.max(Some(is_taken));
        }
        is_settled
    }
}
