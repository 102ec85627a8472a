//! The values of tokens. Each function relies on the shape that its token's pattern gives.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use super::{Date, Datetime, Time};

#[inline]
pub fn inside(token: &str) -> &str {
    &token[1..token.len() - 1]
}

/// A line break right after the opening quotes is not part of the string.
pub fn inside_long(token: &str) -> &str {
    let inner = &token[3..token.len() - 3];
    after_line_break(inner).unwrap_or(inner)
}

fn after_line_break(text: &str) -> Option<&str> {
    text.strip_prefix('\n').or_else(|| text.strip_prefix("\r\n"))
}

#[inline]
pub fn unescape(text: &str) -> Result<Cow<'_, str>, String> {
    if text.contains('\\') { resolve_escapes(text).map(Cow::Owned) } else { Ok(Cow::Borrowed(text)) }
}

fn resolve_escapes(mut rest: &str) -> Result<String, String> {
    let mut text = String::with_capacity(rest.len());
    while let Some((plain, escape)) = rest.split_once('\\') {
        text.push_str(plain);
        // A backslash that ends its line takes all the blanks and line breaks after it.
        if let Some(next_line) = after_line_break(escape.trim_start_matches([' ', '\t'])) {
            rest = next_line.trim_start_matches([' ', '\t', '\r', '\n']);
            continue;
        }
        let (c, length) = match escape.chars().next().unwrap_or_default() {
            'b' => ('\u{8}', 1),
            'f' => ('\u{C}', 1),
            'n' => ('\n', 1),
            'r' => ('\r', 1),
            't' => ('\t', 1),
            c @ ('"' | '\\') => (c, 1),
            'u' => (code_point(escape, 4)?, 5),
            'U' => (code_point(escape, 8)?, 9),
            other => return Err(format!(r"`\{other}` is no escape; a backslash is written `\\`")),
        };
        text.push(c);
        rest = &escape[length..];
    }
    Ok(text + rest)
}

fn code_point(escape: &str, digits: usize) -> Result<char, String> {
    let code = escape.get(1..=digits).and_then(|hex| hex.chars().try_fold(0, |n, c| Some(n * 16 + c.to_digit(16)?)));
    let code =
        code.ok_or_else(|| format!(r"`\{}` needs {digits} hex digits; a backslash is written `\\`", &escape[..1]))?;
    char::from_u32(code).ok_or_else(|| format!(r"`\{}` is no Unicode character", &escape[..=digits]))
}

fn without_underscores(token: &str) -> Cow<'_, str> {
    if token.contains('_') { token.replace('_', "").into() } else { token.into() }
}

pub fn integer(token: &str) -> Result<i64, &'static str> {
    let (digits, radix) = match token.as_bytes() {
        [b'0', b'x', ..] => (&token[2..], 16),
        [b'0', b'o', ..] => (&token[2..], 8),
        [b'0', b'b', ..] => (&token[2..], 2),
        _ => (token, 10),
    };
    i64::from_str_radix(&without_underscores(digits), radix).map_err(|_| "this integer does not fit in 64 signed bits")
}

pub fn float(token: &str) -> Result<f64, &'static str> {
    let value = without_underscores(token).parse::<f64>().ok();
    value.filter(|value| !value.is_infinite() || token.ends_with("inf")).ok_or("this float does not fit in 64 bits")
}

pub fn datetime(token: &str) -> Result<Datetime, String> {
    if token.as_bytes()[2] == b':' {
        return Ok(Datetime::Time(time(token)?));
    }
    let date = date(token)?;
    let Some(clock) = token.get("YYYY-MM-DDT".len()..) else { return Ok(Datetime::Date(date)) };
    Ok(match clock.find(['Z', 'z', '+', '-']) {
        Some(at) => Datetime::Offset(date, time(&clock[..at])?, offset(&clock[at..])?),
        None => Datetime::Local(date, time(clock)?),
    })
}

/// `YYYY-MM-DD`
fn date(text: &str) -> Result<Date, String> {
    let year = u16::from(two_digits(text)) * 100 + u16::from(two_digits(&text[2..]));
    let month = field("month", &text[5..], 1..=12)?;
    let days = match month {
        2 => 28 + u8::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    };
    Ok(Date { year, month, day: field("day", &text[8..], 1..=days)? })
}

/// `HH:MM:SS`, and perhaps a fraction. Digits beyond the nanosecond are cut off, not rounded.
fn time(text: &str) -> Result<Time, String> {
    let fraction = text.bytes().skip("HH:MM:SS.".len()).chain(std::iter::repeat(b'0')).take(9);
    Ok(Time {
        hour: field("hour", text, 0..=23)?,
        minute: field("minute", &text[3..], 0..=59)?,
        second: field("second", &text[6..], 0..=60)?,
        nanosecond: fraction.fold(0, |n, digit| n * 10 + u32::from(digit - b'0')),
    })
}

/// `Z` or `±HH:MM`, in minutes.
fn offset(text: &str) -> Result<i16, String> {
    let sign = match &text[..1] {
        "+" => 1,
        "-" => -1,
        _ => return Ok(0),
    };
    let (hours, minutes) = (field("offset's hour", &text[1..], 0..=23)?, field("offset's minute", &text[4..], 0..=59)?);
    Ok(sign * (i16::from(hours) * 60 + i16::from(minutes)))
}

fn two_digits(text: &str) -> u8 {
    text.bytes().take(2).fold(0, |n, digit| n * 10 + (digit - b'0'))
}

fn field(name: &str, text: &str, range: RangeInclusive<u8>) -> Result<u8, String> {
    let n = two_digits(text);
    if range.contains(&n) {
        Ok(n)
    } else {
        Err(format!("the {name} is {n}, but must be {} to {}", range.start(), range.end()))
    }
}
