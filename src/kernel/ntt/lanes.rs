//! What the transforms need from a vector register, and the scalar register that runs anywhere.
#![allow(unsafe_op_in_unsafe_fn)]

/// Residues side by side. With R = 2^`BITS`, a prime p is below R/4, and values stay below 4p.
///
/// # Safety
/// Every method needs the instruction set of its type, and each pointer must be valid for the lanes that it moves.
/// No alignment is required.
pub trait Lanes: Copy {
    const COUNT: usize;
    /// The size of the register in words.
    const WORDS: usize;
    const BITS: u32;

    unsafe fn splat(value: u64) -> Self;
    /// Lane i is item `index` + i mod `period` of the packed array `items`.
    unsafe fn repeat(items: *const u64, index: usize, period: usize) -> Self;
    unsafe fn store(self, to: *mut u64);
    /// The low and the high 32 bits of `COUNT` words.
    unsafe fn halves(words: *const u64) -> (Self, Self);
    /// Stores each lane as a whole word.
    unsafe fn store_words(self, words: *mut u64);

    unsafe fn add(self, other: Self) -> Self;
    unsafe fn sub(self, other: Self) -> Self;
    unsafe fn min(self, other: Self) -> Self;
    /// The product modulo R.
    unsafe fn low(self, other: Self) -> Self;
    /// Shoup's product with `w` < p, in 0..2p, given `quotient` = ⌊wR/p⌋.
    unsafe fn shoup(self, w: Self, quotient: Self, p: Self) -> Self;
    /// Montgomery's product over R of two values below 2p, in 0..2p, given `inverse` = 1/p modulo R.
    unsafe fn montgomery(self, other: Self, p: Self, inverse: Self) -> Self;
    /// The same for ab + cd with one reduction, in 0..3p.
    unsafe fn montgomery_sum(factors: [Self; 4], p: Self, inverse: Self) -> Self;

    /// The perfect shuffle of two registers.
    unsafe fn zip(self, other: Self) -> (Self, Self);
    unsafe fn unzip(self, other: Self) -> (Self, Self);

    #[inline(always)]
    unsafe fn load(from: *const u64) -> Self {
        Self::repeat(from, 0, Self::COUNT)
    }

    /// Takes a value below 2·`bound` to one below `bound`.
    #[inline(always)]
    unsafe fn reduce(self, bound: Self) -> Self {
        self.min(self.sub(bound))
    }
}

#[inline(always)]
fn high(a: u64, b: u64) -> u64 {
    ((u128::from(a) * u128::from(b)) >> 64) as u64
}

impl Lanes for u64 {
    const COUNT: usize = 1;
    const WORDS: usize = 1;
    const BITS: u32 = 64;

    #[inline(always)]
    unsafe fn splat(value: u64) -> Self {
        value
    }
    #[inline(always)]
    unsafe fn repeat(items: *const u64, index: usize, _: usize) -> Self {
        *items.add(index)
    }
    #[inline(always)]
    unsafe fn store(self, to: *mut u64) {
        *to = self;
    }
    #[inline(always)]
    unsafe fn halves(words: *const u64) -> (Self, Self) {
        (*words & 0xffff_ffff, *words >> 32)
    }
    #[inline(always)]
    unsafe fn store_words(self, words: *mut u64) {
        *words = self;
    }
    #[inline(always)]
    unsafe fn add(self, other: Self) -> Self {
        self.wrapping_add(other)
    }
    #[inline(always)]
    unsafe fn sub(self, other: Self) -> Self {
        self.wrapping_sub(other)
    }
    #[inline(always)]
    unsafe fn min(self, other: Self) -> Self {
        std::hint::select_unpredictable(self < other, self, other)
    }
    #[inline(always)]
    unsafe fn low(self, other: Self) -> Self {
        self.wrapping_mul(other)
    }
    #[inline(always)]
    unsafe fn shoup(self, w: Self, quotient: Self, p: Self) -> Self {
        self.low(w).sub(high(self, quotient).low(p))
    }
    #[inline(always)]
    unsafe fn montgomery(self, other: Self, p: Self, inverse: Self) -> Self {
        (high(self, other) + p).sub(high(self.low(other).low(inverse), p))
    }
    #[inline(always)]
    unsafe fn montgomery_sum([a, b, c, d]: [Self; 4], p: Self, inverse: Self) -> Self {
        let sum = u128::from(a) * u128::from(b) + u128::from(c) * u128::from(d);
        ((sum >> 64) as u64 + p).sub(high((sum as u64).low(inverse), p))
    }
    #[inline(always)]
    unsafe fn zip(self, other: Self) -> (Self, Self) {
        (self, other)
    }
    #[inline(always)]
    unsafe fn unzip(self, other: Self) -> (Self, Self) {
        (self, other)
    }
}
