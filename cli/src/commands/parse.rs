//! `parse`.

use std::io::Write;
use std::ops::Range;

use precede::__private::{Excerpt, line_and_column};
use precede_codegen::internal::decode;
use precede_grammar::{Grammar, Symbol, analyse};
use precede_theory::{Budget, Chart, OutOfBudget, Strategy, Tree, search};
use serde_json::{Value, json};

use super::precedence::Run;
use super::recover;
use crate::arguments::{Algorithm, Parse, TableFormat, TreeFormat, View};
use crate::output::grid::{self, Entry};
use crate::output::tree::Shown;
use crate::output::{Output, names, note, spaced, with_budget};
use crate::read::sentence::{Sentence, split};
use crate::read::{GrammarFile, standard_input};
use crate::{Answer, Failure, Result};

/// The working grows with the square of the input, so for longer ones it must be asked for.
const MAX_SHOWN_TOKENS: usize = 50;
/// JSON readers commonly refuse to nest deeper than twice this.
const MAX_SHOWN_DEPTH: usize = 60;

/// Stack, relation, rest of the input, and action.
type TraceRow<'a> = (Vec<&'a str>, String, Vec<&'a str>, String);

/// What an algorithm found out.
#[derive(Default)]
struct Findings<'a> {
    tree: Option<Tree>,
    /// The place of the error and the tokens expected there, if the algorithm can tell.
    error: Option<(Range<usize>, Vec<&'static str>)>,
    /// If they were asked for.
    all_errors: Option<Vec<precede::Error>>,
    run: Option<Run<'a>>,
    chart: Option<Chart<'a>>,
}

fn text(arguments: &Parse) -> Result<String> {
    let (name, bytes) = match (&arguments.input, &arguments.text_file) {
        (Some(input), _) => return Ok(input.trim_start_matches('\u{FEFF}').into()),
        (None, Some(path)) if path.as_os_str() != "-" => (
            path.display().to_string(),
            std::fs::read(path).map_err(|error| {
                Failure::bad(format!(
                    "cannot read {}: {error}; to parse a text itself, give it with `--input`",
                    path.display()
                ))
            })?,
        ),
        _ if arguments.grammar.file.as_os_str() == "-" => {
            return Err(Failure::bad("standard input holds the grammar, so give the text with `--input`"));
        }
        _ => ("standard input".into(), standard_input()?),
    };
    decode(&bytes).map_err(|(line, cause)| Failure::bad(format!("{name}:{line}: {cause}")))
}

pub(super) fn run(file: &GrammarFile, arguments: &Parse, output: &mut Output) -> Result<Answer> {
    let (grammar, text, method) = (&file.grammar, text(arguments)?, file.method(arguments.grammar.method));
    let sentence = split(file, &text)?;
    let asked = arguments
        .algorithm
        .or((method.is_some() || arguments.recover).then_some(Algorithm::Precedence))
        .or(arguments.show.contains(&View::Triangle).then_some(Algorithm::Cyk));
    let analysis = asked.is_none_or(|asked| asked == Algorithm::Precedence).then(|| analyse(grammar, method));
    let mut findings =
        Findings { error: sentence.unknown.clone().map(|span| (span, Vec::new())), ..Findings::default() };
    let mut algorithm = asked.unwrap_or(Algorithm::Precedence);
    match analysis.as_ref().map(|analysis| (analysis, &analysis.plan)) {
        Some((analysis, Some(plan))) => {
            // Programs that read the JSON match on the grammar's own names.
            let named = file.original.as_ref().filter(|_| !matches!(arguments.format, TreeFormat::Json));
            let run = Run::new(grammar, plan, &analysis.table, &sentence, named.map(|(_, checked)| &checked.model))
                .ok_or_else(|| Failure::bad("the grammar is too large for a precedence parser"))?;
            match run.tree() {
                Ok(tree) => findings.tree = Some(tree),
                Err((at, expected)) => {
                    findings.error = Some((
                        sentence.spans.get(at).or(sentence.unknown.as_ref()).cloned().unwrap_or(text.len()..text.len()),
                        expected,
                    ))
                }
            }
            findings.run = Some(run);
        }
        Some((analysis, None)) if asked.is_some() || arguments.show.contains(&View::Trace) => {
            let explanation = file.rendered(analysis)
                + "there is no precedence parser for this grammar; `--algorithm cyk` takes any\n";
            match arguments.format {
                TreeFormat::Json => output.json(&json!({ "accepted": false, "error": { "message": explanation } }))?,
                _ => output.errors(&explanation)?,
            }
            return Ok(Answer::No);
        }
        Some(_) => {
            note("no precedence method takes this grammar, so CYK is used, which ignores levels");
            algorithm = Algorithm::Cyk;
        }
        None => {}
    }
    for (view, needed, flag) in
        [(View::Trace, Algorithm::Precedence, "precedence"), (View::Triangle, Algorithm::Cyk, "cyk")]
    {
        if arguments.show.contains(&view) && algorithm != needed {
            return Err(Failure::bad(format!("only `--algorithm {flag}` can show that")));
        }
    }
    if arguments.recover {
        let run = findings.run.as_ref().ok_or_else(|| Failure::bad("only `--algorithm precedence` can recover"))?;
        findings.all_errors = Some(recover::errors(file, &run.loaded, &text)?);
    }
    if algorithm != Algorithm::Precedence && sentence.unknown.is_none() {
        let limit = arguments.budget.unwrap_or(if algorithm == Algorithm::Cyk { 1_000_000_000 } else { 50_000_000 });
        findings = with_budget(limit, |budget| general(grammar, &sentence.symbols, algorithm, budget))
            .map_err(|_| Failure::Budget(limit))?;
    }
    let texts: Vec<&str> = sentence.spans.iter().filter(|_| sentence.lexed).map(|span| &text[span.clone()]).collect();
    let report = Report {
        grammar,
        text: &text,
        sentence: &sentence,
        texts: &texts,
        views: views(arguments, &findings, &sentence),
        findings,
    };
    match (arguments.format, report.shown()) {
        (TreeFormat::Text, _) => report.text(output)?,
        (TreeFormat::Json, _) => report.json(output)?,
        (TreeFormat::Dot, Some(tree)) => tree.dot(output)?,
        (TreeFormat::Dot, None) => writeln!(output, "// rejected\ndigraph tree {{}}")?,
    }
    Ok(report.findings.tree.is_some().into())
}

