//! Inversion at real sizes, multiplied back by the schoolbook method.

mod common;

use common::*;
use num_bigint::BigUint;
use ringinv::{Base, ErrorKind, Method, Options, Poly, Ring};

const P60: &str = "1152921504606846883";

fn assert_inverts(ring: &Ring, f: &Poly, options: &Options) -> Poly {
    let (g, plan) = (ring.invert(f, options).unwrap(), ring.plan(options).unwrap());
    assert!(schoolbook_mul(f, &g, &ring.modulus().unwrap()) == poly(ring.base(), &[1]), "{ring:?} by {plan}");
    g
}

/// Draws elements until one is a unit, and demands a witness for each that is not.
fn check(ring: &Ring, rng: &mut Rng) -> (Poly, Poly) {
    loop {
        let f = random(ring.base(), ring.degree(), rng);
        if ring.is_unit(&f, DEFAULT).unwrap() {
            return (f.clone(), assert_inverts(ring, &f, DEFAULT));
        }
        let z = ring.witness(&f, DEFAULT).unwrap().unwrap();
        assert!(!z.is_zero() && schoolbook_mul(&f, &z, &ring.modulus().unwrap()).is_zero(), "{ring:?}");
    }
}

fn binomial(base: &Base, n: usize, c: i64) -> Ring {
    let mut h = vec![0; n + 1];
    (h[0], h[n]) = (-c, 1);
    Ring::new(&poly(base, &h)).unwrap()
}

#[test]
fn true_units_that_other_libraries_reject() {
    let ntru: &[i64] = &[1, 1, 0, -1, 1, 0, 0, -1];
    for (m, n, f) in [
        ("4", 4, &[1, 2][..]),
        ("6", 4, &[3, 2]),
        ("16", 5, &[-1, 0, 7, 10, 3]),
        ("15", 11, ntru),
        ("2048", 11, ntru),
    ] {
        let ring = Ring::cyclic(&zm(m), n).unwrap();
        for options in [Options::new(), forcing(Method::UnknownFactors)] {
            assert_inverts(&ring, &poly(ring.base(), f), &options);
        }
    }
}

#[test]
fn known_inverses_over_zm() {
    for case in known_answers("inverse").iter().filter(|case| case["field"].is_null()) {
        let base = zm(case["m"].as_str().unwrap());
        let inverse =
            Ring::new(&listed(&base, &case["h"])).unwrap().try_invert(&listed(&base, &case["f"]), DEFAULT);
        assert_eq!(
            inverse.unwrap(),
            case["expect"].is_array().then(|| listed(&base, &case["expect"])),
            "{}",
            case["id"]
        );
    }
}

#[test]
fn every_kind_of_modulus_in_every_kind_of_ring() {
    let mut rng = Rng(1);
    let words = [
        "2",
        "3",
        "6",
        "3^7",
        "2048",
        "12289",
        "998244353",
        "2^32",
        "2^50-27",
        P60,
        "29*2^57+1",
        "2^64-59",
        "2^64-1",
        "2^64",
    ];
    let wide = ["2^64+13", "2^128", "6^70", "2^255-19", "2^521-1"];
    let cases = words
        .iter()
        .map(|m| (m, &[1, 2, 33, 128, 210, 257, 768][..]))
        .chain(wide.iter().map(|m| (m, &[1, 16, 63, 101][..])));
    for (m, n) in cases.flat_map(|(m, sizes)| sizes.iter().map(move |&n| (m, n))) {
        let base = zm(m);
        let dense = random(&base, n.min(150), &mut rng)
            .add(&binomial(&base, n.min(150), 0).modulus().unwrap())
            .unwrap();
        let rings = [1, -1, 0, 5].map(|c| binomial(&base, n, c));
        for ring in rings.into_iter().chain(Ring::rsfplr(&base, n)).chain(Ring::new(&dense)) {
            let (f, g) = check(&ring, &mut rng);
            for method in
                [Method::UnknownFactors, Method::Graeffe, Method::Frobenius, Method::Transform, Method::Norm]
            {
                match ring.invert(&f, &forcing(method)) {
                    Ok(other) => assert!(other == g, "{ring:?} by {method:?}"),
                    Err(error) => assert_eq!(error.kind(), ErrorKind::Unsupported),
                }
            }
        }
    }
}

