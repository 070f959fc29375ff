//! The tokens that run anywhere, in plain Rust.

use std::array;
use std::ops::{BitAnd, BitXor};

use super::{Bitwise, Carryless, Dot, Fused, Modular, Shorts, Simd};

/// The token that ends each family.
pub mod family {
    pub type Loops = super::Word;
    pub type Bitwise = super::TwoWords;
    pub type Carryless = super::TwoWords;
    pub type CarrylessPair = super::TwoWords;
    pub type Narrow = super::Word;
    pub type Fused = super::Word;
    pub type Shorts = super::EightShorts;
    /// Not every CPU multiplies bytes side by side.
    pub type ByteDots = super::EightShorts;
    pub type ShortDots = super::EightShorts;
}

/// An array that stands for a register of 128 bits. Where the CPU has one, the compiler may use it.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Array<T, const N: usize>([T; N]);

impl<T: Copy, const N: usize> Array<T, N> {
    #[inline(always)]
    fn with(self, other: Self, operation: impl Fn(T, T) -> T) -> Self {
        Self(array::from_fn(|i| operation(self.0[i], other.0[i])))
    }
}

impl<T: Copy + BitXor<Output = T>, const N: usize> BitXor for Array<T, N> {
    type Output = Self;

    #[inline(always)]
    fn bitxor(self, other: Self) -> Self {
        self.with(other, T::bitxor)
    }
}

impl<T: Copy + BitAnd<Output = T>, const N: usize> BitAnd for Array<T, N> {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        self.with(other, T::bitand)
    }
}

macro_rules! tokens {
    ($($name:ident: $register:ty;)*) => {$(
        #[derive(Clone, Copy, Default)]
        pub struct $name;

        // SAFETY: the register is one or two words of integers, and no special instruction is used.
        unsafe impl Simd for $name {
            type Register = $register;

            #[inline]
            fn enter<R>(self, work: impl FnOnce() -> R) -> R {
                work()
            }
        }
    )*};
}

type Two = Array<u64, 2>;
type Eight = Array<u16, 8>;

tokens! {
    Word: u64;
    TwoWords: Two;
    EightShorts: Eight;
}

#[inline(always)]
fn high_product(a: u64, b: u64) -> u64 {
    ((u128::from(a) * u128::from(b)) >> 64) as u64
}

impl Word {
    /// [`Modular::montgomery`] for a sum `t` that is already formed.
    #[inline(always)]
    pub fn montgomery_parts(t: u128, p: u64, inverse: u64) -> [u64; 2] {
        [(t >> 64) as u64, high_product((t as u64).wrapping_mul(inverse), p)]
    }
}

impl Modular for Word {
    type Lane = u64;
    const BITS: u32 = 64;

    #[inline(always)]
    fn splat(self, value: u64) -> u64 {
        value
    }

    #[inline(always)]
    fn repeat(self, items: &[u64], _period: usize) -> u64 {
        items[0]
    }

    #[inline(always)]
    fn load_halves(self, words: &[u64]) -> [u64; 2] {
        [words[0] & 0xffff_ffff, words[0] >> 32]
    }

    #[inline(always)]
    fn zip(self, a: u64, b: u64) -> [u64; 2] {
        [a, b]
    }

    #[inline(always)]
    fn unzip(self, a: u64, b: u64) -> [u64; 2] {
        [a, b]
    }

    #[inline(always)]
    fn add(self, a: u64, b: u64) -> u64 {
        a.wrapping_add(b)
    }

    #[inline(always)]
    fn sub(self, a: u64, b: u64) -> u64 {
        a.wrapping_sub(b)
    }

    #[inline(always)]
    fn min(self, a: u64, b: u64) -> u64 {
        std::hint::select_unpredictable(a < b, a, b)
    }

    #[inline(always)]
    fn mul_low(self, a: u64, b: u64) -> u64 {
        a.wrapping_mul(b)
    }

    #[inline(always)]
    fn shoup(self, x: u64, w: u64, quotient: u64, p: u64) -> u64 {
        x.wrapping_mul(w).wrapping_sub(high_product(x, quotient).wrapping_mul(p))
    }

