//! Showing the lexer all of an edited text, without moving anything long.

use alloc::string::String;

use crate::lexer::question::Question;

/// What `read` makes of a text that has `head` in the place of all before `tail`. The head is written over that for a while.
pub(super) fn overlaid<T>(text: &mut String, head: &str, tail: usize, read: impl FnOnce(&str) -> T) -> T {
    let Some(start) = tail.checked_sub(head.len()) else { return read(&[head, &text[tail..]].concat()) };
    let replaced = text.floor_char_boundary(start)..tail;
    let own = String::from(&text[replaced.clone()]);
    text.replace_range(replaced.clone(), &(" ".repeat(start - replaced.start) + head));
    let outcome = read(&text[start..]);
    text.replace_range(replaced, &own);
    outcome
}

/// A question about a text that has `head` in the place of all before `tail`.
#[derive(Clone)]
pub(crate) struct Supposition {
    pub(super) head: String,
    pub(super) tail: usize,
    pub(super) question: Question,
}

impl Supposition {
    #[inline]
    pub(crate) fn holds(&self, text: &mut String) -> bool {
        overlaid(text, &self.head, self.tail, |text| self.question.holds(text))
    }
}
