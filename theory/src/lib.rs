//! Classic algorithms on context-free grammars.
//!
//! ```
//! use precede_theory::{Budget, Chart, Form, Grammar, ambiguity, transform};
//!
//! let mut grammar = Grammar::default();
//! let (e, plus, a) = (grammar.add_nonterminal("E"), grammar.add_terminal("+"), grammar.add_terminal("a"));
//! grammar.add_rule(e, vec![e, plus, e], None);
//! grammar.add_rule(e, vec![a], None);
//! grammar.add_start(e);
//!
//! let budget = &mut Budget::new(100_000);
//! assert!(Chart::new(&grammar, &[a, plus, a], budget)?.accepts());
//! assert_eq!(ambiguity(&grammar, 10, budget).found.unwrap().sentence, [a, plus, a, plus, a]);
//! let steps = transform(&grammar, Form::Chomsky, budget)?;
//! assert!(Form::Chomsky.holds_for(&steps.last().unwrap().grammar));
//! # Ok::<(), precede_theory::OutOfBudget>(())
//! ```
//!
//! Everything here takes any grammar, with empty rules, cycles and useless symbols. It works from
//! the grammar's first start symbol, and panics if there is none. Declared levels play no part.
//! Whatever can blow up takes a [`Budget`], and nothing recurses on the size of its input.

mod binary;
mod budget;
mod combine;
mod cyk;
mod form;
mod functions;
mod hierarchy;
mod language;
mod neighbours;
mod random;
mod search;
mod transform;
mod tree;

pub use budget::{Budget, OutOfBudget};
pub use combine::{concatenation, reversal, star, union};
pub use cyk::Chart;
pub use form::Form;
pub use functions::{Function, Functions, precedence_functions};
pub use hierarchy::{ChomskyType, chomsky_type};
pub use language::{Ambiguity, Difference, Searched, ambiguity, difference, shortest_sentences};
#[doc(hidden)]
pub use neighbours::sentence_with;
pub use precede_grammar::{Grammar, RuleId, Symbol};
pub use random::random_sentences;
pub use search::{Strategy, search};
pub use transform::{Step, transform};
pub use tree::{Node, NodeId, Tree};

fn start(grammar: &Grammar) -> Symbol {
    *grammar.starts().first().expect("the grammar has a start symbol")
}
