//! Multiplying shorthand out.
//!
//! Options and groups get no nonterminal: a rule is written out once for each choice, so the
//! parser never has to commit early. Where that would make too many rules, the end of the rule
//! becomes a nonterminal that is never empty. It is reduced just when the whole rule would be,
//! so it adds no conflict either, and the number of rules stays linear.

use std::rc::Rc;

use precede_grammar::{Level, Symbol};

use super::terms::{Term, TermId};
use super::{Lowering, Operation, Production, Recipe, Source, TypeId};
use crate::diagnostic::{Diagnostic, Place};
use crate::syntax::MAX_NESTING;

/// How many ways of writing out one sequence are fine.
const MAX_VARIANTS: usize = 16;
/// How many symbols and recipe steps expansion may write in all.
pub(super) const MAX_EXPANSION: usize = 2_000_000;

/// One way to write out a term.
#[derive(Clone)]
pub(super) struct Variant {
    pub(super) symbols: Vec<Symbol>,
    pub(super) prec: Option<Level>,
    pub(super) recipe: Recipe,
}

/// A term in a sequence, and what is wanted of it.
#[derive(Clone, Copy)]
pub(super) struct Part {
    pub(super) term: TermId,
    pub(super) value: bool,
    pub(super) span: bool,
}

impl Part {
    pub(super) fn new(term: TermId, value: bool) -> Self {
        Self { term, value, span: false }
    }
}

/// One way to write out the end of a sequence.
#[derive(Default)]
struct Suffix {
    symbols: Vec<Symbol>,
    prec: Option<Level>,
    outputs: Vec<Recipe>,
    effects: Vec<Recipe>,
}

impl Suffix {
    fn finish(self, prec: Option<Level>, build: &dyn Fn(Vec<Recipe>, usize) -> Recipe) -> Variant {
        let recipe = build(self.outputs, self.symbols.len()).after(self.effects);
        Variant { symbols: self.symbols, prec: prec.or(self.prec), recipe }
    }
}

/// The only output, or else a tuple of them.
pub(super) fn plain_value(mut outputs: Vec<Recipe>, _len: usize) -> Recipe {
    if outputs.len() == 1 { outputs.remove(0) } else { Operation::Tuple.of(outputs) }
}

