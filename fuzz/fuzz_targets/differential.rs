//! The planner, every forced method and the schoolbook product agree, in any ring over any Z_m.
#![no_main]

#[path = "../../tests/common/mod.rs"]
mod common;

use common::*;
use libfuzzer_sys::fuzz_target;
use num_bigint::BigUint;
use ringinv::{ErrorKind, Method, Ring};

const PRIMES: [&str; 16] = [
    "2",
    "3",
    "5",
    "7",
    "67",
    "257",
    "4591",
    "12289",
    "65537",
    "998244353",
    "2^31-1",
    "2^50-27",
    "29*2^57+1",
    "2^61-1",
    "2^64-59",
    "2^89-1",
];

fuzz_target!(|data: &[u8]| {
    let Some((&[a, b, c, low, high, shape, seed], rest)) = data.split_first_chunk() else { return };
    let (mut m, mut known, mut primes) = (BigUint::from(1u32), forcing(Method::KnownFactors), vec![]);
    for (byte, least) in [(a, 1), (b, 0), (c, 0)] {
        let (prime, exponent) =
            (PRIMES[usize::from(byte % 16)], u32::from(byte / 16).saturating_sub(7).max(least));
        let (p, exponent) =
            (size(&zm(prime)), if prime.len() > 1 { exponent.min(2) } else { exponent * exponent });
        if exponent > 0 {
            known.add_modulus_factor(&int(prime), exponent).unwrap();
            m *= p.pow(exponent);
        }
        primes.push(p);
    }
    let (base, mut rng) = (zm(&m.to_string()), Rng(seed.into()));
    let n = (((usize::from(low) << (high % 4)) + usize::from(high >> 7)) / base.words().pow(3)).max(1);
    // Each byte is a coefficient, and zeros and zero divisors are likely ones.
    let mut bytes = rest.iter().copied().cycle();
    let mut coefficient = || {
        let value = match bytes.next().unwrap_or(255) {
            0..64 => BigUint::ZERO,
            byte @ 64..96 => (byte - 64).into(),
            96..112 => &m - 1u32,
            byte @ 112..160 => &primes[usize::from(byte % 3)] * rng.word(),
            _ => big(&rng.words(base.words())),
        };
        value % &m
    };
    let mut h = vec![BigUint::ZERO; n];
    match shape % 5 {
        0 => h[0] = &m - 1u32,
        1 => h[0] = 1u32.into(),
        2 => h[0] = coefficient(),
        4 if n < 200 => h.fill_with(&mut coefficient),
        _ => (h[0], h[usize::from(shape) % n], h[n - 1]) = (coefficient(), coefficient(), coefficient()),
    }
    h.push(1u32.into());
    let h = from_coefficients(&base, &h);
    let f =
        from_coefficients(&base, &(0..n + usize::from(seed % 3)).map(|_| coefficient()).collect::<Vec<_>>());

    let ring = Ring::new(&h).unwrap();
    let inverse = ring.try_invert(&f, DEFAULT).unwrap();
    let partner = inverse.clone().unwrap_or_else(|| ring.witness(&f, DEFAULT).unwrap().unwrap());
    let product = poly(&base, &[inverse.is_some().into()]);
    assert!(
        !partner.is_zero()
            && schoolbook_mul(&f, &partner, &h) == product
            && ring.mul(&f, &partner).unwrap() == product
    );
    let methods =
        [Method::UnknownFactors, Method::Graeffe, Method::Frobenius, Method::Transform, Method::Norm];
    for options in methods.map(forcing).into_iter().chain([known]) {
        match ring.try_invert(&f, &options) {
            Ok(other) => assert!(other == inverse, "{options:?}"),
            Err(error) => assert_eq!(error.kind(), ErrorKind::Unsupported),
        }
    }
});
