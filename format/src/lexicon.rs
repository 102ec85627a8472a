//! What a lexer needs beyond its patterns, if its grammar has contextual tokens, guards or layout.

use crate::Symbol;
use crate::automaton::{Automaton, LexState};

/// What `extend` names.
pub type Extender = fn(&str, &str) -> Option<usize>;

/// Flags a token that is read only where it can come.
pub const CONTEXTUAL: u8 = 1;
/// Flags a contextual or guarded pattern with more to do once it has won: a guard, or an `extend` function.
pub const CHECKED: u8 = 2;
/// Flags a literal that no letter, digit or `_` may follow.
pub const WORD: u8 = 4;
/// Flags a symbol that a verbatim token may follow.
pub const BEFORE_VERBATIM: u8 = 8;
/// Flags a token after which line breaks do not count.
pub const OPENS: u8 = 16;
/// Flags a token that undoes [`OPENS`].
pub const CLOSES: u8 = 32;
/// Flags a `skip` that can hold a line break which counts.
pub const BREAKS: u8 = 64;
/// Flags a `skip` whose line breaks do not count.
pub const JOINS: u8 = 128;
/// A match of a pattern with any of these flags may have to give way to another.
pub const CONDITIONAL: u8 = CONTEXTUAL | CHECKED | WORD;

/// The generator's tables for such a lexer.
pub struct Lexicon {
    /// All patterns, with every one that matches in each state. The guards' patterns have start states of their own.
    pub automaton: &'static Automaton,
    /// The flags of each symbol.
    pub symbols: &'static [u8],
    /// The flags of each `skip`.
    pub skips: &'static [u8],
    /// The verbatim tokens. Generated code does not scan for them.
    pub verbatim: &'static [Symbol],
    /// Kinds, each with its guard and with what that must say, sorted.
    pub guards: &'static [(Symbol, Guard, bool)],
    /// Kinds, each with its `extend` function, sorted.
    pub extenders: &'static [(Symbol, Extender)],
    /// The kinds for the end of a line, an indent and a dedent.
    pub layout: Option<[Symbol; 3]>,
    /// Whether any token is contextual.
    pub is_contextual: bool,
    /// Whether too little of a text can be read without all that comes before it.
    pub is_sequential: bool,
}

/// A test of what follows a match.
#[derive(Clone, Copy)]
pub enum Guard {
    /// Whether that starts with the pattern which has this start state.
    Pattern(LexState),
    /// The user's.
    Function(fn(&str, &str) -> bool),
}

impl Lexicon {
    /// The flags of a symbol or of a `skip`.
    #[inline(always)]
    pub fn flags(&self, kind: Symbol) -> u8 {
        match kind.skip_number() {
            Some(number) => self.skips[number],
            None => self.symbols[kind.index()],
        }
    }

    pub fn guard(&self, kind: Symbol) -> Option<(Guard, bool)> {
        let (_, guard, wanted) = self.guards[self.guards.binary_search_by_key(&kind, |guard| guard.0).ok()?];
        Some((guard, wanted))
    }

    pub fn extender(&self, kind: Symbol) -> Option<Extender> {
        Some(self.extenders[self.extenders.binary_search_by_key(&kind, |extender| extender.0).ok()?].1)
    }
}
