//! Euclid's algorithm over F_2, by Lehmer's method.
//!
//! The top two words of the remainders give a matrix of single words that lowers the degree by about 60, and one
//! pass applies it to the remainders and the cofactors. A gcd with one cofactor costs about 2.4n² word products
//! for n words, at the full width of the vector unit.

mod column;
mod window;

use std::hint::select_unpredictable as select;

pub(super) use column::Column;
pub(super) use window::compose;
use window::{HALF_REACH, Jump};

use super::binary_division::word_reciprocal;
use super::bits;
use super::clmul::{self, add_row};
use super::cutoffs::BOTH_ENDS_DEGREE;
use crate::error::Result;
use crate::runtime::control;
use crate::runtime::memory::{self, Aligned};
use crate::simd::{Carryless, MAX_WORDS, compiled, dispatch, vectorised};

/// Zero words below each remainder, so that its top bits can be read at any degree.
const MARGIN: usize = MAX_WORDS;

/// The largest degree for [`invert_short`].
pub const MAX_SHORT_DEGREE: usize = 1 << 12;

/// Hands `read` the rows of the matrix that takes (a, b) to the consecutive remainders of which only the first has
/// at least the degree `floor`. `a` has the given `degree`, which is at least `floor`, and `b` has a lower one.
pub fn steps<T>(
    [a, b]: [&[u64]; 2],
    degree: usize,
    floor: usize,
    read: impl FnOnce([[&[u64]; 2]; 2]) -> Result<T>,
) -> Result<T> {
    let mut space = Aligned::zeros(6 * run(degree))?;
    let [remainders, left, right] = Column::carve(&mut space);
    let mut state = Lehmer::new(remainders, [a, b], degree, [left.unit(0), right.unit(1)]);
    dispatch!(Carryless, s => state.reduce(s, floor, 0))?;
    let [left, right] = &state.cofactors;
    let len = (degree - state.degree) / 64 + 1;
    read([[&left.x[..len], &right.x[..len]], [&left.y[..len], &right.y[..len]]])
}

/// Hands `read` the gcd g and the least t with t·b ≡ g modulo a. `a` has the given `degree`, and `b` a lower one.
pub fn gcd<T>(
    [a, b]: [&[u64]; 2],
    degree: usize,
    read: impl FnOnce(&[u64], &[u64]) -> Result<T>,
) -> Result<T> {
    let mut space = Aligned::zeros(4 * run(degree))?;
    let [remainders, cofactor] = Column::carve(&mut space);
    let mut state = Lehmer::new(remainders, [a, b], degree, [cofactor.unit(1)]);
    let defer = if degree < BOTH_ENDS_DEGREE.get() { 0 } else { degree / 2 };
    dispatch!(Carryless, s => {
        state.reduce(s, 0, defer)?;
        state.join_deferred(s)?;
    });
    let len = (degree - state.degree) / 64 + 1;
    read(&state.remainders.x[MARGIN..][..=state.degree / 64], &state.cofactors[0].x[..len])
}

/// The same for a nonzero `b` and an `a` of a higher degree, each in one word.
pub fn gcd_of_words(a: u64, b: u64) -> [u64; 2] {
    vectorised!({
        // A remainder is kept moved up to the top of its word, by its depth, and its cofactor turned as far. Adding two
        // rows then needs no alignment, and is the same whichever is the divisor.
        let row = |remainder: u64, cofactor: u64, depth: u32| {
            let fall = remainder.leading_zeros();
            (remainder.wrapping_shl(fall), cofactor.rotate_left(fall), depth + fall)
        };
        let mut kept = row(a, 0, 0);
        let mut new = row(b, 1, 0);
        while new.2 < 63 {
            let swap = new.2 > kept.2;
            let next = row(kept.0 ^ new.0, kept.1 ^ new.1, select(swap, kept.2, new.2));
            kept = (select(swap, new.0, kept.0), select(swap, new.1, kept.1), select(swap, new.2, kept.2));
            new = next;
        }
        let last = if new.2 == 63 { new } else { kept };
        [last.0 >> last.2, last.1.rotate_right(last.2)]
    })
}

/// Sets `out` to the inverse of `b` modulo the irreducible `a` of the given `degree`, which is at most
/// [`MAX_SHORT_DEGREE`]. It works on the stack and reports no progress, so it cannot fail.
pub fn invert_short(out: &mut [u64], [a, b]: [&[u64]; 2], degree: usize) {
    #[repr(align(64))]
    struct Space([u64; 4 * run(MAX_SHORT_DEGREE)]);
    let mut space = Space([0; _]);
    let [remainders, cofactor] = Column::carve(&mut space.0[..4 * run(degree)]);
    let mut state = Lehmer::new(remainders, [a, b], degree, [cofactor.unit(1)]);
    control::unreported(|| dispatch!(Carryless, s => state.reduce(s, 0, 0)))
        .expect("nothing is deferred or reported");
    out.copy_from_slice(&state.cofactors[0].x[..out.len()]);
}

/// The words set aside for each polynomial: the margin, the words up to its degree, and one for a carry.
const fn run(degree: usize) -> usize {
    MARGIN + (degree / 64 + 2).next_multiple_of(MAX_WORDS)
}

/// Two consecutive remainders and `C` columns of their cofactors.
struct Lehmer<'a, const C: usize> {
    remainders: Column<'a>,
    /// The degrees of the input and of the first remainder.
    start: usize,
    degree: usize,
    cofactors: [Column<'a>; C],
    /// The last jumps, which the cofactors have not taken.
    deferred: Vec<Jump>,
}

