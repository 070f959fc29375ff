//! 64-bit ARM, little-endian: NEON, and PMULL where the CPU has it.

use std::arch::aarch64::*;
use std::arch::is_aarch64_feature_detected as has;
use std::mem::transmute;

use super::{Bitwise, Carryless, Dot, Features, Modular, Shorts, Simd, intrinsics, register, token};

pub(super) fn detect() -> Features {
    match (has!("neon"), has!("aes") && has!("pmull")) {
        (true, true) => Features::PMULL,
        (true, false) => Features::NEON,
        (false, _) => Features::PORTABLE,
    }
}

// Plain loops need no token, since the compiler may use NEON everywhere. There are no 52-bit products.
macro_rules! family {
    (Bitwise, $($call:tt)*) => { $crate::simd::first_of!([BytePmull], Bitwise, $($call)*) };
    (Carryless, $($call:tt)*) => { $crate::simd::first_of!([Pmull BytePmull], Carryless, $($call)*) };
    (CarrylessPair, $($call:tt)*) => { $crate::simd::first_of!([Pmull BytePmull], CarrylessPair, $($call)*) };
    (Narrow, $($call:tt)*) => { $crate::simd::first_of!([NeonNarrow], Narrow, $($call)*) };
    (Shorts, $($call:tt)*) => { $crate::simd::first_of!([NeonShorts], Shorts, $($call)*) };
    (ByteDots, $($call:tt)*) => { $crate::simd::first_of!([NeonBytes], ByteDots, $($call)*) };
    (ShortDots, $($call:tt)*) => { $crate::simd::first_of!([NeonShorts], ShortDots, $($call)*) };
    ($($call:tt)*) => { $crate::simd::first_of!([], $($call)*) };
}
pub(crate) use family;

register!(U64x2(uint64x2_t), veorq_u64, vandq_u64);
register!(U32x4(uint32x4_t), veorq_u32, vandq_u32);
register!(I16x8(int16x8_t), veorq_s16, vandq_s16);
register!(U8x16(uint8x16_t), veorq_u8, vandq_u8);

token!(Pmull: U64x2, PMULL, "neon,aes");
token!(
    /// For CPUs without the product of words, such as the Raspberry Pi 3 and 4. They have the product of bytes.
    BytePmull: U64x2, NEON, "neon"
);
token!(NeonNarrow: U32x4, NEON, "neon");
token!(NeonShorts: I16x8, NEON, "neon");
token!(NeonBytes: U8x16, NEON, "neon");

#[inline]
#[target_feature(enable = "neon,aes")]
fn multiply_words<const HIGH: bool>(a: uint64x2_t, b: uint64x2_t) -> uint64x2_t {
    vreinterpretq_u64_p128(match HIGH {
        false => vmull_p64(vgetq_lane_u64::<0>(a), vgetq_lane_u64::<0>(b)),
        true => vmull_high_p64(vreinterpretq_p64_u64(a), vreinterpretq_p64_u64(b)),
    })
}

impl Pmull {
    intrinsics! {
        fn low_product(self, a: U64x2, b: U64x2) -> U64x2 { U64x2(multiply_words::<false>(a.0, b.0)) }
        fn high_product(self, a: U64x2, b: U64x2) -> U64x2 { U64x2(multiply_words::<true>(a.0, b.0)) }
    }
}

impl BytePmull {
    /// Where the bytes go of the eight products of byte i by byte i + `distance` mod 8: those that do not wrap
    /// around, and those that do. An index past the register selects zero.
    const fn places(distance: usize) -> [[u8; 16]; 2] {
        let mut places = [[u8::MAX; 16]; 2];
        let mut byte = 0;
        while byte < 16 {
            if byte / 2 + distance < 8 {
                places[0][byte + distance] = byte as u8;
            } else {
                places[1][byte + distance - 8] = byte as u8;
            }
            byte += 1;
        }
        places
    }

    intrinsics! {
        // The sum of the products of the bytes that are `DISTANCE` apart, cyclically, each in its place.
        fn diagonal<const DISTANCE: i32>(self, a: poly8x8_t, b: poly8x8_t) -> uint8x16_t {
            let mut products = vreinterpretq_u8_p16(vmull_p8(a, vext_p8::<DISTANCE>(b, b)));
            if DISTANCE < 4 {
                products = veorq_u8(products, vreinterpretq_u8_p16(vmull_p8(vext_p8::<DISTANCE>(a, a), b)));
            }
            let [straight, wrapped] = transmute::<[[u8; 16]; 2], [uint8x16_t; 2]>(const { Self::places(DISTANCE as usize) });
            veorq_u8(vqtbl1q_u8(products, straight), vqtbl1q_u8(products, wrapped))
        }
        fn product(self, a: uint64x1_t, b: uint64x1_t) -> U64x2 {
            let a = vreinterpret_p8_u64(a);
            let b = vreinterpret_p8_u64(b);
            let near = veorq_u8(self.diagonal::<1>(a, b), self.diagonal::<2>(a, b));
            let far = veorq_u8(self.diagonal::<3>(a, b), self.diagonal::<4>(a, b));
            U64x2(vreinterpretq_u64_u8(veorq_u8(vreinterpretq_u8_p16(vmull_p8(a, b)), veorq_u8(near, far))))
        }
        fn low_product(self, a: U64x2, b: U64x2) -> U64x2 { self.product(vget_low_u64(a.0), vget_low_u64(b.0)) }
        fn high_product(self, a: U64x2, b: U64x2) -> U64x2 { self.product(vget_high_u64(a.0), vget_high_u64(b.0)) }
    }
}

