//! Text with `{{ expressions }}`, `{% if %}` and `{% for %}`, to be filled in from JSON.
//!
//! One grammar reads both the text and the tags, with no modes in its lexer.

mod render;

use std::ops::Range;

pub use self::render::{RenderError, render};

#[derive(Debug, PartialEq)]
pub enum Node<'a> {
    Text(&'a str),
    Print(Expr<'a>),
    /// The `if` and each `elif` with its body, and then the body of `else`.
    If(Vec<(Expr<'a>, Vec<Node<'a>>)>, Vec<Node<'a>>),
    For(&'a str, Expr<'a>, Vec<Node<'a>>),
}

#[derive(Debug, PartialEq)]
pub struct Expr<'a> {
    pub kind: Box<Kind<'a>>,
    pub span: Range<usize>,
}

#[derive(Debug, PartialEq)]
pub enum Kind<'a> {
    Null,
    Bool(bool),
    Number(f64),
    String(&'a str),
    Variable(&'a str),
    /// `a[b]`, and also `a.b`, which is `a["b"]`.
    Index(Expr<'a>, Expr<'a>),
    Filter(Expr<'a>, Filter),
    Negate(Expr<'a>),
    Not(Expr<'a>),
    And(Expr<'a>, Expr<'a>),
    Or(Expr<'a>, Expr<'a>),
    /// Arithmetic or a comparison, with its operator as written.
    Binary(Expr<'a>, &'a str, Expr<'a>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Filter {
    Length,
    Lower,
    Upper,
}

impl<'a> Kind<'a> {
    fn at(self, span: Range<usize>) -> Expr<'a> {
        Expr { kind: Box::new(self), span }
    }
}

/// Rendering and dropping recurse, so the height of the tree is limited.
const MAX_HEIGHT: usize = 500;

pub fn parse(text: &str) -> Result<Vec<Node<'_>>, precede::Error> {
    Template::file().max_height(MAX_HEIGHT).parse(text)
}

/// Renders an error of `parse`. The next token alone does not tell that a block is still open, so this adds it.
pub fn explain(error: &precede::Error, text: &str) -> String {
    let is_in_block = error.kind() == precede::ErrorKind::UnexpectedEnd && error.expected().any(|name| name == "text");
    error.render(text) + if is_in_block { "\nhelp: an `{% endif %}` or `{% endfor %}` is missing" } else { "" }
}

precede::grammar! {
    pub parser Template;

    // So no word is reserved where it could not be a keyword: `{{ loan.for }}` reads a field.
    contextual;

    // Blanks are skipped only inside tags: wherever TEXT can come, they are part of it.
    skip r"\s+";
    // A lone `{` is text, since `{{` and `{%` are longer matches.
    #[verbatim]
    #[name("text")]
    token TEXT = r"[^{]+|\{";

    #[name("a name")]
    token NAME = r"[\p{XID_Start}_]\p{XID_Continue}*";
    #[name("a number")]
    token NUMBER = r"[0-9]+(\.[0-9]+)?";
    // There are no escapes: a string has the other kind of quote around it.
    #[name("a string")]
    token STRING = r#""[^"]*"|'[^']*'"#;

    left "or";
    left "and";
    right "not";
    nonassoc "==" "!=" "<" "<=" ">" ">=";
    left "+" "-";
    left "*" "/" "%";
    right NEGATE;
    left "." "[" "|";

    pub File: Vec<Node<'input>> { Node* }

    Node: Node<'input> {
        text:TEXT => Node::Text(text),
        "{{" value:Expr "}}" => Node::Print(value),
        "{%" "if" branches:(Expr Body) ++ "elif" otherwise:("else" Body)? "endif" "%}" => {
            Node::If(branches, otherwise.unwrap_or_default())
        }
        "{%" "for" name:NAME "in" items:Expr body:Body "endfor" "%}" => Node::For(name, items, body),
    }

    // A body takes the next tag's `{%` with it, because only the word after that says whether it has ended.
    Body: Vec<Node<'input>> { "%}" Node* "{%" }

    Expr: Expr<'input> {
        "null" => Kind::Null.at(span!()),
        "true" => Kind::Bool(true).at(span!()),
        "false" => Kind::Bool(false).at(span!()),
        n:NUMBER => Kind::Number(n.parse().expect("digits are a float")).at(span!()),
        s:STRING => Kind::String(&s[1..s.len() - 1]).at(span!()),
        name:NAME => Kind::Variable(name).at(span!()),
        "(" inner:Expr ")" => inner,
        a:Expr "." name:NAME => Kind::Index(a, Kind::String(name).at(span!(name))).at(span!()),
        a:Expr "[" b:Expr "]" => Kind::Index(a, b).at(span!()),
        a:Expr "|" filter:Filter => Kind::Filter(a, filter).at(span!()),
        #[prec(NEGATE)] "-" a:Expr => Kind::Negate(a).at(span!()),
        "not" a:Expr => Kind::Not(a).at(span!()),
        a:Expr "and" b:Expr => Kind::And(a, b).at(span!()),
        a:Expr "or" b:Expr => Kind::Or(a, b).at(span!()),
        a:Expr op:("+" | "-" | "*" | "/" | "%" | "==" | "!=" | "<" | "<=" | ">" | ">=") b:Expr => {
            Kind::Binary(a, op, b).at(span!())
        }
    }

    Filter: Filter {
        "length" => Filter::Length,
        "lower" => Filter::Lower,
        "upper" => Filter::Upper,
    }
}
