//! The static plan and precedence table.

use std::fmt::Display;

use precede_grammar::{CollectVec, Method};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{Parser, number};
use crate::encode::shapes::Shapes;

/// Lexing one string is far quicker than passing thousands of literals to the compiler one by one.
pub(super) fn array(numbers: &[impl Display]) -> TokenStream {
    let text: Vec<String> = numbers.iter().map(ToString::to_string).collect_vec();
    format!("&[{}]", text.join(",")).parse().expect("numbers and commas are tokens")
}

/// The precedence table, and the plan.
pub(super) fn constants(parser: Option<Parser<'_>>) -> (TokenStream, TokenStream) {
    let Some(Parser { encoded, model, plan, .. }) = parser else {
        return (
            quote!(
                const __TABLE: __runtime::Table = __runtime::Table::new(__runtime::Method::Mixed, &[], &[]);
            ),
            quote!(
                const __PLAN: &__rt::Plan = &__rt::Plan::NONE;
                static __SHAPES: __rt::Shapes = __rt::Shapes::NONE;
            ),
        );
    };
    let method = match encoded.method {
        Method::Operator => quote!(Operator),
        Method::Simple => quote!(Simple),
        Method::Mixed => quote!(Mixed),
    };
    let (table_symbols, table_rows, names, labels, skips) =
        (&encoded.table_symbols, &encoded.table_rows, &encoded.names, &encoded.labels, &model.skips);
    let (bytes, len, sizes) =
        (Literal::byte_string(&encoded.bytes), number(encoded.bytes.len()), encoded.sizes.map(number));
    let (bits, loops) = (encoded.bits, encoded.loops);
    let table = quote! {
        /// A cell is the sum of 1 for `<`, 2 for `=` and 4 for `>`.
        const __TABLE: __runtime::Table =
            __runtime::Table::new(__runtime::Method::#method, &[#(#table_symbols),*], &[#(#table_rows),*]);
    };
    let Shapes { names: kinds, fields, numbers, sizes: counts } = Shapes::new(model, plan, encoded);
    let (numbers, counts) = (Literal::byte_string(&numbers), counts.map(number));
    let plan = quote! {
        static __SHAPES: __rt::Shapes = __rt::Shapes::new(&[#(#kinds),*], &[#(#fields),*], #numbers, [#(#counts),*]);
        /// A symbol's number is its position here.
        static __NAMES: &[&str] = &[#(#names),*];
        static __LABELS: &[&str] = &[#(#labels),*];
        static __BYTES: __rt::Aligned<[u8; #len]> = __rt::Aligned(*#bytes);
        const __PLAN: &__rt::Plan =
            &__rt::Plan::new(&__BYTES.0, [#(#sizes),*], #bits, [__NAMES, __LABELS, &[#(#skips),*]], #loops);
    };
    (table, plan)
}
