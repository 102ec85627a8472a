//! The stack of states.

use alloc::vec::Vec;

use precede_format::State;

/// The slots beneath a parse's own symbols: one for the empty stack, and one for the entry point's bottom marker.
pub const FLOOR: usize = 2;

/// Slots that need no allocation.
const INLINE: usize = 48;

/// A stack, borrowed. The top state is apart, since parsers keep it in a register.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct View<'a> {
    pub below: &'a [State],
    pub top: State,
}

impl View<'_> {
    /// From the bottom up.
    #[inline]
    pub fn states(self) -> impl DoubleEndedIterator<Item = State> {
        self.below.iter().copied().chain([self.top])
    }
}

/// The stack as the fast loop holds it. Most tokens need no [`View`], whose bounds check would cost each of them.
#[derive(Clone, Copy)]
pub struct Slots<'a> {
    pub all: &'a [State],
    pub len: usize,
    pub top: State,
}

impl<'a> Slots<'a> {
    #[inline(always)]
    pub fn view(self) -> View<'a> {
        View { below: &self.all[..self.len], top: self.top }
    }
}

/// A stack that never outgrows its limit.
#[derive(Clone)]
pub struct Stack {
    inline: [State; INLINE],
    /// Replaces `inline` once that is too small.
    heap: Vec<State>,
    /// How many states lie beneath the top one. That is also the top one's slot.
    pub len: usize,
    pub top: State,
    /// How high `len` may get before [`Self::grow`] is called. So it bounds the height reached so far.
    pub room: usize,
    pub limit: usize,
}

impl Stack {
    /// The stack of an entry point, for at most this many symbols more.
    #[inline(always)]
    pub fn new(start: State, max_depth: usize) -> Self {
        let (inline, limit) = ([State::default(); INLINE], max_depth.saturating_add(FLOOR - 1));
        Self { inline, heap: Vec::new(), len: FLOOR - 1, top: start, room: limit.min(INLINE), limit }
    }

    /// Leaves one state with nothing beneath it, and forgets how high the stack has been.
    #[inline]
    pub fn restart(&mut self, top: State) {
        (self.len, self.top, self.room) = (0, top, self.room.min(INLINE));
    }

    #[inline(always)]
    pub fn view(&self) -> View<'_> {
        View {
            below: if self.heap.is_empty() { &self.inline[..self.len] } else { &self.heap[..self.len] },
            top: self.top,
        }
    }

    #[inline(always)]
    pub fn slots(&mut self) -> &mut [State] {
        if self.heap.is_empty() { &mut self.inline[..self.room] } else { &mut self.heap[..self.room] }
    }

    /// # Panics
    /// At the limit.
    #[inline(always)]
    pub fn push(&mut self, state: State) {
        if self.len == self.room {
            self.grow();
        }
        let (len, top) = (self.len, core::mem::replace(&mut self.top, state));
        self.slots()[len] = top;
        self.len += 1;
    }

    /// Returns `false` at the limit.
    #[cold]
    pub fn grow(&mut self) -> bool {
        if self.room == self.limit {
            return false;
        }
        if self.heap.is_empty() {
            self.heap.extend(self.inline);
        }
        self.room = self.limit.min(self.room * 2);
        self.heap.resize(self.room.max(self.heap.len()), State::default());
        true
    }
}
