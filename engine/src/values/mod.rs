//! Where values wait for the actions that take them: one stack for each type.

pub mod lists;
pub mod stack;