#[test]
fn moduli_of_thousands_of_bits() {
    let mut rng = Rng(2);
    for (m, n) in [
        ("2^2203-1", 24),
        ("2^2203-1", 47),
        ("2^4096", 13),
        ("2^3000+1", 17),
        ("30^600", 9),
        ("2^65536+1", 3),
    ] {
        check(&Ring::cyclic(&zm(m), n).unwrap(), &mut rng);
    }
}

#[test]
fn the_planner_uses_the_structure() {
    let mut rng = Rng(3);
    for (m, n, c, words) in [
        ("998244353", 4096, 1, "the direct transform of length 4096"),
        ("12289", 1024, -1, "the direct transform of length 1024"),
        ("3329", 256, -1, "Graeffe halving to degree 128, then the direct transform"),
        (P60, 4 * 1009, 1, "Graeffe halving to degree 1009, then the half-GCD"),
        (P60, 2187, 7, "a radix-3 norm"),
        (P60, 5 * 1009, 1, "a radix-5 norm"),
        ("2^255-19", 7 * 67, 1, "a radix-7 norm"),
        ("10091", 1009, -1, "as a chirp"),
        ("3", 2 * 729, -1, "Frobenius lifting"),
        ("5", 3 * 625, 2, "Frobenius lifting"),
        ("101", 23 * 101, 3, "Newton lifting from degree 23"),
        ("2048", 677, 1, "Hensel lifting from Z_2"),
        ("15", 677, 1, "Chinese remaindering (over Z_3"),
        ("2^64", 3000, 0, "power series"),
    ] {
        let ring = binomial(&zm(m), n, c);
        let plan = ring.plan(DEFAULT).unwrap();
        assert!(plan.contains(words), "{ring:?}: {plan}");
        check(&ring, &mut rng);
    }
}

#[test]
fn a_forced_method_takes_every_step_it_can() {
    let mut rng = Rng(10);
    for (method, m, n, c, start) in [
        (Method::UnknownFactors, "998244353", 1024, 1, "the half-GCD"),
        (Method::Graeffe, "998244353", 1024, 1, "Graeffe halving to degree 1, then one scalar inversion"),
        (Method::Graeffe, P60, 24, 5, "Graeffe halving to degree 3,"),
        (Method::Frobenius, "2", 24, 1, "Frobenius lifting from degree 3,"),
        (Method::Frobenius, "3", 18, -1, "Frobenius lifting from degree 2,"),
        (
            Method::Frobenius,
            "3",
            18,
            1,
            "a join of x^9 - 1 and x^9 + 1, each by Frobenius lifting from degree 1,",
        ),
        (Method::Transform, "607", 3, -1, "the direct transform of length 3, as a chirp"),
        (Method::Norm, P60, 42, 5, "a radix-3 norm to degree 14, then a radix-7 norm to degree 2,"),
    ] {
        let ring = binomial(&zm(m), n, c);
        let (plan, (f, g)) = (ring.plan(&forcing(method)).unwrap(), check(&ring, &mut rng));
        assert!(plan.starts_with(start), "{ring:?} by {method:?}: {plan}");
        assert!(ring.invert(&f, &forcing(method)).unwrap() == g);
    }
}

