//! Each cutoff moves work from one algorithm to another where it says it does, and no side of it may change a result.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::batch::invert_all;
use super::plan::automatic;
use super::step::{Plan, Step};
use crate::base::Vector;
use crate::error::Result;
use crate::kernel::cutoffs;
use crate::poly::Modulus;
use crate::runtime::overrides;
use crate::simd::{Cpu, Features, at_each_level};
use crate::testing::Rng;
use crate::{Base, Int, Options, Poly, Ring};

/// Inverses in rings that between them reach every step, checked by multiplying back.
fn inverses() -> Vec<Option<Poly>> {
    let (mut rng, mut results) = (Rng(1), Vec::new());
    let rings = [
        ("2", 640),
        ("2", 1031),
        ("3", 243),
        ("3", 1201),
        ("67", 603),
        ("1009", 63),
        ("2048", 127),
        ("12289", 256),
        ("2^61-1", 151),
        ("2^61-1", 1050),
        ("2^64", 96),
        ("2^89-1", 105),
        ("2^89-1", 89),
        ("2^89-1", 11),
    ];
    for (m, n) in rings {
        let ring = Ring::cyclic(&Base::zm(m.parse::<Int>().unwrap()).unwrap(), n).unwrap();
        for _ in 0..3 {
            let f = Poly::from_words(ring.base(), &rng.words(n * ring.base().words())).unwrap();
            let inverse = ring.try_invert(&f, &Options::new()).unwrap();
            assert!(inverse.iter().all(|g| ring.mul(&f, g).unwrap().to_words(1).unwrap()[0] == 1));
            results.push(inverse);
        }
    }
    results
}

#[test]
fn no_cpu_level_changes_a_result() {
    let expected = inverses();
    assert!(expected.iter().flatten().count() > 20);
    at_each_level(|level| assert!(inverses() == expected, "{level}"));
}

/// The tuner's tests take each cutoff on the workload made for it. Here the steps are chained as well.
#[test]
fn no_cutoff_of_the_planner_or_of_euclid_changes_a_result() {
    use cutoffs::*;
    let expected = inverses();
    let products = [SHORT_TRANSFORM, TERNARY_TRANSFORM, WORD_TRANSFORM, MULTIWORD_TRANSFORM];
    let euclid = [GENERIC_EUCLID, BINARY_FINISH, FINISH_SHORT, BOTH_ENDS_DEGREE];
    let planner = [WORD_HALVING, BINARY_LIFTING, NORM, CHIRP, NEWTON_CHARACTERISTIC, NARROW_LIFT];
    // With 52-bit products, the multiword moduli here would read other cutoffs.
    let cpu = Cpu::masked(Features::CLMUL512.and(Features::VNNI).and(Features::PMULL));
    for cutoff in products.iter().chain(&euclid).chain(&planner) {
        for value in [1, 1 << 11] {
            assert!(cpu.emulate(|| cutoff.with(value, inverses)) == expected, "{} = {value}", cutoff.name);
        }
    }
}

const GCD: &str = "the half-GCD";
const SPLITTING: &str = "the half-GCD, splitting m if it meets a zero divisor";

/// Checks the default plan for each x^n - 1 over Z_m. The cutoffs are the test's own, so tuning changes nothing.
fn assert_plans(cases: &[(&str, usize, &str)]) {
    let check = || {
        for &(m, n, expected) in cases {
            let ring = Ring::cyclic(&Base::zm(m.parse::<Int>().unwrap()).unwrap(), n).unwrap();
            assert_eq!(ring.plan(&Options::new()).unwrap(), expected, "{ring:?}");
        }
    };
    // These pin the plans, and are not all read by each list.
    let pinned =
        |cutoff: cutoffs::Cutoff, value, work: &dyn Fn()| overrides::with(cutoff.name, value, work).0;
    let lifting =
        || pinned(cutoffs::BINARY_LIFTING, 40, &|| pinned(cutoffs::NEWTON_CHARACTERISTIC, 11, &check));
    let norms = || pinned(cutoffs::NORM, 33, &|| pinned(cutoffs::CHIRP, 101, &lifting));
    cutoffs::WORD_HALVING.with(20, || pinned(cutoffs::MULTIWORD_CONJUGATE_DEGREE, 400, &norms));
}

#[test]
fn halving_and_lifting_start_and_stop_at_their_cutoffs() {
    assert_plans(&[
        ("1000003", 20, GCD),
        ("1000003", 22, "Graeffe halving to degree 11, then the half-GCD"),
        ("1000003", 160, "Graeffe halving to degree 20, then the half-GCD"),
        ("2^89-1", 8, "Graeffe halving to degree 1, then one scalar inversion"),
        ("2", 40, GCD),
        ("2", 42, "Frobenius lifting from degree 21, with the half-GCD"),
        ("2", 320, "Frobenius lifting from degree 40, with the half-GCD"),
        ("3", 66, "Frobenius lifting from degree 22, with Graeffe halving to degree 11, then the half-GCD"),
        ("5", 110, "Graeffe halving to degree 55, then Frobenius lifting from degree 11, with the half-GCD"),
        ("7", 77, "Frobenius lifting from degree 11, with the half-GCD"),
        ("11", 11 * 13, GCD),
        ("11", 11 * 61, "Newton lifting from degree 61, with the half-GCD"),
    ]);
}

