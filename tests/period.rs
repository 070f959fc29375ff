//! Periods and orders, against stepping a register and against published values.

mod common;

use std::ops::ControlFlow;

use common::*;
use num_bigint::BigUint;
use num_integer::Integer;
use ringinv::{Base, ErrorKind, Int, Options, Poly, Ring};

/// The tables of a small base, made without the library.
struct Tables {
    base: Base,
    sums: Vec<Vec<u64>>,
    products: Vec<Vec<u64>>,
}

impl Tables {
    fn new(base: Base, size: u64, add: impl Fn(u64, u64) -> u64, mul: impl Fn(u64, u64) -> u64) -> Self {
        let table =
            |op: &dyn Fn(u64, u64) -> u64| (0..size).map(|a| (0..size).map(|b| op(a, b)).collect()).collect();
        Self { base, sums: table(&add), products: table(&mul) }
    }

    fn zm(m: u64) -> Self {
        Self::new(Base::zm(m).unwrap(), m, |a, b| (a + b) % m, |a, b| a * b % m)
    }

    /// The field that the monic `defining` makes over Z_p.
    fn field(p: u64, defining: &[u64]) -> Self {
        let (prime, degree) = (Self::zm(p), defining.len() - 1);
        let digits: Vec<_> = all_vectors(p, degree).collect();
        let encode = |digits: Vec<u64>| digits.iter().rfold(0, |value, digit| value * p + digit);
        let add = |a: u64, b: u64| {
            encode(digits[a as usize].iter().zip(&digits[b as usize]).map(|(a, b)| (a + b) % p).collect())
        };
        let mul = |a: u64, b: u64| encode(prime.mul(&digits[a as usize], &digits[b as usize], defining));
        Self::new(Base::fq(&prime.poly(defining)).unwrap(), digits.len() as u64, add, mul)
    }

    fn size(&self) -> u64 {
        self.sums.len() as u64
    }

    /// a + b·c.
    fn add_product(&self, a: u64, b: u64, c: u64) -> u64 {
        self.sums[a as usize][self.products[b as usize][c as usize] as usize]
    }

    /// The c with a·c + 1 = 0, if `a` is a unit.
    fn negative_inverse(&self, a: u64) -> Option<u64> {
        (0..self.size()).find(|&c| self.add_product(1, a, c) == 0)
    }

    /// Multiplies `state` by x modulo `f`, whose leading coefficient is a unit.
    fn step(&self, state: &mut Vec<u64>, f: &[u64]) {
        state.insert(0, 0);
        let top = self.add_product(0, state.pop().unwrap(), self.negative_inverse(f[f.len() - 1]).unwrap());
        state.iter_mut().zip(f).for_each(|(cell, &c)| *cell = self.add_product(*cell, top, c));
    }

    fn mul(&self, a: &[u64], b: &[u64], h: &[u64]) -> Vec<u64> {
        b.iter().rfold(vec![0; a.len()], |mut sum, &c| {
            self.step(&mut sum, h);
            sum.iter().zip(a).map(|(&sum, &a)| self.add_product(sum, a, c)).collect()
        })
    }

    /// How many times `advance` takes to bring the state 1 back, if it does.
    fn cycle(&self, len: usize, advance: impl Fn(&mut Vec<u64>)) -> Option<u64> {
        let one: Vec<u64> = (0..len).map(|i| u64::from(i == 0)).collect();
        let mut state = one.clone();
        (1..self.size().pow(len as u32)).find(|_| {
            advance(&mut state);
            state == one
        })
    }

    fn poly(&self, values: &[u64]) -> Poly {
        Poly::from_words(&self.base, values).unwrap()
    }
}

/// Small bases, whether each is a field, and a degree that can be exhausted.
fn small_bases() -> Vec<(Tables, bool, usize)> {
    let fields = [(2, 9), (3, 5), (5, 3), (7, 3)].map(|(p, degree)| (Tables::zm(p), true, degree));
    let rings =
        [(4, 4), (6, 3), (8, 3), (9, 3), (12, 2), (16, 2), (27, 2)].map(|(m, n)| (Tables::zm(m), false, n));
    let extensions = [(2, &[1, 1, 1][..], 4), (2, &[1, 1, 0, 1], 2), (3, &[1, 0, 1], 3)];
    let extensions = extensions.map(|(p, defining, degree)| (Tables::field(p, defining), true, degree));
    fields.into_iter().chain(extensions).chain(rings).collect()
}

fn sparse(base: &Base, terms: &[(usize, i64)]) -> Poly {
    let mut values = vec![0; terms[0].0 + 1];
    terms.iter().for_each(|&(exponent, c)| values[exponent] = c);
    poly(base, &values)
}

fn trinomial(n: usize, k: usize) -> Poly {
    sparse(&zm("2"), &[(n, 1), (k, 1), (0, 1)])
}

fn with_budget(budget: u64) -> Options {
    Options::new().set_budget(budget).clone()
}

