//! Frobenius lifting. In characteristic p, x^n - c is the p-th power of x^(n/p) - c^(1/p) when p divides n. If g
//! inverts f modulo that root, then f^(p-1)·g^p inverts it modulo x^n - c, and g^p only spreads the coefficients.
//!
//! It holds for every n = p^r·d and every c. All the levels together cost O(log p) products. For a large p,
//! Newton's iteration along the powers of x^d - c^(1/p^r) needs only O(1).

use std::sync::Arc;

use num_bigint::BigUint;

use super::lift::Lift;
use super::step::{Plan, Step, times_spread};
use crate::base::{Scalar, Vector};
use crate::error::Result;
use crate::poly::{Modulus, Multiplier, div_rem, mul};

pub struct Frobenius {
    p: usize,
    /// The rings from x^n - c down to that of `inner`.
    levels: Vec<Arc<Modulus>>,
    /// For each level but the last, the ring of y = x^p.
    spread: Vec<Modulus>,
    inner: Plan,
}

/// The characteristic, if the base is a field and it divides the degree.
pub fn characteristic_dividing(modulus: &Modulus) -> Result<Option<usize>> {
    let p = usize::try_from(modulus.base().modulus()).ok().filter(|&p| modulus.degree().is_multiple_of(p));
    Ok(if p.is_some() && modulus.base().is_field()? { p } else { None })
}

/// x^n - `c` and its p-th roots, for as long as there is one and the degree is above `least`.
fn roots(modulus: &Arc<Modulus>, c: &Scalar, p: usize, least: usize) -> Result<Vec<(Arc<Modulus>, Scalar)>> {
    let (base, mut levels) = (modulus.base(), vec![(modulus.clone(), c.clone())]);
    while let Some((ring, c)) =
        levels.last().filter(|(ring, _)| ring.degree().is_multiple_of(p) && ring.degree() > least)
    {
        let root = base.pow(c, &(base.cardinality() / p))?;
        levels.push((Arc::new(Modulus::binomial(base, ring.degree() / p, &root)), root));
    }
    Ok(levels)
}

impl Frobenius {
    /// Takes factors `p` out of the degree while it is above `least`.
    pub fn plan(
        modulus: &Arc<Modulus>,
        c: &Scalar,
        p: usize,
        least: usize,
        inner: impl FnOnce(&Arc<Modulus>) -> Result<Plan>,
    ) -> Result<Plan> {
        let roots = roots(modulus, c, p, least)?;
        let ((last, _), upper) = roots.split_last().expect("the ring itself is there");
        let spread =
            upper.iter().map(|(ring, c)| Modulus::binomial(ring.base(), ring.degree() / p, c)).collect();
        let inner = inner(last)?;
        Ok(Box::new(Self { p, levels: roots.into_iter().map(|(ring, _)| ring).collect(), spread, inner }))
    }

    /// Takes every factor `p` out of the degree, and comes back by Newton's iteration.
    pub fn plan_newton(
        modulus: &Arc<Modulus>,
        c: &Scalar,
        p: usize,
        inner: impl FnOnce(&Arc<Modulus>) -> Result<Plan>,
    ) -> Result<Plan> {
        let (base, root) =
            (modulus.base(), roots(modulus, c, p, 0)?.pop().expect("the ring itself is there").0);
        let (exponent, factor) = (modulus.degree() / root.degree(), root.polynomial()?);
        let (mut rings, mut power) = (vec![root.clone()], factor.try_clone()?);
        for halvings in (1..exponent.next_power_of_two().ilog2()).rev() {
            power = mul(base, &power, &power)?;
            if exponent.div_ceil(1 << halvings) % 2 == 1 {
                power = div_rem(base, &power, &factor)?.0;
            }
            rings.push(Arc::new(Modulus::new(base, &power)?));
        }
        rings.push(modulus.clone());
        Ok(Lift::plan(rings, inner(&root)?))
    }
}

impl Step for Frobenius {
    fn invert(&self, f: &Vector) -> Result<Option<Vector>> {
        let mut residues = Vec::with_capacity(self.spread.len());
        for ring in &self.levels[1..] {
            residues.push(ring.reduced(residues.last().unwrap_or(f))?);
        }
        let Some(mut g) = self.inner.invert(residues.last().unwrap_or(f))? else { return Ok(None) };
        for (ring, spread) in self.levels.iter().zip(&self.spread).rev() {
            residues.pop();
            let f = residues.last().unwrap_or(f);
            let power = if self.p == 2 { None } else { Some(ring.pow(f, &BigUint::from(self.p - 1))?) };
            let (multiplier, cofactor) = (Multiplier::new(spread, 1)?, power.as_ref().unwrap_or(f));
            let parts = (0..self.p).map(|phase| multiplier.prepare(&cofactor.decimated(self.p, phase)?));
            g = times_spread(&multiplier, parts, ring.base().frobenius(g)?)?;
        }
        Ok(Some(g))
    }

    fn describe(&self) -> String {
        let degree = self.levels[self.spread.len()].degree();
        format!("Frobenius lifting from degree {degree}, with {}", self.inner.describe())
    }

    fn cost(&self) -> usize {
        self.p.ilog2() as usize
            + 1
            + self.inner.cost() * self.levels[self.spread.len()].degree() / self.levels[0].degree()
    }
}
