//! One set of rules, with parameters, state and `#[recover]`, on four kinds of tokens.

use std::num::ParseIntError;
use std::ops::Range;
use std::str::FromStr;

use precede::{TokenKind, grammar};

pub(super) type Failure = ParseIntError;

/// With `()` for its state, a grammar also has the calls that take none.
pub(super) trait Log {
    fn note(&mut self, _entry: &str) {}
}

impl Log for () {}

impl Log for Vec<String> {
    fn note(&mut self, entry: &str) {
        self.push(entry.into());
    }
}

fn noted(log: &mut impl Log, value: String) -> String {
    log.note(&value);
    value
}

macro_rules! language {
    ($name:ident $($tokens:tt)*) => {
        grammar! {
            pub(super) parser $name<N: FromStr<Err = Failure> + ToString, L: Log>;
            error N::Err;
            state log: L;
            $($tokens)*
            left ">>" "/";
            right "*";

            pub File: String { all:Statement* => all.concat() }
            #[recover(noted(log, "?".into()))]
            pub Statement: String {
                e:Expr NEWLINE => noted(log, e + ";"),
                l:LABEL "=" e:Expr NEWLINE => noted(log, format!("{l}={e};")),
                "if" e:Expr a:Block b:("else" Block)? => noted(log, format!("if {e}{a}{b:?}")),
            }
            Block: String { ":" NEWLINE INDENT all:Statement+ DEDENT => format!("[{}]", all.concat()) }
            #[recover(noted(log, "?".into()))]
            pub Expr: String {
                n:NAME => noted(log, n.into()),
                n:Number => noted(log, n.to_string()),
                a:Expr ">>" b:Expr => format!("({a}>>{b})"),
                a:Expr "/" b:Expr => format!("({a}/{b})"),
                "*" e:Expr => format!("*{e}"),
                "<" e:Expr? ">" => format!("<{}>", e.unwrap_or_default()),
                "(" all:Expr ** "," ")" => format!("({})", all.join(",")),
                "\"" all:Part* "\"" => format!("'{}'", all.concat()),
            }
            Part: String { t:TEXT => t.into(), "{" Expr "}" }
            Number: N { n:NUMBER => n.parse()? }
        }
    };
}

// All that a lexer can have.
language! {
    Lines
    skip r"\s+";
    skip r"#[^\n]*";
    skip r"/\*(?s:.)*?\*/";
    token LABEL = r"[a-zA-Z]+" if r" *=";
    token NAME = r"[a-z]+";
    token NUMBER = r"[0-9]+";
    #[verbatim] token TEXT = r#"[^"{\n]+"#;
    contextual ">>" "else";
    layout NEWLINE INDENT DEDENT outside "(" ")";
}

// As much of that as helpers can share.
language! {
    Flat
    skip r"\s+";
    skip r"#[^\n]*";
    skip r"/\*(?s:.)*?\*/";
    token LABEL = r"[a-zA-Z]+" if r" *=";
    token NAME = r"[a-z]+";
    token NUMBER = r"[0-9]+";
    token TEXT = r"'[a-z ]*'";
    token NEWLINE = ";";
    token INDENT = "[";
    token DEDENT = "]";
    contextual ">>" "else";
}

// None of it, and so direct code.
language! {
    Plain
    skip r"\s+";
    skip r"#[^\n]*";
    skip r"/\*(?s:.)*?\*/";
    token LABEL = r"[A-Z]+";
    token NAME = r"[a-z]+";
    token NUMBER = r"[0-9]+";
    token TEXT = r"'[a-z ]*'";
    token NEWLINE = ";";
    token INDENT = "[";
    token DEDENT = "]";
}

/// A token of [`Lines`], with its text or else its name.
#[derive(Clone, Copy, Debug)]
pub(super) enum Token<'a> {
    Label(&'a str),
    Name(&'a str),
    Number(&'a str),
    Text(&'a str),
    Other(&'static str),
    Invalid,
}

pub(super) type Spanned<'a> = (Token<'a>, Range<usize>);

impl Token<'_> {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Label(_) => "LABEL",
            Self::Name(_) => "NAME",
            Self::Number(_) => "NUMBER",
            Self::Text(_) => "TEXT",
            Self::Other(name) => name,
            Self::Invalid => "",
        }
    }
}

language! {
    Fed
    extern token Token<'input> {
        LABEL => Token::Label(<&'input str>),
        NAME => Token::Name(<&'input str>),
        NUMBER => Token::Number(<&'input str>),
        TEXT => Token::Text(<&'input str>),
        NEWLINE => Token::Other("NEWLINE"),
        INDENT => Token::Other("INDENT"),
        DEDENT => Token::Other("DEDENT"),
        "if" => Token::Other("\"if\""),
        "else" => Token::Other("\"else\""),
        "=" => Token::Other("\"=\""),
        ":" => Token::Other("\":\""),
        ">>" => Token::Other("\">>\""),
        "/" => Token::Other("\"/\""),
        "*" => Token::Other("\"*\""),
        "<" => Token::Other("\"<\""),
        ">" => Token::Other("\">\""),
        "(" => Token::Other("\"(\""),
        "," => Token::Other("\",\""),
        ")" => Token::Other("\")\""),
        "{" => Token::Other("\"{\""),
        "}" => Token::Other("\"}\""),
        "\"" => Token::Other(r#""\"""#),
    }
}

/// The tokens that [`Lines`] reads, for [`Fed`].
pub(super) fn lex(text: &str) -> Vec<Spanned<'_>> {
    let token = |(kind, span): (TokenKind, Range<usize>)| {
        let token = match kind {
            TokenKind::Skipped(_) => return None,
            TokenKind::Token("LABEL") => Token::Label(&text[span.clone()]),
            TokenKind::Token("NAME") => Token::Name(&text[span.clone()]),
            TokenKind::Token("NUMBER") => Token::Number(&text[span.clone()]),
            TokenKind::Token("TEXT") => Token::Text(&text[span.clone()]),
            TokenKind::Token(name) => Token::Other(name),
            _ => Token::Invalid,
        };
        Some((token, span))
    };
    Lines::file::<u8, ()>().tokens(text).filter_map(token).collect()
}
