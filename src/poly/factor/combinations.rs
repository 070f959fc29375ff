//! Many linear combinations of the same few vectors, with one reduction for each coefficient of a result.

use crate::base::{Base, Vector};
use crate::error::Result;
use crate::kernel::schoolbook::{Schoolbook, WordMatrix};
use crate::runtime::{control, memory, parallel};

/// About this much work passes between two chances to cancel.
const PIECE_WORK: usize = 1 << 22;

pub struct Combinations {
    /// The number of vectors, and the length of each.
    count: usize,
    len: usize,
    table: Table,
}

enum Table {
    /// Over a word modulus.
    Rows(Schoolbook, WordMatrix),
    /// Coefficient j of every vector, for each j in turn.
    Columns(Vector),
}

impl Combinations {
    /// Of at least one vector, none longer than `len`. The base is not F_2.
    pub fn new(base: &Base, vectors: &[Vector], len: usize) -> Result<Self> {
        let count = vectors.len();
        let table = match base.arith().word_modulus() {
            Some(modulus) => {
                let mut rows = WordMatrix::zeros(count, len)?;
                for (i, vector) in vectors.iter().enumerate() {
                    rows.set_row(i, vector.words());
                    control::tick(2 * len)?;
                }
                Table::Rows(Schoolbook::new(modulus), rows)
            }
            None => Table::Columns(Vector::interleaved(&memory::collect(vectors.iter().map(Ok))?, count)?),
        };
        Ok(Self { count, len, table })
    }

    /// The combinations one after another: one for each `count` of the `weights`, the last of which may be fewer.
    pub fn of(&self, base: &Base, weights: &Vector) -> Result<Vector> {
        let Self { count, len, .. } = *self;
        let mut out = base.zeros(memory::size(weights.len().div_ceil(count), len)?)?;
        match &self.table {
            Table::Rows(schoolbook, rows) => {
                // The results of a piece share one pass over the table.
                let together = PIECE_WORK.div_ceil(count * len);
                let pieces =
                    out.words_mut().chunks_mut(together * len).zip(weights.words().chunks(together * count));
                parallel::for_each(weights.len() * len, pieces, |(out, weights)| {
                    schoolbook.add_matrix_product(out, weights, count, rows);
                    control::tick(weights.len() * len)
                })?;
            }
            Table::Columns(columns) => {
                let width = base.layout().width();
                let column = count * width;
                parallel::for_chunks(
                    out.words_mut(),
                    width,
                    count * base.product_cost(),
                    |offset, piece| {
                        for (out, at) in piece.chunks_exact_mut(width).zip(offset / width..) {
                            let weights = &weights.words()[at / len * column..];
                            let weights = &weights[..column.min(weights.len())];
                            if let Some(entries) =
                                columns.words().get(at % len * column..).filter(|rest| !rest.is_empty())
                            {
                                out.copy_from_slice(&base.arith().dot(weights, &entries[..weights.len()]));
                            }
                        }
                    },
                )?;
            }
        }
        Ok(out)
    }
}
