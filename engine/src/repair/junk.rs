//! Text that is not in the language at all. Repairing each of its errors would take long and tell nothing.

use alloc::vec::Vec;

use super::search::{CROWD, Found, Proposal, RepairSearch};
use super::source::Source;
use super::token::Origin;
use crate::parser::stepper::Stepper;
use precede_format::{END, Symbol};

/// How many tokens in a row must be right to end it.
const PROOF: usize = 24;
/// It has begun if the last few edits have all dropped something within so many tokens.
const DENSE: usize = 48;
/// Or if they have dropped a third of the text, within so many.
const SPARSE: usize = 320;
/// How many of the open phrases' tokens may be added before its end.
const ENDING: usize = 32;
/// It ends at the start of a line, or else after so many tokens of one.
const LONG_LINE: usize = 64;

impl<S: Source> RepairSearch<'_, S> {
    pub(super) fn is_in_junk(&mut self) -> bool {
        let (position, edits) = (self.token(self.error).start, &self.repairer.edits);
        let before = &edits[..edits.partition_point(|edit| edit.anchor <= position)];
        let Some(last) = before.last_chunk::<CROWD>().filter(|_| self.error - self.floor <= SPARSE) else {
            return false;
        };
        let dropped: usize = last.iter().map(|edit| edit.range.len()).sum();
        last.iter().filter(|edit| edit.range.is_empty()).count() <= usize::from(self.error - self.floor > DENSE)
            && (self.error - self.floor <= DENSE || 3 * dropped >= position - last[0].anchor)
            && last
                .iter()
                .any(|edit| edit.made.len() + usize::from(edit.range.len() > 4) > 1 || edit.origin == Origin::Forced)
    }

    /// The edit that ends some phrases, and drops all up to the first place from which the text is right for a while.
    pub(super) fn skip_junk(&mut self) -> Option<Found<S>> {
        let (site, layout) = (self.error, self.repairer.source.layout());
        let approach = self.approach(site)?;
        let mut parser = approach[approach.len() - 1].tracker.parser.clone();
        let mut kinds = self.repairer.endings(&parser, ENDING);
        // The parser after each number of those.
        let mut parsers: Vec<(usize, Stepper)> = [(0, parser.clone())].into();
        for (len, &kind) in (1..).zip(&kinds) {
            if !self.insert(&mut parser, kind) {
                break;
            }
            parsers.extend(layout.is_none_or(|made| made.contains(&kind)).then(|| (len, parser.clone())));
        }
        kinds.truncate(parsers[parsers.len() - 1].0);
        let (mut in_line, mut next) = (0, Vec::<Symbol>::new());
        for first in site.. {
            let token = self.token(first);
            in_line = if token.starts_line { 0 } else { in_line + 1 };
            if token.kind == END || !self.repairer.has_time() {
                break;
            } else if token.origin != Origin::Input || (1..LONG_LINE).contains(&in_line) {
                continue;
            }
            // The tokens of `layout` will be others after the edit.
            let tokens = (first..first + PROOF).map(|index| (index, self.token(index)));
            let sure = tokens.take_while(|&(index, token)| {
                layout.is_none() || index == first || (token.origin == Origin::Input && !token.starts_line)
            });
            next.clear();
            next.extend(sure.map(|(_, token)| token.kind).take_while(|&kind| kind != END));
            for (len, parser) in &mut parsers {
                self.repairer.work += 1;
                let proposal = || Proposal { proof: PROOF, ..Proposal::new(site, first - site, &kinds[..*len]) };
                if first - site + *len > 0
                    && parser.probe().admits_all(next.iter().copied())
                    && self.attempt(&approach, proposal(), Origin::Forced).is_ok()
                {
                    return self.found.pop();
                }
            }
        }
        None
    }
}
