//! Making a tree, and making it again after an edit.
//!
//! Every few hundred records a *checkpoint* keeps the parser's state, and starts a *run* of chunks. After an edit, parsing
//! starts at the checkpoint before it. At each old checkpoint it takes over the runs that would come out the same (`reuse`).
//! At an error, recovery gets the last 1,200 tokens, and the reading goes back to the edit that it has found (`recovery`).

mod builder;
mod changes;
mod checkpoints;
mod closers;
mod floor;
mod lines;
mod recovery;
mod reuse;

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use self::builder::{BuildStop, Builder};
use self::recovery::{KeptRepair, OldRepair};
use self::reuse::{Stretch, first_changed, run_after};
use crate::input::snapshot::EntryPoint;
use crate::lexer::lexemes::Lexemes;
use crate::parser::stack::FLOOR;
use crate::parser::stepper::Stepper;
use crate::repair::source::Edit;
use crate::repair::text::Text;
use crate::repair::{MAX_ERRORS, Repaired, SyntaxError, keep, overrules, repair, replay};
use crate::tree::store::chunk::{ChunkWriter, PASSED, Record, Sort};
use crate::tree::store::rope::Rope;
use precede_format::insertions::InsertionTable;
use precede_format::schema::NodeSchema;
use precede_format::{END, RuleId, Symbol};

/// How many records a run has, beside one for each slot of the stack. Near an old checkpoint it may have a quarter of that,
/// or twice as many, so that edits leave no splinters.
pub const RUN: usize = 256;

/// A parser and a lexer, right after a token.
type Configuration<'a> = (Stepper, Lexemes<'a>);

/// An entry point of a grammar.
#[derive(Clone, Copy)]
pub struct Language {
    pub entry: EntryPoint,
    pub insertions: &'static InsertionTable,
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

    /// Where any offset has gone.
    #[inline]
    fn moved(&self, offset: usize) -> usize {
        if offset > self.span.end { self.shift(offset) } else { offset.min(self.span.start) }
    }
}

/// The repairs of a text, in the order of their errors.
#[derive(Default)]
pub struct Repairs(Vec<KeptRepair>);

impl Repairs {
    /// The errors of a text of this length.
    #[inline]
    pub fn errors(&self, len: usize) -> impl Iterator<Item = SyntaxError> {
        self.0.iter().enumerate().map(move |(index, repair)| {
            let is_overruled =
                self.0[index + 1..].last().is_some_and(|last| overrules(&last.edit, len, repair.edit.anchor));
            if is_overruled { repair.syntax_error.without_repair() } else { repair.syntax_error.clone() }
        })
    }
}

/// The records of a text, and its repairs. Without those nothing is reused: a text that is too deep, or that has an error
/// with no repair nearby, is repaired as a whole.
pub struct ParsedTree {
    pub rope: Rope,
    pub repairs: Option<Repairs>,
}

struct Reparse<'a> {
    language: &'a Language,
    text: &'a str,
    max_depth: usize,
    repairs: Vec<KeptRepair>,
    /// Those of the repairs that stand, in the order of the text.
    edits: Vec<Edit>,
    /// What is left of the tree before the edit.
    stretches: &'a [Stretch<'a>],
    old_repairs: &'a [OldRepair],
}

/// The text as far as it can be read with some edits.
struct Reading {
    rope: Rope,
    stop: BuildStop,
    /// The parser there, and where the token starts and ends that it has stopped at.
    parser: Stepper,
    token: Range<usize>,
}

impl Language {
    #[inline]
    pub fn parse(&self, schema: &NodeSchema, text: &str) -> ParsedTree {
        Reparse::new(self, text).finish(&Rope::default(), 0).unwrap_or_else(|| self.parse_whole(schema, text))
    }

