//! A stack of values of one type, which allocates nothing while it is low.
//!
//! A `Vec` would cost one allocation for each type in each parse, which is most of the time
//! that a short text takes.

#![expect(unsafe_code)]

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem::MaybeUninit;
use core::{ptr, slice};

type Inline = MaybeUninit<[u64; 32]>;

/// The values of all stack symbols that have the type `T`.
pub struct Stack<T> {
    /// The first `len` slots of the storage are initialised, and no others.
    len: usize,
    /// The number of slots in the storage. It is always above `len`, so that a value can be
    /// built right in its slot, with no call in between that would make the compiler copy it.
    capacity: usize,
    /// The storage, once `inline` has been too small.
    heap: Option<Box<[MaybeUninit<T>]>>,
    inline: Inline,
}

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
    const INLINE_SLOTS: usize = match size_of::<Inline>().checked_div(size_of::<T>()) {
        _ if align_of::<T>() > align_of::<Inline>() => 0,
        Some(slots) => slots,
        None => usize::MAX,
    };

    /// The empty stack.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn empty() -> Self {
        // Written as a plain value, the storage would be filled with zeros.
        let mut stack = MaybeUninit::<Self>::uninit();
        let fields = stack.as_mut_ptr();
        // SAFETY: every field is written but `inline`, which may stay uninitialised.
        let mut stack = unsafe {
            (&raw mut (*fields).len).write(0);
            (&raw mut (*fields).capacity).write(Self::INLINE_SLOTS);
            (&raw mut (*fields).heap).write(None);
            stack.assume_init()
        };
        if Self::INLINE_SLOTS == 0 {
            stack.grow();
        }
        stack
    }

    /// The start of the storage: aligned for `T`, and valid for `capacity` slots.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn base(&mut self) -> *mut T {
        match &mut self.heap {
            Some(heap) => heap.as_mut_ptr().cast(),
            None => self.inline.as_mut_ptr().cast(),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn as_mut_slice(&mut self) -> &mut [T] {
        // SAFETY: the first `len` slots are initialised, and stay borrowed along with `self`.
        unsafe { slice::from_raw_parts_mut(self.base(), self.len) }
    }

    /// Adds a value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push(&mut self, value: T) {
        let len = self.len;
        // SAFETY: `len` is below `capacity`, so this slot exists, and it holds no value.
        unsafe { self.base().add(len).write(value) };
        self.len = len + 1;
        if self.len == self.capacity {
            self.grow();
        }
    }

    /// It cannot unwind, since a full stack must never be seen.
    #[cold]
    extern "C" fn grow(&mut self) {
        let capacity = self.capacity.checked_mul(2).expect("a stack cannot fill the address space").max(4);
        let mut heap = Box::<[T]>::new_uninit_slice(capacity);
        // SAFETY: the new storage is separate and larger, and bytes need no alignment. The old
        // storage is not read again, and dropping it drops no values.
        unsafe {
            ptr::copy_nonoverlapping(self.base().cast::<u8>(), heap.as_mut_ptr().cast(), self.len * size_of::<T>())
        };
        (self.heap, self.capacity) = (Some(heap), capacity);
    }

    /// Gives up the top `count` values, and returns where they start.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn release(&mut self, count: usize) -> *mut T {
        self.len = self.len.checked_sub(count).unwrap_or_else(|| underflow());
        self.base().wrapping_add(self.len)
    }

    /// Removes the top value. A checked handle guarantees that there is one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pop(&mut self) -> T {
        // SAFETY: the slot was initialised, and the stack no longer owns its value.
        unsafe { self.release(1).read() }
    }

    /// The top value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn top(&mut self) -> &mut T {
        self.as_mut_slice().last_mut().unwrap_or_else(|| underflow())
    }

    /// Moves the top `count` values to the end of `list`, which must have room for them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn move_to(&mut self, count: usize, list: &mut Vec<T>) {
        assert!(count <= list.capacity() - list.len());
        // SAFETY: the released slots were initialised, and the stack no longer owns their values.
        // The vector is separate, and has room for them.
        unsafe {
            ptr::copy_nonoverlapping(self.release(count), list.as_mut_ptr().add(list.len()), count);
            list.set_len(list.len() + count);
        }
    }

    /// Applies an operation that is not about lists.
    pub fn exchange(&mut self, other: &mut Self, operation: Exchange) {
        match operation {
            Exchange::Reverse => self.as_mut_slice().reverse(),
            _ => self.push(other.pop()),
        }
    }
}

impl<T> Default for Stack<T> {
    #[inline]
    fn default() -> Self {
        Self::empty()
    }
}

impl<T: Copy> Stack<T> {
    #[inline(always)]
    pub(crate) fn clear(&mut self) {
        self.len = 0;
    }
}

impl<T> Drop for Stack<T> {
    #[inline]
    fn drop(&mut self) {
        /// Only a failed parse leaves values.
        #[cold]
        #[inline(never)]
        fn drop_values<T>(stack: &mut Stack<T>) {
            // SAFETY: these are the initialised slots, and nothing uses them afterwards.
            unsafe { ptr::drop_in_place(stack.as_mut_slice()) };
        }
        if self.len > 0 {
            drop_values(self);
        }
    }
}

/// Only a fault in the generator leads here. It aborts, since a path that unwinds would make the
/// compiler keep every value in memory, ready to be dropped.
#[cold]
extern "C" fn underflow() -> ! {
    unreachable!("a symbol on the stack has no value")
}

#[cfg(test)]
mod tests {
    use alloc::rc::Rc;

    use super::*;

    /// Pushes, pops and splits beside a `Vec`, across the move to the heap.
    fn behaves_like_a_vec<T: PartialEq + core::fmt::Debug>(make: impl Fn(usize) -> T) {
        let (mut stack, mut model) = (Stack::empty(), Vec::new());
        for step in 0..1000 {
            stack.push(make(step));
            model.push(make(step));
            assert!(stack.as_mut_slice().as_ptr().is_aligned());
            match step % 7 {
                3 => assert_eq!(Some(stack.pop()), model.pop()),
                6 => {
                    let mut list = alloc::vec![make(0)];
                    list.reserve(step % 4);
                    stack.move_to(step % 4, &mut list);
                    assert_eq!(list[1..], model.split_off(model.len() - step % 4));
                }
                // Moving the stack must not leave anything pointing at its old place.
                _ => stack = *Box::new(stack),
            }
            assert_eq!(stack.as_mut_slice(), model);
        }
    }

    #[test]
    fn holds_values_of_any_size_and_alignment() {
        #[derive(Debug, PartialEq)]
        #[repr(align(64))]
        struct Aligned<T>(T);
        behaves_like_a_vec(|step| step as u8);
        behaves_like_a_vec(|step| [step; 100]);
        behaves_like_a_vec(|_| ());
        behaves_like_a_vec(Aligned);
        behaves_like_a_vec(|_| Aligned(()));
    }

    #[test]
    fn drops_each_value_once() {
        let shared = Rc::new(0);
        behaves_like_a_vec(|_| Rc::clone(&shared));
        Stack::empty().push(Rc::clone(&shared));
        assert_eq!(Rc::strong_count(&shared), 1);
    }
}
