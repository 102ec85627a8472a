//! The lookup of keywords among the matches of one pattern.

use precede_grammar::{CollectVec, Order};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::tables::array;
use super::{hexadecimal, number};

/// The longest keyword that the runtime's `Keywords` holds.
const MAX_HASHED_LEN: usize = 15;
/// Up to this many are quicker to compare one by one.
const MAX_COMPARED: usize = 4;
/// The first few nearly always succeed. After this many, all keywords are compared.
const MAX_ATTEMPTS: u64 = 200;

/// Statements that return the kind of the word `start..end` if it is one of these. Or they set `__keyword` to its kind, or to `kind`.
pub(super) fn lookup(keywords: &[(&str, u16)], ignore_case: bool) -> TokenStream {
    let short = keywords.iter().filter(|(text, _)| text.len() <= MAX_HASHED_LEN);
    let keys: Vec<(u128, u16)> = short.map(|&(text, kind)| (key(text), kind)).collect_vec();
    let attempts = if keys.len() > MAX_COMPARED { MAX_ATTEMPTS } else { 0 };
    let table = (1..=attempts).find_map(|attempt| Table::new(&keys, attempt));
    let has_table = table.is_some();
    let is_hashed = |text: &str| has_table && text.len() <= MAX_HASHED_LEN;
    let comparisons = keywords.iter().filter(|(text, _)| !is_hashed(text)).map(|&(text, kind)| {
        let text = Literal::byte_string(text.as_bytes());
        let same = if ignore_case {
            quote!(bytes[start..end].eq_ignore_ascii_case(#text))
        } else {
            quote!(bytes[start..end] == *#text)
        };
        quote!(if #same { return (#kind, end); })
    });
    let hashed = table.map(|Table { factors, displacements, slots }| {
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

fn key(text: &str) -> u128 {
    let mut bytes = [0; MAX_HASHED_LEN + 1];
    bytes[..text.len()].copy_from_slice(text.as_bytes());
    bytes[MAX_HASHED_LEN] = text.len() as u8;
    u128::from_le_bytes(bytes)
}

/// The parts of the runtime's `Keywords`.
struct Table {
    factors: [u64; 2],
    displacements: Vec<u16>,
    slots: Vec<Option<(u128, u16)>>,
}

impl Table {
    /// Each attempt has other factors, and later ones have more room.
    fn new(keys: &[(u128, u16)], attempt: u64) -> Option<Self> {
        let factors = [0x9E37_79B9_7F4A_7C15_u64, 0xBF58_476D_1CE4_E5B9].map(|odd| odd.wrapping_pow(attempt as u32));
        let size = ((keys.len() + keys.len() / 4).next_power_of_two() << (attempt / 32).min(2)).min(1 << 16);
        let mut buckets: Vec<Vec<(u16, (u128, u16))>> = vec![Vec::new(); size.div_ceil(2)];
        for &(key, kind) in keys {
            let hash =
                (key as u64).wrapping_mul(factors[0]).wrapping_add(((key >> 64) as u64).wrapping_mul(factors[1]));
            // Otherwise the last bytes of each half would have no say in the slot.
            let hash = (hash ^ hash >> 32).wrapping_mul(factors[0]);
            buckets[((hash >> 48) as usize * size.div_ceil(2)) >> 16].push(((hash >> 32) as u16, (key, kind)));
        }
        let mut order: Vec<usize> = (0..buckets.len()).collect_vec();
        order.order_by(|&bucket| usize::MAX - buckets[bucket].len());
        let mut this = Self { factors, displacements: vec![0; buckets.len()], slots: vec![None; size] };
        for bucket in order {
            let slot = |hash: u16, displacement: usize| (usize::from(hash) ^ displacement) % size;
            let is_free = |&displacement: &usize| {
                buckets[bucket].iter().all(|&(hash, _)| this.slots[slot(hash, displacement)].is_none())
            };
            let displacement = (0..size).find(is_free)?;
            this.displacements[bucket] = displacement as u16;
            for &(hash, entry) in &buckets[bucket] {
                if this.slots[slot(hash, displacement)].replace(entry).is_some() {
                    return None;
                }
            }
        }
        Some(this)
    }
}

#[test]
fn keywords_that_differ_at_any_one_place_get_a_table() {
    for start in 0..MAX_HASHED_LEN - 1 {
        let word = |number: u8| format!("{}{}{}", &"keywordkeyword"[..start], (b'A' + number / 8) as char, number % 8);
        let keys: Vec<(u128, u16)> = (0..200).map(|number| (key(&word(number)), number.into())).collect();
        assert!((1..20).any(|attempt| Table::new(&keys, attempt).is_some()), "{start}");
    }
}
