//! Python's standard library to trees, one file at a time.
//!
//! All three parse the fields of f-strings and work out the values of literals. The example's tree lies in an arena
//! and borrows names and plain strings. The peers' trees own theirs, and ruff also keeps a list of the tokens.

use std::hint::black_box;
use std::time::Instant;

use bumpalo::Bump;
use precede_benches_support::race::{Sampler, heading, race};
use precede_examples::python::tree::{ExprKind, Span};
use precede_examples::python::walk::{Node, nodes};
use ruff_python_ast::visitor::source_order::{SourceOrderVisitor, TraversalSignal};
use ruff_python_ast::{AnyNodeRef, ModModule};
use ruff_python_parser::Parsed;
use ruff_text_size::Ranged;
use rustpython_parser::Parse;
use rustpython_parser::ast::Suite;

use crate::inputs::Files;

const LIBRARY: &str = "/usr/lib/python3.11";

/// Returns the arena, since that is what holds the tree.
fn with_precede(text: &str) -> Option<Bump> {
    let arena = Bump::new();
    black_box(precede_examples::python::parse(text, &arena).ok()?);
    Some(arena)
}

fn with_ruff(text: &str) -> Option<Parsed<ModModule>> {
    ruff_python_parser::parse_module(text).ok()
}

fn with_rustpython(text: &str) -> Option<Suite> {
    Suite::parse(text, "").ok()
}

/// Where each statement ends, and the span of each expression. Left out is where ruff departs from Python's `ast`:
/// a definition starts at its decorators, an `elif` is no statement, and a generator leaves a call's parentheses out.
#[derive(Default, PartialEq)]
struct Outline {
    statements: Vec<u32>,
    expressions: Vec<Span>,
}

impl Outline {
    fn sorted(mut self) -> Self {
        self.statements.sort_unstable();
        self.expressions.sort_unstable();
        self
    }
}

impl SourceOrderVisitor<'_> for Outline {
    fn enter_node(&mut self, node: AnyNodeRef<'_>) -> TraversalSignal {
        if node.is_statement() {
            self.statements.push(node.end().into());
        } else if node.is_expression() && !matches!(node, AnyNodeRef::ExprGenerator(_)) {
            self.expressions.push(Span { start: node.start().into(), end: node.end().into() });
        }
        TraversalSignal::Traverse
    }
}

fn assert_alike(name: &str, text: &str) {
    let arena = Bump::new();
    let module = precede_examples::python::parse(text, &arena).unwrap_or_else(|error| panic!("{name}: {error}"));
    let (mut ours, mut theirs) = (Outline::default(), Outline::default());
    for node in nodes(module) {
        match node {
            Node::Stmt(stmt) if !text[stmt.span.start as usize..].starts_with("elif") => {
                ours.statements.push(stmt.span.end)
            }
            Node::Expr(expr) if !matches!(expr.kind, ExprKind::Generator(..)) => ours.expressions.push(expr.span),
            _ => {}
        }
    }
    theirs.visit_body(with_ruff(text).unwrap_or_else(|| panic!("ruff refuses {name}")).suite());
    assert!(ours.sorted() == theirs.sorted(), "ruff builds another tree from {name}");
    assert_eq!(with_rustpython(text).map(|suite| suite.len()), Some(module.len()), "rustpython on {name}");
}

/// Samples the time for all files. Each tree is dropped before the next is built, on the clock or off it.
fn sampler<'a, T: 'a>(files: &'a [(String, String)], parse: fn(&str) -> T, counts_drop: bool) -> Sampler<'a> {
    let time = move |text| {
        let start = Instant::now();
        let _kept = Some(black_box(parse(black_box(text)))).filter(|_| !counts_drop);
        start.elapsed().as_secs_f64()
    };
    Box::new(move || files.iter().map(|(_, text)| time(text.as_str())).sum())
}

pub fn run(_: &Files) {
    let Ok(files) = Files::under(vec![LIBRARY.into()]).map(|library| library.read("py")) else {
        return println!("\nPython is not run: there is no {LIBRARY}");
    };
    files.iter().for_each(|(name, text)| assert_alike(name, text));
    for bad in ["f() = 1", "if x:\ny", "f(a=1, b)", "'\\x'", "f'{a b}'"] {
        assert!(with_precede(bad).is_none() && with_ruff(bad).is_none(), "{bad}");
    }
    let megabytes = files.iter().map(|(_, text)| text.len()).sum::<usize>() as f64 / 1e6;
    let title = format!("Python to a typed tree: {} files, {megabytes:.1} MB", files.len());
    heading(&title, &["timed", "Precede", "ruff", "rustpython"]);
    for (timed, counts_drop) in [("building", false), ("building and dropping", true)] {
        let (seconds, ratios) = race(&mut [
            sampler(&files, with_precede, counts_drop),
            sampler(&files, with_ruff, counts_drop),
            sampler(&files, with_rustpython, counts_drop),
        ]);
        println!("| {timed} | {:.0} MB/s | {:.2} | {:.2} |", megabytes / seconds, ratios[1], ratios[2]);
    }
}
