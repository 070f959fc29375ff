//! What kernels may ask of a token. Every method is safe: one that reaches memory checks its bounds.

use std::ops::{BitAnd, BitXor};

use super::Lane;

/// The most words in a register.
pub const MAX_WORDS: usize = 8;

/// Proof that the CPU has one kind of register, and the moves between it and memory.
///
/// # Safety
/// A `Register` is plain bits, a power of two from one to [`MAX_WORDS`] words, and any value of it may be used
/// once a `Self` exists.
pub unsafe trait Simd: Copy + Send + Sync {
    type Register: Copy + Send + Sync + BitXor<Output = Self::Register> + BitAnd<Output = Self::Register>;
    const WORDS: usize = size_of::<Self::Register>() / 8;

    /// Runs `work` compiled for these instructions. Kernels call it through [`compiled!`](super::compiled).
    fn enter<R>(self, work: impl FnOnce() -> R) -> R;

    #[inline(always)]
    fn zero(self) -> Self::Register {
        self.load(&[0u64; MAX_WORDS])
    }

    /// The register at the start of `from`, at any alignment.
    #[inline(always)]
    fn load<L: Lane>(self, from: &[L]) -> Self::Register {
        assert!(from.len() >= size_of::<Self::Register>() / size_of::<L>());
        // SAFETY: the slice is long enough, and any bits are a register.
        unsafe { from.as_ptr().cast::<Self::Register>().read_unaligned() }
    }

    /// Writes a register at the start of `to`, at any alignment.
    #[inline(always)]
    fn store<L: Lane>(self, to: &mut [L], value: Self::Register) {
        assert!(to.len() >= size_of::<Self::Register>() / size_of::<L>());
        // SAFETY: the slice is long enough, and any bits are lanes.
        unsafe { to.as_mut_ptr().cast::<Self::Register>().write_unaligned(value) }
    }

    /// The whole registers in aligned `words`.
    #[inline(always)]
    fn registers(self, words: &[u64]) -> &[Self::Register] {
        assert!(words.as_ptr().cast::<Self::Register>().is_aligned());
        // SAFETY: the start is aligned, the length is rounded down, and any words are a register.
        unsafe { std::slice::from_raw_parts(words.as_ptr().cast(), words.len() / Self::WORDS) }
    }

    /// The whole registers in aligned `words`.
    #[inline(always)]
    fn registers_mut(self, words: &mut [u64]) -> &mut [Self::Register] {
        assert!(words.as_ptr().cast::<Self::Register>().is_aligned());
        // SAFETY: as in `registers`, and any register is valid words.
        unsafe { std::slice::from_raw_parts_mut(words.as_mut_ptr().cast(), words.len() / Self::WORDS) }
    }
}

/// Bits in the words of a register.
pub trait Bitwise: Simd {
    fn splat(self, word: u64) -> Self::Register;
    /// Each word shifted left by 0..64 bits.
    fn shl(self, value: Self::Register, bits: i32) -> Self::Register;
    /// Each word shifted right by 0..64 bits.
    fn shr(self, value: Self::Register, bits: i32) -> Self::Register;
    /// `value` moved up by 1..`WORDS` words, with the top words of `below` moving in.
    fn raise(self, value: Self::Register, below: Self::Register, words: usize) -> Self::Register;

    /// The whole register, of at least two words, one bit lower.
    #[inline(always)]
    fn halved(self, value: Self::Register) -> Self::Register {
        self.shr(value, 1) ^ self.shl(self.raise(self.zero(), value, Self::WORDS - 1), 63)
    }

    /// Bit j of the result is bit `bit` of word j.
    #[inline(always)]
    fn gather_bits(self, value: Self::Register, bit: i32) -> u64 {
        let mut words = [0u64; MAX_WORDS];
        self.store(&mut words, value);
        words[..Self::WORDS].iter().rfold(0, |bits, word| bits << 1 | word >> bit & 1)
    }

    /// Word j is bit j of `bits`.
    #[inline(always)]
    fn spread_bits(self, bits: u64) -> Self::Register {
        self.load(&std::array::from_fn::<u64, MAX_WORDS, _>(|j| bits >> j & 1))
    }

