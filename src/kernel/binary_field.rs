//! Arithmetic in F_2\[t\]/(f) on packed elements, by carry-less products.
//!
//! Barrett's quotient is exact for polynomials: if deg f = d > deg h, then h·t^d div f = h·(t^2d div f) div t^d.
//! So a reduction is two products, and both are short if f has few terms, all low. The cost is quadratic in the
//! words of an element, of which there are at most 64.

use super::bits;
use super::clmul::lanes::{Lanes, Machine, compiled_for, on_machine};

/// The most words in an element.
pub const MAX_WIDTH: usize = 64;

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
        on_machine!(Machine::current(), lanes => compiled_for!(lanes, match $reducer.tail.len() {
            1 => with_workspace!(@ $reducer, lanes, 1, 1, $space, $width, $body),
            2 => with_workspace!(@ $reducer, lanes, 2, 2, $space, $width, $body),
            width => with_workspace!(@ $reducer, lanes, width, MAX_WIDTH, $space, $width, $body),
        }))
    };
    (@ $reducer:expr, $lanes:ident, $value:expr, $most:expr, $space:ident, $width:ident, $body:expr) => {{
        let ($width, mut scratch) = ($value, [0; 5 * $most]);
        let (wide, rest) = scratch.split_at_mut(2 * $width);
        let (estimate, rest) = rest.split_at_mut(2 * $width);
        let [tail, reciprocal] = if $most == MAX_WIDTH { $reducer.used } else { [$width; 2] };
        let mut $space = Workspace {
            lanes: $lanes,
            top_bits: ($reducer.degree - 64 * ($width - 1)) as u32,
            tail: &$reducer.tail[..tail],
            reciprocal: &$reducer.reciprocal[..reciprocal],
            wide,
            estimate,
            quotient: &mut rest[..$width],
        };
        $body
    }};
}

struct Workspace<'a, M> {
    lanes: M,
    /// The bits in the top word of an element: 1 to 64.
    top_bits: u32,
    tail: &'a [u64],
    reciprocal: &'a [u64],
    /// The unreduced sum, of degree below 2d.
    wide: &'a mut [u64],
    estimate: &'a mut [u64],
    quotient: &'a mut [u64],
}

