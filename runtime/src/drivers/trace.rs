//! The steps of a parse, for debugging a grammar.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use precede_engine::machine::decide;
use precede_engine::tables::END;
use precede_engine::tables::plan::Plan;
use precede_engine::viable::Recogniser;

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

/// A step of the textbook's parser.
enum Move {
    Shift,
    Reduce(u16),
}

/// The iterator that [`Parser::trace`](crate::Parser::trace) returns.
#[must_use = "iterators are lazy"]
pub struct Trace<'a> {
    plan: &'static Plan,
    table: Table,
    recogniser: Recogniser,
    tokens: Box<dyn Iterator<Item = (u16, Range<usize>)> + 'a>,
    /// The next token, or `None` once the trace is over.
    next: Option<(u16, Range<usize>)>,
}

/// Traces a plan over the kinds and spans of tokens. The end is added if they lack it.
pub fn trace_kinds<'a>(
    plan: &'static Plan,
    table: Table,
    bottom: u16,
    tokens: impl Iterator<Item = (u16, Range<usize>)> + 'a,
) -> Trace<'a> {
    let mut trace =
        Trace { plan, table, recogniser: Recogniser::new(plan, bottom), tokens: Box::new(tokens), next: None };
    trace.read(0);
    trace
}

impl Trace<'_> {
    /// For tests: how many stack symbols looping tests have read, beyond a fixed number in each step.
    #[inline]
    pub(crate) fn far_reads(&self) -> usize {
        self.recogniser.far_reads()
    }

    /// Makes a step without copying the stack, and also gives the number of its rule.
    #[inline]
    pub(crate) fn advance(&mut self) -> Option<(Action, Option<u16>)> {
        let (kind, span) = self.next.clone()?;
        let (action, rule) = match self.textbook_step(kind) {
            Some(Move::Shift) => (Action::Shift, None),
            Some(Move::Reduce(number)) => {
                let rule = self.plan.rule(number);
                let action = match (rule.left() == self.plan.accept(), kind) {
                    (true, END) => Action::Accept,
                    (true, _) => Action::Error,
                    (false, _) => {
                        Action::Reduce { left: self.plan.name(rule.left()), right: self.names(self.plan.right(rule)) }
                    }
                };
                (action, Some(number))
            }
            None => (Action::Error, None),
        };
        match action {
            Action::Shift => self.read(span.end),
            Action::Reduce { .. } => {}
            Action::Accept | Action::Error => self.next = None,
        }
        Some((action, rule))
    }

    /// Makes only the first of the steps that the plan has fused. It will decide on the rest again.
    #[inline]
    fn textbook_step(&mut self, kind: u16) -> Option<Move> {
        let (step, top) = (self.recogniser.decide(kind), self.recogniser.top());
        let rule = match step {
            _ if step.label() != top => self.plan.unit_rules(top, step.label()).next()?,
            decide::Step::Reduce(reduction, _) => self.plan.origin(reduction.number),
            _ => return self.recogniser.step(kind).map(|_| Move::Shift),
        };
        self.recogniser.reduce(rule).then_some(Move::Reduce(rule))
    }

    fn names(&self, symbols: impl Iterator<Item = u16>) -> Vec<&'static str> {
        symbols.map(|symbol| self.plan.name(symbol)).collect()
    }

    #[inline]
    fn read(&mut self, end: usize) {
        self.next = Some(self.tokens.next().unwrap_or((END, end..end)));
    }

    #[inline]
    fn relation(&self, next: u16) -> Option<Relation> {
        let (plan, stack) = (self.plan, self.recogniser.symbols());
        if self.table.method() != Method::Operator {
            return self.table.relation(plan.name(stack[stack.len() - 1]), plan.name(next));
        }
        // A token is in its prefix form if the stack beneath it relates to that form alone.
        let form = |row: &'static str, token: u16, after_operand: bool| {
            let name = plan.name(token);
            let prefix =
                self.table.symbols().iter().copied().find(|symbol| symbol.strip_prefix("prefix ") == Some(name));
            prefix.filter(|prefix| !after_operand && self.table.relation(row, prefix).is_some()).unwrap_or(name)
        };
        let (mut row, mut after_operand) = ("$", false);
        for &symbol in &stack[1..] {
            if plan.is_token(symbol) {
                row = form(row, symbol, after_operand);
            }
            after_operand = !plan.is_token(symbol);
        }
        self.table.relation(row, form(row, next, after_operand))
    }
}

impl Iterator for Trace<'_> {
    type Item = Step;

    #[inline]
    fn next(&mut self) -> Option<Step> {
        let (kind, span) = self.next.clone()?;
        let (stack, relation) = (self.names(self.recogniser.symbols().iter().copied()), self.relation(kind));
        Some(Step { stack, relation, next: self.plan.name(kind), span, action: self.advance()?.0 })
    }
}

impl fmt::Debug for Trace<'_> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Trace").finish_non_exhaustive()
    }
}
