//! Products modulo a short monic h of degree n over a word modulus, with x^n to x^(2n-2) kept reduced.
//!
//! A product is two matrix-vector products on the stack: the schoolbook one, and the fold of its top half through the
//! table. That is 2n² multiplications, and one reduction modulo m for each coefficient.

use super::modulus::WordModulus;
use super::schoolbook::{self, Schoolbook, WordMatrix};
use super::words;
use crate::error::Result;

/// The largest n.
pub const MAX_DEGREE: usize = 64;
/// Up to this n, less of the stack is cleared.
const SHORT: usize = 12;

pub struct Tabled {
    schoolbook: Schoolbook,
    degree: usize,
    /// Row i is x^(n+i).
    table: WordMatrix,
}

/// For each of the `firsts` in turn, the `height` rows x^i·first modulo x^n + `low`. Each has n ≤ [`MAX_DEGREE`]
/// coefficients, and `low` has up to n. `height` is at most n.
pub fn multiples(firsts: &[&[u64]], low: &[u64], height: usize, modulus: WordModulus) -> Result<WordMatrix> {
    let mut matrix = WordMatrix::zeros(firsts.len() * height, firsts[0].len())?;
    for (k, first) in firsts.iter().enumerate() {
        each_multiple(first, low, height, modulus, |i, row| matrix.set_row(k * height + i, row));
    }
    Ok(matrix)
}

fn each_multiple(
    first: &[u64],
    low: &[u64],
    height: usize,
    modulus: WordModulus,
    mut keep: impl FnMut(usize, &[u64]),
) {
    let n = first.len();
    // Each row starts one place lower than the last, and so is that times x.
    let rows: &mut [u64] = if n <= SHORT { &mut [0; 2 * SHORT] } else { &mut [0; 2 * MAX_DEGREE] };
    rows[height..][..n].copy_from_slice(first);
    for (i, start) in (0..height).rev().enumerate() {
        keep(i, &rows[start + 1..][..n]);
        let top = modulus.neg(rows[start + n]);
        if low.len() < 8 {
            let terms = rows[start..].iter_mut().zip(low).filter(|(_, c)| **c != 0);
            terms.for_each(|(sum, &c)| *sum = modulus.add(*sum, modulus.mul(top, c)));
        } else {
            words::add_scaled(&mut rows[start..][..low.len()], low, top, modulus);
        }
    }
}

impl Tabled {
    /// `low` is h without its leading term, and has from 1 to [`MAX_DEGREE`] coefficients.
    pub fn new(modulus: WordModulus, low: &[u64]) -> Result<Self> {
        let n = low.len();
        let power: [u64; MAX_DEGREE] = std::array::from_fn(|i| low.get(i).map_or(0, |&c| modulus.neg(c)));
        let table = multiples(&[&power[..n]], low, n - 1, modulus)?;
        Ok(Self { schoolbook: Schoolbook::new(modulus), degree: n, table })
    }

    /// Fills the n words of `out` with a·b modulo h. Each operand has from 1 to n coefficients.
    pub fn mul(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        let n = self.degree;
        assert!(out.len() == n && a.len() <= n && b.len() <= n);
        let whole: &mut [u64] = if n <= SHORT { &mut [0; 2 * SHORT] } else { &mut [0; 2 * MAX_DEGREE] };
        let len = a.len() + b.len() - 1;
        self.schoolbook.add_product(&mut whole[..len], 0, a, b);
        out.copy_from_slice(&whole[..n]);
        self.add_folded(out, &whole[n..len.max(n)], 0);
    }

    /// [`schoolbook::power`], for an n among the [`schoolbook::POWER_DEGREES`].
    pub fn raise(&self, a: &mut [u64], mut bits: impl Iterator<Item = bool>) {
        schoolbook::power(a, &mut bits, &self.table, self.schoolbook.modulus);
    }

    /// Adds to each n words of `out` the reduction of x^n times n - 1 coefficients. Those start `stride` words apart
    /// in `tops`, and count as zero past its end.
    #[inline]
    pub fn add_folded(&self, out: &mut [u64], tops: &[u64], stride: usize) {
        self.schoolbook.add_matrix_product(out, tops, stride, &self.table);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simd::at_each_level;
    use crate::testing::Rng;

    /// a·b modulo x^n + `low` and m, by Horner's rule in 128-bit integers.
    fn reference(m: u128, low: &[u64], a: &[u64], b: &[u64]) -> Vec<u64> {
        let mut sum = vec![0u128; low.len()];
        for &c in a.iter().rev() {
            sum.insert(0, 0);
            let top = (m - sum.pop().unwrap()) % m;
            for (j, sum) in sum.iter_mut().enumerate() {
                let added = u128::from(c) * u128::from(b.get(j).copied().unwrap_or(0));
                *sum = (*sum + top * u128::from(low[j]) % m + added % m) % m;
            }
        }
        sum.into_iter().map(|c| c as u64).collect()
    }

    #[test]
    fn every_degree_agrees_with_horners_rule() {
        let mut rng = Rng(1);
        for m in [3, 4, 257, 998244353, (1 << 30) - 1, 1 << 30, (1 << 30) + 1, (1 << 64) - 59, 1u128 << 64] {
            for (n, worst) in (1..=MAX_DEGREE).flat_map(|n| [(n, false), (n, true)]) {
                let short = 1 + rng.below(n as u64) as usize;
                let pick = |word: u64| if worst { m - 1 } else { u128::from(word) % m } as u64;
                let [low, a, b] = [(); 3].map(|()| rng.words(n).into_iter().map(pick).collect::<Vec<_>>());
                for (a, b) in
                    [(&a[..], &b[..]), (&a[..short], &b[..]), (&a[..], &b[..short]), (&a[..1], &b[..1])]
                {
                    let expected = reference(m, &low, a, b);
                    at_each_level(|level| {
                        let mut out = vec![u64::MAX; n];
                        Tabled::new(WordModulus::new(m as u64), &low).unwrap().mul(&mut out, a, b);
                        assert_eq!(out, expected, "{level:?}, m = {m}, n = {n}");
                    });
                }
            }
        }
    }
}
