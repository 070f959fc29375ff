//! From mixed-radix digits to coefficients: modulo a word, or as exact integers.
//!
//! A coefficient is Σ d_i·P_i, where P_i is the product of the first i primes, less the product of them all if the
//! top digit is in the upper half of its range.

use super::convolution::Coefficients;
use super::explicit::Explicit;
use super::garner::{CHUNK, MixedRadix};
use super::primes::FAMILIES;
use super::table::MAX_PRIMES;
use crate::error::Result;
use crate::kernel::modulus::WordModulus;
use crate::kernel::words::reduce_once;
use crate::simd::{Cpu, Features, opaque, vectorised};

/// A constant c modulo m with ⌊2^31·c/m⌋.
#[derive(Clone, Copy, Default)]
struct Weight(u64, u64);

/// The weights of one family.
#[derive(Clone, Copy, Default)]
struct Weights {
    /// P_i and 2^25·P_i.
    digit: [[Weight; 2]; MAX_PRIMES],
    /// -P_(i+1).
    sign: [Weight; MAX_PRIMES],
}

/// The constants that fold digits modulo one word.
pub struct Fold {
    modulus: WordModulus,
    weights: [Weights; 2],
    /// For two and for three primes of the wide family.
    explicit: (Option<Explicit<2, 3>>, Option<Explicit<3, 4>>),
}

impl Fold {
    pub fn new(modulus: WordModulus) -> Self {
        let weight = |c: u64| Weight(c, ((u128::from(c) << 31) / (u128::from(modulus.max()) + 1)) as u64);
        let weights = FAMILIES.map(|family| {
            let mut weights = Weights::default();
            let mut product = 1;
            for (i, &p) in family.primes.iter().enumerate() {
                weights.digit[i] = [weight(product), weight(modulus.mul(product, 1 << 25))];
                product = modulus.mul(product, p);
                weights.sign[i] = weight(modulus.neg(product));
            }
            weights
        });
        Self { modulus, weights, explicit: (Explicit::new(modulus), Explicit::new(modulus)) }
    }

    /// Fills `out` with the coefficients from `start` on, modulo m, in constant time.
    pub fn apply(&self, coefficients: &Coefficients, start: usize, out: &mut [u64]) -> Result<()> {
        let Some((family, count)) = coefficients.radices() else {
            return coefficients
                .convert(start, out, |digits, out| out.copy_from_slice(&digits.0[0][..out.len()]));
        };
        match (&self.explicit, count) {
            _ if family == 0 || !Cpu::current().has(Features::IFMA) => {}
            ((Some(explicit), _), 2) => return explicit.apply(&coefficients.rows(), start, out),
            ((_, Some(explicit)), 3) => return explicit.apply(&coefficients.rows(), start, out),
            _ => {}
        }
        let weights = &self.weights[family];
        let half = FAMILIES[family].primes[count - 1] / 2;
        // Two lanes of 32-bit products do not beat the product of words.
        if self.modulus.max() >> 62 == 0 && Cpu::current().has(Features::AVX2) {
            let m = self.modulus.get();
            return coefficients
                .convert(start, out, |digits, out| fold_vectors(digits, out, weights, m, family, count));
        }
        coefficients.convert(start, out, |digits, out| {
            for (i, out) in out.iter_mut().enumerate() {
                let negative = opaque((half.wrapping_sub(digits.0[count - 1][i]) as i64 >> 63) as u64);
                let sign = u128::from(weights.sign[count - 1].0 & negative);
                let terms =
                    (0..count).map(|k| u128::from(digits.0[k][i]) * u128::from(weights.digit[k][0].0));
                *out = self.modulus.reduce_short_secret(sign + terms.sum::<u128>());
            }
        })
    }
}

