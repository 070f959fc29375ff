//! The x86 registers: eight or sixteen 32-bit lanes, and eight 52-bit lanes with IFMA.
//! Each method is unsafe for the one reason given on [`Lanes`].
#![allow(unsafe_op_in_unsafe_fn)]

use std::arch::x86_64::*;

use super::lanes::Lanes;

/// Copies each odd 32-bit lane over the even one below it.
const ODD: i32 = 0b11_11_01_01;

/// The methods that are one instruction.
macro_rules! plain {
    ($($name:ident = $instruction:ident),*) => {$(
        #[inline(always)]
        unsafe fn $name(self, other: Self) -> Self {
            Self($instruction(self.0, other.0))
        }
    )*};
}

/// The modular products of 32-bit lanes, from the even-lane multiply, its odd-lane shuffle, the 64-bit sum and
/// `high_halves`.
macro_rules! narrow_products {
    (@reduce $mul:ident, $even:ident, $odd:ident, $p:ident, $inverse:ident) => {{
        // The low halves cancel exactly, so no borrow crosses a lane.
        let even = Self($even).sub(Self($mul($mul($even, $inverse.0), $p.0)));
        let odd = Self($odd).sub(Self($mul($mul($odd, $inverse.0), $p.0)));
        Self::high_halves(even.0, odd.0).add($p)
    }};
    ($mul:ident, $shuffle:ident, $add:ident) => {
        #[inline(always)]
        unsafe fn shoup(self, w: Self, quotient: Self, p: Self) -> Self {
            let odd = $mul($shuffle::<ODD>(self.0), $shuffle::<ODD>(quotient.0));
            self.low(w).sub(Self::high_halves($mul(self.0, quotient.0), odd).low(p))
        }
        #[inline(always)]
        unsafe fn montgomery(self, other: Self, p: Self, inverse: Self) -> Self {
            let even = $mul(self.0, other.0);
            let odd = $mul($shuffle::<ODD>(self.0), $shuffle::<ODD>(other.0));
            narrow_products!(@reduce $mul, even, odd, p, inverse)
        }
        #[inline(always)]
        unsafe fn montgomery_sum([a, b, c, d]: [Self; 4], p: Self, inverse: Self) -> Self {
            let even = $add($mul(a.0, b.0), $mul(c.0, d.0));
            let odd = $add(
                $mul($shuffle::<ODD>(a.0), $shuffle::<ODD>(b.0)),
                $mul($shuffle::<ODD>(c.0), $shuffle::<ODD>(d.0)),
            );
            narrow_products!(@reduce $mul, even, odd, p, inverse)
        }
    };
}

#[derive(Clone, Copy)]
pub struct Avx2(__m256i);

impl Avx2 {
    #[inline(always)]
    unsafe fn high_halves(even: __m256i, odd: __m256i) -> Self {
        Self(_mm256_blend_epi32::<0x55>(odd, _mm256_shuffle_epi32::<ODD>(even)))
    }
}

impl Lanes for Avx2 {
    const COUNT: usize = 8;
    const WORDS: usize = 4;
    const BITS: u32 = 32;

    plain!(add = _mm256_add_epi32, sub = _mm256_sub_epi32, min = _mm256_min_epu32, low = _mm256_mullo_epi32);
    narrow_products!(_mm256_mul_epu32, _mm256_shuffle_epi32, _mm256_add_epi64);

