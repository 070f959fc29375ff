//! Greatest common divisors in O(M(n) log n), over a field or as if over one.
//!
//! The quotients of Euclid's algorithm up to a total degree k depend only on the top 2k + 1 coefficients. Two
//! recursive calls find half of them each, and a 2×2 matrix carries them down. Following van der Hoeven, every
//! product of a call wraps around at one length N > k, so the first matrix is transformed only once.
//!
//! Over Z_m every leading coefficient that is divided by is tested, and one that is no unit stops the run.

use std::ops::Range;

use super::euclid::{GenericEuclid, advance, divide, identity};
use super::tally::Tally;
use super::{Operand, Products, div_rem, monic, mul};
use crate::base::{Base, Euclid, Stop, Transition, Vector};
use crate::error::Result;
use crate::runtime::parallel;

/// The largest drop that transforms of `size` take. It halves evenly, down to 15.
fn drop_for(size: usize) -> usize {
    size * 15 / 16
}

/// Runs `job` on 0 and 1, side by side if results of `len` coefficients repay it.
fn both<T: Send>(len: usize, job: impl Fn(usize) -> Result<T> + Sync) -> Result<[T; 2]> {
    parallel::join(16 * len, || job(0), || job(1)).map(Into::into)
}

/// A matrix of degree `degree`, transformed.
struct Prepared<'a> {
    base: &'a Base,
    products: Products<'a>,
    entries: [[Operand; 2]; 2],
    degree: usize,
}

impl<'a> Prepared<'a> {
    fn new(base: &'a Base, matrix: &Transition, size: usize) -> Result<Self> {
        let degree = matrix[1][1].len() - 1;
        let products = Products::cyclic(base, size, degree + 1, 2)?;
        let entries =
            both(size, |i| Ok([products.prepare(&matrix[i][0])?, products.prepare(&matrix[i][1])?]))?;
        Ok(Self { base, products, entries, degree })
    }

    /// The coefficients in `range` of the matrix times (a, b), as middle products of blocks.
    fn apply(&self, pair: [&Vector; 2], range: Range<usize>) -> Result<[Vector; 2]> {
        let products = &self.products;
        let size = self.products.len();
        let mut out = [self.base.zeros(range.len())?, self.base.zeros(range.len())?];
        for start in range.clone().step_by(size - self.degree) {
            let from = start.saturating_sub(self.degree);
            let end = range.end.min(start + size - self.degree);
            let [a, b] = both(size, |i| products.prepare(&pair[i].slice(from..end)?))?;
            let row = |i: usize| self.row(i, [&a, &b], start - from..end - from);
            out.iter_mut()
                .zip(both(size, row)?)
                .for_each(|(out, block)| out.place(&block, start - range.start));
        }
        Ok(out.map(Vector::trimmed))
    }

    /// The matrix times (a, b), where the results are known to be no longer than the size.
    fn apply_whole(&self, pair: [&Vector; 2]) -> Result<[Vector; 2]> {
        let products = &self.products;
        let len = pair[0].len() - self.degree;
        let [a, b] = both(len, |i| products.prepare_wrapped(pair[i]))?;
        both(len, |i| self.row(i, [&a, &b], 0..len).map(Vector::trimmed))
    }

    fn row(&self, i: usize, [a, b]: [&Operand; 2], range: Range<usize>) -> Result<Vector> {
        self.products.sum(&[(&self.entries[i][0], a), (&self.entries[i][1], b)], range)
    }

    /// `later` times this matrix, where the product is of degree below the size.
    fn followed_by(&self, later: &Transition) -> Result<Transition> {
        let products = &self.products;
        let [top, bottom] = &self.entries;
        both(products.len(), |i| {
            let u = products.prepare(&later[i][0])?;
            let v = products.prepare(&later[i][1])?;
            let len = later[i][1].len().max(later[i][0].len()) + self.degree;
            let entry =
                |j: usize| products.sum(&[(&u, &top[j]), (&v, &bottom[j])], 0..len).map(Vector::trimmed);
            Ok([entry(0)?, entry(1)?])
        })
    }
}

