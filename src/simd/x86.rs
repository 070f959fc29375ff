//! x86-64: AVX2 and AVX-512, each with the extensions that only some CPUs have.

use std::arch::is_x86_feature_detected as has;
use std::arch::x86_64::*;
use std::mem::transmute;

use super::{
    Bitwise, Carryless, Dot, Features, Fused, Lane, Modular, Shorts, Simd, intrinsics, register, token,
};

pub(super) fn detect() -> Features {
    let scalar = has!("bmi1") && has!("bmi2") && has!("lzcnt") && has!("popcnt");
    let avx2 = scalar && has!("avx2") && has!("pclmulqdq");
    let avx512 = avx2 && has!("avx512f") && has!("avx512dq") && has!("avx512bw") && has!("avx512vl");
    let found = [
        (avx2, Features::AVX2),
        (avx2 && has!("vpclmulqdq"), Features::CLMUL256),
        (avx512, Features::AVX512),
        (avx512 && has!("avx512ifma"), Features::IFMA),
        (avx512 && has!("avx512vnni"), Features::VNNI),
    ];
    found.into_iter().filter(|found| found.0).fold(Features::PORTABLE, |all, found| all.and(found.1))
}

macro_rules! family {
    (Loops, $($call:tt)*) => { $crate::simd::first_of!([Avx512 Avx2], Loops, $($call)*) };
    (Bitwise, $($call:tt)*) => { $crate::simd::first_of!([Avx512 Avx2], Bitwise, $($call)*) };
    (Carryless, $($call:tt)*) => { $crate::simd::first_of!([Clmul512 Clmul256 Clmul128], Carryless, $($call)*) };
    (CarrylessPair, $($call:tt)*) => { $crate::simd::first_of!([Clmul128], CarrylessPair, $($call)*) };
    (Narrow, $($call:tt)*) => { $crate::simd::first_of!([Avx512 Avx2], Narrow, $($call)*) };
    (Fused, $($call:tt)*) => { $crate::simd::first_of!([Ifma], Fused, $($call)*) };
    (Shorts, $($call:tt)*) => { $crate::simd::first_of!([Avx512 Avx2], Shorts, $($call)*) };
    (ByteDots, $($call:tt)*) => { $crate::simd::first_of!([VnniBytes Avx2Bytes], ByteDots, $($call)*) };
    (ShortDots, $($call:tt)*) => { $crate::simd::first_of!([Vnni Avx2], ShortDots, $($call)*) };
}
pub(crate) use family;

register!(Xmm(__m128i), _mm_xor_si128, _mm_and_si128);
register!(Ymm(__m256i), _mm256_xor_si256, _mm256_and_si256);
register!(Zmm(__m512i), _mm512_xor_si512, _mm512_and_si512);

/// Every token has the features of `Features::AVX2`.
macro_rules! x86_token {
    ($($definition:tt)*) => { token!($($definition)*, "avx2,bmi1,bmi2,lzcnt,popcnt,pclmulqdq"); };
}

x86_token!(Avx2: Ymm, AVX2);
x86_token!(Avx2Bytes: Ymm, AVX2);
x86_token!(Clmul128: Xmm, AVX2);
x86_token!(Clmul256: Ymm, CLMUL256, "vpclmulqdq");
x86_token!(Avx512: Zmm, AVX512, "avx512f,avx512dq,avx512bw,avx512vl");
x86_token!(Clmul512: Zmm, CLMUL512, "avx512f,avx512dq,avx512bw,avx512vl,vpclmulqdq");
x86_token!(Ifma: Zmm, IFMA, "avx512f,avx512dq,avx512bw,avx512vl,avx512ifma");
// Registers of 256 bits fit the leaves of a Hankel product more closely than those of 512.
x86_token!(Vnni: Ymm, VNNI, "avx512f,avx512dq,avx512bw,avx512vl,avx512vnni");
x86_token!(VnniBytes: Ymm, VNNI, "avx512f,avx512dq,avx512bw,avx512vl,avx512vnni");

/// The start of `lanes` as one value.
///
/// # Safety
/// Any bits are a valid `T`, as they are of an integer or a register.
#[inline(always)]
unsafe fn first<T, L: Lane>(lanes: &[L]) -> T {
    assert!(lanes.len() >= size_of::<T>() / size_of::<L>());
    // SAFETY: the slice is long enough, and the caller vouches for the type.
    unsafe { lanes.as_ptr().cast::<T>().read_unaligned() }
}

