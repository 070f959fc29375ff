//! Arithmetic in F_2\[t\]/(f) on packed elements, on the stack. It serves the fields of characteristic 2, and the
//! short rings over F_2.
//!
//! Barrett's quotient is exact for polynomials: if deg f = d > deg h, then h·t^d div f = h·(t^2d div f) div t^d.
//! So a reduction is two products, and both are short if f has few terms, all low. The cost is quadratic in the
//! words of an element, of which there are at most 64.

use super::binary_euclid;
use super::bits::{self, bit_len};
use super::clmul::{SHORT_WORDS, multiply_short};
use crate::simd::{Carryless, compiled, dispatch};

/// The most words in an element.
pub const MAX_WIDTH: usize = binary_euclid::MAX_SHORT_DEGREE / 64;

/// A polynomial f of degree d ≥ 1, prepared for reduction. A run is whole elements of ⌈d/64⌉ words.
pub struct Reducer {
    degree: usize,
    /// f - t^d.
    tail: Box<[u64]>,
    /// (t^2d div f) - t^d.
    reciprocal: Box<[u64]>,
    /// The words of those two that are not zero.
    used: [usize; 2],
}

/// Evaluates `$body` with a [`Workspace`], whose width is a constant if it is small so that the loops unroll.
macro_rules! with_workspace {
    ($reducer:expr, |$space:ident, $width:ident| $body:expr) => {
        dispatch!(Carryless, s => compiled!(s, match $reducer.tail.len() {
            1 => with_workspace!(@ $reducer, s, 1, &mut [0; SCRATCH], $space, $width, $body),
            2 => with_workspace!(@ $reducer, s, 2, &mut [0; 2 * SCRATCH], $space, $width, $body),
            3 => with_workspace!(@ $reducer, s, 3, &mut [0; 3 * SCRATCH], $space, $width, $body),
            4 => with_workspace!(@ $reducer, s, 4, &mut [0; 4 * SCRATCH], $space, $width, $body),
            width => {
                // Only as much is cleared as is needed.
                let scratch: &mut [u64] =
                    if width <= SHORT_WORDS { &mut [0; SHORT_WORDS * SCRATCH] } else { &mut [0; MAX_WIDTH * SCRATCH] };
                with_workspace!(@ $reducer, s, width, scratch, $space, $width, $body)
            }
        }))
    };
    (@ $reducer:expr, $token:ident, $value:expr, $scratch:expr, $space:ident, $width:ident, $body:expr) => {{
        let $width = $value;
        let scratch: &mut [u64] = $scratch;
        let mut $space = Workspace::new($token, $reducer, $width, scratch);
        $body
    }};
}

/// The widths up to this one are constants.
const UNROLLED: usize = 4;

/// The elements' worth of scratch in a [`Workspace`]: two each for `wide` and `estimate`, and one for `quotient`.
const SCRATCH: usize = 5;

struct Workspace<'a, S> {
    s: S,
    /// The bits in the top word of an element: 1 to 64.
    top_bits: u32,
    tail: &'a [u64],
    reciprocal: &'a [u64],
    /// The unreduced sum, of degree below 2d.
    wide: &'a mut [u64],
    estimate: &'a mut [u64],
    quotient: &'a mut [u64],
}

/// `sum` += a·b.
#[inline(always)]
fn add_product(s: impl Carryless, sum: &mut [u64], a: &[u64], b: &[u64]) {
    if a.len().min(b.len()) > UNROLLED {
        return add_blocks(s, sum, a, b);
    }
    for (i, &a) in a.iter().enumerate() {
        let mut carry = 0;
        for (sum, &b) in sum[i..].iter_mut().zip(b) {
            let product = s.word_product(a, b);
            *sum ^= product as u64 ^ carry;
            carry = (product >> 64) as u64;
        }
        sum[i + b.len()] ^= carry;
    }
}

/// The same in whole registers.
fn add_blocks(s: impl Carryless, sum: &mut [u64], a: &[u64], b: &[u64]) {
    let mut product = [0; 2 * SHORT_WORDS];
    for (i, a) in a.chunks(SHORT_WORDS).enumerate() {
        for (j, b) in b.chunks(SHORT_WORDS).enumerate() {
            let product = &mut product[..a.len() + b.len()];
            multiply_short(s, product, a, b);
            sum[(i + j) * SHORT_WORDS..].iter_mut().zip(product).for_each(|(sum, word)| *sum ^= *word);
        }
    }
}

