//! Long division over F_2, a word of the quotient at a time. That word is the next one of what is left, times the
//! inverse of the divisor to 64 places.

use super::bits;
use super::clmul::add_row;
use crate::error::Result;
use crate::runtime::control;
use crate::simd::{Carryless, compiled, dispatch};

/// A longer row is multiplied in registers. A shorter one would wait for its own partial stores.
const SCALAR_ROW: usize = 8;
/// This many words of a quotient are found between two chances to cancel.
const PIECE: usize = 1 << 8;

/// 1/f modulo x^64, for an odd `f`. Newton's step is g → f·g², and f is its own inverse modulo x².
#[inline(always)]
fn word_series<S: Carryless>(s: S, f: u64) -> u64 {
    let f = s.splat(f);
    let mut inverse = f;
    for _ in 0..5 {
        inverse = s.clmul::<0>(f, s.clmul::<0>(inverse, inverse));
    }
    let mut low = [0];
    s.store_partial(&mut low, inverse);
    low[0]
}

/// The quotient of x^126 by a word whose top bit is set.
#[inline(always)]
pub(super) fn word_reciprocal<S: Carryless>(s: S, divisor: u64) -> u64 {
    word_series(s, divisor.reverse_bits()).reverse_bits()
}

/// Adds as much of c·`a` as fits to `out`.
#[inline(always)]
fn add_multiple<S: Carryless>(s: S, out: &mut [u64], a: &[u64], c: u64) {
    if a.len().min(out.len()) > SCALAR_ROW {
        return add_row(s, out, a, c);
    }
    let mut carry = 0;
    for (out, &word) in out.iter_mut().zip(a) {
        let product = s.word_product(word, c);
        *out ^= product as u64 ^ carry;
        carry = (product >> 64) as u64;
    }
    if let Some(top) = out.get_mut(a.len()) {
        *top ^= carry;
    }
}

/// Sets the zeroed `out` to the start of 1/f, whose constant term is 1.
pub fn series(out: &mut [u64], f: &[u64]) -> Result<()> {
    dispatch!(Carryless, s => compiled!(s, {
        let inverse = word_series(s, f[0]);
        out[0] = 1;
        for i in 0..out.len() {
            let word = s.word_product(out[i], inverse) as u64;
            add_multiple(s, &mut out[i..], f, word);
            out[i] = word;
            if i % PIECE == PIECE - 1 {
                control::tick(PIECE * (8 + f.len().min(out.len())))?;
            }
        }
        Ok(())
    }))
}

/// Fills `quotient` with that of `rest` by `b`, which has this `degree`, and leaves the remainder in `rest`.
pub fn divide(quotient: &mut [u64], rest: &mut [u64], b: &[u64], degree: usize) -> Result<()> {
    let top = if degree < 63 { b[0] << (63 - degree) } else { bits::window(b, degree - 63) };
    dispatch!(Carryless, s => compiled!(s, {
        let reciprocal = word_reciprocal(s, top);
        let mut work = 0;
        for (i, word) in quotient.iter_mut().enumerate().rev() {
            *word = (s.word_product(bits::window(rest, degree + 64 * i), reciprocal) >> 63) as u64;
            add_multiple(s, &mut rest[i..], b, *word);
            work += 8 + b.len();
            if work > PIECE * PIECE {
                control::tick(std::mem::take(&mut work))?;
            }
        }
        Ok(())
    }))
}
