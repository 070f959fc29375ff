//! The quadratic base case of division over F_2.

use super::{Binary, Layout, LongDivision, Vector};
use crate::error::Result;
use crate::kernel::{binary_division, cutoffs};
use crate::runtime::memory;

impl LongDivision for Binary {
    fn cutoff(&self) -> usize {
        cutoffs::BINARY_DIVISION.get()
    }

    fn series(&self, f: &Vector, _inverse: &[u64], len: usize) -> Result<Vector> {
        let mut series = Vector::zeros(Layout::Bits, len)?;
        binary_division::series(series.words_mut(), &f.words()[..f.used().div_ceil(64)])?;
        // This clears the spare bits of the last word.
        series.truncate(len);
        Ok(series)
    }

    fn div_rem(&self, [a, b]: [&Vector; 2], used: [usize; 2], _inverse: &[u64]) -> Result<[Vector; 2]> {
        let [a, b] = [&a.words()[..used[0].div_ceil(64)], &b.words()[..used[1].div_ceil(64)]];
        let degree = used[1] - 1;
        let mut quotient = Vector::zeros(Layout::Bits, used[0] - degree)?;
        let mut rest = Vector::from_words(Layout::Bits, used[0], memory::copied(a)?);
        binary_division::divide(quotient.words_mut(), rest.words_mut(), b, degree)?;
        rest.truncate(degree);
        Ok([quotient, rest])
    }
}