/// `sum` += `wide` div t^d.
#[inline(always)]
fn add_high(sum: &mut [u64], wide: &[u64], top_bits: u32) {
    let wide = &wide[sum.len() - 1..];
    for (i, sum) in sum.iter_mut().enumerate() {
        *sum ^= wide[i] >> 1 >> (top_bits - 1) | wide[i + 1] << (64 - top_bits);
    }
}

impl<'a, S: Carryless> Workspace<'a, S> {
    /// `scratch` is zero.
    #[inline(always)]
    fn new(s: S, reducer: &'a Reducer, width: usize, scratch: &'a mut [u64]) -> Self {
        let (wide, rest) = scratch.split_at_mut(2 * width);
        let (estimate, rest) = rest.split_at_mut(2 * width);
        // Skipping zero words would cost a constant width its unrolling.
        let [tail, reciprocal] = if width > UNROLLED { reducer.used } else { [width; 2] };
        Self {
            s,
            top_bits: (reducer.degree - 64 * (width - 1)) as u32,
            tail: &reducer.tail[..tail],
            reciprocal: &reducer.reciprocal[..reciprocal],
            wide,
            estimate,
            quotient: &mut rest[..width],
        }
    }

    #[inline(always)]
    fn add_product(&mut self, a: &[u64], b: &[u64]) {
        add_product(self.s, self.wide, a, b);
    }

    /// Sets the sum, which is zero, to a².
    #[inline(always)]
    fn set_square(&mut self, a: &[u64]) {
        for (to, &word) in self.wide.as_chunks_mut().0.iter_mut().zip(a) {
            let square = self.s.word_product(word, word);
            *to = [square as u64, (square >> 64) as u64];
        }
    }

    /// Moves the sum, reduced, to `out`.
    #[inline(always)]
    fn take(&mut self, out: &mut [u64]) {
        self.quotient.fill(0);
        self.estimate.fill(0);
        add_high(self.quotient, self.wide, self.top_bits);
        add_product(self.s, self.estimate, self.reciprocal, self.quotient);
        add_high(self.quotient, self.estimate, self.top_bits);
        add_product(self.s, self.wide, self.tail, self.quotient);
        out.copy_from_slice(&self.wide[..out.len()]);
        out[out.len() - 1] &= u64::MAX >> (64 - self.top_bits);
        self.wide.fill(0);
    }
}

/// (t^2d div f) - t^d by long division, given the `tail` f - t^d.
fn reciprocal(tail: &[u64], degree: usize) -> Box<[u64]> {
    let mut quotient = vec![0; tail.len()];
    let mut rest = tail.to_vec();
    for i in (0..degree).rev() {
        // What is shifted past the degree is never read.
        let top = rest[(degree - 1) / 64] >> ((degree - 1) % 64) & 1;
        quotient[i / 64] |= top << (i % 64);
        let mut carry = 0;
        for (word, tail) in rest.iter_mut().zip(tail) {
            let shifted = *word << 1 | carry;
            carry = *word >> 63;
            *word = shifted ^ (tail & top.wrapping_neg());
        }
    }
    quotient.into()
}

impl Reducer {
    /// `f` is packed, and has degree 1 to 64·[`MAX_WIDTH`].
    pub fn new(f: &[u64]) -> Self {
        let degree = bit_len(f) - 1;
        let width = degree.div_ceil(64);
        assert!((1..=MAX_WIDTH).contains(&width));
        let mut tail = Box::<[u64]>::from(&f[..width]);
        tail[width - 1] &= u64::MAX >> (64 * width - degree);
        let reciprocal = reciprocal(&tail, degree);
        let used = [&tail, &reciprocal].map(|words| bit_len(words).div_ceil(64));
        Self { degree, tail, reciprocal, used }
    }

    fn is_run(&self, words: &[u64]) -> bool {
        words
            .chunks(self.tail.len())
            .all(|element| element.len() == self.tail.len() && bit_len(element) <= self.degree)
    }

