//! Banded Toeplitz matrices against dense elimination, and at huge orders against M·X = I.

mod common;

use std::ops::ControlFlow;

use common::*;
use num_bigint::{BigInt, BigUint};
use ringinv::{Base, ErrorKind, Int, Options, Poly, Toeplitz, ToeplitzInverse, limits};

/// A field of word-sized elements, with arithmetic that shares nothing with the library.
struct Field {
    base: Base,
    size: u64,
}

impl Field {
    fn new(size: u64) -> Self {
        let base = if size == 4 { Base::fq(&poly(&zm("2"), &[1, 1, 1])) } else { Base::zm(size) };
        Self { base: base.unwrap(), size }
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
        assert_eq!(matrix.invert(DEFAULT).unwrap_err().kind(), ErrorKind::NotInvertible, "{case}");
        assert_eq!(matrix.solve(&image, DEFAULT).unwrap_err().kind(), ErrorKind::NotInvertible, "{case}");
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
            assert_eq!(matrix.period(DEFAULT).unwrap(), period.into(), "{case}");
            assert_eq!(matrix.det_period(DEFAULT).unwrap(), full.into(), "{case}");
            assert_eq!(
                matrix.det_least_period(DEFAULT).unwrap(),
                least_period(&determinants).into(),
                "{case}"
            );
            let invertible: Vec<bool> = determinants.iter().map(|&determinant| determinant != 0).collect();
            let modulus = least_period(&invertible);
            let residues = (0..modulus).filter(|n| invertible[n + modulus - 1]).map(|n| n as u64).collect();
            assert_eq!(matrix.invertible_orders(DEFAULT).unwrap(), (modulus as u64, residues), "{case}");
        }
    }
}

#[test]
fn every_small_band_over_f2() {
    exhaust(2, 5);
}

#[test]
fn every_small_band_over_f3() {
    exhaust(3, 4);
}

#[test]
fn every_small_band_over_f4() {
    exhaust(4, 3);
}

#[test]
fn every_small_band_over_f5() {
    exhaust(5, 3);
}

