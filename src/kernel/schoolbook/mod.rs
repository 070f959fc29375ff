//! Quadratic arithmetic modulo one word: short products, products by a fixed matrix, and quotients.
//!
//! All of it is sums of products that are reduced once. Eight sums run side by side where the CPU multiplies such
//! residues in vectors, and 32 where whole sums fit 16 bits. Nothing here allocates, except to make a [`WordMatrix`].

mod blocks;
mod power;
mod recurrence;
mod shorts;
mod sums;
#[cfg(test)]
mod tests;

pub use power::{POWER_DEGREES, power};
pub use sums::dot;

use super::limb_weights::LimbWeights;
use super::modulus::WordModulus;
use crate::error::Result;
use crate::runtime::memory;
use crate::simd::{Cpu, Features};
use blocks::{Block, Combine, Halves, LANES};
use sums::{Sum, with_sum};

/// Fewer sums than this are taken one at a time.
const LEAST_LANES: usize = 4;
/// A product with a shorter operand does not fill lanes of 16 bits.
const LEAST_SHORTS: usize = 24;
/// The shorter operand of a product is taken in pieces of this length, which are padded on the stack.
const PIECE: usize = 64;

/// A modulus, prepared for sums of products.
#[derive(Clone, Copy)]
pub struct Schoolbook {
    pub modulus: WordModulus,
    /// Up to this length of the shorter operand, the sums of a product fit 16 bits.
    pub most_in_shorts: usize,
    halves: Option<Halves>,
    limbs: Option<LimbWeights<3>>,
}

/// Evaluates `$body` with `$lanes` bound to the [`Combine`] that [`Schoolbook::is_vectorised`] has promised.
macro_rules! with_lanes {
    ($schoolbook:expr, $lanes:ident => $body:expr) => {
        match (&$schoolbook.halves, &$schoolbook.limbs) {
            (Some(halves), _) => $crate::simd::vectorised!({
                let $lanes = *halves;
                $body
            }),
            (None, Some(weights)) => $crate::simd::dispatch!(Fused, s => $crate::simd::compiled!(s, {
                let $lanes = $crate::kernel::schoolbook::blocks::Limbs(s, *weights);
                $body
            })),
            (None, None) => unreachable!("m is too large for vectors"),
        }
    };
}
use with_lanes;

/// Rows of residues, all of one width. Each [`LANES`] columns are stored together, from the first row to the last.
pub struct WordMatrix {
    height: usize,
    width: usize,
    blocks: Vec<Block>,
}

impl WordMatrix {
    pub fn zeros(height: usize, width: usize) -> Result<Self> {
        let blocks = memory::filled(memory::size(height, width.div_ceil(LANES))?, [0; LANES])?;
        Ok(Self { height, width, blocks })
    }

    /// Sets the start of row `i`.
    #[inline]
    pub fn set_row(&mut self, i: usize, row: &[u64]) {
        debug_assert!(i < self.height && row.len() <= self.width);
        let (whole, rest) = row.as_chunks();
        whole.iter().enumerate().for_each(|(j, block)| self.blocks[j * self.height + i] = *block);
        rest.iter().enumerate().for_each(|(j, &entry)| self.blocks[whole.len() * self.height + i][j] = entry);
    }
}

impl Schoolbook {
    pub fn new(modulus: WordModulus) -> Self {
        let halves = Halves::new(modulus);
        let radix = modulus.reduce(1 << 52);
        Self {
            modulus,
            most_in_shorts: shorts::most_terms(modulus),
            halves,
            limbs: if halves.is_some() {
                None
            } else {
                LimbWeights::new(modulus, [1, radix, modulus.mul(radix, radix)])
            },
        }
    }

    /// Whether sums run in vector lanes.
    #[inline]
    pub fn is_vectorised(&self) -> bool {
        let cpu = Cpu::current();
        (self.halves.is_some() && cpu.has_vectors()) || (self.limbs.is_some() && cpu.has(Features::IFMA))
    }

