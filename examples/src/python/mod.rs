//! All of Python 3.11's syntax, to a tree in an arena.
//!
//! A text is valid if `ast.parse` takes it. So what only Python's compiler finds is not checked, such as
//! `return` outside a function or a parameter named twice. Nor are its limits on nesting.
//! Where its parser slips, the reference is followed: `(a).b: int` is valid, and `a if 01else b` is not.
//! Names are kept as they are written, without Python's normalisation to NFKC.

mod builder;
mod checks;
mod encodings;
mod fstrings;
mod grammar;
mod lookahead;
mod numbers;
mod source;
mod strings;
pub mod tree;
pub mod walk;

use bumpalo::Bump;

pub use self::builder::Builder;
pub use self::grammar::Python;
pub use self::source::decode;

/// Parses a module.
///
/// The tree of `1 + 1 + …` is as high as the text is long. Nothing here recurses over it, not even [`walk`].
/// If your code does, if only to print it, call [`Python::module`] with a `max_height`.
pub fn parse<'a>(text: &'a str, arena: &'a Bump) -> Result<tree::Block<'a>, precede::Error<String>> {
    Python::module().parse_with(text, &mut Builder::new(arena))
}
