//! Edits of one token, at an error or just before it.

use alloc::vec::Vec;

use super::search::{LOOK_BACK, PROOF, Proposal, RepairSearch};
use super::source::{Configuration, Placement, Source};
use super::token::Origin;
use crate::parser::stepper::Stepper;
use precede_format::insertions::InsertionTable;
use precede_format::{END, INVALID, Symbol, UNCLOSED};

/// Reads a token, and says whether it could come next and may be inserted there.
#[inline]
pub(super) fn insert(parser: &mut Stepper, insertions: &InsertionTable, is_text: bool, kind: Symbol) -> bool {
    // An external token's value can only be done without in a phrase that `#[recover]` stands in for.
    let is_covered = |parser: &Stepper| {
        let beneath = parser.view().below[parser.len() - 2];
        !is_text && insertions.recovered.iter().any(|&symbol| parser.table.can_start(beneath, symbol))
    };
    kind != END && parser.read(kind) && (!insertions.is_scarce(kind) || is_covered(parser))
}

impl<S: Source> RepairSearch<'_, S> {
    pub(super) fn insert(&self, parser: &mut Stepper, kind: Symbol) -> bool {
        insert(parser, self.repairer.insertions, self.repairer.source.has_text(), kind)
    }

    /// The kinds that must be able to follow an edit which ends before this position, as far as they need no context.
    /// Trying them first spares most attempts.
    pub(super) fn trackers(&mut self, index: usize) -> Vec<Symbol> {
        self.trackers_to(index, index, true)
    }

    /// The same, up to a later position at least.
    pub(super) fn trackers_to(&mut self, index: usize, end: usize, moves_layout: bool) -> Vec<Symbol> {
        let mut kinds = Vec::new();
        for index in index..end.max(self.error) + PROOF {
            let token = self.token(index);
            if kinds.last() == Some(&END) || token.is_inserted() || !self.repairer.source.is_plain(token, moves_layout)
            {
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
        let kinds: Vec<Symbol> = parser.next_tokens().iter().collect();
        let mut trackers: [[Option<Vec<Symbol>>; 2]; 2] = Default::default();
        self.propose_joined(site, approach, &kinds);
        for choice in [None].into_iter().chain(kinds.into_iter().map(Some)) {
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
                let moves = |kind: Symbol| self.repairer.source.moves_layout(kind);
                let moves_layout = choice.is_some_and(moves)
                    || (dropped > 0
                        && (dropped > size || moves(token.kind) || (token.starts_line && choice.is_none())))
                    || (dropped == 0 && (token.starts_line || token.kind == END))
                    || made > 0;
                let known = &mut trackers[usize::from(size > 0)][usize::from(moves_layout)];
                let known = known.get_or_insert_with(|| self.trackers_to(site + dropped, site + dropped, moves_layout));
                if !after.probe().admits_all(known.iter().copied()) {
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