    #[inline(always)]
    fn montgomery<const N: usize>(self, a: [u64; N], b: [u64; N], p: u64, inverse: u64) -> [u64; 2] {
        let mut sum = 0;
        for i in 0..N {
            sum += u128::from(a[i]) * u128::from(b[i]);
        }
        Self::montgomery_parts(sum, p, inverse)
    }
}

const LOW_52: u64 = (1 << 52) - 1;

impl Fused for Word {
    #[inline(always)]
    fn add_low_product(self, sum: u64, a: u64, b: u64) -> u64 {
        sum.wrapping_add(a.wrapping_mul(b) & LOW_52)
    }

    #[inline(always)]
    fn add_high_product(self, sum: u64, a: u64, b: u64) -> u64 {
        sum.wrapping_add(high_product(a << 12, b & LOW_52))
    }

    #[inline(always)]
    fn mul_words(self, a: u64, b: u64) -> u64 {
        a.wrapping_mul(b)
    }

    #[inline(always)]
    fn shift_right<const BITS: u32>(self, value: u64) -> u64 {
        value >> BITS
    }
}

impl Bitwise for Word {
    #[inline(always)]
    fn splat(self, word: u64) -> u64 {
        word
    }

    #[inline(always)]
    fn shl(self, value: u64, bits: i32) -> u64 {
        value << bits
    }

    #[inline(always)]
    fn shr(self, value: u64, bits: i32) -> u64 {
        value >> bits
    }

    #[inline(always)]
    fn raise(self, value: u64, _below: u64, _words: usize) -> u64 {
        value
    }
}

impl Bitwise for TwoWords {
    #[inline(always)]
    fn splat(self, word: u64) -> Two {
        Array([word; 2])
    }

    #[inline(always)]
    fn shl(self, value: Two, bits: i32) -> Two {
        Array([value.0[0] << bits, value.0[1] << bits])
    }

    #[inline(always)]
    fn shr(self, value: Two, bits: i32) -> Two {
        Array([value.0[0] >> bits, value.0[1] >> bits])
    }

    #[inline(always)]
    fn raise(self, value: Two, below: Two, _words: usize) -> Two {
        Array([below.0[1], value.0[0]])
    }
}

impl Carryless for TwoWords {
    const IN_HARDWARE: bool = false;

    #[inline(always)]
    fn load_partial(self, from: &[u64]) -> Two {
        Array([*from.first().unwrap_or(&0), *from.get(1).unwrap_or(&0)])
    }

    #[inline(always)]
    fn store_partial(self, to: &mut [u64], value: Two) {
        match to {
            [] => {}
            [low] => *low = value.0[0],
            [low, high, ..] => [*low, *high] = value.0,
        }
    }

    #[inline(always)]
    fn clmul<const WHICH: i32>(self, a: Two, b: Two) -> Two {
        let product = self.word_product(a.0[WHICH as usize & 1], b.0[WHICH as usize >> 4]);
        Array([product as u64, (product >> 64) as u64])
    }

    #[inline(always)]
    fn repeat_pair(self, value: Two, _index: usize) -> Two {
        value
    }

    #[inline(always)]
    fn unpack(self, a: Two, b: Two) -> [Two; 2] {
        [Array([a.0[0], b.0[0]]), Array([a.0[1], b.0[1]])]
    }

    #[inline(always)]
    fn zip(self, a: Two, b: Two) -> [Two; 2] {
        self.unpack(a, b)
    }

    /// Integer products of every fourth bit. A column sums at most 15 ones, so its carries stay in the gap
    /// above it, once the low four bits of `a` are taken apart.
    #[inline(never)]
    fn word_product(self, a: u64, b: u64) -> u128 {
        const COMB: u128 = u128::MAX / 15;
        let tooth = |word: u64, i: usize| u128::from(word & (COMB as u64) << (i % 4));
        let mut product = 0;
        for i in 0..4 {
            let mut column = 0;
            for j in 0..4 {
                column ^= tooth(a & !15, j) * tooth(b, 4 + i - j);
            }
            product ^= (column & COMB << i) ^ (u128::from(a & 15) * tooth(b, i));
        }
        product
    }

