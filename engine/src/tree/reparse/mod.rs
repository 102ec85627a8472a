//! Making a tree, and making it again after an edit.
//!
//! Every few hundred records a *checkpoint* keeps the parser's state, and starts a *run* of chunks. After an edit, parsing
//! starts at the checkpoint before it, and stops at an old one that it comes to in the same state (`reuse`). At an error,
//! recovery gets the last two thousand tokens, and the reading goes back to the edit that it has found.

mod builder;
mod changes;
mod reuse;

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use self::builder::{BuildStop, Builder};
use self::reuse::{Rest, checkpoint_before, first_to_see};
use crate::input::snapshot::EntryPoint;
use crate::lexer::lexemes::Lexemes;
use crate::parser::stack::FLOOR;
use crate::parser::stepper::Stepper;
use crate::repair::resumed::{self, HISTORY, KeptRepair, Setback, are_unhurried};
use crate::repair::source::Edit;
use crate::repair::text::Text;
use crate::repair::{keep, repair};
use crate::tree::store::chunk::{Checkpoint, ChunkWriter, PASSED, Record, Sort};
use crate::tree::store::rope::{Rope, Way};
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
    pub schema: &'static NodeSchema,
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
pub struct ParsedTree {
    pub rope: Rope,
    pub repairs: Option<Vec<KeptRepair>>,
}

struct Reparse<'a> {
    language: &'a Language,
    text: &'a str,
    max_depth: usize,
    rope: Rope,
    repairs: Vec<KeptRepair>,
    /// Those of the repairs that stand, in the order of the text.
    edits: Vec<Edit>,
    rest: Option<Rest<'a>>,
    /// How many chunks of the old tree are kept at its start and at its end.
    shared: [usize; 2],
    /// The farthest that a scan has looked far ahead.
    reach: usize,
}

impl Language {
    #[inline]
    pub fn parse(&self, text: &str) -> ParsedTree {
        Reparse::new(self, text, Rope::Empty, Vec::new())
            .finish(0)
            .map_or_else(|| self.parse_whole(text), |(parsed, _)| parsed)
    }

    /// The same from the tree before an edit, and the range in which the two differ.
    #[inline]
    pub fn reparse(
        &self,
        rope: &Rope,
        repairs: Option<&[KeptRepair]>,
        text: &mut String,
        change: &Change,
    ) -> (ParsedTree, Range<usize>) {
        let (parsed, shared) = match repairs {
            Some(repairs) => {
                let (start, count) = reuse::restart(rope, repairs, text, change);
                let rest = Some(Rest::new(rope, repairs, change));
                let reparse = Reparse { rest, ..Reparse::new(self, text, rope.clone(), repairs[..count].into()) };
                reparse.finish(start).unwrap_or_else(|| (self.parse_whole(text), [0; 2]))
            }
            None => (self.parse(text), [0; 2]),
        };
        let changed = changes::changed([rope, &parsed.rope], self.schema, shared, change);
        (parsed, changed)
    }

    #[inline]
    fn parse_whole(&self, text: &str) -> ParsedTree {
        let edits = repair(
            Text::new(self.entry.lexer, self.insertions, text),
            self.entry.table,
            self.insertions,
            self.entry.start,
            self.max_depth,
        )
        .edits;
        let mut reparse = Reparse { edits, max_depth: usize::MAX, ..Reparse::new(self, text, Rope::Empty, Vec::new()) };
        let rope = if reparse.read_from(0) == BuildStop::Accepted { reparse.rope } else { self.wreck(text.len()) };
        ParsedTree { rope, repairs: None }
    }

    /// A root with nothing in it but text that was passed over, for when recovery has found no way to the end.
    #[inline]
    fn wreck(&self, len: usize) -> Rope {
        let (table, mut writer) = (self.entry.table, ChunkWriter::new(0));
        let starts = |symbol: Symbol| table.rules().find(|&(_, rule)| table.right(rule).next() == Some(symbol));
        let (accepting, rule) = starts(table.symbol(self.entry.start)).expect("each bottom has a rule");
        let start = table.right(rule).nth(1).expect("that has the start symbol");
        let is_renamed =
            |rule: RuleId| self.schema.kind(rule).is_none_or(|kind| self.schema.name(table, kind) != table.name(start));
        let own = table.rules().filter(|(_, rule)| rule.left() == start).map(|(number, _)| number);
        let own = own.min_by_key(|&rule| is_renamed(rule)).unwrap_or(accepting);
        let first = if table.is_token(start) { (Sort::Missing, start.0) } else { (Sort::Phrase, own.0) };
        let passed = (len > 0).then_some(((Sort::Trivia, PASSED), FLOOR - 1, len));
        let records = [(first, FLOOR, 0), ((Sort::Phrase, accepting.0), FLOOR - 1, 0)].into_iter().chain(passed);
        for ((sort, what), slot, end) in records.chain([((Sort::Token, END.0), FLOOR, len)]) {
            writer.push(Record { sort, what, label: start, key: 2 * slot, end });
        }
        writer.take().fold(Rope::Empty, |rope, chunk| rope.join(Rope::Chunk(chunk.into())))
    }

