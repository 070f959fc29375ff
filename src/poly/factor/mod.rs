//! Factoring over a finite field, in three stages: by multiplicity, by degree, and among factors of one degree.
//! What divides some x^n - c takes a shorter way through the last two.
//!
//! The functions here take a field and a monic, trimmed polynomial.

mod binomial;
mod combinations;
mod distinct_degree;
mod equal_degree;
mod frobenius;
mod irreducible;
mod pieces;
mod recognise;
mod squarefree;
#[cfg(test)]
mod tests;
pub(crate) mod work;

pub(crate) use binomial::Binomial;
pub(crate) use distinct_degree::{distinct_degree, distinct_degree_up_to};
pub(crate) use irreducible::is_irreducible;
pub(crate) use pieces::{Piece, least_searched_degree, pieces};
pub(crate) use recognise::constant_power_of_x;
pub(crate) use squarefree::squarefree;

use super::{Poly, div_rem, monic};
use crate::base::{Base, Vector};
use crate::error::{Error, Result};
use crate::integer::Budget;
use crate::options::Options;
use crate::runtime::memory;

/// A nonzero polynomial over a field, as its leading coefficient times powers of monic irreducible polynomials.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Factorization {
    leading: Vec<u64>,
    factors: Vec<(Poly, usize)>,
}

impl Factorization {
    /// The leading coefficient, as [`Base::words`] words.
    pub fn leading(&self) -> &[u64] {
        &self.leading
    }

    /// The distinct factors with their multiplicities. They are ordered by degree, and then by their encoded
    /// coefficients from the highest down. A constant has none.
    pub fn factors(&self) -> &[(Poly, usize)] {
        &self.factors
    }
}

impl Poly {
    /// Whether this polynomial over a field is irreducible. A constant is not.
    pub fn is_irreducible(&self, options: &Options) -> Result<bool> {
        options.run(c"testing for irreducibility", || {
            self.base().require_field("the test for irreducibility")?;
            is_irreducible(self.base(), self.vector())
        })
    }

    /// The factorisation of this nonzero polynomial over a field. It takes polynomial time, and no budget.
    pub fn factor(&self, options: &Options) -> Result<Factorization> {
        let base = self.base();
        if self.is_zero() {
            return Err(Error::invalid("f is zero, which has no factorisation"));
        }
        options.run(c"factoring a polynomial", || {
            base.require_field("factoring")?;
            let leading = memory::copied(&base.encoded(&self.vector().leading())?)?;
            Ok(Factorization { leading, factors: factors(base, self.vector(), least_searched_degree(base))? })
        })
    }
}

/// The list of a [`Factorization`] of `f`, which need not be monic. `least_degree` is for [`pieces()`].
fn factors(base: &Base, f: &Vector, least_degree: usize) -> Result<Vec<(Poly, usize)>> {
    let budget = &mut Budget::unlimited();
    let mut found = Vec::new();
    for piece in pieces(base, monic(base, f.try_clone()?)?, least_degree, budget)? {
        for (degree, class) in piece.classes(base, budget)? {
            for factor in equal_degree::equal_degree(base, class, degree, piece.binomial.as_ref())? {
                memory::push(&mut found, (base.to_words(&factor)?, factor, piece.multiplicity))?;
            }
        }
    }
    found.sort_unstable_by(|(a, ..), (b, ..)| a.len().cmp(&b.len()).then(a.iter().rev().cmp(b.iter().rev())));
    let mut factors: Vec<(Poly, usize)> = memory::with_capacity(found.len())?;
    for (_, factor, multiplicity) in found {
        match factors.last_mut() {
            Some((last, total)) if *last.vector() == factor => *total += multiplicity,
            _ => factors.push((Poly::new(base, factor), multiplicity)),
        }
    }
    Ok(factors)
}

/// a/b, where `b` divides `a`.
fn quotient(base: &Base, a: &Vector, b: &Vector) -> Result<Vector> {
    Ok(div_rem(base, a, b)?.0)
}

/// a - b.
fn difference(base: &Base, a: &Vector, b: &Vector) -> Result<Vector> {
    let mut difference = a.try_clone()?;
    base.sub_assign(&mut difference, b)?;
    Ok(difference)
}
