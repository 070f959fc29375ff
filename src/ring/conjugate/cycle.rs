//! The arithmetic of the conjugate norm, in a ring modulo x^n ± 1 where x has the order N = n or 2n.
//!
//! Unrolled, an element has N coefficients: modulo x^n + 1, its own and then their negatives. Then σ_k and a product
//! with a power of x only move them.

use std::sync::Arc;

use num_integer::Integer;

use super::schedule::{Conjugates, Schedule, Symmetry};
use super::symmetric::gathered_half;
use crate::base::{Base, Layout, Scalar, Vector, Wrap};
use crate::error::Result;
use crate::kernel::cutoffs;
use crate::poly::{Modulus, dot};
use crate::runtime::parallel;

pub struct Cycle {
    modulus: Arc<Modulus>,
    /// N.
    pub order: usize,
    /// The product of all the conjugates is a polynomial in y = x^`stride`.
    pub stride: usize,
}

impl Cycle {
    /// `None` unless h is x^n ± 1.
    pub fn new(modulus: &Arc<Modulus>) -> Option<Self> {
        let n = modulus.degree();
        let (order, stride) = match modulus.wrap() {
            Wrap::Cyclic => (n, 1),
            Wrap::Negacyclic => (2 * n, 2 << n.trailing_zeros()),
            Wrap::None => return None,
        };
        Some(Self { modulus: modulus.clone(), order, stride })
    }

    pub fn base(&self) -> &Base {
        self.modulus.base()
    }

    /// The order of y.
    pub fn fixed_order(&self) -> usize {
        self.order / self.stride
    }

    fn unrolled(&self, a: &Vector) -> Result<Vector> {
        let n = self.modulus.degree();
        let mut unrolled = a.slice(0..self.order)?;
        if self.order > n {
            self.base().add_scaled_at(&mut unrolled, a, self.base().minus_one(), n)?;
        }
        Ok(unrolled)
    }

    /// The two results of the `schedule` for `f`.
    pub fn run(&self, schedule: &Schedule, f: Vector) -> Result<[Vector; 2]> {
        let [a, b] = schedule.run(self, Element::Whole(f))?.map(|result| match result {
            Element::Whole(whole) => Ok(whole),
            Element::Half(half) => self.mirrored(&half),
        });
        Ok([a?, b?])
    }

    /// Runs `work` on all the coefficients of `a`.
    fn with_whole<T>(&self, a: &Element, work: impl FnOnce(&Vector) -> Result<T>) -> Result<T> {
        match a {
            Element::Whole(whole) => work(whole),
            Element::Half(half) => work(&self.mirrored(half)?),
        }
    }

    /// A function that takes d to the coefficient of y^d in a·b, by one scalar product.
    pub fn coefficients_of_product<'a>(
        &'a self,
        a: &'a Vector,
        b: &Vector,
    ) -> Result<impl Fn(usize) -> Result<Scalar> + use<'a>> {
        let backwards = repeated(self.unrolled(b)?.reversed(self.order)?, self.order + a.len())?;
        Ok(move |d: usize| {
            let start = self.order - 1 - d * self.stride % self.order;
            dot(self.base(), a, &backwards.slice(start..start + a.len())?)
        })
    }

    /// a·Σ w·S_d over the `terms` (d, w), where S_d is the sum of the distinct powers of y^d. A term costs O(n).
    pub fn times_fixed(&self, a: &Vector, terms: impl Iterator<Item = (usize, Scalar)>) -> Result<Vector> {
        let base = self.base();
        let unrolled = self.unrolled(a)?;
        let mut sum = base.empty();
        for (d, weight) in terms {
            let period = base.scaled(folded(base, &unrolled, d * self.stride)?, &weight)?;
            base.add_assign(&mut sum, &repeated(period, self.modulus.degree())?)?;
        }
        Ok(sum)
    }
}

/// A value of the schedule.
pub enum Element {
    Whole(Vector),
    /// The first (n + 1)/2 coefficients of one that x → 1/x fixes, for an odd n and a word to a coefficient.
    Half(Vector),
}

