//! Edits of one token, at an error or just before it.

use alloc::vec::Vec;

use super::search::{LOOK_BACK, PROOF, Proposal, RepairSearch};
use super::source::{Configuration, Placement, Source};
use super::token::Origin;
use crate::parser::stepper::Stepper;
use precede_format::{END, INVALID, Symbol, UNCLOSED};

impl<S: Source> RepairSearch<'_, S> {
    /// Reads a token, and says whether it could come next and may be inserted there.
    pub(super) fn insert(&self, parser: &mut Stepper, kind: Symbol) -> bool {
        let insertions = self.repairer.insertions;
        // An external token's value can only be done without in a phrase that `#[recover]` stands in for.
        let is_covered = |parser: &Stepper| {
            !self.repairer.source.has_text()
                && insertions
                    .recovered
                    .iter()
                    .any(|&symbol| parser.table.can_start(parser.view().below[parser.len() - 2], symbol))
        };
        kind != END && parser.read(kind) && (!insertions.is_scarce(kind) || is_covered(parser))
    }

    /// The kinds that must be able to follow an edit which ends before this position, as far as they need no context.
    /// Trying them first spares most attempts.
    pub(super) fn trackers(&mut self, index: usize) -> Vec<Symbol> {
        let mut kinds = Vec::new();
        for index in index..index.max(self.error) + PROOF {
            let token = self.token(index);
            if kinds.last() == Some(&END) || token.is_inserted() || !self.repairer.source.is_plain(token) {
                break;
            }
            kinds.push(token.kind);
        }
        kinds
    }

    /// Whether the token at a position can be the first after an edit.
    pub(super) fn can_stay(&mut self, index: usize) -> bool {
        let token = self.token(index);
        token.origin == Origin::Input || self.repairer.source.layout().is_some_and(|kinds| kinds[0] == token.kind)
    }

    pub(super) fn propose_nearby(&mut self) {
        let mut left = LOOK_BACK;
        for site in (0..=self.error).rev() {
            let Some(approach) = self.approach(site).filter(|_| self.repairer.has_time()) else { break };
            self.propose_at(site, &approach);
            left -= usize::from(site < self.error && self.token(site).origin == Origin::Input);
            if left == 0 || site + self.near.len() <= self.error + 1 {
                break;
            }
        }
    }

    fn propose_at(&mut self, site: usize, approach: &[Configuration<S>]) {
        let (token, mut parser) = (self.token(site), approach[approach.len() - 1].tracker.parser.clone());
        // The changes of indentation before a line are rewritten together.
        let made = (site..).take_while(|&index| !self.can_stay(index)).count();
        let sizes: &[usize] = if made > 0 {
            &[made]
        } else if token.kind == END {
            &[0]
        } else {
            &[0, 1]
        };
        let choices: Vec<Option<Symbol>> = [None].into_iter().chain(parser.next_tokens().iter().map(Some)).collect();
        for choice in choices {
            let mut after = parser.clone();
            if choice.is_some_and(|kind| !self.insert(&mut after, kind)) {
                continue;
            }
            for &size in sizes.iter().filter(|&&size| choice.is_some() || size > 0) {
                let dropped = size + (site + size..).take_while(|&index| !self.can_stay(index)).count();
                let proposal = Proposal::new(site, dropped, choice.as_slice());
                if size == 1 && matches!(token.kind, INVALID | UNCLOSED) && token.origin == Origin::Input {
                    // A stray quote has only seemed to start a long token.
                    let end = Some(self.repairer.source.text().ceil_char_boundary(token.start + 1));
                    if end.is_some_and(|end| token.start < end && end < token.end) {
                        let _ =
                            self.attempt(approach, Proposal { end, dropped: 1, ..proposal.clone() }, Origin::Inserted);
                    }
                }
                if !after.probe().admits_all(self.trackers(site + dropped)) {
                    continue;
                }
                let is_between_lines = dropped == 0 && token.starts_line && self.repairer.source.layout().is_some();
                if self.attempt(approach, proposal.clone(), Origin::Inserted).is_err() && is_between_lines {
                    let _ = self.attempt(
                        approach,
                        Proposal { placement: Some(Placement::BeforeNext), ..proposal },
                        Origin::Inserted,
                    );
                }
            }
        }
    }
}
