//! A language server for any Precede parser. Describe a [`Language`], and [`serve`] it.
//!
//! `server` reads messages and keeps a `document` for each open file: a tree that follows the
//! changes, and its `lines`. Each file in `features/` answers one request from a document.
//! All of them count in bytes, and only `lines` knows of UTF-16.
//!
//! Nothing here recurses, and no answer nests deeply, so no text can overflow the stack.

mod document;
mod features;
mod language;
mod lines;
mod params;
mod server;
mod streams;

pub use language::{Fold, Highlight, Language, Symbol, SymbolKind};
pub use server::serve;
pub use streams::serve_streams;
