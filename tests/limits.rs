//! The largest coefficients and lengths at which the transforms change their primes, lanes or method.

mod common;

use common::*;
use num_bigint::BigUint;
use ringinv::{Base, Method, Poly, Ring};

/// Coefficients of all m - 1 make the largest sums, whose values are known: each term is 1.
fn check_worst_case(base: &Base, n: usize) {
    let f = poly(base, &vec![-1; n]);
    let expected = |coefficient: &dyn Fn(i64) -> i64, len: usize| {
        poly(base, &(0..len as i64).map(coefficient).collect::<Vec<_>>())
    };
    let size = n as i64;
    assert!(f.mul(&f).unwrap() == expected(&|k| (k + 1).min(2 * size - 1 - k), 2 * n - 1), "{base}, n = {n}");
    assert!(Ring::cyclic(base, n).unwrap().mul(&f, &f).unwrap() == expected(&|_| size, n), "{base}, n = {n}");
    let negacyclic = Ring::negacyclic(base, n).unwrap();
    assert!(negacyclic.mul(&f, &f).unwrap() == expected(&|k| 2 * k + 2 - size, n), "{base}, n = {n}");
    // (1 - x)·f is -2 modulo x^n + 1.
    if n.is_multiple_of(2) && common::size(base).bit(0) {
        let doubled =
            negacyclic.invert(&f, &forcing(Method::Graeffe)).unwrap().mul(&poly(base, &[2])).unwrap();
        assert!(doubled == poly(base, &[-1, 1]), "{base}, n = {n}");
    }
}

#[test]
fn worst_case_coefficients_at_every_width_of_word() {
    for bits in 2..=64 {
        for m in [format!("2^{bits}-1"), format!("2^{bits}"), format!("2^{bits}+1")] {
            [128, 600].into_iter().for_each(|n| check_worst_case(&zm(&m), n));
        }
    }
}

/// A sum takes some number of bits, and the primes change with that number. So each is tried at its very top.
#[test]
fn worst_case_coefficients_at_every_size_of_sum() {
    for (bits, n) in (12..=139u32).flat_map(|bits| [(bits, 256usize), (bits, 300)]) {
        let largest = (((BigUint::from(1u32) << bits) - 1u32) / n).sqrt() + 1u32;
        [&largest, &(&largest + 1u32)].into_iter().for_each(|m| check_worst_case(&zm(&m.to_string()), n));
    }
}

#[test]
fn worst_case_coefficients_of_many_words() {
    for m in ["2^128-1", "2^128", "2^128+1", "2^256-1", "2^320-1", "2^1024", "2^4096-1"] {
        [2, 64, 70].into_iter().for_each(|n| check_worst_case(&zm(m), n));
    }
    check_worst_case(&zm("2^131072-1"), 4);
}

/// Full words take one more prime once 2^20 of their products are summed.
#[test]
fn worst_case_coefficients_where_length_adds_a_prime() {
    for (m, n) in [("2^64-59", (1 << 20) - 1), ("2^64", (1 << 20) + 1), ("2^128-1", (1 << 19) + 1)] {
        let base = zm(m);
        let f = poly(&base, &vec![-1; n]);
        assert!(
            Ring::cyclic(&base, n).unwrap().mul(&f, &f).unwrap() == poly(&base, &vec![n as i64; n]),
            "{m}"
        );
    }
}

/// 12289 has roots of order 2^12, and 998244353 and the narrow transform primes of order 2^23.
#[test]
fn lengths_beyond_the_order_of_a_transform_prime() {
    [1 << 11, 1 << 12, 1 << 13].into_iter().for_each(|n| check_worst_case(&zm("12289"), n));
    for (m, n) in [(998244353, 1 << 23), (3, (1 << 22) + 1)] {
        let (base, value) = (Base::zm(m).unwrap(), |k: u64| (2 * k + 2 + m * n - n) % m);
        let f = Poly::from_words(&base, &vec![m - 1; n as usize]).unwrap();
        let square = Ring::negacyclic(&base, n as usize).unwrap().mul(&f, &f).unwrap();
        assert!(square.to_words(n as usize).unwrap().into_iter().eq((0..n).map(value)), "{m}");
    }
}
