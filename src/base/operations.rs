//! Scalar and vector arithmetic on top of [`Arith`](super::Arith). Long vectors are worked in pieces, so that
//! these calls can be cancelled and shared among threads.

use num_bigint::BigUint;

use super::{Base, Layout, Scalar, Vector};
use crate::error::Result;
use crate::kernel::bits;
use crate::runtime::{control, memory, parallel};

/// Scalars.
impl Base {
    pub(crate) fn zero(&self) -> Scalar {
        Scalar::zero(self.layout().width())
    }

    /// The image of the integer `value`.
    pub(crate) fn integer(&self, value: &BigUint) -> Scalar {
        self.arith().integer(&value.to_u64_digits())
    }

    /// The element encoded as `value`, which is below the size of the base.
    pub(crate) fn element(&self, value: &BigUint) -> Result<Scalar> {
        let mut words = Scalar::zero(self.words());
        crate::integer::write_words(value, &mut words);
        Ok(self.arith().decode(&words)?.get(0))
    }

    /// The public encoding of `c`.
    pub(crate) fn encoded(&self, c: &[u64]) -> Result<Scalar> {
        let mut words = Scalar::zero(self.words());
        self.arith().encode(&self.constant(c)?, &mut words);
        Ok(words)
    }

    pub(crate) fn add(&self, a: &[u64], b: &[u64]) -> Scalar {
        changed(a, |a| self.arith().add(a, b))
    }

    pub(crate) fn sub(&self, a: &[u64], b: &[u64]) -> Scalar {
        changed(a, |a| self.arith().sub(a, b))
    }

    pub(crate) fn neg(&self, a: &[u64]) -> Scalar {
        changed(a, |a| self.arith().neg(a))
    }

    pub(crate) fn mul(&self, a: &[u64], b: &[u64]) -> Scalar {
        changed(a, |a| self.arith().mul(a, b))
    }

    /// The inverse of `a`, if it is a unit, over any base.
    #[inline(always)]
    pub(crate) fn try_inv(&self, a: &[u64]) -> Result<Option<Scalar>> {
        if a.iter().eq(self.one().iter()) { Ok(Some(self.one().clone())) } else { self.arith().try_inv(a) }
    }

    /// The same where it cannot fail: `a` is an integer, or the base is Z_m.
    pub(crate) fn inv(&self, a: &[u64]) -> Option<Scalar> {
        if a == &**self.one() { Some(self.one().clone()) } else { self.arith().inv(a) }
    }

    pub(crate) fn pow(&self, a: &[u64], exponent: &BigUint) -> Result<Scalar> {
        if let (Some(modulus), Ok(exponent)) = (self.arith().word_modulus(), u64::try_from(exponent)) {
            return Ok(Scalar::new(&[modulus.pow(a[0], exponent)]));
        }
        let mut power = self.one().clone();
        for bit in (0..exponent.bits()).rev() {
            power = self.mul(&power, &power);
            if exponent.bit(bit) {
                self.arith().mul(&mut power, a);
            }
            control::tick(2 * self.layout().width() * self.product_cost())?;
        }
        Ok(power)
    }

    /// The work of a product, for each word of its result.
    pub(crate) fn product_cost(&self) -> usize {
        2 * self.layout().width() + self.degree()
    }
}

fn changed(a: &[u64], change: impl FnOnce(&mut [u64])) -> Scalar {
    let mut out = Scalar::new(a);
    change(&mut out);
    out
}

/// Vectors.
impl Base {
    #[inline(always)]
    pub(crate) fn empty(&self) -> Vector {
        Vector::empty(self.layout())
    }

    #[inline(always)]
    pub(crate) fn zeros(&self, len: usize) -> Result<Vector> {
        Vector::zeros(self.layout(), len)
    }

    pub(crate) fn constant(&self, c: &[u64]) -> Result<Vector> {
        Vector::monomial(self.layout(), c, 0)
    }

    /// x^`degree`.
    pub(crate) fn power_of_x(&self, degree: usize) -> Result<Vector> {
        Vector::monomial(self.layout(), self.one(), degree)
    }

    /// Runs `job` on matching pieces of two equally long runs.
    #[inline]
    fn zip(
        &self,
        a: &mut [u64],
        b: &[u64],
        cost: usize,
        job: impl Fn(&mut [u64], &[u64]) + Sync,
    ) -> Result<()> {
        parallel::for_chunks(a, self.layout().width(), cost, |offset, piece| {
            job(piece, &b[offset..][..piece.len()])
        })
    }

