//! The parsers that `build/roles.rs` draws, behind one interface.

use std::cell::RefCell;
use std::ops::Range;

use precede::__private::{parse_cut, run_direct};
use precede::{Completion, Error, Trace};

use self::Role::{Acts, Fails, Silent};
use crate::{Node, Show};

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// The rule hands on its one value, if it has any.
    Silent,
    Acts,
    /// Its action fails where [`is_refused`] says so.
    Fails,
}

pub struct Case {
    pub bnf: &'static str,
    pub roles: &'static [Role],
    pub spans: bool,
    /// How many reductions have empty rules fused with them.
    pub fused: usize,
    /// How many unit rules are skipped.
    pub skipped: usize,
    /// For text with small values, for text with values too large for a debug build's direct code, and for tokens.
    pub subjects: [Subject; 3],
    /// For the first subject and the last, in some cases only, since each takes long to compile.
    pub recover: &'static [Recover],
    pub tree: fn(&str) -> precede::Tree,
    pub partial: Partial,
}

/// Takes the text, the depth limit, and where to cut a text. A failed action gives the number of its rule.
pub type Parse = fn(&str, usize, &[usize]) -> Result<String, Error<usize>>;

/// How often the actions run, and when.
#[derive(Clone, Copy, PartialEq)]
pub enum Runs {
    Twice,
    Once,
    Eagerly,
}

pub type Recover = fn(&str, Runs) -> (Option<String>, Vec<Error<usize>>);

/// Gives the value of a prefix, and its number of tokens.
pub type Prefix = fn(&str) -> Result<(String, usize), Error<usize>>;

/// The calls for input that stops early or goes on.
pub struct Partial {
    /// For text and for tokens.
    pub prefix: [Prefix; 2],
    pub completions_tokens: fn(&str) -> Vec<Completion>,
}

macro_rules! partial {
    ($parser:ident, $of_tokens:ident) => {
        Partial {
            prefix: [
                |text| $parser::n0().prefix().parse(text).map(|(value, end)| (value.show(), end.div_ceil(2))),
                |text| $of_tokens::n0().prefix().parse_tokens(tokens(text)).map(|(value, len)| (value.show(), len)),
            ],
            completions_tokens: |text| $of_tokens::n0().completions_tokens(tokens(text)),
        }
    };
}

pub struct Subject {
    pub parse: Parse,
    pub trace: fn(&str) -> Trace<'_>,
    /// Whether direct code reads all of a text.
    pub is_direct: fn(&str) -> bool,
}

macro_rules! of_text {
    ($parser:ident) => {
        Subject {
            parse: |text, depth, cuts| {
                let parser = $parser::n0().max_depth(depth);
                if cuts.is_empty() { parser.parse(text) } else { parse_cut(parser, text, cuts, &mut || ()) }
                    .map(|value| value.show())
            },
            trace: |text| $parser::n0().trace(text),
            is_direct: |text| run_direct($parser::n0(), text).is_ok(),
        }
    };
}

macro_rules! of_tokens {
    ($parser:ident) => {
        Subject {
            parse: |text, depth, _| $parser::n0().max_depth(depth).parse_tokens(tokens(text)).map(|value| value.show()),
            trace: |text| $parser::n0().trace_tokens(tokens(text)),
            is_direct: |_| false,
        }
    };
}

/// For text and for tokens.
macro_rules! recovering {
    ($parser:ident, $of_tokens:ident) => {
        &[
            |text, runs| {
                let parser = $parser::n0().recovering();
                let (value, errors) = match runs {
                    Runs::Twice => parser.parse(text),
                    Runs::Once => parser.parse_with(text, &mut ()),
                    Runs::Eagerly => parser.eagerly().parse(text),
                };
                (value.map(|value| value.show()), errors)
            },
            |text, runs| {
                let (parser, tokens) = ($of_tokens::n0().recovering(), tokens(text));
                let (value, errors) = if runs == Runs::Eagerly {
                    parser.eagerly().parse_tokens(tokens)
                } else {
                    parser.parse_tokens(tokens)
                };
                (value.map(|value| value.show()), errors)
            },
        ]
    };
}

fn tokens(text: &str) -> impl Iterator<Item = ((char, &str), Range<usize>)> {
    text.char_indices().step_by(2).map(|(at, letter)| ((letter, &text[at..=at]), at..at + 1))
}

thread_local! {
    /// What each action has made, in order.
    pub static LOG: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
}

pub struct Value<const PADDING: usize>(Node<0>, [u8; PADDING]);

impl<const PADDING: usize> From<Node<0>> for Value<PADDING> {
    fn from(node: Node<0>) -> Self {
        Self(node, [0; PADDING])
    }
}

impl<const PADDING: usize> Show for Value<PADDING> {
    fn show(&self) -> String {
        self.0.show()
    }
}

pub fn is_refused(node: &str) -> bool {
    node.bytes().map(usize::from).sum::<usize>() % 5 == 0
}

fn act(rule: usize, children: &[&dyn Show], span: Option<Range<usize>>) -> Node<0> {
    let node = Node::new(rule, children, span);
    LOG.with_borrow_mut(|log| log.push(node.show()));
    node
}

fn may_fail(rule: usize, children: &[&dyn Show], span: Option<Range<usize>>) -> Result<Node<0>, usize> {
    Some(act(rule, children, span)).filter(|node| !is_refused(&node.0)).ok_or(rule)
}

include!(concat!(env!("OUT_DIR"), "/roles.rs"));
