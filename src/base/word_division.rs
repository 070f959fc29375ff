//! The quadratic base case of division for word moduli.

use super::{Layout, LongDivision, Vector};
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

    fn series(&self, f: &Vector, inverse: &[u64], len: usize) -> Result<Vector> {
        let f = &f.words()[..f.used().min(len)];
        let mut series = Vector::zeros(Layout::Words(1), len)?;
        if self.modulus.get() == 3 && len <= short::MAX_DIVIDEND {
            short::series(series.words_mut(), f);
            return Ok(series);
        }
        series.words_mut()[0] = 1;
        self.divide::<false>(series.words_mut(), f, inverse[0])?;
        Ok(series)
    }

    fn div_rem(&self, [a, b]: [&Vector; 2], used: [usize; 2], inverse: &[u64]) -> Result<[Vector; 2]> {
        let degree = used[1] - 1;
        let b = &b.words()[..=degree];
        let mut remainder = Vector::zeros(Layout::Words(1), degree)?;
        if self.modulus.get() == 3 && used[0] <= short::MAX_DIVIDEND {
            let mut quotient = Vector::zeros(Layout::Words(1), used[0] - degree)?;
            short::divide([quotient.words_mut(), remainder.words_mut()], &a.words()[..used[0]], b);
            return Ok([quotient, remainder]);
        }
        let mut quotient = a.slice(degree..used[0])?;
        self.divide::<true>(quotient.words_mut(), b, inverse[0])?;
        let terms = degree.min(quotient.len());
        if degree > 0 {
            parallel::for_chunks(remainder.words_mut(), 1, 4 + terms, |start, piece| {
                self.add_product(piece, start, &quotient.words()[..terms], &b[..degree]);
                piece.iter_mut().zip(&a.words()[start..]).for_each(|(c, &a)| *c = self.modulus.sub(a, *c));
            })?;
        }
        Ok([quotient, remainder])
    }
}
