//! Reduction modulo a monic h of degree n: in linear time if h is sparse, and by Barrett's method, with the
//! transforms of h and its reciprocal kept, if it is dense.

use super::division::{div_rem, reciprocal};
use super::short_binary::{self, ShortBinary};
use super::{Operand, Products, mul};
use crate::base::{Base, Layout, Scalar, Vector, Wrap};
use crate::error::Result;
use crate::kernel::cutoffs;
use crate::kernel::tabled::{MAX_DEGREE, Tabled};
use crate::kernel::ternary::short::{MAX_MODULUS_DEGREE, ShortModulus};
use crate::runtime::memory::Lazy;
use crate::simd::Cpu;

/// A monic polynomial of degree at least 1, prepared for reduction.
pub struct Modulus {
    base: Base,
    degree: usize,
    form: Form,
    tabled: Lazy<Tabled>,
    short_binary: Lazy<ShortBinary>,
    short_ternary: Lazy<ShortModulus>,
}

enum Form {
    /// x^n = Σ c·x^e over these (e, c), in rising order, and the reciprocal that short gaps below x^n need.
    Sparse(Vec<(usize, Scalar)>, Lazy<Vector>),
    /// h, and the operands of Barrett's two products.
    Dense(Vector, Lazy<[Operand; 2]>),
}

impl Modulus {
    /// `h` is monic, of degree at least 1.
    pub fn new(base: &Base, h: &Vector) -> Result<Self> {
        let degree = h.used() - 1;
        let spacing = if base.is_binary() { cutoffs::BINARY_SPARSE_SPACING } else { cutoffs::SPARSE_SPACING };
        // The planner must see binomials and trinomials at any degree.
        let most = (degree / spacing.get()).min(cutoffs::SPARSE_TERMS.get()).max(2);
        let exponents = std::iter::successors(h.next_nonzero(0), |&e| h.next_nonzero(e + 1));
        let terms = exponents.take_while(|&e| e < degree).take(most + 1);
        let terms: Vec<_> = terms.map(|e| (e, base.neg(&h.get(e)))).collect();
        if terms.len() <= most {
            return Ok(Self::sparse(base, degree, terms));
        }
        Ok(Self::of_form(base, degree, Form::Dense(h.slice(0..degree + 1)?, Lazy::new())))
    }

    fn of_form(base: &Base, degree: usize, form: Form) -> Self {
        Self {
            base: base.clone(),
            degree,
            form,
            tabled: Lazy::new(),
            short_binary: Lazy::new(),
            short_ternary: Lazy::new(),
        }
    }

    /// x^`degree` - Σ c·x^e over the `terms` (e, c), which are in rising order.
    pub fn sparse(base: &Base, degree: usize, mut terms: Vec<(usize, Scalar)>) -> Self {
        terms.retain(|(_, c)| !c.is_zero());
        Self::of_form(base, degree, Form::Sparse(terms, Lazy::new()))
    }

    /// x^`degree` - `c`.
    pub fn binomial(base: &Base, degree: usize, c: &Scalar) -> Self {
        Self::sparse(base, degree, vec![(0, c.clone())])
    }

    /// The same polynomial over Z_d, where d divides m.
    pub fn over(&self, base: &Base) -> Result<Self> {
        match &self.form {
            Form::Dense(h, _) => Self::new(base, &base.converted(h, &self.base)?),
            Form::Sparse(terms, _) => Ok(Self::sparse(
                base,
                self.degree,
                terms.iter().map(|(e, c)| (*e, base.arith().integer(c))).collect(),
            )),
        }
    }

    #[inline]
    pub fn base(&self) -> &Base {
        &self.base
    }

    #[inline]
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The c of h = x^n - c, if h has that form.
    pub fn binomial_constant(&self) -> Option<Scalar> {
        match &self.form {
            Form::Sparse(terms, _) => match &terms[..] {
                [] => Some(self.base.zero()),
                [(0, c)] => Some(c.clone()),
                _ => None,
            },
            Form::Dense(..) => None,
        }
    }

    /// Whether h is x^n - 1, or x^n + 1 where that differs, or neither.
    pub fn wrap(&self) -> Wrap {
        match self.binomial_constant() {
            Some(c) if c == *self.base.one() => Wrap::Cyclic,
            Some(c) if c == *self.base.minus_one() => Wrap::Negacyclic,
            _ => Wrap::None,
        }
    }

    /// h.
    pub fn polynomial(&self) -> Result<Vector> {
        match &self.form {
            Form::Dense(h, _) => h.try_clone(),
            Form::Sparse(terms, _) => {
                let mut h = self.base.power_of_x(self.degree)?;
                terms.iter().for_each(|(e, c)| h.set(*e, &self.base.neg(c)));
                Ok(h)
            }
        }
    }

    /// The table of reduced powers, where products are faster through one.
    pub(super) fn tabled(&self) -> Result<Option<&Tabled>> {
        let Some(word) = self.base.arith().word_modulus() else { return Ok(None) };
        let mut most = if word.max() >> 30 == 0 && Cpu::current().has_vectors() {
            cutoffs::NARROW_TABLE.get()
        } else {
            cutoffs::WORD_TABLE.get()
        };
        if matches!(self.form, Form::Sparse(..)) {
            most /= cutoffs::SPARSE_TABLE_RATIO.get();
        }
        if self.degree > most.min(MAX_DEGREE) {
            return Ok(None);
        }
        self.tabled.get_or_try(|| Tabled::new(word, &self.polynomial()?.words()[..self.degree])).map(Some)
    }

