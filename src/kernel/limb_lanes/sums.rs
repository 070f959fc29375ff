//! Eight sums of products side by side, and their reduction by Montgomery's method.
//!
//! A sum is a column of 64 bits for each limb, whose carries wait until it is reduced. The limbs are taken in square
//! tiles, so that one unrolled product serves a modulus of any size.

use std::ops::Range;

use super::grid::{Grid, View};
use super::{LANES, LIMB_MASK, LaneModulus};
use crate::error::Result;
use crate::runtime::memory::Aligned;
use crate::simd::{Fused, compiled, dispatch};

/// Calls a function with the best token and the modulus's size of tile.
macro_rules! tiled {
    ($modulus:expr, $function:ident($($argument:expr),*)) => {
        dispatch!(Fused, s => match $modulus.tile {
            3 => $function::<_, 3>(s, $($argument),*),
            4 => $function::<_, 4>(s, $($argument),*),
            _ => $function::<_, 5>(s, $($argument),*),
        })
    };
}

pub struct Sums<'a> {
    modulus: &'a LaneModulus,
    /// 2l columns, and as many again to reduce a copy in.
    columns: Aligned,
    /// How many times m² the sums can reach, and m·R besides if they were started from coefficients.
    terms: usize,
    is_started: bool,
}

impl<'a> Sums<'a> {
    pub fn new(modulus: &'a LaneModulus) -> Result<Self> {
        Ok(Self { modulus, columns: Aligned::zeros(4 * modulus.limbs * LANES)?, terms: 0, is_started: false })
    }

    /// Starts the sums, which are zero, from R times the coefficients of `x`.
    pub fn start(&mut self, x: View) {
        let limbs = self.modulus.limbs;
        for (i, column) in self.columns.as_chunks_mut::<LANES>().0[limbs..2 * limbs].iter_mut().enumerate() {
            column.copy_from_slice(&x.words[i * x.stride..][..LANES]);
        }
        self.is_started = true;
    }

    /// Adds the first coefficient of `c` times those of `x`. None is above m.
    #[inline]
    pub fn add(&mut self, c: View, x: View) {
        self.add_many(c, x, 1);
    }

    /// The same for each of the first `count` of `c`. The last meets `x`, and each one before it meets the
    /// coefficients one place further on.
    #[inline]
    pub fn add_many(&mut self, c: View, x: View, count: usize) {
        self.terms += count;
        debug_assert!(self.terms <= self.modulus.most_terms());
        tiled!(self.modulus, add_products(&mut self.columns, self.modulus.limbs, [c, x], count));
    }

    /// Adds coefficient i of `c` times those of `x` from `k` - i on, for each i in `range`.
    #[inline]
    pub fn add_convolution(&mut self, c: &Grid, range: Range<usize>, x: &Grid, k: usize) {
        if !range.is_empty() {
            self.add_many(c.at(range.start), x.before(k, range.end - 1), range.len());
        }
    }

    /// Writes the sums over R, modulo m, from coefficient `k` of `out` on.
    #[inline]
    pub fn read(&mut self, out: &mut Grid, k: usize) {
        let rounds = self.rounds();
        let (columns, copy) = self.columns.split_at_mut(2 * self.modulus.limbs * LANES);
        copy.copy_from_slice(columns);
        tiled!(self.modulus, reduce(copy, self.modulus, rounds, out, k));
    }

    /// The same, and clears the sums.
    #[inline]
    pub fn take(&mut self, out: &mut Grid, k: usize) {
        let rounds = self.rounds();
        tiled!(self.modulus, reduce(&mut self.columns, self.modulus, rounds, out, k));
        self.terms = 0;
        self.is_started = false;
    }

    /// Montgomery's reduction leaves less than m times 2 to this power.
    #[inline]
    fn rounds(&self) -> usize {
        let multiple = (self.terms >> self.modulus.spare_bits) + 2 + usize::from(self.is_started);
        multiple.next_power_of_two().ilog2() as usize
    }
}

/// Adds the product of two tiles to the first 2·`T` columns.
#[inline(always)]
fn add_tile<S: Fused, const T: usize>(
    s: S,
    columns: &mut [S::Register],
    x: &[S::Register; T],
    y: &[S::Register; T],
) {
    let columns = &mut columns[..2 * T];
    let mut sums = [[s.zero(); T]; 2];
    let sums = sums.as_flattened_mut();
    sums.copy_from_slice(columns);
    for i in 0..T {
        for j in 0..T {
            sums[i + j] = s.add_low_product(sums[i + j], x[i], y[j]);
        }
        for j in 0..T {
            sums[i + j + 1] = s.add_high_product(sums[i + j + 1], x[i], y[j]);
        }
    }
    columns.copy_from_slice(sums);
}

/// `T` limbs of one coefficient, from limb `first` on, in every lane.
#[inline(always)]
fn repeated<S: Fused, const T: usize>(s: S, c: View, first: usize) -> [S::Register; T] {
    let mut tile = [s.zero(); T];
    for (i, limb) in tile.iter_mut().enumerate() {
        *limb = s.splat(c.words[(first + i) * c.stride]);
    }
    tile
}

