//! With no backtracking beyond a token's first character, and no cache.

use std::borrow::Cow;

use precede_examples::json::{Value, unescape};

pub fn parse(text: &str) -> Option<Value<'_>> {
    json::document(text).ok()
}

peg::parser! {
    grammar json() for str {
        pub rule document() -> Value<'input> = _ v:value() { v }

        rule _ = quiet!{ [' ' | '\t' | '\r' | '\n']* }

        rule value() -> Value<'input> = v:bare() _ { v }

        rule bare() -> Value<'input>
            = s:string() { Value::String(s) }
            / n:number() { Value::Number(n) }
            / "{" _ members:member() ** ("," _) "}" { Value::Object(members) }
            / "[" _ items:value() ** ("," _) "]" { Value::Array(items) }
            / "true" { Value::Bool(true) }
            / "false" { Value::Bool(false) }
            / "null" { Value::Null }

        rule member() -> (Cow<'input, str>, Value<'input>) = k:string() _ ":" _ v:value() { (k, v) }

        rule plain() = quiet!{ [^ '"' | '\\' | '\0'..='\x1F']* }

        rule escape() = "\\" (['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't'] / "u" ['0'..='9' | 'a'..='f' | 'A'..='F']*<4>)

        rule string() -> Cow<'input, str>
            = "\"" s:$(plain()) "\"" { s.into() }
            / "\"" s:$(plain() (escape() plain())+) "\"" { unescape(s).into() }

        rule number() -> f64
            = n:$(quiet!{ "-"? ("0" / ['1'..='9'] ['0'..='9']*) ("." ['0'..='9']+)? (['e' | 'E'] ['+' | '-']? ['0'..='9']+)? })
            {? n.parse().or(Err("a number")) }
    }
}
