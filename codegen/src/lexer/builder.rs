//! From a model's patterns to automata, with an error for each faulty one.

use precede_grammar::{CollectVec, FastMap, Order};

use super::alphabet::Alphabet;
use super::dfa::{self, Dfa};
use super::nfa::{Nfa, Role};
use super::pieces::Pieces;
use super::{Keyword, PatternId, StateId, Whole};
use crate::diagnostic::{Diagnostic, Place};
use crate::lower::{Model, Pattern, Purpose};
use crate::syntax::tokens::Test;
use crate::syntax::{Key, Text};

/// The patterns of a model, and after them those of its guards.
pub(super) struct Builder<'a> {
    model: &'a Model,
    nfa: Nfa,
    pub(super) alphabet: Alphabet,
    /// The tokens and skips without a fault: first the literals, which win ties.
    ranked: Vec<PatternId>,
    /// Patterns, each with the pattern of its guard.
    guards: Vec<(PatternId, PatternId)>,
    places: Vec<Place>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl<'a> Builder<'a> {
    /// Also says whether all patterns are sound.
    pub(super) fn new(model: &'a Model, diagnostics: &'a mut Vec<Diagnostic>) -> (Self, bool) {
        let (mut nfa, mut pieces, mut places) =
            (Nfa::default(), Pieces::new(&model.pieces, model.header.ignore_case), Vec::new());
        diagnostics.append(&mut pieces.diagnostics);
        let mut is_sound = true;
        let mut add = |text: &Text, place: Place, role: Role| {
            let id = PatternId::new(places.len());
            places.push(place);
            let added =
                pieces.written_out(text).and_then(|text| Ok(nfa.add(id, &text, role, model.header.ignore_case)?));
            is_sound &= added.is_ok();
            added
                .map(|()| id)
                .map_err(|message| diagnostics.extend(message.map(|message| Diagnostic::new(place, message))))
                .ok()
        };
        let valid = model.patterns.iter().filter_map(|pattern| add(&pattern.text, pattern.place, Role::Token));
        let (literals, regexes): (Vec<PatternId>, Vec<PatternId>) =
            valid.partition(|id| matches!(model.patterns[id.index()].text, Text::Literal(_)));
        let guard = |(index, pattern): (usize, &Pattern)| {
            let guard = pattern.guard.as_ref()?;
            let Test::Text(text) = &guard.test else { return None };
            Some((PatternId::new(index), add(text, guard.place, Role::Guard)?))
        };
        let guards = model.patterns.iter().enumerate().filter_map(guard).collect_vec();
        let (alphabet, ranked) = (Alphabet::new(nfa.sets()), [literals, regexes].concat());
        (Self { model, nfa, alphabet, ranked, guards, places, diagnostics }, is_sound)
    }

    fn build(&mut self, ranked: &[PatternId]) -> Option<Dfa> {
        let too_large = |culprit: PatternId| {
            let message = format!(
                "the lexer would need more than {} states; simplify this pattern, or match the rest of it with `extend`",
                dfa::MAX_STATES
            );
            self.diagnostics.push(Diagnostic::new(self.places[culprit.index()], message));
        };
        Dfa::new(&self.nfa, &self.alphabet, ranked).map_err(too_large).ok()
    }

    pub(super) fn report_losers(&mut self, dfa: &Dfa) {
        let patterns = &self.model.patterns;
        for &loser in self.ranked.iter().filter(|loser| !patterns[loser.index()].is_verbatim) {
            let Some(winner) = dfa.always_beaten_by(loser, &|other| !patterns[other.index()].is_conditional()) else {
                continue;
            };
            let name = match patterns[winner.index()].purpose {
                Purpose::Token(symbol) => format!("`{}`", self.model.grammar.name(symbol)),
                Purpose::Skip(_) => format!("`skip {}`", Key::Text(patterns[winner.index()].text.clone())),
            };
            let message = format!(
                "this pattern can never win: all it matches goes to others, such as {name}; on a tie a literal wins, then the earlier declaration, unless that is `contextual` or has a guard"
            );
            self.diagnostics.push(Diagnostic::new(patterns[loser.index()].place, message));
        }
    }

    #[cfg(feature = "build")]
    pub(super) fn shadowed(&mut self) -> Vec<(usize, usize)> {
        let (patterns, Some(dfa)) = (&self.model.patterns, self.build(&self.ranked.clone())) else { return Vec::new() };
        let winner = |loser: PatternId| dfa.always_beaten_by(loser, &|other| patterns[other.index()].guard.is_none());
        self.ranked.iter().filter_map(|&loser| Some((loser.index(), winner(loser)?.index()))).collect_vec()
    }

    /// The automaton for generated code, and the keywords that it leaves out.
    pub(super) fn without_keywords(&mut self) -> Option<(Dfa, Vec<Keyword>)> {
        let patterns = &self.model.patterns;
        let scanned = self.ranked.iter().filter(|id| !patterns[id.index()].is_verbatim);
        let (mut literals, regexes): (Vec<PatternId>, Vec<PatternId>) =
            scanned.partition(|id| matches!(patterns[id.index()].text, Text::Literal(_)));
        let keywords =
            find_keywords(patterns, &literals, &self.build(&regexes)?, &self.alphabet, self.model.header.ignore_case);
        literals.retain(|&literal| keywords.iter().all(|keyword| keyword.pattern != literal));
        Some((self.build(&[literals, regexes].concat())?, keywords))
    }

    pub(super) fn whole(&mut self) -> Option<Whole> {
        let (patterns, mut dfa) = (&self.model.patterns, self.build(&self.ranked.clone())?);
        self.report_losers(&dfa);
        // Where a verbatim token can come, any pattern may give way.
        if patterns.iter().all(|pattern| !pattern.is_verbatim) {
            dfa.drop_losers(&|pattern| !patterns[pattern.index()].is_conditional());
        }
        let (mut states, mut guards) = (dfa.minimised(&self.alphabet), FastMap::default());
        for (pattern, guard) in self.guards.clone() {
            let first = states.len();
            guards.insert(pattern, StateId::new(first));
            for mut state in self.build(&[guard])?.minimised(&self.alphabet) {
                state.matches.fill(pattern);
                state.edges.iter_mut().for_each(|(_, next)| *next = StateId::new(first + next.index()));
                states.push(state);
            }
        }
        Some(Whole { states, guards, can_break_line: self.nfa.line_breaks(patterns.len()) })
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
    let spelling = |id: &PatternId| match patterns[id.index()].text.folded(ignore_case) {
        Text::Literal(text) | Text::Regex(text) => text,
    };
    let mut spellings: Vec<String> = literals.iter().map(spelling).collect_vec();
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
    literals.iter().filter_map(keyword).collect_vec()
}
