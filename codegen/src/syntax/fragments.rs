//! What another `macro_rules!` has substituted into a grammar, such as an `$e:expr`.
//!
//! The compiler keeps a fragment whole by wrapping it in invisible brackets. Once a procedural macro
//! has looked at those brackets the compiler ignores them, and `$e * 2` falls apart. So a grammar
//! with fragments takes a [`detour`] through a `macro_rules!` that puts each into real brackets,
//! whose contents can be handed back without a look.

use precede_grammar::CollectVec;
use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};

use super::starts_with;

const MARKER: &str = "__precede_fragment";

/// The token, if it is a fragment.
pub(crate) fn as_fragment(token: &TokenTree) -> Option<&Group> {
    if let TokenTree::Group(group) = token { (group.delimiter() == Delimiter::None).then_some(group) } else { None }
}

fn has_fragments(stream: TokenStream) -> bool {
    super::has_token(stream, &|token| as_fragment(token).is_some())
}

/// A call of the macro on the same grammar with its fragments marked, if it has any.
pub(crate) fn detour(grammar: &Group, runtime: &TokenStream) -> Option<TokenStream> {
    if !has_fragments(grammar.stream()) {
        return None;
    }
    let (pattern, marked) = mirror(grammar.stream(), &mut 0);
    // The second rule is for invisible brackets from a procedural macro, which no pattern can see.
    Some(quote! {
        macro_rules! __precede_detour {
            ([$($runtime:tt)*] { #pattern }) => { $($runtime)*::__private::grammar! { $($runtime)*; #marked } };
            ([$($runtime:tt)*] { $($rest:tt)* }) => { $($runtime)*::__private::grammar! { $($runtime)*; $($rest)* } };
        }
        __precede_detour! { [#runtime] #grammar }
    })
}

/// A pattern that matches just these tokens, and what writes them again.
fn mirror(stream: TokenStream, count: &mut usize) -> (TokenStream, TokenStream) {
    let (mut pattern, mut copy) = (TokenStream::new(), TokenStream::new());
    for token in stream {
        match &token {
            // With the name after it, this is one token to a pattern.
            TokenTree::Punct(mark) if mark.as_char() == '\'' => {}
            // Marks stand for themselves, so that it does not matter which of them the compiler joins.
            TokenTree::Punct(mark) if mark.as_char() != '$' => {
                pattern.extend([token.clone()]);
                copy.extend([token]);
            }
            TokenTree::Group(group) if group.delimiter() != Delimiter::None && has_fragments(group.stream()) => {
                let (inner_pattern, inner_copy) = mirror(group.stream(), count);
                pattern.extend([regroup(group, inner_pattern)]);
                copy.extend([regroup(group, inner_copy)]);
            }
            _ => {
                *count += 1;
                let (dollar, name) = (Punct::new('$', Spacing::Alone), format_ident!("t{count}"));
                let marker = Ident::new(MARKER, Span::call_site());
                pattern.extend(quote!(#dollar #name:tt));
                copy.extend(if as_fragment(&token).is_some() {
                    quote!(#marker(#dollar #name))
                } else {
                    quote!(#dollar #name)
                });
            }
        }
    }
    (pattern, copy)
}

/// Turns each marked fragment into two invisible groups. The inner one is the compiler's own, and
/// stays so for as long as the outer one is only copied.
pub(crate) fn unmark(stream: TokenStream, in_macro: bool) -> TokenStream {
    let tokens: Vec<TokenTree> = stream.into_iter().collect_vec();
    let mut unmarked = TokenStream::new();
    for (index, token) in tokens.iter().enumerate() {
        let is_marker = |token: &TokenTree| matches!(token, TokenTree::Ident(word) if word == MARKER);
        match token {
            _ if is_marker(token) => {}
            TokenTree::Group(group) if index > 0 && is_marker(&tokens[index - 1]) => {
                let mut fragment = Group::new(Delimiter::None, group.stream());
                group.stream().into_iter().for_each(|inner| fragment.set_span(inner.span()));
                let (inner, rest) = (contents(&fragment), &tokens[index + 1..]);
                // A plain path needs no brackets, and without them it can begin a longer one.
                let continues = starts_with(rest, "::") || matches!(rest.first(), Some(TokenTree::Group(_)));
                if is_plain_path(&inner) && (inner.len() == 1 || continues || !in_macro) {
                    unmarked.extend(inner);
                } else {
                    unmarked.extend([TokenTree::from(fragment)]);
                }
            }
            TokenTree::Group(group) if group.delimiter() != Delimiter::None => {
                let in_macro = in_macro || is_macro_input(&tokens, index);
                unmarked.extend([regroup(group, unmark(group.stream(), in_macro))]);
            }
            _ => unmarked.extend([token.clone()]),
        }
    }
    unmarked
}

fn is_plain_path(tokens: &[TokenTree]) -> bool {
    let is_name = |token: &TokenTree| matches!(token, TokenTree::Ident(word) if word != "pub" && word != "_");
    let separated = |pair: &[TokenTree]| !pair.iter().all(is_name);
    tokens.last().is_some_and(is_name)
        && tokens.windows(2).all(separated)
        && tokens.iter().all(|token| is_name(token) || starts_with(std::slice::from_ref(token), ":"))
}

/// Whether the group at `index` is what a macro is called with.
pub(crate) fn is_macro_input(tokens: &[TokenTree], index: usize) -> bool {
    matches!(&tokens[..index], [before @ .., TokenTree::Ident(name), TokenTree::Punct(bang)]
        if bang.as_char() == '!'
            && !starts_with(&before[before.len().saturating_sub(1)..], "'")
            && super::rust::is_name(&name.to_string()))
}

/// The tokens inside all of a fragment's invisible brackets.
pub(crate) fn contents(fragment: &Group) -> Vec<TokenTree> {
    let tokens: Vec<TokenTree> = fragment.stream().into_iter().collect_vec();
    match &tokens[..] {
        [only] if let Some(inner) = as_fragment(only) => contents(inner),
        _ => tokens,
    }
}

/// A group like `group`, with other contents. A fragment that stays the same is kept; one that
/// changes is left with a single pair of invisible brackets, for [`parenthesise`] to find.
pub(crate) fn regroup(group: &Group, stream: TokenStream) -> TokenTree {
    let mut new = Group::new(group.delimiter(), stream);
    if group.delimiter() == Delimiter::None {
        if spelling(new.stream()) == spelling(group.stream()) {
            return group.clone().into();
        }
        new = Group::new(Delimiter::None, contents(&new).into_iter().collect());
    }
    new.set_span(group.span());
    new.into()
}

/// Equal for equal tokens. A stream's `to_string` would depend on the blanks in the source.
pub(crate) fn spelling(stream: TokenStream) -> String {
    let spell = |token: TokenTree| match token {
        TokenTree::Group(group) => format!("{:?}({})", group.delimiter(), spelling(group.stream())),
        TokenTree::Ident(name) if name == "$crate" => hygiene(&name),
        token => token.to_string() + " ",
    };
    stream.into_iter().map(spell).collect()
}

/// Puts real brackets round the fragments in an expression that have lost the compiler's own.
pub(crate) fn parenthesise(stream: TokenStream) -> TokenStream {
    if !has_fragments(stream.clone()) {
        return stream;
    }
    let tokens: Vec<TokenTree> = stream.into_iter().collect_vec();
    let wrap = |(index, token): (usize, &TokenTree)| {
        let TokenTree::Group(group) = token else { return token.clone() };
        let inner: Vec<TokenTree> = group.stream().into_iter().collect_vec();
        if group.delimiter() != Delimiter::None {
            regroup(group, parenthesise(group.stream()))
        } else if matches!(&inner[..], [only] if as_fragment(only).is_some()) {
            token.clone()
        } else {
            let loose = can_fall_apart(&inner, tokens[..index].last(), &tokens[index + 1..]);
            let delimiter = if loose { Delimiter::Parenthesis } else { Delimiter::None };
            Group::new(delimiter, parenthesise(group.stream())).into()
        }
    };
    tokens.iter().enumerate().map(wrap).collect()
}

/// Whether a neighbour could take a part of a fragment for its operand.
fn can_fall_apart(inner: &[TokenTree], before: Option<&TokenTree>, after: &[TokenTree]) -> bool {
    let is_block =
        |token: &TokenTree| matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace);
    let is_operand = match after.first() {
        Some(TokenTree::Punct(_)) => ![";", ",", "::", "#", "'", "=>"].iter().any(|marks| starts_with(after, marks)),
        Some(TokenTree::Ident(word)) => word == "as",
        Some(TokenTree::Group(group)) => group.delimiter() != Delimiter::None && !inner.last().is_some_and(is_block),
        _ => false,
    };
    let is_statement = match before {
        Some(TokenTree::Punct(mark)) => matches!(mark.as_char(), ';' | ','),
        Some(TokenTree::Group(_)) | None => true,
        Some(_) => false,
    };
    match inner {
        [only] => is_block(only) && is_operand,
        [] => false,
        _ if starts_with(inner, "'") && inner.len() == 2 => false,
        _ => (is_operand || !is_statement) && !is_plain_path(inner),
    }
}

/// Whether two names are one variable. A macro's own `a` is not its caller's.
pub(crate) fn same_variable(a: &Ident, b: &Ident) -> bool {
    super::plain(a) == super::plain(b) && hygiene(a) == hygiene(b)
}

/// Tells which macro call a name comes from. Stable Rust can only compare spans as printed.
fn hygiene(name: &Ident) -> String {
    format!("{:?}", Span::call_site().resolved_at(name.span()))
}
