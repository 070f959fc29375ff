//! Between coefficients in 0..3 and rows. With pieces of m coefficients, element i of a row is piece i.

use crate::simd::{Lane, vectorised};

/// The coefficients of a piece that are packed side by side. Every m is a multiple of it.
pub const ABREAST: usize = 16;

/// Sets the two `planes`, of 2m words each, to the up to 64 pieces in `coefficients`.
pub fn pack<L: Lane>([nonzero, sign]: [&mut [u64]; 2], coefficients: &[L]) {
    vectorised!({
        let m = nonzero.len() / 2;
        let whole = coefficients.len() / m;
        for start in (0..m).step_by(ABREAST) {
            // By Horner's rule. `sums` is the bits of the ones, plus twice those of the twos.
            let mut sums = [0u64; ABREAST];
            let mut twos = [0u64; ABREAST];
            let last = coefficients.get(whole * m + start..).unwrap_or_default();
            for (j, c) in last.iter().take(ABREAST).enumerate() {
                [sums[j], twos[j]] = [c.to_word(), c.to_word() >> 1];
            }
            for i in (0..whole).rev() {
                let piece = &coefficients[i * m + start..][..ABREAST];
                for j in 0..ABREAST {
                    sums[j] = (sums[j] << 1).wrapping_add(piece[j].to_word());
                    twos[j] = twos[j] << 1 | piece[j].to_word() >> 1;
                }
            }
            sign[start..][..ABREAST].copy_from_slice(&twos);
            for (j, nonzero) in nonzero[start..][..ABREAST].iter_mut().enumerate() {
                *nonzero = sums[j].wrapping_sub(twos[j]);
            }
        }
        nonzero[m..].fill(0);
        sign[m..].fill(0);
    })
}

/// Adds to `out` the coefficients from `start` on, which are the bottom halves of the elements in `rows`. They are
/// negated if `sign` is all ones.
pub fn add_unpacked<L: Lane>(out: &mut [L], rows: &[u64], m: usize, start: usize, sign: u64) {
    vectorised!({
        let mut rest = out;
        let mut at = start;
        while !rest.is_empty() {
            let piece = at >> m.trailing_zeros();
            let first = at & (m - 1);
            let (out, later) = rest.split_at_mut((m - first).min(rest.len()));
            let row = &rows[piece / 64 * 4 * m + first..];
            let [nonzero, negative] = [&row[..out.len()], &row[2 * m..][..out.len()]];
            for j in 0..out.len() {
                let one = nonzero[j] >> (piece % 64) & 1;
                let sum = out[j].to_word() + one + (one & (negative[j] ^ sign) >> (piece % 64));
                out[j] = L::from_word(sum.min(sum.wrapping_sub(3)));
            }
            at += out.len();
            rest = later;
        }
    })
}
