//! Tokens for the ends of lines and for changes of indentation, by Python's rule.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::scanned::ScannedToken;
use precede_format::lexicon::{BREAKS, CLOSES, JOINS, OPENS};
use precede_format::{END, INVALID, Symbol};

/// The width of an indentation with tab stops at every eighth column, and with a tab as one column.
/// Where the two disagree on which line is deeper, the meaning depends on the width of a tab.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Width(usize, usize);

impl Width {
    #[inline]
    fn of(blanks: &[u8]) -> Result<Self, Misfit> {
        let spaces = blanks.iter().take_while(|&&byte| byte == b' ').count();
        let mut width = Self(spaces, spaces);
        for (at, byte) in blanks.iter().enumerate().skip(spaces) {
            width = match byte {
                b' ' => Self(width.0 + 1, width.1 + 1),
                b'\t' => Self((width.0 + 1).next_multiple_of(8), width.1 + 1),
                b'\x0C' => Self(0, 0),
                _ => return odd_blank(&blanks[at..]).map_or(Ok(width), |blank| Err(Misfit::OddBlank(blank))),
            };
        }
        Ok(width)
    }
}

/// The first character, if it looks like indentation or like nothing. Editors do not agree on the width of those.
#[cold]
fn odd_blank(bytes: &[u8]) -> Option<char> {
    let first = bytes[..bytes.len().min(4)].utf8_chunks().next()?.valid().chars().next()?;
    let is_invisible = matches!(first, '\u{180E}' | '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}');
    ((first.is_whitespace() && !matches!(first, '\n' | '\r')) || is_invisible).then_some(first)
}

/// What is wrong with a line's indentation.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Misfit {
    NoSuchLevel,
    DependsOnTabs,
    OddBlank(char),
}

/// How far the current line has got. From `Ends` on, a token is due.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Line {
    /// It has a token.
    Open,
    /// It has only skipped text.
    #[default]
    Blank,
    /// Its indentation has been dealt with, and its first token is next.
    Indented,
    Ends,
    Indents,
    Dedents,
    Faulty,
}

#[derive(Clone, Default)]
pub struct Layout {
    line: Line,
    /// Where the last line starts.
    start: usize,
    /// Where the tokens that are due stand.
    at: usize,
    /// How many of the listed pairs are open.
    depth: usize,
    /// The open levels, but for the outermost.
    levels: Vec<Width>,
    /// That of the current line.
    width: Width,
    misfit: Option<Misfit>,
    /// Whether the end of the text counts as a token that is yet to be typed.
    pub(crate) goes_on: bool,
}

impl Layout {
    /// Whether the line has a token, and nothing is due.
    #[inline(always)]
    pub(crate) fn is_open(&self) -> bool {
        self.line == Line::Open
    }

    #[inline(always)]
    pub(crate) fn is_due(&self) -> bool {
        self.line >= Line::Ends
    }

    /// Whether no line break would make a token due, and none is.
    #[inline]
    pub(crate) fn is_between_tokens(&self) -> bool {
        self.line == Line::Blank || (self.is_open() && self.depth > 0)
    }

    /// The token that is due. A misfit is an invalid one.
    #[inline]
    pub(super) fn due(&self, [newline, indent, dedent]: [Symbol; 3]) -> ScannedToken {
        let kind = match self.line {
            Line::Ends => newline,
            Line::Indents => indent,
            Line::Dedents => dedent,
            _ => INVALID,
        };
        ScannedToken { kind, start: self.at, end: self.at }
    }

    /// The last misfit, and the indentation that has it.
    pub(crate) fn misfit(&self) -> Option<(Misfit, Range<usize>)> {
        self.misfit.map(|misfit| (misfit, self.start..self.at))
    }

    /// Whether the two will make the same tokens of the same text.
    pub(crate) fn is_alike(&self, other: &Self) -> bool {
        (self.line, self.depth, &self.levels) == (other.line, other.depth, &other.levels)
    }

    /// For each open level, blanks that have its width.
    pub(crate) fn indentations(&self) -> Vec<String> {
        let blanks = |&Width(columns, count): &Width| {
            let tabs = (columns - count).div_ceil(7);
            // Spaces before the first tab add nothing to the columns.
            let hidden = 7 * tabs - (columns - count);
            " ".repeat(hidden) + &"\t".repeat(tabs) + &" ".repeat(count.saturating_sub(tabs + hidden))
        };
        self.levels.iter().map(blanks).collect()
    }

