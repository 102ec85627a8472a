//! A rule's parameters in its type and its actions, where each stands for its argument's type.
//!
//! In an action a parameter is a local alias, so Rust's own scoping tells it from a variable or a
//! field. An alias cannot see the function's `'input`, so a type that borrows gets that as an argument.

use proc_macro2::{Ident, Spacing, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};

use super::{TypeId, Types};
use crate::syntax::action::{nested_function_end, type_positions};
use crate::syntax::fragments::regroup;
use crate::syntax::{plain, starts_with};

/// Each parameter's name, and the type of its argument.
pub(super) type Arguments<'a> = [(&'a str, TypeId)];

/// The type for the token at `index`, if that is a parameter's name where a type could stand.
fn argument_at(tokens: &[TokenTree], index: usize, arguments: &Arguments<'_>) -> Option<TypeId> {
    let TokenTree::Ident(name) = &tokens[index] else { return None };
    let &(_, ty) = arguments.iter().find(|(parameter, _)| plain(name) == *parameter)?;
    let follows =
        |marks: &str| index.checked_sub(marks.len()).is_some_and(|start| starts_with(&tokens[start..], marks));
    let is_member = follows("::") || (follows(".") && !follows("..")) || follows("'") || follows("$");
    let rest = &tokens[index + 1..];
    let is_macro = starts_with(rest, "!") && matches!(rest.get(1), Some(TokenTree::Group(_)));
    let is_field = starts_with(rest, ":") && !starts_with(rest, "::");
    (!is_member && !is_macro && !is_field).then_some(ty)
}

/// Replaces the parameters in a type.
pub(super) fn in_type(ty: TokenStream, arguments: &Arguments<'_>) -> TokenStream {
    if arguments.is_empty() {
        return ty;
    }
    let tokens: Vec<TokenTree> = ty.into_iter().collect();
    let replace = |(index, token): (usize, &TokenTree)| match (token, argument_at(&tokens, index, arguments)) {
        (TokenTree::Group(group), _) => regroup(group, in_type(group.stream(), arguments)).into(),
        (_, Some(ty)) if starts_with(&tokens[index + 1..], "::") => quote!(<#ty>),
        // Before `=`, it names an associated type.
        (_, Some(ty)) if !starts_with(&tokens[index + 1..], "=") => ty.to_token_stream(),
        _ => token.to_token_stream(),
    };
    tokens.iter().enumerate().map(replace).collect()
}

/// The aliases that an action needs, and the action with `'input` given to those that borrow.
pub(super) fn in_action(action: TokenStream, arguments: &Arguments<'_>, types: &Types) -> (TokenStream, TokenStream) {
    let mut aliases = TokenStream::new();
    for &(parameter, ty) in arguments {
        let Some(mut name) = find(action.clone(), parameter) else { continue };
        name.set_span(Span::call_site());
        let alias = ty.alias();
        aliases.extend(if types.borrows(ty) {
            quote!(type #name<'input> = #ty;)
        } else {
            quote!(type #name = #alias<'static>;)
        });
    }
    let borrowing: Vec<(&str, TypeId)> = arguments.iter().copied().filter(|&(_, ty)| types.borrows(ty)).collect();
    (aliases, if borrowing.is_empty() { action } else { with_lifetime(action, &borrowing, false) })
}

fn find(stream: TokenStream, wanted: &str) -> Option<Ident> {
    stream.into_iter().find_map(|token| match token {
        TokenTree::Group(group) => find(group.stream(), wanted),
        TokenTree::Ident(name) => (plain(&name) == wanted).then_some(name),
        _ => None,
    })
}

/// A name in lower case may be a variable. Where that is in doubt, the compiler infers the lifetime.
fn with_lifetime(stream: TokenStream, arguments: &Arguments<'_>, inside_type: bool) -> TokenStream {
    let tokens: Vec<TokenTree> = stream.into_iter().collect();
    let (is_type, mut result, mut skipped_to) = (type_positions(&tokens), TokenStream::new(), 0);
    for (index, token) in tokens.iter().enumerate() {
        skipped_to = skipped_to.max(nested_function_end(&tokens, index).unwrap_or(0));
        let is_type = inside_type || is_type[index];
        match token {
            _ if index < skipped_to => token.to_tokens(&mut result),
            TokenTree::Group(group) => {
                result.extend([regroup(group, with_lifetime(group.stream(), arguments, is_type))])
            }
            TokenTree::Ident(name)
                if argument_at(&tokens, index, arguments).is_some()
                    && (is_type || plain(name).starts_with(char::is_uppercase)) =>
            {
                let mut close = proc_macro2::Punct::new('>', Spacing::Alone);
                close.set_span(name.span());
                result.extend(quote!(#name::<'input #close));
            }
            _ => token.to_tokens(&mut result),
        }
    }
    result
}