    /// Adds to `out` the coefficients of a·b from `start` on. Neither operand is empty, and the product reaches the
    /// end of `out`.
    pub fn add_product(&self, out: &mut [u64], start: usize, a: &[u64], b: &[u64]) {
        let modulus = self.modulus;
        let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
        if short.len() >= LEAST_SHORTS && short.len() <= self.most_in_shorts {
            return shorts::add_product(out, start, long, short, modulus);
        } else if long.len() >= LEAST_LANES && self.is_vectorised() {
            return with_lanes!(self, lanes => add_product(lanes, modulus, out, start, long, short));
        }
        with_sum!(short.len(), modulus, S => for (out, k) in out.iter_mut().zip(start..) {
            let first = k.saturating_sub(b.len() - 1);
            let last = k.min(a.len() - 1);
            let sum = S::dot(a[first..=last].iter().zip(b[k - last..=k - first].iter().rev()), modulus);
            *out = modulus.add(*out, sum);
        })
    }

    /// Adds the product of two matrices to `out`, whose rows are as wide as those of `right`. Row k of the left one
    /// starts at `left[k * stride]`, and counts as zero past the end of `left`.
    pub fn add_matrix_product(&self, out: &mut [u64], left: &[u64], stride: usize, right: &WordMatrix) {
        let modulus = self.modulus;
        let scalars = move |k: usize| {
            let rest = left.get(k * stride..).unwrap_or_default();
            &rest[..rest.len().min(right.height)]
        };
        let columns = move |j: usize| &right.blocks[j * right.height..][..right.height];
        if right.width >= LEAST_LANES && self.is_vectorised() {
            return with_lanes!(self, lanes => for j in 0..right.width.div_ceil(LANES) {
                for (k, out) in out.chunks_mut(right.width).enumerate() {
                    let rows = columns(j).iter().map(|row| &row[..]);
                    add_block(&mut out[j * LANES..], lanes.combine(scalars(k), rows), modulus);
                }
            });
        }
        with_sum!(right.height, modulus, S => for (k, out) in out.chunks_mut(right.width).enumerate() {
            let scalars = scalars(k);
            for (j, out) in out.iter_mut().enumerate() {
                let column = columns(j / LANES).iter().map(|row| &row[j % LANES]);
                *out = modulus.add(*out, S::dot(scalars.iter().zip(column), modulus));
            }
        })
    }
}

/// Adds as much of `block` as fits to the start of `out`.
#[inline(always)]
fn add_block(out: &mut [u64], block: Block, modulus: WordModulus) {
    // Only a modulus below 2^61 gets here.
    let sum = |a: u64, b: u64| super::words::reduce_once(a + b, modulus.get());
    match out.first_chunk_mut::<LANES>() {
        Some(out) => *out = std::array::from_fn(|i| sum(out[i], block[i])),
        None => out.iter_mut().zip(block).for_each(|(out, c)| *out = sum(*out, c)),
    }
}

/// Each coefficient of `long` multiplies a window on a piece of `short`.
#[inline(always)]
fn add_product(
    lanes: impl Combine,
    modulus: WordModulus,
    out: &mut [u64],
    start: usize,
    long: &[u64],
    short: &[u64],
) {
    for (index, piece) in short.chunks(PIECE).enumerate() {
        let shift = index * PIECE;
        let mut padded = [0; PIECE + 2 * LANES];
        padded[LANES..][..piece.len()].copy_from_slice(piece);
        let end = (start + out.len()).min(shift + long.len() + piece.len() - 1);
        for degree in (start.max(shift)..end).step_by(LANES) {
            let k = degree - shift;
            let first = (k + 1).saturating_sub(piece.len());
            let scalars = &long[first..long.len().min(k + LANES)];
            let top = 2 * LANES + k - first;
            let block =
                lanes.combine(scalars, padded[top + 1 - LANES - scalars.len()..top].windows(LANES).rev());
            add_block(&mut out[degree - start..], block, modulus);
        }
    }
}
