//! Reading one entry of `extern token`.

use precede_grammar::CollectVec;
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::format_ident;

use super::attributes::misplaced;
use super::cursor::{Result, TokenCursor, checked_type};
use super::fragments::regroup;
use super::{Definition, TokenDeclaration, angle_end, habits, starts_with};
use crate::diagnostic::{Diagnostic, Place};

/// A Rust pattern, in which `<Type>` marks each part of the token's value.
#[derive(Clone)]
pub(crate) struct TokenPattern {
    /// With `_` for each mark, and any guard.
    pub(crate) test: TokenStream,
    /// With a binding for each mark, for a token that has passed the test.
    pub(crate) take: TokenStream,
    /// The type at each mark.
    pub(crate) payload: Vec<TokenStream>,
}

/// The binding for the mark with this number.
pub(crate) fn payload_name(index: usize) -> Ident {
    format_ident!("__payload{index}")
}

/// `NAME => Token::Variant(<Type>)`
pub(super) fn extern_token(cursor: &mut TokenCursor, diagnostics: &mut Vec<Diagnostic>) -> Result<TokenDeclaration> {
    let (attributes, special) = cursor.attributes()?;
    diagnostics.extend(misplaced(special, &["allow", "name", "implicit"]));
    if habits::is_extern_item(cursor.rest()) {
        return Err(Diagnostic::new(cursor.place(), habits::EXTERN));
    }
    let name = Some(cursor.reference()?);
    if !cursor.eat("=>") {
        return cursor.expected("`=>` and a pattern, as in `NUMBER => Token::Number(<i64>)`");
    }
    // A whole pattern needs no brackets, and without them it may have been matched as an `expr`.
    if cursor.rest().len() == 1 || cursor.rest().get(1..).is_some_and(|rest| starts_with(rest, ",")) {
        cursor.open_fragment();
    }
    let mut payload = Vec::new();
    let start = cursor.position;
    while !(cursor.is_empty() || cursor.is(",") || cursor.is("=>") || cursor.is_word("if")) {
        // The commas of `Token::<A, B>::Plus` end nothing.
        let end = cursor.is("<").then(|| angle_end(&cursor.tokens, cursor.position)).flatten();
        cursor.position = end.unwrap_or(cursor.position + 1);
    }
    let pattern = cursor.written_since(start);
    let (mut test, take) = split(pattern, &mut payload)?;
    if test.is_empty() {
        return cursor.expected("a pattern");
    }
    if cursor.is_word("if") {
        let start = cursor.position;
        cursor.position = super::rust::expression_end(&cursor.tokens, start + 1);
        test.extend(cursor.written_since(start));
    }
    if !cursor.is_empty() && !cursor.is(",") {
        return cursor.expected("a `,` between tokens");
    }
    Ok(TokenDeclaration { attributes, name, definition: Definition::Extern(TokenPattern { test, take, payload }) })
}

/// The two forms of a pattern. The sides of a `|` share their bindings.
fn split(pattern: TokenStream, payload: &mut Vec<TokenStream>) -> Result<(TokenStream, TokenStream)> {
    let tokens: Vec<TokenTree> = pattern.into_iter().collect_vec();
    let (mut test, mut take, mut index): (Vec<TokenTree>, Vec<TokenTree>, usize) = (Vec::new(), Vec::new(), 0);
    // Where the payload of this comma-separated part begins, and where its first side ended.
    let (mut first, mut end) = (payload.len(), None);
    let close_side = |payload: &[TokenStream], end: Option<(usize, Span)>| match end {
        Some((len, bar)) if len != payload.len() => {
            Err(Diagnostic::new(bar, "each side of this `|` must mark as many values with `<Type>`"))
        }
        _ => Ok(()),
    };
    while let Some(token) = tokens.get(index) {
        index += 1;
        let (mut tested, mut taken) = (token.clone(), token.clone());
        match token {
            TokenTree::Punct(punct) if punct.as_char() == '|' => {
                close_side(payload, end.replace((payload.len(), punct.span())))?;
                payload.truncate(first);
            }
            TokenTree::Punct(punct) if punct.as_char() == ',' => {
                close_side(payload, end.take())?;
                first = payload.len();
            }
            TokenTree::Group(group) if group.delimiter() != Delimiter::None => {
                let (test, take) = split(group.stream(), payload)?;
                (tested, taken) = (regroup(group, test), regroup(group, take));
            }
            TokenTree::Punct(punct)
                if punct.as_char() == '<' && !(index > 2 && starts_with(&tokens[index - 3..], "::")) =>
            {
                let end = angle_end(&tokens, index - 1)
                    .ok_or_else(|| Diagnostic::new(punct.span(), "this `<` has no `>`"))?;
                let place = Place { start: punct.span(), end: tokens[end - 1].span() };
                let mut name = payload_name(payload.len());
                name.set_span(Span::call_site().located_at(punct.span()));
                payload.push(checked_type(tokens[index..end - 1].iter().cloned().collect(), place)?);
                drop_guard_name(&mut take);
                (tested, taken, index) = (Ident::new("_", punct.span()).into(), name.into(), end);
            }
            _ => {}
        }
        test.push(tested);
        take.push(taken);
    }
    close_side(payload, end).map(|()| (test.into_iter().collect(), take.into_iter().collect()))
}

/// In `ref name @ <Type>`, the name is for the guard alone, and would keep the value from moving.
fn drop_guard_name(pattern: &mut Vec<TokenTree>) {
    if pattern.pop_if(|mark| starts_with(std::slice::from_ref(mark), "@")).is_some() {
        pattern.pop();
        pattern.pop_if(|word| matches!(word, TokenTree::Ident(word) if word == "ref"));
    }
}
