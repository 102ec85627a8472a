//! A stack of values of one type.

use alloc::vec::Vec;

/// The values of all stack symbols that have the type `T`.
pub struct Stack<T>(Vec<T>);

/// What the parallel driver can do to a pair of stacks without knowing their type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Exchange {
    /// Turn the first stack upside down.
    Reverse,
    /// Move the second stack's top value onto the first.
    Take,
    /// Push an empty list onto the first stack.
    OpenList,
    /// Move the items of the second stack's top list to the end of the first one's.
    JoinList,
}

impl<T> Stack<T> {
    /// The empty stack.
    #[inline(always)]
    pub const fn empty() -> Self {
        Self(Vec::new())
    }

    /// Adds a value.
    #[inline(always)]
    pub fn push(&mut self, value: T) {
        self.0.push(value);
    }

    /// Removes the top value. A checked handle guarantees that there is one.
    #[inline(always)]
    pub fn pop(&mut self) -> T {
        self.0.pop().unwrap_or_else(|| underflow())
    }

    /// The top value.
    #[inline(always)]
    pub fn top(&mut self) -> &mut T {
        self.0.last_mut().unwrap_or_else(|| underflow())
    }

    /// Applies an operation that is not about lists.
    pub fn exchange(&mut self, other: &mut Self, operation: Exchange) {
        match operation {
            Exchange::Reverse => self.0.reverse(),
            _ => self.push(other.pop()),
        }
    }
}

impl<T> Stack<Vec<T>> {
    /// Applies any operation.
    pub fn exchange_lists(&mut self, other: &mut Self, operation: Exchange) {
        match operation {
            Exchange::OpenList => self.push(Vec::new()),
            Exchange::JoinList => self.top().append(&mut other.pop()),
            _ => self.exchange(other, operation),
        }
    }
}

#[cold]
fn underflow() -> ! {
    unreachable!("a symbol on the stack has no value")
}

/// A new list with its first item.
#[inline(always)]
pub fn single<T>(item: T) -> Vec<T> {
    // The capacity that a first `push` would choose, without the detour through growing.
    let mut list = Vec::with_capacity(if size_of::<T>() <= 1024 { 4 } else { 1 });
    list.push(item);
    list
}

/// A list with one more item.
#[inline(always)]
pub fn appended<T>(mut list: Vec<T>, item: T) -> Vec<T> {
    list.push(item);
    list
}
