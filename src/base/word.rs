//! Z_m for 3 ≤ m ≤ 2^64, one word for each coefficient.

use std::ops::Range;
use std::sync::Arc;

use super::ternary;
use super::{Arith, Euclid, Layout, LongDivision, Scalar, Shape, Spectrum, Transform, Vector};
use crate::error::Result;
use crate::integer::is_prime_word;
use crate::kernel::euclid::WordEuclid;
use crate::kernel::modulus::WordModulus;
use crate::kernel::ntt::{Coefficients, Convolution, Fold, Job, Primes, SYMMETRIC_NODE, SplittingPrime};
use crate::kernel::schoolbook::{self, Schoolbook};
use crate::kernel::ternary::short as short_ternary;
use crate::kernel::{cutoffs, words};
use crate::runtime::memory::{self, Lazy};
use crate::runtime::parallel;

const LAYOUT: Layout = Layout::Words(1);

pub struct Word {
    modulus: WordModulus,
    schoolbook: Schoolbook,
    primes: Arc<Primes>,
    own: Option<Arc<SplittingPrime>>,
    fold: Lazy<Fold>,
    euclid: Option<WordEuclid>,
}

impl Word {
    pub fn new(modulus: WordModulus, primes: Arc<Primes>) -> Self {
        let own = SplittingPrime::new(modulus.get(), &primes, is_prime_word).map(Arc::new);
        let schoolbook = Schoolbook::new(modulus);
        Self { modulus, schoolbook, primes, own, fold: Lazy::new(), euclid: WordEuclid::new(modulus) }
    }

    fn word_transform(&self, job: Job) -> Result<Option<WordTransform<'_>>> {
        let convolution = Convolution::new(&self.primes, self.own.as_deref(), job)?;
        let fold = || self.fold.get_or(|| Fold::new(self.modulus));
        Ok(convolution.map(|convolution| WordTransform { convolution, fold: fold(), len: job.len }))
    }

    fn transform_cutoff(&self) -> usize {
        match self.modulus.max() {
            // A schoolbook product in 16-bit lanes is about four times as fast.
            max if max >> 15 == 0 => {
                let least = cutoffs::SHORT_TRANSFORM.get();
                self.schoolbook.most_in_shorts.clamp(least, least.saturating_mul(4))
            }
            max if max >> 30 == 0 => cutoffs::NARROW_TRANSFORM.get(),
            _ if self.schoolbook.is_vectorised() => cutoffs::LIMB_TRANSFORM.get(),
            _ => cutoffs::WORD_TRANSFORM.get(),
        }
    }
}

impl Arith for Word {
    fn layout(&self) -> Layout {
        LAYOUT
    }

    fn decode(&self, input: &[u64]) -> Result<Vector> {
        let mut out = Vector::from_words(LAYOUT, input.len(), memory::copied(input)?);
        parallel::for_chunks(out.words_mut(), 1, 1, |_, piece| words::reduce(piece, self.modulus))?;
        Ok(out)
    }

    fn encode(&self, a: &Vector, out: &mut [u64]) {
        out.copy_from_slice(a.words());
    }

    fn integer(&self, words: &[u64]) -> Scalar {
        Scalar::new(&[self.modulus.reduce_words(words)])
    }

    fn add(&self, a: &mut [u64], b: &[u64]) {
        words::add(a, b, self.modulus);
    }

    fn sub(&self, a: &mut [u64], b: &[u64]) {
        words::sub(a, b, self.modulus);
    }

    fn neg(&self, a: &mut [u64]) {
        words::neg(a, self.modulus);
    }

    fn mul(&self, a: &mut [u64], b: &[u64]) {
        a.iter_mut().zip(b).for_each(|(a, &b)| *a = self.modulus.mul(*a, b));
    }

    fn scale(&self, a: &mut [u64], c: &[u64]) {
        words::scale(a, c[0], self.modulus);
    }

    fn add_scaled(&self, a: &mut [u64], b: &[u64], c: &[u64]) {
        words::add_scaled(a, b, c[0], self.modulus);
    }

    fn dot(&self, a: &[u64], b: &[u64]) -> Scalar {
        Scalar::new(&[schoolbook::dot(a, b, self.modulus)])
    }

