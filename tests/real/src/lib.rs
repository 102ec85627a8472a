//! The parsers that `build.rs` makes of the outside grammars. There are none without `PRECEDE_TEST_DATA`.

pub type Parse = fn(&str, &mut Vec<usize>) -> Result<(), precede::Error>;

include!(concat!(env!("OUT_DIR"), "/parsers.rs"));
