//! Thompson's construction, with choices kept in order of preference.

use precede_grammar::{CollectVec, FastMap, Interner, id};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Repetition};

use super::pieces::refusal;
use super::{CharSet, PatternId};
use crate::syntax::Text;

id!(pub(super) NodeId);

const MAX_NODES: usize = 200_000;
const ALWAYS_MATCHES: &str = "this guard matches the empty string, and so every text starts with it";

pub(super) enum Node {
    /// Reads one character of the set with this number.
    Read(usize, NodeId),
    Choice(Vec<NodeId>),
    Match,
}

#[derive(Default)]
pub(super) struct Nfa {
    pub(super) nodes: Vec<(PatternId, Node)>,
    pub(super) starts: FastMap<PatternId, NodeId>,
    /// The patterns with a lazy repetition. They match what the `regex` crate would, not all they could.
    pub(super) lazy: Vec<PatternId>,
    sets: Interner<CharSet>,
}

type Result<T> = std::result::Result<T, String>;

/// Whether a pattern is matched as a token, or only looked for after one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Token,
    Guard,
}

/// What a character of a literal matches under `ignore_case`, as inclusive ranges.
pub(super) fn cases(c: char) -> Vec<(u32, u32)> {
    let mut cases = ClassUnicode::new([ClassUnicodeRange::new(c, c)]);
    cases.case_fold_simple();
    // Nobody who writes "k" means the Kelvin sign too.
    let ranges = cases.iter().filter(|range| range.start().is_ascii() || !c.is_ascii());
    ranges.map(|range| (range.start().into(), range.end().into())).collect_vec()
}

impl Nfa {
    /// For each of the first `count` patterns, whether a match can hold a line break.
    pub(super) fn line_breaks(&self, count: usize) -> Vec<bool> {
        let mut breaks = vec![false; count];
        for (pattern, node) in self.nodes.iter().filter(|(pattern, _)| pattern.index() < count) {
            let Node::Read(set, _) = node else { continue };
            breaks[pattern.index()] |= self.sets()[*set].contains('\n') || self.sets()[*set].contains('\r');
        }
        breaks
    }

    pub(super) fn sets(&self) -> &[CharSet] {
        self.sets.values()
    }

    /// Adds a pattern, or says what is wrong with it.
    pub(super) fn add(&mut self, pattern: PatternId, text: &Text, role: Role, ignore_case: bool) -> Result<()> {
        let size = self.nodes.len();
        let start = self.add_nodes(pattern, text, role, ignore_case).inspect_err(|_| self.nodes.truncate(size))?;
        self.starts.insert(pattern, start);
        Ok(())
    }

    fn add_nodes(&mut self, pattern: PatternId, text: &Text, role: Role, ignore_case: bool) -> Result<NodeId> {
        let end = self.node(pattern, Node::Match)?;
        let regex = match text {
            Text::Literal(literal) if literal.is_empty() && role == Role::Guard => return Err(ALWAYS_MATCHES.into()),
            Text::Literal(literal) if literal.is_empty() => {
                return Err("a literal cannot be empty; an empty alternative is written `=> …`".into());
            }
            Text::Literal(literal) => return self.literal(pattern, literal, ignore_case, end),
            Text::Regex(regex) => regex,
        };
        let hir = regex_syntax::parse(regex).map_err(|error| refusal(regex, &error))?;
        if !hir.properties().look_set().is_empty() && role == Role::Guard {
            return Err("a guard cannot use `^`, `$` or `\\b`; for the end of a line or of the text, write `unless r\"[^\\r\\n]\"`".into());
        } else if !hir.properties().look_set().is_empty() {
            return Err("a token cannot use `^`, `$` or `\\b`: it starts where the last one ended, and the longest match wins; write `\\^` or `\\$` for the character".into());
        }
        let start = self.hir(pattern, &hir, end)?;
        let (matches_empty, matches_more) = self.reach(start, end.index());
        match () {
            () if matches_empty && role == Role::Guard => Err(ALWAYS_MATCHES.into()),
            () if matches_empty => Err("this pattern matches the empty string, so the lexer could not advance; use `+` where it has `*` or `?`".into()),
            () if !matches_more => Err("this pattern matches nothing".into()),
            () => Ok(start),
        }
    }

