//! What the server asks of a language.

use std::ops::Range;

use precede::{Completion, Kind, Node, Tree};

/// A parser, and what its nodes mean to an editor.
pub struct Language {
    /// Editors show it beside each error.
    pub name: &'static str,
    /// Calls [`Parser::tree`](precede::Parser::tree).
    pub tree: fn(&str) -> Tree,
    /// What starts a comment, if a first line that starts with `#!` is to be read as one. It must be two bytes of ASCII.
    pub shebang: Option<&'static str>,
    /// Calls [`Parser::completions`](precede::Parser::completions).
    pub completions: fn(&str) -> Vec<Completion>,
    /// The token for identifiers: its [name in completions](Completion::name), and its kind.
    /// Where one can stand, those in the document are offered.
    pub identifier: Option<(&'static str, Kind)>,
    /// The colour of a token or of skipped text.
    pub highlight: fn(Node<'_>) -> Option<Highlight>,
    /// How a node folds, should it have several lines.
    pub fold: fn(Node<'_>) -> Option<Fold>,
    /// A node's entry in the outline.
    pub symbol: fn(Node<'_>) -> Option<Symbol>,
}

/// Some of the protocol's types of semantic tokens.
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub enum Highlight {
    Comment,
    Function,
    Keyword,
    Number,
    Operator,
    Parameter,
    Property,
    String,
    Variable,
}

impl Highlight {
    /// The protocol's names for the variants, in their order.
    pub(crate) const LEGEND: [&str; 9] =
        ["comment", "function", "keyword", "number", "operator", "parameter", "property", "string", "variable"];
}

/// What a fold hides. The first line always stays.
#[derive(Clone, Copy, PartialEq)]
pub enum Fold {
    /// The lines before the last, whose closer may be followed by other code.
    Inside,
    /// All further lines.
    Whole,
    /// All further lines. Editors can fold all comments at once.
    Comment,
}

/// An entry in the outline. It contains the entries of the nodes within its own.
pub struct Symbol {
    /// Where its name stands, within its node.
    pub name: Range<usize>,
    /// What it is.
    pub kind: SymbolKind,
}

/// Some of the protocol's kinds of symbols, with their numbers.
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub enum SymbolKind {
    Module = 2,
    Method = 6,
    Field = 8,
    Function = 12,
    Variable = 13,
}
