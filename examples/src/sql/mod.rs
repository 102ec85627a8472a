//! A small SQL `SELECT` over one CSV file.

mod evaluate;

pub use self::evaluate::run;

#[derive(Debug, PartialEq)]
pub struct Query {
    pub distinct: bool,
    /// `None` for `*`.
    pub columns: Option<Vec<Column>>,
    pub file: String,
    pub filter: Option<Expr>,
    /// Each key, and whether it descends.
    pub order: Vec<(Expr, bool)>,
    pub limit: Option<usize>,
}

#[derive(Debug, PartialEq)]
pub struct Column {
    pub expr: Expr,
    pub alias: Option<String>,
}

/// An expression in postfix order. It is flat, so neither evaluating nor dropping it recurses.
pub type Expr = Vec<Step>;

#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    Null,
    Number(f64),
    Text(String),
    Column(String),
    Negate,
    Not,
    IsNull,
    And,
    Or,
    Arithmetic(char),
    /// Holds if the ordering is among these: less, equal, greater.
    Compare([bool; 3]),
    Like,
    Between,
    /// With this many candidates.
    In(usize),
}

fn apply(mut first: Expr, others: impl IntoIterator<Item = Expr>, step: Step) -> Expr {
    first.extend(others.into_iter().flatten().chain([step]));
    first
}

fn negated(not: Option<&str>, expr: Expr) -> Expr {
    if not.is_some() { apply(expr, [], Step::Not) } else { expr }
}

/// In SQL a quote is escaped by doubling it.
fn unquote(token: &str) -> String {
    let quote = &token[..1];
    token[1..token.len() - 1].replace(&quote.repeat(2), quote)
}

precede::grammar! {
    pub parser Sql;
    error Box<dyn std::error::Error + Send + Sync>;
    ignore_case;

    skip r"\s+";
    skip r"--[^\n]*";
    #[name("a name")]
    token WORD = r"[_\p{XID_Start}]\p{XID_Continue}*";
    #[name("a name")]
    token QUOTED = r#""([^"]|"")*""#;
    #[name("a string")]
    token STRING = r"'([^']|'')*'";
    #[name("a number")]
    token NUMBER = r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?";

    left "OR";
    left "AND";
    right "NOT";
    left "+" "-";
    left "*" "/";
    right NEGATE;

    pub Query: Query {
        "SELECT" distinct:"DISTINCT"? columns:Columns
        "FROM" file:STRING
        filter:("WHERE" Condition)?
        order:("ORDER" "BY" Key ++ ",")?
        limit:("LIMIT" Count)?
        ";"?
        => Query { distinct: distinct.is_some(), columns, file: unquote(file), filter, order: order.unwrap_or_default(), limit },
    }

    Columns: Option<Vec<Column>> {
        "*" => None,
        columns:Column ++ "," => Some(columns),
    }

    Column: Column {
        expr:Condition alias:("AS"? Name)? => Column { expr, alias },
    }

    Key: (Expr, bool) {
        key:Value "ASC"? => (key, false),
        key:Value "DESC" => (key, true),
    }

    Count: usize { n:NUMBER => n.parse()? }

    #[name("a condition")]
    Condition: Expr {
        a:Condition "OR" b:Condition => apply(a, [b], Step::Or),
        a:Condition "AND" b:Condition => apply(a, [b], Step::And),
        "NOT" a:Condition => apply(a, [], Step::Not),
        a:Value comparison:Comparison b:Value => apply(a, [b], Step::Compare(comparison)),
        a:Value "IS" not:"NOT"? "NULL" => negated(not, apply(a, [], Step::IsNull)),
        a:Value not:"NOT"? "LIKE" pattern:Value => negated(not, apply(a, [pattern], Step::Like)),
        a:Value not:"NOT"? "BETWEEN" low:Value "AND" high:Value => negated(not, apply(a, [low, high], Step::Between)),
        a:Value not:"NOT"? "IN" "(" list:Value ++ "," ")" => {
            let step = Step::In(list.len());
            negated(not, apply(a, list, step))
        }
        Value,
    }

    Comparison: [bool; 3] {
        "<" => [true, false, false],
        "<=" => [true, true, false],
        "=" => [false, true, false],
        ("<>" | "!=") => [true, false, true],
        ">=" => [false, true, true],
        ">" => [false, false, true],
    }

    #[name("a value")]
    Value: Expr {
        a:Value "+" b:Value => apply(a, [b], Step::Arithmetic('+')),
        a:Value "-" b:Value => apply(a, [b], Step::Arithmetic('-')),
        a:Value "*" b:Value => apply(a, [b], Step::Arithmetic('*')),
        a:Value "/" b:Value => apply(a, [b], Step::Arithmetic('/')),
        #[prec(NEGATE)] "-" a:Value => apply(a, [], Step::Negate),
        "(" Condition ")",
        "NULL" => vec![Step::Null],
        n:NUMBER => vec![Step::Number(n.parse()?)],
        s:STRING => vec![Step::Text(unquote(s))],
        name:Name => vec![Step::Column(name)],
    }

    Name: String {
        word:WORD => word.to_owned(),
        quoted:QUOTED => unquote(quoted),
    }
}
