//! Grammars as data, and everything Precede works out about them.
//!
//! The stages, each in a module of its own:
//!
//! 1. A [`Grammar`] holds symbols, rules, levels and start symbols. [`defects`] finds the rules
//!    that derive nothing or derive themselves.
//! 2. [`Sets`] are leading, trailing, head, tail, first and follow.
//! 3. A [`Table`] holds the precedence relations of one [`Method`].
//! 4. [`analyse`] chooses the method and returns a [`Plan`], or the [`Problem`]s that forbid one.
//!
//! A plan accepts exactly its grammar's language, and gives Bison's tree where levels are declared.
//! The size of a grammar never becomes call depth, and every search is bounded.
//!
//! Programs that only parse depend on `precede` instead.

mod advice;
mod analysis;
mod augmented;
mod automaton;
mod causes;
mod conflict;
mod decision;
mod defects;
mod example;
mod fix;
mod form;
mod grammar;
mod graph;
mod ids;
mod items;
mod lookahead;
mod method;
mod moves;
mod order;
mod plan;
mod problem;
mod sets;
mod shortest;
mod stack_tests;
mod symbol;
mod symbol_set;
mod table;

#[doc(hidden)]
pub use advice::{Advice, Authorship, Remedy, advise};
pub use analysis::{Analysis, analyse};
pub use augmented::{Augmented, Origin};
pub use conflict::{Choice, Conflict};
pub use decision::{Decision, TestId};
pub use defects::{Defect, defects};
pub use example::{Example, Reading};
pub use fix::Fix;
pub use grammar::{Assoc, Grammar, Level, Rule, RuleId};
#[doc(hidden)]
pub use ids::{FastMap, Interner};
pub use method::Method;
#[doc(hidden)]
pub use order::{CollectVec, Groups, Order};
pub use plan::Plan;
pub use problem::Problem;
pub use sets::Sets;
pub use shortest::Shortest;
pub use stack_tests::Row;
pub use symbol::Symbol;
pub use symbol_set::SymbolSet;
pub use table::{Cell, Fact, Relation, Table};
#[doc(hidden)]
pub use {automaton::Automaton, automaton::State, automaton::StateId, graph::after_a_cycle};