/// Whether the next quotient of the trimmed (a, b) exists and has degree at most `drop`.
pub fn can_step(a: &Vector, b: &Vector, drop: usize) -> bool {
    b.len() > 0 && a.len() - b.len() <= drop
}

/// Runs `work` with the base's own quadratic kernel, or else the generic one.
pub fn with_kernel<T>(base: &Base, work: impl FnOnce(&dyn Euclid) -> T) -> T {
    work(base.arith().euclid().unwrap_or(&GenericEuclid(base)))
}

/// The quadratic base case, with its divisions recorded if there is a `tally`.
fn steps(
    base: &Base,
    [a, b]: [&Vector; 2],
    drop: usize,
    tally: Option<&mut Tally>,
) -> Result<Transition, Stop> {
    let Some(tally) = tally else { return with_kernel(base, |kernel| kernel.steps(a, b, drop)) };
    let mut record = |gap: usize, lead: &[u64], scale: &[u64]| tally.record(gap, lead, scale);
    match with_kernel(base, |kernel| kernel.reported_steps(a, b, drop, &mut record))? {
        Some(matrix) => Ok(matrix),
        None => GenericEuclid(base).tallied_steps(a, b, drop, Some(tally)),
    }
}

/// The matrix of all the quotients of the trimmed (a, b) of total degree at most `drop` ≤ deg a, where deg a > deg b.
/// Each division goes into the `tally`, if there is one.
pub fn half_gcd(
    base: &Base,
    [a, b]: [&Vector; 2],
    drop: usize,
    mut tally: Option<&mut Tally>,
) -> Result<Transition, Stop> {
    let degree = a.len() - 1;
    if !can_step(a, b, drop) {
        return Ok(identity(base)?);
    }
    let spent = degree.saturating_sub(2 * drop);
    if drop <= with_kernel(base, |kernel| kernel.steps_cutoff()).max(1) {
        return steps(base, [&a.shifted_down(spent)?, &b.shifted_down(spent)?], drop, tally);
    }
    let size = (16 * drop).div_ceil(15).next_power_of_two();
    let half = drop_for(size / 2);
    let first = half_gcd(base, [a, b], half, tally.as_deref_mut())?;
    let prepared = Prepared::new(base, &first, size)?;
    let degree = degree - prepared.degree;
    let rest = drop - prepared.degree;
    let [c, d] = prepared.apply([a, b], degree.saturating_sub(2 * rest)..degree + 1)?;
    if !can_step(&c, &d, rest) {
        return Ok(first);
    }
    std::mem::drop(first);
    let second = if rest <= half {
        half_gcd(base, [&c, &d], rest, tally)?
    } else {
        // One quotient straddles the two halves.
        let (quotient, remainder) = divide(base, &c, &d, tally.as_deref_mut())?;
        let mut second = half_gcd(base, [&d, &remainder], rest + 1 - quotient.len(), tally)?;
        advance(base, &mut second, &quotient)?;
        second
    };
    Ok(prepared.followed_by(&second)?)
}

/// The drop with which to go on from a remainder `a`: about half its degree, and one that fills its transforms.
pub fn best_drop(a: &Vector) -> usize {
    drop_for(1 << (2 * a.len() / 3).max(2).ilog2())
}

/// The remainders that a `matrix` from [`half_gcd`] takes its pair to.
pub fn remainders(base: &Base, matrix: &Transition, pair: [&Vector; 2]) -> Result<[Vector; 2]> {
    let degree = matrix[1][1].len() - 1;
    Prepared::new(base, matrix, (pair[0].len() - degree).max(degree + 1))?.apply_whole(pair)
}

