//! JSON (RFC 8259), to a tree that borrows its strings where it can.

use std::borrow::Cow;

#[derive(Clone, Debug, PartialEq)]
pub enum Value<'a> {
    Null,
    Bool(bool),
    Number(f64),
    String(Cow<'a, str>),
    Array(Vec<Value<'a>>),
    /// Members stay in order, and a key may repeat.
    Object(Vec<(Cow<'a, str>, Value<'a>)>),
}

precede::grammar! {
    pub parser Json;
    error std::num::ParseFloatError;

    skip r"[ \t\r\n]+";
    #[name("a string")]
    token STRING = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9A-Fa-f]{4})*""#;
    #[name("a number")]
    token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";

    #[name("a value")]
    pub Value: Value<'input> {
        "{" members:Member ** "," "}" => Value::Object(members),
        "[" items:Value ** "," "]" => Value::Array(items),
        s:STRING => Value::String(unquote(s)),
        n:NUMBER => Value::Number(n.parse()?),
        "true" => Value::Bool(true),
        "false" => Value::Bool(false),
        "null" => Value::Null,
    }

    Member: (Cow<'input, str>, Value<'input>) {
        key:STRING ":" value:Value => (unquote(key), value),
    }
}

/// The text of a well-formed string token.
#[inline]
pub fn unquote(token: &str) -> Cow<'_, str> {
    let inner = &token[1..token.len() - 1];
    if inner.contains('\\') { Cow::Owned(unescape(inner)) } else { Cow::Borrowed(inner) }
}

/// Resolves well-formed escapes. Half a surrogate pair becomes U+FFFD.
pub fn unescape(mut rest: &str) -> String {
    let unit = |escape: &str| u16::from_str_radix(escape.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let mut text = String::with_capacity(rest.len());
    while let Some(index) = rest.find('\\') {
        text.push_str(&rest[..index]);
        rest = &rest[index..];
        let (c, length) = match rest.as_bytes()[1] {
            b'b' => ('\u{8}', 2),
            b'f' => ('\u{C}', 2),
            b'n' => ('\n', 2),
            b'r' => ('\r', 2),
            b't' => ('\t', 2),
            b'u' => {
                let units = [rest, &rest[6..]].into_iter().map_while(unit);
                let c = char::decode_utf16(units).next().and_then(Result::ok).unwrap_or(char::REPLACEMENT_CHARACTER);
                (c, 6 * c.len_utf16())
            }
            other => (char::from(other), 2),
        };
        text.push(c);
        rest = &rest[length..];
    }
    text + rest
}
