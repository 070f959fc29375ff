//! Banded Toeplitz matrices against dense elimination, and at huge orders against M·X = I.

mod common;

use common::*;
use ringinv::{Base, Int, Poly, Toeplitz};

/// A field of word-sized elements, with arithmetic that shares nothing with the library.
struct Field {
    base: Base,
    size: u64,
}

impl Field {
    fn new(size: u64) -> Self {
        Self { base: Base::zm(size).unwrap(), size }
    }

    fn sub(&self, a: u64, b: u64) -> u64 {
        if self.size == 4 { a ^ b } else { (a + self.size - b) % self.size }
    }

    fn mul(&self, a: u64, b: u64) -> u64 {
        const F4: [[u64; 4]; 4] = [[0, 0, 0, 0], [0, 1, 2, 3], [0, 2, 3, 1], [0, 3, 1, 2]];
        if self.size == 4 { F4[a as usize][b as usize] } else { a * b % self.size }
    }

    fn inv(&self, a: u64) -> u64 {
        let bits = (0..32).rev().map(|bit| (self.size - 2) >> bit & 1);
        bits.fold(1, |power, bit| self.mul(self.mul(power, power), if bit == 1 { a } else { 1 }))
    }

    fn dot(&self, a: &[u64], b: &[u64]) -> u64 {
        self.sub(0, a.iter().zip(b).fold(0, |sum, (&a, &b)| self.sub(sum, self.mul(a, b))))
    }

    fn poly(&self, words: &[u64]) -> Poly {
        Poly::from_words(&self.base, words).unwrap()
    }

    /// The determinant, and the inverse by rows if there is one, by Gaussian elimination.
    fn eliminate(&self, matrix: &[Vec<u64>]) -> (u64, Option<Vec<u64>>) {
        let (n, mut determinant) = (matrix.len(), 1);
        let widened = |i: usize| matrix[i].iter().copied().chain((0..n).map(|j| u64::from(i == j))).collect();
        let mut rows: Vec<Vec<u64>> = (0..n).map(widened).collect();
        let clear = |rows: &mut [Vec<u64>], pivot: &[u64], column: usize| {
            for row in rows.iter_mut().filter(|row| row[column] != 0) {
                let factor = row[column];
                row.iter_mut().zip(pivot).for_each(|(a, &b)| *a = self.sub(*a, self.mul(factor, b)));
            }
        };
        for k in 0..n {
            let Some(found) = (k..n).find(|&i| rows[i][k] != 0) else { return (0, None) };
            rows.swap(k, found);
            determinant =
                self.mul(determinant, if found == k { rows[k][k] } else { self.sub(0, rows[k][k]) });
            let scale = self.inv(rows[k][k]);
            rows[k].iter_mut().for_each(|a| *a = self.mul(*a, scale));
            let (done, rest) = rows.split_at_mut(k + 1);
            clear(rest, &done[k], k);
        }
        for k in (0..n).rev() {
            let (rest, done) = rows.split_at_mut(k);
            clear(rest, &done[0], k);
        }
        (determinant, Some(rows.iter().flat_map(|row| row[n..].to_vec()).collect()))
    }

    /// P(f), by stepping x^t mod f until it is 1.
    fn period(&self, band: &[u64]) -> usize {
        let Some(first) = band.iter().position(|&c| c != 0) else { return 1 };
        let (&leading, f) = band[first..=band.iter().rposition(|&c| c != 0).unwrap()].split_last().unwrap();
        let one: Vec<u64> = (0..f.len()).map(|i| u64::from(i == 0)).collect();
        let step = |power: &Vec<u64>| {
            let top = self.mul(power.last().map_or(0, |&top| top), self.inv(leading));
            Some([&0].into_iter().chain(power).zip(f).map(|(&a, &c)| self.sub(a, self.mul(top, c))).collect())
        };
        1 + std::iter::successors(step(&one), step).position(|power| power == one).unwrap()
    }
}

fn dense(band: &[u64], lower: usize, n: usize) -> Vec<Vec<u64>> {
    let entry = |i: usize, j: usize| (lower + j).checked_sub(i).and_then(|k| band.get(k)).map_or(0, |&c| c);
    (0..n).map(|i| (0..n).map(|j| entry(i, j)).collect()).collect()
}

fn toeplitz(band: &Poly, lower: usize, order: impl Into<Int>) -> Toeplitz {
    Toeplitz::new(band, lower, &order.into()).unwrap()
}

/// The n × n matrix that three blocks describe.
fn tiled(blocks: &[Vec<u64>; 3], size: usize, n: usize) -> Vec<u64> {
    let block = |i: usize, j: usize| &blocks[if i == j { 0 } else { 1 + usize::from(i > j) }];
    (0..n * n)
        .map(|k| (k / n, k % n))
        .map(|(i, j)| block(i / size, j / size)[i % size * size + j % size])
        .collect()
}

