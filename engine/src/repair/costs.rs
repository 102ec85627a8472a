//! How unlikely it is that an edit undoes the mistake, in sixteenths of a bit. This decides among edits that read equally far.

use alloc::vec::Vec;
use core::ops::Range;

use super::likeness::Likeness;
use super::ngrams::{NgramModel, ORDER};
use super::repairer::Repairer;
use super::search::{AROUND, LOOK_BACK, PROOF, Proposal, RepairSearch};
use super::source::Source;
use crate::lexer::is_word_char;
use precede_format::{END, INVALID, Symbol};

/// For a closer that does not line up with its opener, or a phrase that is still open after its indented lines.
pub(super) const MISFIT: i64 = 7 * 16;
/// For each token beyond the first that an edit adds or drops.
const FURTHER_TOKEN: i64 = 4 * 16;
/// For each literal that it drops, beside how rare that is.
const DROPPED: i64 = -2 * 16;
/// For the end of a half-typed line: if all of it stays, and else for each token that goes.
const LINE_KEPT: i64 = -3 * 16;
const LINE_CUT: i64 = 4 * 16;
/// For each token between an edit and the error.
const DISTANCE: i64 = 4;
/// For a closer where the indentation says. Far from the error, that tells more than the n-grams.
const INDENTED: i64 = -4 * 16;
const FAR_INDENTED: i64 = -64 * 16;
/// These take the place of the cost of what is dropped, if that is like the new literal or is its start.
const STRONGLY_LIKE: i64 = -24 * 16;
const LIKE_A_WORD: i64 = -8 * 16;
const BEGUN: i64 = 0;
/// A quote that is left over, and a separator with no item, tell more than the n-grams too.
const CLOSED_STRING: i64 = -48 * 16;
const STRAY_SEPARATOR: i64 = -2 * 16;

impl<S: Source> RepairSearch<'_, S> {
    fn kinds(&mut self, range: Range<usize>) -> Vec<Symbol> {
        let mut kinds: Vec<Symbol> = Vec::with_capacity(range.len());
        for index in range {
            if kinds.last() == Some(&END) {
                break;
            }
            kinds.push(self.token(index).kind);
        }
        kinds
    }

    /// Whether the token at a site is a `,` or a `;` with a bracket or another in the place of an item. With a blank
    /// between two, there is room for one.
    fn is_stray_separator(&mut self, site: usize) -> bool {
        let (before, own, after) = (self.token(site.saturating_sub(1)), self.token(site), self.token(site + 1));
        let insertions = self.repairer.insertions;
        let text = |kind: Symbol| if insertions.is_literal(kind) { insertions.text(kind) } else { "" };
        let is_last = after.kind == END
            || (insertions.is_closer(after.kind)
                && text(after.kind).starts_with(|c| ")]}".contains(c) || is_word_char(c)));
        let is_double =
            site > 0 && before.kind == own.kind && (before.end == own.start || !self.repairer.source.has_text());
        let is_first = site == 0 || text(before.kind).ends_with(['(', '[', '{']);
        insertions.is_separator(own.kind)
            && if site == self.error { is_first || is_double } else { site + 1 == self.error && is_last }
    }

    /// How unusual it would be to type what a proposal drops, if its text or its place tells that.
    fn slip(&mut self, proposal: &Proposal) -> Option<i64> {
        let Some(&kind) = proposal.kinds.first() else {
            return (proposal.dropped == 1 && self.is_stray_separator(proposal.site)).then_some(STRAY_SEPARATOR);
        };
        let (first, literal) = (self.token(proposal.site), self.repairer.insertions.text(kind));
        let is_word = literal.starts_with(is_word_char);
        let like = match self.likeness_of(proposal) {
            // Most marks are nearly alike, and `..` is seldom meant for `.`.
            Some(Likeness::Strong) if is_word || literal.len() > first.end - first.start => Some(STRONGLY_LIKE),
            Some(Likeness::Some) if is_word => Some(LIKE_A_WORD),
            _ => None,
        };
        let is_begun = proposal.ends_line && proposal.dropped == 1 && literal.starts_with(self.typed(first, first));
        let pieces = FURTHER_TOKEN * (proposal.size() - proposal.kinds.len()) as i64;
        like.map(|cost| cost - pieces).or(is_begun.then_some(BEGUN))
    }

    /// Whether a proposal drops a closer before the error that lines up with its opener.
    fn drops_fitting_closer(&self, &Proposal { site, dropped, ref kinds, .. }: &Proposal) -> bool {
        let Repairer { insertions, log, .. } = &*self.repairer;
        let token = log.repaired_tokens.get(site).filter(|_| dropped == 1 && kinds.is_empty() && site + 1 < self.error);
        let mut doubtful = log.doubtful.iter().rev().take_while(|(_, closer)| closer.index >= site);
        token.is_some_and(|token| token.starts_line && insertions.is_closer(token.kind))
            && doubtful.all(|(_, closer)| closer.index != site)
    }

    /// How much less usual a proposal makes the text, and how unusual it would be to type what it drops.
    pub(super) fn cost(&mut self, proposal: &Proposal) -> i64 {
        const CONTEXT: usize = ORDER - 1;
        let (site, end) = (proposal.site, proposal.site + proposal.dropped);
        let further = FURTHER_TOKEN * proposal.size().saturating_sub(1) as i64;
        if proposal.spelling.is_some() {
            return CLOSED_STRING + FURTHER_TOKEN * (proposal.kinds.len() - 1) as i64;
        } else if self.ngrams.is_none() {
            // The tokens at the error would only vouch for themselves.
            let before = self.kinds(self.floor..self.error.saturating_sub(PROOF));
            let count = if self.floor == 0 { AROUND } else { self.error - self.floor };
            let after = self.kinds(self.error + PROOF..self.error + count);
            self.ngrams = Some(NgramModel::new([&before, &after], self.repairer.table.kind_count()));
        }
        let before =
            [&[INVALID; CONTEXT][site.min(CONTEXT)..], &self.kinds(site.saturating_sub(CONTEXT)..site)].concat();
        let (dropped, after, slip) = (self.kinds(site..end), self.kinds(end..end + CONTEXT), self.slip(proposal));
        let ngrams = self.ngrams.as_ref().expect("they have just been counted");
        let total = |middle: &[Symbol]| ngrams.total(&[&before, middle, &after].concat());
        // A token that is typed twice needs no evidence.
        let is_literal = |kind: Symbol| self.repairer.insertions.is_literal(kind);
        let doubt = if dropped[..] == before[CONTEXT - 1..] && is_literal(dropped[0]) { 0 } else { ngrams.doubt() };
        let typed = || {
            dropped.iter().map(|&kind| i64::from(is_literal(kind)) * DROPPED + ngrams.surprise(&[kind]) + doubt).sum()
        };
        let is_far = site + LOOK_BACK < self.error;
        let place = proposal.opener.map_or(0, |_| if is_far { FAR_INDENTED } else { INDENTED })
            + DISTANCE * self.error.saturating_sub(site).min(LOOK_BACK) as i64;
        let line = match proposal.dropped {
            _ if !proposal.ends_line => 0,
            count @ 1.. if slip.is_none() => LINE_CUT * count as i64,
            _ => LINE_KEPT,
        };
        total(&proposal.kinds) - total(&dropped)
            + slip.unwrap_or_else(typed)
            + further
            + place
            + line
            + MISFIT * i64::from(self.drops_fitting_closer(proposal))
    }
}
