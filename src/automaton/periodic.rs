//! An automaton on a ring of n cells is the circulant matrix whose first row is T modulo x^n - 1. So t steps cost
//! O(M(n) log t), and one inversion more if t is negative.

use crate::base::Vector;
use crate::error::Result;
use crate::laurent::Laurent;
use crate::poly::Poly;
use crate::ring::Ring;

/// `rule` modulo the x^n - 1 of `ring`.
pub fn first_row(ring: &Ring, rule: &Laurent) -> Result<Poly> {
    let row = ring.quotient().reduced(rule.poly().vector())?;
    Ok(Poly::new(ring.base(), rotated(ring, &row, rule.low())?))
}

/// The rule of least radius with this first row. If n is even, the opposite cell counts as the one n/2 above.
pub fn rule_of(ring: &Ring, row: &Poly) -> Result<Laurent> {
    let below = (ring.degree() as i64 - 1) / 2;
    Laurent::from_vector(ring.base(), rotated(ring, row.vector(), below)?, (-below).into())
}

/// x^`shift`·a, for a reduced `a`.
fn rotated(ring: &Ring, a: &Vector, shift: i64) -> Result<Vector> {
    ring.quotient().reduce(a.shifted_up(shift.rem_euclid(ring.degree() as i64) as usize)?)
}