    /// A text as it is repaired for a tree.
    #[inline]
    pub fn repair(&self, text: &str) -> Repaired {
        let Some(repairs) = Reparse::new(self, text).finish(&Rope::default(), 0).and_then(|parsed| parsed.repairs)
        else {
            return self.repair_whole(text);
        };
        let (syntax_errors, mut edits) = (repairs.errors(text.len()).collect(), Vec::new());
        repairs.0.into_iter().for_each(|repair| keep(&mut edits, repair.edit, text.len()));
        let repaired_tokens = replay(self.entry.begin(text), self.insertions, &edits);
        Repaired { repaired_tokens, edits, syntax_errors, cut: None }
    }

    /// The tree after an edit, and the range in which the two differ.
    #[inline]
    pub fn reparse(
        &self,
        schema: &NodeSchema,
        (rope, repairs): (&Rope, Option<&Repairs>),
        text: &mut String,
        change: &Change,
    ) -> (ParsedTree, Range<usize>) {
        let parsed = match repairs {
            Some(repairs) => self.mend(rope, repairs, text, change).unwrap_or_else(|| self.parse_whole(schema, text)),
            None => self.parse(schema, text),
        };
        let changed = changes::changed([rope, &parsed.rope], schema, change);
        (parsed, changed)
    }

    #[inline]
    fn mend(&self, rope: &Rope, repairs: &Repairs, text: &mut String, change: &Change) -> Option<ParsedTree> {
        let changed = first_changed(rope, text, change);
        let old_repairs: Vec<OldRepair> = repairs.0.iter().map(|repair| repair.after(change, changed, text)).collect();
        let mut old_edits = Vec::new();
        old_repairs.iter().for_each(|old| keep(&mut old_edits, old.repair.edit.clone(), text.len()));
        let stretches = &Stretch::around(rope, &old_edits, change, changed);
        let mut reparse = Reparse { stretches, old_repairs: &old_repairs, ..Reparse::new(self, text) };
        let count = reparse.keep_repairs_before(changed);
        let start = repairs.0[count..].iter().map(|repair| repair.edit.anchor).fold(changed, usize::min);
        reparse.finish(rope, start)
    }

    #[inline]
    fn repair_whole(&self, text: &str) -> Repaired {
        let Self { entry, insertions, max_depth, .. } = *self;
        repair(Text::new(entry.lexer, insertions, text), entry.table, insertions, entry.start, max_depth)
    }

    #[inline]
    fn parse_whole(&self, schema: &NodeSchema, text: &str) -> ParsedTree {
        let reparse =
            Reparse { edits: self.repair_whole(text).edits, max_depth: usize::MAX, ..Reparse::new(self, text) };
        let Reading { rope, stop, .. } = reparse.read(&Rope::default(), 0, &[]);
        ParsedTree {
            rope: if stop == BuildStop::Accepted { rope } else { self.wreck(schema, text.len()) },
            repairs: None,
        }
    }

    /// A root with nothing in it but text that was passed over, for when recovery has found no way to the end.
    #[inline]
    fn wreck(&self, schema: &NodeSchema, len: usize) -> Rope {
        let (table, mut writer) = (self.entry.table, ChunkWriter::new(0));
        let starts = |symbol: Symbol| table.rules().find(|&(_, rule)| table.right(rule).next() == Some(symbol));
        let (accepting, rule) = starts(table.symbol(self.entry.start)).expect("each bottom has a rule");
        let start = table.right(rule).nth(1).expect("that has the start symbol");
        let is_renamed =
            |rule: RuleId| schema.kind(rule).is_none_or(|kind| schema.name(table, kind) != table.name(start));
        let own = table.rules().filter(|(_, rule)| rule.left() == start).map(|(number, _)| number);
        let own = own.min_by_key(|&rule| is_renamed(rule)).unwrap_or(accepting);
        let first = if table.is_token(start) { (Sort::Missing, start.0) } else { (Sort::Phrase, own.0) };
        let passed = (len > 0).then_some(((Sort::Trivia, PASSED), FLOOR - 1, len));
        let records = [(first, FLOOR, 0), ((Sort::Phrase, accepting.0), FLOOR - 1, 0)].into_iter().chain(passed);
        for ((sort, what), slot, end) in records.chain([((Sort::Token, END.0), FLOOR, len)]) {
            writer.push(Record { sort, what, label: start, key: 2 * slot, end });
        }
        writer.take(|_| ())
    }
}

