//! The user's actions, each as a function of its own, and the code that calls them.

use precede_grammar::{CollectVec, RuleId};
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};

use super::generics::Head;
use super::lints::{adopted, allow_in_action};
use super::{Parser, Target, number};
use crate::lower::spans::span_parameter;
use crate::lower::{Action, ActionId, Model, Operation, Recipe, TypeId};
use crate::syntax::generics::{GenericKind, GenericParameter};
use crate::syntax::plain;
use crate::syntax::tokens::Test;

fn name(model: &Model, id: ActionId) -> Ident {
    format_ident!("__{}_{}", model.actions[id.index()].rule, id.index())
}

pub(super) fn functions(model: &Model, target: Target) -> TokenStream {
    // The types of a group's alternatives may differ if nothing receives its value.
    let mut needed: Vec<bool> = model.actions.iter().map(|action| !action.is_check).collect_vec();
    for production in &model.productions {
        production.recipe.visit(&mut |operation| {
            if let Operation::Check(check) = operation {
                needed[check.index()] = true;
            }
        });
    }
    let actions = model
        .actions
        .iter()
        .enumerate()
        .filter(|&(index, _)| needed[index])
        .map(|(index, action)| function(model, name(model, ActionId::new(index)), action, target));
    // As constants, the paths are checked once and cannot be shadowed by the lexer's locals.
    let extenders = model.patterns.iter().enumerate().filter_map(|(index, pattern)| {
        let (name, path) = (extender(index), pattern.extend.as_ref()?);
        Some(quote!(const #name: __rt::Extender = #path;))
    });
    let judges = model.patterns.iter().enumerate().filter_map(|(index, pattern)| {
        let (name, Test::Function(path)) = (judge(index), &pattern.guard.as_ref()?.test) else { return None };
        Some(quote!(const #name: __rt::Judge = #path;))
    });
    actions.chain(extenders).chain(judges).collect()
}

/// Statements that name each entry point, and each action that nothing calls. Whatever those use is
/// then no dead code, even if the program leaves a part of the parser unused.
pub(super) fn mentions(model: &Model, parser_name: &Ident) -> TokenStream {
    let mut called: Vec<bool> = model.actions.iter().map(|action| action.is_check).collect_vec();
    for (rule, _) in model.grammar.reachable_rules() {
        model.productions[rule.index()].recipe.visit(&mut |operation| {
            if let Operation::Call(action) = operation {
                called[action.index()] = true;
            }
        });
    }
    let uncalled = (0..called.len()).filter(|&index| !called[index]).map(|index| name(model, ActionId::new(index)));
    let entries = model.entries.iter().map(|entry| &entry.function);
    let not_lifetimes =
        model.header.generics.parameters.iter().filter(|parameter| parameter.kind != GenericKind::Lifetime);
    let not_lifetimes = not_lifetimes.map(GenericParameter::argument);
    let given = quote!(::<#(#not_lifetimes),*>);
    let head = Head::of(model);
    let (declarations, where_clause) = (&head.declarations, &head.where_clause);
    // A generic function cannot be named without arguments, but one of a foreign trait's impl is alive with its type.
    let signature = head.signature();
    quote! {
        struct __Alive;
        let _ = (#parser_name, __Alive);
        impl<#declarations> __rt::Mentions<(&'input (), #signature)> for __Alive #where_clause {
            fn mention() {
                #(let _ = #parser_name::#entries #given;)*
                #(let _ = #uncalled #given;)*
            }
        }
    }
}

/// The constant that holds a pattern's `extend` function.
pub(super) fn extender(pattern: usize) -> Ident {
    format_ident!("__EXTEND{pattern}")
}

/// The constant that holds the function of a pattern's guard.
pub(super) fn judge(pattern: usize) -> Ident {
    format_ident!("__GUARD{pattern}")
}

/// An action's parameters, and the statements that come before its body.
fn parameters(model: &Model, action: &Action) -> (TokenStream, TokenStream) {
    let (mut parameters, mut prologue) = (TokenStream::new(), action.prologue.clone());
    for (index, parameter) in action.parameters.iter().enumerate() {
        let (mutable, name, ty) = (&parameter.binding.mutable, &parameter.binding.name, parameter.ty);
        parameters.extend(quote!(#mutable #name: #ty,));
        if parameter.wants_span {
            let span = span_parameter(Some(index));
            parameters.extend(quote!(#span: __rt::Span,));
        }
        // It may be there only for its span, or to name a field of the tree.
        prologue.extend((!plain(name).starts_with('_')).then(|| quote!(let _ = &#name;)));
    }
    if action.wants_span {
        let span = span_parameter(None);
        parameters.extend(quote!(#span: __rt::Span,));
    }
    if let Some((state, _)) = model.header.state.as_ref().filter(|_| action.wants_state) {
        // Names that come from different macros may still be one to the compiler. Then the binding wins.
        if let Some(twin) =
            action.parameters.iter().map(|other| &other.binding).find(|other| plain(&other.name) == plain(state))
        {
            let (mutable, name) = (&twin.mutable, &twin.name);
            parameters.extend(quote!(__bound: &mut __State<'input>,));
            prologue.extend(
                quote!(let __value = #name; let #state = __bound; let _ = &#state; let #mutable #name = __value;),
            );
        } else {
            parameters.extend(quote!(#state: &mut __State<'input>,));
            prologue.extend(quote!(let _ = &#state;));
        }
    }
    (parameters, prologue)
}

/// Where an action stands, a leading block would end the statement, and its braces would be linted as needless.
fn needs_parentheses(action: &Action, target: Target) -> bool {
    let mut tokens = action.body.clone().into_iter();
    match (tokens.next(), tokens.next()) {
        (Some(TokenTree::Group(block)), None) => block.delimiter() == Delimiter::Brace && target == Target::Macro,
        (Some(TokenTree::Group(block)), _) => {
            action.fallible && !matches!(block.delimiter(), Delimiter::Bracket | Delimiter::Parenthesis)
        }
        (Some(first), _) => {
            action.fallible && ["match", "if", "loop", "unsafe", "const", "'"].contains(&&*first.to_string())
        }
        (None, _) => false,
    }
}

fn function(model: &Model, name: Ident, action: &Action, target: Target) -> TokenStream {
    let Action { ty, allows, .. } = action;
    let (parameters, prologue) = parameters(model, action);
    let end = action.body.clone().into_iter().last().map_or(action.type_span, |token| token.span());
    let body = if needs_parentheses(action, target) {
        let body = &action.body;
        quote!((#body))
    } else {
        action.body.clone()
    };
    let body = if *ty == TypeId::UNIT {
        let start = action.body.clone().into_iter().next().map_or(end, |token| token.span());
        let check = adopted(Ident::new("nothing", start).into());
        quote!(__rt::Given(if true { #body } else { __rt::never() }).#check())
    } else {
        body
    };
    // No error may follow from an unknown symbol, but an editor should still look inside the action.
    let (error, state) = (&model.header.error_type, model.header.state.as_ref().map(|(_, ty)| ty));
    let hidden = model.types.involves_unknown(quote!(#parameters #prologue #ty #error #state));
    let hidden = hidden.then(|| quote!(#[allow(unexpected_cfgs)] const _: () = ));
    let lenience = match target.allow(quote!(unreachable_code, unused_parens)) {
        None => Some(allow_in_action(parameters.clone(), &action.body, action.fallible)),
        unreachable => unreachable.filter(|_| action.fallible),
    };
    let all_allows = &model.header.attributes.allows;
    let generics = Head::of(model);
    let (Head { declarations, where_clause, .. }, marker) = (&generics, generics.marker_parameter());
    let head = quote!(#lenience #all_allows #allows #[inline] fn #name<#declarations>(#parameters #marker));
    // With the user's spans, the compiler points at the rule's type and the action, not at the whole macro.
    let mut alias = ty.alias();
    alias.set_span(action.type_span);
    let ty = quote_spanned!(action.type_span=> #alias<'input>);
    let function = if action.fallible {
        let result = quote_spanned!(action.type_span=> __Result<#ty, __Error<'input>>);
        // Otherwise `Ok` would be unreachable after an action that always returns.
        let value = quote!(let __value: #ty = if true { #body } else { __rt::never() }; __rt::Ok(__value));
        quote!(#head -> #result #where_clause { #prologue #value })
    } else {
        quote_spanned!(end=> #head -> #ty #where_clause { #prologue #body })
    };
    hidden.map_or_else(|| function.clone(), |hidden| quote!(#hidden { #[cfg(rust_analyzer)] #function };))
}

/// The local that holds the value at a position of the handle.
pub(super) fn local(position: usize) -> Ident {
    format_ident!("a{position}")
}

/// Writes the value of one reduction, given the kept values of its handle in [`local`]s.
pub(super) struct Reduction<'a> {
    pub(super) parser: Parser<'a>,
    pub(super) rule: RuleId,
    /// What to do with `error` when an action fails.
    pub(super) on_error: TokenStream,
}

impl Reduction<'_> {
    /// The recipe of the user's rule, or `None` for the rule that accepts.
    pub(super) fn recipe(&self) -> Option<&Recipe> {
        Some(&self.parser.model.productions[self.parser.plan.augmented.origin(self.rule).rule?.index()].recipe)
    }

    /// Statements that give each position its final value: `()` if none is kept, and the result
    /// of any delayed unit rules.
    pub(super) fn preparation(&self) -> TokenStream {
        let Parser { plan, model, encoded, .. } = self.parser;
        let units = &plan.augmented.origin(self.rule).units;
        let mut statements = TokenStream::new();
        for (position, &symbol) in plan.augmented.grammar.rule(self.rule).rhs.iter().enumerate() {
            let mut is_taken = units.iter().any(|&(at, _)| at == position);
            match self.recipe() {
                Some(recipe) => recipe.visit(&mut |operation| is_taken |= operation == Operation::Take(position)),
                None => is_taken |= position == 1,
            }
            let local = local(position);
            statements.extend((is_taken && encoded.stack(symbol).is_none()).then(|| quote!(let #local = ();)));
        }
        for &(position, unit) in units {
            let (local, value) = (local(position), self.expression(&model.productions[unit.index()].recipe, position));
            statements.extend(quote!(let #local = #value;));
        }
        statements
    }

    /// The value of the left side; for the rule that accepts, that of the start symbol.
    pub(super) fn value(&self) -> TokenStream {
        self.expression(self.recipe().unwrap_or(&Operation::Take(1).of([])), 0)
    }

    /// A recipe whose first symbol is at position `base` of the handle.
    pub(super) fn expression(&self, recipe: &Recipe, base: usize) -> TokenStream {
        let mut arguments: Vec<TokenStream> =
            recipe.arguments.iter().map(|argument| self.expression(argument, base)).collect_vec();
        match recipe.operation {
            Operation::Take(position) => quote::ToTokens::into_token_stream(local(base + position)),
            Operation::Field(position, field) => {
                let (local, field) = (local(base + position), number(field));
                quote!(#local.#field)
            }
            Operation::Span(from, to) => {
                let [len, from, to] =
                    [self.parser.plan.augmented.grammar.rule(self.rule).rhs.len(), base + from, base + to].map(number);
                quote!(spans.of(#len, #from, #to))
            }
            Operation::Absent => quote!(__rt::None),
            Operation::Present => quote!(__rt::Some(#(#arguments)*)),
            Operation::NoItems => quote!(__rt::Vec::new()),
            Operation::Single => quote!(__rt::Vec::from([#(#arguments)*])),
            Operation::Append => quote!(__rt::appended(#(#arguments),*)),
            Operation::Tuple => quote!((#(#arguments,)*)),
            Operation::Last => {
                let last = arguments.pop();
                quote!({ #(let _ = #arguments;)* #last })
            }
            Operation::First => {
                let first = arguments.remove(0);
                quote!({ let value = #first; #(let _ = #arguments;)* value })
            }
            Operation::Number(value) => quote::ToTokens::into_token_stream(number(value)),
            Operation::Select => {
                let (option, last) = (arguments.remove(0), arguments.pop());
                let numbers = (0..arguments.len()).map(number);
                quote!(match #option { #(#numbers => #arguments,)* _ => #last })
            }
            Operation::Unwrap => quote!(__rt::Option::unwrap(#(#arguments)*)),
            Operation::Join => quote!(__rt::joined(#(&#arguments),*)),
            Operation::Call(id) | Operation::Check(id) => call(self.parser.model, id, arguments, &self.on_error),
        }
    }
}

/// The value of an action. `on_error` says what to do with `error` if it fails.
pub(super) fn call(
    model: &Model,
    id: ActionId,
    mut arguments: Vec<TokenStream>,
    on_error: &TokenStream,
) -> TokenStream {
    let (action, name) = (&model.actions[id.index()], name(model, id));
    arguments.extend(action.wants_state.then(|| quote!(state)));
    arguments.extend(Head::of(model).marker_argument());
    let call = quote!(#name(#(#arguments),*));
    if action.fallible { quote!(match #call { __rt::Ok(value) => value, __rt::Err(error) => #on_error }) } else { call }
}
