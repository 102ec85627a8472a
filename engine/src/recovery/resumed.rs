//! Repairing one error for a tree, which knows the parser's state at places along the text.
//!
//! The result is what [`repair`](super::repair) would give there, provided that has time enough.

use alloc::string::String;

use super::closers::{self, WINDOW};
use super::follower::NEAR_PAIR;
use super::repairer::{Halt, REREAD, Repairer};
use super::search::{AROUND, Search};
use super::source::{Edit, Source};
use super::text::{Cursor, Looks, Text};
use super::{Fault, MAX_ERRORS, allowance};
use crate::lexer::pieces::Pieces;
use crate::lexer::question::Questions;
use crate::parser::stepper::Stepper;
use precede_format::insertions::InsertionTable;

/// How many tokens before the first that a search looks at must be known, and how many before the error that mostly is.
const MARGIN: usize = NEAR_PAIR + REREAD + 16;
pub(crate) const HISTORY: usize = WINDOW + MARGIN + 16;
const _: () = assert!(HISTORY > AROUND);

/// A repaired error, and what its repair depends on.
#[derive(Clone)]
pub struct Mend {
    pub fault: Fault,
    pub edit: Edit,
    /// Before this only the parser's state has mattered, and from `sight` on only the answers to the questions.
    pub(crate) from: usize,
    sight: usize,
    questions: Questions,
    work: usize,
}

/// Why there is no [`Mend`].
pub(crate) enum Setback {
    NeedsHistory,
    /// The result may depend on all errors and on the length of the text.
    NeedsAll,
}

impl Mend {
    #[inline]
    pub(crate) fn shift(&mut self, to: &dyn Fn(usize) -> usize) {
        self.fault.shift(to);
        self.edit.shift(to);
        (self.from, self.sight) = (to(self.from), to(self.sight));
        self.questions.shift(to);
    }

    /// Whether its search would go as it did in a text that has been changed from this offset on. The text is left as it is.
    #[inline]
    pub(crate) fn outlasts(&self, text: &mut String, changed: usize) -> bool {
        self.sight <= changed && self.questions.hold(text, 0)
    }
}

/// Whether the search for each had time to spare, by so wide a margin that moving the text cannot change it.
#[inline]
pub(crate) fn are_unhurried(mends: &[Mend], len: usize) -> bool {
    let mut spent = 0;
    (1..).zip(mends).all(|(count, mend)| {
        spent += mend.work;
        spent < allowance(len, count) / 2
    })
}

/// Repairs the first error from some state on that the `edits` of the `earlier` ones leave.
#[inline]
pub(crate) fn mend(
    (parser, pieces): (Stepper, Pieces<'_>),
    insertions: &'static InsertionTable,
    earlier: &[Mend],
    edits: &[Edit],
) -> Result<Mend, Setback> {
    let (starts_text, source) = (parser.is_at_start(), Text::new(pieces.lexer, insertions, pieces.text));
    let from = if starts_text { 0 } else { pieces.position };
    let mut repairer = Repairer::new(source, insertions, parser, Cursor::new(pieces, starts_text));
    repairer.edits = edits[edits.partition_point(|edit| edit.anchor < from)..].into();
    repairer.pairs = closers::pairs(repairer.table, insertions);
    let before: usize = earlier.iter().map(|mend| mend.work).sum();
    repairer.allowance = (allowance(repairer.source.len(), earlier.len() + 1) / 2).saturating_sub(before);
    if !matches!(repairer.read_on(usize::MAX), Halt::Error) {
        return Err(Setback::NeedsAll);
    }
    let mut search = Search::new(&mut repairer);
    let is_short = |search: &Search<'_, _>| !starts_text && (search.lowest < MARGIN || search.error < AROUND);
    if is_short(&search) {
        return Err(Setback::NeedsHistory);
    }
    let (fault, edit) = search.mend(earlier.len() + 1 == MAX_ERRORS);
    if is_short(&search) {
        return Err(Setback::NeedsHistory);
    }
    let edit = edit.filter(|_| repairer.has_time()).ok_or(Setback::NeedsAll)?;
    // Counting the history too keeps many errors from each having the whole text read again.
    let work = repairer.spent() + fault.position - from;
    let Looks { sight, questions, .. } = repairer.source.take_looks();
    Ok(Mend { fault, edit, from, sight, questions, work })
}
