//! The `return`s and the `?`s of an action.
//!
//! An action that can fail is a function that gives a `Result`, yet `return x` may also give a plain value. So the
//! operand of a `return` gets wrapped in a call. In a macro's input `return` may be data, which must stay as it is.

use precede_grammar::CollectVec;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use crate::syntax::fragments::{is_macro_input, regroup};
use crate::syntax::roles::{Receiver, Roles, roles};
use crate::syntax::rust::{expression_end, is_expression};
use crate::syntax::{has_token, starts_with};

/// What is known of the types around an action.
#[derive(Clone, Copy)]
pub(super) struct Signature {
    /// Whether the grammar declares `error`.
    pub(super) has_error: bool,
    pub(super) is_unit: bool,
    /// Whether the rule's own type may be a `Result`, so that `return Ok(…)` may give a plain value.
    pub(super) may_be_result: bool,
}

pub(super) struct Exits {
    /// The action, as the compiler is to get it.
    pub(super) body: TokenStream,
    /// Statements that must come before it.
    pub(super) prologue: TokenStream,
    /// Whether its function gives a `Result`.
    pub(super) is_fallible: bool,
}

/// What a `return` gives, as far as its tokens tell.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Operand {
    Value,
    Result,
    Either,
}

pub(super) fn exits(body: TokenStream, signature: Signature) -> Exits {
    let may_exit = |token: &TokenTree| match token {
        TokenTree::Ident(word) => word == "return",
        TokenTree::Punct(mark) => mark.as_char() == '?' || (mark.as_char() == '!' && signature.has_error),
        _ => false,
    };
    let as_written = |body: TokenStream| Exits { body, prologue: TokenStream::new(), is_fallible: false };
    if !has_token(body.clone(), &may_exit) {
        return as_written(body);
    }
    let mut wrapper = Wrapper { signature, returns: Vec::new(), questions: Vec::new(), calls: 0, checked: Vec::new() };
    let tokens: Vec<TokenTree> = body.clone().into_iter().collect_vec();
    let wrapped = wrapper.wrap(&tokens, &roles(&body), Receiver::Compiler);
    if wrapper.needs_no_result() {
        return as_written(body);
    }
    let is_fallible =
        !wrapper.returns.is_empty() || !wrapper.questions.is_empty() || (wrapper.calls > 0 && signature.has_error);
    // Code that is switched off would be taken for data.
    let has_cfg = has_token(body.clone(), &|token| matches!(token, TokenTree::Ident(word) if word == "cfg"));
    Exits { prologue: wrapper.checks(has_cfg), body: wrapped.unwrap_or(body), is_fallible }
}

struct Wrapper {
    signature: Signature,
    returns: Vec<(Receiver, Operand)>,
    questions: Vec<Receiver>,
    /// How many macros are called. Each may hide an exit.
    calls: usize,
    /// The `return`s that were wrapped in the input of a macro which may take them for data.
    checked: Vec<Span>,
}

impl Wrapper {
    /// Whether a `return` in a macro's input can stay as it is, because the action gives only plain values.
    fn needs_no_result(&self) -> bool {
        let is_plain = |&(receiver, operand): &(Receiver, Operand)| match operand {
            Operand::Value => true,
            Operand::Either => !self.signature.has_error,
            Operand::Result => !self.signature.has_error && receiver == Receiver::Macro,
        };
        let cannot_fail = match self.signature.has_error {
            true => self.questions.is_empty() && self.calls == 1,
            false => self.questions.iter().all(|&receiver| receiver == Receiver::Macro),
        };
        !self.checked.is_empty() && cannot_fail && self.returns.iter().all(is_plain)
    }