    /// a += c·x^`offset`·b, lengthening `a` if need be.
    pub(crate) fn add_scaled_at(&self, a: &mut Vector, b: &Vector, c: &Scalar, offset: usize) -> Result<()> {
        if b.len() == 0 || c.is_zero() {
            return Ok(());
        }
        a.resize(a.len().max(offset + b.len()))?;
        let Layout::Words(width) = self.layout() else {
            bits::xor_shifted(a.words_mut(), b.words(), offset);
            return control::tick(b.words().len());
        };
        let arith = self.arith();
        let a = &mut a.words_mut()[offset * width..][..b.words().len()];
        if c == self.one() {
            self.zip(a, b.words(), 1, |a, b| arith.add(a, b))
        } else if c == self.minus_one() {
            self.zip(a, b.words(), 1, |a, b| arith.sub(a, b))
        } else {
            self.zip(a, b.words(), self.product_cost(), |a, b| arith.add_scaled(a, b, c))
        }
    }

    /// Replaces the first of each pair (a, b) by α·a + (β + γx)·b.
    pub(crate) fn combine(
        &self,
        pairs: &mut [[Vector; 2]],
        [alpha, beta, gamma]: [&Scalar; 3],
    ) -> Result<()> {
        let mut work = 0;
        for [a, b] in pairs.iter_mut() {
            a.resize(a.len().max(b.len() + 1))?;
            work += 3 * a.len() * self.product_cost();
        }
        // More work than this is done in pieces, so that it can be cancelled.
        if work <= parallel::LEAST_WORK && self.arith().combine(pairs, [alpha, beta, gamma]) {
            return control::tick(work);
        }
        for [a, b] in pairs {
            *a = self.scaled(std::mem::replace(a, self.empty()), alpha)?;
            self.add_scaled_at(a, b, gamma, 1)?;
            self.add_scaled_at(a, b, beta, 0)?;
        }
        Ok(())
    }

    /// a += b.
    pub(crate) fn add_assign(&self, a: &mut Vector, b: &Vector) -> Result<()> {
        self.add_scaled_at(a, b, self.one(), 0)
    }

    /// a -= b.
    pub(crate) fn sub_assign(&self, a: &mut Vector, b: &Vector) -> Result<()> {
        self.add_scaled_at(a, b, self.minus_one(), 0)
    }

    /// c·a.
    pub(crate) fn scaled(&self, mut a: Vector, c: &Scalar) -> Result<Vector> {
        let arith = self.arith();
        let width = self.layout().width();
        if c == self.one() {
            return Ok(a);
        } else if c == self.minus_one() {
            parallel::for_chunks(a.words_mut(), width, 1, |_, piece| arith.neg(piece))?;
        } else {
            parallel::for_chunks(a.words_mut(), width, self.product_cost(), |_, piece| {
                arith.scale(piece, c)
            })?;
        }
        Ok(a)
    }

    pub(crate) fn negated(&self, a: Vector) -> Result<Vector> {
        self.scaled(a, self.minus_one())
    }

    /// The products a_i·b_i, where `b` is at least as long as `a`.
    pub(crate) fn pointwise(&self, mut a: Vector, b: &Vector) -> Result<Vector> {
        self.zip(a.words_mut(), b.words(), self.product_cost(), |a, b| self.arith().mul(a, b))?;
        Ok(a)
    }

    /// The p-th power of each coefficient, in a field of characteristic p.
    pub(crate) fn frobenius(&self, mut a: Vector) -> Result<Vector> {
        if !self.is_integers() {
            let cost = self.degree() * self.product_cost();
            parallel::for_chunks(a.words_mut(), self.layout().width(), cost, |_, piece| {
                self.arith().frobenius(piece)
            })?;
        }
        Ok(a)
    }

    /// The public encoding of `a`.
    pub(crate) fn to_words(&self, a: &Vector) -> Result<Vec<u64>> {
        let mut words = memory::zeros(memory::size(a.len(), self.words())?)?;
        self.arith().encode(a, &mut words);
        Ok(words)
    }

    /// Reads the coefficients of `a`, which is over another Z_m, as integers in this Z_m. Between two quotients it
    /// reads them as polynomials in t with integer digits.
    pub(crate) fn converted(&self, a: &Vector, from: &Base) -> Result<Vector> {
        if from == self {
            return a.try_clone();
        }
        if let (Some(source), Some(target)) = (from.arith().quotient(), self.arith().quotient()) {
            let mut digits = source.spread(a, from.degree())?;
            if from.modulus() != self.modulus() {
                digits = self.digit_base().converted(&digits, from.digit_base())?;
            }
            return target.gather(&digits, from.degree());
        }
        let unpacked = if from.is_binary() { Some(from.to_words(a)?) } else { None };
        let words = unpacked.as_deref().unwrap_or(a.words());
        if from.words() == self.words() {
            return self.arith().decode(words);
        }
        let mut out = self.zeros(a.len())?;
        for (i, c) in words.chunks_exact(from.words()).enumerate() {
            out.set(i, &self.arith().integer(c));
            control::tick(from.words() * self.words())?;
        }
        Ok(out)
    }
}