#[test]
fn given_factors_are_used_and_missing_ones_refused() {
    let (ring, mut options) = (Ring::cyclic(&zm("1000003^2*998244353"), 1024).unwrap(), Options::new());
    assert_eq!(ring.plan(&forcing(Method::KnownFactors)).unwrap_err().kind(), ErrorKind::InvalidArgument);
    let over_field = Ring::cyclic(&Base::fq_of_degree(&int("3"), 2, DEFAULT).unwrap(), 4).unwrap();
    assert_eq!(over_field.plan(&forcing(Method::KnownFactors)).unwrap_err().kind(), ErrorKind::Unsupported);
    options.add_modulus_factor(&int("1000003"), 2).unwrap().add_modulus_factor(&int("998244353"), 1).unwrap();
    for (method, words) in [
        (Method::Auto, "over Z_998244353, the direct transform"),
        (Method::KnownFactors, "over Z_998244353, the half-GCD"),
        (Method::KnownFactors, "Hensel lifting from Z_1000003, with the half-GCD"),
    ] {
        let plan = ring.plan(options.set_method(method)).unwrap();
        assert!(plan.contains(words), "{method:?}: {plan}");
    }
}

#[test]
fn the_sizes_in_use() {
    let mut rng = Rng(4);
    for (m, n) in [("2048", 509), ("2048", 677), ("8192", 701), ("4096", 821), ("3", 701), ("2", 12323)] {
        check(&Ring::cyclic(&zm(m), n).unwrap(), &mut rng);
    }
    let mut h = vec![0; 762];
    (h[0], h[1], h[761]) = (-1, -1, 1);
    check(&Ring::new(&poly(&zm("4591"), &h)).unwrap(), &mut rng);
}

#[test]
fn the_table_input_of_the_thesis() {
    let (base, f) = (zm("2"), [1, 0, 0, 1, 0, 0, 0, 1]);
    for n in [12, 96, 768, 3072] {
        for method in [Method::Frobenius, Method::UnknownFactors, Method::Auto] {
            assert_inverts(&Ring::cyclic(&base, n).unwrap(), &poly(&base, &f), &forcing(method));
        }
    }
    // f(1) ≠ 0 is not enough.
    let failure =
        Ring::cyclic(&base, 6).unwrap().invert(&poly(&base, &[1, 1, 1]), &forcing(Method::Frobenius));
    assert_eq!(failure.unwrap_err().kind(), ErrorKind::NotInvertible);
}

/// Builds h and f from the bottom of their remainder sequence up, with a remainder of degree `depth` that is led
/// by `planted`.
fn planted_pair(base: &Base, n: usize, depth: usize, planted: &BigUint, rng: &mut Rng) -> (Poly, Poly) {
    let mut led_by = |degree: usize, leading: &BigUint| {
        let mut all = coefficients(&random(base, degree, rng), degree);
        all.push(leading.clone());
        from_coefficients(base, &all)
    };
    let one = BigUint::from(1u32);
    let (mut a, mut b) = (led_by(depth + 1, &one), led_by(depth, planted));
    while a.len() <= n {
        (a, b) = (a.mul(&led_by(1, &one)).unwrap().add(&b).unwrap(), a);
    }
    (a, b)
}

#[test]
fn a_zero_divisor_deep_in_the_half_gcd() {
    let mut rng = Rng(5);
    for (p, q, n) in [("1000003", "1000033", 1500), ("2^61-1", "2^89-1", 200)] {
        let (p, q) = (size(&zm(p)), size(&zm(q)));
        let base = zm(&(&p * &p * &q).to_string());
        for (planted, depth) in
            [(p.clone(), n * 7 / 10), (&p * &q, n * 6 / 10), (&p * &p, n / 3), (q.clone(), 5)]
        {
            let (h, f) = planted_pair(&base, n, depth, &planted, &mut rng);
            let (ring, mut known) = (Ring::new(&h).unwrap(), forcing(Method::KnownFactors));
            known
                .add_modulus_factor(&int(&p.to_string()), 2)
                .unwrap()
                .add_modulus_factor(&int(&q.to_string()), 1)
                .unwrap();
            assert!(assert_inverts(&ring, &f, DEFAULT) == ring.invert(&f, &known).unwrap());
        }
    }
}

