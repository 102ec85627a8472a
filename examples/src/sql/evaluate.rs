//! Running a query over CSV text. An empty cell is `NULL`, and truth values are 1 and 0.

use std::cmp::Ordering;
use std::collections::HashSet;

use super::{Expr, Query, Step};

/// `None` is `NULL`. A cell keeps its own spelling, and counts as a number wherever it reads as one.
type Value = Option<String>;

/// The rows of the answer, starting with its header.
pub fn run(query: &Query, text: &str) -> Result<Vec<Vec<String>>, String> {
    let mut reader = csv::ReaderBuilder::new()
        .flexible(true)
        .delimiter(delimiter(text))
        .trim(csv::Trim::All)
        .from_reader(text.as_bytes());
    let header: Vec<String> = reader.headers().map_err(|error| error.to_string())?.iter().map(String::from).collect();
    let title = |(index, column): (usize, &super::Column)| match (&column.alias, &column.expr[..]) {
        (Some(name), _) | (None, [Step::Column(name)]) => name.clone(),
        _ => format!("column{}", index + 1),
    };
    let titles = query
        .columns
        .as_ref()
        .map_or_else(|| header.clone(), |columns| columns.iter().enumerate().map(title).collect());
    // Sort keys may also name the answer's own columns.
    let names: Vec<String> = header.iter().chain(&titles).cloned().collect();
    for expr in query.filter.iter().chain(query.columns.iter().flatten().map(|column| &column.expr)) {
        check_names(expr, &header)?;
    }
    query.order.iter().try_for_each(|(key, _)| check_names(key, &names))?;
    let mut rows: Vec<(Vec<Value>, Vec<String>)> = Vec::new();
    for record in reader.records() {
        let record = record.map_err(|error| error.to_string())?;
        let at_line = |message: String| format!("line {}: {message}", record.position().map_or(0, csv::Position::line));
        if record.iter().all(str::is_empty) {
            continue;
        } else if record.len() != header.len() {
            return Err(at_line(format!("{} cells, but the first line has {}", record.len(), header.len())));
        }
        let mut cells: Vec<Value> = record.iter().map(|cell| (!cell.is_empty()).then(|| cell.to_owned())).collect();
        let value = |expr: &Expr, cells: &[Value]| evaluate(expr, &names[..cells.len()], cells).map_err(at_line);
        let wanted =
            query.filter.as_ref().map_or(Ok(Some(true)), |filter| truth(&value(filter, &cells)?).map_err(at_line))?;
        if wanted != Some(true) {
            continue;
        }
        let shown = match &query.columns {
            Some(columns) => columns.iter().map(|column| value(&column.expr, &cells)).collect::<Result<_, _>>()?,
            None => cells.clone(),
        };
        cells.extend_from_slice(&shown);
        let keys = query.order.iter().map(|(key, _)| value(key, &cells)).collect::<Result<_, _>>()?;
        rows.push((keys, shown.into_iter().map(Option::unwrap_or_default).collect()));
    }
    rows.sort_by(|(a, _), (b, _)| {
        let by_key = a
            .iter()
            .zip(b)
            .zip(&query.order)
            .map(|((a, b), (_, descending))| if *descending { order(b, a) } else { order(a, b) });
        by_key.fold(Ordering::Equal, Ordering::then)
    });
    let mut seen = HashSet::new();
    let rows = rows.into_iter().map(|(_, row)| row).filter(|row| !query.distinct || seen.insert(row.clone()));
    Ok([titles].into_iter().chain(rows.take(query.limit.unwrap_or(usize::MAX))).collect())
}

/// Spreadsheets also save with semicolons or tabs. The header tells which.
fn delimiter(text: &str) -> u8 {
    let header = text.lines().find(|line| !line.is_empty()).unwrap_or("");
    let count = |mark: &u8| header.split('"').step_by(2).flat_map(str::bytes).filter(|byte| byte == mark).count();
    [b'|', b'\t', b';', b','].into_iter().max_by_key(count).unwrap_or(b',')
}

fn position(name: &str, names: &[String]) -> Result<usize, String> {
    let found = names
        .iter()
        .position(|other| other == name)
        .or_else(|| names.iter().position(|other| other.eq_ignore_ascii_case(name)));
    found.ok_or_else(|| format!("there is no column {name:?}; the first line has {names:?}"))
}

fn check_names(expr: &Expr, names: &[String]) -> Result<(), String> {
    expr.iter()
        .try_for_each(|step| if let Step::Column(name) = step { position(name, names).map(drop) } else { Ok(()) })
}

fn as_number(text: &str) -> Option<f64> {
    text.parse().ok().filter(|number: &f64| number.is_finite()).map(|number| number + 0.0)
}

