//! Running through the bytes of one class, many at a time.
//!
//! A class is a mask of the ASCII bytes, and whether it holds all other bytes too. It is a pair of
//! constants, so each use compiles to the few comparisons that its ranges need.

/// A class with more ranges than this is looked up byte by byte.
const MAX_RANGES: usize = 5;

/// How many bytes of a run are tested one by one.
const SHORT_RUN: usize = 5;

/// The ASCII bytes that differ from the bytes beyond ASCII, as inclusive ranges.
struct Ranges {
    bounds: [(u8, u8); 64],
    count: usize,
}

struct Class<const ASCII: u128, const OTHERS: bool>;

impl<const ASCII: u128, const OTHERS: bool> Class<ASCII, OTHERS> {
    const MEMBERS: &'static [bool; 256] = &{
        let mut members = [OTHERS; 256];
        let mut byte = 0;
        while byte < 128 {
            members[byte] = ASCII >> byte & 1 == 1;
            byte += 1;
        }
        members
    };

    const HIGHEST: u8 = if OTHERS { u8::MAX } else { (ASCII | 1).ilog2() as u8 };

    const RANGES: &'static Ranges = &{
        let mut ranges = Ranges { bounds: [(0, 0); 64], count: 0 };
        let mut rest = if OTHERS { !ASCII } else { ASCII };
        while rest != 0 {
            let first = rest.trailing_zeros();
            let last = first + (rest >> first).trailing_ones() - 1;
            ranges.bounds[ranges.count] = (first as u8, last as u8);
            ranges.count += 1;
            rest &= (u128::MAX << last) << 1;
        }
        ranges
    };

    #[inline(always)]
    fn contains(byte: u8) -> bool {
        let (first, last) = Self::RANGES.bounds[0];
        if Self::RANGES.count == 1 {
            (byte.wrapping_sub(first) <= last - first) != OTHERS
        } else {
            Self::MEMBERS[byte as usize]
        }
    }

    /// How many of these bytes, from the first, are in the class.
    #[inline(always)]
    #[cfg(any(test, not(all(target_arch = "x86_64", target_feature = "sse2"))))]
    fn count_in_word(word: &[u8; 8]) -> usize {
        const ONES: u64 = u64::MAX / 255;
        const HIGH: u64 = ONES * 0x80;
        let word = u64::from_le_bytes(*word);
        let (mut hits, mut index) = (0, 0);
        while index < Self::RANGES.count {
            // With the high bits cleared, no sum carries into the next byte.
            let (first, last) = Self::RANGES.bounds[index];
            hits |=
                ((word & !HIGH) + ONES * u64::from(0x80 - first)) & !((word & !HIGH) + ONES * u64::from(0x7F - last));
            index += 1;
        }
        let stops = if OTHERS { hits & !word } else { !hits | word };
        (stops & HIGH).trailing_zeros() as usize / 8
    }

    /// How many of these bytes, from the first, are in the class.
    #[inline(always)]
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    #[expect(unsafe_code)]
    fn count_in_vector(vector: &[u8; 16]) -> usize {
        use core::arch::x86_64::*;
        // SAFETY: the `cfg` above guarantees SSE2, and the load, which needs no alignment, reads
        // exactly the 16 bytes that `vector` borrows.
        let hits = unsafe {
            let bytes = _mm_loadu_si128(vector.as_ptr().cast());
            let (mut hits, mut index) = (_mm_setzero_si128(), 0);
            while index < Self::RANGES.count {
                let (first, last) = Self::RANGES.bounds[index];
                let inside = if first == last {
                    _mm_cmpeq_epi8(bytes, _mm_set1_epi8(first as i8))
                } else {
                    // The sum takes `last` to the highest signed byte.
                    let sums = _mm_add_epi8(bytes, _mm_set1_epi8((127 - last) as i8));
                    _mm_cmpgt_epi8(sums, _mm_set1_epi8(126 - (last - first) as i8))
                };
                hits = _mm_or_si128(hits, inside);
                index += 1;
            }
            _mm_movemask_epi8(hits)
        };
        (if OTHERS { hits | 1 << 16 } else { !hits }).trailing_zeros() as usize
    }
}

/// Whether a byte is in the class.
#[inline(always)]
pub fn is_in<const ASCII: u128, const OTHERS: bool>(byte: u8) -> bool {
    Class::<ASCII, OTHERS>::contains(byte)
}

