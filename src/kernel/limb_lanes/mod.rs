//! Quadratic arithmetic on polynomials modulo an odd m of several words, eight coefficients at a time.
//!
//! A coefficient is l limbs of 52 bits, and R is 2^(52l). Montgomery's reduction divides a sum by R, so a product
//! first multiplies its shorter operand by R. It needs a CPU that multiplies such limbs in vectors.

mod euclid;
mod grid;
mod sums;

use num_bigint::BigUint;

use super::modulus::inverse_mod_word;
use crate::error::Result;
use crate::runtime::{control, memory};
use crate::simd::{Cpu, Features, MAX_WORDS};
pub use euclid::{Finished, Halt, Report};
use grid::{Grid, View};
use sums::Sums;

const LANES: usize = MAX_WORDS;
const LIMB_BITS: usize = 52;
const LIMB_MASK: u64 = (1 << LIMB_BITS) - 1;
/// A reduction subtracts up to 2^9·m, since no sum has 2^9 terms.
const MOST_ROUNDS: usize = 10;

/// The constants for one m. A run is whole coefficients in words, each below m.
pub struct LaneModulus {
    /// The words of a coefficient.
    width: usize,
    /// l, which is a multiple of `tile`.
    limbs: usize,
    tile: usize,
    /// R is at least m times 2 to this power, or more if this is 10.
    spare_bits: u32,
    m: Vec<u64>,
    /// -1/m modulo 2^52.
    inverse: u64,
    /// -m, -2m, -4m and so on. The top limb of each is signed, and has 64 bits.
    negatives: Vec<u64>,
    /// R² modulo m.
    squared_radix: Vec<u64>,
}

impl LaneModulus {
    /// The most bits in m. A sum then has room for 23 terms.
    const MAX_BITS: u64 = 4160;

    /// Whether this CPU has the vectors, and m suits them.
    #[inline]
    pub fn applies(m: &BigUint) -> bool {
        Cpu::current().has(Features::IFMA) && m.bit(0) && m.bits() <= Self::MAX_BITS
    }

    pub fn new(m: &BigUint) -> Self {
        let least = (m.bits() as usize).div_ceil(LIMB_BITS);
        // Of those that waste the fewest limbs, the largest.
        let tile = [5, 4, 3].into_iter().min_by_key(|&tile| least.next_multiple_of(tile)).unwrap_or(5);
        let limbs = least.next_multiple_of(tile);
        let in_limbs = |value: BigUint| {
            let word = move |i: usize| (&value >> (LIMB_BITS * i)).iter_u64_digits().next().unwrap_or(0);
            (0..limbs).map(move |i| if i + 1 < limbs { word(i) & LIMB_MASK } else { word(i) })
        };
        let power = |bits: usize| BigUint::from(1u32) << bits;
        let negative = |round: usize| in_limbs(power(LIMB_BITS * limbs + 12) - (m << round));
        Self {
            width: m.iter_u64_digits().len(),
            limbs,
            tile,
            spare_bits: (LIMB_BITS * limbs - m.bits() as usize).min(MOST_ROUNDS) as u32,
            m: in_limbs(m.clone()).collect(),
            inverse: inverse_mod_word(m.iter_u64_digits().next().unwrap_or(1)).wrapping_neg() & LIMB_MASK,
            negatives: (0..MOST_ROUNDS).flat_map(negative).collect(),
            squared_radix: in_limbs(power(2 * LIMB_BITS * limbs) % m).collect(),
        }
    }

    /// The most products in a sum. Each adds up to 2l limbs to a column, as does the reduction, and 2^12 fit.
    pub fn most_terms(&self) -> usize {
        (2048 / self.limbs - 2).min(500)
    }

    /// log₂ R.
    pub fn radix_bits(&self) -> usize {
        LIMB_BITS * self.limbs
    }

    /// The work of one product in each lane.
    pub fn cost(&self) -> usize {
        8 + self.limbs * self.limbs
    }

    fn grid(&self, run: &[u64], len: usize) -> Result<Grid> {
        Grid::from_words(self.limbs, len, run, self.width)
    }