    /// The parser and the lexer at a checkpoint with this offset, or else at the start.
    #[inline]
    fn resume<'a>(&self, text: &'a str, checkpoint: Option<(&Checkpoint, usize)>) -> (Stepper, Lexemes<'a>) {
        self.entry.resume(text, checkpoint.map(|(checkpoint, offset)| (&checkpoint.snapshot, offset)))
    }
}

impl<'a> Reparse<'a> {
    #[inline]
    fn new(language: &'a Language, text: &'a str, rope: Rope, repairs: Vec<KeptRepair>) -> Self {
        let mut edits = Vec::new();
        repairs.iter().for_each(|repair| keep(&mut edits, repair.edit.clone(), text.len()));
        let max_depth = language.max_depth;
        Self { language, text, max_depth, rope, repairs, edits, rest: None, shared: [usize::MAX, 0], reach: 0 }
    }

    /// Parses from the checkpoint before an offset, and repairs each error.
    #[inline]
    fn finish(mut self, mut start: usize) -> Option<(ParsedTree, [usize; 2])> {
        loop {
            match self.read_from(start) {
                BuildStop::Accepted if are_unhurried(&self.repairs, self.text.len()) => {
                    return Some((ParsedTree { rope: self.rope, repairs: Some(self.repairs) }, self.shared));
                }
                BuildStop::Error => {
                    let repair = self.repair()?;
                    start = repair.edit.anchor;
                    keep(&mut self.edits, repair.edit.clone(), self.text.len());
                    self.repairs.push(repair);
                }
                BuildStop::Accepted | BuildStop::TooDeep => return None,
            }
        }
    }

    /// Repairs the error at which the rope ends.
    #[inline]
    fn repair(&self) -> Option<KeptRepair> {
        let (rope, language) = (&self.rope, self.language);
        let recent = rope.find(0..usize::MAX, Way::Back, &|chunks, before| {
            chunks.has_checkpoint && before.tokens + HISTORY <= rope.summary().tokens
        });
        // A scan from further back that has come as far as that may have to be made again.
        let slack = language.entry.lexer.slack();
        let offset = recent.map_or(0, |(_, before)| {
            first_to_see(rope, before.bytes + slack).map_or(0, |first| first.min(before.bytes))
        });
        let from = |offset: usize| {
            let checkpoint = checkpoint_before(rope, offset).map(|(checkpoint, before)| (checkpoint, before.bytes));
            resumed::repair(language.resume(self.text, checkpoint), language.insertions, &self.repairs, &self.edits)
        };
        match from(offset) {
            Err(Setback::NeedsHistory) => from(0).ok(),
            outcome => outcome.ok(),
        }
    }

    /// Drops the chunks from the checkpoint before an offset on, and reads from there.
    #[inline]
    fn read_from(&mut self, offset: usize) -> BuildStop {
        let found = checkpoint_before(&self.rope, offset);
        let (chunks, start) = found.map_or((0, 0), |(_, before)| (before.chunks, before.bytes));
        let state = self.language.resume(self.text, found.map(|(checkpoint, _)| (checkpoint, start)));
        let mut builder = Builder::new(self.language, state, start, self.max_depth);
        (self.rope, self.shared[0]) = (self.rope.slice(0..chunks), self.shared[0].min(chunks));
        let mut seam = self.rest.as_mut().and_then(|rest| rest.seam_after(start));
        loop {
            let (position, goal) = (builder.lexemes.position, self.language.run + builder.parser.len());
            let next = self.edits.get(self.edits.partition_point(|edit| edit.range.start < position));
            let limit = next.map_or(usize::MAX, |edit| edit.anchor).min(seam.map_or(usize::MAX, |seam| seam.position));
            let outcome = match next {
                Some(edit) if edit.anchor <= position => builder.pass(edit),
                _ => builder.read(limit, if builder.writer.len() < goal { goal } else { 2 * goal }),
            };
            if let Err(halt) = outcome {
                builder.cut(&mut self.rope);
                return halt;
            }
            let (position, records) = (builder.lexemes.position, builder.writer.len());
            if builder.lookahead_end() > position + self.language.entry.lexer.slack() {
                self.reach = self.reach.max(builder.lookahead_end());
            }
            if let Some((rest, passed)) = self.rest.as_mut().zip(seam).filter(|(_, seam)| seam.position <= position) {
                let later = (passed.position == position)
                    .then(|| rest.meets(passed, &builder, &self.repairs, self.reach))
                    .flatten();
                if let Some(later) = later.filter(|_| records >= self.language.run / 4) {
                    builder.cut(&mut self.rope);
                    self.shared[1] = rest.rope.summary().chunks - passed.before.chunks;
                    self.rope = core::mem::take(&mut self.rope).join(rest.rope.slice(passed.before.chunks..usize::MAX));
                    self.repairs.extend(later.iter().map(|repair| rest.moved(repair)));
                    return BuildStop::Accepted;
                }
                seam = rest.seam_after(position);
            }
            let is_near_seam = seam.is_some_and(|seam| seam.position - position < (position - builder.start) / 2);
            if records >= if is_near_seam { 2 * goal } else { goal } {
                builder.cut(&mut self.rope);
            }
        }
    }
}
