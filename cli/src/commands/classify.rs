//! `classify`.

use std::io::Write;

use precede_codegen::internal::Source;
use precede_grammar::{Method, analyse};
use precede_theory::{ChomskyType, Form, chomsky_type};
use serde_json::json;

use crate::arguments::{Format, ReadOptions};
use crate::output::Output;
use crate::{Answer, Result, read};

pub(super) fn run(source: Source, reading: &ReadOptions, format: Format, output: &mut Output) -> Result<Answer> {
    let (mut forms, mut methods): (Vec<&str>, Vec<&str>) = (Vec::new(), Vec::new());
    let (symbols, rules) = if let Some(listing) = read::unrestricted(&source, reading)? {
        listing.unrestricted()
    } else {
        let grammar = read::from_source(source, reading).inspect(read::GrammarFile::print_notes)?.grammar;
        forms.extend(Form::ALL.iter().filter(|form| form.holds_for(&grammar)).map(|form| form.name()));
        methods.extend(
            Method::ALL
                .into_iter()
                .filter(|&method| analyse(&grammar, Some(method)).plan.is_some())
                .map(Method::keyword),
        );
        let rules = grammar.rules().map(|(_, rule)| (vec![rule.lhs], rule.rhs.clone())).collect();
        (grammar, rules)
    };
    let class = chomsky_type(&symbols, &rules);
    let name = match class {
        ChomskyType::RightLinear => "regular, right-linear",
        ChomskyType::LeftLinear => "regular, left-linear",
        ChomskyType::ContextFree => "context-free",
        ChomskyType::ContextSensitive => "context-sensitive",
        _ => "unrestricted",
    };
    let list = |names: &[&str]| if names.is_empty() { "none".into() } else { names.join(", ") };
    match format {
        Format::Json => {
            output.json(&json!({ "type": class.number(), "class": name, "forms": forms, "methods": methods }))?
        }
        Format::Text => writeln!(
            output,
            "type {}: {name}\nnormal forms: {}\nmethods: {}",
            class.number(),
            list(&forms),
            list(&methods)
        )?,
    }
    Ok(Answer::Yes)
}
