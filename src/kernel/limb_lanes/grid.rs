//! Coefficients in limbs of 52 bits, with one row for each limb, so that neighbours share a register.

use super::{LANES, LIMB_BITS, LIMB_MASK};
use crate::error::Result;
use crate::kernel::bits;
use crate::runtime::memory::{self, Aligned};

/// The coefficient at the start of `words`, and those after it. Its limbs are `stride` words apart.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub words: &'a [u64],
    pub stride: usize,
}

/// A register of zeros comes before the coefficients and another after them.
pub struct Grid {
    words: Aligned,
    stride: usize,
}

impl Grid {
    pub fn zeros(limbs: usize, len: usize) -> Result<Self> {
        let stride = len.next_multiple_of(LANES) + 2 * LANES;
        Ok(Self { words: Aligned::zeros(memory::size(limbs, stride)?)?, stride })
    }

    /// From reduced coefficients of `width` words, with room for `len` of them.
    pub fn from_words(limbs: usize, len: usize, words: &[u64], width: usize) -> Result<Self> {
        let mut grid = Self::zeros(limbs, len)?;
        for (i, row) in grid.words.chunks_exact_mut(grid.stride).enumerate() {
            for (limb, coefficient) in row[LANES..][..len].iter_mut().zip(words.chunks_exact(width)) {
                *limb = bits::window(coefficient, LIMB_BITS * i) & LIMB_MASK;
            }
        }
        Ok(grid)
    }

    /// Fills `words` with the coefficients from `start` on.
    pub fn to_words(&self, start: usize, words: &mut [u64], width: usize) {
        words.fill(0);
        for (i, row) in self.words.chunks_exact(self.stride).enumerate() {
            let word = LIMB_BITS * i / 64;
            let shift = LIMB_BITS * i % 64;
            for (coefficient, &limb) in words.chunks_exact_mut(width).zip(&row[LANES + start..]) {
                if let Some(low) = coefficient.get_mut(word) {
                    *low |= limb << shift;
                }
                if let Some(high) = coefficient.get_mut(word + 1) {
                    *high |= limb >> 1 >> (63 - shift);
                }
            }
        }
    }

    #[inline(always)]
    pub fn at(&self, k: usize) -> View<'_> {
        self.before(k, 0)
    }

    /// The view from `k` - `shift`, which is at least -[`LANES`].
    #[inline(always)]
    pub fn before(&self, k: usize, shift: usize) -> View<'_> {
        View { words: &self.words[LANES + k - shift..], stride: self.stride }
    }

    /// For each limb, its row from coefficient `k` on.
    #[inline(always)]
    pub fn rows_from(&mut self, k: usize) -> impl Iterator<Item = &mut [u64]> {
        self.words[LANES + k..].chunks_mut(self.stride)
    }

    #[inline(always)]
    pub fn set(&mut self, k: usize, from: View) {
        self.rows_from(k).enumerate().for_each(|(i, row)| row[0] = from.words[i * from.stride]);
    }

    /// Sets coefficient `k` to m - `from`, where `m` is in limbs. That is m itself for zero.
    #[inline(always)]
    pub fn set_negated(&mut self, k: usize, from: View, m: &[u64]) {
        let mut borrow = 0;
        for (i, (row, m)) in self.rows_from(k).zip(m).enumerate() {
            let difference = m.wrapping_sub(from.words[i * from.stride] + borrow);
            [row[0], borrow] = [difference & LIMB_MASK, difference >> 63];
        }
    }

    #[inline(always)]
    pub fn is_zero(&self, k: usize) -> bool {
        self.words[LANES + k..].iter().step_by(self.stride).all(|&limb| limb == 0)
    }
}
