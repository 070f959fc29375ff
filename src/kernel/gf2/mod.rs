//! Euclid's algorithm over F_2, by Lehmer's method.
//!
//! The top two words of the remainders give a matrix of single words that lowers the degree by about 60, and one
//! pass applies it to the remainders and the cofactors. A gcd with one cofactor costs about 3n² word products
//! for n words, at the full width of the vector unit.

mod window;

use window::HALF_REACH;

use super::clmul::add_row;
use super::clmul::lanes::{Lanes, Machine, WIDEST, compiled_for, on_machine};
use super::control;
use super::memory::Aligned;
use crate::error::Result;

/// Zero words below each remainder, so that its top bits can be read at any degree.
const MARGIN: usize = WIDEST;

/// Two consecutive remainders of (a, b), and `C` of their cofactors: those of b, and then those of a.
pub struct Remainders<const C: usize> {
    /// The two remainders and then each pair of cofactors, in runs of equal length.
    space: Aligned,
    /// The degrees of a and of the first remainder.
    degrees: (usize, usize),
}

impl<const C: usize> Remainders<C> {
    /// Runs until the second remainder has at most `floor` coefficients. `a` has the given `degree`, which is at
    /// least `floor`, and `b` has a lower one.
    pub fn new(a: &[u64], b: &[u64], degree: usize, floor: usize) -> Result<Self> {
        let run = MARGIN + (degree / 64 + 2).next_multiple_of(WIDEST);
        let mut space = Aligned::zeros(2 * (1 + C) * run)?;
        space[MARGIN..][..a.len()].copy_from_slice(a);
        space[run + MARGIN..][..b.len()].copy_from_slice(b);
        (0..C).for_each(|column| space[(3 + column) * run] = 1);
        let last = on_machine!(Machine::current(), m => compiled_for!(m, reduce(m, &mut space, run, degree, floor)))?;
        Ok(Self { space, degrees: (degree, last) })
    }

    fn run(&self, index: usize) -> &[u64] {
        &self.space[index * (self.space.len() / (2 + 2 * C))..]
    }

    /// The first remainder, if `floor` was zero. Otherwise its low words were left behind.
    pub fn gcd(&self) -> &[u64] {
        &self.run(0)[MARGIN..][..=self.degrees.1 / 64]
    }

    /// The cofactor of b (`column` 0) or of a (`column` 1) in remainder `row`.
    pub fn cofactor(&self, row: usize, column: usize) -> &[u64] {
        &self.run(2 + 2 * column + row)[..=(self.degrees.0 - self.degrees.1) / 64]
    }
}

/// Returns the degree of the first remainder.
#[inline(always)]
fn reduce<L: Lanes>(m: L, space: &mut [u64], run: usize, start: usize, floor: usize) -> Result<usize> {
    let (remainders, cofactors) = space.split_at_mut(2 * run);
    let (a, b) = remainders.split_at_mut(run);
    let (mut degree, vector) = (start, 64 * L::WORDS);
    loop {
        let (top_a, top_b) = (leading(a, degree), leading(b, degree));
        if top_b.leading_zeros() as usize <= (degree - floor).min(HALF_REACH as usize) {
            let jump = window::jump(m, top_a, top_b, degree - floor);
            // No bit below 2·floor - degree can reach a quotient that is still to come.
            let live = (2 * floor).saturating_sub(degree) / vector..degree / vector + 1;
            let (x, y) = (m.vectors_mut(&mut a[MARGIN..]), m.vectors_mut(&mut b[MARGIN..]));
            apply(m, jump.matrix, &mut x[live.clone()], &mut y[live]);
            degree -= jump.drop as usize;
            for pair in cofactors.chunks_exact_mut(2 * run) {
                let (x, y) = pair.split_at_mut(run);
                apply(m, jump.matrix, &mut m.vectors_mut(x)[..=(start - degree) / vector], m.vectors_mut(y));
            }
        } else {
            let words = &b[MARGIN..][..=degree / 64];
            let Some(top) = words.iter().rposition(|&word| word != 0) else { return Ok(degree) };
            let next = 64 * top + words[top].ilog2() as usize;
            if next < floor {
                return Ok(degree);
            }
            divide(m, a, b, cofactors, [start, degree, next])?;
            degree = next;
        }
        control::tick(64 + run / 2)?;
    }
}

