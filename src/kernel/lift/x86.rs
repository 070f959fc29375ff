//! The leaves of the Hankel product, on the instructions that sum G neighbouring products into a wider lane.
//!
//! Wide lane l of a load of t at offset o holds t_(Gl+o..Gl+o+G). Against w_(o-r..o-r+G) it adds to row Gl + r, so
//! one load serves G accumulators and t needs no rearranging. Registers have 256 bits at both levels, which fit
//! the leaves more closely than 512 do.

use std::arch::x86_64::*;
use std::num::Wrapping;

use super::hankel::{self, Kernel, Lane, Multiplier, Operands, Plan};
use super::planes::{Binary, Register};
use crate::error::Result;
use crate::kernel::cpu::usable;
use crate::kernel::cutoffs::{BYTE_LEAF, Cutoff, SHORT_LEAF};

type Product = unsafe fn(&mut Multiplier, &mut [u16], &[u16], &[u16]) -> Result<()>;

/// The fastest product that is right to `bits` bits and may be used, if there is one.
pub(super) fn product(bits: u32) -> Option<Product> {
    match bits {
        ..=8 if usable!(Avx512, "avx512vnni") => Some(VnniBytes::product),
        _ if usable!(Avx512, "avx512vnni") => Some(VnniShorts::product),
        ..=7 if usable!(Avx2) => Some(Bytes::product),
        _ if usable!(Avx2) => Some(Shorts::product),
        _ => None,
    }
}

/// Every method is unsafe to call unless the CPU has the kernel's features.
trait Dot: Kernel {
    /// `GROUP` lanes from `w`, repeated.
    unsafe fn broadcast(w: *const Self::Lane) -> __m256i;
    /// `sum` plus the dot products of the groups of `t` and `w`.
    unsafe fn dot(sum: __m256i, t: __m256i, w: __m256i) -> __m256i;
    /// Interleaves the low lanes of the first `GROUP` sums.
    unsafe fn merge(sums: [__m256i; 4]) -> __m256i;
}

/// The rows of a leaf that fill `REGISTERS` registers.
#[inline(always)]
unsafe fn tile<K: Dot, const REGISTERS: usize>(
    leaf: usize,
    out: *mut K::Lane,
    t: *const K::Lane,
    w: *const K::Lane,
) {
    // SAFETY: as for `Kernel::leaf`. The offset is at most leaf + GROUP - 2, so w is read within its zeros.
    unsafe {
        let mut sums = [[_mm256_setzero_si256(); 4]; REGISTERS];
        let mut offset = 0;
        while offset < leaf + K::GROUP - 1 {
            let mut factors = [_mm256_setzero_si256(); 4];
            for (r, factor) in factors[..K::GROUP].iter_mut().enumerate() {
                *factor = K::broadcast(w.add(K::GROUP + offset - r));
            }
            for (i, sums) in sums.iter_mut().enumerate() {
                let entries = t.add(offset).cast::<__m256i>().add(i).read_unaligned();
                for r in 0..K::GROUP {
                    sums[r] = K::dot(sums[r], entries, factors[r]);
                }
            }
            offset += K::GROUP;
        }
        for (i, &sums) in sums.iter().enumerate() {
            out.cast::<__m256i>().add(i).write(K::merge(sums));
        }
    }
}

/// Cuts the rows into tiles of nearly equal size, so that each has enough sums in flight.
#[inline(always)]
unsafe fn leaf<K: Dot>(plan: &Plan, out: *mut K::Lane, t: *const K::Lane, w: *const K::Lane) {
    let mut done = 0;
    while done < plan.rows {
        let left = (plan.rows - done) / K::Lane::PER_BLOCK;
        let registers = if left > 6 { (left / 2).min(6) } else { left };
        // SAFETY: as for `Kernel::leaf`, on part of the rows.
        unsafe {
            let (out, t) = (out.add(done), t.add(done));
            match registers {
                1 => tile::<K, 1>(plan.leaf, out, t, w),
                2 => tile::<K, 2>(plan.leaf, out, t, w),
                3 => tile::<K, 3>(plan.leaf, out, t, w),
                4 => tile::<K, 4>(plan.leaf, out, t, w),
                5 => tile::<K, 5>(plan.leaf, out, t, w),
                _ => tile::<K, 6>(plan.leaf, out, t, w),
            }
        }
        done += registers * K::Lane::PER_BLOCK;
    }
}