#[test]
fn known_periods() {
    for case in known_answers("period") {
        let f = listed(&zm(case["m"].as_str().unwrap()), &case["f"]);
        assert_eq!(f.period(DEFAULT), Ok(int(case["expect"].as_str().unwrap())), "{}", case["id"]);
    }
}

#[test]
fn every_small_polynomial_agrees_with_its_register() {
    for (tables, is_field, degree) in small_bases() {
        for values in all_vectors(tables.size(), degree + 1).skip(1) {
            let (f, lowest) = (tables.poly(&values), values.iter().position(|&c| c != 0).unwrap());
            let taps = &values[lowest..f.len()];
            if [taps[0], taps[taps.len() - 1]].iter().any(|&c| tables.negative_inverse(c).is_none()) {
                assert_eq!(f.period(DEFAULT).unwrap_err().kind(), ErrorKind::Unsupported);
                continue;
            }
            let period = tables.cycle(taps.len() - 1, |state| tables.step(state, taps)).unwrap_or(1);
            assert_eq!(f.period(&with_budget(0)), Ok(period.into()), "{values:?} over {}", tables.base);
            if is_field {
                let is_maximal = lowest == 0 && period + 1 == tables.size().pow(f.len() as u32 - 1);
                assert_eq!(f.is_primitive(DEFAULT), Ok(is_maximal), "{values:?} over {}", tables.base);
            }
        }
    }
}

#[test]
fn every_element_of_small_rings_agrees_with_its_powers() {
    let mut rng = Rng(1);
    for (tables, _, degree) in small_bases() {
        let n = degree.min(tables.size().pow(degree as u32).min(300).ilog(tables.size()) as usize);
        for round in 0..4 {
            let mut h: Vec<u64> =
                (0..n).map(|_| rng.below(tables.size()) * round.min(1)).chain([1]).collect();
            h[0] = if round == 0 { tables.negative_inverse(1).unwrap() } else { h[0] };
            let ring = Ring::new(&tables.poly(&h)).unwrap();
            for g in all_vectors(tables.size(), n) {
                let order = tables.cycle(n, |state| *state = tables.mul(state, &g, &h));
                let found =
                    ring.multiplicative_order(&tables.poly(&g), DEFAULT).map_err(|error| error.kind());
                assert_eq!(found, order.map(Int::from).ok_or(ErrorKind::NotInvertible), "{g:?} mod {h:?}");
            }
        }
    }
}

#[test]
fn pisano_periods() {
    let pisano = |m: Int, options: &Options| poly(&Base::zm(m).unwrap(), &[-1, -1, 1]).period(options);
    for m in 2..=1000u64 {
        let pairs = std::iter::successors(Some((1, 1)), |&(a, b)| Some((b, (a + b) % m)));
        assert_eq!(
            pisano(m.into(), DEFAULT),
            Ok((1 + pairs.take_while(|&pair| pair != (0, 1)).count()).into())
        );
    }
    for (m, period) in
        [("10^100", "15*10^99"), ("2^64", "3*2^63"), ("2^5000", "3*2^4999"), ("7^99", "16*7^98")]
    {
        assert_eq!(pisano(int(m), DEFAULT), Ok(int(period)));
    }

    // An m that cannot be factored leaves no bound, until its primes are given in either way.
    let (primes, m) = ([int("2^127-1"), int("2^521-1")], int("(2^127-1)*(2^521-1)"));
    let error = poly(&Base::zm(m.clone()).unwrap(), &[-1, -1, 1]).period_bound(&with_budget(5)).unwrap_err();
    assert!(error.kind() == ErrorKind::BudgetExhausted && error.message().contains("factoring m"), "{error}");
    let (mut declared, mut offered) = (with_budget(5), with_budget(5));
    for prime in &primes {
        declared.add_modulus_factor(prime, 1).unwrap();
    }
    offered.add_known_prime(&primes[0]).unwrap();
    let bound = |options| poly(&Base::zm(m.clone()).unwrap(), &[-1, -1, 1]).period_bound(options).unwrap();
    assert_eq!(bound(&declared).multiple(), bound(&offered).multiple());
    assert_eq!(pisano(int("2^127-1"), &declared).unwrap_err().kind(), ErrorKind::InvalidArgument);
}

#[test]
fn a_small_period_needs_no_factoring() {
    let (two, hard, none) = (zm("2"), zm("(2^521-1)*(2^607-1)"), &with_budget(0));
    for n in [227, 1019, 1061, 2_000_003] {
        assert_eq!(sparse(&two, &[(n, 1), (0, 1)]).period(none), Ok(n.into()));
        assert_eq!(poly(&two, &vec![1; n.min(1061)]).period(none), Ok(n.min(1061).into()));
    }
    assert_eq!(sparse(&hard, &[(1061, 1), (0, 1)]).period(none), Ok(2122.into()));
    assert_eq!(poly(&hard, &[1, -1, 1]).period(none), Ok(6.into()));
    assert_eq!(sparse(&zm("7"), &[(5000, 1), (0, -3)]).period(none), Ok(30_000.into()));

    // Too long a period for any guess, but the composite parts of 2^1060 - 1 and 2^1018 - 1 hold none of it.
    let [f, g] = [1061, 1019].map(|n| poly(&two, &vec![1; n]));
    assert_eq!(f.mul(&f).unwrap().mul(&g).unwrap().period(none), Ok((2 * 1061 * 1019).into()));

    let ring = Ring::negacyclic(&hard, 600).unwrap();
    assert_eq!(ring.multiplicative_order(&sparse(&hard, &[(35, 1)]), none), Ok(240.into()));
}

