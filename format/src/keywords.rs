//! Looking a word up among keywords without a branch, by a perfect hash.

use alloc::vec;
use alloc::vec::Vec;
use core::hint::select_unpredictable;

/// The longest word that a key holds. Its last byte is the word's length.
pub const MAX_LEN: usize = 15;

/// A hash table in which no two keywords collide.
pub struct Keywords<const BUCKETS: usize, const SLOTS: usize> {
    /// The hash of a key is the sum of its halves, each times one of these.
    pub factors: [u64; 2],
    /// For each bucket of hashes, what moves its keywords to free slots.
    pub displacements: [u16; BUCKETS],
    /// A keyword's bytes in little-endian order, or 0.
    pub keys: [u128; SLOTS],
    /// The kind of the keyword in each slot.
    pub kinds: [u16; SLOTS],
    /// Whether the keys are in lower case, and match any.
    pub ignore_case: bool,
}

impl<const BUCKETS: usize, const SLOTS: usize> Keywords<BUCKETS, SLOTS> {
    /// The kind of the word `start..end`, which is not empty: a keyword's, or else `otherwise`.
    #[inline(always)]
    pub fn kind(&self, bytes: &[u8], start: usize, end: usize, otherwise: u16) -> u16 {
        let key = key(bytes, start, end);
        let key = if self.ignore_case { lower_case(key) } else { key };
        let (bucket, hash) = hash(key, self.factors, BUCKETS, SLOTS);
        let slot = usize::from(hash ^ self.displacements[bucket]) % SLOTS;
        select_unpredictable(self.keys[slot] == key, self.kinds[slot], otherwise)
    }
}

/// A key's bucket, and what is displaced to give its slot. Both come from the top bits, in which each byte has a say.
#[inline(always)]
fn hash(key: u128, [low, high]: [u64; 2], buckets: usize, slots: usize) -> (usize, u16) {
    let hash = (key as u64).wrapping_mul(low).wrapping_add(((key >> 64) as u64).wrapping_mul(high));
    ((hash >> 1 >> (63 - buckets.ilog2())) as usize, (hash >> 1 >> (63 - buckets.ilog2() - slots.ilog2())) as u16)
}

/// A word that is too long gets a key that nothing has.
#[inline(always)]
fn key(bytes: &[u8], start: usize, end: usize) -> u128 {
    const MASKS: &[u128; MAX_LEN + 2] = &{
        let (mut masks, mut len) = ([0; MAX_LEN + 2], 0);
        while len <= MAX_LEN {
            masks[len] = (1 << (8 * len)) - 1;
            len += 1;
        }
        masks
    };
    let len = (end - start).min(MAX_LEN + 1);
    let block = bytes.get(start..start.wrapping_add(16)).and_then(<[u8]>::first_chunk).copied().unwrap_or_else(|| {
        core::hint::cold_path();
        let mut block = [0; 16];
        block[..len].copy_from_slice(&bytes[start..end]);
        block
    });
    u128::from_le_bytes(block) & MASKS[len] | (len as u128) << (8 * MAX_LEN)
}

#[inline(always)]
fn lower_case(key: u128) -> u128 {
    const ONES: u64 = u64::MAX / 255;
    let half = |bytes: u64| {
        // With the high bits cleared, no sum carries into the next byte.
        let reaches = |bound: u8| (bytes & !(0x80 * ONES)) + u64::from(0x80 - bound) * ONES;
        u128::from(bytes | (reaches(b'A') & !reaches(b'Z' + 1) & !bytes & (0x80 * ONES)) >> 2)
    };
    half(key as u64) | half((key >> 64) as u64) << 64
}

/// The parts of [`Keywords`].
pub struct KeywordParts {
    pub factors: [u64; 2],
    pub displacements: Vec<u16>,
    /// Each with a key and its kind.
    pub slots: Vec<Option<(u128, u16)>>,
}

impl KeywordParts {
    /// Each attempt has other factors, and later ones have more room. No keyword may be longer than [`MAX_LEN`].
    pub fn new(keys: &[(&str, u16)], attempt: u64) -> Option<Self> {
        let factors = [0x9E37_79B9_7F4A_7C15_u64, 0xBF58_476D_1CE4_E5B9].map(|odd| odd.wrapping_pow(attempt as u32));
        let size = ((keys.len() + keys.len() / 4).next_power_of_two() << (attempt / 32).min(2)).min(1 << 16);
        let mut buckets: Vec<Vec<(u16, (u128, u16))>> = vec![Vec::new(); size.div_ceil(2)];
        for &(text, kind) in keys {
            let key = key(text.as_bytes(), 0, text.len());
            let (bucket, hash) = hash(key, factors, buckets.len(), size);
            buckets[bucket].push((hash, (key, kind)));
        }
        let fullest = buckets.iter().map(Vec::len).max().unwrap_or(0);
        let with_len = |len: usize| buckets.iter().enumerate().filter(move |bucket| bucket.1.len() == len);
        let order = (1..=fullest).rev().flat_map(with_len).map(|(bucket, _)| bucket);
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
    for start in 0..MAX_LEN - 1 {
        let word =
            |number: u8| alloc::format!("{}{}{}", &"keywordkeyword"[..start], (b'A' + number / 8) as char, number % 8);
        let words: Vec<_> = (0..200).map(word).collect();
        let keys: Vec<(&str, u16)> = words.iter().map(|word| &**word).zip(0..).collect();
        assert!((1..20).any(|attempt| KeywordParts::new(&keys, attempt).is_some()), "{start}");
    }
}
