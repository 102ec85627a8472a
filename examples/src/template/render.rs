//! Fills a template in. Nothing is escaped, and the text around tags is kept exactly.

use std::borrow::Cow;
use std::fmt::Write;
use std::ops::Range;

use super::{Expr, Filter, Kind, Node};
use crate::json::Value;

#[derive(Debug, PartialEq, Eq)]
pub struct RenderError {
    pub message: String,
    /// The bytes of the template that it concerns.
    pub span: Range<usize>,
    /// A condition takes what the data lacks as false, so that a template can test for it.
    is_missing: bool,
}

impl RenderError {
    /// The message after its line and column.
    pub fn render(&self, template: &str) -> String {
        let before = &template[..self.span.start];
        let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
        format!("line {}, column {column}: {}", before.matches('\n').count() + 1, self.message)
    }
}

fn wrong(expr: &Expr<'_>, message: String) -> RenderError {
    RenderError { message, span: expr.span.clone(), is_missing: false }
}

fn missing(expr: &Expr<'_>, message: String) -> RenderError {
    RenderError { is_missing: true, ..wrong(expr, message) }
}

type Members<'a> = &'a [(Cow<'a, str>, Value<'a>)];

/// The members of `data` are the variables. Inside `for`, `loop` has `index` (from 1), `first` and `last`.
pub fn render(nodes: &[Node<'_>], data: Members<'_>) -> Result<String, RenderError> {
    let mut renderer = Renderer { data, locals: Vec::new(), output: String::new() };
    renderer.nodes(nodes)?;
    Ok(renderer.output)
}

/// The value of an expression. Arrays and objects stay in the data, so none is ever copied.
#[derive(Clone)]
enum Item<'a> {
    Null,
    Bool(bool),
    Number(f64),
    String(Cow<'a, str>),
    Array(&'a [Value<'a>]),
    Object(Members<'a>),
    Loop { index: usize, length: usize },
}

impl<'a> Item<'a> {
    fn of(value: &'a Value<'a>) -> Self {
        match value {
            Value::Null => Self::Null,
            Value::Bool(b) => Self::Bool(*b),
            Value::Number(n) => Self::Number(*n),
            Value::String(s) => Self::String(Cow::Borrowed(s)),
            Value::Array(items) => Self::Array(items),
            Value::Object(members) => Self::Object(members),
        }
    }

    fn is_true(&self) -> bool {
        match self {
            Self::Null => false,
            Self::Bool(b) => *b,
            Self::Number(n) => *n != 0.0,
            Self::String(s) => !s.is_empty(),
            Self::Array(items) => !items.is_empty(),
            Self::Object(members) => !members.is_empty(),
            Self::Loop { .. } => true,
        }
    }

    fn describe(&self) -> &'static str {
        match self {
            Self::Null => "null",
            Self::Bool(_) => "a boolean",
            Self::Number(_) => "a number",
            Self::String(_) => "a string",
            Self::Array(_) => "an array",
            Self::Object(_) | Self::Loop { .. } => "an object",
        }
    }
}

struct Renderer<'a> {
    data: Members<'a>,
    /// The variables of the open loops, innermost last.
    locals: Vec<(&'a str, Item<'a>)>,
    output: String,
}

impl<'a> Renderer<'a> {
    fn nodes(&mut self, nodes: &'a [Node<'a>]) -> Result<(), RenderError> {
        for node in nodes {
            match node {
                Node::Text(text) => self.output.push_str(text),
                Node::Print(expr) => self.print(expr)?,
                Node::If(branches, otherwise) => self.nodes(self.choose(branches)?.unwrap_or(otherwise))?,
                Node::For(name, items, body) => self.repeat(name, items, body)?,
            }
        }
        Ok(())
    }

    fn print(&mut self, expr: &'a Expr<'a>) -> Result<(), RenderError> {
        // Writing to a string cannot fail.
        match self.evaluate(expr)? {
            Item::Null => {}
            Item::Bool(b) => _ = write!(self.output, "{b}"),
            Item::Number(n) => _ = write!(self.output, "{n}"),
            Item::String(s) => self.output.push_str(&s),
            other => return Err(wrong(expr, format!("cannot print {}", other.describe()))),
        }
        Ok(())
    }

    fn choose(&self, branches: &'a [(Expr<'a>, Vec<Node<'a>>)]) -> Result<Option<&'a [Node<'a>]>, RenderError> {
        for (condition, body) in branches {
            if self.or_null(condition)?.is_true() {
                return Ok(Some(body));
            }
        }
        Ok(None)
    }

    fn repeat(&mut self, name: &'a str, items: &'a Expr<'a>, body: &'a [Node<'a>]) -> Result<(), RenderError> {
        let items: Vec<Item<'a>> = match self.evaluate(items)? {
            Item::Array(values) => values.iter().map(Item::of).collect(),
            Item::Object(members) => members.iter().map(|(key, _)| Item::String(Cow::Borrowed(key))).collect(),
            other => return Err(wrong(items, format!("cannot loop over {}", other.describe()))),
        };
        let (length, outer) = (items.len(), self.locals.len());
        for (index, item) in items.into_iter().enumerate() {
            self.locals.extend([("loop", Item::Loop { index, length }), (name, item)]);
            self.nodes(body)?;
            self.locals.truncate(outer);
        }
        Ok(())
    }

    fn or_null(&self, expr: &'a Expr<'a>) -> Result<Item<'a>, RenderError> {
        self.evaluate(expr).or_else(|error| if error.is_missing { Ok(Item::Null) } else { Err(error) })
    }

    fn evaluate(&self, expr: &'a Expr<'a>) -> Result<Item<'a>, RenderError> {
        let here = |message| wrong(expr, message);
        match &*expr.kind {
            Kind::Null => Ok(Item::Null),
            Kind::Bool(b) => Ok(Item::Bool(*b)),
            Kind::Number(n) => Ok(Item::Number(*n)),
            Kind::String(s) => Ok(Item::String(Cow::Borrowed(s))),
            Kind::Variable(name) => {
                let local = self.locals.iter().rfind(|(other, _)| other == name).map(|(_, item)| item.clone());
                local.or_else(|| member(self.data, name)).ok_or_else(|| missing(expr, format!("no variable {name:?}")))
            }
            Kind::Index(a, b) => index(self.evaluate(a)?, self.evaluate(b)?, b),
            Kind::Filter(a, filter) => apply(*filter, self.evaluate(a)?).map_err(here),
            Kind::Negate(a) => match self.evaluate(a)? {
                Item::Number(n) => Ok(Item::Number(0.0 - n)),
                other => Err(here(format!("cannot negate {}", other.describe()))),
            },
            Kind::Not(a) => Ok(Item::Bool(!self.or_null(a)?.is_true())),
            // These give one of their operands, so `nickname or name` supplies a default.
            Kind::And(a, b) => self.or_null(a).and_then(|a| if a.is_true() { self.evaluate(b) } else { Ok(a) }),
            Kind::Or(a, b) => self.or_null(a).and_then(|a| if a.is_true() { Ok(a) } else { self.evaluate(b) }),
            Kind::Binary(a, operator, b) => combine(self.evaluate(a)?, operator, self.evaluate(b)?).map_err(here),
        }
    }
}

