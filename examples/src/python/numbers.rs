//! The values of numbers. The lexer has already checked their form.

use super::tree::Constant;

/// Python refuses longer decimal integers, since converting them takes quadratic time.
const MAX_DIGITS: usize = 4300;

pub fn integer(text: &str) -> Result<Constant<'_>, &'static str> {
    let (radix, digits) = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &text[2..]),
        [b'0', b'o' | b'O', ..] => (8, &text[2..]),
        [b'0', b'b' | b'B', ..] => (2, &text[2..]),
        [b'0', rest @ ..] if rest.iter().any(|digit| !matches!(digit, b'0' | b'_')) => {
            return Err("a decimal integer cannot start with 0; an octal one starts with 0o");
        }
        _ => (10, text),
    };
    let digits = digits.chars().filter_map(|digit| digit.to_digit(radix));
    match digits.clone().try_fold(0_u64, |value, digit| value.checked_mul(radix.into())?.checked_add(digit.into())) {
        Some(value) => Ok(Constant::Integer(value)),
        None if radix == 10 && digits.count() > MAX_DIGITS => Err("a decimal integer has at most 4300 digits"),
        None => Ok(Constant::BigInteger(text)),
    }
}

pub fn float(text: &str) -> f64 {
    text.parse().or_else(|_| text.replace('_', "").parse()).unwrap_or(f64::NAN)
}
