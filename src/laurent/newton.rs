//! The inverse of a Laurent polynomial by Newton's iteration.
//!
//! If g is the inverse of f modulo every prime of m, the error e = 1 - f·g is nilpotent, and g·(1 + e) has the
//! error e². So it ends within log2 log2 m steps, each of two products about as long as the answer.

use super::Laurent;
use crate::base::Scalar;
use crate::error::Result;
use crate::poly::Poly;

/// The inverse of `f`, from its [`unit_terms`](super::unit::unit_terms).
pub fn invert(f: &Poly, terms: &[(usize, Scalar)]) -> Result<Laurent> {
    let (base, top) = (f.base(), terms[terms.len() - 1].0);
    let mut start = base.zeros(top - terms[0].0 + 1)?;
    terms.iter().for_each(|(i, c)| start.set(top - i, c));
    let mut inverse = Laurent::from_vector(base, start, -(top as i128))?;
    let mut error = one_plus(&Laurent::new(f, 0)?.mul(&inverse)?, base.minus_one())?;
    while !error.poly().is_zero() {
        inverse = inverse.mul(&one_plus(&error, base.one())?)?;
        error = error.mul(&error)?;
    }
    Ok(inverse)
}

/// 1 + c·f.
fn one_plus(f: &Laurent, c: &Scalar) -> Result<Laurent> {
    let (base, low) = (f.base(), f.low().min(0));
    let mut sum = base.power_of_x(low.unsigned_abs() as usize)?;
    base.add_scaled_at(&mut sum, f.poly().vector(), c, (f.low() - low) as usize)?;
    Laurent::from_vector(base, sum, low.into())
}
