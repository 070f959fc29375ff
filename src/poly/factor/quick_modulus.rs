//! A modulus for long runs of products, which over F_2 works on the stack while it is short.
//!
//! Let H = x^s·h have degree N, a whole number of words. Barrett's quotient of a product P by H is then
//! (P/x^N)·(x^2N/H)/x^N, in which every division drops words. So a product modulo H takes three carry-less
//! products and no shift, and x^s·a mod H = x^s·(a mod h) leads back to h. A general product of this size spends
//! most of its time on vectors and dispatch.

use std::borrow::Borrow;
use std::ops::Deref;

use num_bigint::BigUint;

use crate::base::{Base, Layout, Vector};
use crate::error::Result;
use crate::kernel::{bits, clmul, control};
use crate::poly::Modulus;

/// The most words in a residue on the stack.
const WORDS: usize = 8;

type Residue = [u64; WORDS];

/// A [`Modulus`], owned or borrowed, with its own `mul` and `pow`.
pub struct QuickModulus<M = Modulus> {
    modulus: M,
    short: Option<Short>,
}

struct Short {
    /// N/64.
    words: usize,
    /// s.
    shift: usize,
    /// H and x^2N/H, both without their term x^N.
    low: Residue,
    reciprocal: Residue,
}

impl QuickModulus {
    /// `h` is monic, of degree at least 1.
    pub fn new(base: &Base, h: &Vector) -> Result<Self> {
        Self::of(Modulus::new(base, h)?)
    }
}

impl<M: Borrow<Modulus>> QuickModulus<M> {
    pub fn of(modulus: M) -> Result<Self> {
        let (base, n) = (modulus.borrow().base(), modulus.borrow().degree());
        let (words, shift, mut short) = (n.div_ceil(64), n.next_multiple_of(64) - n, None);
        if base.layout() == Layout::Bits && words <= WORDS {
            let low = padded(&modulus.borrow().polynomial()?.shifted_up(shift)?.words()[..words]);
            short = Some(Short { words, shift, low, reciprocal: reciprocal(&low[..words]) });
        }
        Ok(Self { modulus, short })
    }

    /// a·b for reduced operands. Passing one vector twice squares it.
    pub fn mul(&self, a: &Vector, b: &Vector) -> Result<Vector> {
        match &self.short {
            Some(short) => short.exact_product(&padded(a.words()), b.words()),
            None => Modulus::mul(self, a, b),
        }
    }

    /// A reduced `a` to any power.
    pub fn pow(&self, a: &Vector, exponent: &BigUint) -> Result<Vector> {
        let Some(short) = self.short.as_ref().filter(|_| exponent.bits() > 0) else {
            return Modulus::pow(self, a, exponent);
        };
        let a = padded(a.words());
        let mut power = a;
        for bit in (0..exponent.bits() - 1).rev() {
            control::tick(100)?;
            power = short.product(&power, &power)?;
            if exponent.bit(bit) {
                power = short.product(&power, &a)?;
            }
        }
        short.exact_product(&power, &[1])
    }
}

impl<M: Borrow<Modulus>> Deref for QuickModulus<M> {
    type Target = Modulus;

    fn deref(&self) -> &Modulus {
        self.modulus.borrow()
    }
}

fn padded(words: &[u64]) -> Residue {
    std::array::from_fn(|i| words.get(i).copied().unwrap_or(0))
}

/// x^2N/H without its term x^N, by long division, from the `low` words of H.
fn reciprocal(low: &[u64]) -> Residue {
    let (mut rest, mut quotient) = (padded(low), [0; WORDS]);
    for i in (0..64 * low.len()).rev() {
        let (top, mut carry) = (rest[low.len() - 1] >> 63, 0);
        quotient[i / 64] |= top << (i % 64);
        for (word, low) in rest.iter_mut().zip(low) {
            (*word, carry) = ((*word << 1 | carry) ^ (low * top), *word >> 63);
        }
    }
    quotient
}

impl Short {
    /// a·b modulo H.
    fn product(&self, a: &Residue, b: &Residue) -> Result<Residue> {
        let (w, mut whole, mut other) = (self.words, [0; 2 * WORDS], [0; 2 * WORDS]);
        clmul::multiply(&mut whole[..2 * w], &a[..w], &b[..w])?;
        clmul::multiply(&mut other[..2 * w], &whole[w..2 * w], &self.reciprocal[..w])?;
        let quotient: Residue = std::array::from_fn(|i| whole[w + i] ^ other[w + i]);
        clmul::multiply(&mut other[..2 * w], &quotient[..w], &self.low[..w])?;
        Ok(std::array::from_fn(|i| whole[i] ^ other[i]))
    }

    /// a·b modulo h, trimmed, where `b` is reduced modulo h.
    fn exact_product(&self, a: &Residue, b: &[u64]) -> Result<Vector> {
        let (mut raised, mut out) = ([0; WORDS], Vector::zeros(Layout::Bits, 64 * self.words)?);
        bits::xor_shifted(&mut raised, b, self.shift);
        bits::extract(out.words_mut(), &self.product(a, &raised)?[..self.words], self.shift);
        Ok(out.trimmed())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::integer::from_words;
    use crate::kernel::cpu::at_each_level;
    use crate::testing::Rng;

    #[test]
    fn agrees_with_the_general_modulus() {
        let (base, mut rng) = (Base::zm(2).unwrap(), Rng(1));
        for n in (1..=9).flat_map(|words| [64 * words - 63, 64 * words - 1, 64 * words]) {
            let [mut h, a, b] = [n + 1, n, n].map(|len| Vector::from_words(Layout::Bits, len, rng.words(10)));
            h.set(n, &[1]);
            let quick = QuickModulus::new(&base, &h).unwrap();
            at_each_level(|_| {
                let product = Modulus::mul(&quick, &a, &b).unwrap();
                assert_eq!(quick.mul(&a, &b).unwrap().trimmed(), product.trimmed());
                for exponent in [0u32.into(), 1u32.into(), from_words(&rng.words(1))] {
                    let power = Modulus::pow(&quick, &a, &exponent).unwrap();
                    assert_eq!(quick.pow(&a, &exponent).unwrap().trimmed(), power.trimmed());
                }
            });
        }
    }
}
