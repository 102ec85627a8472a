//! Lines that are half typed. Their last token may be the start of a literal or of a string, and phrases are left open.

use alloc::vec::Vec;

use super::pairs::{PairTracker, SlotToken};
use super::search::{PROOF, Proposal, RepairSearch};
use super::source::{Configuration, Placement, Source};
use super::token::Origin;
use super::wording::closing;
use crate::parser::stepper::Stepper;
use precede_format::{END, INVALID, State, Symbol, UNCLOSED};

/// How many lines are tried for each reason to suspect one, and how many tokens back the last few may end.
pub(super) const LINES: usize = 3;
const RECENT: usize = 64;
/// How many tokens may be added to end the open phrases.
const ENDING: usize = 10;
/// How many tokens of the block after a line must fit the phrase that is opened for it.
const BLOCK: usize = 400;
/// How many ways to end one line are tried on the text, and how many that work are kept.
const ATTEMPTS: usize = 300;
const KEPT: usize = 12;

/// How far the search goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Effort {
    /// It ends the open phrases of the last few lines.
    Ends,
    /// It also opens a phrase, drops a line, and looks further back.
    Thorough,
}

/// Tokens to add, and the parser after them.
#[derive(Clone)]
struct Ending {
    kinds: Vec<Symbol>,
    parser: Stepper,
    /// The phrases that open in this slot or below go on in the next line, by its indentation.
    outer: usize,
}

/// The search for the end of one line.
struct LineEnd {
    /// The kinds that must be able to follow.
    trackers: Vec<Symbol>,
    /// Those that have been tried, if two that are equal have the same future.
    stacks: Option<Vec<Vec<State>>>,
    attempts: usize,
    /// How many edits had been found before.
    found: usize,
}

