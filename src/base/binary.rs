//! F_2, with 64 coefficients in each word.

use std::ops::Range;

use super::{
    Arith, Euclid, Layout, LongDivision, Scalar, Shape, Spectrum, Stop, Transform, Transition, Vector, Wrap,
};
use crate::error::Result;
use crate::kernel::clmul::{self, Additive};
use crate::kernel::cutoffs::{ADDITIVE_WORDS, BINARY_FINISH, BINARY_STEPS, BINARY_TRANSFORM};
use crate::kernel::{binary_euclid, bits};
use crate::runtime::{memory, parallel};

/// The field of two elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Binary;

impl Arith for Binary {
    fn layout(&self) -> Layout {
        Layout::Bits
    }

    fn decode(&self, words: &[u64]) -> Result<Vector> {
        let mut out = Vector::zeros(Layout::Bits, words.len())?;
        parallel::for_chunks(out.words_mut(), 1, 32, |offset, piece| {
            bits::pack(piece, &words[64 * offset..])
        })?;
        Ok(out)
    }

    fn encode(&self, a: &Vector, out: &mut [u64]) {
        bits::unpack(out, a.words());
    }

    fn integer(&self, words: &[u64]) -> Scalar {
        Scalar::new(&[words.first().map_or(0, |low| low & 1)])
    }

    fn add(&self, a: &mut [u64], b: &[u64]) {
        a.iter_mut().zip(b).for_each(|(a, b)| *a ^= b);
    }

    fn sub(&self, a: &mut [u64], b: &[u64]) {
        self.add(a, b);
    }

    fn neg(&self, _a: &mut [u64]) {}

    fn mul(&self, a: &mut [u64], b: &[u64]) {
        a.iter_mut().zip(b).for_each(|(a, b)| *a &= b);
    }

    fn scale(&self, a: &mut [u64], c: &[u64]) {
        if c[0] == 0 {
            a.fill(0);
        }
    }

    fn add_scaled(&self, a: &mut [u64], b: &[u64], c: &[u64]) {
        if c[0] != 0 {
            self.add(a, b);
        }
    }

    fn dot(&self, a: &[u64], b: &[u64]) -> Scalar {
        let sum = a.iter().zip(b).fold(0, |sum, (a, b)| sum ^ (a & b));
        Scalar::new(&[u64::from(sum.count_ones() & 1)])
    }

    fn inv(&self, c: &[u64]) -> Option<Scalar> {
        (c[0] != 0).then(|| Scalar::new(c))
    }

    #[inline(always)]
    fn product(&self, a: &Vector, b: &Vector) -> Result<Vector> {
        let mut out = Vector::zeros(Layout::Bits, 64 * (a.words().len() + b.words().len()))?;
        if std::ptr::eq(a, b) {
            clmul::square(out.words_mut(), a.words());
        } else {
            clmul::multiply(out.words_mut(), a.words(), b.words())?;
        }
        out.truncate(a.len() + b.len() - 1);
        Ok(out)
    }

    fn transform(&self, shape: Shape) -> Result<Option<Box<dyn Transform + '_>>> {
        let least =
            if shape.sums > 1 { BINARY_TRANSFORM.get() } else { ADDITIVE_WORDS.get().saturating_mul(64) };
        if shape.short < least {
            return Ok(None);
        }
        let whole = if shape.wrap == Wrap::None { shape.len } else { shape.len + shape.short - 1 };
        Ok(Some(Box::new(Folded { additive: Additive::new(whole), len: shape.len, whole })))
    }

    fn euclid(&self) -> Option<&dyn Euclid> {
        Some(self)
    }

    fn long_division(&self) -> Option<&dyn LongDivision> {
        Some(self)
    }
}

/// Products of `whole` coefficients, folded modulo x^`len` + 1. The additive transform has no wrap of its own.
struct Folded {
    additive: Additive,
    len: usize,
    whole: usize,
}

impl Transform for Folded {
    fn forward(&self, a: &Vector) -> Result<Spectrum> {
        self.additive.values(a.words()).map(Spectrum)
    }

