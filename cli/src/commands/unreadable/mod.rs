//! For `check`: sentences that a grammar's own lexer misreads, each with a declaration that mends it.
//!
//! Sentences are written out and read back. A declaration is named only once it has been tried.

mod context;
mod layout;

use std::collections::HashMap;

use precede::__private as runtime;
use precede_codegen::internal::{Checked, Insertions, Lexer, Location, Pattern, Purpose, Text};
use precede_grammar::{Grammar, Sets, Symbol, SymbolSet};
use precede_theory::{Budget, random_sentences, sentence_with};

use crate::loaded::{Loaded, Scanner};
use crate::read::GrammarFile;
use crate::read::sentence::{Sentence, lex};

/// How many pairs of neighbours are tried for one token that may swallow them.
const MAX_PAIRS: usize = 16;
/// How many rules the search for sentences may go through, counting them once for each pair.
const MAX_WORK: usize = 200_000;
/// How many declarations one sentence may need.
const MAX_FIXES: usize = 4;
const RANDOM_SENTENCES: usize = 200;

/// A sentence, and how it is written.
struct Trial {
    start: usize,
    symbols: Vec<Symbol>,
    glue: Glue,
    /// A token, and the text that it has instead of its example.
    spelt: Option<(Symbol, String)>,
}

/// Where blanks are left out.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Glue {
    Nowhere,
    Between([Symbol; 2]),
    /// There too, even if the two are words.
    Words([Symbol; 2]),
    Everywhere,
}

/// A change to one pattern.
enum Fix {
    Contextual,
    Verbatim,
    /// A guard against this text.
    Unless(String),
}

impl Fix {
    fn set(&self, pattern: &mut Pattern, is_on: bool) {
        match self {
            Self::Contextual => pattern.is_contextual = is_on,
            Self::Verbatim => (pattern.is_contextual, pattern.is_verbatim) = (is_on, is_on),
            Self::Unless(text) => pattern.set_unless(is_on.then(|| Text::Literal(text.clone()))),
        }
    }
}

/// A pattern that took this text, and what keeps it from that.
struct Misreading {
    pattern: usize,
    text: String,
    fix: Fix,
}

struct Reader<'a> {
    loaded: &'a Loaded<'a>,
    /// The grammar, with the declarations that have been advised so far.
    checked: Checked,
    lexer: Option<runtime::Lexer>,
    scanner: Option<Scanner>,
    /// The tokens that need no function of the user's, each with a text.
    examples: HashMap<Symbol, String>,
    blank: String,
}

/// One note for each sentence that needs declarations of its own.
pub(super) fn notes(file: &GrammarFile, loaded: &Loaded<'_>) -> Vec<String> {
    let Some(mut reader) =
        file.original.as_ref().and_then(|(tokens, _)| Reader::new(Checked::read(tokens.clone()), loaded))
    else {
        return Vec::new();
    };
    let sets = Sets::new(&file.grammar);
    let mut notes = layout::notes(&reader.checked, &file.grammar, &sets);
    notes.extend(reader.trials(&file.grammar, &sets).into_iter().filter_map(|trial| reader.mend(&trial)));
    notes.extend(reader.shadowed_tokens(&file.grammar, &sets));
    notes.extend(reader.cut_words(&file.grammar, &sets));
    notes.into_iter().map(|(line, note)| format!("{}:{line}: {note}", file.source.name)).collect()
}

impl<'a> Reader<'a> {
    fn new(checked: Checked, loaded: &'a Loaded<'a>) -> Option<Self> {
        let (model, lexer) = (&checked.model, checked.lexer.as_ref()?);
        let example = |(pattern, text): (&Pattern, Option<String>)| match pattern.purpose {
            Purpose::Token(symbol) if pattern.functions().next().is_none() => Some((symbol, text?)),
            _ => None,
        };
        let examples = model.patterns.iter().zip(lexer.examples(model)).filter_map(example).collect();
        let blank = Insertions::new(model, Some(lexer), &loaded.codes).blank;
        let scanner = Some(Scanner::new(model, lexer));
        Some(Self { loaded, lexer: loaded.lexer(model, lexer), scanner, checked, examples, blank })
    }

    /// The pattern that, without context, runs from the first text into the second.
    fn swallower(&self, first: &str, gap: &str, second: &str) -> Option<usize> {
        let (pattern, span) = self.scanner.as_ref()?.matches(&[first, gap, second].concat()).next()?;
        (span.end > first.len() && matches!(self.checked.model.patterns[pattern].purpose, Purpose::Token(_)))
            .then_some(pattern)
    }

    /// Nobody expects two words to need no blank, if there is one to write.
    fn is_one_word(&self, first: &str, second: &str) -> bool {
        let is_word_char = |c: char| c.is_alphanumeric() || c == '_';
        !self.blank.is_empty() && first.ends_with(is_word_char) && second.starts_with(is_word_char)
    }

