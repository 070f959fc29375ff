//! The quadratic base case of division over F_2.

use super::{Binary, LongDivision};
use crate::error::Result;
use crate::kernel::{binary_division, cutoffs};

impl LongDivision for Binary {
    fn cutoff(&self) -> usize {
        cutoffs::BINARY_DIVISION.get()
    }

    fn series(&self, out: &mut [u64], f: &[u64], _inverse: &[u64]) -> Result<()> {
        binary_division::series(out, f)
    }

    fn div_rem(
        &self,
        [quotient, rest]: [&mut [u64]; 2],
        [a, b]: [&[u64]; 2],
        degree: usize,
        _inverse: &[u64],
    ) -> Result<()> {
        rest.copy_from_slice(a);
        binary_division::divide(quotient, rest, b, degree)
    }
}
