//! The three sizes of lane in which a transform can run.

use crate::simd::{Modular, dispatch};

/// The registers in the smallest block, which is finished without leaving them.
pub const LEAF: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
// A whole word, so that the tables that hold one have no padding.
#[repr(u64)]
pub enum Precision {
    /// 32 bits, in vectors.
    Narrow,
    /// 52 bits, in vectors.
    Fused,
    /// 64 bits, one at a time.
    Word,
}

/// Evaluates `$body` with `$token` bound to the [`Modular`] token of an available [`Precision`].
macro_rules! in_precision {
    ($precision:expr, $token:ident => $body:expr) => {
        match $precision {
            $crate::kernel::ntt::precision::Precision::Narrow => $crate::simd::dispatch!(Narrow, $token => $body),
            $crate::kernel::ntt::precision::Precision::Fused => $crate::simd::dispatch!(Fused, $token => $body),
            $crate::kernel::ntt::precision::Precision::Word => {
                let $token = $crate::simd::portable::Word;
                $body
            }
        }
    };
}
pub(super) use in_precision;

fn lanes_of<S: Modular>(_: S) -> usize {
    S::LANES
}

impl Precision {
    pub const COUNT: usize = 3;

    /// The narrow precision, if this CPU has vectors for it.
    #[inline]
    pub fn narrow() -> Option<Self> {
        (dispatch!(Narrow, s => lanes_of(s)) > 1).then_some(Self::Narrow)
    }

    /// The best precision for primes below 2^50.
    #[inline]
    pub fn wide() -> Self {
        if Self::Fused.lanes() > 1 { Self::Fused } else { Self::Word }
    }

    /// The best precision for the prime `p`, if it is below 2^62. Values up to 4p must fit.
    #[inline]
    pub fn for_prime(p: u64) -> Option<Self> {
        let available = [Self::narrow(), Some(Self::wide()), Some(Self::Word)];
        available.into_iter().flatten().find(|precision| p >> (precision.bits() - 2) == 0)
    }

    /// log2 R.
    pub fn bits(self) -> u32 {
        match self {
            Self::Narrow => 32,
            Self::Fused => 52,
            Self::Word => 64,
        }
    }

    /// The residues in a word.
    #[inline]
    pub fn per_word(self) -> usize {
        if self == Self::Narrow { 2 } else { 1 }
    }

    /// The residues in a register.
    #[inline]
    pub fn lanes(self) -> usize {
        in_precision!(self, s => lanes_of(s))
    }

    /// The points in the smallest transform.
    #[inline]
    pub fn least_size(self) -> usize {
        LEAF * self.lanes()
    }

    /// The relative time for one point of a transform. The figure for four lanes is estimated from the count of
    /// instructions, and the others are measured.
    pub fn cost(self) -> usize {
        const SIXTEEN_NARROW_LANES: usize = 7;
        const EIGHT_NARROW_LANES: usize = 9;
        const FOUR_NARROW_LANES: usize = 22;
        const FUSED_LANES: usize = 10;
        const ONE_WORD: usize = 55;
        match (self, self.lanes()) {
            (Self::Narrow, 16..) => SIXTEEN_NARROW_LANES,
            (Self::Narrow, 8..) => EIGHT_NARROW_LANES,
            (Self::Narrow, _) => FOUR_NARROW_LANES,
            (Self::Fused, _) => FUSED_LANES,
            (Self::Word, _) => ONE_WORD,
        }
    }
}