    fn inverse(&self, pairs: &[(&Spectrum, &Spectrum)], range: Range<usize>) -> Result<Vector> {
        let mut words = memory::zeros(self.whole.div_ceil(64))?;
        self.additive.add_sum(&mut words, pairs.iter().map(|(a, b)| [&a.0, &b.0]))?;
        let mut sum = Vector::from_words(Layout::Bits, self.whole, words);
        if self.whole > self.len + range.start {
            let wrapped = sum.slice(self.len..self.whole)?;
            Binary.add(&mut sum.words_mut()[..wrapped.words().len()], wrapped.words());
        }
        if range == (0..self.whole) { Ok(sum) } else { sum.slice(range) }
    }
}

fn trimmed(words: &[u64]) -> Result<Vector> {
    Ok(Vector::from_words(Layout::Bits, 64 * words.len(), memory::copied(words)?).trimmed())
}

impl Euclid for Binary {
    fn steps_cutoff(&self) -> usize {
        BINARY_STEPS.get()
    }

    fn finish_cutoff(&self) -> usize {
        BINARY_FINISH.get()
    }

    fn steps(&self, a: &Vector, b: &Vector, drop: usize) -> Result<Transition, Stop> {
        let degree = a.len() - 1;
        let row = |[s, t]: [&[u64]; 2]| Result::<_>::Ok([trimmed(s)?, trimmed(t)?]);
        Ok(binary_euclid::steps([a.words(), b.words()], degree, degree - drop, |[top, low]| {
            Ok([row(top)?, row(low)?])
        })?)
    }

