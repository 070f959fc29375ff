//! The inner loops of the transforms, compiled for each register and chosen at run time.
//!
//! Slices are packed words, a whole number of registers long. A forward pass takes and gives values below 4p, a
//! finished spectrum and every inverse pass keep them below 2p.
#![allow(unsafe_op_in_unsafe_fn)]

use super::butterflies::{LEAF, block, radix2, radix4};
use super::fold::Digits;
use super::lanes::Lanes;
use super::pointwise::{
    Rows, combine, digits, extend, graeffe, invert, multiply, multiply_in_place, multiply_two, pack,
};
use super::table::{Field, Table, Twiddle};
#[cfg(x86_kernels)]
use super::x86::{Avx2, Avx512, Ifma};
#[cfg(x86_kernels)]
use crate::kernel::cpu::usable;

/// Declares the passes as a trait, and implements it for each register.
macro_rules! kernels {
    ($passes:tt) => {
        kernels!(@declare $passes);
        kernels!(@implement PORTABLE: Portable, u64, 55, inline, $passes);
        #[cfg(x86_kernels)]
        kernels!(@implement AVX2: Narrow256, Avx2, 9, target_feature(enable = "avx2"), $passes);
        #[cfg(x86_kernels)]
        kernels!(@implement AVX512: Narrow512, Avx512, 7, target_feature(enable = "avx512f,avx512dq,avx512vl"), $passes);
        #[cfg(x86_kernels)]
        kernels!(@implement IFMA: Wide512, Ifma, 10, target_feature(enable = "avx512f,avx512vl,avx512ifma"), $passes);
    };
    (@declare {$($(#[$doc:meta])* fn $name:ident($($arg:ident: $type:ty),*) $(-> $ret:ty)? = $generic:ident $(<$flag:literal>)?;)*}) => {
        pub trait Passes: Sync {
            $($(#[$doc])* fn $name(&self, $($arg: $type),*) $(-> $ret)?;)*
        }
    };
    (@implement $kernel:ident: $unit:ident, $lanes:ty, $cost:literal, $features:meta,
     {$($(#[$doc:meta])* fn $name:ident($($arg:ident: $type:ty),*) $(-> $ret:ty)? = $generic:ident $(<$flag:literal>)?;)*}) => {
        static $kernel: Kernel = {
            struct $unit;
            impl Passes for $unit {$(
                fn $name(&self, $($arg: $type),*) $(-> $ret)? {
                    #[$features]
                    unsafe fn run($($arg: $type),*) $(-> $ret)? {
                        $generic::<$lanes $(, $flag)?>($($arg),*)
                    }
                    // SAFETY: `Kernel::narrow` and `Kernel::wide` hand this kernel out only where the CPU runs it.
                    unsafe { run($($arg),*) }
                }
            )*}
            let (count, words) = (<$lanes>::COUNT, <$lanes>::WORDS);
            Kernel { passes: &$unit, bits: <$lanes as Lanes>::BITS, per_word: count / words, leaf: LEAF * words, cost: $cost }
        };
    };
}

kernels!({
    fn forward2(table: &Table, parts: [&mut [u64]; 2], node: usize) = radix2<false>;
    fn inverse2(table: &Table, parts: [&mut [u64]; 2], node: usize) = radix2<true>;
    fn forward4(table: &Table, parts: [&mut [u64]; 4], node: usize) = radix4<false>;
    fn inverse4(table: &Table, parts: [&mut [u64]; 4], node: usize) = radix4<true>;
    fn forward_block(table: &Table, data: &mut [u64], node: usize) = block<false>;
    /// Undoes `forward_block`, but for a factor equal to the size.
    fn inverse_block(table: &Table, data: &mut [u64], node: usize) = block<true>;
    /// x = αx + βy.
    fn combine(field: &Field, x: &mut [u64], y: &[u64], alpha: Twiddle, beta: Twiddle) = combine;
    /// Packs integers up to `max` as residues. On 64-bit lanes, `max` ≥ 4p needs p > 2^32.
    fn pack(field: &Field, out: &mut [u64], words: &[u64], max: u64) = pack;
    /// out = ab/R, or out += ab/R.
    fn multiply(field: &Field, out: &mut [u64], a: &[u64], b: &[u64], accumulate: bool) = multiply;
    /// out = (ab + cd)/R.
    fn multiply_two(field: &Field, out: &mut [u64], factors: [&[u64]; 4]) = multiply_two;
    /// a = ab/R.
    fn multiply_in_place(field: &Field, a: &mut [u64], b: &[u64]) = multiply_in_place;
    /// out = (even² - x·odd²)/R on a piece of spectrum that starts at the last-level node `first_node`.
    fn graeffe(table: &Table, out: &mut [u64], even: &[u64], odd: &[u64], first_node: usize) = graeffe;
    /// x = R²/x, or false if some x is zero.
    fn invert(field: &Field, data: &mut [u64], prefixes: &mut [u64]) -> bool = invert;
    /// The mixed-radix digits of one chunk from item `start`; row i, times its scale, is modulo prime i.
    fn digits(tables: &[&Table], scales: &[Twiddle], rows: Rows, start: usize, out: &mut Digits) = digits;
    /// values = from·by, with their Shoup quotients.
    fn extend(field: &Field, values: &mut [u64], quotients: &mut [u64], from: &[u64], by: Twiddle) = extend;
});

/// The passes of one register, and its dimensions.
pub struct Kernel {
    pub passes: &'static dyn Passes,
    /// log2 R.
    pub bits: u32,
    /// Residues in a word.
    pub per_word: usize,
    /// Words in the smallest block.
    pub leaf: usize,
    /// The relative time for one point of a transform.
    pub cost: usize,
}

impl Kernel {
    /// The best kernel for primes below 2^30, if there is a vector one.
    pub fn narrow() -> Option<&'static Self> {
        #[cfg(x86_kernels)]
        if usable!(Avx2) {
            return Some(if usable!(Avx512) { &AVX512 } else { &AVX2 });
        }
        None
    }

    /// The best kernel for primes below 2^50.
    pub fn wide() -> &'static Self {
        #[cfg(x86_kernels)]
        if usable!(Avx512, "avx512ifma") {
            return &IFMA;
        }
        &PORTABLE
    }

    /// The best kernel for the prime `p`, if it is below 2^62.
    pub fn for_prime(p: u64) -> Option<&'static Self> {
        [Self::narrow(), Some(Self::wide()), Some(&PORTABLE)]
            .into_iter()
            .flatten()
            .find(|k| p >> (k.bits - 2) == 0)
    }

    /// Points in the smallest transform.
    pub fn least_size(&self) -> usize {
        self.leaf * self.per_word
    }
}

#[cfg(test)]
mod tests {
    use super::super::table::Prime;
    use super::*;
    use crate::kernel::cpu::at_each_level;
    use crate::testing::Rng;

    #[test]
    fn a_sum_of_two_products_keeps_its_bound_at_the_largest_primes() {
        let mut rng = Rng(1);
        for p in [(1 << 30) - 3071, (1 << 50) - 1791, (1 << 62) - 8703] {
            assert!(crate::integer::is_prime_word(p));
            at_each_level(|level| {
                let (kernel, len) = (Kernel::for_prime(p).unwrap(), 1024);
                let (field, bits) = (Prime::new(kernel, p, &[]).field, 64 / kernel.per_word);
                let mut draw = || [0, p, 2 * p - 1, 2 * p - 1, rng.below(2 * p)][rng.below(5) as usize];
                let values = [(); 4].map(|()| (0..len).map(|_| draw()).collect::<Vec<_>>());
                let pack = |lanes: &[u64]| lanes.iter().enumerate().map(|(i, x)| x << (i * bits)).sum();
                let packed =
                    values.each_ref().map(|v| v.chunks(kernel.per_word).map(pack).collect::<Vec<_>>());
                let mut out = vec![0; len / kernel.per_word];
                kernel.passes.multiply_two(&field, &mut out, packed.each_ref().map(|v| &v[..]));
                for i in 0..len {
                    let found = out[i / kernel.per_word] >> (i * bits % 64) & u64::MAX >> (64 - bits);
                    let ([a, b, c, d], wide) = (values.each_ref().map(|v| u128::from(v[i])), u128::from(p));
                    assert!(found < 2 * p, "{level:?}, {p}");
                    assert_eq!(
                        (u128::from(found) << kernel.bits) % wide,
                        (a * b + c * d) % wide,
                        "{level:?}"
                    );
                }
            });
        }
    }
}