impl<'a> Reparse<'a> {
    #[inline]
    fn new(language: &'a Language, text: &'a str) -> Self {
        let (max_depth, repairs, edits) = (language.max_depth, Vec::new(), Vec::new());
        Self { language, text, max_depth, repairs, edits, stretches: &[], old_repairs: &[] }
    }

    /// Parses from a rope's checkpoint before an offset, and repairs each error.
    #[inline]
    fn finish(mut self, rope: &Rope, start: usize) -> Option<ParsedTree> {
        let mut reading = self.read(rope, start, self.stretches);
        loop {
            reading = match reading.stop {
                BuildStop::Accepted => {
                    return Some(ParsedTree { rope: reading.rope, repairs: Some(Repairs(self.repairs)) });
                }
                BuildStop::Error(_) if self.repairs.len() < MAX_ERRORS => self.repair(reading)?,
                BuildStop::Error(_) | BuildStop::TooDeep => return None,
            };
        }
    }

    /// Reads again from an offset on, after a reading has met an error.
    #[inline]
    fn read_again(&self, earlier: &Reading, offset: usize) -> Reading {
        let stretches = [&[Stretch::before_error(&earlier.rope)], self.stretches].concat();
        self.read(&earlier.rope, offset, &stretches)
    }

    /// Takes a rope up to the checkpoint before an offset, and reads from there.
    #[inline]
    fn read(&self, earlier: &Rope, offset: usize, stretches: &[Stretch<'_>]) -> Reading {
        let (language, checkpoint) = (self.language, earlier.checkpoint_before(offset));
        let builder_at = |state, start: usize| Builder::new((language, stretches), state, start, self.max_depth);
        let mut builder = builder_at(language.entry.resume_at(self.text, earlier, checkpoint), checkpoint.bytes);
        let (mut rope, mut seam) = (earlier.slice(0..checkpoint.chunks), run_after(stretches, checkpoint.bytes));
        let stop = loop {
            let (position, goal) = (builder.lexemes.position, language.run + builder.parser.len());
            let next = self.edits.get(self.edits.partition_point(|edit| edit.range.start < position));
            let limit = next.map_or(usize::MAX, |edit| edit.anchor).min(seam.map_or(usize::MAX, |seam| seam.position));
            let outcome = match next {
                Some(edit) if edit.anchor <= position => builder.pass(edit),
                _ => builder.read(limit, if builder.writer.len() < goal { goal } else { 2 * goal }),
            };
            if let Err(stop) = outcome {
                rope.append(builder.cut());
                break stop;
            }
            let (position, records) = (builder.lexemes.position, builder.writer.len());
            if let Some(passed) = seam.filter(|seam| seam.position <= position) {
                if passed.position == position && records >= language.run / 4 {
                    rope.append(builder.cut());
                    if let Some(reused) = passed.runs(&builder, language, &self.edits) {
                        rope.append(reused.rope);
                        let Some(state) = reused.next else { break BuildStop::Accepted };
                        builder = builder_at(state, rope.summary().bytes);
                    }
                }
                seam = run_after(stretches, builder.lexemes.position);
                continue;
            }
            let is_near_seam = seam.is_some_and(|seam| seam.position - position < (position - builder.run.start) / 2);
            if records >= if is_near_seam { 2 * goal } else { goal } {
                rope.append(builder.cut());
            }
        };
        Reading { rope, stop, token: builder.covered()..builder.lexemes.position, parser: builder.parser }
    }
}