/// Defines methods of two registers that are one instruction each.
macro_rules! binary {
    ($register:ident: $($name:ident = $instruction:ident),*) => {
        intrinsics! {$(
            fn $name(self, a: $register, b: $register) -> $register { $register($instruction(a.0, b.0)) }
        )*}
    };
}

/// [`Bitwise`] for some tokens of one register, given the methods that differ by its width.
macro_rules! bitwise {
    ([$($token:ident)*]: $register:ident, $splat:ident, $shl:ident, $shr:ident, $methods:tt) => {
        $(bitwise!($token, $register, $splat, $shl, $shr, $methods);)*
    };
    ($token:ident, $register:ident, $splat:ident, $shl:ident, $shr:ident, {$($methods:tt)*}) => {
        impl Bitwise for $token {
            intrinsics! {
                fn splat(self, word: u64) -> $register { $register($splat(word as i64)) }
                fn shl(self, value: $register, bits: i32) -> $register { $register($shl(value.0, _mm_cvtsi32_si128(bits))) }
                fn shr(self, value: $register, bits: i32) -> $register { $register($shr(value.0, _mm_cvtsi32_si128(bits))) }
                $($methods)*
            }
        }
    };
}

bitwise!([Clmul128]: Xmm, _mm_set1_epi64x, _mm_sll_epi64, _mm_srl_epi64, {
    fn raise(self, value: Xmm, below: Xmm, _words: usize) -> Xmm { Xmm(_mm_alignr_epi8::<8>(value.0, below.0)) }
});

bitwise!([Avx2 Clmul256]: Ymm, _mm256_set1_epi64x, _mm256_sll_epi64, _mm256_srl_epi64, {
    fn raise(self, value: Ymm, below: Ymm, words: usize) -> Ymm {
        let middle = _mm256_permute2x128_si256::<0x21>(below.0, value.0);
        Ymm(match words {
            1 => _mm256_alignr_epi8::<8>(value.0, middle),
            2 => middle,
            _ => _mm256_alignr_epi8::<8>(middle, below.0),
        })
    }
    fn gather_bits(self, value: Ymm, bit: i32) -> u64 {
        _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_sll_epi64(value.0, _mm_cvtsi32_si128(63 - bit)))) as u64
    }
    fn spread_bits(self, bits: u64) -> Ymm {
        let shifted = _mm256_srlv_epi64(_mm256_set1_epi64x(bits as i64), _mm256_setr_epi64x(0, 1, 2, 3));
        Ymm(_mm256_and_si256(shifted, _mm256_set1_epi64x(1)))
    }
});

bitwise!([Avx512 Clmul512]: Zmm, _mm512_set1_epi64, _mm512_sll_epi64, _mm512_srl_epi64, {
    fn raise(self, value: Zmm, below: Zmm, words: usize) -> Zmm {
        let own = _mm512_setr_epi64(8, 9, 10, 11, 12, 13, 14, 15);
        Zmm(_mm512_permutex2var_epi64(below.0, _mm512_sub_epi64(own, _mm512_set1_epi64(words as i64)), value.0))
    }
    fn gather_bits(self, value: Zmm, bit: i32) -> u64 { _mm512_test_epi64_mask(value.0, _mm512_set1_epi64(1 << bit)).into() }
    fn halved(self, value: Zmm) -> Zmm {
        let turned = _mm512_ror_epi64::<1>(value.0);
        // The top bit of each word comes from the word above.
        let above = _mm512_alignr_epi64::<1>(_mm512_setzero_si512(), turned);
        Zmm(_mm512_ternarylogic_epi64::<0xca>(_mm512_set1_epi64(i64::MIN), above, turned))
    }
    fn spread_bits(self, bits: u64) -> Zmm { Zmm(_mm512_maskz_set1_epi64(bits as u8, 1)) }
    fn logic<const TABLE: i32>(self, [a, b, c]: [Zmm; 3], _: impl FnOnce([Zmm; 3]) -> Zmm) -> Zmm {
        Zmm(_mm512_ternarylogic_epi64::<TABLE>(a.0, b.0, c.0))
    }
});

