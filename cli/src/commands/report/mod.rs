//! `report`: one HTML page that needs no other file.
//!
//! The table of a large grammar has a hundred thousand cells, so the page carries it as data, and
//! `page.js` draws one window of it at a time.

use std::io::Write;
use std::path::Path;

use precede_codegen::internal::{Subject, show_fact};
use precede_grammar::{Analysis, Fact, Grammar, Method, Sets, Symbol, SymbolSet};
use railroad::{Choice, Diagram, Empty, Link, Node, NonTerminal, Sequence, SimpleEnd, SimpleStart, Terminal};
use serde_json::{Value, json};

use super::tables::{SETS, conflicting_cells, for_display, members};
use crate::output::{Output, names};
use crate::read::GrammarFile;
use crate::{Answer, Failure, Result};

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

pub(super) fn run(
    file: &GrammarFile,
    method: Option<Method>,
    path: Option<&Path>,
    output: &mut Output,
) -> Result<Answer> {
    let (grammar, analysis) = (&file.grammar, for_display(file, method));
    let method = analysis.table.method().keyword();
    let verdict = if analysis.plan.is_some() {
        format!("The {method} method takes this grammar.")
    } else {
        format!("The {method} method does not take this grammar.")
    };
    let explain = |explanation: precede_codegen::internal::Explanation| {
        format!(
            "<pre class=\"conflict\">line {}: {}</pre>\n",
            file.location(explanation.subject).line,
            escape(&explanation.message)
        )
    };
    let conflicts: String = file.explanations(&analysis).into_iter().map(explain).collect();
    let page = format!(
        include_str!("page.html"),
        title = escape(&Path::new(&file.source.name).file_name().unwrap_or_default().to_string_lossy()),
        summary = format!(
            "{verdict} It has {} rules and {} terminals.",
            grammar.rules().len(),
            grammar.terminals().count() - 1
        ),
        conflicts = if conflicts.is_empty() { "<p>None.</p>" } else { &conflicts },
        rules = grammar.nonterminals().map(|symbol| diagram(grammar, symbol)).collect::<String>(),
        sets = sets(grammar),
        // Only `<` could end the script element early.
        data = table_data(file, &analysis).to_string().replace('<', "\\u003c"),
        style = include_str!("page.css"),
        script = include_str!("page.js"),
    );
    match path {
        Some(path) => std::fs::write(path, page)
            .map_err(|error| Failure::bad(format!("cannot write {}: {error}", path.display())))?,
        None => output.write_all(page.as_bytes())?,
    }
    Ok(analysis.plan.is_some().into())
}

fn diagram(grammar: &Grammar, lhs: Symbol) -> String {
    let node = |&symbol: &Symbol| -> Box<dyn Node> {
        match grammar.name(symbol).to_owned() {
            name if grammar.is_terminal(symbol) => Box::new(Terminal::new(name)),
            name => Box::new(Link::new(NonTerminal::new(name), format!("#rule-{}", symbol.index()))),
        }
    };
    let alternative = |rhs: &[Symbol]| -> Box<dyn Node> {
        if rhs.is_empty() { Box::new(Empty) } else { Box::new(Sequence::new(rhs.iter().map(node).collect())) }
    };
    let choice = Choice::new(grammar.rules_of(lhs).iter().map(|&rule| alternative(&grammar.rule(rule).rhs)).collect());
    let diagram = Diagram::new(Sequence::<Box<dyn Node>>::new(vec![
        Box::new(SimpleStart),
        Box::new(choice),
        Box::new(SimpleEnd),
    ]));
    let (id, name, width) = (lhs.index(), escape(grammar.name(lhs)), diagram.width());
    format!(
        "<figure id=\"rule-{id}\"><figcaption>{name}</figcaption><div style=\"width:{width}px\">{diagram}</div></figure>\n"
    )
}

fn sets(grammar: &Grammar) -> String {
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
    grammar.nonterminals().map(section).collect()
}

/// Symbols are given by their position in the table. In a reason, U+0001 and U+0002 stand for the cell's two.
fn table_data(file: &GrammarFile, analysis: &Analysis) -> Value {
    let (table, symbols) = (&analysis.table, analysis.table.symbols());
    let positions = |set: &SymbolSet| (0..symbols.len()).filter(|&at| set.contains(symbols[at])).collect::<Vec<_>>();
    let position = |symbol: Symbol| symbols.iter().position(|&other| other == symbol);
    let fact = |fact: &Fact| {
        let line = fact.rule.map(|rule| file.location(Subject::Rule(rule)).line);
        json!([
            fact.relation.sign(),
            positions(&fact.left),
            positions(&fact.right),
            show_fact(table, fact, "\u{1}", "\u{2}"),
            line
        ])
    };
    let row = |&left: &Symbol| {
        symbols.iter().map(|&right| char::from(b'0' + table.cell(left, right).bits())).collect::<String>()
    };
    json!({
        "symbols": names(table.grammar(), symbols),
        "rows": symbols.iter().map(row).collect::<Vec<_>>(),
        "conflicts": conflicting_cells(analysis).into_iter().map(|(left, right)| [position(left), position(right)]).collect::<Vec<_>>(),
        "facts": table.facts().iter().map(fact).collect::<Value>(),
    })
}
