//! The parser of a grammar that has no conflict.

use std::fmt;
use std::sync::{Arc, OnceLock};

use crate::moves::Moves;
use crate::stack_tests::StackTests;
use crate::{Augmented, Automaton, Decision, Row, Symbol, Table, TestId};

/// A parser: a precedence table, and what decides where a cell of that leaves a choice.
///
/// [`row`](Self::row) and [`test`](Self::test) give it in a form without states, in which each step depends only
/// on the stack and the next token. On a text of the language that form makes the moves of a canonical LR(1)
/// parser. On other texts it may run on past the error, but since every handle is checked it never accepts.
/// It is worked out at the first call, which can take seconds for thousands of rules.
#[derive(Clone)]
pub struct Plan {
    /// The grammar whose symbols and rules the decisions name.
    pub augmented: Augmented,
    automaton: Automaton,
    moves: Arc<Moves>,
    table: Table,
    stack_tests: OnceLock<StackTests>,
}

impl Plan {
    /// Returns `None` if the grammar needs too many states.
    pub(crate) fn new(moves: Arc<Moves>, table: &Table) -> Option<Self> {
        let (augmented, automaton) = (moves.augmented.clone(), Automaton::new(&moves, table)?);
        Some(Self { augmented, automaton, moves, table: table.clone(), stack_tests: OnceLock::new() })
    }

    /// The states that generated parsers keep.
    #[doc(hidden)]
    pub fn automaton(&self) -> &Automaton {
        &self.automaton
    }

    fn stack_tests(&self) -> &StackTests {
        self.stack_tests.get_or_init(|| StackTests::new(&self.moves, &self.table))
    }

    /// The row of a symbol.
    pub fn row(&self, top: Symbol) -> &Row {
        &self.stack_tests().rows[top.index()]
    }

    /// The arms of a test, sorted. Any other symbol means that the text is in error, so the parser
    /// is free to take any arm.
    pub fn test(&self, test: TestId) -> &[(Symbol, Decision)] {
        &self.stack_tests().tests[test.index()]
    }

    /// The number of tests.
    pub fn test_count(&self) -> usize {
        self.stack_tests().tests.len()
    }

    /// Whether tests can read arbitrarily far down the stack.
    pub fn loops(&self) -> bool {
        let mut bounded = vec![false; self.stack_tests().tests.len()];
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (index, arms) in self.stack_tests().tests.iter().enumerate().rev() {
                let ends = |(_, decision): &(Symbol, Decision)| !matches!(decision, Decision::Test(next) if !bounded[next.index()]);
                if !bounded[index] && arms.iter().all(ends) {
                    (bounded[index], changed) = (true, true);
                }
            }
        }
        bounded.contains(&false)
    }
}

impl fmt::Debug for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Plan").field("augmented", &self.augmented).finish_non_exhaustive()
    }
}
