//! The vector instructions that carry-less arithmetic needs, so that each algorithm is written once for all widths.

use std::ops::BitXor;

#[cfg(x86_kernels)]
use super::x86::{Xmm, Ymm, Zmm};

/// The most words in a vector.
pub const WIDEST: usize = 8;

/// Proof that the CPU has one family of instructions. A lane is a pair of words.
///
/// # Safety
/// `V` is exactly `WORDS` words, with no invalid values, and any of them may be used once a `Self` exists.
pub unsafe trait Lanes: Copy + Send + Sync {
    type V: Copy + Send + Sync + BitXor<Output = Self::V>;
    const WORDS: usize;

    /// Runs `work`, which must be `#[inline(always)]`, compiled for these instructions.
    fn enter<R>(self, work: impl FnOnce() -> R) -> R;

    fn splat(self, word: u64) -> Self::V;
    /// The first words of `from`, padded with zeros.
    fn load(self, from: &[u64]) -> Self::V;
    /// Writes as many words as fit.
    fn store(self, to: &mut [u64], v: Self::V);

    /// In each lane, the product of word `WHICH & 1` of `a` and word `WHICH >> 4` of `b`.
    fn clmul<const WHICH: i32>(self, a: Self::V, b: Self::V) -> Self::V;
    /// Lane `index` of `v` in every lane.
    fn lane(self, v: Self::V, index: usize) -> Self::V;
    /// In each lane, the low words of `a` and `b`; then their high words.
    fn unpack(self, a: Self::V, b: Self::V) -> [Self::V; 2];
    /// The words of `a` and `b` in turn.
    fn zip(self, a: Self::V, b: Self::V) -> [Self::V; 2];
    /// `v` moved up by 1..`WORDS` words, with the top words of `below` moving in.
    fn raise(self, v: Self::V, below: Self::V, words: usize) -> Self::V;
    /// Each word shifted left.
    fn shl(self, v: Self::V, bits: i32) -> Self::V;
    /// Each word shifted right.
    fn shr(self, v: Self::V, bits: i32) -> Self::V;

    /// The product of two words.
    fn word(self, a: u64, b: u64) -> u128;
    /// a₀·b₀ + a₁·b₁.
    fn dot(self, a: [u64; 2], b: [u64; 2]) -> u128;

    /// Views aligned words as vectors.
    #[inline(always)]
    fn vectors(self, words: &[u64]) -> &[Self::V] {
        assert!(words.as_ptr().cast::<Self::V>().is_aligned());
        // SAFETY: the start is aligned, the length is rounded down, and any words are a valid vector.
        unsafe { std::slice::from_raw_parts(words.as_ptr().cast(), words.len() / Self::WORDS) }
    }

    /// Views aligned words as vectors.
    #[inline(always)]
    fn vectors_mut(self, words: &mut [u64]) -> &mut [Self::V] {
        assert!(words.as_ptr().cast::<Self::V>().is_aligned());
        // SAFETY: as in `vectors`, and any vector is valid words.
        unsafe { std::slice::from_raw_parts_mut(words.as_mut_ptr().cast(), words.len() / Self::WORDS) }
    }
}

/// The widest instructions that may be used.
#[derive(Clone, Copy)]
pub enum Machine {
    Portable(Portable),
    #[cfg(x86_kernels)]
    Xmm(Xmm),
    #[cfg(x86_kernels)]
    Ymm(Ymm),
    #[cfg(x86_kernels)]
    Zmm(Zmm),
}

impl Machine {
    #[inline]
    pub fn current() -> Self {
        #[cfg(x86_kernels)]
        if let Some(machine) = super::x86::detect() {
            return machine;
        }
        Self::Portable(Portable)
    }
}

/// Evaluates `$body` with `$m` bound to the [`Lanes`] of a [`Machine`].
macro_rules! on_machine {
    ($machine:expr, $m:ident => $body:expr) => {
        match $machine {
            $crate::kernel::clmul::lanes::Machine::Portable($m) => $body,
            #[cfg(x86_kernels)]
            $crate::kernel::clmul::lanes::Machine::Xmm($m) => $body,
            #[cfg(x86_kernels)]
            $crate::kernel::clmul::lanes::Machine::Ymm($m) => $body,
            #[cfg(x86_kernels)]
            $crate::kernel::clmul::lanes::Machine::Zmm($m) => $body,
        }
    };
}
pub(crate) use on_machine;

/// Evaluates `$body` compiled for the instructions of `$m`. What it calls must be `#[inline(always)]`.
macro_rules! compiled_for {
    ($m:ident, $body:expr) => {
        $m.enter(
            #[inline(always)]
            || $body,
        )
    };
}
pub(crate) use compiled_for;

/// Plain Rust, on one lane.
#[derive(Clone, Copy)]
pub struct Portable;

#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Pair([u64; 2]);

impl BitXor for Pair {
    type Output = Self;

    #[inline(always)]
    fn bitxor(self, other: Self) -> Self {
        Self([self.0[0] ^ other.0[0], self.0[1] ^ other.0[1]])
    }
}

// SAFETY: a pair is two words, and no special instruction is used.
unsafe impl Lanes for Portable {
    type V = Pair;
    const WORDS: usize = 2;

    #[inline]
    fn enter<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }

    #[inline(always)]
    fn splat(self, word: u64) -> Pair {
        Pair([word; 2])
    }

    #[inline(always)]
    fn load(self, from: &[u64]) -> Pair {
        Pair([*from.first().unwrap_or(&0), *from.get(1).unwrap_or(&0)])
    }

    #[inline(always)]
    fn store(self, to: &mut [u64], v: Pair) {
        match to {
            [] => {}
            [low] => *low = v.0[0],
            [low, high, ..] => [*low, *high] = v.0,
        }
    }

    #[inline(always)]
    fn clmul<const WHICH: i32>(self, a: Pair, b: Pair) -> Pair {
        let product = self.word(a.0[WHICH as usize & 1], b.0[WHICH as usize >> 4]);
        Pair([product as u64, (product >> 64) as u64])
    }

    #[inline(always)]
    fn lane(self, v: Pair, _index: usize) -> Pair {
        v
    }

    #[inline(always)]
    fn unpack(self, a: Pair, b: Pair) -> [Pair; 2] {
        [Pair([a.0[0], b.0[0]]), Pair([a.0[1], b.0[1]])]
    }

    #[inline(always)]
    fn zip(self, a: Pair, b: Pair) -> [Pair; 2] {
        self.unpack(a, b)
    }

    #[inline(always)]
    fn raise(self, v: Pair, below: Pair, _words: usize) -> Pair {
        Pair([below.0[1], v.0[0]])
    }

    #[inline(always)]
    fn shl(self, v: Pair, bits: i32) -> Pair {
        Pair([v.0[0] << bits, v.0[1] << bits])
    }

    #[inline(always)]
    fn shr(self, v: Pair, bits: i32) -> Pair {
        Pair([v.0[0] >> bits, v.0[1] >> bits])
    }

    /// Integer products of every fourth bit. A column sums at most 15 ones, so its carries stay in the gap
    /// above it, once the low four bits of `a` are taken apart.
    #[inline(never)]
    fn word(self, a: u64, b: u64) -> u128 {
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
    fn dot(self, a: [u64; 2], b: [u64; 2]) -> u128 {
        self.word(a[0], b[0]) ^ self.word(a[1], b[1])
    }
}