    #[inline(always)]
    fn word_dot(self, a: [u64; 2], b: [u64; 2]) -> u128 {
        self.word_product(a[0], b[0]) ^ self.word_product(a[1], b[1])
    }
}

/// The high half of a signed product. The methods that use it are not inlined, since in a loop the compiler no longer
/// sees that this is one vector instruction.
#[inline(always)]
fn signed_high(a: u16, b: u16) -> u16 {
    ((i32::from(a as i16) * i32::from(b as i16)) >> 16) as u16
}

impl Shorts for EightShorts {
    #[inline(always)]
    fn splat(self, value: i16) -> Eight {
        Array([value as u16; 8])
    }

    #[inline(always)]
    fn add(self, a: Eight, b: Eight) -> Eight {
        a.with(b, u16::wrapping_add)
    }

    #[inline(always)]
    fn mul_low(self, a: Eight, b: Eight) -> Eight {
        a.with(b, u16::wrapping_mul)
    }

    #[inline(never)]
    fn mul_rounded(self, a: Eight, b: Eight) -> Eight {
        // Twice the high half, and the top two bits of the low half, rounded.
        let carry = self.mul_low(a, b).with(a, |low, _| ((low >> 14) + 1) >> 1);
        a.with(b, signed_high).with(carry, |high, carry| (high << 1).wrapping_add(carry))
    }

    #[inline(never)]
    fn add_products(self, sums: Eight, a: Eight, b: Eight) -> Eight {
        let product = |i: usize| (i32::from(a.0[i] as i16) * i32::from(b.0[i] as i16)) as u32;
        let mut lanes = [0u32; 4];
        self.store(&mut lanes, sums);
        for (i, lane) in lanes.iter_mut().enumerate() {
            *lane = lane.wrapping_add(product(2 * i).wrapping_add(product(2 * i + 1)));
        }
        self.load(&lanes)
    }

    #[inline(always)]
    fn prepare(self, [alpha, beta, gamma]: [i16; 3]) -> [Eight; 3] {
        [self.splat(alpha), self.splat(beta), self.splat(gamma)]
    }

    /// The high and low halves of the products are summed apart, so that every operation is on 16 bits.
    #[inline(never)]
    fn combine(self, factors: [Eight; 3], operands: [Eight; 3], m: Eight, inverse: Eight) -> Eight {
        let mut low = operands[0].with(factors[0], u16::wrapping_mul);
        let mut high = operands[0].with(factors[0], signed_high);
        for i in 1..3 {
            let before = low;
            low = low.with(operands[i].with(factors[i], u16::wrapping_mul), u16::wrapping_add);
            let carry = low.with(before, |after, before| u16::from(after < before));
            high =
                Shorts::add(self, Shorts::add(self, high, carry), operands[i].with(factors[i], signed_high));
        }
        self.sub(high, low.with(inverse, u16::wrapping_mul).with(m, signed_high))
    }
}

impl Dot for EightShorts {
    type Lane = u16;
    const BITS: u32 = 16;
    const GROUP: usize = 1;
    const SUMS: usize = 6;

    #[inline(always)]
    fn add(self, a: Eight, b: Eight) -> Eight {
        a.with(b, u16::wrapping_add)
    }

    #[inline(always)]
    fn sub(self, a: Eight, b: Eight) -> Eight {
        a.with(b, u16::wrapping_sub)
    }

    #[inline(always)]
    fn repeat_group(self, factors: &[u16]) -> Eight {
        Array([factors[0]; 8])
    }

    #[inline(always)]
    fn add_dots(self, sum: Eight, a: Eight, factors: Eight) -> Eight {
        Shorts::add(self, sum, self.mul_low(a, factors))
    }

    #[inline(always)]
    fn merge(self, sums: [Eight; 4]) -> Eight {
        sums[0]
    }
}
