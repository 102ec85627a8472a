//! The steps of a parse, for debugging a grammar.

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use precede_engine::parser::stepper::Stepper;
use precede_engine::sinks::textbook::Textbook;
use precede_format::{END, RuleId, Symbol};

use crate::table::{Method, Relation, Table};

/// What the parser does in one [`Step`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Action {
    /// Pushes the next token.
    Shift,
    /// Replaces symbols on top of the stack.
    #[non_exhaustive]
    Reduce {
        /// The rule's left side.
        left: &'static str,
        /// The rule's right side.
        right: Vec<&'static str>,
    },
    /// The text is a sentence.
    Accept,
    /// The next token cannot continue the text.
    Error,
}

impl fmt::Display for Action {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Shift => f.write_str("shift"),
            Self::Reduce { left, right } if right.is_empty() => write!(f, "reduce {left} -> ε"),
            Self::Reduce { left, right } => write!(f, "reduce {left} -> {}", right.join(" ")),
            Self::Accept => f.write_str("accept"),
            Self::Error => f.write_str("error"),
        }
    }
}

/// One step of a parse. It displays as one line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// The stack before the step, from `$` upwards.
    pub stack: Vec<&'static str>,
    /// The table's cell for the top of the stack and the next token. Under the operator method,
    /// the topmost terminal counts.
    pub relation: Option<Relation>,
    /// The next token, or `$`.
    pub next: &'static str,
    /// Where that token is.
    pub span: Range<usize>,
    /// What is done.
    pub action: Action,
}

impl fmt::Display for Step {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:40} ", self.stack.join(" "))?;
        match self.relation {
            Some(relation) => write!(f, "{relation:3}")?,
            None => f.write_str("   ")?,
        }
        write!(f, " {:12} {}", self.next, self.action)
    }
}

/// The iterator that [`Parser::trace`](crate::Parser::trace) returns.
#[must_use = "iterators are lazy"]
pub struct Trace<'a> {
    parser: Stepper,
    table: Table,
    /// The symbols from the bottom marker up, after the moves that have been shown.
    stack: Vec<Symbol>,
    tokens: Box<dyn Iterator<Item = (Symbol, Range<usize>)> + 'a>,
    /// The next token, or `None` once the trace is over.
    next: Option<(Symbol, Range<usize>)>,
    /// The moves for that token that have yet to be shown. Unless they end in its shift, it is an error.
    moves: VecDeque<Option<RuleId>>,
}

/// Traces a parser over the kinds and spans of tokens. The end is added if they lack it.
pub fn trace_kinds<'a>(
    parser: Stepper,
    table: Table,
    tokens: impl Iterator<Item = (Symbol, Range<usize>)> + 'a,
) -> Trace<'a> {
    let (stack, tokens) = ([parser.top()].into(), Box::new(tokens));
    let mut trace = Trace { parser, table, stack, tokens, next: None, moves: VecDeque::new() };
    trace.read(0);
    trace
}

impl Trace<'_> {
    /// Makes a step without copying the stack, and also gives its rule.
    #[inline]
    pub(crate) fn advance(&mut self) -> Option<(Action, Option<RuleId>)> {
        let (table, (kind, span)) = (self.parser.table, self.next.take()?);
        let Some(next_move) = self.moves.pop_front() else { return Some((Action::Error, None)) };
        let Some(rule) = next_move.map(|rule| table.rule(rule)) else {
            self.stack.push(kind);
            self.read(span.end);
            return Some((Action::Shift, None));
        };
        if rule.left() == table.accept() {
            return Some((if kind == END { Action::Accept } else { Action::Error }, next_move));
        }
        self.stack.splice(self.stack.len() - rule.len().., [rule.left()]);
        self.next = Some((kind, span));
        Some((Action::Reduce { left: table.name(rule.left()), right: self.names(table.right(rule)) }, next_move))
    }

    fn names(&self, symbols: impl Iterator<Item = Symbol>) -> Vec<&'static str> {
        symbols.map(|symbol| self.parser.table.name(symbol)).collect()
    }

    #[inline]
    fn read(&mut self, end: usize) {
        let kind = self.next.insert(self.tokens.next().unwrap_or((END, end..end))).0;
        let listener = |next_move: Option<RuleId>| {
            self.moves.push_back(next_move);
            true
        };
        let (table, top) = (self.parser.table, self.stack[self.stack.len() - 1]);
        self.parser.tell(kind, &mut Textbook { table, top, kind, listener });
    }

    #[inline]
    fn relation(&self, next: Symbol) -> Option<Relation> {
        let (table, stack) = (self.parser.table, &self.stack);
        if self.table.method() != Method::Operator {
            return self.table.relation(table.name(stack[stack.len() - 1]), table.name(next));
        }
        // A token is in its prefix form if the stack beneath it relates to that form alone.
        let form = |row: &'static str, token: Symbol, after_operand: bool| {
            let name = table.name(token);
            let prefix =
                self.table.symbols().iter().copied().find(|symbol| symbol.strip_prefix("prefix ") == Some(name));
            prefix.filter(|prefix| !after_operand && self.table.relation(row, prefix).is_some()).unwrap_or(name)
        };
        let (mut row, mut after_operand) = ("$", false);
        for &symbol in &stack[1..] {
            if table.is_token(symbol) {
                row = form(row, symbol, after_operand);
            }
            after_operand = !table.is_token(symbol);
        }
        self.table.relation(row, form(row, next, after_operand))
    }
}

impl Iterator for Trace<'_> {
    type Item = Step;

    #[inline]
    fn next(&mut self) -> Option<Step> {
        let (kind, span) = self.next.clone()?;
        let (stack, relation) = (self.names(self.stack.iter().copied()), self.relation(kind));
        Some(Step { stack, relation, next: self.parser.table.name(kind), span, action: self.advance()?.0 })
    }
}

impl fmt::Debug for Trace<'_> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Trace").finish_non_exhaustive()
    }
}
