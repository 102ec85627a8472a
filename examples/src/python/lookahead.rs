//! Looking ahead in the text, for what tokens alone do not tell.

/// Whether the logical line ends in a colon. A simple statement never does, so this tells the
/// statement `match (x):` from the call `match (x)`.
pub fn line_ends_in_colon(_keyword: &str, rest: &str) -> bool {
    let (mut rest, mut depth, mut last) = (rest.as_bytes(), 0_usize, b' ');
    while let Some(&byte) = rest.first() {
        let mut length = 1;
        match byte {
            b'\n' | b'\r' if depth == 0 => break,
            // No bracket holds these. Without this, one that is left open has all of the text read.
            b'\n'
                if [b"def ", &b"class "[..], b"return "]
                    .iter()
                    .any(|word| rest.trim_ascii_start().starts_with(word)) =>
            {
                return false;
            }
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' if depth == 0 => return false,
            b')' | b']' | b'}' => depth -= 1,
            b'\'' | b'"' => length = string_length(rest).unwrap_or(rest.len()),
            b'#' => length = memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len()),
            b'\\' => length = if rest.starts_with(b"\\\r\n") { 3 } else { rest.len().min(2) },
            _ => {}
        }
        if !byte.is_ascii_whitespace() && !matches!(byte, b'#' | b'\\') {
            last = byte;
        }
        rest = &rest[length..];
    }
    last == b':'
}

/// The one or three quotes that `text` starts with.
pub fn opening_quotes(text: &[u8]) -> &[u8] {
    &text[..if matches!(text, [a, b, c, ..] if a == b && a == c) { 3 } else { 1 }]
}

/// The length of the string whose quote `text` starts with, if it is closed.
pub fn string_length(text: &[u8]) -> Option<usize> {
    let quotes = opening_quotes(text);
    let mut at = quotes.len();
    while !text.get(at..)?.starts_with(quotes) {
        at += if text.get(at) == Some(&b'\\') { 2 } else { 1 };
    }
    Some(at + quotes.len())
}
