//! What the benchmarks and their build scripts share.

pub mod counting;
pub mod race;