#[test]
fn norms_and_chirps_start_at_their_cutoffs() {
    assert_plans(&[
        ("1000003", 27, GCD),
        ("1000003", 33, "a radix-3 norm to degree 11, then the half-GCD"),
        ("1000003", 295, GCD),
        ("1000003", 305, "a radix-5 norm to degree 61, then the half-GCD"),
        ("1000003", 791, GCD),
        ("1000003", 847, "a radix-7 norm to degree 121, then the half-GCD"),
        ("2", 999, GCD),
        ("389", 97, GCD),
        ("607", 101, "the direct transform of length 101, as a chirp"),
        // Without a vectorised Euclid both start sooner.
        ("2^89-1", 5, SPLITTING),
        ("2^89-1", 3 * 11, &format!("a radix-3 norm to degree 11, then {SPLITTING}")),
        ("2^89-1", 25, &format!("a radix-5 norm to degree 5, then {SPLITTING}")),
        ("2^89-1", 17, "the direct transform of length 17, as a chirp"),
        // The roots are there, but m is too long to be worth proving prime.
        ("2^2203-1", 367, SPLITTING),
    ]);
}

#[test]
fn primes_near_the_degree_are_divided_out_of_m() {
    let both = |p: u32, q: u32| format!("Chinese remaindering (over Z_{p}, {GCD}; over Z_{q}, {GCD})");
    assert_plans(&[
        ("6", 1, "one scalar inversion"),
        ("6", 11, &both(2, 3)),
        ("3*1000003", 2, &both(3, 1000003)),
        ("49", 11, "Hensel lifting from Z_7, with the half-GCD"),
        ("3^50", 11, "Hensel lifting from Z_3, with the half-GCD"),
        ("1009*1013", 11, SPLITTING),
        ("1009*1013", 499, &both(1009, 1013)),
    ]);
}

/// A plan that counts its inversions.
struct Counted(Plan, AtomicUsize);

impl Step for Counted {
    fn invert(&self, f: &Vector) -> Result<Option<Vector>> {
        self.1.fetch_add(1, Relaxed);
        self.0.invert(f)
    }

    fn describe(&self) -> String {
        self.0.describe()
    }

    fn cost(&self) -> usize {
        self.0.cost()
    }
}

#[test]
fn a_batch_takes_one_inversion_unless_inverting_is_cheaper_than_three_products() {
    let mut rng = Rng(2);
    for (m, n, inversions) in [
        ("2^61-1", 1009, 1),
        ("2^61-1", 2 * 1009, 1),
        ("2^61-1", 3 * 1009, 1),
        ("1009^2", 499, 1),
        ("1009*1013", 499, 1),
        ("998244353", 1024, 9),
    ] {
        let base = Base::zm(m.parse::<Int>().unwrap()).unwrap();
        let modulus = Modulus::binomial(&base, n, base.one()).into();
        let plan = Counted(automatic(&modulus).unwrap(), AtomicUsize::new(0));
        let elements = [(); 9].map(|()| Poly::from_words(&base, &rng.words(n)).unwrap());
        let inverses = invert_all(&modulus, &plan, &elements.each_ref().map(Poly::vector)).unwrap();
        assert_eq!((inverses.iter().flatten().count(), plan.1.into_inner()), (9, inversions), "{m}, {n}");
    }
}

#[test]
fn divsteps_over_z3_agree_with_the_half_gcd_on_both_sides_of_their_range() {
    let base = Base::zm(3).unwrap();
    let mut rng = Rng(5);
    let mut forced = Options::new();
    forced.set_method(crate::Method::UnknownFactors);
    let mut check = || {
        for (n, is_planned) in [(39, false), (40, true), (41, true), (300, true), (301, false)] {
            let h = Poly::from_words(&base, &[rng.words(n), vec![1]].concat()).unwrap();
            let ring = Ring::new(&h).unwrap();
            assert_eq!(ring.plan(&Options::new()).unwrap().contains("divsteps"), is_planned, "n = {n}");
            for len in [0, 1, 3, n / 8 + 2, n / 2, n - 1, n, n, n, n, n + 5] {
                let f = Poly::from_words(&base, &rng.words(len)).unwrap();
                assert_eq!(
                    ring.try_invert(&f, &Options::new()),
                    ring.try_invert(&f, &forced),
                    "{f} modulo {h}"
                );
            }
        }
    };
    cutoffs::TERNARY_DIVSTEPS_LEAST.with(40, || cutoffs::TERNARY_DIVSTEPS_MOST.with(300, &mut check));
}