    fn finish(&self, a: &Vector, b: &Vector) -> Result<(Vector, Vector), Stop> {
        if let (&[a], &[b]) = (a.words(), b.words()) {
            let [g, t] = binary_euclid::gcd_of_words(a, b);
            return Ok((trimmed(&[g])?, trimmed(&[t])?));
        }
        Ok(binary_euclid::gcd([a.words(), b.words()], a.len() - 1, |g, t| Ok((trimmed(g)?, trimmed(t)?)))?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::clmul::tests::schoolbook;
    use crate::simd::at_each_level;
    use crate::testing::Rng;

    fn random(rng: &mut Rng, degree: usize) -> Vector {
        let mut a = Vector::from_words(Layout::Bits, degree + 1, rng.words(degree / 64 + 1));
        a.set(degree, &[1]);
        a
    }

    /// a·b + c.
    fn multiply_add(a: &Vector, b: &Vector, c: &Vector) -> Vector {
        let mut words = schoolbook(a.words(), b.words());
        words.resize(words.len().max(c.words().len()), 0);
        Binary.add(&mut words, c.words());
        trimmed(&words).unwrap()
    }

    /// Rows (remainder, cofactor of a, cofactor of b) by long division, until one has at most `floor` terms.
    fn rows(a: &Vector, b: &Vector, floor: usize) -> [[Vector; 3]; 2] {
        let padded = |words: &[u64]| trimmed(words).unwrap().slice(0..a.len()).unwrap();
        let mut rows = [[a.words(), &[1], &[]].map(padded), [b.words(), &[], &[1]].map(padded)];
        while rows[1][0].used() > floor {
            let [upper, lower] = &mut rows;
            while let Some(shift) = upper[0].used().checked_sub(lower[0].used()) {
                for (to, from) in upper.iter_mut().zip(&*lower) {
                    bits::xor_shifted(to.words_mut(), from.words(), shift);
                }
            }
            rows.swap(0, 1);
        }
        rows.map(|row| row.map(Vector::trimmed))
    }

    fn gcd_in_passes(a: &Vector, b: &Vector) -> (Vector, Vector) {
        binary_euclid::gcd([a.words(), b.words()], a.len() - 1, |g, t| Ok((trimmed(g)?, trimmed(t)?)))
            .unwrap()
    }

    fn check_euclid(a: &Vector, b: &Vector, drops: impl IntoIterator<Item = usize>) {
        let [[g, _, t], _] = rows(a, b, 0);
        let expected = (g, t);
        at_each_level(|_| assert_eq!(Binary.finish(a, b).unwrap(), expected));
        for cutoff in [0, usize::MAX] {
            let finish = || crate::kernel::cutoffs::BOTH_ENDS_DEGREE.with(cutoff, || gcd_in_passes(a, b));
            at_each_level(|_| assert_eq!(finish(), expected));
        }
        for drop in drops {
            let expected = rows(a, b, a.len() - 1 - drop).map(|[_, s, t]| [s, t]);
            at_each_level(|_| assert_eq!(Binary.steps(a, b, drop).unwrap(), expected));
        }
    }

    #[test]
    fn euclid_on_every_small_pair() {
        for a in 1..128u64 {
            let degree = a.ilog2() as usize;
            for b in 0..1 << degree {
                check_euclid(&trimmed(&[a]).unwrap(), &trimmed(&[b]).unwrap(), degree.div_ceil(2)..=degree);
            }
        }
    }

    #[test]
    fn euclid_on_planted_quotients_and_factors() {
        let mut rng = Rng(7);
        for round in 0..400 {
            let common = [0, 1, 63, 64, 200][round % 5];
            let (mut a, mut b) = (random(&mut rng, common), Vector::empty(Layout::Bits));
            while a.len() < common + 2 + 6 * round {
                let longest = [2, 4, 40, 70, 700][rng.below(1 + round as u64 / 5 % 5) as usize];
                let degree = 1 + rng.below(longest) as usize;
                (a, b) = (multiply_add(&a, &random(&mut rng, degree), &b), a);
            }
            let half = a.len() / 2;
            check_euclid(&a, &b, [half, half + rng.below((a.len() - half) as u64) as usize]);
        }
    }

    #[test]
    fn euclid_on_sparse_pairs() {
        for n in (8..200).chain([447, 448, 511, 512, 513, 1023, 1024, 3072]) {
            let mut a = Vector::monomial(Layout::Bits, &[1], n).unwrap();
            a.set(0, &[1]);
            for b in [0, 1, 2, 3, 0x89] {
                check_euclid(&a, &trimmed(&[b]).unwrap(), [n.div_ceil(2), n - 1]);
            }
        }
    }

    #[test]
    fn a_transform_sums_products_and_cuts_any_range() {
        let mut rng = Rng(8);
        for len in [200, 65_536, 65_537] {
            let [a, b, c, d] = [len - 100, 99, 70, len - 90].map(|degree| random(&mut rng, degree));
            let expected = multiply_add(&a, &b, &multiply_add(&d, &c, &Vector::empty(Layout::Bits)));
            at_each_level(|_| {
                let shape = Shape { wrap: Wrap::None, len, short: 100, sums: 2 };
                assert!(Binary.transform(shape).unwrap().is_none());
                let transform = BINARY_TRANSFORM.with(100, || Binary.transform(shape)).unwrap().unwrap();
                let [a, b, c, d] = [&a, &b, &c, &d].map(|operand| transform.forward(operand).unwrap());
                for range in [0..len, 64..130, 77..len - 1, len..len] {
                    let sum = transform.inverse(&[(&a, &b), (&c, &d)], range.clone()).unwrap();
                    assert_eq!(sum, expected.slice(range).unwrap());
                }
            });
        }
    }

    #[test]
    fn a_wrapped_transform_folds_the_top_onto_the_bottom() {
        let mut rng = Rng(10);
        for (len, short, wrap) in
            [(8, 8, Wrap::Cyclic), (256, 100, Wrap::Negacyclic), (65_536, 700, Wrap::Cyclic)]
        {
            let (a, b) = (random(&mut rng, len - 1), random(&mut rng, short - 1));
            let whole = multiply_add(&a, &b, &Vector::empty(Layout::Bits));
            let mut expected = whole.slice(0..len).unwrap();
            Binary.add(expected.words_mut(), whole.slice(len..2 * len).unwrap().words());
            let shape = Shape { wrap, len, short, sums: 2 };
            let transform = BINARY_TRANSFORM.with(1, || Binary.transform(shape)).unwrap().unwrap();
            let [a, b] = [&a, &b].map(|operand| transform.forward(operand).unwrap());
            for range in [0..len, 3..len - 1, short - 2..len, short - 1..len] {
                let sum = transform.inverse(&[(&a, &b)], range.clone()).unwrap();
                assert_eq!(sum, expected.slice(range).unwrap());
            }
        }
    }

    #[test]
    fn the_encoding_reduces_modulo_two() {
        let words = Rng(9).words(131);
        let (a, mut out) = (Binary.decode(&words).unwrap(), vec![9; 131]);
        Binary.encode(&a, &mut out);
        assert!(out.iter().zip(&words).all(|(&bit, word)| bit == word % 2));
        let square = multiply_add(&a, &a, &Vector::empty(Layout::Bits));
        assert_eq!(Binary.product(&a, &a).unwrap(), square.slice(0..261).unwrap());
    }
}
