//! Z_m for m > 2^64. Long products go through the word transforms. Where the CPU converts quickly, and m is not
//! huge, that is by residues modulo many primes. Otherwise it is by Kronecker substitution: a coefficient of w words takes
//! 2w - 1 slots, so three or four fixed primes serve a modulus of any size.

use std::ops::Range;
use std::sync::Arc;

use num_bigint::BigUint;

use super::{Arith, Euclid, Layout, LongDivision, Scalar, Shape, Spectrum, Transform, Vector, Wrap};
use crate::error::Result;
use crate::integer::{from_words, inverse_modulo, is_prime_word, write_words};
use crate::kernel::cutoffs;
use crate::kernel::limb_lanes::LaneModulus;
use crate::kernel::limbs::{self, Divisor};
use crate::kernel::modulus::inverse_mod_word;
use crate::kernel::ntt::{Coefficients, Convolution, Job, Primes, ResidueSystem};
use crate::runtime::memory::{self, Lazy};
use crate::runtime::{control, parallel};

/// The coefficients of a product that are held in limbs at a time.
const LANE_PIECE: usize = 512;

pub struct Multiword {
    value: BigUint,
    /// The words of m modulo 2^(64·width): all zero if m is that power.
    words: Box<[u64]>,
    /// `None` if m is that power.
    divisor: Option<Divisor>,
    primes: Arc<Primes>,
    residues: Lazy<ResidueSystem>,
    lanes: Lazy<LaneModulus>,
    /// -1/R², where R is the radix of the lanes.
    lane_unit: Lazy<Scalar>,
}

/// Runs the body with `$width` a constant if it is small, so that the limb loops unroll, and with `$wide` a
/// scratch of 2·`$width` + 2 words.
macro_rules! with_width {
    ($ring:expr, |$width:ident, $wide:pat_param| $body:expr) => {
        with_width!(@ $ring, $width, $wide, $body, 2 3 4)
    };
    (@ $ring:expr, $width:ident, $wide:pat_param, $body:expr, $($constant:literal)*) => {
        match $ring.words.len() {
            $($constant => {
                let $width = $constant;
                let $wide = &mut [0u64; 2 * $constant + 2][..];
                $body
            })*
            $width => {
                let $wide = &mut vec![0u64; 2 * $width + 2][..];
                $body
            }
        }
    };
}

impl Multiword {
    pub fn new(m: &BigUint, primes: Arc<Primes>) -> Self {
        let width = (m - 1u32).bits().div_ceil(64) as usize;
        let digits = m.to_u64_digits();
        let divisor = (digits.len() == width).then(|| Divisor::new(&digits));
        Self {
            value: m.clone(),
            words: digits[..width].into(),
            divisor,
            primes,
            residues: Lazy::new(),
            lanes: Lazy::new(),
            lane_unit: Lazy::new(),
        }
    }

    /// The words of a coefficient.
    pub(super) fn width(&self) -> usize {
        self.words.len()
    }

    /// The quadratic kernels in vectors, if they apply.
    pub(super) fn lanes(&self) -> Option<&LaneModulus> {
        LaneModulus::applies(&self.value).then(|| self.lanes.get_or(|| LaneModulus::new(&self.value)))
    }

    /// -1/R² for the radix R of the [lanes](Multiword::lanes), which apply.
    pub(super) fn minus_inverse_squared_radix(&self) -> &Scalar {
        self.lane_unit.get_or(|| {
            let bits = self.lanes().map_or(0, LaneModulus::radix_bits);
            let half = (&self.value >> 1u32) + 1u32;
            self.integer(&(&self.value - half.modpow(&(2 * bits).into(), &self.value)).to_u64_digits())
        })
    }

