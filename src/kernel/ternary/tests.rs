//! Against the schoolbook product, at every size up to one where each method of the inner product has run.

use super::*;
use crate::simd::at_each_level;
use crate::testing::Rng;

/// Adds a·b, reduced by the cycle, to `sum`.
fn add_product(sum: &mut [u8], a: &[u8], b: &[u8], is_negacyclic: bool) {
    let len = sum.len();
    for (i, &x) in a.iter().enumerate().filter(|(_, x)| **x != 0) {
        for (j, &y) in b.iter().enumerate() {
            let sign = if i + j >= len && is_negacyclic { 2 } else { 1 };
            let at = if i + j >= len { i + j - len } else { i + j };
            sum[at] = (sum[at] + sign * x * y) % 3;
        }
    }
}

/// About `terms` of the coefficients are drawn, and the rest are zero.
fn draw(rng: &mut Rng, len: usize, terms: u64) -> Vec<u8> {
    (0..len)
        .map(|i| {
            if i + 1 == len || rng.below(len as u64) < terms {
                1 + rng.below(2) as u8
            } else {
                rng.below(3) as u8 * u8::from(terms == 0)
            }
        })
        .collect()
}

#[test]
fn sums_of_products_agree_with_the_schoolbook() {
    let mut rng = Rng(1);
    let pool = Arc::default();
    let sizes =
        [1, 2, 17, 511, 512, 513, 1024, 1500, 2048, 4097, 1 << 14, 20_000, 1 << 16, 40_000, (1 << 20) + 1];
    for (i, len) in sizes.into_iter().enumerate() {
        for wrap in [None, Some(false), Some(true)].into_iter().skip(if len > 1 << 16 { 2 } else { 0 }) {
            let cycle = wrap.map(|is_negacyclic| Cycle { len, is_negacyclic });
            let whole = 2 * len - 1;
            // One factor of a long product is sparse, so that the schoolbook stays quick. Its spectrum is not.
            let terms = if len <= 1024 { 0 } else { 1 + (1 << 21) / len as u64 };
            let [a, c] = [(); 2].map(|()| draw(&mut rng, len, terms));
            let [b, d] = [len, len.div_ceil(3)].map(|len| draw(&mut rng, len, 0));
            let mut expected = vec![1; if wrap.is_some() { len } else { whole }];
            add_product(&mut expected, &a, &b, wrap == Some(true));
            add_product(&mut expected, &c, &d, wrap == Some(true));
            let start = i % 2 * len / 3;
            let check = |level: &str| {
                let transform = TernaryTransform::new(&pool, whole, cycle).unwrap();
                let b = transform.forward(&widened(&b)).unwrap();
                let [a, c, d] = [&a, &c, &d].map(|factor| transform.forward(factor).unwrap());
                let mut out = vec![1u8; expected.len() - start];
                transform.add_sum(&mut out, start, &[[&a, &b], [&c, &d]]).unwrap();
                assert!(out == expected[start..], "{level}, {len}, {wrap:?}");
            };
            if len > 1 << 14 { check("this CPU") } else { at_each_level(check) }
        }
    }
}

#[test]
fn short_products_agree_with_the_schoolbook() {
    let mut rng = Rng(2);
    let lengths = [1, 7, 8, 9, 31, 33, 63, 64, 65, 128, 257, 511, 513, 700];
    for (m, n) in lengths.into_iter().flat_map(|m| lengths.map(|n| (m, n))) {
        let [a, b] = [m, n].map(|len| draw(&mut rng, len, 0));
        let mut expected = vec![0; m + n - 1];
        add_product(&mut expected, &a, &b, false);
        at_each_level(|level| {
            let mut out = vec![9; m + n - 1];
            short::product(&mut out, &widened(&a), &widened(&b)).unwrap();
            assert_eq!(out, widened(&expected), "{level}, {m} by {n}");
            if out.len() <= 64 {
                out.fill(9);
                short::word_product(&mut out, &widened(&a), &widened(&b));
                assert_eq!(out, widened(&expected), "{level}, {m} by {n}");
            }
        });
    }
}

fn widened(a: &[u8]) -> Vec<u64> {
    a.iter().map(|&c| c.into()).collect()
}

#[test]
fn short_quotients_of_every_length_multiply_back() {
    let mut rng = Rng(3);
    let long = [64, 65, 66, 128, 129, 130, 193, 194, 257, 258, 321].map(|used| (used + 99, used));
    for (len, used) in (2..=70).flat_map(|len| (2..=len).map(move |used| (len, used))).chain(long) {
        let [mut b, quotient] = [used, len + 1 - used].map(|len| draw(&mut rng, len, 0));
        let mut a = draw(&mut rng, used, 0);
        a.pop();
        let remainder = widened(&a);
        a.resize(len, 0);
        add_product(&mut a, &quotient, &b, false);
        let mut found = [vec![9; quotient.len()], vec![9; used - 1]];
        short::divide(found.each_mut().map(|run| &mut run[..]), &widened(&a), &widened(&b));
        assert_eq!(found, [widened(&quotient), remainder], "{len} by {used}");

        b.reverse();
        let mut series = vec![0; len];
        short::series(&mut series, &widened(&b));
        let mut product = vec![0; len + used];
        add_product(&mut product, &series.iter().map(|&c| c as u8).collect::<Vec<_>>(), &b, false);
        assert!(product[0] == 1 && product[1..len].iter().all(|&c| c == 0), "{len} by {used}");
    }
}

#[test]
fn a_product_modulo_a_short_polynomial_is_the_remainder() {
    let mut rng = Rng(4);
    for (n, len) in (1..=short::MAX_MODULUS_DEGREE).flat_map(|n| [(n, n), (n, n / 2 + 1)]) {
        let [a, b, mut h] = [n, len, n + 1].map(|len| draw(&mut rng, len, 0));
        h[n] = 1;
        let mut rest = vec![0; 2 * n + 1];
        add_product(&mut rest, &a, &b, false);
        for i in (0..n).rev() {
            let c = (3 - rest[i + n]) % 3;
            add_product(&mut rest[i..], &[c], &h, false);
        }
        let mut out = vec![9; n];
        short::ShortModulus::new(&widened(&h[..n])).mul(&mut out, &widened(&a), &widened(&b));
        assert_eq!(out, widened(&rest[..n]), "{n}, {len}");
    }
}