/// Of several members with one key, the last counts.
fn member<'a>(members: Members<'a>, name: &str) -> Option<Item<'a>> {
    members.iter().rfind(|(key, _)| key == name).map(|(_, value)| Item::of(value))
}

fn index<'a>(whole: Item<'a>, key: Item<'a>, place: &Expr<'_>) -> Result<Item<'a>, RenderError> {
    let no_field = |name| missing(place, format!("no field {name:?} in {}", whole.describe()));
    match (&whole, &key) {
        (Item::Object(members), Item::String(name)) => member(members, name).ok_or_else(|| no_field(name)),
        (&Item::Loop { index, length }, Item::String(name)) => match &**name {
            "index" => Ok(Item::Number((index + 1) as f64)),
            "first" => Ok(Item::Bool(index == 0)),
            "last" => Ok(Item::Bool(index + 1 == length)),
            _ => Err(wrong(place, format!("a loop has index, first and last, but no {name:?}"))),
        },
        (_, Item::String(name)) => Err(no_field(name)),
        (Item::Array(items), &Item::Number(n)) => {
            let item = items.get(n as usize).filter(|_| n >= 0.0 && n.fract() == 0.0);
            item.map(Item::of).ok_or_else(|| missing(place, format!("no item {n} in an array of {}", items.len())))
        }
        _ => Err(wrong(place, format!("cannot index {} with {}", whole.describe(), key.describe()))),
    }
}

fn apply(filter: Filter, item: Item<'_>) -> Result<Item<'_>, String> {
    Ok(match (filter, &item) {
        (Filter::Length, Item::String(s)) => Item::Number(s.chars().count() as f64),
        (Filter::Length, Item::Array(items)) => Item::Number(items.len() as f64),
        (Filter::Length, Item::Object(members)) => Item::Number(members.len() as f64),
        (Filter::Length, _) => return Err(format!("{} has no length", item.describe())),
        (Filter::Lower, Item::String(s)) => Item::String(s.to_lowercase().into()),
        (Filter::Upper, Item::String(s)) => Item::String(s.to_uppercase().into()),
        (Filter::Lower | Filter::Upper, _) => return Err(format!("{} has no letter case", item.describe())),
    })
}

fn combine<'a>(a: Item<'a>, operator: &str, b: Item<'a>) -> Result<Item<'a>, String> {
    use Item::{Bool, Null, Number, String};

    Ok(match (&a, operator, &b) {
        (Number(_), "/" | "%", Number(0.0)) => return Err("division by zero".into()),
        (Number(a), "+", Number(b)) => Number(a + b),
        (Number(a), "-", Number(b)) => Number(a - b),
        (Number(a), "*", Number(b)) => Number(a * b),
        (Number(a), "/", Number(b)) => Number(a / b),
        (Number(a), "%", Number(b)) => Number(a % b),
        (Number(a), _, Number(b)) => Bool(compare(a, operator, b)),
        (String(a), "+", String(b)) => String(format!("{a}{b}").into()),
        (String(a), "==" | "!=" | "<" | "<=" | ">" | ">=", String(b)) => Bool(compare(a, operator, b)),
        (Bool(a), "==" | "!=", Bool(b)) => Bool(compare(a, operator, b)),
        (Null, "==" | "!=", other) | (other, "==" | "!=", Null) => Bool(matches!(other, Null) == (operator == "==")),
        _ => return Err(format!("cannot apply {operator} to {} and {}", a.describe(), b.describe())),
    })
}

fn compare<T: PartialOrd>(a: T, operator: &str, b: T) -> bool {
    match operator {
        "==" => a == b,
        "!=" => a != b,
        "<" => a < b,
        "<=" => a <= b,
        ">" => a > b,
        _ => a >= b,
    }
}
