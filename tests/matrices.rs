//! Structured matrices against dense ones, built from their definitions.

mod common;

use common::*;
use num_bigint::BigUint;
use ringinv::{Base, ErrorKind, Matrix, MatrixKind, Method, Options, Poly, Ring};

/// Rows of constant polynomials, so that one dense arithmetic serves every base.
type Dense = Vec<Vec<Poly>>;

fn constants(base: &Base, words: &[u64]) -> Vec<Poly> {
    words.chunks(base.words()).map(|c| Poly::from_words(base, c).unwrap()).collect()
}

fn entries(v: &Poly, n: usize) -> Vec<Poly> {
    constants(v.base(), &v.to_words(n).unwrap())
}

fn dense(matrix: &Matrix) -> Dense {
    constants(matrix.base(), &matrix.dense(DEFAULT).unwrap())
        .chunks(matrix.order())
        .map(<[_]>::to_vec)
        .collect()
}

fn times(a: &Dense, v: &[Poly]) -> Vec<Poly> {
    let dot =
        |row: &Vec<Poly>| row.iter().zip(v).map(|(a, b)| a.mul(b).unwrap()).reduce(|a, b| a.add(&b).unwrap());
    a.iter().map(|row| dot(row).unwrap()).collect()
}

/// Each row is the one above it moved right, less the entry that fell off times h.
fn ring_matrix(f: &Poly, h: &Poly) -> Dense {
    let (n, h) = (h.len() - 1, entries(h, h.len()));
    let next = |row: &Vec<Poly>| {
        let moved = [&[Poly::zero(f.base())], &row[..n - 1]].concat();
        Some(moved.iter().zip(&h).map(|(a, h)| a.sub(&row[n - 1].mul(h).unwrap()).unwrap()).collect())
    };
    std::iter::successors(Some(entries(f, n)), next).take(n).collect()
}

/// Matrix (2) of Jiang and Hong, entry by entry.
fn rsfplr(a: &[i64], i: usize, j: usize) -> i64 {
    let n = a.len();
    match j {
        _ if i == 0 || j > i => a[j - i],
        0 => -a[n - i],
        _ if j == i => a[0] + a[n - 1],
        _ => a[n - i + j - 1] - a[n - i + j],
    }
}

/// Their matrix (5).
fn rslpfl(a: &[i64], i: usize, j: usize) -> i64 {
    let n = a.len();
    match i + j {
        k if i == 0 || k < n - 1 => a[k],
        k if j == n - 1 => -a[k - n],
        k if k == n - 1 => a[n - 1] + a[0],
        k => a[k - n + 1] - a[k - n],
    }
}

fn determinant(rows: &[Vec<i64>]) -> i64 {
    let minor =
        |j: usize| rows[1..].iter().map(|row| [&row[..j], &row[j + 1..]].concat()).collect::<Vec<_>>();
    let term = |j: usize| (-1i64).pow(j as u32) * rows[0][j] * determinant(&minor(j));
    if rows.is_empty() { 1 } else { (0..rows.len()).map(term).sum() }
}

/// Every way to read `matrix` agrees with `expected`.
fn check_entries(matrix: &Matrix, expected: &Dense, rng: &mut Rng) {
    let (base, n) = (matrix.base(), matrix.order());
    assert_eq!(dense(matrix), *expected, "{matrix:?}");
    for i in [0, n - 1, rng.below(n as u64) as usize] {
        assert_eq!(entries(&matrix.row(i).unwrap(), n), expected[i]);
        let row: Vec<u64> = (0..n).flat_map(|j| matrix.entry(i, j).unwrap()).collect();
        assert_eq!(constants(base, &row), expected[i]);
    }
    for len in [n, n / 2] {
        let v = random(base, len, rng);
        assert_eq!(entries(&matrix.apply(&v).unwrap(), n), times(expected, &entries(&v, n)), "{matrix:?}");
    }
}

/// Checks the matrix and its inverse, and tells whether there is one.
fn check(matrix: &Matrix, expected: &Dense, options: &Options, rng: &mut Rng) -> bool {
    check_entries(matrix, expected, rng);
    let (n, b) = (matrix.order(), random(matrix.base(), matrix.order(), rng));
    let Ok(inverse) = matrix.invert(options) else {
        assert_eq!(matrix.solve(&b, options).unwrap_err().kind(), ErrorKind::NotInvertible);
        return false;
    };
    assert_eq!(times(expected, &entries(&matrix.solve(&b, options).unwrap(), n)), entries(&b, n));
    let rows = dense(&inverse);
    check_entries(&inverse, &rows, rng);
    assert_eq!(times(&rows, &times(expected, &entries(&b, n))), entries(&b, n));
    let back = inverse.invert(options).unwrap();
    assert_eq!((back.kind(), &dense(&back)), (matrix.kind(), expected));
    true
}

#[test]
fn the_matrix_of_any_ring() {
    let mut rng = Rng(1);
    let mut bases: Vec<Base> = ["2", "12", "12289", "2^64", "2^127-1"].map(zm).into();
    bases.extend([(2, 8), (3, 2)].map(|(p, degree)| Base::fq_of_degree(&p.into(), degree, DEFAULT).unwrap()));
    for base in &bases {
        let mut inverted = 0;
        for n in [1, 2, 3, 8, 13, 32, 67] {
            let monic = |low: Poly| low.add(&Poly::parse(base, &format!("x^{n}")).unwrap()).unwrap();
            let lows = [0, 1, n / 2, n].map(|len| random(base, len, &mut rng));
            for h in lows.into_iter().chain([poly(base, &[-1]), poly(base, &[1])]).map(monic) {
                let f = random(base, n, &mut rng);
                let matrix = Matrix::new(&Ring::new(&h).unwrap(), &f).unwrap();
                inverted += usize::from(check(&matrix, &ring_matrix(&f, &h), DEFAULT, &mut rng));
            }
        }
        assert!(inverted > 0, "{base}");
    }
}

