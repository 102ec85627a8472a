//! Where values wait for the actions that take them: one stack for each type.

pub(crate) mod lists;
pub(crate) mod stack;
