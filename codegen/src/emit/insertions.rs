//! What recovery may make up: texts for tokens, and the values of `#[recover]`.

use precede_grammar::CollectVec;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::actions::call;
use super::{Parser, stack_field};
use crate::encode::insertions::Insertions;
use crate::lexer::Lexer;

/// The items of `Actions` for that.
pub(super) fn items(parser: Parser<'_>, lexer: Option<&Lexer>) -> TokenStream {
    let Insertions { texts, flags, blank, recovered, pairs } =
        Insertions::new(parser.model, lexer, &parser.encoded.codes);
    let flags = Literal::byte_string(&flags);
    let arms = parser.model.recoveries.iter().map(|&(symbol, action)| {
        let span = parser.model.actions[action.index()].wants_span.then(|| quote!(token));
        let value = call(parser.model, action, span.into_iter().collect_vec(), &quote!(return __rt::Err(error)));
        let push = parser.encoded.stack(symbol).map(stack_field).map(|field| quote!(self.#field.push(value);));
        let code = parser.code(symbol);
        quote!(#code => { let value = #value; #push })
    });
    let recover = (!recovered.is_empty()).then(|| {
        quote! {
            fn recover(&mut self, symbol: __rt::Symbol, token: __rt::Span, state: &mut __State<'input>) -> __rt::Result<(), __Error<'input>> {
                match symbol.0 { #(#arms)* _ => {} }
                __rt::Ok(())
            }
        }
    });
    let recovered = recovered.into_iter().map(super::symbol);
    let (openers, closers) =
        (pairs.iter().map(|pair| super::symbol(pair.0)), pairs.iter().map(|pair| super::symbol(pair.1)));
    quote! {
        const INSERTIONS: &'static __rt::InsertionTable =
            &__rt::InsertionTable {
                texts: &[#(#texts),*], flags: #flags, blank: #blank, recovered: &[#(#recovered),*], pairs: &[#((#openers, #closers)),*],
            };
        #recover
    }
}
