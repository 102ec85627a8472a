//! Recursive descent over bytes.

use std::borrow::Cow;

use precede_examples::json::{Value, unescape};

pub fn parse(text: &str) -> Option<Value<'_>> {
    let mut parser = Parser { text, at: 0 };
    let value = parser.value()?;
    parser.peek().is_none().then_some(value)
}

struct Parser<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Parser<'a> {
    fn byte(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    /// Moves past the bytes that `wanted` allows, and says whether there were any.
    fn run(&mut self, wanted: impl Fn(u8) -> bool) -> bool {
        let start = self.at;
        while self.byte().is_some_and(&wanted) {
            self.at += 1;
        }
        self.at > start
    }

    fn eat(&mut self, options: &[u8]) -> bool {
        let found = self.byte().is_some_and(|byte| options.contains(&byte));
        self.at += usize::from(found);
        found
    }

    fn peek(&mut self) -> Option<u8> {
        self.run(|byte| matches!(byte, b' ' | b'\t' | b'\r' | b'\n'));
        self.byte()
    }

    fn value(&mut self) -> Option<Value<'a>> {
        match self.peek()? {
            b'{' => self.list(b'}', Self::member).map(Value::Object),
            b'[' => self.list(b']', Self::value).map(Value::Array),
            b'"' => self.string().map(Value::String),
            b't' => self.word("true", Value::Bool(true)),
            b'f' => self.word("false", Value::Bool(false)),
            b'n' => self.word("null", Value::Null),
            _ => self.number().map(Value::Number),
        }
    }

    fn word(&mut self, word: &str, value: Value<'a>) -> Option<Value<'a>> {
        self.at += word.len();
        (self.text.get(self.at - word.len()..self.at) == Some(word)).then_some(value)
    }

    fn list<T>(&mut self, close: u8, item: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        self.at += 1;
        let mut items = Vec::new();
        while self.peek()? != close {
            (items.is_empty() || self.eat(b",")).then_some(())?;
            items.push(item(self)?);
        }
        self.at += 1;
        Some(items)
    }

    fn member(&mut self) -> Option<(Cow<'a, str>, Value<'a>)> {
        (self.peek()? == b'"').then_some(())?;
        let key = self.string()?;
        (self.peek()? == b':').then(|| self.at += 1)?;
        Some((key, self.value()?))
    }

    fn string(&mut self) -> Option<Cow<'a, str>> {
        self.at += 1;
        let (start, mut escaped) = (self.at, false);
        loop {
            self.run(|byte| byte >= 0x20 && byte != b'"' && byte != b'\\');
            if self.eat(b"\"") {
                let inner = &self.text[start..self.at - 1];
                return Some(if escaped { unescape(inner).into() } else { inner.into() });
            }
            escaped = self.eat(b"\\")
                && (self.eat(b"\"\\/bfnrt") || (self.eat(b"u") && (0..4).all(|_| self.eat(b"0123456789abcdefABCDEF"))));
            escaped.then_some(())?;
        }
    }

    fn number(&mut self) -> Option<f64> {
        let (start, digit) = (self.at, |byte: u8| byte.is_ascii_digit());
        self.eat(b"-");
        (self.eat(b"0") || self.run(digit)).then_some(())?;
        (!self.eat(b".") || self.run(digit)).then_some(())?;
        if self.eat(b"eE") {
            self.eat(b"+-");
            self.run(digit).then_some(())?;
        }
        self.text[start..self.at].parse().ok()
    }
}
