//! Reads the parameters of messages. Indexing a `Value` gives null for what is absent, so nothing here panics.

use serde_json::Value;

use crate::lines::Position;

/// What is wrong with a message's parameters.
pub(crate) struct Invalid(pub(crate) String);

pub(crate) fn string<'a>(object: &'a Value, key: &str) -> Result<&'a str, Invalid> {
    object[key].as_str().ok_or_else(|| Invalid(format!("`{key}` must be a string")))
}

pub(crate) fn array<'a>(object: &'a Value, key: &str) -> Result<&'a Vec<Value>, Invalid> {
    object[key].as_array().ok_or_else(|| Invalid(format!("`{key}` must be an array")))
}

fn count(object: &Value, key: &str) -> Result<usize, Invalid> {
    let number = object[key].as_u64().ok_or_else(|| Invalid(format!("`{key}` must be a whole number from 0")))?;
    Ok(number.try_into().unwrap_or(usize::MAX))
}

pub(crate) fn position(value: &Value) -> Result<Position, Invalid> {
    Ok(Position { line: count(value, "line")?, column: count(value, "character")? })
}

pub(crate) fn uri(params: &Value) -> Result<&str, Invalid> {
    string(&params["textDocument"], "uri")
}
