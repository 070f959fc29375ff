//! The way through binomials against the general one, at degrees where only a test takes it.

use super::binomial::Binomial;
use super::recognise::binomials;
use super::*;
use crate::poly::{Modulus, mul};

fn fields() -> Vec<Base> {
    let extension = |p: u32, degree| Base::fq_of_degree(&p.into(), degree, &Options::new()).unwrap();
    let primes = [2, 3, 5, 13].map(|p| Base::zm(p).unwrap());
    primes.into_iter().chain([extension(2, 2), extension(3, 2)]).collect()
}

fn units(base: &Base) -> impl Iterator<Item = crate::base::Scalar> {
    (1..u32::try_from(base.cardinality()).unwrap()).map(|value| base.element(&value.into()).unwrap())
}

fn vector(base: &Base, values: &[i64]) -> Vector {
    Poly::from_i64(base, values).unwrap().vector().try_clone().unwrap()
}

#[test]
fn once_binomials_have_the_classes_and_traces_of_the_general_way() {
    for base in fields() {
        for (n, c) in (1..=28).flat_map(|n| units(&base).map(move |c| (n, c))) {
            let binomial = Binomial::new(&base, n, c.clone()).unwrap();
            let whole = Modulus::binomial(&base, n, &c).polynomial().unwrap();
            let radical = binomial.gcd(&base, &whole).unwrap();
            assert_eq!(radical.len(), binomial.degree() + 1);
            let general = distinct_degree(&base, radical.try_clone().unwrap(), &mut Budget::unlimited());
            assert_eq!(binomial.distinct_degree(&base, radical.try_clone().unwrap()), general, "{n} {base}");

            let modulus = Modulus::new(&base, &radical).unwrap();
            let a = modulus.reduce(vector(&base, &[1, 1, 0, -1, 2, 1])).unwrap();
            let mut sum = base.empty();
            for terms in 1..8 {
                sum = modulus.pow(&sum, base.cardinality()).unwrap();
                base.add_assign(&mut sum, &a).unwrap();
                assert!(
                    difference(&base, &binomial.trace(&base, &a, terms).unwrap(), &sum).unwrap().is_zero()
                );
            }
        }
    }
}

#[test]
fn once_factors_do_not_depend_on_whether_binomials_are_looked_for() {
    for base in fields() {
        let c = units(&base).last().unwrap();
        for (n, k) in (1..=24).flat_map(|n| [0, 1, 6, 11].map(|k| (n, k))) {
            let cofactor =
                mul(&base, &vector(&base, &vec![1; k + 1]), &vector(&base, &[0, 1, 1, 0, 1])).unwrap();
            let f = mul(&base, &Modulus::binomial(&base, n, &c).polynomial().unwrap(), &cofactor).unwrap();
            assert_eq!(factors(&base, &f, 1), factors(&base, &f, usize::MAX), "{n} {k} {base}");
        }
    }
}

#[test]
fn once_binomials_and_cyclotomic_polynomials_are_found_beside_other_factors() {
    let base = Base::zm(1009).unwrap();
    let product = |factors: &[&[i64]]| {
        factors.iter().fold(vector(&base, &[1]), |f, g| mul(&base, &f, &vector(&base, g)).unwrap())
    };
    let found = |f: &Vector| binomials(&base, f, 8).unwrap().iter().map(Binomial::degree).collect::<Vec<_>>();
    let binomial = |n: usize, c: i64| [vec![-c], vec![0; n - 1], vec![1]].concat();
    let other = [5, 0, 3, 7, 1];
    assert_eq!(found(&product(&[&binomial(50, 3), &other, &binomial(31, 7)])), [50, 31]);
    assert_eq!(found(&product(&[&binomial(20, 2), &binomial(20, 3)])), [20, 20]);
    // Φ_37 and Φ_30.
    assert_eq!(found(&product(&[&[1; 37], &other, &[1, 1, 0, -1, -1, -1, 0, 1, 1]])), [37, 30]);
    // At this length a root counts as a binomial, and 809 is all there is.
    assert_eq!(found(&product(&[&other, &other, &[2, 1, 1, 1, 9, 1]])), [1]);
}

#[test]
fn once_factoring_in_words_agrees_with_the_general_way() {
    let mut rng = crate::testing::Rng(1);
    for p in [2u64, 3] {
        let base = Base::zm(p).unwrap();
        let every_short = (1..p.pow(7)).map(|code: u64| (0..7).map(|i| code / p.pow(i)).collect());
        let random = (0..4).flat_map(|_| 8..=66).map(|len| [rng.words(len - 1), vec![1]].concat());
        for words in every_short.chain(random) {
            let f = Poly::from_words(&base, &words).unwrap();
            let factor = || f.factor(&Options::new()).unwrap();
            if f.len() > 1 {
                assert_eq!(factor(), crate::kernel::cutoffs::TINY_FACTORING.with(0, factor), "{f}");
            }
        }
    }
}
