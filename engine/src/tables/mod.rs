//! What the generator has worked out about a grammar, and how to look it up.
//!
//! Symbols are numbered from 1: the three special kinds below, the terminals, then the nonterminals.

pub mod plan;
pub(crate) mod prefixes;
pub mod shapes;
pub mod spares;
pub(crate) mod switches;
pub(crate) mod units;

/// The token kind for the end of the input.
pub const END: u16 = 1;
/// The token kind for text that matches nothing.
pub const INVALID: u16 = 2;
/// The token kind for text whose `extend` function failed.
pub const UNCLOSED: u16 = 3;
/// The kind of the first `skip` pattern. The others follow it.
pub const SKIP: u16 = 0x8000;
/// The stack symbol beneath which nothing is known. It shares the number of [`END`], which is never pushed.
pub const HOLE: u16 = END;

/// Aligns a plan's bytes, so that no record lies across two cache lines.
#[repr(align(32))]
pub struct Aligned<T>(pub T);

/// The `N` bytes of a record that start at `at`.
#[inline(always)]
fn field<const N: usize>(record: &[u8], at: usize) -> [u8; N] {
    *record[at..].first_chunk().expect("a field lies in its record")
}
