//! Parsing a text into chunks, from a checkpoint on.

use alloc::vec::Vec;

use super::Language;
use crate::input::snapshot::Snapshot;
use crate::lexer::callbacks::Callbacks;
use crate::lexer::lexemes::{Lexeme, Lexemes};
use crate::lexer::scanned::ScannedToken;
use crate::parser::stack::FLOOR;
use crate::parser::stepper::Stepper;
use crate::repair::source::Edit;
use crate::repair::text::Text;
use crate::repair::token::Origin;
use crate::sinks::Step;
use crate::tree::store::chunk::{Checkpoint, ChunkWriter, MARK, PASSED, Record, Sort};
use crate::tree::store::rope::Rope;
use precede_format::table::RuleSort;
use precede_format::{END, Symbol};

/// Why a builder cannot go on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum BuildStop {
    Accepted,
    Error,
    TooDeep,
}

pub(super) struct Builder<'a> {
    language: &'a Language,
    pub(super) parser: Stepper,
    pub(super) lexemes: Lexemes<'a>,
    /// The stack may not grow to this.
    ceiling: usize,
    /// The kinds for the end of a line and for a dedent, which stand before any trivia.
    closers: [Symbol; 2],
    pub(super) writer: ChunkWriter,
    /// The trivia since the last token, and their ends.
    trivia: Vec<(u16, usize)>,
    /// Where the open run starts, the state there, and what it depends on so far.
    pub(super) start: usize,
    checkpoint: Checkpoint,
    callbacks: Callbacks,
    lookahead_end: usize,
}

#[inline]
fn checkpoint(parser: &Stepper, lexemes: &Lexemes<'_>) -> Checkpoint {
    Checkpoint { snapshot: Snapshot::of(parser, lexemes), callbacks: Callbacks::default(), lookahead_end: 0 }
}

