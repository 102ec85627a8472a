//! Rewriting a grammar into a normal form, step by step.

mod chomsky;
mod clean;
pub(crate) mod draft;
mod greibach;
mod left_recursion;
mod operator;
mod stratify;

use precede_grammar::Grammar;

use self::draft::Draft;
use crate::budget::Result;
use crate::{Budget, Form};

/// The grammar after one stage of a [`transform`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// What the stage dealt with, such as `empty rules`.
    pub title: &'static str,
    /// It has the same language, and its terminals keep their ids.
    pub grammar: Grammar,
}

type Stage = (&'static str, fn(&mut Draft, &mut Budget<'_>) -> Result<()>);

const NEW_START: Stage = ("new start", clean::isolate_start);
const EMPTY: Stage = ("empty rules", clean::remove_empty_rules);
const UNIT: Stage = ("unit rules", clean::remove_unit_rules);
const USELESS: Stage = ("useless symbols", clean::remove_useless);
const LONG: Stage = ("long rules", chomsky::split_long_rules);
const CORNERS: Stage = ("left corners", greibach::turn_left_corners);
const LEADING: Stage = ("leading nonterminals", greibach::substitute_leading);

/// Rewrites a grammar into `form`. The last step holds the result. Declared levels are not carried over.
///
/// # Errors
/// If the budget runs out. A step is one symbol written.
pub fn transform(grammar: &Grammar, form: Form, budget: &mut Budget<'_>) -> Result<Vec<Step>> {
    let stages: &[Stage] = match form {
        Form::NoEmpty => &[EMPTY],
        Form::NoUnit => &[EMPTY, UNIT],
        Form::NoUseless => &[
            ("symbols that derive nothing", clean::remove_unproductive),
            ("unreachable symbols", clean::remove_unreachable),
        ],
        Form::NoLeftRecursion => {
            &[EMPTY, ("cycles", clean::remove_cycles), USELESS, ("left recursion", left_recursion::remove)]
        }
        Form::Chomsky => &[NEW_START, EMPTY, UNIT, USELESS, LONG],
        Form::Greibach => {
            &[NEW_START, EMPTY, UNIT, USELESS, CORNERS, LEADING, ("inner terminals", greibach::wrap_inner_terminals)]
        }
        Form::Operator => &[
            EMPTY,
            ("substitution", operator::substitute),
            ("adjacent nonterminals", operator::split_off_last_terminals),
        ],
        Form::OperatorGreibach => &[
            NEW_START,
            EMPTY,
            UNIT,
            USELESS,
            LONG,
            CORNERS,
            LEADING,
            ("adjacent nonterminals", operator::split_off_first_terminals),
        ],
        Form::Stratified => &[EMPTY, USELESS, ("wrapper rules", stratify::add_wrappers)],
    };
    let mut draft = Draft::new(grammar);
    let run = |&(title, stage): &Stage| {
        stage(&mut draft, budget)?;
        Ok(Step { title, grammar: draft.finish() })
    };
    stages.iter().map(run).collect()
}
