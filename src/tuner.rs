//! Measures the cutoffs; `make tune` builds it in. Each is tried at a few multiples of its value, on a workload whose
//! sizes straddle it, at each CPU level of the machine. A value moves only for a gain of 3%, and at most twofold in one run.

use std::time::Instant;

use crate::kernel::cpu::at_each_level;
use crate::kernel::cutoffs::{self, Cutoff};
use crate::testing::Rng;
use crate::{Base, Int, Options, Poly, Result, Ring, Toeplitz};

#[derive(Clone, Copy)]
enum Task {
    Product,
    Division,
    /// A product modulo a dense polynomial.
    Reduction,
    /// Modulo x^n - x + 1, which has no structure to use.
    Euclid,
    /// Modulo x^n - 1.
    Cyclic,
    Factor,
    /// A Toeplitz system of this bandwidth.
    Solve,
}

/// The characteristic, the degree of the field, the task, and its size.
type Case = (String, usize, Task, usize);

const P60: &str = "2^60-93";

fn next_prime(n: usize) -> usize {
    (n..).find(|&n| crate::integer::is_prime_word(n as u64)).unwrap_or(n)
}

/// The cases that depend on the cutoff called `name`, whose value is now `value`.
fn workload(name: &str, value: usize) -> Vec<Case> {
    use Task::*;
    let around = [45, 60, 85, 120, 165, 220].map(|percent| (value * percent / 100).max(2));
    let cases = |m: &str, degree: usize, task: Task, sizes: &[usize]| {
        sizes.iter().map(|&n| (m.into(), degree, task, n)).collect()
    };
    let far = [11 * value, 17 * value];
    match name {
        "NARROW_TRANSFORM" => cases("1000003", 1, Product, &around),
        "WORD_TRANSFORM" => cases(P60, 1, Product, &around),
        "MULTIWORD_TRANSFORM" => cases("2^255-19", 1, Product, &around),
        "NARROW_TABLE" => cases("1000003", 1, Reduction, &around),
        "WORD_TABLE" => cases(P60, 1, Reduction, &around),
        "NEWTON_DIVISION" => cases(P60, 1, Division, &around),
        "GENERIC_EUCLID" => cases("2^255-19", 1, Euclid, &far),
        "WORD_HALVING" => cases("1000003", 1, Cyclic, &around.map(|n| 2 * next_prime(n / 2))),
        "BINARY_LIFTING" => cases("2", 1, Cyclic, &around.map(|n| 2 * next_prime(n / 2))),
        "NORM" => cases(P60, 1, Cyclic, &around.map(|n| 3 * next_prime(n / 3))),
        "CHIRP" => {
            let prime_with_roots =
                |n: usize| (1 << 30..).map(|k| 2 * k * n + 1).find(|&p| next_prime(p) == p).unwrap_or(3);
            around.map(next_prime).map(|n| (prime_with_roots(n).to_string(), 1, Cyclic, n)).into()
        }
        "NEWTON_CHARACTERISTIC" => {
            around.map(next_prime).map(|p| (p.to_string(), 1, Cyclic, p * next_prime(8000 / p))).into()
        }
        "ADDITIVE_WORDS" => cases("2", 1, Product, &around.map(|words| 64 * words)),
        "BINARY_TRANSFORM" | "BINARY_STEPS" => cases("2", 1, Euclid, &[300_000, 500_000]),
        "BINARY_FINISH" | "BOTH_ENDS_DEGREE" => cases("2", 1, Euclid, &around),
        "STEPS_SHORT" => cases("4591", 1, Euclid, &far),
        "STEPS_LONG" => cases("998244353", 1, Euclid, &far),
        "STEPS_SCALAR" => cases("2^64-59", 1, Euclid, &far),
        "FINISH_SHORT" => cases("4591", 1, Euclid, &around),
        "FINISH_LONG" => cases("998244353", 1, Euclid, &around),
        "FINISH_SCALAR" => cases("2^64-59", 1, Euclid, &around),
        "NARROW_LIFT" => cases("2048", 1, Cyclic, &around.map(next_prime)),
        "BYTE_LEAF" | "SHORT_LEAF" => cases("2048", 1, Cyclic, &[401, 563, 727, 907, 1213]),
        "EVEN_TABLE_KRONECKER" => cases("2", 8, Product, &around),
        "ODD_TABLE_KRONECKER" => cases("3", 3, Product, &around.map(|n| 3 * n)),
        "PACKED_KRONECKER" => cases("2", 100, Product, &around),
        "DIGITS_KRONECKER" => cases("1000003", 3, Product, &around),
        "LONG_ELEMENT" => around.map(|degree| ("3".into(), degree, Euclid, 4)).into(),
        "ROWS_PER_PRODUCT" => cases("1000003", 1, Factor, &[60, 200]),
        "STEPPED_DEGREE" => cases(P60, 1, Solve, &around),
        _ => panic!("{name} has no workload"),
    }
}

