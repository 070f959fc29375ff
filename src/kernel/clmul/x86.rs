//! [`Lanes`] on PCLMULQDQ, and on VPCLMULQDQ at 256 and 512 bits.
//!
//! A token is made only by [`detect`], and a vector only through a token, so holding either proves the features.

use std::arch::x86_64::*;
use std::mem::transmute;
use std::ops::BitXor;

use super::lanes::{Lanes, Machine};
use crate::kernel::cpu::usable;

// Lets the tests reach the kernels of a CPU without VPCLMULQDQ.
#[cfg(test)]
thread_local!(pub static ONE_LANE: std::cell::Cell<bool> = const { std::cell::Cell::new(false) });

#[inline]
pub fn detect() -> Option<Machine> {
    #[cfg(test)]
    if ONE_LANE.get() && usable!(Avx2) {
        return Some(Machine::Xmm(Xmm(())));
    }
    if usable!(Avx512, "vpclmulqdq") {
        Some(Machine::Zmm(Zmm(())))
    } else if usable!(Avx2, "vpclmulqdq") {
        Some(Machine::Ymm(Ymm(())))
    } else {
        usable!(Avx2).then_some(Machine::Xmm(Xmm(())))
    }
}

/// Defines a token and its vector. Each method in the braces may use the listed features, and no others.
macro_rules! lanes {
    ($token:ident, $vector:ident($raw:ty), $features:literal, $xor:ident, $clmul:ident, $shl:ident, $shr:ident,
     $low:ident, $high:ident, { $(fn $name:ident($($arg:ident: $type:ty),*) $(-> $ret:ty)? $body:block)* }) => {
        #[derive(Clone, Copy)]
        pub struct $token(());

        #[derive(Clone, Copy)]
        #[repr(transparent)]
        pub struct $vector($raw);

        impl BitXor for $vector {
            type Output = Self;

            #[inline(always)]
            fn bitxor(self, other: Self) -> Self {
                // SAFETY: a vector proves the features.
                Self(unsafe { $xor(self.0, other.0) })
            }
        }

        // SAFETY: the vector is a plain register of that many words, and the token proves the features.
        unsafe impl Lanes for $token {
            type V = $vector;
            const WORDS: usize = size_of::<$raw>() / 8;

            #[inline(always)]
            fn enter<R>(self, work: impl FnOnce() -> R) -> R {
                #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt,pclmulqdq")]
                #[target_feature(enable = $features)]
                fn compiled<R>(work: impl FnOnce() -> R) -> R {
                    work()
                }
                // SAFETY: the token proves the features.
                unsafe { compiled(work) }
            }

            lanes!(@methods
                fn clmul<const WHICH: i32>(a: $vector, b: $vector) -> $vector { $vector($clmul::<WHICH>(a.0, b.0)) }
                fn shl(v: $vector, bits: i32) -> $vector { $vector($shl(v.0, _mm_cvtsi32_si128(bits))) }
                fn shr(v: $vector, bits: i32) -> $vector { $vector($shr(v.0, _mm_cvtsi32_si128(bits))) }
                fn unpack(a: $vector, b: $vector) -> [$vector; 2] {
                    [$vector($low(a.0, b.0)), $vector($high(a.0, b.0))]
                }
                fn word(a: u64, b: u64) -> u128 {
                    let (a, b) = (_mm_cvtsi64_si128(a as i64), _mm_cvtsi64_si128(b as i64));
                    transmute::<__m128i, u128>(_mm_clmulepi64_si128::<0>(a, b))
                }
                fn dot(a: [u64; 2], b: [u64; 2]) -> u128 {
                    let (a, b) = (_mm_set_epi64x(a[1] as i64, a[0] as i64), _mm_set_epi64x(b[1] as i64, b[0] as i64));
                    let sum = _mm_xor_si128(_mm_clmulepi64_si128::<0>(a, b), _mm_clmulepi64_si128::<0x11>(a, b));
                    transmute::<__m128i, u128>(sum)
                }
                $(fn $name($($arg: $type),*) $(-> $ret)? $body)*
            );
        }
    };
    (@methods $(fn $name:ident $(<const $c:ident: i32>)? ($($arg:ident: $type:ty),*) $(-> $ret:ty)? $body:block)*) => {$(
        #[inline(always)]
        fn $name $(<const $c: i32>)? (self, $($arg: $type),*) $(-> $ret)? {
            // SAFETY: the token proves the features. Loads and stores are whole only where the slice is long
            // enough, and otherwise masked to its length.
            unsafe { $body }
        }
    )*};
}

lanes!(
    Xmm,
    V128(__m128i),
    "avx2",
    _mm_xor_si128,
    _mm_clmulepi64_si128,
    _mm_sll_epi64,
    _mm_srl_epi64,
    _mm_unpacklo_epi64,
    _mm_unpackhi_epi64,
    {
        fn splat(word: u64) -> V128 {
            V128(_mm_set1_epi64x(word as i64))
        }
        fn load(from: &[u64]) -> V128 {
            V128(match from.len() {
                0 => _mm_setzero_si128(),
                1 => _mm_loadl_epi64(from.as_ptr().cast()),
                _ => _mm_loadu_si128(from.as_ptr().cast()),
            })
        }
        fn store(to: &mut [u64], v: V128) {
            match to.len() {
                0 => {}
                1 => _mm_storel_epi64(to.as_mut_ptr().cast(), v.0),
                _ => _mm_storeu_si128(to.as_mut_ptr().cast(), v.0),
            }
        }
        fn lane(v: V128, _index: usize) -> V128 {
            V128(_mm_shuffle_epi32::<0xe4>(v.0))
        }
        fn zip(a: V128, b: V128) -> [V128; 2] {
            [V128(_mm_unpacklo_epi64(a.0, b.0)), V128(_mm_unpackhi_epi64(a.0, b.0))]
        }
        fn raise(v: V128, below: V128, _words: usize) -> V128 {
            V128(_mm_alignr_epi8::<8>(v.0, below.0))
        }
    }
);

