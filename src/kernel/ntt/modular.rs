//! Arithmetic modulo a prime in every lane, and access to registers in packed words and tables.
//!
//! These functions need the instruction set of `L`, and an index below what [`registers`] or [`Roots::new`] checked.
#![allow(unsafe_op_in_unsafe_fn)]

use super::lanes::Lanes;
use super::table::{Field, Table, Twiddle};

/// A constant factor and its Shoup quotient.
#[derive(Clone, Copy)]
pub struct Factor<L>(L, L);

/// A prime in every lane.
#[derive(Clone, Copy)]
pub struct Prime<L> {
    pub p: L,
    pub twice: L,
    pub inverse: L,
}

impl<L: Lanes> Factor<L> {
    #[inline(always)]
    pub unsafe fn new(twiddle: Twiddle) -> Self {
        Self(L::splat(twiddle.value), L::splat(twiddle.quotient))
    }
}

impl<L: Lanes> Prime<L> {
    #[inline(always)]
    pub unsafe fn new(field: &Field) -> Self {
        Self { p: L::splat(field.p), twice: L::splat(2 * field.p), inverse: L::splat(field.inverse) }
    }

    #[inline(always)]
    pub unsafe fn scale(self, x: L, by: Factor<L>) -> L {
        x.shoup(by.0, by.1, self.p)
    }

    #[inline(always)]
    pub unsafe fn mul(self, x: L, y: L) -> L {
        x.montgomery(y, self.p, self.inverse)
    }

    /// (x + wy, x - wy) forwards, and (x + y, (x - y)w) backwards.
    #[inline(always)]
    pub unsafe fn butterfly<const INVERSE: bool>(self, x: L, y: L, w: Factor<L>) -> (L, L) {
        if INVERSE {
            (x.add(y).reduce(self.twice), self.scale(x.add(self.twice).sub(y), w))
        } else {
            let (x, y) = (x.reduce(self.twice), self.scale(y, w));
            (x.add(y), x.add(self.twice).sub(y))
        }
    }
}

/// One direction of a table.
#[derive(Clone, Copy)]
pub struct Roots(*const u64, *const u64);

impl Roots {
    /// Checks that the table reaches the nodes below `end`.
    #[inline(always)]
    pub fn new(table: &Table, inverse: bool, end: usize) -> Self {
        assert!(end <= table.nodes());
        let (values, quotients) = table.roots(inverse);
        Self(values.as_ptr(), quotients.as_ptr())
    }

    #[inline(always)]
    pub unsafe fn at<L: Lanes>(self, node: usize, period: usize) -> Factor<L> {
        Factor(L::repeat(self.0, node, period), L::repeat(self.1, node, period))
    }
}

/// The number of registers in each of some equally long slices.
#[inline(always)]
pub fn registers<L: Lanes>(lengths: &[usize]) -> usize {
    assert!(lengths.iter().all(|&len| len == lengths[0]) && lengths[0].is_multiple_of(L::WORDS));
    lengths[0] / L::WORDS
}

#[inline(always)]
pub unsafe fn get<L: Lanes>(data: &[u64], i: usize) -> L {
    L::load(data.as_ptr().add(i * L::WORDS))
}

#[inline(always)]
pub unsafe fn put<L: Lanes>(data: &mut [u64], i: usize, value: L) {
    value.store(data.as_mut_ptr().add(i * L::WORDS));
}
