//! The values of Lua's numerals and strings. The lexer has already checked their form.

use std::borrow::Cow;

use super::tree::Expr;

/// Extends `[==[` to the `]==]` with as many `=`.
pub fn long_bracket(opening: &str, rest: &str) -> Option<usize> {
    let level = opening.matches('=').count();
    rest.match_indices(']').find_map(|(at, _)| {
        let after = &rest.as_bytes()[at + 1..];
        let signs = after.iter().take_while(|&&byte| byte == b'=').count();
        (signs == level && after.get(signs) == Some(&b']')).then_some(at + level + 2)
    })
}

pub fn numeral(text: &str) -> Expr<'_> {
    let Some(hex) = text.strip_prefix("0x").or_else(|| text.strip_prefix("0X")) else {
        // A decimal integer that overflows is a float.
        return text.parse().map_or_else(|_| Expr::Float(text.parse().unwrap_or(f64::NAN)), Expr::Integer);
    };
    let (mantissa, exponent) = hex.split_once(['p', 'P']).unwrap_or((hex, ""));
    let digits = mantissa.chars().filter_map(|c| c.to_digit(16));
    let fraction = mantissa.split_once('.').map(|(_, fraction)| fraction.len());
    if fraction.is_none() && exponent.is_empty() {
        // A hexadecimal integer wraps around.
        return Expr::Integer(digits.fold(0, |value, digit| value << 4 | i64::from(digit)));
    }
    let scale = exponent.parse().unwrap_or(0.0) - 4.0 * fraction.unwrap_or(0) as f64;
    let value = digits.fold(0.0, |value, digit| value * 16.0 + f64::from(digit));
    Expr::Float(if value == 0.0 { 0.0 } else { value * scale.exp2() })
}

/// The length of the line end that `bytes` start with, or 0.
fn line_end(bytes: &[u8]) -> usize {
    match bytes {
        [b'\r', b'\n', ..] | [b'\n', b'\r', ..] => 2,
        [b'\r' | b'\n', ..] => 1,
        _ => 0,
    }
}

pub fn long_string(token: &str) -> Cow<'_, [u8]> {
    let bracket = token[1..].find('[').unwrap_or(0) + 2;
    let inner = &token.as_bytes()[bracket..token.len() - bracket];
    let mut rest = &inner[line_end(inner)..];
    if !rest.contains(&b'\r') {
        return Cow::Borrowed(rest);
    }
    let mut bytes = Vec::with_capacity(rest.len());
    while let Some(&byte) = rest.first() {
        bytes.push(if line_end(rest) > 0 { b'\n' } else { byte });
        rest = &rest[line_end(rest).max(1)..];
    }
    Cow::Owned(bytes)
}

pub fn short_string(token: &str) -> Result<Cow<'_, [u8]>, &'static str> {
    let mut rest = &token[1..token.len() - 1];
    if !rest.contains('\\') {
        return Ok(Cow::Borrowed(rest.as_bytes()));
    }
    let mut bytes = Vec::with_capacity(rest.len());
    while let Some((plain, escape)) = rest.split_once('\\') {
        bytes.extend(plain.bytes());
        rest = &escape[unescape(escape, &mut bytes)?..];
    }
    bytes.extend(rest.bytes());
    Ok(Cow::Owned(bytes))
}

/// Appends what an escape stands for, and returns its length after the backslash.
fn unescape(escape: &str, bytes: &mut Vec<u8>) -> Result<usize, &'static str> {
    let (byte, length) = match escape.as_bytes()[0] {
        b'a' => (7, 1),
        b'b' => (8, 1),
        b'f' => (12, 1),
        b'n' => (b'\n', 1),
        b'r' => (b'\r', 1),
        b't' => (b'\t', 1),
        b'v' => (11, 1),
        b'\r' | b'\n' => (b'\n', line_end(escape.as_bytes())),
        b'x' => (u8::from_str_radix(&escape[1..3], 16).map_err(|_| "bad hexadecimal escape")?, 3),
        b'0'..=b'9' => {
            let length = escape.bytes().take(3).take_while(u8::is_ascii_digit).count();
            (escape[..length].parse().map_err(|_| "a decimal escape is at most 255")?, length)
        }
        b'z' => return Ok(1 + escape[1..].bytes().take_while(|byte| matches!(byte, b' ' | 9..=13)).count()),
        b'u' => {
            let end = escape.find('}').unwrap_or(2);
            let code = i32::from_str_radix(&escape[2..end], 16).map_err(|_| "a Unicode escape is below 2^31")?;
            push_utf8(code.cast_unsigned(), bytes);
            return Ok(end + 1);
        }
        other => (other, 1),
    };
    bytes.push(byte);
    Ok(length)
}

/// Lua uses the original UTF-8, of up to six bytes, and allows surrogates.
fn push_utf8(code: u32, bytes: &mut Vec<u8>) {
    let extra = [0x80, 0x800, 0x1_0000, 0x20_0000, 0x400_0000].iter().filter(|&&bound| code >= bound).count();
    let lead: u8 = if extra == 0 { 0 } else { !(0x7F >> extra) };
    bytes.push(lead | (code >> (6 * extra)) as u8);
    bytes.extend((0..extra).rev().map(|index| 0x80 | (code >> (6 * index)) as u8 & 0x3F));
}
