//! Calls of the user's functions. They may look anywhere, so only another call tells whether an edit matters to them.

use super::Extender;

#[derive(Clone, Copy)]
pub(super) enum Function {
    Extend(Extender),
    Guard(fn(&str, &str) -> bool),
}

/// A call on the match `start..end` of some kind.
#[derive(Clone, Copy)]
pub(crate) struct Question {
    function: Function,
    pub(super) kind: u16,
    pub(crate) start: usize,
    pub(crate) end: usize,
    /// What `extend` gave. A guard's yes is `Some(0)`.
    pub(super) answer: Option<usize>,
}

impl Function {
    #[inline]
    fn call(self, matched: &str, rest: &str) -> Option<usize> {
        match self {
            Self::Extend(function) => function(matched, rest).filter(|&more| rest.is_char_boundary(more)),
            Self::Guard(function) => function(matched, rest).then_some(0),
        }
    }

    #[inline]
    pub(super) fn ask(self, kind: u16, text: &str, start: usize, end: usize) -> Question {
        Question { function: self, kind, start, end, answer: self.call(&text[start..end], &text[end..]) }
    }
}

impl Question {
    /// Whether the answer is the same in a text that has the match in the same place.
    #[inline]
    pub(crate) fn holds(&self, text: &str) -> bool {
        self.function.call(&text[self.start..self.end], &text[self.end..]) == self.answer
    }

    #[inline]
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        let key = |this: &Self| (this.kind, this.start, this.end, matches!(this.function, Function::Guard(_)));
        key(self) == key(other)
    }

    pub(crate) fn moved(self, to: impl Fn(usize) -> usize) -> Self {
        Self { start: to(self.start), end: to(self.end), ..self }
    }
}