    /// a *= b, where `b` is a run as long as `a` or one element.
    pub fn mul(&self, a: &mut [u64], b: &[u64]) {
        debug_assert!(self.is_run(a) && self.is_run(b));
        with_workspace!(self, |space, width| {
            for (a, b) in a.chunks_exact_mut(width).zip(b.chunks_exact(width).cycle()) {
                space.add_product(&a[..width], &b[..width]);
                space.take(&mut a[..width]);
            }
        })
    }

    /// a = a², element by element.
    pub fn square(&self, a: &mut [u64]) {
        debug_assert!(self.is_run(a));
        with_workspace!(self, |space, width| {
            for a in a.chunks_exact_mut(width) {
                space.set_square(a);
                space.take(a);
            }
        })
    }

    /// power = power^(2^`len`)·a^`bits`, for one element each: the next `len` bits of an exponent.
    pub fn continue_power(&self, power: &mut [u64], a: &[u64], bits: u64, len: u32) {
        debug_assert!(self.is_run(power) && self.is_run(a) && bits.unbounded_shr(len) == 0);
        with_workspace!(self, |space, width| {
            let power = &mut power[..width];
            for bit in (0..len).rev() {
                space.set_square(power);
                space.take(power);
                if bits >> bit & 1 == 1 {
                    space.add_product(power, &a[..width]);
                    space.take(power);
                }
            }
        })
    }

    /// a += c·b, for one element `c`.
    pub fn add_scaled(&self, a: &mut [u64], b: &[u64], c: &[u64]) {
        debug_assert!(self.is_run(a) && self.is_run(b) && self.is_run(c));
        with_workspace!(self, |space, width| {
            for (a, b) in a.chunks_exact_mut(width).zip(b.chunks_exact(width)) {
                space.wide[..width].copy_from_slice(a);
                space.add_product(b, &c[..width]);
                space.take(a);
            }
        })
    }

    /// a = α·a + (β + γx)·b, with one reduction for the three products. `a` is the longer.
    pub fn combine(&self, a: &mut [u64], b: &[u64], [alpha, beta, gamma]: [&[u64]; 3]) {
        debug_assert!(self.is_run(a) && self.is_run(b) && a.len() > b.len());
        with_workspace!(self, |space, width| {
            let mut levels = b.chunks_exact(width);
            let mut below: Option<&[u64]> = None;
            for a in a.chunks_exact_mut(width) {
                space.add_product(a, &alpha[..width]);
                if let Some(below) = below {
                    space.add_product(&below[..width], &gamma[..width]);
                }
                below = levels.next();
                if let Some(level) = below {
                    space.add_product(level, &beta[..width]);
                }
                space.take(a);
            }
        })
    }

    /// `out` = Σ a_i·b_i.
    pub fn dot(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        debug_assert!(self.is_run(a) && self.is_run(b));
        with_workspace!(self, |space, width| {
            for (a, b) in a.chunks_exact(width).zip(b.chunks_exact(width)) {
                space.add_product(a, b);
            }
            space.take(&mut out[..width]);
        })
    }

    /// Fills the run `out` with the reductions of the fields of 2d - 1 bits that start at bit `start` of
    /// `source` and every `stride` bits after it.
    pub fn reduce_fields(&self, out: &mut [u64], source: &[u64], start: usize, stride: usize) {
        let len = 2 * self.degree - 1;
        with_workspace!(self, |space, width| {
            for (i, out) in out.chunks_exact_mut(width).enumerate() {
                for (j, word) in space.wide.iter_mut().enumerate() {
                    *word = field(source, start + i * stride + 64 * j, len.saturating_sub(64 * j));
                }
                space.take(out);
            }
        })
    }

    /// Sets `out` to the inverse of the nonzero element `c`, if f is irreducible.
    pub fn invert(&self, out: &mut [u64], c: &[u64]) {
        let mut f = [0; MAX_WIDTH + 1];
        f[..self.tail.len()].copy_from_slice(&self.tail);
        f[self.degree / 64] |= 1 << (self.degree % 64);
        binary_euclid::invert_short(out, [&f[..=self.degree / 64], c], self.degree);
    }
}

/// The `len` bits of `source` from `start` on, or the first 64 of them. Bits past its end read as zero.
#[inline(always)]
pub fn field(source: &[u64], start: usize, len: usize) -> u64 {
    let bits = bits::window(source, start);
    if len < 64 { bits & ((1 << len) - 1) } else { bits }
}
