//! Each token against the contracts of its traits, lane by lane, in plain integers.

use super::*;
use crate::kernel::modulus::inverse_mod_word;
use crate::testing::Rng;

/// The lanes of a register, each as a word.
fn read<S: Simd, L: Lane>(s: S, value: S::Register) -> Vec<u64> {
    let mut words = vec![0; S::WORDS];
    s.store(&mut words, value);
    as_lanes::<L>(&words).iter().map(|lane| lane.to_word()).collect()
}

fn write<S: Simd, L: Lane>(s: S, values: &[u64]) -> S::Register {
    s.load(&values.iter().map(|&value| L::from_word(value)).collect::<Vec<_>>())
}

/// `count` values up to `largest`, a third of them at an end of that range.
fn draw(rng: &mut Rng, count: usize, largest: u64) -> Vec<u64> {
    let mut one = || match rng.below(6) {
        0 => 0,
        1 => largest,
        _ => (u128::from(rng.word()) % (u128::from(largest) + 1)) as u64,
    };
    (0..count).map(|_| one()).collect()
}

fn interleaved(a: &[u64], b: &[u64]) -> Vec<u64> {
    a.iter().zip(b).flat_map(|(&a, &b)| [a, b]).collect()
}

fn check_bitwise<S: Bitwise>(s: S, rng: &mut Rng) {
    let words = |value| read::<S, u64>(s, value);
    let [a, b] = [(); 2].map(|()| draw(rng, S::WORDS, u64::MAX));
    let [x, y, z] = [s.load(&a), s.load(&b), s.splat(b[0])];
    for i in 0..S::WORDS {
        assert_eq!([words(s.shl(x, 3))[i], words(s.shr(x, 61))[i]], [a[i] << 3, a[i] >> 61]);
        assert_eq!(words(logic!(s, |x, y, z| x ^ ((x ^ y) & z)))[i], a[i] & !b[0] | b[i] & b[0]);
        assert_eq!([s.gather_bits(x, 0) >> i & 1, s.gather_bits(x, 37) >> i & 1], [a[i] & 1, a[i] >> 37 & 1]);
        assert_eq!(words(s.halved(x))[i], a[i] >> 1 | a.get(i + 1).map_or(0, |above| above << 63));
        assert_eq!(s.gather_bits(x, 63) >> S::WORDS, 0);
        assert_eq!(words(s.spread_bits(b[0]))[i], b[0] >> i & 1);
        if i > 0 {
            assert_eq!(words(s.raise(x, y, i)), [&b[S::WORDS - i..], &a[..S::WORDS - i]].concat());
        }
    }
}

fn check_carryless<S: Carryless>(s: S, rng: &mut Rng) {
    let product = |a: u64, b: u64| (0..64).fold(0, |sum, i| sum ^ u128::from(a * (b >> i & 1)) << i);
    let words = |value| read::<S, u64>(s, value);
    let [a, b] = [(); 2].map(|()| draw(rng, S::WORDS, u64::MAX));
    let [x, y] = [s.load(&a), s.load(&b)];
    assert_eq!(s.word_product(a[0], b[1]), product(a[0], b[1]));
    assert_eq!(s.word_dot([a[0], a[1]], [b[0], b[1]]), product(a[0], b[0]) ^ product(a[1], b[1]));
    let products = [s.clmul::<0>(x, y), s.clmul::<1>(x, y), s.clmul::<0x10>(x, y), s.clmul::<0x11>(x, y)];
    for (which, found) in products.into_iter().map(words).enumerate() {
        for i in (0..S::WORDS).step_by(2) {
            let expected = product(a[i + which % 2], b[i + which / 2]);
            assert_eq!(found[i..i + 2], [expected as u64, (expected >> 64) as u64]);
        }
    }
    assert_eq!(s.zip(x, y).map(words).concat(), interleaved(&a, &b));
    for i in 0..S::WORDS {
        assert_eq!(words(s.unpack(x, y)[i % 2])[i / 2 * 2..][..2], [a[i], b[i]]);
        assert_eq!(words(s.repeat_pair(x, i / 2)), a[i / 2 * 2..][..2].repeat(S::WORDS / 2));
        assert_eq!(words(s.load_partial(&a[..i])), [&a[..i], &vec![0; S::WORDS - i]].concat());
        let mut target = b.clone();
        s.store_partial(&mut target[..i], x);
        assert_eq!(target, [&a[..i], &b[i..]].concat());
    }
}

