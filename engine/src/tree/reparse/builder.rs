//! Parsing a text into chunks, from a checkpoint on.

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::floor::{Asked, PhraseSink};
use super::lines::indent_before;
use super::reuse::{Skipped, Stretch, skipped_from};
use super::{Configuration, Language};
use crate::lexer::callbacks::Callbacks;
use crate::lexer::layout::Layout;
use crate::lexer::lexemes::{Lexeme, Lexemes};
use crate::lexer::scanned::ScannedToken;
use crate::parser::stack::FLOOR;
use crate::parser::stepper::Stepper;
use crate::repair::source::Edit;
use crate::repair::text::Text;
use crate::repair::token::Origin;
use crate::tree::store::chunk::{Checkpoint, ChunkWriter, MARK, PASSED, Record, Sort};
use crate::tree::store::place::Place;
use crate::tree::store::rope::{Rope, Way};
use crate::tree::store::summary::Line;
use precede_format::lexicon::JOINS;
use precede_format::{END, INVALID, Symbol};

/// Among the trivia that wait for a token, this stands for whole chunks of them.
const CHUNKS: u16 = MARK - 1;

/// Why a builder cannot go on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum BuildStop {
    Accepted,
    /// A token of this kind cannot come.
    Error(Symbol),
    TooDeep,
}

pub(super) struct Builder<'a> {
    language: &'a Language,
    stretches: &'a [Stretch<'a>],
    pub(super) parser: Stepper,
    pub(super) lexemes: Lexemes<'a>,
    /// The stack may not grow to this.
    pub(super) ceiling: usize,
    /// The kinds for the end of a line and for a dedent, which stand before any trivia.
    closers: [Symbol; 2],
    pub(super) writer: ChunkWriter,
    /// The trivia since the last token and their ends, and the chunks among them.
    trivia: Vec<(u16, usize)>,
    skipped: VecDeque<Rope>,
    pub(super) run: OpenRun,
}

/// Where the open run starts, and what it depends on so far. The summary has the same names.
pub(super) struct OpenRun {
    pub(super) start: usize,
    layout: Option<Box<Layout>>,
    callbacks: Callbacks,
    lookahead_end: usize,
    /// A slot, and not yet a key.
    floor: usize,
    line: Option<Line>,
}

impl OpenRun {
    #[inline]
    fn new(start: usize, parser: &Stepper, lexemes: &Lexemes<'_>) -> Self {
        let layout = lexemes.lexer.layout().and(lexemes.layout()).cloned().map(Box::new);
        // Unit rules may yet be applied to the token on top, and then the state beneath it matters.
        let floor = if start == 0 { 0 } else { parser.len() - 2 };
        Self { start, layout, callbacks: Callbacks::default(), lookahead_end: 0, floor, line: None }
    }
}