/// Runs Euclid's algorithm to its end, handing each matrix to `keep`. Returns the last pair and its gcd and
/// cofactor.
fn descend(
    base: &Base,
    a: &Vector,
    b: &Vector,
    mut keep: impl FnMut(Transition),
) -> Result<[Vector; 4], Stop> {
    let finish_cutoff = with_kernel(base, |kernel| kernel.finish_cutoff());
    let mut a = a.slice(0..a.used())?;
    let mut b = b.slice(0..b.used())?;
    while b.len() > 0 && (b.len() >= a.len() || a.len() - 1 > finish_cutoff) {
        if b.len() < a.len() && can_step(&a, &b, best_drop(&a)) {
            let matrix = half_gcd(base, [&a, &b], best_drop(&a), None)?;
            [a, b] = remainders(base, &matrix, [&a, &b])?;
            keep(matrix);
        } else {
            let (quotient, remainder) = div_rem(base, &a, &b)?;
            keep([[base.empty(), base.power_of_x(0)?], [base.power_of_x(0)?, base.negated(quotient)?]]);
            (a, b) = (b, remainder);
        }
    }
    let (gcd, cofactor) = match (a.len(), b.len()) {
        (0, _) => (base.empty(), base.empty()),
        (_, 0) => (monic(base, a.try_clone()?)?, base.empty()),
        _ => with_kernel(base, |kernel| kernel.finish(&a, &b))?,
    };
    Ok([a, b, gcd, cofactor])
}

/// Whether the quadratic base case takes the pair as it is.
fn is_ready_to_finish(base: &Base, a: &Vector, b: &Vector) -> bool {
    let is_trimmed = a.used() == a.len() && b.used() == b.len();
    is_trimmed
        && (1..a.len()).contains(&b.len())
        && a.len() - 1 <= with_kernel(base, |kernel| kernel.finish_cutoff())
}

/// The monic gcd, or zero if both are zero. Over a composite m, the leading coefficient of `a` is a unit.
pub fn gcd(base: &Base, a: &Vector, b: &Vector) -> Result<Vector, Stop> {
    if is_ready_to_finish(base, a, b) {
        return Ok(with_kernel(base, |kernel| kernel.finish(a, b))?.0);
    }
    let [_, _, gcd, _] = descend(base, a, b, drop)?;
    Ok(gcd)
}

/// The s with s·a + t·b = g, where there is one.
pub fn other_cofactor(base: &Base, a: &Vector, b: &Vector, g: &Vector, t: &Vector) -> Result<Vector, Stop> {
    if a.is_zero() {
        return Ok(base.empty());
    }
    let mut multiple = mul(base, t, b)?;
    base.sub_assign(&mut multiple, g)?;
    Ok(base.negated(div_rem(base, &multiple, a)?.0)?)
}

/// The gcd g as [`gcd`] gives it, and the t of least degree with t·b ≡ g modulo a.
pub fn gcd_with_cofactor(base: &Base, a: &Vector, b: &Vector) -> Result<(Vector, Vector), Stop> {
    if is_ready_to_finish(base, a, b) {
        return with_kernel(base, |kernel| kernel.finish(a, b));
    }
    let mut matrices = Vec::new();
    let [a, b, gcd, mut t] = descend(base, a, b, |matrix| matrices.push(matrix))?;
    if matrices.is_empty() {
        return Ok((gcd, t));
    }
    let mut s = other_cofactor(base, &a, &b, &gcd, &t)?;
    // The row (s, t) goes back through the matrices, shortest first. The last of them need give only t.
    while let Some(matrix) = matrices.pop() {
        let products = Products::linear(base, s.len().max(t.len()), matrix[1][1].len(), 2)?;
        let [u, v] = both(products.len(), |i| products.prepare([&s, &t][i]))?;
        [s, t] = both(products.len(), |j| {
            if j == 0 && matrices.is_empty() {
                return Ok(base.empty());
            }
            let top = products.prepare(&matrix[0][j])?;
            let bottom = products.prepare(&matrix[1][j])?;
            products.sum(&[(&u, &top), (&v, &bottom)], 0..products.len()).map(Vector::trimmed)
        })?;
    }
    Ok((gcd, t))
}