    /// The neighbours that may run together, each with how they are written then.
    fn suspects(&self, grammar: &Grammar, sets: &Sets) -> Vec<([Symbol; 2], Glue)> {
        let texts = || grammar.terminals().filter_map(|symbol| Some((symbol, self.examples.get(&symbol)?)));
        let mut suspects = Vec::new();
        for gap in [&self.blank, ""] {
            let mut counts: HashMap<usize, usize> = HashMap::new();
            for ((left, first), (right, second)) in texts().flat_map(|left| texts().map(move |right| (left, right))) {
                let can_meet =
                    sets.follow(left).contains(right) && !(gap.is_empty() && self.is_one_word(first, second));
                let Some(pattern) = can_meet.then(|| self.swallower(first, gap, second)).flatten() else { continue };
                let count = counts.entry(pattern).and_modify(|count| *count += 1).or_default();
                let glue = if gap.is_empty() { Glue::Between([left, right]) } else { Glue::Nowhere };
                suspects.extend((*count < MAX_PAIRS).then_some(([left, right], glue)));
            }
        }
        suspects
    }

    /// The tokens that can be written.
    fn usable(&self, grammar: &Grammar) -> SymbolSet {
        let made = self.checked.model.layout.iter().flat_map(|layout| layout.made);
        grammar.set_of(self.examples.keys().copied().chain(made))
    }

    /// Those with blanks come first, since what goes wrong even then is the greater fault.
    fn trials(&self, grammar: &Grammar, sets: &Sets) -> Vec<Trial> {
        let (model, most, usable) = (&self.checked.model, most_searches(grammar), self.usable(grammar));
        let mut trials = Vec::new();
        let mut add = |run: &[Symbol], glues: &[Glue], spelt: Option<(Symbol, String)>| {
            let Some((symbols, start)) = sentence_with(grammar, run, &usable) else { return };
            trials.extend(glues.iter().map(|&glue| Trial {
                start,
                symbols: symbols.clone(),
                glue,
                spelt: spelt.clone(),
            }));
        };
        for (pair, glue) in self.suspects(grammar, sets).into_iter().take(most) {
            add(&pair, &[glue, Glue::Everywhere], None);
        }
        for (loser, text) in Lexer::ties(model).into_iter().take(most) {
            if let Purpose::Token(symbol) = model.patterns[loser].purpose {
                add(&[symbol], &[Glue::Everywhere], Some((symbol, text)));
            }
        }
        // A token such as `/…/` swallows more than two.
        let random =
            random_sentences(grammar, RANDOM_SENTENCES, 20, 0, &mut Budget::new(1_000_000)).into_iter().flatten();
        let random = random.filter(|symbols| symbols.iter().all(|&symbol| usable.contains(symbol)));
        trials.extend(random.map(|symbols| Trial { start: 0, symbols, glue: Glue::Nowhere, spelt: None }));
        trials.sort_by_key(|trial| (trial.glue != Glue::Nowhere, trial.glue == Glue::Everywhere, trial.symbols.len()));
        trials
    }

    fn written(&self, trial: &Trial) -> String {
        let (mut text, mut depth, mut last) = (String::new(), 0_usize, None);
        let made = self.checked.model.layout.as_ref().map_or(&[][..], |layout| &layout.made);
        for &symbol in &trial.symbols {
            match made.iter().position(|&made| made == symbol) {
                Some(0) => (text, last) = (text + "\n", None),
                Some(1) => depth += 1,
                Some(_) => depth = depth.saturating_sub(1),
                None => {
                    let own = trial
                        .spelt
                        .as_ref()
                        .filter(|spelt| spelt.0 == symbol)
                        .map_or(&self.examples[&symbol], |spelt| &spelt.1);
                    let is_glued = |last: Symbol| {
                        let may_touch = [Glue::Between([last, symbol]), Glue::Everywhere].contains(&trial.glue);
                        (may_touch && !self.is_one_word(&text, own)) || trial.glue == Glue::Words([last, symbol])
                    };
                    let blanks = last.replace(symbol).map_or(depth, |last| usize::from(!is_glued(last)));
                    text += &(self.blank.repeat(blanks) + own);
                }
            }
        }
        text
    }

    fn read(&self, trial: &Trial, text: &str) -> Option<Sentence> {
        match self.lexer {
            Some(lexer) => self.loaded.split(lexer, trial.start, text).ok().map(Sentence::of),
            None => lex(self.scanner.as_ref()?, &self.checked.model, text).ok(),
        }
    }

    /// Makes or undoes a change, and builds the lexer again.
    fn set(&mut self, misreading: &Misreading, is_on: bool) {
        misreading.fix.set(&mut self.checked.model.patterns[misreading.pattern], is_on);
        self.build_lexer();
    }

    fn build_lexer(&mut self) {
        self.checked.build_lexer();
        self.lexer = self.checked.lexer.as_ref().and_then(|lexer| self.loaded.lexer(&self.checked.model, lexer));
        self.scanner = self.checked.lexer.as_ref().map(|lexer| Scanner::new(&self.checked.model, lexer));
    }

