//! Seeded edits. Each is only meant to be valid or to break the text: whoever makes it checks that it does.
//!
//! Each token is as likely a place as any other. Tokens of layout are left alone.

use std::iter::{repeat_with, successors};
use std::ops::Range;

use precede::{Node, Tree};
use precede_reference::Rng;

use crate::languages::Language;

/// The longest statement or member that is inserted or deleted.
const MAX_ITEM: usize = 1000;
const MAX_TRIES: usize = 100_000;

#[derive(Clone)]
pub struct Edit {
    pub span: Range<usize>,
    pub new: String,
}

impl Edit {
    fn new(span: Range<usize>, new: impl Into<String>) -> Self {
        Self { span, new: new.into() }
    }

    pub fn insert(at: usize, new: &str) -> Self {
        Self::new(at..at, new)
    }

    /// What takes it back, given the text before it.
    pub fn undo(&self, text: &str) -> Self {
        Self::new(self.span.start..self.span.start + self.new.len(), &text[self.span.clone()])
    }

    pub fn shifted(&self, by: usize) -> Self {
        Self::new(self.span.start + by..self.span.end + by, &self.new)
    }

    pub fn apply(&self, tree: &mut Tree) {
        tree.edit(self.span.clone(), &self.new).expect("the span is one of the text");
    }
}

#[derive(Clone, Copy)]
pub enum Action {
    /// Changes a character of a name, a number or a string.
    Retype,
    /// Adds a character to one.
    Extend,
    AddBlank,
    /// Adds a blank if the language has no comments.
    AddComment,
    CopyItem,
    DeleteItem,
    DeleteToken,
    InsertToken,
    ReplaceToken,
    /// Writes blanks over a token.
    BlankToken,
    /// Writes a token of the same length over another.
    OverwriteToken,
    /// Inserts a token that opens and closes nothing.
    InsertComma,
}

use Action::*;

pub const TYPING: &[Action] =
    &[Retype, Retype, Extend, Extend, Extend, Extend, AddBlank, AddComment, CopyItem, DeleteItem];
pub const BREAKING: &[Action] = &[DeleteToken, InsertToken, ReplaceToken];
pub const TYPING_IN_PLACE: &[Action] = &[Retype];
pub const BREAKING_IN_PLACE: &[Action] = &[BlankToken, OverwriteToken];
pub const BREAKING_LOCALLY: &[Action] = &[InsertComma];

pub struct Typist {
    language: &'static Language,
    /// Where the first text's tokens start.
    places: Vec<usize>,
    rng: Rng,
}

impl Typist {
    pub fn new(language: &'static Language, tree: &Tree) -> Self {
        let places = tree.root().descendants().filter(is_visible_token).map(|token| token.span().start).collect();
        Self { language, places, rng: Rng(1) }
    }

    /// Edits of the same text, not one after another.
    pub fn edits(&mut self, tree: &Tree, mix: &[Action], count: usize) -> Vec<Edit> {
        repeat_with(|| self.edit(tree, mix)).take(count).collect()
    }

    pub fn edit(&mut self, tree: &Tree, mix: &[Action]) -> Edit {
        let action = self.rng.pick(mix);
        (0..MAX_TRIES).find_map(|_| self.attempt(tree, action)).expect("the text has a place for each action")
    }

    fn token<'tree>(&mut self, tree: &'tree Tree) -> Option<Node<'tree>> {
        tree.node_at(self.rng.pick(&self.places)).filter(is_visible_token)
    }

    fn attempt(&mut self, tree: &Tree, action: Action) -> Option<Edit> {
        let token = self.token(tree)?;
        let (text, span) = (tree.text(), token.span());
        match action {
            Retype => self.character(token).map(|(at, new)| Edit::new(at..at + 1, new)),
            Extend => self.character(token).map(|(at, new)| Edit::insert(at + 1, new)),
            AddBlank => Some(Edit::insert(span.end, " ")),
            AddComment => match self.language.comment {
                Some(comment) => text[span.end..].starts_with('\n').then(|| Edit::insert(span.end, comment)),
                None => Some(Edit::insert(span.end, " ")),
            },
            CopyItem => self.item(token).map(|item| Edit::insert(item.start, &text[item])),
            DeleteItem => self.item(token).map(|item| Edit::new(item, "")),
            DeleteToken if text[..span.start].ends_with(char::is_whitespace) => {
                // Blanks left behind would change the line's indentation.
                Some(Edit::new(span.start..text.len() - text[span.end..].trim_start_matches(' ').len(), ""))
            }
            DeleteToken => Some(Edit::new(span.clone(), gap(&text[..span.start], &text[span.end..]))),
            InsertToken => Some(apart(text, span.start..span.start, self.token(tree)?.text())),
            ReplaceToken => Some(apart(text, span, self.token(tree)?.text())),
            BlankToken => Some(Edit::new(span.clone(), " ".repeat(span.len()))),
            OverwriteToken => {
                let new = self.token(tree)?.text();
                (new.len() == span.len()).then(|| Edit::new(span, new))
            }
            InsertComma => Some(Edit::insert(span.start, ",")),
        }
    }

    /// The last letter or digit of a name, a number or a string, and another of its sort.
    fn character(&mut self, token: Node<'_>) -> Option<(usize, &'static str)> {
        let text = self.language.words.contains(&token.name()).then(|| token.text())?;
        let at = text.rfind(|c: char| c.is_ascii_alphanumeric())?;
        // No keyword has these letters.
        let new = self.rng.pick(if text.as_bytes()[at].is_ascii_digit() { &["1", "4", "7"] } else { &["J", "Q", "Z"] });
        (!text[at..].starts_with(new)).then_some((token.span().start + at, new))
    }

    /// From the start of a statement or a member around the token to the start of the next.
    fn item(&self, token: Node<'_>) -> Option<Range<usize>> {
        let span = token.ancestors().filter(|node| self.language.items.contains(&node.name())).find_map(|item| {
            let next =
                successors(item.next_sibling(), |node| node.next_sibling()).find(|node| node.kind() == item.kind())?;
            Some(item.span().start..next.span().start)
        });
        span.filter(|span| span.len() <= MAX_ITEM)
    }
}

fn is_visible_token(node: &Node<'_>) -> bool {
    node.is_token() && !node.text().trim().is_empty()
}

/// Puts in a token so that it does not join the words beside it.
fn apart(text: &str, span: Range<usize>, new: &str) -> Edit {
    let new = [gap(&text[..span.start], new), new, gap(new, &text[span.end..])].concat();
    Edit::new(span, new)
}

fn gap(left: &str, right: &str) -> &'static str {
    let is_of_word = |c: char| c.is_alphanumeric() || c == '_';
    if left.ends_with(is_of_word) && right.starts_with(is_of_word) { " " } else { "" }
}
