//! Where values wait for the actions that take them: one stack for each type.

pub mod lists;
pub mod stack;

/// One of many stacks. A debug build copies a parser from frame to frame, so there each lies on the heap.
#[cfg(debug_assertions)]
pub type OneOfMany<S> = alloc::boxed::Box<S>;
#[cfg(not(debug_assertions))]
pub type OneOfMany<S> = S;