    /// [`LaneModulus::divide`] on any CPU, with one reduction for each coefficient.
    pub(super) fn divide_in_words(
        &self,
        run: &mut [u64],
        count: usize,
        f: &[u64],
        inverse: Option<&[u64]>,
    ) -> Result<()> {
        let mut sum = Scalar::zero(self.width());
        with_width!(self, |width, wide| for k in 0..run.len() / width {
            let (known, rest) = run.split_at_mut(k * width);
            let earlier = (k + 1).saturating_sub(f.len() / width)..k.min(count);
            control::tick((2 + earlier.len()) * self.cost())?;
            for i in earlier {
                limbs::add_product(wide, &known[i * width..][..width], &f[(k - i) * width..][..width]);
            }
            self.reduce(&mut sum[..width], wide);
            let c = &mut rest[..width];
            let borrow = limbs::sub(c, &sum[..width]);
            limbs::add_if(c, &self.words[..width], borrow);
            if let Some(inverse) = inverse.filter(|_| k < count) {
                limbs::add_product(wide, c, &inverse[..width]);
                self.reduce(c, wide);
            }
        });
        Ok(())
    }

    /// Sets `out` to `wide` modulo m. The top word of `wide` is zero, and all of it is on return.
    #[inline(always)]
    fn reduce(&self, out: &mut [u64], wide: &mut [u64]) {
        match &self.divisor {
            Some(divisor) => divisor.reduce(out, wide),
            None => out.copy_from_slice(&wide[..out.len()]),
        }
        wide.fill(0);
    }

    #[inline(always)]
    fn negate(&self, a: &mut [u64]) {
        let nonzero = a.iter().any(|&word| word != 0);
        limbs::negate(a);
        limbs::add_if(a, &self.words[..a.len()], nonzero);
    }

    /// a += c·b, or a *= c if `b` is absent.
    fn multiply_by(&self, a: &mut [u64], b: Option<&[u64]>, c: &[u64]) {
        // For an odd m, one division brings c into Montgomery's form, and the products need none.
        let montgomery = self.words[0] % 2 == 1 && a.len() > 2 * c.len();
        let inverse = inverse_mod_word(self.words[0]).wrapping_neg();
        let mut factor = Scalar::new(c);
        let mut product = Scalar::new(c);
        with_width!(self, |width, wide| {
            let m = &self.words[..width];
            let factor = &mut factor[..width];
            let product = &mut product[..width];
            if montgomery {
                wide[width..2 * width].copy_from_slice(factor);
                self.reduce(factor, wide);
            }
            for (i, a) in a.chunks_exact_mut(width).enumerate() {
                let operand = b.map_or(&*a, |b| &b[i * width..][..width]);
                if montgomery {
                    limbs::montgomery(product, operand, factor, m, inverse, wide);
                } else {
                    limbs::add_product(wide, operand, factor);
                    self.reduce(product, wide);
                }
                if b.is_some() {
                    let carry = limbs::add(a, product);
                    limbs::reduce_once(a, carry, m);
                } else {
                    a.copy_from_slice(product);
                }
            }
        })
    }

    /// The work of one modular product.
    fn cost(&self) -> usize {
        2 * self.words.len().pow(2)
    }
}

impl Arith for Multiword {
    fn layout(&self) -> Layout {
        Layout::Words(self.words.len())
    }

    fn decode(&self, input: &[u64]) -> Result<Vector> {
        let width = self.words.len();
        let mut out = Vector::from_words(self.layout(), input.len() / width, memory::copied(input)?);
        parallel::for_chunks(out.words_mut(), width, 4, |_, piece| {
            let mut wide = vec![0; width + 1];
            for c in piece.chunks_exact_mut(width) {
                wide[..width].copy_from_slice(c);
                self.reduce(c, &mut wide);
            }
        })?;
        Ok(out)
    }

    fn encode(&self, a: &Vector, out: &mut [u64]) {
        out.copy_from_slice(a.words());
    }

    fn integer(&self, words: &[u64]) -> Scalar {
        let mut out = Scalar::zero(self.words.len());
        if words.len() < out.len() {
            out[..words.len()].copy_from_slice(words);
        } else {
            self.reduce(&mut out, &mut [words, &[0]].concat());
        }
        out
    }