/// Runs one of the algorithms that take any grammar.
fn general<'g>(
    grammar: &'g Grammar,
    sentence: &[Symbol],
    algorithm: Algorithm,
    budget: &mut Budget<'_>,
) -> std::result::Result<Findings<'g>, OutOfBudget> {
    let strategy = match algorithm {
        Algorithm::TopDownBreadth => Strategy::TopDownBreadth,
        Algorithm::TopDownDepth => Strategy::TopDownDepth,
        Algorithm::BottomUpBreadth => Strategy::BottomUpBreadth,
        Algorithm::BottomUpDepth => Strategy::BottomUpDepth,
        Algorithm::Cyk | Algorithm::Precedence => {
            let chart = Chart::new(grammar, sentence, budget)?;
            return Ok(Findings {
                tree: chart.trees(budget)?.into_iter().next(),
                chart: Some(chart),
                ..Findings::default()
            });
        }
    };
    Ok(Findings { tree: search(grammar, sentence, strategy, budget)?, ..Findings::default() })
}

fn views(arguments: &Parse, findings: &Findings<'_>, sentence: &Sentence) -> Vec<View> {
    let is_deep = findings.tree.as_ref().is_some_and(|tree| tree.walk().any(|(_, depth)| depth > MAX_SHOWN_DEPTH));
    match arguments.format {
        _ if !arguments.show.is_empty() => arguments.show.clone(),
        _ if sentence.symbols.len() > MAX_SHOWN_TOKENS || is_deep => Vec::new(),
        TreeFormat::Json => vec![View::Trace, View::Triangle, View::Tree, View::Leftmost, View::Rightmost],
        _ if findings.run.is_some() || findings.chart.is_some() => vec![View::Trace, View::Triangle, View::Tree],
        _ => vec![View::Leftmost, View::Tree],
    }
}

struct Report<'a> {
    grammar: &'a Grammar,
    text: &'a str,
    sentence: &'a Sentence,
    texts: &'a [&'a str],
    views: Vec<View>,
    findings: Findings<'a>,
}