    /// Says where the first line starts.
    pub(super) fn begin(&mut self, start: usize) {
        self.start = start;
    }

    /// Notes skipped text, given the flags of its pattern.
    #[inline(always)]
    pub(super) fn skip(&mut self, flags: u8, text: &[u8], span: Range<usize>) {
        if flags & (BREAKS | JOINS) != 0 && self.depth == 0 {
            self.look_for_breaks(flags, text, span);
        }
    }

    #[inline]
    fn look_for_breaks(&mut self, flags: u8, text: &[u8], span: Range<usize>) {
        let (skipped, is_break) = (&text[span.clone()], |byte: &u8| matches!(byte, b'\n' | b'\r'));
        let Some(last) = skipped.iter().rposition(is_break) else { return };
        if flags & JOINS != 0 {
            // After a backslash in the first column, the next line has the indentation. A comment there is in that column.
            let ends_in_break = skipped[last..].trim_ascii().is_empty();
            if ends_in_break && matches!(text[self.start..span.start], [] | [.., b'\x0C']) {
                self.start = span.start + last + 1;
            }
            return;
        }
        self.at = span.start + skipped.iter().position(is_break).unwrap_or(last);
        (self.start, self.line) = (span.start + last + 1, if self.is_open() { Line::Ends } else { Line::Blank });
    }

    /// Notes the next token, which is the end or the first of its line. Others may then be due before it.
    #[inline(never)]
    pub(super) fn meet(&mut self, text: &[u8], next: ScannedToken) {
        let is_last = next.kind == END && !self.goes_on;
        self.at = next.start;
        match self.line {
            Line::Open if is_last && self.depth == 0 => self.line = Line::Ends,
            Line::Blank => {
                let width = if is_last { Ok(Width::default()) } else { Width::of(&text[self.start..next.start]) };
                self.width = width.unwrap_or_default();
                self.line = width.and_then(|width| self.compare(width)).unwrap_or_else(|misfit| {
                    self.misfit = Some(misfit);
                    Line::Faulty
                });
            }
            _ => {}
        }
    }

    /// The kind and the number of the tokens that would be due, were a token to start here.
    pub(super) fn pending(
        &self,
        [_, indent, dedent]: [Symbol; 3],
        text: &[u8],
        start: usize,
    ) -> Option<(Symbol, usize)> {
        let width = (self.line == Line::Blank).then(|| Width::of(&text[self.start..start]))?.ok()?;
        match self.compare(width) {
            Ok(Line::Indents) => Some((indent, 1)),
            Ok(Line::Dedents) => Some((dedent, self.levels.iter().rev().take_while(|&&level| level != width).count())),
            _ => None,
        }
    }

    #[inline]
    fn level(&self) -> Width {
        self.levels.last().copied().unwrap_or_default()
    }

    /// What the width of a new line calls for.
    fn compare(&self, width: Width) -> Result<Line, Misfit> {
        let level = self.level();
        if width == level {
            return Ok(Line::Indented);
        } else if width.0 > level.0 {
            return if width.1 > level.1 { Ok(Line::Indents) } else { Err(Misfit::DependsOnTabs) };
        }
        match self.levels.iter().rev().copied().find(|level| level.0 <= width.0).unwrap_or_default() {
            level if level == width => Ok(Line::Dedents),
            level if level.0 == width.0 => Err(Misfit::DependsOnTabs),
            _ => Err(Misfit::NoSuchLevel),
        }
    }

    /// Moves past a token of the text, given its flags.
    #[inline(always)]
    pub(super) fn take(&mut self, flags: u8) {
        self.line = Line::Open;
        self.depth = (self.depth + usize::from(flags & OPENS != 0)).saturating_sub(usize::from(flags & CLOSES != 0));
    }

    /// Moves past the token that is due.
    #[inline]
    pub(super) fn take_due(&mut self) {
        match self.line {
            Line::Indents => self.levels.push(self.width),
            Line::Dedents => _ = self.levels.pop(),
            _ => {}
        }
        self.line = match self.line {
            Line::Ends => Line::Blank,
            Line::Dedents if self.level() != self.width => Line::Dedents,
            _ => Line::Indented,
        };
    }
}
