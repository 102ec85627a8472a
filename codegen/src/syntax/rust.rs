//! Asking syn where a piece of the user's Rust ends, and whether it is what the grammar needs there.
//!
//! syn only ever reads a copy. The compiler gets the user's own tokens, with their spans and their invisible brackets.

use precede_grammar::CollectVec;
use proc_macro2::{Delimiter, Group, Ident, Literal, Span, TokenStream, TokenTree};
use quote::quote;
use syn::parse::{Parse, ParseStream, Parser};

use super::fragments::{as_fragment, contents};
use super::starts_with;

/// syn recurses, and runs unoptimised on the compiler's stack. What may nest deeper is left to the compiler.
const MAX_DEPTH: usize = 100;

/// Whether a word can be a name without `r#`. `gen` can, up to the edition of 2021.
pub(crate) fn is_name(word: &str) -> bool {
    let is_word = word.starts_with(|first: char| first.is_alphabetic() || first == '_' || !first.is_ascii());
    word.starts_with("r#")
        || (is_word && syn::parse2::<Ident>(TokenTree::from(Ident::new(word, Span::call_site())).into()).is_ok())
}

/// The value of a string literal without a suffix.
pub(super) fn string(literal: &Literal) -> Option<String> {
    let syn::Lit::Str(string) = syn::Lit::new(literal.clone()) else { return None };
    string.suffix().is_empty().then(|| string.value())
}

pub(super) fn character(literal: &Literal) -> Option<char> {
    if let syn::Lit::Char(character) = syn::Lit::new(literal.clone()) { Some(character.value()) } else { None }
}

/// Whether the tokens are one `T`.
pub(super) fn is<T: Parse>(stream: &TokenStream) -> bool {
    let tokens: Vec<TokenTree> = stream.clone().into_iter().collect_vec();
    is_too_deep(&tokens) || length::<T>(&tokens, Inside::Copied) == Ok(tokens.len())
}

/// The length of the type at the start of the tokens.
pub(super) fn type_length(tokens: &[TokenTree]) -> Option<usize> {
    length::<syn::Type>(tokens, Inside::Copied).ok()
}

/// The position of the `,`, `;` or `=>` that ends the expression at `start`, or the end.
///
/// The expression may be half written. It then ends at the first of those from where syn has stopped.
pub(crate) fn expression_end(tokens: &[TokenTree], start: usize) -> usize {
    let next = |from: usize, ends: &[&str]| {
        (from..tokens.len()).find(|&at| ends.iter().any(|end| starts_with(&tokens[at..], end))).unwrap_or(tokens.len())
    };
    let first = next(start, &[",", ";", "=>"]);
    // Only generic arguments and the parameters of a closure have commas outside brackets.
    if next(start, &[",", ";", "=>", "<", "|"]) == first {
        return first;
    }
    let (Ok(read) | Err(read)) = length::<syn::Expr>(&tokens[start..next(start, &[";", "=>"])], Inside::Blank);
    next(start + read, &[",", ";", "=>"])
}

/// Whether the tokens are one expression, whatever stands in their brackets.
pub(crate) fn is_expression(tokens: &[TokenTree]) -> bool {
    length::<syn::Expr>(tokens, Inside::Blank) == Ok(tokens.len())
}

/// What syn is shown of the inside of brackets.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Inside {
    Copied,
    /// Something that is valid anywhere, so that a mistake there does not hide where an action ends.
    Blank,
}

/// How many of the tokens are a `T`, or else how many syn has read before its error.
fn length<T: Parse>(tokens: &[TokenTree], inside: Inside) -> Result<usize, usize> {
    let (mut copy, mut origins) = (Vec::new(), Vec::new());
    for (index, token) in tokens.iter().enumerate() {
        copy.extend(copied(token, inside));
        origins.resize(copy.len(), index);
    }
    if is_too_deep(&copy) {
        return Err(0);
    }
    let mut result = Err(0);
    let read = |input: ParseStream<'_>| {
        let is_valid = input.parse::<T>().is_ok();
        let left = input.parse::<TokenStream>()?.into_iter().count();
        let len = origins.get(origins.len() - left).copied().unwrap_or(tokens.len());
        result = if is_valid { Ok(len) } else { Err(len) };
        Ok(())
    };
    // This fails if tokens are left over inside brackets.
    if read.parse2(copy.into_iter().collect()).is_ok() { result } else { result.and_then(Err) }
}

fn copied(token: &TokenTree, inside: Inside) -> TokenStream {
    let TokenTree::Group(group) = token else { return token.clone().into() };
    let name = Ident::new("x", Span::call_site());
    // The compiler has checked what another macro has substituted. Most of that can stand where a name can.
    if let Some(fragment) = as_fragment(token) {
        return match &contents(fragment)[..] {
            [only] => copied(only, inside),
            [tick, label] if starts_with(std::slice::from_ref(tick), "'") => quote!(#tick #label),
            [] => TokenStream::new(),
            _ => quote!(#name),
        };
    }
    let inner = match (inside, group.delimiter()) {
        (Inside::Blank, Delimiter::Brace) => TokenStream::new(),
        (Inside::Blank, _) => quote!(#name),
        (Inside::Copied, _) => group.stream().into_iter().flat_map(|token| copied(&token, inside)).collect(),
    };
    TokenTree::from(Group::new(group.delimiter(), inner)).into()
}

/// Whether syn may recurse too deeply. Each bracket counts, and each token that can open something, up to its end.
pub(super) fn is_too_deep(tokens: &[TokenTree]) -> bool {
    let mut pending = vec![(tokens.to_vec(), 0)];
    while let Some((tokens, outer)) = pending.pop() {
        let (mut depth, mut angles, mut bars, mut is_prefix) = (outer, 0_usize, 0, true);
        for (at, token) in tokens.iter().enumerate() {
            let mark = if let TokenTree::Punct(mark) = token { mark.as_char() } else { ' ' };
            let is_jump = matches!(token, TokenTree::Ident(word)
                if ["return", "break", "yield", "become", "if", "match", "while", "in", "let", "fn", "dyn", "impl", "box"].iter().any(|jump| word == jump));
            // A chain of `else if` is read in a loop.
            let is_chained = at > 0 && matches!(&tokens[at - 1], TokenTree::Ident(word) if word == "else");
            let is_range = starts_with(&tokens[at..], "..");
            let opens = "<|=@".contains(mark) || (is_prefix && ("-!*&".contains(mark) || is_range));
            depth += usize::from(opens || (is_jump && !is_chained));
            (angles, bars) = (
                (angles + usize::from(mark == '<')).saturating_sub(usize::from(mark == '>')),
                bars + usize::from(mark == '|'),
            );
            is_prefix =
                mark != ' ' || is_jump || matches!(token, TokenTree::Ident(word) if word == "mut" || word == "const");
            if depth > MAX_DEPTH {
                return true;
            } else if let TokenTree::Group(group) = token {
                pending.push((group.stream().into_iter().collect_vec(), depth + 1));
            }
            // After a block, a word other than these starts a statement.
            let ends_statement = matches!(&tokens[at..], [TokenTree::Group(block), TokenTree::Ident(word), ..]
                if block.delimiter() == Delimiter::Brace && word != "as" && word != "in");
            if mark == ';'
                || starts_with(&tokens[at..], "=>")
                || (mark == ',' && angles == 0 && bars % 2 == 0)
                || ends_statement
            {
                (depth, angles, bars) = (outer, 0, 0);
            }
        }
        if outer > MAX_DEPTH {
            return true;
        }
    }
    false
}
