//! The half-GCD of f and h, run as if over a field. It applies to every ring, and costs O(M(n) log n).
//!
//! A leading coefficient that is a zero divisor gives a proper divisor d of m. Then either m falls into two coprime
//! parts, which Chinese remaindering joins, or gcd(d, m/d) has every prime of m, and the inverse modulo it lifts.
//! A quotient base is first split in the same way along its defining polynomial.

use std::sync::Arc;

use num_bigint::BigUint;

use super::crt::Component;
use super::lift::{lift, rings_over};
use super::quotient::splitting;
use super::step::Step;
use crate::base::{Stop, Vector};
use crate::error::Result;
use crate::integer::{from_words, gcd};
use crate::kernel::binary_euclid::gcd_of_words;
use crate::poly::{Modulus, gcd_with_cofactor};
use crate::runtime::control;
use crate::runtime::memory::Lazy;

pub struct HalfGcd {
    modulus: Arc<Modulus>,
    h: Lazy<Vector>,
}

/// Inverts `f` modulo `h` as if m were a prime. A zero divisor that stops it is one of Z_m.
fn invert_as_if_prime(modulus: &Arc<Modulus>, h: &Vector, f: &Vector) -> Result<Option<Vector>, Stop> {
    if modulus.base().is_quotient() {
        return splitting::invert(modulus, f);
    }
    let (gcd, cofactor) = gcd_with_cofactor(modulus.base(), h, f)?;
    Ok((gcd.len() == 1).then_some(cofactor))
}

/// d, gcd(d², m), and so on up to the largest divisor of `m` that has only the primes of its divisor `d`.
pub fn squares(mut d: BigUint, m: &BigUint) -> Result<Vec<BigUint>> {
    let mut all = Vec::new();
    while all.last() != Some(&d) {
        let next = gcd(&(&d * &d), m)?;
        all.push(std::mem::replace(&mut d, next));
    }
    Ok(all)
}

/// Divisors of `m` to go on with, given a zero divisor modulo it. They are coprime and hold all its primes.
pub fn split(m: &BigUint, zero_divisor: &[u64]) -> Result<Vec<BigUint>> {
    let d = gcd(&from_words(zero_divisor), m)?;
    let e = m / &d;
    for divisor in [&d, &e] {
        if let Some(part) = squares(divisor.clone(), m)?.pop().filter(|part| part != m) {
            return Ok(vec![m / &part, part]);
        }
    }
    Ok(vec![gcd(&d, &e)?])
}

impl HalfGcd {
    pub fn new(modulus: &Arc<Modulus>) -> Self {
        Self { modulus: modulus.clone(), h: Lazy::new() }
    }

    /// A list and not recursion, since m may have thousands of factors.
    fn invert_in_parts(&self, f: &Vector, mut pending: Vec<BigUint>) -> Result<Option<Vector>> {
        let base = self.modulus.base();
        let mut sum = base.empty();
        while let Some(divisor) = pending.pop() {
            control::tick(100 * base.words().pow(2))?;
            let rings = rings_over(&self.modulus, &squares(divisor, base.modulus())?)?;
            let bottom = &rings[0];
            let component = Component::new(base, rings[rings.len() - 1].base());
            let invert = |f: &Vector| invert_as_if_prime(bottom, &bottom.polynomial()?, f);
            match lift(&rings, &component.project(f)?, invert) {
                Ok(Some(g)) => component.add_to(&mut sum, &g)?,
                Ok(None) => return Ok(None),
                Err(Stop::ZeroDivisor(z)) => pending.extend(split(bottom.base().modulus(), &z)?),
                Err(Stop::Error(error)) => return Err(error),
            }
        }
        Ok(Some(sum))
    }
}

impl Step for HalfGcd {
    fn invert(&self, f: &Vector) -> Result<Option<Vector>> {
        let base = self.modulus.base();
        if f.used() <= 1 {
            return base.try_inv(&f.get(0))?.map(|inverse| base.constant(&inverse)).transpose();
        }
        let h = self.h.get_or_try(|| self.modulus.polynomial())?;
        if let (true, &[h]) = (base.is_binary(), h.words()) {
            // In one word, the way down to the kernel would take longer than the kernel.
            let [gcd, cofactor] = gcd_of_words(h, f.words()[0]);
            if gcd != 1 {
                return Ok(None);
            }
            let mut inverse = base.zeros(cofactor.ilog2() as usize + 1)?;
            inverse.words_mut()[0] = cofactor;
            return Ok(Some(inverse));
        }
        match invert_as_if_prime(&self.modulus, h, f) {
            Err(Stop::ZeroDivisor(z)) => self.invert_in_parts(f, split(base.modulus(), &z)?),
            result => Ok(result?),
        }
    }

    fn describe(&self) -> String {
        let base = self.modulus.base();
        let is_word_prime = base.is_integers() && base.words() == 1 && base.is_field() == Ok(true);
        match self.modulus.degree() {
            1 => "one scalar inversion",
            _ if is_word_prime || base.is_known_field() => "the half-GCD",
            _ if base.is_quotient() => "the half-GCD, splitting the base if it meets a zero divisor",
            _ => "the half-GCD, splitting m if it meets a zero divisor",
        }
        .into()
    }

    fn cost(&self) -> usize {
        3 * self.modulus.degree().ilog2() as usize + 4
    }
}
