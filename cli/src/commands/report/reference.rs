//! What the page says of a language, whatever the format of its grammar. All text is plain.

use precede_codegen::internal::Location;
use precede_grammar::Assoc;

#[derive(Default)]
pub(super) struct Reference {
    pub(super) title: String,
    /// Markdown, as are all `docs`.
    pub(super) docs: String,
    pub(super) rules: Vec<Rule>,
    pub(super) tokens: Vec<Token>,
    /// What holds for all tokens, with a phrase of code to end the sentence.
    pub(super) remarks: Vec<(&'static str, Phrase)>,
    /// Loosest first.
    pub(super) levels: Vec<Level>,
}

pub(super) struct Rule {
    pub(super) name: String,
    pub(super) anchor: String,
    pub(super) parameters: Vec<String>,
    pub(super) is_entry: bool,
    pub(super) is_inline: bool,
    pub(super) docs: String,
    /// The docs of its alternatives, to which the shape refers by number.
    pub(super) footnotes: Vec<String>,
    pub(super) shape: Shape,
    /// Where each stretch of its source starts.
    pub(super) starts: Vec<Location>,
}

/// The parts of the section on tokens.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Group {
    Defined,
    /// Nothing is known of it but its spelling, or its name.
    Bare,
    Skip,
    Piece,
}

pub(super) struct Token {
    pub(super) group: Group,
    pub(super) kind: Kind,
    pub(super) name: String,
    pub(super) anchor: String,
    /// Its name in messages.
    pub(super) label: Option<String>,
    pub(super) docs: String,
    pub(super) pattern: Phrase,
    /// Like the remarks of a [`Reference`].
    pub(super) remarks: Vec<(&'static str, Phrase)>,
    pub(super) is_contextual: bool,
    pub(super) is_external: bool,
}

pub(super) struct Level {
    pub(super) assoc: Assoc,
    pub(super) members: Vec<Word>,
    pub(super) docs: String,
}

pub(super) enum Shape {
    Word(Word),
    Sequence(Vec<Shape>),
    Choice(Vec<Shape>),
    Optional(Box<Shape>),
    /// One or more items, and what stands between them.
    Loop(Box<Shape>, Box<Shape>),
}

/// One box of a diagram.
pub(super) struct Word {
    pub(super) kind: Kind,
    pub(super) phrase: Phrase,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// Text that stands for itself.
    Literal,
    Token,
    Rule,
    Parameter,
    /// No symbol: a level's label, or a remark on a track.
    Note,
}

/// Runs of text, each with the anchor that it links to.
#[derive(Clone, Default)]
pub(super) struct Phrase(pub(super) Vec<(String, Option<String>)>);

impl Phrase {
    pub(super) fn plain(text: impl Into<String>) -> Self {
        Self(vec![(text.into(), None)])
    }

    pub(super) fn push(&mut self, text: &str) {
        self.0.push((text.into(), None));
    }

    pub(super) fn anchors(&self) -> impl Iterator<Item = &str> {
        self.0.iter().filter_map(|(_, anchor)| anchor.as_deref())
    }
}

impl Word {
    pub(super) fn new(kind: Kind, text: impl Into<String>, anchor: Option<String>) -> Self {
        Self { kind, phrase: Phrase(vec![(text.into(), anchor)]) }
    }

    /// The mark of an alternative that is given the level at this position.
    pub(super) fn prec(name: &str, level: Option<usize>) -> Self {
        Self::new(Kind::Note, format!("level {name}"), level.map(level_anchor))
    }
}

pub(super) fn level_anchor(position: usize) -> String {
    format!("level-{}", position + 1)
}

/// A literal as it is typed, or in quotes if some of it could not be seen.
pub(super) fn visible(literal: &str) -> String {
    let escaped = literal.escape_debug().to_string();
    let is_plain = escaped.len() == literal.len() + literal.matches(['"', '\'', '\\']).count();
    if is_plain && !literal.is_empty() && !literal.contains(' ') { literal.into() } else { format!("\"{escaped}\"") }
}

impl Token {
    pub(super) fn new(group: Group, kind: Kind, name: String, anchor: String) -> Self {
        let (label, docs, pattern, remarks, is_contextual, is_external) = Default::default();
        Self { group, kind, name, anchor, label, docs, pattern, remarks, is_contextual, is_external }
    }

    pub(super) fn word(&self) -> Word {
        Word::new(self.kind, &self.name, Some(self.anchor.clone()))
    }
}

impl Shape {
    pub(super) fn each_word<'a>(&'a self, visit: &mut dyn FnMut(&'a Word)) {
        match self {
            Self::Word(word) => visit(word),
            Self::Sequence(parts) | Self::Choice(parts) => parts.iter().for_each(|part| part.each_word(visit)),
            Self::Optional(inner) => inner.each_word(visit),
            Self::Loop(item, separator) => [item, separator].iter().for_each(|part| part.each_word(visit)),
        }
    }
}

impl Reference {
    /// The rule whose source has this place.
    pub(super) fn rule_at(&self, location: Location) -> Option<&Rule> {
        let starts = self.rules.iter().flat_map(|rule| rule.starts.iter().map(move |at| ((at.line, at.from), rule)));
        let before = starts.filter(|(start, _)| *start <= (location.line, location.from));
        before.max_by_key(|(start, _)| *start).map(|(_, rule)| rule)
    }
}
