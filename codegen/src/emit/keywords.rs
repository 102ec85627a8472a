//! The lookup of keywords among the matches of one pattern.

use precede_format::keywords::{KeywordParts, MAX_LEN};
use precede_grammar::CollectVec;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::tables::array;
use super::{hexadecimal, number};

/// Up to this many are quicker to compare one by one.
const MAX_COMPARED: usize = 4;
/// The first few nearly always succeed. After this many, all keywords are compared.
const MAX_ATTEMPTS: u64 = 200;

/// Statements that return the kind of the word `start..end` if it is one of these. Or they set `__keyword` to its kind, or to `kind`.
pub(super) fn lookup(keywords: &[(&str, u16)], ignore_case: bool) -> TokenStream {
    let short = keywords.iter().filter(|(text, _)| text.len() <= MAX_LEN);
    let keys: Vec<(&str, u16)> = short.copied().collect_vec();
    let attempts = if keys.len() > MAX_COMPARED { MAX_ATTEMPTS } else { 0 };
    let table = (1..=attempts).find_map(|attempt| KeywordParts::new(&keys, attempt));
    let has_table = table.is_some();
    let is_hashed = |text: &str| has_table && text.len() <= MAX_LEN;
    let comparisons = keywords.iter().filter(|(text, _)| !is_hashed(text)).map(|&(text, kind)| {
        let text = Literal::byte_string(text.as_bytes());
        let same = if ignore_case {
            quote!(bytes[start..end].eq_ignore_ascii_case(#text))
        } else {
            quote!(bytes[start..end] == *#text)
        };
        quote!(if #same { return (#kind, end); })
    });
    let hashed = table.map(|KeywordParts { factors, displacements, slots }| {
        let (buckets, count, [low, high]) =
            (number(displacements.len()), number(slots.len()), factors.map(u128::from).map(hexadecimal));
        let (keys, kinds): (Vec<u128>, Vec<u16>) = slots.into_iter().map(Option::unwrap_or_default).unzip();
        let (displacements, keys, kinds) = (array(&displacements), array(&keys), array(&kinds));
        quote! {
            const KEYWORDS: &__rt::Keywords<#buckets, #count> = &__rt::Keywords {
                factors: [#low, #high],
                displacements: *#displacements,
                keys: *#keys,
                kinds: *#kinds,
                ignore_case: #ignore_case,
            };
            __keyword = KEYWORDS.kind(bytes, start, end, kind);
        }
    });
    quote! {
        #(#comparisons)*
        #hashed
    }
}