/// The methods of [`Carryless`] that are alike at every width.
macro_rules! carryless {
    ($register:ident, $clmul:ident, $low:ident, $high:ident) => {
        intrinsics! {
            fn clmul<const WHICH: i32>(self, a: $register, b: $register) -> $register {
                $register($clmul::<WHICH>(a.0, b.0))
            }
            fn unpack(self, a: $register, b: $register) -> [$register; 2] {
                [$register($low(a.0, b.0)), $register($high(a.0, b.0))]
            }
            fn word_product(self, a: u64, b: u64) -> u128 {
                let product = _mm_clmulepi64_si128::<0>(_mm_cvtsi64_si128(a as i64), _mm_cvtsi64_si128(b as i64));
                transmute::<__m128i, u128>(product)
            }
            fn word_dot(self, a: [u64; 2], b: [u64; 2]) -> u128 {
                let a = _mm_set_epi64x(a[1] as i64, a[0] as i64);
                let b = _mm_set_epi64x(b[1] as i64, b[0] as i64);
                let sum = _mm_xor_si128(_mm_clmulepi64_si128::<0>(a, b), _mm_clmulepi64_si128::<0x11>(a, b));
                transmute::<__m128i, u128>(sum)
            }
        }
    };
}

impl Carryless for Clmul128 {
    carryless!(Xmm, _mm_clmulepi64_si128, _mm_unpacklo_epi64, _mm_unpackhi_epi64);

    intrinsics! {
        fn load_partial(self, from: &[u64]) -> Xmm {
            match *from {
                [] => self.zero(),
                [low] => Xmm(_mm_cvtsi64_si128(low as i64)),
                _ => self.load(from),
            }
        }
        fn store_partial(self, to: &mut [u64], value: Xmm) {
            match to {
                [] => {}
                [low] => *low = _mm_cvtsi128_si64(value.0) as u64,
                _ => self.store(to, value),
            }
        }
    }

    #[inline(always)]
    fn repeat_pair(self, value: Xmm, _index: usize) -> Xmm {
        value
    }

    #[inline(always)]
    fn zip(self, a: Xmm, b: Xmm) -> [Xmm; 2] {
        self.unpack(a, b)
    }
}

impl Ymm {
    intrinsics! {
        // The low halves of the two registers, and then their high halves.
        fn exchange_halves(self, other: Self) -> [Self; 2] {
            [Self(_mm256_permute2x128_si256::<0x20>(self.0, other.0)), Self(_mm256_permute2x128_si256::<0x31>(self.0, other.0))]
        }
        // The high 32 bits of the words of the two registers in turn.
        fn merge_high_32(self, odd: Self) -> Self {
            Self(_mm256_blend_epi32::<0x55>(odd.0, _mm256_shuffle_epi32::<ODD>(self.0)))
        }
        // The low 16 bits of the 32-bit lanes of the two registers in turn.
        fn merge_low_16(self, odd: Self) -> Self { Self(_mm256_blend_epi16::<0xaa>(self.0, _mm256_slli_epi32::<16>(odd.0))) }
        fn merge_high_16(self, odd: Self) -> Self { Self(_mm256_blend_epi16::<0xaa>(_mm256_srli_epi32::<16>(self.0), odd.0)) }
        // The low bytes of the 16-bit lanes of the two registers in turn.
        fn merge_low_8(self, odd: Self) -> Self {
            Self(_mm256_or_si256(_mm256_and_si256(self.0, _mm256_set1_epi16(0xff)), _mm256_slli_epi16::<8>(odd.0)))
        }
    }
}

/// The indices that take half `which` of each 32-bit lane from two registers in turn.
const fn halves(which: u16) -> __m512i {
    let mut indices = [0; 32];
    let mut i = 0;
    while i < 32 {
        indices[i as usize] = i % 2 * 32 + i / 2 * 2 + which;
        i += 1;
    }
    // SAFETY: any bits are a register.
    unsafe { transmute::<[u16; 32], __m512i>(indices) }
}