/// [`Bitwise`] and [`Carryless`] for a token that has `low_product` and `high_product`.
macro_rules! carryless {
    ($token:ident, $in_hardware:literal) => {
        impl Bitwise for $token {
            intrinsics! {
                fn splat(self, word: u64) -> U64x2 { U64x2(vdupq_n_u64(word)) }
                fn raise(self, value: U64x2, below: U64x2, _words: usize) -> U64x2 { U64x2(vextq_u64::<1>(below.0, value.0)) }
                fn shl(self, value: U64x2, bits: i32) -> U64x2 { U64x2(vshlq_u64(value.0, vdupq_n_s64(bits.into()))) }
                fn shr(self, value: U64x2, bits: i32) -> U64x2 { U64x2(vshlq_u64(value.0, vdupq_n_s64((-bits).into()))) }
            }
        }

        impl Carryless for $token {
            const IN_HARDWARE: bool = $in_hardware;

            intrinsics! {
                fn load_partial(self, from: &[u64]) -> U64x2 {
                    match *from {
                        [] => self.zero(),
                        [low] => U64x2(vcombine_u64(vcreate_u64(low), vcreate_u64(0))),
                        _ => self.load(from),
                    }
                }
                fn store_partial(self, to: &mut [u64], value: U64x2) {
                    match to {
                        [] => {}
                        [low] => *low = vgetq_lane_u64::<0>(value.0),
                        _ => self.store(to, value),
                    }
                }
                fn clmul<const WHICH: i32>(self, a: U64x2, b: U64x2) -> U64x2 {
                    let b = if WHICH & 1 == WHICH >> 4 { b } else { U64x2(vextq_u64::<1>(b.0, b.0)) };
                    if WHICH & 1 == 0 { self.low_product(a, b) } else { self.high_product(a, b) }
                }
                fn unpack(self, a: U64x2, b: U64x2) -> [U64x2; 2] { [U64x2(vzip1q_u64(a.0, b.0)), U64x2(vzip2q_u64(a.0, b.0))] }
                fn word_product(self, a: u64, b: u64) -> u128 {
                    transmute::<uint64x2_t, u128>(self.low_product(self.splat(a), self.splat(b)).0)
                }
                fn word_dot(self, a: [u64; 2], b: [u64; 2]) -> u128 {
                    let low = self.low_product(self.splat(a[0]), self.splat(b[0]));
                    transmute::<uint64x2_t, u128>((low ^ self.low_product(self.splat(a[1]), self.splat(b[1]))).0)
                }
            }

            #[inline(always)]
            fn repeat_pair(self, value: U64x2, _index: usize) -> U64x2 {
                value
            }

            #[inline(always)]
            fn zip(self, a: U64x2, b: U64x2) -> [U64x2; 2] {
                self.unpack(a, b)
            }
        }
    };
}

carryless!(Pmull, true);
carryless!(BytePmull, false);

impl NeonNarrow {
    intrinsics! {
        // The high halves of the whole products.
        fn mul_high(self, a: uint32x4_t, b: uint32x4_t) -> uint32x4_t {
            let first = vmull_u32(vget_low_u32(a), vget_low_u32(b));
            vuzp2q_u32(vreinterpretq_u32_u64(first), vreinterpretq_u32_u64(vmull_high_u32(a, b)))
        }
    }
}

impl Modular for NeonNarrow {
    type Lane = u32;
    const BITS: u32 = 32;

    #[inline(always)]
    fn load_halves(self, words: &[u64]) -> [U32x4; 2] {
        self.unzip(self.load(words), self.load(&words[Self::WORDS..]))
    }

