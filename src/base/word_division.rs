//! The quadratic base case of division for word moduli.

use super::LongDivision;
use crate::error::Result;
use crate::kernel::cutoffs;
use crate::kernel::schoolbook::{Schoolbook, continue_quotient};
use crate::kernel::ternary::short;
use crate::runtime::{control, parallel};

/// This many coefficients are found between two chances to cancel.
const PIECE: usize = 1 << 10;

impl Schoolbook {
    /// [`continue_quotient`] on the whole `run`.
    #[inline]
    fn divide<const DOWNWARDS: bool>(&self, run: &mut [u64], f: &[u64], inverse: u64) -> Result<()> {
        let mut start = 0;
        while start < run.len() {
            let end = run.len().min(start + PIECE);
            continue_quotient::<DOWNWARDS>(run, start..end, f, inverse, self.modulus);
            control::tick((end - start) * (8 + f.len().min(end)))?;
            start = end;
        }
        Ok(())
    }
}

impl LongDivision for Schoolbook {
    fn cutoff(&self) -> usize {
        if self.is_vectorised() { cutoffs::VECTOR_DIVISION.get() } else { cutoffs::WORD_DIVISION.get() }
    }

    fn series(&self, out: &mut [u64], f: &[u64], inverse: &[u64]) -> Result<()> {
        if self.modulus.get() == 3 && out.len() <= short::MAX_DIVIDEND {
            short::series(out, f);
            return Ok(());
        }
        out[0] = 1;
        self.divide::<false>(out, f, inverse[0])
    }

    fn div_rem(
        &self,
        [quotient, rest]: [&mut [u64]; 2],
        [a, b]: [&[u64]; 2],
        degree: usize,
        inverse: &[u64],
    ) -> Result<()> {
        let remainder = &mut rest[..degree];
        if self.modulus.get() == 3 && a.len() <= short::MAX_DIVIDEND {
            short::divide([quotient, remainder], a, b);
            return Ok(());
        }
        quotient.copy_from_slice(&a[degree..]);
        self.divide::<true>(quotient, b, inverse[0])?;
        let terms = degree.min(quotient.len());
        if terms == 0 {
            return Ok(());
        }
        parallel::for_chunks(remainder, 1, 4 + terms, |start, piece| {
            self.add_product(piece, start, &quotient[..terms], &b[..degree]);
            piece.iter_mut().zip(&a[start..]).for_each(|(c, &a)| *c = self.modulus.sub(a, *c));
        })
    }
}
