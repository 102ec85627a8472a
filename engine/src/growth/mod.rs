//! Making a tree, and making it again after an edit.
//!
//! Every few hundred records a *checkpoint* keeps the parser's state, and starts a *run* of pages. After an edit, parsing
//! starts at the checkpoint before it, and stops at an old one that it comes to in the same state (`reuse`). At an error,
//! recovery gets the last two thousand tokens, and the reading goes back to the edit that it has found.

mod changes;
mod reader;
mod reuse;

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use self::reader::{Halt, Reader};
use self::reuse::{Rest, checkpoint_before, first_to_see};
use crate::input::snapshot::EntryPoint;
use crate::lexer::pieces::Pieces;
use crate::nodes::page::{Checkpoint, PASSED, Pager, Record, Sort};
use crate::nodes::spine::{Spine, Way};
use crate::parser::stack::FLOOR;
use crate::parser::stepper::Stepper;
use crate::recovery::resumed::{self, HISTORY, Mend, Setback, are_unhurried};
use crate::recovery::source::Edit;
use crate::recovery::text::Text;
use crate::recovery::{keep, repair};
use precede_format::insertions::InsertionTable;
use precede_format::schema::NodeSchema;
use precede_format::{END, RuleId, Symbol};

/// How many records a run has, beside one for each slot of the stack. Near an old checkpoint it may have a quarter of that,
/// or twice as many, so that edits leave no splinters.
pub const RUN: usize = 256;

/// An entry point of a grammar.
#[derive(Clone, Copy)]
pub struct Language {
    pub entry: EntryPoint,
    pub insertions: &'static InsertionTable,
    pub shapes: &'static NodeSchema,
    pub max_depth: usize,
    /// [`RUN`], or less in a test.
    pub run: usize,
}

/// An edit by the user.
pub struct Change {
    pub span: Range<usize>,
    pub len: usize,
}

impl Change {
    /// Where an offset from the end of the span on has gone.
    #[inline]
    fn shift(&self, offset: usize) -> usize {
        (offset - self.span.len()).saturating_add(self.len)
    }
}

/// The records of a text, and its errors. Without those nothing is reused: a text that is too deep, or that uses up
/// the time for its errors, is repaired as a whole.
pub struct Grown {
    pub spine: Spine,
    pub mends: Option<Vec<Mend>>,
}

struct Growth<'a> {
    language: &'a Language,
    text: &'a str,
    max_depth: usize,
    spine: Spine,
    mends: Vec<Mend>,
    /// Those of the mends that stand, in the order of the text.
    edits: Vec<Edit>,
    rest: Option<Rest<'a>>,
    /// How many pages of the old tree are kept at its start and at its end.
    shared: [usize; 2],
    /// The farthest that a scan has looked far ahead.
    reach: usize,
}

impl Language {
    #[inline]
    pub fn grow(&self, text: &str) -> Grown {
        Growth::new(self, text, Spine::Empty, Vec::new())
            .finish(0)
            .map_or_else(|| self.grow_whole(text), |(grown, _)| grown)
    }

    /// The same from the tree before an edit, and the range in which the two differ.
    #[inline]
    pub fn regrow(
        &self,
        spine: &Spine,
        mends: Option<&[Mend]>,
        text: &mut String,
        change: &Change,
    ) -> (Grown, Range<usize>) {
        let (grown, shared) = match mends {
            Some(mends) => {
                let (start, count) = reuse::restart(spine, mends, text, change);
                let rest = Some(Rest::new(spine, mends, change));
                let growth = Growth { rest, ..Growth::new(self, text, spine.clone(), mends[..count].into()) };
                growth.finish(start).unwrap_or_else(|| (self.grow_whole(text), [0; 2]))
            }
            None => (self.grow(text), [0; 2]),
        };
        let changed = changes::changed([spine, &grown.spine], self.shapes, shared, change);
        (grown, changed)
    }

    #[inline]
    fn grow_whole(&self, text: &str) -> Grown {
        let edits = repair(
            Text::new(self.entry.lexer, self.insertions, text),
            self.entry.table,
            self.insertions,
            self.entry.start,
            self.max_depth,
        )
        .edits;
        let mut growth = Growth { edits, max_depth: usize::MAX, ..Growth::new(self, text, Spine::Empty, Vec::new()) };
        let spine = if growth.read_from(0) == Halt::Accepted { growth.spine } else { self.wreck(text.len()) };
        Grown { spine, mends: None }
    }

    /// A root with nothing in it but text that was passed over, for when recovery has found no way to the end.
    #[inline]
    fn wreck(&self, len: usize) -> Spine {
        let (table, mut pager) = (self.entry.table, Pager::new(0));
        let starts = |symbol: Symbol| table.rules().find(|&(_, rule)| table.right(rule).next() == Some(symbol));
        let (accepting, rule) = starts(table.symbol(self.entry.start)).expect("each bottom has a rule");
        let start = table.right(rule).nth(1).expect("that has the start symbol");
        let is_renamed =
            |rule: RuleId| self.shapes.kind(rule).is_none_or(|kind| self.shapes.name(table, kind) != table.name(start));
        let own = table.rules().filter(|(_, rule)| rule.left() == start).map(|(number, _)| number);
        let own = own.min_by_key(|&rule| is_renamed(rule)).unwrap_or(accepting);
        let first = if table.is_token(start) { (Sort::Missing, start.0) } else { (Sort::Phrase, own.0) };
        let passed = (len > 0).then_some(((Sort::Extra, PASSED), FLOOR - 1, len));
        let records = [(first, FLOOR, 0), ((Sort::Phrase, accepting.0), FLOOR - 1, 0)].into_iter().chain(passed);
        for ((sort, what), slot, end) in records.chain([((Sort::Token, END.0), FLOOR, len)]) {
            pager.push(Record { sort, what, label: start, key: 2 * slot, end });
        }
        pager.take().fold(Spine::Empty, |spine, page| spine.join(Spine::Page(page.into())))
    }

