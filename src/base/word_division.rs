//! The quadratic base case of division for word moduli.

use super::{Layout, LongDivision, Vector};
use crate::error::Result;
use crate::kernel::cutoffs;
use crate::kernel::schoolbook::{Schoolbook, continue_quotient, continue_series};
use crate::runtime::{control, parallel};

/// This many coefficients are found between two chances to cancel.
const PIECE: usize = 1 << 10;

impl LongDivision for Schoolbook {
    fn cutoff(&self) -> usize {
        if self.is_vectorised() { cutoffs::VECTOR_DIVISION.get() } else { cutoffs::WORD_DIVISION.get() }
    }

    fn series(&self, f: &Vector, inverse: &[u64], len: usize) -> Result<Vector> {
        let f = &f.words()[..f.used().min(len)];
        let mut series = Vector::zeros(Layout::Words(1), len)?;
        series.set(0, inverse);
        for start in (1..len).step_by(PIECE) {
            let end = len.min(start + PIECE);
            continue_series(series.words_mut(), start..end, f, self.modulus);
            control::tick((end - start) * (8 + f.len()))?;
        }
        Ok(series)
    }

    fn div_rem(&self, [a, b]: [&Vector; 2], used: [usize; 2], inverse: &[u64]) -> Result<[Vector; 2]> {
        let degree = used[1] - 1;
        let b = &b.words()[..=degree];
        let mut quotient = a.slice(degree..used[0])?;
        let terms = degree.min(quotient.len());
        let mut end = quotient.len();
        while end > 0 {
            let start = end.saturating_sub(PIECE);
            continue_quotient(quotient.words_mut(), start..end, b, inverse[0], self.modulus);
            control::tick((end - start) * (8 + terms))?;
            end = start;
        }
        let mut remainder = Vector::zeros(Layout::Words(1), degree)?;
        if degree > 0 {
            parallel::for_chunks(remainder.words_mut(), 1, 4 + terms, |start, piece| {
                self.add_product(piece, start, &quotient.words()[..terms], &b[..degree]);
                piece.iter_mut().zip(&a.words()[start..]).for_each(|(c, &a)| *c = self.modulus.sub(a, *c));
            })?;
        }
        Ok([quotient, remainder])
    }
}
