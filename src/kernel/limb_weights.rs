//! From three digits of up to 52 bits to a residue modulo m < 2^61, in lanes and in constant time.

use super::modulus::WordModulus;
use crate::simd::Fused;

/// The weight c of each digit modulo m, with ⌊2^52·c/m⌋.
#[derive(Clone, Copy)]
pub struct LimbWeights {
    m: u64,
    weights: [[u64; 2]; 3],
}

impl LimbWeights {
    /// For the number with these first two `radices`. `None` if m is too large.
    pub fn new(modulus: WordModulus, radices: [u64; 2]) -> Option<Self> {
        if modulus.max() >> 61 != 0 {
            return None;
        }
        let m = modulus.get();
        let second = modulus.reduce(radices[0]);
        let with_quotient = |c: u64| [c, ((u128::from(c) << 52) / u128::from(m)) as u64];
        Some(Self { m, weights: [1, second, modulus.mul(second, radices[1])].map(with_quotient) })
    }

    #[inline(always)]
    pub fn m(&self) -> u64 {
        self.m
    }

    /// `residue` plus the number with these `digits`, modulo m. The quotient of each term falls short by less than 2.
    #[inline(always)]
    pub fn reduce<S: Fused, const N: usize>(
        &self,
        s: S,
        digits: [S::Register; N],
        residue: S::Register,
    ) -> S::Register {
        let mut sum = s.add(residue, digits[0]);
        let mut quotient = s.add_high_product(s.zero(), digits[0], s.splat(self.weights[0][1]));
        for (&digit, &[weight, ratio]) in digits.iter().zip(&self.weights).skip(1) {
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
