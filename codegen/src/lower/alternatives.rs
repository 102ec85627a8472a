//! The alternatives of the user's rules, and their actions.

use std::rc::Rc;

use precede_grammar::{CollectVec, Level};
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::quote;

use super::exits::{Signature, exits};
use super::parameters::{self, Arguments};
use super::part::{Part, TermId, Tie};
use super::shape::{Build, Shape};
use super::spans::SpanCalls;
use super::terms::Term;
use super::{Action, ActionId, Lowering, Parameter, Source, TypeId};
use crate::diagnostic::{Diagnostic, Place};
use crate::syntax::fragments::{parenthesise, same_variable};
use crate::syntax::{Alternative, Binding, Rule, has_token, plain};

fn bound(binding: &Option<Binding>) -> Option<&Binding> {
    binding.as_ref().filter(|binding| binding.name != "_")
}

impl Action {
    /// Whether the action is `x:X => x` or `=> ()`. It need not run then, though it is still compiled for its lints.
    fn only_hands_on(&self) -> bool {
        let mut body = self.body.clone();
        loop {
            let mut tokens = body.into_iter();
            body = match (tokens.next(), tokens.next(), &self.parameters[..]) {
                (Some(TokenTree::Group(group)), None, _) if group.delimiter() != Delimiter::Bracket => group.stream(),
                (Some(TokenTree::Ident(name)), None, [only]) => {
                    return same_variable(&name, &only.binding.name) && only.ty == self.ty;
                }
                (None, _, []) => return self.ty == TypeId::UNIT,
                _ => return false,
            };
        }
    }
}