    /// The arithmetic on the stack, where h is short and over F_2.
    pub(super) fn short_binary(&self) -> Result<Option<&ShortBinary>> {
        if !self.base.is_binary() || self.degree > cutoffs::SHORT_BINARY.get().min(short_binary::MAX_DEGREE) {
            return Ok(None);
        }
        self.short_binary.get_or_try(|| Ok(ShortBinary::new(&self.polynomial()?))).map(Some)
    }

    /// The arithmetic in two words, where h is short and over Z_3.
    pub(super) fn short_ternary(&self) -> Result<Option<&ShortModulus>> {
        if !self.base.is_ternary() || self.degree > MAX_MODULUS_DEGREE {
            return Ok(None);
        }
        self.short_ternary
            .get_or_try(|| Ok(ShortModulus::new(&self.polynomial()?.words()[..self.degree])))
            .map(Some)
    }

    /// `a` modulo h, with at most n coefficients.
    pub fn reduce(&self, mut a: Vector) -> Result<Vector> {
        while a.len() > self.degree {
            let start = match &self.form {
                Form::Dense(h, operands) => self.reduce_dense(&mut a, h, operands)?,
                Form::Sparse(terms, cache) => self.reduce_sparse(&mut a, terms, cache)?,
            };
            a.truncate(start);
        }
        Ok(a)
    }

    /// Folds some coefficients at the top of `a` into those below, and returns where they began.
    fn reduce_sparse(
        &self,
        a: &mut Vector,
        terms: &[(usize, Scalar)],
        cache: &Lazy<Vector>,
    ) -> Result<usize> {
        let base = &self.base;
        let n = self.degree;
        // The top `gap` coefficients are their own quotient. Where that is too few to be worth a pass, a
        // reciprocal of constant length gives a block of the quotient.
        let gap = n - terms.last().map_or(0, |term| term.0);
        let block =
            if base.is_binary() { cutoffs::BINARY_SPARSE_BLOCK.get() } else { cutoffs::SPARSE_BLOCK.get() };
        let direct = gap >= block / 8 || a.len() - n <= 4 * gap;
        let start = a.len().saturating_sub(if direct { gap } else { block }).max(n);
        let mut quotient = a.slice(start..a.len())?;
        if !direct {
            let reciprocal = cache.get_or_try(|| Ok(reciprocal(base, &self.polynomial()?, block)?))?;
            quotient = mul(base, &quotient, reciprocal)?.shifted_down(block - 1)?;
        }
        terms.iter().try_for_each(|(e, c)| base.add_scaled_at(a, &quotient, c, start - n + e))?;
        Ok(start)
    }

    /// Folds up to n coefficients at the top of `a` into those below, and returns where they began.
    fn reduce_dense(&self, a: &mut Vector, h: &Vector, operands: &Lazy<[Operand; 2]>) -> Result<usize> {
        let base = &self.base;
        let n = self.degree;
        let start = (a.len() - n).max(n);
        if a.len() - start == 1 {
            base.add_scaled_at(a, h, &base.neg(&a.get(start)), start - n)?;
            return Ok(start);
        }
        // Long division takes half the products of Barrett's method. Only words have lanes that make up for that.
        if (base.layout() != Layout::Words(1) || base.is_ternary())
            && base.arith().long_division().is_some_and(|kernel| 2 * n < kernel.cutoff())
        {
            *a = div_rem(base, a, h)?.1;
            return Ok(n);
        }
        // The remainder is short, so quotient·h is needed only modulo x^N - 1 for some N ≥ n.
        let whole = Products::linear(base, n, n, 1)?;
        let mut wrapped = Products::cyclic(base, n, n, 1)?;
        if !wrapped.is_transformed() {
            wrapped = Products::linear(base, n, n + 1, 1)?;
        }
        let prepare = || Ok([whole.prepare(&reciprocal(base, h, n)?)?, wrapped.prepare_wrapped(h)?]);
        let [reciprocal, h] = operands.get_or_try(prepare)?;
        let top = whole.prepare(&a.slice(start..a.len())?)?;
        let quotient = whole.consume(top, reciprocal, n - 1..a.len() - start + n - 1)?;
        let mut change = wrapped.consume(wrapped.prepare(&quotient)?, h, 0..n)?;
        base.sub_assign(&mut change, &a.shifted_down(start - n + wrapped.len())?)?;
        base.add_scaled_at(a, &change, base.minus_one(), start - n)?;
        Ok(start)
    }

    /// A reduced copy of `a`.
    pub fn reduced(&self, a: &Vector) -> Result<Vector> {
        let n = self.degree;
        let used = a.used();
        let Some(c) = self.binomial_constant().filter(|_| n >= cutoffs::HORNER_DEGREE.get()) else {
            return self.reduce(a.slice(0..used)?);
        };
        // Horner's rule in x^n, which never copies all of a.
        (0..used).step_by(n).rev().try_fold(self.base.empty(), |above, start| {
            let mut block = a.slice(start..used.min(start + n))?;
            self.base.add_scaled_at(&mut block, &above, &c, 0)?;
            Ok(block)
        })
    }
}
