//! What generated lexers share.

pub(crate) mod callbacks;
pub mod choice;
pub mod dead_ends;
pub mod layout;
pub mod lexemes;
pub mod runs;
pub mod scanned;
pub mod search;
pub mod state;

use core::ops::Range;

use self::callbacks::Function;
use self::dead_ends::{DeadEnds, TOLERATED};
use self::scanned::ScannedToken;
use precede_format::automaton::Automaton;
use precede_format::lexicon::{Extender, Lexicon};
use precede_format::{INVALID, Symbol, UNCLOSED};

pub(crate) const BYTE_ORDER_MARK: char = '\u{FEFF}';

/// The type of [`Scan::scan`].
type Scanner = fn(&str, usize, &mut DeadEnds<'_>) -> (Symbol, usize);

/// A generated lexer.
pub trait Scan {
    /// The same lexer as a table.
    const AUTOMATON: &'static Automaton = &Automaton::NONE;
    /// Its contextual tokens, guards and layout, if it has any.
    const LEXICON: Option<&'static Lexicon> = None;

    /// The kind and the end of the longest match at `start`, which is before the end of the text.
    /// Where nothing matches, the end is as far as any pattern got.
    fn scan(text: &str, start: usize, dead_ends: &mut DeadEnds<'_>) -> (Symbol, usize);

    /// Moves past the blanks at `start`, if that is quicker than scanning them.
    #[inline(always)]
    fn skip_blanks(_text: &str, start: usize) -> usize {
        start
    }
}

/// A [`Scan`] as a value.
#[derive(Clone, Copy)]
pub struct Lexer {
    scan: Option<Scanner>,
    pub automaton: &'static Automaton,
    pub lexicon: Option<&'static Lexicon>,
}

impl Lexer {
    pub fn of<L: Scan>() -> Self {
        Self { scan: Some(L::scan), automaton: L::AUTOMATON, lexicon: L::LEXICON }
    }

    /// For the command line: a lexer that has only its tables.
    pub fn interpreted(lexicon: &'static Lexicon) -> Self {
        Self { scan: None, automaton: lexicon.automaton, lexicon: Some(lexicon) }
    }

    /// The kinds for the end of a line, an indent and a dedent.
    #[inline(always)]
    pub fn layout(self) -> Option<[Symbol; 3]> {
        self.lexicon?.layout
    }

    /// A block ends with its last token, and not with the comments after it. `last_end` is that of the token before.
    #[inline]
    pub fn span_in_phrase(self, scanned: ScannedToken, last_end: usize) -> Range<usize> {
        let is_closer = self.layout().is_some_and(|[newline, _, dedent]| [newline, dedent].contains(&scanned.kind));
        if is_closer { last_end..last_end } else { scanned.span() }
    }

    #[inline]
    pub fn is_sequential(self) -> bool {
        self.lexicon.is_some_and(|lexicon| lexicon.is_sequential)
    }

    /// How far any scan may read past its match without that being noted.
    #[inline]
    pub(crate) fn slack(self) -> usize {
        2 * TOLERATED + self.automaton.overshoot
    }

    #[inline]
    pub(crate) fn scan(self, text: &str, start: usize, dead_ends: &mut DeadEnds<'_>) -> (Symbol, usize) {
        self.scan.map_or((INVALID, start), |scan| scan(text, start, dead_ends))
    }
}

pub fn is_word_char(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The text of a token.
#[inline(always)]
pub fn slice(text: &str, start: usize, end: usize) -> &str {
    &text[start..end]
}

/// The character that starts at `position`, as a number.
#[inline]
pub fn char_at(text: &str, position: usize) -> u32 {
    text[position..].chars().next().map_or(0, u32::from)
}

/// The length of the non-ASCII character that begins with this byte.
#[inline]
pub fn char_width(first: u8) -> usize {
    first.leading_ones() as usize
}

/// Whether `c` lies in one of the ranges, given as their sorted starts and exclusive ends.
pub fn in_ranges(c: u32, bounds: &[u32]) -> bool {
    bounds.partition_point(|&bound| bound <= c) % 2 == 1
}

/// Lets an `extend` function lengthen the match `start..end`.
/// A length that leaves the text or splits a character counts as finding no end.
#[inline]
pub fn extend(
    kind: u16,
    text: &str,
    start: usize,
    end: usize,
    function: Extender,
    dead_ends: &mut DeadEnds<'_>,
) -> (u16, usize) {
    let mut more = dead_ends.callback.insert(Function::Extend(function).ask(Symbol(kind), text, start, end)).answer;
    // The function may look anywhere, so the start of the text only tells whether the end is near.
    if let Some(whole) = dead_ends.whole {
        more = more.filter(|&more| end + more < text.len()).and_then(|_| function(&text[start..end], &whole[end..]));
        more = more.filter(|&more| text[end..].is_char_boundary(more));
    }
    more.map_or((UNCLOSED.0, end), |more| (kind, end + more))
}
