//! Real files with seeded mistakes.
//!
//! Each file is as likely as any other, and so is each token in it. Tokens of layout are left alone.

use precede_reference::{Rng, replaced};

use crate::languages::{Corpus, Edit, File, Language};
use crate::slips::Slip;

/// Mistakes that are fewer tokens apart could fairly be called one.
const MIN_DISTANCE: usize = 10;
/// For each mistake, so that a file with no place for one is passed over.
const MAX_TRIES: usize = 100;

#[derive(Clone, Copy)]
pub enum Damage {
    /// This many tokens are deleted, inserted or replaced.
    Any(usize),
    /// One token with this text is deleted.
    Lost(&'static str),
    /// One mistake of a kind that people make.
    Slip(Slip),
}

struct Mistake {
    /// The index of the word that is taken out, or that the new one is put before.
    at: usize,
    removes: bool,
    /// The index of the word that is copied.
    adds: Option<usize>,
}

pub struct Case<'a> {
    pub file: &'a File,
    pub mistakes: Vec<Edit>,
    pub text: String,
}

impl Damage {
    pub fn count(self) -> usize {
        if let Self::Any(count) = self { count } else { 1 }
    }

    /// The same cases in every run. Each mistake would be a syntax error on its own.
    pub fn cases(self, corpus: &Corpus, count: usize) -> impl Iterator<Item = Case<'_>> {
        // A seed for each case keeps the others as they are when a grammar changes its verdict on one.
        (0..count * MAX_TRIES).filter_map(move |seed| self.case(corpus, &mut Rng(seed as u64))).take(count)
    }

    fn case<'a>(self, corpus: &'a Corpus, rng: &mut Rng) -> Option<Case<'a>> {
        let (language, file) = (corpus.language, &corpus.files[rng.below(corpus.files.len())]);
        if let Self::Slip(slip) = self {
            let places = Some(slip.places(file)).filter(|places| !places.is_empty())?;
            return (0..MAX_TRIES).filter_map(|_| slip.make(file, rng.pick(&places), rng)).find_map(|(range, new)| {
                let text = replaced(&file.text, [(range.clone(), &*new)].into_iter());
                language.starts_with_syntax_error(&text).then(|| Case { file, text, mistakes: vec![(range, new)] })
            });
        }
        let mut mistakes: Vec<Mistake> = Vec::new();
        for _ in 0..self.count() {
            let mistake = (0..MAX_TRIES).filter_map(|_| self.mistake(file, rng)).find(|new| {
                mistakes.iter().all(|old| old.at.abs_diff(new.at) >= MIN_DISTANCE)
                    && broken(language, file, std::slice::from_ref(new)).is_some()
            });
            mistakes.push(mistake?);
        }
        mistakes.sort_by_key(|mistake| mistake.at);
        let text = broken(language, file, &mistakes)?;
        Some(Case { file, text, mistakes: mistakes.iter().map(|mistake| mistake.edit(language, file)).collect() })
    }

    fn mistake(self, file: &File, rng: &mut Rng) -> Option<Mistake> {
        let count = file.words.len();
        if let Self::Lost(word) = self {
            let places: Vec<usize> = (0..count).filter(|&index| file.word(index) == word).collect();
            return (!places.is_empty()).then(|| Mistake { at: rng.pick(&places), removes: true, adds: None });
        }
        let (removes, adds) = rng.pick(&[(true, false), (false, true), (true, true)]);
        Some(Mistake { at: rng.below(count), removes, adds: adds.then(|| rng.below(count)) })
    }
}

/// The text with the mistakes, if it has a syntax error and no other token has changed.
fn broken(language: &Language, file: &File, mistakes: &[Mistake]) -> Option<String> {
    let edits: Vec<Edit> = mistakes.iter().map(|mistake| mistake.edit(language, file)).collect();
    let text = replaced(&file.text, edits.iter().map(|(range, new)| (range.clone(), &**new)));
    let words = mistakes.iter().fold(file.words.len(), |count, mistake| {
        count + usize::from(mistake.adds.is_some()) - usize::from(mistake.removes)
    });
    (language.starts_with_syntax_error(&text) && language.words(&text).len() == words).then_some(text)
}

impl Mistake {
    fn edit(&self, language: &Language, file: &File) -> Edit {
        let mut range = file.words[self.at].clone();
        if !self.removes {
            range.end = range.start;
        } else if self.adds.is_none() && (range.start == 0 || file.text[..range.start].ends_with(char::is_whitespace)) {
            // Blanks left behind would show the place, or change the line's indentation.
            range.end = file.text.len() - file.text[range.end..].trim_start_matches(' ').len();
        }
        let (previous, next) = (self.at.checked_sub(1), self.at + usize::from(self.removes));
        let before =
            previous.filter(|&index| file.words[index].end == range.start).map_or("", |index| file.word(index));
        let after = file.words.get(next).filter(|span| span.start == range.end).map_or("", |_| file.word(next));
        let gap = |left: &str, right: &str| {
            let pair = format!("{left}{right}");
            let stay_apart = || language.tokens(&pair).any(|token| token.span == (0..left.len()));
            if left.is_empty() || right.is_empty() || stay_apart() { "" } else { " " }
        };
        match self.adds.map(|index| file.word(index)) {
            Some(word) => (range, [gap(before, word), word, gap(word, after)].concat()),
            None => (range, gap(before, after).into()),
        }
    }
}
