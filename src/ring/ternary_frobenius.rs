//! The levels of Frobenius lifting over Z_3, with a byte for each coefficient: 1/f = f²·g(x³) modulo x^n ± 1.
//!
//! The bit-sliced products are so fast that moving a word for each coefficient between them would take most of the time.

use super::step::Step;
use crate::base::{Vector, Wrap};
use crate::error::Result;
use crate::kernel::ternary::{Cycle, TernaryTransform};
use crate::poly::Modulus;
use crate::runtime::{memory, parallel};
use crate::simd::{Lane, vectorised};

/// The inverse of a reduced `f` in `ring`, by lifting that from `inner`, which is for the degree `least`.
pub fn invert(ring: &Modulus, least: usize, inner: &dyn Step, f: &Vector) -> Result<Option<Vector>> {
    let mut narrow = memory::filled(ring.degree(), 0)?;
    convert(&mut narrow, f.words())?;
    let Some(inverse) = lifted(ring, least, inner, &narrow)? else { return Ok(None) };
    widened(ring, &inverse).map(Some)
}

fn convert<A: Lane, B: Lane>(to: &mut [A], from: &[B]) -> Result<()> {
    let len = to.len().min(from.len());
    parallel::for_chunks(&mut to[..len], 64, 1, |offset, piece| {
        vectorised!(
            piece.iter_mut().zip(&from[offset..]).for_each(|(to, from)| *to = A::from_word(from.to_word()))
        );
    })
}

fn widened(ring: &Modulus, a: &[u8]) -> Result<Vector> {
    let mut wide = ring.base().zeros(a.len())?;
    convert(wide.words_mut(), a)?;
    Ok(wide)
}

/// The same for `f` modulo x^n ± 1, where n is its length and the sign is that of `ring`.
fn lifted(ring: &Modulus, least: usize, inner: &dyn Step, f: &[u8]) -> Result<Option<Vec<u8>>> {
    let n = f.len();
    if n == least {
        let Some(inverse) = inner.invert(&widened(ring, f)?)? else { return Ok(None) };
        let mut narrow = memory::filled(n, 0)?;
        convert(&mut narrow, inverse.words())?;
        return Ok(Some(narrow));
    }
    let is_negacyclic = ring.wrap() == Wrap::Negacyclic;
    let Some(g) = lifted(ring, least, inner, &residue(f, is_negacyclic)?)? else { return Ok(None) };
    let transform =
        TernaryTransform::new(ring.base().pool(), 2 * n - 1, Some(Cycle { len: n, is_negacyclic }))?;
    let factor = transform.forward(f)?;
    let mut product = memory::filled(n, 0)?;
    parallel::for_chunks(&mut product, 3, 1, |offset, piece| {
        piece.chunks_exact_mut(3).zip(&g[offset / 3..]).for_each(|(to, &c)| to[0] = c);
    })?;
    for _ in 0..2 {
        let spectrum = transform.forward(&product)?;
        product.fill(0);
        transform.add_sum(&mut product, 0, &[[&spectrum, &factor]])?;
    }
    Ok(Some(product))
}

/// `f` modulo x^(n/3) ± 1.
fn residue(f: &[u8], is_negacyclic: bool) -> Result<Vec<u8>> {
    let third = f.len() / 3;
    let mut residue = memory::copied(&f[..third])?;
    parallel::for_chunks(&mut residue, 64, 1, |offset, piece| {
        vectorised!({
            for ((low, &middle), &high) in
                piece.iter_mut().zip(&f[third + offset..]).zip(&f[2 * third + offset..])
            {
                let sum = *low + high + if is_negacyclic { 3 - middle } else { middle };
                *low = sum.min(sum.wrapping_sub(3)).min(sum.wrapping_sub(6));
            }
        });
    })?;
    Ok(residue)
}