    intrinsics! {
        fn splat(self, value: u64) -> U32x4 { U32x4(vdupq_n_u32(value as u32)) }
        fn repeat(self, items: &[u32], period: usize) -> U32x4 {
            match period {
                1 => U32x4(vdupq_n_u32(items[0])),
                2 => U32x4(vreinterpretq_u32_u64(vdupq_n_u64(u64::from(items[1]) << 32 | u64::from(items[0])))),
                _ => self.load(items),
            }
        }
        fn zip(self, a: U32x4, b: U32x4) -> [U32x4; 2] { [U32x4(vzip1q_u32(a.0, b.0)), U32x4(vzip2q_u32(a.0, b.0))] }
        fn unzip(self, a: U32x4, b: U32x4) -> [U32x4; 2] { [U32x4(vuzp1q_u32(a.0, b.0)), U32x4(vuzp2q_u32(a.0, b.0))] }
        fn add(self, a: U32x4, b: U32x4) -> U32x4 { U32x4(vaddq_u32(a.0, b.0)) }
        fn sub(self, a: U32x4, b: U32x4) -> U32x4 { U32x4(vsubq_u32(a.0, b.0)) }
        fn min(self, a: U32x4, b: U32x4) -> U32x4 { U32x4(vminq_u32(a.0, b.0)) }
        fn mul_low(self, a: U32x4, b: U32x4) -> U32x4 { U32x4(vmulq_u32(a.0, b.0)) }
        fn shoup(self, x: U32x4, w: U32x4, quotient: U32x4, p: U32x4) -> U32x4 {
            U32x4(vmlsq_u32(vmulq_u32(x.0, w.0), self.mul_high(x.0, quotient.0), p.0))
        }
        fn montgomery<const N: usize>(self, a: [U32x4; N], b: [U32x4; N], p: U32x4, inverse: U32x4) -> [U32x4; 2] {
            let mut first = vdupq_n_u64(0);
            let mut second = first;
            for i in 0..N {
                first = vmlal_u32(first, vget_low_u32(a[i].0), vget_low_u32(b[i].0));
                second = vmlal_high_u32(second, a[i].0, b[i].0);
            }
            let [low, high] = self.unzip(U32x4(vreinterpretq_u32_u64(first)), U32x4(vreinterpretq_u32_u64(second)));
            [high, U32x4(self.mul_high(vmulq_u32(low.0, inverse.0), p.0))]
        }
    }
}

impl Shorts for NeonShorts {
    #[inline(always)]
    fn prepare(self, [alpha, beta, gamma]: [i16; 3]) -> [I16x8; 3] {
        [self.splat(alpha), self.splat(beta), self.splat(gamma)]
    }

    intrinsics! {
        fn splat(self, value: i16) -> I16x8 { I16x8(vdupq_n_s16(value)) }
        fn add(self, a: I16x8, b: I16x8) -> I16x8 { I16x8(vaddq_s16(a.0, b.0)) }
        fn mul_low(self, a: I16x8, b: I16x8) -> I16x8 { I16x8(vmulq_s16(a.0, b.0)) }
        fn mul_rounded(self, a: I16x8, b: I16x8) -> I16x8 { I16x8(vqrdmulhq_s16(a.0, b.0)) }
        fn add_products(self, sums: I16x8, a: I16x8, b: I16x8) -> I16x8 {
            let sums = vmlal_s16(vreinterpretq_s32_s16(sums.0), vget_low_s16(a.0), vget_low_s16(b.0));
            I16x8(vreinterpretq_s16_s32(vmlal_high_s16(sums, a.0, b.0)))
        }
        fn combine(self, factors: [I16x8; 3], operands: [I16x8; 3], m: I16x8, inverse: I16x8) -> I16x8 {
            let mut first = vdupq_n_s32(0);
            let mut second = first;
            for i in 0..3 {
                first = vmlal_s16(first, vget_low_s16(operands[i].0), vget_low_s16(factors[i].0));
                second = vmlal_high_s16(second, operands[i].0, factors[i].0);
            }
            let quotient = vmulq_s16(vuzp1q_s16(vreinterpretq_s16_s32(first), vreinterpretq_s16_s32(second)), inverse.0);
            first = vmlsl_s16(first, vget_low_s16(quotient), vget_low_s16(m.0));
            second = vmlsl_high_s16(second, quotient, m.0);
            I16x8(vuzp2q_s16(vreinterpretq_s16_s32(first), vreinterpretq_s16_s32(second)))
        }
    }
}

/// [`Dot`] by the product that adds to a sum, lane by lane.
macro_rules! dots {
    ($token:ident, $register:ident, $lane:ty, $add:ident, $sub:ident, $splat:ident, $add_product:ident) => {
        impl Dot for $token {
            type Lane = $lane;
            const BITS: u32 = <$lane>::BITS;
            const GROUP: usize = 1;
            const SUMS: usize = 12;

            intrinsics! {
                fn add(self, a: $register, b: $register) -> $register { $register($add(a.0, b.0)) }
                fn sub(self, a: $register, b: $register) -> $register { $register($sub(a.0, b.0)) }
                fn repeat_group(self, factors: &[$lane]) -> $register { $register($splat(factors[0] as _)) }
                fn add_dots(self, sum: $register, a: $register, factors: $register) -> $register {
                    $register($add_product(sum.0, a.0, factors.0))
                }
            }

            #[inline(always)]
            fn merge(self, sums: [$register; 4]) -> $register {
                sums[0]
            }
        }
    };
}

dots!(NeonShorts, I16x8, u16, vaddq_s16, vsubq_s16, vdupq_n_s16, vmlaq_s16);
dots!(NeonBytes, U8x16, u8, vaddq_u8, vsubq_u8, vdupq_n_u8, vmlaq_u8);
