//! The remainder sequence without division, as in [`kernel::euclid`](crate::kernel::euclid), in lanes of limbs.
//!
//! One pass takes a to (αa + x^s·(β + γx)·b)/R. Its three factors are themselves two products in lanes:
//! b₀·(-b₀, a₁, a₀) + a₀·(0, -b₁, 0), over R. A fourth lane keeps the product of all the b₀.

use super::grid::Grid;
use super::sums::Sums;
use super::{LANES, LaneModulus};
use crate::error::{Error, Result};
use crate::runtime::control;

/// Why a sequence stopped early.
pub enum Halt {
    /// A nonzero residue that is not a unit.
    ZeroDivisor(Vec<u64>),
    Error(Error),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

/// Is told of each division: deg a - deg b, the leading coefficient b₀ of b, and the number of passes. Each of
/// those multiplies a by -(b₀/R)².
pub type Report<'a> = Option<&'a mut dyn FnMut(usize, &[u64], usize)>;

/// Some runs, and a residue that is a unit exactly if every leading coefficient that they rest on is one.
pub struct Finished<T> {
    pub runs: T,
    pub leads: Vec<u64>,
}

/// The lanes of the factors.
const ALPHA: usize = 0;
const BETA: usize = 1;
const GAMMA: usize = 2;
const LEADS: usize = 3;

struct Remainder {
    value: Grid,
    len: usize,
    /// That of b, and perhaps that of a. Each is zero from `cofactor_len` on.
    cofactors: Vec<Grid>,
    cofactor_len: usize,
}

struct Sequence<'a> {
    modulus: &'a LaneModulus,
    sums: Sums<'a>,
    upper: Remainder,
    lower: Remainder,
    /// What b₀ and a₀ are multiplied by, a register each.
    operands: Grid,
    factors: Grid,
}

impl LaneModulus {
    /// A matrix, by rows, that takes (a, b) to unit multiples of the consecutive remainders (c, d) with
    /// deg c ≥ deg a - `drop` > deg d. The runs have no zeros at the top, and `a` is the longer.
    pub fn transition(
        &self,
        pair: [&[u64]; 2],
        drop: usize,
        report: Report,
    ) -> Result<Finished<[[Vec<u64>; 2]; 2]>, Halt> {
        let mut sequence = Sequence::new(self, pair, 2, drop + 1)?;
        sequence.run((sequence.upper.len - 1).saturating_sub(drop), report)?;
        let row = |side: &Remainder| {
            let entry = |i: usize| self.run(&side.cofactors[i], 0, side.cofactor_len);
            Result::<_>::Ok([entry(1)?, entry(0)?])
        };
        Ok(Finished { runs: [row(&sequence.upper)?, row(&sequence.lower)?], leads: sequence.leads()? })
    }

    /// The last nonzero remainder g, which is not monic, and the t of least degree with t·b ≡ g modulo a.
    pub fn gcd(&self, pair: [&[u64]; 2]) -> Result<Finished<[Vec<u64>; 2]>, Halt> {
        let mut sequence = Sequence::new(self, pair, 1, pair[0].len() / self.width)?;
        // A constant divisor ends a gcd.
        sequence.run(1, None)?;
        let last = if sequence.lower.len == 0 { &sequence.upper } else { &sequence.lower };
        let runs = [self.run(&last.value, 0, last.len)?, self.run(&last.cofactors[0], 0, last.cofactor_len)?];
        Ok(Finished { runs, leads: sequence.leads()? })
    }
}

impl<'a> Sequence<'a> {
    /// With `count` cofactors of up to `room` coefficients.
    fn new(modulus: &'a LaneModulus, [a, b]: [&[u64]; 2], count: usize, room: usize) -> Result<Self> {
        let limbs = modulus.limbs;
        let len = a.len() / modulus.width;
        let side = |run: &[u64], unit: usize| {
            let cofactor = |i: usize| Grid::from_words(limbs, room, &[u64::from(i == unit)], 1);
            let cofactors = (0..count).map(cofactor).collect::<Result<_>>()?;
            let value = modulus.grid(run, len)?;
            Result::<_>::Ok(Remainder { value, len: run.len() / modulus.width, cofactors, cofactor_len: 1 })
        };
        let mut factors = Grid::zeros(limbs, LANES)?;
        factors.rows_from(LEADS).take(1).for_each(|row| row[0] = 1);
        let operands = Grid::zeros(limbs, 2 * LANES)?;
        Ok(Self {
            modulus,
            sums: Sums::new(modulus)?,
            upper: side(a, 1)?,
            lower: side(b, 0)?,
            operands,
            factors,
        })
    }

    fn leads(&self) -> Result<Vec<u64>> {
        self.modulus.run(&self.factors, LEADS, 1)
    }

    /// Divides until the lower remainder has degree below `floor`.
    fn run(&mut self, floor: usize, mut report: Report) -> Result<(), Halt> {
        let is_matrix = self.upper.cofactors.len() == 2;
        while self.lower.len > floor {
            // Where only the matrix is wanted, no coefficient below this can reach a quotient that is still to come.
            let low = if is_matrix { (2 * floor).saturating_sub(self.lower.len - 1) } else { 0 };
            let gap = self.upper.len - self.lower.len;
            let mut passes = 0;
            while self.upper.len >= self.lower.len {
                self.eliminate(low)?;
                passes += 1;
            }
            if let Some(report) = &mut report {
                report(gap, &self.modulus.run(&self.lower.value, self.lower.len - 1, 1)?, passes);
            }
            std::mem::swap(&mut self.upper, &mut self.lower);
        }
        Ok(())
    }

    /// Clears the top two terms of the upper remainder, or the top one if the lower is as long.
    fn eliminate(&mut self, low: usize) -> Result<(), Halt> {
        let Self { modulus, sums, upper: a, lower: b, operands, factors } = self;
        let gap = a.len - b.len;
        let [a0, b0] = [a.value.at(a.len - 1), b.value.at(b.len - 1)];
        operands.set_negated(ALPHA, b0, &modulus.m);
        operands.set(LEADS, factors.at(LEADS));
        if gap == 0 {
            operands.set(BETA, a0);
        } else {
            operands.set(BETA, a.value.before(a.len, 2));
            operands.set(GAMMA, a0);
            operands.set_negated(LANES + BETA, b.value.before(b.len, 2), &modulus.m);
            sums.add(a0, operands.at(LANES));
        }
        sums.add(b0, operands.at(0));
        sums.take(factors, 0);
        if factors.is_zero(LEADS) {
            return Err(Halt::ZeroDivisor(modulus.run(operands, LEADS, 1)?));
        }

        let mut update = |a: &mut Grid, [len, b_len]: [usize; 2], b: &Grid, low: usize| {
            for k in (low / LANES * LANES..len).step_by(LANES) {
                sums.add(factors.at(ALPHA), a.at(k));
                if k + LANES >= gap && k < gap + b_len {
                    sums.add_many(factors.at(BETA), b.before(k, gap), 1 + gap.min(1));
                }
                sums.take(a, k);
            }
        };
        update(&mut a.value, [a.len, b.len], &b.value, low);
        a.cofactor_len = a.cofactor_len.max(b.cofactor_len + gap);
        for (to, from) in a.cofactors.iter_mut().zip(&b.cofactors) {
            update(to, [a.cofactor_len, b.cofactor_len], from, 0);
        }
        control::tick((LANES + a.len + a.cofactor_len) * modulus.cost() / 2)?;
        a.len -= if gap == 0 { 1 } else { 2 };
        while a.len > low && a.value.is_zero(a.len - 1) {
            a.len -= 1;
        }
        Ok(())
    }
}
