//! Places in a text, as an editor shows them.

use alloc::string::{String, ToString};
use core::fmt;
use core::ops::Range;

use crate::lexer::BYTE_ORDER_MARK;

/// How many characters are shown on each side of the place.
const REACH: usize = 50;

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
    pub text: &'a str,
    /// The place. It is clamped to the text.
    pub span: Range<usize>,
}

impl fmt::Display for Excerpt<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let offset = self.text.floor_char_boundary(self.span.start);
        let (line, start) = line_of(self.text, offset);
        let before = self.text[start..offset].trim_end_matches('\r');
        let cut = before.char_indices().rev().nth(REACH - 1).map_or(0, |(index, _)| index);
        let mut shown = String::from(if cut > 0 { "..." } else { "" });
        let indent = shown.len() + before[cut..].chars().map(|c| show(c, &mut shown)).sum::<usize>();
        let mut carets = 0;
        let rest = self.text[offset..].char_indices().take_while(|&(_, c)| c != '\n' && c != '\r');
        for (count, (index, c)) in rest.enumerate() {
            if count == REACH {
                shown += "...";
                break;
            }
            let width = show(c, &mut shown);
            if offset + index < self.span.end {
                carets += width;
            }
        }
        let number = line.to_string();
        let margin = " ".repeat(number.len());
        writeln!(f, "{margin} |\n{}", alloc::format!("{number} | {shown}").trim_end())?;
        write!(f, "{margin} | {:indent$}{}", "", "^".repeat(carets.max(1)))
    }
}

/// Appends a character in a form that is safe for a terminal, and returns its width there.
fn show(c: char, shown: &mut String) -> usize {
    if c == '\t' {
        shown.push_str("    ");
        return 4;
    }
    let reorders = matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    let c = if c.is_control() || reorders { char::REPLACEMENT_CHARACTER } else { c };
    shown.push(c);
    // The main blocks of zero-width and of wide characters. A full table would cost a dependency.
    match u32::from(c) {
        0x300..=0x36F | 0x200B..=0x200F | 0x20D0..=0x20FF | 0x3099..=0x309A | 0xFE00..=0xFE0F | 0xFEFF => 0,
        0x1100..=0x115F
        | 0x2E80..=0xA4CF
        | 0xAC00..=0xD7A3
        | 0xF900..=0xFAFF
        | 0xFE30..=0xFE6F
        | 0xFF01..=0xFF60
        | 0xFFE0..=0xFFE6 => 2,
        0x1F300..=0x1F64F | 0x1F680..=0x1F6FF | 0x1F900..=0x1FAFF | 0x2_0000..=0x3_FFFD => 2,
        _ => 1,
    }
}
