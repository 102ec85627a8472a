//! From terms to [`Shape`]s, and the rules of each nonterminal.
//!
//! Options, groups and inline rules get no nonterminal. They become part of the shape of the
//! alternative that uses them, so the parser never has to commit to one early.

use std::rc::Rc;

use precede_grammar::{CollectVec, Level};

use super::part::{Part, TermId, Tie};
use super::shape::{Build, Member, Shape};
use super::terms::Term;
use super::{Lowering, Operation};
use crate::diagnostic::{Diagnostic, Place};
use crate::syntax::MAX_NESTING;

/// Shapes are walked by recursion.
const MAX_DEPTH: usize = 2_000;

impl Lowering<'_> {
    /// `host` is the rule or the group in which the user wrote this sequence.
    pub(super) fn sequence(
        &mut self,
        parts: &[Part],
        prec: Option<Level>,
        build: Build,
        host: Option<TermId>,
    ) -> Rc<Shape> {
        let member = |(index, &part): (usize, &Part)| {
            let list = host.and_then(|host| self.describe_list(parts, index, host));
            Member { shape: self.shape(part.term), part, list }
        };
        Shape::sequence(parts.iter().enumerate().map(member).collect_vec(), prec, build)
    }

    /// Such as ``the second `X*` in `Rule` ``, if this part is a list.
    fn describe_list(&self, parts: &[Part], index: usize, host: TermId) -> Option<Rc<str>> {
        let term = parts[index].term;
        if !matches!(self.terms.values()[term.index()], Term::List { .. } | Term::Repeat { .. }) {
            return None;
        }
        let count = |parts: &[Part]| parts.iter().filter(|part| part.term == term).count();
        let ordinal = match count(&parts[..index]) {
            _ if count(parts) == 1 => String::new(),
            before @ 0..3 => ["first ", "second ", "third "][before].into(),
            before => format!("no. {} ", before + 1),
        };
        let name = |term: TermId| &self.term_data[term.index()].name;
        Some(format!("the {ordinal}`{}` in `{}`", name(term), name(host)).into())
    }

    /// What a term is written out as.
    pub(super) fn shape(&mut self, id: TermId) -> Rc<Shape> {
        let data = &self.term_data[id.index()];
        if let Some(shape) = &data.shape {
            return shape.clone();
        }
        let shape = match data.symbol {
            Some(symbol) => Shape::symbol(symbol),
            None if self.inlining.contains(&id) || self.inlining.len() > 2 * MAX_NESTING => {
                let reason = if self.inlining.contains(&id) {
                    "uses itself, so it cannot be inline"
                } else {
                    "lies too deep in inline rules and shorthand"
                };
                self.fatal(Diagnostic::new(data.place, format!("`{}` {reason}", data.name)));
                Shape::choice(Vec::new())
            }
            None => {
                self.inlining.push(id);
                let mut shape = Shape::choice(self.options(id));
                self.inlining.pop();
                // Shapes that are already made escape the check above.
                if shape.depth > MAX_DEPTH {
                    let data = &self.term_data[id.index()];
                    let message = format!("`{}` lies too deep in inline rules and shorthand", data.name);
                    self.fatal(Diagnostic::new(data.place, message));
                    shape = Shape::choice(Vec::new());
                }
                shape
            }
        };
        self.term_data[id.index()].shape = Some(shape.clone());
        shape
    }

    fn options(&mut self, id: TermId) -> Vec<Rc<Shape>> {
        let place = self.term_data[id.index()].place;
        let empty = |operation: Operation| Shape::sequence(Vec::new(), None, Build::With(operation));
        match self.terms.values()[id.index()].clone() {
            Term::Optional(inner) => {
                self.forbid_empty(inner, place, "so `?` cannot tell whether it is there; remove the `?`");
                let present = self.sequence(&[Part::new(inner, true)], None, Build::With(Operation::Present), None);
                vec![empty(Operation::Absent), present]
            }
            Term::List { repeat, may_be_empty, trailing } => {
                let parts: Vec<Part> = [Part::new(repeat, true)]
                    .into_iter()
                    .chain(trailing.map(|term| Part::new(term, false)))
                    .collect_vec();
                let full = self.sequence(&parts, None, Build::Plain, None);
                may_be_empty.then(|| empty(Operation::NoItems)).into_iter().chain([full]).collect_vec()
            }
            Term::Group(alternatives) => {
                let ty = self.term_data[id.index()].ty;
                let option = |sequence: &Vec<TermId>| {
                    let wanted = self.default_parts(sequence);
                    let tie = |&is_wanted: &bool| Tie { field: None, passes: is_wanted || !wanted.contains(&true) };
                    self.default_value(
                        (sequence, &wanted.iter().map(tie).collect_vec()),
                        &wanted,
                        ty,
                        None,
                        (id, place),
                    )
                };
                alternatives.iter().map(option).collect_vec()
            }
            Term::Rule(..) => self.alternatives(id).into_iter().map(|(_, shape)| shape).collect_vec(),
            Term::Token { .. } | Term::Repeat { .. } => unreachable!("these have symbols"),
        }
    }

    fn forbid_empty(&mut self, term: TermId, place: Place, consequence: &str) {
        if self.shape(term).can_be_empty {
            self.fatal(Diagnostic::new(
                place,
                format!("`{}` can be empty, {consequence}", self.term_data[term.index()].name),
            ));
        }
    }

    /// Makes the rules of every nonterminal that has none yet, which may call for more of them.
    pub(super) fn make_pending_rules(&mut self) {
        while let Some(id) = self.pending.pop_front() {
            let Some(lhs) = self.term_data[id.index()].symbol else { continue };
            let Term::Repeat { item, separator } = self.terms.values()[id.index()] else {
                for (source, shape) in self.alternatives(id) {
                    self.write_out(lhs, &shape, source);
                }
                continue;
            };
            let source = self.source(self.term_data[id.index()].place, None);
            if separator.is_none() {
                self.forbid_empty(
                    item,
                    source.place,
                    "so a list of it could have any length; repeat only what cannot be empty",
                );
            }
            // Left recursion keeps the stack flat.
            let first = self.sequence(&[Part::new(item, true)], None, Build::With(Operation::Single), None);
            self.write_out(lhs, &first, source);
            let parts =
                [Some(Part::new(id, true)), separator.map(|term| Part::new(term, false)), Some(Part::new(item, true))];
            let parts: Vec<Part> = parts.into_iter().flatten().collect_vec();
            let next = self.sequence(&parts, None, Build::With(Operation::Append), None);
            self.write_out(lhs, &next, source);
        }
    }
}
