//! One coefficient, in its base's internal form.

use std::num::NonZeroUsize;
use std::ops::{Deref, DerefMut};

const INLINE: usize = 4;

/// The words of one coefficient. Zero is all zero words in every base, and equal elements have equal words.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Scalar {
    // The length is a whole word. With a byte, every copy is made in odd pieces, and waits for the one before.
    Inline(NonZeroUsize, [u64; INLINE]),
    Heap(Box<[u64]>),
}

impl Scalar {
    #[inline]
    pub fn zero(words: usize) -> Self {
        match NonZeroUsize::new(words).filter(|_| words <= INLINE) {
            Some(len) => Self::Inline(len, [0; INLINE]),
            None => Self::Heap(vec![0; words].into()),
        }
    }

    #[inline]
    pub fn new(words: &[u64]) -> Self {
        if let [word] = *words {
            return Self::Inline(NonZeroUsize::MIN, [word, 0, 0, 0]);
        }
        let mut scalar = Self::zero(words.len());
        scalar.copy_from_slice(words);
        scalar
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        self.iter().all(|&word| word == 0)
    }
}

impl Deref for Scalar {
    type Target = [u64];

    #[inline]
    fn deref(&self) -> &[u64] {
        match self {
            Self::Inline(len, words) => &words[..len.get()],
            Self::Heap(words) => words,
        }
    }
}

impl DerefMut for Scalar {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u64] {
        match self {
            Self::Inline(len, words) => &mut words[..len.get()],
            Self::Heap(words) => words,
        }
    }
}
