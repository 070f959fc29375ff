//! Karatsuba's product: (a₀ + a₁y)(b₀ + b₁y) = a₀b₀(1 + y) + a₁b₁(y + y²) + (a₀ + a₁)(b₀ + b₁)y.
//!
//! It splits at any whole number of registers, down to blocks that are multiplied in registers. Operands of n
//! and k ≤ n words cost O(n·k^0.59).

use crate::error::Result;
use crate::runtime::{control, memory::Aligned};
use crate::simd::{Carryless, compiled};

/// The most registers in an operand that is multiplied in registers.
const BLOCK: usize = 4;
/// A long operand is taken in pieces of at least this many registers.
const LEAST_PIECE: usize = 32;

/// Sets `out` to a·b, where `a` is at least as long as `b`.
#[inline]
pub fn multiply<S: Carryless>(s: S, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
    debug_assert!(a.len() >= b.len() && out.len() == a.len() + b.len());
    match a.len().div_ceil(S::WORDS) {
        ..=1 => compiled!(s, short::<S, 1>(s, out, a, b)),
        2 => compiled!(s, short::<S, 2>(s, out, a, b)),
        // A row costs a sixth of a block of eight words, and two thirds of a block of two.
        _ if b.len() <= S::WORDS / 2 => return compiled!(s, by_rows(s, out, a, b)),
        3 if 2 * b.len() > a.len() => compiled!(s, short::<S, 3>(s, out, a, b)),
        4 if 2 * b.len() > a.len() => compiled!(s, short::<S, 4>(s, out, a, b)),
        _ => return compiled!(s, by_pieces(s, out, a, b)),
    }
    Ok(())
}

/// The same for up to two registers.
#[inline(always)]
pub fn multiply_two_registers<S: Carryless>(s: S, out: &mut [u64], a: &[u64], b: &[u64]) {
    compiled!(s, if a.len() <= 2 { tiny(s, out, a, b) } else { short::<S, 2>(s, out, a, b) })
}

/// The most words in an operand of [`multiply_short`]: a block of the narrowest registers.
pub const SHORT_WORDS: usize = 2 * BLOCK;

/// Sets `out` to a·b, without allocating, for operands of at most [`SHORT_WORDS`].
#[inline(never)]
pub fn multiply_short<S: Carryless>(s: S, out: &mut [u64], a: &[u64], b: &[u64]) {
    let len = a.len().max(b.len());
    assert!(len <= SHORT_WORDS && out.len() == a.len() + b.len());
    compiled!(
        s,
        match len.div_ceil(S::WORDS) {
            ..=1 => short::<S, 1>(s, out, a, b),
            2 => short::<S, 2>(s, out, a, b),
            3 => short::<S, 3>(s, out, a, b),
            _ => short::<S, BLOCK>(s, out, a, b),
        }
    )
}

/// Adds as much of c·`a` as fits to `out`.
#[inline(always)]
pub fn add_row<S: Carryless>(s: S, out: &mut [u64], a: &[u64], c: u64) {
    let c = s.splat(c);
    let mut below = s.zero();
    let end = out.len().min(a.len() + 1);
    for (i, to) in out[..end].chunks_mut(S::WORDS).enumerate() {
        let from = s.load_partial(&a[i * S::WORDS..]);
        let odd = s.clmul::<1>(from, c);
        s.store_partial(to, s.load_partial(to) ^ s.clmul::<0>(from, c) ^ s.raise(odd, below, 1));
        below = odd;
    }
}

#[inline(always)]
fn tiny<S: Carryless>(s: S, out: &mut [u64], a: &[u64], b: &[u64]) {
    let [low, middle, high] = match (a, b) {
        (&[a], &[b]) => [s.word_product(a, b), 0, 0],
        (&[a0, a1], &[b]) => [s.word_product(a0, b), s.word_product(a1, b), 0],
        (&[a0, a1], &[b0, b1]) => {
            let low = s.word_product(a0, b0);
            let high = s.word_product(a1, b1);
            [low, s.word_product(a0 ^ a1, b0 ^ b1) ^ low ^ high, high]
        }
        _ => [0; 3],
    };
    let words = [low, low >> 64 ^ middle, middle >> 64 ^ high, high >> 64];
    for (to, word) in out.iter_mut().zip(words) {
        *to = word as u64;
    }
}

