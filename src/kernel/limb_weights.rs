//! A sum of a few digits of 52 bits, each times a constant, modulo m < 2^61. It runs in lanes and in constant time.

use super::modulus::WordModulus;
use crate::simd::Fused;

/// The weight c of each of `N` ≤ 4 digits, with ⌊2^52·c/m⌋.
#[derive(Clone, Copy)]
pub struct LimbWeights<const N: usize> {
    m: u64,
    weights: [[u64; 2]; N],
}

impl<const N: usize> LimbWeights<N> {
    /// For these reduced `weights`. `None` if m is too large.
    pub fn new(modulus: WordModulus, weights: [u64; N]) -> Option<Self> {
        let m = modulus.get();
        let with_quotient = |c: u64| [c, ((u128::from(c) << 52) / u128::from(m)) as u64];
        (modulus.max() >> 61 == 0).then(|| Self { m, weights: weights.map(with_quotient) })
    }

    #[inline(always)]
    pub fn m(&self) -> u64 {
        self.m
    }

    /// The quotient of each term by m falls short by less than 2, so less than 8m is left.
    #[inline(always)]
    pub fn reduce<S: Fused>(&self, s: S, digits: [S::Register; N]) -> S::Register {
        let mut sum = s.zero();
        let mut quotient = s.zero();
        for (&digit, &[weight, ratio]) in digits.iter().zip(&self.weights) {
            sum = s.add(sum, s.mul_words(digit, s.splat(weight)));
            quotient = s.add_high_product(quotient, digit, s.splat(ratio));
        }
        let mut rest = s.sub(sum, s.mul_words(quotient, s.splat(self.m)));
        for multiple in [4, 2, 1] {
            rest = s.reduce(rest, s.splat(multiple * self.m));
        }
        rest
    }
}
