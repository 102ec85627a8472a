//! Several arrays of 64-bit words in one string of bytes. Their lengths come first.

use alloc::vec::Vec;

/// Aligns a table's bytes, so that no word lies across two cache lines.
#[repr(align(8))]
pub struct Aligned<T>(pub T);

#[derive(Clone, Copy)]
pub(crate) struct Words(pub(crate) &'static [[u8; 8]]);

impl Words {
    #[inline(always)]
    pub(crate) const fn at(self, index: usize) -> u64 {
        u64::from_le_bytes(self.0[index])
    }

    #[inline]
    pub(crate) fn range(self, start: usize, len: usize) -> impl ExactSizeIterator<Item = u64> + Clone + use<> {
        self.0[start..][..len].iter().map(|&word| u64::from_le_bytes(word))
    }
}

pub(crate) fn write<const N: usize>(sections: [&[u64]; N]) -> Vec<u8> {
    let mut bytes = Vec::new();
    for words in [&sections.map(|words| words.len() as u64)[..]].into_iter().chain(sections) {
        for word in words {
            bytes.extend_from_slice(&word.to_le_bytes());
        }
    }
    bytes
}

/// No bytes stand for empty sections.
pub(crate) const fn read<const N: usize>(bytes: &'static [u8]) -> [Words; N] {
    let (mut sections, mut index) = ([Words(&[]); N], 0);
    let Some((lengths, mut rest)) = bytes.as_chunks().0.split_at_checked(N) else { return sections };
    while index < N {
        (sections[index].0, rest) = rest.split_at(Words(lengths).at(index) as usize);
        index += 1;
    }
    sections
}