#[inline(always)]
fn short<S: Carryless, const K: usize>(s: S, out: &mut [u64], a: &[u64], b: &[u64]) {
    let mut x = [s.zero(); K];
    let mut y = [s.zero(); K];
    load_all(s, &mut x, a);
    load_all(s, &mut y, b);
    for (i, &v) in block::<S, K>(s, &x, &y).as_flattened().iter().enumerate() {
        s.store_partial(out.get_mut(i * S::WORDS..).unwrap_or_default(), v);
    }
}

#[inline(always)]
fn load_all<S: Carryless>(s: S, to: &mut [S::Register], from: &[u64]) {
    for (i, to) in to.iter_mut().enumerate() {
        *to = s.load_partial(from.get(i * S::WORDS..).unwrap_or_default());
    }
}

#[inline(always)]
fn by_rows<S: Carryless>(s: S, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
    const PIECE: usize = 1 << 10;
    out.fill(0);
    for (i, piece) in a.chunks(PIECE).enumerate() {
        for (j, &c) in b.iter().enumerate() {
            add_row(s, &mut out[i * PIECE + j..], piece, c);
        }
        control::tick(piece.len() * b.len())?;
    }
    Ok(())
}

#[inline(always)]
fn by_pieces<S: Carryless>(s: S, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
    let short = b.len().div_ceil(S::WORDS);
    let step = a.len().div_ceil(S::WORDS).min(LEAST_PIECE.next_multiple_of(short).max(2 * short));
    // Each level of `recurse` takes twice its longer operand, rounded up, and halves it.
    let mut space = Aligned::zeros((2 * (step + short) + 4 * (step + step.ilog2() as usize)) * S::WORDS)?;
    let (x, rest) = s.registers_mut(&mut space).split_at_mut(step);
    let (y, rest) = rest.split_at_mut(short);
    let (product, scratch) = rest.split_at_mut(step + short);
    load_all(s, y, b);
    for (i, piece) in a.chunks(step * S::WORDS).enumerate() {
        let x = &mut x[..piece.len().div_ceil(S::WORDS)];
        let product = &mut product[..x.len() + short];
        load_all(s, x, piece);
        recurse(s, product, x, y, scratch);
        let overlap = if i == 0 { 0 } else { short };
        for (j, (to, &v)) in out[i * step * S::WORDS..].chunks_mut(S::WORDS).zip(&*product).enumerate() {
            s.store_partial(to, if j < overlap { s.load_partial(to) ^ v } else { v });
        }
        control::tick(16 * x.len() * short.isqrt())?;
    }
    Ok(())
}

/// The product of two registers, with one more step of Karatsuba inside each pair of words.
#[inline(always)]
fn single<S: Carryless>(s: S, a: S::Register, b: S::Register) -> [S::Register; 2] {
    let zero = s.zero();
    let [lows, highs] = s.unpack(a, b);
    let sums = lows ^ highs;
    let mut low = zero;
    let mut high = zero;
    let mut carried = zero;
    for i in 0..S::WORDS / 2 {
        let factor = s.repeat_pair(b, i);
        let first = s.clmul::<0>(a, factor);
        let last = s.clmul::<0x11>(a, factor);
        let even = first ^ carried;
        let odd = s.clmul::<0x10>(sums, s.repeat_pair(sums, i)) ^ first ^ last;
        if i == 0 {
            low = even;
        } else {
            low = low ^ s.raise(even, zero, 2 * i);
            high = high ^ s.raise(zero, even, 2 * i);
        }
        low = low ^ s.raise(odd, zero, 2 * i + 1);
        high = high ^ s.raise(zero, odd, 2 * i + 1);
        carried = last;
    }
    [low, high ^ carried]
}

