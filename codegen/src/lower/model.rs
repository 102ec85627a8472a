//! What lowering yields.

use precede_grammar::{Grammar, Interner, Symbol, id};
use proc_macro2::{Ident, Span, TokenStream};

use super::context::LayoutTokens;
use super::{Recipe, TypeId, Types};
use crate::diagnostic::Place;
use crate::syntax::external::TokenPattern;
use crate::syntax::tokens::{Guard, Piece, Test};
use crate::syntax::{Binding, Header, Text};

id!(pub(crate) ActionId);
id!(pub(crate) LabelId);

/// A plain grammar, and all that is needed to make a parser of it.
pub struct Model {
    /// The declarations that stand once.
    pub header: Header,
    /// The rules without shorthand.
    pub grammar: Grammar,
    /// The lexer's patterns, in order of declaration.
    pub patterns: Vec<Pattern>,
    pub(crate) pieces: Vec<Piece>,
    /// What its `layout` declares.
    pub layout: Option<LayoutTokens>,
    /// Whether `grammar` is all that the user meant, so that analysing it makes sense.
    pub complete: bool,
    pub(crate) symbols: Vec<SymbolInfo>,
    pub(crate) productions: Vec<Production>,
    pub(crate) entries: Vec<EntryPoint>,
    pub(crate) actions: Vec<Action>,
    /// The rules that have `#[recover]`, each with that as an action.
    pub(crate) recoveries: Vec<(Symbol, ActionId)>,
    pub(crate) types: Types,
    /// The names of all rules, tokens and labels.
    pub(crate) names: Vec<String>,
    /// The names of fields, and those that `#[node]` gives.
    pub(crate) labels: Interner<String>,
    pub(crate) skips: Vec<String>,
    pub(crate) externs: Vec<ExternToken>,
    /// Rules, tokens and levels that nothing uses.
    pub unused: Vec<Unused>,
}

pub(crate) struct SymbolInfo {
    pub(crate) place: Place,
    pub(crate) ty: TypeId,
    /// Whether its value goes on a stack. Tokens and lists that no action wants have none.
    pub(crate) kept: bool,
    /// The type of its items, if it is a shorthand list.
    pub(crate) item: Option<TypeId>,
    /// From `#[name("…")]`.
    pub(crate) label: Option<String>,
    pub(crate) is_implicit: bool,
    /// The user's rule, if it is one or an instance of one.
    pub(crate) rule: Option<String>,
    /// If it is the end of a long rule, that rule's left side.
    pub(crate) tail_of: Option<Symbol>,
}

/// The alternative or the shorthand that a plain rule comes from.
#[derive(Clone, Copy)]
pub(crate) struct Source {
    pub(crate) place: Place,
    pub(crate) number: usize,
    /// The positions of the user's rule and of its alternative, unless it comes from a list.
    pub(crate) alternative: Option<(usize, usize)>,
    /// From `#[node(…)]`.
    pub(crate) node: Option<LabelId>,
}

pub(crate) struct Production {
    pub(crate) source: Source,
    pub(crate) recipe: Recipe,
    /// The shorthand lists on the right side: their positions, and what messages call them.
    pub(crate) lists: Vec<(usize, std::rc::Rc<str>)>,
    /// One for each symbol of the right side.
    pub(crate) bounds: Vec<Bound>,
}

/// The fields of a tree that a symbol is in.
#[derive(Clone, Default)]
pub(crate) struct Bound {
    pub(crate) fields: Vec<LabelId>,
    /// Whether it is also in those of the list or the tail that it is a part of.
    pub(crate) passes: bool,
}

pub(crate) struct EntryPoint {
    pub(crate) function: Ident,
    pub(crate) docs: TokenStream,
    pub(crate) symbol: Symbol,
}

/// An action, as a function. Its arguments are each binding, followed by its span if that is
/// wanted, and last the span of the whole.
pub(crate) struct Action {
    /// The rule's name.
    pub(crate) rule: String,
    pub(crate) allows: TokenStream,
    pub(crate) parameters: Vec<Parameter>,
    pub(crate) wants_span: bool,
    pub(crate) wants_state: bool,
    pub(crate) fallible: bool,
    /// Whether it only has the compiler check that two types are one.
    pub(crate) is_check: bool,
    pub(crate) ty: TypeId,
    /// Where the user asks for that type.
    pub(crate) type_span: Span,
    /// What comes before the body, such as the rule's parameters as type aliases.
    pub(crate) prologue: TokenStream,
    pub(crate) body: TokenStream,
}

pub(crate) struct Parameter {
    pub(crate) binding: Binding,
    pub(crate) ty: TypeId,
    pub(crate) wants_span: bool,
}

/// One pattern of the generated lexer.
pub struct Pattern {
    /// What it matches.
    pub text: Text,
    /// Where it is written.
    pub place: Place,
    /// What a match is.
    pub purpose: Purpose,
    /// The path of the function that lengthens a match.
    pub extend: Option<TokenStream>,
    /// What must follow a match.
    pub guard: Option<Guard>,
    /// Whether it is read only where it can come.
    pub is_contextual: bool,
    /// Whether nothing is skipped where it can come. It is then contextual too.
    pub is_verbatim: bool,
    /// Whether no letter, digit or `_` may follow.
    pub ends_word: bool,
    /// Whether `layout` passes over its line breaks.
    pub joins_lines: bool,
    /// Whether its functions look no further than the character after it.
    pub is_bounded: bool,
}

impl Pattern {
    /// One with no condition and no function.
    pub(super) fn plain(text: Text, place: Place, purpose: Purpose) -> Self {
        let (is_contextual, is_verbatim, ends_word, joins_lines, is_bounded) = Default::default();
        Self {
            text,
            place,
            purpose,
            extend: None,
            guard: None,
            is_contextual,
            is_verbatim,
            ends_word,
            joins_lines,
            is_bounded,
        }
    }

    /// For trying advice: gives it an `unless` with this text, or else no guard.
    pub fn set_unless(&mut self, text: Option<Text>) {
        self.guard = text.map(|text| Guard { test: Test::Text(text), wanted: false, place: self.place });
    }

    /// The paths of the user's functions that it calls.
    pub fn functions(&self) -> impl Iterator<Item = &TokenStream> {
        let guard = self
            .guard
            .iter()
            .filter_map(|guard| if let Test::Function(path) = &guard.test { Some(path) } else { None });
        guard.chain(&self.extend)
    }

    /// Whether a match may have to give way to another pattern's.
    pub fn is_conditional(&self) -> bool {
        self.is_contextual || self.guard.is_some()
    }
}

/// What the match of a [`Pattern`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// This terminal.
    Token(Symbol),
    /// Skipped text. Skips are numbered in order of declaration.
    Skip(usize),
}

pub(crate) struct ExternToken {
    pub(crate) symbol: Symbol,
    pub(crate) pattern: TokenPattern,
    /// Its literal, or its name.
    pub(crate) spelling: String,
}

/// Something to warn about.
pub struct Unused {
    /// Such as ``the rule `Name` is never used``.
    pub message: String,
    /// A Rust item that the compiler finds unused in its stead.
    pub(crate) stand_in: TokenStream,
    /// Where it is declared.
    pub place: Place,
    /// Its `#[allow(…)]` attributes.
    pub allows: TokenStream,
}
