//! Reading one entry of `extern token`.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::format_ident;

use super::action::{angle_end, regroup};
use super::cursor::{Cursor, Result, checked_type, misplaced, starts_with};
use super::{Definition, TokenDeclaration};
use crate::diagnostic::{Diagnostic, Place};

/// `NAME => Token::Variant(<Type>)`
pub(super) fn extern_token(cursor: &mut Cursor, diagnostics: &mut Vec<Diagnostic>) -> Result<TokenDeclaration> {
    let (attributes, special) = cursor.attributes()?;
    diagnostics.extend(misplaced(special, &["allow", "name"]));
    let name = Some(cursor.reference()?);
    if !cursor.eat("=>") {
        return cursor.expected("`=>` and a pattern, as in `NUMBER => Token::Number(<i64>)`");
    }
    let mut payload = Vec::new();
    let pattern = bind_payload(cursor.take_until(|cursor| cursor.is(",") || cursor.is("=>")), &mut payload)?;
    if pattern.is_empty() || cursor.is("=>") {
        return cursor.expected(if pattern.is_empty() { "a pattern" } else { "a `,` between tokens" });
    }
    Ok(TokenDeclaration { attributes, name, definition: Definition::Extern { pattern, payload } })
}

/// Replaces each `<Type>` in a pattern by a binding. The sides of a `|` share theirs.
fn bind_payload(pattern: TokenStream, payload: &mut Vec<(Ident, TokenStream)>) -> Result<TokenStream> {
    let tokens: Vec<TokenTree> = pattern.into_iter().collect();
    let (mut bound, mut index) = (TokenStream::new(), 0);
    // Where the payload of this comma-separated part begins, and where its first side ended.
    let (mut first, mut end) = (payload.len(), None);
    let close_side = |payload: &[(Ident, TokenStream)], end: Option<(usize, Span)>| match end {
        Some((len, bar)) if len != payload.len() => {
            Err(Diagnostic::new(bar, "each side of this `|` must mark as many values with `<Type>`"))
        }
        _ => Ok(()),
    };
    while let Some(token) = tokens.get(index) {
        index += 1;
        bound.extend([match token {
            // What follows `if` is a guard, where `|` and `<` are operators.
            TokenTree::Ident(word) if word == "if" => {
                bound.extend(tokens[index - 1..].iter().cloned());
                break;
            }
            TokenTree::Punct(punct) if punct.as_char() == '|' => {
                close_side(payload, end.replace((payload.len(), punct.span())))?;
                payload.truncate(first);
                token.clone()
            }
            TokenTree::Punct(punct) if punct.as_char() == ',' => {
                close_side(payload, end.take())?;
                first = payload.len();
                token.clone()
            }
            TokenTree::Group(group) => regroup(group, bind_payload(group.stream(), payload)?),
            TokenTree::Punct(punct)
                if punct.as_char() == '<' && !(index > 2 && starts_with(&tokens[index - 3..], "::")) =>
            {
                let end = angle_end(&tokens, index - 1)
                    .ok_or_else(|| Diagnostic::new(punct.span(), "this `<` has no `>`"))?;
                let place = Place { start: punct.span(), end: tokens[end - 1].span() };
                let name = format_ident!("__payload{}", payload.len(), span = punct.span());
                payload.push((name.clone(), checked_type(tokens[index..end - 1].iter().cloned().collect(), place)?));
                index = end;
                name.into()
            }
            _ => token.clone(),
        }]);
    }
    close_side(payload, end).map(|()| bound)
}
