//! The names of a tree's nodes and fields, as the runtime's `Shapes` holds them.

use precede_grammar::{CollectVec, Interner, Plan, RuleId};

use super::{Encoded, put32};
use crate::lower::{Bound, Model};

/// Stands for the kind of a rule that makes no node.
const HIDDEN: u32 = u32::MAX;

/// The fields of the runtime's `Shapes`, which documents them.
pub(crate) struct Shapes {
    pub(crate) names: Vec<String>,
    pub(crate) fields: Vec<String>,
    pub(crate) numbers: Vec<u8>,
    pub(crate) sizes: [usize; 3],
}

struct Numbering<'a> {
    model: &'a Model,
    /// Those of the tokens come first.
    names: Interner<&'a str>,
    fields: Interner<String>,
}

impl<'a> Numbering<'a> {
    fn kind(&mut self, rule: Option<RuleId>) -> u32 {
        let model = self.model;
        let name = rule.and_then(|rule| {
            let own = model.symbols[model.grammar.rule(rule).lhs.index()].rule.as_ref()?;
            Some(model.productions[rule.index()].source.node.map_or(own, |name| &model.labels.values()[name.index()]))
        });
        name.map_or(HIDDEN, |name| self.names.intern(name) as u32)
    }

    fn role(&mut self, bound: &Bound) -> u32 {
        let names: Vec<&str> = bound.fields.iter().map(|name| &*self.model.labels.values()[name.index()]).collect_vec();
        2 * if names.is_empty() { 0 } else { self.fields.intern(names.join(" ")) as u32 } + u32::from(bound.passes)
    }
}

impl Shapes {
    pub(crate) fn new(model: &Model, plan: &Plan, encoded: &Encoded) -> Self {
        let (mut this, tokens) =
            (Numbering { model, names: Interner::default(), fields: Interner::default() }, encoded.labels.len());
        for name in encoded.names[..tokens].iter().map(String::as_str).chain(["<error>"]) {
            this.names.intern(name);
        }
        this.fields.intern(String::new());
        // A byte-order mark is skipped without a pattern.
        let skips = model.skips.iter().map(String::as_str).chain(["skip"]);
        let skips: Vec<u32> = skips.map(|name| this.names.intern(name) as u32).collect_vec();
        let (mut kinds, mut roles, mut delays) = (Vec::new(), Vec::new(), Vec::new());
        for (id, rule) in plan.augmented.grammar.rules() {
            let origin = plan.augmented.origin(id);
            kinds.push(this.kind(origin.rule));
            for position in 0..rule.rhs.len() {
                let own = |rule: RuleId, position: usize| model.productions[rule.index()].bounds[position].clone();
                // From the outside in. A unit rule that makes no node leaves its child to the one around it.
                let (mut bounds, mut units) =
                    (vec![origin.rule.map_or_else(Bound::default, |rule| own(rule, position))], Vec::new());
                for &(_, unit) in origin.units.iter().rev().filter(|unit| unit.0 == position) {
                    let (mut inner, kind) = (own(unit, 0), this.kind(Some(unit)));
                    if let Some(outer) = bounds.pop_if(|_| kind == HIDDEN) {
                        inner.fields.extend(outer.fields.into_iter().filter(|_| inner.passes));
                        inner.passes &= outer.passes;
                    }
                    units.extend((kind != HIDDEN).then_some(kind));
                    bounds.push(inner);
                }
                roles.push(this.role(&bounds[0]));
                for (&kind, bound) in units.iter().zip(&bounds[1..]).rev() {
                    delays.extend([id.index() as u32, position as u32, kind, this.role(bound)]);
                }
            }
        }
        let mut numbers = Vec::new();
        [&kinds, &roles, &skips, &delays].into_iter().for_each(|array| put32(&mut numbers, array));
        Self {
            names: this.names.values()[tokens..].iter().map(|&name| name.into()).collect_vec(),
            fields: this.fields.values().to_vec(),
            numbers,
            sizes: [kinds.len(), roles.len(), skips.len()],
        }
    }
}
