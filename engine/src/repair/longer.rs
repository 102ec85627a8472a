//! Edits of several tokens: add a few or end the open phrases, and drop tokens up to one that fits.

use alloc::vec::Vec;

use super::search::{Found, Proposal, RepairSearch};
use super::source::{Placement, Source};
use super::token::Origin;
use crate::parser::stepper::Stepper;
use precede_format::{END, INVALID, Symbol, UNCLOSED};

/// How many insertions of one or two tokens are tried, and how many tokens that end the open phrases.
const MAX_INSERTIONS: usize = 300;
const MAX_ENDING: usize = 24;
/// Once an edit works, those that add and drop up to this many tokens more are tried too.
const SLACK: usize = 2;
const MAX_FOUND: usize = 24;
/// An edit that drops this many tokens has given up on their phrase.
const FORCED: usize = 3;

/// Tokens to add, and the parser after them.
struct Insertion {
    kinds: Vec<Symbol>,
    parser: Stepper,
}

impl<S: Source> RepairSearch<'_, S> {
    /// By length.
    fn insertions(&mut self, parser: &Stepper) -> Vec<Insertion> {
        let (mut insertions, mut next) = (alloc::vec![Insertion { kinds: Vec::new(), parser: parser.clone() }], 0);
        let most = MAX_INSERTIONS.min(MAX_INSERTIONS * 256 / parser.len());
        while let Some(insertion) = insertions.get_mut(next).filter(|insertion| insertion.kinds.len() < 2) {
            for kind in insertion.parser.next_tokens().iter() {
                let mut parser = insertions[next].parser.clone();
                if insertions.len() < most && self.insert(&mut parser, kind) {
                    insertions.push(Insertion { kinds: [&insertions[next].kinds[..], &[kind]].concat(), parser });
                }
            }
            next += 1;
        }
        let (ending, mut parser) = (self.repairer.endings(parser, MAX_ENDING), parser.clone());
        for len in
            (1..=ending.len()).take_while(|&len| self.insert(&mut parser, ending[len - 1])).collect::<Vec<usize>>()
        {
            let mut parser = insertions[0].parser.clone();
            if ending[..len].iter().all(|&kind| parser.read(kind))
                && insertions.iter().all(|insertion| insertion.kinds != ending[..len])
            {
                insertions.push(Insertion { kinds: ending[..len].into(), parser });
            }
        }
        insertions.sort_by_key(|insertion| insertion.kinds.len());
        self.repairer.work += insertions.len() * (8 + parser.len() / 8);
        insertions
    }

    pub(super) fn propose_longer(&mut self) {
        let site = self.error;
        let Some(approach) = self.approach(site) else { return };
        let mut insertions = self.insertions(&approach[approach.len() - 1].tracker.parser);
        // Where one token helps for a while, the next error is more likely another than a part of this one.
        let mut limit = if self.found.is_empty() { usize::MAX } else { SLACK + 1 };
        for dropped in 0.. {
            if dropped > limit || self.found.len() >= MAX_FOUND || !self.repairer.has_time() {
                return;
            }
            let trackers = self.trackers(site + dropped);
            let is_hopeless =
                trackers.iter().any(|kind| matches!(*kind, INVALID | UNCLOSED)) || !self.can_stay(site + dropped);
            for insertion in insertions.iter_mut().take_while(|_| !is_hopeless) {
                let size = insertion.kinds.len() + dropped;
                if size > limit || self.found.len() >= MAX_FOUND {
                    break;
                }
                self.repairer.work += 1;
                let origin = if dropped >= FORCED { Origin::Forced } else { Origin::Inserted };
                if size > 1
                    && insertion.parser.probe().admits_all(trackers.iter().copied())
                    && self.attempt(&approach, Proposal::new(site, dropped, &insertion.kinds), origin).is_ok()
                {
                    limit = limit.min(size + SLACK);
                }
            }
            if self.token(site + dropped).kind == END {
                return;
            }
        }
    }

    /// The last resort: drops all from a site on, or from an earlier one, and ends the open phrases.
    /// It takes the place of any edits in what it drops.
    pub(super) fn drop_the_rest(&mut self, site: usize) -> Option<Found<S>> {
        let others = core::mem::take(&mut self.found);
        self.floor = if self.repairer.is_whole { 0 } else { self.floor };
        let steps = (0..8).chain((3..usize::BITS).map(|power| 1 << power));
        let sites: Vec<usize> =
            steps.map_while(|back| site.checked_sub(back)).filter(|&site| site > 0).chain([0]).collect();
        // Only if no ending can do without a value that cannot be inserted is one taken that needs it.
        for (is_strict, site) in
            [true, false].into_iter().flat_map(|is_strict| sites.iter().map(move |&site| (is_strict, site)))
        {
            let Some(approach) = self.approach(site) else { continue };
            let mut parser = approach[approach.len() - 1].tracker.parser.clone();
            let kinds = self.repairer.endings(&parser, 1000 + 16 * parser.len());
            if kinds.iter().all(|&kind| if is_strict { self.insert(&mut parser, kind) } else { parser.read(kind) }) {
                let is_last = self.token(site).kind == END;
                let proposal = Proposal {
                    end: Some(self.repairer.source.len()),
                    ..Proposal::new(site, usize::from(!is_last), &kinds)
                };
                let origin = if is_last { Origin::Inserted } else { Origin::Forced };
                // A comment before the site would take in what is written there.
                let earlier = Proposal { placement: Some(Placement::AfterLast), ..proposal.clone() };
                if self
                    .attempt(&approach, proposal, origin)
                    .or_else(|_| self.attempt(&approach, earlier, origin))
                    .is_ok()
                {
                    break;
                }
            }
        }
        core::mem::replace(&mut self.found, others).pop()
    }
}