    fn add(&self, a: &mut [u64], b: &[u64]) {
        with_width!(self, |width, _| for (a, b) in a.chunks_exact_mut(width).zip(b.chunks_exact(width)) {
            let carry = limbs::add(a, b);
            limbs::reduce_once(a, carry, &self.words[..width]);
        })
    }

    fn sub(&self, a: &mut [u64], b: &[u64]) {
        with_width!(self, |width, _| for (a, b) in a.chunks_exact_mut(width).zip(b.chunks_exact(width)) {
            let borrow = limbs::sub(a, b);
            limbs::add_if(a, &self.words[..width], borrow);
        })
    }

    fn neg(&self, a: &mut [u64]) {
        with_width!(self, |width, _| a.chunks_exact_mut(width).for_each(|a| self.negate(a)))
    }

    fn mul(&self, a: &mut [u64], b: &[u64]) {
        with_width!(self, |width, wide| for (a, b) in a.chunks_exact_mut(width).zip(b.chunks_exact(width)) {
            limbs::add_product(wide, a, b);
            self.reduce(a, wide);
        })
    }

    fn scale(&self, a: &mut [u64], c: &[u64]) {
        self.multiply_by(a, None, c);
    }

    fn add_scaled(&self, a: &mut [u64], b: &[u64], c: &[u64]) {
        self.multiply_by(a, Some(b), c);
    }

    /// The three products share one reduction.
    fn combine(&self, pairs: &mut [[Vector; 2]], factors: [&[u64]; 3]) -> bool {
        with_width!(self, |width, wide| for [a, b] in pairs {
            let [alpha, beta, gamma] = factors.map(|factor| &factor[..width]);
            let mut coefficients = b.words().chunks_exact(width);
            let mut below = None;
            for a in a.words_mut().chunks_exact_mut(width) {
                limbs::add_product(wide, a, alpha);
                if let Some(below) = below {
                    limbs::add_product(wide, below, gamma);
                }
                below = coefficients.next();
                if let Some(level) = below {
                    limbs::add_product(wide, level, beta);
                }
                self.reduce(a, wide);
            }
        });
        true
    }

    fn dot(&self, a: &[u64], b: &[u64]) -> Scalar {
        let mut out = Scalar::zero(self.words.len());
        with_width!(self, |width, wide| {
            a.chunks_exact(width)
                .zip(b.chunks_exact(width))
                .for_each(|(a, b)| limbs::add_product(wide, a, b));
            self.reduce(&mut out[..width], wide);
        });
        out
    }

    fn inv(&self, c: &[u64]) -> Option<Scalar> {
        let mut out = Scalar::zero(c.len());
        write_words(&inverse_modulo(&from_words(c), &self.value)?, &mut out);
        Some(out)
    }

    fn product(&self, a: &Vector, b: &Vector) -> Result<Vector> {
        let mut out = Vector::zeros(self.layout(), a.len() + b.len() - 1)?;
        let unit = self.words.len();
        let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
        // The lanes take two passes to set up, which a few products do not repay.
        if let Some(lanes) =
            self.lanes().filter(|lanes| a.len() * b.len() > 4 && short.len() <= lanes.most_terms())
        {
            let work = out.len() * short.len() * lanes.cost() / 8;
            let pieces = out.words_mut().chunks_mut(LANE_PIECE * unit).enumerate();
            parallel::for_each(work, pieces, |(i, piece)| {
                lanes.product(piece, i * LANE_PIECE, long.words(), short.words())
            })?;
            return Ok(out);
        }
        parallel::for_chunks(out.words_mut(), unit, unit * (1 + a.len().min(b.len())), |offset, piece| {
            with_width!(self, |width, wide| for (out, k) in
                piece.chunks_exact_mut(width).zip(offset / width..)
            {
                for i in k.saturating_sub(b.len() - 1)..a.len().min(k + 1) {
                    limbs::add_product(
                        wide,
                        &a.words()[i * width..][..width],
                        &b.words()[(k - i) * width..][..width],
                    );
                }
                self.reduce(out, wide);
            })
        })?;
        Ok(out)
    }

    fn wraps_at_any_length(&self) -> bool {
        true
    }

