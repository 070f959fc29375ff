//! The conjugate norm, for x^n ± 1 with any n, over any base.
//!
//! For k prime to the order of x, σ_k: x → x^k is an automorphism that only permutes coefficients, up to sign. The
//! product N of all the σ_k(f) is fixed by each, so it lies in an algebra with at most one dimension for each divisor of
//! n, and 1/f = (the product of the other conjugates)/N. At a primitive root, N is the norm of f modulo a cyclotomic
//! polynomial, and the determinant is the product of such norms.
//!
//! It costs a little over log₂ n products and one scalar inversion. No step depends on the data.

mod cycle;
mod fixed;
mod schedule;
mod symmetric;
#[cfg(test)]
mod tests;
mod units;

use std::sync::Arc;

use super::by_width::ByWidth;
use super::step::{Plan, Step};
use crate::base::{Scalar, Vector};
use crate::error::Result;
use crate::kernel::cutoffs;
use crate::poly::Modulus;
use cycle::{Cycle, folded};
pub use schedule::{Conjugates, Schedule, Symmetry};
pub use units::{divisors, prime_powers};

pub struct Conjugate {
    cycle: Cycle,
    schedule: Schedule,
    /// Those of the order of y.
    divisors: Vec<usize>,
}

impl Conjugate {
    /// `None` unless h is x^n ± 1.
    pub fn plan(modulus: &Arc<Modulus>) -> Option<Plan> {
        let cycle = Cycle::new(modulus)?;
        let schedule = Schedule::with_cofactor(cycle.order);
        Some(Box::new(Self { divisors: divisors(cycle.fixed_order()), cycle, schedule }))
    }

    /// `None` unless h is x^n ± 1 and this beats the half-GCD. Narrow elements still go to the half-GCD.
    pub fn plan_where_faster(modulus: &Arc<Modulus>) -> Option<Plan> {
        if !beats_half_gcd(modulus) {
            return None;
        }
        let wide = Self::plan(modulus)?;
        Some(ByWidth::plan(modulus, wide))
    }
}

/// Whether the conjugate norm is the faster on a dense element of x^n ± 1 that meets no zero divisor.
pub fn beats_half_gcd(modulus: &Modulus) -> bool {
    let base = modulus.base();
    let least = match base.word_euclid() {
        Some(_) if base.is_binary() => return false,
        Some(kernel) => kernel.finish_cutoff().max(cutoffs::WORD_CONJUGATE_DEGREE.get()),
        None if base.layout().width() == 1 => cutoffs::FIELD_CONJUGATE_DEGREE.get(),
        None => cutoffs::MULTIWORD_CONJUGATE_DEGREE.get(),
    };
    modulus.degree() >= least
}

impl Step for Conjugate {
    fn invert(&self, f: &Vector) -> Result<Option<Vector>> {
        let base = self.cycle.base();
        let [f, cofactor] = self.cycle.run(&self.schedule, f.try_clone()?)?;
        let coefficient = self.cycle.coefficients_of_product(&f, &cofactor)?;
        let norm = self.divisors.iter().copied().map(coefficient).collect::<Result<_>>()?;
        let (weights, scalar) = fixed::adjoint(base, &self.divisors, norm)?;
        let Some(inverse) = base.try_inv(&scalar)? else { return Ok(None) };
        let terms = self.divisors.iter().zip(&weights).map(|(&d, weight)| (d, base.mul(weight, &inverse)));
        self.cycle.times_fixed(&cofactor, terms).map(Some)
    }

    fn describe(&self) -> String {
        format!("the conjugate norm, in {} products", self.schedule.len())
    }

    fn cost(&self) -> usize {
        self.schedule.len() + 1
    }
}

/// The determinant of the matrix of a reduced `f`, with no division; `None` unless h is x^n ± 1.
pub fn determinant(modulus: &Arc<Modulus>, f: &Vector) -> Result<Option<Scalar>> {
    let base = modulus.base();
    let (Some(whole), Some(c)) = (Cycle::new(modulus), modulus.binomial_constant()) else { return Ok(None) };
    let mut determinant = base.one().clone();
    for d in divisors(whole.fixed_order()) {
        let degree = modulus.degree() / whole.fixed_order() * d;
        let ring = Arc::new(Modulus::binomial(base, degree, &c));
        let residue = ring.reduce(folded(base, f, d * whole.stride)?)?;
        let cycle = Cycle::new(&ring).expect("the constant is the same");
        determinant = base.mul(&determinant, &cyclotomic_norm(&cycle, residue)?);
    }
    Ok(Some(determinant))
}

/// The product of the values of `f` at the roots of unity of the same order as x.
fn cyclotomic_norm(cycle: &Cycle, f: Vector) -> Result<Scalar> {
    let base = cycle.base();
    let [a, b] = match cycle.order {
        ..=2 => [f, base.power_of_x(0)?],
        order => cycle.run(&Schedule::for_norm(order), f)?,
    };
    fixed::at_primitive_root(base, cycle.fixed_order(), cycle.coefficients_of_product(&a, &b)?)
}