fn check_modular<S: Modular>(s: S, rng: &mut Rng) {
    let lanes = |value| read::<S, S::Lane>(s, value);
    let register = |values: &[u64]| write::<S, S::Lane>(s, values);
    let largest = u64::MAX >> (64 - S::BITS);
    let p = draw(rng, 1, largest / 2)[0] | 3;
    let [x, w, other] = [largest, p - 1, p - 1].map(|largest| draw(rng, S::LANES, largest));
    let quotients: Vec<u64> =
        w.iter().map(|&w| ((u128::from(w) << S::BITS) / u128::from(p)) as u64).collect();
    let shoup = lanes(s.shoup(register(&x), register(&w), register(&quotients), s.splat(p)));
    let [left, right] =
        [[&w, &w, &other], [&w, &other, &other]].map(|side| side.map(|lanes| register(lanes)));
    let [high, multiple] = s.montgomery(left, right, s.splat(p), s.splat(inverse_mod_word(p))).map(lanes);
    for i in 0..S::LANES {
        let [x, w, other, p] = [x[i], w[i], other[i], p].map(u128::from);
        assert!(u128::from(shoup[i]) < 2 * p && u128::from(shoup[i]) % p == x * w % p);
        let sum = w * w + w * other + other * other;
        assert!(u128::from(high[i]) == sum >> S::BITS && u128::from(multiple[i]) < p);
        assert_eq!((((u128::from(high[i]) + p - u128::from(multiple[i])) % p) << S::BITS) % p, sum % p);
    }
    let [first, second] = s.zip(register(&x), register(&w));
    assert_eq!([lanes(first), lanes(second)].concat(), interleaved(&x, &w));
    assert_eq!(s.unzip(first, second).map(lanes), [x.clone(), w]);
    let items: Vec<S::Lane> = x.iter().map(|&value| Lane::from_word(value)).collect();
    for period in (0..=S::LANES.ilog2()).map(|log| 1 << log) {
        assert_eq!(lanes(s.repeat(&items[..period], period)), x[..period].repeat(S::LANES / period));
    }
    let mut words = rng.words(S::LANES);
    let halves =
        [0, 32].map(|shift| words.iter().map(|word| word >> shift & 0xffff_ffff).collect::<Vec<_>>());
    assert_eq!(s.load_halves(&words).map(lanes), halves);
    s.store_words(&mut words, register(&x));
    assert_eq!(words, x);
}

fn check_fused<S: Fused>(s: S, rng: &mut Rng) {
    let [a, b, sum] = [(); 3].map(|()| draw(rng, S::LANES, u64::MAX));
    let [x, y, z] = [&a, &b, &sum].map(|words| s.load(words));
    let found =
        [s.add_low_product(z, x, y), s.add_high_product(z, x, y), s.mul_words(x, y), s.shift_right::<9>(x)];
    for i in 0..S::LANES {
        let product = u128::from(a[i] % (1 << 52)) * u128::from(b[i] % (1 << 52));
        let [low, high] = [product % (1 << 52), product >> 52].map(|part| sum[i].wrapping_add(part as u64));
        assert_eq!(
            found.map(|value| read::<S, u64>(s, value)[i]),
            [low, high, a[i].wrapping_mul(b[i]), a[i] >> 9]
        );
    }
}

