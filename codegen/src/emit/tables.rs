//! The static precedence table and parse table.

use std::fmt::Display;

use precede_grammar::{CollectVec, Method};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{Parser, number};
use crate::encode::schema::Schema;

/// Lexing one string is far quicker than passing thousands of literals to the compiler one by one.
pub(super) fn array(numbers: &[impl Display]) -> TokenStream {
    let text: Vec<String> = numbers.iter().map(ToString::to_string).collect_vec();
    format!("&[{}]", text.join(",")).parse().expect("numbers and commas are tokens")
}

/// The precedence table, and the parse table.
pub(super) fn constants(parser: Option<Parser<'_>>) -> (TokenStream, TokenStream) {
    let Some(Parser { encoded, model, plan, .. }) = parser else {
        return (
            quote!(
                const __TABLE: __runtime::Table = __runtime::Table::new(__runtime::Method::Mixed, &[], &[]);
            ),
            quote!(
                const __PARSE_TABLE: &__rt::ParseTable = &__rt::ParseTable::NONE;
                static __SCHEMA: __rt::NodeSchema = __rt::NodeSchema::NONE;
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
    let (bytes, len) = (Literal::byte_string(&encoded.bytes), number(encoded.bytes.len()));
    let table = quote! {
        /// A cell is the sum of 1 for `<`, 2 for `=` and 4 for `>`.
        const __TABLE: __runtime::Table =
            __runtime::Table::new(__runtime::Method::#method, &[#(#table_symbols),*], &[#(#table_rows),*]);
    };
    let Schema { names: kinds, fields, bytes: schema } = Schema::new(model, plan, encoded);
    let schema = Literal::byte_string(&schema);
    let phrases = encoded.phrases.iter().map(|(code, name)| {
        let symbol = super::symbol(*code);
        quote!((#symbol, #name))
    });
    let implicit = encoded.implicit.iter().copied().map(super::symbol);
    let parse_table = quote! {
        static __SCHEMA: __rt::NodeSchema = __rt::NodeSchema::new(#schema, &[#(#kinds),*], &[#(#fields),*]);
        /// A symbol's number is its position here.
        static __NAMES: &[&str] = &[#(#names),*];
        static __LABELS: &[&str] = &[#(#labels),*];
        static __BYTES: __rt::Aligned<[u8; #len]> = __rt::Aligned(*#bytes);
        const __PARSE_TABLE: &__rt::ParseTable = &__rt::ParseTable::new(
            &__BYTES.0,
            __rt::Names { symbols: __NAMES, labels: __LABELS, skips: &[#(#skips),*], phrases: &[#(#phrases),*], implicit: &[#(#implicit),*] },
        );
    };
    (table, parse_table)
}