/// Sets a case up, and returns the call to time.
fn prepare((m, degree, task, n): &Case) -> Result<Box<dyn Fn() -> bool>> {
    let (m, n, options) = (m.parse::<Int>()?, *n, Options::new());
    let base = if *degree == 1 { Base::zm(m)? } else { Base::fq_of_degree(&m, *degree, &options)? };
    let (mut rng, top_bits) = (Rng(n as u64), (base.size().bits() - 2) % 64 + 1);
    let mut draw = |len: usize| {
        let mut words = rng.words(len * base.words());
        words.iter_mut().skip(base.words() - 1).step_by(base.words()).for_each(|top| *top >>= 64 - top_bits);
        Poly::from_words(&base, &words)
    };
    let (mut f, g) = (draw(n)?, draw(if matches!(task, Task::Solve) { 4000 } else { 2 * n })?);
    Ok(match task {
        Task::Product => {
            let g = draw(n)?;
            Box::new(move || f.mul(&g).is_ok())
        }
        Task::Division => Box::new(move || g.div_rem(&f, &options).is_ok()),
        Task::Reduction => {
            let h = f.add(&Poly::parse(&base, &format!("x^{n}"))?)?;
            let (ring, g) = (Ring::new(&h)?, draw(n)?);
            Box::new(move || ring.mul(&f, &g).is_ok())
        }
        Task::Factor => Box::new(move || f.factor(&options).is_ok()),
        Task::Solve => {
            let matrix = Toeplitz::new(&f, n / 2, &4000.into())?;
            Box::new(move || matrix.solve(&g, &options).is_ok())
        }
        Task::Euclid | Task::Cyclic => {
            let ring =
                if matches!(task, Task::Euclid) { Ring::rsfplr(&base, n)? } else { Ring::cyclic(&base, n)? };
            while !ring.is_unit(&f, &options)? {
                f = draw(n)?;
            }
            Box::new(move || ring.invert(&f, &options).is_ok())
        }
    })
}

/// The seconds for one call, over at least 100 µs of them.
fn time(call: &dyn Fn() -> bool) -> f64 {
    let (start, mut count) = (Instant::now(), 0.0);
    while count == 0.0 || start.elapsed().as_micros() < 100 {
        assert!(call());
        count += 1.0;
    }
    start.elapsed().as_secs_f64() / count
}

/// The best value of a cutoff at the current level. The candidates take turns, so a slow spell hits them alike.
fn best_value(cutoff: &Cutoff) -> usize {
    let now = cutoff.get();
    let candidates = [100, 50, 70, 140, 200].map(|percent| (now * percent).div_ceil(100));
    let (cases, mut scores) = (workload(cutoff.name, now), [0.0; 5]);
    for case in &cases {
        let calls =
            candidates.map(|value| cutoff.with(value, || prepare(case)).expect("the workload is valid"));
        let (start, mut best, mut rounds) = (Instant::now(), [f64::MAX; 5], 0);
        while rounds < 3 || start.elapsed().as_millis() < 40 {
            (0..5).for_each(|i| best[i] = best[i].min(cutoff.with(candidates[i], || time(&calls[i]))));
            rounds += 1;
        }
        (0..5).for_each(|i| scores[i] += (best[i] / best[0]).ln() / cases.len() as f64);
    }
    let winner = (0..5).min_by(|&i, &j| scores[i].total_cmp(&scores[j])).filter(|&i| scores[i] < -0.03);
    winner.map_or(now, |i| candidates[i])
}

/// Prints a row of the table for each cutoff named, or for all.
pub fn run(names: &[String]) {
    for cutoff in
        cutoffs::ALL.iter().filter(|cutoff| names.is_empty() || names.iter().any(|name| name == cutoff.name))
    {
        let mut values = cutoff.values;
        at_each_level(|level| values[level as usize] = best_value(cutoff));
        let note =
            if values == cutoff.values { String::new() } else { format!(" // was {:?}", cutoff.values) };
        println!("{} = {values:?};{note}", cutoff.name);
    }
}
