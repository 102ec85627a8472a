//! The inside of an f-string.
//!
//! Up to Python 3.11 it is one token, which ends at its quote whatever its braces hold. So the fields
//! are cut out afterwards, and each goes through the parser again. A string in a field needs other
//! quotes than those around it, which bounds that recursion.

use bumpalo::collections::Vec as ArenaVec;

use super::builder::Builder;
use super::grammar::Python;
use super::lookahead::string_length;
use super::strings::{Escapes, unescape};
use super::tree::{Expr, Piece};

const UNCLOSED: &str = "a field of this f-string lacks its `}`";

/// Splits what stands between the quotes, which starts at `start`.
pub fn pieces<'a>(cx: &Builder<'a>, body: &'a str, start: usize, escapes: Escapes) -> Result<&'a [Piece<'a>], String> {
    Reader { cx, rest: body, end: start + body.len(), escapes }.pieces(0)
}

struct Reader<'b, 'a> {
    cx: &'b Builder<'a>,
    rest: &'a str,
    /// Where `rest` ends in the parser's text.
    end: usize,
    escapes: Escapes,
}

impl<'a> Reader<'_, 'a> {
    fn take(&mut self, length: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        taken
    }

    fn eat(&mut self, start: &str) -> bool {
        self.rest.strip_prefix(start).inspect(|rest| self.rest = rest).is_some()
    }

    /// Reads the whole string, or the format of a field that is `depth` fields deep.
    fn pieces(&mut self, depth: usize) -> Result<&'a [Piece<'a>], String> {
        let mut pieces = ArenaVec::new_in(self.cx.arena);
        loop {
            let length = text_length(self.rest.as_bytes(), self.escapes);
            let is_doubled = depth == 0 && matches!(self.rest.as_bytes()[length..], [a, b, ..] if a == b);
            let text = self.take(length + usize::from(is_doubled));
            if !text.is_empty() {
                pieces.push(Piece::Text(unescape(self.cx.arena, text, self.escapes)?));
            }
            if is_doubled {
                self.take(1);
            } else if self.eat("{") {
                self.field(depth, &mut pieces)?;
            } else if depth > 0 || self.rest.is_empty() {
                return Ok(pieces.into_bump_slice());
            } else {
                return Err("a `}` in the text of an f-string is written `}}`".into());
            }
        }
    }

    fn field(&mut self, depth: usize, pieces: &mut ArenaVec<'a, Piece<'a>>) -> Result<(), String> {
        if depth > 1 {
            return Err("the fields of an f-string nest only two deep".into());
        }
        let whole = self.rest;
        let value = self.expression()?;
        let shows_source = self.eat("=");
        if shows_source {
            self.rest = self.rest.trim_start_matches([' ', '\t', '\n', '\r', '\x0B', '\x0C']);
            pieces.push(Piece::Text(unescape(self.cx.arena, &whole[..whole.len() - self.rest.len()], Escapes::None)?));
        }
        let conversion = if self.eat("!") {
            let letter = self.rest.chars().next().filter(|letter| matches!(letter, 's' | 'r' | 'a'));
            self.take(letter.ok_or("a conversion in an f-string is `!s`, `!r` or `!a`")?.len_utf8());
            letter
        } else {
            (shows_source && !self.rest.starts_with(':')).then_some('r')
        };
        let format = if self.eat(":") { self.pieces(depth + 1)? } else { &[] };
        pieces.push(Piece::Field { value, conversion, format });
        if self.eat("}") { Ok(()) } else { Err(UNCLOSED.into()) }
    }

    fn expression(&mut self) -> Result<&'a Expr<'a>, String> {
        let (arena, brace) = (self.cx.arena, self.end - self.rest.len() - 1);
        let source = self.take(expression_length(self.rest.as_bytes())?);
        if source.trim_ascii().is_empty() {
            return Err("a field of an f-string needs an expression".into());
        }
        if source.contains('\\') {
            return Err("an expression in an f-string cannot hold a backslash".into());
        }
        // In parentheses it may span lines. The first one takes the place of the brace.
        let text = bumpalo::format!(in arena, "({})", source).into_bump_str();
        let mut inner = Builder { arena, offset: self.cx.offset + brace };
        Python::expression()
            .parse_with(text, &mut inner)
            .map_err(|error| format!("in an f-string: {}", error.message()))
    }
}

/// The length up to the next brace that is not part of a `\N{…}`.
fn text_length(text: &[u8], escapes: Escapes) -> usize {
    let mut at = 0;
    loop {
        at += match &text[at..] {
            [] | [b'{' | b'}', ..] => return at,
            _ if escapes == Escapes::None => 1,
            [b'\\', b'\\', ..] => 2,
            rest @ [b'\\', b'N', b'{', ..] => memchr::memchr(b'}', rest).map_or(rest.len(), |close| close + 1),
            _ => 1,
        };
    }
}

/// The length up to the `=`, `!`, `:` or `}` that ends a field's expression.
fn expression_length(text: &[u8]) -> Result<usize, &'static str> {
    let (mut at, mut depth) = (0, 0_usize);
    loop {
        let mut length = 1;
        match &text[at..] {
            [] => return Err(UNCLOSED),
            [b'=' | b'!' | b'<' | b'>', b'=', ..] => length = 2,
            [b'=' | b'!' | b':' | b'}', ..] if depth == 0 => return Ok(at),
            [b'(' | b'[' | b'{', ..] => depth += 1,
            [b')' | b']' | b'}', ..] => {
                depth = depth.checked_sub(1).ok_or("a bracket in an f-string closes nothing")?
            }
            rest @ [b'\'' | b'"', ..] => length = string_length(rest).ok_or("a string in an f-string is not closed")?,
            [b'#', ..] => return Err("an expression in an f-string cannot hold a comment"),
            _ => {}
        }
        at += length;
    }
}