lanes!(
    Ymm,
    V256(__m256i),
    "vpclmulqdq",
    _mm256_xor_si256,
    _mm256_clmulepi64_epi128,
    _mm256_sll_epi64,
    _mm256_srl_epi64,
    _mm256_unpacklo_epi64,
    _mm256_unpackhi_epi64,
    {
        fn splat(word: u64) -> V256 {
            V256(_mm256_set1_epi64x(word as i64))
        }
        fn load(from: &[u64]) -> V256 {
            V256(match from.len() {
                0 => _mm256_setzero_si256(),
                1 => _mm256_zextsi128_si256(_mm_loadl_epi64(from.as_ptr().cast())),
                2 => _mm256_zextsi128_si256(_mm_loadu_si128(from.as_ptr().cast())),
                3 => _mm256_setr_epi64x(from[0] as i64, from[1] as i64, from[2] as i64, 0),
                _ => _mm256_loadu_si256(from.as_ptr().cast()),
            })
        }
        fn store(to: &mut [u64], v: V256) {
            let words = transmute::<__m256i, [u64; 4]>(v.0);
            match to.len() {
                0 => {}
                1 => to.copy_from_slice(&words[..1]),
                2 => to.copy_from_slice(&words[..2]),
                3 => to.copy_from_slice(&words[..3]),
                _ => _mm256_storeu_si256(to.as_mut_ptr().cast(), v.0),
            }
        }
        fn lane(v: V256, index: usize) -> V256 {
            V256(if index == 0 {
                _mm256_permute4x64_epi64::<0x44>(v.0)
            } else {
                _mm256_permute4x64_epi64::<0xee>(v.0)
            })
        }
        fn zip(a: V256, b: V256) -> [V256; 2] {
            let (low, high) = (_mm256_unpacklo_epi64(a.0, b.0), _mm256_unpackhi_epi64(a.0, b.0));
            [
                V256(_mm256_permute2x128_si256::<0x20>(low, high)),
                V256(_mm256_permute2x128_si256::<0x31>(low, high)),
            ]
        }
        fn raise(v: V256, below: V256, words: usize) -> V256 {
            let middle = _mm256_permute2x128_si256::<0x21>(below.0, v.0);
            V256(match words {
                1 => _mm256_alignr_epi8::<8>(v.0, middle),
                2 => middle,
                _ => _mm256_alignr_epi8::<8>(middle, below.0),
            })
        }
    }
);

lanes!(
    Zmm,
    V512(__m512i),
    "avx512f,avx512dq,avx512bw,avx512vl,vpclmulqdq",
    _mm512_xor_si512,
    _mm512_clmulepi64_epi128,
    _mm512_sll_epi64,
    _mm512_srl_epi64,
    _mm512_unpacklo_epi64,
    _mm512_unpackhi_epi64,
    {
        fn splat(word: u64) -> V512 {
            V512(_mm512_set1_epi64(word as i64))
        }
        fn load(from: &[u64]) -> V512 {
            V512(match from.len() {
                0 => _mm512_setzero_si512(),
                len @ 1..8 => _mm512_maskz_loadu_epi64((1 << len) - 1, from.as_ptr().cast()),
                _ => _mm512_loadu_si512(from.as_ptr().cast()),
            })
        }
        fn store(to: &mut [u64], v: V512) {
            match to.len() {
                0 => {}
                len @ 1..8 => _mm512_mask_storeu_epi64(to.as_mut_ptr().cast(), (1 << len) - 1, v.0),
                _ => _mm512_storeu_si512(to.as_mut_ptr().cast(), v.0),
            }
        }
        fn lane(v: V512, index: usize) -> V512 {
            let (low, high) = (2 * index as i64, 2 * index as i64 + 1);
            V512(_mm512_permutexvar_epi64(_mm512_setr4_epi64(low, high, low, high), v.0))
        }
        fn zip(a: V512, b: V512) -> [V512; 2] {
            let low = _mm512_permutex2var_epi64(a.0, _mm512_setr_epi64(0, 8, 1, 9, 2, 10, 3, 11), b.0);
            let high = _mm512_permutex2var_epi64(a.0, _mm512_setr_epi64(4, 12, 5, 13, 6, 14, 7, 15), b.0);
            [V512(low), V512(high)]
        }
        fn raise(v: V512, below: V512, words: usize) -> V512 {
            let from = _mm512_sub_epi64(
                _mm512_setr_epi64(8, 9, 10, 11, 12, 13, 14, 15),
                _mm512_set1_epi64(words as i64),
            );
            V512(_mm512_permutex2var_epi64(below.0, from, v.0))
        }
    }
);