    fn euclid(&self) -> Option<&dyn Euclid> {
        LaneModulus::applies(&self.value).then_some(self)
    }

    fn long_division(&self) -> Option<&dyn LongDivision> {
        Some(self)
    }

    fn transform(&self, shape: Shape) -> Result<Option<Box<dyn Transform + '_>>> {
        let width = self.words.len();
        // The schoolbook product is quadratic in the width too, so wide coefficients switch sooner.
        let least = match self.lanes() {
            Some(_) => 16 * cutoffs::LANE_TRANSFORM.get() / (12 + width),
            None => (4 * cutoffs::MULTIWORD_TRANSFORM.get()).div_ceil(width),
        };
        if shape.short * shape.sums < least {
            return Ok(None);
        }
        if ResidueSystem::is_available()
            && self.value.bits() <= cutoffs::RESIDUE_BITS.get().min(ResidueSystem::MAX_BITS) as u64
        {
            let system =
                self.residues.get_or_try(|| ResidueSystem::new(&self.value, &self.primes, is_prime_word))?;
            let job = Job { len: shape.len, node: shape.wrap.node(), max: u64::MAX, terms: shape.terms() };
            if let Some(convolution) = system.convolution(job)? {
                return Ok(Some(Box::new(ByResidues {
                    layout: self.layout(),
                    system,
                    convolution,
                    len: shape.len,
                })));
            }
        }
        let native = shape.wrap != Wrap::None && shape.len.is_power_of_two();
        let slots = if native { (2 * width).next_power_of_two() } else { 2 * width - 1 };
        let len = memory::size(shape.len, slots)?;
        let terms = shape.terms() * width as u64;
        let job = Job { len, node: shape.wrap.node(), max: u64::MAX, terms };
        let convolution = Convolution::new(&self.primes, None, job)?;
        Ok(convolution.map(|convolution| Box::new(Kronecker { ring: self, convolution, slots }) as _))
    }
}

struct ByResidues<'a> {
    layout: Layout,
    system: &'a ResidueSystem,
    convolution: Convolution<'a>,
    len: usize,
}

impl ByResidues<'_> {
    fn read(&self, coefficients: Coefficients, range: Range<usize>) -> Result<Vector> {
        let mut out = Vector::zeros(self.layout, range.len())?;
        self.system.read(&coefficients, range.start, out.words_mut())?;
        Ok(out)
    }
}

impl Transform for ByResidues<'_> {
    fn forward(&self, a: &Vector) -> Result<Spectrum> {
        self.system.forward(&self.convolution, a.words()).map(Spectrum)
    }

    fn inverse(&self, pairs: &[(&Spectrum, &Spectrum)], range: Range<usize>) -> Result<Vector> {
        self.read(self.convolution.sum(pairs.iter().map(|(a, b)| [&a.0[..], &b.0[..]]))?, range)
    }

    fn graeffe(&self, even: &Spectrum, odd: &Spectrum) -> Result<Option<Vector>> {
        self.read(self.convolution.graeffe(&even.0, &odd.0)?, 0..self.len).map(Some)
    }
}

struct Kronecker<'a> {
    ring: &'a Multiword,
    convolution: Convolution<'a>,
    slots: usize,
}

