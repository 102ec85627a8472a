//! The text that miette is to show for an error, where it would misread the caller's.

use alloc::boxed::Box;
use alloc::string::String;
use core::ops::Range;

use miette::{MietteError, MietteSpanContents, SourceCode, SourceSpan, SpanContents};

use super::excerpt::line_and_column;

/// The text around a span, with an LF for each lone CR. miette draws no line break for those.
#[derive(Clone, PartialEq, Eq)]
pub struct Surroundings {
    text: String,
    /// The offset at which it starts in the whole text, and the line and column there, both from 0.
    offset: usize,
    start: (usize, usize),
}

impl Surroundings {
    /// `None` if there is no lone CR nearby.
    pub(crate) fn new(text: &str, span: Range<usize>) -> Option<Box<Self>> {
        const REACH: usize = 2048;
        let offset = text.floor_char_boundary(span.start.saturating_sub(REACH));
        let near = &text[offset..text.ceil_char_boundary(span.end.saturating_add(REACH))];
        let is_lone = |at: usize| !text[offset + at + 1..].starts_with('\n');
        near.match_indices('\r').any(|(at, _)| is_lone(at)).then(|| {
            let (line, column) = line_and_column(text, offset);
            let text = near.char_indices().map(|(at, c)| if c == '\r' && is_lone(at) { '\n' } else { c }).collect();
            Box::new(Self { text, offset, start: (line - 1, column - 1) })
        })
    }
}

impl SourceCode for Surroundings {
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        before: usize,
        after: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let start = span.offset().checked_sub(self.offset).ok_or(MietteError::OutOfBounds)?;
        let found = self.text.read_span(&(start, span.len()).into(), before, after)?;
        let (span, (line, column)) = ((self.offset + found.span().offset(), found.span().len()), self.start);
        let column = found.column() + if found.line() == 0 { column } else { 0 };
        Ok(Box::new(MietteSpanContents::new(
            found.data(),
            span.into(),
            line + found.line(),
            column,
            found.line_count(),
        )))
    }
}
