//! A missing or an extra closer, however far back.
//!
//! Such a mistake shifts all closers after it to other openers, and shows only where that runs out. The pairs
//! in between do not line up. A missing closer belongs before the first line that is indented no more than its opener's.

use alloc::vec::Vec;

use super::Repairer;
use super::follower::Pair;
use super::search::{Proposal, Search};
use super::source::{Origin, Placement, Source};
use crate::lexer::is_word_char;
use crate::tables::END;
use crate::tables::plan::Plan;
use crate::tables::spares::Spares;

/// How many openers are suspected among those that are open and among those that were closed, and how many closers.
const SUSPECTS: usize = 8;
/// How many lines are tried for one opener. Some, such as one with `else`, belong to its phrase.
const LINES: usize = 24;

impl<S: Source> Search<'_, S> {
    pub(super) fn propose_closers(&mut self) {
        let (wrong, before) = (self.token(self.error), self.repairer.spent());
        // Each attempt reads up to the error, which in a long block that is not indented would add up.
        let is_likely =
            wrong.starts_line || self.repairer.pairs.iter().any(|pair| pair.1 == wrong.kind) || self.found.is_empty();
        if self.repairer.source.has_text() && (wrong.kind == END || (is_likely && self.repairer.far_allowance > 0)) {
            self.suspect();
            self.repairer.far_allowance = self.repairer.far_allowance.saturating_sub(self.repairer.spent() - before);
        }
    }

    fn suspect(&mut self) {
        let (wrong, spares, follower) =
            (self.token(self.error), self.repairer.spares, &self.near[self.near.len() - 1].follower);
        let slots = follower.parser.symbols().iter().rev().zip(follower.marks.iter().rev());
        let open =
            slots.filter(|&(&symbol, _)| self.repairer.is_opener(symbol)).map(|(_, mark)| mark.index).take(SUSPECTS);
        let (script, doubtful) = (&self.repairer.log.script, self.repairer.log.doubtful.iter().rev().copied());
        let is_late = |pair: &Pair| script[pair.closer].indent < script[pair.opener].indent;
        let openers: Vec<usize> =
            doubtful.clone().filter(is_late).map(|pair| pair.opener).take(SUSPECTS).chain(open).collect();
        let is_early =
            |pair: &Pair| !is_late(pair) && script[pair.closer].kind == wrong.kind && spares.is_literal(wrong.kind);
        let early: Vec<Pair> = doubtful.filter(is_early).take(SUSPECTS).collect();
        openers.into_iter().for_each(|opener| self.close(opener));
        for pair in early {
            if let Some(approach) = self.approach(pair.closer).filter(|_| self.repairer.has_time()) {
                let _ = self.attempt(
                    &approach,
                    Proposal { pair: Some(pair), ..Proposal::new(pair.closer, 1, &[]) },
                    Origin::MadeUp,
                );
            }
        }
    }

    /// Proposes a closer for the token at this position.
    fn close(&mut self, opener: usize) {
        let (first, mut lines, mut is_same_line) = (self.token(opener), 0, true);
        for site in opener + 1..=self.error {
            let token = self.token(site);
            self.repairer.work += 1;
            let is_outdented = token.kind == END
                || (token.starts_line && token.origin == Origin::Input && token.indent <= first.indent);
            if is_outdented {
                // The line before may end in a separator that belongs outside.
                let is_settled =
                    (self.close_at(opener, site, is_same_line).or_else(|| self.close_at(opener, site - 1, true)))
                        == Some(true);
                lines += 1;
                if is_settled || token.indent < first.indent || lines == LINES {
                    return;
                }
            }
            is_same_line &= !token.starts_line;
        }
    }

    /// Proposes each closer that can come at a site. If there is one, says whether the token after it could come too.
    fn close_at(&mut self, opener: usize, site: usize, is_same_line: bool) -> Option<bool> {
        let (first, next, mut is_settled) = (self.token(opener), self.token(site), None);
        let mut approach = self.approach(site).filter(|_| site > opener && self.repairer.has_time())?;
        for closer in self.repairer.closers_of(first.kind) {
            if !approach.last_mut()?.follower.parser.admits(closer) {
                continue;
            }
            let is_block =
                self.repairer.spares.text(closer).ends_with(is_word_char) || self.token(opener + 1).starts_line;
            let placement =
                Some(if is_block && !is_same_line { Placement::OwnLine(first.start) } else { Placement::AfterLast });
            let proposal =
                Proposal { placement, pair: Some(Pair { opener, closer: site }), ..Proposal::new(site, 0, &[closer]) };
            is_settled = is_settled.max(Some(
                self.attempt(&approach, proposal, Origin::MadeUp).err().is_none_or(|reach| reach > next.end),
            ));
        }
        is_settled
    }
}

impl<S: Source> Repairer<S> {
    /// The literals that end a rule whose first literal is this symbol.
    fn closers_of(&self, opener: u16) -> Vec<u16> {
        self.pairs.iter().filter(|pair| pair.0 == opener).map(|pair| pair.1).collect()
    }

    pub(super) fn only_opens(&self, symbol: u16) -> bool {
        self.is_opener(symbol) && self.pairs.iter().all(|pair| pair.1 != symbol)
    }

    fn is_opener(&self, symbol: u16) -> bool {
        self.pairs.iter().any(|pair| pair.0 == symbol)
    }
}

/// The first and the last literal of each rule that ends in one, and the brackets within rules:
/// any other literal, and the nearest of those that stand before it in every rule that has it.
pub(super) fn pairs(plan: &Plan, spares: &Spares) -> Vec<(u16, u16)> {
    // For each literal, those that stand before it in every rule so far.
    let (mut pairs, mut openers) = (Vec::new(), alloc::vec![None::<Vec<u16>>; plan.labels.len()]);
    for (_, rule) in plan.rules() {
        let literals: Vec<u16> = plan.right(rule).filter(|&symbol| spares.is_literal(symbol)).collect();
        if let [first, .., last] = literals[..] {
            let ends_in_it = plan.right(rule).last() == Some(last);
            pairs.extend((ends_in_it && !pairs.contains(&(first, last))).then_some((first, last)));
        }
        for (at, &literal) in literals.iter().enumerate() {
            let before = &literals[..at];
            openers[usize::from(literal)].get_or_insert_with(|| before.into()).retain(|opener| before.contains(opener));
        }
    }
    for (closer, openers) in (0..).zip(openers) {
        let pair = openers.and_then(|openers| Some((*openers.last()?, closer)));
        pairs.extend(pair.filter(|_| pairs.iter().all(|other| other.1 != closer)));
    }
    pairs
}
