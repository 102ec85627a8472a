//! Zero-copy, with the empty error type, and built once outside the timing.

use std::borrow::Cow;

use chumsky::prelude::*;
use precede_examples::json::{Value, unescape};

pub fn parser<'a>() -> impl Parser<'a, &'a str, Value<'a>> {
    let blanks = any().filter(|c: &char| matches!(c, ' ' | '\t' | '\r' | '\n')).repeated();
    let mark = move |mark: char| just(mark).then(blanks);
    let digits = any().filter(char::is_ascii_digit).repeated().at_least(1);
    let exponent = one_of(['e', 'E']).then(one_of(['+', '-']).or_not()).then(digits);
    let number = just('-').or_not().then(text::int(10)).then(just('.').then(digits).or_not()).then(exponent.or_not());
    let plain = any().filter(|&c: &char| c >= ' ' && c != '"' && c != '\\').repeated();
    let code = just('u').ignore_then(any().filter(char::is_ascii_hexdigit).repeated().exactly(4));
    let escape = just('\\').then(one_of(['"', '\\', '/', 'b', 'f', 'n', 'r', 't']).ignored().or(code));
    let inner = plain.ignore_then(escape.then(plain).ignored().repeated().count());
    let string =
        inner.map_with(
            |escapes, extra| {
                if escapes > 0 { Cow::Owned(unescape(extra.slice())) } else { Cow::Borrowed(extra.slice()) }
            },
        );
    let string = string.delimited_by(just('"'), just('"'));
    blanks.ignore_then(recursive(move |value| {
        let member = string.then_ignore(blanks.then(mark(':'))).then(value.clone());
        choice((
            string.map(Value::String),
            number.to_slice().from_str().unwrapped().map(Value::Number),
            member.separated_by(mark(',')).collect().delimited_by(mark('{'), just('}')).map(Value::Object),
            value.separated_by(mark(',')).collect().delimited_by(mark('['), just(']')).map(Value::Array),
            just("true").to(Value::Bool(true)),
            just("false").to(Value::Bool(false)),
            just("null").to(Value::Null),
        ))
        .then_ignore(blanks)
    }))
}