    #[inline(always)]
    unsafe fn splat(value: u64) -> Self {
        Self(_mm256_set1_epi32(value as i32))
    }
    #[inline(always)]
    unsafe fn repeat(items: *const u64, index: usize, period: usize) -> Self {
        let at = items.cast::<i32>().add(index);
        Self(match period {
            1 => _mm256_set1_epi32(*at),
            2 => _mm256_set1_epi64x(at.cast::<i64>().read_unaligned()),
            4 => _mm256_broadcastsi128_si256(_mm_loadu_si128(at.cast())),
            _ => _mm256_loadu_si256(at.cast()),
        })
    }
    #[inline(always)]
    unsafe fn store(self, to: *mut u64) {
        _mm256_storeu_si256(to.cast(), self.0);
    }
    #[inline(always)]
    unsafe fn halves(words: *const u64) -> (Self, Self) {
        Self::load(words).unzip(Self::load(words.add(4)))
    }
    #[inline(always)]
    unsafe fn store_words(self, words: *mut u64) {
        let (a, b) = self.zip(Self::splat(0));
        a.store(words);
        b.store(words.add(4));
    }
    #[inline(always)]
    unsafe fn zip(self, other: Self) -> (Self, Self) {
        let (a, b) = (_mm256_unpacklo_epi32(self.0, other.0), _mm256_unpackhi_epi32(self.0, other.0));
        (Self(_mm256_permute2x128_si256::<0x20>(a, b)), Self(_mm256_permute2x128_si256::<0x31>(a, b)))
    }
    #[inline(always)]
    unsafe fn unzip(self, other: Self) -> (Self, Self) {
        let a = _mm256_castsi256_ps(_mm256_permute2x128_si256::<0x20>(self.0, other.0));
        let b = _mm256_castsi256_ps(_mm256_permute2x128_si256::<0x31>(self.0, other.0));
        let (even, odd) = (_mm256_shuffle_ps::<0x88>(a, b), _mm256_shuffle_ps::<0xdd>(a, b));
        (Self(_mm256_castps_si256(even)), Self(_mm256_castps_si256(odd)))
    }
}

#[derive(Clone, Copy)]
pub struct Avx512(__m512i);

impl Avx512 {
    #[inline(always)]
    unsafe fn high_halves(even: __m512i, odd: __m512i) -> Self {
        Self(_mm512_mask_shuffle_epi32::<ODD>(odd, 0x5555, even))
    }
    /// The lanes of the pair at `indices`, and those `step` further on.
    #[inline(always)]
    unsafe fn pick(self, other: Self, indices: __m512i, step: u64) -> (Self, Self) {
        let further = Self(indices).add(Self::splat(step)).0;
        (
            Self(_mm512_permutex2var_epi32(self.0, indices, other.0)),
            Self(_mm512_permutex2var_epi32(self.0, further, other.0)),
        )
    }
}

impl Lanes for Avx512 {
    const COUNT: usize = 16;
    const WORDS: usize = 8;
    const BITS: u32 = 32;

    plain!(add = _mm512_add_epi32, sub = _mm512_sub_epi32, min = _mm512_min_epu32, low = _mm512_mullo_epi32);
    narrow_products!(_mm512_mul_epu32, _mm512_shuffle_epi32, _mm512_add_epi64);

    #[inline(always)]
    unsafe fn splat(value: u64) -> Self {
        Self(_mm512_set1_epi32(value as i32))
    }
    #[inline(always)]
    unsafe fn repeat(items: *const u64, index: usize, period: usize) -> Self {
        let at = items.cast::<i32>().add(index);
        Self(if period == 1 { _mm512_set1_epi32(*at) } else { repeat_words(at.cast(), period / 2) })
    }
    #[inline(always)]
    unsafe fn store(self, to: *mut u64) {
        _mm512_storeu_si512(to.cast(), self.0);
    }
    #[inline(always)]
    unsafe fn halves(words: *const u64) -> (Self, Self) {
        Self::load(words).unzip(Self::load(words.add(8)))
    }
    #[inline(always)]
    unsafe fn store_words(self, words: *mut u64) {
        let (a, b) = self.zip(Self::splat(0));
        a.store(words);
        b.store(words.add(8));
    }
    #[inline(always)]
    unsafe fn zip(self, other: Self) -> (Self, Self) {
        self.pick(other, _mm512_setr_epi32(0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23), 8)
    }
    #[inline(always)]
    unsafe fn unzip(self, other: Self) -> (Self, Self) {
        self.pick(other, _mm512_setr_epi32(0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30), 1)
    }
}

