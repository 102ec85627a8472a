//! With atomic tokens and silent rules, so that few pairs are made.

use pest::Parser;
use pest::iterators::Pair;
use precede_examples::json::{Value, unquote};

#[derive(pest_derive::Parser)]
#[grammar = "json/grammar.pest"]
struct Json;

pub fn parse(text: &str) -> Option<Value<'_>> {
    value(Json::parse(Rule::document, text).ok()?.next()?)
}

fn value(pair: Pair<'_, Rule>) -> Option<Value<'_>> {
    Some(match pair.as_rule() {
        Rule::object => {
            let (mut inner, mut members) = (pair.into_inner(), Vec::new());
            while let Some(key) = inner.next() {
                members.push((unquote(key.as_str()), value(inner.next()?)?));
            }
            Value::Object(members)
        }
        Rule::array => Value::Array(pair.into_inner().map(value).collect::<Option<_>>()?),
        Rule::string => Value::String(unquote(pair.as_str())),
        Rule::number => Value::Number(pair.as_str().parse().ok()?),
        Rule::boolean => Value::Bool(pair.as_str() == "true"),
        _ => Value::Null,
    })
}
