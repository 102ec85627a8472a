//! Recovery in a text. Each edit is tried on the text itself, so what is read is what `parse` would read.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::pairs::{Log, PairTracker};
use super::shortcuts::Shortcuts;
use super::source::{Configuration, Edit, Gap, Source};
use super::spelling::Speller;
use super::token::{Origin, Token};
use crate::errors::details::Details;
use crate::errors::text::{Stopped, find};
use crate::lexer::Lexer;
use crate::lexer::callbacks::{Callbacks, overlaid};
use crate::lexer::choice::{Anywhere, Context, Nowhere};
use crate::lexer::dead_ends::TOLERATED;
use crate::lexer::layout::Layout;
use crate::lexer::lexemes::{Lexeme, Lexemes};
use crate::lexer::scanned::ScannedToken;
use crate::parser::stepper::Stepper;
use precede_format::automaton::Automaton;
use precede_format::insertions::InsertionTable;
use precede_format::lexicon::{CLOSES, CONTEXTUAL, OPENS};
use precede_format::{END, INVALID, Symbol, UNCLOSED};

pub struct Text<'input> {
    lexer: Lexer,
    insertions: &'static InsertionTable,
    text: &'input str,
    /// Some room, and a copy of the text to overlay.
    copy: String,
    looks: Looks,
}

/// How much of the text after an edit is copied for a first try, and for a second.
const NEAR: usize = 320;
const FAR: usize = 16 * NEAR;

/// What the lexer has looked at.
#[derive(Clone, Default)]
pub(crate) struct Looks {
    /// How far scans have read in all.
    pub(crate) work: usize,
    /// Nothing from here on has mattered, but to the callbacks.
    pub(crate) lookahead_end: usize,
    pub(crate) callbacks: Callbacks,
    /// Those in the text that is being read.
    pub(crate) shortcuts: Shortcuts,
}

impl Looks {
    #[inline]
    pub(crate) fn add(&mut self, others: Self) {
        (self.work, self.lookahead_end) = (self.work + others.work, self.lookahead_end.max(others.lookahead_end));
        self.callbacks.append(others.callbacks);
    }
}

#[derive(Clone)]
pub struct TextPosition<'input> {
    pub(super) lexemes: Lexemes<'input>,
    /// That of the line, unless it has no token yet.
    indent: Option<u16>,
    /// Where the line starts, as far as skipped text tells.
    line: usize,
    /// How far scans have read beyond their matches, where that was far.
    horizon: usize,
    /// Where the last token ends.
    token_end: usize,
}

impl<'input> TextPosition<'input> {
    /// One at the start of the text, or else within a line whose indentation does not matter.
    #[inline]
    pub(crate) fn new(lexemes: Lexemes<'input>, starts_text: bool) -> Self {
        let (line, indent) = (lexemes.position, (!starts_text).then_some(0));
        Self { line, lexemes, indent, horizon: 0, token_end: line }
    }

    /// The next token or skipped part. A stretch that is passed over counts as a part of what follows it.
    #[inline(always)]
    fn read(&mut self, context: &mut dyn Context, looks: &mut Looks) -> Token {
        if looks.shortcuts.is_empty() { self.scan(context, looks) } else { self.read_by_shortcut(context, looks) }
    }

    #[cold]
    #[inline]
    fn read_by_shortcut(&mut self, context: &mut dyn Context, looks: &mut Looks) -> Token {
        let (position, slack) = (self.lexemes.position, self.lexemes.lexer.slack());
        // No token may depend on what is left out.
        let is_clear = self.horizon.max(self.token_end + slack) <= position && self.indent.is_none();
        let is_in_place = is_clear
            && self.lexemes.layout().is_none_or(Layout::is_between_tokens)
            && self.lexemes.fits(Symbol::SKIP, context);
        let taken = is_in_place.then(|| looks.shortcuts.take(position)).flatten();
        if let Some((end, len)) = taken {
            (self.lexemes.position, looks.work) = (end, looks.work + len);
        }
        let token = self.scan(context, looks);
        let start = if taken.is_some() { position } else { token.start };
        Token { start: looks.shortcuts.true_offset(start), end: looks.shortcuts.true_offset(token.end), ..token }
    }