    /// A function of three bits, given both as a formula and as its truth table. Kernels call it through
    /// [`logic!`](super::logic).
    #[inline(always)]
    fn logic<const TABLE: i32>(
        self,
        operands: [Self::Register; 3],
        formula: impl FnOnce([Self::Register; 3]) -> Self::Register,
    ) -> Self::Register {
        formula(operands)
    }
}

/// Polynomials over F_2 in the words of a register. A *pair* is two neighbouring words, the first at an even index.
pub trait Carryless: Bitwise {
    /// Whether a product of words is one instruction.
    const IN_HARDWARE: bool = true;

    /// The first words of `from`, padded with zeros.
    fn load_partial(self, from: &[u64]) -> Self::Register;
    /// Writes as many words as fit.
    fn store_partial(self, to: &mut [u64], value: Self::Register);

    /// In each pair, the product of word `WHICH & 1` of `a` and word `WHICH >> 4` of `b`.
    fn clmul<const WHICH: i32>(self, a: Self::Register, b: Self::Register) -> Self::Register;
    /// Pair `index` of `value` in every pair.
    fn repeat_pair(self, value: Self::Register, index: usize) -> Self::Register;
    /// In each pair, the low words of `a` and `b`; then their high words.
    fn unpack(self, a: Self::Register, b: Self::Register) -> [Self::Register; 2];
    /// The words of `a` and `b` in turn.
    fn zip(self, a: Self::Register, b: Self::Register) -> [Self::Register; 2];

    /// The product of two words.
    fn word_product(self, a: u64, b: u64) -> u128;
    /// a₀·b₀ + a₁·b₁.
    fn word_dot(self, a: [u64; 2], b: [u64; 2]) -> u128;
}

/// Residues modulo an odd p, one in each lane. R is 2^`BITS`, and every factor of a product is below R.
pub trait Modular: Simd {
    type Lane: Lane;
    const BITS: u32;
    const LANES: usize = size_of::<Self::Register>() / size_of::<Self::Lane>();

    /// The low bits of `value` in every lane.
    fn splat(self, value: u64) -> Self::Register;
    /// Lane i is item i mod `period`, which is a power of two up to `LANES`.
    fn repeat(self, items: &[Self::Lane], period: usize) -> Self::Register;
    /// The low and the high 32 bits of the first `LANES` words.
    fn load_halves(self, words: &[u64]) -> [Self::Register; 2];
    /// The lanes of `a` and `b` in turn.
    fn zip(self, a: Self::Register, b: Self::Register) -> [Self::Register; 2];
    /// Undoes `zip`.
    fn unzip(self, a: Self::Register, b: Self::Register) -> [Self::Register; 2];

    /// The sum, which wraps around with the lane.
    fn add(self, a: Self::Register, b: Self::Register) -> Self::Register;
    /// The difference, likewise.
    fn sub(self, a: Self::Register, b: Self::Register) -> Self::Register;
    fn min(self, a: Self::Register, b: Self::Register) -> Self::Register;
    /// The product modulo R.
    fn mul_low(self, a: Self::Register, b: Self::Register) -> Self::Register;

    /// Shoup's product of `x` and `w` < p < R/2, in 0..2p, given `quotient` = ⌊wR/p⌋.
    fn shoup(
        self,
        x: Self::Register,
        w: Self::Register,
        quotient: Self::Register,
        p: Self::Register,
    ) -> Self::Register;

    /// Montgomery's reduction of t = Σ a_i·b_i < R², given `inverse` = 1/p modulo R. It gives ⌊t/R⌋ and a value
    /// below p, whose difference is t/R modulo p.
    fn montgomery<const N: usize>(
        self,
        a: [Self::Register; N],
        b: [Self::Register; N],
        p: Self::Register,
        inverse: Self::Register,
    ) -> [Self::Register; 2];

    /// Takes a value below 2·`bound` to one below `bound`.
    #[inline(always)]
    fn reduce(self, value: Self::Register, bound: Self::Register) -> Self::Register {
        self.min(value, self.sub(value, bound))
    }

