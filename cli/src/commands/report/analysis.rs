//! The parts of the page that are about the parser: conflicts, the table and the sets.
//!
//! The table of a large grammar has a million cells, so the page carries it as data, and `table.js`
//! draws one window of it at a time.

use std::collections::{HashMap, HashSet};

use precede_codegen::internal::{Explanation, Subject, show_fact, show_inference, show_rule};
use precede_grammar::{Analysis, Fact, Grammar, Method, Sets, Symbol, SymbolSet};
use serde_json::{Value, json};

use super::html::{escape, link};
use super::reference::Reference;
use crate::commands::tables::{SETS, conflicting_cells, members};
use crate::output::names;
use crate::read::GrammarFile;

pub(super) fn conflicts(file: &GrammarFile, analysis: &Analysis, reference: &Reference) -> String {
    let place = |subject: Subject| {
        let location = file.location(subject);
        match reference.rule_at(location).filter(|_| matches!(subject, Subject::Rule(_))) {
            Some(rule) => format!("{}, line {}", link(&rule.name, &rule.anchor), location.line),
            None => format!("line {}", location.line),
        }
    };
    let conflict = |Explanation { subject, other, message, .. }| {
        let mut places: Vec<String> = [subject].into_iter().chain(other).map(place).collect();
        places.dedup();
        format!("<div class=\"conflict\"><p>{}</p><pre>{}</pre></div>\n", places.join(" and "), escape(&message))
    };
    file.explanations(analysis).into_iter().map(conflict).collect()
}

pub(super) fn table(analysis: &Analysis) -> String {
    let method = analysis.table.method();
    format!(
        include_str!("table.html"),
        method = method.keyword(),
        row = if method == Method::Operator { "the topmost terminal on" } else { "the symbol on top of" },
        several = if method == Method::Mixed {
            "The symbols deeper in the stack choose between several relations."
        } else {
            "Several relations clash: this method allows only one."
        },
    )
}

pub(super) fn sets(grammar: &Grammar) -> String {
    let sets = Sets::new(grammar);
    let section = |symbol: Symbol| {
        let line = |(title, set)| format!("<dt>{title}</dt><dd>{}</dd>", escape(&members(grammar, set).join(" ")));
        let lines: String = SETS.into_iter().map(|(title, set)| line((title, set(&sets, symbol)))).collect();
        let (open, nullable) = (
            if grammar.nonterminals().count() <= 12 { " open" } else { "" },
            if sets.is_nullable(symbol) { " <em>nullable</em>" } else { "" },
        );
        format!(
            "<details{open}><summary>{}{nullable}</summary><dl>{lines}</dl></details>\n",
            escape(grammar.name(symbol))
        )
    };
    include_str!("sets.html").to_owned() + &grammar.nonterminals().map(section).collect::<String>()
}

/// Symbols are given by their position in the table, and sets, which many facts share, by theirs in `sets`.
/// A rule has facts for each of its symbols, so its text stands once, in `rules`, and a reason is what follows that.
/// In a reason, U+0001 and U+0002 stand for the cell's two.
pub(super) fn table_data(file: &GrammarFile, analysis: &Analysis) -> Value {
    let (table, symbols) = (&analysis.table, analysis.table.symbols());
    let positions = |set: &SymbolSet| (0..symbols.len()).filter(|&at| set.contains(symbols[at])).collect::<Vec<_>>();
    let position = |symbol: Symbol| symbols.iter().position(|&other| other == symbol);
    let (mut sets, mut numbers) = (Vec::new(), HashMap::new());
    let mut number = |set: &SymbolSet| {
        *numbers.entry(positions(set)).or_insert_with_key(|members| {
            sets.push(members.clone());
            sets.len() - 1
        })
    };
    let (mut rules, mut places, mut seen) = (Vec::new(), HashMap::new(), HashSet::new());
    let fact = |fact: &Fact| {
        let rule = fact.rule.map(|rule| {
            *places.entry(rule).or_insert_with(|| {
                rules.push((show_rule(table.grammar(), rule, None), file.location(Subject::Rule(rule)).line));
                rules.len() - 1
            })
        });
        let show = if rule.is_some() { show_inference } else { show_fact };
        (fact.relation.sign(), number(&fact.left), number(&fact.right), show(table, fact, "\u{1}", "\u{2}"), rule)
    };
    let facts: Vec<_> = table.facts().iter().map(fact).filter(|fact| seen.insert(fact.clone())).collect();
    let row = |&left: &Symbol| {
        symbols.iter().map(|&right| char::from(b'0' + table.cell(left, right).bits())).collect::<String>()
    };
    json!({
        "symbols": names(table.grammar(), symbols),
        "rows": symbols.iter().map(row).collect::<Vec<_>>(),
        "conflicts": conflicting_cells(analysis).into_iter().map(|(left, right)| [position(left), position(right)]).collect::<Vec<_>>(),
        "terminals": positions(&table.grammar().set_of(table.grammar().terminals())),
        "sets": sets,
        "rules": rules,
        "facts": facts,
    })
}
