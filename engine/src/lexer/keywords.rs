//! Looking a word up among keywords without a branch, by a perfect hash.

use core::hint::select_unpredictable;

use super::runs;

/// The longest word that a key holds. Its last byte is the word's length.
const MAX_LEN: usize = 15;

/// A hash table in which no two keywords collide.
pub struct Keywords<const BUCKETS: usize, const SLOTS: usize> {
    /// The hash of a key starts as the sum of its halves, each times one of these.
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
        let [low, high] = self.factors;
        let hash = (key as u64).wrapping_mul(low).wrapping_add(((key >> 64) as u64).wrapping_mul(high));
        let hash = (hash ^ hash >> 32).wrapping_mul(low);
        let displacement = self.displacements[((hash >> 48) as usize * BUCKETS) >> 16];
        let slot = usize::from((hash >> 32) as u16 ^ displacement) % SLOTS;
        select_unpredictable(self.keys[slot] == key, self.kinds[slot], otherwise)
    }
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
    let block = runs::chunk(bytes, start).copied().unwrap_or_else(|| {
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