fn check_shorts<S: Shorts>(s: S, rng: &mut Rng) {
    let m = draw(rng, 1, 21843)[0] as i64 | 3;
    let mut signed = |count: usize, largest: i64| -> Vec<i64> {
        draw(rng, count, 2 * largest as u64).into_iter().map(|value| value as i64 - largest).collect()
    };
    let [a, b, factors] = [signed(4 * S::WORDS, m - 1), signed(4 * S::WORDS + 1, m - 1), signed(3, m / 2)];
    let register = |values: &[i64]| s.load(&values.iter().map(|&value| value as u16).collect::<Vec<_>>());
    let dot: i64 = a.iter().zip(&b).map(|(a, b)| a * b).sum();
    assert_eq!(s.total(s.add_products(s.zero(), register(&a), register(&b))), dot);
    let found = s.combine(
        s.prepare([0, 1, 2].map(|i| factors[i] as i16)),
        [register(&a), register(&b[1..]), register(&b)],
        s.splat(m as i16),
        s.splat(inverse_mod_word(m as u64) as i16),
    );
    for (i, lane) in read::<S, u16>(s, found).into_iter().enumerate() {
        let found = i64::from(lane as i16);
        let sum = factors[0] * a[i] + factors[1] * b[i + 1] + factors[2] * b[i];
        assert!(found.abs() < m && ((found << 16) - sum) % m == 0);
        let [x, y] = [register(&a), register(&b)];
        let found = [s.add(x, y), s.mul_low(x, y), s.mul_rounded(x, y)]
            .map(|value| read::<S, u16>(s, value)[i] as i16);
        assert_eq!(
            found,
            [a[i] + b[i], a[i] * b[i], (a[i] * b[i] + (1 << 14)) >> 15].map(|value| value as i16)
        );
    }
}

fn check_dots<S: Dot>(s: S, rng: &mut Rng) {
    let largest = S::Lane::from_word(u64::MAX).to_word();
    let a = draw(rng, S::LANES, largest);
    let factors = [(); 4].map(|()| draw(rng, S::GROUP, (1 << S::BITS) - 1));
    let register = write::<S, S::Lane>(s, &a);
    let sums = factors.each_ref().map(|group| {
        let group = s.repeat_group(&group.iter().map(|&value| Lane::from_word(value)).collect::<Vec<_>>());
        s.add_dots(s.add_dots(s.zero(), register, group), register, group)
    });
    let found = read::<S, S::Lane>(s, s.sub(s.add(s.merge(sums), s.merge(sums)), register));
    for i in 0..S::LANES {
        let dot: u64 = a[i - i % S::GROUP..].iter().zip(&factors[i % S::GROUP]).map(|(a, b)| a * b).sum();
        assert_eq!((found[i] + a[i]) % (1 << S::BITS), 4 * dot % (1 << S::BITS));
    }
}

#[test]
fn every_token_keeps_its_contracts() {
    let rng = &mut Rng(1);
    at_each_level(|_| {
        for _ in 0..300 {
            dispatch!(Bitwise, s => check_bitwise(s, rng));
            dispatch!(Carryless, s => check_bitwise(s, rng));
            dispatch!(Carryless, s => check_carryless(s, rng));
            dispatch!(Narrow, s => check_modular(s, rng));
            dispatch!(Fused, s => check_modular(s, rng));
            dispatch!(Fused, s => check_fused(s, rng));
            dispatch!(Shorts, s => check_shorts(s, rng));
            dispatch!(ByteDots, s => check_dots(s, rng));
            dispatch!(ShortDots, s => check_dots(s, rng));
        }
    });
}

#[test]
fn a_short_slice_panics_and_is_not_read() {
    at_each_level(|_| {
        let load = || dispatch!(Shorts, s => s.store(&mut [0u64; MAX_WORDS], s.load(&[0u16; 7])));
        let store = || dispatch!(Shorts, s => s.store(&mut [0u16; 7], s.zero()));
        assert!(std::panic::catch_unwind(load).is_err() && std::panic::catch_unwind(store).is_err());
    });
}
