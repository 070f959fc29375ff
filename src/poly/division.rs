//! Power series inverses and division with remainder, both in O(M(n)).
//!
//! If fg ≡ 1 modulo x^k, then g - g(fg - 1) is the inverse modulo x^2k. Reversing the coefficients turns a
//! quotient into the product of the dividend with such an inverse.

use super::{Products, mul};
use crate::base::{Base, Stop, Vector};
use crate::error::Result;
use crate::kernel::cutoffs;

/// Runs `work` on the inverse of coefficient `i` of `a`, if that is a unit. It is usually 1, and then nothing is copied.
#[inline(always)]
fn with_inverse<T>(
    base: &Base,
    a: &Vector,
    i: usize,
    work: impl FnOnce(&[u64]) -> Result<T>,
) -> Result<Option<T>> {
    let mut found = None;
    if !a.has_at(i, base.one()) {
        found = base.try_inv(&a.get(i))?;
        if found.is_none() {
            return Ok(None);
        }
    }
    work(found.as_ref().unwrap_or(base.one())).map(Some)
}

/// The first `len` ≥ 1 coefficients of 1/f, if the constant term of `f` is a unit.
#[inline(always)]
pub fn series_inverse(base: &Base, f: &Vector, len: usize) -> Result<Option<Vector>> {
    let used = f.used().min(len);
    let Some(kernel) = base.arith().long_division().filter(|kernel| used < kernel.cutoff()) else {
        return by_newton(base, f, len);
    };
    let mut series = base.zeros(len)?;
    let head = &f.words()[..base.layout().words(used)];
    if with_inverse(base, f, 0, |inverse| kernel.series(series.words_mut(), head, inverse))?.is_none() {
        return Ok(None);
    }
    // This clears the spare bits of a packed vector.
    series.truncate(len);
    Ok(Some(series))
}

fn by_newton(base: &Base, f: &Vector, len: usize) -> Result<Option<Vector>> {
    let used = f.used();
    let cutoff = base.arith().long_division().map_or(0, |kernel| kernel.cutoff());
    let most = len.next_power_of_two().ilog2();
    let steps = (1..most).find(|steps| len.div_ceil(1 << steps) < cutoff).unwrap_or(most);
    let start = match len.div_ceil(1 << steps) {
        1 => base.try_inv(&f.get(0))?.map(|first| base.constant(&first)).transpose()?,
        known => series_inverse(base, f, known)?,
    };
    let Some(mut inverse) = start else { return Ok(None) };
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
pub fn div_rem(base: &Base, a: &Vector, b: &Vector) -> Result<(Vector, Vector), Stop> {
    let out = untrimmed_div_rem(base, a, b)?.ok_or_else(|| Stop::ZeroDivisor(b.leading()))?;
    Ok(out.map(Vector::trimmed).into())
}

/// The same, or `None` if the leading coefficient of `b` is no unit. It is inlined, since handing two vectors back
/// through each caller would take as long as a short division.
#[inline(always)]
pub fn untrimmed_div_rem(base: &Base, a: &Vector, b: &Vector) -> Result<Option<[Vector; 2]>> {
    let used = [a.used(), b.used()];
    let degree = used[1] - 1;
    let len = used[0].saturating_sub(degree);
    let kernel = base.arith().long_division();
    let Some(kernel) = kernel.filter(|kernel| len > 0 && len.min(used[1]) < kernel.cutoff()) else {
        return without_kernel(base, a, b);
    };
    let mut quotient = base.zeros(len)?;
    let mut rest = base.zeros(used[0])?;
    let pair = [&a.words()[..rest.words().len()], &b.words()[..base.layout().words(used[1])]];
    let out = [quotient.words_mut(), rest.words_mut()];
    if with_inverse(base, b, degree, |inverse| kernel.div_rem(out, pair, degree, inverse))?.is_none() {
        return Ok(None);
    }
    rest.truncate(degree);
    Ok(Some([quotient, rest]))
}

fn without_kernel(base: &Base, a: &Vector, b: &Vector) -> Result<Option<[Vector; 2]>> {
    let [a, b] = [a.slice(0..a.used())?, b.slice(0..b.used())?];
    let len = (a.len() + 1).saturating_sub(b.len());
    let is_long =
        len > 0 && (base.arith().long_division().is_some() || len >= cutoffs::NEWTON_DIVISION.get());
    with_inverse(base, &b, b.len() - 1, |inverse| {
        if is_long { by_reciprocal(base, a, &b) } else { by_rows(base, a, &b, inverse) }
    })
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

/// The same in blocks of the quotient, with the transforms of `b` and its reciprocal kept.
///
/// What a block leaves is shorter than `b`, so its product with `b` may wrap around at any N ≥ deg b. The blocks have
/// up to N/2 coefficients, so that the product that finds one is no longer than that.
fn by_reciprocal(base: &Base, mut rest: Vector, b: &Vector) -> Result<[Vector; 2]> {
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
    Ok([quotient, rest])
}

/// A nonzero `a`, trimmed and divided by its leading coefficient.
pub fn monic(base: &Base, a: Vector) -> Result<Vector, Stop> {
    let inverse = base.try_inv(&a.leading())?.ok_or_else(|| Stop::ZeroDivisor(a.leading()))?;
    Ok(base.scaled(a.trimmed(), &inverse)?)
}
