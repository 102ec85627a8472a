//! The grammar language, as written.
//!
//! The grammar's own syntax is read by hand, so that one error does not hide the next. syn reads the Rust in it.

mod action;
mod attributes;
mod cursor;
mod declarations;
pub(crate) mod external;
pub(crate) mod fragments;
pub(crate) mod generics;
pub(crate) mod habits;
pub(crate) mod roles;
mod rules;
pub(crate) mod rust;
pub(crate) mod tokens;

use precede_grammar::{Assoc, CollectVec, Method};
use proc_macro2::{Ident, Spacing, TokenStream, TokenTree};

#[cfg(test)]
pub(crate) use self::cursor::is_longer;
pub(crate) use self::declarations::parse;
use crate::diagnostic::Place;

/// How deeply groups, suffixes and arguments may nest.
pub(crate) const MAX_NESTING: usize = 64;

/// A whole grammar.
pub(crate) struct File {
    pub(crate) header: Header,
    pub(crate) tokens: Vec<TokenDeclaration>,
    pub(crate) pieces: Vec<tokens::Piece>,
    pub(crate) contextual: Vec<tokens::Contextual>,
    pub(crate) layout: Option<tokens::Layout>,
    pub(crate) levels: Vec<LevelDeclaration>,
    pub(crate) rules: Vec<Rule>,
    /// Whether a declaration or a rule had to be skipped, so that its names are unknown.
    pub(crate) damaged: bool,
}

/// The declarations that stand at most once.
pub struct Header {
    pub(crate) attributes: Attributes,
    pub(crate) visibility: TokenStream,
    /// The name after `parser`.
    pub name: Option<Ident>,
    pub(crate) generics: generics::Generics,
    pub(crate) place: Place,
    /// The method insisted on.
    pub method: Option<Method>,
    pub(crate) error_type: Option<TokenStream>,
    pub(crate) state: Option<(Ident, TokenStream)>,
    pub(crate) token_type: Option<TokenStream>,
    pub(crate) ignore_case: bool,
}

#[derive(Clone, Default)]
pub(crate) struct Attributes {
    /// Whole attributes, ready to be emitted.
    pub(crate) docs: TokenStream,
    pub(crate) allows: TokenStream,
    pub(crate) inline: bool,
    pub(crate) verbatim: bool,
    pub(crate) implicit: bool,
    pub(crate) joins_lines: bool,
    pub(crate) bounded: Option<Place>,
    pub(crate) node: Option<Ident>,
    /// From `#[name("…")]`.
    pub(crate) label: Option<String>,
    pub(crate) prec: Option<Reference>,
    pub(crate) recover: Option<(TokenStream, Place)>,
}

/// A plain string or a raw one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Text {
    /// Matches itself.
    Literal(String),
    /// A regular expression.
    Regex(String),
}

impl Text {
    /// Under `ignore_case`, literals that differ only in case are one.
    pub fn folded(&self, ignore_case: bool) -> Self {
        match self {
            Self::Literal(text) if ignore_case => Self::Literal(text.to_lowercase()),
            _ => self.clone(),
        }
    }
}

/// The ways to refer to a token or a level.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Key {
    Name(String),
    Text(Text),
}

impl std::fmt::Display for Key {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Name(name) => f.write_str(name),
            Self::Text(Text::Literal(text)) => write!(f, "{text:?}"),
            Self::Text(Text::Regex(text)) => write!(f, "r\"{text}\""),
        }
    }
}

#[derive(Clone)]
pub(crate) struct Reference {
    pub(crate) key: Key,
    pub(crate) place: Place,
}

/// A `token`, a `skip`, or one line of an `extern token`.
pub(crate) struct TokenDeclaration {
    pub(crate) attributes: Attributes,
    /// `None` for a `skip`.
    pub(crate) name: Option<Reference>,
    pub(crate) definition: Definition,
}

pub(crate) enum Definition {
    Pattern { text: Text, place: Place, extend: Option<TokenStream>, guard: Option<tokens::Guard> },
    Extern(external::TokenPattern),
}

