//! With `dispatch!`, no error details, and slices rather than characters, as winnow's notes on performance advise.

use std::borrow::Cow;

use precede_examples::json::{Value, unescape};
use winnow::ascii::{digit0, digit1, multispace0};
use winnow::combinator::{
    alt, delimited, dispatch, fail, opt, peek, preceded, repeat, separated, separated_pair, terminated,
};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::token::{any, one_of, take_till, take_while};

type Result<T> = winnow::Result<T, EmptyError>;

pub fn parse(text: &str) -> Option<Value<'_>> {
    preceded(multispace0, value).parse(text).ok()
}

fn value<'a>(input: &mut &'a str) -> Result<Value<'a>> {
    let mark = |mark: char| (mark, multispace0);
    let member = |input: &mut &'a str| separated_pair(string, (multispace0, mark(':')), value).parse_next(input);
    let bare = dispatch! { peek(any);
        '{' => delimited(mark('{'), separated(0.., member, mark(',')), '}').map(Value::Object),
        '[' => delimited(mark('['), separated(0.., value, mark(',')), ']').map(Value::Array),
        '"' => string.map(Value::String),
        't' => "true".map(|_| Value::Bool(true)),
        'f' => "false".map(|_| Value::Bool(false)),
        'n' => "null".map(|_| Value::Null),
        '-' | '0'..='9' => number.map(Value::Number),
        _ => fail,
    };
    terminated(bare, multispace0).parse_next(input)
}

fn string<'a>(input: &mut &'a str) -> Result<Cow<'a, str>> {
    let plain = || take_till(0.., |c: char| c == '"' || c == '\\' || c < ' ');
    let code = ('u', take_while(4, |c: char| c.is_ascii_hexdigit())).void();
    let escape = ('\\', alt((one_of(['"', '\\', '/', 'b', 'f', 'n', 'r', 't']).void(), code)));
    let inner = preceded(plain(), repeat::<_, _, usize, _, _>(0.., (escape, plain()))).with_taken();
    delimited('"', inner, '"')
        .map(|(escapes, inner)| if escapes > 0 { unescape(inner).into() } else { inner.into() })
        .parse_next(input)
}

fn number(input: &mut &str) -> Result<f64> {
    let whole = alt(('0'.void(), (one_of('1'..='9'), digit0).void()));
    (opt('-'), whole, opt(('.', digit1)), opt((one_of(['e', 'E']), opt(one_of(['+', '-'])), digit1)))
        .take()
        .verify_map(|text: &str| text.parse().ok())
        .parse_next(input)
}
