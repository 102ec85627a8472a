//! Reading the declarations for the generated lexer.

use proc_macro2::{TokenStream, TokenTree};

use super::cursor::{MAX_TYPE_TOKENS, Result, TokenCursor, is_longer};
use super::{Definition, Reference, Text, habits};
use crate::diagnostic::{Diagnostic, Place};

/// An `if` or an `unless`.
#[derive(Clone)]
pub struct Guard {
    /// What it asks.
    pub test: Test,
    /// The answer that lets a match stand.
    pub wanted: bool,
    pub(crate) place: Place,
}

/// What a guard asks.
#[derive(Clone)]
pub enum Test {
    /// Whether the following text starts with this.
    Text(Text),
    /// The function with this path.
    Function(TokenStream),
}

/// A `pattern`.
pub(crate) struct Piece {
    pub(crate) allows: TokenStream,
    pub(crate) name: Reference,
    pub(crate) text: Text,
    pub(crate) place: Place,
}

/// A `contextual`. One without members is about all tokens.
pub(crate) struct Contextual {
    pub(crate) place: Place,
    pub(crate) members: Vec<Reference>,
}

/// A `layout`.
pub(crate) struct Layout {
    pub(crate) place: Place,
    pub(crate) names: [Reference; 3],
    pub(crate) pairs: Vec<[Reference; 2]>,
}

/// A name that is being declared.
pub(super) fn name(cursor: &mut TokenCursor, what: &str) -> Result<Reference> {
    if matches!(cursor.rest().first(), Some(TokenTree::Ident(_))) { cursor.reference() } else { cursor.expected(what) }
}

/// A string after `=`, `skip`, `if` or `unless`.
pub(super) fn text(cursor: &mut TokenCursor, diagnostics: &mut Vec<Diagnostic>) -> Result<(Text, Place)> {
    let (text, place) = cursor.text()?;
    if matches!(&text, Text::Literal(literal) if habits::looks_like_a_pattern(literal)) {
        let message = "a plain string matches only itself; a pattern is a raw string, as in `r\"[0-9]+\"`";
        diagnostics.push(Diagnostic::new(place, message));
    }
    Ok((text, place))
}

/// A pattern, with its guard and its `extend` function in either order.
pub(super) fn definition(cursor: &mut TokenCursor, diagnostics: &mut Vec<Diagnostic>) -> Result<Definition> {
    let ((text, place), mut extend, mut guard) = (self::text(cursor, diagnostics)?, None, None::<Guard>);
    loop {
        if extend.is_none() && cursor.eat_word("extend").is_some() {
            extend = Some(path(cursor, "the path of a `fn(matched: &str, rest: &str) -> Option<usize>`")?);
            continue;
        }
        let Some(word) = cursor.eat_word("if").or_else(|| cursor.eat_word("unless")) else {
            return Ok(Definition::Pattern { text, place, extend, guard });
        };
        if guard.is_some() {
            return Err(Diagnostic::new(
                word.span(),
                "a pattern takes one guard; a function can test for several things",
            ));
        }
        let start = cursor.place();
        let test = match cursor.rest().first() {
            Some(TokenTree::Literal(_)) => Test::Text(self::text(cursor, diagnostics)?.0),
            _ => Test::Function(path(cursor, "a string, or the path of a `fn(matched: &str, rest: &str) -> bool`")?),
        };
        guard = Some(Guard { test, wanted: word == "if", place: cursor.since(start) });
    }
}

fn path(cursor: &mut TokenCursor, what: &str) -> Result<TokenStream> {
    let (first, start) = (cursor.position, cursor.place());
    // A function, a module or a type may have one of these names.
    let goes_on = |cursor: &TokenCursor| {
        cursor.position == first
            || matches!(&cursor.tokens[cursor.position - 1], TokenTree::Punct(mark) if mark.as_char() != '>')
    };
    let is_clause = |cursor: &TokenCursor| ["if", "unless", "extend"].iter().any(|word| cursor.is_word(word));
    let path = cursor.take_until(|cursor| cursor.is(";") || (is_clause(cursor) && !goes_on(cursor)));
    if is_longer(&path, MAX_TYPE_TOKENS) || !super::rust::is::<syn::Path>(&path) {
        return Err(Diagnostic::new(start, format!("expected {what}")));
    }
    Ok(path)
}

/// Tokens up to a `;`.
pub(super) fn members(cursor: &mut TokenCursor) -> Result<Vec<Reference>> {
    let mut members = Vec::new();
    while !cursor.is(";") && !cursor.is_empty() && !cursor.is_word("pub") {
        if cursor.is(",") {
            return Err(Diagnostic::new(cursor.place(), "these tokens are separated by spaces, not commas"));
        }
        members.push(cursor.reference()?);
    }
    Ok(members)
}

pub(super) fn layout(cursor: &mut TokenCursor, place: Place) -> Result<Layout> {
    let mut name = || name(cursor, "three names, as in `layout NEWLINE INDENT DEDENT;`");
    let (names, mut pairs) = ([name()?, name()?, name()?], Vec::new());
    if let Some(word) = cursor.eat_word("outside") {
        let members = members(cursor)?;
        let (whole, rest) = members.as_chunks();
        if members.is_empty() || !rest.is_empty() {
            let place = rest.first().map_or(word.span().into(), |last| last.place);
            return Err(Diagnostic::new(place, "`outside` takes pairs of tokens, as in `outside \"(\" \")\"`"));
        }
        pairs = whole.to_vec();
    }
    Ok(Layout { place, names, pairs })
}