impl<'a> Builder<'a> {
    #[inline]
    pub(super) fn new(
        (language, stretches): (&'a Language, &'a [Stretch<'a>]),
        (parser, lexemes): Configuration<'a>,
        start: usize,
        max_depth: usize,
    ) -> Self {
        let layout = language.entry.lexer.layout();
        Self {
            language,
            stretches,
            ceiling: max_depth.saturating_add(FLOOR),
            closers: layout.map_or([Symbol::default(); 2], |[newline, _, dedent]| [newline, dedent]),
            writer: ChunkWriter::new(start),
            trivia: (lexemes.position > start).then_some((MARK, lexemes.position)).into_iter().collect(),
            skipped: VecDeque::new(),
            run: OpenRun::new(start, &parser, &lexemes),
            parser,
            lexemes,
        }
    }

    /// How far the lexer has looked.
    #[inline]
    fn lookahead_end(&self) -> usize {
        self.run.lookahead_end.max(self.lexemes.lookahead_end())
    }

    /// Makes all steps up to the shift of a token that ends here.
    #[inline]
    fn take(&mut self, sort: Sort, kind: Symbol, end: usize) -> Result<(), BuildStop> {
        let (solid, last, floor) = (self.parser.len() - 1, (Symbol::default(), 0), self.run.floor);
        let (table, writer, ceiling) = (self.parser.table, &mut self.writer, self.ceiling);
        let mut sink = PhraseSink { table, writer, ceiling, solid, last, floor, renewed: None };
        let is_read = self.parser.tell(kind, &mut sink);
        let PhraseSink { solid, last: (label, slot), .. } = sink;
        self.run.floor = sink.floor;
        if !is_read {
            return Err(if slot < ceiling { BuildStop::Error(kind) } else { BuildStop::TooDeep });
        }
        let is_closer = kind == self.closers[0] || kind == self.closers[1];
        if !is_closer {
            let (key, mut label) = (2 * solid, label);
            for &(what, end) in &self.trivia {
                if what == CHUNKS {
                    let chunks = self.skipped.pop_front().expect("each has its rope");
                    let lift = key.cast_signed() - chunks.summary().greatest_key.cast_signed();
                    self.writer.splice(chunks.lifted(lift));
                } else {
                    self.writer.push(Record {
                        sort: Sort::Trivia,
                        what,
                        label: core::mem::replace(&mut label, END),
                        key,
                        end,
                    });
                }
            }
            self.trivia.clear();
        }
        let (start, end) = (self.writer.end(), if is_closer { self.writer.end() } else { end });
        self.writer.push(Record { sort, what: kind.0, label, key: 2 * slot, end });
        if self.lexemes.text.as_bytes().get(start.wrapping_sub(1)).is_none_or(|&byte| byte <= b' ') {
            self.note_line(kind, start, slot);
        }
        if kind == END { Err(BuildStop::Accepted) } else { Ok(()) }
    }

    /// Notes a token that has this start and slot, if it is the first of its line.
    #[inline]
    fn note_line(&mut self, kind: Symbol, start: usize, slot: usize) {
        let (indent, blanks) = indent_before(self.lexemes.text, start);
        // Blanks before the run may change while the run stays. A line that reaches too far only costs a look.
        if let Some(indent) = if blanks < self.run.start { Some(0) } else { indent } {
            let key = if self.language.insertions.is_closer(kind) { 0 } else { 2 * slot };
            self.run.line = Line::outermost(self.run.line, Some(Line { indent, key }));
        }
    }

    #[inline(always)]
    fn next(&mut self) -> Lexeme {
        let lexeme = self.lexemes.read(&mut Asked { parser: &mut self.parser, floor: &mut self.run.floor });
        self.lexemes.callbacks(&mut self.run.callbacks);
        lexeme
    }

    /// Reads tokens of the text: at least one, and on until it has come to `position` or the run has so many records.
    #[inline]
    pub(super) fn read(&mut self, position: usize, records: usize) -> Result<(), BuildStop> {
        loop {
            let is_long = self.trivia.len() > self.language.run / 8;
            let Lexeme { scanned: ScannedToken { kind, end, .. }, is_made, .. } =
                if is_long { self.read_skipped() } else { self.next() };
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

    /// Reads on through a long stretch of skipped text, and gives the token after it. Its lines get chunks of their own,
    /// which later readings take without looking at them.
    #[inline(never)]
    fn read_skipped(&mut self) -> Lexeme {
        // How many trivia come before the open chunk, and the next old chunk.
        let (mut first, mut seam) = (None::<usize>, skipped_from(self.stretches, self.lexemes.position));
        loop {
            let (floor, calls) = (core::mem::replace(&mut self.run.floor, usize::MAX), self.run.callbacks.len());
            let lexeme = self.next();
            let ScannedToken { kind, start, end } = lexeme.scanned;
            first = first.filter(|_| self.run.floor == usize::MAX && self.run.callbacks.len() == calls);
            self.run.floor = self.run.floor.min(floor);
            if !kind.is_skip() {
                return lexeme;
            }
            self.trivia.push((kind.0 - Symbol::SKIP.0, end));
            // After such a line break, `layout` knows nothing of the lines before it.
            let joins = self.lexemes.lexer.lexicon.is_some_and(|lexicon| lexicon.flags(kind) & JOINS != 0);
            if joins
                || !self.lexemes.text[start..end].contains('\n')
                || self.lexemes.layout().is_some_and(Layout::is_due)
            {
                continue;
            }
            let (opened, is_at_seam) =
                (*first.get_or_insert(self.trivia.len()), seam.is_some_and(|seam| seam.position <= end));
            if opened < self.trivia.len() && (is_at_seam || self.trivia.len() - opened >= self.language.run) {
                self.chunk_of_trivia(opened);
                first = Some(self.trivia.len());
            }
            if let Some(old) = seam.filter(|seam| seam.position == end).map(|seam| seam.skipped()) {
                let (summary, last) = (old.summary(), Place::edge(&old, 0..usize::MAX, Way::Back));
                self.run.lookahead_end = self.run.lookahead_end.max(end.saturating_add(summary.lookahead_end));
                // `layout` is to see the last line break.
                self.lexemes.position = end + last.expect("a seam has a chunk").start();
                self.next();
                self.trivia.push((CHUNKS, end + summary.bytes));
                self.skipped.push_back(old);
                first = Some(self.trivia.len());
            }
            seam = if is_at_seam { skipped_from(self.stretches, self.lexemes.position + 1) } else { seam };
        }
    }

    /// Makes chunks of the trivia from this one on.
    #[inline]
    fn chunk_of_trivia(&mut self, first: usize) {
        let (start, lookahead_end) = (self.trivia[first - 1].1, self.lookahead_end());
        let mut writer = ChunkWriter::new(start);
        for (what, end) in self.trivia.drain(first..) {
            writer.push(Record { sort: Sort::Trivia, what, label: END, key: 2 * FLOOR, end });
        }
        self.trivia.push((CHUNKS, writer.end()));
        let len = writer.end() - start;
        self.skipped.push_back(writer.take(|chunk| {
            // If it is one of several, it need not end in a line break.
            chunk.summary.skipped_chunks = usize::from(chunk.summary.bytes == len);
            chunk.summary.lookahead_end = lookahead_end - start;
        }));
    }

    /// Reads through an edit, and the token after it.
    #[inline]
    pub(super) fn pass(&mut self, edit: &Edit) -> Result<(), BuildStop> {
        let known = Skipped::from(self.stretches, self.lexemes.position, self.lexemes.lexer.slack());
        let source = Text::new(self.language.entry.lexer, self.language.insertions, self.lexemes.text);
        let mut source = source.with_shortcuts(Skipped::shortcuts(&known));
        // The lexer's questions are not seen there.
        self.run.floor = if self.lexemes.lexer.lexicon.is_some() { 0 } else { self.run.floor };
        self.run.lookahead_end = self.lookahead_end();
        let lexemes = source.pass(&self.parser, &mut self.lexemes, edit).ok_or(BuildStop::Error(INVALID))?;
        let (looks, range) = (source.take_looks(), &edit.range);
        self.run.lookahead_end = self.run.lookahead_end.max(looks.lookahead_end);
        self.run.callbacks.append(looks.callbacks);
        // Recovery gives a stretch that it has not read as a part of the lexeme after it.
        let inner: Vec<Skipped> = known.iter().filter_map(Skipped::inner).collect();
        let is_apart = |old: &&Skipped| old.end() < range.start || old.start > range.end;
        for (index, &lexeme) in lexemes.iter().enumerate() {
            let is_skipped = lexeme.kind.is_skip();
            let is_there = |old: &&Skipped| {
                let mut skipped = lexemes[index..].iter().take_while(|later| later.kind.is_skip());
                old.start == lexeme.start
                    && self.covered() == old.start
                    && !self.trivia.is_empty()
                    && skipped.any(|later| later.end >= old.end())
            };
            if let Some(old) = known.iter().chain(&inner).filter(is_apart).find(is_there) {
                self.trivia.push((CHUNKS, old.end()));
                self.skipped.push_back(old.rope.clone());
            }
            if is_skipped && lexeme.end <= self.covered() && self.trivia.last().is_some_and(|last| last.0 == CHUNKS) {
                continue;
            }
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
    pub(super) fn covered(&self) -> usize {
        self.trivia.last().map_or(self.writer.end(), |trivia| trivia.1)
    }

    /// Ends the run, and gives its chunks. One that an error has stopped gets a record if it has none.
    #[inline]
    pub(super) fn cut(&mut self) -> Rope {
        if self.writer.len() == 0 {
            self.writer.push(Record { sort: Sort::Trivia, what: PASSED, label: END, key: 0, end: self.run.start });
        }
        let (seen, next) = (self.lookahead_end(), OpenRun::new(self.writer.end(), &self.parser, &self.lexemes));
        let OpenRun { start, layout, mut callbacks, floor, line, .. } = core::mem::replace(&mut self.run, next);
        callbacks.shift(&|at| at - start);
        let states = self.parser.view().states().skip(floor).collect();
        self.writer.take(|chunk| {
            let summary = &mut chunk.summary;
            (summary.floor, summary.line, summary.lookahead_end) = (2 * floor, line, seen - start);
            (summary.has_checkpoint, summary.has_callbacks) = (true, !callbacks.is_empty());
            chunk.checkpoint = Some(Checkpoint { layout, states, callbacks });
        })
    }
}
