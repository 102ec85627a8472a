//! Lua's tokens by logos, with the patterns of the example.

use logos::{Lexer, Logos, Skip};
use precede_examples::lua::literals::long_bracket;

fn close<'a>(lexer: &mut Lexer<'a, Token<'a>>) -> Option<&'a str> {
    lexer.bump(long_bracket(lexer.slice(), lexer.remainder())?);
    Some(lexer.slice())
}

#[derive(Logos, Clone, Copy, Debug)]
#[logos(skip r"[ \t\r\n\x0B\x0C]+")]
#[logos(skip(r"--([^\[\r\n][^\r\n]*|\[=*([^=\[\r\n][^\r\n]*)?)?", allow_greedy = true))]
#[logos(skip(r"--\[=*\[", |lexer| close(lexer).map(|_| Skip).ok_or(())))]
pub enum Token<'a> {
    #[regex(r"[A-Za-z_][A-Za-z0-9_]*")]
    Name(&'a str),
    #[regex(r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")]
    #[regex(r"0[xX]([[:xdigit:]]+\.?[[:xdigit:]]*|\.[[:xdigit:]]+)([pP][+-]?[0-9]+)?")]
    Numeral(&'a str),
    #[regex(r#""([^"\\\r\n]|\\([abfnrtv\\"'0-9]|\r\n?|\n\r?|z[[:space:]]*|x[[:xdigit:]]{2}|u\{[[:xdigit:]]+\}))*""#)]
    #[regex(r#"'([^'\\\r\n]|\\([abfnrtv\\"'0-9]|\r\n?|\n\r?|z[[:space:]]*|x[[:xdigit:]]{2}|u\{[[:xdigit:]]+\}))*'"#)]
    String(&'a str),
    #[regex(r"\[=*\[", close)]
    LongString(&'a str),
    #[token("and")]
    And,
    #[token("break")]
    Break,
    #[token("do")]
    Do,
    #[token("else")]
    Else,
    #[token("elseif")]
    Elseif,
    #[token("end")]
    End,
    #[token("false")]
    False,
    #[token("for")]
    For,
    #[token("function")]
    Function,
    #[token("goto")]
    Goto,
    #[token("if")]
    If,
    #[token("in")]
    In,
    #[token("local")]
    Local,
    #[token("nil")]
    Nil,
    #[token("not")]
    Not,
    #[token("or")]
    Or,
    #[token("repeat")]
    Repeat,
    #[token("return")]
    Return,
    #[token("then")]
    Then,
    #[token("true")]
    True,
    #[token("until")]
    Until,
    #[token("while")]
    While,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("//")]
    TwoSlashes,
    #[token("%")]
    Percent,
    #[token("^")]
    Caret,
    #[token("#")]
    Hash,
    #[token("&")]
    Ampersand,
    #[token("~")]
    Tilde,
    #[token("|")]
    Bar,
    #[token("<<")]
    ShiftLeft,
    #[token(">>")]
    ShiftRight,
    #[token("==")]
    Equal,
    #[token("~=")]
    NotEqual,
    #[token("<=")]
    LessOrEqual,
    #[token(">=")]
    GreaterOrEqual,
    #[token("<")]
    Less,
    #[token(">")]
    Greater,
    #[token("=")]
    Assign,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("::")]
    TwoColons,
    #[token(";")]
    Semicolon,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token(".")]
    Dot,
    #[token("..")]
    TwoDots,
    #[token("...")]
    ThreeDots,
}

/// The tokens as LALRPOP takes them.
pub fn triples(text: &str) -> impl Iterator<Item = Result<(usize, Token<'_>, usize), &'static str>> {
    Token::lexer(text).spanned().map(|(token, span)| Ok((span.start, token.or(Err("no token"))?, span.end)))
}
