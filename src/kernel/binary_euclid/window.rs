//! Euclid's algorithm over F_2 on the leading bits alone.
//!
//! The quotients that lower the degree by at most k depend only on the top 2k + 1 coefficients. So a word gives
//! a matrix of half words, and two such rounds a matrix of words, at about one shift and add for each degree.

use std::hint::select_unpredictable as select;

use crate::simd::Carryless;

/// The most that one word can lower the degree.
pub const HALF_REACH: u32 = 31;

/// A 2×2 matrix by rows, and how far it lowers the degree of the first remainder.
#[derive(Clone, Copy)]
pub struct Jump {
    pub matrix: [[u64; 2]; 2],
    pub drop: u32,
}

/// Takes the steps whose divisors lie at most `reach` below `a`, whose top bit is set.
#[inline(always)]
fn half_jump(a: u64, b: u64, reach: u32) -> Jump {
    debug_assert!(a >> 63 == 1 && reach <= HALF_REACH);
    // A remainder is kept moved up to the top of its word, by its depth. Its two cofactors share a word, rotated
    // by the same amount. Adding two rows then needs no alignment, and is the same whichever is the divisor.
    let gap = b.leading_zeros();
    let mut kept = a;
    let mut kept_row = 1u64;
    let mut kept_depth = 0;
    let mut new = b.wrapping_shl(gap);
    let mut new_row = (1u64 << 32).rotate_left(gap);
    let mut new_depth = gap;
    while new_depth <= reach {
        let sum = kept ^ new;
        let sum_row = kept_row ^ new_row;
        let swap = new_depth > kept_depth;
        let fall = sum.leading_zeros();
        let depth = select(swap, kept_depth, new_depth);
        kept = select(swap, new, kept);
        kept_row = select(swap, new_row, kept_row);
        kept_depth = select(swap, new_depth, kept_depth);
        (new, new_row, new_depth) = (sum.wrapping_shl(fall), sum_row.rotate_left(fall), depth + fall);
    }
    let upper = kept_row.rotate_right(kept_depth);
    let lower = new_row.rotate_right(new_depth);
    Jump {
        matrix: [[upper & 0xffff_ffff, upper >> 32], [lower & 0xffff_ffff, lower >> 32]],
        drop: kept_depth,
    }
}

/// Takes steps whose divisors lie at most `reach` below `a`, whose top bit is set: as many as two words show.
#[inline(always)]
pub fn jump<S: Carryless>(s: S, a: u128, b: u128, reach: usize) -> Jump {
    let reach = reach.min(2 * HALF_REACH as usize) as u32;
    let lows = [a as u64, b as u64];
    let highs = [(a >> 64) as u64, (b >> 64) as u64];
    let first = half_jump(highs[0], highs[1], reach.min(HALF_REACH));
    let [upper, lower] = first.matrix;
    let c = (s.word_dot(upper, highs) << 64 ^ s.word_dot(upper, lows)) << (first.drop % 64) >> 64;
    let d = (s.word_dot(lower, highs) << 64 ^ s.word_dot(lower, lows)) << (first.drop % 64) >> 64;
    let second = half_jump(c as u64, d as u64, (reach - first.drop).min(HALF_REACH));
    Jump { matrix: compose(s, second.matrix, first.matrix), drop: first.drop + second.drop }
}

/// The product of two matrices whose entries are half words.
#[inline(always)]
pub fn compose<S: Carryless>(
    s: S,
    [top, bottom]: [[u64; 2]; 2],
    [upper, lower]: [[u64; 2]; 2],
) -> [[u64; 2]; 2] {
    let left = [upper[0], lower[0]];
    let right = [upper[1], lower[1]];
    [
        [s.word_dot(top, left) as u64, s.word_dot(top, right) as u64],
        [s.word_dot(bottom, left) as u64, s.word_dot(bottom, right) as u64],
    ]
}