impl Zmm {
    intrinsics! {
        fn merge_high_32(self, odd: Self) -> Self { Self(_mm512_mask_shuffle_epi32::<ODD>(odd.0, 0x5555, self.0)) }
        fn merge_low_16(self, odd: Self) -> Self { Self(_mm512_permutex2var_epi16(self.0, const { halves(0) }, odd.0)) }
        fn merge_high_16(self, odd: Self) -> Self { Self(_mm512_permutex2var_epi16(self.0, const { halves(1) }, odd.0)) }
        // The 32-bit lanes of the two registers at `indices`, and those `step` further on.
        fn pick_32(self, other: Self, indices: __m512i, step: i32) -> [Self; 2] {
            let further = _mm512_add_epi32(indices, _mm512_set1_epi32(step));
            [Self(_mm512_permutex2var_epi32(self.0, indices, other.0)), Self(_mm512_permutex2var_epi32(self.0, further, other.0))]
        }
        // The same for words.
        fn pick_64(self, other: Self, indices: __m512i, step: i64) -> [Self; 2] {
            let further = _mm512_add_epi64(indices, _mm512_set1_epi64(step));
            [Self(_mm512_permutex2var_epi64(self.0, indices, other.0)), Self(_mm512_permutex2var_epi64(self.0, further, other.0))]
        }
        fn zip_64(self, other: Self) -> [Self; 2] { self.pick_64(other, _mm512_setr_epi64(0, 8, 1, 9, 2, 10, 3, 11), 4) }
    }
}

impl Carryless for Clmul256 {
    carryless!(Ymm, _mm256_clmulepi64_epi128, _mm256_unpacklo_epi64, _mm256_unpackhi_epi64);

    intrinsics! {
        fn load_partial(self, from: &[u64]) -> Ymm {
            match *from {
                [] => self.zero(),
                [a] => Ymm(_mm256_setr_epi64x(a as i64, 0, 0, 0)),
                [a, b] => Ymm(_mm256_setr_epi64x(a as i64, b as i64, 0, 0)),
                [a, b, c] => Ymm(_mm256_setr_epi64x(a as i64, b as i64, c as i64, 0)),
                _ => self.load(from),
            }
        }
        fn store_partial(self, to: &mut [u64], value: Ymm) {
            let words = transmute::<__m256i, [u64; 4]>(value.0);
            match to.len() {
                0 => {}
                1 => to.copy_from_slice(&words[..1]),
                2 => to.copy_from_slice(&words[..2]),
                3 => to.copy_from_slice(&words[..3]),
                _ => self.store(to, value),
            }
        }
        fn repeat_pair(self, value: Ymm, index: usize) -> Ymm {
            Ymm(match index {
                0 => _mm256_permute4x64_epi64::<0x44>(value.0),
                _ => _mm256_permute4x64_epi64::<0xee>(value.0),
            })
        }
    }

    #[inline(always)]
    fn zip(self, a: Ymm, b: Ymm) -> [Ymm; 2] {
        let [low, high] = self.unpack(a, b);
        low.exchange_halves(high)
    }
}

impl Carryless for Clmul512 {
    carryless!(Zmm, _mm512_clmulepi64_epi128, _mm512_unpacklo_epi64, _mm512_unpackhi_epi64);

    intrinsics! {
        // The masks cover exactly the words of the slices.
        fn load_partial(self, from: &[u64]) -> Zmm {
            match from.len() {
                0 => self.zero(),
                len @ 1..8 => Zmm(_mm512_maskz_loadu_epi64((1 << len) - 1, from.as_ptr().cast())),
                _ => self.load(from),
            }
        }
        fn store_partial(self, to: &mut [u64], value: Zmm) {
            match to.len() {
                0 => {}
                len @ 1..8 => _mm512_mask_storeu_epi64(to.as_mut_ptr().cast(), (1 << len) - 1, value.0),
                _ => self.store(to, value),
            }
        }
        fn repeat_pair(self, value: Zmm, index: usize) -> Zmm {
            let low = 2 * index as i64;
            Zmm(_mm512_permutexvar_epi64(_mm512_setr4_epi64(low, low + 1, low, low + 1), value.0))
        }
    }

    #[inline(always)]
    fn zip(self, a: Zmm, b: Zmm) -> [Zmm; 2] {
        a.zip_64(b)
    }
}

/// The shuffle that copies each odd 32-bit lane over the even one below it.
const ODD: i32 = 0b11_11_01_01;

