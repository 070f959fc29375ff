//! Slow, plain arithmetic that shares no code with the library, and what the tests need around it.
#![allow(dead_code, reason = "each test binary uses a part")]

use num_bigint::BigUint;
use num_traits::Zero;
use ringinv::{Base, Int, Method, Options, Poly};
use serde_json::Value;

#[path = "../../src/testing.rs"]
mod testing;
pub use testing::Rng;

pub const DEFAULT: &Options = &Options::new();

pub fn int(text: &str) -> Int {
    text.parse().unwrap()
}

pub fn zm(text: &str) -> Base {
    Base::zm(int(text)).unwrap()
}

pub fn poly(base: &Base, values: &[i64]) -> Poly {
    Poly::from_i64(base, values).unwrap()
}

pub fn forcing(method: Method) -> Options {
    Options::new().set_method(method).clone()
}

pub fn big(words: &[u64]) -> BigUint {
    words.iter().rfold(BigUint::ZERO, |sum, &word| (sum << 64) + word)
}

/// The number of elements of a base.
pub fn size(base: &Base) -> BigUint {
    big(&base.size().to_words())
}

/// The first `len` coefficients, in the public encoding.
pub fn coefficients(f: &Poly, len: usize) -> Vec<BigUint> {
    f.to_words(len).unwrap().chunks(f.base().words()).map(big).collect()
}

pub fn from_coefficients(base: &Base, coefficients: &[BigUint]) -> Poly {
    let words =
        coefficients.iter().flat_map(|c| c.iter_u64_digits().chain(std::iter::repeat(0)).take(base.words()));
    Poly::from_words(base, &words.collect::<Vec<_>>()).unwrap()
}

/// A polynomial with `len` uniform coefficients.
pub fn random(base: &Base, len: usize, rng: &mut Rng) -> Poly {
    let size = size(base);
    from_coefficients(base, &(0..len).map(|_| big(&rng.words(base.words() + 1)) % &size).collect::<Vec<_>>())
}

/// Every list of `len` values below `size`.
pub fn all_vectors(size: u64, len: usize) -> impl Iterator<Item = Vec<u64>> {
    (0..size.pow(len as u32)).map(move |index| (0..len as u32).map(|i| index / size.pow(i) % size).collect())
}

/// f·g over Z_m, by the schoolbook method.
pub fn schoolbook_product(f: &Poly, g: &Poly) -> Poly {
    let (base, m) = (f.base(), size(f.base()));
    let mut product = vec![BigUint::ZERO; f.len() + g.len()];
    if base.words() == 1 {
        let (f, g) = (f.to_words(f.len()).unwrap(), g.to_words(g.len()).unwrap());
        let mut sums = vec![(0u128, 0u128); product.len()];
        for (i, &a) in f.iter().enumerate().filter(|(_, a)| **a != 0) {
            for (sum, &b) in sums[i..].iter_mut().zip(&g) {
                let term = u128::from(a).wrapping_mul(b.into());
                *sum = (sum.0.wrapping_add(term >> 64), sum.1.wrapping_add((term as u64).into()));
            }
        }
        product = sums.into_iter().map(|(high, low)| (BigUint::from(high) << 64) + low).collect();
    } else {
        let g = coefficients(g, g.len());
        for (i, a) in coefficients(f, f.len()).iter().enumerate() {
            product[i..].iter_mut().zip(&g).for_each(|(sum, b)| *sum += a * b);
        }
    }
    from_coefficients(base, &product.into_iter().map(|c| c % &m).collect::<Vec<_>>())
}

/// f modulo the monic h over Z_m, by long division.
pub fn schoolbook_remainder(f: &Poly, h: &Poly) -> Poly {
    let (m, n, mut rest) = (size(f.base()), h.len() - 1, coefficients(f, f.len()));
    let terms = coefficients(h, n + 1).into_iter().take(n).enumerate().filter(|(_, c)| !c.is_zero());
    let terms: Vec<_> = terms.map(|(e, c)| (e, &m - c)).collect();
    while rest.len() > n {
        let (top, low) = (rest.pop().unwrap() % &m, rest.len() - n);
        terms.iter().for_each(|(e, c)| rest[low + e] += &top * c);
    }
    from_coefficients(f.base(), &rest.into_iter().map(|c| c % &m).collect::<Vec<_>>())
}

/// f·g modulo h over Z_m.
pub fn schoolbook_mul(f: &Poly, g: &Poly, h: &Poly) -> Poly {
    schoolbook_remainder(&schoolbook_product(f, g), h)
}

/// The published cases of one kind; see `tests/data/README.md`.
pub fn known_answers(kind: &str) -> Vec<Value> {
    let mut cases: Vec<Value> = serde_json::from_str(include_str!("../data/known-answers.json")).unwrap();
    cases.retain(|case| case["kind"] == kind);
    assert!(!cases.is_empty());
    cases
}

/// A polynomial from a list in a known answer.
pub fn listed(base: &Base, list: &Value) -> Poly {
    poly(base, &list.as_array().unwrap().iter().map(|value| value.as_i64().unwrap()).collect::<Vec<_>>())
}
