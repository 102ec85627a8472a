//! The tokens of a grammar in Precede's own language, and the ways in which its rules refer to them.

use std::collections::{HashMap, HashSet};

use precede_codegen::internal::{Form, Model, Outline, OutlinedToken, Pattern, Test, Text};
use proc_macro2::TokenStream;

use super::comments::Comments;
use super::html::anchor;
use super::reference::{Group, Kind, Phrase, Token, Word, visible};

/// A longer regular expression is cut short in a box.
const MAX_CHARS: usize = 32;

const LAYOUT: [&str; 3] = [
    "The end of a line that has a token.",
    "The start of a line that is indented further than the one before.",
    "The end of one level of indentation.",
];

pub(super) struct Lexicon {
    pub(super) tokens: Vec<Token>,
    pub(super) remarks: Vec<(&'static str, Phrase)>,
    /// Positions in `tokens`.
    by_name: HashMap<String, usize>,
    by_text: HashMap<Text, usize>,
    pieces: HashSet<String>,
    ignore_case: bool,
}

impl Lexicon {
    pub(super) fn new(outline: &Outline, model: &Model, comments: &Comments) -> Self {
        let (tokens, remarks, by_name, by_text) = Default::default();
        let pieces = outline.pieces.iter().map(|(name, ..)| name.clone()).collect();
        let mut this = Self { tokens, remarks, by_name, by_text, pieces, ignore_case: outline.ignore_case };
        let mut undeclared: HashMap<_, &Pattern> =
            model.patterns.iter().map(|pattern| (pattern.place.start.start(), pattern)).collect();
        let mut texts = Vec::new();
        for token in &outline.tokens {
            let pattern = undeclared.remove(&token.place.start.start());
            texts.extend(pattern.filter(|_| token.name.is_some()).map(|pattern| (pattern, this.tokens.len())));
            this.declare(token, pattern, comments.at(token.place));
        }
        // A string in a rule means the first token that has it, and one without a guard if there is any.
        texts.sort_by_key(|(pattern, _)| pattern.guard.is_some());
        for (pattern, position) in texts {
            this.by_text.entry(pattern.text.folded(this.ignore_case)).or_insert(position);
        }
        for pattern in model.patterns.iter().filter(|pattern| undeclared.contains_key(&pattern.place.start.start())) {
            let position = this.position(&pattern.text);
            this.tokens[position].is_contextual = pattern.is_contextual;
        }
        for (name, text, place) in &outline.pieces {
            let piece = Token::new(Group::Piece, Kind::Parameter, name.clone(), anchor("pattern", name));
            this.tokens.push(Token { docs: comments.at(*place), pattern: this.pattern(text), ..piece });
        }
        this.declare_layout(model);
        this.remarks.extend(outline.ignore_case.then(|| ("Literals match in any letter case.", Phrase::default())));
        let external = outline.token_type.as_ref().map(|ty| Phrase::plain(source(ty)));
        this.remarks.extend(external.map(|ty| ("The tokens come from a separate lexer, as values of", ty)));
        this
    }

    fn declare(&mut self, declared: &OutlinedToken, pattern: Option<&Pattern>, docs: String) {
        let position = self.tokens.len();
        let mut token = match &declared.name {
            Some(Form::Name(name, _)) => {
                self.by_name.insert(name.clone(), position);
                Token::new(Group::Defined, Kind::Token, name.clone(), anchor("token", name))
            }
            Some(Form::Text(text)) => {
                self.by_text.insert(text.folded(self.ignore_case), position);
                Token { group: Group::Defined, ..self.unnamed(text) }
            }
            _ => Token::new(Group::Skip, Kind::Note, "skip".into(), format!("skip-{position}")),
        };
        (token.label, token.docs) = (declared.label.clone(), docs);
        if let Some(external) = &declared.external {
            (token.pattern, token.is_external) = (Phrase::plain(source(external)), true);
        } else if let Some(pattern) = pattern {
            (token.pattern, token.remarks) = (self.pattern(&pattern.text), self.conditions(pattern));
            token.is_contextual = pattern.is_contextual;
        }
        self.tokens.push(token);
    }

