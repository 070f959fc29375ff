//! Products modulo x^n + 1 over F_3, one for each bit of a register, with n a power of two from 8 on.
//!
//! Nussbaumer's method writes n = rq and z = x^r. An operand is then r elements of F_3\[z\]/(z^q + 1), a ring in
//! which multiplying by a root of unity only moves coefficients. So 2r products of size q give the result. Karatsuba's
//! method on the even and odd parts is cheaper up to n = 32.

use super::trits::{Trits, add, butterfly, mul, negated_in, sub, twiddle};
use crate::simd::{Bitwise, compiled};

const LEAF: usize = 8;
const LARGEST_KARATSUBA: usize = 32;

/// The scratch of [`product`], for each coefficient: 4 at the top level, and less than 2 for all those below.
pub const SCRATCH: usize = 6;

/// Every `stride`-th of some coefficients.
#[derive(Clone, Copy)]
pub struct Strided<'a, T> {
    items: &'a [T],
    stride: usize,
}

impl<'a, T: Copy> Strided<'a, T> {
    #[inline(always)]
    pub fn whole(items: &'a [T]) -> Self {
        Self { items, stride: 1 }
    }

    #[inline(always)]
    fn get(self, i: usize) -> T {
        self.items[i * self.stride]
    }

    /// The even part, or the odd one.
    #[inline(always)]
    fn part(self, phase: usize) -> Self {
        Self { items: &self.items[phase * self.stride..], stride: 2 * self.stride }
    }
}

/// Sets the n coefficients of `out` to the product of the two `factors`.
#[inline(always)]
pub fn product<S: Bitwise>(
    s: S,
    out: &mut [Trits<S>],
    factors: [Strided<Trits<S>>; 2],
    scratch: &mut [Trits<S>],
) {
    match out.len() {
        LEAF => schoolbook(s, out, factors),
        ..=LARGEST_KARATSUBA => karatsuba(s, out, factors, scratch),
        _ => nussbaumer(s, out, factors, scratch),
    }
}

#[inline(never)]
fn schoolbook<S: Bitwise>(s: S, out: &mut [Trits<S>], [a, b]: [Strided<Trits<S>>; 2]) {
    compiled!(s, {
        let mut x = [[s.zero(); 2]; LEAF];
        // -b and then b, which makes each coefficient of the result a plain sum.
        let mut y = [[s.zero(); 2]; 2 * LEAF];
        for i in 0..LEAF {
            x[i] = a.get(i);
            y[LEAF + i] = b.get(i);
            y[i] = negated_in(s, y[LEAF + i], u64::MAX);
        }
        for (k, out) in out[..LEAF].iter_mut().enumerate() {
            let mut sum = mul(s, x[0], y[LEAF + k]);
            for i in 1..LEAF {
                sum = add(s, sum, mul(s, x[i], y[LEAF + k - i]));
            }
            *out = sum;
        }
    })
}

#[inline(never)]
fn karatsuba<S: Bitwise>(
    s: S,
    out: &mut [Trits<S>],
    [a, b]: [Strided<Trits<S>>; 2],
    scratch: &mut [Trits<S>],
) {
    compiled!(s, {
        let half = out.len() / 2;
        let (even, scratch) = scratch.split_at_mut(half);
        let (odd, scratch) = scratch.split_at_mut(half);
        let (mixed, scratch) = scratch.split_at_mut(half);
        for i in 0..half {
            even[i] = add(s, a.get(2 * i), a.get(2 * i + 1));
            odd[i] = add(s, b.get(2 * i), b.get(2 * i + 1));
        }
        product(s, mixed, [Strided::whole(even), Strided::whole(odd)], scratch);
        product(s, even, [a.part(0), b.part(0)], scratch);
        product(s, odd, [a.part(1), b.part(1)], scratch);
        let mut below = negated_in(s, odd[half - 1], u64::MAX);
        for (i, out) in out.as_chunks_mut().0.iter_mut().enumerate() {
            *out = [add(s, even[i], below), sub(s, mixed[i], add(s, even[i], odd[i]))];
            below = odd[i];
        }
    })
}

#[inline(never)]
fn nussbaumer<S: Bitwise>(
    s: S,
    out: &mut [Trits<S>],
    factors: [Strided<Trits<S>>; 2],
    scratch: &mut [Trits<S>],
) {
    compiled!(s, {
        let n = out.len();
        let levels = n.ilog2() / 2;
        let q = n >> levels;
        let (mut a, scratch) = scratch.split_at_mut(n);
        let (mut b, scratch) = scratch.split_at_mut(n);
        let (mut spare, scratch) = scratch.split_at_mut(n);
        let (mut first, scratch) = scratch.split_at_mut(n);
        // The product modulo y^r - 1, and then modulo y^r + 1, where y stands for x.
        for node in 0..2 {
            std::mem::swap(&mut a, &mut first);
            for (values, factor) in [&mut a, &mut b].into_iter().zip(factors) {
                for (i, element) in values.chunks_exact_mut(q).enumerate() {
                    for (j, to) in element.iter_mut().enumerate() {
                        *to = factor.get(i + (j << levels));
                    }
                }
                for level in 0..levels {
                    pass::<S, false>(s, spare, values, node, level, q);
                    std::mem::swap(values, &mut spare);
                }
            }
            for ((to, a), b) in spare.chunks_exact_mut(q).zip(a.chunks_exact(q)).zip(b.chunks_exact(q)) {
                product(s, to, [Strided::whole(a), Strided::whole(b)], scratch);
            }
            for level in (0..levels).rev() {
                pass::<S, true>(s, a, spare, node, level, q);
                std::mem::swap(&mut a, &mut spare);
            }
            std::mem::swap(&mut a, &mut spare);
        }
        // Those are now in `first` and `a`. Their sum is the low half of the product, and their difference the high
        // one, which wraps around. Each level, this one included, has doubled the result, and 2 is -1.
        let sign = if levels.is_multiple_of(2) { u64::MAX } else { 0 };
        for (i, (u, v)) in first.chunks_exact(q).zip(a.chunks_exact(q)).enumerate() {
            let mut below = sub(s, v[q - 1], u[q - 1]);
            for j in 0..q {
                let [low, high] = butterfly(s, u[j], v[j]);
                out[i + (j << levels)] = negated_in(s, add(s, low, below), sign);
                below = high;
            }
        }
    })
}

/// One `level` of the transform below a `node`, on elements of `q` coefficients.
#[inline(always)]
fn pass<S: Bitwise, const INVERSE: bool>(
    s: S,
    to: &mut [Trits<S>],
    from: &[Trits<S>],
    node: usize,
    level: u32,
    q: usize,
) {
    let span = from.len() >> level;
    for block in 0..1 << level {
        let e = twiddle((node << level) + block, q);
        let (to_low, to_high) = to[block * span..][..span].split_at_mut(span / 2);
        let (low, high) = from[block * span..][..span].split_at(span / 2);
        for start in (0..span / 2 / q).map(|i| i * q) {
            let [u, v] = [&mut to_low[start..][..q], &mut to_high[start..][..q]];
            let [x, y] = [&low[start..][..q], &high[start..][..q]];
            for j in 0..e {
                if INVERSE {
                    [u[j], v[j + q - e]] = butterfly(s, y[j], x[j]);
                } else {
                    [v[j], u[j]] = butterfly(s, x[j], y[j + q - e]);
                }
            }
            for j in e..q {
                if INVERSE {
                    [u[j], v[j - e]] = butterfly(s, x[j], y[j]);
                } else {
                    [u[j], v[j]] = butterfly(s, x[j], y[j - e]);
                }
            }
        }
    }
}