fn add_products<S: Fused, const T: usize>(
    s: S,
    columns: &mut [u64],
    limbs: usize,
    [c, x]: [View; 2],
    count: usize,
) {
    assert!(S::WORDS == LANES);
    compiled!(s, {
        let columns = s.registers_mut(columns);
        for j in (0..limbs / T).map(|tile| tile * T) {
            let rows: [&[u64]; T] =
                std::array::from_fn(|k| &x.words[(j + k) * x.stride..][..count + LANES - 1]);
            for i in (0..limbs / T).map(|tile| tile * T) {
                let factors: [&[u64]; T] = std::array::from_fn(|k| &c.words[(i + k) * c.stride..][..count]);
                // The low and the high halves are summed apart, which halves the wait for the term before.
                let mut sums = [[[s.zero(); T]; 2]; 2];
                let [low, high] = sums.each_mut().map(|sums| sums.as_flattened_mut());
                for term in 0..count {
                    let mut tile = [s.zero(); T];
                    for (limb, row) in tile.iter_mut().zip(rows) {
                        *limb = s.load(&row[count - 1 - term..]);
                    }
                    for (a, factors) in factors.iter().enumerate() {
                        let factor = s.splat(factors[term]);
                        for b in 0..T {
                            low[a + b] = s.add_low_product(low[a + b], factor, tile[b]);
                            high[a + b + 1] = s.add_high_product(high[a + b + 1], factor, tile[b]);
                        }
                    }
                }
                for (k, column) in columns[i + j..][..2 * T].iter_mut().enumerate() {
                    *column = s.add(*column, s.add(low[k], high[k]));
                }
            }
        }
    })
}

/// Leaves the columns zero.
fn reduce<S: Fused, const T: usize>(
    s: S,
    columns: &mut [u64],
    modulus: &LaneModulus,
    rounds: usize,
    out: &mut Grid,
    k: usize,
) {
    assert!(S::WORDS == LANES);
    compiled!(s, {
        let limbs = modulus.limbs;
        let columns = &mut s.registers_mut(columns)[..2 * limbs];
        let m = View { words: &modulus.m, stride: 1 };
        for start in (0..limbs / T).map(|tile| tile * T) {
            let quotient = clear_tile(s, &mut columns[start..], &repeated::<S, T>(s, m, 0), modulus.inverse);
            for j in (1..limbs / T).map(|tile| tile * T) {
                add_tile(s, &mut columns[start + j..], &quotient, &repeated::<S, T>(s, m, j));
            }
        }

        let (spare, value) = columns.split_at_mut(limbs);
        let mask = s.splat(LIMB_MASK);
        // The top limb keeps its carries, and its sign.
        for i in 1..limbs {
            value[i] = s.add(value[i], s.shift_right::<52>(value[i - 1]));
            value[i - 1] = value[i - 1] & mask;
        }
        for negative in modulus.negatives.chunks_exact(limbs).take(rounds).rev() {
            let mut sum = s.zero();
            for i in 0..limbs {
                sum = s.add(s.add(value[i], s.splat(negative[i])), s.shift_right::<52>(sum));
                spare[i] = sum & mask;
            }
            spare[limbs - 1] = sum;
            let is_below = s.sub(s.zero(), s.shift_right::<63>(sum));
            for i in 0..limbs {
                value[i] = spare[i] ^ ((spare[i] ^ value[i]) & is_below);
            }
        }
        for ((row, value), spare) in out.rows_from(k).zip(value).zip(spare) {
            s.store(row, *value);
            [*value, *spare] = [s.zero(); 2];
        }
    })
}

/// Adds the multiple of the lowest tile of m that clears the first `T` columns, and returns its limbs.
#[inline(always)]
fn clear_tile<S: Fused, const T: usize>(
    s: S,
    columns: &mut [S::Register],
    m: &[S::Register; T],
    inverse: u64,
) -> [S::Register; T] {
    let columns = &mut columns[..2 * T];
    let mut sums = [[s.zero(); T]; 2];
    let sums = sums.as_flattened_mut();
    sums.copy_from_slice(columns);
    let mut quotient = [s.zero(); T];
    for i in 0..T {
        quotient[i] = s.mul_low(sums[i], s.splat(inverse));
        // What the next limb of the quotient waits for is summed apart. The low product only rounds the column up.
        let carry = s.shift_right::<52>(s.add(sums[i], s.splat(LIMB_MASK)));
        let next = s.add_high_product(carry, quotient[i], m[0]);
        for j in 1..T {
            sums[i + j] = s.add_low_product(sums[i + j], quotient[i], m[j]);
            sums[i + j + 1] = s.add_high_product(sums[i + j + 1], quotient[i], m[j]);
        }
        sums[i + 1] = s.add(sums[i + 1], next);
    }
    columns[T..].copy_from_slice(&sums[T..]);
    quotient
}
