//! `check`, `sets`, `table` and `explain`.

use std::io::Write;

use precede_codegen::internal::{Location, Subject, show_fact};
use precede_grammar::{Analysis, Cell, Grammar, Method, Problem, Relation, Sets, Symbol, SymbolSet, Table, analyse};
use precede_theory::{Function, Functions, precedence_functions};
use serde_json::{Map, Value, json};

use crate::arguments::{Format, TableFormat};
use crate::loaded::Loaded;
use crate::output::grid::{self, Entry};
use crate::output::{Output, names, note};
use crate::read::{GrammarFile, unquoted};
use crate::{Answer, Failure, Result};

pub(super) fn check(file: &GrammarFile, method: Option<Method>, format: Format, output: &mut Output) -> Result<Answer> {
    let analysis = analyse(&file.grammar, file.method(method));
    let method = analysis.plan.as_ref().map(|_| analysis.table.method().keyword());
    let unused = file.original.iter().flat_map(|(_, checked)| &checked.model.unused);
    for unused in unused.filter(|unused| unused.allows.is_empty()) {
        note(&format!("{}:{}: {}", file.source.name, Location::from(unused.place).line, unused.message));
    }
    let has_lexer = file.original.as_ref().is_some_and(|(_, checked)| checked.lexer.is_some());
    if let Some(loaded) =
        analysis.plan.as_ref().filter(|_| has_lexer).and_then(|plan| Loaded::new(plan, &analysis.table, None))
    {
        super::unreadable::notes(file, &loaded).iter().for_each(|text| note(text));
    }
    match (format, method) {
        (Format::Json, _) => output.json(&json!({ "method": method, "conflicts": problems(file, &analysis) }))?,
        (Format::Text, Some(method)) => {
            writeln!(output, "no conflicts: the {method} method takes {}", file.source.name)?
        }
        (Format::Text, None) => output.errors(&format!("{}\n", file.rendered(&analysis).trim_end()))?,
    }
    Ok(method.is_some().into())
}

/// One entry for each cause, but for each cell that clashes.
fn problems(file: &GrammarFile, analysis: &Analysis) -> Vec<Value> {
    let table = &analysis.table;
    let clash = |problem: &Problem| {
        let Problem::Clash(left, right) = *problem else { return None };
        let reasons = reasons(file, table, left, right);
        let (symbols, signs) = (names(table.grammar(), &[left, right]), signs(table.cell(left, right)));
        let message = format!("conflict between `{}` and `{}`: the table has `{signs}`", symbols[0], symbols[1]);
        Some(json!({ "symbols": symbols, "line": reasons.iter().find_map(|reason| reason.2), "message": message }))
    };
    let clashes: Vec<Value> = analysis.problems.iter().filter_map(clash).collect();
    // The explanations of clashes come last.
    let others =
        file.explanations(analysis).into_iter().take(analysis.problems.len() - clashes.len()).map(|explanation| {
            let (symbols, line) = (names(&file.grammar, &explanation.symbols), file.location(explanation.subject).line);
            json!({ "symbols": symbols, "line": line, "message": explanation.message })
        });
    others.chain(clashes).collect()
}

type SetOf = for<'s> fn(&'s Sets, Symbol) -> &'s SymbolSet;

pub(super) const SETS: [(&str, SetOf); 6] = [
    ("leading", Sets::leading),
    ("trailing", Sets::trailing),
    ("head", Sets::head),
    ("tail", Sets::tail),
    ("first", Sets::first),
    ("follow", Sets::follow),
];

/// The names in a set: nonterminals, terminals, then `$`.
pub(super) fn members<'g>(grammar: &'g Grammar, set: &SymbolSet) -> Vec<&'g str> {
    let mut symbols: Vec<Symbol> = set.iter().collect();
    symbols.sort_by_key(|&symbol| (grammar.is_terminal(symbol), symbol == Symbol::END));
    names(grammar, &symbols)
}

