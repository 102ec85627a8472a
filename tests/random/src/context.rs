//! The parsers that `build/context.rs` draws, behind one interface.

use std::ops::Range;

use precede::__private::{finely_cut_tree, parse_cut};
use precede::Error;
use precede_reference::context::is_even;

/// Each token's symbol and span.
pub type Tokens = Vec<(usize, Range<usize>)>;

pub struct Case {
    pub bnf: &'static str,
    /// What its lexicon was drawn from.
    pub seed: u64,
    /// Takes the text, and where to cut it into chunks.
    pub parse: fn(&str, &[usize]) -> Result<Tokens, Error>,
    pub prefix: fn(&str) -> Result<(Tokens, usize), Error>,
    pub recover: fn(&str) -> (Option<Tokens>, Vec<Error>),
    pub tokens: fn(&str) -> precede::Tokens<'_>,
    pub tree: fn(&str) -> precede::Tree,
}

fn join<const N: usize>(parts: [Tokens; N]) -> Tokens {
    parts.concat()
}

macro_rules! case {
    ($parser:ident, $bnf:literal, $seed:literal) => {
        Case {
            bnf: $bnf,
            seed: $seed,
            parse: |text, cuts| match cuts {
                [] => $parser::n0().parse(text),
                _ => parse_cut($parser::n0(), text, cuts, &mut || ()),
            },
            prefix: |text| $parser::n0().prefix().parse(text),
            recover: |text| $parser::n0().recovering().parse(text),
            tokens: |text| $parser::n0().tokens(text),
            tree: |text| finely_cut_tree($parser::n0(), text),
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/context.rs"));
