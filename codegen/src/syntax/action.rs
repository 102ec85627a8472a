//! Just enough of Rust's expression syntax to find where an action ends and how it can exit.
//! Everything else is left to the compiler, with the user's own spans.

use precede_grammar::CollectVec;
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};

use super::cursor::{Result, TokenCursor, is_longer};
use super::fragments::{is_macro_input, regroup};
use super::{habits, starts_with};
use crate::diagnostic::Diagnostic;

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

/// Which tokens of an expression are surely part of a type.
pub(crate) fn type_positions(tokens: &[TokenTree]) -> Vec<bool> {
    positions(tokens).into_iter().map(|(is_type, _)| is_type).collect_vec()
}

/// Which are part of the pattern of a `let`, or of a closure's parameter.
pub(crate) fn pattern_positions(tokens: &[TokenTree]) -> Vec<bool> {
    positions(tokens).into_iter().map(|(is_type, has_patterns)| has_patterns && !is_type).collect_vec()
}

fn positions(tokens: &[TokenTree]) -> Vec<(bool, bool)> {
    let is_colon = |index: usize| {
        let rest = &tokens[index..];
        starts_with(rest, ":") && !starts_with(rest, "::") && !(index > 0 && starts_with(&tokens[index - 1..], "::"))
    };
    let (mut scanner, mut positions) = (Scanner::new(tokens, 0), Vec::new());
    while let Some(token) = tokens.get(scanner.position) {
        let (start, in_type) = (scanner.position, scanner.in_type);
        let is_let = matches!(token, TokenTree::Ident(word) if word == "let");
        let mut has_patterns = scanner.step();
        while is_let
            && scanner.position < tokens.len()
            && !["=", ";"].iter().any(|mark| starts_with(&tokens[scanner.position..], mark))
        {
            has_patterns = true;
            scanner.position = angle_end(tokens, scanner.position)
                .filter(|_| starts_with(&tokens[scanner.position..], "<"))
                .unwrap_or(scanner.position + 1);
        }
        let is_angled = starts_with(&tokens[start..], "<") && scanner.after_operand;
        let (mut is_type, mut type_end) = (is_angled || (in_type && matches!(token, TokenTree::Ident(_))), 0);
        for index in start..scanner.position {
            if has_patterns && starts_with(&tokens[index..], "<") {
                type_end = type_end.max(angle_end(tokens, index).unwrap_or(0));
            } else if has_patterns && index >= type_end {
                is_type = is_colon(index) || (is_type && !starts_with(&tokens[index..], ","));
            }
            positions.push((is_type, has_patterns));
        }
    }
    positions
}

/// If a nested function begins at `start`, the position after it.
pub(crate) fn nested_function_end(tokens: &[TokenTree], start: usize) -> Option<usize> {
    matches!(&tokens[start..], [TokenTree::Ident(word), TokenTree::Ident(_), ..] if word == "fn")
        .then(|| block_end(tokens, start))
}

fn block_end(tokens: &[TokenTree], start: usize) -> usize {
    let is_block = |token: &TokenTree| match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
            matches!(&super::fragments::contents(group)[..], [TokenTree::Group(only)] if only.delimiter() == Delimiter::Brace)
        }
        TokenTree::Group(group) => group.delimiter() == Delimiter::Brace,
        _ => false,
    };
    tokens[start..].iter().position(is_block).map_or(tokens.len(), |offset| start + offset + 1)
}

/// How an action can exit other than by reaching its end.
#[derive(Default)]
pub(crate) struct Exits {
    /// It has a `?` or a `return` of its own, outside any closure or nested function.
    pub(crate) early: bool,
    /// It calls a macro, which might hide one.
    pub(crate) hidden: bool,
}

/// Makes each `return` of the action itself accept a plain value as well as a `Result`. With
/// `undeclared`, each `?` that can fail says that the grammar lacks an `error` declaration.
pub(crate) fn wrap_exits(stream: TokenStream, undeclared: bool, exits: &mut Exits) -> TokenStream {
    let tokens: Vec<TokenTree> = stream.into_iter().collect_vec();
    let mut scanner = Scanner::new(&tokens, 0);
    let mut wrapped: Vec<TokenTree> = Vec::new();
    while let Some(token) = tokens.get(scanner.position) {
        let (start, after_operand) = (scanner.position, scanner.after_operand);
        if scanner.step() {
            scanner.position = expression_end(&tokens, scanner.position);
        }
        match token {
            TokenTree::Group(group) => {
                // Other macros may mean something else by `?`.
                let is_code =
                    !is_macro_input(&tokens, start) || ["vec", "format"].contains(&&*tokens[start - 2].to_string());
                let is_code = is_code && !(start > 2 && tokens[start - 3].to_string() == "macro_rules");
                wrapped.push(regroup(group, wrap_exits(group.stream(), undeclared && is_code, exits)));
                continue;
            }
            TokenTree::Ident(word) if word == "return" => {
                exits.early = true;
                scanner.position = expression_end(&tokens, start + 1);
                let value =
                    wrap_exits(tokens[start + 1..scanner.position].iter().cloned().collect(), undeclared, exits);
                let value = if value.is_empty() { quote_spanned!(word.span()=> ()) } else { value };
                wrapped.extend(quote_spanned!(word.span()=> #word __rt::Outcome::outcome(#value)));
                continue;
            }
            TokenTree::Ident(word) if word == "async" => scanner.position = block_end(&tokens, start),
            _ if let Some(end) = nested_function_end(&tokens, start) => scanner.position = end,
            TokenTree::Ident(_) => {
                exits.hidden |= starts_with(&tokens[start + 1..], "!")
                    && matches!(tokens.get(start + 2), Some(TokenTree::Group(_)));
            }
            _ if starts_with(&tokens[start..], "?") => {
                exits.early = true;
                wrapped.extend(
                    (undeclared && after_operand)
                        .then(|| quote_spanned!(token.span()=> .__without_error()))
                        .into_iter()
                        .flatten(),
                );
            }
            _ => {}
        }
        wrapped.extend_from_slice(&tokens[start..scanner.position]);
    }
    wrapped.into_iter().collect()
}

/// The parameter that holds the span of the binding with this number, or of the whole alternative.
pub(crate) fn span_parameter(binding: Option<usize>) -> Ident {
    binding.map_or_else(|| format_ident!("__span"), |binding| format_ident!("__span{binding}"))
}

/// Replaces `span!()` and `span!(name)` by the parameters that `parameter` chooses.
pub(crate) fn replace_spans(stream: TokenStream, parameter: &mut dyn FnMut(Option<Ident>) -> Ident) -> TokenStream {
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
                replaced.push(regroup(&group, replace_spans(group.stream(), parameter)));
                continue;
            }
        };
        let parameter = parameter(binding);
        replaced.truncate(replaced.len() - 2);
        replaced.extend(quote!(::core::clone::Clone::clone(&#parameter)));
    }
    replaced.into_iter().collect()
}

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
