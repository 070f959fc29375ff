//! Quotients of power series, where each coefficient comes from a sum of products of those before it.
//!
//! In lanes, eight are found at once: what the earlier ones leave of them, times the first eight of 1/f.

use std::ops::Range;

use super::blocks::{Block, Combine, LANES};
use super::sums::{Sum, with_sum};
use super::{Schoolbook, add_block, with_lanes};
use crate::kernel::modulus::WordModulus;

/// The most coefficients of f that are padded on the stack.
const MOST_TAPS: usize = 160;

impl Schoolbook {
    /// Divides a `run` by `f` in place, for the coefficients in `range`. Those before it are done. `inverse` is that
    /// of the constant term of `f`.
    #[inline]
    pub fn continue_quotient(&self, run: &mut [u64], range: Range<usize>, f: &[u64], inverse: u64) {
        let modulus = self.modulus;
        let f = &f[..f.len().min(range.end)];
        if range.len() <= LANES + LANES / 2
            || !(LANES..=MOST_TAPS).contains(&f.len())
            || !self.is_vectorised()
        {
            return one_by_one(run, range, f, inverse, modulus);
        }
        with_lanes!(self, lanes => in_lanes(lanes, &mut run[..range.end], range.start, f, inverse, modulus))
    }
}

/// A sum takes the newest coefficient last, so the rest of it does not wait for the reduction before.
fn one_by_one(run: &mut [u64], range: Range<usize>, f: &[u64], inverse: u64, modulus: WordModulus) {
    with_sum!(f.len(), modulus, S => for k in range {
        let terms = k.min(f.len() - 1);
        let sum = S::dot(run[k - terms..k].iter().zip(f[1..=terms].iter().rev()), modulus);
        run[k] = divided(modulus.sub(run[k], sum), inverse, modulus);
    })
}

/// `rest` times `inverse`, which is usually 1.
#[inline(always)]
fn divided(rest: u64, inverse: u64, modulus: WordModulus) -> u64 {
    if inverse == 1 { rest } else { modulus.mul(rest, inverse) }
}

/// The first coefficients of 1/f, given those of -f. The constants let the loops unroll.
#[inline(always)]
fn first_block<S: Sum>(negated: &Block, inverse: u64, modulus: WordModulus) -> Block {
    let mut series = [inverse; LANES];
    macro_rules! coefficients {
        ($($k:literal)*) => {$(
            let sum = (0..$k).fold(S::default(), |sum, i| sum.plus(series[i], negated[$k - i]));
            series[$k] = divided(sum.reduced(modulus), inverse, modulus);
        )*};
    }
    coefficients!(1 2 3 4 5 6 7);
    series
}

#[inline(always)]
fn in_lanes(
    lanes: impl Combine,
    run: &mut [u64],
    start: usize,
    f: &[u64],
    inverse: u64,
    modulus: WordModulus,
) {
    let mut negated = [0; MOST_TAPS + LANES];
    negated.iter_mut().zip(f).for_each(|(to, &c)| *to = modulus.neg(c));
    let head = std::array::from_fn(|i| modulus.neg(f[i]));
    // Modulo an m with lanes, seven products fit two words.
    let series = match modulus.max() >> 30 {
        0 => first_block::<u64>(&head, inverse, modulus),
        _ => first_block::<u128>(&head, inverse, modulus),
    };
    let padded = [[0; LANES], series];
    for k in (start..run.len()).step_by(LANES) {
        let (known, rest) = run.split_at_mut(k);
        let len = rest.len().min(LANES);
        let mut left: Block = std::array::from_fn(|i| rest.get(i).copied().unwrap_or(0));
        let terms = k.min(f.len() - 1);
        if terms > 0 {
            let taps = negated[1..terms + LANES].windows(LANES).rev();
            add_block(&mut left, lanes.combine(&known[k - terms..], taps), modulus);
        }
        // The start of an inverse is 1, and needs no product.
        let is_one = terms == 0 && left[0] == 1 && left[1..].iter().all(|&c| c == 0);
        let block = if is_one {
            series
        } else {
            lanes.combine(&left[..len], padded.as_flattened().windows(LANES).rev())
        };
        match rest.first_chunk_mut() {
            Some(whole) => *whole = block,
            None => rest.copy_from_slice(&block[..len]),
        }
    }
}
