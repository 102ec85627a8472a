//! Trees of the example languages, and of small grammars.

mod languages;
mod nodes;
mod work;
