//! The names of a tree's nodes and fields, as the format's `NodeSchema` holds them.

use precede_format::NodeKind;
use precede_format::schema::{Delay, Fields, SchemaWriter};
use precede_grammar::{CollectVec, Interner, Plan, RuleId};

use super::{Encoded, rule_id};
use crate::lower::{Bound, Model};

/// The arguments of `NodeSchema::new`.
pub(crate) struct Schema {
    pub(crate) names: Vec<String>,
    pub(crate) fields: Vec<String>,
    pub(crate) bytes: Vec<u8>,
}

struct Numbering<'a> {
    model: &'a Model,
    /// Those of the tokens come first.
    names: Interner<&'a str>,
    fields: Interner<String>,
}

impl<'a> Numbering<'a> {
    fn kind(&mut self, rule: Option<RuleId>) -> Option<NodeKind> {
        let model = self.model;
        let name = rule.and_then(|rule| {
            let own = model.symbols[model.grammar.rule(rule).lhs.index()].rule.as_ref()?;
            Some(model.productions[rule.index()].source.node.map_or(own, |name| &model.labels.values()[name.index()]))
        });
        name.map(|name| NodeKind(self.names.intern(name) as u32))
    }

    fn fields(&mut self, bound: &Bound) -> Fields {
        let names: Vec<&str> = bound.fields.iter().map(|name| &*self.model.labels.values()[name.index()]).collect_vec();
        Fields::new(if names.is_empty() { 0 } else { self.fields.intern(names.join(" ")) }, bound.passes)
    }
}

impl Schema {
    pub(crate) fn new(model: &Model, plan: &Plan, encoded: &Encoded) -> Self {
        let (mut this, tokens) =
            (Numbering { model, names: Interner::default(), fields: Interner::default() }, encoded.labels.len());
        for name in encoded.names[..tokens].iter().map(String::as_str).chain(["<error>"]) {
            this.names.intern(name);
        }
        this.fields.intern(String::new());
        // A byte-order mark is skipped without a pattern.
        let skips = model.skips.iter().map(String::as_str).chain(["skip"]);
        let skips = skips.map(|name| NodeKind(this.names.intern(name) as u32)).collect_vec();
        let mut writer = SchemaWriter { skips, ..SchemaWriter::default() };
        for (id, rule) in plan.augmented.grammar.rules() {
            let origin = plan.augmented.origin(id);
            writer.kinds.push(this.kind(origin.rule));
            for position in 0..rule.rhs.len() {
                let own = |rule: RuleId, position: usize| model.productions[rule.index()].bounds[position].clone();
                // From the outside in. A unit rule that makes no node leaves its child to the one around it.
                let (mut bounds, mut units) =
                    (vec![origin.rule.map_or_else(Bound::default, |rule| own(rule, position))], Vec::new());
                for &(_, unit) in origin.units.iter().rev().filter(|unit| unit.0 == position) {
                    let (mut inner, kind) = (own(unit, 0), this.kind(Some(unit)));
                    if let Some(outer) = bounds.pop_if(|_| kind.is_none()) {
                        inner.fields.extend(outer.fields.into_iter().filter(|_| inner.passes));
                        inner.passes &= outer.passes;
                    }
                    units.extend(kind);
                    bounds.push(inner);
                }
                writer.fields.push(this.fields(&bounds[0]));
                for (&kind, bound) in units.iter().zip(&bounds[1..]).rev() {
                    writer.delays.push(Delay { rule: rule_id(id), position, kind, fields: this.fields(bound) });
                }
            }
        }
        Self {
            names: this.names.values()[tokens..].iter().map(|&name| name.into()).collect_vec(),
            fields: this.fields.values().to_vec(),
            bytes: writer.finish(),
        }
    }
}
