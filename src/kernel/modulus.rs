//! Scalar arithmetic modulo any m from 2 to 2^64, by Möller and Granlund's division with a reciprocal.

use crate::simd::opaque;

/// A modulus with its reciprocal. Residues are in 0..m.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WordModulus {
    /// m, with 0 standing for 2^64.
    m: u64,
    shift: u32,
    /// In place of padding, which would carry whatever the stack held, secrets included, into tables on the heap.
    zero: u32,
    reciprocal: u64,
}

impl WordModulus {
    /// `m` = 0 stands for 2^64.
    pub const fn new(m: u64) -> Self {
        if m == 0 {
            return Self { m, shift: 0, zero: 0, reciprocal: 0 };
        }
        let shift = m.leading_zeros();
        Self { m, shift, zero: 0, reciprocal: (u128::MAX / (m << shift) as u128) as u64 }
    }

    /// m, with 0 standing for 2^64.
    #[inline(always)]
    pub const fn get(&self) -> u64 {
        self.m
    }

    /// The largest residue, m - 1.
    #[inline(always)]
    pub const fn max(&self) -> u64 {
        self.m.wrapping_sub(1)
    }

    #[inline(always)]
    pub const fn is_power_of_two(&self) -> bool {
        self.m & self.max() == 0
    }

    #[inline(always)]
    pub const fn add(&self, a: u64, b: u64) -> u64 {
        let room = self.max() - b;
        if a > room { a - room - 1 } else { a + b }
    }

    #[inline(always)]
    pub const fn sub(&self, a: u64, b: u64) -> u64 {
        a.wrapping_sub(b).wrapping_add(if a < b { self.m } else { 0 })
    }

    #[inline(always)]
    pub const fn neg(&self, a: u64) -> u64 {
        self.sub(0, a)
    }

    /// Reduces `x` < m·2^64.
    #[inline(always)]
    pub const fn reduce_short(&self, x: u128) -> u64 {
        if self.m == 0 {
            return x as u64;
        }
        debug_assert!(x >> 64 < self.m as u128);
        let [rest, threshold, d] = self.estimated(x);
        let rest = if rest > threshold { rest.wrapping_add(d) } else { rest };
        (if rest >= d { rest - d } else { rest }) >> self.shift
    }

    /// The same in constant time.
    #[inline(always)]
    pub fn reduce_short_secret(&self, x: u128) -> u64 {
        if self.m == 0 {
            return x as u64;
        }
        let below = |a: u64, b: u64| opaque((u128::from(a).wrapping_sub(b.into()) >> 64) as u64);
        let [rest, threshold, d] = self.estimated(x);
        let rest = rest.wrapping_add(d & below(threshold, rest));
        rest.wrapping_sub(d & !below(rest, d)) >> self.shift
    }

    /// With `x` and m shifted up until m is d, which fills a word: a remainder that may be d too small or too large,
    /// the threshold above which it has wrapped around, and d.
    #[inline(always)]
    const fn estimated(&self, x: u128) -> [u64; 3] {
        let x = x << (self.shift & 63);
        let d = self.m << self.shift;
        let estimate = ((x >> 64) * self.reciprocal as u128).wrapping_add(x);
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        [(x as u64).wrapping_sub(quotient.wrapping_mul(d)), estimate as u64, d]
    }

    /// Reduces `high`·2^128 + `low`.
    #[inline(always)]
    pub const fn reduce_long(&self, high: u64, low: u128) -> u64 {
        let mut top = (low >> 64) as u64;
        if high != 0 || top > self.max() {
            let high = if high > self.max() { self.reduce(high) } else { high };
            top = self.reduce_short((high as u128) << 64 | top as u128);
        }
        self.reduce_short((top as u128) << 64 | low as u64 as u128)
    }

    #[inline(always)]
    pub const fn reduce(&self, x: u64) -> u64 {
        self.reduce_short(x as u128)
    }

