//! The grammars behind the example programs. The tests and the benchmarks use them too.

pub mod files;
pub mod json;
pub mod lua;
pub mod python;
pub mod sql;
pub mod tally;
pub mod template;
pub mod toml;