/// Checks one matrix against elimination, with its blocks if P(f) is given, and returns its determinant.
fn check(field: &Field, band: &[u64], lower: usize, n: usize, period: Option<usize>, rng: &mut Rng) -> u64 {
    let (matrix, rows) = (toeplitz(&field.poly(band), lower, n), dense(band, lower, n));
    let case = format!("{band:?} with lower = {lower} at order {n} over F_{}", field.size);
    let (determinant, expected) = field.eliminate(&rows);
    assert_eq!(matrix.det(DEFAULT).unwrap(), [determinant], "{case}");
    assert_eq!(matrix.is_invertible(DEFAULT).unwrap(), determinant != 0, "{case}");
    let v: Vec<u64> = (0..n).map(|_| rng.below(field.size)).collect();
    let (image, v) =
        (field.poly(&rows.iter().map(|row| field.dot(row, &v)).collect::<Vec<_>>()), field.poly(&v));
    assert_eq!(matrix.apply(&v).unwrap(), image, "{case}");
    let Some(expected) = expected else {
        assert_eq!(matrix.invert(DEFAULT).unwrap_err().kind(), ringinv::ErrorKind::NotInvertible, "{case}");
        assert_eq!(
            matrix.solve(&image, DEFAULT).unwrap_err().kind(),
            ringinv::ErrorKind::NotInvertible,
            "{case}"
        );
        return 0;
    };
    assert_eq!(matrix.solve(&image, DEFAULT).unwrap(), v, "{case}");
    let inverse = matrix.invert(DEFAULT).unwrap();
    assert_eq!(inverse.dense(DEFAULT).unwrap(), expected, "{case}");
    if let Some(period) = period {
        assert_eq!(inverse.block_size(DEFAULT).unwrap(), period, "{case}");
        assert_eq!(tiled(&inverse.blocks(DEFAULT).unwrap(), period, n), expected, "{case}");
    }
    if n > 0 {
        let [i, j] = [n; 2].map(|n| rng.below(n as u64) as usize);
        assert_eq!(matrix.entry(&i.into(), &j.into()).unwrap(), [rows[i][j]], "{case}");
        assert_eq!(inverse.entry(&i.into(), &j.into()).unwrap(), [expected[i * n + j]], "{case}");
        let [height, width] = [i, j].map(|start| rng.below((n - start + 1) as u64) as usize);
        let window: Vec<u64> =
            (i..i + height).flat_map(|i| expected[i * n + j..][..width].to_vec()).collect();
        assert_eq!(inverse.window(&i.into(), &j.into(), height, width, DEFAULT).unwrap(), window, "{case}");
    }
    determinant
}

/// The least period of a sequence, of which `terms` holds at least two periods.
fn least_period<T: PartialEq>(terms: &[T]) -> usize {
    (1..).find(|&t| terms[t..] == terms[..terms.len() - t]).unwrap()
}

/// Every band of `width` coefficients, with the diagonal in every place and just past it, at every order up to
/// three periods of the determinant.
fn exhaust(size: u64, width: usize) {
    let (field, mut rng) = (Field::new(size), Rng(size));
    for band in all_vectors(size, width) {
        let period = field.period(&band);
        let full = num_integer::lcm(period, size as usize - 1);
        for lower in 0..=width {
            let orders = 0..=3 * full;
            let determinants: Vec<u64> =
                orders.map(|n| check(&field, &band, lower, n, Some(period), &mut rng)).skip(1).collect();
            let (matrix, case) =
                (toeplitz(&field.poly(&band), lower, 1), format!("{band:?} with lower = {lower}"));
            let invertible: Vec<bool> = determinants.iter().map(|&determinant| determinant != 0).collect();
            let modulus = least_period(&invertible);
            let residues = (0..modulus).filter(|n| invertible[n + modulus - 1]).map(|n| n as u64).collect();
            assert_eq!(matrix.invertible_orders(DEFAULT).unwrap(), (modulus as u64, residues), "{case}");
        }
    }
}

#[test]
fn every_small_band_over_f2() {
    exhaust(2, 6);
}

#[test]
fn every_small_band_over_f3() {
    exhaust(3, 4);
}

#[test]
fn every_small_band_over_f5() {
    exhaust(5, 3);
}

#[test]
fn wide_bands_with_vanishing_minors() {
    let mut rng = Rng(1);
    for field in [2, 3, 5, 12289, 1_000_000_007].map(Field::new) {
        for round in 0..60 {
            let width = 1 + rng.below([12, 40, 200][round % 3]) as usize;
            let sparsity = [1, 1, 3, 10][round % 4];
            let band: Vec<u64> = (0..width)
                .map(|_| if rng.below(sparsity) == 0 { rng.below(field.size) } else { 0 })
                .collect();
            let (lower, n) = (rng.below(width as u64) as usize, rng.below(130) as usize);
            check(&field, &band, lower, n, None, &mut rng);
        }
    }
}

#[test]
fn known_determinants() {
    for case in known_answers("toeplitz_det") {
        let (base, lower) = (zm(case["m"].as_str().unwrap()), case["lower"].as_u64().unwrap() as usize);
        let matrix = toeplitz(&listed(&base, &case["band"]), lower, case["n"].as_u64().unwrap());
        let expected = case["expect"].as_str().unwrap();
        assert_eq!(big(&matrix.det(DEFAULT).unwrap()).to_string(), expected, "{}", case["id"]);
    }
}