fn number(value: &Value) -> Result<Option<f64>, String> {
    value.as_ref().map(|text| as_number(text).ok_or_else(|| format!("{text:?} is not a number"))).transpose()
}

fn truth(value: &Value) -> Result<Option<bool>, String> {
    Ok(number(value)?.map(|number| number != 0.0))
}

/// `NULL` first, then numbers, then text.
fn order(a: &Value, b: &Value) -> Ordering {
    match (a.as_deref().map(as_number), b.as_deref().map(as_number)) {
        (Some(Some(x)), Some(Some(y))) => x.total_cmp(&y),
        (Some(Some(_)), Some(None)) => Ordering::Less,
        (Some(None), Some(Some(_))) => Ordering::Greater,
        _ => a.cmp(b),
    }
}

fn compare(a: &Value, b: &Value, holds: [bool; 3]) -> Result<Option<bool>, String> {
    let (Some(x), Some(y)) = (a, b) else { return Ok(None) };
    if holds[0] != holds[2] && as_number(x).is_some() != as_number(y).is_some() {
        return Err(format!("cannot order {x:?} against {y:?}, since only one is a number"));
    }
    Ok(Some(holds[(order(a, b) as i8 + 1) as usize]))
}

/// Three-valued `OR` when `decisive` is true, and `AND` when it is false.
fn connect(decisive: bool, truths: &[Option<bool>]) -> Option<bool> {
    if truths.contains(&Some(decisive)) { Some(decisive) } else { (!truths.contains(&None)).then_some(!decisive) }
}

/// `%` matches any text, and `_` any character.
fn like(text: &str, pattern: &str) -> bool {
    let text: Vec<char> = text.chars().collect();
    // Which prefixes of the text match the pattern so far.
    let mut matches: Vec<bool> = (0..=text.len()).map(|length| length == 0).collect();
    for wanted in pattern.chars() {
        let first = matches.iter().position(|&matched| matched);
        let step = |length: usize| length > 0 && matches[length - 1] && (wanted == '_' || wanted == text[length - 1]);
        matches = (0..=text.len())
            .map(|length| if wanted == '%' { first.is_some_and(|first| first <= length) } else { step(length) })
            .collect();
    }
    matches[text.len()]
}

fn evaluate(expr: &Expr, names: &[String], cells: &[Value]) -> Result<Value, String> {
    let mut stack: Vec<Value> = Vec::new();
    for step in expr {
        let count = match step {
            Step::Null | Step::Number(_) | Step::Text(_) | Step::Column(_) => 0,
            Step::Negate | Step::Not | Step::IsNull => 1,
            Step::And | Step::Or | Step::Arithmetic(_) | Step::Compare(_) | Step::Like => 2,
            Step::Between => 3,
            Step::In(candidates) => candidates + 1,
        };
        let x = stack.split_off(stack.len() - count);
        let flag = |truth: Option<bool>| truth.map(|truth| u8::from(truth).to_string());
        let numeric =
            |number: Option<f64>| number.filter(|number| number.is_finite()).map(|number| (number + 0.0).to_string());
        stack.push(match step {
            Step::Null => None,
            Step::Number(number) => numeric(Some(*number)),
            Step::Text(text) => Some(text.clone()),
            Step::Column(name) => cells[position(name, names)?].clone(),
            Step::Negate => numeric(number(&x[0])?.map(|number| -number)),
            Step::Not => flag(truth(&x[0])?.map(|truth| !truth)),
            Step::IsNull => flag(Some(x[0].is_none())),
            Step::And | Step::Or => flag(connect(*step == Step::Or, &[truth(&x[0])?, truth(&x[1])?])),
            Step::Arithmetic(operator) => numeric(number(&x[0])?.zip(number(&x[1])?).map(|(a, b)| match operator {
                '+' => a + b,
                '-' => a - b,
                '*' => a * b,
                _ => a / b,
            })),
            Step::Compare(holds) => flag(compare(&x[0], &x[1], *holds)?),
            Step::Like => flag(x[0].as_ref().zip(x[1].as_ref()).map(|(text, pattern)| like(text, pattern))),
            Step::Between => flag(connect(
                false,
                &[compare(&x[0], &x[1], [false, true, true])?, compare(&x[0], &x[2], [true, true, false])?],
            )),
            Step::In(_) => flag(connect(
                true,
                &x[1..]
                    .iter()
                    .map(|other| compare(&x[0], other, [false, true, false]))
                    .collect::<Result<Vec<_>, _>>()?,
            )),
        });
    }
    Ok(stack.pop().flatten())
}
