//! Products, quotients and gcds at the short lengths where each base has kernels of its own, on every kind of CPU.
//! They are checked with scalar arithmetic, one coefficient at a time.

use super::half_gcd::{half_gcd, remainders};
use super::{Modulus, div_rem, gcd_with_cofactor, mul, series_inverse};
use crate::base::{Base, Stop, Vector};
use crate::integer::from_words;
use crate::simd::at_each_level;
use crate::testing::Rng;
use crate::{Int, Options};

fn zm(m: &str) -> Base {
    Base::zm(m.parse::<Int>().unwrap()).unwrap()
}

/// Moduli on both sides of each change of lanes, limbs and tiles.
const MODULI: [&str; 20] = [
    "2", "3", "4", "251", "2^30", "2^30+3", "2^52", "2^52+1", "2^61-1", "2^61+1", "2^64", "2^64+13",
    "2^104-1", "2^128", "2^156-1", "2^156+1", "2^255-19", "2^260-1", "2^312+1", "2^521-1",
];

/// Every other call gives the largest coefficients, which make the largest sums.
fn draw(base: &Base, len: usize, rng: &mut Rng) -> Vector {
    let is_extreme = rng.below(2) == 0;
    let mut a = base.zeros(len).unwrap();
    for i in 0..len {
        let value = from_words(&rng.words(base.words() + 1)) % base.cardinality();
        a.set(
            i,
            &if is_extreme && rng.below(8) > 0 {
                base.minus_one().clone()
            } else {
                base.element(&value).unwrap()
            },
        );
    }
    a
}

/// The same with 1 or another unit at `place`.
fn with_unit(base: &Base, len: usize, place: usize, rng: &mut Rng) -> Vector {
    let mut a = draw(base, len, rng);
    if rng.below(2) == 0 || base.inv(&a.get(place)).is_none() {
        a.set(place, base.one());
    }
    a
}

/// a·b + c, trimmed.
fn multiply_add(base: &Base, a: &Vector, b: &Vector, c: &Vector) -> Vector {
    let mut sum = c.slice(0..c.len().max(a.len() + b.len())).unwrap();
    for (i, j) in (0..a.len()).flat_map(|i| (0..b.len()).map(move |j| (i, j))) {
        sum.set(i + j, &base.add(&sum.get(i + j), &base.mul(&a.get(i), &b.get(j))));
    }
    sum.trimmed()
}

#[test]
fn short_products_quotients_and_series_are_exact() {
    let mut rng = Rng(1);
    let lengths = [1, 2, 3, 7, 8, 9, 13, 24, 25, 41];
    let long =
        [(64, 65), (70, 130), (160, 160), (161, 9), (9, 161), (1100, 9), (1100, 3), (30, 321), (30, 322)];
    for base in MODULI.map(zm) {
        let pairs = lengths.into_iter().flat_map(|m| lengths.map(|n| (m, n)));
        for (len, used) in pairs.chain(long.into_iter().filter(|(m, n)| m * n * base.words() < 30_000)) {
            let quotient = with_unit(&base, len, len - 1, &mut rng);
            let b = with_unit(&base, used, used - 1, &mut rng);
            let remainder = draw(&base, used - 1, &mut rng).trimmed();
            let product = multiply_add(&base, &quotient, &b, &base.empty());
            let mut a = product.try_clone().unwrap();
            base.add_assign(&mut a, &remainder).unwrap();
            let f = b.reversed(used).unwrap();
            let series = series_inverse(&base, &f, len).unwrap().unwrap();
            let one = multiply_add(&base, &f, &series, &base.empty()).slice(0..len).unwrap();
            assert_eq!(one.trimmed(), base.power_of_x(0).unwrap(), "{base}, {len} by {used}");
            at_each_level(|level| {
                let context = format!("{level}, {base}, {len} by {used}");
                assert_eq!(mul(&base, &quotient, &b).unwrap().trimmed(), product, "{context}");
                let (found, rest) = div_rem(&base, &a, &b).unwrap();
                assert_eq!([&found, &rest], [&quotient, &remainder], "{context}");
                assert_eq!(series_inverse(&base, &f, len).unwrap().unwrap(), series, "{context}");
            });
        }
    }
}

#[test]
fn the_widest_modulus_with_lanes_has_room_for_its_sums() {
    let mut rng = Rng(2);
    for base in ["2^4160-1", "2^4160+1"].map(zm) {
        let [mut a, mut b] = [14, 15].map(|len| draw(&base, len, &mut rng));
        for operand in [&mut a, &mut b] {
            (0..operand.len()).for_each(|i| operand.set(i, base.minus_one()));
        }
        let product = multiply_add(&base, &a, &b, &base.empty());
        assert_eq!(base.arith().product(&a, &b).unwrap(), product);
        assert_eq!(div_rem(&base, &product, &b).unwrap(), (a, base.empty()));
    }
}

