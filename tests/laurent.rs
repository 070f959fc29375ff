//! Laurent polynomials: the unit test against the primes of m, and inverses multiplied back.

mod common;

use std::ops::ControlFlow;

use common::*;
use num_bigint::BigUint;
use ringinv::{Base, ErrorKind, Laurent, Method, Options, Poly};

/// Inverts by both methods, and multiplies back by the schoolbook method.
fn checked_inverse(f: &Laurent) -> Laurent {
    let g = f.invert(DEFAULT).unwrap();
    let product = Laurent::new(&schoolbook_product(f.poly(), g.poly()), f.low() + g.low()).unwrap();
    assert_eq!((product.poly(), product.low()), (&poly(f.base(), &[1]), 0), "{f}");
    assert_eq!(f.mul(&g).unwrap(), product);
    assert_eq!(f.invert(&forcing(Method::CirculantEmbedding)).unwrap(), g, "{f}");
    g
}

#[test]
fn known_answers_hold() {
    for case in known_answers("laurent") {
        let base = zm(case["m"].as_str().unwrap());
        let g = checked_inverse(
            &Laurent::new(&listed(&base, &case["f"]), case["low"].as_i64().unwrap()).unwrap(),
        );
        assert_eq!((g.poly(), Some(g.low())), (&listed(&base, &case["expect"]), case["expect_low"].as_i64()));
    }
}

#[test]
fn every_small_case() {
    for (m, len) in
        [(2, 6), (3, 4), (4, 5), (6, 4), (8, 4), (9, 3), (12, 3), (16, 3), (30, 3), (36, 2), (72, 2)]
    {
        let base = Base::zm(m).unwrap();
        for (index, a) in all_vectors(m, len).enumerate() {
            let mut primes = [2, 3, 5].into_iter().filter(|p| m % p == 0);
            let unit = primes.all(|p| a.iter().filter(|&a| a % p != 0).count() == 1);
            let f = Laurent::new(&Poly::from_words(&base, &a).unwrap(), index as i64 % 7 - 4).unwrap();
            assert_eq!(f.is_unit(DEFAULT), Ok(unit), "{f} over {base}");
            if unit {
                checked_inverse(&f);
            } else {
                assert_eq!(f.invert(DEFAULT).unwrap_err().kind(), ErrorKind::NotInvertible);
            }
        }
    }
}

#[test]
fn large_moduli_need_no_factoring() {
    let mut rng = Rng(1);
    let (p, q): (BigUint, BigUint) = (size(&zm("2^89-1")), size(&zm("2^107-1")));
    let base = zm("(2^89-1)^3 * (2^107-1)^2 * 2^5");
    let mut a: Vec<_> = (0..9).map(|_| big(&rng.words(2)) * &p * &q * 2u32).collect();
    (a[1], a[4], a[8]) = (&p * &q, &p * 6u32, &q * 10u32);
    let f = Laurent::new(&from_coefficients(&base, &a), -3).unwrap();
    assert_eq!(checked_inverse(&checked_inverse(&f)), f);
    a[6] = &p * 2u32;
    assert_eq!(Laurent::new(&from_coefficients(&base, &a), 0).unwrap().is_unit(DEFAULT), Ok(false));
    for (m, len) in [("2^64", 64), ("2^300", 300)] {
        assert_eq!(checked_inverse(&Laurent::parse(&zm(m), "1 + 2/x").unwrap()).poly().len(), len);
    }
}

#[test]
fn the_units_over_a_field_are_its_monomials() {
    let base = Base::fq(&poly(&zm("2"), &[1, 1, 0, 1, 1, 0, 0, 0, 1])).unwrap();
    for options in [DEFAULT, &forcing(Method::CirculantEmbedding)] {
        // 0x53 and 0xca are inverses in the field of AES.
        assert_eq!(Laurent::parse(&base, "83*x^5").unwrap().invert(options).unwrap().to_string(), "202*x^-5");
        for text in ["0", "2*x + 2"] {
            let f = Laurent::parse(&base, text).unwrap();
            assert_eq!(f.invert(options).unwrap_err().kind(), ErrorKind::NotInvertible);
        }
    }
}

#[test]
fn exponents_never_overflow() {
    let base = zm("8");
    let inverse = |a: &[i64], low| Laurent::new(&poly(&base, a), low)?.invert(DEFAULT).map(|g| g.low());
    assert_eq!(inverse(&[1], i64::MAX), Ok(-i64::MAX));
    assert_eq!(inverse(&[0, 1], i64::MIN), Ok(i64::MAX));
    assert_eq!(inverse(&[2, 1], i64::MAX - 2), Ok(i64::MIN));
    for (a, low) in
        [(&[1][..], i64::MIN), (&[1, 2], i64::MAX), (&[2, 1], i64::MAX - 1), (&[1, 2], i64::MIN + 2)]
    {
        assert_eq!(inverse(a, low).unwrap_err().kind(), ErrorKind::LimitExceeded, "{a:?}");
    }
    let far = Laurent::new(&poly(&base, &[1]), 1 << 62).unwrap();
    assert_eq!(far.mul(&far).unwrap_err().kind(), ErrorKind::LimitExceeded);
}

#[test]
fn options_are_honoured() {
    let f = Laurent::parse(&zm("2^4096"), "1 + 2*x + 2*x^90").unwrap();
    assert_eq!(f.invert(&forcing(Method::Graeffe)).unwrap_err().kind(), ErrorKind::Unsupported);
    let cancelled = f.invert(Options::new().set_progress(|_| ControlFlow::Break(())));
    assert_eq!(cancelled.unwrap_err().kind(), ErrorKind::Cancelled);
    let wide = Laurent::parse(&zm("2^4096"), "1 + 2*x^70000").unwrap();
    assert_eq!(
        wide.invert(&forcing(Method::CirculantEmbedding)).unwrap_err().kind(),
        ErrorKind::LimitExceeded
    );
}
