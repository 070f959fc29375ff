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

    /// Whether [`Schoolbook::divide_short`] takes a dividend and a divisor of these lengths.
    #[inline]
    pub fn divides_short(&self, a: usize, b: usize) -> bool {
        (LANES..=MOST_TAPS).contains(&b) && (LANES..=MOST_TAPS).contains(&(a + 1 - b)) && self.is_vectorised()
    }

    /// Fills the quotient and the remainder of `a` by `b`, given the `inverse` of the leading coefficient of `b`.
    /// Nothing is reversed or copied on the way.
    #[inline]
    pub fn divide_short(&self, out: [&mut [u64]; 2], [a, b]: [&[u64]; 2], inverse: u64) {
        let modulus = self.modulus;
        with_lanes!(self, lanes => divide_in_lanes(lanes, out, [a, b], inverse, modulus))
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

/// Room for a polynomial between two blocks of zeros.
type Space = [u64; MOST_TAPS + 2 * LANES];
/// The same for the shortest ones, which is cleared in a few stores.
type SmallSpace = [u64; 5 * LANES];

/// -f, with a block of zeros before it and another after it, in one of the two places.
#[inline(always)]
fn padded_negative<'a>(
    (small, large): &'a mut (Option<SmallSpace>, Option<Space>),
    f: &[u64],
    modulus: WordModulus,
) -> &'a [u64] {
    let space: &mut [u64] = if f.len() <= 3 * LANES { small.insert([0; _]) } else { large.insert([0; _]) };
    // The last block may overlap the one before.
    for i in 0..f.len().div_ceil(LANES) {
        let start = (i * LANES).min(f.len() - LANES);
        let block = &f[start..][..LANES];
        // Or the compiler may fill its registers from several blocks.
        std::hint::black_box(());
        space[LANES + start..][..LANES]
            .copy_from_slice(&std::array::from_fn::<_, LANES, _>(|j| modulus.neg(block[j])));
    }
    space
}

/// The first coefficients of 1/f, given those of f.
#[inline(always)]
fn first_block(f: Block, inverse: u64, modulus: WordModulus) -> Block {
    let negated = std::array::from_fn(|i| modulus.neg(f[i]));
    // Modulo an m with lanes, four products fit two words.
    match modulus.max() >> 30 {
        0 => unrolled::<u64>(&negated, inverse, modulus),
        _ => unrolled::<u128>(&negated, inverse, modulus),
    }
}

/// The same from -f. The second half is Newton's step from the first, so that it
/// waits for two reductions and not four. The constants let the loops unroll.
#[inline(always)]
fn unrolled<S: Sum>(negated: &Block, inverse: u64, modulus: WordModulus) -> Block {
    const HALF: usize = LANES / 2;
    let mut series = [inverse; LANES];
    let mut errors = [0; HALF];
    macro_rules! convolution {
        ($a:ident, $b:ident, $k:expr, $terms:expr) => {
            (0..$terms).fold(S::default(), |sum, i| sum.plus($a[i], $b[$k - i])).reduced(modulus)
        };
    }
    series[1] = divided(divided(negated[1], inverse, modulus), inverse, modulus);
    series[2] = divided(convolution!(series, negated, 2, 2), inverse, modulus);
    series[3] = divided(convolution!(series, negated, 3, 3), inverse, modulus);
    for (k, error) in errors.iter_mut().enumerate() {
        *error = convolution!(series, negated, HALF + k, HALF);
    }
    series[4] = divided(errors[0], inverse, modulus);
    series[5] = convolution!(series, errors, 1, 2);
    series[6] = convolution!(series, errors, 2, 3);
    series[7] = convolution!(series, errors, 3, 4);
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
    let series = first_block(std::array::from_fn(|i| f[i]), inverse, modulus);
    let mut spaces = (None, None);
    let negated = padded_negative(&mut spaces, f, modulus);
    let padded = [[0; LANES], series];
    for k in (start..run.len()).step_by(LANES) {
        let (known, rest) = run.split_at_mut(k);
        let len = rest.len().min(LANES);
        let mut left: Block = std::array::from_fn(|i| rest.get(i).copied().unwrap_or(0));
        let terms = k.min(f.len() - 1);
        if terms > 0 {
            let taps = negated[LANES + 1..terms + 2 * LANES].windows(LANES).rev();
            add_block(&mut left, lanes.combine(&known[k - terms..], taps), modulus);
        }
        // The start of an inverse is 1, and needs no product.
        let is_one = terms == 0 && left[0] == 1 && left[1..].iter().all(|&c| c == 0);
        let block = if is_one {
            series
        } else {
            lanes.combine(&left[..len], padded.as_flattened().windows(LANES).rev())
        };
        store(rest, block);
    }
}

#[inline(always)]
fn divide_in_lanes(
    lanes: impl Combine,
    [quotient, remainder]: [&mut [u64]; 2],
    [a, b]: [&[u64]; 2],
    inverse: u64,
    modulus: WordModulus,
) {
    let degree = remainder.len();
    let series = first_block(std::array::from_fn(|i| b[degree - i]), inverse, modulus);
    let reciprocal = [std::array::from_fn(|i| series[LANES - 1 - i]), [0; LANES]];
    let mut spaces = (None, None);
    let negated = padded_negative(&mut spaces, b, modulus);
    let mut end = quotient.len();
    while end > 0 {
        let start = end.saturating_sub(LANES);
        let left = left_at(lanes, a, degree + start, (end, quotient), negated, modulus);
        let block = lanes
            .combine(&left[..end - start], reciprocal.as_flattened()[..2 * LANES - 1].windows(LANES).rev());
        store(&mut quotient[start..end], block);
        end = start;
    }
    for (i, out) in remainder.chunks_mut(LANES).enumerate() {
        store(out, left_at(lanes, a, i * LANES, (0, quotient), negated, modulus));
    }
}

/// The block of a - q·b at `place`, where q is the `quotient` from `first` on.
#[inline(always)]
fn left_at(
    lanes: impl Combine,
    a: &[u64],
    place: usize,
    (first, quotient): (usize, &[u64]),
    negated: &[u64],
    modulus: WordModulus,
) -> Block {
    let mut left = *a[place..].first_chunk().expect("the quotient fills a block");
    let end = quotient.len().min(place + LANES);
    if first < end {
        let taps = negated[LANES + place + 1 - end..2 * LANES + place - first].windows(LANES).rev();
        add_block(&mut left, lanes.combine(&quotient[first..end], taps), modulus);
    }
    left
}

/// Writes as much of `block` as fits to the start of `out`.
#[inline(always)]
fn store(out: &mut [u64], block: Block) {
    match out.first_chunk_mut() {
        Some(whole) => *whole = block,
        // Not a copy, which would be a call.
        None => (0..LANES).for_each(|i| out.get_mut(i).into_iter().for_each(|c| *c = block[i])),
    }
}
