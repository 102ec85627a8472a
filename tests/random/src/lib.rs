//! The parsers that `build/main.rs` draws, behind one interface.

// Clippy sees only some of them, which need not use every helper.
#![cfg_attr(clippy, allow(unused))]

pub mod context;
pub mod expecting;
pub mod roles;

use std::cell::Cell;
use std::ops::Range;

use precede::__private::{finely_cut_tree, parse_cut, run_direct};
use precede::{Completion, Error, Table, Trace, Tree};
use precede_reference::shorthand::cover;

pub struct Case {
    pub kind: &'static str,
    pub bnf: &'static str,
    /// Whether its trees show spans.
    pub spans: bool,
    /// The grammar under each method that was tried.
    pub subjects: &'static [Subject],
}

/// Takes the text, the depth limit, and where to cut the text if it is to be parsed in chunks.
pub type Parse = fn(&str, usize, Option<&[usize]>) -> Result<String, Error>;

/// Takes the text and the limit on the height.
pub type Prefix = fn(&str, usize) -> Result<(String, usize), Error>;

pub type Recover = fn(&str) -> (Option<String>, Vec<Error>);

pub struct Subject {
    pub table: Table,
    pub parse: Parse,
    /// Where direct code hands back, if it does.
    pub direct: fn(&str) -> Result<(), usize>,
    pub trace: fn(&str) -> Trace<'_>,
    pub completions: fn(&str) -> Vec<Completion>,
    pub prefix: Prefix,
    pub tree: fn(&str) -> Tree,
    /// Only some have it, since each takes long to compile.
    pub recover: Option<Recover>,
}

pub struct Lexer {
    /// Each with whether it is a literal. The first is skipped.
    pub patterns: &'static [(&'static str, bool)],
    pub ignore_case: bool,
    pub lex: Lex,
}

/// Yields each token's pattern and length.
pub type Lex = fn(&str) -> Result<Vec<(usize, usize)>, Error>;

/// Takes the text, and a log of the actions that run.
pub type Logged = fn(&str, &mut Vec<usize>) -> Result<String, Error>;

/// A grammar's rules, and two ways to write them: with shorthand, and without.
pub struct Twins {
    pub bnf: &'static str,
    pub parse: [Logged; 2],
    pub tree: [fn(&str) -> Tree; 2],
}

macro_rules! subject {
    ($parser:ident, recovering) => {
        Subject {
            recover: Some(|text| {
                let (node, errors) = $parser::n0().recovering().parse(text);
                (node.map(|node| node.show()), errors)
            }),
            ..subject!($parser)
        }
    };
    ($parser:ident) => {
        Subject {
            table: $parser::TABLE,
            parse: |text, depth, cuts| {
                let parser = $parser::n0().max_depth(depth);
                cuts.map_or_else(|| parser.parse(text), |cuts| parse_cut(parser, text, cuts, &mut || ()))
                    .map(|node| node.show())
            },
            direct: |text| run_direct($parser::n0(), text),
            trace: |text| $parser::n0().trace(text),
            completions: |text| $parser::n0().completions(text),
            tree: |text| finely_cut_tree($parser::n0(), text),
            recover: None,
            prefix: |text, height| {
                $parser::n0().max_height(height).prefix().parse(text).map(|(node, end)| (node.show(), end))
            },
        }
    };
}

thread_local! {
    /// Nodes made, less nodes dropped.
    pub static ALIVE: Cell<isize> = const { Cell::new(0) };
}

/// A tree as text. The parameter makes several types, and so several stacks.
pub struct Node<const KIND: usize>(String);

impl<const KIND: usize> Node<KIND> {
    fn new(rule: usize, children: &[&dyn Show], span: Option<Range<usize>>) -> Self {
        ALIVE.set(ALIVE.get() + 1);
        Self(precede_reference::tree::node(rule, &children.iter().map(|child| child.show()).collect::<String>(), span))
    }
}

impl<const KIND: usize> Drop for Node<KIND> {
    fn drop(&mut self) {
        ALIVE.set(ALIVE.get() - 1);
    }
}

trait Show {
    fn show(&self) -> String;
}

impl<const KIND: usize> Show for Node<KIND> {
    fn show(&self) -> String {
        self.0.clone()
    }
}

impl Show for () {
    fn show(&self) -> String {
        String::new()
    }
}

impl Show for &str {
    fn show(&self) -> String {
        format!(" {self}")
    }
}

impl<T: Show> Show for Option<T> {
    fn show(&self) -> String {
        self.iter().map(T::show).collect()
    }
}

impl<T: Show> Show for Vec<T> {
    fn show(&self) -> String {
        self.iter().map(T::show).collect()
    }
}

include!(concat!(env!("OUT_DIR"), "/cases.rs"));