    fn conditions(&self, pattern: &Pattern) -> Vec<(&'static str, Phrase)> {
        let guard = pattern.guard.as_ref().map(|guard| match (&guard.test, guard.wanted) {
            (Test::Text(text), true) => ("Only before", self.pattern(text)),
            (Test::Text(text), false) => ("Not before", self.pattern(text)),
            (Test::Function(path), true) => ("Only where this function returns true:", Phrase::plain(source(path))),
            (Test::Function(path), false) => ("Only where this function returns false:", Phrase::plain(source(path))),
        });
        let extend =
            pattern.extend.as_ref().map(|path| ("The rest of it is read by the function", Phrase::plain(source(path))));
        let flags = [
            (pattern.is_verbatim, "Verbatim: nothing is skipped where it can come."),
            (pattern.joins_lines, "It joins lines: its line breaks do not count."),
        ];
        let flags = flags.into_iter().filter(|&(holds, _)| holds).map(|(_, remark)| (remark, Phrase::default()));
        guard.into_iter().chain(extend).chain(flags).collect()
    }

    fn declare_layout(&mut self, model: &Model) {
        let Some(layout) = &model.layout else { return };
        for (symbol, meaning) in layout.made.into_iter().zip(LAYOUT) {
            let name = model.grammar.name(symbol);
            self.by_name.insert(name.into(), self.tokens.len());
            let token = Token::new(Group::Defined, Kind::Token, name.into(), anchor("token", name));
            self.tokens.push(Token { remarks: vec![(meaning, Phrase::default())], ..token });
        }
        let pairs: Vec<String> =
            layout.pairs.iter().map(|pair| pair.map(|symbol| model.grammar.name(symbol)).join(" … ")).collect();
        if !pairs.is_empty() {
            self.remarks.push(("Line breaks and indentation do not count within", Phrase::plain(pairs.join(", "))));
        }
    }

    pub(super) fn named(&self, name: &str) -> Option<Word> {
        self.by_name.get(name).map(|&position| self.tokens[position].word())
    }

    /// A string as it is written, with a link to its token if it has one.
    pub(super) fn written(&self, text: &Text) -> Word {
        let (kind, name) = shown(text);
        Word::new(
            kind,
            name,
            self.by_text.get(&text.folded(self.ignore_case)).map(|&position| self.tokens[position].anchor.clone()),
        )
    }

    /// That of the token for a string, which needs no declaration.
    fn position(&mut self, text: &Text) -> usize {
        let position = *self.by_text.entry(text.folded(self.ignore_case)).or_insert(self.tokens.len());
        if position == self.tokens.len() {
            self.tokens.push(self.unnamed(text));
        }
        position
    }

    fn unnamed(&self, text: &Text) -> Token {
        let (kind, name) = shown(text);
        match text {
            Text::Literal(literal) => Token::new(Group::Bare, kind, name, anchor("literal", literal)),
            Text::Regex(_) => {
                let anchor = format!("regex-{}", self.tokens.len());
                Token { pattern: self.pattern(text), ..Token::new(Group::Defined, kind, name, anchor) }
            }
        }
    }

    /// A literal in quotes, or a regular expression with a link for each `(?&NAME)`.
    fn pattern(&self, text: &Text) -> Phrase {
        let regex = match text {
            Text::Literal(literal) => return Phrase::plain(format!("{literal:?}")),
            Text::Regex(regex) if regex.starts_with("(?x)") => {
                regex.lines().map(str::trim_start).collect::<Vec<_>>().join("\n  ")
            }
            // Blanks at the ends would be overlooked.
            Text::Regex(regex) if regex.trim() != regex => format!("(?:{regex})"),
            Text::Regex(regex) => regex.clone(),
        };
        let mut phrase = Phrase::default();
        for part in regex.split_inclusive("(?&") {
            let follows_mark = !phrase.0.is_empty();
            let name =
                part.split_once(')').map(|(name, _)| name).filter(|name| follows_mark && self.pieces.contains(*name));
            phrase.0.extend(name.map(|name| (name.into(), Some(anchor("pattern", name)))));
            phrase.push(&part[name.map_or(0, str::len)..]);
        }
        phrase
    }
}

fn shown(text: &Text) -> (Kind, String) {
    match text {
        Text::Literal(literal) => (Kind::Literal, visible(literal)),
        Text::Regex(regex) => {
            let start: String = regex.chars().take(MAX_CHARS).map(|c| if c.is_control() { ' ' } else { c }).collect();
            (Kind::Token, format!("r\"{start}{}\"", if regex.chars().count() > MAX_CHARS { "…" } else { "" }))
        }
    }
}

/// Rust as the user spaced it. A value's `<Type>` at the very end has lost all its place but the `<`.
fn source(tokens: &TokenStream) -> String {
    let mut spans = tokens.clone().into_iter().map(|token| token.span());
    let whole = spans.next().and_then(|first| first.join(spans.last().unwrap_or(first))?.source_text());
    whole.filter(|text| !text.ends_with('<')).unwrap_or_else(|| tokens.to_string())
}
