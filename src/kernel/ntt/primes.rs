//! The primes that transforms run modulo: two fixed families, and a modulus that is its own.

use std::sync::Arc;

use super::precision::Precision;
use super::table::{MAX_LOG, MAX_PRIMES, Prime};
use crate::error::Result;
use crate::runtime::memory::{Lazy, Pool};

/// Primes of one width, each less than twice any other.
pub struct Family {
    pub primes: &'static [u64],
    /// The product of the first i + 1 primes is at least 6% above 2 to this power.
    pub capacities: &'static [u32],
    /// They all have roots of unity of order 2 to this power.
    pub two_adicity: u32,
}

/// Those for narrow lanes, and those for the others.
pub const FAMILIES: [Family; 2] = [
    Family {
        primes: &[119 << 23 | 1, 107 << 23 | 1, 105 << 23 | 1, 90 << 23 | 1, 77 << 23 | 1, 71 << 23 | 1],
        capacities: &[29, 59, 89, 118, 148, 177],
        two_adicity: 23,
    },
    Family {
        primes: &[1008 << 40 | 1, 988 << 40 | 1, 975 << 40 | 1, 933 << 40 | 1],
        capacities: &[49, 99, 149, 199],
        two_adicity: MAX_LOG,
    },
];

/// The index in [`FAMILIES`] of the primes for a precision.
pub fn family_of(precision: Precision) -> usize {
    usize::from(precision != Precision::Narrow)
}

/// The fixed primes with their tables. A base shares one set with every base derived from it.
#[derive(Default)]
pub struct Primes {
    primes: [[Lazy<Prime>; MAX_PRIMES]; Precision::COUNT],
    pub pool: Arc<Pool>,
}

impl Primes {
    /// Prime `index` of the family for `precision`.
    pub(super) fn get(&self, precision: Precision, index: usize) -> Result<&Prime> {
        let (earlier, rest) = FAMILIES[family_of(precision)].primes.split_at(index);
        self.primes[precision as usize][index].get_or_try(|| Ok(Prime::new(precision, rest[0], earlier)))
    }
}

/// A modulus that may be fit to be its own transform prime.
pub struct SplittingPrime {
    m: u64,
    is_prime: fn(u64) -> bool,
    /// `None` once m is found composite.
    primes: [Lazy<Option<Prime>>; Precision::COUNT],
    pub(super) pool: Arc<Pool>,
}

impl SplittingPrime {
    /// `None` if `m` is too large, or lacks the roots of the smallest transform. `is_prime` is asked at first use.
    pub fn new(m: u64, primes: &Primes, is_prime: fn(u64) -> bool) -> Option<Self> {
        let fits = m >> 62 == 0 && m % Precision::Word.least_size() as u64 == 1;
        fits.then(|| Self { m, is_prime, primes: Default::default(), pool: primes.pool.clone() })
    }

    /// The prime in its best precision, if m is one and has the roots for that.
    pub(super) fn get(&self) -> Option<&Prime> {
        let precision = Precision::for_prime(self.m)?;
        if (self.m - 1).trailing_zeros() < precision.least_size().ilog2() {
            return None;
        }
        let make = || Ok((self.is_prime)(self.m).then(|| Prime::new(precision, self.m, &[])));
        self.primes[precision as usize].get_or_try(make).ok()?.as_ref()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use num_bigint::BigUint;

    #[test]
    fn the_families_are_as_stated() {
        for family in &FAMILIES {
            let mut product = BigUint::from(1u32);
            for (&p, &capacity) in family.primes.iter().zip(family.capacities) {
                product *= p;
                assert!(&product * 100u32 >= BigUint::from(106u32) << capacity);
                assert_eq!(BigUint::from(3u32).modpow(&(p - 1).into(), &p.into()), 1u32.into());
                assert!((p - 1).trailing_zeros() >= family.two_adicity && 2 * p > family.primes[0]);
            }
        }
    }
}
