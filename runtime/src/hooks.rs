//! Ways into a parser for the command line, the tests and the benchmarks.

use alloc::vec::Vec;
use core::ops::Range;

use precede_engine::input::snapshot::EntryPoint;
use precede_engine::lexer::Lexer;
use precede_engine::lexer::scanned::ScannedToken;
use precede_engine::parser::Progress;
use precede_engine::repair::repair;
use precede_engine::repair::tokens::Listed;
use precede_engine::tree::reparse::{Language, RUN};
use precede_format::insertions::InsertionTable;
use precede_format::table::ParseTable;
use precede_format::{END, RuleId, State, Symbol};

use crate::drivers::text::{ReadsText, TextRun};
use crate::drivers::trace::{Action, Trace};
use crate::drivers::{Entry, NoState};
use crate::error::Error;
use crate::parser::Parser;
use crate::tree::Tree;

/// Makes a step without copying the stack, and also gives its rule.
#[inline]
pub fn advance(trace: &mut Trace<'_>) -> Option<(Action, Option<RuleId>)> {
    trace.advance()
}

/// The errors of syntax in a text, each with its repair. Being inline, it is compiled only where it is called.
#[inline]
pub fn errors_in_text(
    table: &'static ParseTable,
    insertions: &'static InsertionTable,
    start: State,
    lexer: Lexer,
    text: &str,
) -> Vec<Error> {
    let language = Language { entry: EntryPoint { table, start, lexer }, insertions, max_depth: usize::MAX, run: RUN };
    let syntax_errors = language.repair(text).syntax_errors;
    syntax_errors.iter().map(|syntax_error| Error::of_syntax(syntax_error.details(Some(text)))).collect()
}

/// The same among these tokens of a text.
#[inline]
pub fn errors_in_tokens(
    table: &'static ParseTable,
    insertions: &'static InsertionTable,
    start: State,
    tokens: &[(Symbol, Range<usize>)],
    text: &str,
) -> Vec<Error> {
    let lexemes = tokens.iter().cloned().chain([(END, text.len()..text.len())]);
    let lexemes: Vec<ScannedToken> =
        lexemes.map(|(kind, span)| ScannedToken { kind, start: span.start, end: span.end }).collect();
    let syntax_errors = repair(Listed::new(insertions, &lexemes), table, insertions, start, usize::MAX).syntax_errors;
    syntax_errors.iter().map(|syntax_error| Error::of_syntax(syntax_error.details(Some(text)))).collect()
}

/// A tree with a checkpoint after every few tokens, so that short texts have many.
pub fn finely_cut_tree<'input, R: Entry<'input, Actions: ReadsText<'input>>>(parser: Parser<R>, text: &str) -> Tree {
    Tree::new::<R>(text, parser.limits, 4)
}

/// Whether the parser has direct code.
pub fn is_direct<'input, R: Entry<'input, Actions: ReadsText<'input>>>(_: Parser<R>) -> bool {
    R::Actions::DIRECT
}

/// Runs direct code alone. An error is the position at which it hands back.
pub fn run_direct<'input, R>(parser: Parser<R>, text: &'input str) -> Result<(), usize>
where
    R: Entry<'input, State: NoState, Actions: ReadsText<'input>>,
{
    let mut run = TextRun::<R::Actions>::new(text, R::START, parser.limits, false);
    match R::Actions::DIRECT.then(|| run.run_direct::<false>(&mut { R::State::NONE })) {
        Some(Ok(Progress::Accepted)) => Ok(()),
        _ => Err(run.cursor.position),
    }
}

/// `parse_parallel` with these ascending cuts, all on this thread.
#[cfg(feature = "parallel")]
pub fn parse_cut<'input, R>(
    parser: Parser<R>,
    text: &'input str,
    cuts: &[usize],
    before_splicing: &mut dyn FnMut(),
) -> Result<R::Output, Error<R::Error>>
where
    R: Entry<'input, State: NoState, Actions: ReadsText<'input>>,
{
    let cuts = if Lexer::of::<R::Actions>().is_sequential() { &[] } else { cuts };
    crate::drivers::parallel::parse_cut::<R>(text, parser.limits, cuts, before_splicing)
}