    #[inline]
    fn scan(&mut self, context: &mut dyn Context, looks: &mut Looks) -> Token {
        let before = self.lexemes.horizon();
        let Lexeme { scanned: ScannedToken { kind, start, end }, is_made, .. } = self.lexemes.read(context);
        let (bytes, horizon) = (self.lexemes.text.as_bytes(), self.lexemes.horizon());
        // A short way past a match depends on where the text happens to lie.
        let reached = if horizon > before.max(end + 2 * TOLERATED) { horizon } else { end };
        looks.work += usize::from(!kind.is_skip()) + if kind == UNCLOSED { bytes.len() } else { reached } - start;
        (looks.lookahead_end, self.horizon) =
            (looks.lookahead_end.max(self.lexemes.lookahead_end()), self.horizon.max(horizon));
        self.lexemes.callbacks(&mut looks.callbacks);
        self.token_end = if kind.is_skip() { self.token_end } else { end };
        let starts_line = self.indent.is_none();
        let indent = self.indent.unwrap_or_else(|| {
            let widths = bytes[self.line.min(start)..start]
                .iter()
                .map_while(|byte| [1, 8].get(b" \t".iter().position(|blank| blank == byte)?));
            widths.fold(0, |sum: u16, &width| sum.saturating_add(width))
        });
        match bytes[start..end].iter().rposition(|byte| matches!(byte, b'\n' | b'\r')) {
            Some(last) if kind.is_skip() || start + last + 1 == end => {
                (self.line, self.indent) = (start + last + 1, None)
            }
            _ if !kind.is_skip() && !is_made => self.indent = Some(indent),
            _ => {}
        }
        Token { kind, origin: if is_made { Origin::Layout } else { Origin::Input }, starts_line, indent, start, end }
    }

    /// The same state after a token, in another text.
    #[inline]
    fn moved<'other>(&self, text: &'other str, position: usize) -> TextPosition<'other> {
        TextPosition {
            lexemes: self.lexemes.moved(text, position),
            indent: self.indent,
            line: position,
            horizon: 0,
            token_end: position,
        }
    }
}

impl<'input> Text<'input> {
    #[inline]
    pub fn new(lexer: Lexer, insertions: &'static InsertionTable, text: &'input str) -> Self {
        Self { lexer, insertions, text, copy: String::new(), looks: Looks::default() }
    }

    #[inline]
    pub(crate) fn with_shortcuts(self, shortcuts: Shortcuts) -> Self {
        Self { looks: Looks { shortcuts, ..self.looks }, ..self }
    }

    /// What has been looked at since the last call.
    #[inline]
    pub(crate) fn take_looks(&mut self) -> Looks {
        Looks { shortcuts: Shortcuts::default(), ..core::mem::take(&mut self.looks) }
    }

    /// Reads through an edit that has been kept, and the token after it. Gives those tokens and the skipped parts.
    #[inline]
    pub(crate) fn pass(&mut self, parser: &Stepper, lexemes: &mut Lexemes<'input>, edit: &Edit) -> Option<Vec<Token>> {
        let (tracker, cursor) =
            (PairTracker::new(parser.clone(), self.insertions), TextPosition::new(lexemes.clone(), false));
        let (mut config, mut log) = (Configuration { tracker, cursor }, Log { has_skips: true, ..Log::default() });
        let fits = self.splice(&mut config, edit, Some(&mut log));
        *lexemes = config.cursor.lexemes;
        fits.then_some(log.repaired_tokens)
    }

    /// What `read` makes of a copy without the stretches of comments, if there are any and that is as good as the text.
    #[inline]
    fn shortened<T>(&mut self, mut done: usize, edits: &[&Edit], read: &impl Fn(&str, &mut Looks) -> T) -> Option<T> {
        let (mut copy, mut looks, shortcuts, mut head) = (String::new(), Looks::default(), &self.looks.shortcuts, 0);
        for edit in edits {
            shortcuts.copy(self.text, done..edit.range.start, usize::MAX, (&mut copy, &mut looks.shortcuts));
            copy += &edit.text;
            (done, head) = (edit.range.end, head + edit.range.start - done + edit.text.len());
        }
        let end = shortcuts.copy(self.text, done..self.text.len(), FAR, (&mut copy, &mut looks.shortcuts));
        let outcome = (!looks.shortcuts.is_empty()).then(|| read(&copy, &mut looks))?;
        let is_whole = (end == self.text.len() || looks.lookahead_end <= copy.len()) && looks.callbacks.is_empty();
        (is_whole && looks.shortcuts.are_taken(looks.lookahead_end)).then(|| {
            let lookahead_end =
                looks.shortcuts.true_offset(looks.lookahead_end).saturating_sub(head).saturating_add(done);
            self.looks.add(Looks { lookahead_end, ..looks });
            outcome
        })
    }

