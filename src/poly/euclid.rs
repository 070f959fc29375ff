//! Euclid's algorithm in quadratic time, for a base without a kernel of its own.
//!
//! The usual step, whose quotient is linear, is taken without a division: b₁²·a - (b₁a₁·x + b₁a₂ - a₁b₂)·b, in the
//! top two coefficients of each. The leading coefficients are multiplied together and tested once.

use super::tally::Tally;
use super::{div_rem, mul};
use crate::base::{Base, Euclid, Scalar, Stop, Transition, Vector};
use crate::error::Result;
use crate::kernel::cutoffs;

pub struct GenericEuclid<'a>(pub &'a Base);

pub fn identity(base: &Base) -> Result<Transition> {
    Ok([[base.power_of_x(0)?, base.empty()], [base.empty(), base.power_of_x(0)?]])
}

/// Replaces each pair (u, v) by (v, u - `quotient`·v).
pub fn advance(base: &Base, pairs: &mut [[Vector; 2]], quotient: &Vector) -> Result<()> {
    for [u, v] in pairs {
        base.sub_assign(u, &mul(base, quotient, v)?)?;
        u.truncate(u.used());
        std::mem::swap(u, v);
    }
    Ok(())
}

/// The quotient and remainder of a trimmed pair, with the division recorded.
pub fn divide(
    base: &Base,
    a: &Vector,
    b: &Vector,
    tally: Option<&mut Tally>,
) -> Result<(Vector, Vector), Stop> {
    let division = div_rem(base, a, b)?;
    if let Some(tally) = tally {
        tally.record(a.len() - b.len(), &b.leading(), base.one());
    }
    Ok(division)
}

impl GenericEuclid<'_> {
    /// Replaces each pair (u, v) by (v, αu - q·v), with the α and q that cancel the top of the first pair.
    /// `leading` gathers the product of the leading coefficients relied on.
    fn step(
        &self,
        pairs: &mut [[Vector; 2]],
        leading: &mut Scalar,
        tally: Option<&mut Tally>,
    ) -> Result<(), Stop> {
        let base = self.0;
        let [a, b] = &pairs[0];
        let a1 = a.leading();
        let b1 = b.leading();
        let product = base.mul(leading, &b1);
        if product.is_zero() {
            return Err(Stop::ZeroDivisor(b1));
        }
        *leading = product;
        if a.len() != b.len() + 1 || b.len() == 1 {
            let quotient = divide(base, a, b, tally)?.0;
            return Ok(advance(base, pairs, &quotient)?);
        }
        let mut low = base.sub(&base.mul(&a1, &b.get(b.len() - 2)), &base.mul(&b1, &a.get(a.len() - 2)));
        let mut scale = base.mul(&b1, &b1);
        let mut high = base.neg(&base.mul(&a1, &b1));
        if base.arith().inverts_cheaply() {
            let inverse = self.inverse(std::mem::replace(&mut scale, base.one().clone()))?;
            base.arith().mul(&mut low, &inverse);
            base.arith().mul(&mut high, &inverse);
        }
        if let Some(tally) = tally {
            tally.record(1, &b1, &scale);
        }
        base.combine(pairs, [&scale, &low, &high])?;
        for [u, v] in pairs {
            u.truncate(u.used());
            std::mem::swap(u, v);
        }
        Ok(())
    }

    /// [`Euclid::steps`], with each division recorded.
    pub fn tallied_steps(
        &self,
        a: &Vector,
        b: &Vector,
        mut drop: usize,
        mut tally: Option<&mut Tally>,
    ) -> Result<Transition, Stop> {
        let [first, second] = [self.cofactors(0, drop)?, self.cofactors(1, drop)?];
        let mut pairs = [[a.try_clone()?, b.try_clone()?], first, second];
        let mut leading = self.0.one().clone();
        while pairs[0][1].len() + drop >= pairs[0][0].len() && !pairs[0][1].is_zero() {
            drop -= pairs[0][0].len() - pairs[0][1].len();
            self.step(&mut pairs, &mut leading, tally.as_deref_mut())?;
            // Only the top 2·drop + 1 coefficients can still reach a quotient.
            let spent = pairs[0][0].len().saturating_sub(2 * drop + 1);
            pairs[0].iter_mut().try_for_each(|remainder| remainder.shift_down(spent))?;
        }
        if !self.0.is_known_field() {
            self.inverse(leading)?;
        }
        let [_, [s0, s1], [t0, t1]] = pairs;
        Ok([[s0, t0], [s1, t1]])
    }

    /// A row of the identity, with room to grow to this `degree`.
    fn cofactors(&self, row: usize, degree: usize) -> Result<[Vector; 2]> {
        let mut pair = [self.0.zeros(degree + 1)?, self.0.zeros(degree + 1)?];
        pair[row].set(0, self.0.one());
        Ok(pair.map(Vector::trimmed))
    }

    fn inverse(&self, c: Scalar) -> Result<Scalar, Stop> {
        self.0.try_inv(&c)?.ok_or(Stop::ZeroDivisor(c))
    }
}

impl Euclid for GenericEuclid<'_> {
    fn steps_cutoff(&self) -> usize {
        cutoffs::GENERIC_EUCLID.get()
    }

    fn finish_cutoff(&self) -> usize {
        3 * self.steps_cutoff()
    }

    fn steps(&self, a: &Vector, b: &Vector, drop: usize) -> Result<Transition, Stop> {
        self.tallied_steps(a, b, drop, None)
    }

    fn finish(&self, a: &Vector, b: &Vector) -> Result<(Vector, Vector), Stop> {
        let base = self.0;
        let mut pairs = [[a.try_clone()?, b.try_clone()?], self.cofactors(1, a.len())?];
        let mut leading = base.one().clone();
        while pairs[0][1].len() > 1 {
            self.step(&mut pairs, &mut leading, None)?;
        }
        // A constant remainder ends the sequence without a last step.
        let last = pairs[0][1].len();
        let [gcd, cofactor] = pairs.map(|[u, v]| if last == 1 { v } else { u });
        let product = base.mul(&leading, &gcd.leading());
        if product.is_zero() {
            return Err(Stop::ZeroDivisor(leading));
        }
        let inverse = base.mul(&self.inverse(product)?, &leading);
        Ok((base.scaled(gcd, &inverse)?, base.scaled(cofactor, &inverse)?))
    }
}
