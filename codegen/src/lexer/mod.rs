//! From literals and regular expressions to a minimal DFA.
//!
//! The automaton reads classes of characters rather than bytes, so Unicode adds no states.
//! Keywords stay out of it: where a pattern with endless matches covers a literal, the matched
//! text is looked up afterwards.

mod alphabet;
mod dfa;
mod nfa;

use precede_grammar::{Order, id};

use self::alphabet::Alphabet;
pub(crate) use self::alphabet::CharSet;
use self::dfa::Dfa;
use self::nfa::Nfa;
use crate::diagnostic::Diagnostic;
use crate::lower::{Model, Pattern, Purpose};
use crate::syntax::{Key, Text};

id!(pub(crate) PatternId);
id!(pub(crate) StateId);

impl StateId {
    pub(crate) const START: Self = Self::new(0);
}

/// A lexer for the patterns of a [`Model`].
pub struct Lexer {
    pub(crate) states: Vec<State>,
    pub(crate) keywords: Vec<Keyword>,
    pub(crate) ignore_case: bool,
}

pub(crate) struct State {
    /// The pattern that wins if the match ends here.
    pub(crate) accepts: Option<PatternId>,
    pub(crate) edges: Vec<(CharSet, StateId)>,
}

/// A literal that is found among the matches of another pattern.
pub(crate) struct Keyword {
    pub(crate) text: String,
    pub(crate) pattern: PatternId,
    pub(crate) host: PatternId,
}

/// The outcome of [`Lexer::scan`].
pub struct Scanned {
    /// The position of the winning pattern in [`Model::patterns`], and the length of its match.
    pub token: Option<(usize, usize)>,
    /// How many bytes were read to find that out.
    pub read: usize,
}

impl Lexer {
    pub(crate) fn new(model: &Model, diagnostics: &mut Vec<Diagnostic>) -> Option<Self> {
        let (patterns, ignore_case) = (&model.patterns, model.header.ignore_case);
        let mut nfa = Nfa::default();
        let mut valid = Vec::new();
        for (index, pattern) in patterns.iter().enumerate() {
            match nfa.add(PatternId::new(index), &pattern.text, ignore_case) {
                Ok(()) => valid.push(PatternId::new(index)),
                Err(message) => diagnostics.push(Diagnostic::new(pattern.place, message)),
            }
        }
        let alphabet = Alphabet::new(nfa.sets());
        let mut build = |ranked: &[PatternId]| match Dfa::new(&nfa, &alphabet, ranked) {
            Ok(dfa) => Some(dfa),
            Err(culprit) => {
                let message = format!(
                    "the lexer would need more than {} states; simplify this pattern, or match the rest of it with `extend`",
                    dfa::MAX_STATES
                );
                diagnostics.push(Diagnostic::new(patterns[culprit.index()].place, message));
                None
            }
        };
        let (mut literals, regexes): (Vec<PatternId>, Vec<PatternId>) =
            valid.iter().partition(|id| matches!(patterns[id.index()].text, Text::Literal(_)));
        let keywords = find_keywords(patterns, &literals, &build(&regexes)?, &alphabet, ignore_case);
        literals.retain(|&literal| keywords.iter().all(|keyword| keyword.pattern != literal));
        let ranked = [literals, regexes].concat();
        let dfa = build(&ranked)?;
        for &loser in &ranked {
            if let Some(winner) = dfa.always_beaten_by(loser) {
                let name = match patterns[winner.index()].purpose {
                    Purpose::Token(symbol) => format!("`{}`", model.grammar.name(symbol)),
                    Purpose::Skip(_) => format!("`skip {}`", Key::Text(patterns[winner.index()].text.clone())),
                };
                let message = format!(
                    "this pattern can never win: all it matches goes to others, such as {name}; on a tie a literal wins, then the earlier declaration"
                );
                diagnostics.push(Diagnostic::new(patterns[loser.index()].place, message));
            }
        }
        (valid.len() == patterns.len()).then(|| Self { states: dfa.minimised(&alphabet), keywords, ignore_case })
    }

    /// Interprets the automaton at the start of `text`. No `extend` function is run.
    pub fn scan(&self, text: &str) -> Scanned {
        let (mut state, mut token, mut read) = (StateId::START, None, 0);
        for c in text.chars() {
            let Some(&(_, next)) = self.states[state.index()].edges.iter().find(|(set, _)| set.contains(c)) else {
                break;
            };
            (state, read) = (next, read + c.len_utf8());
            token = self.states[state.index()].accepts.map(|pattern| (pattern, read)).or(token);
        }
        let token = token.map(|(pattern, length)| {
            let same = |word: &str| {
                if self.ignore_case { word.eq_ignore_ascii_case(&text[..length]) } else { *word == text[..length] }
            };
            let keyword = self.keywords.iter().find(|keyword| keyword.host == pattern && same(&keyword.text));
            (keyword.map_or(pattern, |keyword| keyword.pattern).index(), length)
        });
        Scanned { token, read }
    }
}

/// The literals all of whose spellings one regular expression wins, if that has endless other matches.
fn find_keywords(
    patterns: &[Pattern],
    literals: &[PatternId],
    regexes: &Dfa,
    alphabet: &Alphabet,
    ignore_case: bool,
) -> Vec<Keyword> {
    let endless = regexes.endless_winners();
    let spelling = |id: &PatternId| match &patterns[id.index()].text {
        Text::Literal(text) if ignore_case => text.to_lowercase(),
        Text::Literal(text) | Text::Regex(text) => text.clone(),
    };
    let mut spellings: Vec<String> = literals.iter().map(spelling).collect();
    spellings.order();
    let keyword = |&pattern: &PatternId| {
        let Pattern { text: Text::Literal(text), purpose: Purpose::Token(_), extend: None, .. } =
            &patterns[pattern.index()]
        else {
            return None;
        };
        // A literal that is declared twice must meet its twin in the automaton, to be reported.
        let twin = spellings.get(spellings.partition_point(|other| *other < spelling(&pattern)) + 1);
        if twin == Some(&spelling(&pattern)) || (ignore_case && !text.is_ascii()) {
            return None;
        }
        let mut states = vec![StateId::START];
        for c in text.chars() {
            let cases = if ignore_case { [c.to_ascii_lowercase(), c.to_ascii_uppercase()] } else { [c; 2] };
            let steps = states.iter().flat_map(|&state| cases.map(|c| regexes.next(state, alphabet.class_of(c))));
            states = steps.collect::<Option<_>>()?;
            states.order();
            states.dedup();
        }
        let host = regexes.winner(states[0]).filter(|host| endless.contains(host))?;
        states.iter().all(|&state| regexes.winner(state) == Some(host)).then(|| Keyword {
            text: spelling(&pattern),
            pattern,
            host,
        })
    };
    literals.iter().filter_map(keyword).collect()
}