    /// What `read` makes of the text from an offset on, with these edits. It may be called several times.
    fn edited<T>(&mut self, from: usize, edits: &[&Edit], read: impl Fn(&str, &mut Looks) -> T) -> T {
        if !self.looks.shortcuts.is_empty()
            && let Some(outcome) = self.shortened(from, edits, &read)
        {
            return outcome;
        }
        let (mut head, mut tail) = (String::new(), from);
        for edit in edits {
            head.extend([&self.text[tail..edit.range.start], &edit.text]);
            tail = edit.range.end;
        }
        let head = head.as_str();
        let read_near = |len: usize| {
            let end = self.text.ceil_char_boundary(tail + len);
            let (near, mut looks) = ([head, &self.text[tail..end]].concat(), Looks::default());
            let outcome = read(&near, &mut looks);
            let is_short = end < self.text.len() && (looks.lookahead_end > near.len() || !looks.callbacks.is_empty());
            (outcome, looks, is_short)
        };
        let first = Some(read_near(NEAR)).filter(|(.., is_short)| !is_short);
        let (mut outcome, mut looks, is_short) = first.unwrap_or_else(|| read_near(FAR));
        if is_short {
            if self.copy.len() + tail < self.text.len() + head.len() || self.copy.is_empty() {
                self.copy = " ".repeat(256 + 2 * head.len()) + self.text;
            }
            looks = Looks::default();
            let end = self.copy.len() - self.text.len() + tail;
            outcome = overlaid(&mut self.copy, head, end, |text| read(text, &mut looks));
        }
        let original = |at: usize| at.saturating_sub(head.len()).saturating_add(tail);
        self.looks.lookahead_end = self.looks.lookahead_end.max(original(looks.lookahead_end));
        self.looks.callbacks.suppose(looks.callbacks, head, tail);
        self.looks.work += looks.work;
        outcome
    }
}