/// The products of [`Modular`] in 32-bit lanes. `$mul` multiplies the even lanes into words.
macro_rules! narrow_products {
    ($register:ident, $mul:ident, $shuffle:ident, $add_words:ident) => {
        type Lane = u32;
        const BITS: u32 = 32;

        #[inline(always)]
        fn load_halves(self, words: &[u64]) -> [$register; 2] {
            self.unzip(self.load(words), self.load(&words[Self::WORDS..]))
        }

        intrinsics! {
            fn shoup(self, x: $register, w: $register, quotient: $register, p: $register) -> $register {
                let even = $register($mul(x.0, quotient.0));
                let odd = $register($mul($shuffle::<ODD>(x.0), $shuffle::<ODD>(quotient.0)));
                Modular::sub(self, Modular::mul_low(self, x, w), Modular::mul_low(self, even.merge_high_32(odd), p))
            }
            fn montgomery<const N: usize>(self, a: [$register; N], b: [$register; N], p: $register, inverse: $register) -> [$register; 2] {
                let mut even = self.zero().0;
                let mut odd = even;
                for i in 0..N {
                    even = $add_words(even, $mul(a[i].0, b[i].0));
                    odd = $add_words(odd, $mul($shuffle::<ODD>(a[i].0), $shuffle::<ODD>(b[i].0)));
                }
                let even_multiple = $register($mul($mul(even, inverse.0), p.0));
                let odd_multiple = $register($mul($mul(odd, inverse.0), p.0));
                [$register(even).merge_high_32($register(odd)), even_multiple.merge_high_32(odd_multiple)]
            }
        }
    };
}

impl Modular for Avx2 {
    narrow_products!(Ymm, _mm256_mul_epu32, _mm256_shuffle_epi32, _mm256_add_epi64);
    binary!(Ymm: add = _mm256_add_epi32, sub = _mm256_sub_epi32, min = _mm256_min_epu32, mul_low = _mm256_mullo_epi32);

    intrinsics! {
        fn splat(self, value: u64) -> Ymm { Ymm(_mm256_set1_epi32(value as i32)) }
        fn repeat(self, items: &[u32], period: usize) -> Ymm {
            match period {
                1 => Ymm(_mm256_set1_epi32(items[0] as i32)),
                2 => Ymm(_mm256_set1_epi64x(first(items))),
                4 => Ymm(_mm256_broadcastsi128_si256(first(items))),
                _ => self.load(items),
            }
        }
        fn zip(self, a: Ymm, b: Ymm) -> [Ymm; 2] {
            Ymm(_mm256_unpacklo_epi32(a.0, b.0)).exchange_halves(Ymm(_mm256_unpackhi_epi32(a.0, b.0)))
        }
        fn unzip(self, a: Ymm, b: Ymm) -> [Ymm; 2] {
            let [low, high] = a.exchange_halves(b);
            let even = _mm256_shuffle_ps::<0x88>(_mm256_castsi256_ps(low.0), _mm256_castsi256_ps(high.0));
            let odd = _mm256_shuffle_ps::<0xdd>(_mm256_castsi256_ps(low.0), _mm256_castsi256_ps(high.0));
            [Ymm(_mm256_castps_si256(even)), Ymm(_mm256_castps_si256(odd))]
        }
    }
}

/// [`Modular::repeat`] in 512 bits, by the size of the period.
macro_rules! repeat_in_zmm {
    ($lane:ty) => {
        intrinsics! {
            fn repeat(self, items: &[$lane], period: usize) -> Zmm {
                match period * size_of::<$lane>() {
                    4 => Zmm(_mm512_set1_epi32(items[0] as i32)),
                    8 => Zmm(_mm512_set1_epi64(first(items))),
                    16 => Zmm(_mm512_broadcast_i32x4(first(items))),
                    32 => Zmm(_mm512_broadcast_i64x4(first(items))),
                    _ => self.load(items),
                }
            }
        }
    };
}

impl Modular for Avx512 {
    narrow_products!(Zmm, _mm512_mul_epu32, _mm512_shuffle_epi32, _mm512_add_epi64);
    binary!(Zmm: add = _mm512_add_epi32, sub = _mm512_sub_epi32, min = _mm512_min_epu32, mul_low = _mm512_mullo_epi32);
    repeat_in_zmm!(u32);