impl Conjugates for Cycle {
    type Element = Element;

    fn conjugate(&self, a: &Element, exponent: usize) -> Result<Element> {
        let n = self.modulus.degree();
        let order = self.order as i64;
        let step = (exponent as i64).extended_gcd(&order).x.rem_euclid(order) as usize;
        Ok(match a {
            Element::Half(half) => Element::Half(gathered_half(half, step)?),
            Element::Whole(a) if exponent <= 1 => Element::Whole(a.slice(0..n)?),
            Element::Whole(a) if a.len() == self.order => Element::Whole(gathered(a, step, n)?),
            Element::Whole(a) => Element::Whole(gathered(&self.unrolled(a)?, step, n)?),
        })
    }

    fn multiply(&self, a: &Element, b: &Element, symmetry: Symmetry) -> Result<Element> {
        let shorter_pays = self.order >= cutoffs::SYMMETRIC_PRODUCT_DEGREE.get().max(5)
            && self.base().layout() == Layout::Words(1);
        if symmetry == Symmetry::Symmetric && self.order % 2 == 1 && shorter_pays {
            let (Element::Whole(a) | Element::Half(a)) = a;
            let (Element::Whole(other) | Element::Half(other)) = b;
            if let Some(half) = self.transformed_symmetric_product(a, other)? {
                return Ok(Element::Half(half));
            }
            return self
                .with_whole(b, |b| match b.len() == self.order {
                    true => self.symmetric_product(a, b),
                    false => self.symmetric_product(a, &b.slice(0..self.order)?),
                })
                .map(Element::Half);
        }
        self.with_whole(a, |a| self.with_whole(b, |b| self.modulus.mul(a, b))).map(Element::Whole)
    }
}

/// The `len` coefficients of `a` at 0, `step`, 2·`step` and so on, counted modulo its length, which is above `step`.
fn gathered(a: &Vector, step: usize, len: usize) -> Result<Vector> {
    let order = a.len();
    let source = a.words();
    let places = |first: usize| {
        let start = (first as u64 * step as u64 % order as u64) as usize;
        std::iter::successors(Some(start), move |i| Some((i + step).min((i + step).wrapping_sub(order))))
    };
    let mut out = Vector::zeros(a.layout(), len)?;
    match a.layout() {
        Layout::Bits => parallel::for_chunks(out.words_mut(), 1, 128, |offset, piece| {
            let mut places = places(64 * offset);
            for word in piece {
                let bits = (0..64).zip(&mut places);
                *word = bits.fold(0, |word, (bit, i)| word | (source[i / 64] >> (i % 64) & 1) << bit);
            }
        })?,
        Layout::Words(1) => parallel::for_chunks(out.words_mut(), 1, 2, |offset, piece| {
            piece.iter_mut().zip(places(offset)).for_each(|(to, i)| *to = source[i]);
        })?,
        Layout::Words(width) => parallel::for_chunks(out.words_mut(), width, 2, |offset, piece| {
            for (to, i) in piece.chunks_exact_mut(width).zip(places(offset / width)) {
                to.copy_from_slice(&source[i * width..][..width]);
            }
        })?,
    }
    // This clears the spare bits of a packed vector.
    out.truncate(len);
    Ok(out)
}

/// `a` modulo x^`period` - 1, with exactly `period` coefficients.
pub fn folded(base: &Base, a: &Vector, period: usize) -> Result<Vector> {
    let mut sum = a.slice(0..a.len().max(period))?;
    while sum.len() > period {
        let kept = sum.len().div_ceil(2).next_multiple_of(period);
        let top = sum.slice(kept..sum.len())?;
        sum.truncate(kept);
        base.add_assign(&mut sum, &top)?;
    }
    Ok(sum)
}

/// The first `len` coefficients of the sequence that repeats the nonempty `period`.
fn repeated(mut period: Vector, len: usize) -> Result<Vector> {
    let mut filled = period.len();
    period.resize(len)?;
    while filled < len {
        let copy = period.slice(0..filled.min(len - filled))?;
        period.place(&copy, filled);
        filled += copy.len();
    }
    Ok(period)
}