/// The first position from `position` on whose byte is not in the class, or the end.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run<const ASCII: u128, const OTHERS: bool>(bytes: &[u8], mut position: usize) -> usize {
    // Runs of digits and letters are mostly short, and end sooner when taken a byte at a time.
    if !OTHERS && let Some(first) = chunk::<SHORT_RUN>(bytes, position) {
        for &byte in first {
            if !Class::<ASCII, OTHERS>::contains(byte) {
                return position;
            }
            position += 1;
        }
    }
    long_run::<ASCII, OTHERS>(bytes, position)
}

/// The length of the run at `position`, if that is below `SHORT_RUN` and the text goes on for that long.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn short_run<const ASCII: u128, const OTHERS: bool>(bytes: &[u8], position: usize) -> Option<usize> {
    let first = chunk::<SHORT_RUN>(bytes, position)?;
    // Written out, since the compiler must see each length as a constant before it unrolls loops.
    let ends = |index: usize| !Class::<ASCII, OTHERS>::contains(first[index]);
    match () {
        () if ends(0) => Some(0),
        () if ends(1) => Some(1),
        () if ends(2) => Some(2),
        () if ends(3) => Some(3),
        () if ends(4) => Some(4),
        () => None,
    }
}

/// Like [`run`], for blanks: mostly there are none, or one, or a whole indentation.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn skip<const ASCII: u128, const OTHERS: bool>(bytes: &[u8], position: usize) -> usize {
    for position in [position, position + 1] {
        // Blanks are low bytes, so one comparison tells most others.
        match bytes.get(position) {
            Some(&byte) if byte <= Class::<ASCII, OTHERS>::HIGHEST && Class::<ASCII, OTHERS>::contains(byte) => {}
            _ => return position,
        }
    }
    long_run::<ASCII, OTHERS>(bytes, position + 2)
}

/// Like [`run`], where it is likely to be long.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn long_run<const ASCII: u128, const OTHERS: bool>(bytes: &[u8], mut position: usize) -> usize {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    let count = Class::<ASCII, OTHERS>::count_in_vector;
    #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
    let count = Class::<ASCII, OTHERS>::count_in_word;
    if Class::<ASCII, OTHERS>::RANGES.count <= MAX_RANGES {
        while let Some(block) = chunk(bytes, position) {
            let members = count(block);
            if members < block.len() {
                return position + members;
            }
            position += block.len();
        }
        core::hint::cold_path();
    }
    while position < bytes.len() && Class::<ASCII, OTHERS>::contains(bytes[position]) {
        position += 1;
    }
    position
}

/// The `N` bytes at `position`, unless the text ends first.
#[inline(always)]
fn chunk<const N: usize>(bytes: &[u8], position: usize) -> Option<&[u8; N]> {
    let chunk = bytes.get(position..position.wrapping_add(N)).and_then(<[u8]>::first_chunk);
    if chunk.is_none() {
        core::hint::cold_path();
    }
    chunk
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Puts every byte at every place in a run.
    fn check<const ASCII: u128, const OTHERS: bool>() {
        let is_member = |byte: u8| if byte < 128 { ASCII >> byte & 1 == 1 } else { OTHERS };
        let members: alloc::vec::Vec<u8> = (0..=255).filter(|&byte| is_member(byte)).collect();
        for (byte, place) in (0..=255).flat_map(|byte| (0..45).map(move |place| (byte, place))) {
            let mut bytes: [u8; 45] =
                core::array::from_fn(|index| members[(index * 7 + usize::from(byte)) % members.len()]);
            bytes[place] = byte;
            let end = if is_member(byte) { bytes.len() } else { place };
            assert_eq!((run::<ASCII, OTHERS>(&bytes, 0), skip::<ASCII, OTHERS>(&bytes, 0)), (end, end));
            assert_eq!(short_run::<ASCII, OTHERS>(&bytes, 0), (end < SHORT_RUN).then_some(end));
            assert_eq!(Class::<ASCII, OTHERS>::count_in_word(bytes.first_chunk().unwrap()), end.min(8));
        }
    }

    #[test]
    fn a_run_ends_at_the_first_byte_outside_its_class() {
        check::<{ 0x3FF << b'0' }, false>();
        check::<{ 1 << b' ' | 1 << b'\t' | 1 << b'\n' | 1 << b'\r' }, false>();
        check::<{ !(0xFFFF_FFFF | 1 << b'"' | 1 << b'\\') }, true>();
        check::<{ !(1 << b'\n') }, true>();
        check::<{ 1 | 1 << 127 }, false>();
        check::<{ u128::MAX / 3 }, false>();
        check::<{ u128::MAX }, false>();
        check::<{ u128::MAX }, true>();
        check::<0, true>();
    }
}
