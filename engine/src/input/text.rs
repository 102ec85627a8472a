//! The tokens of a text, from the generated lexer.

use alloc::boxed::Box;
use core::hint::cold_path;
use core::marker::PhantomData;
use core::ops::Range;

use precede_format::lexicon::Lexicon;
use precede_format::table::ParseTable;
use precede_format::{INVALID, State, Symbol};

use super::TokenSource;
use super::snapshot::Snapshot;
use super::watch::Watch;
use crate::lexer::dead_ends::DeadEnds;
use crate::lexer::scanned::{ScannedToken, next_token};
use crate::lexer::state::LexerState;
use crate::lexer::{BYTE_ORDER_MARK, Lexer, Scan};
use crate::parser::actions::Actions;
use crate::parser::probe::{Probe, Scratch};
use crate::parser::stack::{Slots, Stack, View};

/// Where the first checkpoint is due. Each later one is a quarter further on, so they cost next to nothing.
const FIRST_CHECKPOINT: usize = 384;

/// The last place at which a parser has kept its state. An error is found by stepping on from there.
pub struct ReplayPoint {
    /// Where the next is due.
    pub due: usize,
    /// With its position, and under `layout` the number of tokens before it.
    pub(crate) last: Option<Box<(Snapshot, usize, usize)>>,
}

impl ReplayPoint {
    /// Keeps the state after the token that ends at `end`, unless a scan may have come to the end of the text:
    /// an error has to tell what more text could make of that.
    #[cold]
    #[inline(never)]
    fn keep(
        &mut self,
        (below, top): (&[State], Option<State>),
        end: usize,
        is_clear: bool,
        reading: Option<&LexerState>,
    ) {
        self.due = self.due.max(end).saturating_add(FIRST_CHECKPOINT + end / 4 + below.len());
        if is_clear {
            self.last = None;
            let layout = reading.map(|reading| Box::new(reading.layout.clone()));
            let snapshot = Snapshot { states: [below, top.as_slice()].concat().into(), layout };
            self.last = Some(Box::new((snapshot, end, reading.map_or(0, |reading| reading.count))));
        }
    }

    /// The same for direct code, which has come to the end of the bytes that it may read.
    #[cold]
    #[inline]
    pub fn pass<L: Scan>(
        &mut self,
        (below, held): (&[State], Option<u32>),
        (bytes, end, limit): (&[u8], usize, usize),
        dead_ends: &DeadEnds<'_>,
    ) {
        if self.due < limit.min(bytes.len()) {
            self.keep((below, held.map(State)), end, is_clear::<L>(bytes, end, dead_ends.horizon()), None);
        }
    }

    /// The bytes in which direct code may start tokens.
    #[inline(always)]
    pub fn window<'a>(&self, bytes: &'a [u8], limit: usize) -> &'a [u8] {
        &bytes[..self.due.min(limit).min(bytes.len())]
    }
}

#[inline(always)]
fn is_clear<L: Scan>(bytes: &[u8], end: usize, horizon: usize) -> bool {
    horizon.max(end + Lexer::of::<L>().slack()) < bytes.len()
}

/// What a lexer with contextual tokens, guards or layout keeps between tokens.
pub struct InContext {
    pub reading: LexerState,
    pub scratch: Scratch,
}

/// A position in a text, and what the lexer knows there.
pub struct Cursor<'input> {
    /// The text, of which a worker sees only the start.
    pub text: &'input str,
    /// Every token that starts before this has been shifted, and no other.
    pub position: usize,
    /// Where the last of those ends.
    pub end: usize,
    /// The parser pauses before the first token that starts here or later.
    pub limit: usize,
    pub dead_ends: DeadEnds<'input>,
    pub checkpoint: ReplayPoint,
    pub in_context: Option<Box<InContext>>,
}

impl<'input> Cursor<'input> {
    /// The start of the text, past a byte-order mark that no pattern matches.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new<L: Scan>(text: &'input str, table: &'static ParseTable, start: State) -> Self {
        let (mut position, mut in_context) = (0, None);
        if let Some(lexicon) = L::LEXICON {
            let (reading, mut scratch): (LexerState, Scratch);
            scratch = Scratch::default();
            (reading, position) = LexerState::start(
                lexicon,
                text,
                &mut Probe { table, view: Stack::new(start, 0).view(), scratch: &mut scratch },
            );
            in_context = Some(Box::new(InContext { reading, scratch }));
        } else if text.as_bytes().starts_with(b"\xEF\xBB\xBF")
            && Lexer::of::<L>().scan(text, 0, &mut DeadEnds::default()).0 == INVALID
        {
            position = BYTE_ORDER_MARK.len_utf8();
        }
        let checkpoint = ReplayPoint { due: FIRST_CHECKPOINT, last: None };
        Self { text, position, end: 0, limit: usize::MAX, dead_ends: DeadEnds::default(), checkpoint, in_context }
    }

    /// The [place](crate::lexer::lexemes::Lexeme::place) of the next token, or any after that of the last.
    #[inline]
    pub fn place(&self, lexer: Lexer) -> usize {
        lexer.layout().and(self.in_context.as_ref()).map_or(self.position, |in_context| in_context.reading.count)
    }
}

