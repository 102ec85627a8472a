//! A missing or an extra closer, however far back.
//!
//! Such a mistake shifts all closers after it to other openers, and shows only where that runs out. The pairs
//! in between do not line up. A missing closer belongs before the first line that is indented no more than its opener's.

use alloc::vec::Vec;

use super::pairs::{Pair, SlotToken};
use super::repairer::Repairer;
use super::search::{Proposal, RepairSearch};
use super::source::{Placement, Source};
use super::token::Origin;
use crate::lexer::is_word_char;
use precede_format::insertions::InsertionTable;
use precede_format::table::ParseTable;
use precede_format::{END, Symbol};

/// How many openers are suspected among those that are open and among those that were closed, and how many closers.
const SUSPECTS: usize = 8;
/// How many lines are tried for one opener. Some, such as one with `else`, belong to its phrase.
const LINES: usize = 24;

/// How many tokens back the lines of openers may start, unless the error calls for a search of all.
pub(super) const WINDOW: usize = 1400;
/// How many tokens the attempts may read on their way to the error, which in a long block that is not indented would add up.
const READING: usize = 50_000;

impl<S: Source> RepairSearch<'_, S> {
    /// The marks of the openers on the stack, from the top down.
    fn open(&self) -> impl Iterator<Item = &SlotToken> {
        let tracker = &self.near[self.near.len() - 1].tracker;
        let slots = tracker.parser.symbols().zip(tracker.slots.iter().rev());
        slots.filter(|&(symbol, _)| self.repairer.is_opener(symbol)).map(|(_, mark)| mark)
    }

    /// Lets the search see the whole text, if the error is at its end or at that of a long phrase.
    pub(super) fn choose_floor(&mut self) {
        let (wrong, floor) = (self.token(self.error), self.error.saturating_sub(WINDOW));
        let ends_block = wrong.starts_line && self.repairer.pairs.iter().any(|pair| pair.1 == wrong.kind);
        let long = self.open().next().filter(|opener| ends_block && opener.line < floor).map(|opener| opener.line);
        (self.floor, self.reading) = match long {
            _ if wrong.kind == END => (0, usize::MAX),
            Some(line) => (0, READING + 8 * (self.error - line)),
            None => (floor, READING),
        };
        self.lowest = self.lowest.min(self.floor);
    }

    pub(super) fn propose_closers(&mut self) {
        let wrong = self.token(self.error);
        let is_likely =
            wrong.starts_line || self.repairer.pairs.iter().any(|pair| pair.1 == wrong.kind) || self.found.is_empty();
        if wrong.kind != END && !is_likely {
            self.reading /= 8;
        }
        if self.repairer.source.has_text() {
            self.suspect();
        }
    }

    /// Whether an attempt may be made from this site. It is taken to read up to the error.
    fn affords(&mut self, site: usize) -> bool {
        self.reading = self.reading.saturating_sub(self.error - site);
        self.reading > 0 && self.repairer.has_time()
    }

    fn suspect(&mut self) {
        let (wrong, insertions, floor) = (self.token(self.error), self.repairer.insertions, self.floor);
        let open = self.open().take_while(|mark| mark.line >= floor).map(|mark| mark.index).take(SUSPECTS);
        let (repaired_tokens, doubtful) = (&self.repairer.log.repaired_tokens, self.repairer.log.doubtful.iter().rev());
        let doubtful = (doubtful.take_while(|&&(_, closer)| closer >= floor))
            .filter(|(opener, _)| opener.line >= floor)
            .map(|&(opener, closer)| Pair { opener: opener.index, closer });
        let is_late = |pair: &Pair| repaired_tokens[pair.closer].indent < repaired_tokens[pair.opener].indent;
        let openers: Vec<usize> =
            doubtful.clone().filter(is_late).map(|pair| pair.opener).take(SUSPECTS).chain(open).collect();
        let is_early = |pair: &Pair| {
            !is_late(pair) && repaired_tokens[pair.closer].kind == wrong.kind && insertions.is_literal(wrong.kind)
        };
        let early: Vec<Pair> = doubtful.filter(is_early).take(SUSPECTS).collect();
        openers.into_iter().for_each(|opener| self.close(opener));
        for pair in early {
            if let Some(approach) = self.approach(pair.closer).filter(|_| self.affords(pair.closer)) {
                let _ = self.attempt(
                    &approach,
                    Proposal { pair: Some(pair), ..Proposal::new(pair.closer, 1, &[]) },
                    Origin::Inserted,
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
            if !approach.last_mut()?.tracker.parser.admits(closer) {
                continue;
            } else if !self.affords(site) {
                return Some(true);
            }
            let is_block =
                self.repairer.insertions.text(closer).ends_with(is_word_char) || self.token(opener + 1).starts_line;
            let placement =
                Some(if is_block && !is_same_line { Placement::OwnLine(first.start) } else { Placement::AfterLast });
            let proposal =
                Proposal { placement, pair: Some(Pair { opener, closer: site }), ..Proposal::new(site, 0, &[closer]) };
            let is_taken =
                self.attempt(&approach, proposal, Origin::Inserted).err().is_none_or(|reach| reach > next.end);
            // One that fails at once has read nothing.
            self.reading = self.reading.saturating_add(if is_taken { 0 } else { self.error - site });
            is_settled = is_settled.max(Some(is_taken));
        }
        is_settled
    }
}

impl<S: Source> Repairer<S> {
    /// The literals that end a rule whose first literal is this symbol.
    fn closers_of(&self, opener: Symbol) -> Vec<Symbol> {
        self.pairs.iter().filter(|pair| pair.0 == opener).map(|pair| pair.1).collect()
    }

    pub(super) fn only_opens(&self, symbol: Symbol) -> bool {
        self.is_opener(symbol) && self.pairs.iter().all(|pair| pair.1 != symbol)
    }

    fn is_opener(&self, symbol: Symbol) -> bool {
        self.pairs.iter().any(|pair| pair.0 == symbol)
    }
}

/// The first and the last literal of each rule that ends in one, and the brackets within rules:
/// any other literal, and the nearest of those that stand before it in every rule that has it.
#[inline]
pub(super) fn pairs(table: &ParseTable, insertions: &InsertionTable) -> Vec<(Symbol, Symbol)> {
    // For each literal, those that stand before it in every rule so far.
    let (mut pairs, mut openers) = (Vec::new(), alloc::vec![None::<Vec<Symbol>>; table.kind_count()]);
    for (_, rule) in table.rules() {
        let literals: Vec<Symbol> = table.right(rule).filter(|&symbol| insertions.is_literal(symbol)).collect();
        if let [first, .., last] = literals[..] {
            let ends_in_it = table.right(rule).last() == Some(last);
            pairs.extend((ends_in_it && !pairs.contains(&(first, last))).then_some((first, last)));
        }
        for (at, &literal) in literals.iter().enumerate() {
            let before = &literals[..at];
            openers[literal.index()].get_or_insert_with(|| before.into()).retain(|opener| before.contains(opener));
        }
    }
    for (closer, openers) in table.symbols().zip(openers) {
        let pair = openers.and_then(|openers| Some((*openers.last()?, closer)));
        pairs.extend(pair.filter(|_| pairs.iter().all(|other| other.1 != closer)));
    }
    pairs
}
