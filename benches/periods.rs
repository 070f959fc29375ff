//! Periods of random polynomials, against PARI's `factormod` and `fforder` on the same input, and the
//! primitivity of x^19937 + x^881 + 1.
//!
//! `cargo bench --bench periods` runs every row; an argument such as `2:256` or `trinomial` picks rows. `gp` must be
//! on the path. The time of a row is mostly that of its few hardest integers, so both programs get the same seeded
//! polynomials and neither keeps anything from one to the next.

use std::io::Write;
use std::process::{Command, Stdio};
use std::time::Instant;

use ringinv::{Base, Options, Poly};

#[path = "../src/testing.rs"]
#[allow(dead_code, reason = "the unit tests use the rest")]
mod testing;

/// The prime, the degree and the number of polynomials.
const ROWS: [(u64, usize, usize); 11] = [
    (2, 32, 4000),
    (2, 64, 2000),
    (2, 127, 1000),
    (2, 128, 1000),
    (2, 129, 1000),
    (2, 255, 80),
    (2, 256, 80),
    (2, 257, 80),
    (3, 64, 500),
    (257, 16, 500),
    (998_244_353, 5, 500),
];

const PARI_PERIOD: &str = "period(v, p) = my(F = factormod(Polrev(v), p), order = 1, power = 1); \
    for(i = 1, #F~, order = lcm(order, fforder(ffgen(F[i, 1])))); \
    while(power < vecmax(F[, 2]), power *= p); order * power;";

/// PARI's periods, and the milliseconds that they took.
fn pari(p: u64, inputs: &[Vec<u64>]) -> (Vec<String>, f64) {
    let script = format!(
        "{PARI_PERIOD}\ninputs = {inputs:?};\n\
         start = getwalltime(); periods = [period(v, {p}) | v <- inputs]; print(getwalltime() - start);\n\
         for(i = 1, #periods, print(periods[i]));\n"
    );
    let mut command = Command::new("gp");
    command
        .args(["-q", "-f", "-s", "256M", "-D", "nbthreads=1"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped());
    let mut gp = command.spawn().expect("gp, from PARI/GP, is on the path");
    gp.stdin.take().unwrap().write_all(script.as_bytes()).unwrap();
    let output = String::from_utf8(gp.wait_with_output().unwrap().stdout).unwrap();
    let mut lines = output.lines();
    let milliseconds = lines.next().and_then(|line| line.parse().ok()).expect("gp prints its time");
    (lines.map(String::from).collect(), milliseconds)
}

fn race(p: u64, degree: usize, count: usize) {
    let (base, mut rng) = (Base::zm(p).unwrap(), testing::Rng(p + degree as u64));
    let mut coefficient =
        |i: usize| if i.is_multiple_of(degree) { 1 + rng.below(p - 1) } else { rng.below(p) };
    let inputs: Vec<Vec<u64>> = (0..count).map(|_| (0..=degree).map(&mut coefficient).collect()).collect();
    let start = Instant::now();
    let period =
        |values: &Vec<u64>| Poly::from_words(&base, values).unwrap().period(&Options::new()).unwrap();
    let periods: Vec<_> = inputs.iter().map(period).collect();
    let ours = start.elapsed().as_secs_f64() * 1e3 / count as f64;
    let (expected, total) = pari(p, &inputs);
    assert_eq!(periods.iter().map(ToString::to_string).collect::<Vec<_>>(), expected, "the periods differ");
    let theirs = total / count as f64;
    println!("{p:>10} {degree:>6} {count:>6} {ours:>10.3} {theirs:>10.3} {:>6.1}x", theirs / ours);
}

fn main() {
    let chosen: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let is_chosen = |name: String| chosen.is_empty() || chosen.contains(&name);
    println!("{:>10} {:>6} {:>6} {:>10} {:>10} {:>7}", "p", "degree", "count", "mean ms", "PARI ms", "lead");
    for (p, degree, count) in ROWS.into_iter().filter(|(p, degree, _)| is_chosen(format!("{p}:{degree}"))) {
        race(p, degree, count);
    }
    if is_chosen("trinomial".into()) {
        let values: Vec<u64> = (0..=19937).map(|i| u64::from(matches!(i, 0 | 881 | 19937))).collect();
        let (f, start) = (Poly::from_words(&Base::zm(2).unwrap(), &values).unwrap(), Instant::now());
        assert_eq!(f.is_primitive(&Options::new()), Ok(true));
        println!("x^19937 + x^881 + 1 is primitive: {:.2?}", start.elapsed());
        let start = Instant::now();
        assert_eq!(f.period(&Options::new()), "2^19937-1".parse());
        println!("its period is 2^19937 - 1: {:.2?}", start.elapsed());
    }
}