impl Transform for Kronecker<'_> {
    fn forward(&self, a: &Vector) -> Result<Spectrum> {
        let width = self.ring.words.len();
        let mut spread = memory::zeros(a.len() * self.slots)?;
        parallel::for_chunks(&mut spread, self.slots, 1, |offset, piece| {
            let coefficients = a.words()[offset / self.slots * width..].chunks_exact(width);
            piece
                .chunks_exact_mut(self.slots)
                .zip(coefficients)
                .for_each(|(to, c)| to[..width].copy_from_slice(c));
        })?;
        self.convolution.forward(&spread).map(Spectrum)
    }

    fn inverse(&self, pairs: &[(&Spectrum, &Spectrum)], range: Range<usize>) -> Result<Vector> {
        let residues = self.convolution.sum(pairs.iter().map(|(a, b)| [&a.0[..], &b.0[..]]))?;
        let ring = self.ring;
        let unit = self.ring.words.len();
        let mut out = Vector::zeros(ring.layout(), range.len())?;
        parallel::for_chunks(out.words_mut(), unit, 8 + ring.cost() / unit, |offset, piece| {
            let mut integers = residues.integers((range.start + offset / unit) * self.slots);
            with_width!(ring, |width, wide| for out in piece.chunks_exact_mut(width) {
                let mut carry = 0i128;
                for word in &mut wide[..2 * width - 1] {
                    let (low, high) = integers.take_one();
                    let sum = carry + i128::from(low);
                    (*word, carry) = (sum as u64, (sum >> 64) + high);
                }
                integers.skip(self.slots - (2 * width - 1));
                wide[2 * width - 1..].copy_from_slice(&[
                    carry as u64,
                    (carry >> 64) as u64,
                    (carry >> 127) as u64,
                ]);
                if carry < 0 {
                    limbs::negate(wide);
                }
                ring.reduce(out, wide);
                if carry < 0 {
                    ring.negate(out);
                }
            })
        })?;
        Ok(out)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Base;
    use crate::base::tests::random;
    use crate::simd::at_each_level;
    use crate::testing::Rng;

    /// The coefficients in `range` of ab + ba, with the wrap of `shape`, from the schoolbook product.
    fn expected(base: &Base, [a, b]: [&Vector; 2], shape: Shape, range: Range<usize>) -> Vector {
        let mut sum = base.scaled(base.arith().product(a, b).unwrap(), &base.integer(&2u32.into())).unwrap();
        let sign = if shape.wrap == Wrap::Negacyclic { base.minus_one() } else { base.one() };
        let top = sum.shifted_down(shape.len).unwrap();
        base.add_scaled_at(&mut sum, &top, sign, 0).unwrap();
        sum.slice(range).unwrap()
    }

    #[test]
    fn transforms_agree_with_the_schoolbook_product_at_each_edge_of_a_limb() {
        let mut rng = Rng(1);
        let powers = [64, 102, 103, 104, 128, 155, 156, 208, 255, 256, 259, 260, 521, 832];
        let power = |bits: usize| BigUint::from(1u32) << bits;
        let moduli = powers.into_iter().flat_map(|bits| [power(bits) + 1u32, power(bits + 1) - 1u32]);
        for m in moduli.chain([power(128), power(156), power(1279) - 1u32]) {
            let base = Base::zm(crate::Int::from_biguint(m)).unwrap();
            let shapes = [
                (Wrap::None, 131, 70),
                (Wrap::Cyclic, 64, 64),
                (Wrap::Negacyclic, 64, 64),
                (Wrap::Negacyclic, 45, 45),
            ];
            for (i, (wrap, len, long)) in shapes.into_iter().enumerate() {
                let shape = Shape { wrap, len, short: long, sums: 2 };
                let mut a = random(&base, long, &mut rng);
                let mut b =
                    random(&base, long.min(len + 1 - if wrap == Wrap::None { long } else { 1 }), &mut rng);
                // The largest coefficients give the largest sums, of both signs.
                for operand in [&mut a, &mut b].into_iter().filter(|_| i == 2) {
                    (0..operand.len()).for_each(|k| operand.set(k, base.minus_one()));
                }
                let range = i..len - i % 2;
                let expected = expected(&base, [&a, &b], shape, range.clone());
                let check = || {
                    let transform = base.arith().transform(shape).unwrap().unwrap();
                    let [a, b] = [&a, &b].map(|operand| transform.forward(operand).unwrap());
                    assert_eq!(
                        transform.inverse(&[(&a, &b), (&b, &a)], range.clone()).unwrap(),
                        expected,
                        "{base}"
                    );
                };
                at_each_level(|_| match LaneModulus::applies(base.modulus()) {
                    true => cutoffs::LANE_TRANSFORM.with(1, check),
                    false => cutoffs::MULTIWORD_TRANSFORM.with(1, check),
                });
            }
        }
    }
}
