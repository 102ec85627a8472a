//! Index types, and the maps that hand them out.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hash, Hasher};

/// Declares an index type.
#[doc(hidden)]
#[macro_export]
macro_rules! id {
    ($(#[$attribute:meta])* $visibility:vis $name:ident) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility struct $name(u32);

        impl $name {
            /// The id at this position.
            #[inline(always)]
            $visibility const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// The position of this id, counted from zero.
            #[inline(always)]
            $visibility const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

/// A hash map for small integer keys. Macros run unoptimised, where SipHash would dominate.
pub type FastMap<K, V> = HashMap<K, V, BuildHasherDefault<Multiply>>;

/// The hasher of [`FastMap`].
#[derive(Default)]
pub struct Multiply(u64);

impl Hasher for Multiply {
    fn finish(&self) -> u64 {
        self.0 ^ (self.0 >> 29)
    }

    fn write(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.write_u32(byte as u32);
        }
    }

    #[inline(always)]
    fn write_u32(&mut self, value: u32) {
        self.0 = ((self.0 >> 32) ^ self.0 ^ value as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    }

    #[inline(always)]
    fn write_u64(&mut self, value: u64) {
        self.write_u32(value as u32 ^ ((value >> 32) as u32).rotate_left(5));
    }

    #[inline(always)]
    fn write_usize(&mut self, value: usize) {
        self.write_u32(value as u32);
    }
}

/// Numbers distinct values in the order in which they are first seen.
pub struct Interner<T> {
    values: Vec<T>,
    indices: FastMap<T, usize>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { values: Vec::new(), indices: FastMap::default() }
    }
}

impl<T: Clone + Eq + Hash> Interner<T> {
    /// The number of `value`, which is new if it equals no earlier value.
    pub fn intern(&mut self, value: T) -> usize {
        *self.indices.entry(value).or_insert_with_key(|value| {
            self.values.push(value.clone());
            self.values.len() - 1
        })
    }

    /// The values, by number.
    pub fn values(&self) -> &[T] {
        &self.values
    }
}
