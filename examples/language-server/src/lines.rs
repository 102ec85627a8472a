//! Converts between offsets in bytes and the protocol's positions.

use std::ops::Range;

use serde_json::{Value, json};

/// A line and a column in UTF-16 units, both from 0. A byte-order mark counts, if the editor sends one.
#[derive(Clone, Copy, Default)]
pub(crate) struct Position {
    pub(crate) line: usize,
    pub(crate) column: usize,
}

/// An index of one text.
pub(crate) struct Lines {
    /// Each line without its LF, CRLF or lone CR. There is at least one.
    spans: Vec<Range<usize>>,
    /// Where each character beyond ASCII ends, and by how much bytes outnumber units up to there.
    /// Counting from the line's start instead would take quadratic time to highlight a long line.
    surpluses: Vec<(usize, usize)>,
}

impl Lines {
    pub(crate) fn new(text: &str) -> Self {
        let (mut spans, mut surpluses) = (Vec::new(), Vec::new());
        let (mut start, mut surplus) = (0, 0);
        for (at, c) in text.char_indices() {
            if c == '\n' && text[..at].ends_with('\r') {
                start = at + 1;
            } else if c == '\n' || c == '\r' {
                spans.push(start..at);
                start = at + 1;
            } else if !c.is_ascii() {
                surplus += c.len_utf8() - c.len_utf16();
                surpluses.push((at + c.len_utf8(), surplus));
            }
        }
        spans.push(start..text.len());
        Self { spans, surpluses }
    }

    /// A position beyond its line or the text means the end of that. One inside a surrogate pair means its start.
    pub(crate) fn offset(&self, text: &str, position: Position) -> usize {
        let Some(line) = self.spans.get(position.line) else { return text.len() };
        let mut units = 0;
        let found = text[line.clone()].find(|c: char| {
            units += c.len_utf16();
            units > position.column
        });
        found.map_or(line.end, |at| line.start + at)
    }

    /// The number of the line that has an offset.
    pub(crate) fn line(&self, offset: usize) -> usize {
        self.spans.partition_point(|line| line.start <= offset) - 1
    }

    /// No position lies inside a CRLF, so an offset there gets that of the line's end.
    pub(crate) fn position(&self, offset: usize) -> Position {
        let line = self.line(offset);
        let Range { start, end } = self.spans[line];
        Position { line, column: self.units(start..offset.min(end)) }
    }

    /// The length of a span in UTF-16.
    pub(crate) fn units(&self, span: Range<usize>) -> usize {
        let surplus = |offset| {
            let before = self.surpluses.partition_point(|&(end, _)| end <= offset);
            self.surpluses[..before].last().map_or(0, |&(_, surplus)| surplus)
        };
        span.len() - (surplus(span.end) - surplus(span.start))
    }

    /// The parts of a span on each line, without line ends. None is empty.
    pub(crate) fn split(&self, span: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let lines = &self.spans[self.line(span.start)..=self.line(span.end)];
        lines.iter().map(move |line| line.start.max(span.start)..line.end.min(span.end)).filter(|part| !part.is_empty())
    }

    /// A span as the protocol's `Range`.
    pub(crate) fn range(&self, span: Range<usize>) -> Value {
        let point = |offset| {
            let Position { line, column } = self.position(offset);
            json!({ "line": line, "character": column })
        };
        json!({ "start": point(span.start), "end": point(span.end) })
    }
}
