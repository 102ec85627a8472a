//! The lower layers of the `precede` crate. Use them through that one: all here may change in any release.
//!
//! `precede` must wait for its macro to be built. This crate need not, and so compiles beside the generator.

#![no_std]
#![doc(hidden)]
#![expect(clippy::len_without_is_empty, reason = "its one caller never asks that")]

extern crate alloc;

pub mod errors;
pub mod input;
pub mod lexer;
pub mod parser;
pub mod repair;
pub mod sinks;
pub mod tree;
pub mod values;