/// The product of `K` registers by `K`, from the K(K + 1)/2 products aᵢbᵢ and (aᵢ + aⱼ)(bᵢ + bⱼ).
#[inline(always)]
fn block<S: Carryless, const K: usize>(s: S, a: &[S::Register], b: &[S::Register]) -> [[S::Register; K]; 2] {
    let a = &a[..K];
    let b = &b[..K];
    let mut product = [[s.zero(); K]; 2];
    let out = product.as_flattened_mut();
    // Spelled out, because the sums stay in registers only if every index is a constant.
    macro_rules! terms {
        ($($i:literal: $($j:literal)*;)*) => {$(
            if $i < K {
                let [low, high] = single(s, a[$i], b[$i]);
                let both = low ^ high;
                out[$i] = out[$i] ^ low;
                for j in 1..K {
                    out[$i + j] = out[$i + j] ^ both;
                }
                out[$i + K] = out[$i + K] ^ high;
                $(
                    let [low, high] = single(s, a[$i] ^ a[$j], b[$i] ^ b[$j]);
                    out[$i + $j] = out[$i + $j] ^ low;
                    out[$i + $j + 1] = out[$i + $j + 1] ^ high;
                )*
            }
        )*};
    }
    terms!(0:; 1: 0; 2: 0 1; 3: 0 1 2;);
    product
}

#[inline(always)]
fn leaf<S: Carryless, const K: usize>(s: S, out: &mut [S::Register], a: &[S::Register], b: &[S::Register]) {
    compiled!(s, out[..2 * K].copy_from_slice(block::<S, K>(s, a, b).as_flattened()))
}

/// Sets `out` to a·b, for operands that are not empty.
#[inline(always)]
fn recurse<S: Carryless>(
    s: S,
    out: &mut [S::Register],
    a: &[S::Register],
    b: &[S::Register],
    scratch: &mut [S::Register],
) {
    match (a.len(), b.len()) {
        (1, 1) => leaf::<S, 1>(s, out, a, b),
        (2, 2) => leaf::<S, 2>(s, out, a, b),
        (3, 3) => leaf::<S, 3>(s, out, a, b),
        (BLOCK, BLOCK) => leaf::<S, BLOCK>(s, out, a, b),
        _ if a.len() < b.len() => split(s, out, b, a, scratch),
        _ => split(s, out, a, b, scratch),
    }
}

#[inline(never)]
fn split<S: Carryless>(
    s: S,
    out: &mut [S::Register],
    a: &[S::Register],
    b: &[S::Register],
    scratch: &mut [S::Register],
) {
    compiled!(s, {
        let half = a.len().div_ceil(2);
        let zero = s.zero();
        if b.len() <= half {
            let (kept, scratch) = scratch.split_at_mut(b.len());
            for (i, piece) in a.chunks(b.len()).enumerate() {
                let out = &mut out[i * b.len()..][..piece.len() + b.len()];
                for (kept, &v) in kept.iter_mut().zip(&*out) {
                    *kept = if i == 0 { zero } else { v };
                }
                recurse(s, out, piece, b, scratch);
                for (to, &v) in out.iter_mut().zip(&*kept) {
                    *to = *to ^ v;
                }
            }
            return;
        }
        let (middle, scratch) = scratch.split_at_mut(2 * half);
        let (low, high) = out.split_at_mut(2 * half);
        let (x, y) = low.split_at_mut(half);
        for i in 0..half {
            x[i] = a[i] ^ *a.get(half + i).unwrap_or(&zero);
            y[i] = b[i] ^ *b.get(half + i).unwrap_or(&zero);
        }
        recurse(s, middle, x, y, scratch);
        recurse(s, low, &a[..half], &b[..half], scratch);
        recurse(s, high, &a[half..], &b[half..], scratch);
        for i in 0..half {
            let shared = low[half + i] ^ high[i];
            low[half + i] = shared ^ low[i] ^ middle[i];
            high[i] = shared ^ *high.get(half + i).unwrap_or(&zero) ^ middle[half + i];
        }
    })
}