    /// The first token that was found and not meant, if a declaration may help.
    fn misreading(&self, trial: &Trial, text: &str, found: &Sentence) -> Option<Misreading> {
        let at = found.symbols.iter().zip(&trial.symbols).position(|(found, meant)| found != meant)?;
        let (patterns, misread) = (&self.checked.model.patterns, &text[found.spans[at].clone()]);
        let index = patterns.iter().position(|pattern| pattern.purpose == Purpose::Token(found.symbols[at]))?;
        // A token that no rule has is there to be refused.
        let grammar = &self.checked.model.grammar;
        grammar.rules().find(|(_, rule)| rule.rhs.contains(&found.symbols[at]))?;
        let fix = if !self.loaded.admits(trial.start, &found.symbols[..=at]) {
            let takes_blanks = !self.blank.is_empty() && self.swallower("", &self.blank, misread) == Some(index);
            Some(if takes_blanks { Fix::Verbatim } else { Fix::Contextual })
                .filter(|_| !patterns[index].is_contextual)?
        } else {
            // Context cannot rule it out. A guard is only for a pattern that cuts a mark in two, as `1.` does in `1..2`.
            let Glue::Between(pair) = trial.glue else { return None };
            let [first, second] = pair.map(|symbol| &*self.examples[&symbol]);
            let rest = second.strip_prefix(misread.strip_prefix(first).filter(|taken| !taken.is_empty())?)?;
            let is_cut = !rest.is_empty() && rest.chars().all(|c| c.is_ascii_punctuation());
            let is_free = matches!(patterns[index].text, Text::Regex(_)) && patterns[index].guard.is_none();
            (is_cut && is_free).then(|| Fix::Unless(rest.into()))?
        };
        Some(Misreading { pattern: index, text: misread.into(), fix })
    }

    /// If the sentence is misread and declarations mend that: keeps those, and gives a line and a note.
    fn mend(&mut self, trial: &Trial) -> Option<(usize, String)> {
        let (text, mut misreadings) = (self.written(trial), Vec::new());
        let is_mended = loop {
            let Some(found) = self.read(trial, &text) else { break false };
            if found.unknown.is_none() && self.loaded.accepts(trial.start, &found.symbols) {
                break found.symbols == trial.symbols;
            }
            let next = self.misreading(trial, &text, &found).filter(|_| misreadings.len() < MAX_FIXES);
            let Some(misreading) = next else { break false };
            self.set(&misreading, true);
            misreadings.push(misreading);
        };
        if !is_mended {
            misreadings.iter().for_each(|misreading| self.set(misreading, false));
        }
        let first = misreadings.first().filter(|_| is_mended)?;
        let declarations: Vec<String> = misreadings.iter().map(|misreading| self.declaration(misreading)).collect();
        let note = format!(
            "the grammar cannot read its own sentence {}: the lexer reads {} as one `{}`\n  help: {}",
            shown(&text),
            shown(&first.text),
            self.name(first.pattern),
            declarations.join(", and ")
        );
        Some((Location::from(self.checked.model.patterns[first.pattern].place).line, note))
    }

    fn name(&self, pattern: usize) -> &str {
        match self.checked.model.patterns[pattern].purpose {
            Purpose::Token(symbol) => self.checked.model.grammar.name(symbol),
            Purpose::Skip(_) => "skip",
        }
    }

    fn declaration(&self, misreading: &Misreading) -> String {
        let (pattern, name) = (&self.checked.model.patterns[misreading.pattern], self.name(misreading.pattern));
        // A pattern that stands in a rule is named by its text, but for any `#` around that.
        let written = match &pattern.text {
            Text::Regex(regex) if name.starts_with("r\"") => {
                let fence = (0..).map(|count| "#".repeat(count)).find(|fence| !regex.contains(&format!("\"{fence}")));
                Some(format!("r{0}\"{regex}\"{0}", fence.unwrap_or_default()))
            }
            _ => None,
        };
        match (&misreading.fix, written) {
            (Fix::Contextual, written) => format!("add `contextual {};`", written.as_deref().unwrap_or(name)),
            (Fix::Verbatim, Some(written)) => format!("add `#[verbatim] token TEXT = {written};`"),
            (Fix::Verbatim, None) => format!("write `#[verbatim]` before `token {name}`"),
            (Fix::Unless(text), written) => {
                let advice = match written {
                    Some(written) => format!("add `token TEXT = {written} unless {text:?};`"),
                    None => format!("write `unless {text:?}` after the pattern of `{name}`"),
                };
                format!("{advice}; any of its matches that {text:?} may follow then need a token of their own")
            }
        }
    }
}

fn most_searches(grammar: &Grammar) -> usize {
    MAX_WORK / grammar.rules().len().max(1)
}

/// A text for a note, on one line.
fn shown(text: &str) -> String {
    let escaped = |c: char| if c.is_control() { c.escape_default().to_string() } else { c.to_string() };
    format!("`{}`", text.chars().map(escaped).collect::<String>())
}