pub(super) fn sets(grammar: &Grammar, format: TableFormat, output: &mut Output) -> Result<Answer> {
    let (sets, nullable) = (Sets::new(grammar), members(grammar, &grammar.nullable()));
    let rows = |set: SetOf| {
        grammar
            .nonterminals()
            .map(|symbol| (grammar.name(symbol), members(grammar, set(&sets, symbol))))
            .collect::<Vec<_>>()
    };
    match format {
        TableFormat::Json => {
            let object = |set: SetOf| {
                rows(set)
                    .into_iter()
                    .map(|(name, members)| (name.into(), json!(members)))
                    .collect::<Map<String, Value>>()
            };
            let fields = SETS.into_iter().map(|(title, set)| (title.into(), object(set).into()));
            output
                .json(&fields.chain([("nullable".into(), json!(nullable))]).collect::<Map<String, Value>>().into())?;
        }
        TableFormat::Text => {
            for (title, set) in SETS {
                rows(set).iter().try_for_each(|(name, members)| {
                    writeln!(output, "{}", format!("{title}({name}) = {}", members.join(" ")).trim_end())
                })?;
                writeln!(output)?;
            }
            writeln!(output, "nullable: {}", if nullable.is_empty() { "none".into() } else { nullable.join(" ") })?;
        }
        TableFormat::Markdown | TableFormat::Csv => {
            let header = ["symbol"]
                .into_iter()
                .chain(SETS.map(|(title, _)| title))
                .chain(["nullable"])
                .map(Entry::from)
                .collect();
            let row = |symbol: Symbol| {
                let cells = SETS.map(|(_, set)| members(grammar, set(&sets, symbol)).join(" "));
                let nullable = if sets.is_nullable(symbol) { "yes" } else { "no" };
                [grammar.name(symbol).into()]
                    .into_iter()
                    .chain(cells)
                    .chain([nullable.into()])
                    .map(Entry::Text)
                    .collect()
            };
            grid::print(
                &[header].into_iter().chain(grammar.nonterminals().map(row)).collect::<Vec<_>>(),
                format,
                output,
            )?;
        }
    }
    Ok(Answer::Yes)
}

/// The analysis whose table to show. An operator grammar that no method takes is best seen in its operator table.
pub(super) fn for_display(file: &GrammarFile, method: Option<Method>) -> Analysis {
    let analysis = analyse(&file.grammar, file.method(method));
    if analysis.plan.is_some() || file.method(method).is_some() {
        return analysis;
    }
    let operator = analyse(&file.grammar, Some(Method::Operator));
    if operator.problems.iter().all(|problem| matches!(problem, Problem::Clash(..))) { operator } else { analysis }
}

/// The cells that stand in the method's way.
pub(super) fn conflicting_cells(analysis: &Analysis) -> Vec<(Symbol, Symbol)> {
    if analysis.table.method() != Method::Mixed {
        return analysis.table.clashes();
    }
    let conflicts = analysis
        .problems
        .iter()
        .filter_map(|problem| if let Problem::Conflict(conflict) = problem { Some(conflict) } else { None });
    let mut cells: Vec<(Symbol, Symbol)> = conflicts.flat_map(|conflict| conflict.cells.iter().copied()).collect();
    cells.sort_unstable();
    cells.dedup();
    cells
}

fn signs(cell: Cell) -> String {
    cell.iter().map(Relation::sign).collect()
}

pub(super) fn table(
    file: &GrammarFile,
    method: Option<Method>,
    format: TableFormat,
    output: &mut Output,
) -> Result<Answer> {
    let analysis = for_display(file, method);
    let (table, conflicts) = (&analysis.table, conflicting_cells(&analysis));
    let (symbols, name) = (table.symbols(), |symbol: Symbol| table.grammar().name(symbol));
    if format == TableFormat::Json {
        let cells = symbols.iter().flat_map(|&left| symbols.iter().map(move |&right| (left, right)));
        let relations = cells.flat_map(|(left, right)| {
            table.cell(left, right).iter().map(move |relation| json!([name(left), relation.sign(), name(right)]))
        });
        let conflicts: Vec<[&str; 2]> = conflicts.iter().map(|&(left, right)| [name(left), name(right)]).collect();
        output.json(&json!({ "method": table.method().keyword(), "symbols": names(table.grammar(), symbols), "relations": relations.collect::<Value>(), "conflicts": conflicts }))?;
    } else {
        let header = [""].into_iter().chain(names(table.grammar(), symbols)).map(Entry::from).collect();
        let row = |&left: &Symbol| {
            let cells = symbols
                .iter()
                .map(|&right| Entry::Signs(signs(table.cell(left, right)), conflicts.contains(&(left, right))));
            [name(left).into()].into_iter().chain(cells).collect()
        };
        grid::print(&[header].into_iter().chain(symbols.iter().map(row)).collect::<Vec<_>>(), format, output)?;
    }
    if analysis.plan.is_none() && format == TableFormat::Text {
        output.errors(&format!("\n{}\n", file.rendered(&analysis).trim_end()))?;
    } else if analysis.plan.is_none() {
        note(&format!(
            "the {0} method does not take this grammar; `precede check --method {0}` says why",
            table.method().keyword()
        ));
    }
    Ok(analysis.plan.is_some().into())
}

