//! Products of polynomials over F_2, packed into words with the lowest coefficient first.

mod additive;
mod cantor;
mod karatsuba;
pub(super) mod lanes;
mod subspace;
#[cfg(test)]
pub mod tests;
#[cfg(x86_kernels)]
mod x86;

pub use additive::Additive;
pub(super) use karatsuba::add_row;
#[cfg(x86_kernels)]
use lanes::{Lanes, compiled_for};
use lanes::{Machine, on_machine};

use super::cutoffs::ADDITIVE_WORDS;
use crate::error::Result;

/// Sets `out`, of `a.len() + b.len()` words, to a·b. Short operands need no allocation.
pub fn multiply(out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
    assert_eq!(out.len(), a.len() + b.len());
    let (a, b) = if a.len() < b.len() { (b, a) } else { (a, b) };
    if b.len() >= ADDITIVE_WORDS.get() {
        return additive::multiply(out, a, b);
    }
    on_machine!(Machine::current(), m => karatsuba::multiply(m, out, a, b))
}

/// Sets `out`, of `2 * a.len()` words, to a².
pub fn square(out: &mut [u64], a: &[u64]) {
    assert_eq!(out.len(), 2 * a.len());
    match Machine::current() {
        Machine::Portable(_) => {
            out.fill(0);
            super::bits::scatter(out, a, 2, 0);
        }
        #[cfg(x86_kernels)]
        machine => on_machine!(machine, m => compiled_for!(m, {
            for (to, &word) in out.as_chunks_mut().0.iter_mut().zip(a) {
                let square = m.word(word, word);
                *to = [square as u64, (square >> 64) as u64];
            }
        })),
    }
}
