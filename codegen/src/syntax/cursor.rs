//! Reading Rust tokens one at a time, and the pieces that declarations and rules share.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};

use super::fragments::{as_fragment, contents};
use super::rust;
use super::{Key, Reference, Text, plain, starts_with};
use crate::diagnostic::{Diagnostic, Place};

pub(super) type Result<T> = std::result::Result<T, Diagnostic>;

pub(super) struct TokenCursor {
    pub(super) tokens: Vec<TokenTree>,
    /// The same, with the fragments that `tokens` shows through still in their brackets.
    written: Vec<TokenTree>,
    pub(super) position: usize,
    /// Where to point when there is no token at all.
    outer: Span,
}

impl TokenCursor {
    pub(super) fn new(stream: TokenStream, outer: Span) -> Self {
        let (mut tokens, mut written) = (Vec::new(), Vec::new());
        for token in stream {
            // Names, strings and `pub` must show through a fragment.
            match as_fragment(&token).map(Self::inside) {
                Some(inner) if inner.is_empty() || (inner.is_word("pub") && inner.tokens.len() <= 2) => {
                    written.extend(inner.written);
                    tokens.extend(inner.tokens);
                }
                inner => {
                    let only = inner.filter(|inner| inner.tokens.len() == 1).and_then(|mut inner| inner.tokens.pop());
                    tokens.push(only.unwrap_or_else(|| token.clone()));
                    written.push(token);
                }
            }
        }
        Self { tokens, written, position: 0, outer }
    }

    pub(super) fn inside(group: &Group) -> Self {
        let stream =
            if group.delimiter() == Delimiter::None { contents(group).into_iter().collect() } else { group.stream() };
        Self::new(stream, group.span())
    }

    pub(super) fn rest(&self) -> &[TokenTree] {
        &self.tokens[self.position..]
    }

    pub(super) fn is_empty(&self) -> bool {
        self.rest().is_empty()
    }

    /// The next token, or else the last one.
    pub(super) fn place(&self) -> Place {
        self.rest().first().or(self.tokens.last()).map_or(self.outer, TokenTree::span).into()
    }

    /// From `start` to the token just read.
    pub(super) fn since(&self, start: Place) -> Place {
        start.to(self.tokens[self.position.saturating_sub(1)].span().into())
    }

    pub(super) fn expected<T>(&self, what: &str) -> Result<T> {
        let found = match self.rest().first() {
            Some(TokenTree::Group(group)) if group.delimiter() != Delimiter::None => group.to_string()[..1].into(),
            Some(token) => token.to_string(),
            None => {
                return Err(Diagnostic::new(
                    self.place(),
                    format!("expected {what}{}", if self.tokens.is_empty() { "" } else { " after this" }),
                ));
            }
        };
        Err(Diagnostic::new(self.place(), format!("expected {what}, found `{found}`")))
    }

    pub(super) fn is(&self, marks: &str) -> bool {
        starts_with(self.rest(), marks)
    }

    pub(super) fn eat(&mut self, marks: &str) -> bool {
        let found = self.is(marks);
        self.position += if found { marks.len() } else { 0 };
        found
    }

    pub(super) fn expect(&mut self, marks: &str) -> Result<()> {
        if self.eat(marks) { Ok(()) } else { self.expected(&format!("`{marks}`")) }
    }

    pub(super) fn is_word(&self, word: &str) -> bool {
        matches!(self.rest().first(), Some(TokenTree::Ident(ident)) if ident == word)
    }

    pub(super) fn eat_word(&mut self, word: &str) -> Option<Ident> {
        if self.is_word(word) { self.ident("").ok() } else { None }
    }

    pub(super) fn ident(&mut self, what: &str) -> Result<Ident> {
        let Some(TokenTree::Ident(ident)) = self.rest().first().cloned() else { return self.expected(what) };
        self.position += 1;
        Ok(ident)
    }

    pub(super) fn is_group(&self, delimiter: Delimiter) -> bool {
        matches!(self.rest().first(), Some(TokenTree::Group(group)) if group.delimiter() == delimiter)
    }

    pub(super) fn group(&mut self, delimiter: Delimiter, what: &str) -> Result<Group> {
        match self.rest().first().cloned() {
            Some(TokenTree::Group(group)) if group.delimiter() == delimiter => {
                self.position += 1;
                Ok(group)
            }
            _ => self.expected(what),
        }
    }

    /// The tokens up to the first place where `stop` holds.
    pub(super) fn take_until(&mut self, stop: impl Fn(&Self) -> bool) -> TokenStream {
        let start = self.position;
        while !self.is_empty() && !stop(self) {
            self.position += 1;
        }
        self.written_since(start)
    }

    /// The tokens from position `start` to the one just read, to be handed to the compiler.
    pub(super) fn written_since(&self, start: usize) -> TokenStream {
        self.written[start..self.position].iter().cloned().collect()
    }

