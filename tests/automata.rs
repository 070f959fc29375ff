//! Cellular automata against stepping their cells one by one.

mod common;

use std::collections::HashSet;
use std::ops::ControlFlow;

use common::*;
use num_bigint::BigUint;
use ringinv::{Automaton, Base, Boundary, ErrorKind, Int, Laurent, Matrix, Options, Poly};

fn cells(boundary: Boundary) -> usize {
    let (Boundary::Periodic(n) | Boundary::Null(n)) = boundary else { unreachable!() };
    n
}

/// `count` steps over Z_m, from the definition.
fn stepped(automaton: &Automaton, state: &Poly, count: usize) -> Poly {
    let (base, r, n) = (automaton.base(), automaton.radius(), cells(automaton.boundary()));
    let (m, rule) = (size(base), coefficients(&automaton.rule().unwrap(), 2 * r + 1));
    let mut state = coefficients(state, n);
    for _ in 0..count {
        let cell = |k: i64| match automaton.boundary() {
            Boundary::Periodic(_) => Some(&state[k.rem_euclid(n as i64) as usize]),
            _ => state.get(usize::try_from(k).ok()?),
        };
        let next = |i: i64| {
            (i - r as i64..).zip(&rule).filter_map(|(k, a)| Some(a * cell(k)?)).sum::<BigUint>() % &m
        };
        state = (0..n as i64).map(next).collect();
    }
    from_coefficients(base, &state)
}

fn run(automaton: &Automaton, state: &Poly, steps: impl Into<Int>) -> Poly {
    automaton.run(state, &steps.into(), DEFAULT).unwrap()
}

#[test]
fn the_last_coefficient_weighs_the_cell_above() {
    let base = zm("10");
    let state = poly(&base, &[1, 2, 3, 4]);
    for (boundary, expected) in [(Boundary::Periodic(4), [2, 3, 4, 1]), (Boundary::Null(4), [2, 3, 4, 0])] {
        let automaton = Automaton::new(&poly(&base, &[0, 0, 1]), 1, boundary).unwrap();
        assert_eq!(run(&automaton, &state, 1), poly(&base, &expected));
    }
    // The trailing zeros of (1, 0, 0) are not in the polynomial.
    let inverse = Automaton::new(&poly(&base, &[1]), 1, Boundary::Line).unwrap().invert(DEFAULT).unwrap();
    assert_eq!((inverse.rule().unwrap(), inverse.radius()), (poly(&base, &[0, 0, 1]), 1));
}

#[test]
fn reversible_means_that_no_two_states_meet() {
    for (m, radius, most) in [(2, 2, 6), (3, 1, 4), (4, 1, 3), (6, 1, 2)] {
        let base = Base::zm(m).unwrap();
        let read = |words: Vec<u64>| Poly::from_words(&base, &words).unwrap();
        for rule in all_vectors(m, 2 * radius + 1).map(read) {
            for boundary in (1..=most).flat_map(|n| [Boundary::Periodic(n), Boundary::Null(n)]) {
                let (automaton, n) = (Automaton::new(&rule, radius, boundary).unwrap(), cells(boundary));
                assert_eq!((automaton.rule().as_ref(), automaton.boundary()), (Ok(&rule), boundary));
                let images = all_vectors(m, n).map(|state| stepped(&automaton, &read(state), 1).to_string());
                let reversible = images.collect::<HashSet<_>>().len() as u64 == m.pow(n as u32);
                let (state, unsupported) = (poly(&base, &[1]), m > 3 && boundary == Boundary::Null(n));
                let back = automaton.run(&state, &int("-1"), DEFAULT).map(|old| stepped(&automaton, &old, 1));
                let answers =
                    (automaton.is_reversible(DEFAULT).map_err(|e| e.kind()), back.map_err(|e| e.kind()));
                let expected = match (unsupported, reversible) {
                    (true, _) => (Err(ErrorKind::Unsupported), Err(ErrorKind::Unsupported)),
                    (_, true) => (Ok(true), Ok(state)),
                    (_, false) => (Ok(false), Err(ErrorKind::NotInvertible)),
                };
                assert_eq!(answers, expected, "{rule}, {automaton:?}");
            }
        }
    }
}

#[test]
fn any_number_of_steps() {
    let (mut rng, mut reversed) = (Rng(1), 0);
    for base in ["2", "5", "12", "2^64", "2^89-1"].map(zm) {
        for (n, radius) in [(1, 0), (1, 2), (2, 1), (3, 5), (4, 1), (5, 3), (8, 2), (9, 1)] {
            let (a, b) = (1 + rng.below(3) as i64, rng.below(5) as i64);
            let (full, below) = (random(&base, 2 * radius + 1, &mut rng), random(&base, radius, &mut rng));
            let above = poly(&base, &[vec![0; 2 * radius], vec![a]].concat());
            let rules = [(full, radius), (below, radius), (above, radius), (poly(&base, &[a, b, a]), 1)];
            for ((rule, radius), boundary) in
                rules.iter().flat_map(|rule| [(rule, Boundary::Periodic(n)), (rule, Boundary::Null(n))])
            {
                let (automaton, state) =
                    (Automaton::new(rule, *radius, boundary).unwrap(), random(&base, n, &mut rng));
                let reversible = automaton.is_reversible(DEFAULT) == Ok(true);
                for count in [0, 1, 2, 7, 900] {
                    let later = stepped(&automaton, &state, count);
                    assert_eq!(
                        run(&automaton, &state, count),
                        later,
                        "{count} steps of {rule}, {automaton:?}"
                    );
                    assert!(!reversible || run(&automaton, &later, -(count as i64)) == state);
                }
                let far = run(&automaton, &state, int("10^30"));
                assert_eq!(run(&automaton, &state, int("10^30+3")), stepped(&automaton, &far, 3));
                assert!(!reversible || run(&automaton, &far, int("-10^30")) == state);
                reversed += usize::from(reversible);
            }
        }
    }
    assert!(reversed > 60);
}

