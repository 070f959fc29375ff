//! The sizes at which one algorithm gives way to another.

use super::cpu::CpuLevel;

/// Declares the table: each row has a value for the portable, AVX2 and AVX-512 levels.
macro_rules! table {
    ($($(#[$doc:meta])* $name:ident = $values:expr;)*) => {
        $($(#[$doc])* pub const $name: Cutoff = Cutoff::new(stringify!($name), $values);)*
        #[cfg(any(test, ringinv_tuner))]
        pub const ALL: &[Cutoff] = &[$($name),*];
    };
}

table! {
    /// Products modulo m < 2^30 use transforms once both operands are this long.
    NARROW_TRANSFORM = [48, 16, 16];
    /// The same for other word moduli.
    WORD_TRANSFORM = [200, 32, 24];
    /// The same for multiword moduli.
    MULTIWORD_TRANSFORM = [24, 6, 4];
    /// Division goes through a reciprocal once quotient and divisor are this long.
    NEWTON_DIVISION = [48, 24, 24];
    /// Without a kernel of the base's own, the half-GCD takes plain steps up to this drop in degree.
    GENERIC_EUCLID = [30, 15, 15];
    /// Over word moduli, Graeffe halving is used above this degree, and Euclid's algorithm up to it.
    WORD_HALVING = [16, 32, 32];
    /// Over F_2, Frobenius lifting is used above this degree.
    BINARY_LIFTING = [256, 256, 256];
    /// A radix-3 norm step is used from this degree; radix k from (k - 2)^2 times it.
    NORM = [48, 200, 200];
    /// The chirp transform is used from this degree.
    CHIRP = [200, 800, 800];
    /// Frobenius lifting gives way to Newton's iteration from this characteristic on.
    NEWTON_CHARACTERISTIC = [64, 64, 64];
}

/// A threshold, with a value for each of the portable, AVX2 and AVX-512 levels.
pub struct Cutoff {
    #[cfg_attr(not(any(test, ringinv_tuner)), expect(dead_code))]
    pub name: &'static str,
    values: [usize; 3],
}

impl Cutoff {
    pub const fn new(name: &'static str, values: [usize; 3]) -> Self {
        Self { name, values }
    }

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
