//! Keeping the user's names from capturing ours.
//!
//! Hygiene covers neither items nor generated files: where the user has a `const text`, our
//! `let text` would compare with it. So each local's name is first hidden by a function, which a
//! binding may shadow. A test declares every identifier of the generated code as a constant.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::actions::local;
use super::{Parser, direct};
use crate::lower::Model;
use crate::lower::spans::span_parameter;
use crate::syntax::external::payload_name;

/// The locals of the code that holds none of the user's tokens.
const LOCALS: &str = "at byte bytes cursor dead_ends end error item kind last len operation other outcome position \
    spans stack start state symbol text token top track value window __byte __keyword __reduction";

fn named(names: &str) -> impl Iterator<Item = Ident> {
    names.split_whitespace().map(|name| Ident::new(name, Span::call_site()))
}

/// For the block that holds the user's code, whose own names must stay in sight.
pub(super) fn beside_actions(model: &Model) -> TokenStream {
    let bindings = model.actions.iter().map(|action| action.parameters.len()).max().unwrap_or(0);
    let spans = (0..bindings).map(Some).chain([None]).map(span_parameter);
    let payloads = model.externs.iter().map(|token| token.pattern.payload.len()).max().unwrap_or(0);
    let names = named("__bound __returns __token __value __values").chain(spans).chain((0..payloads).map(payload_name));
    quote!(use __rt::{Result as __Result, OfAnything as _, OfDiagnostic as _, OfReport as _, Undeclared as _, #(unbound as #names),*};)
}

/// For the block that holds the engine.
pub(super) fn in_engine(parser: Option<Parser<'_>>) -> TokenStream {
    let rules = parser.iter().flat_map(|parser| parser.plan.augmented.grammar.rules());
    let handle = rules.map(|(_, rule)| rule.rhs.len()).max().unwrap_or(0);
    let stacks = parser.map_or(0, |parser| parser.encoded.stack_types.len());
    let names = named(LOCALS).chain((0..handle).map(local)).chain((0..stacks).map(direct::held));
    quote! {
        use __rt::{#(unbound as #names),*};
        use ::core::primitive::{bool, str, u8, u16, u32, usize};
    }
}
