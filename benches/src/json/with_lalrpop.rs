//! With a logos lexer, as LALRPOP's book advises for speed.

use logos::Logos;
use precede_examples::json::Value;

lalrpop_util::lalrpop_mod!(grammar, "/json/grammar.rs");

#[derive(Logos, Clone, Copy, Debug)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Token<'a> {
    #[regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9A-Fa-f]{4})*""#)]
    String(&'a str),
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?", |lexer| lexer.slice().parse().ok())]
    Number(f64),
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token("null")]
    Null,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
}

pub fn parse(text: &str) -> Option<Value<'_>> {
    grammar::ValueParser::new().parse(Token::lexer(text).map(|token| token.map(|token| ((), token, ())))).ok()
}
