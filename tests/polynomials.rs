//! Products, division, reduction and greatest common divisors against the schoolbook methods.

mod common;

use common::*;
use ringinv::{Poly, Ring};

const MODULI: [&str; 12] = [
    "2",
    "3",
    "3329",
    "998244353",
    "2^32+15",
    "2^50-27",
    "2^62-57",
    "2^64-59",
    "2^64",
    "2^64+13",
    "2^192",
    "2^383-187",
];

fn monic(f: &Poly, degree: usize) -> Poly {
    let mut all = coefficients(f, degree);
    all.push(1u32.into());
    from_coefficients(f.base(), &all)
}

#[test]
fn products_of_all_shapes() {
    let mut rng = Rng(1);
    for base in MODULI.map(zm) {
        let lengths: &[usize] = if base.words() == 1 {
            &[0, 1, 2, 15, 33, 64, 65, 130, 200, 513, 700, 1100, 5000]
        } else {
            &[0, 1, 3, 9, 40, 130]
        };
        for (i, &a) in lengths.iter().enumerate() {
            let f = random(&base, a, &mut rng);
            let others =
                lengths[..i].iter().map(|&b| random(&base, b, &mut rng)).chain((a < 5000).then(|| f.clone()));
            for g in others {
                assert!(f.mul(&g).unwrap() == schoolbook_product(&f, &g), "{base}: {a} by {}", g.len());
            }
        }
    }
}

#[test]
fn division_multiplies_back() {
    let mut rng = Rng(2);
    for base in MODULI.map(zm) {
        for (a, b) in [(0, 0), (5, 9), (40, 0), (90, 70), (300, 100), (900, 7), (1000, 300)] {
            let (f, g) = (random(&base, a, &mut rng), monic(&random(&base, b, &mut rng), b).neg().unwrap());
            let (quotient, remainder) = f.div_rem(&g, DEFAULT).unwrap();
            assert!(
                remainder.len() <= b && schoolbook_product(&quotient, &g).add(&remainder).unwrap() == f,
                "{base}: {a} by {b}"
            );
        }
    }
}

#[test]
fn reduction_modulo_sparse_and_dense_polynomials() {
    let mut rng = Rng(3);
    for base in ["2", "3", "2^60", "2^89-1"].map(zm) {
        let n = if base.words() == 1 { 256 } else { 64 };
        let sparse = [&[][..], &[0], &[0, 1], &[0, n - 1], &[3, n / 2, n - 2], &[n - 20]].map(|exponents| {
            monic(
                &poly(&base, &(0..n).map(|e| -5 * i64::from(exponents.contains(&e))).collect::<Vec<_>>()),
                n,
            )
        });
        for h in sparse.into_iter().chain([5, n - 1, n, n + 1].map(|n| monic(&random(&base, n, &mut rng), n)))
        {
            let ring = Ring::new(&h).unwrap();
            assert_eq!(ring.modulus().unwrap(), h);
            for len in [n - 1, n + 1, n + 2, 2 * n, 2 * n + 1, 11 * n] {
                let f = random(&base, len, &mut rng);
                assert!(
                    ring.reduce(&f).unwrap() == schoolbook_remainder(&f, &h),
                    "{base}: {len} modulo {h:?}"
                );
            }
        }
    }
}

/// Short moduli reach each mixture of direct and transformed products in Barrett's method.
#[test]
fn reduction_modulo_dense_polynomials_of_every_small_degree() {
    let mut rng = Rng(6);
    for base in ["3329", "2^61-1", "2^89-1"].map(zm) {
        for n in 1..=66 {
            let (h, f) = (monic(&random(&base, n, &mut rng), n), random(&base, 2 * n + 3, &mut rng));
            assert!(
                Ring::new(&h).unwrap().reduce(&f).unwrap() == schoolbook_remainder(&f, &h),
                "{base}: {n}"
            );
        }
    }
}

#[test]
fn series_inverses_multiply_back() {
    let mut rng = Rng(4);
    for base in MODULI.map(zm) {
        for (len, n) in [(1, 1), (1, 9), (3, 300), (100, 17), (128, 128), (257, 257)] {
            let f = random(&base, len - 1, &mut rng)
                .mul(&poly(&base, &[0, 1]))
                .unwrap()
                .sub(&poly(&base, &[1]))
                .unwrap();
            let g = f.series_invert(n, DEFAULT).unwrap();
            assert!(
                g.len() <= n && schoolbook_mul(&f, &g, &monic(&Poly::zero(&base), n)) == poly(&base, &[1]),
                "{base}: {n}"
            );
        }
    }
}

fn check_xgcd(f: &Poly, g: &Poly) -> Poly {
    let (d, s, t) = f.xgcd(g, DEFAULT).unwrap();
    assert!(schoolbook_product(&s, f).add(&schoolbook_product(&t, g)).unwrap() == d);
    if d.is_zero() {
        assert!([f, g, &s, &t].iter().all(|f| f.is_zero()));
    } else {
        assert_eq!(coefficients(&d, d.len()).pop(), Some(1u32.into()));
        assert!(schoolbook_remainder(f, &d).is_zero() && schoolbook_remainder(g, &d).is_zero());
        assert!(
            s.len() <= g.len().saturating_sub(d.len()).max(1)
                && t.len() <= f.len().saturating_sub(d.len()).max(1)
        );
    }
    d
}

#[test]
fn extended_gcds_of_all_tiny_pairs() {
    for (p, len) in [(2, 6), (3, 4)] {
        let all: Vec<_> =
            all_vectors(p, len).map(|f| Poly::from_words(&zm(&p.to_string()), &f).unwrap()).collect();
        all.iter().for_each(|f| all.iter().for_each(|g| drop(check_xgcd(f, g))));
    }
}

#[test]
fn extended_gcds_with_planted_factors() {
    let mut rng = Rng(5);
    for (p, size) in [("2", 1500), ("3", 1500), ("4591", 1500), ("2^61-1", 700), ("2^127-1", 90)] {
        let base = zm(p);
        for (a, b, common) in [(size, size, 1), (size, 2 * size, size / 5), (size, size / 9, size / 2)] {
            let common = monic(&random(&base, common, &mut rng), common);
            let [f, g] = [a, b].map(|len| random(&base, len, &mut rng).mul(&common).unwrap());
            assert!(schoolbook_remainder(&check_xgcd(&f, &g), &common).is_zero());
        }
    }
}

/// The long quotient ends before, at and beyond the end of each recursive call of the half-GCD.
#[test]
fn extended_gcds_with_one_long_quotient_of_every_degree() {
    let (mut rng, base) = (Rng(7), zm("2^64+13"));
    // The three short quotients leave a pair that just fits a power of two, or just does not.
    for (n, long) in (2..125).map(|long| (128, long)).chain([(130, 100), (131, 100), (132, 100)]) {
        let (mut a, mut b) = (poly(&base, &[1]), Poly::zero(&base));
        for degree in std::iter::repeat_n(1, n - 3 - long).chain([long, 1, 1, 1]) {
            (a, b) = (a.mul(&monic(&random(&base, degree, &mut rng), degree)).unwrap().add(&b).unwrap(), a);
        }
        assert_eq!(check_xgcd(&a, &b), poly(&base, &[1]), "{long}");
    }
}
