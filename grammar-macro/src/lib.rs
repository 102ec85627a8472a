//! The procedural half of `precede::grammar!`. Use it through the `precede` crate.

use proc_macro::TokenStream;

/// Expands the path of the runtime crate, a `;`, and a grammar.
#[doc(hidden)]
#[proc_macro]
pub fn grammar(input: TokenStream) -> TokenStream {
    precede_codegen::expand_macro(input.into()).into()
}
