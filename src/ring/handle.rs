//! The public quotient ring.

use std::any::Any;
use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use super::step::{Plan, Step};
use super::{batch, plan, witness};
use crate::base::{Base, Scalar, Vector};
use crate::error::{Error, Result};
use crate::integer::Int;
use crate::limits;
use crate::options::Options;
use crate::poly::{Modulus, Poly};
use crate::runtime::memory::{self, Lazy};

/// The polynomials over a base modulo a monic h, which are also the matrices whose row i holds x^i·f mod h.
///
/// A ring keeps its plan and its tables from the first call that needs them, so later calls pay for neither.
/// Clones share them, and so may threads. An input of degree n or more is reduced first.
#[derive(Clone)]
pub struct Ring {
    modulus: Arc<Modulus>,
    plan: Arc<Lazy<Plan>>,
    for_secrets: Arc<Lazy<Box<dyn Any + Send + Sync>>>,
}

impl Ring {
    fn with(modulus: Modulus) -> Self {
        Self { modulus: Arc::new(modulus), plan: Arc::default(), for_secrets: Arc::default() }
    }

    /// The ring modulo any `h` of degree at least 1 whose leading coefficient is a unit. Dividing by that gives the
    /// same ring, so h is made monic. Its structure is recognised.
    pub fn new(h: &Poly) -> Result<Self> {
        let base = h.base();
        if h.len() < 2 {
            return Err(Error::invalid("h is constant: its degree must be at least 1"));
        }
        let leading = h.vector().leading();
        if leading == *base.one() {
            return Modulus::new(base, h.vector()).map(Self::with);
        }
        let Some(inverse) = base.try_inv(&leading)? else {
            return Err(Error::invalid(format!(
                "h is not monic, and cannot be made so: its leading coefficient is not a unit of {base}"
            )));
        };
        let monic = base.scaled(h.vector().try_clone()?, &inverse)?;
        Modulus::new(base, &monic).map(Self::with)
    }

    /// The ring in which x^n is the polynomial with these coefficients.
    fn sparse(base: &Base, n: usize, terms: &[&Scalar]) -> Result<Self> {
        limits::check("n", n as u64, limits::MAX_DEGREE)?;
        if n < terms.len() {
            return Err(Error::invalid(format!("n is {n}: it must be at least {}", terms.len())));
        }
        Ok(Self::with(Modulus::sparse(base, n, terms.iter().map(|&c| c.clone()).enumerate().collect())))
    }

    /// The ring modulo x^n - 1: circulant matrices.
    pub fn cyclic(base: &Base, n: usize) -> Result<Self> {
        Self::sparse(base, n, &[base.one()])
    }

    /// The ring modulo x^n + 1: negacyclic matrices.
    pub fn negacyclic(base: &Base, n: usize) -> Result<Self> {
        Self::sparse(base, n, &[base.minus_one()])
    }

    /// The ring modulo x^n - x + 1, for n ≥ 2: row skew first-plus-last right (RSFPLR) circulant matrices.
    pub fn rsfplr(base: &Base, n: usize) -> Result<Self> {
        Self::sparse(base, n, &[base.minus_one(), base.one()])
    }

    /// The coefficient ring.
    pub fn base(&self) -> &Base {
        self.modulus.base()
    }

    /// The degree n of h.
    pub fn degree(&self) -> usize {
        self.modulus.degree()
    }

    /// The monic polynomial h.
    pub fn modulus(&self) -> Result<Poly> {
        Ok(self.poly(self.modulus.polynomial()?))
    }

    pub(crate) fn quotient(&self) -> &Modulus {
        &self.modulus
    }

    /// What `secret` keeps with this ring, made at its first call. Imports point down, so the type is not named here.
    pub(crate) fn for_secrets<T: Any + Send + Sync>(&self, make: impl FnOnce() -> Result<T>) -> Result<&T> {
        let kept = self.for_secrets.get_or_try(|| Ok(Box::new(make()?)))?;
        Ok(kept.downcast_ref().expect("one type is kept"))
    }

    fn poly(&self, coefficients: Vector) -> Poly {
        Poly::new(self.base(), coefficients)
    }

    /// Checks and reduces the argument called `name`.
    pub(crate) fn element(&self, name: &str, f: &Poly) -> Result<Poly> {
        self.borrowed(name, f).map(Cow::into_owned)
    }