    intrinsics! {
        fn splat(self, value: u64) -> Zmm { Zmm(_mm512_set1_epi32(value as i32)) }
        fn zip(self, a: Zmm, b: Zmm) -> [Zmm; 2] {
            a.pick_32(b, _mm512_setr_epi32(0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23), 8)
        }
        fn unzip(self, a: Zmm, b: Zmm) -> [Zmm; 2] {
            a.pick_32(b, _mm512_setr_epi32(0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30), 1)
        }
    }
}

impl Modular for Ifma {
    type Lane = u64;
    const BITS: u32 = 52;

    binary!(Zmm: add = _mm512_add_epi64, sub = _mm512_sub_epi64, min = _mm512_min_epu64);
    repeat_in_zmm!(u64);

    intrinsics! {
        fn splat(self, value: u64) -> Zmm { Zmm(_mm512_set1_epi64(value as i64)) }
        fn unzip(self, a: Zmm, b: Zmm) -> [Zmm; 2] { a.pick_64(b, _mm512_setr_epi64(0, 2, 4, 6, 8, 10, 12, 14), 1) }
    }

    #[inline(always)]
    fn zip(self, a: Zmm, b: Zmm) -> [Zmm; 2] {
        a.zip_64(b)
    }

    #[inline(always)]
    fn load_halves(self, words: &[u64]) -> [Zmm; 2] {
        let whole = self.load(words);
        [whole & self.splat(0xffff_ffff), self.shift_right::<32>(whole)]
    }

    #[inline(always)]
    fn mul_low(self, a: Zmm, b: Zmm) -> Zmm {
        self.add_low_product(self.zero(), a, b)
    }

    #[inline(always)]
    fn shoup(self, x: Zmm, w: Zmm, quotient: Zmm, p: Zmm) -> Zmm {
        let estimate = self.add_high_product(self.zero(), x, quotient);
        self.add_low_product(self.mul_low(x, w), estimate, self.sub(self.zero(), p))
            & self.splat((1 << 52) - 1)
    }

    #[inline(always)]
    fn montgomery<const N: usize>(self, a: [Zmm; N], b: [Zmm; N], p: Zmm, inverse: Zmm) -> [Zmm; 2] {
        let mut low = self.zero();
        let mut high = self.zero();
        for i in 0..N {
            low = self.add_low_product(low, a[i], b[i]);
            high = self.add_high_product(high, a[i], b[i]);
        }
        if N > 1 {
            high = self.add(high, self.shift_right::<52>(low));
        }
        [high, self.add_high_product(self.zero(), self.mul_low(low, inverse), p)]
    }
}

impl Fused for Ifma {
    binary!(Zmm: mul_words = _mm512_mullo_epi64);

    intrinsics! {
        fn add_low_product(self, sum: Zmm, a: Zmm, b: Zmm) -> Zmm { Zmm(_mm512_madd52lo_epu64(sum.0, a.0, b.0)) }
        fn add_high_product(self, sum: Zmm, a: Zmm, b: Zmm) -> Zmm { Zmm(_mm512_madd52hi_epu64(sum.0, a.0, b.0)) }
        fn shift_right<const BITS: u32>(self, value: Zmm) -> Zmm { Zmm(_mm512_srli_epi64::<BITS>(value.0)) }
    }
}

/// Neighbours in y and z are multiplied by (γ, β) and summed in one instruction, for the even and the odd lanes in
/// turn, and the 32-bit sums share one reduction.
macro_rules! shorts {
    ($token:ident, $register:ident, $splat16:ident, $splat32:ident, $dot:ident, $add32:ident, $low:ident, $high:ident, $sub:ident, $add:ident, $rounded:ident) => {
        impl Shorts for $token {
            binary!($register: add = $add, mul_low = $low, mul_rounded = $rounded);

            intrinsics! {
                fn splat(self, value: i16) -> $register { $register($splat16(value)) }
                fn add_products(self, sums: $register, a: $register, b: $register) -> $register {
                    $register($add32(sums.0, $dot(a.0, b.0)))
                }
                fn prepare(self, [alpha, beta, gamma]: [i16; 3]) -> [$register; 3] {
                    let pair = |low: i16, high: i16| i32::from(low as u16) | i32::from(high) << 16;
                    [$register($splat32(pair(alpha, 0))), $register($splat32(pair(0, alpha))), $register($splat32(pair(gamma, beta)))]
                }
                fn combine(self, [alpha_even, alpha_odd, pair]: [$register; 3], [x, y, z]: [$register; 3], m: $register, inverse: $register) -> $register {
                    let even = $register($add32($dot(x.0, alpha_even.0), $dot(z.0, pair.0)));
                    let odd = $register($add32($dot(x.0, alpha_odd.0), $dot(y.0, pair.0)));
                    let quotient = $low(even.merge_low_16(odd).0, inverse.0);
                    $register($sub(even.merge_high_16(odd).0, $high(quotient, m.0)))
                }
            }
        }
    };
}