    fn squared_radix(&self) -> View<'_> {
        View { words: &self.squared_radix, stride: 1 }
    }

    /// Multiplies the first `len` coefficients by c/R.
    fn scale(&self, sums: &mut Sums, grid: &mut Grid, len: usize, c: View) -> Result<()> {
        for k in (0..len).step_by(LANES) {
            sums.add(c, grid.at(k));
            sums.take(grid, k);
            control::tick(2 * self.cost())?;
        }
        Ok(())
    }

    /// Fills the run `out` with the coefficients of a product from `start` on. `short` has up to
    /// [`LaneModulus::most_terms`] coefficients.
    pub fn product(&self, out: &mut [u64], start: usize, long: &[u64], short: &[u64]) -> Result<()> {
        let width = self.width;
        let [len, terms] = [out.len() / width, short.len() / width];
        let mut sums = Sums::new(self)?;
        let mut factors = self.grid(short, terms)?;
        self.scale(&mut sums, &mut factors, terms, self.squared_radix())?;
        // Only this part of `long` reaches `out`.
        let first = (start + 1).saturating_sub(terms);
        let reach = (long.len() / width).min(start + len) - first;
        let window = self.grid(&long[first * width..], reach)?;
        let mut result = Grid::zeros(self.limbs, len)?;
        for k in (0..len).step_by(LANES) {
            let degree = start - first + k;
            let range = (degree + 1).saturating_sub(reach)..terms.min(degree + LANES);
            sums.add_convolution(&factors, range, &window, degree);
            sums.take(&mut result, k);
            control::tick(terms * self.cost())?;
        }
        result.to_words(0, out, width);
        Ok(())
    }

    /// Divides the `run` by `f` as a power series, in place, for `count` coefficients. The rest of it is left with
    /// the remainder. `inverse` is that of the constant term of `f`, if that is not 1. `f` or the quotient has up to
    /// [`LaneModulus::most_terms`] coefficients.
    pub fn divide(&self, run: &mut [u64], count: usize, f: &[u64], inverse: Option<&[u64]>) -> Result<()> {
        let width = self.width;
        let [len, reach] = [run.len() / width, f.len() / width];
        let mut sums = Sums::new(self)?;
        // R/f₀, R²/f₀ and -R²/f₀.
        let mut constants = self.grid(inverse.unwrap_or_default(), 3 * LANES)?;
        if inverse.is_some() {
            for (from, to) in [(0, 0), (0, LANES)] {
                sums.add(self.squared_radix(), constants.at(from));
                sums.take(&mut constants, to);
            }
        }
        let mut negated = Grid::zeros(self.limbs, 1)?;
        negated.set_negated(
            0,
            if inverse.is_some() { constants.at(LANES) } else { self.squared_radix() },
            &self.m,
        );
        // With these taps the recurrence gives f₀ times the quotient.
        let mut taps = self.grid(f, reach)?;
        taps.rows_from(0).for_each(|row| row[0] = 0);
        self.scale(&mut sums, &mut taps, reach, negated.at(0))?;

        let mut values = self.grid(run, len)?;
        for k in (0..len).step_by(LANES) {
            sums.start(values.at(k));
            sums.add_convolution(&values, (k + 1).saturating_sub(reach)..k.min(count), &taps, k);
            // Each coefficient is final once those before it have been added.
            for i in k..count.min(k + LANES - 1).min(len - 1) {
                sums.read(&mut values, k);
                sums.add(values.at(i), taps.before(k, i));
            }
            sums.take(&mut values, k);
            control::tick((2 * LANES + reach.min(count)) * self.cost())?;
        }
        let (quotient, remainder) = run.split_at_mut(count * width);
        values.to_words(count, remainder, width);
        if inverse.is_some() {
            self.scale(&mut sums, &mut values, count, constants.at(0))?;
        }
        values.to_words(0, quotient, width);
        Ok(())
    }

    /// The first `len` coefficients of `grid` as a run.
    fn run(&self, grid: &Grid, start: usize, len: usize) -> Result<Vec<u64>> {
        let mut run = memory::zeros(len * self.width)?;
        grid.to_words(start, &mut run, self.width);
        Ok(run)
    }
}