#[test]
fn the_published_patterns_with_known_and_unknown_factors() {
    let (base, mut rng) = (zm("12"), Rng(2));
    let mut known = forcing(Method::KnownFactors);
    known.add_modulus_factor(&int("2"), 2).unwrap().add_modulus_factor(&int("3"), 1).unwrap();
    let small = all_vectors(12, 2).chain(all_vectors(6, 3));
    let larger: Vec<_> = (0..90).map(|i| (0..4 + i % 3).map(|_| rng.below(12)).collect()).collect();
    for a in small.chain(larger) {
        let (n, a) = (a.len(), a.iter().map(|&a| a as i64).collect::<Vec<_>>());
        let right = Matrix::new(&Ring::rsfplr(&base, n).unwrap(), &poly(&base, &a)).unwrap();
        let left = Matrix::rslpfl(&poly(&base, &a), n).unwrap();
        for (matrix, pattern) in [(right, rsfplr as fn(&[i64], usize, usize) -> i64), (left, rslpfl)] {
            let rows: Vec<Vec<i64>> = (0..n).map(|i| (0..n).map(|j| pattern(&a, i, j)).collect()).collect();
            let expected = rows.iter().map(|row| entries(&poly(&base, row), n)).collect();
            let unit = num_integer::gcd(determinant(&rows), 12) == 1;
            for options in [DEFAULT, &known, &forcing(Method::UnknownFactors)] {
                assert_eq!(check(&matrix, &expected, options, &mut rng), unit, "{a:?}");
            }
        }
    }
}

#[test]
fn the_inverse_of_an_rslpfl_matrix_is_of_another_kind() {
    let inverse = Matrix::rslpfl(&poly(&zm("101"), &[1, 2, 3, 5]), 4).unwrap().invert(DEFAULT).unwrap();
    assert_eq!(inverse.kind(), MatrixKind::RslpflInverse);
    assert_ne!(dense(&Matrix::rslpfl(&inverse.row(0).unwrap(), 4).unwrap()), dense(&inverse));
}

#[test]
fn kinds_are_recognised() {
    let base = zm("7");
    let kinds = [
        ("x^5 - 1", MatrixKind::Circulant),
        ("x^5 + 1", MatrixKind::Negacyclic),
        ("x^5 - x + 1", MatrixKind::Rsfplr),
        ("x^2 - x + 1", MatrixKind::Rsfplr),
        ("x^5 - x - 1", MatrixKind::General),
        ("x^5 + x^2 - x + 1", MatrixKind::General),
        ("x - 3", MatrixKind::General),
    ];
    for (h, kind) in kinds {
        let ring = Ring::new(&Poly::parse(&base, h).unwrap()).unwrap();
        assert_eq!(Matrix::new(&ring, &poly(&base, &[1; 9])).unwrap().kind(), kind, "{h}");
    }
}

#[test]
fn large_products_agree_with_sampled_rows() {
    let mut rng = Rng(3);
    for (base, n) in [(zm("2"), 20_011), (zm("998244353"), 4096), (zm("2^61-1"), 3001)] {
        let h = random(&base, n, &mut rng).add(&Poly::parse(&base, &format!("x^{n}")).unwrap());
        for ring in [Ring::negacyclic(&base, n), Ring::rsfplr(&base, n), Ring::new(&h.unwrap())] {
            let matrix = Matrix::new(&ring.unwrap(), &random(&base, n, &mut rng)).unwrap();
            let v = random(&base, n, &mut rng);
            let (product, v) = (coefficients(&matrix.apply(&v).unwrap(), n), coefficients(&v, n));
            for i in [0, 1, n / 3, n - 2, n - 1] {
                let dot: BigUint =
                    coefficients(&matrix.row(i).unwrap(), n).iter().zip(&v).map(|(a, b)| a * b).sum();
                assert_eq!(dot % size(&base), product[i]);
            }
        }
    }
}

#[test]
fn bad_arguments_are_refused() {
    let (base, long) = (zm("7"), poly(&zm("7"), &[1, 2, 3, 4]));
    let matrix = Matrix::rslpfl(&poly(&base, &[1, 2]), 3).unwrap();
    let errors = [
        matrix.apply(&long).unwrap_err(),
        matrix.solve(&poly(&zm("5"), &[1]), DEFAULT).unwrap_err(),
        matrix.row(3).unwrap_err(),
        matrix.entry(0, usize::MAX).unwrap_err(),
        Matrix::rslpfl(&long, 3).unwrap_err(),
        Matrix::rslpfl(&poly(&base, &[1]), 1).unwrap_err(),
    ];
    assert!(errors.iter().all(|error| error.kind() == ErrorKind::InvalidArgument));
    assert_eq!(matrix.write_dense(DEFAULT, &mut [0; 8]).unwrap_err().kind(), ErrorKind::BufferTooSmall);
    let huge = Matrix::new(&Ring::cyclic(&base, 1 << 29).unwrap(), &long).unwrap();
    assert_eq!(huge.dense(DEFAULT).unwrap_err().kind(), ErrorKind::LimitExceeded);
    assert_eq!(huge.entry((1 << 29) - 1, 2).unwrap(), [4]);
}
