//! `span!()` and `span!(name)` in an action.

use precede_grammar::CollectVec;
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{format_ident, quote};

use super::Parameter;
use crate::diagnostic::Diagnostic;
use crate::syntax::fragments::{regroup, same_variable};
use crate::syntax::roles::Receiver;
use crate::syntax::{plain, starts_with};

/// The parameter that holds the span of the binding with this number, or of the whole alternative.
pub(crate) fn span_parameter(binding: Option<usize>) -> Ident {
    binding.map_or_else(|| format_ident!("__span"), |binding| format_ident!("__span{binding}"))
}

/// Replaces the calls by parameters. Those in another macro's input may be data, so they get a local `span!` instead.
pub(super) struct SpanCalls<'a> {
    parameters: &'a mut [Parameter],
    /// Whether the span of the whole alternative is wanted.
    pub(super) wants_span: bool,
    /// The first call with a name that is not bound.
    pub(super) unbound: Option<Diagnostic>,
    /// The arguments that the local macro must take, each with its value.
    arms: Vec<(Option<Ident>, TokenStream)>,
    /// A local macro would hide another `span!` that the action calls, such as that of `tracing`.
    has_namesake: bool,
}

impl<'a> SpanCalls<'a> {
    pub(super) fn new(parameters: &'a mut [Parameter]) -> Self {
        Self { parameters, wants_span: false, unbound: None, arms: Vec::new(), has_namesake: false }
    }

    /// The definition of any local macro, and the action.
    pub(super) fn resolve(&mut self, action: TokenStream) -> (TokenStream, TokenStream) {
        let mut resolved = self.replace(action.clone(), Receiver::Compiler);
        if self.has_namesake && !std::mem::take(&mut self.arms).is_empty() {
            resolved = self.replace(action.clone(), Receiver::Compiler);
        }
        let arms = self.arms.iter().map(|(name, value)| quote!((#name) => { #value };));
        // The call keeps the macro from being unused.
        let definition =
            self.arms.first().map(|(name, _)| quote!(macro_rules! span { #(#arms)* } let _ = span!(#name);));
        (definition.unwrap_or_default(), resolved.unwrap_or(action))
    }

    /// `None` if the tokens stay as they are.
    fn replace(&mut self, stream: TokenStream, receiver: Receiver) -> Option<TokenStream> {
        let (tokens, mut replaced, mut has_changed) = (stream.into_iter().collect_vec(), Vec::new(), false);
        for (at, token) in tokens.iter().enumerate().filter(|_| receiver != Receiver::Quoter) {
            let TokenTree::Group(group) = token else {
                replaced.push(token.clone());
                continue;
            };
            let is_call = matches!(&tokens[..at], [before @ .., TokenTree::Ident(word), bang]
                if word == "span" && starts_with(std::slice::from_ref(bang), "!") && !starts_with(&before[before.len().saturating_sub(2)..], "::"));
            let mut arguments = group.stream().into_iter();
            let name = match (is_call, arguments.next(), arguments.next()) {
                (true, None, _) => None,
                (true, Some(TokenTree::Ident(name)), None) => Some(name),
                _ => {
                    self.has_namesake |= is_call;
                    let inner = self.replace(group.stream(), receiver.of(&tokens, at));
                    has_changed |= inner.is_some();
                    replaced.push(inner.map_or_else(|| token.clone(), |inner| regroup(group, inner)));
                    continue;
                }
            };
            let (value, may_be_data) = (self.value(name.as_ref()), receiver == Receiver::Macro && !self.has_namesake);
            if may_be_data {
                let is_new = self.arms.iter().all(|(other, _)| *other != name);
                self.arms.extend(is_new.then_some((name, value)));
                replaced.push(token.clone());
            } else {
                replaced.truncate(replaced.len() - 2);
                replaced.extend(value);
                has_changed = true;
            }
        }
        has_changed.then(|| replaced.into_iter().collect())
    }

    fn value(&mut self, name: Option<&Ident>) -> TokenStream {
        self.wants_span |= name.is_none();
        let parameter = span_parameter(name.and_then(|name| {
            let find =
                |same: &dyn Fn(&Ident) -> bool| self.parameters.iter().position(|other| same(&other.binding.name));
            let index =
                find(&|other| same_variable(other, name)).or_else(|| find(&|other| plain(other) == plain(name)));
            let message = format!("`{name}` is not bound in this alternative, so it has no span");
            match index {
                Some(index) => self.parameters[index].wants_span = true,
                None => drop(self.unbound.get_or_insert(Diagnostic::new(name.span(), message))),
            }
            index
        }));
        quote!(::core::clone::Clone::clone(&#parameter))
    }
}
