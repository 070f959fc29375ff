//! The quadratic base case of division for word moduli.

use super::LongDivision;
use crate::error::Result;
use crate::kernel::schoolbook::Schoolbook;
use crate::kernel::ternary::short;
use crate::kernel::{cutoffs, words};
use crate::runtime::{control, parallel};

/// This many coefficients are found between two chances to cancel.
const PIECE: usize = 1 << 10;

impl Schoolbook {
    /// Whether the kernel for Z_3 takes a quotient of `len` coefficients by a divisor of this `degree`.
    #[inline]
    fn is_in_planes(&self, len: usize, degree: usize) -> bool {
        self.modulus.get() == 3 && len <= short::MAX_QUOTIENT && degree <= short::MAX_DIVISOR_DEGREE
    }

    /// [`Schoolbook::continue_quotient`] on the whole `run`.
    #[inline]
    fn divide(&self, run: &mut [u64], f: &[u64], inverse: u64) -> Result<()> {
        let mut start = 0;
        while start < run.len() {
            let end = run.len().min(start + PIECE);
            self.continue_quotient(run, start..end, f, inverse);
            control::tick((end - start) * (8 + f.len().min(end)))?;
            start = end;
        }
        Ok(())
    }
}

impl LongDivision for Schoolbook {
    fn cutoff(&self) -> usize {
        match self.modulus.get() {
            3 => cutoffs::TERNARY_DIVISION.get(),
            _ if self.is_vectorised() => cutoffs::VECTOR_DIVISION.get(),
            _ => cutoffs::WORD_DIVISION.get(),
        }
    }

    fn series(&self, out: &mut [u64], f: &[u64], inverse: &[u64]) -> Result<()> {
        if self.is_in_planes(out.len(), f.len() - 1) {
            short::series(out, f);
            return control::tick(4 * out.len());
        }
        out[0] = 1;
        self.divide(out, f, inverse[0])
    }

    fn div_rem(
        &self,
        [quotient, rest]: [&mut [u64]; 2],
        [a, b]: [&[u64]; 2],
        degree: usize,
        inverse: &[u64],
    ) -> Result<()> {
        if degree > 0 && self.is_in_planes(quotient.len(), degree) {
            short::divide([quotient, &mut rest[..degree]], a, b);
            return control::tick(4 * a.len());
        }
        if self.divides_short(a.len(), b.len()) {
            self.divide_short([quotient, &mut rest[..degree]], [a, b], inverse[0]);
            return control::tick(quotient.len() * degree);
        }
        // With the coefficients reversed it is a division of series. The top of `rest` is free for the divisor.
        let (remainder, free) = rest.split_at_mut(degree);
        let reversed = &mut free[..b.len().min(quotient.len())];
        for (to, from) in [(&mut *reversed, b), (&mut *quotient, a)] {
            to.iter_mut().zip(from.iter().rev()).for_each(|(to, from)| *to = *from);
        }
        self.divide(quotient, reversed, inverse[0])?;
        quotient.reverse();
        let terms = degree.min(quotient.len());
        if terms == 0 {
            return Ok(());
        }
        parallel::for_chunks(remainder, 1, 4 + terms, |start, piece| {
            self.add_product(piece, start, &quotient[..terms], &b[..degree]);
            words::sub(piece, &a[start..][..piece.len()], self.modulus);
            words::neg(piece, self.modulus);
        })
    }
}
