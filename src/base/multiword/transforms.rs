//! Long products modulo a multiword m, through the word transforms. Where the CPU converts quickly, and m is not huge,
//! that is by residues modulo many primes. Otherwise it is by Kronecker substitution: a coefficient of w words takes
//! 2w - 1 slots, so three or four fixed primes serve a modulus of any size.

use std::ops::Range;

use super::Multiword;
use crate::base::{Arith, Layout, Shape, Spectrum, Transform, Vector, Wrap};
use crate::error::Result;
use crate::integer::is_prime_word;
use crate::kernel::ntt::{Coefficients, Convolution, Job, ResidueSystem};
use crate::kernel::{cutoffs, limbs};
use crate::runtime::{memory, parallel};

impl Multiword {
    /// [`Arith::transform`].
    pub(super) fn best_transform(&self, shape: Shape) -> Result<Option<Box<dyn Transform + '_>>> {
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
    use num_bigint::BigUint;

    use super::*;
    use crate::base::Base;
    use crate::base::tests::random;
    use crate::kernel::limb_lanes::LaneModulus;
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
