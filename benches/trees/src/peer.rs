//! tree-sitter, with a text of its own to edit.
//!
//! An edit's time is that of changing the text, `Tree::edit`, parsing, and dropping the old tree.
//! Rows and columns are found beforehand.

use tree_sitter::{InputEdit, Parser, Point, Tree};

use crate::edits::Edit;
use crate::languages::Language;
use crate::trial::timed;

pub struct Peer {
    parser: Parser,
    tree: Tree,
    text: String,
    /// Where lines start between trials.
    lines: Vec<usize>,
}

#[derive(Clone, Copy)]
pub struct Outcome {
    pub seconds: f64,
    pub has_error: bool,
}

impl Peer {
    pub fn new(language: &Language, text: &str) -> Self {
        let lines = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        Self { parser: parser(language), tree: first_tree(language, text), text: text.into(), lines }
    }

    /// Times an edit, and undoes it.
    pub fn trial(&mut self, edit: &Edit) -> Outcome {
        let row = self.lines.partition_point(|&start| start <= edit.span.start) - 1;
        let start = Point::new(row, edit.span.start - self.lines[row]);
        let undo = edit.undo(&self.text);
        let outcome = Outcome { seconds: self.apply(edit, start), has_error: self.tree.root_node().has_error() };
        self.apply(&undo, start);
        outcome
    }

    /// Times an edit that stays.
    pub fn key(&mut self, edit: &Edit) -> f64 {
        self.apply(edit, after(Point::new(0, 0), &self.text[..edit.span.start]))
    }

    fn apply(&mut self, edit: &Edit, start: Point) -> f64 {
        let input = InputEdit {
            start_byte: edit.span.start,
            old_end_byte: edit.span.end,
            new_end_byte: edit.span.start + edit.new.len(),
            start_position: start,
            old_end_position: after(start, &self.text[edit.span.clone()]),
            new_end_position: after(start, &edit.new),
        };
        let (seconds, ()) = timed(|| {
            self.text.replace_range(edit.span.clone(), &edit.new);
            self.tree.edit(&input);
            self.tree = self.parser.parse(&self.text, Some(&self.tree)).expect("the parser has a language");
        });
        seconds
    }
}

fn after(start: Point, text: &str) -> Point {
    match text.rfind('\n') {
        Some(last) => Point::new(start.row + text.matches('\n').count(), text.len() - last - 1),
        None => Point::new(start.row, start.column + text.len()),
    }
}

fn parser(language: &Language) -> Parser {
    let mut parser = Parser::new();
    parser.set_language(&(language.peer)()).expect("the grammar suits this tree-sitter");
    parser
}

pub fn first_tree(language: &Language, text: &str) -> Tree {
    parser(language).parse(text, None).expect("the parser has a language")
}

/// Visits all nodes with a cursor, reads their kinds, and counts them.
pub fn walk(tree: &Tree) -> usize {
    let (mut cursor, mut count) = (tree.walk(), 0);
    loop {
        std::hint::black_box(cursor.node().kind_id());
        count += 1;
        if !cursor.goto_first_child() {
            while !cursor.goto_next_sibling() {
                if !cursor.goto_parent() {
                    return count;
                }
            }
        }
    }
}