pub(super) fn functions(
    file: &GrammarFile,
    method: Option<Method>,
    format: TableFormat,
    output: &mut Output,
) -> Result<Answer> {
    let table = for_display(file, method).table;
    let name = |symbol: Symbol| table.grammar().name(symbol);
    match precedence_functions(&table) {
        Functions::Values(values) if format == TableFormat::Json => {
            let object = |pick: fn(usize, usize) -> usize| {
                values
                    .iter()
                    .map(|&(symbol, f, g)| (name(symbol).into(), json!(pick(f, g))))
                    .collect::<Map<String, Value>>()
            };
            output.json(&json!({ "f": object(|f, _| f), "g": object(|_, g| g), "cycle": null }))?;
        }
        Functions::Values(values) => {
            let rows = values
                .iter()
                .map(|&(symbol, f, g)| vec![name(symbol).into(), f.to_string().into(), g.to_string().into()]);
            grid::print(
                &[["", "f", "g"].map(Entry::from).into()].into_iter().chain(rows).collect::<Vec<_>>(),
                format,
                output,
            )?;
        }
        Functions::Cycle(cycle) => {
            let show = |function: Function| match function {
                Function::F(symbol) => format!("f({})", name(symbol)),
                Function::G(symbol) => format!("g({})", name(symbol)),
            };
            let chain: Vec<String> = cycle
                .iter()
                .flat_map(|&(function, relation)| [show(function), relation.sign().into()])
                .chain([show(cycle[0].0)])
                .collect();
            if format == TableFormat::Json {
                output.json(&json!({ "f": null, "g": null, "cycle": chain }))?;
            } else {
                grid::print(
                    &[
                        vec!["no precedence functions exist, because of this cycle:".into()],
                        vec![chain.join(" ").into()],
                    ],
                    format,
                    output,
                )?;
            }
            return Ok(Answer::No);
        }
    }
    Ok(Answer::Yes)
}

/// Each relation of a cell with a reason for it, and that reason's line.
fn reasons(file: &GrammarFile, table: &Table, left: Symbol, right: Symbol) -> Vec<(Relation, String, Option<usize>)> {
    let [left_name, right_name] = [left, right].map(|symbol| table.grammar().name(symbol));
    let line = |rule| file.location(Subject::Rule(rule)).line;
    let mut reasons: Vec<_> = table
        .reasons(left, right)
        .map(|fact| (fact.relation, show_fact(table, fact, left_name, right_name), fact.rule.map(line)))
        .collect();
    reasons.sort_by_key(|reason| reason.0);
    reasons.dedup();
    reasons
}

pub(super) fn explain(
    file: &GrammarFile,
    method: Option<Method>,
    words: [&str; 2],
    format: Format,
    output: &mut Output,
) -> Result<Answer> {
    let table = for_display(file, method).table;
    let (grammar, method) = (table.grammar(), table.method().keyword());
    let find = |word: &str| {
        let by = |spell: fn(&str) -> String| {
            table.symbols().iter().copied().find(|&symbol| spell(grammar.name(symbol)) == spell(word))
        };
        by(str::to_owned).or_else(|| by(unquoted)).ok_or_else(|| {
            match grammar.nonterminals().any(|symbol| grammar.name(symbol) == word) {
                true if table.method() == Method::Operator => {
                    Failure::bad(format!("the operator table has only terminals; for `{word}`, add `--method simple`"))
                }
                _ => Failure::bad(format!(
                    "the {method} table has no symbol `{word}`; it has {}",
                    names(grammar, table.symbols()).join(" ")
                )),
            }
        })
    };
    let (left, right) = (find(words[0])?, find(words[1])?);
    let (cell, reasons, [a, b]) =
        (table.cell(left, right), reasons(file, &table, left, right), [left, right].map(|symbol| grammar.name(symbol)));
    if format == Format::Json {
        let entries = reasons
            .iter()
            .map(|(relation, reason, line)| json!({ "relation": relation.sign(), "reason": reason, "line": line }));
        output.json(&json!({ "method": method, "relations": cell.iter().map(Relation::sign).collect::<Vec<_>>(), "reasons": entries.collect::<Value>() }))?;
        return Ok(Answer::Yes);
    }
    for (relation, reason, line) in &reasons {
        writeln!(
            output,
            "{a} {} {b}  from {reason}{}",
            relation.sign(),
            line.map(|line| format!("  (line {line})")).unwrap_or_default()
        )?;
    }
    match signs(cell).as_str() {
        _ if reasons.is_empty() => writeln!(
            output,
            "the {method} table has no relation between `{a}` and `{b}`: no rule lets the second come next"
        )?,
        _ if cell == table.unsettled(left, right) => {}
        "" => writeln!(output, "`nonassoc` makes this cell an error")?,
        signs => writeln!(output, "the declared levels settle this cell for `{signs}`")?,
    }
    Ok(Answer::Yes)
}
