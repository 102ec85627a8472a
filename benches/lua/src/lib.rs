//! Races on real Lua: to the example's typed tree, and by a grammar in yacc's style.

mod by_hand;
mod levels;
mod tokens;
mod tree;

pub use levels::{is_lua, run as levels};
pub use tree::run as tree;