impl Lowering<'_> {
    /// The shape of each alternative of a rule, for its arguments.
    pub(super) fn alternatives(&mut self, id: TermId) -> Vec<(Source, Rc<Shape>)> {
        let Term::Rule(index, arguments) = self.terms.values()[id.index()].clone() else { return Vec::new() };
        let (rule, ty) = (&self.rules[index], self.term_data[id.index()].ty);
        let scope: Vec<(&str, TermId)> = rule.parameters.iter().map(String::as_str).zip(arguments).collect_vec();
        let types: Vec<(&str, TypeId)> =
            scope.iter().map(|&(name, term)| (name, self.term_data[term.index()].ty)).collect_vec();
        if let Some(symbol) = self.term_data[id.index()].symbol {
            self.model.symbols[symbol.index()].label.clone_from(&rule.attributes.label);
        }
        if let (Some(symbol), Some((body, place))) = (self.term_data[id.index()].symbol, &rule.attributes.recover) {
            let nothing = Alternative { place: *place, prec: None, node: None, items: Vec::new(), action: None };
            let (action, _) = self.action(rule, &nothing, body.clone(), &types, (&[], &[]), ty);
            self.model.recoveries.push((symbol, action));
        }
        let mut expanded = Vec::new();
        for (number, alternative) in rule.alternatives.iter().enumerate() {
            let node = alternative.node.as_ref().map(|name| self.label(name));
            let source = Source { node, ..self.source(alternative.place, Some((index, number))) };
            let tie = |(binding, _): &(Option<Binding>, _)| Tie {
                field: bound(binding).map(|binding| self.label(&binding.name)),
                passes: true,
            };
            let ties: Vec<Tie> = alternative.items.iter().map(tie).collect_vec();
            let terms: Vec<TermId> = alternative.items.iter().map(|(_, expr)| self.resolve(expr, &scope)).collect_vec();
            let prec = alternative.prec.as_ref().and_then(|reference| self.prec(reference));
            let shape = if let Some(body) = &alternative.action {
                let (action, parts) = self.action(rule, alternative, body.clone(), &types, (&terms, &ties), ty);
                let build = match &self.model.actions[action.index()] {
                    written if written.only_hands_on() => Build::Plain,
                    written => Build::Call(action, written.wants_span),
                };
                self.sequence(&parts, prec, build, Some(id))
            } else {
                let count = |wanted: &[bool]| wanted.iter().filter(|&&wanted| wanted).count();
                let mut wanted = self.default_parts(&terms);
                if count(&wanted) > 1 {
                    wanted = terms.iter().map(|&term| !self.is_valueless(term)).collect_vec();
                }
                // A token of `extern token` may have a value though it is named by a string.
                if count(&wanted) == 0 && ty != TypeId::UNIT && self.model.header.token_type.is_some() {
                    wanted = terms.iter().map(|&term| self.has_payload(term)).collect_vec();
                }
                let values = count(&wanted);
                if ty != TypeId::UNIT && values != 1 {
                    let has = if values == 0 {
                        "no symbol with a value".into()
                    } else {
                        format!("{values} symbols with values")
                    };
                    let message = format!(
                        "this alternative has {has}, so it needs an action: `=> …` to make the value of `{}`",
                        rule.name
                    );
                    self.error(Diagnostic::new(alternative.place, message));
                }
                self.default_value(
                    (&terms, &ties),
                    &wanted,
                    if values == 1 { ty } else { TypeId::UNIT },
                    prec,
                    (id, source.place),
                )
            };
            expanded.push((source, shape));
        }
        expanded
    }

    /// A sequence that has no action and must yield a `ty`, with its rule or group and its place.
    pub(super) fn default_value(
        &mut self,
        (terms, ties): (&[TermId], &[Tie]),
        wanted: &[bool],
        ty: TypeId,
        prec: Option<Level>,
        (host, place): (TermId, Place),
    ) -> Rc<Shape> {
        let part =
            |index: usize| Part { tie: ties[index], ..Part::new(terms[index], wanted[index] && ty != TypeId::UNIT) };
        let parts: Vec<Part> = (0..terms.len()).map(part).collect_vec();
        let found = if ty == TypeId::UNIT { ty } else { self.default_type(terms, wanted) };
        if found == ty {
            return self.sequence(&parts, prec, Build::Plain, Some(host));
        }
        // The types are spelt differently. If they do differ, the compiler says so at the alternative.
        let name = Ident::new("__value", place.start);
        let check = self.add_action(Action {
            rule: "default".into(),
            allows: TokenStream::new(),
            prologue: TokenStream::new(),
            body: quote!(#name),
            parameters: vec![Parameter { binding: Binding { mutable: None, name }, ty: found, wants_span: false }],
            wants_span: false,
            wants_state: false,
            fallible: false,
            is_check: true,
            type_span: place.end,
            ty,
        });
        self.sequence(&parts, prec, Build::Checked(check), Some(host))
    }

    fn add_action(&mut self, action: Action) -> ActionId {
        self.model.actions.push(action);
        ActionId::new(self.model.actions.len() - 1)
    }

    fn action(
        &mut self,
        rule: &Rule,
        alternative: &Alternative,
        body: TokenStream,
        arguments: &Arguments<'_>,
        (terms, ties): (&[TermId], &[Tie]),
        ty: TypeId,
    ) -> (ActionId, Vec<Part>) {
        let items = alternative.items.iter().zip(terms);
        let mut parameters: Vec<Parameter> = items
            .filter_map(|((binding, _), term)| Some((bound(binding)?.clone(), self.term_data[term.index()].ty)))
            .map(|(binding, ty)| Parameter { binding, ty, wants_span: false })
            .collect_vec();
        let (mut prologue, body) = parameters::in_action(body, arguments, &self.model.types);
        let mut calls = SpanCalls::new(&mut parameters);
        let (definition, body) = calls.resolve(body);
        let SpanCalls { wants_span, unbound, .. } = calls;
        let is_result =
            |token: &TokenTree| matches!(token, TokenTree::Ident(name) if name.to_string().contains("Result"));
        let signature = Signature {
            has_error: self.model.header.error_type.is_some(),
            is_unit: ty == TypeId::UNIT,
            may_be_result: !arguments.is_empty() || rule.ty.clone().is_some_and(|ty| has_token(ty, &is_result)),
        };
        let exits = exits(body, signature);
        prologue.extend([definition, exits.prologue]);
        let body = parenthesise(exits.body);
        let mut spans = parameters.iter().map(|parameter| parameter.wants_span);
        let part = |(&term, &tie): (&TermId, &Tie)| {
            let value = tie.field.is_some();
            Part { term, value, span: value && spans.next() == Some(true), tie }
        };
        let parts: Vec<Part> = terms.iter().zip(ties).map(part).collect_vec();
        let is_bound = |name: &Ident| parameters.iter().any(|parameter| same_variable(&parameter.binding.name, name));
        let header = &self.model.header;
        let action = Action {
            rule: plain(&rule.name),
            allows: rule.attributes.allows.clone(),
            type_span: rule.ty.clone().into_iter().flatten().next().map_or(rule.name.span(), |token| token.span()),
            wants_span,
            // A binding of the same name hides the state.
            wants_state: header.state.as_ref().is_some_and(|(name, _)| !is_bound(name)),
            is_check: false,
            fallible: exits.is_fallible,
            body: unbound.as_ref().map_or(body, Diagnostic::to_compile_errors),
            prologue,
            parameters,
            ty,
        };
        self.diagnostics.extend(unbound);
        (self.add_action(action), parts)
    }
}
