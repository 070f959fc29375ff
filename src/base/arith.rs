//! What a coefficient ring supplies. Every call works on a whole run, so dispatch costs nothing per element.

use std::ops::Range;
use std::sync::Arc;

use super::{Layout, Scalar, Vector};
use crate::error::{Error, Result};
use crate::kernel::modulus::WordModulus;
use crate::kernel::ntt::SplittingPrime;
use crate::runtime::memory::Aligned;

/// The arithmetic of one coefficient ring.
///
/// A run (`a`, `b`) is the words of a [`Vector`], or of a part of one, or of a [`Scalar`]. Two runs in one
/// call have the same length. `c` is one scalar.
pub trait Arith: Send + Sync {
    fn layout(&self) -> Layout;

    /// Reads coefficients in the public encoding, reducing or refusing those out of range.
    fn decode(&self, words: &[u64]) -> Result<Vector>;
    /// Writes `a` in the public encoding; `out` has room for exactly `a.len()` coefficients.
    fn encode(&self, a: &Vector, out: &mut [u64]);
    /// The image of an integer, given as little-endian words, in this ring.
    fn integer(&self, words: &[u64]) -> Scalar;

    /// a += b.
    fn add(&self, a: &mut [u64], b: &[u64]);
    /// a -= b.
    fn sub(&self, a: &mut [u64], b: &[u64]);
    /// a = -a.
    fn neg(&self, a: &mut [u64]);
    /// a *= b, coefficient by coefficient.
    fn mul(&self, a: &mut [u64], b: &[u64]);
    /// a *= c.
    fn scale(&self, a: &mut [u64], c: &[u64]);
    /// a += c·b.
    fn add_scaled(&self, a: &mut [u64], b: &[u64], c: &[u64]);
    /// a = α·a + (β + γx)·b for each pair (a, b), where `a` is the longer. It is the update in a step of Euclid's
    /// algorithm. Returns `false`, having done nothing, if three passes would be as fast.
    fn combine(&self, _pairs: &mut [[Vector; 2]], _factors: [&[u64]; 3]) -> bool {
        false
    }
    /// Whether an inverse costs no more than a few products.
    fn inverts_cheaply(&self) -> bool {
        false
    }
    /// Σ a_i·b_i.
    fn dot(&self, a: &[u64], b: &[u64]) -> Scalar;
    /// The inverse of `c`, if it is a unit. Over a quotient, use [`QuotientArith::try_inv`].
    fn inv(&self, c: &[u64]) -> Option<Scalar>;
    /// The same for a base whose inversion is one of polynomials, which can run out of memory or be cancelled.
    fn try_inv(&self, c: &[u64]) -> Result<Option<Scalar>> {
        Ok(self.inv(c))
    }
    /// Raises each coefficient to the power p, in a field of characteristic p.
    fn frobenius(&self, _a: &mut [u64]) {}

    /// All `a.len() + b.len() - 1` coefficients of the product of two nonempty vectors, at the sizes for which
    /// [`Arith::transform`] declines. `a` and `b` may be the same vector.
    fn product(&self, a: &Vector, b: &Vector) -> Result<Vector>;

    /// A transform for products of this shape, unless [`Arith::product`] is faster or the wrap is not native.
    fn transform(&self, _shape: Shape) -> Result<Option<Box<dyn Transform + '_>>> {
        Ok(None)
    }

    /// For two Laurent polynomials that x → 1/x fixes, each given by its up to N coefficients of degree 0 and above: those
    /// of their product modulo x^N + x^-N. N is the `size`, a power of two from 16 on. `None` if the base has no
    /// transform for that.
    fn symmetric_product(&self, _halves: [&[u64]; 2], _size: usize) -> Result<Option<Vector>> {
        Ok(None)
    }

    /// Whether a [`Shape`] may wrap at a length that is no power of two.
    fn wraps_at_any_length(&self) -> bool {
        false
    }

    /// A quadratic kernel for Euclid's algorithm. Without one, the generic steps are used.
    fn euclid(&self) -> Option<&dyn Euclid> {
        None
    }

    /// A quadratic kernel for quotients. Without one, each coefficient of a quotient costs an [`Arith::add_scaled`].
    fn long_division(&self) -> Option<&dyn LongDivision> {
        None
    }

    /// The modulus, if a coefficient is one word modulo it.
    fn word_modulus(&self) -> Option<WordModulus> {
        None
    }

    /// The modulus as a transform prime, if it is one.
    fn splitting_prime(&self) -> Option<&Arc<SplittingPrime>> {
        None
    }

    /// The further operations of a quotient, if this is one.
    fn quotient(&self) -> Option<&dyn QuotientArith> {
        None
    }
}

/// What Z_m\[t\]/(h) supplies besides [`Arith`]. Its digits are the coefficients of an element, over Z_m.
pub trait QuotientArith {
    /// The digits of `a`, with each element padded to `slots` ≥ deg h of them.
    fn spread(&self, a: &Vector, slots: usize) -> Result<Vector>;
    /// Reads every `slots` ≥ 1 of the `digits` as a polynomial in t, and reduces it modulo h.
    fn gather(&self, digits: &Vector, slots: usize) -> Result<Vector>;
    /// Tests whether m is a prime and h is irreducible.
    fn is_field(&self) -> Result<bool>;
}