    /// Whether a match can be reached without reading, and whether one can be reached at all.
    /// The pattern's nodes are those from `first` on.
    fn reach(&self, start: NodeId, first: usize) -> (bool, bool) {
        let search = |reading: bool| {
            let (mut seen, mut pending) = (vec![false; self.nodes.len() - first], vec![start]);
            while let Some(node) = pending.pop() {
                match &self.nodes[node.index()].1 {
                    _ if std::mem::replace(&mut seen[node.index() - first], true) => {}
                    Node::Read(set, next) => {
                        pending.extend((reading && !self.sets()[*set].0.is_empty()).then_some(next))
                    }
                    Node::Choice(options) => pending.extend(options),
                    Node::Match => return true,
                }
            }
            false
        };
        (search(false), search(true))
    }

    fn node(&mut self, pattern: PatternId, node: Node) -> Result<NodeId> {
        if self.nodes.len() == MAX_NODES {
            return Err("this pattern is too large once its repetitions are written out".into());
        }
        self.nodes.push((pattern, node));
        Ok(NodeId::new(self.nodes.len() - 1))
    }

    fn read(&mut self, pattern: PatternId, ranges: impl Iterator<Item = (u32, u32)>, next: NodeId) -> Result<NodeId> {
        let set = self.sets.intern(CharSet::from_ranges(ranges.map(|(first, last)| (first, last + 1)).collect_vec()));
        self.node(pattern, Node::Read(set, next))
    }

    fn literal(&mut self, pattern: PatternId, text: &str, ignore_case: bool, next: NodeId) -> Result<NodeId> {
        text.chars().rev().try_fold(next, |next, c| {
            self.read(pattern, if ignore_case { cases(c) } else { vec![(c.into(), c.into())] }.into_iter(), next)
        })
    }

    /// The node that matches `hir` and goes on to `next`. regex-syntax limits the nesting.
    fn hir(&mut self, pattern: PatternId, hir: &Hir, next: NodeId) -> Result<NodeId> {
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => Ok(next),
            HirKind::Literal(literal) => self.literal(pattern, &String::from_utf8_lossy(&literal.0), false, next),
            HirKind::Class(Class::Unicode(class)) => {
                self.read(pattern, class.iter().map(|range| (range.start().into(), range.end().into())), next)
            }
            HirKind::Class(Class::Bytes(class)) => {
                self.read(pattern, class.iter().map(|range| (range.start().into(), range.end().into())), next)
            }
            HirKind::Capture(capture) => self.hir(pattern, &capture.sub, next),
            HirKind::Concat(parts) => parts.iter().rev().try_fold(next, |next, part| self.hir(pattern, part, next)),
            HirKind::Alternation(options) => {
                let options = options.iter().map(|option| self.hir(pattern, option, next)).collect::<Result<_>>()?;
                self.node(pattern, Node::Choice(options))
            }
            HirKind::Repetition(repetition) => self.repetition(pattern, repetition, next),
        }
    }

    fn repetition(&mut self, pattern: PatternId, repetition: &Repetition, next: NodeId) -> Result<NodeId> {
        let choice = |more: NodeId| Node::Choice(if repetition.greedy { vec![more, next] } else { vec![next, more] });
        if !repetition.greedy && !self.lazy.contains(&pattern) {
            self.lazy.push(pattern);
        }
        let (mut start, mut copies) = (next, repetition.min);
        if let Some(max) = repetition.max {
            for _ in repetition.min..max {
                let more = self.hir(pattern, &repetition.sub, start)?;
                start = self.node(pattern, choice(more))?;
            }
        } else {
            // `x*` is `(x+)?`, and `x+` is one copy that loops. A lazy `x` that can be empty then ends as in `regex`.
            let again = self.node(pattern, Node::Match)?;
            let more = self.hir(pattern, &repetition.sub, again)?;
            self.nodes[again.index()].1 = choice(more);
            start = if copies == 0 { self.node(pattern, choice(more))? } else { more };
            copies = copies.saturating_sub(1);
        }
        (0..copies).try_fold(start, |next, _| self.hir(pattern, &repetition.sub, next))
    }
}
