//! Repairing one error for a tree, which knows the parser's state at places along the text.
//!
//! The result is what [`repair`](super::repair) would give there, provided that has time enough.

use alloc::string::String;

use super::closers::{self, WINDOW};
use super::pairs::NEAR_PAIR;
use super::repairer::{Halt, REREAD, Repairer};
use super::search::{AROUND, RepairSearch};
use super::source::{Edit, Source};
use super::text::{Looks, Text, TextPosition};
use super::{MAX_ERRORS, SyntaxError, allowance};
use crate::lexer::callbacks::Callbacks;
use crate::lexer::lexemes::Lexemes;
use crate::parser::stepper::Stepper;
use precede_format::insertions::InsertionTable;

/// How many tokens before the first that a search looks at must be known, and how many before the error that mostly is.
const MARGIN: usize = NEAR_PAIR + REREAD + 16;
pub(crate) const HISTORY: usize = WINDOW + MARGIN + 16;
const _: () = assert!(HISTORY > AROUND);

/// A repaired error, and what its repair depends on.
#[derive(Clone)]
pub struct KeptRepair {
    pub syntax_error: SyntaxError,
    pub edit: Edit,
    /// Before this only the parser's state has mattered, and from `lookahead_end` on only the answers to the callbacks.
    pub(crate) from: usize,
    lookahead_end: usize,
    callbacks: Callbacks,
    work: usize,
}

/// Why there is no [`KeptRepair`].
pub(crate) enum Setback {
    NeedsHistory,
    /// The result may depend on all errors and on the length of the text.
    NeedsAll,
}

impl KeptRepair {
    #[inline]
    pub(crate) fn shift(&mut self, to: &dyn Fn(usize) -> usize) {
        self.syntax_error.shift(to);
        self.edit.shift(to);
        (self.from, self.lookahead_end) = (to(self.from), to(self.lookahead_end));
        self.callbacks.shift(to);
    }

    /// Whether its search would go as it did in a text that has been changed from this offset on. The text is left as it is.
    #[inline]
    pub(crate) fn outlasts(&self, text: &mut String, changed: usize) -> bool {
        self.lookahead_end <= changed && self.callbacks.hold(text, 0)
    }
}

/// Whether the search for each had time to spare, by so wide a margin that moving the text cannot change it.
#[inline]
pub(crate) fn are_unhurried(repairs: &[KeptRepair], len: usize) -> bool {
    let mut spent = 0;
    (1..).zip(repairs).all(|(count, repair)| {
        spent += repair.work;
        spent < allowance(len, count) / 2
    })
}

/// Repairs the first error from some state on that the `edits` of the `earlier` ones leave.
#[inline]
pub(crate) fn repair(
    (parser, lexemes): (Stepper, Lexemes<'_>),
    insertions: &'static InsertionTable,
    earlier: &[KeptRepair],
    edits: &[Edit],
) -> Result<KeptRepair, Setback> {
    let (starts_text, source) = (parser.is_at_start(), Text::new(lexemes.lexer, insertions, lexemes.text));
    let from = if starts_text { 0 } else { lexemes.position };
    let mut repairer = Repairer::new(source, insertions, parser, TextPosition::new(lexemes, starts_text));
    repairer.edits = edits[edits.partition_point(|edit| edit.anchor < from)..].into();
    repairer.pairs = closers::pairs(repairer.table, insertions);
    let before: usize = earlier.iter().map(|repair| repair.work).sum();
    repairer.allowance = (allowance(repairer.source.len(), earlier.len() + 1) / 2).saturating_sub(before);
    if !matches!(repairer.read_on(usize::MAX), Halt::Error) {
        return Err(Setback::NeedsAll);
    }
    let mut search = RepairSearch::new(&mut repairer);
    let is_short = |search: &RepairSearch<'_, _>| !starts_text && (search.lowest < MARGIN || search.error < AROUND);
    if is_short(&search) {
        return Err(Setback::NeedsHistory);
    }
    let (syntax_error, edit) = search.repair(earlier.len() + 1 == MAX_ERRORS);
    if is_short(&search) {
        return Err(Setback::NeedsHistory);
    }
    let edit = edit.filter(|_| repairer.has_time()).ok_or(Setback::NeedsAll)?;
    // Counting the history too keeps many errors from each having the whole text read again.
    let work = repairer.spent() + syntax_error.position - from;
    let Looks { lookahead_end, callbacks, .. } = repairer.source.take_looks();
    Ok(KeptRepair { syntax_error, edit, from, lookahead_end, callbacks, work })
}
