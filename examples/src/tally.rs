//! A parser over the tokens of a logos lexer, with state.
//!
//! It adds up a list of expressions. Tokens are pulled one at a time and no tree is built, so
//! memory does not grow with the length of the input.

use std::collections::HashMap;

use logos::Logos;

#[derive(Logos, Clone, Copy, Debug)]
#[logos(skip r"\s+")]
pub enum Token<'a> {
    #[regex(r"[0-9]+(\.[0-9]+)?", |lexer| lexer.slice().parse().ok())]
    Number(f64),
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name(&'a str),
    #[token("let")]
    Let,
    #[regex("[-+*/()=;]", |lexer| lexer.slice().chars().next())]
    Mark(char),
}

#[derive(Default)]
pub struct Ledger<'a> {
    variables: HashMap<&'a str, f64>,
    total: f64,
}

precede::grammar! {
    pub parser Tally;
    error String;
    state ledger: Ledger<'input>;

    extern token Token<'input> {
        NUMBER => Token::Number(<f64>),
        NAME => Token::Name(<&'input str>),
        "let" => Token::Let,
        "+" => Token::Mark('+'),
        "-" => Token::Mark('-'),
        "*" => Token::Mark('*'),
        "/" => Token::Mark('/'),
        "(" => Token::Mark('('),
        ")" => Token::Mark(')'),
        "=" => Token::Mark('='),
        ";" => Token::Mark(';'),
    }

    left "+" "-";
    left "*" "/";

    pub Program { Statement* }

    #[name("a statement")]
    Statement {
        "let" name:NAME "=" value:Expr ";" => { ledger.variables.insert(name, value); }
        value:Expr ";" => ledger.total += value,
    }

    #[name("an expression")]
    Expr: f64 {
        a:Expr "+" b:Expr => a + b,
        a:Expr "-" b:Expr => a - b,
        a:Expr "*" b:Expr => a * b,
        a:Expr "/" b:Expr => a / b,
        "(" Expr ")",
        NUMBER,
        name:NAME => *ledger.variables.get(name).ok_or_else(|| format!("`{name}` is not defined"))?,
    }
}

/// The sum of the program's expression statements.
pub fn run(text: &str) -> Result<f64, precede::Error<String>> {
    let tokens = Token::lexer(text).spanned().map(|(token, span)| (token.map_err(|()| "unknown character"), span));
    let mut ledger = Ledger::default();
    Tally::program().parse_tokens_with(tokens, &mut ledger)?;
    Ok(ledger.total)
}
