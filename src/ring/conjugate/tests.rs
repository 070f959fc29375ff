//! The conjugate norm against the half-GCD, which shares nothing with it but the products.

use super::super::half_gcd::HalfGcd;
use super::*;
use crate::base::Base;
use crate::integer::Int;
use crate::testing::Rng;

fn rings(base: &Base, n: usize) -> [Arc<Modulus>; 2] {
    [base.one(), base.minus_one()].map(|c| Arc::new(Modulus::binomial(base, n, c)))
}

/// Whether `f` is a unit.
fn check(ring: &Arc<Modulus>, plan: &Plan, f: &Vector) -> bool {
    let expected = HalfGcd::new(ring).invert(f).unwrap().map(Vector::trimmed);
    let context = format!("{}, {:?}, n = {}, f = {f:?}", ring.base(), ring.wrap(), ring.degree());
    assert_eq!(plan.invert(f).unwrap().map(Vector::trimmed), expected, "{context}");
    let determinant = determinant(ring, f).unwrap().unwrap();
    assert_eq!(ring.base().inv(&determinant).is_some(), expected.is_some(), "{context}");
    expected.is_some()
}

#[test]
fn once_every_element_of_tiny_rings_agrees() {
    for (m, most) in [(2u64, 9), (3, 6), (4, 4), (6, 3)] {
        let base = Base::zm(m).unwrap();
        for ring in (1..=most).flat_map(|n| rings(&base, n)) {
            let plan = Conjugate::plan(&ring).unwrap();
            let n = ring.degree() as u32;
            for index in 0..m.pow(n) {
                let digits: Vec<_> = (0..n).map(|i| index / m.pow(i) % m).collect();
                check(&ring, &plan, &base.arith().decode(&digits).unwrap().trimmed());
            }
        }
    }
}

#[test]
fn seeded_elements_agree() {
    let mut rng = Rng(1);
    for m in ["2", "9", "18446744073709551616", "1000003", "1001", "170141183460469231731687303715884105727"]
    {
        let base = Base::zm(m.parse::<Int>().unwrap()).unwrap();
        let mut units = 0;
        for n in (1..=36).chain([63, 64, 65, 101, 105, 120, 127, 128, 131, 169, 257, 360, 599, 601]) {
            for ring in rings(&base, n) {
                let f = base.arith().decode(&rng.words(n * base.words())).unwrap();
                units += usize::from(check(&ring, &Conjugate::plan(&ring).unwrap(), &f));
            }
        }
        assert!(units >= 10, "{m}");
    }
}

/// The lengths lie on both sides of a power of two, and of one and a half times that, where the transform doubles.
#[test]
fn symmetric_products_agree_at_every_kind_of_length() {
    let mut rng = Rng(3);
    for m in ["3", "12289", "1000003", "2^50-27", "2^61-1", "2^64-59"] {
        for n in [5, 15, 17, 63, 65, 67, 95, 97, 127, 129, 131, 191, 193, 257] {
            crate::simd::at_each_level(|_| {
                let base = Base::zm(m.parse::<Int>().unwrap()).unwrap();
                let [ring, _] = rings(&base, n);
                let f = base.arith().decode(&rng.words(n)).unwrap();
                cutoffs::SYMMETRIC_PRODUCT_DEGREE
                    .with(1, || check(&ring, &Conjugate::plan(&ring).unwrap(), &f));
            });
        }
    }
}

#[test]
fn the_planned_step_agrees_on_narrow_and_wide_elements() {
    let mut rng = Rng(2);
    let base = Base::zm("2^127 - 1".parse::<Int>().unwrap()).unwrap();
    assert!(
        Conjugate::plan_where_faster(
            &rings(&base, crate::kernel::cutoffs::MULTIWORD_CONJUGATE_DEGREE.get() - 1)[0]
        )
        .is_none()
    );
    for ring in rings(&base, 83) {
        let plan = Conjugate::plan_where_faster(&ring).unwrap();
        for (exponent, expected) in [(10, true), (11, false), (72, false), (73, true)] {
            let mut f = base.arith().decode(&rng.words(5 * base.words())).unwrap().slice(0..83).unwrap();
            f.set(exponent, base.one());
            assert_eq!(crate::ring::by_width::is_narrow(&f, 83), expected);
            assert!(check(&ring, &plan, &f));
        }
    }
}

#[test]
fn once_other_rings_are_declined() {
    let base = Base::zm(7).unwrap();
    let ring = Arc::new(Modulus::binomial(&base, 5, &base.arith().integer(&[2])));
    assert!(Conjugate::plan(&ring).is_none());
    assert_eq!(determinant(&ring, &base.empty()), Ok(None));
}
