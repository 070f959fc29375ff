//! Factoring over a field, against products of known factors.

mod common;

use std::collections::HashSet;

use common::*;
use ringinv::{Base, ErrorKind, Poly};

fn fq(p: &str, degree: usize) -> Base {
    Base::fq_of_degree(&int(p), degree, DEFAULT).unwrap()
}

fn small_fields() -> Vec<(Base, usize)> {
    vec![(zm("2"), 11), (zm("3"), 7), (zm("5"), 4), (fq("2", 2), 5), (fq("2", 3), 3), (fq("3", 2), 4)]
}

fn large_fields() -> Vec<(Base, usize)> {
    let primes =
        [("2", 300), ("3", 70), ("257", 40), ("2^61-1", 30), ("2^255-19", 9)].map(|(p, most)| (zm(p), most));
    primes.into_iter().chain([(fq("2", 8), 20), (fq("3", 5), 12), (fq("2", 70), 9)]).collect()
}

fn monic(base: &Base, degree: usize) -> Vec<Poly> {
    let size = u64::try_from(&base.size()).unwrap();
    all_vectors(size, degree).map(|low| Poly::from_words(base, &[&low[..], &[1]].concat()).unwrap()).collect()
}

fn key(f: &Poly) -> (usize, Vec<u64>) {
    (f.len(), f.to_words(f.len()).unwrap().into_iter().rev().collect())
}

/// The factors of `f`, checked to be monic, in order, and to multiply back.
fn checked_factors(f: &Poly) -> Vec<(Poly, usize)> {
    let factorization = f.factor(DEFAULT).unwrap();
    let mut product = Poly::from_words(f.base(), factorization.leading()).unwrap();
    for (factor, multiplicity) in factorization.factors() {
        assert_eq!(coefficients(factor, factor.len()).pop(), Some(1u32.into()));
        (0..*multiplicity).for_each(|_| product = product.mul(factor).unwrap());
    }
    assert_eq!(product, *f);
    assert!(factorization.factors().is_sorted_by(|a, b| key(&a.0) < key(&b.0)));
    factorization.factors().to_vec()
}

#[test]
fn every_small_polynomial_agrees_with_a_sieve() {
    for (base, most) in small_fields() {
        let by_degree: Vec<_> = (0..=most).map(|degree| monic(&base, degree)).collect();
        let mut reducible = HashSet::from([key(&by_degree[0][0])]);
        for (i, j) in (1..=most / 2).flat_map(|i| (i..=most - i).map(move |j| (i, j))) {
            for f in &by_degree[i] {
                reducible.extend(by_degree[j].iter().map(|g| key(&f.mul(g).unwrap())));
            }
        }
        for f in by_degree.iter().flatten() {
            assert_eq!(f.neg().unwrap().is_irreducible(DEFAULT), Ok(!reducible.contains(&key(f))), "{f:?}");
            assert!(checked_factors(f).iter().all(|(factor, _)| !reducible.contains(&key(factor))), "{f:?}");
        }
    }
}

#[test]
fn planted_factors_come_back() {
    let mut rng = Rng(1);
    for (base, most) in large_fields() {
        let (mut f, mut planted) = (poly(&base, &[-1]), Vec::new());
        for (degree, multiplicity) in
            [(1, 23), (3, 6), (7, 1), (7, 1), (8, 2), (most, 1), (most, 1), (most + 1, 4)]
        {
            let top = poly(&base, &[vec![0; degree], vec![1]].concat());
            let mut candidates =
                std::iter::repeat_with(|| random(&base, degree, &mut rng).add(&top).unwrap());
            let is_new = |g: &Poly| planted.iter().all(|(other, _)| other != g);
            let factor = candidates.find(|g| is_new(g) && g.is_irreducible(DEFAULT).unwrap()).unwrap();
            (0..multiplicity).for_each(|_| f = f.mul(&factor).unwrap());
            planted.push((factor, multiplicity));
        }
        planted.sort_by_key(|(factor, _)| key(factor));
        assert_eq!(checked_factors(&f), planted);
        // Only the last step of Rabin's test tells this product from an irreducible polynomial.
        assert_eq!(planted[5].0.mul(&planted[6].0).unwrap().is_irreducible(DEFAULT), Ok(false));
    }
}

#[test]
fn cyclotomic_polynomials_split_as_the_order_of_q_says() {
    for (q, n) in [(2, 1023), (2, 1061), (3, 757), (12289, 256), (65537, 255)] {
        let f = poly(&Base::zm(q).unwrap(), &[vec![-1], vec![0; n - 1], vec![1]].concat());
        let orbit = |i: usize| std::iter::successors(Some(i), move |j| Some(j * q % n).filter(|&j| j != i));
        let mut degrees: Vec<_> =
            (0..n).filter(|&i| orbit(i).min() == Some(i)).map(|i| orbit(i).count()).collect();
        degrees.sort();
        assert_eq!(
            checked_factors(&f).iter().map(|(factor, _)| factor.len() - 1).collect::<Vec<_>>(),
            degrees
        );
    }
}

#[test]
fn zero_and_composite_moduli_are_refused() {
    assert_eq!(Poly::zero(&zm("5")).factor(DEFAULT).unwrap_err().kind(), ErrorKind::InvalidArgument);
    assert_eq!(Poly::zero(&zm("5")).is_irreducible(DEFAULT), Ok(false));
    assert_eq!(poly(&zm("9"), &[1, 1]).factor(DEFAULT).unwrap_err().kind(), ErrorKind::Unsupported);
    assert_eq!(poly(&zm("9"), &[1, 1]).is_irreducible(DEFAULT).unwrap_err().kind(), ErrorKind::Unsupported);
}
