//! Recovery in a text. Each edit is tried on the text itself, so what is read is what `parse` would read.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::follower::{Follower, Log};
use super::source::{Edit, Gap, Origin, Source, Token, Walker};
use super::spelling::Speller;
use crate::diagnosis::{self, Suspicion};
use crate::error::Details;
use crate::lexer::Lexer;
use crate::lexer::choice::{Anywhere, Context, Nowhere};
use crate::lexer::cursor::Lexeme;
use crate::lexer::dead_ends::TOLERATED;
use crate::lexer::lexicon::CONTEXTUAL;
use crate::lexer::pieces::{Piece, Pieces};
use crate::tables::spares::Spares;
use crate::tables::{END, INVALID, SKIP, UNCLOSED};
use crate::viable::Recogniser;

pub(crate) struct Text<'input> {
    lexer: Lexer,
    spares: &'static Spares,
    text: &'input str,
    /// Some room, and a copy of the text. What leads up to the end of an edit is written over it for a
    /// while, so that the lexer sees all of the edited text and nothing long is moved.
    copy: String,
    work: usize,
}

#[derive(Clone)]
pub(crate) struct Cursor<'input> {
    pub(super) pieces: Pieces<'input>,
    /// That of the line, unless it has no token yet.
    indent: Option<u16>,
    /// Where the line starts, as far as skipped text tells.
    line: usize,
    /// How far scans have read beyond their matches, where that was far.
    horizon: usize,
}

impl<'input> Cursor<'input> {
    /// The next token or skipped part. Adds to `work` how far the lexer has read for it.
    #[inline]
    fn read(&mut self, context: &mut dyn Context, work: &mut usize) -> Token {
        let before = self.pieces.horizon();
        let Piece { lexeme: Lexeme { kind, start, end }, is_made, .. } = self.pieces.read(context);
        let bytes = self.pieces.text.as_bytes();
        *work += 1 + if kind == UNCLOSED {
            bytes.len()
        } else {
            end.max(if self.pieces.horizon() > before { self.pieces.horizon() } else { 0 })
        } - start;
        self.horizon = self.horizon.max(self.pieces.horizon());
        let starts_line = self.indent.is_none();
        let indent = self.indent.unwrap_or_else(|| {
            let widths = bytes[self.line.min(start)..start]
                .iter()
                .map_while(|byte| [1, 8].get(b" \t".iter().position(|blank| blank == byte)?));
            widths.fold(0, |sum: u16, &width| sum.saturating_add(width))
        });
        match bytes[start..end].iter().rposition(|byte| matches!(byte, b'\n' | b'\r')) {
            Some(last) if kind >= SKIP || start + last + 1 == end => {
                (self.line, self.indent) = (start + last + 1, None)
            }
            _ if kind < SKIP && !is_made => self.indent = Some(indent),
            _ => {}
        }
        Token { kind, origin: if is_made { Origin::Layout } else { Origin::Input }, starts_line, indent, start, end }
    }

    /// The same state after a token, in another text.
    fn moved<'other>(&self, text: &'other str, position: usize) -> Cursor<'other> {
        Cursor { pieces: self.pieces.moved(text, position), indent: self.indent, line: position, horizon: 0 }
    }
}

impl<'input> Text<'input> {
    pub(crate) fn new(lexer: Lexer, spares: &'static Spares, text: &'input str) -> Self {
        Self { lexer, spares, text, copy: String::new(), work: 0 }
    }

    /// Writes `head` so that it ends where the text has `tail`, and returns what it replaces in the copy.
    fn overlay(&mut self, head: &str, tail: usize) -> Range<usize> {
        if self.copy.len() + tail < self.text.len() + head.len() || self.copy.is_empty() {
            self.copy = " ".repeat(256 + 2 * head.len()) + self.text;
        }
        let end = self.copy.len() - self.text.len() + tail;
        let start = self.copy.floor_char_boundary(end - head.len());
        self.copy.replace_range(start..end, &(" ".repeat(end - start - head.len()) + head));
        start..end
    }

    fn restore(&mut self, replaced: Range<usize>) {
        let room = self.copy.len() - self.text.len();
        let own = &self.text[replaced.start.saturating_sub(room)..replaced.end - room];
        self.copy.replace_range(replaced.clone(), &(" ".repeat(replaced.len() - own.len()) + own));
    }
}

