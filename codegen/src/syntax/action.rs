//! Reading an action. Its mistakes are left to the compiler, with the user's own spans.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::cursor::{Result, TokenCursor, is_longer};
use super::rust::expression_end;
use super::{habits, starts_with};
use crate::diagnostic::Diagnostic;

/// Formatting an action recurses on its operators.
const MAX_ACTION_TOKENS: usize = 5_000;

/// Reads an action, and leaves the cursor after it.
pub(super) fn action(cursor: &mut TokenCursor) -> Result<TokenStream> {
    let start = cursor.position;
    if cursor.is("?") {
        return Err(Diagnostic::new(cursor.place(), "any action may fail: write `=>`, and use `?` in it"));
    }
    // As in a `match`, a block needs no comma.
    let after_block = cursor.rest().get(1).filter(|_| cursor.is_group(Delimiter::Brace));
    let block_alone = after_block.is_some_and(|next| match next {
        TokenTree::Ident(word) => word != "as",
        TokenTree::Punct(punct) => punct.as_char() == '#',
        _ => true,
    });
    let block_alone = block_alone || (after_block.is_some() && starts_with(&cursor.rest()[1..], "=>"));
    cursor.position = if block_alone { start + 1 } else { expression_end(&cursor.tokens, start) };
    if cursor.position == start {
        return cursor.expected("an action");
    }
    if !block_alone && cursor.is("=>") {
        let place = cursor.since(cursor.tokens[start].span().into());
        return Err(Diagnostic::new(place, "a `,` is missing between this action and the next alternative"));
    }
    if cursor.is(";") {
        return Err(Diagnostic::new(cursor.place(), "alternatives are separated by `,`, not `;`"));
    }
    let action = cursor.written_since(start);
    if is_longer(&action, MAX_ACTION_TOKENS) {
        let message = format!("an action may have at most {MAX_ACTION_TOKENS} tokens; move this one into a function");
        return Err(Diagnostic::new(cursor.tokens[start].span(), message));
    }
    if let Some(span) = habits::placeholder(&cursor.tokens[start..cursor.position]) {
        return Err(Diagnostic::new(span, "there is no `<>`; bind the symbol as `name:Symbol`, and use the name"));
    }
    Ok(action)
}
