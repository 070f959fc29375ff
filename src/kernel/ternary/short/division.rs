//! Quotients, series and products modulo h, one coefficient at a time, as in a shift register.

use super::{masks, pack, unpack};
use crate::kernel::ternary::trits::{add, mul, sub};
use crate::simd::{Bitwise, compiled, dispatch, portable::Word};

pub const MAX_DIVISOR_DEGREE: usize = 320;
/// The most coefficients of a quotient or a series, since they are found with no chance to cancel.
pub const MAX_QUOTIENT: usize = 1 << 18;

/// Planes that start at the top bit of their first word, and run downwards.
type Window = [[u64; 2]; MAX_DIVISOR_DEGREE / 64];

/// The `coefficients` from the last to the first.
#[inline(always)]
fn from_the_top<S: Bitwise>(s: S, coefficients: &[u64]) -> Window {
    let mut window = [[0; 2]; _];
    for (word, piece) in window.iter_mut().zip(coefficients.rchunks(64)) {
        let [nonzero, sign] = pack(s, piece);
        *word = [nonzero << (64 - piece.len()), sign << (64 - piece.len())];
    }
    window
}

/// One division by a polynomial of this `degree`, as a register that shifts up.
struct Register {
    degree: usize,
    /// The divisor without its leading term, and the mask of whether that is -1.
    taps: Window,
    sign: u64,
    rest: Window,
}

impl Register {
    /// Takes in each coefficient of `run`, and puts one of the quotient in its place.
    #[inline(always)]
    fn shift<'a>(&mut self, run: impl Iterator<Item = &'a mut u64>) {
        match self.degree.div_ceil(64) {
            ..=1 => self.shift_in::<1>(run),
            2 => self.shift_in::<2>(run),
            3 => self.shift_in::<3>(run),
            4 => self.shift_in::<4>(run),
            _ => self.shift_in::<5>(run),
        }
    }

    #[inline(always)]
    fn shift_in<'a, const WORDS: usize>(&mut self, run: impl Iterator<Item = &'a mut u64>) {
        let entry = self.degree.wrapping_neg() % 64;
        let mut rest: [_; WORDS] = std::array::from_fn(|i| self.rest[i]);
        for c in run {
            let top = [(rest[0][0] as i64 >> 63) as u64, (rest[0][1] as i64 >> 63) as u64 ^ self.sign];
            let mut carry = [(*c + 1) >> 1 << entry, *c >> 1 << entry];
            for (word, &taps) in rest.iter_mut().zip(&self.taps).rev() {
                let raised = [word[0] << 1 | carry[0], word[1] << 1 | carry[1]];
                carry = [word[0] >> 63, word[1] >> 63];
                *word = sub(Word, raised, mul(Word, taps, top));
            }
            // The sign of a zero is arbitrary, and must not meet the next coefficient on its way in.
            rest[WORDS - 1][1] &= u64::MAX << entry;
            *c = (top[0] & 1) << (top[1] & 1);
        }
        self.rest[..WORDS].copy_from_slice(&rest);
    }
}

/// [`divide`] for up to 64 coefficients. The dividend turns in its word, so each coefficient of the quotient
/// comes in at the bottom as it leaves the top.
#[inline(always)]
fn divide_in_words<S: Bitwise>(s: S, [quotient, remainder]: [&mut [u64]; 2], a: &[u64], b: &[u64]) {
    let degree = remainder.len();
    // b is made monic by a sign, and its top is shifted out.
    let sign = masks(b[degree])[1];
    let [nonzero, negative] = pack(s, &b[..degree]).map(|plane| plane << 1 << (63 - degree));
    let mut rest = pack(s, a).map(|plane| plane << (64 - a.len()));
    for _ in 0..quotient.len() {
        let top = rest.map(|plane| (plane as i64 >> 63) as u64);
        rest = sub(Word, rest.map(|plane| plane.rotate_left(1)), mul(Word, [nonzero, negative ^ sign], top));
    }
    unpack(s, quotient, [rest[0], rest[1] ^ sign]);
    unpack(s, remainder, rest.map(|plane| plane >> 1 >> (63 - degree)));
}

/// Fills `quotient` and `remainder`, which are together as long as `a`. The remainder has 1 to [`MAX_DIVISOR_DEGREE`]
/// coefficients, and the trimmed `b` has one more.
pub fn divide([quotient, remainder]: [&mut [u64]; 2], a: &[u64], b: &[u64]) {
    if a.len() <= 64 {
        return with_token!(s => divide_in_words(s, [quotient, remainder], a, b));
    }
    let degree = remainder.len();
    let (low, high) = a.split_at(quotient.len());
    quotient.copy_from_slice(low);
    with_token!(s => {
        let taps = from_the_top(s, &b[..degree]);
        let mut register = Register { degree, taps, sign: masks(b[degree])[1], rest: from_the_top(s, high) };
        register.shift(quotient.iter_mut().rev());
        for (out, [nonzero, sign]) in remainder.rchunks_mut(64).zip(register.rest) {
            let spare = 64 - out.len();
            unpack(s, out, [nonzero >> spare, sign >> spare]);
        }
    })
}

/// Fills the zeroed `out` with 1/f. `f` does not start with zero, and has a degree up to [`MAX_DIVISOR_DEGREE`].
pub fn series(out: &mut [u64], f: &[u64]) {
    with_token!(s => {
        let mut register = Register { degree: f.len() - 1, taps: [[0; 2]; _], sign: masks(f[0])[1], rest: [[0; 2]; _] };
        for (word, piece) in register.taps.iter_mut().zip(f[1..].chunks(64)) {
            let [nonzero, sign] = pack(s, piece);
            *word = [nonzero.reverse_bits(), sign.reverse_bits()];
        }
        register.rest[0] = [1 << 63, 0];
        register.shift(out.iter_mut());
    })
}

/// A monic h of degree n from 1 to [`MAX_MODULUS_DEGREE`], without its leading term and moved up to the top of a word.
pub struct ShortModulus([u64; 2]);

pub const MAX_MODULUS_DEGREE: usize = 64;

impl ShortModulus {
    /// `low` is the n lower coefficients of h.
    pub fn new(low: &[u64]) -> Self {
        Self(pack(Word, low).map(|plane| plane << (64 - low.len())))
    }

    /// Fills the n words of `out` with a·b modulo h, by Horner's rule. Each operand has up to n coefficients.
    pub fn mul(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        with_token!(s => {
                    let top_masks = |planes: [u64; 2]| planes.map(|plane| (plane as i64 >> 63) as u64);
            let spare = 64 - out.len();
            let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
            let factor = pack(s, long).map(|plane| plane << spare);
            let mut sum = [0; 2];
            for &c in short.iter().rev() {
                // The two terms that do not wait for the top of the sum are added first.
                let shifted = add(Word, sum.map(|plane| plane << 1), mul(Word, factor, masks(c)));
                sum = sub(Word, shifted, mul(Word, self.0, top_masks(sum)));
            }
            unpack(s, out, sum.map(|plane| plane >> spare));
        })
    }
}
