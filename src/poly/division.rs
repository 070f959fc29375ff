//! Power series inverses and division with remainder, both in O(M(n)).
//!
//! If fg ≡ 1 modulo x^k, then g - g(fg - 1) is the inverse modulo x^2k. Reversing the coefficients turns a
//! quotient into the product of the dividend with such an inverse.

use super::{Products, mul};
use crate::base::{Base, Stop, Vector};
use crate::error::Result;
use crate::kernel::cutoffs;

/// The first `len` ≥ 1 coefficients of 1/f, if the constant term of `f` is a unit.
pub fn series_inverse(base: &Base, f: &Vector, len: usize) -> Result<Option<Vector>> {
    let Some(first) = base.try_inv(&f.get(0))? else { return Ok(None) };
    let used = f.used();
    let mut steps = len.next_power_of_two().ilog2();
    let mut inverse = match base.arith().long_division() {
        Some(kernel) => {
            let is_quadratic = |steps: &u32| used.min(len.div_ceil(1 << steps)) < kernel.cutoff();
            steps = (0..steps).find(is_quadratic).unwrap_or(steps);
            kernel.series(f, &first, len.div_ceil(1 << steps))?
        }
        None => base.constant(&first)?,
    };
    for halvings in (0..steps).rev() {
        let known = inverse.len();
        let wanted = len.div_ceil(1 << halvings);
        let head = f.slice(0..used.min(wanted))?;
        let fresh = wanted - known;
        let mut correction = if head.len() < known / 2 {
            // Only the top of g meets a short f above x^known.
            let start = known - head.len();
            let error = mul(base, &head, &inverse.slice(start..known)?)?.shifted_down(known - start)?;
            mul(base, &error, &inverse)?
        } else {
            // What wraps around lands on the coefficients of fg that are already known.
            let products = Products::cyclic(base, wanted, known, 1)?;
            let g = products.prepare(&inverse)?;
            let error = products.sum(&[(&g, &products.prepare(&head)?)], known..wanted)?;
            products.sum(&[(&g, &products.prepare(&error)?)], 0..fresh)?
        };
        correction.resize(fresh)?;
        base.add_scaled_at(&mut inverse, &correction, base.minus_one(), known)?;
    }
    Ok(Some(inverse))
}

/// The quotient of x^(deg b + `len` - 1) by `b`, which has `len` coefficients. `b` is not zero.
pub fn reciprocal(base: &Base, b: &Vector, len: usize) -> Result<Vector, Stop> {
    let top = b.shifted_down(b.used().saturating_sub(len))?;
    let series = series_inverse(base, &top.reversed(top.len())?, len)?;
    Ok(series.ok_or_else(|| Stop::ZeroDivisor(b.leading()))?.reversed(len)?)
}

/// The trimmed quotient and remainder of `a` by a nonzero `b`.
#[inline]
pub fn div_rem(base: &Base, a: &Vector, b: &Vector) -> Result<(Vector, Vector), Stop> {
    let used = [a.used(), b.used()];
    let len = (used[0] + 1).saturating_sub(used[1]);
    let kernel = base.arith().long_division();
    let is_long = match kernel {
        Some(kernel) => len.min(used[1]) >= kernel.cutoff(),
        None => len >= cutoffs::NEWTON_DIVISION.get(),
    };
    if is_long && len > 0 {
        return by_reciprocal(base, a.slice(0..used[0])?, &b.slice(0..used[1])?);
    }
    let inverse = base.try_inv(&b.get(used[1] - 1))?.ok_or_else(|| Stop::ZeroDivisor(b.leading()))?;
    let [quotient, remainder] = match kernel {
        Some(kernel) if len > 0 => kernel.div_rem([a, b], used, &inverse)?,
        _ => by_rows(base, a.slice(0..used[0])?, &b.slice(0..used[1])?, &inverse)?,
    };
    Ok((quotient, remainder.trimmed()))
}

/// Long division of trimmed polynomials, given the `inverse` of the leading coefficient of `b`.
fn by_rows(base: &Base, mut rest: Vector, b: &Vector, inverse: &[u64]) -> Result<[Vector; 2]> {
    let mut quotient = base.zeros((rest.len() + 1).saturating_sub(b.len()))?;
    for i in (0..quotient.len()).rev() {
        let c = base.mul(&rest.get(i + b.len() - 1), inverse);
        quotient.set(i, &c);
        base.add_scaled_at(&mut rest, b, &base.neg(&c), i)?;
    }
    Ok([quotient, rest])
}

/// Divides trimmed polynomials in blocks of the quotient, with the transforms of `b` and its reciprocal kept.
///
/// What a block leaves is shorter than `b`, so its product with `b` may wrap around at any N ≥ deg b. The blocks have
/// up to N/2 coefficients, so that the product that finds one is no longer than that.
fn by_reciprocal(base: &Base, mut rest: Vector, b: &Vector) -> Result<(Vector, Vector), Stop> {
    let degree = b.len() - 1;
    let mut quotient = base.zeros(rest.len() - degree)?;
    let cycle = degree.max(cutoffs::DIVISION_BLOCK.get()).max(2).next_power_of_two();
    let block = quotient.len().div_ceil(quotient.len().div_ceil(cycle / 2));
    let leading = Products::linear(base, block, block, 1)?;
    let mut whole = Products::cyclic(base, cycle, block, 1)?;
    if 4 * (degree + block) <= 3 * cycle || !whole.is_transformed() {
        whole = Products::linear(base, b.len(), block, 1)?;
    }
    let reciprocal = leading.prepare(&reciprocal(base, b, block)?)?;
    let divisor = whole.prepare_wrapped(b)?;
    for start in (0..quotient.len()).step_by(block).rev() {
        let top = rest.slice(start + degree..rest.len())?;
        let part = leading.consume(leading.prepare(&top)?, &reciprocal, block - 1..block - 1 + top.len())?;
        let mut change = whole.consume(whole.prepare(&part)?, &divisor, 0..degree)?;
        base.sub_assign(&mut change, &rest.shifted_down(start + whole.len())?)?;
        rest.truncate(start + degree);
        base.add_scaled_at(&mut rest, &change, base.minus_one(), start)?;
        quotient.place(&part, start);
    }
    rest.truncate(degree);
    Ok((quotient, rest.trimmed()))
}

/// A nonzero `a`, trimmed and divided by its leading coefficient.
pub fn monic(base: &Base, a: Vector) -> Result<Vector, Stop> {
    let inverse = base.try_inv(&a.leading())?.ok_or_else(|| Stop::ZeroDivisor(a.leading()))?;
    Ok(base.scaled(a.trimmed(), &inverse)?)
}
