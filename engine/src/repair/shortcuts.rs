//! Passing over long runs of comments, which each attempt at a repair would otherwise read again.
//!
//! A tree knows stretches that are all skipped text to a lexer which comes to their start from a line break.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

/// A stretch in the text that is being read. One that a copy leaves out is empty there, and has a length that is `hidden`.
#[derive(Clone)]
struct Shortcut {
    span: Range<usize>,
    hidden: usize,
    is_taken: bool,
}

/// In the order of the text.
#[derive(Clone, Default)]
pub(crate) struct Shortcuts(Vec<Shortcut>);

impl Shortcuts {
    #[inline]
    pub(crate) fn new(spans: impl Iterator<Item = Range<usize>>) -> Self {
        Self(spans.map(|span| Shortcut { span, hidden: 0, is_taken: false }).collect())
    }

    #[inline(always)]
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Where the stretch that starts here ends, and its true length.
    #[inline]
    pub(super) fn take(&mut self, position: usize) -> Option<(usize, usize)> {
        let shortcut = self.0.iter_mut().find(|shortcut| shortcut.span.start == position)?;
        shortcut.is_taken = true;
        Some((shortcut.span.end, shortcut.span.len() + shortcut.hidden))
    }

    /// An offset in a copy, had nothing been left out.
    #[inline]
    pub(super) fn true_offset(&self, offset: usize) -> usize {
        let before = self.0.iter().filter(|shortcut| shortcut.span.start < offset);
        before.fold(offset, |offset, shortcut| offset.saturating_add(shortcut.hidden))
    }

    /// Whether a reading that has looked as far as this has taken all on its way.
    #[inline]
    pub(super) fn are_taken(&self, lookahead_end: usize) -> bool {
        self.0.iter().all(|shortcut| shortcut.is_taken || shortcut.span.start >= lookahead_end)
    }

    /// Adds at most so many bytes from a range of the text to a copy, which notes the stretches that it leaves out.
    /// Gives the offset that it has come to.
    #[inline]
    pub(super) fn copy(
        &self,
        text: &str,
        range: Range<usize>,
        mut room: usize,
        (copy, own): (&mut String, &mut Self),
    ) -> usize {
        let mut done = range.start;
        for Shortcut { span, .. } in
            self.0.iter().filter(|each| range.start < each.span.start && each.span.end < range.end)
        {
            let Some(left) = room.checked_sub(span.start - done) else { break };
            *copy += &text[done..span.start];
            own.0.push(Shortcut { span: copy.len()..copy.len(), hidden: span.len(), is_taken: false });
            (done, room) = (span.end, left);
        }
        let end = text.ceil_char_boundary(done.saturating_add(room).min(range.end));
        *copy += &text[done..end];
        end
    }
}
