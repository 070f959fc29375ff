//! Quadratic products and quotients over F_3, on two planes of bits in their natural order.

use crate::simd::Bitwise;

/// A coefficient in every bit of two planes.
#[inline(always)]
fn masks(c: u64) -> [u64; 2] {
    [((c + 1) >> 1).wrapping_neg(), (c >> 1).wrapping_neg()]
}

/// Up to 64 coefficients in 0..3. It runs in constant time.
#[inline(always)]
pub fn pack<S: Bitwise>(s: S, coefficients: &[u64]) -> [u64; 2] {
    let mut ones = 0;
    let mut twos = 0;
    let Some(last) = coefficients.len().checked_sub(S::WORDS) else {
        for (i, c) in coefficients.iter().enumerate() {
            [ones, twos] = [ones | (c & 1) << i, twos | c >> 1 << i];
        }
        return [ones | twos, twos];
    };
    // The last register may overlap the one before, which sets some bits twice.
    for i in 0..coefficients.len().div_ceil(S::WORDS) {
        let start = last.min(i * S::WORDS);
        let piece = s.load(&coefficients[start..]);
        ones |= s.gather_bits(piece, 0) << start;
        twos |= s.gather_bits(piece, 1) << start;
    }
    [ones | twos, twos]
}

/// Fills `out`, which has up to 64 coefficients, in constant time.
#[inline(always)]
pub fn unpack<S: Bitwise>(s: S, out: &mut [u64], [nonzero, sign]: [u64; 2]) {
    let [ones, twos] = [nonzero & !sign, nonzero & sign];
    let Some(last) = out.len().checked_sub(S::WORDS) else {
        return out.iter_mut().enumerate().for_each(|(i, c)| *c = (ones >> i & 1) + 2 * (twos >> i & 1));
    };
    for i in 0..out.len().div_ceil(S::WORDS) {
        let start = last.min(i * S::WORDS);
        s.store(&mut out[start..], s.spread_bits(ones >> start) ^ s.shl(s.spread_bits(twos >> start), 1));
    }
}

/// Evaluates `$body` compiled for the best token, as `$token`.
macro_rules! with_token {
    ($token:ident => $body:expr) => {
        dispatch!(Bitwise, $token => compiled!($token, $body))
    };
}

mod division;
mod product;

pub use division::{MAX_DIVISOR_DEGREE, MAX_MODULUS_DEGREE, MAX_QUOTIENT, ShortModulus, divide, series};
pub use product::{product, word_product};
