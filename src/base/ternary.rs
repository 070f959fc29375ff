//! Products over Z_3, on the bit-sliced kernel.

use std::ops::Range;
use std::sync::Arc;

use super::{Layout, Shape, Spectrum, Transform, Vector, Wrap};
use crate::error::Result;
use crate::kernel::ternary::{Cycle, TernaryTransform};
use crate::runtime::memory::{self, Pool};

pub fn transform(pool: &Arc<Pool>, shape: Shape) -> Result<TernaryTransform<'_>> {
    if shape.wrap == Wrap::None {
        return TernaryTransform::new(pool, shape.len, None);
    }
    let cycle = Cycle { len: shape.len, is_negacyclic: shape.wrap == Wrap::Negacyclic };
    TernaryTransform::new(pool, shape.len + shape.short.min(shape.len) - 1, Some(cycle))
}

impl Transform for TernaryTransform<'_> {
    fn forward(&self, a: &Vector) -> Result<Spectrum> {
        TernaryTransform::forward(self, a.words()).map(Spectrum)
    }

    fn inverse(&self, pairs: &[(&Spectrum, &Spectrum)], range: Range<usize>) -> Result<Vector> {
        let pairs = memory::collect(pairs.iter().map(|(a, b)| Ok([&a.0[..], &b.0[..]])))?;
        let mut out = Vector::zeros(Layout::Words(1), range.len())?;
        self.add_sum(out.words_mut(), range.start, &pairs)?;
        Ok(out)
    }
}
