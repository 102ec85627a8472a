//! Calls of the user's functions. They may look anywhere, so only another call tells whether an edit matters to them.

use alloc::string::String;
use alloc::vec::Vec;

use precede_format::Symbol;
use precede_format::lexicon::Extender;

#[derive(Clone, Copy)]
pub(super) enum Function {
    Extend(Extender),
    Guard(fn(&str, &str) -> bool),
}

/// A call on the match `start..end` of some kind.
#[derive(Clone, Copy)]
pub(crate) struct Callback {
    function: Function,
    pub(super) kind: Symbol,
    start: usize,
    end: usize,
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
    pub(super) fn ask(self, kind: Symbol, text: &str, start: usize, end: usize) -> Callback {
        Callback { function: self, kind, start, end, answer: self.call(&text[start..end], &text[end..]) }
    }
}

impl Callback {
    /// Whether the answer is the same in a text that has the match in the same place.
    #[inline]
    fn holds(&self, text: &str) -> bool {
        self.function.call(&text[self.start..self.end], &text[self.end..]) == self.answer
    }

    fn moved(self, to: impl Fn(usize) -> usize) -> Self {
        Self { start: to(self.start), end: to(self.end), ..self }
    }
}

/// A callback about a text that has `head` in the place of all before `tail`.
#[derive(Clone)]
struct Supposition {
    head: String,
    tail: usize,
    callback: Callback,
}

/// What has been asked about a text, and about repairs of it.
#[derive(Clone, Default)]
pub(crate) struct Callbacks {
    plain: Vec<Callback>,
    supposed: Vec<Supposition>,
}

impl Callbacks {
    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.plain.is_empty() && self.supposed.is_empty()
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.plain.len() + self.supposed.len()
    }

    /// A token may be scanned again and again, so this looks for the question among the last few.
    #[inline]
    pub(super) fn add(&mut self, callback: Callback) {
        let key = |this: &Callback| (this.kind, this.start, this.end, matches!(this.function, Function::Guard(_)));
        if !self.plain.iter().rev().take(16).any(|other| key(other) == key(&callback)) {
            self.plain.push(callback);
        }
    }

    #[inline]
    pub(crate) fn append(&mut self, others: Self) {
        others.plain.into_iter().for_each(|callback| self.add(callback));
        self.supposed.extend(others.supposed);
    }

    /// Adds those about a text that has `head` in the place of all before `tail`.
    #[inline]
    pub(crate) fn suppose(&mut self, others: Self, head: &str, tail: usize) {
        for callback in others.plain {
            match head.get(callback.start..).filter(|head| !head.is_empty()) {
                Some(head) => {
                    let callback = callback.moved(|at| at - callback.start);
                    self.supposed.push(Supposition { head: head.into(), tail, callback });
                }
                None => self.add(callback.moved(|at| at - head.len() + tail)),
            }
        }
    }

    #[inline]
    pub(crate) fn shift(&mut self, to: &dyn Fn(usize) -> usize) {
        self.plain.iter_mut().for_each(|callback| *callback = callback.moved(to));
        self.supposed.iter_mut().for_each(|supposition| supposition.tail = to(supposition.tail));
    }

    /// Whether all have the same answers, if their places count from this offset. The text is left as it is.
    #[inline]
    pub(crate) fn hold(&self, text: &mut String, offset: usize) -> bool {
        self.plain.iter().all(|callback| callback.holds(&text[offset..]))
            && self.supposed.iter().all(|Supposition { head, tail, callback }| {
                overlaid(text, head, offset + tail, |text| callback.holds(text))
            })
    }
}

/// What `read` makes of a text that has `head` in the place of all before `tail`.
/// The head is written over that for a while, so that nothing long is moved.
pub(crate) fn overlaid<T>(text: &mut String, head: &str, tail: usize, read: impl FnOnce(&str) -> T) -> T {
    let Some(start) = tail.checked_sub(head.len()) else { return read(&[head, &text[tail..]].concat()) };
    let replaced = text.floor_char_boundary(start)..tail;
    let own = String::from(&text[replaced.clone()]);
    text.replace_range(replaced.clone(), &(" ".repeat(start - replaced.start) + head));
    let outcome = read(&text[start..]);
    text.replace_range(replaced, &own);
    outcome
}