#[test]
fn a_bound_brackets_the_period() {
    let mut rng = Rng(2);
    let mut inexact = 0;
    for (m, len) in [("2", 140), ("3", 85), ("2^61-1", 4), ("9*25", 55), ("2^31-1", 6)] {
        for _ in 0..8 {
            let (base, mut values) = (zm(m), rng.words(len));
            (values[0], values[len - 1]) = (1, 1);
            let f = Poly::from_words(&base, &values).unwrap();
            let (period, bound) = (f.period(DEFAULT).unwrap(), f.period_bound(&with_budget(0)).unwrap());
            let power = Ring::new(&f).unwrap().pow(&poly(&base, &[0, 1]), &period, DEFAULT);
            assert_eq!(power, Ok(poly(&base, &[1])));
            let [period, multiple, cofactor] =
                [&period, bound.multiple(), bound.cofactor()].map(|x| big(&x.to_words()));
            assert!(multiple.is_multiple_of(&period) && (period * &cofactor).is_multiple_of(&multiple));
            assert_eq!(bound.is_exact(), cofactor == BigUint::from(1u32));
            assert_eq!(bound.is_exact(), f.period(&with_budget(0)).is_ok());
            inexact += usize::from(!bound.is_exact());
        }
    }
    assert!(inexact > 5);
}

#[test]
fn a_multiple_is_never_passed_off_as_the_period() {
    // x has order p·q here, so x^p has order q, which nothing short of splitting p·q can tell.
    let (p, q) = (int("32032215596496435569"), int("5439042183600204290159"));
    let ring = Ring::new(&trinomial(137, 21)).unwrap();
    let g = ring.pow(&poly(ring.base(), &[0, 1]), &p, DEFAULT).unwrap();
    assert_eq!(
        ring.multiplicative_order(&g, &with_budget(2)).unwrap_err().kind(),
        ErrorKind::BudgetExhausted
    );
    let bound = ring.multiplicative_order_bound(&g, &with_budget(2)).unwrap();
    assert_eq!([bound.multiple(), bound.cofactor()], [&int("2^137-1"); 2]);
    assert_eq!(ring.multiplicative_order(&g, DEFAULT), Ok(q.clone()));
    assert_eq!(ring.multiplicative_order(&g, with_budget(2).add_known_prime(&p).unwrap()), Ok(q));
}

#[test]
fn primitivity_at_large_degrees() {
    assert_eq!(trinomial(1279, 216).is_primitive(DEFAULT), Ok(true));
    assert_eq!(trinomial(1279, 217).is_primitive(DEFAULT), Ok(false));
    assert_eq!(trinomial(1279, 216).period(DEFAULT), Ok(int("2^1279-1")));
    // Irreducible, and refuted by the small primes alone.
    assert_eq!(trinomial(1458, 729).is_irreducible(DEFAULT), Ok(true));
    assert_eq!(trinomial(1458, 729).is_primitive(&with_budget(0)), Ok(false));
}

#[test]
fn each_stage_can_be_cancelled() {
    let stop_in = |stage: &'static str| {
        let stop = move |progress: &ringinv::Progress| match progress.stage() == stage {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        };
        with_budget(u64::MAX).set_progress(stop).clone()
    };
    // Elliptic curves, the Lucas-Lehmer test, and the polynomial arithmetic.
    let pisano = poly(&zm("(2^521-1)*(2^607-1)"), &[-1, -1, 1]);
    let cases = [(pisano, "factoring an integer"), (trinomial(4423, 271), "factoring an integer")];
    for (f, stage) in cases.into_iter().chain([(trinomial(500_001, 2), "finding a period")]) {
        assert_eq!(f.period(&stop_in(stage)).unwrap_err().kind(), ErrorKind::Cancelled);
    }
}

#[test]
fn what_has_no_period_is_refused() {
    assert_eq!(Poly::zero(&zm("5")).period(DEFAULT).unwrap_err().kind(), ErrorKind::InvalidArgument);
    assert_eq!(Poly::zero(&zm("5")).is_primitive(DEFAULT), Ok(false));
    assert_eq!(poly(&zm("6"), &[1, 1]).is_primitive(DEFAULT).unwrap_err().kind(), ErrorKind::Unsupported);
    let mixed = Ring::cyclic(&zm("5"), 3).unwrap().multiplicative_order(&poly(&zm("7"), &[1]), DEFAULT);
    assert_eq!(mixed.unwrap_err().kind(), ErrorKind::InvalidArgument);
    assert_eq!(trinomial(1 << 21 | 1, 1).is_primitive(DEFAULT).unwrap_err().kind(), ErrorKind::LimitExceeded);
}
