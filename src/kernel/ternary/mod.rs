//! Products over F_3 by the method of Schönhage and Strassen, at two bits a coefficient and with no multiplication of
//! integers.
//!
//! A polynomial modulo x^N - 1 is cut into P pieces of L/2 coefficients, each an element of F_3\[z\]/(z^L + 1). There z has
//! the order 2L ≥ P, so a transform of length P takes only additions. The P products in that ring run side by side,
//! one in each bit of a register. L and P are near √N, and the cost is O(N log N log log N).

pub mod divsteps;
mod negacyclic;
mod packing;
mod rows;
pub mod short;
#[cfg(test)]
mod tests;
pub(super) mod trits;

use std::sync::Arc;

use crate::error::{Error, Result};
use crate::runtime::memory::{self, Aligned, Pool};
use crate::runtime::{control, parallel};
use crate::simd::{Bitwise, Lane, compiled, dispatch};
use negacyclic::Strided;
use rows::{Padded, WORD_LEVELS, join_rows, planes, within_row};

/// The least N: one row, with pieces that fill the registers of the packing.
const LEAST_SIZE: usize = 64 * packing::ABREAST;

/// What a product is reduced by: x^`len` - 1, or x^`len` + 1.
#[derive(Clone, Copy)]
pub struct Cycle {
    pub len: usize,
    pub is_negacyclic: bool,
}

/// Sums of products of one size. A coefficient is in 0..3, in a lane of any width.
pub struct TernaryTransform<'a> {
    pool: &'a Arc<Pool>,
    /// L.
    order: usize,
    /// P/64.
    rows: usize,
    /// The coefficients that a product can have, and the wrap that the transform does not do by itself.
    whole: usize,
    fold: Option<Cycle>,
}

impl<'a> TernaryTransform<'a> {
    /// For products of `whole` coefficients, reduced by the `cycle` if there is one. That is at least half as long.
    pub fn new(pool: &'a Arc<Pool>, whole: usize, cycle: Option<Cycle>) -> Result<Self> {
        let is_native = |c: &Cycle| !c.is_negacyclic && c.len.is_power_of_two() && c.len >= LEAST_SIZE;
        let whole = cycle.filter(is_native).map_or(whole, |cycle| cycle.len);
        let size = whole.max(LEAST_SIZE).checked_next_power_of_two().ok_or(Error::OUT_OF_MEMORY)?;
        let order = 1 << size.ilog2().div_ceil(2);
        Ok(Self {
            pool,
            order,
            rows: size / order / 32,
            whole,
            fold: cycle.filter(|cycle| cycle.len < whole),
        })
    }

    /// The work of the last levels on one row.
    fn row_work(&self) -> usize {
        4 * self.order
    }

    pub fn forward<L: Lane>(&self, coefficients: &[L]) -> Result<Aligned> {
        let order = self.order;
        let mut rows = self.pool.take(memory::size(2 * order, self.rows)?)?;
        let each = rows.chunks_exact_mut(2 * order).enumerate();
        parallel::for_each(coefficients.len(), each, |(i, row)| {
            let rest = coefficients.get(i * 32 * order..).unwrap_or_default();
            packing::pack(planes(row), &rest[..rest.len().min(32 * order)]);
            control::tick(32 * order)
        })?;
        dispatch!(Bitwise, s => self.evaluate(s, &mut rows))
    }

    /// Adds to `out` the coefficients from `start` on of the sum of the products of at least one pair of spectra.
    pub fn add_sum<L: Lane>(&self, out: &mut [L], start: usize, pairs: &[[&[u64]; 2]]) -> Result<()> {
        let mut rows = self.pool.take(2 * self.order * self.rows)?;
        dispatch!(Bitwise, s => self.interpolate(s, &mut rows, pairs))?;
        // Each level has doubled the result, and 2 is -1.
        let is_negated = (self.rows.ilog2() + WORD_LEVELS) % 2 == 1;
        let add = |out: &mut [L], start: usize, is_negated: bool| {
            let len = out.len().min(self.whole.saturating_sub(start));
            let sign = u64::from(is_negated).wrapping_neg();
            parallel::for_chunks(&mut out[..len], 64, 1, |offset, piece| {
                packing::add_unpacked(piece, &rows, self.order / 2, start + offset, sign);
            })
        };
        add(out, start, is_negated)?;
        self.fold.map_or(Ok(()), |cycle| add(out, start + cycle.len, is_negated ^ cycle.is_negacyclic))
    }

