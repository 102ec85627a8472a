//! From literals and regular expressions to a minimal DFA.
//!
//! The automaton reads classes of characters rather than bytes, so Unicode adds no states.
//! Keywords stay out of it: where a pattern with endless matches covers a literal, the matched
//! text is looked up afterwards. Where a winner may have to give way, a second automaton tells what else matches.

mod alphabet;
mod builder;
mod dfa;
mod examples;
mod nfa;
mod pieces;

use precede_grammar::{FastMap, id};

pub(crate) use self::alphabet::CharSet;
use self::builder::Builder;
use crate::diagnostic::Diagnostic;
use crate::lower::{Model, Pattern};

id!(pub(crate) PatternId);
id!(pub(crate) StateId);

impl StateId {
    pub(crate) const START: Self = Self::new(0);
}

/// A lexer for the patterns of a [`Model`].
pub struct Lexer {
    /// What generated code runs. It lacks the keywords and the verbatim tokens.
    pub(crate) states: Vec<State>,
    pub(crate) keywords: Vec<Keyword>,
    pub(crate) ignore_case: bool,
    /// If the grammar has contextual tokens, guards or layout.
    pub(crate) whole: Option<Whole>,
}

/// The automaton of all patterns, followed by those of the guards.
pub(crate) struct Whole {
    pub(crate) states: Vec<State>,
    /// For each pattern whose guard is a pattern too, the start state of that.
    pub(crate) guards: FastMap<PatternId, StateId>,
    /// By pattern.
    pub(crate) can_break_line: Vec<bool>,
}

pub(crate) struct State {
    /// The patterns that can win if the match ends here, the best first.
    pub(crate) matches: Vec<PatternId>,
    pub(crate) edges: Vec<(CharSet, StateId)>,
}

impl State {
    pub(crate) fn accepts(&self) -> Option<PatternId> {
        self.matches.first().copied()
    }
}

/// A literal that is found among the matches of another pattern.
pub(crate) struct Keyword {
    pub(crate) text: String,
    pub(crate) pattern: PatternId,
    pub(crate) host: PatternId,
}

impl Lexer {
    pub(crate) fn new(model: &Model, diagnostics: &mut Vec<Diagnostic>) -> Option<Self> {
        Self::build(model, model.layout.is_some() || model.patterns.iter().any(Pattern::is_conditional), diagnostics)
    }

    /// One that the runtime can run from tables alone, whatever the grammar.
    pub fn with_lexicon(model: &Model) -> Option<Self> {
        Self::build(model, true, &mut Vec::new())
    }

    fn build(model: &Model, has_lexicon: bool, diagnostics: &mut Vec<Diagnostic>) -> Option<Self> {
        let (mut builder, is_sound) = Builder::new(model, diagnostics);
        let ((mut dfa, keywords), mut whole) = (builder.without_keywords()?, None);
        if has_lexicon {
            whole = Some(builder.whole()?);
        } else {
            builder.report_losers(&dfa);
        }
        dfa.drop_losers(&|_| true);
        let ignore_case = model.header.ignore_case;
        is_sound.then(|| Self { states: dfa.minimised(&builder.alphabet), keywords, ignore_case, whole })
    }

    /// Whether the grammar has contextual tokens, guards or layout.
    pub fn has_lexicon(&self) -> bool {
        self.whole.is_some()
    }
}