#[test]
fn a_product_over_z3_just_past_a_power_of_two_is_unwrapped() {
    let base = zm("3");
    let mut rng = Rng(3);
    for (m, n) in [(2048, 2049), (2049, 2049), (2500, 2500), (2560, 2561), (4096, 1500), (4097, 1500)] {
        let [a, b] = [m, n].map(|len| draw(&base, len, &mut rng));
        assert_eq!(mul(&base, &a, &b).unwrap(), base.arith().product(&a, &b).unwrap(), "{m} by {n}");
    }
}

#[test]
fn powers_at_the_lowest_degrees_are_repeated_products() {
    let mut rng = Rng(4);
    for base in MODULI[1..11].iter().map(|m| zm(m)) {
        for n in 1..=8 {
            let mut h = draw(&base, n + 1, &mut rng);
            h.set(n, base.one());
            let modulus = Modulus::new(&base, &h).unwrap();
            let a = draw(&base, n, &mut rng);
            let mut power = base.power_of_x(0).unwrap();
            for exponent in 0..20u32 {
                assert_eq!(modulus.pow(&a, &exponent.into()).unwrap().trimmed(), power, "{base}, {n}");
                power = div_rem(&base, &multiply_add(&base, &power, &a, &base.empty()), &h).unwrap().1;
            }
        }
    }
}

/// A pair whose remainder sequence has quotients of these `degrees`, from the last to the first, and ends in `gcd`.
fn planted(base: &Base, gcd: &Vector, degrees: &[usize], rng: &mut Rng) -> Vec<Vector> {
    let mut sequence = vec![base.empty(), gcd.try_clone().unwrap()];
    for (i, &degree) in degrees.iter().enumerate() {
        let quotient = with_unit(base, degree + 1, degree, rng);
        sequence.push(multiply_add(base, &quotient, &sequence[i + 1], &sequence[i]));
    }
    sequence.reverse();
    sequence
}

#[test]
fn euclid_follows_a_planted_sequence_of_remainders() {
    let mut rng = Rng(5);
    let integers = ["2^64+13", "2^127-1", "2^156-1", "2^255-19", "2^260-1", "2^521-1"].map(zm);
    let fields = [("3", 2), ("2", 8), ("2", 13), ("2", 200), ("3", 20), ("2^31-1", 2), ("2^61-1", 5)];
    let fields = fields.map(|(p, d)| Base::fq_of_degree(&p.parse().unwrap(), d, &Options::new()).unwrap());
    for (i, base) in integers.iter().chain(&fields).enumerate() {
        let mut gcd = draw(base, 1 + i % 3, &mut rng);
        gcd.set(i % 3, base.one());
        let sequence = planted(base, &gcd, &[1, 2, 1, 1, 9, 1, 3, 1, 1, 1, 17, 1, 1, 2, 1], &mut rng);
        let [a, b] = [&sequence[0], &sequence[1]];
        at_each_level(|level| {
            let (found, cofactor) = gcd_with_cofactor(base, a, b).unwrap();
            assert_eq!(found, gcd, "{level}, {base}");
            assert_eq!(
                div_rem(base, &mul(base, &cofactor, b).unwrap(), a).unwrap().1,
                gcd,
                "{level}, {base}"
            );
            for drop in [22, 25, 35] {
                let matrix = half_gcd(base, [a, b], drop, None).unwrap();
                let last = sequence.iter().rposition(|remainder| remainder.len() + drop >= a.len()).unwrap();
                for (found, expected) in
                    remainders(base, &matrix, [a, b]).unwrap().iter().zip(&sequence[last..])
                {
                    let scaled =
                        |a: &Vector, by: &Vector| base.scaled(a.try_clone().unwrap(), &by.leading()).unwrap();
                    assert_eq!(found.len(), expected.len(), "{level}, {base}, {drop}");
                    assert_eq!(scaled(found, expected), scaled(expected, found), "{level}, {base}, {drop}");
                }
            }
        });
    }
}

#[test]
fn euclid_over_a_wide_composite_stops_at_a_zero_divisor() {
    let mut rng = Rng(6);
    for (m, factor) in [("(2^61-1)^2", "2^61-1"), ("(2^89-1)*(2^107-1)", "2^89-1")] {
        let base = zm(m);
        let mut last = draw(&base, 6, &mut rng);
        last.set(5, &base.integer(&factor.parse::<Int>().unwrap().to_biguint().unwrap()));
        let mut sequence = vec![last, with_unit(&base, 8, 7, &mut rng)];
        for i in 0..12 {
            let next = multiply_add(&base, &with_unit(&base, 2, 1, &mut rng), &sequence[i + 1], &sequence[i]);
            sequence.push(next);
        }
        let [a, b] = [&sequence[13], &sequence[12]];
        at_each_level(|level| {
            let stops = [gcd_with_cofactor(&base, a, b).err(), half_gcd(&base, [a, b], 17, None).err()];
            for stop in stops {
                let splits =
                    matches!(&stop, Some(Stop::ZeroDivisor(c)) if !c.is_zero() && base.inv(c).is_none());
                assert!(splits, "{level}, {m}: {stop:?}");
            }
        });
    }
}