impl<'a, const C: usize> Lehmer<'a, C> {
    fn new(remainders: Column<'a>, [a, b]: [&[u64]; 2], degree: usize, cofactors: [Column<'a>; C]) -> Self {
        debug_assert!(bits::bit_len(a) == degree + 1 && bits::bit_len(b) <= degree);
        remainders.x[MARGIN..][..a.len()].copy_from_slice(a);
        remainders.y[MARGIN..][..b.len()].copy_from_slice(b);
        Self { remainders, start: degree, degree, cofactors, deferred: Vec::new() }
    }

    /// Runs until the second remainder is below the degree `floor`, deferring the jumps below the degree `defer`.
    fn reduce<S: Carryless>(&mut self, s: S, floor: usize, defer: usize) -> Result<()> {
        compiled!(s, {
            loop {
                let degree = self.degree;
                let Column { x: a, y: b } = &self.remainders;
                let top_a = leading(a, degree);
                let top_b = leading(b, degree);
                if top_b.leading_zeros() as usize > (degree - floor).min(HALF_REACH as usize) {
                    match bits::bit_len(&b[MARGIN..][..=degree / 64]).checked_sub(1) {
                        Some(next) if next >= floor => self.divide(s, next)?,
                        _ => return Ok(()),
                    }
                    continue;
                }
                let jump = window::jump(s, top_a, top_b, degree - floor);
                // No bit below 2·floor - degree can reach a quotient that is still to come.
                let lowest = (2 * floor).saturating_sub(degree);
                self.remainders.apply(s, jump.matrix, 64 * MARGIN + lowest, 64 * MARGIN + degree);
                self.degree -= jump.drop as usize;
                if degree < defer {
                    memory::push(&mut self.deferred, jump)?;
                } else {
                    for column in &mut self.cofactors {
                        column.apply(s, jump.matrix, 0, self.start - self.degree);
                    }
                }
                control::tick(128 + self.start / 128)?;
            }
        })
    }

    /// The degree of the second cofactors, at most.
    fn cofactor_degree(&self) -> usize {
        self.start - self.degree - self.deferred.iter().map(|jump| jump.drop as usize).sum::<usize>()
    }

    /// One step with a long quotient, a word of it at a time. The second remainder has the degree `next`.
    #[inline(never)]
    fn divide<S: Carryless>(&mut self, s: S, next: usize) -> Result<()> {
        compiled!(s, {
            let mut reached = self.cofactor_degree();
            for jump in self.deferred.drain(..) {
                reached += jump.drop as usize;
                for column in &mut self.cofactors {
                    column.apply(s, jump.matrix, 0, reached);
                }
                control::tick(reached / 128)?;
            }
            let Column { x: a, y: b } = &mut self.remainders;
            let reciprocal = word_reciprocal(s, (leading(b, next) >> 64) as u64);
            for i in (0..=(self.degree - next) / 64).rev() {
                let top = (leading(a, next + 64 * i + 63) >> 64) as u64;
                if top != 0 {
                    let quotient = (s.word_product(top, reciprocal) >> 63) as u64;
                    add_row(s, &mut a[MARGIN + i..], &b[MARGIN..][..=next / 64], quotient);
                    for Column { x, y } in &mut self.cofactors {
                        add_row(s, &mut x[i..], &y[..=reached / 64], quotient);
                    }
                    control::tick(16 + (next + reached) / 128)?;
                }
            }
            self.remainders.swap();
            self.cofactors.iter_mut().for_each(Column::swap);
            self.degree = next;
            Ok(())
        })
    }
}

impl Lehmer<'_, 1> {
    /// Brings the first cofactor up to date. That needs only the top row of the product of the deferred matrices,
    /// which grows from nothing when they are taken last to first.
    fn join_deferred<S: Carryless>(&mut self, s: S) -> Result<()> {
        if self.deferred.is_empty() {
            return Ok(());
        }
        let held = self.cofactor_degree();
        let mut space = Aligned::zeros(2 * run(self.start - self.degree - held))?;
        let [row] = Column::carve(&mut space);
        let mut row = row.unit(0);
        let mut reached = 0;
        compiled!(s, {
            for &Jump { matrix: [[p, q], [r, t]], drop } in self.deferred.iter().rev() {
                reached += drop as usize;
                row.apply(s, [[p, r], [q, t]], 0, reached);
                control::tick(reached / 128)?;
            }
            Result::<()>::Ok(())
        })?;
        let [Column { x, y }] = &mut self.cofactors;
        let short = reached / 64 + 1;
        let long = held / 64 + 1;
        let mut product = memory::zeros(short + long)?;
        clmul::multiply(&mut product, &row.x[..short], &x[..long])?;
        x[..product.len()].copy_from_slice(&product);
        clmul::multiply(&mut product, &row.y[..short], &y[..long])?;
        bits::xor_shifted(x, &product, 0);
        Ok(())
    }
}

/// The 128 bits of a remainder that end at `degree`.
#[inline(always)]
fn leading(run: &[u64], degree: usize) -> u128 {
    let words = &run[MARGIN + degree / 64 - 2..][..3];
    let spare = 63 - degree % 64;
    let word = |i: usize| u128::from(words[i] << spare | words[i - 1] >> 1 >> (63 - spare));
    word(2) << 64 | word(1)
}