    fn inv(&self, c: &[u64]) -> Option<Scalar> {
        self.modulus.inv(c[0]).map(|inverse| Scalar::new(&[inverse]))
    }

    fn product(&self, a: &Vector, b: &Vector) -> Result<Vector> {
        let mut out = Vector::zeros(LAYOUT, a.len() + b.len() - 1)?;
        let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
        if self.modulus.get() == 3 && out.len() <= 64 {
            short_ternary::word_product(out.words_mut(), long.words(), short.words());
            return Ok(out);
        } else if self.modulus.get() == 3 && short.len() >= cutoffs::TERNARY_PLANES.get() {
            short_ternary::product(out.words_mut(), long.words(), short.words())?;
            return Ok(out);
        }
        parallel::for_chunks(out.words_mut(), 1, 4 + a.len().min(b.len()), |start, piece| {
            self.schoolbook.add_product(piece, start, a.words(), b.words());
        })?;
        Ok(out)
    }

    fn symmetric_product(&self, halves: [&[u64]; 2], size: usize) -> Result<Option<Vector>> {
        // Over Z_3 the bit-sliced product is faster at any length.
        if self.modulus.get() == 3 {
            return Ok(None);
        }
        // A coefficient of the result is the difference of two, and a polynomial has terms on both sides.
        let terms = 4 * halves[0].len() as u64;
        let job = Job { len: size, node: Some(SYMMETRIC_NODE), max: self.modulus.max(), terms };
        let Some(transform) = self.word_transform(job)? else { return Ok(None) };
        transform.read(transform.convolution.symmetric_product(halves)?, 0..size).map(Some)
    }

    fn wraps_at_any_length(&self) -> bool {
        true
    }

    fn transform(&self, shape: Shape) -> Result<Option<Box<dyn Transform + '_>>> {
        // The bit-sliced transform spends most on each product and not on going back, so it starts later for sums.
        let is_sliced =
            self.modulus.get() == 3 && (shape.sums == 1 || shape.len > cutoffs::TERNARY_SUMS.get());
        let least = if is_sliced { cutoffs::TERNARY_TRANSFORM.get() } else { self.transform_cutoff() };
        if shape.short * shape.sums < least {
            return Ok(None);
        } else if is_sliced {
            return Ok(Some(Box::new(ternary::transform(&self.primes.pool, shape)?)));
        }
        let job =
            Job { len: shape.len, node: shape.wrap.node(), max: self.modulus.max(), terms: shape.terms() };
        Ok(self.word_transform(job)?.map(|transform| Box::new(transform) as _))
    }

    fn euclid(&self) -> Option<&dyn Euclid> {
        self.euclid.as_ref().map(|kernel| kernel as _)
    }

    fn long_division(&self) -> Option<&dyn LongDivision> {
        Some(&self.schoolbook)
    }

    fn word_modulus(&self) -> Option<WordModulus> {
        Some(self.modulus)
    }

    fn splitting_prime(&self) -> Option<&Arc<SplittingPrime>> {
        self.own.as_ref()
    }
}

struct WordTransform<'a> {
    convolution: Convolution<'a>,
    fold: &'a Fold,
    len: usize,
}

impl WordTransform<'_> {
    fn read(&self, coefficients: Coefficients, range: Range<usize>) -> Result<Vector> {
        let mut out = Vector::zeros(LAYOUT, range.len())?;
        self.fold.apply(&coefficients, range.start, out.words_mut())?;
        Ok(out)
    }
}

impl Transform for WordTransform<'_> {
    fn forward(&self, a: &Vector) -> Result<Spectrum> {
        self.convolution.forward(a.words()).map(Spectrum)
    }

    fn inverse(&self, pairs: &[(&Spectrum, &Spectrum)], range: Range<usize>) -> Result<Vector> {
        self.read(self.convolution.sum(pairs.iter().map(|(a, b)| [&a.0[..], &b.0[..]]))?, range)
    }

    fn inverse_consuming(&self, a: Spectrum, b: &Spectrum, range: Range<usize>) -> Result<Vector> {
        self.read(self.convolution.product(a.0, &b.0)?, range)
    }

    fn graeffe(&self, even: &Spectrum, odd: &Spectrum) -> Result<Option<Vector>> {
        self.read(self.convolution.graeffe(&even.0, &odd.0)?, 0..self.len).map(Some)
    }
}
