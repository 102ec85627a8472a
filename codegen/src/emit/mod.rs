//! Writing a parser as Rust.
//!
//! The output is the user's unit struct, and an anonymous constant that holds everything else, so
//! that one name is added to the scope and the user's code still sees all of that scope.
//!
//! `api` and `actions` hold the user's own tokens, and are emitted even for a faulty grammar, so
//! that no errors follow from a missing parser and editors keep working. `tables`, `values`,
//! `reductions`, `scanner` and `direct` make the machine.

mod actions;
mod api;
mod direct;
mod flow;
mod keywords;
mod reductions;
mod scanner;
mod tables;
mod values;

use precede_grammar::{Plan, Symbol};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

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
        Literal::u16_unsuffixed(self.encoded.codes.of(symbol))
    }
}

fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

fn hexadecimal(mask: u128) -> Literal {
    format!("{mask:#x}").parse().expect("a number is a literal")
}

/// The lints that are no business of the user's in code that they did not write.
fn allow_lints() -> TokenStream {
    quote! {
        #[allow(dead_code, non_camel_case_types, non_snake_case, non_upper_case_globals, private_bounds, private_interfaces)]
        #[allow(missing_debug_implementations, missing_docs, single_use_lifetimes, unnameable_types, unexpected_cfgs, unreachable_pub, unused_lifetimes)]
        #[allow(clippy::all, clippy::pedantic, clippy::nursery)]
    }
}

/// Emits the errors of a grammar, and as much of its parser as there is.
pub(crate) fn emit(checked: &Checked, runtime: &TokenStream) -> TokenStream {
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
    let declaration = api::declaration(model, name);
    let api = api::implementation(model, name, parser);
    let actions = actions::functions(model);
    let tables = tables::plan(parser);
    let values = values::stacks(model, parser);
    let input =
        if model.header.token_type.is_some() { values::reads_tokens(parser) } else { reads_text(checked, parser) };
    let warnings = parser.map(|_| api::warnings(model));
    let allow = allow_lints();
    quote! {
        #(#errors)*
        #declaration
        #allow
        const _: () = {
            use #runtime as __runtime;
            use #runtime::__private as __rt;
            #api
            #actions
            #[allow(unreachable_code, unreachable_patterns, unused_assignments, unused_labels, unused_mut, unused_variables)]
            #[allow(unused_braces, unused_must_use, unused_parens, unused_qualifications, unused_results, path_statements, clippy::restriction)]
            const _: () = {
                #values
                #input
            };
            #tables
        };
        #warnings
    }
}

fn reads_text(checked: &Checked, parser: Option<Parser<'_>>) -> TokenStream {
    let scanner = parser.zip(checked.lexer.as_ref()).map(|(parser, lexer)| scanner::Scanner::new(parser, lexer));
    let lexer = scanner.as_ref().map_or_else(scanner::stub, |scanner| scanner.emit());
    let direct = parser.zip(scanner.as_ref()).and_then(|(parser, scanner)| direct::items(parser, scanner));
    quote! {
        #lexer
        impl<'input> __rt::ReadsText<'input> for __Values<'input, __Signature> {
            #direct
        }
    }
}
