//! Places in a text, as an editor shows them.

use alloc::string::{String, ToString};
use core::fmt;
use core::ops::Range;

use unicode_width::UnicodeWidthStr;

use crate::lexer::BYTE_ORDER_MARK;

/// The line and column of a byte offset, both from 1.
///
/// LF, CRLF and a lone CR each end a line. Every character is one column, except a leading byte-order mark.
pub fn line_and_column(text: &str, offset: usize) -> (usize, usize) {
    let offset = text.floor_char_boundary(offset);
    let (line, start) = line_of(text, offset);
    (line, text[start..offset].trim_end_matches('\r').chars().count() + 1)
}

/// The number of the line that holds `offset`, and where that line starts.
fn line_of(text: &str, offset: usize) -> (usize, usize) {
    let mark = if text.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len_utf8() } else { 0 };
    let bytes = text.as_bytes();
    let ends_line = |byte: u8, next: u8| (byte == b'\n') | ((byte == b'\r') & (next != b'\n'));
    let ends_at = |index: usize| ends_line(bytes[index], bytes.get(index + 1).copied().unwrap_or(0));
    // A whole text may be one line, so this too takes many bytes at a time.
    let is_plain =
        |block: &&[u8]| block.iter().fold(true, |is_plain, &byte| is_plain & (byte != b'\n') & (byte != b'\r'));
    let plain = bytes[..offset].rchunks_exact(128).take_while(is_plain).count() * 128;
    let Some(last) = (0..offset - plain).rfind(|&index| ends_at(index)) else { return (1, mark.min(offset)) };
    // Counted in a byte for each block, this takes many bytes at a time.
    let blocks = bytes[..last].chunks(128).zip(bytes[1..].chunks(128));
    let count = |(block, next): (&[u8], &[u8])| {
        usize::from(block.iter().zip(next).fold(0_u8, |count, (&byte, &next)| count + u8::from(ends_line(byte, next))))
    };
    (2 + blocks.map(count).sum::<usize>(), last + 1)
}

/// The line on which a span starts, with carets under the span.
pub struct Excerpt<'a> {
    /// The whole text.
    text: &'a str,
    /// The place. It is clamped to the text.
    span: Range<usize>,
    /// How many characters are shown on each side of the place.
    reach: usize,
}

impl<'a> Excerpt<'a> {
    pub fn new(text: &'a str, span: Range<usize>) -> Self {
        Self { text, span, reach: 50 }
    }

    /// For a line of a grammar, which is often long and is all of interest.
    pub fn wide(self) -> Self {
        Self { reach: 80, ..self }
    }
}

impl fmt::Display for Excerpt<'_> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let offset = self.text.floor_char_boundary(self.span.start);
        let (line, start) = line_of(self.text, offset);
        let before = self.text[start..offset].trim_end_matches('\r');
        let cut = before.char_indices().rev().nth(self.reach - 1).map_or(0, |(index, _)| index);
        let mut shown = String::from(if cut > 0 { "..." } else { "" });
        before[cut..].chars().for_each(|c| show(c, &mut shown));
        // Several characters may make one glyph, so widths are those of strings.
        let (indent, mut marked) = (shown.width(), shown.len());
        let rest = self.text[offset..].char_indices().take_while(|&(_, c)| c != '\n' && c != '\r');
        for (count, (index, c)) in rest.enumerate() {
            if count == self.reach {
                shown += "...";
                break;
            }
            show(c, &mut shown);
            marked = if offset + index < self.span.end { shown.len() } else { marked };
        }
        let carets = shown[..marked].width().saturating_sub(indent);
        let number = line.to_string();
        let margin = " ".repeat(number.len());
        writeln!(f, "{margin} |\n{}", alloc::format!("{number} | {shown}").trim_end())?;
        write!(f, "{margin} | {:indent$}{}", "", "^".repeat(carets.max(1)))
    }
}

/// Appends a character in a form that is safe for a terminal.
fn show(c: char, shown: &mut String) {
    let reorders = matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    match c {
        '\t' => shown.push_str("    "),
        _ if c.is_control() || reorders => shown.push(char::REPLACEMENT_CHARACTER),
        _ => shown.push(c),
    }
}
