//! Products of secret polynomials, with each operand transformed once for any number of them.

use std::ops::Range;

use super::domain::Domain;
use super::run::Run;
use crate::base::{Shape, Wrap};
use crate::error::Result;
use crate::kernel::ntt::{Coefficients, Convolution, Job};
use crate::kernel::{clmul, cutoffs};
use crate::runtime::memory::Aligned;

/// A factor, ready for the [`Products`] that prepared it. A secret one must be dropped within the call that made it,
/// which wipes it.
pub enum Operand {
    Plain(Run),
    Spectrum(Aligned),
}

impl Operand {
    fn plain(&self) -> &Run {
        match self {
            Self::Plain(run) => run,
            Self::Spectrum(_) => unreachable!("the operand is of other products"),
        }
    }

    fn spectrum(&self) -> &[u64] {
        match self {
            Self::Spectrum(spectrum) => spectrum,
            Self::Plain(_) => unreachable!("the operand is of other products"),
        }
    }
}

/// A family of products. They wrap as their shape says only if they are transformed.
pub struct Products<'a> {
    domain: &'a Domain,
    convolution: Option<Convolution<'a>>,
}

impl<'a> Products<'a> {
    pub fn new(domain: &'a Domain, shape: Shape) -> Result<Self> {
        let max = domain.residues.max();
        let cutoff = if max >> 30 == 0 { cutoffs::SECRET_NARROW_TRANSFORM } else { cutoffs::WORD_TRANSFORM };
        if domain.is_binary() || shape.short * shape.sums < cutoff.get() {
            return Ok(Self { domain, convolution: None });
        }
        let job = Job { len: shape.len, node: shape.wrap.node(), max, terms: shape.terms() };
        Ok(Self { domain, convolution: Convolution::new(&domain.primes, domain.own_prime.as_ref(), job)? })
    }

    /// For sums of up to `sums` whole products of operands with `len` coefficients.
    pub fn linear(domain: &'a Domain, len: usize, sums: usize) -> Result<Self> {
        Self::new(domain, Shape { wrap: Wrap::None, len: 2 * len - 1, short: len, sums })
    }

    pub fn is_transformed(&self) -> bool {
        self.convolution.is_some()
    }

    pub fn prepare(&self, a: &Run) -> Result<Operand> {
        match &self.convolution {
            Some(convolution) => convolution.forward(a.words()).map(Operand::Spectrum),
            None => a.try_clone().map(Operand::Plain),
        }
    }

    /// The coefficients in `range` of the sum of the products of at least one pair.
    pub fn sum(&self, pairs: &[[&Operand; 2]], range: Range<usize>) -> Result<Run> {
        if let Some(convolution) = &self.convolution {
            return self.read(&convolution.sum(pairs.iter().map(|pair| pair.map(Operand::spectrum)))?, range);
        }
        let term = |[a, b]: [&Operand; 2]| direct(self.domain, a.plain(), b.plain(), range.clone());
        let mut sum = term(pairs[0])?;
        for &pair in &pairs[1..] {
            self.domain.add_at(&mut sum, &term(pair)?, 0);
        }
        Ok(sum)
    }

    /// The same for one product, of an `a` that is needed for no other.
    pub fn product(&self, a: &Run, b: &Operand, range: Range<usize>) -> Result<Run> {
        match &self.convolution {
            Some(convolution) => {
                self.read(&convolution.product(convolution.forward(a.words())?, b.spectrum())?, range)
            }
            None => direct(self.domain, a, b.plain(), range),
        }
    }

    fn read(&self, coefficients: &Coefficients, range: Range<usize>) -> Result<Run> {
        let mut out = self.domain.zeros(range.len())?;
        self.domain.fold.apply(coefficients, range.start, out.words_mut())?;
        Ok(out)
    }
}

/// The coefficients in `range` of a·b: a carry-less product over F_2, and otherwise the schoolbook's.
fn direct(domain: &Domain, a: &Run, b: &Run, range: Range<usize>) -> Result<Run> {
    let a = a.words();
    let b = b.words();
    if domain.is_binary() {
        let mut whole = domain.zeros(64 * (a.len() + b.len()))?;
        clmul::multiply(whole.words_mut(), a, b)?;
        return whole.slice(range);
    }
    let mut out = domain.zeros(range.len())?;
    for (to, degree) in out.words_mut().iter_mut().zip(range.start..a.len() + b.len() - 1) {
        let first = degree.saturating_sub(b.len() - 1);
        *to = domain.residues.dot(a[first..].iter().zip(b[..=degree - first].iter().rev()));
    }
    Ok(out)
}
