//! The quadratic base cases for multiword moduli: division, and Euclid's algorithm in lanes of limbs.

use super::Multiword;
use crate::base::arith::DivisionReport;
use crate::base::{Arith, Euclid, LongDivision, Scalar, Stop, Transition, Vector};
use crate::error::Result;
use crate::kernel::cutoffs;
use crate::kernel::limb_lanes::{Finished, Halt, LaneModulus, Report};
use crate::runtime::memory;

impl From<Halt> for Stop {
    fn from(halt: Halt) -> Self {
        match halt {
            Halt::ZeroDivisor(divisor) => Self::ZeroDivisor(Scalar::new(&divisor)),
            Halt::Error(error) => Self::Error(error),
        }
    }
}

impl Multiword {
    /// Divides `run` by `f` as a power series, in place, for `count` coefficients, and leaves the remainder above them.
    fn divide(&self, run: &mut [u64], count: usize, f: &[u64], inverse: &[u64]) -> Result<()> {
        let is_one = inverse[0] == 1 && inverse[1..].iter().all(|&word| word == 0);
        let inverse = (!is_one).then_some(inverse);
        let terms = count.min(f.len() / self.width());
        // The lanes take four passes to set up, and a whole one for each coefficient of the quotient.
        let is_repaid = count > 2 && terms * self.width().pow(2) >= cutoffs::LANE_DIVISION_WORK.get();
        match self.lanes().filter(|lanes| is_repaid && terms + 8 <= lanes.most_terms()) {
            Some(lanes) => lanes.divide(run, count, f, inverse),
            None => self.divide_in_words(run, count, f, inverse),
        }
    }

    fn polynomial(&self, run: Vec<u64>) -> Vector {
        Vector::from_words(self.layout(), run.len() / self.width(), run).trimmed()
    }

    /// The lanes, which [`Arith::euclid`] has found to be there.
    fn euclid_lanes(&self) -> &LaneModulus {
        self.lanes().expect("the kernel was offered")
    }

    fn inverse(&self, c: &[u64]) -> Result<Scalar, Stop> {
        self.inv(c).ok_or_else(|| Stop::ZeroDivisor(Scalar::new(c)))
    }

    fn transition(&self, [a, b]: [&Vector; 2], drop: usize, report: Report) -> Result<Transition, Stop> {
        let Finished { runs, leads } =
            self.euclid_lanes().transition([a.words(), b.words()], drop, report)?;
        self.inverse(&leads)?;
        Ok(runs.map(|row| row.map(|run| self.polynomial(run))))
    }
}

impl LongDivision for Multiword {
    fn cutoff(&self) -> usize {
        match self.lanes() {
            Some(lanes) => cutoffs::LANE_DIVISION.get().min(lanes.most_terms() - 8),
            None => cutoffs::MULTIWORD_DIVISION.get(),
        }
    }

    fn series(&self, out: &mut [u64], f: &[u64], inverse: &[u64]) -> Result<()> {
        out[0] = 1;
        self.divide(out, out.len() / self.width(), f, inverse)
    }

    /// With the coefficients reversed, it is a division of series.
    fn div_rem(
        &self,
        [quotient, rest]: [&mut [u64]; 2],
        [a, b]: [&[u64]; 2],
        degree: usize,
        inverse: &[u64],
    ) -> Result<()> {
        let width = self.width();
        let reverse = |run: &mut [u64]| {
            run.reverse();
            run.chunks_exact_mut(width).for_each(<[u64]>::reverse);
        };
        let mut divisor = memory::copied(b)?;
        reverse(&mut divisor);
        rest.copy_from_slice(a);
        reverse(rest);
        self.divide(rest, quotient.len() / width, &divisor, inverse)?;
        reverse(rest);
        quotient.copy_from_slice(&rest[degree * width..]);
        Ok(())
    }
}

impl Euclid for Multiword {
    fn steps_cutoff(&self) -> usize {
        cutoffs::STEPS_LANES.get()
    }

    fn finish_cutoff(&self) -> usize {
        cutoffs::FINISH_LANES.get()
    }

    fn steps(&self, a: &Vector, b: &Vector, drop: usize) -> Result<Transition, Stop> {
        self.transition([a, b], drop, None)
    }

    fn reported_steps(
        &self,
        a: &Vector,
        b: &Vector,
        drop: usize,
        report: DivisionReport<'_>,
    ) -> Result<Option<Transition>, Stop> {
        let unit = self.minus_inverse_squared_radix();
        let mut pass_on = |gap: usize, lead: &[u64], passes: usize| {
            let mut factor = unit.clone();
            self.mul(&mut factor, lead);
            self.mul(&mut factor, lead);
            let mut scale = factor.clone();
            (1..passes).for_each(|_| self.mul(&mut scale, &factor));
            report(gap, lead, &scale);
        };
        self.transition([a, b], drop, Some(&mut pass_on)).map(Some)
    }

    fn finish(&self, a: &Vector, b: &Vector) -> Result<(Vector, Vector), Stop> {
        let Finished { runs, leads } = self.euclid_lanes().gcd([a.words(), b.words()])?;
        let [mut gcd, mut cofactor] = runs.map(|run| self.polynomial(run));
        // One inversion tests all the leading coefficients, and gives that of the last.
        let mut product = gcd.leading();
        self.mul(&mut product, &leads);
        if product.is_zero() {
            return Err(Stop::ZeroDivisor(Scalar::new(&leads)));
        }
        let mut inverse = self.inverse(&product)?;
        self.mul(&mut inverse, &leads);
        self.scale(gcd.words_mut(), &inverse);
        self.scale(cofactor.words_mut(), &inverse);
        Ok((gcd, cofactor))
    }
}
