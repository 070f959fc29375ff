//! Divsteps over F_3 in variable time, in about half the registers that [those for secrets](crate::kernel::secret) take.
//!
//! There the cofactors start n places above the remainders, since they come down one place a step. But the remainders
//! shrink as the cofactors grow, so together they have about n coefficients. Here the gap between them is short, and is
//! opened again whenever it has closed.

use crate::error::Result;
use crate::kernel::bits;
use crate::kernel::secret::{TernaryState, invert_ternary};
use crate::simd::{Bitwise, MAX_WORDS, dispatch};

/// The registers leave a gap of at least this many places, or an eighth of n.
const LEAST_GAP: usize = 160;
/// A gap that allows fewer steps than this is not worth opening.
const LEAST_STEPS: usize = 16;

/// Sets `out` to the inverse of `a` modulo `h`, and returns whether there is one. `a` and `out` have n coefficients.
pub fn invert(out: &mut [u64], a: &[u64], h: &[u64]) -> Result<bool> {
    match dispatch!(Bitwise, s => in_few_registers(s, out, a, h))? {
        Some(is_unit) => Ok(is_unit),
        None => Ok(invert_ternary(out, a, h)? != 0),
    }
}

/// `None` if no register would be saved, or if a long quotient has filled the gap.
fn in_few_registers<S: Bitwise>(s: S, out: &mut [u64], a: &[u64], h: &[u64]) -> Result<Option<bool>> {
    let n = a.len();
    let register = 64 * S::WORDS;
    let count = (n + LEAST_GAP.max(n / 8)).div_ceil(register).max(2);
    if count * register > 2 * n {
        return Ok(None);
    }
    let mut state = TernaryState::new(s, [a, h], count, count * register - 1)?;
    let mut left = 2 * n - 1;
    while left > 0 {
        let steps = open_gap(&mut state).min(left);
        if steps < LEAST_STEPS.min(left) {
            return Ok(None);
        }
        state.run(steps)?;
        left -= steps;
    }
    Ok(Some(state.finish(out) != 0))
}

/// Moves the cofactors up as far as they go, and returns how many steps they can take before they meet the remainders.
fn open_gap<S: Bitwise>(state: &mut TernaryState<S>) -> usize {
    // Bit b of any register is one of the K coefficients from bK on, so the parts are told apart by b alone.
    let count = state.count;
    let boundary = state.place / count;
    let mut used = [0; MAX_WORDS];
    for trits in state.polynomials().chunks_exact(2 * S::WORDS) {
        used.iter_mut().zip(&trits[..S::WORDS]).for_each(|(used, nonzero)| *used |= nonzero);
    }
    let rise = 64 * S::WORDS - bits::bit_len(&used).max(boundary + 1);
    bits::cut(&mut used, boundary);
    if rise > 0 {
        for plane in state.polynomials().chunks_exact_mut(S::WORDS) {
            raise(plane, boundary, rise);
        }
    }
    state.place += rise * count;
    state.place.saturating_sub(bits::bit_len(&used) * count)
}

/// Moves the bits from `boundary` on up by `rise` places. Those that leave the top are dropped.
#[inline(always)]
fn raise(plane: &mut [u64], boundary: usize, rise: usize) {
    let below = |i: usize| !u64::MAX.unbounded_shl(boundary.saturating_sub(64 * i) as u32);
    let mut upper = [0; 2 * MAX_WORDS];
    for (i, word) in plane.iter().enumerate() {
        upper[MAX_WORDS + i] = word & !below(i);
    }
    for (i, word) in plane.iter_mut().enumerate() {
        *word = *word & below(i) | bits::window(&upper, 64 * (MAX_WORDS + i) - rise);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simd::at_each_level;
    use crate::testing::Rng;

    /// The kernel for secrets is checked against Euclid's algorithm, and never moves its cofactors.
    #[test]
    fn few_registers_give_the_same_inverse_or_give_up() {
        let mut rng = Rng(1);
        let mut outcomes = [0; 3];
        for n in [200, 255, 256, 511, 512, 513, 677, 761, 864, 865, 1500, 3700] {
            // The top `zeros` coefficients of a make a long first quotient.
            for zeros in [0, 0, 0, 1, 40, n / 4, n - 3, n] {
                let mut draw = |len: usize| (0..len).map(|_| rng.below(3)).collect::<Vec<_>>();
                let a = [draw(n - zeros), vec![0; zeros]].concat();
                let h = [draw(n), vec![1]].concat();
                let mut expected = vec![0; n];
                let is_unit = invert_ternary(&mut expected, &a, &h).unwrap() != 0;
                at_each_level(|level| {
                    let mut out = vec![9; n];
                    let outcome = dispatch!(Bitwise, s => in_few_registers(s, &mut out, &a, &h)).unwrap();
                    outcomes[outcome.map_or(2, usize::from)] += 1;
                    assert!(outcome.is_none_or(|found| found == is_unit), "{level}, {n}, {zeros}");
                    assert_eq!(invert(&mut out, &a, &h), Ok(is_unit));
                    assert!(!is_unit || out == expected, "{level}, {n}, {zeros}");
                });
            }
        }
        assert!(outcomes.iter().all(|&count| count >= 10), "{outcomes:?}");
    }
}