#[inline(always)]
fn add_product(lanes: impl Lanes, sum: &mut [u64], a: &[u64], b: &[u64]) {
    for (i, &a) in a.iter().enumerate() {
        let mut carry = 0;
        for (sum, &b) in sum[i..].iter_mut().zip(b) {
            let product = lanes.word(a, b);
            *sum ^= product as u64 ^ carry;
            carry = (product >> 64) as u64;
        }
        sum[i + b.len()] ^= carry;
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

impl<M: Lanes> Workspace<'_, M> {
    #[inline(always)]
    fn add_product(&mut self, a: &[u64], b: &[u64]) {
        add_product(self.lanes, self.wide, a, b);
    }

    /// Moves the sum, reduced, to `out`.
    #[inline(always)]
    fn take(&mut self, out: &mut [u64]) {
        self.quotient.fill(0);
        self.estimate.fill(0);
        add_high(self.quotient, self.wide, self.top_bits);
        add_product(self.lanes, self.estimate, self.reciprocal, self.quotient);
        add_high(self.quotient, self.estimate, self.top_bits);
        add_product(self.lanes, self.wide, self.tail, self.quotient);
        out.copy_from_slice(&self.wide[..out.len()]);
        out[out.len() - 1] &= u64::MAX >> (64 - self.top_bits);
        self.wide.fill(0);
    }
}

fn bit_len(words: &[u64]) -> usize {
    words.iter().rposition(|&word| word != 0).map_or(0, |top| 64 * top + words[top].ilog2() as usize + 1)
}

impl Reducer {
    /// `f` is packed, and has degree 1 to 64·[`MAX_WIDTH`].
    pub fn new(f: &[u64]) -> Self {
        let degree = bit_len(f) - 1;
        let width = degree.div_ceil(64);
        assert!((1..=MAX_WIDTH).contains(&width));
        let mut tail = f.to_vec();
        tail[degree / 64] ^= 1 << (degree % 64);
        tail.truncate(width);
        let (mut rest, mut reciprocal) = (vec![0; 2 * width + 1], vec![0; width]);
        bits::xor_shifted(&mut rest, &tail, degree);
        while let Some(shift) = bit_len(&rest).checked_sub(degree + 1) {
            reciprocal[shift / 64] |= 1 << (shift % 64);
            bits::xor_shifted(&mut rest, f, shift);
        }
        let used = [&tail, &reciprocal].map(|words| bit_len(words).div_ceil(64));
        Self { degree, tail: tail.into(), reciprocal: reciprocal.into(), used }
    }

    /// a *= b, where `b` is a run as long as `a` or one element.
    pub fn mul(&self, a: &mut [u64], b: &[u64]) {
        with_workspace!(self, |space, width| {
            for (a, b) in a.chunks_exact_mut(width).zip(b.chunks_exact(width).cycle()) {
                space.add_product(&a[..width], &b[..width]);
                space.take(&mut a[..width]);
            }
        })
    }

    /// a = a², element by element.
    pub fn square(&self, a: &mut [u64]) {
        with_workspace!(self, |space, width| for a in a.chunks_exact_mut(width) {
            for (to, &word) in space.wide.as_chunks_mut().0.iter_mut().zip(&*a) {
                let square = space.lanes.word(word, word);
                *to = [square as u64, (square >> 64) as u64];
            }
            space.take(a);
        })
    }

    /// a += c·b, for one element `c`.
    pub fn add_scaled(&self, a: &mut [u64], b: &[u64], c: &[u64]) {
        with_workspace!(self, |space, width| for (a, b) in
            a.chunks_exact_mut(width).zip(b.chunks_exact(width))
        {
            space.wide[..width].copy_from_slice(a);
            space.add_product(b, &c[..width]);
            space.take(a);
        })
    }

    /// `out` = Σ a_i·b_i.
    pub fn dot(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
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
        with_workspace!(self, |space, width| for (i, out) in out.chunks_exact_mut(width).enumerate() {
            for (j, word) in space.wide.iter_mut().enumerate() {
                *word =
                    field(source, start + i * stride + 64 * j, (2 * self.degree - 1).saturating_sub(64 * j));
            }
            space.take(out);
        })
    }

    /// Sets `out` to the inverse of the nonzero element `c`, if f is irreducible.
    pub fn invert(&self, out: &mut [u64], c: &[u64]) {
        match self.degree / 64 {
            0 => self.invert_in(1, &mut [0; 4], out, c),
            1 => self.invert_in(2, &mut [0; 8], out, c),
            2 => self.invert_in(3, &mut [0; 12], out, c),
            words => self.invert_in(words + 1, &mut [0; 4 * (MAX_WIDTH + 1)], out, c),
        }
    }

    /// Euclid's algorithm on rows of a remainder and its cofactor, each of `words` words.
    #[inline(always)]
    fn invert_in(&self, words: usize, scratch: &mut [u64], out: &mut [u64], c: &[u64]) {
        let (mut upper, mut lower) = scratch[..4 * words].split_at_mut(2 * words);
        upper[..self.tail.len()].copy_from_slice(&self.tail);
        upper[words - 1] |= 1 << (self.degree % 64);
        lower[..c.len()].copy_from_slice(c);
        lower[words] = 1;
        let (mut long, mut short) = (self.degree + 1, bit_len(c));
        while short > 1 {
            // No bit is shifted out of the remainder, so the row moves as one.
            let (shift, mut carry) = (long - short, 0);
            for (to, &from) in upper[shift / 64..].iter_mut().zip(&*lower) {
                *to ^= from << (shift % 64) | carry;
                carry = from >> 1 >> (63 - shift % 64);
            }
            long = bit_len(&upper[..words]);
            if long < short {
                (upper, lower, long, short) = (lower, upper, short, long);
            }
        }
        out.copy_from_slice(&lower[words..][..out.len()]);
    }
}

/// The `len` bits of `source` from `start` on, or the first 64 of them. Bits past its end read as zero.
#[inline(always)]
pub fn field(source: &[u64], start: usize, len: usize) -> u64 {
    let word = |i: usize| u128::from(source.get(i).copied().unwrap_or(0));
    let bits = ((word(start / 64 + 1) << 64 | word(start / 64)) >> (start % 64)) as u64;
    if len < 64 { bits & ((1 << len) - 1) } else { bits }
}
