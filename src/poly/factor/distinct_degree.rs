//! Distinct-degree factoring, by Kaltofen and Shoup's baby steps and giant steps.
//!
//! An irreducible polynomial divides x^(q^a) - x^(q^b) if and only if its degree divides a - b. With b below l
//! and a a multiple of l, one gcd with the product over b finds the factors in a whole interval of degrees. For f
//! of degree n and l near √(n/2), that is n/2 products, 2l Frobenius maps and l gcds.

use super::frobenius::{FrobeniusMap, x_and_image};
use super::work::{GCD_PRODUCTS, map_products, power_products, product_work};
use super::{difference, quotient};
use crate::base::{Base, Vector};
use crate::error::Result;
use crate::integer::Budget;
use crate::kernel::cutoffs::TINY_FACTORING;
use crate::kernel::tiny_factors::{self, Tiny};
use crate::poly::{Modulus, gcd};
use crate::runtime::{control, memory};

/// Each degree of the factors of the squarefree `f`, in rising order, with the product of those factors.
pub fn distinct_degree(base: &Base, mut f: Vector, budget: &mut Budget) -> Result<Vec<(usize, Vector)>> {
    distinct_degree_up_to(base, &mut f, usize::MAX, budget)
}

/// The same for the degrees up to `reach` ≥ 1 and perhaps some more. It divides those factors out of `f`.
pub fn distinct_degree_up_to(
    base: &Base,
    f: &mut Vector,
    reach: usize,
    budget: &mut Budget,
) -> Result<Vec<(usize, Vector)>> {
    let is_tiny = f.len() - 1 <= TINY_FACTORING.get().min(tiny_factors::MAX_DEGREE);
    if is_tiny && (base.is_binary() || base.is_ternary()) {
        budget.charge(product_work(base, f.len(), GCD_PRODUCTS))?;
        let whole = std::mem::replace(f, base.power_of_x(0)?);
        return if base.is_binary() { in_words::<2>(base, &whole) } else { in_words::<3>(base, &whole) };
    }
    let mut classes = Vec::new();
    let searched = if f.len() > 2 { search(base, f, reach, &mut classes, budget)? } else { 0 };
    if f.len() > 1 && has_one_factor(f, searched) {
        let last = std::mem::replace(f, base.power_of_x(0)?);
        memory::push(&mut classes, (last.len() - 1, last))?;
    }
    Ok(classes)
}

/// [`distinct_degree`] over F_`P`, for an `f` that fits a word.
fn in_words<const P: usize>(base: &Base, f: &Vector) -> Result<Vec<(usize, Vector)>> {
    let plane = |least: u64| f.words().iter().rfold(0, |bits, &c| bits << 1 | u64::from(c >= least));
    let packed = Tiny::<P>(if P == 2 { [f.words()[0], 0] } else { [plane(1), plane(2)] });
    let mut found = Vec::new();
    packed.distinct_degree(&mut |degree, class| found.push((degree, class)));
    memory::collect(found.into_iter().map(|(degree, class)| {
        let Tiny([nonzero, sign]) = class;
        let mut vector = base.zeros(class.len() as usize)?;
        for (i, word) in vector.words_mut().iter_mut().enumerate() {
            *word = if P == 2 { nonzero } else { (nonzero >> i & 1) << (sign >> i & 1) };
        }
        Ok((degree, vector))
    }))
}

/// Whether `f` is too short for two factors of a degree above `searched`.
fn has_one_factor(f: &Vector, searched: usize) -> bool {
    f.len() - 1 < 2 * (searched + 1)
}

/// Moves factors from `f` to `classes`, and returns the degree up to which none is left.
fn search(
    base: &Base,
    f: &mut Vector,
    reach: usize,
    classes: &mut Vec<(usize, Vector)>,
    budget: &mut Budget,
) -> Result<usize> {
    let mut modulus = Modulus::new(base, f)?;
    let count = (modulus.degree() / 2).min(reach).isqrt();
    let (mut babies, mut step) = baby_steps(&modulus, count, budget)?;
    let stride = babies.len();
    let mut giant = step.try_clone()?;
    let mut giant_map = None;
    let mut searched = 0;
    loop {
        let products = stride as u64 + GCD_PRODUCTS + map_products(base, modulus.degree(), stride);
        budget.charge(product_work(base, modulus.degree(), products))?;
        let mut product = base.power_of_x(0)?;
        for baby in &babies {
            control::tick(200)?;
            product = modulus.mul(&product, &difference(base, &giant, baby)?)?;
        }
        let found = gcd(base, f, &product)?;
        if found.len() > 1 {
            *f = quotient(base, f, &found)?;
            split_interval(base, found, searched, &giant, &babies, classes)?;
        }
        searched += stride;
        if searched >= reach || has_one_factor(f, searched) {
            return Ok(searched);
        }
        // A multiple of f serves as well, and may be sparse, so the modulus follows only a real drop.
        if 4 * f.len() < 3 * modulus.degree() {
            modulus = Modulus::new(base, f)?;
            giant_map = None;
            for kept in babies.iter_mut().chain([&mut giant, &mut step]) {
                *kept = modulus.reduced(kept)?;
            }
        }
        let uses = ((f.len() / 2).min(reach) - searched).div_ceil(stride);
        let map = match &mut giant_map {
            Some(map) => map,
            None => giant_map.insert(FrobeniusMap::new(&modulus, stride, &step, uses)?),
        };
        giant = map.apply(&modulus, &giant)?;
    }
}

/// x^(q^b) for each b below l, and x^(q^l). Here l is `count`, or less if x comes back sooner.
fn baby_steps(modulus: &Modulus, count: usize, budget: &mut Budget) -> Result<(Vec<Vector>, Vector)> {
    let base = modulus.base();
    let degree = modulus.degree();
    budget.charge(product_work(base, degree, power_products(base.cardinality().bits())))?;
    let (x, mut power) = x_and_image(modulus)?;
    let mut babies = memory::with_capacity(count)?;
    babies.push(x);
    let mut baby_map = None;
    while babies.len() < count && !difference(base, &power, &babies[0])?.is_zero() {
        budget.charge(product_work(base, degree, map_products(base, degree, 1)))?;
        let map = match &mut baby_map {
            Some(map) => map,
            None => baby_map.insert(FrobeniusMap::new(modulus, 1, &power, count - 1)?),
        };
        let next = map.apply(modulus, &power)?;
        babies.push(std::mem::replace(&mut power, next));
    }
    Ok((babies, power))
}

/// Sorts the factors of `found`, whose degrees lie in the interval above `searched` that `giant` ends.
fn split_interval(
    base: &Base,
    mut found: Vector,
    searched: usize,
    giant: &Vector,
    babies: &[Vector],
    classes: &mut Vec<(usize, Vector)>,
) -> Result<()> {
    for (degree, baby) in (searched + 1..).zip(babies.iter().rev()) {
        if found.len() - 1 < 2 * degree {
            break;
        }
        let class = gcd(base, &found, &difference(base, giant, baby)?)?;
        if class.len() > 1 {
            found = quotient(base, &found, &class)?;
            memory::push(classes, (degree, class))?;
        }
    }
    if found.len() > 1 { memory::push(classes, (found.len() - 1, found)) } else { Ok(()) }
}