/// The 128 bits of a remainder that end at `degree`.
#[inline(always)]
fn leading(run: &[u64], degree: usize) -> u128 {
    let (words, spare) = (&run[MARGIN + degree / 64 - 2..][..3], 63 - degree % 64);
    (u128::from(words[2]) << 64 | u128::from(words[1])) << spare | u128::from(words[0] >> 1 >> (63 - spare))
}

/// Multiplies the column (x, y) by a matrix of words. What is carried out of the top must be zero.
#[inline(always)]
fn apply<L: Lanes>(m: L, [[p, q], [r, s]]: [[u64; 2]; 2], xs: &mut [L::V], ys: &mut [L::V]) {
    // Winograd's p·x + q·y = (x + q)(y + p) + x·y + p·q shares x·y between the rows: three products for four.
    let (p, q, r, s) = (m.splat(p), m.splat(q), m.splat(r), m.splat(s));
    let (pq, rs) = (m.clmul::<0>(p, q), m.clmul::<0>(r, s));
    let (mut below_x, mut below_y) = (m.splat(0), m.splat(0));
    for (x, y) in xs.iter_mut().zip(ys) {
        let (even, odd) = (m.clmul::<0>(*x, *y), m.clmul::<0x11>(*x, *y));
        let (xq, yp, xs, yr) = (*x ^ q, *y ^ p, *x ^ s, *y ^ r);
        let (odd_x, odd_y) = (m.clmul::<0x11>(xq, yp) ^ odd ^ pq, m.clmul::<0x11>(xs, yr) ^ odd ^ rs);
        *x = m.clmul::<0>(xq, yp) ^ even ^ pq ^ m.raise(odd_x, below_x, 1);
        *y = m.clmul::<0>(xs, yr) ^ even ^ rs ^ m.raise(odd_y, below_y, 1);
        (below_x, below_y) = (odd_x, odd_y);
    }
}

/// One step with a long quotient, a word of it at a time. The degrees are those of the input, of `a` and of `b`.
#[inline(always)]
fn divide<L: Lanes>(
    m: L,
    a: &mut [u64],
    b: &mut [u64],
    cofactors: &mut [u64],
    [start, degree, next]: [usize; 3],
) -> Result<()> {
    let (run, divisor) = (a.len(), (leading(b, next) >> 64) as u64);
    let (mut reciprocal, mut rest) = (0, 1u64 << 63);
    for _ in 0..64 {
        reciprocal = reciprocal << 1 | rest >> 63;
        rest = (rest ^ ((rest >> 63) * divisor)) << 1;
    }
    for i in (0..=(degree - next) / 64).rev() {
        let top = (leading(a, next + 64 * i + 63) >> 64) as u64;
        if top != 0 {
            let quotient = (m.word(top, reciprocal) >> 63) as u64;
            add_row(m, &mut a[MARGIN + i..], &b[MARGIN..][..=next / 64], quotient);
            for pair in cofactors.chunks_exact_mut(2 * run) {
                let (x, y) = pair.split_at_mut(run);
                add_row(m, &mut x[i..], &y[..=(start - degree) / 64], quotient);
            }
            control::tick(16 + (next + start - degree) / 128)?;
        }
    }
    a.swap_with_slice(b);
    for pair in cofactors.chunks_exact_mut(2 * run) {
        let (x, y) = pair.split_at_mut(run);
        x.swap_with_slice(y);
    }
    Ok(())
}
