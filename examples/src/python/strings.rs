//! The values of strings and bytes.

use bumpalo::Bump;
use bumpalo::collections::{String as ArenaString, Vec as ArenaVec};

use super::builder::Builder;
use super::fstrings;
use super::lookahead::opening_quotes;
use super::tree::{Constant, Expr, ExprKind, Piece};

/// Which escapes a string has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Escapes {
    None,
    Bytes,
    Unicode,
}

/// The value of one token, which starts at `start`.
pub fn literal<'a>(cx: &Builder<'a>, token: &'a str, start: usize) -> Result<ExprKind<'a>, String> {
    let (prefix, quoted) = token.as_bytes().split_at(token.bytes().take_while(u8::is_ascii_alphabetic).count());
    let has = |letter| prefix.iter().any(|other| other.to_ascii_lowercase() == letter);
    let quotes = opening_quotes(quoted).len();
    let body = &token[prefix.len() + quotes..token.len() - quotes];
    let escapes = |usual| if has(b'r') { Escapes::None } else { usual };
    Ok(if has(b'f') {
        ExprKind::FString(fstrings::pieces(cx, body, start + prefix.len() + quotes, escapes(Escapes::Unicode))?)
    } else if has(b'b') {
        ExprKind::Constant(Constant::Bytes(bytes(cx.arena, body, escapes(Escapes::Bytes))?))
    } else {
        ExprKind::Constant(Constant::Str(unescape(cx.arena, body, escapes(Escapes::Unicode))?))
    })
}

/// Joins literals that stand side by side.
pub fn join<'a>(cx: &Builder<'a>, literals: &[&'a Expr<'a>]) -> Result<ExprKind<'a>, &'static str> {
    let (mut bytes, mut text, mut pieces) = (None, None, None);
    for literal in literals {
        match literal.kind {
            ExprKind::Constant(Constant::Bytes(more)) => {
                bytes.get_or_insert_with(|| ArenaVec::new_in(cx.arena)).extend_from_slice_copy(more);
            }
            ExprKind::Constant(Constant::Str(more)) => {
                text.get_or_insert_with(|| ArenaString::new_in(cx.arena)).push_str(more);
            }
            ExprKind::FString(more) => {
                let pieces = pieces.get_or_insert_with(|| ArenaVec::new_in(cx.arena));
                pieces.extend(text.take().map(|text| Piece::Text(text.into_bump_str())));
                pieces.extend_from_slice_copy(more);
            }
            _ => unreachable!("the grammar gives only strings"),
        }
    }
    Ok(match (bytes, text.map(ArenaString::into_bump_str), pieces) {
        (Some(bytes), None, None) => ExprKind::Constant(Constant::Bytes(bytes.into_bump_slice())),
        (Some(_), ..) => return Err("bytes cannot be joined to a string"),
        (None, text, None) => ExprKind::Constant(Constant::Str(text.unwrap_or_default())),
        (None, text, Some(pieces)) => ExprKind::FString(cx.chain(pieces, text.map(Piece::Text))),
    })
}

fn bytes<'a>(arena: &'a Bump, body: &'a str, escapes: Escapes) -> Result<&'a [u8], &'static str> {
    if !body.is_ascii() {
        return Err("bytes can hold only ASCII characters; write the others as escapes");
    }
    let text = unescape(arena, body, escapes)?;
    if text.is_ascii() {
        return Ok(text.as_bytes());
    }
    // Python too keeps only the low byte of `\777`.
    Ok(arena.alloc_slice_fill_iter(text.chars().map(|c| c as u8).collect::<Vec<_>>()))
}

/// Replaces escapes, and makes each line end a `\n`.
pub fn unescape<'a>(arena: &'a Bump, body: &'a str, escapes: Escapes) -> Result<&'a str, &'static str> {
    let find = |text: &str| match escapes {
        Escapes::None => memchr::memchr(b'\r', text.as_bytes()),
        _ => memchr::memchr2(b'\r', b'\\', text.as_bytes()),
    };
    if find(body).is_none() {
        return Ok(body);
    }
    let (mut value, mut rest) = (ArenaString::with_capacity_in(body.len(), arena), body);
    while let Some(at) = find(rest) {
        value.push_str(&rest[..at]);
        let (character, length) = match &rest.as_bytes()[at..] {
            [b'\r', b'\n', ..] => (Some('\n'), 2),
            [b'\r', ..] => (Some('\n'), 1),
            [_, b'\r', b'\n', ..] => (None, 3),
            [_, b'\r' | b'\n', ..] => (None, 2),
            _ => escape(&rest[at..], escapes).map(|(character, length)| (Some(character), length))?,
        };
        value.extend(character);
        rest = &rest[at + length..];
    }
    value.push_str(rest);
    Ok(value.into_bump_str())
}

/// The character for the escape that `text` starts with, and its length.
fn escape(text: &str, escapes: Escapes) -> Result<(char, usize), &'static str> {
    let number = |digits: &str, radix| digits.chars().try_fold(0, |value, c| Some(value * radix + c.to_digit(radix)?));
    let character = |code| char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER);
    let hexadecimal = |length, message| match text.get(2..length).and_then(|digits| number(digits, 16)) {
        Some(code @ ..=0x10_FFFF) => Ok((character(code), length)),
        Some(_) => Err("there is no character beyond \\U0010FFFF"),
        None => Err(message),
    };
    Ok(match (text.as_bytes().get(1), escapes) {
        (Some(&same @ (b'\\' | b'\'' | b'"')), _) => (same.into(), 2),
        (Some(b'a'), _) => ('\x07', 2),
        (Some(b'b'), _) => ('\x08', 2),
        (Some(b'f'), _) => ('\x0C', 2),
        (Some(b'n'), _) => ('\n', 2),
        (Some(b'r'), _) => ('\r', 2),
        (Some(b't'), _) => ('\t', 2),
        (Some(b'v'), _) => ('\x0B', 2),
        (Some(b'0'..=b'7'), _) => {
            let length = 1 + text[1..].bytes().take(3).take_while(|digit| matches!(digit, b'0'..=b'7')).count();
            (character(number(&text[1..length], 8).unwrap_or(0)), length)
        }
        (Some(b'x'), _) => hexadecimal(4, "\\x needs 2 hexadecimal digits")?,
        (Some(b'u'), Escapes::Unicode) => hexadecimal(6, "\\u needs 4 hexadecimal digits")?,
        (Some(b'U'), Escapes::Unicode) => hexadecimal(10, "\\U needs 8 hexadecimal digits")?,
        (Some(b'N'), Escapes::Unicode) => {
            let braced = text[2..].strip_prefix('{').and_then(|rest| rest.split_once('}'));
            let (name, _) = braced.ok_or("\\N needs a name in braces")?;
            (unicode_names2::character(name).ok_or("no character has the name after \\N")?, name.len() + 4)
        }
        // What is no escape keeps its backslash.
        _ => ('\\', 1),
    })
}
