//! Formatting a parser for a file.
//!
//! prettyplease guesses at the input of a macro, and may print `1 . 0` as `1.0`. So it is shown a placeholder for each
//! call and each `macro_rules!`, which is then replaced by the text of that.

use precede_grammar::CollectVec;
use proc_macro2::{Delimiter, Group, Spacing, TokenStream, TokenTree};
use quote::{format_ident, quote};

use crate::syntax::fragments::{is_macro_input, spelling};
use crate::syntax::starts_with;

pub(crate) fn format(code: TokenStream) -> syn::Result<String> {
    let (mut prefix, plain) = (String::from("__macro"), code.to_string());
    while plain.contains(&prefix) {
        prefix += "_x";
    }
    let mut texts = Vec::new();
    let formatted = prettyplease::unparse(&syn::parse2(with_placeholders(code, &prefix, &mut texts))?);
    let mut parts = formatted.split(&prefix);
    let mut result = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let (number, rest) = part.split_once('!').expect("a placeholder is a call");
        let end = rest.find([')', ']', '}']).expect("a call has brackets");
        result.extend([&texts[number.parse::<usize>().expect("a placeholder has a number")], &rest[end + 1..]]);
    }
    Ok(result)
}

fn with_placeholders(code: TokenStream, prefix: &str, texts: &mut Vec<String>) -> TokenStream {
    let (tokens, mut result) = (code.into_iter().collect_vec(), Vec::new());
    for (at, token) in tokens.iter().enumerate() {
        let TokenTree::Group(group) = token else {
            result.push(token.clone());
            continue;
        };
        let (len, head) = match &tokens[..at] {
            [.., TokenTree::Ident(word), bang, name]
                if word == "macro_rules" && starts_with(std::slice::from_ref(bang), "!") =>
            {
                (3, format!("macro_rules! {name} "))
            }
            [.., name, _] if is_macro_input(&tokens, at) => (2, format!("{name}!")),
            _ => {
                let mut inner = Group::new(group.delimiter(), with_placeholders(group.stream(), prefix, texts));
                inner.set_span(group.span());
                result.push(inner.into());
                continue;
            }
        };
        let (name, input) =
            (format_ident!("{prefix}{}", texts.len()), Group::new(group.delimiter(), TokenStream::new()));
        texts.push(head + if len == 2 && group.delimiter() == Delimiter::Brace { " " } else { "" } + &text(group));
        result.truncate(result.len() - len);
        result.extend(quote!(#name! #input));
    }
    result.into_iter().collect()
}

/// The user's own text, for each group whose tokens have not been changed.
fn text(group: &Group) -> String {
    let wanted = spelling(TokenTree::from(group.clone()).into());
    let written = group.span().source_text().filter(|text| text.parse().is_ok_and(|tokens| spelling(tokens) == wanted));
    written.unwrap_or_else(|| {
        let word = |token: TokenTree| match token {
            TokenTree::Group(inner) => text(&inner) + " ",
            TokenTree::Punct(mark) if mark.spacing() == Spacing::Joint => mark.to_string(),
            _ => format!("{token} "),
        };
        let inner: String = group.stream().into_iter().map(word).collect();
        match group.delimiter() {
            Delimiter::Parenthesis => format!("({})", inner.trim_end()),
            Delimiter::Bracket => format!("[{}]", inner.trim_end()),
            Delimiter::Brace => format!("{{ {inner}}}"),
            Delimiter::None => inner,
        }
    })
}