/// Pieces of at most 30 bits give the quotient by m to within 3 from 32-bit products, so the rest fits a word.
#[inline(always)]
fn fold<const FAMILY: usize, const COUNT: usize>(
    digits: &MixedRadix,
    out: &mut [u64],
    weights: &Weights,
    m: u64,
) {
    // A copy, which no store to `out` can change.
    let weights = *weights;
    let half = (FAMILIES[FAMILY].primes[COUNT - 1] / 2) as i64;
    for (i, out) in out.iter_mut().enumerate().take(CHUNK) {
        let negative = (half.wrapping_sub(digits.0[COUNT - 1][i] as i64) >> 63) as u64;
        let Weight(sign, sign_quotient) = weights.sign[COUNT - 1];
        let mut sum = sign & negative;
        let mut quotient = sign_quotient & negative;
        for k in 0..COUNT {
            let digit = digits.0[k][i];
            let pieces = if FAMILY == 0 { [digit, 0] } else { [digit & 0x1ff_ffff, digit >> 25] };
            for (piece, weight) in [(pieces[0], weights.digit[k][0]), (pieces[1], weights.digit[k][1])] {
                sum = sum.wrapping_add(u64::from(piece as u32).wrapping_mul(weight.0));
                quotient =
                    quotient.wrapping_add(u64::from(piece as u32).wrapping_mul(u64::from(weight.1 as u32)));
            }
        }
        let rest = sum.wrapping_sub((quotient >> 31).wrapping_mul(m));
        *out = reduce_once(reduce_once(rest, m << 1), m);
    }
}

fn fold_vectors(
    digits: &MixedRadix,
    out: &mut [u64],
    weights: &Weights,
    m: u64,
    family: usize,
    count: usize,
) {
    macro_rules! cases {
        ($($family:literal $count:literal),*) => {
            match (family, count) {
                $(($family, $count) => fold::<$family, $count>(digits, out, weights, m),)*
                _ => unreachable!("no such family"),
            }
        };
    }
    vectorised!(cases!(0 1, 0 2, 0 3, 0 4, 0 5, 0 6, 1 1, 1 2, 1 3, 1 4))
}

/// Reads the coefficients of a result in order, as exact integers.
pub struct Integers<'a> {
    coefficients: &'a Coefficients<'a>,
    primes: &'static [u64],
    digits: MixedRadix,
    /// The coefficients that `digits` holds end here.
    end: usize,
    next: usize,
}

impl Coefficients<'_> {
    pub fn integers(&self, start: usize) -> Integers<'_> {
        let (family, count) = self.radices().expect("exact integers need the fixed primes");
        let primes = &FAMILIES[family].primes[..count];
        Integers { coefficients: self, primes, digits: MixedRadix::new(), end: start, next: start }
    }
}

impl Integers<'_> {
    /// The next coefficient as low + 2^64·high.
    #[inline(always)]
    pub fn take_one(&mut self) -> (u64, i128) {
        if self.next >= self.end {
            self.coefficients.digits(self.next, &mut self.digits);
            self.end = self.next + CHUNK;
        }
        let i = self.next.wrapping_sub(self.end) % CHUNK;
        self.next += 1;
        // The usual number of primes gets an unrolled copy.
        if self.primes.len() == 3 { self.horner(&self.primes[..3], i) } else { self.horner(self.primes, i) }
    }

    #[inline(always)]
    fn horner(&self, primes: &[u64], i: usize) -> (u64, i128) {
        let top = primes.len() - 1;
        let digit = self.digits.0[top][i] as i64;
        let p = primes[top] as i64;
        let digit = digit - (p & (p / 2 - digit) >> 63);
        let mut low = digit as u64;
        let mut high = i128::from(digit >> 63);
        for (row, &p) in self.digits.0.iter().zip(&primes[..top]).rev() {
            let sum = u128::from(low) * u128::from(p) + u128::from(row[i]);
            (low, high) = (sum as u64, high * i128::from(p) + (sum >> 64) as i128);
        }
        (low, high)
    }

    #[inline]
    pub fn skip(&mut self, count: usize) {
        self.next += count;
    }
}
