//! Each sum against one that is reduced after every term, on both sides of every change of arithmetic.

use super::*;
use crate::simd::at_each_level;
use crate::testing::Rng;

fn moduli() -> impl Iterator<Item = WordModulus> {
    let edges = [2, 4, 14, 28, 30, 31, 32, 52, 61, 63]
        .into_iter()
        .flat_map(|bits| (0..3).map(move |k| (1 << bits) - 1 + k));
    edges.chain([u64::MAX, 0]).map(WordModulus::new)
}

/// Random residues, and then the largest.
fn operands(rng: &mut Rng, z: WordModulus, len: usize) -> [Vec<u64>; 2] {
    [rng.words(len).into_iter().map(|word| z.reduce(word)).collect(), vec![z.max(); len]]
}

fn product(z: WordModulus, a: &[u64], b: &[u64]) -> Vec<u64> {
    let mut sum = vec![0; a.len() + b.len() - 1];
    for (i, &x) in a.iter().enumerate() {
        b.iter().enumerate().for_each(|(j, &y)| sum[i + j] = z.add(sum[i + j], z.mul(x, y)));
    }
    sum
}

#[test]
fn any_range_of_a_product_is_added() {
    let mut rng = Rng(1);
    for z in moduli() {
        for (m, n) in
            [(1, 1), (3, 2), (4, 1), (8, 9), (20, 20), (17, 64), (65, 70), (140, 129), (255, 256), (256, 256)]
        {
            for (a, b) in operands(&mut rng, z, m).iter().zip(&operands(&mut rng, z, n)) {
                let expected: Vec<u64> = product(z, a, b).into_iter().map(|c| z.add(c, 1)).collect();
                for range in [0..m + n - 1, 0..m, n - 1..m + n - 1, m / 2..m] {
                    at_each_level(|level| {
                        let mut out = vec![1; range.len()];
                        Schoolbook::new(z).add_product(&mut out, range.start, a, b);
                        assert_eq!(out, expected[range.clone()], "{level}, {z:?}, {m} by {n}");
                    });
                }
            }
        }
    }
}

#[test]
fn a_product_of_matrices_is_added() {
    let mut rng = Rng(2);
    for z in moduli() {
        for (height, width) in [(0, 5), (1, 1), (2, 3), (9, 4), (17, 21), (2100, 8)] {
            // The last row on the left is cut short.
            let stride = height + 1;
            let lefts = operands(&mut rng, z, stride + height / 2);
            for (left, entries) in lefts.iter().zip(&operands(&mut rng, z, height * width)) {
                let mut right = WordMatrix::zeros(height, width).unwrap();
                entries.chunks(width).enumerate().for_each(|(i, row)| right.set_row(i, row));
                let term = |k, i, j| z.mul(*left.get(k * stride + i).unwrap_or(&0), entries[i * width + j]);
                let entry =
                    |at: usize| (0..height).fold(1, |sum, i| z.add(sum, term(at / width, i, at % width)));
                let expected: Vec<u64> = (0..3 * width).map(entry).collect();
                at_each_level(|level| {
                    let mut out = vec![1; 3 * width];
                    Schoolbook::new(z).add_matrix_product(&mut out, left, stride, &right);
                    assert_eq!(out, expected, "{level}, {z:?}, {height} by {width}");
                });
            }
        }
    }
}
