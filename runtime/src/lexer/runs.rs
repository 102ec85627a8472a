//! Running through the bytes of one class, many at a time.
//!
//! A class is a mask of the ASCII bytes, and whether it holds all other bytes too.

/// Whether a byte is in a class.
#[inline(always)]
fn contains<const ASCII: u128, const OTHERS: bool>(byte: u8) -> bool {
    let members: &[bool; 256] = &const { members(ASCII, OTHERS) };
    members[byte as usize]
}

const fn members(ascii: u128, others: bool) -> [bool; 256] {
    let mut members = [others; 256];
    let mut byte = 0;
    while byte < 128 {
        members[byte] = ascii >> byte & 1 == 1;
        byte += 1;
    }
    members
}

/// The first position from `position` on whose byte is not in the class, or the end.
#[inline(always)]
pub fn run<const ASCII: u128, const OTHERS: bool>(bytes: &[u8], mut position: usize) -> usize {
    while position < bytes.len() && contains::<ASCII, OTHERS>(bytes[position]) {
        position += 1;
    }
    position
}

/// Like [`run`], where the run is usually empty or one byte long.
#[inline(always)]
pub fn skip<const ASCII: u128, const OTHERS: bool>(bytes: &[u8], position: usize) -> usize {
    run::<ASCII, OTHERS>(bytes, position)
}
