//! Just enough of Rust's expression syntax to find where an action ends and how it can exit.
//! Everything else is left to the compiler, with the user's own spans.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};

pub(crate) use super::cursor::starts_with;
use super::plain;

/// The position after the `>` that closes the `<` at `open`.
pub(super) fn angle_end(tokens: &[TokenTree], open: usize) -> Option<usize> {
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

/// Steps through an expression, taking generic arguments and closure parameters whole,
/// since the commas in them end nothing.
struct Scanner<'a> {
    tokens: &'a [TokenTree],
    position: usize,
    after_operand: bool,
    in_type: bool,
}

impl<'a> Scanner<'a> {
    fn new(tokens: &'a [TokenTree], position: usize) -> Self {
        Self { tokens, position, after_operand: false, in_type: false }
    }

    /// Says whether the step was over the parameters of a closure.
    fn step(&mut self) -> bool {
        const PREFIXES: [&str; 11] =
            ["return", "break", "move", "async", "in", "if", "else", "match", "while", "let", "mut"];
        let rest = &self.tokens[self.position..];
        let (after_operand, in_type) = (self.after_operand, self.in_type);
        (self.after_operand, self.in_type) = (false, false);
        let mut closure = false;
        self.position += match &rest[0] {
            TokenTree::Ident(word) => {
                self.in_type = in_type || word == "as";
                self.after_operand = !PREFIXES.iter().any(|prefix| word == prefix);
                1
            }
            _ if starts_with(rest, "->") || starts_with(rest, "::") => {
                self.in_type = in_type || starts_with(rest, "->");
                2
            }
            _ if after_operand && ["||", "<<", "<="].iter().any(|marks| starts_with(rest, marks)) => 2,
            _ if starts_with(rest, "<") && (in_type || !after_operand) => {
                self.after_operand = true;
                angle_end(rest, 0).unwrap_or(1)
            }
            _ if starts_with(rest, "|") && !after_operand => {
                closure = true;
                (1..rest.len()).find(|&index| starts_with(&rest[index..], "|")).map_or(1, |index| index + 1)
            }
            TokenTree::Punct(punct) => {
                self.after_operand = punct.as_char() == '?';
                1
            }
            _ => {
                self.after_operand = true;
                1
            }
        };
        closure
    }
}

/// The position of the `,`, `;` or `=>` that ends the expression at `start`, or the end.
pub(super) fn expression_end(tokens: &[TokenTree], start: usize) -> usize {
    let mut scanner = Scanner::new(tokens, start);
    while scanner.position < tokens.len()
        && ![",", ";", "=>"].iter().any(|marks| starts_with(&tokens[scanner.position..], marks))
    {
        scanner.step();
    }
    scanner.position
}

/// A group like `group`, with other contents.
pub(crate) fn regroup(group: &Group, contents: TokenStream) -> TokenTree {
    let mut new = Group::new(group.delimiter(), contents);
    new.set_span(group.span());
    new.into()
}

/// How an action can exit other than by reaching its end.
#[derive(Default)]
pub(crate) struct Exits {
    /// It has a `?` or a `return` of its own, outside any closure or nested function.
    pub(crate) early: bool,
    /// It calls a macro, which might hide one.
    pub(crate) hidden: bool,
}

/// Makes each `return` of the action itself accept a plain value as well as a `Result`.
pub(crate) fn wrap_returns(stream: TokenStream, exits: &mut Exits) -> TokenStream {
    let tokens: Vec<TokenTree> = stream.into_iter().collect();
    let mut scanner = Scanner::new(&tokens, 0);
    let mut wrapped: Vec<TokenTree> = Vec::new();
    while let Some(token) = tokens.get(scanner.position) {
        let start = scanner.position;
        let is_block =
            |token: &TokenTree| matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace);
        if scanner.step() {
            scanner.position = expression_end(&tokens, scanner.position);
        }
        match (token, tokens.get(start + 1)) {
            (TokenTree::Group(group), _) => {
                wrapped.push(regroup(group, wrap_returns(group.stream(), exits)));
                continue;
            }
            (TokenTree::Ident(word), _) if word == "return" => {
                exits.early = true;
                scanner.position = expression_end(&tokens, start + 1);
                let value = wrap_returns(tokens[start + 1..scanner.position].iter().cloned().collect(), exits);
                let value = if value.is_empty() { quote_spanned!(word.span()=> ()) } else { value };
                wrapped.extend(quote_spanned!(word.span()=> #word __rt::Outcome::outcome(#value)));
                continue;
            }
            (TokenTree::Ident(word), Some(next))
                if (word == "fn" && matches!(next, TokenTree::Ident(_))) || word == "async" =>
            {
                scanner.position =
                    tokens[start..].iter().position(is_block).map_or(tokens.len(), |offset| start + offset + 1);
            }
            (TokenTree::Ident(_), _) => {
                exits.hidden |= starts_with(&tokens[start + 1..], "!")
                    && matches!(tokens.get(start + 2), Some(TokenTree::Group(_)));
            }
            _ => exits.early |= starts_with(&tokens[start..], "?"),
        }
        wrapped.extend_from_slice(&tokens[start..scanner.position]);
    }
    wrapped.into_iter().collect()
}

/// The parameter that holds the span of a binding, or of the whole alternative.
pub(crate) fn span_parameter(binding: Option<&Ident>) -> Ident {
    format_ident!("__span_{}", binding.map(plain).unwrap_or_default(), span = Span::call_site())
}

/// Replaces `span!()` and `span!(name)` by parameters, and lists what they ask for.
pub(crate) fn replace_spans(stream: TokenStream, wanted: &mut Vec<Option<Ident>>) -> TokenStream {
    let mut replaced: Vec<TokenTree> = Vec::new();
    for token in stream {
        let TokenTree::Group(group) = token else {
            replaced.push(token);
            continue;
        };
        let is_call = matches!(&replaced[..], [before @ .., TokenTree::Ident(word), bang]
            if word == "span" && starts_with(std::slice::from_ref(bang), "!") && !starts_with(&before[before.len().saturating_sub(2)..], "::"));
        let mut arguments = group.stream().into_iter();
        let binding = match (is_call, arguments.next(), arguments.next()) {
            (true, None, _) => None,
            (true, Some(TokenTree::Ident(name)), None) => Some(name),
            _ => {
                replaced.push(regroup(&group, replace_spans(group.stream(), wanted)));
                continue;
            }
        };
        let parameter = span_parameter(binding.as_ref());
        replaced.truncate(replaced.len() - 2);
        replaced.extend(quote!(#parameter.clone()));
        wanted.push(binding);
    }
    replaced.into_iter().collect()
}
