//! The sizes at which one algorithm gives way to another.
//!
//! A row names the instructions of the kernel that it depends on, best first, and the first that the CPU has gives the
//! value. `make tune` measures the rows and prints them. The values for NEON and PMULL are estimates: they have not
//! been timed.

#[cfg(any(test, ringinv_tuner))]
use crate::runtime::overrides;
use crate::simd::{Cpu, Features};

macro_rules! table {
    ($($(#[$doc:meta])* $name:ident = [$($features:ident: $value:expr),+];)*) => {
        $(
            $(#[$doc])*
            pub const $name: Cutoff = Cutoff {
                #[cfg(any(test, ringinv_tuner))]
                name: stringify!($name),
                #[cfg(ringinv_tuner)]
                labels: &[$(stringify!($features)),+],
                values: &[$((Features::$features, $value)),+],
            };
        )*
        #[cfg(any(test, ringinv_tuner))]
        pub const ALL: &[Cutoff] = &[$($name),*];
    };
}

table! {
    // Products.

    /// Products modulo m < 2^30 use transforms once both operands are this long. Sums of products share their
    /// transforms, and switch that many times sooner.
    NARROW_TRANSFORM = [AVX2: 140, NEON: 80, PORTABLE: 100];
    /// The same below 2^15, where one prime is enough.
    SHORT_TRANSFORM = [AVX2: 100, NEON: 70, PORTABLE: 70];
    /// The same over Z_3.
    TERNARY_TRANSFORM = [AVX512: 1400, AVX2: 900, PORTABLE: 600];
    /// Over Z_3, sums of products stay with the number-theoretic transforms up to this length.
    TERNARY_SUMS = [PORTABLE: 4096];
    /// Over Z_3, the schoolbook product is taken on planes of bits from this length.
    TERNARY_PLANES = [AVX2: 48, PORTABLE: 20];
    /// The same for other word moduli.
    WORD_TRANSFORM = [IFMA: 48, AVX512: 64, AVX2: 64, NEON: 128, PORTABLE: 200];
    /// The same for those whose schoolbook product runs in limbs of 52 bits.
    LIMB_TRANSFORM = [PORTABLE: 90];
    /// The same for moduli of four words. Wider ones switch sooner.
    MULTIWORD_TRANSFORM = [IFMA: 16, AVX512: 24, AVX2: 24, NEON: 48, PORTABLE: 96];
    /// The same where their schoolbook product runs in limbs of 52 bits.
    LANE_TRANSFORM = [PORTABLE: 40];
    /// Where the CPU has 52-bit products, multiword moduli of up to this many bits go through residues.
    RESIDUE_BITS = [PORTABLE: 2600];
    /// The fewest words in the shorter operand for which the additive FFT beats Karatsuba.
    ADDITIVE_WORDS = [CLMUL512: 1400, CLMUL256: 850, AVX2: 850, PMULL: 850, PORTABLE: 1260];
    /// Over F_2, sums of products use a transform once both operands are this long.
    BINARY_TRANSFORM = [CLMUL512: 40000, CLMUL256: 20000, AVX2: 20000, PMULL: 20000, PORTABLE: 28000];
    /// A long operand is cut into pieces of this many times the short one,
    PIECE_RATIO = [PORTABLE: 4];
    /// and of at least this length.
    LEAST_PIECE = [PORTABLE: 2048];

    // Reduction and division.

    /// An h with at most this many terms below its leading one is reduced by in linear time,
    SPARSE_TERMS = [PORTABLE: 16];
    /// if its degree is this many times their number.
    SPARSE_SPACING = [PORTABLE: 4];
    /// The same over F_2, where a short product is cheaper than many shifts.
    BINARY_SPARSE_SPACING = [PORTABLE: 32];
    /// Where the second term of a sparse h is near the first, this many coefficients of a quotient are found at once.
    SPARSE_BLOCK = [PORTABLE: 128];
    /// The same over F_2.
    BINARY_SPARSE_BLOCK = [PORTABLE: 2048];
    /// From this degree on, a copy is reduced modulo x^n - c by Horner's rule.
    HORNER_DEGREE = [PORTABLE: 256];
    /// Modulo a dense h and m ≤ 2^30, products fold through a table up to this degree.
    NARROW_TABLE = [PORTABLE: 64];
    /// The same for other word moduli, and without vectors.
    WORD_TABLE = [IFMA: 48, PORTABLE: 64];
    /// Modulo a sparse h, the table stops at a degree this many times lower.
    SPARSE_TABLE_RATIO = [PORTABLE: 4];
    /// Over F_2, products and powers modulo h are taken on the stack up to this degree.
    SHORT_BINARY = [PORTABLE: 512];
    /// Modulo x^n ± 1, the transform wraps around by itself once a whole product would pass n by n over this.
    WRAP_EXCESS = [PORTABLE: 2];
    /// The same where n is a power of two.
    POWER_WRAP_EXCESS = [PORTABLE: 8];
    /// A power uses a table of odd powers if the exponent has more bits than this,
    WINDOW_EXPONENT = [PORTABLE: 24];
    /// and the element more coefficients than the degree over this,
    WINDOW_DENSITY = [PORTABLE: 8];
    /// and fewer words than this.
    WINDOW_WORDS = [PORTABLE: 1 << 20];
    /// Over F_2, division and series use Newton's iteration once the divisor and the quotient are this long.
    BINARY_DIVISION = [AVX2: 3000, PMULL: 3000, PORTABLE: 500];
    /// The same over Z_3.
    TERNARY_DIVISION = [PORTABLE: 320];
    /// The same for word moduli whose schoolbook product runs in vectors.
    VECTOR_DIVISION = [PORTABLE: 160];
    /// The same for the other word moduli.
    WORD_DIVISION = [AVX2: 200, PORTABLE: 400];
    /// The same for multiword moduli whose schoolbook product runs in vectors.
    LANE_DIVISION = [PORTABLE: 120];
    /// Below it they divide in vectors once the shorter length, times the square of the words in m, is this much.
    LANE_DIVISION_WORK = [PORTABLE: 128];
    /// Newton's iteration starts here for the other multiword moduli.
    MULTIWORD_DIVISION = [PORTABLE: 64];
    /// Over the other bases, division does so once the quotient is this long.
    NEWTON_DIVISION = [AVX2: 96, NEON: 112, PORTABLE: 135];
    /// It then works in cycles of at least this many coefficients, however short the divisor.
    DIVISION_BLOCK = [PORTABLE: 256];

    // The half-GCD.

    /// Without a kernel of the base's own, the half-GCD takes plain steps up to this drop in degree.
    GENERIC_EUCLID = [AVX2: 15, PORTABLE: 30];
    /// The same over F_2.
    BINARY_STEPS = [CLMUL512: 16000, CLMUL256: 16000, AVX2: 8000, PMULL: 8000, PORTABLE: 1000];
    /// The same in 16-bit lanes.
    STEPS_SHORT = [AVX2: 717, NEON: 480, PORTABLE: 180];
    /// The same in wider lanes.
    STEPS_LONG = [PORTABLE: 128];
    /// The same in scalar code.
    STEPS_SCALAR = [IFMA: 64, AVX2: 128, PORTABLE: 252];
    /// The same for multiword moduli, in limbs of 52 bits.
    STEPS_LANES = [PORTABLE: 60];
    /// Over F_2, a gcd is finished in plain steps from this degree down.
    BINARY_FINISH = [CLMUL512: 91000, CLMUL256: 70000, AVX2: 50000, PMULL: 50000, PORTABLE: 5000];
    /// The same in 16-bit lanes.
    FINISH_SHORT = [AVX2: 3000, NEON: 2000, PORTABLE: 717];
    /// The same in wider lanes.
    FINISH_LONG = [AVX512: 450, AVX2: 490, PORTABLE: 700];
    /// The same in scalar code.
    FINISH_SCALAR = [IFMA: 200, AVX2: 400, PORTABLE: 700];
    /// The same for multiword moduli, in limbs of 52 bits.
    FINISH_LANES = [PORTABLE: 150];
    /// Over F_2, the cofactor is built from both ends of the product of the matrices from this degree on.
    BOTH_ENDS_DEGREE = [CLMUL256: 6000, AVX2: 3000, PMULL: 3000, PORTABLE: 750];

    // The planner.

    /// Over word moduli, Graeffe halving is used above this degree, and Euclid's algorithm up to it.
    WORD_HALVING = [AVX512: 90, AVX2: 128, PORTABLE: 64];
    /// Over F_2, Frobenius lifting is used above this degree.
    BINARY_LIFTING = [AVX2: 1024, PMULL: 1024, PORTABLE: 180];
    /// A radix-3 norm step is used from this degree; radix k from (k - 2)^2 times it.
    NORM = [AVX512: 140, AVX2: 100, PORTABLE: 68];
    /// The chirp transform is used from this degree.
    CHIRP = [PORTABLE: 200];
    /// The conjugate norm beats a half-GCD with a word kernel from this degree, or from a later one in 16-bit lanes.
    WORD_CONJUGATE_DEGREE = [PORTABLE: 1024];
    /// The same where the half-GCD has no kernel, and a coefficient is one word.
    FIELD_CONJUGATE_DEGREE = [PORTABLE: 48];
    /// The same for wider coefficients.
    MULTIWORD_CONJUGATE_DEGREE = [PORTABLE: 12];
    /// From this degree, symmetric elements with one word to a coefficient take the shorter product. Wider coefficients
    /// lose more by leaving the transform unfolded than they gain.
    SYMMETRIC_PRODUCT_DEGREE = [PORTABLE: 600];
    /// Over Z_3, bit-sliced divsteps beat the half-GCD from this degree,
    TERNARY_DIVSTEPS_LEAST = [PORTABLE: 40];
    /// and up to this one.
    TERNARY_DIVSTEPS_MOST = [AVX512: 18000, AVX2: 11000, PORTABLE: 11000];
    /// Frobenius lifting gives way to Newton's iteration from this characteristic on.
    NEWTON_CHARACTERISTIC = [PORTABLE: 64];
    /// It does so from this many times the degree up to which Euclid's algorithm is fastest.
    NEWTON_DEGREE_RATIO = [PORTABLE: 16];
    /// Up to this characteristic, Frobenius lifting is cheaper than Graeffe halving.
    FROBENIUS_FIRST_CHARACTERISTIC = [PORTABLE: 3];
    /// Without a vectorised Euclid, a norm step or the chirp pays at a degree this many times lower.
    GENERIC_EUCLID_WEIGHT = [PORTABLE: 16];
    /// Above this many bits, proving the base a field would take longer than the chirp saves.
    CHIRP_BITS = [PORTABLE: 1024];
    /// m is searched for primes up to this many times the degree,
    TRIAL_PRIMES_PER_DEGREE = [PORTABLE: 4];
    /// but at least up to this,
    TRIAL_PRIMES_LEAST = [PORTABLE: 64];
    /// and at most up to this.
    TRIAL_PRIMES_MOST = [PORTABLE: 1 << 16];

    // The lift to a power of two.

    /// The largest n that is lifted to 2^k in narrow lanes and not through transforms.
    NARROW_LIFT = [AVX2: 16384, PORTABLE: 19600];
    /// The largest matrix that the lift multiplies without splitting, for up to 8 bits.
    BYTE_LEAF = [VNNI: 192, AVX2: 128, NEON: 96, PORTABLE: 96];
    /// The same for more.
    SHORT_LEAF = [AVX2: 112, NEON: 96, PORTABLE: 96];

    // Extension fields.

    /// Products over a small field of characteristic 2 use Kronecker substitution once both operands are this long.
    EVEN_TABLE_KRONECKER = [AVX2: 17, PMULL: 17, PORTABLE: 48];
    /// The same in odd characteristic, for each unit of the field's degree.
    ODD_TABLE_KRONECKER = [AVX2: 14, NEON: 28, PORTABLE: 64];
    /// Products over a packed field use Kronecker substitution once both operands are this long.
    PACKED_KRONECKER = [AVX2: 5, PMULL: 5, PORTABLE: 3];
    /// Products over a field in digits use Kronecker substitution once both operands are this long.
    DIGITS_KRONECKER = [PORTABLE: 3];
    /// From this many digits on, two elements are multiplied, and a long r is reduced by, fast products over F_p.
    LONG_ELEMENT = [AVX2: 32, NEON: 56, PORTABLE: 90];

    // Secrets.

    /// Products modulo m < 2^30 use transforms once both operands are this long.
    SECRET_NARROW_TRANSFORM = [AVX512: 23, AVX2: 32, NEON: 40, PORTABLE: 48];
    /// Over F_2, lifting along a repeated factor takes over from divsteps above this degree.
    SECRET_BINARY_HALVING = [PORTABLE: 512];
    /// The same over F_3, and for Graeffe halving too.
    SECRET_TERNARY_HALVING = [PORTABLE: 800];
    /// The same over the other primes that fit 16-bit lanes.
    SECRET_SHORT_HALVING = [PORTABLE: 96];
    /// Frobenius lifting gives way to Newton's iteration from this characteristic on.
    SECRET_NEWTON_CHARACTERISTIC = [PORTABLE: 17];
    /// Over F_2, Itoh-Tsujii takes over from divsteps above this degree.
    SECRET_BINARY_CONJUGATE = [AVX2: 2800, PMULL: 1500, PORTABLE: 500];
    /// The same over F_3, for the conjugate norm.
    SECRET_TERNARY_CONJUGATE = [PORTABLE: 7500];
    /// The same over the other primes that fit 16-bit lanes.
    SECRET_SHORT_CONJUGATE = [PORTABLE: 1600];
    /// The same over every other modulus.
    SECRET_LONG_CONJUGATE = [PORTABLE: 8];
    /// Over F_2, divsteps jump through fast products above this degree.
    SECRET_BINARY_JUMPS = [PORTABLE: 250_000];
    /// The same over F_3.
    SECRET_TERNARY_JUMPS = [PORTABLE: 60_000];
    /// The same over the other primes that fit 16-bit lanes.
    SECRET_SHORT_JUMPS = [PORTABLE: 10_000];
    /// Divsteps in 16-bit lanes divide by an h of up to this many low terms one term at a time.
    SERIES_TERMS = [PORTABLE: 24];

    // What users ask for.

    /// For a determinant over a word prime, Euclid's algorithm beats halving up to this degree. A norm of radix k needs k times as much.
    WORD_DESCENT_DEGREE = [PORTABLE: 32];
    /// In a resultant, up to this degree one call takes all the steps that are left, and no remainder is formed.
    LAST_CALL_DEGREE = [PORTABLE: 48];
    /// Between zero divisors, fewer divisions than this are done one by one.
    LEAST_REACH = [PORTABLE: 32];
    /// In a recurrence, up to this many coefficients of a product are found as scalar products.
    FEW_COEFFICIENTS = [PORTABLE: 8];
    /// Over F_2 and F_3, factors are sorted by degree in single words up to this degree.
    TINY_FACTORING = [PORTABLE: 63];
    /// In factoring, the additions of a scaled vector that cost as much as one product modulo f.
    ROWS_PER_PRODUCT = [PORTABLE: 64];
    /// A series is divided by a Toeplitz band one coefficient at a time up to this degree of the band.
    STEPPED_DEGREE = [AVX512: 32, AVX2: 45, PORTABLE: 32];
}

/// A threshold, with a value for each kernel that it depends on.
pub struct Cutoff {
    #[cfg(any(test, ringinv_tuner))]
    pub name: &'static str,
    #[cfg(ringinv_tuner)]
    pub labels: &'static [&'static str],
    /// The last is for portable code.
    pub values: &'static [(Features, usize)],
}

impl Cutoff {
    #[inline(always)]
    pub fn get(&self) -> usize {
        #[cfg(any(test, ringinv_tuner))]
        if let Some(value) = overrides::get(self.name) {
            return value;
        }
        match self.values {
            [(_, only)] => *only,
            values => {
                let cpu = Cpu::current();
                values.iter().find(|(features, _)| cpu.has(*features)).map_or(0, |found| found.1)
            }
        }
    }

    /// Runs `work` with the cutoff moved to `value`, on every thread that it uses. Panics if it never reads the
    /// cutoff, since it then shows nothing about it.
    #[cfg(test)]
    pub fn with<T>(&self, value: usize, work: impl FnOnce() -> T) -> T {
        let (result, was_read) = overrides::with(self.name, value, work);
        assert!(was_read, "{} was moved to {value}, but never read", self.name);
        result
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_value_can_be_reached_and_every_cpu_has_one() {
        for cutoff in ALL {
            assert_eq!(cutoff.values.last().unwrap().0, Features::PORTABLE, "{}", cutoff.name);
            for (i, &(features, _)) in cutoff.values.iter().enumerate() {
                let shadowed =
                    cutoff.values[..i].iter().any(|&(earlier, _)| features.and(earlier) == features);
                assert!(!shadowed, "{}", cutoff.name);
            }
        }
    }

    #[test]
    fn a_cpu_without_an_extension_gets_the_value_of_the_kernel_that_it_runs() {
        let values = &[(Features::CLMUL512, 3), (Features::AVX2, 2), (Features::PORTABLE, 1)];
        crate::simd::at_each_level(|level| {
            let expected = match level {
                "Zen 2" | "Zen 3" | "Skylake" => 2..=2,
                "Ice Lake" => 2..=3,
                _ => 1..=1,
            };
            assert!(expected.contains(&Cutoff { name: "", values }.get()), "{level}");
        });
    }

    #[test]
    #[should_panic(expected = "CHIRP was moved to 1, but never read")]
    fn moving_a_cutoff_that_is_never_read_fails() {
        CHIRP.with(1, || NORM.get());
    }
}
