//! Products of polynomials over F_2, packed into words with the lowest coefficient first.

use super::control;
use crate::error::Result;

/// The product of two words.
#[inline]
pub fn word(a: u64, b: u64) -> u128 {
    (0..64).fold(0, |sum, i| sum ^ (u128::from(a * (b >> i & 1)) << i))
}

/// Sets `out`, of `a.len() + b.len()` words, to a·b. Short operands need no allocation.
pub fn multiply(out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
    assert_eq!(out.len(), a.len() + b.len());
    out.fill(0);
    for (i, &a) in a.iter().enumerate() {
        for (j, &b) in b.iter().enumerate() {
            let product = word(a, b);
            out[i + j] ^= product as u64;
            out[i + j + 1] ^= (product >> 64) as u64;
        }
        control::tick(64 * b.len())?;
    }
    Ok(())
}

/// Sets `out`, of `2 * a.len()` words, to a².
pub fn square(out: &mut [u64], a: &[u64]) {
    out.fill(0);
    super::bits::scatter(out, a, 2, 0);
}
