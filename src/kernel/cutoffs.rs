//! The sizes at which one algorithm gives way to another. `make tune` measures them and prints these rows.

use super::cpu::CpuLevel;

/// Declares the table: each row has a value for the portable, AVX2 and AVX-512 levels.
macro_rules! table {
    ($($(#[$doc:meta])* $name:ident = $values:expr;)*) => {
        $($(#[$doc])* pub const $name: Cutoff = Cutoff { name: stringify!($name), values: $values };)*
        #[cfg(any(test, ringinv_tuner))]
        pub const ALL: &[Cutoff] = &[$($name),*];
    };
}

table! {
    /// Products modulo m < 2^30 use transforms once both operands are this long. Sums of products share their
    /// transforms, and switch that many times sooner.
    NARROW_TRANSFORM = [48, 32, 23];
    /// The same for other word moduli.
    WORD_TRANSFORM = [200, 64, 48];
    /// The same for multiword moduli.
    MULTIWORD_TRANSFORM = [96, 24, 16];
    /// Modulo a dense h and m ≤ 2^30, products fold through a table up to this degree; a quarter of it if h is sparse.
    NARROW_TABLE = [0, 64, 64];
    /// The same for other word moduli, and without vectors.
    WORD_TABLE = [64, 64, 48];
    /// Division goes through a reciprocal once quotient and divisor are this long.
    NEWTON_DIVISION = [135, 96, 96];
    /// Without a kernel of the base's own, the half-GCD takes plain steps up to this drop in degree.
    GENERIC_EUCLID = [30, 15, 15];
    /// Over word moduli, Graeffe halving is used above this degree, and Euclid's algorithm up to it.
    WORD_HALVING = [64, 128, 90];
    /// Over F_2, Frobenius lifting is used above this degree.
    BINARY_LIFTING = [180, 1024, 1024];
    /// A radix-3 norm step is used from this degree; radix k from (k - 2)^2 times it.
    NORM = [68, 100, 140];
    /// The chirp transform is used from this degree.
    CHIRP = [200, 200, 200];
    /// Frobenius lifting gives way to Newton's iteration from this characteristic on.
    NEWTON_CHARACTERISTIC = [64, 64, 64];
    /// The fewest words in the shorter operand for which the additive FFT beats Karatsuba.
    ADDITIVE_WORDS = [1260, 850, 1400];
    /// Over F_2, sums of products use a transform once both operands are this long.
    BINARY_TRANSFORM = [28000, 20000, 40000];
    /// Over F_2, the half-GCD takes plain steps up to this drop in degree.
    BINARY_STEPS = [1000, 16000, 16000];
    /// Over F_2, a gcd is finished in plain steps from this degree down.
    BINARY_FINISH = [5000, 70000, 91000];
    /// Over F_2, the cofactor is built from both ends of the product of the matrices from this degree on.
    BOTH_ENDS_DEGREE = [750, 6000, 6000];
    /// The half-GCD takes plain steps up to this drop in degree, in 16-bit lanes.
    STEPS_SHORT = [180, 717, 717];
    /// The same in wider lanes.
    STEPS_LONG = [128, 128, 128];
    /// The same in scalar code.
    STEPS_SCALAR = [252, 128, 64];
    /// A gcd is finished in plain steps from this degree down, in 16-bit lanes.
    FINISH_SHORT = [717, 3000, 3000];
    /// The same in wider lanes.
    FINISH_LONG = [700, 490, 450];
    /// The same in scalar code.
    FINISH_SCALAR = [700, 400, 200];
    /// The largest n that is lifted to 2^k in narrow lanes and not through transforms.
    NARROW_LIFT = [19600, 16384, 16384];
    #[cfg_attr(not(any(x86_kernels, test, ringinv_tuner)), expect(dead_code))]
    /// The largest matrix that the lift to 2^k multiplies without splitting, in 8-bit lanes.
    BYTE_LEAF = [0, 128, 192];
    /// The same in 16-bit lanes.
    SHORT_LEAF = [192, 112, 112];
    /// Products over a small field of characteristic 2 use Kronecker substitution once both operands are this long.
    EVEN_TABLE_KRONECKER = [48, 17, 17];
    /// The same in odd characteristic, for each unit of the field's degree.
    ODD_TABLE_KRONECKER = [64, 14, 14];
    /// Products over a packed field use Kronecker substitution once both operands are this long.
    PACKED_KRONECKER = [3, 5, 5];
    /// Products over a field in digits use Kronecker substitution once both operands are this long.
    DIGITS_KRONECKER = [3, 3, 3];
    /// From this many digits on, two elements are multiplied, and a long r is reduced by, fast products over F_p.
    LONG_ELEMENT = [90, 32, 32];
    /// In factoring, the additions of a scaled vector that cost as much as one product modulo f.
    ROWS_PER_PRODUCT = [64, 64, 64];
    /// A series is divided by a Toeplitz band one coefficient at a time up to this degree of the band.
    STEPPED_DEGREE = [32, 45, 32];
}

/// A threshold, with a value for each of the portable, AVX2 and AVX-512 levels.
pub struct Cutoff {
    #[cfg_attr(not(any(test, ringinv_tuner)), expect(dead_code))]
    pub name: &'static str,
    pub values: [usize; 3],
}

impl Cutoff {
    #[inline]
    pub fn get(&self) -> usize {
        #[cfg(any(test, ringinv_tuner))]
        if let Some(value) = OVERRIDES.with_borrow(|all| all.iter().rfind(|o| o.0 == self.name).map(|o| o.1))
        {
            return value;
        }
        self.values[CpuLevel::current() as usize]
    }

    /// Runs `work` on this thread with the cutoff moved to `value`.
    #[cfg(any(test, ringinv_tuner))]
    pub fn with<T>(&self, value: usize, work: impl FnOnce() -> T) -> T {
        OVERRIDES.with_borrow_mut(|all| all.push((self.name, value)));
        let result = work();
        OVERRIDES.with_borrow_mut(Vec::pop);
        result
    }
}

#[cfg(any(test, ringinv_tuner))]
thread_local! {
    static OVERRIDES: std::cell::RefCell<Vec<(&'static str, usize)>> = const { std::cell::RefCell::new(Vec::new()) };
}