    /// Makes it an error if a wrapped `return` turns out to be data: only as code does it give its number a type.
    fn checks(&self, is_lenient: bool) -> TokenStream {
        let zeros = self.checked.iter().map(|_| quote!(0,));
        let mut checks =
            if self.checked.is_empty() { TokenStream::new() } else { quote!(let __returns = (#(#zeros)*);) };
        for (number, &span) in self.checked.iter().enumerate().filter(|_| !is_lenient) {
            let (returns, number) =
                (Ident::new("__returns", Span::call_site()), proc_macro2::Literal::usize_unsuffixed(number));
            let place = Span::call_site().located_at(span);
            let argument = quote!(#returns.#number).into_iter().map(|mut token| {
                token.set_span(place);
                token
            });
            checks.extend(quote_spanned!(place=> __rt::runs_as_code(#(#argument)*);));
        }
        checks
    }

    /// The tokens with their exits wrapped, or `None` if they stay as they are.
    fn wrap(&mut self, tokens: &[TokenTree], roles: &[Roles], receiver: Receiver) -> Option<TokenStream> {
        let (mut wrapped, mut has_changed, mut next) = (TokenStream::new(), false, 0);
        while let Some(token) = tokens.get(next).filter(|_| receiver != Receiver::Quoter) {
            let (at, is_own) = (next, roles[next].own.leaves_action);
            next += 1;
            let new = match token {
                TokenTree::Group(group) => {
                    let (inner, receiver) = (group.stream().into_iter().collect_vec(), receiver.of(tokens, at));
                    let is_call = is_macro_input(tokens, at) && receiver != Receiver::Quoter;
                    self.calls += usize::from(is_call && roles[at - 2].own.leaves_action);
                    self.wrap(&inner, &roles[at].inner, receiver).map(|inner| regroup(group, inner).into())
                }
                TokenTree::Ident(word) if is_own && word == "return" => {
                    let end = expression_end(tokens, next);
                    let new = self.wrap_return(word, &tokens[next..end], &roles[next..end], receiver);
                    next = if new.is_some() { end } else { next };
                    new
                }
                TokenTree::Punct(mark) if is_own && mark.as_char() == '?' => {
                    self.questions.push(receiver);
                    // The compiler's own message would not name the declaration that is missing.
                    (!self.signature.has_error && receiver <= Receiver::Evaluator)
                        .then(|| quote_spanned!(mark.span()=> .__without_error() #mark))
                }
                _ => None,
            };
            has_changed |= new.is_some();
            wrapped.extend(new.unwrap_or_else(|| token.clone().into()));
        }
        has_changed.then_some(wrapped)
    }

    fn wrap_return(
        &mut self,
        word: &Ident,
        tokens: &[TokenTree],
        roles: &[Roles],
        receiver: Receiver,
    ) -> Option<TokenStream> {
        let can_be_code = || if tokens.is_empty() { self.signature.is_unit } else { is_expression(tokens) };
        if receiver == Receiver::Macro && !can_be_code() {
            return None;
        }
        let operand = match tokens {
            [TokenTree::Ident(name), TokenTree::Group(_)] if name == "Ok" || name == "Err" => {
                if self.signature.may_be_result { Operand::Either } else { Operand::Result }
            }
            [] | [TokenTree::Literal(_)] => Operand::Value,
            [TokenTree::Ident(name)] if ["true", "false", "None"].iter().any(|word| name == word) => Operand::Value,
            [_, TokenTree::Literal(_)] if starts_with(tokens, "-") => Operand::Value,
            _ => Operand::Either,
        };
        self.returns.push((receiver, operand));
        if operand == Operand::Result && receiver == Receiver::Macro {
            return None;
        }
        let mut value = self.wrap(tokens, roles, receiver).unwrap_or_else(|| tokens.iter().cloned().collect());
        if value.is_empty() {
            value = quote_spanned!(word.span()=> ());
        }
        if receiver == Receiver::Macro {
            let number = proc_macro2::Literal::usize_unsuffixed(self.checked.len());
            value = quote!(__rt::as_code(__returns.#number, #value));
            self.checked.push(word.span());
        }
        Some(quote_spanned!(word.span()=> #word __rt::Outcome::outcome(#value)))
    }
}
