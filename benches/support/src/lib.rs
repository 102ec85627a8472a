//! What the benchmarks and their build scripts share.

pub mod arguments;
pub mod calls;
pub mod counting;
pub mod files;
pub mod race;