impl<S: Source> RepairSearch<'_, S> {
    /// Whether a line ends right before the token at this position.
    fn follows_line(&mut self, site: usize) -> bool {
        let token = self.token(site);
        let is_first = match self.repairer.source.layout() {
            Some([newline, ..]) if token.origin == Origin::Layout => token.kind == newline,
            _ => token.starts_line || token.kind == END,
        };
        is_first
            && site > self.floor
            && self.token(site - 1).origin == Origin::Input
            && self.token(site - 1).kind != END
    }

    pub(super) fn propose_line_ends(&mut self, effort: Effort, lines: usize) {
        let recent = (self.error.saturating_sub(RECENT)..=self.error + 1).rev();
        let mut sites: Vec<usize> = recent.filter(|&site| self.follows_line(site)).take(lines).collect();
        if effort == Effort::Ends {
            return sites.into_iter().for_each(|site| self.end_line(site, effort));
        }
        let (tracker, count) = (&self.near[self.near.len() - 1].tracker, sites.len());
        // A line may have lost the closer of a phrase that is still open, or the opener of the indented block after it.
        let open: Vec<usize> = tracker.open(self.first_line).take(LINES).map(|(_, mark)| mark.index).collect();
        let unopened = self.repairer.log.unopened.iter().rev().take_while(|&&site| site > self.first_line);
        let mut others: Vec<usize> = unopened.take(LINES).copied().collect();
        others.extend(
            open.into_iter().filter_map(|opener| (opener + 1..=self.error).find(|&site| self.follows_line(site))),
        );
        others.into_iter().for_each(|site| sites.extend((!sites.contains(&site)).then_some(site)));
        for (index, site) in sites.into_iter().enumerate() {
            if index >= count {
                self.end_line(site, Effort::Ends);
            }
            let next =
                (site..).find(|&index| self.token(index).origin != Origin::Layout).map(|index| self.token(index));
            if next.is_some_and(|next| next.indent > self.token(site - 1).indent) {
                self.end_line(site, Effort::Thorough);
            }
            self.drop_line(site);
        }
    }

    /// Proposes to drop the line that ends before a site.
    fn drop_line(&mut self, site: usize) {
        let mut recent = self.first_line.max(site.saturating_sub(RECENT))..site;
        let is_first = |&index: &usize| self.token(index).starts_line && self.token(index).origin == Origin::Input;
        let Some(first) = recent.rfind(is_first) else { return };
        let dropped = site - first + usize::from(self.token(site).origin == Origin::Layout);
        if let Some(approach) = self.approach(first).filter(|_| self.repairer.has_time()) {
            let _ = self.attempt(
                &approach,
                Proposal { ends_line: true, ..Proposal::new(first, dropped, &[]) },
                Origin::Inserted,
            );
        }
    }

    /// The ways to read the last token of a line: as it is, not at all, or as the start of another.
    fn last_tokens(&mut self, site: usize) -> Vec<Proposal> {
        let (last, insertions) = (self.token(site - 1), self.repairer.insertions);
        let mut ways: Vec<Proposal> = (site <= self.error).then(|| Proposal::new(site, 0, &[])).into_iter().collect();
        if matches!(last.kind, INVALID | UNCLOSED) {
            ways.extend(self.closed(site - 1, 0));
        }
        let typed = self.typed(last, last);
        let goes_on = |&kind: &Symbol| {
            let literal = insertions.text(kind);
            literal.len() > typed.len() && literal.starts_with(typed) && insertions.is_literal(kind)
        };
        ways.extend(self.repairer.table.terminals().filter(goes_on).map(|kind| Proposal::new(site - 1, 1, &[kind])));
        ways.push(Proposal::new(site - 1, 1, &[]));
        ways
    }

    /// The highest slot with an opener on an earlier line that is indented less than the line which starts at a site.
    fn outer_slot(&mut self, tracker: &PairTracker, site: usize) -> usize {
        let (next, insertions) = (self.token(site), self.repairer.insertions);
        let indent =
            if next.kind == END { 0 } else { next.indent.saturating_add(insertions.is_closer(next.kind).into()) };
        // Nothing is known of the openers on a line that starts out of sight. And a line may continue one that is indented less.
        let is_continued = !insertions.is_closer(next.kind) && next.indent < self.token(site - 1).indent;
        let is_outer = |&(_, mark): &(usize, &SlotToken)| {
            mark.line < self.first_line || (mark.line < tracker.line && mark.indent < indent)
        };
        let slots = tracker.parser.symbols().zip(tracker.slots.iter().enumerate().rev()).take(RECENT);
        let mut openers = slots.filter(|&(symbol, _)| insertions.is_opener(symbol)).map(|(_, slot)| slot);
        openers
            .find(is_outer)
            .filter(|_| tracker.line >= self.first_line && indent > 0 && !is_continued)
            .map_or(0, |(slot, _)| slot)
    }

    fn with(&self, ending: &Ending, kind: Symbol) -> Option<Ending> {
        let (insertions, mut parser) = (self.repairer.insertions, ending.parser.clone());
        let is_made = self.repairer.source.layout().is_some_and(|kinds| kinds.contains(&kind));
        let is_outer = insertions.is_closer(kind)
            && closing(parser.clone(), insertions, &[kind]).is_some_and(|closing| closing.slot <= ending.outer);
        let fits = !is_made && !is_outer && self.insert(&mut parser, kind);
        fits.then(|| Ending { kinds: [&ending.kinds[..], &[kind]].concat(), parser, outer: ending.outer })
    }

    /// An ending, and the same with more and more of the open phrases ended.
    fn with_endings(&mut self, ending: Ending) -> Vec<Ending> {
        let (kinds, mut all) = (self.repairer.endings(&ending.parser, ENDING), Vec::from([ending]));
        for kind in kinds {
            let Some(longer) = self.with(&all[all.len() - 1], kind) else { break };
            all.push(longer);
        }
        self.repairer.work += 8 * all.len();
        all
    }

    /// An ending with each token more that passes a test.
    fn with_each(&mut self, ending: &mut Ending, test: impl Fn(Symbol) -> bool) -> Vec<Ending> {
        let kinds = ending.parser.next_tokens();
        let all: Vec<Ending> =
            kinds.iter().filter(|&kind| test(kind)).filter_map(|kind| self.with(ending, kind)).collect();
        self.repairer.work += 8 * all.len();
        all
    }

    /// The endings that have an opener after one token or after ending some phrases, the shortest first.
    fn with_openers(&mut self, mut start: Ending) -> Vec<Ending> {
        let (insertions, mut firsts, mut all) =
            (self.repairer.insertions, self.with_each(&mut start, |_| true), Vec::new());
        for before in self.with_endings(start).iter_mut().take(ENDING / 2).chain(&mut firsts) {
            for opened in self.with_each(before, |kind| insertions.is_opener(kind)) {
                all.extend(self.with_endings(opened));
            }
        }
        all.sort_by_key(|ending| ending.kinds.len());
        all
    }

    fn end_line(&mut self, site: usize, effort: Effort) {
        let (insertions, indent, opens) =
            (self.repairer.insertions, self.token(site - 1).indent, effort == Effort::Thorough);
        // A phrase that is opened must end where the indentation does.
        let is_outdented = |&index: &usize| self.token(index).starts_line && self.token(index).indent <= indent;
        let end = if opens { (site..site + BLOCK).find(is_outdented).unwrap_or(site + BLOCK) + PROOF } else { site };
        let (trackers, found) = (self.trackers_to(site, end, true), self.found.len());
        let mut line = LineEnd { trackers, stacks: opens.then(Vec::new), attempts: 0, found };
        for way in self.last_tokens(site) {
            let Some(approach) = self.approach(way.site).filter(|_| self.repairer.has_time()) else { continue };
            let tracker = &approach[approach.len() - 1].tracker;
            let start =
                Ending { kinds: Vec::new(), parser: tracker.parser.clone(), outer: self.outer_slot(tracker, site) };
            let Some(start) = way.kinds.iter().try_fold(start, |start, &kind| self.with(&start, kind)) else {
                continue;
            };
            for mut ending in if opens { self.with_openers(start) } else { self.with_endings(start) } {
                if !self.try_ending(&mut line, (&approach, &way), &mut ending) && !opens {
                    // An item of a list needs its separator too.
                    for mut longer in self.with_each(&mut ending, |kind| insertions.is_separator(kind)) {
                        self.try_ending(&mut line, (&approach, &way), &mut longer);
                    }
                }
            }
        }
    }

    /// Says whether it works.
    fn try_ending(
        &mut self,
        line: &mut LineEnd,
        (approach, way): (&[Configuration<S>], &Proposal),
        ending: &mut Ending,
    ) -> bool {
        self.repairer.work += 1;
        let is_spent = line.attempts == ATTEMPTS || self.found.len() >= line.found + KEPT || !self.repairer.has_time();
        if is_spent
            || ending.kinds.len() + way.dropped == 0
            || !ending.parser.probe().admits_all(line.trackers.iter().copied())
        {
            return false;
        } else if let Some(stacks) = &mut line.stacks {
            let stack: Vec<State> = ending.parser.view().states().collect();
            if stacks.contains(&stack) {
                return false;
            }
            stacks.push(stack);
        }
        line.attempts += 1;
        let (kinds, placement) = (ending.kinds.clone(), Some(Placement::AfterLast));
        self.attempt(approach, Proposal { kinds, placement, ends_line: true, ..way.clone() }, Origin::Inserted).is_ok()
    }
}
