//! Generates Precede parsers from grammar files.
//!
//! ```no_run
//! // build.rs
//! # #[cfg(feature = "build")]
//! fn main() -> Result<(), precede_codegen::Error> {
//!     precede_codegen::compile("src/calc.precede")
//! }
//! # #[cfg(not(feature = "build"))] fn main() {}
//! ```
//!
//! The crate then says `precede::include_parser!("calc");`. The file holds what would stand inside
//! `precede::grammar! { … }`, and gives the same parser.
//!
//! The stages are: `syntax` reads the grammar language; `lower` expands shorthand to a plain
//! grammar; `precede-grammar` plans the parser; `lexer` builds a DFA; `encode` flattens the plan;
//! and `emit` writes Rust. Bad input gives diagnostics, all at once, and never a panic.

#[cfg(feature = "build")]
mod build_script;
mod diagnostic;
mod emit;
mod encode;
mod explain;
mod lexer;
mod lower;
#[cfg(feature = "build")]
mod outline;
mod pipeline;
#[cfg(feature = "build")]
mod source;
mod syntax;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

#[cfg(feature = "build")]
pub use build_script::{Error, compile};

/// What the `precede` command and the tests share with the macro. It may change in any release.
#[doc(hidden)]
pub mod internal {
    #[cfg(feature = "build")]
    pub use crate::build_script::{format_parser, read_grammar};
    pub use crate::diagnostic::{Diagnostic, Place};
    pub use crate::encode::automaton::Automaton;
    pub use crate::encode::insertions::Insertions;
    pub use crate::encode::lexicon::{Guard, Lexicon};
    pub use crate::encode::{Codes, Encoded};
    pub use crate::explain::{Explanation, Subject, Written, explain, show_fact, show_inference, show_rule};
    pub use crate::lexer::Lexer;
    pub use crate::lower::{Model, Pattern, Purpose, Unused};
    #[cfg(feature = "build")]
    pub use crate::outline::{Form, Outline, Rule as OutlinedRule, Token as OutlinedToken};
    pub use crate::pipeline::Checked;
    #[cfg(feature = "build")]
    pub use crate::source::{Location, Source, decode};
    pub use crate::syntax::tokens::Test;
    pub use crate::syntax::{Header, Text};
}

/// Expands the input of `grammar!`: the path of the runtime crate, a `;`, and a grammar. The
/// grammar is in braces, unless its fragments have been marked already.
#[doc(hidden)]
pub fn expand_macro(input: TokenStream) -> TokenStream {
    let mut tokens = input.into_iter();
    let runtime = tokens
        .by_ref()
        .take_while(|token| !matches!(token, TokenTree::Punct(punct) if punct.as_char() == ';'))
        .collect();
    let tokens: Vec<TokenTree> = tokens.collect();
    let grammar = match &tokens[..] {
        [TokenTree::Group(grammar)] if grammar.delimiter() == Delimiter::Brace => {
            if let Some(detour) = syntax::fragments::detour(grammar, &runtime) {
                return detour;
            }
            grammar.stream()
        }
        _ => syntax::fragments::unmark(tokens.into_iter().collect(), false),
    };
    emit::emit(&pipeline::Checked::new(grammar), &runtime, emit::Target::Macro)
}
