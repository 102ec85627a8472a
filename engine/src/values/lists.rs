//! A stack of the lists that shorthand is building.
//!
//! Most lists are short. Their items wait on one shared stack until the list is complete, so each
//! gets a single allocation of just its size. A long list moves to a vector of its own, and grows there.

use alloc::vec::Vec;

use super::stack::{Exchange, Stack};

/// How many items of one list can wait. A power of two.
const MAX_WAITING: usize = 32;

/// The values of all list symbols whose items have the type `T`.
pub struct Lists<T> {
    /// For each list, how many of its items are waiting, plus [`MAX_WAITING`] if it has a vector.
    counts: Stack<usize>,
    waiting: Stack<T>,
    vectors: Vec<Vec<T>>,
}

impl<T> Default for Lists<T> {
    #[inline]
    fn default() -> Self {
        Self::empty()
    }
}

impl<T> Lists<T> {
    /// No lists.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn empty() -> Self {
        Self { counts: Stack::empty(), waiting: Stack::empty(), vectors: Vec::new() }
    }

    /// Adds a list of one item.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn start(&mut self, item: T) {
        self.place(item);
        self.start_placed();
    }

    /// Adds an item to the top list.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn append(&mut self, item: T) {
        self.place(item);
        self.append_placed();
    }

    /// Puts an item where it will wait, before its list is known. One of the next three methods must follow.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn place(&mut self, item: T) {
        self.waiting.push(item);
    }

    /// Removes the placed item.
    #[inline]
    pub fn take_back(&mut self) -> T {
        self.waiting.pop()
    }

    /// Adds a list of the placed item.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn start_placed(&mut self) {
        self.counts.push(1);
    }

    /// Adds the placed item to the top list.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn append_placed(&mut self) {
        let count = self.counts.top();
        *count += 1;
        if count.is_multiple_of(MAX_WAITING) {
            self.flush();
        }
    }

    /// Moves a full batch of items to the top list's vector.
    #[inline(never)]
    fn flush(&mut self) {
        if core::mem::replace(self.counts.top(), MAX_WAITING) == MAX_WAITING {
            self.vectors.push(Vec::with_capacity(2 * MAX_WAITING));
        }
        self.move_out(MAX_WAITING);
    }

    /// Adds a list.
    pub fn push(&mut self, list: Vec<T>) {
        self.counts.push(MAX_WAITING);
        self.vectors.push(list);
    }

    /// Removes the top list.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pop(&mut self) -> Vec<T> {
        let count = self.counts.pop();
        if count >= MAX_WAITING {
            self.move_out(count % MAX_WAITING);
            return self.vectors.pop().unwrap_or_default();
        }
        // No call may see this vector, or the compiler would build the action's value in memory and then copy it.
        let mut list = Vec::with_capacity(count);
        self.waiting.move_to(count, &mut list);
        list
    }

    /// Moves the top list's waiting items to its vector.
    #[inline(never)]
    fn move_out(&mut self, count: usize) {
        let last = self.vectors.len() - 1;
        self.vectors[last].reserve(count);
        self.waiting.move_to(count, &mut self.vectors[last]);
    }

    /// Applies an operation.
    pub fn exchange(&mut self, other: &mut Self, operation: Exchange) {
        match operation {
            Exchange::Reverse => {
                let lists: Vec<Vec<T>> = (0..self.counts.as_mut_slice().len()).map(|_| self.pop()).collect();
                lists.into_iter().for_each(|list| self.push(list));
            }
            Exchange::Take => self.push(other.pop()),
            Exchange::OpenList => self.push(Vec::new()),
            Exchange::JoinList => {
                let mut list = self.pop();
                list.append(&mut other.pop());
                self.push(list);
            }
        }
    }
}

/// A list with one more item, where it cannot grow in place.
#[inline]
pub fn appended<T>(mut list: Vec<T>, item: T) -> Vec<T> {
    list.push(item);
    list
}
