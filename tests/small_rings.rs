//! Every element of every small ring, against the determinant of its dense matrix.

mod common;

use common::*;
use ringinv::{Base, ErrorKind, Int, Method, Options, Poly, Ring};

/// By expansion along the first row.
fn determinant(rows: &[Vec<i64>], columns: u32, m: i64) -> i64 {
    let Some((first, rest)) = rows.split_first() else { return 1 };
    let free = (0..first.len()).filter(|j| columns >> j & 1 == 0).zip([1, -1].iter().cycle());
    free.filter(|&(j, _)| first[j] != 0)
        .map(|(j, sign)| sign * first[j] * determinant(rest, columns | 1 << j, m))
        .sum::<i64>()
        % m
}

/// Row i is x^i·f modulo h.
fn dense(f: &[u64], h: &[i64], m: i64) -> Vec<Vec<i64>> {
    let n = f.len();
    let next = |row: &Vec<i64>| {
        Some((0..n).map(|j| (if j > 0 { row[j - 1] } else { 0 } - row[n - 1] * h[j]) % m).collect())
    };
    std::iter::successors(Some(f.iter().map(|&c| c as i64).collect()), next).take(n).collect()
}

fn times(g: &Poly, rows: &[Vec<i64>], m: i64) -> Vec<i64> {
    let g = g.to_words(rows.len()).unwrap();
    (0..rows.len())
        .map(|j| g.iter().zip(rows).map(|(&c, row)| c as i64 * row[j]).sum::<i64>().rem_euclid(m))
        .collect()
}

/// The options for each method that must apply, having checked that the others are refused.
fn methods(ring: &Ring, m: u64, h: &[i64]) -> Vec<Options> {
    let (n, mut known) = (ring.degree() as u64, forcing(Method::KnownFactors));
    let mut rest = m;
    for p in 2..=m {
        while rest.is_multiple_of(p) {
            known.add_modulus_factor(&Int::from(p), 1).unwrap();
            rest /= p;
        }
    }
    let (prime, c) = ((2..m).all(|d| !m.is_multiple_of(d)), (-h[0]).rem_euclid(m as i64) as u64);
    let binomial = h[1..h.len() - 1].iter().all(|&c| c % m as i64 == 0);
    let roots = (c == 1 && (m - 1).is_multiple_of(n)) || (c == m - 1 && (m - 1).is_multiple_of(2 * n));
    let mut all = vec![Options::new(), known.clone().set_method(Method::Auto).clone(), known];
    for (method, applies) in [
        (Method::UnknownFactors, true),
        (Method::Graeffe, binomial && (n == 1 || n % 2 == 0)),
        (Method::Frobenius, binomial && prime && (n == 1 || n.is_multiple_of(m))),
        (Method::Transform, binomial && prime && roots),
        (Method::Norm, binomial && [3, 5, 7].iter().any(|k| n % k == 0)),
        (Method::CirculantEmbedding, false),
    ] {
        match ring.plan(&forcing(method)) {
            Ok(_) if applies => all.push(forcing(method)),
            Err(error) if !applies => assert_eq!(error.kind(), ErrorKind::Unsupported),
            other => panic!("{method:?} over Z_{m} modulo {h:?}: {other:?}"),
        }
    }
    all
}

fn check_ring(m: u64, h: &[i64]) {
    let (base, n) = (Base::zm(m).unwrap(), h.len() - 1);
    let ring = Ring::new(&poly(&base, h)).unwrap();
    let (methods, mut elements, mut inverses) = (methods(&ring, m, h), vec![], vec![]);
    for values in all_vectors(m, n) {
        let (f, rows) = (Poly::from_words(&base, &values).unwrap(), dense(&values, h, m as i64));
        let unit = num_integer::gcd(determinant(&rows, 0, m as i64), m as i64) == 1;
        let context = format!("{values:?} over Z_{m} modulo {h:?}");
        let (inverse, witness) = (ring.try_invert(&f, DEFAULT).unwrap(), ring.witness(&f, DEFAULT).unwrap());
        assert_eq!((inverse.is_some(), witness.is_none()), (unit, unit), "{context}");
        let partner = inverse.as_ref().or(witness.as_ref()).unwrap();
        let expected: Vec<i64> = (0..n).map(|j| i64::from(unit && j == 0)).collect();
        assert!(!partner.is_zero() && times(partner, &rows, m as i64) == expected, "{context}");
        for options in &methods {
            assert_eq!(ring.try_invert(&f, options).unwrap(), inverse, "{context} with {options:?}");
        }
        elements.push(f);
        inverses.push(inverse);
    }
    assert_eq!(ring.invert_batch(&elements, DEFAULT).unwrap(), inverses);
}

/// x^n + h1·x + h0 for every m and n with at most `most` elements.
fn check_family(h1: i64, h0: i64, most: u64) {
    for (m, n) in (2..=36u64).flat_map(|m| (1 + h1.unsigned_abs() as usize..=8).map(move |n| (m, n))) {
        if m.pow(n as u32) <= most {
            let mut h = vec![0; n + 1];
            (h[0], h[1]) = (h0, h1);
            h[n] = 1;
            check_ring(m, &h);
        }
    }
}

#[test]
fn circulants() {
    check_family(0, -1, 4096);
}

#[test]
fn negacyclic_matrices() {
    check_family(0, 1, 2200);
}

#[test]
fn rsfplr_matrices() {
    check_family(-1, 1, 2200);
}

#[test]
fn other_binomials() {
    [0, 2, 3].into_iter().for_each(|c| check_family(0, -c, 750));
}

#[test]
fn every_monic_modulus() {
    for (m, n) in [(2, 5), (3, 3), (4, 3), (6, 2), (8, 2), (9, 2), (12, 2)] {
        all_vectors(m, n)
            .for_each(|low| check_ring(m, &low.iter().map(|&c| c as i64).chain([1]).collect::<Vec<_>>()));
    }
}