    /// The same for m ≤ 2^31, in two products and no shift of `x`.
    #[inline(always)]
    pub fn reduce_by_half_word(&self, x: u64) -> u64 {
        debug_assert!(self.max() >> 31 == 0);
        // ⌊(2^64 - 1)/m⌋, with which the quotient is at most one short.
        let reciprocal = (1 << self.shift) | self.reciprocal >> (64 - self.shift);
        let rest = x - ((u128::from(x) * u128::from(reciprocal)) >> 64) as u64 * self.m;
        std::hint::select_unpredictable(rest < self.m, rest, rest.wrapping_sub(self.m))
    }

    /// Reduces a little-endian integer.
    pub fn reduce_words(&self, words: &[u64]) -> u64 {
        words.iter().rfold(0, |r, &word| self.reduce_short(u128::from(r) << 64 | u128::from(word)))
    }

    /// `a`·`b` mod m; only one of them has to be reduced.
    #[inline(always)]
    pub const fn mul(&self, a: u64, b: u64) -> u64 {
        self.reduce_short(a as u128 * b as u128)
    }

    pub const fn pow(&self, mut a: u64, mut exponent: u64) -> u64 {
        let mut power = 1;
        while exponent != 0 {
            if exponent & 1 == 1 {
                power = self.mul(power, a);
            }
            a = self.mul(a, a);
            exponent >>= 1;
        }
        power
    }

    /// The inverse of the residue `a`, if it is a unit.
    pub const fn inv(&self, a: u64) -> Option<u64> {
        if self.m == 0 {
            return if a & 1 == 1 { Some(inverse_mod_word(a)) } else { None };
        }
        // The cofactors alternate in sign, so only their sizes are kept.
        let mut r0 = self.m;
        let mut r1 = a;
        let mut s0 = 0;
        let mut s1 = 1;
        let mut negative = false;
        while r1 > 1 {
            let q = r0 / r1;
            (r0, r1, s0, s1, negative) = (r1, r0 - q * r1, s1, s0 + q * s1, !negative);
        }
        if r1 == 0 { None } else { Some(if negative { self.m - s1 } else { s1 }) }
    }
}

/// The inverse of an odd `a` modulo 2^64.
pub const fn inverse_mod_word(a: u64) -> u64 {
    let mut inverse = a;
    let mut bits = 3;
    while bits < 64 {
        inverse = inverse.wrapping_mul(2u64.wrapping_sub(a.wrapping_mul(inverse)));
        bits *= 2;
    }
    inverse
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Rng;
    use num_bigint::BigUint;
    use num_integer::Integer;

    #[test]
    fn agrees_with_wide_division() {
        let mut rng = Rng(1);
        let edges = (1..=64).flat_map(|bits| [(1u128 << bits) - 1, 1 << bits, (1 << bits) + 1]);
        for m in edges.filter(|m| (2..=1 << 64).contains(m)) {
            let modulus = WordModulus::new(m as u64);
            let residues =
                [0, 1, m - 1, m / 2].into_iter().chain((0..12).map(|_| u128::from(rng.word()) % m));
            let residues: Vec<u128> = residues.collect();
            for (&a, &b) in residues.iter().flat_map(|a| residues.iter().map(move |b| (a, b))) {
                let (x, y) = (a as u64, b as u64);
                assert_eq!(u128::from(modulus.add(x, y)), (a + b) % m);
                assert_eq!(u128::from(modulus.sub(x, y)), (a + m - b) % m);
                assert_eq!(u128::from(modulus.mul(x, y)), a * b % m);
                assert_eq!(u128::from(modulus.reduce_short_secret(a << 64 | b)), (a << 64 | b) % m);
                let (high, low) = (rng.word() >> (x % 64), !(a * b));
                let long = (BigUint::from(high) << 128) + low;
                assert_eq!(BigUint::from(modulus.reduce_long(high, low)), long % m);
                match modulus.inv(x) {
                    Some(inverse) => assert_eq!(u128::from(inverse) * a % m, 1),
                    None => assert_ne!(a.gcd(&m), 1),
                }
            }
        }
    }
}