shorts!(
    Avx2,
    Ymm,
    _mm256_set1_epi16,
    _mm256_set1_epi32,
    _mm256_madd_epi16,
    _mm256_add_epi32,
    _mm256_mullo_epi16,
    _mm256_mulhi_epi16,
    _mm256_sub_epi16,
    _mm256_add_epi16,
    _mm256_mulhrs_epi16
);
shorts!(
    Avx512,
    Zmm,
    _mm512_set1_epi16,
    _mm512_set1_epi32,
    _mm512_madd_epi16,
    _mm512_add_epi32,
    _mm512_mullo_epi16,
    _mm512_mulhi_epi16,
    _mm512_sub_epi16,
    _mm512_add_epi16,
    _mm512_mulhrs_epi16
);

/// [`Dot`] in 16-bit lanes, given the body of `add_dots`.
macro_rules! short_dots {
    ($token:ident, |$sum:ident, $a:ident, $factors:ident| $dots:expr) => {
        impl Dot for $token {
            type Lane = u16;
            const BITS: u32 = 16;
            const GROUP: usize = 2;
            const SUMS: usize = 6;

            binary!(Ymm: add = _mm256_add_epi16, sub = _mm256_sub_epi16);

            intrinsics! {
                fn repeat_group(self, factors: &[u16]) -> Ymm { Ymm(_mm256_set1_epi32(first(factors))) }
                fn add_dots(self, $sum: Ymm, $a: Ymm, $factors: Ymm) -> Ymm { Ymm($dots) }
            }

            #[inline(always)]
            fn merge(self, sums: [Ymm; 4]) -> Ymm {
                sums[0].merge_low_16(sums[1])
            }
        }
    };
}

short_dots!(Avx2, |sum, a, factors| _mm256_add_epi32(sum.0, _mm256_madd_epi16(a.0, factors.0)));
short_dots!(Vnni, |sum, a, factors| _mm256_dpwssd_epi32(sum.0, a.0, factors.0));

impl Dot for Avx2Bytes {
    type Lane = u8;
    /// With the top bit of a factor clear, a sum of two products cannot saturate.
    const BITS: u32 = 7;
    const GROUP: usize = 2;
    const SUMS: usize = 6;

    binary!(Ymm: add = _mm256_add_epi8, sub = _mm256_sub_epi8);

    intrinsics! {
        fn repeat_group(self, factors: &[u8]) -> Ymm { Ymm(_mm256_set1_epi16(first(factors))) }
        fn add_dots(self, sum: Ymm, a: Ymm, factors: Ymm) -> Ymm {
            Ymm(_mm256_add_epi16(sum.0, _mm256_maddubs_epi16(factors.0, a.0)))
        }
    }

    #[inline(always)]
    fn merge(self, sums: [Ymm; 4]) -> Ymm {
        sums[0].merge_low_8(sums[1])
    }
}

impl Dot for VnniBytes {
    type Lane = u8;
    const BITS: u32 = 8;
    const GROUP: usize = 4;
    const SUMS: usize = 6;

    binary!(Ymm: add = _mm256_add_epi8, sub = _mm256_sub_epi8);

    intrinsics! {
        fn repeat_group(self, factors: &[u8]) -> Ymm { Ymm(_mm256_set1_epi32(first(factors))) }
        fn add_dots(self, sum: Ymm, a: Ymm, factors: Ymm) -> Ymm { Ymm(_mm256_dpbusd_epi32(sum.0, a.0, factors.0)) }
    }

    #[inline(always)]
    fn merge(self, sums: [Ymm; 4]) -> Ymm {
        sums[0].merge_low_8(sums[1]).merge_low_16(sums[2].merge_low_8(sums[3]))
    }
}
