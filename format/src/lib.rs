//! The tables that Precede's generator writes and its engine reads. All here may change in any release.
//!
//! Each module has one table, with its writer beside its reader. A table is one string of bytes, which costs a
//! user's build far less than arrays of numbers do. All numbers in it are little-endian.

#![no_std]
#![doc(hidden)]
#![expect(clippy::len_without_is_empty, reason = "no caller asks that")]

extern crate alloc;

pub mod automaton;
mod ids;
pub mod insertions;
pub mod keywords;
pub mod lexicon;
pub mod schema;
mod sections;
pub mod table;

pub use ids::{END, FIRST_TERMINAL, INVALID, MAX_COUNT, NodeKind, RuleId, StackId, State, Symbol, UNCLOSED};
pub use sections::Aligned;
