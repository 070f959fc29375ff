//! From the residues modulo K primes of the wide family straight to a residue modulo m < 2^61, in lanes of 52 bits and in
//! constant time. It takes K products modulo the primes, where Garner's digits take K(K + 1)/2.
//!
//! Let P be the product of the primes, and y_j the residue times (P/p_j)^-1 modulo p_j. The coefficient is
//! Σ y_j·P/p_j - q·P, where q is Σ y_j/p_j, rounded. That is safe since no coefficient is within 2% of P/2.

use super::garner::{ABREAST, Rows};
use super::modular::Lanewise;
use super::primes::FAMILIES;
use crate::error::Result;
use crate::kernel::limb_weights::LimbWeights;
use crate::kernel::modulus::WordModulus;
use crate::runtime::parallel;
use crate::simd::{Fused, MAX_WORDS, compiled, dispatch};

/// q is summed with this many bits after the point.
const POINT: u32 = 44;

/// `TERMS` is `K` + 1.
pub struct Explicit<const K: usize, const TERMS: usize> {
    /// For the y_j and for q.
    weights: LimbWeights<TERMS>,
}

/// The product of the first `count` primes, but for the one at `skipped`.
const fn product(modulus: WordModulus, count: usize, skipped: usize) -> u64 {
    let mut product = 1;
    let mut i = 0;
    while i < count {
        if i != skipped {
            product = modulus.mul(product, FAMILIES[1].primes[i]);
        }
        i += 1;
    }
    product
}

impl<const K: usize, const TERMS: usize> Explicit<K, TERMS> {
    /// For each prime, (P/p_j)^-1 modulo it, and 2^(52+`POINT`)/p_j.
    const INVERSES: [[u64; 2]; K] = {
        let mut inverses = [[0; 2]; K];
        let mut j = 0;
        while j < K {
            let p = WordModulus::new(FAMILIES[1].primes[j]);
            inverses[j] =
                [p.pow(product(p, K, j), p.get() - 2), ((1 << (52 + POINT)) / p.get() as u128) as u64];
            j += 1;
        }
        inverses
    };

    /// `None` if m is too large.
    pub fn new(modulus: WordModulus) -> Option<Self> {
        let weight =
            |j: usize| if j < K { product(modulus, K, j) } else { modulus.neg(product(modulus, K, j)) };
        LimbWeights::new(modulus, std::array::from_fn(weight)).map(|weights| Self { weights })
    }

    /// Fills `out` with the coefficients from `start` on.
    pub fn apply(&self, rows: &Rows, start: usize, out: &mut [u64]) -> Result<()> {
        parallel::for_chunks(out, ABREAST * MAX_WORDS, 2 * K, |offset, piece| {
            dispatch!(Fused, s => self.convert(s, rows, start + offset, piece));
        })
    }

    fn convert<S: Fused>(&self, s: S, rows: &Rows, start: usize, out: &mut [u64]) {
        let scales: [_; K] = std::array::from_fn(|j| {
            let constants = &rows.tables[j].constants;
            constants.twiddle(constants.modulus.mul(rows.scales[j].value, Self::INVERSES[j][0]))
        });
        compiled!(s, {
            let span = ABREAST * S::WORDS;
            let rows = *rows;
            let weights = self.weights;
            let mut spare = [0; ABREAST * MAX_WORDS];
            for (index, out) in out.chunks_mut(span).enumerate() {
                let mut digits = [[s.splat(1 << (POINT - 1)); TERMS]; ABREAST];
                for (j, &scale) in scales.iter().enumerate() {
                    let prime = Lanewise::new(s, &rows.tables[j].constants);
                    let residues = rows.load(s, prime, j, start + index * span);
                    for (digits, &residue) in digits.iter_mut().zip(&residues) {
                        digits[j] = prime.scale(residue, prime.twiddles(scale));
                        digits[K] = s.add_high_product(digits[K], digits[j], s.splat(Self::INVERSES[j][1]));
                    }
                }
                let is_whole = out.len() == span;
                let to = if is_whole { &mut *out } else { &mut spare[..span] };
                for (k, digits) in digits.iter_mut().enumerate() {
                    digits[K] = s.shift_right::<POINT>(digits[K]);
                    s.store(&mut to[k * S::WORDS..], weights.reduce(s, *digits));
                }
                if !is_whole {
                    out.copy_from_slice(&spare[..out.len()]);
                }
            }
        })
    }
}
