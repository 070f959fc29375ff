//! Products of polynomials over F_2, packed into words with the lowest coefficient first.

mod additive;
mod cantor;
mod karatsuba;
mod subspace;
#[cfg(test)]
pub mod tests;

pub use additive::Additive;
pub(super) use karatsuba::{SHORT_WORDS, add_row, multiply_short};

use super::cutoffs::ADDITIVE_WORDS;
use crate::error::Result;
use crate::simd::{Carryless, compiled, dispatch};

/// Sets `out`, of `a.len() + b.len()` words, to a·b. Short operands need no allocation.
#[inline(always)]
pub fn multiply(out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
    assert_eq!(out.len(), a.len() + b.len());
    let (a, b) = if a.len() < b.len() { (b, a) } else { (a, b) };
    // A wider register would wait for its partial loads and stores.
    if b.len() < ADDITIVE_WORDS.get() && a.len() <= 4 {
        dispatch!(CarrylessPair, s => karatsuba::multiply_two_registers(s, out, a, b));
        return Ok(());
    }
    multiply_long(out, a, b)
}

fn multiply_long(out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
    if b.len() >= ADDITIVE_WORDS.get() {
        return additive::multiply(out, a, b);
    }
    dispatch!(Carryless, s => karatsuba::multiply(s, out, a, b))
}

/// Sets `out`, of `2 * a.len()` words, to a².
pub fn square(out: &mut [u64], a: &[u64]) {
    assert_eq!(out.len(), 2 * a.len());
    dispatch!(Carryless, s => square_on(s, out, a))
}

/// A square only spreads the bits, which beats a product that is not one instruction.
fn square_on<S: Carryless>(s: S, out: &mut [u64], a: &[u64]) {
    if !S::IN_HARDWARE {
        out.fill(0);
        return super::bits::scatter(out, a, 2, 0);
    }
    compiled!(s, {
        for (to, &word) in out.as_chunks_mut().0.iter_mut().zip(a) {
            let square = s.word_product(word, word);
            *to = [square as u64, (square >> 64) as u64];
        }
    })
}