/// Reads an edited text, which the cursor starts, up to the first token after the edit.
#[inline]
fn read_edited(
    (cursor, looks): (&mut TextPosition<'_>, &mut Looks),
    tracker: &mut PairTracker,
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
        let start = cursor.lexemes.position;
        let mut token = cursor.read(&mut tracker.parser, looks);
        let (is_before, is_after) =
            (token.end <= written.start && token.start < written.start, token.start >= written.end);
        if token.kind.is_skip() {
            // No comment may take in what was meant as a token.
            let is_written = written.start <= token.start && token.end <= written.end;
            if is_before
                || is_after
                || is_written
                || cursor.lexemes.text[start..cursor.lexemes.position].trim().is_empty()
            {
                if let Some(log) = log.as_deref_mut().filter(|log| log.has_skips) {
                    log.repaired_tokens.push(Token { start: original(token.start), end: original(token.end), ..token });
                }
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
        if (is_last && made.peek().is_some()) || !tracker.read(token, log.as_deref_mut()) {
            return false;
        } else if is_last {
            return true;
        }
    }
}

impl<'input> Source for Text<'input> {
    type Cursor = TextPosition<'input>;

    #[inline]
    fn len(&self) -> usize {
        self.text.len()
    }

    #[inline]
    fn work(&self) -> usize {
        self.looks.work
    }

    #[inline]
    fn text(&self) -> &str {
        self.text
    }

    #[inline]
    fn has_text(&self) -> bool {
        true
    }

    #[inline]
    fn is_plain(&self, token: Token, moves_layout: bool) -> bool {
        self.lexer.lexicon.is_none_or(|lexicon| {
            lexicon.verbatim.is_empty()
                && lexicon.flags(token.kind) & CONTEXTUAL == 0
                && !(lexicon.layout.is_some()
                    && moves_layout
                    && (token.starts_line || token.origin == Origin::Layout || token.kind == END))
        })
    }

    #[inline]
    fn moves_layout(&self, kind: Symbol) -> bool {
        let is_bracket = self.lexer.lexicon.is_some_and(|lexicon| lexicon.flags(kind) & (OPENS | CLOSES) != 0);
        self.layout().is_some_and(|made| is_bracket || made.contains(&kind) || matches!(kind, INVALID | UNCLOSED))
    }

    #[inline]
    fn automaton(&self) -> Option<&'static Automaton> {
        Some(self.lexer.automaton)
    }

    #[inline]
    fn line(&mut self, position: usize, max_len: usize) -> Range<usize> {
        let rest = &self.text[position..self.text.floor_char_boundary(position + max_len)];
        let end = position + rest.bytes().position(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(rest.len());
        self.looks.lookahead_end = self.looks.lookahead_end.max(end + char::MAX_LEN_UTF8);
        position..end
    }

    #[inline]
    fn layout(&self) -> Option<[Symbol; 3]> {
        self.lexer.layout()
    }

    #[inline]
    fn start(&self, parser: &mut Stepper) -> TextPosition<'input> {
        TextPosition::new(Lexemes::new(self.lexer, self.text, parser), true)
    }

    #[inline]
    fn position(cursor: &TextPosition<'input>) -> usize {
        cursor.lexemes.position
    }

    #[inline]
    fn lookahead_end(cursor: &TextPosition<'input>) -> usize {
        cursor.horizon.max(cursor.lexemes.position + cursor.lexemes.lexer.slack())
    }

    #[inline]
    fn rereads(&mut self, config: &Configuration<Self>, edits: &[&Edit], tokens: &[Token]) -> bool {
        self.edited(config.cursor.lexemes.position, edits, |text, looks| {
            let (mut cursor, mut parser) = (config.cursor.moved(text, 0), config.tracker.parser.clone());
            tokens.iter().all(|wanted| {
                let found =
                    core::iter::repeat_with(|| cursor.read(&mut parser, looks)).find(|found| !found.kind.is_skip());
                let is_as_long = |found: Token| {
                    wanted.origin != Origin::Input || found.end - found.start == wanted.end - wanted.start
                };
                found.is_some_and(|found| found.kind == wanted.kind && is_as_long(found)) && parser.read(wanted.kind)
            })
        })
    }

    #[inline]
    fn is_alike(first: &TextPosition<'input>, second: &TextPosition<'input>) -> bool {
        first.lexemes.position == second.lexemes.position
            && first.lexemes.layout().zip(second.lexemes.layout()).is_none_or(|(a, b)| a.is_alike(b))
    }

    #[inline]
    fn next(&mut self, cursor: &mut TextPosition<'input>, mut parser: Option<&mut Stepper>) -> Token {
        loop {
            let mut token = match (&mut parser, self.lexer.lexicon) {
                (Some(parser), _) => cursor.read(*parser, &mut self.looks),
                (None, Some(lexicon)) => cursor.read(&mut Anywhere(lexicon), &mut self.looks),
                (None, None) => cursor.read(&mut Nowhere, &mut self.looks),
            };
            if parser.is_none() && matches!(token.kind, INVALID | UNCLOSED) && token.origin == Origin::Input {
                let reach = if token.kind == INVALID { token.end } else { self.text.len() };
                let line = self.text[token.start..reach].split(['\n', '\r']).next().unwrap_or_default();
                token.end = self.text.ceil_char_boundary(token.start + line.len().max(1));
                cursor.lexemes.position = token.end;
            }
            if !token.kind.is_skip() {
                return token;
            }
        }
    }

    #[inline]
    fn spell(&self, cursor: &TextPosition<'input>, gap: &Gap, kinds: &[Symbol]) -> Vec<Edit> {
        let layout = self.layout().zip(cursor.lexemes.layout());
        Speller { text: self.text, insertions: self.insertions, layout, gap, kinds }.edits()
    }

    #[inline]
    fn splice(&mut self, config: &mut Configuration<Self>, edit: &Edit, log: Option<&mut Log>) -> bool {
        let (from, whole) = (config.cursor.lexemes.position, self.text);
        let head = edit.range.start - from + edit.text.len();
        let (tracker, cursor, more) = self.edited(from, &[edit], |text, looks| {
            let (mut cursor, mut tracker) = (config.cursor.moved(text, 0), config.tracker.clone());
            let mut more = log.as_ref().map(|log| Log { has_skips: log.has_skips, ..Log::default() });
            let cursor = read_edited((&mut cursor, looks), &mut tracker, (edit, from), more.as_mut()).then(|| {
                let original = |at: usize| (edit.range.end + looks.shortcuts.true_offset(at)).saturating_sub(head);
                let horizon = config.cursor.horizon.max(original(cursor.horizon));
                TextPosition { horizon, ..cursor.moved(whole, original(cursor.lexemes.position)) }
            });
            (tracker, cursor, more)
        });
        if let Some((log, more)) = log.zip(more) {
            log.repaired_tokens.extend(more.repaired_tokens);
            log.doubtful.extend(more.doubtful);
            log.unopened.extend(more.unopened);
        }
        config.tracker = tracker;
        cursor.map(|cursor| config.cursor = cursor).is_some()
    }

    #[inline]
    fn diagnose(&self, mut config: Configuration<Self>) -> Details {
        // The reading for the message takes no shortcuts, so it starts after the last.
        let (mut ahead, mut looks) =
            (config.clone(), Looks { shortcuts: self.looks.shortcuts.clone(), ..Looks::default() });
        while !looks.shortcuts.is_empty() && Self::lookahead_end(&ahead.cursor) < self.text.len() {
            let token = ahead.cursor.read(&mut ahead.tracker.parser, &mut looks);
            if !token.kind.is_skip() && !ahead.tracker.parser.read(token.kind) {
                break;
            } else if token.kind.is_skip()
                && token.end - token.start > NEAR
                && Self::lookahead_end(&ahead.cursor) < self.text.len()
            {
                config = ahead.clone();
            }
        }
        find(config.tracker.parser, config.cursor.lexemes, Stopped::BY_SYNTAX)
    }

    #[inline]
    fn offset(&self, position: usize) -> usize {
        position
    }
}