pub(crate) struct LevelDeclaration {
    pub(crate) attributes: Attributes,
    pub(crate) assoc: Assoc,
    pub(crate) members: Vec<Reference>,
}

pub(crate) struct Rule {
    pub(crate) attributes: Attributes,
    pub(crate) public: bool,
    pub(crate) name: Ident,
    pub(crate) parameters: Vec<String>,
    pub(crate) ty: Option<TokenStream>,
    pub(crate) alternatives: Vec<Alternative>,
    /// Whether an alternative had to be skipped.
    pub(crate) damaged: bool,
}

pub(crate) struct Alternative {
    pub(crate) place: Place,
    pub(crate) prec: Option<Reference>,
    /// From `#[node(…)]`.
    pub(crate) node: Option<Ident>,
    pub(crate) items: Vec<(Option<Binding>, Expr)>,
    pub(crate) action: Option<TokenStream>,
}

#[derive(Clone)]
pub(crate) struct Binding {
    /// The `mut`, if any.
    pub(crate) mutable: Option<Ident>,
    pub(crate) name: Ident,
}

/// A symbol with its suffixes.
pub(crate) struct Expr {
    pub(crate) place: Place,
    pub(crate) kind: ExprKind,
}

pub(crate) enum ExprKind {
    Text(Text),
    /// A token, a rule or a parameter, with any arguments.
    Name(String, Vec<Expr>),
    Optional(Box<Expr>),
    List {
        item: Box<Expr>,
        separator: Option<Box<Expr>>,
        may_be_empty: bool,
        trailing: bool,
    },
    Group(Vec<Vec<Expr>>),
}

impl Expr {
    /// Calls `visit` on this expression and on all inside it.
    pub(crate) fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Self)) {
        visit(self);
        let children: Vec<&Self> = match &self.kind {
            ExprKind::Text(_) => Vec::new(),
            ExprKind::Name(_, arguments) => arguments.iter().collect_vec(),
            ExprKind::Optional(inner) => vec![inner],
            ExprKind::List { item, separator, .. } => {
                [item].into_iter().chain(separator).map(|child| &**child).collect_vec()
            }
            ExprKind::Group(alternatives) => alternatives.iter().flatten().collect_vec(),
        };
        children.into_iter().for_each(|child| child.walk(visit));
    }
}

impl Rule {
    /// Calls `visit` on every expression in the rule.
    pub(crate) fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        self.alternatives.iter().flat_map(|alternative| &alternative.items).for_each(|(_, expr)| expr.walk(visit));
    }
}

/// An identifier without its `r#`.
pub(crate) fn plain(ident: &Ident) -> String {
    ident.to_string().trim_start_matches("r#").to_owned()
}

/// Whether `tokens` begin with these joined punctuation marks.
pub(crate) fn starts_with(tokens: &[TokenTree], marks: &str) -> bool {
    marks.chars().enumerate().all(|(index, mark)| {
        let last = index + 1 == marks.len();
        matches!(tokens.get(index), Some(TokenTree::Punct(punct)) if punct.as_char() == mark && (last || punct.spacing() == Spacing::Joint))
    })
}

/// The position after the `>` that closes the `<` at `open`.
fn angle_end(tokens: &[TokenTree], open: usize) -> Option<usize> {
    let (mut depth, mut index) = (0, open);
    while index < tokens.len() {
        let rest = &tokens[index..];
        index += if starts_with(rest, "->") || starts_with(rest, "=>") { 2 } else { 1 };
        depth += i32::from(starts_with(rest, "<")) - i32::from(starts_with(rest, ">"));
        if depth == 0 {
            return Some(index);
        }
    }
    None
}

/// Whether a test holds for any token, in brackets or not.
pub(crate) fn has_token(stream: TokenStream, test: &dyn Fn(&TokenTree) -> bool) -> bool {
    stream
        .into_iter()
        .any(|token| test(&token) || matches!(&token, TokenTree::Group(group) if has_token(group.stream(), test)))
}
