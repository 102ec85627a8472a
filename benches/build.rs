//! Runs LALRPOP, and writes the JSON example's grammar with 200 more rules.

use std::error::Error;
use std::fmt::Write;
use std::path::Path;

const EXAMPLE: &str = include_str!("../examples/src/json.rs");

/// Forty kinds of phrase with five rules each, which a value can be after an `@`.
fn large_json() -> Result<String, Box<dyn Error>> {
    let grammar = &EXAMPLE[EXAMPLE.find("precede::grammar!").ok_or("no grammar")?..];
    let grammar = &grammar[..grammar.find("\n}\n").ok_or("no end")?];
    let mut text = grammar.replace("\"true\" =>", "\"@\" Extra0,\n\"true\" =>");
    for number in 0..40 {
        let next = if number == 39 { "Value".into() } else { format!("Extra{}", number + 1) };
        writeln!(
            text,
            r#"Extra{number}: Value<'input> {{
                "name{number}" s:STRING => Value::String(unquote(s)),
                "flag{number}" => Value::Bool(true),
                "list{number}" "(" a:Value "," b:Value ")" => Value::Array(vec![a, b]),
                "pair{number}" member:Member ";" => Value::Object(vec![member]),
                "more{number}" inner:{next} => Value::Array(vec![inner]),
            }}"#
        )?;
    }
    Ok(text + "}")
}

fn main() -> Result<(), Box<dyn Error>> {
    std::fs::write(Path::new(&std::env::var("OUT_DIR")?).join("large_json.rs"), large_json()?)?;
    lalrpop::Configuration::new().emit_rerun_directives(true).use_cargo_dir_conventions().process()
}
