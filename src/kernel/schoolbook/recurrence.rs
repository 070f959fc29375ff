//! Quotients one coefficient at a time, each from a sum of products of those before it.
//!
//! Four sums share one pass over the coefficients that are known. Only the last three terms wait for a reduction.

use std::ops::Range;

use super::sums::{Sum, with_sum};
use crate::kernel::modulus::WordModulus;
use crate::simd::vectorised;

const ABREAST: usize = 4;

/// Divides a `run` by `f` in place, as a power series, for the coefficients in `range`. Those before it are done.
/// If `DOWNWARDS`, both are read from their last coefficients. `inverse` is that of the first one of `f`.
#[inline]
pub fn continue_quotient<const DOWNWARDS: bool>(
    run: &mut [u64],
    range: Range<usize>,
    f: &[u64],
    inverse: u64,
    modulus: WordModulus,
) {
    // For the scalar instructions that come with the vectors.
    vectorised!(
        with_sum!(f.len().min(run.len()), modulus, S => in_blocks::<S, DOWNWARDS>(run, range, f, inverse, modulus))
    )
}

#[inline(always)]
fn in_blocks<S: Sum, const DOWNWARDS: bool>(
    run: &mut [u64],
    range: Range<usize>,
    f: &[u64],
    inverse: u64,
    modulus: WordModulus,
) {
    let place = |i: usize, len: usize| if DOWNWARDS { len - 1 - i } else { i };
    let len = run.len();
    let degree = f.len() - 1;
    let near: [u64; ABREAST] = std::array::from_fn(|j| if j <= degree { f[place(j, f.len())] } else { 0 });
    let mut k = range.start;
    while k < range.end {
        let mut sums = [S::default(); ABREAST];
        // From `shared` on, a coefficient has a term in all four sums.
        let shared = (k + ABREAST - 1).saturating_sub(degree).min(k);
        for i in k.saturating_sub(degree)..shared {
            for (t, sum) in sums.iter_mut().enumerate() {
                if k + t - i <= degree {
                    *sum = sum.plus(run[place(i, len)], f[place(k + t - i, f.len())]);
                }
            }
        }
        let count = k - shared;
        let mut add = |(&c, taps): (&u64, &[u64])| {
            for (t, sum) in sums.iter_mut().enumerate() {
                *sum = sum.plus(c, taps[place(t, ABREAST)]);
            }
        };
        if count > 0 && DOWNWARDS {
            let taps = f[degree + 1 - count - ABREAST..degree].windows(ABREAST);
            run[len - k..][..count].iter().rev().zip(taps).for_each(&mut add);
        } else if count > 0 {
            run[shared..k].iter().zip(f[1..count + ABREAST].windows(ABREAST).rev()).for_each(&mut add);
        }
        // Spelled out, because the sums stay in registers only if every index is a constant.
        macro_rules! finish {
            ($($t:literal)*) => {$(
                if k + $t < range.end {
                    let c = &mut run[place(k + $t, len)];
                    let rest = modulus.sub(*c, sums[$t].reduced(modulus));
                    *c = if inverse == 1 { rest } else { modulus.mul(rest, inverse) };
                    for later in $t + 1..ABREAST {
                        sums[later] = sums[later].plus(*c, near[later - $t]);
                    }
                }
            )*};
        }
        finish!(0 1 2 3);
        k += ABREAST;
    }
}
