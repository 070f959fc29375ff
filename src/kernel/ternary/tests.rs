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
                let wide: Vec<u64> = b.iter().map(|&c| c.into()).collect();
                let b = transform.forward(&wide).unwrap();
                let [a, c, d] = [&a, &c, &d].map(|factor| transform.forward(factor).unwrap());
                let mut out = vec![1u8; expected.len() - start];
                transform.add_sum(&mut out, start, &[[&a, &b], [&c, &d]]).unwrap();
                assert!(out == expected[start..], "{level}, {len}, {wrap:?}");
            };
            if len > 1 << 14 { check("this CPU") } else { at_each_level(check) }
        }
    }
}