#[inline(always)]
unsafe fn repeat_words(at: *const u64, period: usize) -> __m512i {
    match period {
        1 => _mm512_set1_epi64(at.cast::<i64>().read_unaligned()),
        2 => _mm512_broadcast_i32x4(_mm_loadu_si128(at.cast())),
        4 => _mm512_broadcast_i64x4(_mm256_loadu_si256(at.cast())),
        _ => _mm512_loadu_si512(at.cast()),
    }
}

#[derive(Clone, Copy)]
pub struct Ifma(__m512i);

impl Ifma {
    /// The lanes of the pair at `indices`, and those `step` further on.
    #[inline(always)]
    unsafe fn pick(self, other: Self, indices: __m512i, step: u64) -> (Self, Self) {
        let further = Self(indices).add(Self::splat(step)).0;
        (
            Self(_mm512_permutex2var_epi64(self.0, indices, other.0)),
            Self(_mm512_permutex2var_epi64(self.0, further, other.0)),
        )
    }
}

impl Lanes for Ifma {
    const COUNT: usize = 8;
    const WORDS: usize = 8;
    const BITS: u32 = 52;

    plain!(add = _mm512_add_epi64, sub = _mm512_sub_epi64, min = _mm512_min_epu64);

    #[inline(always)]
    unsafe fn splat(value: u64) -> Self {
        Self(_mm512_set1_epi64(value as i64))
    }
    #[inline(always)]
    unsafe fn repeat(items: *const u64, index: usize, period: usize) -> Self {
        Self(repeat_words(items.add(index), period))
    }
    #[inline(always)]
    unsafe fn store(self, to: *mut u64) {
        _mm512_storeu_si512(to.cast(), self.0);
    }
    #[inline(always)]
    unsafe fn halves(words: *const u64) -> (Self, Self) {
        let whole = Self::load(words).0;
        (Self(_mm512_and_si512(whole, Self::splat(0xffff_ffff).0)), Self(_mm512_srli_epi64::<32>(whole)))
    }
    #[inline(always)]
    unsafe fn store_words(self, words: *mut u64) {
        self.store(words);
    }
    #[inline(always)]
    unsafe fn low(self, other: Self) -> Self {
        Self(_mm512_madd52lo_epu64(_mm512_setzero_si512(), self.0, other.0))
    }
    #[inline(always)]
    unsafe fn shoup(self, w: Self, quotient: Self, p: Self) -> Self {
        let estimate = _mm512_madd52hi_epu64(_mm512_setzero_si512(), self.0, quotient.0);
        let rest = _mm512_madd52lo_epu64(self.low(w).0, estimate, Self::splat(0).sub(p).0);
        Self(_mm512_and_si512(rest, Self::splat((1 << 52) - 1).0))
    }
    #[inline(always)]
    unsafe fn montgomery(self, other: Self, p: Self, inverse: Self) -> Self {
        let multiple = _mm512_madd52hi_epu64(_mm512_setzero_si512(), self.low(other).low(inverse).0, p.0);
        Self(_mm512_madd52hi_epu64(p.0, self.0, other.0)).sub(Self(multiple))
    }
    #[inline(always)]
    unsafe fn montgomery_sum([a, b, c, d]: [Self; 4], p: Self, inverse: Self) -> Self {
        let low = Self(_mm512_madd52lo_epu64(a.low(b).0, c.0, d.0));
        let high = _mm512_madd52hi_epu64(_mm512_madd52hi_epu64(p.0, a.0, b.0), c.0, d.0);
        let multiple = _mm512_madd52hi_epu64(_mm512_setzero_si512(), low.low(inverse).0, p.0);
        Self(high).add(Self(_mm512_srli_epi64::<52>(low.0))).sub(Self(multiple))
    }
    #[inline(always)]
    unsafe fn zip(self, other: Self) -> (Self, Self) {
        self.pick(other, _mm512_setr_epi64(0, 8, 1, 9, 2, 10, 3, 11), 4)
    }
    #[inline(always)]
    unsafe fn unzip(self, other: Self) -> (Self, Self) {
        self.pick(other, _mm512_setr_epi64(0, 2, 4, 6, 8, 10, 12, 14), 1)
    }
}
