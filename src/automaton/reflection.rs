//! Null boundaries under a rule (a, b, a), such as rules 90 and 150, in O(M(n) log t) over any base.
//!
//! On a ring of 2n + 2 cells, the state (0, c, 0, -c reversed) keeps that form under such a rule, so its two zeros
//! act as the boundaries. As a polynomial it is a multiple of x² - 1. To undo a step it is therefore enough to
//! invert T modulo h = 1 + x² + … + x^2n, which is possible exactly if the automaton is reversible.

use super::periodic;
use crate::error::Result;
use crate::integer::Int;
use crate::laurent::Laurent;
use crate::limits::MAX_DEGREE;
use crate::options::Options;
use crate::poly::Poly;
use crate::ring::Ring;

pub fn applies(rule: &Laurent, n: usize) -> bool {
    let band = rule.poly().vector();
    rule.low() == -1 && band.len() == 3 && band.get(0) == band.get(2) && n < MAX_DEGREE / 2
}

pub fn run(rule: &Laurent, n: usize, state: &Poly, steps: &Int, options: &Options) -> Result<Poly> {
    let base = rule.base();
    let ring = Ring::cyclic(base, 2 * n + 2)?;
    let mut step = periodic::first_row(&ring, rule)?;
    if steps.sign() < 0 {
        let mut h = base.zeros(2 * n + 1)?;
        (0..=n).for_each(|i| h.set(2 * i, base.one()));
        step = Ring::new(&Poly::new(base, h))?.invert(&step, options)?;
    }
    let mut mirrored = state.vector().shifted_up(1)?;
    base.add_scaled_at(&mut mirrored, &state.vector().reversed(n)?, base.minus_one(), n + 2)?;
    let power = ring.quotient().pow(step.vector(), steps.0.magnitude())?;
    Ok(Poly::new(base, ring.quotient().mul(&power, &mirrored)?.slice(1..n + 1)?))
}