    /// The parser and the lexer at a checkpoint with this offset, or else at the start.
    #[inline]
    fn resume<'a>(&self, text: &'a str, checkpoint: Option<(&Checkpoint, usize)>) -> (Stepper, Pieces<'a>) {
        self.entry.resume(text, checkpoint.map(|(checkpoint, offset)| (&checkpoint.snapshot, offset)))
    }
}

impl<'a> Growth<'a> {
    #[inline]
    fn new(language: &'a Language, text: &'a str, spine: Spine, mends: Vec<Mend>) -> Self {
        let mut edits = Vec::new();
        mends.iter().for_each(|mend| keep(&mut edits, mend.edit.clone(), text.len()));
        let max_depth = language.max_depth;
        Self { language, text, max_depth, spine, mends, edits, rest: None, shared: [usize::MAX, 0], reach: 0 }
    }

    /// Parses from the checkpoint before an offset, and mends each error.
    #[inline]
    fn finish(mut self, mut start: usize) -> Option<(Grown, [usize; 2])> {
        loop {
            match self.read_from(start) {
                Halt::Accepted if are_unhurried(&self.mends, self.text.len()) => {
                    return Some((Grown { spine: self.spine, mends: Some(self.mends) }, self.shared));
                }
                Halt::Error => {
                    let mend = self.mend()?;
                    start = mend.edit.anchor;
                    keep(&mut self.edits, mend.edit.clone(), self.text.len());
                    self.mends.push(mend);
                }
                Halt::Accepted | Halt::TooDeep => return None,
            }
        }
    }

    /// Repairs the error at which the spine ends.
    #[inline]
    fn mend(&self) -> Option<Mend> {
        let (spine, language) = (&self.spine, self.language);
        let recent = spine.find(0..usize::MAX, Way::Back, &|pages, before| {
            pages.has_checkpoint && before.tokens + HISTORY <= spine.summary().tokens
        });
        // A scan from further back that has come as far as that may have to be made again.
        let slack = language.entry.lexer.slack();
        let offset = recent.map_or(0, |(_, before)| {
            first_to_see(spine, before.bytes + slack).map_or(0, |first| first.min(before.bytes))
        });
        let from = |offset: usize| {
            let checkpoint = checkpoint_before(spine, offset).map(|(checkpoint, before)| (checkpoint, before.bytes));
            resumed::mend(language.resume(self.text, checkpoint), language.insertions, &self.mends, &self.edits)
        };
        match from(offset) {
            Err(Setback::NeedsHistory) => from(0).ok(),
            outcome => outcome.ok(),
        }
    }

    /// Drops the pages from the checkpoint before an offset on, and reads from there.
    #[inline]
    fn read_from(&mut self, offset: usize) -> Halt {
        let found = checkpoint_before(&self.spine, offset);
        let (pages, start) = found.map_or((0, 0), |(_, before)| (before.pages, before.bytes));
        let state = self.language.resume(self.text, found.map(|(checkpoint, _)| (checkpoint, start)));
        let mut reader = Reader::new(self.language, state, start, self.max_depth);
        (self.spine, self.shared[0]) = (self.spine.slice(0..pages), self.shared[0].min(pages));
        let mut seam = self.rest.as_mut().and_then(|rest| rest.seam_after(start));
        loop {
            let (position, goal) = (reader.pieces.position, self.language.run + reader.parser.len());
            let next = self.edits.get(self.edits.partition_point(|edit| edit.range.start < position));
            let limit = next.map_or(usize::MAX, |edit| edit.anchor).min(seam.map_or(usize::MAX, |seam| seam.position));
            let outcome = match next {
                Some(edit) if edit.anchor <= position => reader.pass(edit),
                _ => reader.read(limit, if reader.pager.len() < goal { goal } else { 2 * goal }),
            };
            if let Err(halt) = outcome {
                reader.cut(&mut self.spine);
                return halt;
            }
            let (position, records) = (reader.pieces.position, reader.pager.len());
            if reader.sight() > position + self.language.entry.lexer.slack() {
                self.reach = self.reach.max(reader.sight());
            }
            if let Some((rest, passed)) = self.rest.as_mut().zip(seam).filter(|(_, seam)| seam.position <= position) {
                let later = (passed.position == position)
                    .then(|| rest.meets(passed, &reader, &self.mends, self.reach))
                    .flatten();
                if let Some(later) = later.filter(|_| records >= self.language.run / 4) {
                    reader.cut(&mut self.spine);
                    self.shared[1] = rest.spine.summary().pages - passed.before.pages;
                    self.spine =
                        core::mem::take(&mut self.spine).join(rest.spine.slice(passed.before.pages..usize::MAX));
                    self.mends.extend(later.iter().map(|mend| rest.moved(mend)));
                    return Halt::Accepted;
                }
                seam = rest.seam_after(position);
            }
            let is_near_seam = seam.is_some_and(|seam| seam.position - position < (position - reader.start) / 2);
            if records >= if is_near_seam { 2 * goal } else { goal } {
                reader.cut(&mut self.spine);
            }
        }
    }
}