#[test]
fn wide_bands_with_vanishing_minors() {
    let mut rng = Rng(1);
    for field in [2, 3, 4, 5, 12289, 1_000_000_007].map(Field::new) {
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

#[test]
fn the_two_published_examples() {
    let (field, mut rng) = (Field::new(2), Rng(2));
    for (band, period) in [([1, 1, 1, 1, 1], 5), ([1, 1, 0, 1, 1], 6)] {
        assert_eq!(toeplitz(&field.poly(&band), 2, 26).period(DEFAULT).unwrap(), period.into());
        assert_eq!(check(&field, &band, 2, 26, Some(period), &mut rng), 1);
    }
}

/// Where elimination at every order would be too slow, the determinants come from `det`, which knows no period.
#[test]
fn least_periods_of_wider_bands() {
    let (mut rng, mut shorter) = (Rng(3), 0);
    for (size, width) in [(2, 9), (3, 5), (3, 7), (4, 5), (5, 5), (7, 5), (13, 3)] {
        let field = Field::new(size);
        for round in 0..24 {
            // Symmetric and sparse bands are the ones whose determinants repeat early.
            let mut band: Vec<u64> = (0..width).map(|_| rng.below(size)).collect();
            match round % 3 {
                0 => (0..width / 2).for_each(|i| band[i] = band[width - 1 - i]),
                1 => (1..width).step_by(2).for_each(|i| band[i] = 0),
                _ => {}
            }
            let (f, lower) = (field.poly(&band), 1 + rng.below(width as u64 - 2) as usize);
            let full = num_integer::lcm(field.period(&band), size as usize - 1);
            let determinants: Vec<_> =
                (1..=2 * full).map(|n| toeplitz(&f, lower, n).det(DEFAULT).unwrap()).collect();
            let (matrix, least) = (toeplitz(&f, lower, 0), least_period(&determinants));
            assert_eq!(
                matrix.det_least_period(DEFAULT).unwrap(),
                least.into(),
                "{band:?} {lower} over F_{size}"
            );
            let (modulus, residues) = matrix.invertible_orders(DEFAULT).unwrap();
            let listed = |n: u64| residues.binary_search(&(n % modulus)).is_ok();
            assert!((1..).zip(&determinants).all(|(n, det)| listed(n) == (det[0] != 0)), "{band:?} {lower}");
            shorter += usize::from(least < full);
        }
    }
    assert!(shorter > 20);
}

#[test]
fn periods_far_past_any_table() {
    let matrix = toeplitz(&poly(&zm("5"), &[2, 0, 2]), 1, 1);
    assert_eq!((matrix.det_period(DEFAULT), matrix.det_least_period(DEFAULT)), (Ok(4.into()), Ok(2.into())));
    // The determinant is n + 1.
    let p = "2^255-19";
    assert_eq!(toeplitz(&poly(&zm(p), &[-1, 2, -1]), 1, 1).det_least_period(DEFAULT), Ok(int(p)));
    // A primitive trinomial: its period is a Mersenne prime.
    let mut band = [0; 128];
    [0, 1, 127].into_iter().for_each(|i| band[i] = 1);
    assert_eq!(toeplitz(&poly(&zm("2"), &band), 60, 1).det_least_period(DEFAULT), Ok(int("2^127-1")));
    let mut rng = Rng(4);
    for (p, width) in [("2", 65), ("3", 30), ("1000003", 6)] {
        let band = random(&zm(p), width, &mut rng);
        let matrix = toeplitz(&band, width / 2, 1);
        let [full, least] =
            [matrix.det_period(DEFAULT), matrix.det_least_period(DEFAULT)].map(|t| whole(&t.unwrap()));
        assert_eq!(full % &least, BigInt::ZERO);
        let det = |n: BigInt| toeplitz(&band, width / 2, integer(&n)).det(DEFAULT).unwrap();
        assert!((1..40).all(|n| det(n.into()) == det(&least + n)));
    }
}

fn whole(x: &Int) -> BigInt {
    x.to_string().parse().unwrap()
}

fn integer(x: &BigInt) -> Int {
    int(&x.to_string())
}

/// Checks row `i` of M·X = I in the `width` columns from `j` on, with X read by windows and by entries.
fn check_identity(inverse: &ToeplitzInverse, i: &BigInt, j: &BigInt, width: usize) {
    let (matrix, base) = (inverse.matrix(), inverse.matrix().base());
    let (n, first) = (whole(matrix.order()), (i - matrix.lower()).max(BigInt::ZERO));
    let height = usize::try_from((i - matrix.lower() + matrix.band().len()).min(n) - &first).unwrap();
    let window = inverse.window(&integer(&first), &integer(j), height, width, DEFAULT).unwrap();
    let last = inverse.entry(&integer(&(&first + height - 1)), &integer(&(j + width - 1))).unwrap();
    assert!(window.ends_with(&last));
    let (read, mut sum) = (|words: &[u64]| Poly::from_words(base, words).unwrap(), Poly::zero(base));
    for (k, row) in window.chunks(width * base.words()).enumerate() {
        let c = matrix.entry(&integer(i), &integer(&(&first + k))).unwrap();
        sum = sum.add(&read(&c).mul(&read(row)).unwrap()).unwrap();
    }
    let expected: Vec<BigUint> = (0..width).map(|k| u8::from(j + k == *i).into()).collect();
    assert_eq!(coefficients(&sum, width), expected, "row {i} from column {j} of {matrix:?}");
}

#[test]
fn the_product_is_the_identity_at_huge_orders() {
    let mut rng = Rng(5);
    let fields = [("2", 8), ("3", 5), ("2^61-1", 2)]
        .map(|(p, degree)| Base::fq_of_degree(&int(p), degree, DEFAULT).unwrap());
    for base in ["2", "3", "998244353", "2^64-59", "2^255-19"].map(zm).into_iter().chain(fields) {
        for (lower, upper) in [(0, 3), (4, 0), (1, 1), (2, 5), (9, 7)] {
            let mut attempt = |extra: u32| {
                let n = BigInt::from(10).pow(100) + extra;
                let band = random(&base, lower + upper + 1, &mut rng);
                let matrix = toeplitz(&band, lower, integer(&n));
                assert_eq!(
                    matrix.is_invertible(DEFAULT),
                    Ok(big(&matrix.det(DEFAULT).unwrap()) != BigUint::ZERO)
                );
                Some((matrix.invert(DEFAULT).ok()?, n))
            };
            let (inverse, n) = (0..100).find_map(&mut attempt).unwrap();
            let middle = BigInt::from(big(&rng.words(5)));
            for i in [BigInt::ZERO, &middle + 2, &n - 1] {
                for j in [BigInt::ZERO, middle.clone(), &n - 4] {
                    check_identity(&inverse, &i, &j, 4);
                }
            }
        }
    }
}

#[test]
fn determinants_over_a_large_prime_follow_the_tridiagonal_recurrence() {
    let (base, mut rng) = (zm("2^521-1"), Rng(6));
    let (band, p) = (random(&base, 3, &mut rng), size(&base));
    let (c, det) = (coefficients(&band, 3), |n: &str| big(&toeplitz(&band, 1, int(n)).det(DEFAULT).unwrap()));
    assert_eq!(det("1"), c[1]);
    for [a, b, next] in [["0", "1", "2"], ["10^100", "10^100+1", "10^100+2"]] {
        assert_eq!((det(next) + &c[0] * &c[2] * det(a)) % &p, &c[1] * det(b) % &p);
    }
}

#[test]
fn long_systems_and_bands_in_the_thousands() {
    let mut rng = Rng(7);
    for (p, width, n) in
        [("2", 3, 200_000), ("2", 4001, 30_000), ("998244353", 2001, 9000), ("2^127-1", 9, 3000)]
    {
        let base = zm(p);
        // With c_0 = 0 the first leading minor vanishes.
        let mut attempt = |extra: usize| {
            let mut band = coefficients(&random(&base, width, &mut rng), width);
            band[width / 2] = BigUint::ZERO;
            Some(toeplitz(&from_coefficients(&base, &band), width / 2, n + extra))
                .filter(|matrix| matrix.is_invertible(DEFAULT).unwrap())
        };
        let matrix = (0..100).find_map(&mut attempt).unwrap();
        let b = random(&base, n, &mut rng);
        assert_eq!(matrix.apply(&matrix.solve(&b, DEFAULT).unwrap()).unwrap(), b);
        check_identity(&matrix.invert(DEFAULT).unwrap(), &(n / 2).into(), &(n / 2 - 1).into(), 3);
    }
}

#[test]
fn blocks_describe_a_huge_order() {
    let (field, n) = (Field::new(2), int("10^100+1"));
    let inverse = toeplitz(&field.poly(&[1; 5]), 2, n).invert(DEFAULT).unwrap();
    let (blocks, corner) = (inverse.blocks(DEFAULT).unwrap(), int("10^100-10"));
    assert_eq!(inverse.window(&corner, &corner, 11, 11, DEFAULT).unwrap(), tiled(&blocks, 5, 11));
    assert_eq!(inverse.window(&0.into(), &corner, 5, 5, DEFAULT).unwrap(), blocks[1]);
    assert_eq!(inverse.window(&corner, &0.into(), 5, 5, DEFAULT).unwrap(), blocks[2]);
}

#[track_caller]
fn assert_fails<T: std::fmt::Debug>(result: ringinv::Result<T>, kind: ErrorKind, words: &str) {
    let error = result.unwrap_err();
    assert!(error.kind() == kind && error.message().contains(words), "{error:?}");
}

#[test]
fn bad_and_degenerate_input() {
    use ErrorKind::*;
    let (base, [zero, four, five]) = (zm("7"), [0, 4, 5].map(Int::from));
    let band = poly(&base, &[1, 3, 1]);
    assert_fails(Toeplitz::new(&poly(&zm("15"), &[1, 1, 1]), 1, &five), Unsupported, "composite");
    assert_fails(Toeplitz::new(&band, 1, &int("-1")), InvalidArgument, "order");
    let mut wide = vec![1; limits::MAX_BANDWIDTH + 1];
    assert_fails(Toeplitz::new(&poly(&base, &wide), 1, &five), LimitExceeded, "diagonals");
    wide[0] = 0;
    assert_eq!(toeplitz(&poly(&base, &wide), 9000, 1).det(DEFAULT).unwrap(), [1]);
    for order in [five.clone(), int("2^64-1"), int("10^30")] {
        assert_eq!(toeplitz(&band, usize::MAX, order).det(DEFAULT).unwrap(), [0]);
    }
    assert!(toeplitz(&band, usize::MAX, 5).apply(&band).unwrap().is_zero());

    let matrix = toeplitz(&band, 1, 5);
    assert_eq!((matrix.band(), matrix.lower(), matrix.order(), matrix.base()), (&band, 1, &five, &base));
    assert_fails(matrix.entry(&five, &zero), InvalidArgument, "row is 5");
    assert_fails(matrix.apply(&poly(&base, &[1; 6])), InvalidArgument, "v has 6");
    assert_fails(matrix.solve(&poly(&zm("5"), &[1]), DEFAULT), InvalidArgument, "b is over");
    let inverse = matrix.invert(DEFAULT).unwrap();
    assert_fails(inverse.entry(&zero, &int("-1")), InvalidArgument, "column is -1");
    assert_fails(inverse.window(&four, &zero, 2, 1, DEFAULT), InvalidArgument, "rows is 2");
    assert_fails(inverse.window(&zero, &zero, usize::MAX, 2, DEFAULT), LimitExceeded, "rows * columns");
    assert_eq!(inverse.window(&five, &zero, 0, 5, DEFAULT), Ok(vec![]));
}

#[test]
fn what_is_too_large_is_refused_while_entries_work() {
    use ErrorKind::*;
    let band = random(&zm("2^61-1"), 41, &mut Rng(8));
    let matrix = toeplitz(&band, 20, int("10^100"));
    let inverse = matrix.invert(DEFAULT).unwrap();
    assert_fails(inverse.blocks(DEFAULT), LimitExceeded, "period");
    assert_fails(inverse.dense(DEFAULT), LimitExceeded, "dense");
    assert_fails(matrix.solve(&band, DEFAULT), LimitExceeded, "vector");
    let brief = Options::new().set_budget(4).clone();
    assert_fails(matrix.invertible_orders(&brief), BudgetExhausted, "budget");
    assert_fails(matrix.det_least_period(&brief), BudgetExhausted, "budget");
    check_identity(&inverse, &7.into(), &5.into(), 4);
}

#[test]
fn long_work_is_cancelled() {
    fn is_shared<T: Send + Sync + Clone>(_: &T) {}
    let (base, stop) = (zm("2^61-1"), Options::new().set_progress(|_| ControlFlow::Break(())).clone());
    let band = random(&base, 301, &mut Rng(9));
    let matrix = toeplitz(&band, 150, int("2^100000"));
    assert_fails(matrix.det(&stop), ErrorKind::Cancelled, "cancelled");
    assert_fails(matrix.invert(&stop), ErrorKind::Cancelled, "cancelled");
    let inverse = toeplitz(&band, 150, 3000).invert(DEFAULT).unwrap();
    assert_fails(inverse.dense(&stop), ErrorKind::Cancelled, "cancelled");
    is_shared(&(matrix, inverse));
}

#[path = "../examples/toeplitz_picture.rs"]
#[expect(dead_code, reason = "its main is for running it as an example")]
mod example;

#[test]
fn the_picture_is_current() {
    let committed = std::fs::read_to_string("docs/toeplitz-inverses.svg").unwrap();
    assert!(
        committed == example::picture().unwrap(),
        "run `cargo run --example toeplitz_picture > docs/toeplitz-inverses.svg`"
    );
}
