//! Frobenius lifting. In characteristic p, f^p = φ(x^p), where φ has the p-th powers of the coefficients of f. So if p
//! divides n and g inverts φ modulo y^(n/p) - c, then f^(p-1)·g(x^p) inverts f modulo x^n - c.
//!
//! It holds for every n = p^r·d and every c. All the levels together cost O(log p) products. For a large p,
//! Newton's iteration along the powers of x^d - c^(1/p^r) needs only O(1).

use std::sync::Arc;

use num_bigint::BigUint;

use super::lift::Lift;
use super::step::{Plan, Step, times_spread};
use super::ternary_frobenius;
use crate::base::{Base, Scalar, Vector, Wrap};
use crate::error::Result;
use crate::poly::{Modulus, Multiplier, div_rem, mul};

pub struct Frobenius {
    p: usize,
    /// The rings from x^n - c down to that of `inner`, all with the same c.
    levels: Vec<Arc<Modulus>>,
    powered: Powered,
    inner: Plan,
}

/// Whose coefficients are raised to the p-th power at each level.
#[derive(Clone, Copy, PartialEq)]
enum Powered {
    /// Those of f, on the way down.
    Operand,
    /// Those of g, on the way up. They are p times fewer, but it takes c^p = c.
    Inverse,
}

impl Powered {
    fn for_constant(base: &Base, c: &Scalar) -> Result<Self> {
        let is_sign = c == base.one() || c == base.minus_one();
        let is_fixed = is_sign || base.frobenius(base.constant(c)?)?.get(0) == *c;
        Ok(if is_fixed { Self::Inverse } else { Self::Operand })
    }
}

/// The characteristic, if the base is a field and it divides the degree.
pub fn characteristic_dividing(modulus: &Modulus) -> Result<Option<usize>> {
    let p = usize::try_from(modulus.base().modulus()).ok().filter(|&p| modulus.degree().is_multiple_of(p));
    Ok(if p.is_some() && modulus.base().is_field()? { p } else { None })
}

/// The rings of degree n, n/p, n/p², …, for as long as p divides the degree and that is above `least`.
fn levels(modulus: &Arc<Modulus>, c: &Scalar, p: usize, least: usize) -> Vec<Arc<Modulus>> {
    let mut levels = vec![modulus.clone()];
    let mut degree = modulus.degree();
    while degree.is_multiple_of(p) && degree > least {
        degree /= p;
        levels.push(Arc::new(Modulus::binomial(modulus.base(), degree, c)));
    }
    levels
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
        let levels = levels(modulus, c, p, least);
        let powered = Powered::for_constant(modulus.base(), c)?;
        let inner = inner(&levels[levels.len() - 1])?;
        Ok(Box::new(Self { p, levels, powered, inner }))
    }

    /// Takes every factor `p` out of the degree, and comes back by Newton's iteration.
    pub fn plan_newton(
        modulus: &Arc<Modulus>,
        c: &Scalar,
        p: usize,
        inner: impl FnOnce(&Arc<Modulus>) -> Result<Plan>,
    ) -> Result<Plan> {
        let base = modulus.base();
        let levels = levels(modulus, c, p, 0);
        let depth = levels.len() - 1;
        let constant = match Powered::for_constant(base, c)? {
            Powered::Inverse => c.clone(),
            // The root takes log q scalar products, which in a large field is more than Newton's iteration saves.
            Powered::Operand if base.cardinality().bits() > modulus.degree() as u64 => {
                return Self::plan(modulus, c, p, 0, inner);
            }
            Powered::Operand => {
                let turns = base.degree() - depth % base.degree();
                base.pow(c, &base.modulus().pow(turns as u32))?
            }
        };
        let root = Arc::new(Modulus::binomial(base, levels[depth].degree(), &constant));
        let exponent = modulus.degree() / root.degree();
        let factor = root.polynomial()?;
        let mut rings = vec![root.clone()];
        let mut power = factor.try_clone()?;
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

    fn inner_degree(&self) -> usize {
        self.levels[self.levels.len() - 1].degree()
    }
}

impl Step for Frobenius {
    fn invert(&self, f: &Vector) -> Result<Option<Vector>> {
        let base = self.levels[0].base();
        if base.is_ternary() && self.levels[0].wrap() != Wrap::None {
            return ternary_frobenius::invert(&self.levels[0], self.inner_degree(), &*self.inner, f);
        }
        let mut residues: Vec<Vector> = Vec::with_capacity(self.levels.len());
        for ring in &self.levels[1..] {
            let above = residues.last().unwrap_or(f);
            residues.push(match self.powered {
                Powered::Operand => ring.reduce(base.frobenius(above.try_clone()?)?)?,
                Powered::Inverse => ring.reduced(above)?,
            });
        }
        let Some(mut g) = self.inner.invert(residues.last().unwrap_or(f))? else { return Ok(None) };
        for (ring, below) in self.levels.iter().zip(&self.levels[1..]).rev() {
            residues.pop();
            let f = residues.last().unwrap_or(f);
            let power = if self.p == 2 { None } else { Some(ring.pow(f, &BigUint::from(self.p - 1))?) };
            let cofactor = power.as_ref().unwrap_or(f);
            let multiplier = Multiplier::new(below, 1)?;
            let parts = (0..self.p).map(|phase| multiplier.prepare(&cofactor.decimated(self.p, phase)?));
            if self.powered == Powered::Inverse {
                g = base.frobenius(g)?;
            }
            g = times_spread(&multiplier, parts, g)?;
        }
        Ok(Some(g))
    }

    fn describe(&self) -> String {
        format!("Frobenius lifting from degree {}, with {}", self.inner_degree(), self.inner.describe())
    }

    fn cost(&self) -> usize {
        self.p.ilog2() as usize + 1 + self.inner.cost() * self.inner_degree() / self.levels[0].degree()
    }
}
