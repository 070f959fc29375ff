//! Primality.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::error::Result;
use crate::kernel::modulus::WordModulus;

/// Exact: no composite below 2^64 is a strong probable prime to the first twelve prime bases.
pub fn is_prime_word(n: u64) -> bool {
    const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    if n < 2 || BASES.iter().any(|&p| n.is_multiple_of(p)) {
        return BASES.contains(&n);
    }
    let (modulus, twos) = (WordModulus::new(n), (n - 1).trailing_zeros());
    BASES.iter().all(|&base| {
        let x = modulus.pow(base, (n - 1) >> twos);
        x == 1
            || std::iter::successors(Some(x), |&x| Some(modulus.mul(x, x)))
                .take(twos as usize)
                .any(|x| x == n - 1)
    })
}

/// Whether `n` is a probable prime. Fails only on cancellation.
pub fn is_prime(n: &BigUint) -> Result<bool> {
    Ok(match n.to_u64() {
        Some(word) => is_prime_word(word),
        None => [3u32, 5, 7].iter().all(|&b| BigUint::from(b).modpow(&(n - 1u32), n) == 1u32.into()),
    })
}