    /// Writes each lane as a word of its own.
    #[inline(always)]
    fn store_words(self, words: &mut [u64], value: Self::Register) {
        if Self::LANES == Self::WORDS {
            return self.store(words, value);
        }
        let [low, high] = self.zip(value, self.zero());
        self.store(words, low);
        self.store(&mut words[Self::WORDS..], high);
    }
}

/// Lanes of a word, with products of their low 52 bits that add to a sum.
pub trait Fused: Modular<Lane = u64> {
    /// `sum` plus the low 52 bits of the product.
    fn add_low_product(self, sum: Self::Register, a: Self::Register, b: Self::Register) -> Self::Register;
    /// `sum` plus the high 52 bits of the product.
    fn add_high_product(self, sum: Self::Register, a: Self::Register, b: Self::Register) -> Self::Register;
    /// The product of the whole lanes, modulo 2^64.
    fn mul_words(self, a: Self::Register, b: Self::Register) -> Self::Register;
    fn shift_right<const BITS: u32>(self, value: Self::Register) -> Self::Register;
}

/// Signed 16-bit lanes.
pub trait Shorts: Simd {
    fn splat(self, value: i16) -> Self::Register;
    /// The sum modulo 2^16.
    fn add(self, a: Self::Register, b: Self::Register) -> Self::Register;
    /// The product modulo 2^16.
    fn mul_low(self, a: Self::Register, b: Self::Register) -> Self::Register;
    /// ⌊ab/2^15 + 1/2⌋, where `b` is not -2^15.
    fn mul_rounded(self, a: Self::Register, b: Self::Register) -> Self::Register;

    /// Adds the whole products of `a` and `b` to the 32-bit lanes of `sums`, two to each.
    fn add_products(self, sums: Self::Register, a: Self::Register, b: Self::Register) -> Self::Register;

    /// The sum of the signed 32-bit lanes.
    #[inline(always)]
    fn total(self, sums: Self::Register) -> i64 {
        let mut lanes = [0u32; 2 * MAX_WORDS];
        self.store(&mut lanes, sums);
        lanes[..2 * Self::WORDS].iter().fold(0, |total, &lane| total + i64::from(lane as i32))
    }

    /// Prepares [α, β, γ], each at most m/2 in size.
    fn prepare(self, factors: [i16; 3]) -> [Self::Register; 3];

    /// (α·x + β·y + γ·z)/2^16 modulo m, given `inverse` = 1/m modulo 2^16. Lane i + 1 of z must be lane i of y.
    ///
    /// m is odd and at most 2^16/3, and the operands and the result lie strictly between -m and m.
    /// The sum is below 1.5·m² in size, which Montgomery's reduction takes below 1.5·m²/2^16 + m/2 ≤ m.
    fn combine(
        self,
        factors: [Self::Register; 3],
        operands: [Self::Register; 3],
        m: Self::Register,
        inverse: Self::Register,
    ) -> Self::Register;
}

/// Integers modulo a power of two in 8-bit or 16-bit lanes. A *group* is `GROUP` neighbouring lanes, whose
/// products one instruction sums.
pub trait Dot: Simd {
    type Lane: Lane;
    const LANES: usize = size_of::<Self::Register>() / size_of::<Self::Lane>();
    /// The most bits in a lane of the factors, and the low bits of a sum of products that are right.
    const BITS: u32;
    /// 1, 2 or 4.
    const GROUP: usize;
    /// How many sets of `GROUP` running sums the register file holds: at most 12.
    const SUMS: usize;

    fn add(self, a: Self::Register, b: Self::Register) -> Self::Register;
    fn sub(self, a: Self::Register, b: Self::Register) -> Self::Register;
    /// The first `GROUP` lanes of `factors` in every group.
    fn repeat_group(self, factors: &[Self::Lane]) -> Self::Register;
    /// Adds to each group of `sum`, taken as one integer, the dot product of that group of `a` and `factors`.
    fn add_dots(self, sum: Self::Register, a: Self::Register, factors: Self::Register) -> Self::Register;
    /// Lane r of each group is the lowest lane of that group of `sums[r]`.
    fn merge(self, sums: [Self::Register; 4]) -> Self::Register;
}
