//! The `return`s and the `?`s of an action.
//!
//! An action that can fail is a function that gives a `Result`, yet `return x` may also give a plain value. So the
//! operand of a `return` gets wrapped in a call. In a macro's input `return` may be data, which must stay as it is.

use precede_grammar::CollectVec;
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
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
    let (returns, questions, checked) = (Vec::new(), Vec::new(), Vec::new());
    let mut wrapper = Wrapper { signature, returns, questions, calls: 0, may_be_dropped: has_cfg(&body), checked };
    let tokens: Vec<TokenTree> = body.clone().into_iter().collect_vec();
    let wrapped = wrapper.wrap(&tokens, &roles(&body), Receiver::Compiler);
    if wrapper.needs_no_result() {
        return as_written(body);
    }
    let is_fallible =
        !wrapper.returns.is_empty() || !wrapper.questions.is_empty() || (wrapper.calls > 0 && signature.has_error);
    Exits { prologue: wrapper.checks(), body: wrapped.unwrap_or(body), is_fallible }
}

/// Whether a `#[cfg]`, or a macro such as `cfg_select!`, may switch code off.
fn has_cfg(stream: &TokenStream) -> bool {
    let tokens: Vec<TokenTree> = stream.clone().into_iter().collect_vec();
    (0..tokens.len()).any(|at| match &tokens[at..] {
        [TokenTree::Ident(name), rest @ ..] => name.to_string().starts_with("cfg_") && starts_with(rest, "!"),
        [TokenTree::Group(group), ..] => {
            let is_cfg = matches!(group.stream().into_iter().next(), Some(TokenTree::Ident(word)) if word == "cfg");
            (is_cfg && starts_with(&tokens[at.saturating_sub(1)..], "#")) || has_cfg(&group.stream())
        }
        _ => false,
    })
}

/// Whether the macro call whose input is at `index` is a statement, so that nothing uses its value.
fn is_statement(tokens: &[TokenTree], index: usize) -> bool {
    let is_braced =
        |token: &TokenTree| matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace);
    let mut start = index - 2;
    while start >= 2 && starts_with(&tokens[start - 2..], "::") {
        start = start.saturating_sub(3);
    }
    let follows_statement = start == 0 || is_braced(&tokens[start - 1]) || starts_with(&tokens[start - 1..], ";");
    let rest = &tokens[index + 1..];
    follows_statement && (starts_with(rest, ";") || (is_braced(&tokens[index]) && !rest.is_empty()))
}

struct Wrapper {
    signature: Signature,
    returns: Vec<(Receiver, Operand)>,
    questions: Vec<Receiver>,
    /// How many macros are called that may hide an exit.
    calls: usize,
    /// Whether the tokens at hand may be switched off. The check would take them for data.
    may_be_dropped: bool,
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
            true => self.questions.is_empty() && self.calls == 0,
            false => self.questions.iter().all(|&receiver| receiver == Receiver::Macro),
        };
        let is_in_macro = self.returns.iter().any(|&(receiver, _)| receiver == Receiver::Macro);
        is_in_macro && cannot_fail && self.returns.iter().all(is_plain)
    }

    /// Makes it an error if a wrapped `return` turns out to be data: only as code does it give its number a type.
    fn checks(&self) -> TokenStream {
        let zeros = self.checked.iter().map(|_| quote!(0,));
        let mut checks =
            if self.checked.is_empty() { TokenStream::new() } else { quote!(let __returns = (#(#zeros)*);) };
        for (number, &span) in self.checked.iter().enumerate() {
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
                    // A macro that is given nothing but `return 1` has nothing to fail on.
                    let is_idle = matches!(&inner[..], [TokenTree::Ident(word), operand @ ..]
                        if word == "return" && self.operand(operand) == Operand::Value);
                    self.calls += usize::from(is_call && !is_idle && roles[at - 2].own.leaves_action);
                    let outer = self.may_be_dropped;
                    self.may_be_dropped |= is_call && receiver == Receiver::Macro && is_statement(tokens, at);
                    let inner = self.wrap(&inner, &roles[at].inner, receiver);
                    self.may_be_dropped = outer;
                    inner.map(|inner| regroup(group, inner).into())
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

    fn operand(&self, tokens: &[TokenTree]) -> Operand {
        match tokens {
            [TokenTree::Ident(name), TokenTree::Group(_)] if name == "Ok" || name == "Err" => {
                if self.signature.may_be_result { Operand::Either } else { Operand::Result }
            }
            [] | [TokenTree::Literal(_)] => Operand::Value,
            [TokenTree::Ident(name)] if ["true", "false", "None"].iter().any(|word| name == word) => Operand::Value,
            [_, TokenTree::Literal(_)] if starts_with(tokens, "-") => Operand::Value,
            _ => Operand::Either,
        }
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
        let operand = self.operand(tokens);
        self.returns.push((receiver, operand));
        if operand == Operand::Result && receiver == Receiver::Macro {
            return None;
        }
        let mut value = self.wrap(tokens, roles, receiver).unwrap_or_else(|| tokens.iter().cloned().collect());
        if value.is_empty() {
            value = quote_spanned!(word.span()=> ());
        }
        if receiver == Receiver::Macro && !self.may_be_dropped {
            let number = proc_macro2::Literal::usize_unsuffixed(self.checked.len());
            value = quote!(__rt::as_code(__returns.#number, #value));
            self.checked.push(word.span());
        }
        Some(quote_spanned!(word.span()=> #word __rt::Outcome::outcome(#value)))
    }
}