/// Reads an edited text, which the cursor starts, up to the first token after the edit.
fn read_edited(
    (cursor, work): (&mut Cursor<'_>, &mut usize),
    follower: &mut Follower,
    (edit, from): (&Edit, usize),
    mut log: Option<&mut Log>,
) -> bool {
    let (written, mut made) =
        (edit.range.start - from..edit.range.start - from + edit.text.len(), edit.made.iter().peekable());
    let original = |at: usize| match at.checked_sub(written.end) {
        Some(beyond) => edit.range.end + beyond,
        None => from + at.min(written.start),
    };
    loop {
        let mut token = cursor.read(&mut follower.parser, work);
        let (is_before, is_after) =
            (token.end <= written.start && token.start < written.start, token.start >= written.end);
        if token.kind >= SKIP {
            // No comment may take in what was meant as a token.
            let is_written = written.start <= token.start && token.end <= written.end;
            if is_before || is_after || is_written || cursor.pieces.text[token.start..token.end].trim().is_empty() {
                continue;
            }
            return false;
        }
        let is_last = is_after && token.origin == Origin::Input;
        if is_before {
            (token.start, token.end) = (from + token.start, from + token.end);
        } else if is_after || token.origin == Origin::Layout {
            (token.start, token.end) = (original(token.start), original(token.end));
        } else if made.next().is_some_and(|(kind, span)| {
            (*kind, written.start + span.start..written.start + span.end) == (token.kind, token.start..token.end)
        }) {
            (token.origin, token.start, token.end) = (edit.origin, edit.range.start, edit.range.end);
        } else {
            return false;
        }
        if (is_last && made.peek().is_some()) || !follower.read(token, log.as_deref_mut()) {
            return false;
        } else if is_last {
            return true;
        }
    }
}

impl<'input> Source for Text<'input> {
    type Cursor = Cursor<'input>;

    fn len(&self) -> usize {
        self.text.len()
    }

    fn work(&self) -> usize {
        self.work
    }

    fn text(&self) -> &str {
        self.text
    }

    fn has_text(&self) -> bool {
        true
    }

    fn is_plain(&self, token: Token) -> bool {
        self.lexer.lexicon.is_none_or(|lexicon| {
            lexicon.verbatim.is_empty()
                && lexicon.flags(token.kind) & CONTEXTUAL == 0
                && !(lexicon.layout.is_some()
                    && (token.starts_line || token.origin == Origin::Layout || token.kind == END))
        })
    }

    fn layout(&self) -> Option<[u16; 3]> {
        self.lexer.lexicon?.layout
    }

    fn start(&self, parser: &mut Recogniser) -> Cursor<'input> {
        let pieces = Pieces::new(self.lexer, self.text, parser);
        Cursor { line: pieces.position, pieces, indent: None, horizon: 0 }
    }

    fn position(cursor: &Cursor<'input>) -> usize {
        cursor.pieces.position
    }

    fn sight(cursor: &Cursor<'input>) -> usize {
        cursor.horizon.max(cursor.pieces.position + 2 * TOLERATED)
    }

    fn rereads(&mut self, walker: &Walker<Self>, edits: &[&Edit], tokens: &[Token]) -> bool {
        let (mut head, mut done, mut parser) =
            (String::new(), walker.cursor.pieces.position, walker.follower.parser.clone());
        for edit in edits {
            head.extend([&self.text[done..edit.range.start], &edit.text]);
            done = edit.range.end;
        }
        let replaced = self.overlay(&head, done);
        let mut cursor = walker.cursor.moved(&self.copy[replaced.end - head.len()..], 0);
        let is_same = tokens.iter().all(|wanted| {
            let found =
                core::iter::repeat_with(|| cursor.read(&mut parser, &mut self.work)).find(|found| found.kind < SKIP);
            let is_as_long =
                |found: Token| wanted.origin != Origin::Input || found.end - found.start == wanted.end - wanted.start;
            found.is_some_and(|found| found.kind == wanted.kind && is_as_long(found)) && parser.read(wanted.kind)
        });
        self.restore(replaced);
        is_same
    }

    fn is_alike(first: &Cursor<'input>, second: &Cursor<'input>) -> bool {
        first.pieces.position == second.pieces.position
            && first.pieces.layout().zip(second.pieces.layout()).is_none_or(|(a, b)| a.is_alike(b))
    }

    #[inline]
    fn next(&mut self, cursor: &mut Cursor<'input>, mut parser: Option<&mut Recogniser>) -> Token {
        loop {
            let mut token = match (&mut parser, self.lexer.lexicon) {
                (Some(parser), _) => cursor.read(*parser, &mut self.work),
                (None, Some(lexicon)) => cursor.read(&mut Anywhere(lexicon), &mut self.work),
                (None, None) => cursor.read(&mut Nowhere, &mut self.work),
            };
            if parser.is_none() && matches!(token.kind, INVALID | UNCLOSED) && token.origin == Origin::Input {
                let reach = if token.kind == INVALID { token.end } else { self.text.len() };
                let line = self.text[token.start..reach].split(['\n', '\r']).next().unwrap_or_default();
                token.end = self.text.ceil_char_boundary(token.start + line.len().max(1));
                cursor.pieces.position = token.end;
            }
            if token.kind < SKIP {
                return token;
            }
        }
    }

    fn spell(&self, cursor: &Cursor<'input>, gap: &Gap, kinds: &[u16]) -> Vec<Edit> {
        let layout = self.layout().zip(cursor.pieces.layout());
        Speller { text: self.text, spares: self.spares, layout, gap, kinds }.edits()
    }

    fn splice(&mut self, walker: &mut Walker<Self>, edit: &Edit, log: Option<&mut Log>) -> bool {
        let from = walker.cursor.pieces.position;
        let head = [&self.text[from..edit.range.start], &edit.text].concat();
        let replaced = self.overlay(&head, edit.range.end);
        let mut cursor = walker.cursor.moved(&self.copy[replaced.end - head.len()..], 0);
        let fits = read_edited((&mut cursor, &mut self.work), &mut walker.follower, (edit, from), log);
        if fits {
            let original = |at: usize| (edit.range.end + at).saturating_sub(head.len());
            let horizon = walker.cursor.horizon.max(original(cursor.horizon));
            walker.cursor = Cursor { horizon, ..cursor.moved(self.text, original(cursor.pieces.position)) };
        }
        self.restore(replaced);
        fits
    }

    fn diagnose(&self, walker: Walker<Self>) -> Details {
        diagnosis::text::locate_from(walker.follower.parser, walker.cursor.pieces, usize::MAX, Suspicion::Syntax)
    }

    fn offset(&self, position: usize) -> usize {
        position
    }
}