impl<'a> Builder<'a> {
    #[inline]
    pub(super) fn new(
        language: &'a Language,
        (parser, lexemes): (Stepper, Lexemes<'a>),
        start: usize,
        max_depth: usize,
    ) -> Self {
        let layout = language.entry.lexer.layout();
        Self {
            language,
            ceiling: max_depth.saturating_add(FLOOR),
            closers: layout.map_or([Symbol::default(); 2], |[newline, _, dedent]| [newline, dedent]),
            writer: ChunkWriter::new(start),
            trivia: (lexemes.position > start).then_some((MARK, lexemes.position)).into_iter().collect(),
            start,
            checkpoint: checkpoint(&parser, &lexemes),
            callbacks: Callbacks::default(),
            lookahead_end: 0,
            parser,
            lexemes,
        }
    }

    /// How far the lexer has looked.
    #[inline]
    pub(super) fn lookahead_end(&self) -> usize {
        self.lookahead_end.max(self.lexemes.lookahead_end())
    }

    /// Makes all steps up to the shift of a token that ends here.
    #[inline]
    fn take(&mut self, sort: Sort, kind: Symbol, end: usize) -> Result<(), BuildStop> {
        let (table, writer, ceiling) = (self.parser.table, &mut self.writer, self.ceiling);
        let (mut solid, mut last) = (self.parser.len() - 1, (Symbol::default(), 0));
        let is_read = self.parser.tell(kind, &mut |Step { top, rule, slot, .. }| {
            last = (table.symbol(top), slot);
            if let Some(rule) = rule.filter(|_| slot < ceiling) {
                let key = 2 * slot + usize::from(table.rule(rule).is(RuleSort::Appends));
                writer.push(Record { sort: Sort::Phrase, what: rule.0, label: last.0, key, end: writer.end() });
                solid = solid.min(slot);
            }
            slot < ceiling
        });
        let (label, slot) = last;
        if !is_read {
            return Err(if slot < ceiling { BuildStop::Error } else { BuildStop::TooDeep });
        }
        let is_closer = kind == self.closers[0] || kind == self.closers[1];
        if !is_closer {
            for &(what, end) in &self.trivia {
                self.writer.push(Record { sort: Sort::Trivia, what, label, key: 2 * solid, end });
            }
            self.trivia.clear();
        }
        let end = if is_closer { self.writer.end() } else { end };
        self.writer.push(Record { sort, what: kind.0, label, key: 2 * slot, end });
        if kind == END { Err(BuildStop::Accepted) } else { Ok(()) }
    }

    /// Reads tokens of the text: at least one, and on until it has come to `position` or the run has so many records.
    #[inline]
    pub(super) fn read(&mut self, position: usize, records: usize) -> Result<(), BuildStop> {
        loop {
            let Lexeme { scanned: ScannedToken { kind, end, .. }, is_made, .. } = self.lexemes.read(&mut self.parser);
            self.lexemes.callbacks(&mut self.callbacks);
            if kind.is_skip() {
                self.trivia.push((kind.0 - Symbol::SKIP.0, end));
                continue;
            }
            self.take(Sort::Token, kind, end)?;
            if !is_made && (end >= position || self.writer.len() >= records) {
                return Ok(());
            }
        }
    }

    /// Reads through an edit, and the token after it.
    #[inline]
    pub(super) fn pass(&mut self, edit: &Edit) -> Result<(), BuildStop> {
        let mut source = Text::new(self.language.entry.lexer, self.language.insertions, self.lexemes.text);
        self.lookahead_end = self.lookahead_end();
        let lexemes = source.pass(&self.parser, &mut self.lexemes, edit).ok_or(BuildStop::Error)?;
        let (looks, range) = (source.take_looks(), &edit.range);
        self.lookahead_end = self.lookahead_end.max(looks.lookahead_end);
        self.callbacks.append(looks.callbacks);
        for lexeme in lexemes {
            let is_skipped = lexeme.kind.is_skip();
            if is_skipped && lexeme.start < range.start {
                self.trivia.push((lexeme.kind.0 - Symbol::SKIP.0, lexeme.end.min(range.start)));
            }
            let is_beyond = if is_skipped {
                lexeme.end > range.end
            } else {
                lexeme.origin == Origin::Input && lexeme.start >= range.end
            };
            if (is_beyond || lexeme.is_inserted()) && self.covered() < range.end {
                self.trivia.push((PASSED, range.end));
            }
            match lexeme.origin {
                _ if is_skipped => {
                    self.trivia.extend(is_beyond.then_some((lexeme.kind.0 - Symbol::SKIP.0, lexeme.end)))
                }
                Origin::Input => self.take(Sort::Token, lexeme.kind, lexeme.end)?,
                Origin::Layout => self.take(Sort::Token, lexeme.kind, self.covered())?,
                Origin::Inserted | Origin::Forced => self.take(Sort::Missing, lexeme.kind, self.covered())?,
            }
        }
        Ok(())
    }

    /// How far the records and the trivia reach.
    #[inline]
    fn covered(&self) -> usize {
        self.trivia.last().map_or(self.writer.end(), |trivia| trivia.1)
    }

    /// Ends the run, and adds its chunks to a rope. One that an error has stopped gets a record if it has none.
    #[inline]
    pub(super) fn cut(&mut self, rope: &mut Rope) {
        if self.writer.len() == 0 {
            self.writer.push(Record { sort: Sort::Token, what: END.0, label: END, key: 0, end: self.start });
        }
        let start = core::mem::replace(&mut self.start, self.writer.end());
        self.callbacks.shift(&|at| at - start);
        let mut first = Some(Checkpoint {
            lookahead_end: self.lookahead_end() - start,
            callbacks: core::mem::take(&mut self.callbacks),
            ..core::mem::replace(&mut self.checkpoint, checkpoint(&self.parser, &self.lexemes))
        });
        self.lookahead_end = 0;
        for mut chunk in self.writer.take() {
            first.take().into_iter().for_each(|checkpoint| chunk.set_checkpoint(checkpoint));
            *rope = core::mem::take(rope).join(Rope::Chunk(chunk.into()));
        }
    }
}