#[test]
fn many_steps_on_longer_rows() {
    let (base, mut rng) = (Base::fq_of_degree(&int("3"), 2, DEFAULT).unwrap(), Rng(2));
    for (base, n) in [(base, 20), (zm("2"), 150), (zm("2^32"), 70)] {
        for (rule, radius) in [("[1, 1, 1]", 1), ("[1, 0, 2, 1, 1]", 2), ("[1, 1, 0, 1]", 2)] {
            for boundary in [Boundary::Periodic(n), Boundary::Null(n)] {
                let automaton = Automaton::new(&Poly::parse(&base, rule).unwrap(), radius, boundary).unwrap();
                let state = random(&base, n, &mut rng);
                let by_parts = (0..3000).fold(state.clone(), |state, _| run(&automaton, &state, 5));
                assert_eq!(run(&automaton, &state, 15_000), by_parts, "{rule}, {automaton:?}");
            }
        }
    }
}

#[test]
fn the_inverse_rule_undoes_a_step() {
    let (base, mut rng) = (zm("72"), Rng(3));
    let rule = poly(&base, &[6, 9, 12, 0, 8]);
    let line = Automaton::new(&rule, 2, Boundary::Line).unwrap();
    assert_eq!(line.is_reversible(DEFAULT), Ok(true));
    let on_line = line.invert(DEFAULT).unwrap();
    for n in [1, 2, 3, 4, 7, 10, 64] {
        let automaton = Automaton::new(&rule, 2, Boundary::Periodic(n)).unwrap();
        let (on_ring, state) = (automaton.invert(DEFAULT).unwrap(), random(&base, n, &mut rng));
        let wrapped =
            Automaton::new(&on_line.rule().unwrap(), on_line.radius(), Boundary::Periodic(n)).unwrap();
        assert_eq!(stepped(&on_ring, &stepped(&automaton, &state, 1), 1), state);
        assert_eq!(stepped(&wrapped, &stepped(&automaton, &state, 1), 1), state);
        assert!(on_ring.radius() <= on_line.radius().min(n / 2));
    }
    let rule_150 = Automaton::new(&poly(&zm("2"), &[1, 1, 1]), 1, Boundary::Line).unwrap();
    assert_eq!(rule_150.is_reversible(DEFAULT), Ok(false));
    assert!(rule_150.invert(DEFAULT).unwrap_err().message().contains("not reversible"));
}

#[test]
fn long_work_with_null_boundaries_is_bounded() {
    let (base, huge) = (zm("2"), int("10^100"));
    let (state, skewed) = (poly(&base, &[1, 0, 1]), poly(&base, &[1, 1, 0, 1]));
    let rule_90 = Automaton::new(&poly(&base, &[1, 0, 1]), 1, Boundary::Null(20_000)).unwrap();
    assert_eq!(run(&rule_90, &run(&rule_90, &state, huge.clone()), int("-10^100")), state);
    let automaton = Automaton::new(&skewed, 2, Boundary::Null(1_000_000)).unwrap();
    assert_eq!(automaton.run(&state, &huge, DEFAULT).unwrap_err().kind(), ErrorKind::BudgetExhausted);
    assert_eq!(
        automaton.run(&state, &int("1"), Options::new().set_budget(0)),
        Ok(poly(&base, &[0, 0, 1, 1, 1]))
    );
    let mut options = Options::new();
    options.set_budget(u64::MAX).set_progress(|_| ControlFlow::Break(()));
    assert_eq!(automaton.run(&state, &huge, &options).unwrap_err().kind(), ErrorKind::Cancelled);
}

#[test]
fn bad_arguments_are_refused() {
    let rule = poly(&zm("5"), &[1, 2, 3]);
    let new = |radius, boundary| Automaton::new(&rule, radius, boundary);
    let step = |boundary| new(1, boundary)?.run(&rule, &int("1"), DEFAULT);
    assert_eq!(new(0, Boundary::Line).unwrap_err().kind(), ErrorKind::InvalidArgument);
    assert_eq!(new(1, Boundary::Null(0)).unwrap_err().kind(), ErrorKind::InvalidArgument);
    assert_eq!(new(usize::MAX, Boundary::Line).unwrap_err().kind(), ErrorKind::LimitExceeded);
    assert_eq!(new(1, Boundary::Null(usize::MAX)).unwrap_err().kind(), ErrorKind::LimitExceeded);
    assert_eq!(step(Boundary::Periodic(2)).unwrap_err().kind(), ErrorKind::InvalidArgument);
    assert_eq!(step(Boundary::Line).unwrap_err().kind(), ErrorKind::Unsupported);
    assert_eq!(
        new(1, Boundary::Null(3)).unwrap().invert(DEFAULT).unwrap_err().kind(),
        ErrorKind::Unsupported
    );
}

const _: () = {
    const fn shared<T: Clone + Send + Sync>() {}
    shared::<(Automaton, Laurent, Matrix)>();
};
