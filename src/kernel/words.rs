//! Runs of residues modulo one word.

use super::modulus::WordModulus;
use crate::simd::vectorised;

/// Whether every word is a residue.
pub fn are_reduced(words: &[u64], modulus: WordModulus) -> bool {
    words.iter().all(|&word| word <= modulus.max())
}

/// a += b.
pub fn add(a: &mut [u64], b: &[u64], modulus: WordModulus) {
    debug_assert!(a.len() == b.len() && are_reduced(a, modulus) && are_reduced(b, modulus));
    vectorised!({
        for (a, &b) in a.iter_mut().zip(b) {
            *a = modulus.add(*a, b);
        }
    })
}

/// a -= b.
pub fn sub(a: &mut [u64], b: &[u64], modulus: WordModulus) {
    debug_assert!(a.len() == b.len() && are_reduced(a, modulus) && are_reduced(b, modulus));
    vectorised!({
        for (a, &b) in a.iter_mut().zip(b) {
            *a = modulus.sub(*a, b);
        }
    })
}

/// a = -a.
pub fn neg(a: &mut [u64], modulus: WordModulus) {
    debug_assert!(are_reduced(a, modulus));
    vectorised!({
        for a in a {
            *a = modulus.neg(*a);
        }
    })
}

/// Reduces any words.
pub fn reduce(a: &mut [u64], modulus: WordModulus) {
    vectorised!({
        if modulus.is_power_of_two() {
            a.iter_mut().for_each(|a| *a &= modulus.max());
        } else if a.iter().fold(0, |max, &a| max.max(a)) > modulus.max() {
            a.iter_mut().for_each(|a| *a = modulus.reduce(*a));
        }
    })
}

/// Takes a value below 2·`bound` to one below `bound`, which is at most 2^63.
#[inline(always)]
pub(super) fn reduce_once(x: u64, bound: u64) -> u64 {
    let less = x.wrapping_sub(bound);
    std::hint::select_unpredictable(x < less, x, less)
}

/// The product of the low halves, which is one vector instruction.
#[inline(always)]
pub(super) fn half_product(a: u64, b: u64) -> u64 {
    u64::from(a as u32).wrapping_mul(u64::from(b as u32))
}

/// A constant c < m < 2^32, with Shoup's quotient ⌊2^32·c/m⌋.
#[derive(Clone, Copy)]
pub(super) struct HalfFactor(u64, u64);

impl HalfFactor {
    #[inline(always)]
    pub fn new(c: u64, m: u64) -> Self {
        Self(c, (c << 32) / m)
    }

    /// c times the low half of `x` modulo m, in 0..2m.
    #[inline(always)]
    pub fn times(self, x: u64, m: u64) -> u64 {
        half_product(x, self.0).wrapping_sub(half_product(half_product(x, self.1) >> 32, m))
    }
}

/// Calls `store(a_i, c·b_i)`, where b is `a` itself if it is absent.
#[inline(always)]
fn for_products(
    a: &mut [u64],
    b: Option<&[u64]>,
    c: u64,
    modulus: WordModulus,
    store: impl Fn(&mut u64, u64),
) {
    macro_rules! each {
        ($x:ident => $product:expr) => {
            match b {
                Some(b) => a.iter_mut().zip(b).for_each(|(a, &$x)| store(a, $product)),
                None => a.iter_mut().for_each(|a| {
                    let $x = *a;
                    store(a, $product)
                }),
            }
        };
    }
    let m = modulus.get();
    // Shoup's quotient takes a division, which a few products do not repay.
    if modulus.is_power_of_two() {
        each!(x => x.wrapping_mul(c) & modulus.max());
    } else if a.len() < 8 || m >> 63 == 1 {
        each!(x => modulus.mul(x, c));
    } else if m >> 32 == 0 {
        let factor = HalfFactor::new(c, m);
        each!(x => reduce_once(factor.times(x, m), m));
    } else {
        let quotient = ((u128::from(c) << 64) / u128::from(m)) as u64;
        let estimate = |x: u64| ((u128::from(x) * u128::from(quotient)) >> 64) as u64;
        each!(x => reduce_once(x.wrapping_mul(c).wrapping_sub(estimate(x).wrapping_mul(m)), m));
    }
}

/// a *= c.
pub fn scale(a: &mut [u64], c: u64, modulus: WordModulus) {
    debug_assert!(c <= modulus.max() && are_reduced(a, modulus));
    vectorised!({
        for_products(a, None, c, modulus, |a, product| *a = product);
    })
}

/// a += c·b.
pub fn add_scaled(a: &mut [u64], b: &[u64], c: u64, modulus: WordModulus) {
    debug_assert!(
        a.len() == b.len() && c <= modulus.max() && are_reduced(a, modulus) && are_reduced(b, modulus)
    );
    vectorised!({
        for_products(a, Some(b), c, modulus, |a, product| *a = modulus.add(*a, product));
    })
}

/// Fills `out` with the words of `from` at even places.
pub fn every_other(out: &mut [u64], from: &[u64]) {
    vectorised!({
        let (pairs, last) = from.as_chunks::<2>();
        out.iter_mut().zip(pairs).for_each(|(to, pair)| *to = pair[0]);
        out.iter_mut().skip(pairs.len()).zip(last).for_each(|(to, from)| *to = *from);
    })
}

/// Fills `out` with the words of `even` and `odd` in turn.
pub fn interleave(out: &mut [u64], even: &[u64], odd: &[u64]) {
    vectorised!({
        for ((to, &even), &odd) in out.as_chunks_mut().0.iter_mut().zip(even).zip(odd) {
            *to = [even, odd];
        }
    })
}