/// What a product is taken modulo.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wrap {
    /// Nothing: every product has at most `len` coefficients.
    None,
    /// x^`len` - 1, where `len` is a power of two unless [`Arith::wraps_at_any_length`].
    Cyclic,
    /// x^`len` + 1, likewise.
    Negacyclic,
}

impl Wrap {
    /// The node of the transforms' splitting tree that is this modulus.
    pub fn node(self) -> Option<usize> {
        match self {
            Self::None => None,
            Self::Cyclic => Some(0),
            Self::Negacyclic => Some(1),
        }
    }
}

/// A family of products. No operand has more than `len` coefficients.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub wrap: Wrap,
    pub len: usize,
    /// In each product, one operand has at most this many coefficients.
    pub short: usize,
    /// At most this many products are summed.
    pub sums: usize,
}

impl Shape {
    /// The most products of coefficients that meet in one coefficient of a result.
    pub fn terms(&self) -> u64 {
        self.short as u64 * self.sums as u64
    }
}

/// A transformed operand. Only the transform that made it can read it.
pub struct Spectrum(pub Aligned);

/// Products of one [`Shape`], with each operand transformed once however often it is used.
pub trait Transform: Sync {
    fn forward(&self, a: &Vector) -> Result<Spectrum>;

    /// The coefficients in `range`, which lies in 0..`len`, of the sum of the products of the pairs.
    fn inverse(&self, pairs: &[(&Spectrum, &Spectrum)], range: Range<usize>) -> Result<Vector>;

    /// The same for one product, which may reuse the memory of `a`.
    fn inverse_consuming(&self, a: Spectrum, b: &Spectrum, range: Range<usize>) -> Result<Vector> {
        self.inverse(&[(&a, b)], range)
    }

    /// All `len` coefficients of even² - x·odd², if multiplying by x is free here. The shape has `sums` ≥ 2.
    fn graeffe(&self, _even: &Spectrum, _odd: &Spectrum) -> Result<Option<Vector>> {
        Ok(None)
    }
}

/// The quadratic base case of Newton's iteration. Its methods are called only where the divisor or the result has
/// fewer coefficients than the cutoff.
pub trait LongDivision {
    fn cutoff(&self) -> usize;

    /// Fills the zeroed run `out` with the start of 1/f, given the `inverse` of its constant term. `f` is no longer.
    fn series(&self, out: &mut [u64], f: &[u64], inverse: &[u64]) -> Result<()>;

    /// Divides `a` by the trimmed `b` of this `degree`, given the `inverse` of its leading coefficient. The two runs
    /// of `out` are zero. The first is for the quotient. The second is as long as `a`, and starts with the remainder.
    fn div_rem(&self, out: [&mut [u64]; 2], pair: [&[u64]; 2], degree: usize, inverse: &[u64]) -> Result<()>;
}

/// Why Euclid's algorithm stopped early.
#[derive(Debug)]
pub enum Stop {
    /// A leading coefficient was not a unit. This is a nonzero zero divisor, so it splits the base.
    ZeroDivisor(Scalar),
    Error(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::ZeroDivisor(_) => {
                Self::unsupported("the base is not a field: a leading coefficient is a zero divisor")
            }
            Stop::Error(error) => error,
        }
    }
}

/// The 2×2 matrix of trimmed polynomials, by rows, that takes a pair of remainders to a later pair.
pub type Transition = [[Vector; 2]; 2];

/// Receives one division of Euclid's algorithm: see [`Euclid::reported_steps`].
pub type DivisionReport<'a> = &'a mut dyn FnMut(usize, &[u64], &[u64]);

/// The quadratic base case of the half-GCD. In both methods `a` and `b` are trimmed, deg a > deg b, and the
/// leading coefficient of `a` is a unit. Each remainder may come scaled by a unit, along with its cofactors,
/// so a kernel need not invert anything; it must still find out if a divisor's leading coefficient is no unit.
pub trait Euclid {
    /// The largest `drop` for which [`Euclid::steps`] beats recursion.
    fn steps_cutoff(&self) -> usize;
    /// The largest degree of `a` for which [`Euclid::finish`] beats recursion.
    fn finish_cutoff(&self) -> usize;

    /// The matrix that takes (a, b) to the consecutive remainders (c, d) with deg c ≥ deg a - `drop` > deg d.
    /// Here `drop` ≤ deg a ≤ 2·`drop`.
    fn steps(&self, a: &Vector, b: &Vector, drop: usize) -> Result<Transition, Stop>;

    /// As [`Euclid::steps`], calling `report(gap, lead, scale)` for each division in turn; `None` if the kernel cannot.
    /// A division takes the pair (a, b), as the kernel holds it, to (b, `scale`·a - q·b), where `gap` is deg a - deg b
    /// and `lead` is the leading coefficient of b. After a [`Stop`], what was reported means nothing.
    fn reported_steps(
        &self,
        _a: &Vector,
        _b: &Vector,
        _drop: usize,
        _report: DivisionReport<'_>,
    ) -> Result<Option<Transition>, Stop> {
        Ok(None)
    }

    /// The monic last nonzero remainder g, and t with t·b ≡ g modulo a and deg t < deg a - deg g, both trimmed.
    fn finish(&self, a: &Vector, b: &Vector) -> Result<(Vector, Vector), Stop>;
}
