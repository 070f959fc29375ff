//! Sums of products of residues, one at a time, in as few words as they need. Each is reduced once.

use crate::kernel::modulus::WordModulus;

pub trait Sum: Copy + Default {
    fn plus(self, a: u64, b: u64) -> Self;
    fn reduced(self, modulus: WordModulus) -> u64;

    /// The sum of the products of the pairs, modulo m.
    #[inline(always)]
    fn dot<'a>(pairs: impl Iterator<Item = (&'a u64, &'a u64)>, modulus: WordModulus) -> u64 {
        pairs.fold(Self::default(), |sum, (&a, &b)| sum.plus(a, b)).reduced(modulus)
    }
}

impl Sum for u64 {
    #[inline(always)]
    fn plus(self, a: u64, b: u64) -> Self {
        self + a * b
    }

    #[inline(always)]
    fn reduced(self, modulus: WordModulus) -> u64 {
        modulus.reduce_by_half_word(self)
    }
}

impl Sum for u128 {
    #[inline(always)]
    fn plus(self, a: u64, b: u64) -> Self {
        self + u128::from(a) * u128::from(b)
    }

    #[inline(always)]
    fn reduced(self, modulus: WordModulus) -> u64 {
        modulus.reduce_long(0, self)
    }
}

#[derive(Clone, Copy, Default)]
pub struct ThreeWords {
    high: u64,
    low: u128,
}

impl Sum for ThreeWords {
    #[inline(always)]
    fn plus(self, a: u64, b: u64) -> Self {
        let (low, carry) = self.low.overflowing_add(u128::from(a) * u128::from(b));
        Self { high: self.high + u64::from(carry), low }
    }

    #[inline(always)]
    fn reduced(self, modulus: WordModulus) -> u64 {
        modulus.reduce_long(self.high, self.low)
    }
}

/// The words that hold a sum of this many `terms`.
#[inline(always)]
pub fn words_for(terms: usize, modulus: WordModulus) -> u32 {
    let bits = 2 * (64 - modulus.max().leading_zeros()) + (usize::BITS - terms.leading_zeros());
    // Even an empty sum takes two words if m passes half of one.
    bits.div_ceil(64).max(1 + u32::from(modulus.max() >> 31 != 0))
}

/// Evaluates `$body` with `$sum` naming the narrowest [`Sum`] for `$terms` products.
macro_rules! with_sum {
    ($terms:expr, $modulus:expr, $sum:ident => $body:expr) => {
        match $crate::kernel::schoolbook::sums::words_for($terms, $modulus) {
            1 => {
                type $sum = u64;
                $body
            }
            2 => {
                type $sum = u128;
                $body
            }
            _ => {
                type $sum = $crate::kernel::schoolbook::sums::ThreeWords;
                $body
            }
        }
    };
}
pub(super) use with_sum;

/// Σ a_i·b_i modulo m.
#[inline]
pub fn dot(a: &[u64], b: &[u64], modulus: WordModulus) -> u64 {
    with_sum!(a.len(), modulus, S => S::dot(a.iter().zip(b), modulus))
}
