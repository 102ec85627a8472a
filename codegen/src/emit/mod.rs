//! Writing a parser as Rust.
//!
//! The output is the user's unit struct, and an anonymous constant that holds everything else, so
//! that one name is added to the scope and the user's code still sees all of that scope.
//!
//! `api`, `actions` and `external` hold the user's own tokens, and are emitted even for a faulty grammar, so
//! that no errors follow from a missing parser and editors keep working. `tables`, `values`,
//! `reductions`, `insertions`, `scanner`, `lexicon` and `direct` make the engine. `names` and `lints` keep the two apart.

mod actions;
mod api;
mod direct;
mod external;
mod flow;
#[cfg(feature = "build")]
pub(crate) mod format;
mod generics;
mod insertions;
mod keywords;
mod lexicon;
mod lints;
mod names;
mod reductions;
mod scanner;
mod tables;
mod values;

use precede_grammar::{Plan, Symbol};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use self::generics::Head;
pub(crate) use self::lints::Target;
use crate::encode::Encoded;
use crate::lower::Model;
use crate::pipeline::Checked;

/// A grammar without errors.
#[derive(Clone, Copy)]
struct Parser<'a> {
    model: &'a Model,
    plan: &'a Plan,
    encoded: &'a Encoded,
    /// Whether a span is kept for each stack symbol.
    spans: bool,
}

impl Parser<'_> {
    fn code(&self, symbol: Symbol) -> Literal {
        Literal::u16_unsuffixed(self.encoded.codes.of(symbol).0)
    }
}

fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

/// A symbol for the runtime, where a bare number will not do.
fn symbol(code: precede_format::Symbol) -> TokenStream {
    let number = Literal::u16_unsuffixed(code.0);
    quote!(__rt::Symbol(#number))
}

fn hexadecimal(mask: u128) -> Literal {
    format!("{mask:#x}").parse().expect("a number is a literal")
}

/// Emits the errors of a grammar, and as much of its parser as there is.
pub(crate) fn emit(checked: &Checked, runtime: &TokenStream, target: Target) -> TokenStream {
    let model = &checked.model;
    let errors = checked.diagnostics.iter().map(|diagnostic| diagnostic.to_compile_errors());
    let Some(name) = &model.header.name else { return errors.collect() };
    let plan = checked.analysis.as_ref().and_then(|analysis| analysis.plan.as_ref());
    let parser = plan.zip(checked.encoded.as_ref()).map(|(plan, encoded)| Parser {
        model,
        plan,
        encoded,
        spans: model.needs_spans(),
    });
    let declaration = api::declaration(model, name, target);
    let api = api::implementation(model, name, parser);
    let actions = actions::functions(model, target);
    let (table, plan) = tables::constants(parser);
    let values = values::stacks(model, parser, parser.map(|parser| insertions::items(parser, checked.lexer.as_ref())));
    let (patterns, input) = match model.header.token_type {
        Some(_) => (parser.map(|parser| external::functions(parser, target)), external::reads_tokens(model, parser)),
        None => (None, reads_text(checked, parser)),
    };
    let warnings = parser.map(|_| api::warnings(model, target));
    let (outer_allows, inner_allows) = (target.allow_everywhere(), target.allow_in_engine());
    let (outer_names, inner_names) = (names::beside_actions(model), names::in_engine(parser));
    let mentions = parser.filter(|_| target == Target::Macro).map(|_| actions::mentions(model, name));
    let imports = target.allow(quote!(unused_imports));
    let code = quote! {
        #(#errors)*
        #declaration
        #outer_allows
        const _: () = {
            use #runtime as __runtime;
            use #runtime::__private as __rt;
            #imports
            #outer_names
            #api
            #actions
            #patterns
            #table
            #imports
            #inner_allows
            const _: () = {
                #inner_names
                #values
                #input
                #plan
            };
            #mentions
        };
        #warnings
    };
    let gathering = generics::Gathering::of(model).filter(|_| target == Target::Macro);
    generics::write_out(code, &generics::unaliased(model), gathering.as_ref(), false)
}

fn reads_text(checked: &Checked, parser: Option<Parser<'_>>) -> TokenStream {
    let scanner = parser.zip(checked.lexer.as_ref()).map(|(parser, lexer)| scanner::Scanner::new(parser, lexer));
    let lexer = scanner.as_ref().map_or_else(|| scanner::stub(&checked.model), |scanner| scanner.emit());
    // Direct code reads a token again after it has made reductions for it, when the context is another.
    let is_plain = checked.lexer.as_ref().is_some_and(|lexer| !lexer.has_lexicon());
    let direct =
        parser.zip(scanner.as_ref()).filter(|_| is_plain).and_then(|(parser, scanner)| direct::items(parser, scanner));
    let implementation = Head::of(&checked.model).implement(quote!(__rt::ReadsText<'input> for));
    quote! {
        #lexer
        #implementation {
            #direct
        }
    }
}

fn stack_field(stack: usize) -> proc_macro2::Ident {
    quote::format_ident!("stack{stack}")
}
