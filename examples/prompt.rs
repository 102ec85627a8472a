//! A prompt for a small language, with its trees in an arena, continuation lines and tab completion.
//!
//! Try `let greeting = "hello"`, and then `if length(greeting) > 3 then greeting + "!" else 0`.

use std::collections::BTreeMap;
use std::fmt;

use bumpalo::Bump;
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::history::DefaultHistory;
use rustyline::validate::Validator;
use rustyline::{CompletionType, Config, Context, Editor, Helper};

/// Evaluation recurses, so a pasted `1+1+1+…` must not make a tree of any height.
const MAX_HEIGHT: usize = 500;

/// It borrows only the arena, so a definition outlives the line that it was typed on.
enum Expr<'arena> {
    Number(f64),
    Text(&'arena str),
    Name(&'arena str),
    Length(&'arena Self),
    Binary(&'arena Self, char, &'arena Self),
    If([&'arena Self; 3]),
}

enum Statement<'arena> {
    Let(&'arena str, &'arena Expr<'arena>),
    Show(&'arena Expr<'arena>),
}

precede::grammar! {
    parser Language<'arena>;
    error std::num::ParseFloatError;
    state arena: &'arena Bump;

    skip r"\s+";
    skip r"/\*(?s:.)*?\*/";
    #[name("a name")]
    token NAME = r"[a-z_][a-z0-9_]*";
    #[name("a number")]
    token NUMBER = r"[0-9]+(\.[0-9]+)?";
    #[name("a string")]
    token STRING = r#""[^"]*""#;

    right "else";
    nonassoc "<" ">";
    left "+" "-";
    left "*" "/";

    pub Statement: Statement<'arena> {
        "let" name:NAME "=" value:Node => Statement::Let(arena.alloc_str(name), value),
        value:Node => Statement::Show(value),
    }

    #[inline]
    Node: &'arena Expr<'arena> { expr:Expr => arena.alloc(expr) }

    Expr: Expr<'arena> {
        a:Node operator:("<" | ">" | "+" | "-" | "*" | "/") b:Node => Expr::Binary(a, operator.as_bytes()[0].into(), b),
        "if" test:Node "then" yes:Node "else" no:Node => Expr::If([test, yes, no]),
        "length" "(" text:Node ")" => Expr::Length(text),
        "(" Expr ")",
        name:NAME => Expr::Name(arena.alloc_str(name)),
        digits:NUMBER => Expr::Number(digits.parse()?),
        text:STRING => Expr::Text(arena.alloc_str(text.trim_matches('"'))),
    }
}

#[derive(Clone)]
enum Value {
    Number(f64),
    Text(String),
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => write!(f, "{number}"),
            Self::Text(text) => write!(f, "{text:?}"),
        }
    }
}

/// What the editor needs to know.
#[derive(Default)]
struct Session<'arena> {
    variables: BTreeMap<&'arena str, Value>,
    /// The lines so far of a statement that is not finished.
    pending: String,
}

impl Session<'_> {
    fn evaluate(&self, expr: &Expr<'_>) -> Result<Value, String> {
        Ok(match *expr {
            Expr::Number(number) => Value::Number(number),
            Expr::Text(text) => Value::Text(text.into()),
            Expr::Name(name) => self.variables.get(name).ok_or(format!("`{name}` is not defined"))?.clone(),
            Expr::Length(text) => match self.evaluate(text)? {
                Value::Text(text) => Value::Number(text.chars().count() as f64),
                number => return Err(format!("{number} has no length")),
            },
            Expr::If([test, yes, no]) => {
                self.evaluate(if matches!(self.evaluate(test)?, Value::Number(0.0)) { no } else { yes })?
            }
            Expr::Binary(a, operator, b) => match (self.evaluate(a)?, operator, self.evaluate(b)?) {
                (Value::Text(a), '+', Value::Text(b)) => Value::Text(a + &b),
                (Value::Number(a), _, Value::Number(b)) => Value::Number(match operator {
                    '+' => a + b,
                    '-' => a - b,
                    '*' => a * b,
                    '/' => a / b,
                    '<' => u8::from(a < b).into(),
                    _ => u8::from(a > b).into(),
                }),
                (a, _, b) => return Err(format!("cannot work out {a} {operator} {b}")),
            },
        })
    }
}

impl Completer for Session<'_> {
    type Candidate = String;

    fn complete(&self, line: &str, cursor: usize, _: &Context<'_>) -> rustyline::Result<(usize, Vec<String>)> {
        let text = format!("{}{}", self.pending, &line[..cursor]);
        let (mut start, mut candidates) = (text.len(), Vec::new());
        for completion in Language::statement().completions(&text) {
            start = completion.span().start;
            // The grammar knows that a name can come, and the session knows which names there are.
            let names =
                self.variables.keys().filter(|name| completion.name() == "a name" && name.starts_with(&text[start..]));
            candidates.extend(names.copied().chain(completion.literal()).map(String::from));
        }
        Ok((start.saturating_sub(self.pending.len()), candidates))
    }
}

impl Hinter for Session<'_> {
    type Hint = String;
}
impl Highlighter for Session<'_> {}
impl Validator for Session<'_> {}
impl Helper for Session<'_> {}

fn main() -> rustyline::Result<()> {
    let arena = Bump::new();
    let config = Config::builder().completion_type(CompletionType::List).auto_add_history(true).build();
    let mut editor: Editor<Session<'_>, DefaultHistory> = Editor::with_config(config)?;
    editor.set_helper(Some(Session::default()));
    loop {
        let is_new = editor.helper().is_some_and(|session| session.pending.is_empty());
        let line = editor.readline(if is_new { ">>> " } else { "... " });
        let session = editor.helper_mut().expect("the helper is set above");
        let pending = std::mem::take(&mut session.pending);
        let text = match line {
            Ok(line) => pending + &line,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(()),
            Err(error) => return Err(error),
        };
        let outcome = match Language::statement().max_height(MAX_HEIGHT).parse_with(&text, &mut &arena) {
            Ok(Statement::Show(expr)) => session.evaluate(expr).map(|value| println!("{value}")),
            Ok(Statement::Let(name, expr)) => {
                session.evaluate(expr).map(|value| drop(session.variables.insert(name, value)))
            }
            Err(_) if text.trim().is_empty() => continue,
            Err(error) if error.is_incomplete() => {
                session.pending = text + "\n";
                continue;
            }
            Err(error) => Err(error.render(&text)),
        };
        if let Err(message) = outcome {
            println!("error: {message}");
        }
    }
}