    /// If a fragment comes next, puts its tokens in its place.
    pub(super) fn open_fragment(&mut self) {
        if let Some(fragment) = self.rest().first().and_then(as_fragment) {
            let inner = Self::inside(fragment);
            self.tokens.splice(self.position..=self.position, inner.tokens);
            self.written.splice(self.position..=self.position, inner.written);
        }
    }

    /// A Rust type, with a `;` or a `{` after it.
    pub(super) fn ty(&mut self) -> Result<TokenStream> {
        let (first, start) = (self.position, self.place());
        let is_end = |cursor: &Self| cursor.is(";") || cursor.is_group(Delimiter::Brace);
        self.take_until(is_end);
        // Braces can be a part of a type, as in `Array<{ N + 1 }>`.
        if self.is_group(Delimiter::Brace)
            && matches!(&self.tokens[first..self.position], [.., TokenTree::Punct(mark)] if mark.as_char() != '>')
        {
            let written = &self.written[first..];
            let blank = |token: &TokenTree| match token {
                TokenTree::Group(body) if body.delimiter() == Delimiter::Brace => {
                    Group::new(Delimiter::Brace, TokenStream::new()).into()
                }
                _ => token.clone(),
            };
            let len = rust::type_length(&written.iter().take(MAX_TYPE_TOKENS).map(blank).collect::<Vec<_>>());
            self.position = self.position.max(first + len.unwrap_or(0));
            self.take_until(is_end);
        }
        let tokens = self.written_since(first);
        if tokens.is_empty() {
            return self.expected("a type");
        }
        let runs_on = |pair: &&[TokenTree]| match pair {
            [_, TokenTree::Ident(word)] if word == "pub" => true,
            [TokenTree::Ident(word), TokenTree::Ident(_)] => word.to_string().starts_with(char::is_uppercase),
            _ => false,
        };
        checked_type(tokens, self.since(start)).map_err(|error| match &self.tokens[first..self.position] {
            [.., TokenTree::Punct(mark)] if mark.as_char() == '=' => {
                Diagnostic::new(mark.span(), "a rule has no `=` before its `{`")
            }
            tokens if (0..tokens.len()).any(|at| starts_with(&tokens[at..], "=>")) => Diagnostic::new(
                self.since(start),
                "a rule has no `=`, and even one alternative stands in braces: `Name: Type { … }`",
            ),
            tokens if let Some(pair) = tokens.windows(2).find(runs_on) => {
                Diagnostic::new(pair[0].span(), "expected `;` after this")
            }
            _ => error,
        })
    }

    pub(super) fn text(&mut self) -> Result<(Text, Place)> {
        let place = self.place();
        let Some(TokenTree::Literal(literal)) = self.rest().first() else { return self.expected("a string") };
        let written = literal.to_string();
        let Some(text) = rust::string(literal) else {
            let message = match rust::character(literal) {
                Some(_) if starts_with(&self.rest()[1..], "..") => {
                    "a range of characters is a pattern, such as `r\"[a-z]\"`".into()
                }
                Some(character) => format!("literals take double quotes: write {:?}", character.to_string()),
                None => return self.expected("a string"),
            };
            return Err(Diagnostic::new(place, message));
        };
        self.position += 1;
        Ok((if written.starts_with('r') { Text::Regex(text) } else { Text::Literal(text) }, place))
    }

    pub(super) fn reference(&mut self) -> Result<Reference> {
        if matches!(self.rest().first(), Some(TokenTree::Literal(_))) {
            return self.text().map(|(text, place)| Reference { key: Key::Text(text), place });
        }
        let name = self.ident("a name or a string")?;
        Ok(Reference { key: Key::Name(plain(&name)), place: name.span().into() })
    }
}

/// Types are read by recursion.
pub(super) const MAX_TYPE_TOKENS: usize = 500;

/// Whether a stream has more than `limit` tokens, counting those inside its groups.
pub(crate) fn is_longer(stream: &TokenStream, limit: usize) -> bool {
    let (mut pending, mut count) = (vec![stream.clone()], 0);
    while let Some(stream) = pending.pop().filter(|_| count <= limit) {
        for token in stream {
            count += 1;
            if let TokenTree::Group(group) = token {
                pending.push(group.stream());
            }
        }
    }
    count > limit
}

pub(super) fn checked_type(tokens: TokenStream, place: Place) -> Result<TokenStream> {
    if is_longer(&tokens, MAX_TYPE_TOKENS) {
        return Err(Diagnostic::new(
            place,
            format!("a type may have at most {MAX_TYPE_TOKENS} tokens; give this one an alias"),
        ));
    }
    if rust::is::<syn::Type>(&tokens) { Ok(tokens) } else { Err(Diagnostic::new(place, "expected a Rust type here")) }
}
