//! A lexer over bytes that keeps one token and its span.

use precede_examples::lua::literals::long_bracket;
use precede_examples::lua::tree::BinaryOp;

#[derive(Clone, Copy, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Kind {
    Name, Numeral, String, LongString,
    Break, Do, Else, Elseif, End, False, For, Function, Goto, If, In, Local, Nil, Not, Repeat, Return, Then, True,
    Until, While,
    Hash, Assign, Open, Close, OpenBrace, CloseBrace, OpenBracket, CloseBracket, TwoColons, Semicolon, Colon, Comma,
    Dot, ThreeDots,
    Operator(BinaryOp),
    EndOfText,
    Invalid,
}

#[derive(Clone, Copy)]
pub struct Lexer<'a> {
    text: &'a str,
    pub kind: Kind,
    pub start: usize,
    end: usize,
    /// Where the token before this one ends.
    pub before: usize,
}

const IN_NAME: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0_u8);
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
        byte += 1;
    }
    table
};

fn word(bytes: &[u8]) -> Kind {
    match bytes {
        b"and" => Kind::Operator(BinaryOp::And),
        b"break" => Kind::Break,
        b"do" => Kind::Do,
        b"else" => Kind::Else,
        b"elseif" => Kind::Elseif,
        b"end" => Kind::End,
        b"false" => Kind::False,
        b"for" => Kind::For,
        b"function" => Kind::Function,
        b"goto" => Kind::Goto,
        b"if" => Kind::If,
        b"in" => Kind::In,
        b"local" => Kind::Local,
        b"nil" => Kind::Nil,
        b"not" => Kind::Not,
        b"or" => Kind::Operator(BinaryOp::Or),
        b"repeat" => Kind::Repeat,
        b"return" => Kind::Return,
        b"then" => Kind::Then,
        b"true" => Kind::True,
        b"until" => Kind::Until,
        b"while" => Kind::While,
        _ => Kind::Name,
    }
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut lexer = Self { text, kind: Kind::Invalid, start: 0, end: 0, before: 0 };
        lexer.advance();
        lexer
    }

    /// Moves on, and returns the text of the token that it leaves.
    #[inline]
    pub fn take(&mut self) -> &'a str {
        let text = &self.text[self.start..self.end];
        self.advance();
        text
    }

    pub fn advance(&mut self) {
        self.before = self.end;
        let mut start = self.end;
        (self.kind, self.end) = loop {
            start = self.run(start, |byte| matches!(byte, b' ' | 9..=13));
            let Some(&first) = self.text.as_bytes().get(start) else { break (Kind::EndOfText, start) };
            if first != b'-' || self.byte(start + 1) != b'-' {
                break self.token(first, start).unwrap_or((Kind::Invalid, start));
            }
            start = match self.long(start + 2) {
                Some(Some(end)) => end,
                Some(None) => break (Kind::Invalid, start),
                None => self.run(start, |byte| byte != b'\n' && byte != b'\r'),
            };
        };
        self.start = start;
    }

    fn byte(&self, at: usize) -> u8 {
        self.text.as_bytes().get(at).copied().unwrap_or(0)
    }

    #[inline(always)]
    fn run(&self, mut at: usize, belongs: impl Fn(u8) -> bool) -> usize {
        while self.text.as_bytes().get(at).is_some_and(|&byte| belongs(byte)) {
            at += 1;
        }
        at
    }

    #[inline(always)]
    fn token(&self, first: u8, start: usize) -> Option<(Kind, usize)> {
        use BinaryOp::*;
        let (one, two) = (|kind: Kind| (kind, start + 1), |kind: Kind| (kind, start + 2));
        let second = || self.byte(start + 1);
        Some(match first {
            b'A'..=b'Z' | b'a'..=b'z' | b'_' => {
                let end = self.run(start + 1, |byte| IN_NAME[usize::from(byte)]);
                (word(&self.text.as_bytes()[start..end]), end)
            }
            b'0'..=b'9' => (Kind::Numeral, self.numeral(start)?),
            b'"' | b'\'' => (Kind::String, self.string(first, start + 1)?),
            b'[' => match self.long(start) {
                Some(end) => (Kind::LongString, end?),
                None => one(Kind::OpenBracket),
            },
            b'.' => match second() {
                b'.' if self.byte(start + 2) == b'.' => (Kind::ThreeDots, start + 3),
                b'.' => two(Kind::Operator(Concat)),
                b'0'..=b'9' => (Kind::Numeral, self.numeral(start)?),
                _ => one(Kind::Dot),
            },
            b'=' if second() == b'=' => two(Kind::Operator(Equal)),
            b'~' if second() == b'=' => two(Kind::Operator(NotEqual)),
            b'<' if second() == b'=' => two(Kind::Operator(LessOrEqual)),
            b'<' if second() == b'<' => two(Kind::Operator(ShiftLeft)),
            b'>' if second() == b'=' => two(Kind::Operator(GreaterOrEqual)),
            b'>' if second() == b'>' => two(Kind::Operator(ShiftRight)),
            b'/' if second() == b'/' => two(Kind::Operator(FloorDivide)),
            b':' if second() == b':' => two(Kind::TwoColons),
            b'=' => one(Kind::Assign),
            b'~' => one(Kind::Operator(BitXor)),
            b'<' => one(Kind::Operator(Less)),
            b'>' => one(Kind::Operator(Greater)),
            b'/' => one(Kind::Operator(Divide)),
            b'+' => one(Kind::Operator(Add)),
            b'-' => one(Kind::Operator(Subtract)),
            b'*' => one(Kind::Operator(Multiply)),
            b'%' => one(Kind::Operator(Modulo)),
            b'^' => one(Kind::Operator(Power)),
            b'&' => one(Kind::Operator(BitAnd)),
            b'|' => one(Kind::Operator(BitOr)),
            b':' => one(Kind::Colon),
            b'#' => one(Kind::Hash),
            b'(' => one(Kind::Open),
            b')' => one(Kind::Close),
            b'{' => one(Kind::OpenBrace),
            b'}' => one(Kind::CloseBrace),
            b']' => one(Kind::CloseBracket),
            b';' => one(Kind::Semicolon),
            b',' => one(Kind::Comma),
            _ => return None,
        })
    }

    /// If a long bracket opens here: where it ends, if it does.
    fn long(&self, start: usize) -> Option<Option<usize>> {
        let last = (self.byte(start) == b'[').then(|| self.run(start + 1, |byte| byte == b'='))?;
        (self.byte(last) == b'[')
            .then(|| Some(last + 1 + long_bracket(&self.text[start..=last], &self.text[last + 1..])?))
    }

    fn numeral(&self, start: usize) -> Option<usize> {
        let hexadecimal = self.byte(start) == b'0' && self.byte(start + 1) | 0x20 == b'x';
        let is_digit = |byte: u8| byte.is_ascii_digit() || (hexadecimal && byte.is_ascii_hexdigit());
        let first = if hexadecimal { start + 2 } else { start };
        let mut end = self.run(first, is_digit);
        let point = usize::from(self.byte(end) == b'.');
        end = self.run(end + point, is_digit);
        let mut complete = end > first + point;
        if self.byte(end) | 0x20 == if hexadecimal { b'p' } else { b'e' } {
            let digits = end + 1 + usize::from(matches!(self.byte(end + 1), b'+' | b'-'));
            end = self.run(digits, |byte| byte.is_ascii_digit());
            complete &= end > digits;
        }
        (complete && !IN_NAME[usize::from(self.byte(end))] && self.byte(end) != b'.').then_some(end)
    }

    fn string(&self, quote: u8, mut at: usize) -> Option<usize> {
        loop {
            at = self.run(at, |byte| byte != quote && !matches!(byte, b'\\' | b'\r' | b'\n'));
            at = match self.text.as_bytes()[at..] {
                [byte, ..] if byte == quote => return Some(at + 1),
                [b'\\', b'\r', b'\n', ..] | [b'\\', b'\n', b'\r', ..] => at + 3,
                [b'\\', b'z', ..] => self.run(at + 2, |byte| matches!(byte, b' ' | 9..=13)),
                [b'\\', b'x', high, low, ..] if high.is_ascii_hexdigit() && low.is_ascii_hexdigit() => at + 4,
                [b'\\', b'u', b'{', ..] => {
                    let end = self.run(at + 3, |byte| byte.is_ascii_hexdigit());
                    (end > at + 3 && self.byte(end) == b'}').then_some(end + 1)?
                }
                [b'\\', byte, ..] if byte.is_ascii_digit() || b"abfnrtv\\\"'\r\n".contains(&byte) => at + 2,
                _ => return None,
            };
        }
    }
}