    /// The levels that pair whole rows.
    fn across_rows<S: Bitwise, const INVERSE: bool>(&self, s: S, rows: &mut [u64]) -> Result<()> {
        let levels = self.rows.ilog2();
        if levels == 0 {
            return Ok(());
        }
        let mut space = self.pool.take(Padded::words(self.order))?;
        let mut spare = Padded::new(&mut space);
        for step in 0..levels {
            let span = rows.len() >> if INVERSE { levels - 1 - step } else { step };
            for (node, block) in rows.chunks_exact_mut(span).enumerate() {
                let [low, high] = planes(block).map(|half| half.chunks_exact_mut(2 * self.order));
                low.zip(high).for_each(|(x, y)| join_rows::<S, INVERSE>(s, [x, y], node, &mut spare));
                control::tick(span)?;
            }
        }
        Ok(())
    }

    /// The spectrum of the `rows`. It has a group for as many rows as a register has words, which holds their L
    /// coefficients as pairs of registers. Spare words hold anything.
    fn evaluate<S: Bitwise>(&self, s: S, rows: &mut [u64]) -> Result<Aligned> {
        let order = self.order;
        let group = 2 * order * S::WORDS;
        self.across_rows::<S, false>(s, rows)?;
        let mut spectrum = self.pool.take(rows.len().max(group))?;
        let groups = spectrum.chunks_exact_mut(group).zip(rows.chunks(group)).enumerate();
        parallel::for_each(self.rows * self.row_work(), groups, |(index, (to, rows))| {
            let mut space = self.pool.take(2 * Padded::words(order))?;
            let [mut row, mut spare] = planes(&mut space).map(Padded::new);
            for (lane, from) in rows.chunks_exact(2 * order).enumerate() {
                for (plane, from) in row.planes().into_iter().zip(from.chunks_exact(order)) {
                    plane.copy_from_slice(from);
                }
                within_row::<S, false>(s, &mut row, &mut spare, index * S::WORDS + lane);
                let [nonzero, sign] = row.planes();
                for ((to, nonzero), sign) in to.chunks_exact_mut(2 * S::WORDS).zip(nonzero).zip(sign) {
                    [to[lane], to[S::WORDS + lane]] = [*nonzero, *sign];
                }
            }
            control::tick(S::WORDS * self.row_work())
        })?;
        Ok(spectrum)
    }

    fn interpolate<S: Bitwise>(&self, s: S, rows: &mut [u64], pairs: &[[&[u64]; 2]]) -> Result<()> {
        let order = self.order;
        let group = 2 * order * S::WORDS;
        let work = pairs.len() * 8 * order * order.ilog2() as usize;
        let groups = rows.chunks_mut(group).enumerate();
        parallel::for_each(work * groups.len(), groups, |(index, rows)| {
            let mut space = self.pool.take((2 + negacyclic::SCRATCH) * group)?;
            let (sum, scratch) = space.split_at_mut(group);
            sum_of_products(s, sum, pairs, index * group, scratch);
            let [mut row, mut spare] = planes(&mut scratch[..2 * Padded::words(order)]).map(Padded::new);
            for (lane, to) in rows.chunks_exact_mut(2 * order).enumerate() {
                let [nonzero, sign] = row.planes();
                for ((from, nonzero), sign) in sum.chunks_exact(2 * S::WORDS).zip(nonzero).zip(sign) {
                    [*nonzero, *sign] = [from[lane], from[S::WORDS + lane]];
                }
                within_row::<S, true>(s, &mut row, &mut spare, index * S::WORDS + lane);
                for (plane, to) in row.planes().into_iter().zip(to.chunks_exact_mut(order)) {
                    to.copy_from_slice(plane);
                }
            }
            control::tick(work)
        })?;
        self.across_rows::<S, true>(s, rows)?;
        rows::overlap(s, rows, order);
        Ok(())
    }
}

/// Sets `sum` to that of the products of the groups that start at the word `at` of each pair.
fn sum_of_products<S: Bitwise>(s: S, sum: &mut [u64], pairs: &[[&[u64]; 2]], at: usize, scratch: &mut [u64]) {
    let group = sum.len();
    let sum = s.registers_mut(sum).as_chunks_mut().0;
    let (term, scratch) = s.registers_mut(scratch).as_chunks_mut().0.split_at_mut(sum.len());
    for (i, pair) in pairs.iter().enumerate() {
        let factors =
            pair.map(|spectrum| Strided::whole(s.registers(&spectrum[at..][..group]).as_chunks().0));
        if i == 0 {
            negacyclic::product(s, sum, factors, scratch);
            continue;
        }
        negacyclic::product(s, term, factors, scratch);
        compiled!(s, {
            for (sum, &term) in sum.iter_mut().zip(&*term) {
                *sum = trits::add(s, *sum, term);
            }
        });
    }
}
