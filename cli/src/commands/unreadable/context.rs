//! Two faults of contextual tokens: one that always loses where it can come, and a keyword that is cut out of a word.

use precede_codegen::internal::{Lexer, Location, Purpose, Text};
use precede_grammar::{Grammar, Sets, Symbol};
use precede_theory::sentence_with;

use super::{Glue, MAX_PAIRS, Reader, Trial, most_searches, shown};

impl Reader<'_> {
    /// Sentences with a token: a shortest, and one after each token that can come before it.
    fn sentences(&self, token: Symbol, grammar: &Grammar, sets: &Sets, searches: &mut usize) -> Vec<Trial> {
        let usable = self.usable(grammar);
        let before = usable.iter().filter(|&other| sets.follow(other).contains(token)).take(MAX_PAIRS);
        let runs: Vec<Vec<Symbol>> =
            [vec![token]].into_iter().chain(before.map(|other| vec![other, token])).take(*searches).collect();
        *searches -= runs.len();
        let found = runs.iter().filter_map(|run| sentence_with(grammar, run, &usable));
        found.map(|(symbols, start)| Trial { start, symbols, glue: Glue::Nowhere, spelt: None }).collect()
    }

    fn line(&self, pattern: usize) -> usize {
        Location::from(self.checked.model.patterns[pattern].place).line
    }

    /// A line and a note for each token that no text can spell in some sentence.
    pub(super) fn shadowed_tokens(&self, grammar: &Grammar, sets: &Sets) -> Vec<(usize, String)> {
        let (patterns, mut searches) = (&self.checked.model.patterns, most_searches(grammar));
        let note = |(loser, _): (usize, usize)| {
            let Purpose::Token(token) = patterns[loser].purpose else { return None };
            self.sentences(token, grammar, sets, &mut searches).into_iter().find_map(|trial| {
                let text = self.written(&trial);
                let found = self.read(&trial, &text)?;
                let at = found.symbols.iter().zip(&trial.symbols).position(|(found, meant)| found != meant)?;
                let is_beaten = trial.symbols[at] == token && text[found.spans[at].clone()] == self.examples[&token];
                let (loser_name, winner) = (grammar.name(token), grammar.name(found.symbols[at]));
                let note = format!(
                    "`{loser_name}` is never read in a sentence such as {}: `{winner}` can come there too, and wins all that `{loser_name}` matches\n  \
                     help: use `{winner}` in its place, or declare `{loser_name}` first, with an `if` guard that tells the two apart",
                    shown(&text)
                );
                is_beaten.then(|| (self.line(loser), note))
            })
        };
        Lexer::shadowed(&self.checked.model).into_iter().filter_map(note).collect()
    }

    /// A line and a note for each keyword that is read at the start of a longer word.
    pub(super) fn cut_words(&mut self, grammar: &Grammar, sets: &Sets) -> Vec<(usize, String)> {
        let (mut notes, mut searches) = (Vec::new(), most_searches(grammar));
        // Without context, the longer word wins.
        let count = if self.checked.model.patterns.iter().any(|pattern| pattern.is_contextual) {
            self.checked.model.patterns.len()
        } else {
            0
        };
        for index in 0..count {
            let pattern = &self.checked.model.patterns[index];
            let (Text::Literal(keyword), Purpose::Token(token)) = (pattern.text.clone(), pattern.purpose) else {
                continue;
            };
            if pattern.ends_word || pattern.guard.is_some() || !self.is_one_word(&keyword, "x") {
                continue;
            }
            let cut = self
                .sentences(token, grammar, sets, &mut searches)
                .into_iter()
                .find_map(|trial| self.cut(token, trial));
            let Some((trial, word)) = cut else { continue };
            let text = self.written(&trial);
            self.checked.model.patterns[index].set_unless(Some(Text::Regex(r"\w".into())));
            self.build_lexer();
            if self.read(&trial, &text).is_some_and(|found| found.symbols == trial.symbols) {
                continue;
            }
            let remedy = match grammar.name(token) {
                name if name.starts_with('"') => {
                    let name: String = keyword.chars().filter(char::is_ascii_alphabetic).collect();
                    format!("add `token {}_KEYWORD = {keyword:?} unless r\"\\w\";`", name.to_uppercase())
                }
                name => format!("write `unless r\"\\w\"` after the pattern of `{name}`"),
            };
            let (text, word, keyword) = (shown(&text), shown(&word), shown(&keyword));
            notes.push((
                self.line(index),
                format!(
                    "the grammar takes {text}, since the lexer cuts {keyword} out of the word {word}\n  help: {remedy}"
                ),
            ));
        }
        notes
    }

    /// The sentence with no blank after the keyword, and the word that this makes, if it is read as before.
    fn cut(&self, keyword: Symbol, trial: Trial) -> Option<(Trial, String)> {
        let mut pairs = trial.symbols.windows(2).filter(|pair| pair[0] == keyword);
        pairs.find_map(|pair| {
            let (first, second) = (self.examples.get(&keyword)?, self.examples.get(&pair[1])?);
            let trial =
                Trial { symbols: trial.symbols.clone(), glue: Glue::Words([keyword, pair[1]]), spelt: None, ..trial };
            let is_word = self.is_one_word(first, second) && self.swallower(first, "", second).is_some();
            let is_cut = is_word && self.read(&trial, &self.written(&trial))?.symbols == trial.symbols;
            is_cut.then(|| (trial, [&**first, second].concat()))
        })
    }
}
