//! Cantor and Zassenhaus's splitting of a product of irreducible polynomials of one degree d.
//!
//! Modulo each factor, the trace t = a + a^q + … + a^(q^(d-1)) of a random a is an independent element of F_q. For a
//! random δ, t + δ is a square modulo about half of the factors if q is odd, and δ·t has trace 0 over F_2 modulo half
//! of them if q is even. So a gcd parts the factors at random, for log q products. One t, which takes d Frobenius
//! maps, serves until it has the same value modulo all the factors at hand. The choices are seeded.

use super::binomial::Binomial;
use super::frobenius::{FrobeniusMap, x_and_image};
use super::work::{map_products, product_work};
use super::{difference, quotient};
use crate::base::{Base, Vector};
use crate::error::Result;
use crate::integer::{from_words, next_random};
use crate::poly::{Modulus, gcd};
use crate::runtime::{control, memory};

/// The factors of the squarefree `f`, which all have this `degree`. The `binomial` is a multiple of f.
pub fn equal_degree(
    base: &Base,
    f: Vector,
    degree: usize,
    binomial: Option<&Binomial>,
) -> Result<Vec<Vector>> {
    let mut factors = memory::with_capacity(f.len() / degree)?;
    let mut pending = memory::collect([Ok((f, base.empty()))])?;
    let mut seed = 0;
    while let Some((f, inherited)) = pending.pop() {
        if f.len() == degree + 1 {
            factors.push(f);
            continue;
        }
        let modulus = Modulus::new(base, &f)?;
        let mut trace = modulus.reduce(inherited)?;
        while trace.used() <= 1 {
            trace = random_trace(&modulus, degree, binomial, &mut seed)?;
        }
        let divisor = loop {
            let divisor = gcd(base, &f, &zero_on_half(&modulus, &trace, &mut seed)?)?;
            if divisor.len() > 1 && divisor.len() < f.len() {
                break divisor;
            }
        };
        memory::push(&mut pending, (quotient(base, &f, &divisor)?, trace.try_clone()?))?;
        memory::push(&mut pending, (divisor, trace))?;
    }
    Ok(factors)
}

/// The reduced trace of a random element, modulo a product of two or more factors of this `degree`.
fn random_trace(
    modulus: &Modulus,
    degree: usize,
    binomial: Option<&Binomial>,
    seed: &mut u64,
) -> Result<Vector> {
    let base = modulus.base();
    // 2d coefficients make any two factors independent.
    let a = random(base, 2 * degree, seed)?;
    if degree == 1 {
        return Ok(a);
    }
    let products = degree as u64 * map_products(base, modulus.degree(), 1);
    let general_work = product_work(base, modulus.degree(), products);
    if let Some(binomial) = binomial.filter(|binomial| binomial.trace_work(base, degree) < general_work) {
        return modulus.reduce(binomial.trace(base, &a, degree)?);
    }
    let (_, image) = x_and_image(modulus)?;
    let map = FrobeniusMap::new(modulus, 1, &image, degree - 1)?;
    orbit_sum(base, a, degree, |a| map.apply(modulus, a))
}

/// An element that is zero modulo just one of two factors, about every other time, if `trace` tells them apart.
fn zero_on_half(modulus: &Modulus, trace: &Vector, seed: &mut u64) -> Result<Vector> {
    let base = modulus.base();
    let delta = random(base, 1, seed)?;
    if base.modulus().bit(0) {
        let character = modulus.pow(&difference(base, trace, &delta)?, &(base.cardinality() >> 1))?;
        return difference(base, &character, &base.power_of_x(0)?);
    }
    let mut scaled = base.empty();
    base.add_scaled_at(&mut scaled, trace, &delta.get(0), 0)?;
    orbit_sum(base, scaled, base.degree(), |a| modulus.mul(a, a))
}

/// a + map(a) + map(map(a)) + …, with `terms` terms.
fn orbit_sum(
    base: &Base,
    mut a: Vector,
    terms: usize,
    map: impl Fn(&Vector) -> Result<Vector>,
) -> Result<Vector> {
    let mut sum = a.try_clone()?;
    for _ in 1..terms {
        control::tick(200)?;
        a = map(&a)?;
        base.add_assign(&mut sum, &a)?;
    }
    Ok(sum)
}

/// `len` coefficients that are close to uniform.
fn random(base: &Base, len: usize, seed: &mut u64) -> Result<Vector> {
    if let Ok(size) = u32::try_from(base.cardinality()) {
        let words = memory::collect((0..len).map(|_| Ok(next_random(seed) % u64::from(size))))?;
        return base.arith().decode(&words);
    }
    let mut a = base.zeros(len)?;
    let mut words = memory::zeros(base.words() + 1)?;
    for i in 0..len {
        control::tick(200 * words.len())?;
        words.fill_with(|| next_random(seed));
        a.set(i, &base.element(&(from_words(&words) % base.cardinality()))?);
    }
    Ok(a)
}