/// A cursor in use. Its numbers are copied out, so that they can live in registers.
pub struct TextReader<'a, 'input, L, F> {
    cursor: &'a mut Cursor<'input>,
    watch: Option<&'a mut Watch>,
    /// Whether direct code can take over in a state. That is asked once a token has been shifted.
    resumes: F,
    text: &'input str,
    position: usize,
    /// The end of the last token of the text, and the next token once it is read.
    end: usize,
    next: Range<usize>,
    /// A token that starts here or later needs a closer look.
    stop: usize,
    lexer: PhantomData<L>,
}

impl<'a, 'input, L: Scan + Actions<'input>, F: Fn(State) -> bool> TextReader<'a, 'input, L, F> {
    #[inline(always)]
    pub fn new(cursor: &'a mut Cursor<'input>, watch: Option<&'a mut Watch>, resumes: F) -> Self {
        let Cursor { text, position, end, .. } = *cursor;
        let stop = if watch.is_some() { 0 } else { cursor.limit.min(cursor.checkpoint.due) };
        Self { cursor, watch, resumes, text, position, end, next: position..position, stop, lexer: PhantomData }
    }

    #[inline(always)]
    pub fn finish(self) {
        (self.cursor.position, self.cursor.end) = (self.position, self.end);
    }

    #[inline(always)]
    fn checkpoint(&mut self, stack: View<'_>) {
        let Cursor { checkpoint, dead_ends, in_context, .. } = &mut *self.cursor;
        let reading = in_context.as_ref().map(|in_context| &in_context.reading);
        let horizon = dead_ends.horizon().max(reading.map_or(0, |reading| reading.chooser.horizon()));
        let is_clear = is_clear::<L>(self.text.as_bytes(), self.end, horizon);
        checkpoint.keep((stack.below, Some(stack.top)), self.end, is_clear, Lexer::of::<L>().layout().and(reading));
    }

    #[inline(always)]
    fn in_context(&mut self, lexicon: &'static Lexicon, view: View<'_>) -> ScannedToken {
        let (text, Cursor { dead_ends, in_context, .. }) = (self.text, &mut *self.cursor);
        let InContext { reading, scratch } = in_context.as_deref_mut().expect("it is made with the cursor");
        if lexicon.is_contextual {
            scratch.forget_above(view.below.len().saturating_sub(1));
        }
        loop {
            let (skip_blanks, scan) = (|start| L::skip_blanks(text, start), |start| L::scan(text, start, dead_ends));
            let probe = &mut Probe { table: L::TABLE, view, scratch };
            let scanned = reading.lexeme(lexicon, (text, self.position), skip_blanks, scan, probe);
            if !scanned.kind.is_skip() {
                return scanned;
            }
            self.position = scanned.end;
        }
    }

    #[inline(always)]
    fn reading(&mut self) -> &mut InContext {
        self.cursor.in_context.as_deref_mut().expect("it is made with the cursor")
    }
}

impl<'input, L: Scan + Actions<'input>, F: Fn(State) -> bool> TokenSource for TextReader<'_, 'input, L, F> {
    type Token = &'input str;

    #[inline(always)]
    fn peek(&mut self, stack: Slots<'_>) -> Option<Symbol> {
        if (self.resumes)(stack.top) && self.next.start < self.position && self.watch.is_none() {
            return None;
        }
        let has_layout = const { matches!(L::LEXICON, Some(Lexicon { layout: Some(_), .. })) };
        // The lexer can only resume after a token of the text, and it has moved on once it has read the next.
        if has_layout && self.end >= self.cursor.checkpoint.due && self.reading().reading.layout.is_open() {
            self.checkpoint(stack.view());
        }
        let ScannedToken { kind, start, end } = match L::LEXICON {
            Some(lexicon) => self.in_context(lexicon, stack.view()),
            None => next_token::<L>(self.text, self.position, &mut self.cursor.dead_ends),
        };
        // The end of a line lies in text that has been skipped.
        (self.next, self.position) = (start..end, if has_layout { self.position } else { start });
        if if has_layout { self.watch.is_some() } else { start >= self.stop } {
            cold_path();
            if !has_layout && start >= self.cursor.checkpoint.due {
                self.checkpoint(stack.view());
            }
            if let Some(watch) = &mut self.watch {
                return watch.allows::<L>(stack.view().below, stack.top, kind).then_some(kind);
            }
            self.stop = self.cursor.limit.min(self.cursor.checkpoint.due);
            return (start < self.cursor.limit).then_some(kind);
        }
        Some(kind)
    }

    #[inline(always)]
    fn value(&mut self) -> Option<&'input str> {
        Some(&self.text[self.next.clone()])
    }

    #[inline(always)]
    fn take(&mut self, kind: Symbol) -> Range<usize> {
        let Range { start, end } = self.next;
        let Some(lexicon) = L::LEXICON.filter(|lexicon| lexicon.layout.is_some()) else {
            (self.position, self.end) = (end, end);
            return start..end;
        };
        self.position = self.position.max(end);
        if self.reading().reading.take(lexicon, kind) {
            return Lexer::of::<L>().span_in_phrase(ScannedToken { kind, start, end }, self.end);
        }
        self.end = end;
        start..end
    }

    #[inline(always)]
    fn overwrite(&mut self, slot: usize, _: State) {
        if L::LEXICON.is_some_and(|lexicon| lexicon.is_contextual) {
            self.reading().scratch.forget_above(slot);
        }
    }
}