#[test]
fn a_planted_common_factor_is_found_and_witnessed() {
    let mut rng = Rng(6);
    for (m, n) in [("3", 2048), ("2", 6000), ("998244353", 2048), (P60, 1536), ("2^127-1", 120)] {
        let ring = Ring::cyclic(&zm(m), n).unwrap();
        let factor = binomial(ring.base(), n / 4, 1).modulus().unwrap();
        let f = ring.mul(&random(ring.base(), n, &mut rng), &factor).unwrap();
        for options in [Options::new(), forcing(Method::UnknownFactors)] {
            assert_eq!(ring.invert(&f, &options).unwrap_err().kind(), ErrorKind::NotInvertible);
        }
        let z = ring.witness(&f, DEFAULT).unwrap().unwrap();
        assert!(!z.is_zero() && schoolbook_mul(&f, &z, &ring.modulus().unwrap()).is_zero());
    }
}

#[test]
fn a_batch_agrees_with_single_inversions() {
    let (mut rng, ring) = (Rng(7), Ring::rsfplr(&zm("1000003"), 300).unwrap());
    for count in [0, 1, 2, 3, 7, 33] {
        let mut elements: Vec<Poly> = (0..count).map(|i| random(ring.base(), 290 + i, &mut rng)).collect();
        elements.iter_mut().skip(2).step_by(13).for_each(|f| *f = Poly::zero(ring.base()));
        let singly: Vec<_> = elements.iter().map(|f| ring.try_invert(f, DEFAULT).unwrap()).collect();
        for threads in [1, 3] {
            assert!(
                ring.invert_batch(&elements, Options::new().set_threads(threads).unwrap()).unwrap() == singly
            );
        }
    }
    let stranger = ring.invert_batch(&[poly(ring.base(), &[1]), poly(&zm("5"), &[1])], DEFAULT).unwrap_err();
    assert!(stranger.message().starts_with("element 1 is over Z_5"));
}

#[test]
fn powers_agree_with_repeated_products() {
    let mut rng = Rng(8);
    for (m, n) in [("2", 67), ("360", 64), ("2^89-1", 10)] {
        let ring = Ring::cyclic(&zm(m), n).unwrap();
        let ((f, inverse), h) = (check(&ring, &mut rng), ring.modulus().unwrap());
        for exponent in [0, 1, 2, 7, 0xb0f1_0c35_a980_i64, -1, -0x7fff_0001] {
            let (mut expected, mut square) =
                (poly(ring.base(), &[1]), if exponent < 0 { &inverse } else { &f }.clone());
            for bit in 0..48 {
                if exponent.abs() >> bit & 1 == 1 {
                    expected = schoolbook_mul(&expected, &square, &h);
                }
                square = schoolbook_mul(&square, &square, &h);
            }
            assert_eq!(ring.pow(&f, &exponent.into(), DEFAULT).unwrap(), expected);
        }
    }
}

#[test]
fn threads_change_no_result() {
    let mut rng = Rng(9);
    for (m, n) in [("998244353", 1 << 19), (P60, 3 << 16), (P60, 20011), ("2^130-5", 1 << 14), ("2", 3 << 19)]
    {
        let ring = Ring::cyclic(&zm(m), n).unwrap();
        let draw = |_| Poly::from_words(ring.base(), &rng.words(n * ring.base().words())).unwrap();
        let (f, g) =
            (0..).map(draw).find_map(|f| Some((f.clone(), ring.try_invert(&f, DEFAULT).unwrap()?))).unwrap();
        assert!(ring.invert(&f, Options::new().set_threads(3).unwrap()).unwrap() == g);
        assert_eq!(ring.mul(&f, &g).unwrap(), poly(ring.base(), &[1]));
    }
}
