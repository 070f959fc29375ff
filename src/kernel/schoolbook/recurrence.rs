//! Quotients one coefficient at a time, each from a sum of products of those before it.
//!
//! A sum takes the newest coefficient last, so the rest of it does not wait for the reduction before.

use std::ops::Range;

use super::sums::{Sum, with_sum};
use crate::kernel::modulus::WordModulus;

/// `rest` times `inverse`, which is usually 1.
#[inline(always)]
fn divided(rest: u64, inverse: u64, modulus: WordModulus) -> u64 {
    if inverse == 1 { rest } else { modulus.mul(rest, inverse) }
}

/// Finds the coefficients in `range` of 1/f, given those below it, of which there is at least one.
pub fn continue_series(series: &mut [u64], range: Range<usize>, f: &[u64], modulus: WordModulus) {
    let inverse = series[0];
    with_sum!(f.len(), modulus, S => for k in range {
        let terms = k.min(f.len() - 1);
        let sum = S::dot(series[k - terms..k].iter().zip(f[1..=terms].iter().rev()), modulus);
        series[k] = divided(modulus.neg(sum), inverse, modulus);
    })
}

/// Finds the coefficients in `range` of the quotient by `b`, given those above it. The rest of `quotient` holds the
/// top of the dividend, and `inverse` is that of the leading coefficient of `b`.
pub fn continue_quotient(
    quotient: &mut [u64],
    range: Range<usize>,
    b: &[u64],
    inverse: u64,
    modulus: WordModulus,
) {
    let degree = b.len() - 1;
    with_sum!(degree.min(quotient.len()), modulus, S => for k in range.rev() {
        let terms = degree.min(quotient.len() - 1 - k);
        let sum = S::dot(quotient[k + 1..][..terms].iter().rev().zip(&b[degree - terms..degree]), modulus);
        quotient[k] = divided(modulus.sub(quotient[k], sum), inverse, modulus);
    })
}