    /// The same without a clone.
    #[inline]
    fn borrowed<'a>(&self, name: &str, f: &'a Poly) -> Result<Cow<'a, Poly>> {
        self.base().require_same(name, f.base())?;
        if f.len() <= self.degree() {
            return Ok(Cow::Borrowed(f));
        }
        Ok(Cow::Owned(self.poly(self.modulus.reduced(f.vector())?)))
    }

    /// The plan that the planner chooses.
    pub(super) fn own_plan(&self) -> Result<&dyn Step> {
        Ok(&**self.plan.get_or_try(|| plan::automatic(&self.modulus))?)
    }

    /// Runs `work` with the plan that `options` ask for.
    #[inline(always)]
    fn planned<T>(&self, options: &Options, work: impl FnOnce(&dyn Step) -> Result<T>) -> Result<T> {
        options.run(c"inverting", || match plan::requested(&self.modulus, options)? {
            Some(plan) => work(&*plan),
            None => work(self.own_plan()?),
        })
    }

    /// How [`invert`](Self::invert) goes about it with these options, in words that may change between releases.
    pub fn plan(&self, options: &Options) -> Result<String> {
        self.planned(options, |plan| Ok(plan.describe()))
    }

    /// `f` modulo h.
    pub fn reduce(&self, f: &Poly) -> Result<Poly> {
        self.element("f", f)
    }

    /// The product of `f` and `g` modulo h.
    pub fn mul(&self, f: &Poly, g: &Poly) -> Result<Poly> {
        Ok(self.poly(self.modulus.mul(self.borrowed("f", f)?.vector(), self.borrowed("g", g)?.vector())?))
    }

    /// `f` to any power. A negative `exponent` needs a unit, and 0 gives 1.
    pub fn pow(&self, f: &Poly, exponent: &Int, options: &Options) -> Result<Poly> {
        options.run(c"raising to a power", || {
            let f = if exponent.sign() < 0 { self.invert(f, options)? } else { self.element("f", f)? };
            Ok(self.poly(self.modulus.pow(f.vector(), exponent.0.magnitude())?))
        })
    }

    /// The inverse of `f`, or `None` if it is proven that there is none.
    pub fn try_invert(&self, f: &Poly, options: &Options) -> Result<Option<Poly>> {
        self.planned(options, |plan| Ok(plan.invert(self.borrowed("f", f)?.vector())?.map(|g| self.poly(g))))
    }

    /// The inverse of `f`, or [`NotInvertible`](crate::ErrorKind::NotInvertible).
    pub fn invert(&self, f: &Poly, options: &Options) -> Result<Poly> {
        self.try_invert(f, options)?
            .ok_or_else(|| Error::not_invertible("f is not a unit: it has no inverse in this ring"))
    }

    /// Whether `f` has an inverse.
    pub fn is_unit(&self, f: &Poly, options: &Options) -> Result<bool> {
        Ok(self.try_invert(f, options)?.is_some())
    }

    /// The inverse of each element, at about three products each. A non-unit gives `None` and spoils no other.
    pub fn invert_batch(&self, elements: &[Poly], options: &Options) -> Result<Vec<Option<Poly>>> {
        self.planned(options, |plan| {
            let check = |(i, f): (usize, &Poly)| match f.base() == self.base() {
                true => self.element("f", f),
                false => self.element(&format!("element {i}"), f),
            };
            let reduced = memory::collect(elements.iter().enumerate().map(check))?;
            let vectors = memory::collect(reduced.iter().map(|f| Ok(f.vector())))?;
            let inverses = batch::invert_all(&self.modulus, plan, &vectors)?;
            memory::collect(inverses.into_iter().map(|g| Ok(g.map(|g| self.poly(g)))))
        })
    }

    /// A nonzero z with f·z = 0, which proves that `f` has no inverse; `None` if it has one.
    pub fn witness(&self, f: &Poly, options: &Options) -> Result<Option<Poly>> {
        options.run(c"finding a witness", || {
            let f = self.element("f", f)?;
            // Over a quotient the search may have to split the base many times before it finds nothing.
            if self.base().is_quotient() && self.own_plan()?.invert(f.vector())?.is_some() {
                return Ok(None);
            }
            Ok(witness::witness(&self.modulus, f.vector())?.map(|z| self.poly(z)))
        })
    }
}

impl fmt::Debug for Ring {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Ring of degree {} over {}", self.degree(), self.base())
    }
}
