//! F_2, with 64 coefficients in each word.

use super::{Arith, Euclid, Layout, Matrix, Scalar, Stop, Vector};
use crate::error::Result;
use crate::kernel::{bits, clmul, control};

/// The field of two elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Binary;

impl Arith for Binary {
    fn layout(&self) -> Layout {
        Layout::Bits
    }

    fn decode(&self, words: &[u64]) -> Result<Vector> {
        let mut out = Vector::zeros(Layout::Bits, words.len())?;
        for (to, from) in out.words_mut().iter_mut().zip(words.chunks(64)) {
            *to = from.iter().enumerate().fold(0, |sum, (i, word)| sum | (word & 1) << i);
        }
        Ok(out)
    }

    fn encode(&self, a: &Vector, out: &mut [u64]) {
        for (to, from) in out.chunks_mut(64).zip(a.words()) {
            to.iter_mut().enumerate().for_each(|(i, word)| *word = from >> i & 1);
        }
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

    fn euclid(&self) -> Option<&dyn Euclid> {
        Some(self)
    }
}

/// Rows (remainder, cofactor of a, cofactor of b), once the second remainder has degree below `floor`.
fn rows(a: &Vector, b: &Vector, floor: usize) -> Result<[[Vector; 3]; 2]> {
    let zero = || Vector::zeros(Layout::Bits, a.len());
    let mut rows = [[a.try_clone()?, zero()?, zero()?], [b.try_clone()?, zero()?, zero()?]];
    rows[0][1].set(0, &[1]);
    rows[1][2].set(0, &[1]);
    while rows[1][0].used() > floor {
        let [upper, lower] = &mut rows;
        while let Some(shift) = upper[0].used().checked_sub(lower[0].used()) {
            for (to, from) in upper.iter_mut().zip(&*lower) {
                bits::xor_shifted(to.words_mut(), from.words(), shift);
            }
            control::tick(a.words().len())?;
        }
        rows.swap(0, 1);
    }
    Ok(rows)
}

impl Euclid for Binary {
    fn steps_cutoff(&self) -> usize {
        512
    }

    fn finish_cutoff(&self) -> usize {
        1024
    }

    fn steps(&self, a: &Vector, b: &Vector, drop: usize) -> Result<Matrix, Stop> {
        Ok(rows(a, b, a.len() - 1 - drop)?.map(|[_, s, t]| [s.trimmed(), t.trimmed()]))
    }

    fn finish(&self, a: &Vector, b: &Vector) -> Result<(Vector, Vector), Stop> {
        let [[g, _, t], _] = rows(a, b, 0)?;
        Ok((g.trimmed(), t.trimmed()))
    }
}