macro_rules! kernel {
    (
        $(#[$doc:meta])* $name:ident: $group:literal x $lane:ty, $features:literal, $cutoff:ident, $add:ident, $sub:ident,
        broadcast($from:ident) = $broadcast:expr,
        dot($sum:ident, $t:ident, $w:ident) = $dot:expr,
        merge($sums:ident) = $merge:expr,
    ) => {
        $(#[$doc])*
        struct $name;

        impl $name {
            #[target_feature(enable = $features)]
            fn product(ring: &mut Multiplier, out: &mut [u16], a: &[u16], b: &[u16]) -> Result<()> {
                // SAFETY: this function is compiled for the kernel's features.
                unsafe { hankel::product::<Self>(ring, out, a, b) }
            }
        }

        impl Kernel for $name {
            type Lane = Wrapping<$lane>;
            const GROUP: usize = $group;
            const LEAF: &Cutoff = &$cutoff;

            #[inline(always)]
            unsafe fn leaf(plan: &Plan, out: *mut Self::Lane, t: *const Self::Lane, w: *const Self::Lane) {
                // SAFETY: the contract is the same.
                unsafe { leaf::<Self>(plan, out, t, w) }
            }

            #[inline(always)]
            unsafe fn sum<const MINUS: bool>(out: *mut Self::Lane, a: *const Self::Lane, b: *const Self::Lane, len: usize) {
                for i in 0..len.div_ceil(Self::Lane::PER_BLOCK) {
                    // SAFETY: the caller vouches for the CPU and the ranges.
                    unsafe {
                        let x = a.cast::<__m256i>().add(i).read_unaligned();
                        let y = b.cast::<__m256i>().add(i).read_unaligned();
                        out.cast::<__m256i>().add(i).write(if MINUS { $sub(x, y) } else { $add(x, y) });
                    }
                }
            }

            #[target_feature(enable = $features)]
            unsafe fn recurse(plan: &Plan, levels: u32, operands: Operands<Self::Lane>) {
                // SAFETY: the contract is the same.
                unsafe { hankel::split::<Self>(plan, levels, operands) }
            }
        }

        impl Dot for $name {
            #[inline(always)]
            unsafe fn broadcast($from: *const Self::Lane) -> __m256i {
                // SAFETY: the caller vouches for the CPU and the range.
                unsafe { $broadcast }
            }

            #[inline(always)]
            unsafe fn dot($sum: __m256i, $t: __m256i, $w: __m256i) -> __m256i {
                // SAFETY: the caller vouches for the CPU.
                unsafe { $dot }
            }

            #[inline(always)]
            unsafe fn merge($sums: [__m256i; 4]) -> __m256i {
                // SAFETY: the caller vouches for the CPU.
                unsafe { $merge }
            }
        }
    };
}

#[inline]
#[target_feature(enable = "avx2")]
fn merge_bytes(even: __m256i, odd: __m256i) -> __m256i {
    _mm256_or_si256(_mm256_and_si256(even, _mm256_set1_epi16(0xff)), _mm256_slli_epi16::<8>(odd))
}

#[inline]
#[target_feature(enable = "avx2")]
fn merge_shorts(even: __m256i, odd: __m256i) -> __m256i {
    _mm256_blend_epi16::<0xaa>(even, _mm256_slli_epi32::<16>(odd))
}

kernel! {
    /// Right to 7 bits: the top bit of w is cleared, so that a sum of two products cannot saturate.
    Bytes: 2 x u8, "avx2", BYTE_LEAF, _mm256_add_epi8, _mm256_sub_epi8,
    broadcast(w) = _mm256_and_si256(_mm256_set1_epi16(w.cast::<i16>().read_unaligned()), _mm256_set1_epi8(0x7f)),
    dot(sum, t, w) = _mm256_add_epi16(sum, _mm256_maddubs_epi16(w, t)),
    merge(sums) = merge_bytes(sums[0], sums[1]),
}

kernel! {
    Shorts: 2 x u16, "avx2", SHORT_LEAF, _mm256_add_epi16, _mm256_sub_epi16,
    broadcast(w) = _mm256_set1_epi32(w.cast::<i32>().read_unaligned()),
    dot(sum, t, w) = _mm256_add_epi32(sum, _mm256_madd_epi16(t, w)),
    merge(sums) = merge_shorts(sums[0], sums[1]),
}

kernel! {
    VnniBytes: 4 x u8, "avx512vl,avx512bw,avx512vnni", BYTE_LEAF, _mm256_add_epi8, _mm256_sub_epi8,
    broadcast(w) = _mm256_set1_epi32(w.cast::<i32>().read_unaligned()),
    dot(sum, t, w) = _mm256_dpbusd_epi32(sum, t, w),
    merge(sums) = merge_shorts(merge_bytes(sums[0], sums[1]), merge_bytes(sums[2], sums[3])),
}

kernel! {
    VnniShorts: 2 x u16, "avx512vl,avx512bw,avx512vnni", SHORT_LEAF, _mm256_add_epi16, _mm256_sub_epi16,
    broadcast(w) = _mm256_set1_epi32(w.cast::<i32>().read_unaligned()),
    dot(sum, t, w) = _mm256_dpwssd_epi32(sum, t, w),
    merge(sums) = merge_shorts(sums[0], sums[1]),
}

// SAFETY: it is four words, and any bits are valid.
unsafe impl Register for __m256i {
    #[inline(always)]
    unsafe fn and(self, other: Self) -> Self {
        // SAFETY: the caller vouches for the CPU.
        unsafe { _mm256_and_si256(self, other) }
    }

    #[inline(always)]
    unsafe fn xor(self, other: Self) -> Self {
        // SAFETY: the caller vouches for the CPU.
        unsafe { _mm256_xor_si256(self, other) }
    }
}

/// Sums bit planes in vector registers, unless none may be used. AVX-512 adds three-way logic.
pub(super) fn sum_planes<const LOW: usize>(ring: &Binary, out: &mut [u64]) -> bool {
    macro_rules! attempt {
        ($level:ident, $features:literal) => {
            if usable!($level) {
                #[target_feature(enable = $features)]
                fn sum<const LOW: usize>(ring: &Binary, out: &mut [u64]) {
                    // SAFETY: this function is compiled for AVX2.
                    unsafe { ring.sum_in::<__m256i, LOW>(out) }
                }
                // SAFETY: the level implies these features.
                unsafe { sum::<LOW>(ring, out) };
                return true;
            }
        };
    }
    attempt!(Avx512, "avx512vl,bmi1");
    attempt!(Avx2, "avx2,bmi1");
    false
}