impl Report<'_> {
    fn shown(&self) -> Option<Shown<'_>> {
        self.findings.tree.as_ref().map(|tree| Shown { grammar: self.grammar, tree, texts: self.texts })
    }

    fn trace(&self) -> Option<Vec<TraceRow<'_>>> {
        let unknown = self.sentence.unknown.clone().map(|_| "…");
        let row = |step: precede::Step| {
            let rest = names(self.grammar, &self.sentence.symbols[step.span.start.min(self.sentence.symbols.len())..]);
            (
                step.stack,
                step.relation.map(|relation| relation.to_string()).unwrap_or_default(),
                rest.into_iter().chain(unknown).chain(["$"]).collect(),
                step.action.to_string(),
            )
        };
        Some(self.findings.run.as_ref()?.steps().map(row).collect())
    }

    /// By length, then by start.
    fn triangle(&self) -> Option<Vec<Vec<Vec<&str>>>> {
        let (chart, len) = (self.findings.chart.as_ref()?, self.sentence.symbols.len());
        Some(
            (1..=len)
                .map(|length| (0..=len - length).map(|start| names(self.grammar, &chart.cell(start, length))).collect())
                .collect(),
        )
    }

    fn derivation(&self, view: View) -> Option<Vec<Vec<&str>>> {
        let (tree, name) = (self.findings.tree.as_ref()?, |form: Vec<Symbol>| names(self.grammar, &form));
        Some(if view == View::Leftmost {
            tree.leftmost().map(name).collect()
        } else {
            tree.rightmost().map(name).collect()
        })
    }

    /// The name of the token at `span`, if the lexer found it and it has one.
    fn token_name(&self, span: &Range<usize>) -> Option<&str> {
        let index = self.sentence.spans.iter().position(|other| other == span).filter(|_| self.sentence.lexed)?;
        Some(self.grammar.name(self.sentence.symbols[index])).filter(|name| !name.starts_with('"'))
    }

    fn message(&self, span: &Range<usize>, expected: &[&str]) -> String {
        let found = match self.text[span.clone()].chars().take(40).collect::<String>() {
            _ if span.is_empty() && Some(span) == self.sentence.unknown.as_ref() => {
                return "this line goes back to no open level, or its depth depends on the width of a tab".into();
            }
            _ if span.is_empty()
                && span.start < self.text.len()
                && let Some(name) = self.token_name(span) =>
            {
                format!("found {name}")
            }
            found if found.is_empty() => "found end of input".into(),
            found if Some(span) == self.sentence.unknown.as_ref() && found.trim().is_empty() => {
                format!("{found:?} is no terminal of the grammar, and no `skip` takes it")
            }
            found if Some(span) == self.sentence.unknown.as_ref() => format!("{found:?} is no terminal of the grammar"),
            found if let Some(name) = self.token_name(span) => format!("found {found:?}, read as {name}"),
            found => format!("found {found:?}"),
        };
        if expected.is_empty() { found } else { format!("{found}; expected {}", expected.join(" or ")) }
    }

    fn text(&self, output: &mut Output) -> Result<()> {
        for &view in &self.views {
            match view {
                View::Trace if let Some(steps) = self.trace() => {
                    let rows = steps.into_iter().map(|(stack, relation, input, action)| {
                        [stack.join(" "), relation, input.join(" "), action].map(Entry::Text).into()
                    });
                    grid::print(
                        &[["stack", "", "input", "action"].map(Entry::from).into()]
                            .into_iter()
                            .chain(rows)
                            .collect::<Vec<_>>(),
                        TableFormat::Text,
                        output,
                    )?;
                }
                View::Triangle if let Some(rows) = self.triangle() => {
                    let header =
                        [""].into_iter().chain(names(self.grammar, &self.sentence.symbols)).map(Entry::from).collect();
                    let row = |(length, cells): (usize, Vec<Vec<&str>>)| {
                        [format!("length {length}:")]
                            .into_iter()
                            .chain(cells.iter().map(|cell| format!("{{{}}}", cell.join(" "))))
                            .map(Entry::Text)
                            .collect()
                    };
                    grid::print(
                        &[header].into_iter().chain((1..).zip(rows).map(row)).collect::<Vec<_>>(),
                        TableFormat::Text,
                        output,
                    )?;
                }
                View::Tree if let Some(tree) = self.shown() => tree.text(output)?,
                View::Leftmost | View::Rightmost if let Some(forms) = self.derivation(view) => {
                    writeln!(output, "{} derivation:", if view == View::Leftmost { "leftmost" } else { "rightmost" })?;
                    writeln!(output, "  {}", forms.iter().map(|form| spaced(form)).collect::<Vec<_>>().join("\n⇒ "))?;
                }
                _ => continue,
            }
            writeln!(output)?;
        }
        match &self.findings.error {
            Some(_) if let Some(errors) = &self.findings.all_errors => {
                errors.iter().try_for_each(|error| writeln!(output, "rejected at {}", error.render(self.text)))?
            }
            Some((span, expected)) => {
                let (line, column) = line_and_column(self.text, span.start);
                writeln!(
                    output,
                    "rejected at line {line}, column {column}: {}\n{}",
                    self.message(span, expected),
                    Excerpt::new(self.text, span.clone())
                )?;
            }
            None => writeln!(output, "{}", if self.findings.tree.is_some() { "accepted" } else { "rejected" })?,
        }
        Ok(())
    }

    /// Written field by field, since a deep tree is no `Value` that could be dropped safely.
    fn json(&self, output: &mut Output) -> Result<()> {
        write!(output, "{{\"accepted\":{}", self.findings.tree.is_some())?;
        if let Some((span, expected)) = &self.findings.error {
            let (line, column) = line_and_column(self.text, span.start);
            write!(
                output,
                ",\"error\":{}",
                json!({ "line": line, "column": column, "message": self.message(span, expected), "expected": expected })
            )?;
        }
        if let Some(errors) = &self.findings.all_errors {
            write!(output, ",\"errors\":{}", errors.iter().map(recover::json).collect::<Value>())?;
        }
        let step = |(stack, relation, input, action)| json!({ "stack": stack, "relation": relation, "input": input, "action": action });
        for &view in &self.views {
            let (key, value) = match view {
                View::Trace => {
                    ("trace", self.trace().map(|steps| steps.into_iter().map(step).collect::<Value>().to_string()))
                }
                View::Triangle => ("triangle", self.triangle().map(|rows| json!(rows).to_string())),
                View::Tree => ("tree", self.shown().map(|tree| tree.json())),
                View::Leftmost => ("leftmost", self.derivation(view).map(|forms| json!(forms).to_string())),
                View::Rightmost => ("rightmost", self.derivation(view).map(|forms| json!(forms).to_string())),
            };
            value.map_or(Ok(()), |value| write!(output, ",\"{key}\":{value}"))?;
        }
        Ok(writeln!(output, "}}")?)
    }
}