impl Lowering<'_> {
    /// Writes out a sequence. `build` makes the recipe from the wanted values and spans, in order,
    /// and the number of symbols.
    pub(super) fn sequence(
        &mut self,
        parts: &[Part],
        prec: Option<Level>,
        source: Source,
        build: &dyn Fn(Vec<Recipe>, usize) -> Recipe,
    ) -> Vec<Variant> {
        // Left to right, so that inline actions are numbered and reported in the order written.
        let choices: Vec<Rc<[Variant]>> = parts.iter().map(|part| self.variants(part.term)).collect();
        let mut suffixes = vec![Suffix::default()];
        for (index, (part, choices)) in parts.iter().zip(&choices).enumerate().rev() {
            if choices.len() > 1 && suffixes.len() > 2 && choices.len() * suffixes.len() > MAX_VARIANTS {
                suffixes = self.fold(suffixes, &parts[index + 1..], prec, source);
            }
            let mut longer = Vec::new();
            for choice in choices.iter() {
                for suffix in &suffixes {
                    let count = choice.symbols.len();
                    let mut outputs: Vec<Recipe> = part.value.then(|| choice.recipe.clone()).into_iter().collect();
                    outputs.extend(part.span.then(|| Operation::Span(0, count).of([])));
                    outputs.extend(suffix.outputs.iter().map(|output| output.shifted(count)));
                    let mut effects = if part.value { Vec::new() } else { choice.recipe.effects() };
                    effects.extend(suffix.effects.iter().map(|effect| effect.shifted(count)));
                    let symbols = [&choice.symbols[..], &suffix.symbols].concat();
                    if !self.spend(
                        1 + symbols.len() + outputs.iter().chain(&effects).map(Recipe::size).sum::<usize>(),
                        source.place,
                    ) {
                        return Vec::new();
                    }
                    longer.push(Suffix { symbols, prec: suffix.prec.or(choice.prec), outputs, effects });
                }
            }
            suffixes = longer;
        }
        suffixes.into_iter().map(|suffix| suffix.finish(prec, build)).collect()
    }

    fn spend(&mut self, amount: usize, place: Place) -> bool {
        if self.budget > 0 && self.budget <= amount {
            self.fatal(Diagnostic::new(place, "the grammar grows too large as its shorthand and inline rules are written out; give a part of this a rule of its own"));
        }
        self.budget = self.budget.saturating_sub(amount);
        self.budget > 0
    }

    /// Replaces the suffixes that are not empty by one new nonterminal.
    fn fold(&mut self, suffixes: Vec<Suffix>, parts: &[Part], prec: Option<Level>, source: Source) -> Vec<Suffix> {
        let output_types = |part: &Part| {
            [part.value.then_some(self.term_data[part.term.index()].ty), part.span.then_some(TypeId::SPAN)]
        };
        let fields: Vec<TypeId> = parts.iter().flat_map(output_types).flatten().collect();
        let ty = self.model.types.tuple(&fields);
        let terms: Vec<TermId> = parts.iter().take(3).map(|part| part.term).collect();
        let name = format!("({}{})", self.names(&terms, " "), if parts.len() > terms.len() { " …" } else { "" });
        let symbol = self.add_symbol(name, false, source.place, ty);
        let (mut remaining, solid): (Vec<Suffix>, Vec<Suffix>) =
            suffixes.into_iter().partition(|suffix| suffix.symbols.is_empty());
        let variants =
            solid.into_iter().map(|suffix| suffix.finish(prec, &|outputs, _| Operation::Tuple.of(outputs))).collect();
        self.add_rules(symbol, variants, source);
        let outputs = (0..fields.len()).map(|field| Operation::Field(0, field).of([])).collect();
        remaining.push(Suffix { symbols: vec![symbol], outputs, ..Suffix::default() });
        remaining
    }

    pub(super) fn add_rules(&mut self, lhs: Symbol, variants: Vec<Variant>, source: Source) {
        for Variant { symbols, prec, recipe } in variants {
            self.model.grammar.add_rule(lhs, symbols, prec);
            self.model.productions.push(Production { source, recipe });
        }
    }

    /// All the ways to write out a term.
    pub(super) fn variants(&mut self, id: TermId) -> Rc<[Variant]> {
        let data = &self.term_data[id.index()];
        if let Some(variants) = &data.variants {
            return variants.clone();
        }
        let variants: Rc<[Variant]> = match data.symbol {
            Some(symbol) => Rc::new([Variant { symbols: vec![symbol], prec: None, recipe: Operation::Take(0).of([]) }]),
            None if self.inlining.contains(&id) || self.inlining.len() > 2 * MAX_NESTING => {
                let reason = if self.inlining.contains(&id) {
                    "uses itself, so it cannot be inline"
                } else {
                    "lies too deep in inline rules and shorthand"
                };
                self.fatal(Diagnostic::new(data.place, format!("`{}` {reason}", data.name)));
                Rc::new([])
            }
            None => {
                self.inlining.push(id);
                let variants = self.write_out(id);
                self.inlining.pop();
                variants.into()
            }
        };
        self.term_data[id.index()].variants = Some(variants.clone());
        variants
    }

    fn write_out(&mut self, id: TermId) -> Vec<Variant> {
        let source = self.source(self.term_data[id.index()].place);
        let empty = |operation: Operation| Variant { symbols: Vec::new(), prec: None, recipe: operation.of([]) };
        match self.terms.values()[id.index()].clone() {
            Term::Optional(inner) => {
                self.forbid_empty(inner, source.place, "so `?` cannot tell whether it is there; remove the `?`");
                let mut variants = vec![empty(Operation::Absent)];
                variants.extend(
                    self.sequence(&[Part::new(inner, true)], None, source, &|outputs, _| {
                        Operation::Present.of(outputs)
                    }),
                );
                variants
            }
            Term::List { repeat, may_be_empty, trailing } => {
                let parts: Vec<Part> =
                    [Part::new(repeat, true)].into_iter().chain(trailing.map(|term| Part::new(term, false))).collect();
                let mut variants: Vec<Variant> = may_be_empty.then(|| empty(Operation::NoItems)).into_iter().collect();
                variants.extend(self.sequence(&parts, None, source, &plain_value));
                variants
            }
            Term::Group(alternatives) => {
                let ty = self.term_data[id.index()].ty;
                alternatives
                    .iter()
                    .flat_map(|sequence| self.default_value(sequence, &self.default_parts(sequence), ty, None, source))
                    .collect()
            }
            Term::Rule(..) => self.alternatives(id).into_iter().flat_map(|(_, variants)| variants).collect(),
            Term::Token { .. } | Term::Repeat { .. } => unreachable!("these have symbols"),
        }
    }

    fn forbid_empty(&mut self, term: TermId, place: Place, consequence: &str) {
        if self.variants(term).iter().any(|variant| variant.symbols.is_empty()) {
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
                for (source, variants) in self.alternatives(id) {
                    self.add_rules(lhs, variants, source);
                }
                continue;
            };
            let source = self.source(self.term_data[id.index()].place);
            if separator.is_none() {
                self.forbid_empty(
                    item,
                    source.place,
                    "so a list of it could have any length; repeat only what cannot be empty",
                );
            }
            // Left recursion keeps the stack flat.
            let first =
                self.sequence(&[Part::new(item, true)], None, source, &|outputs, _| Operation::Single.of(outputs));
            self.add_rules(lhs, first, source);
            let parts =
                [Some(Part::new(id, true)), separator.map(|term| Part::new(term, false)), Some(Part::new(item, true))];
            let parts: Vec<Part> = parts.into_iter().flatten().collect();
            let next = self.sequence(&parts, None, source, &|outputs, _| Operation::Append.of(outputs));
            self.add_rules(lhs, next, source);
        }
    }
}
