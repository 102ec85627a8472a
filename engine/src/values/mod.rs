//! Where values wait for the actions that take them: one stack for each type.

pub mod lists;
pub mod stack;

/// One of many stacks. A debug build copies a parser from frame to frame, so there each lies on the heap.
#[cfg(debug_assertions)]
pub type OneOfMany<S> = alloc::boxed::Box<S>;
#[cfg(not(debug_assertions))]
pub type OneOfMany<S> = S;

/// Makes a reduction, out of line if it moves more than 256 bytes of values. Beside that work a call costs little, and
/// the time to optimise the fast loop grows faster than its size.
#[inline(always)]
pub fn apart_if_large<Values, R>(reduce: impl FnOnce() -> R) -> R {
    #[inline(never)]
    fn apart<R>(reduce: impl FnOnce() -> R) -> R {
        reduce()
    }
    if const { size_of::<Values>() > 256 && !cfg!(debug_assertions) } { apart(reduce) } else { reduce() }
}
