//! The map a ↦ a^(q^k) modulo f of degree n, over F_q.
//!
//! As a power it takes about k·log q products. But it fixes the coefficients, so it is also a ↦ a(y) with
//! y = x^(q^k). Brent and Kung's composition keeps t powers of y, and then takes n/t products and n² scalar
//! operations whatever k and q are.

use num_bigint::BigUint;

use super::combinations::Combinations;
use crate::base::Vector;
use crate::error::Result;
use crate::kernel::cutoffs::ROWS_PER_PRODUCT;
use crate::poly::Modulus;
use crate::runtime::{control, memory};

/// The most words in a table of powers.
const TABLE_WORDS: usize = 1 << 24;

/// One power of the Frobenius map, ready for one modulus.
pub enum FrobeniusMap {
    /// Raising to this exponent.
    Power(BigUint),
    /// y^0 to y^(t-1), and y^t.
    Composition(Box<Combinations>, Vector),
}

impl FrobeniusMap {
    /// The `k`-th power of the map, to be applied about `uses` times. `image` is the reduced x^(q^k).
    pub fn new(modulus: &Modulus, k: usize, image: &Vector, uses: usize) -> Result<Self> {
        if power_cost(modulus, k).saturating_mul(uses) <= composition_cost(modulus, uses) {
            return Ok(Self::Power(modulus.base().cardinality().pow(k as u32)));
        }
        let count = table_len(modulus, uses);
        let mut powers = memory::with_capacity(count + 1)?;
        powers.extend([modulus.base().power_of_x(0)?, image.try_clone()?]);
        for i in 2..=count {
            control::tick(200)?;
            powers.push(modulus.mul(&powers[i / 2], &powers[i - i / 2])?);
        }
        let last = powers.pop().expect("there are at least two");
        let combinations = Combinations::new(modulus.base(), &powers, modulus.degree())?;
        Ok(Self::Composition(Box::new(combinations), last))
    }

    /// The image of the reduced `a`.
    pub fn apply(&self, modulus: &Modulus, a: &Vector) -> Result<Vector> {
        let (powers, step) = match self {
            Self::Power(exponent) => return modulus.pow(a, exponent),
            Self::Composition(powers, step) => (powers, step),
        };
        let base = modulus.base();
        let n = modulus.degree();
        let parts = powers.of(base, &a.slice(0..a.used())?)?;
        let mut sum = base.empty();
        for start in (0..parts.len()).step_by(n).rev() {
            sum = modulus.mul(&sum, step)?;
            base.add_assign(&mut sum, &parts.slice(start..start + n)?)?;
        }
        Ok(sum)
    }
}

/// The reduced x and x^q.
pub fn x_and_image(modulus: &Modulus) -> Result<(Vector, Vector)> {
    let x = modulus.reduce(modulus.base().power_of_x(1)?)?;
    let image = modulus.pow(&x, modulus.base().cardinality())?;
    Ok((x, image))
}

/// x^(q^`k`) for `k` ≥ 1, from the `image` x^q, by doubling k.
pub fn iterate(modulus: &Modulus, image: &Vector, k: usize) -> Result<Vector> {
    if k == 1 {
        return image.try_clone();
    }
    let half = iterate(modulus, image, k / 2)?;
    let even = FrobeniusMap::new(modulus, k / 2, &half, 1)?.apply(modulus, &half)?;
    if k.is_multiple_of(2) {
        Ok(even)
    } else {
        FrobeniusMap::new(modulus, 1, image, 1)?.apply(modulus, &even)
    }
}

/// In products modulo f. Over F_2 a square costs too little to count.
fn power_cost(modulus: &Modulus, k: usize) -> usize {
    let base = modulus.base();
    let q = modulus.base().cardinality();
    let products = q.bits() - 1 + (q.count_ones() - 1).min(q.bits() / 4 + 1);
    if base.is_binary() { 0 } else { k.saturating_mul(products as usize) }
}

fn composition_cost(modulus: &Modulus, uses: usize) -> usize {
    let n = modulus.degree();
    let count = table_len(modulus, uses);
    uses.saturating_mul(n / count + n / ROWS_PER_PRODUCT.get()).saturating_add(count)
}

fn table_len(modulus: &Modulus, uses: usize) -> usize {
    let n = modulus.degree();
    n.saturating_mul(uses).isqrt().min(n).min(TABLE_WORDS / modulus.base().layout().words(n)).max(1)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Base;
    use crate::testing::Rng;

    #[test]
    fn both_forms_agree_with_the_plain_power() {
        let (base, mut rng) = (Base::zm(257).unwrap(), Rng(1));
        let [mut h, a] = [41, 40].map(|len| base.arith().decode(&rng.words(len)).unwrap());
        h.set(40, base.one());
        let modulus = Modulus::new(&base, &h).unwrap();
        let (x, image) = x_and_image(&modulus).unwrap();
        let power = |a: &Vector, k: u32| modulus.pow(a, &base.cardinality().pow(k)).unwrap().trimmed();
        for (rows, composes) in [(1, false), (64, true)] {
            let map = ROWS_PER_PRODUCT.with(rows, || FrobeniusMap::new(&modulus, 1, &image, 9)).unwrap();
            assert_eq!(matches!(map, FrobeniusMap::Composition(..)), composes);
            assert_eq!(map.apply(&modulus, &a).unwrap().trimmed(), power(&a, 1));
        }
        for k in 1..12 {
            assert_eq!(iterate(&modulus, &image, k).unwrap().trimmed(), power(&x, k as u32));
        }
    }
}
