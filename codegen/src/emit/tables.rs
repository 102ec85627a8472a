//! The static plan and precedence table.

use std::fmt::Display;

use precede_grammar::Method;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::Parser;

/// Lexing one string is far quicker than passing thousands of literals to the compiler one by one.
pub(super) fn array(numbers: &[impl Display]) -> TokenStream {
    let text: Vec<String> = numbers.iter().map(ToString::to_string).collect();
    format!("&[{}]", text.join(",")).parse().expect("numbers and commas are tokens")
}

pub(super) fn plan(parser: Option<Parser<'_>>) -> TokenStream {
    let Some(Parser { encoded, model, .. }) = parser else {
        return quote!(
            const __PLAN: &__rt::Plan = &__rt::Plan::NONE;
        );
    };
    let method = match encoded.method {
        Method::Operator => quote!(Operator),
        Method::Simple => quote!(Simple),
        Method::Mixed => quote!(Mixed),
    };
    let (table_symbols, table_rows, names, labels, skips) =
        (&encoded.table_symbols, &encoded.table_rows, &encoded.names, &encoded.labels, &model.skips);
    let (columns, loops) = (Literal::u16_unsuffixed(encoded.columns), encoded.loops);
    let [rows, tests, rules] = [&encoded.rows, &encoded.tests, &encoded.rules].map(|numbers| array(numbers));
    let [cells, arms, rule_data, stacks] =
        [&encoded.cells, &encoded.arms, &encoded.rule_data, &encoded.stacks].map(|numbers| array(numbers));
    quote! {
        /// A cell of the table is the sum of 1 for `<`, 2 for `=` and 4 for `>`.
        /// A symbol's number is its position in `names`.
        const __PLAN: &__rt::Plan = &__rt::Plan {
            table: __runtime::Table::new(__runtime::Method::#method, &[#(#table_symbols),*], &[#(#table_rows),*]),
            columns: #columns,
            names: &[#(#names),*],
            labels: &[#(#labels),*],
            skips: &[#(#skips),*],
            rows: #rows,
            cells: #cells,
            tests: #tests,
            arms: #arms,
            loops: #loops,
            rules: #rules,
            rule_data: #rule_data,
            stacks: #stacks,
        };
    }
}
